//! The family `cuts`: a true certificate, a forgery for each condition, and real automata.

use super::forge::{Forge, lasso};
use super::oracle::Tiny;
use super::random::{Random, rounds};
use super::solver;
use crate::Verdict::{Bounds, Minimal};
use crate::trusted::conditions::Conditions;
use crate::trusted::manifest::Manifest;
use crate::trusted::words::Words;
use crate::untrusted::searcher::Searcher;
use serde_json::{Value, json};

fn cuts(anchor: usize, others: &[usize]) -> Value {
    json!({"family": "cuts", "anchor": anchor, "others": others})
}

fn pick(anchor: usize) -> Value {
    json!({"family": "anchor", "anchor": anchor})
}

/// The only word is (ab)^ω. The peak can share its state with either point, but not with both.
fn alternating(block: Value) -> Forge {
    let text = "p\na,p->q\nb,q->p\nq\n";
    let anchors = json!([
        {"kind": "peak", "stem": [], "loop": [0, 1], "power": 1},
        {"kind": "point", "stem": [], "tail": lasso(&[], &[0, 1])},
        {"kind": "point", "stem": [0], "tail": lasso(&[], &[1, 0])},
    ]);
    Forge::new(text, text, 2)
        .with_tours()
        .set("/alphabet", json!("symbols"))
        .set("/letters", json!(["a", "b"]))
        .set("/lower_bound", json!(2))
        .set("/good", json!([lasso(&[], &[0, 1])]))
        .set("/anchors", anchors)
        .set("/blocks", json!([pick(0), pick(1), pick(2), block]))
        .prove()
}

#[test]
fn two_anchors_together_can_leave_a_peak_no_cut() {
    alternating(cuts(0, &[1, 2])).gives(Minimal(2), "sets of words that the result rejects");
    let repeated = alternating(cuts(0, &[2, 0, 1, 1])).set("/lower_bound", json!(1));
    repeated.prove().gives(Bounds(1, 2), "");
}

#[test]
fn each_condition_of_cuts_is_enforced() {
    for others in [&[][..], &[0], &[1], &[2], &[1, 1]] {
        alternating(cuts(0, others)).is_rejected("cuts forbids a word that the result accepts");
    }
    alternating(cuts(0, &[1, 2, 3])).is_rejected("there is no anchor 3");
    alternating(cuts(1, &[2])).is_rejected("cuts needs a peak");
    let whole = alternating(cuts(0, &[1, 2]));
    whole.clone().set("/anchors/0/kind", json!("cycle")).is_rejected("cuts needs a peak");
    let separating = whole.clone().set("/claim", json!("separates")).without("input.ba");
    separating.is_rejected("an excluded set");
    let mut old = whole.set("/anchors/0/kind", json!("cycle")).set("/format", json!(1));
    old.manifest.as_object_mut().unwrap().remove("tours");
    old.is_unknown("a block needs format 2");
}

/// With one open cut overlooked, two states would seem too few: the peak would be apart from both points.
#[test]
fn a_false_bound_by_cuts_has_a_proof_and_is_rejected() {
    let padded = "s\na,s->q\na,p->q\nb,q->p\nq\n";
    let cross = json!({"family": "cross", "prefix": {"anchor": 1}, "node": {"anchor": 2}});
    let forge = alternating(cuts(0, &[1])).push("blocks", cuts(0, &[2])).push("blocks", cross);
    let forge = forge.file("automaton.ba", padded).set("/size", json!(3));
    let forge = forge.set("/lower_bound", json!(3));
    let formula = solver::parse(&crate::formula(&forge.manifest.to_string()).unwrap());
    assert!(solver::refute(&formula).is_some(), "the formula is satisfiable");
    forge.prove().is_rejected("cuts forbids a word that the result accepts");
}

/// Whether all conditions hold, with `tiny` as the result.
pub fn conditions_hold(forge: &Forge, tiny: &Tiny) -> bool {
    let manifest = Manifest::read(&forge.manifest.to_string()).unwrap();
    let mut words = Words::new(&manifest).unwrap();
    let [good, bad] = [&manifest.good, &manifest.bad]
        .map(|list| Vec::from_iter(list.iter().map(|x| words.lasso(x).unwrap())));
    Conditions::check(words, &good, &bad, &tiny.buchi(), &Searcher::default()).is_ok()
}

/// Peaks and points on some good words, all in order.
fn anchored(tiny: &Tiny, random: &mut Random) -> Forge {
    let n = tiny.states();
    let mut forge = Forge::new("", "", n + 1).with_tours().set("/lower_bound", json!(n + 1));
    forge =
        forge.set("/class/acceptance", json!("transition")).set("/class/initial", json!("many"));
    let mut word = |least| random.list(least, 3, |random| random.below(2));
    let words = Vec::from_iter((0..60).map(|_| (word(0), word(1))));
    let good = words.into_iter().filter(|(stem, cycle)| tiny.accepts(stem, cycle));
    for (k, (stem, cycle)) in good.take(6).enumerate() {
        let anchor = match k % 3 {
            0 => json!({"kind": "peak", "stem": stem, "loop": cycle, "power": 1 + random.below(2)}),
            _ => json!({"kind": "point", "stem": stem, "tail": lasso(&[], &cycle)}),
        };
        forge = forge.push("good", lasso(&stem, &cycle)).push("anchors", anchor);
        forge =
            forge.push("blocks", pick(k)).push("blocks", json!({"family": "order", "anchor": k}));
    }
    forge
}

#[test]
fn the_states_of_a_real_automaton_seat_all_anchors_under_cuts() {
    let mut triples = 0;
    for mut random in rounds(1000) {
        let states = 2 + random.below(2);
        let tiny = Tiny::random(&mut random, states);
        let mut forge = anchored(&tiny, &mut random);
        let count = forge.manifest["anchors"].as_array().unwrap().len();
        let holds = |block| conditions_hold(&forge.clone().push("blocks", block), &tiny);
        let mut blocks = Vec::new();
        for (k, l) in (0..count).flat_map(|k| (0..count).map(move |l| (k, l))) {
            blocks.push(json!({"family": "cross", "prefix": {"anchor": k}, "node": {"anchor": l}}));
            for m in (0..=l).filter(|&m| k % 3 == 0 && holds(cuts(k, &[l, m]))) {
                triples += usize::from(!holds(cuts(k, &[l])) && !holds(cuts(k, &[m])));
                blocks.push(cuts(k, &[l, m]));
            }
        }
        blocks.retain(|block| holds(block.clone()));
        forge = blocks.into_iter().fold(forge, |own, block| own.push("blocks", block));
        let formula = solver::parse(&crate::formula(&forge.manifest.to_string()).unwrap());
        assert!(solver::refute(&formula).is_none(), "{tiny:?} {}", forge.manifest);
    }
    assert!(triples >= 10, "only {triples} blocks needed both of their others");
}
