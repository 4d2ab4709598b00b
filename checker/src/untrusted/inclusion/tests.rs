//! Each search on its own against brute force.

use super::narrow::Narrow;
use super::simulation::Simulation;
use super::*;
use crate::tests::oracle::Tiny;
use crate::tests::random::{Random, rounds};
use crate::trusted::{buchi::Edge, inclusion::verify};

#[test]
fn each_search_is_sound_and_those_with_safra_trees_are_complete() {
    let mut proved = [0; 9];
    for mut random in rounds(150) {
        let b = Tiny::random(&mut random, 3);
        let a = if random.one_in(2) { b.tweak(&mut random) } else { Tiny::random(&mut random, 2) };
        let (included, left, right) = (a.is_included_in(&b), a.buchi(), b.buchi());
        let pairs = Pairs::new(&left, &right).unwrap();
        let fuel = &mut Fuel { left: usize::MAX };
        let (without, mut with) = (Simulation::new(&pairs), Simulation::new(&pairs));
        with.improve(fuel);
        let patience = [(); 3].map(|()| 1 + random.below(3) as u8);
        let outcomes = [
            safra::Search::new(&pairs, &without).resume(&without, fuel),
            safra::Search::new(&pairs, &with).resume(&with, fuel),
            Part::new(&left, &right).search(fuel),
            Narrow::new(&pairs, &without)
                .resume(&without, fuel)
                .map_or(Outcome::Failed, Outcome::Proved),
            traces::search(&pairs, &with, &[1], fuel),
            traces::search(&pairs, &without, &patience[..1], fuel),
            traces::search(&pairs, &without, &patience[..2], fuel),
            traces::search(&pairs, &without, &patience, fuel),
            direct::search(&left, &right, fuel).map_or(Outcome::Failed, Outcome::Proved),
        ];
        for (index, outcome) in outcomes.into_iter().enumerate() {
            match outcome {
                Outcome::Proved(witness) => {
                    assert!(
                        included && verify(&left, &right, &witness).is_ok(),
                        "{index} {a:?} {b:?}"
                    );
                    proved[index] += 1;
                }
                Outcome::Suspect(Lasso { stem, cycle, .. }) => {
                    let [stem, cycle] =
                        [stem, cycle].map(|word| Vec::from_iter(word.iter().map(|a| a.0 as usize)));
                    assert!(
                        a.accepts(&stem, &cycle) && !b.accepts(&stem, &cycle),
                        "{index} {a:?} {b:?}"
                    );
                }
                _ if index == 3 => assert!(!included, "{a:?} {b:?}"),
                _ => assert!(index > 3 && !(index == 4 && with.wins_at_start()), "{a:?} {b:?}"),
            }
        }
    }
    assert!(proved.iter().all(|&count| count >= 20), "{proved:?}");
}

/// Infinitely often letter 0: a ring that marks it, and a state that can enter the ring at any time.
fn ring(period: usize) -> Buchi {
    let both = |to| [0, 1].map(|a| Edge { letter: Letter(a), to, marked: a == 0 && to > 0 });
    let mut edges = vec![[both(0), both(1)].concat()];
    edges.extend((1..=period).map(|state| both(state % period + 1).to_vec()));
    Buchi::new(vec![0], edges)
}

#[test]
fn a_part_leaves_out_redundant_states_and_goes_on_where_its_fuel_ended() {
    let (a, b) = (ring(1), ring(5).union(&ring(7)).union(&ring(3)));
    let mut part = Part::new(&a, &b);
    assert!(matches!(part.search(&mut Fuel { left: 30_000 }), Outcome::Unfinished));
    // No single one of these calls could afford the empty part and then another.
    let mut calls = (0..20).map(|_| part.search(&mut Fuel { left: 39_000 }));
    let Some(Outcome::Proved(witness)) = calls.find(|x| !matches!(x, Outcome::Unfinished)) else {
        panic!("no witness");
    };
    assert!(verify(&a, &b, &witness).is_ok());
    let members = witness.nodes.iter().flat_map(|node| &node.view);
    let used = std::collections::BTreeSet::from_iter(members.map(|member| member.state));
    assert!(used.into_iter().eq(0..6));
}

/// Three states over six letters, many of which have some of the edges of another.
fn with_many_letters(random: &mut Random) -> Buchi {
    let edges = [(); 3].map(|()| {
        let all = random.list(2, 4, |random| (random.below(3), random.one_in(2)));
        let mut edges = Vec::new();
        for letter in (0..6).map(Letter) {
            for &(to, marked) in &all {
                let marked = marked && !random.one_in(8);
                edges.extend((!random.one_in(5)).then_some(Edge { letter, to, marked }));
            }
        }
        edges
    });
    Buchi::new(vec![0], edges.into())
}

