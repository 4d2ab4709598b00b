//! Every reduction must keep the language and the class, on seeded automata.

use super::*;
use crate::automaton::{Acceptance, Class, Nba, ONE_START};
use crate::automaton::{Edge, Letter};
use crate::base::budget::Budget;
use crate::base::rng::Rng;
use crate::languages::Language;
use crate::languages::tests::{equivalent, sample};

const SEEDS: u64 = 2000;

/// Applies `reduce` to automata of every class, and returns how many lost a state.
fn exercise(seeds: u64, max_states: usize, reduce: impl Fn(&Nba, Class, u64) -> Nba) -> usize {
    let mut smaller = 0;
    for seed in 0..seeds {
        let rng = &mut Rng::new(seed);
        let original = sample(rng, max_states, 2);
        for class in Class::ALL {
            let Some(nba) = into_class(&original, class, &Budget::unlimited()).unwrap() else {
                assert!(class.deterministic, "seed {seed}");
                continue;
            };
            assert!(class.contains(&nba), "seed {seed}, {class:?}");
            assert!(!class.contains(&original) || nba.states() <= original.states(), "seed {seed}");
            let reduced = reduce(&nba, class, seed);
            assert!(class.contains(&reduced), "seed {seed}, {class:?}");
            assert!(reduced.states() <= nba.states(), "seed {seed}, {class:?}");
            assert!(equivalent(&original, &reduced), "seed {seed}, {class:?}");
            smaller += usize::from(reduced.states() < nba.states());
        }
    }
    smaller
}

#[test]
fn quick_keeps_language_and_class() {
    assert!(exercise(300, 6, |nba, class, _| quick(nba, class, &Budget::unlimited())) > 50);
}

#[test]
fn determinization_into_buchi_fails_only_where_it_must() {
    let edge = |letter, to, marked| Edge { letter: Letter::new(letter), to, marked };
    let class = Class { deterministic: true, ..ONE_START };
    let waiting = vec![edge(0, 0, false), edge(1, 0, false), edge(0, 1, false)];
    let finally_always = Nba::new(2, vec![0], vec![waiting, vec![edge(0, 1, true)]]);
    assert_eq!(into_class(&finally_always, class, &Budget::unlimited()), Ok(None));
    // Two copies of a deterministic automaton, with arbitrary moves between them.
    for seed in 0..300 {
        let rng = &mut Rng::new(seed);
        let nba = sample(rng, 6, 2);
        let row = |copy: usize| {
            let firsts = Letter::all(2).filter_map(|a| nba.edges_on(copy / 2, a).first());
            let twins = firsts.flat_map(|&e| [0, 1].map(|twin| Edge { to: 2 * e.to + twin, ..e }));
            let twins = twins.map(|e| Edge { marked: e.marked && e.to % 2 == copy % 2, ..e });
            twins.collect()
        };
        let doubled = Nba::new(2, vec![0], (0..2 * nba.states()).map(row).collect());
        let found = crate::languages::parity::deterministic_buchi(&doubled, &Budget::unlimited());
        assert!(found.unwrap().is_some_and(|found| equivalent(&doubled, &found)), "seed {seed}");
    }
}

#[test]
fn every_move_keeps_the_language() {
    use moves::Move::*;
    let moves = [
        MergeForward,
        MergeBackward,
        PruneForward,
        PruneBackward,
        PruneBySource,
        PruneByTarget,
        Descend { exact: false },
        Descend { exact: true },
        SaturateForward,
        SaturateBackward,
        MergeAsIfSaturated { forward: true },
        MergeAsIfSaturated { forward: false },
    ];
    let mut effects = [0; 12];
    for seed in 0..SEEDS {
        let class = Class::ALL
            .into_iter()
            .filter(|class| !class.deterministic)
            .nth(seed as usize % 4)
            .unwrap();
        let nba = class::reshape(sample(&mut Rng::new(seed), 7, 2).trimmed(), class);
        for (step, effects) in moves.into_iter().zip(&mut effects) {
            let lookahead = [1, 2, 5][seed as usize % 3];
            let next = step.apply(&nba, class, lookahead, &Budget::unlimited()).unwrap();
            if next != nba {
                *effects += 1;
                assert!(class.contains(&next) && equivalent(&nba, &next), "seed {seed}, {step:?}");
            }
        }
    }
    assert!(effects.iter().all(|&count| count > 20), "{effects:?}");
}

