//! The families `shortcut` and `sorted`: a forgery for each condition, and real automata.

use super::cuts::conditions_hold;
use super::forge::{Forge, OFTEN, hoa, lasso};
use super::oracle::{Matrix, Tiny};
use super::random::rounds;
use super::solver::{self, Clauses};
use crate::Verdict::Bounds;
use serde_json::{Value, json};

/// The letter changes infinitely often.
const CHANGING: &str = "State: 0 [!0] 0 [0] 1 State: 1 [0] 1 [!0] 2 State: 2 {0} [!0] 0 [0] 1";

fn shortcut(letter: usize) -> Value {
    json!({"family": "shortcut", "letter": letter})
}

fn sorted(first: usize, second: usize) -> Value {
    json!({"family": "sorted", "first": first, "second": second})
}

/// A claim that one state is too few, by a good word and a bad one.
fn with(states: usize, body: &str, block: Value) -> Forge {
    let text = hoa(states, body);
    let forge = Forge::new(&text, &text, states).with_tours().set("/lower_bound", json!(2));
    let good = [lasso(&[], &[0, 1]), lasso(&[], &[1, 0])];
    let bad = json!({"word": lasso(&[], &[0])});
    let blocks = json!([
        block,
        {"family": "follow", "stem": [], "tail": good[0]},
        {"family": "step", "word": good[0]}, {"family": "step", "word": good[1]},
        {"family": "progress", "word": good[0], "state": 0},
        {"family": "cross", "prefix": {"word": []}, "node": bad},
        {"family": "cycle", "node": bad, "state": 0},
    ]);
    forge.set("/good", json!(good)).push("bad", lasso(&[], &[0])).set("/blocks", blocks).prove()
}

#[test]
fn each_condition_of_shortcut_and_sorted_is_enforced() {
    for (family, block) in [("shortcut", shortcut(1)), ("sorted", sorted(0, 1))] {
        let honest = || with(3, CHANGING, block.clone());
        honest().gives(Bounds(2, 3), "sets of words that the result rejects");
        let point = json!({"kind": "point", "stem": [], "tail": lasso(&[], &[0, 1])});
        honest().push("anchors", point).is_rejected("needs a manifest without anchors");
        let separating = honest().set("/claim", json!("separates")).without("input.hoa");
        separating.is_rejected(&format!("{family} needs a language"));
        let general = honest().set("/format", json!(3)).set("/blocks", json!([block]));
        let class =
            json!({"acceptance": "state", "initial": "one", "deterministic": false, "sets": 1});
        general.set("/class", class).is_rejected(&format!("{family} is not allowed in format 3"));
        let mut old = honest().set("/format", json!(1));
        old.manifest.as_object_mut().unwrap().remove("tours");
        old.is_unknown("a block needs format 2");
    }
    let deterministic = with(3, CHANGING, shortcut(0)).set("/class/deterministic", json!(true));
    deterministic.is_rejected("shortcut needs a nondeterministic class");
    with(3, CHANGING, shortcut(2)).is_rejected("there is no letter 2");
    with(3, CHANGING, sorted(0, 2)).is_rejected("there is no letter 2");
    with(3, CHANGING, sorted(1, 0)).is_rejected("in increasing order");
    with(3, CHANGING, sorted(1, 1)).is_rejected("in increasing order");
    with(3, CHANGING, sorted(0, 1))
        .set("/lower_bound", json!(1))
        .is_rejected("there is no state 0");
    with(2, OFTEN, sorted(0, 1)).is_rejected("with the letters exchanged");
}

fn clauses(forge: &Forge) -> Clauses {
    solver::parse(&crate::formula(&forge.manifest.to_string()).unwrap())
}

