//! The search against that with Safra trees, and on conditions that are too much for those.

use super::*;
use crate::tests::acceptance::languages::{spelled, spelled_text};
use crate::tests::acceptance::model::{Formula, Model, Shape};
use crate::tests::random::{Random, rounds};
use crate::trusted::buchi::{Buchi, Edge, Letter};
use crate::trusted::inclusion::verify;
use crate::untrusted::inclusion::simulation::Simulation;
use crate::untrusted::inclusion::{prove, safra};

/// The number of nodes of the witness, if there is one.
fn size(a: &Buchi, b: &Buchi) -> Option<usize> {
    let outcome = search(&Pairs::new(a, b).unwrap(), &mut Fuel { left: usize::MAX });
    let Outcome::Proved(witness) = outcome else { return None };
    verify(a, b, &witness).unwrap();
    Some(witness.nodes.len())
}

fn has_safra_witness(a: &Buchi, b: &Buchi) -> bool {
    let pairs = Pairs::new(a, b).unwrap();
    let simulation = Simulation::new(&pairs);
    let fuel = &mut Fuel { left: usize::MAX };
    matches!(safra::Search::new(&pairs, &simulation).resume(&simulation, fuel), Outcome::Proved(_))
}

#[test]
fn tokens_prove_every_true_inclusion_in_an_unfolded_deterministic_automaton() {
    let mut counts = [0; 2];
    for mut random in rounds(400) {
        let shape = Shape { on_states: false, many_initial: false, deterministic: true };
        let (states, condition) = (1 + random.below(3), Formula::random(&mut random, 3));
        let model = Model::random(&mut random, states, shape, condition);
        let other = Model { condition: Formula::random(&mut random, 2), ..model.clone() };
        let (a, b) =
            (spelled(&random.pick(&[other.clone(), other, model.clone()])), spelled(&model));
        let is_included = has_safra_witness(&a, &b);
        assert_eq!(size(&a, &b).is_some(), is_included, "{a:?} {}", model.hoa());
        counts[usize::from(is_included)] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 50), "{counts:?}");
}

#[test]
fn five_streett_pairs_have_a_small_witness() {
    // Each state marks one letter with a request and the other with a grant.
    let pair = |i| format!("(Fin({}) | Inf({}))", 2 * i, 2 * i + 1);
    let state = |q| {
        let (next, other, set) = ((q + 1) % 10, (3 * q + 2) % 10, 2 * (q % 5));
        format!("State: {q} [0] {next} {{{set}}} [!0] {other} {{{}}}\n", (set + 2 * q + 3) % 10)
    };
    let (condition, body) =
        (Vec::from_iter((0..5).map(pair)).join("&"), String::from_iter((0..10).map(state)));
    let text =
        format!("HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 10 {condition} --BODY-- {body} --END--");
    let b = spelled_text(&text);
    assert!(size(&b, &b).is_some_and(|nodes| nodes < 100_000));
    verify(&b, &b, &prove(&b, &b, &|_| String::new()).unwrap()).unwrap();
}

/// Two states wait in any way, and three deterministic parts of two states lead only to later ones.
fn with_deterministic_parts(random: &mut Random) -> Buchi {
    let mut edges = vec![Vec::new(); 8];
    for (from, letter) in (0..8).flat_map(|from| [0, 1].map(|a| (from, Letter(a)))) {
        let first = from / 2 * 2;
        if !random.one_in(4) {
            let (to, marked) = (first + random.below(2), from >= 2 && random.one_in(3));
            edges[from].push(Edge { letter, to, marked });
        }
        let others = if from < 2 { 0..8 } else { first + 2..8 };
        let others = others.filter(|_| random.one_in(5));
        edges[from].extend(others.map(|to| Edge { letter, to, marked: false }));
    }
    Buchi::new(vec![0], edges)
}

#[test]
fn tokens_prove_every_true_inclusion_in_an_automaton_with_deterministic_parts() {
    let mut counts = [0; 2];
    for mut random in rounds(600) {
        let [other, b] = [(); 2].map(|()| with_deterministic_parts(&mut random));
        let a = if random.one_in(3) { Buchi::universal(2) } else { other };
        let is_included = has_safra_witness(&a, &b);
        assert_eq!(size(&a, &b).is_some(), is_included, "{a:?} {b:?}");
        assert!(size(&b, &b).is_some(), "{b:?}");
        counts[usize::from(is_included)] += 1;
    }
    assert!(counts.iter().all(|&count| count >= 50), "{counts:?}");
}

#[test]
fn a_union_of_ten_fairness_conditions_has_a_small_witness() {
    // Some letter comes infinitely often, and B must say which at the start.
    let letters = || (0..10).map(Letter);
    let part = |to: usize| {
        letters().map(move |letter| Edge { letter, to, marked: letter.0 as usize + 1 == to })
    };
    let mut edges = vec![Vec::from_iter((1..=10).flat_map(part))];
    edges.extend((1..=10).map(|state| part(state).collect()));
    let nodes = size(&Buchi::universal(10), &Buchi::new(vec![0], edges));
    assert!(nodes.is_some_and(|nodes| nodes < 100), "{nodes:?}");
}
