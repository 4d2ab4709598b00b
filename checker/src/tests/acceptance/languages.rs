//! The generalized Büchi automaton that stands for a result with any condition.

use super::certificates::{BY_LETTER, automaton};
use super::model::{Formula, Model, Shape};
use crate::Verdict::{Minimal, Unknown};
use crate::tests::forge::{Forge, expect};
use crate::tests::limits::needs;
use crate::tests::outcome;
use crate::tests::random::rounds;
use crate::trusted::alphabet::Alphabet;
use crate::trusted::bdd::Bdd;
use crate::trusted::buchi::{Buchi, Edge, Letter};
use crate::trusted::failure::Result;
use crate::trusted::source::Source;
use crate::trusted::{formats, limits, unfolding};
use crate::{Options, check};
use serde_json::json;

fn unfold(text: &str, bdd: &mut Bdd) -> Result<Source> {
    let automaton = formats::read(text, bdd)?;
    unfolding::unfold(&automaton.graph, &automaton.condition)
}

/// The model as a Büchi automaton over its two letters.
pub fn spelled(model: &Model) -> Buchi {
    spelled_text(&model.hoa())
}

pub fn spelled_text(hoa: &str) -> Buchi {
    let mut bdd = Bdd::new();
    let source = unfold(hoa, &mut bdd).unwrap();
    let alphabet = Alphabet::of_letters(vec![vec![], vec![0]], &[&source], &bdd).unwrap();
    alphabet.spell(&source).unwrap()
}

#[test]
fn an_unfolded_automaton_accepts_the_lassos_on_which_its_condition_holds() {
    let mut counts = [0; 2];
    for mut random in rounds(400) {
        let deterministic = random.one_in(2);
        let shape = Shape { on_states: false, many_initial: !deterministic, deterministic };
        let (states, condition) = (1 + random.below(4), Formula::random(&mut random, 3));
        let model = Model::random(&mut random, states, shape, condition);
        let unfolded = spelled(&model);
        for _ in 0..10 {
            let [stem, cycle] = [0, 1].map(|least| random.list(least, 4, |random| random.below(2)));
            let all = [&stem[..], &cycle].concat();
            let edge = |(place, &letter): (usize, &usize)| {
                let to = if place + 1 == all.len() { stem.len() } else { place + 1 };
                vec![Edge { letter: Letter(letter as u32), to, marked: true }]
            };
            let word = Vec::from_iter(all.iter().enumerate().map(edge));
            let accepts = !unfolded.sharing(&unfolded.initial, &word, &[0]).unwrap()[0].is_empty();
            assert_eq!(accepts, model.accepts(&stem, &cycle), "{stem:?} {cycle:?} {}", model.hoa());
            counts[usize::from(accepts)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 1000), "{counts:?}");
}

#[test]
fn the_copies_and_sets_are_those_that_the_hints_are_specified_with() {
    // The terms are Fin(0) Fin(1), then Fin(0) Inf(0), Inf(1) Fin(1), and Inf(1) Inf(0).
    let text = automaton(2, "(Fin(0) | Inf(1)) & (Fin(1) | Inf(0))", "State: 1 [t] 1 {1} [t] 0");
    let source = unfold(&text.replace("Start: 0", "Start: 1"), &mut Bdd::new()).unwrap();
    let edges = |state: usize| {
        Vec::from_iter(source.transitions[state].iter().map(|edge| (edge.to, edge.marks & 0b11)))
    };
    assert_eq!((&source.initial[..], source.transitions.len(), source.levels()), (&[5][..], 10, 2));
    assert_eq!(edges(5), [5, 7, 9, 0, 1, 2, 3, 4].map(|to| (to, 0)));
    let copies =
        [vec![(1, 0b11)], vec![(7, 0b10), (2, 0b10)], vec![(3, 0b10)], vec![(9, 0b01), (4, 0b00)]];
    assert_eq!([6, 7, 8, 9].map(edges), copies);
}

fn streett(pairs: usize) -> String {
    Vec::from_iter((0..pairs).map(|_| "(Fin(0) | Inf(1))")).join(" & ")
}

#[test]
fn a_large_condition_is_past_a_limit() {
    let of =
        |condition: &str| outcome(unfold(&automaton(3, condition, BY_LETTER), &mut Bdd::new()));
    needs(limits::DISJUNCTS, 8, || of(&streett(3)));
    needs(limits::DISJUNCTS, 3, || of("Fin(0) | t | Inf(0)"));
    needs(limits::ATOMS, 3, || of(&streett(3)));
    needs(limits::ATOMS, 2, || of("Fin(0) & Fin(1)"));
    needs(limits::ATOMS, 2, || of("Inf(0) & Inf(1)"));
    needs(limits::COPIES, 9, || of(&streett(1)));
    needs(limits::TRANSITIONS, 12, || of(&streett(1)));

    let report = |condition: &str| {
        let forge = Forge::new("", &automaton(1, condition, BY_LETTER), 1).without("input.ba");
        let forge = forge.set("/claim", json!("separates")).on_transitions();
        check(forge.among("condition", json!(condition)).write().path(), &Options::default())
    };
    expect(&report(&streett(10)), Minimal(1), "the condition (Fin(0) | Inf(1)) & ");
    expect(&report(&streett(11)), Unknown, "automaton.hoa: past the limit of 1024 terms");
    expect(&report(&format!("{:10001}", "t")), Unknown, "past the limit of 10000 bytes");
}