/// Three states accept just aab^ω, but a shortcut would add ab^ω.
#[test]
fn a_false_bound_by_a_shortcut_has_a_proof_and_is_rejected() {
    let start = "State: 0 [!0] 1 State: 1 [!0] 2 State: 2 {0}";
    let input = hoa(3, &format!("{start} [0] 2"));
    let padded = hoa(4, &format!("{start} [0] 3 State: 3 [0] 2"));
    let good = [&[0, 0][..], &[0]].map(|stem| lasso(stem, &[1]));
    let mut forge = Forge::new(&input, &padded, 4).with_tours().push("good", good[0].clone());
    forge = forge.words(&[], &[(&[], &[1]), (&[0], &[1])]);
    forge = forge.push("blocks", json!({"family": "follow", "stem": [], "tail": good[0]}));
    for word in &good {
        forge = forge.push("blocks", json!({"family": "step", "word": word}));
    }
    assert!(solver::refute(&clauses(&forge)).is_none(), "three states do suffice");
    let forge = forge.push("blocks", shortcut(0));
    assert!(solver::refute(&clauses(&forge)).is_some(), "the formula is satisfiable");
    forge.prove().is_rejected("with two of a letter shortened to one");
}

/// Applies shortcuts and the exchange, where the blocks name them, until neither makes it greater.
fn greatest(mut tiny: Tiny, blocks: &[Value]) -> Tiny {
    let n = tiny.states();
    let key = |letter: &Matrix| {
        Vec::from_iter((0..n * n).filter(|i| i / n != i % n).map(|i| letter.0[i / n][i % n] > 0))
    };
    loop {
        let before = tiny.letters.clone();
        for a in (0..2).filter(|&a| blocks.contains(&shortcut(a))) {
            let (once, twice) = (&before[a], before[a].then(&before[a]));
            tiny.letters[a] = Matrix::of(n, |p, q| once.0[p][q].max(twice.0[p][q]));
        }
        if blocks.contains(&sorted(0, 1)) && key(&tiny.letters[0]) < key(&tiny.letters[1]) {
            tiny.letters.swap(0, 1);
        }
        if tiny.letters == before {
            return tiny;
        }
    }
}

/// The changes that the conditions allow must keep the language, and lead to a model of the clauses.
#[test]
fn some_automaton_for_a_real_language_satisfies_shortcuts_and_sorting_together() {
    let (mut changed, mut refused) = (0, 0);
    for mut random in rounds(1500) {
        let n = 3 + random.below(2);
        let tiny = Tiny { initial: vec![0], ..Tiny::random(&mut random, n) };
        let forge = Forge::new("", "", n + 1).with_tours().set("/lower_bound", json!(n + 1));
        let forge = forge.set("/class/acceptance", json!("transition"));
        let mut blocks = vec![shortcut(0), shortcut(1), sorted(0, 1)];
        blocks.retain(|block| conditions_hold(&forge.clone().push("blocks", block.clone()), &tiny));
        let other = greatest(tiny.clone(), &blocks);
        assert!(other.is_included_in(&tiny) && tiny.is_included_in(&other), "{tiny:?} {blocks:?}");

        // The clauses of `forward` show the numbers of the variables t.
        let showing = [0, 1].map(|a| json!({"family": "forward", "word": [a]}));
        let formula = clauses(&forge.set("/blocks", json!([&showing[..], &blocks].concat())));
        let is_a_model = |own: &Tiny| {
            let unit = |i: usize| {
                let absent = formula[1 + n * (n - 1) / 2 + i][1];
                vec![if own.letters[i / n / n].0[i / n % n][i % n] > 0 { -absent } else { absent }]
            };
            let units = (0..2 * n * n).map(unit).chain([vec![formula[0][0]]]);
            solver::refute(&[formula.clone(), units.collect()].concat()).is_none()
        };
        assert!(is_a_model(&other), "{tiny:?} {blocks:?}");
        changed += usize::from(blocks.len() == 3 && !is_a_model(&tiny));
        refused += usize::from(blocks.is_empty());
    }
    assert!(changed >= 20 && refused >= 20, "{changed} changed, {refused} without a block");
}