#[test]
fn changing_marks_keeps_the_language() {
    for seed in 0..SEEDS / 2 {
        let nba = sample(&mut Rng::new(seed), 7, 2).trimmed();
        let on_states =
            if nba.is_state_based() { Acceptance::State } else { Acceptance::Transition };
        let variants = [
            marks::most_inside(&nba),
            marks::most(&nba, on_states),
            marks::on_cycles(&nba, on_states),
            marks::fewest(&nba, &Budget::unlimited()).unwrap(),
            marks::shifted(&nba, true),
            marks::shifted(&nba, false),
        ];
        for (index, variant) in variants.iter().enumerate() {
            assert!(equivalent(&nba, variant), "seed {seed}, variant {index}");
        }
    }
}

#[test]
fn thorough_reports_a_chain_that_ends_in_its_result() {
    let smaller = exercise(SEEDS / 20, 6, |nba, class, seed| {
        // Every third run is cut short at some point.
        let work = if seed % 3 == 0 { 300 * seed } else { u64::MAX };
        let mut last = nba.clone();
        let result = thorough(nba, class, &Budget::unlimited().limited(work), &mut |step| {
            assert!(equivalent(&last, step), "seed {seed}, {class:?}");
            last = step.clone();
        });
        assert_eq!(result, last, "seed {seed}, {class:?}");
        result
    });
    assert!(smaller > 50);
}

#[test]
fn shrink_finds_what_simulation_misses() {
    let budget = &Budget::unlimited();
    let found = std::cell::Cell::new(0);
    exercise(SEEDS / 25, 6, |nba, class, seed| {
        let nba = quick(nba, class, budget);
        let smaller =
            shrink(&Language::of(nba.clone()), &nba, class, &budget.limited(500_000), seed);
        assert!(smaller.iter().all(|smaller| smaller.states() < nba.states()), "seed {seed}");
        found.set(found.get() + usize::from(smaller.is_some()));
        smaller.unwrap_or(nba)
    });
    assert!(found.get() > 50, "{found:?}");
}

#[test]
fn merging_finds_what_simulation_misses_and_can_be_stopped() {
    let budget = &Budget::unlimited();
    let found = exercise(SEEDS / 25, 6, |nba, class, seed| {
        let nba = settled(nba, class, budget);
        let language = Language::of(nba.clone());
        let Some(mut merger) = Merger::new(&nba, class, seed) else { return nba };
        let mut turns =
            (1..12).map(|turn| merger.run(&language, |_| true, &budget.limited(3000 * turn)));
        turns.find_map(Result::ok).unwrap_or(nba)
    });
    let by_simulation = exercise(SEEDS / 25, 6, |nba, class, _| settled(nba, class, budget));
    assert!(found > by_simulation + 10, "{found} against {by_simulation}");
}

#[test]
fn merging_shrinks_fairness_conditions_that_no_simulation_does() {
    // (GF0 ∧ GF1) ∨ (GF2 ∧ GF3), with a cycle of three states for each side.
    let anything = |to, marked| Letter::all(4).map(move |letter| Edge { letter, to, marked });
    let mut rows = vec![anything(1, false).chain(anything(4, false)).collect()];
    for (first, letter) in [(1, 0), (4, 2)] {
        for step in 0..2 {
            let to = first + step + 1;
            let onward = Edge { letter: Letter::new(letter + step), to, marked: false };
            rows.push(anything(first + step, false).chain([onward]).collect());
        }
        rows.push(anything(first, true).collect());
    }
    let (nba, class, budget) = (Nba::new(4, vec![0], rows), Class::default(), Budget::unlimited());
    let (mut merger, mut best) = (Merger::new(&nba, class, 0).unwrap(), nba.clone());
    while let Ok(smaller) =
        merger.run(&Language::of(best.clone()), |_| true, &budget.limited(1_000_000))
    {
        best = smaller;
    }
    assert_eq!(settled(&nba, class, &budget).states(), 7);
    assert!(best.states() <= 5, "{best:?}");
    assert!(equivalent(&nba, &best));
}