#[test]
fn leaving_out_dominated_letters_changes_no_answer_and_spoils_no_witness() {
    let size = |a: &Buchi| a.edges().iter().map(Vec::len).sum::<usize>();
    let (mut answers, mut dropped) = ([0; 2], [0; 2]);
    for mut random in rounds(500) {
        let [a, b] = [(); 2].map(|()| with_many_letters(&mut random));
        let spell = |_| String::new();
        let included = search(&Pairs::new(&a, &b).unwrap(), &b, &spell).is_ok();
        let witness = prove(&a, &b, &spell);
        assert_eq!(witness.is_ok(), included, "{a:?} {b:?}");
        assert!(witness.iter().all(|witness| verify(&a, &b, witness).is_ok()), "{a:?} {b:?}");
        answers[usize::from(included)] += 1;
        let first = Pruned::by_letters(&a, &b).unwrap().automaton;
        let second = Pruned::by_pairs(&Pairs::new(&first, &b).unwrap()).unwrap().automaton;
        dropped[0] += usize::from(size(&first) < size(&a));
        dropped[1] += usize::from(size(&second) < size(&first));
    }
    assert!(answers.iter().chain(&dropped).all(|&count| count >= 50), "{answers:?} {dropped:?}");
}

/// An automaton over so many letters, whose state q goes on the letter a to each of `edges(q, a)`.
fn automaton(
    states: usize,
    letters: u32,
    edges: impl Fn(usize, u32) -> Vec<(usize, bool)>,
) -> Buchi {
    let on = |q, a| {
        edges(q, a).into_iter().map(move |(to, marked)| Edge { letter: Letter(a), to, marked })
    };
    Buchi::new(
        vec![0],
        (0..states).map(|q| (0..letters).flat_map(|a| on(q, a)).collect()).collect(),
    )
}

/// The nodes of the witness that a tower gives without help from simulation, if it gives one.
fn tower_nodes(a: &Buchi, b: &Buchi, patience: &[u8]) -> Option<usize> {
    let pairs = Pairs::new(a, b).unwrap();
    let fuel = &mut Fuel { left: usize::MAX };
    match traces::search(&pairs, &Simulation::new(&pairs), patience, fuel) {
        Outcome::Proved(witness) => {
            Some(witness.nodes.len()).inspect(|_| verify(a, b, &witness).unwrap())
        }
        _ => None,
    }
}

#[test]
fn a_pebble_that_takes_no_mark_is_kept_for_the_next_component() {
    // GF 0 or FG 1. A may choose the second at any time, and B only before it chooses the first.
    let a = automaton(2, 2, |q, a| match q {
        0 => vec![(0, a == 0), (1, false)],
        _ => Vec::from_iter((a == 1).then_some((1, true))),
    });
    let b = automaton(3, 2, |q, a| match q {
        0 => vec![(0, false), (1, false), (2, false)],
        1 => vec![(1, a == 0)],
        _ => Vec::from_iter((a == 1).then_some((2, true))),
    });
    assert!(tower_nodes(&a, &b, &[2]).is_some());
}

#[test]
fn a_second_slot_waits_for_the_mark_that_has_no_bound() {
    let all = Buchi::universal(2);
    // GF 0 or FG 1 again.
    let b = automaton(2, 2, |q, a| match q {
        0 => vec![(0, a == 0), (1, false)],
        _ => Vec::from_iter((a == 1).then_some((1, true))),
    });
    assert_eq!(tower_nodes(&all, &b, &[16]), None);
    assert!(tower_nodes(&all, &b, &[4, 1]).is_some());
    let pairs = Pairs::new(&all, &b).unwrap();
    let simulation = Simulation::new(&pairs);
    let fuel = &mut Fuel { left: usize::MAX };
    let mut one_slot = safra::Search::within(&pairs, &simulation, vec![1]);
    assert!(matches!(one_slot.resume(&simulation, fuel), Outcome::Suspect(_)));
    let witness = Narrow::new(&pairs, &simulation).resume(&simulation, fuel).unwrap();
    verify(&all, &b, &witness).unwrap();
}

#[test]
fn a_large_copy_with_its_marks_on_states_needs_no_product() {
    let (states, letters) = (40, 70);
    let edges = |q: usize, a: u32| {
        vec![(q, false), ((q + 1 + a as usize) % states, (q + a as usize).is_multiple_of(3))]
    };
    let on_edges = automaton(states, letters, edges);
    let on_states = automaton(2 * states, letters, |q, a| {
        let split = |(to, marked)| (2 * to + usize::from(marked), q % 2 == 1);
        edges(q / 2, a).into_iter().map(split).collect()
    });
    for (a, b) in [(&on_edges, &on_states), (&on_states, &on_edges)] {
        let witness = direct::instead_of_product(a, b).unwrap();
        verify(a, b, &witness).unwrap();
        assert!(witness.nodes.len() <= 2 * states, "{}", witness.nodes.len());
    }
    assert!(
        direct::instead_of_product(&Buchi::universal(70).union(&on_edges), &on_states).is_none()
    );
}