#[test]
fn a_split_keeps_the_language() {
    use rewrite::{Side, split};
    let mut useful = 0;
    for seed in 0..SEEDS {
        let rng = &mut Rng::new(seed);
        let nba = sample(rng, 6, 2).trimmed();
        let state = rng.below(nba.states());
        let exits = seed % 2 == 0 && !nba.initial().contains(&state);
        let side = if exits { Side::Exits } else { Side::Entries };
        let mut part = side.neighbours(&nba, state);
        part.retain(|_| rng.chance(0.5));
        let wider = split(&nba, state, side, &part);
        assert!(equivalent(&nba, &wider), "seed {seed}");
        assert!(wider.is_state_based() || !nba.is_state_based(), "seed {seed}");
        useful += usize::from(wider.trimmed().states() > nba.states());
    }
    assert!(useful > 200, "{useful}");
}

#[test]
fn a_word_is_judged_for_a_pair_as_by_the_merged_automaton() {
    use crate::languages::{accepts, table::Indexed};
    let mut gained = 0;
    for seed in 0..SEEDS {
        let rng = &mut Rng::new(seed);
        let nba = crate::automaton::random::automaton(rng, 6, 2, 0.2, 0.3);
        let (pair, indexed) = ([rng.below(3), 3 + rng.below(3)], Indexed::new(nba.clone()));
        let leader = Vec::from_iter((0..6).map(|q| if q == pair[1] { pair[0] } else { q }));
        let merged = rewrite::quotient(&nba, &leader, Acceptance::Transition);
        let word = crate::automaton::random::lasso(rng, 2, 3, 3);
        let answer = indexed.accepts_merged(pair, &word, &Budget::unlimited());
        assert_eq!(answer, Ok(accepts(&merged, &word)), "seed {seed}");
        gained += usize::from(accepts(&merged, &word) && !accepts(&nba, &word));
    }
    assert!(gained > 50, "{gained}");
}

#[test]
fn tidy_leaves_only_edges_that_are_needed() {
    exercise(SEEDS / 20, 5, |nba, class, seed| {
        let tidied = tidy(&Language::of(nba.clone()), nba, class, &Budget::unlimited());
        for dropped in tidied.all_edges() {
            let without = tidied.map_edges(|from, edge| ((from, edge) != dropped).then_some(edge));
            assert!(!equivalent(&tidied, &without), "seed {seed}, {class:?}");
        }
        tidied
    });
}

#[test]
fn a_new_choice_of_accepting_states_keeps_the_language_and_can_save_states() {
    let (budget, mut smaller) = (Budget::unlimited(), 0);
    for seed in 0..SEEDS / 4 {
        let rng = &mut Rng::new(seed);
        let class = Class { deterministic: seed % 2 == 0, ..ONE_START };
        let on_edges = crate::automaton::random::in_class(rng, 5, 2, class);
        let nba = into_class(&on_edges, Class::default(), &budget).unwrap().unwrap();
        let found = fewer_copies(&Language::of(nba.clone()), Class::default(), &[], &budget);
        if let Some(found) = found.unwrap() {
            assert!(Class::default().contains(&found) && equivalent(&nba, &found), "seed {seed}");
            assert!(found.states() < nba.states(), "seed {seed}");
            smaller +=
                usize::from(found.states() < quick(&nba, Class::default(), &budget).states());
        }
    }
    assert!(smaller > 20, "{smaller}");
}
