//! Tests of the arguments against automata that the search never saw.

use super::apart::reasons;
use super::facts::Facts;
use super::family::{Family, Path, Times};
use super::{Argument, Core, Kind, Rule, Target};
use crate::automaton::{
    Acceptance, Class, Coloured, Condition, Edge, FullClass, Initial, Lasso, Letter, Move, Nba,
};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::languages::accepts;

const LETTERS: usize = 3;

/// An automaton of the class. Its states are often not all needed.
fn random_automaton(class: Class, states: usize, rng: &mut Rng) -> Nba {
    let mut rows = vec![Vec::new(); states];
    for row in &mut rows {
        let accepting = rng.chance(0.3);
        for letter in Letter::all(LETTERS) {
            for _ in
                0..if class.deterministic { usize::from(rng.chance(0.9)) } else { rng.below(3) }
            {
                let marked =
                    if class.acceptance == Acceptance::State { accepting } else { rng.chance(0.2) };
                row.push(Edge { letter, to: rng.below(states), marked });
            }
        }
    }
    let starts = if class.initial == Initial::Many { 1 + rng.below(2) } else { 1 };
    Nba::new(LETTERS, (0..starts).collect(), rows)
}

/// An automaton that waits for one thing after another, as those for fairness do.
fn random_ring(class: Class, states: usize, rng: &mut Rng) -> Nba {
    let row = |from: usize| {
        let (awaited, is_last) = (rng.below(LETTERS), from + 1 == states);
        let must_leave = is_last && class.acceptance == Acceptance::State;
        let edge = |letter: Letter| {
            let advances = must_leave || letter.index() == awaited || rng.chance(0.1);
            let to = if advances { (from + 1) % states } else { from };
            Edge { letter, to, marked: advances && is_last }
        };
        Letter::all(LETTERS).map(edge).collect()
    };
    Nba::new(LETTERS, vec![0], (0..states).map(row).collect())
}

/// Asks for as many states as `result` has, which may be more than can be shown.
fn target(class: Class, result: Nba) -> Target {
    Target {
        class: class.into(),
        lower_bound: result.states(),
        letters: Vec::new(),
        order: Letter::all(result.letters()).collect(),
        result,
        words: Vec::new(),
        only_listed: false,
        anchors: Vec::new(),
        routes: Vec::new(),
    }
}

fn some_word_of(path: &Path, rng: &mut Rng) -> Vec<Letter> {
    let mut word = Vec::new();
    for piece in path {
        let times = match piece.times {
            Times::Once => 1,
            Times::AtLeast(least) => least + rng.below(3),
            // A multiple of the length of every simple cycle of the automata here.
            Times::Many => 60,
        };
        (0..times).for_each(|_| word.extend(&piece.words[rng.below(piece.words.len())]));
    }
    word
}

fn some_lasso_of(family: &Family, rng: &mut Rng) -> Lasso {
    let rounds = (0..1 + rng.below(3)).flat_map(|_| some_word_of(&family.cycle, rng)).collect();
    Lasso::new(some_word_of(&family.stem, rng), rounds)
}

#[test]
fn families_are_judged_as_their_words_are() {
    let mut rng = Rng::new(1);
    let mut judged = [0, 0];
    for class in Class::ALL.into_iter().cycle().take(3000) {
        let target = target(class, random_automaton(class, 4, &mut rng));
        let facts = Facts::new(&target, &Budget::unlimited());
        let mut piece = |least: usize| {
            let words =
                (0..1 + rng.below(2)).map(|_| vec![Letter::new(rng.below(LETTERS))]).collect();
            let times =
                if rng.chance(0.5) { Times::Once } else { Times::AtLeast(least + rng.below(2)) };
            super::Piece { words, times }
        };
        let (way, rest) =
            (vec![piece(0)], Family { stem: vec![piece(0)], cycle: vec![piece(1), piece(0)] });
        for (good, holds) in
            [(true, facts.all_good(&way, &rest)), (false, facts.all_bad(&way, &rest))]
        {
            for word in
                (0..10).filter(|_| holds).map(|_| some_lasso_of(&rest.after(&way), &mut rng))
            {
                assert_eq!(accepts(&target.result, &word), good, "{word:?} in {:?}", target.result);
                judged[usize::from(good)] += 1;
            }
        }
    }
    assert!(judged.iter().all(|&words| words > 300), "{judged:?}");
}

/// A false rule or a false count would show more states than the solver finds to be enough.
#[test]
fn no_argument_claims_more_states_than_suffice() {
    let mut rng = Rng::new(2);
    let (mut rules, mut tours, mut short, mut undecided) = (Vec::new(), 0, 0, 0);
    for (round, class) in Class::ALL.into_iter().cycle().take(480).enumerate() {
        let draw = if round % 11 == 0 { random_ring } else { random_automaton };
        let mut target = target(class, draw(class, 4 + rng.below(2), &mut rng).trimmed());
        if !class.contains(&target.result) || target.lower_bound < 2 {
            continue;
        }
        let argument = Argument::find(&target);
        for anchor in &argument.anchors {
            assert!(accepts(&target.result, &some_lasso_of(&anchor.word, &mut rng)), "{anchor:?}");
            tours += usize::from(matches!(anchor.kind, Kind::Tour(_)) && anchor.homes.len() > 1);
        }
        let (facts, anchors) = (Facts::new(&target, &Budget::unlimited()), &argument.anchors);
        let pairs =
            (0..anchors.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        for reason in pairs.flat_map(|(a, b)| reasons(&facts, &anchors[a], &anchors[b])) {
            let good = matches!(reason.rule, Rule::Unmarked(_));
            assert_eq!(accepts(&target.result, &some_lasso_of(&reason.words, &mut rng)), good);
            rules.push(std::mem::discriminant(&reason.rule));
        }
        short += usize::from(argument.states() < target.lower_bound);
        target.lower_bound = argument.states();
        match (target.lower_bound > 1).then(|| Core::find(&target, &argument)) {
            Some(Ok(None)) => panic!("{class}: {:?} against {:?}", target.result, argument.anchors),
            Some(Err(Stopped)) => undecided += 1,
            Some(Ok(Some(_))) | None => {}
        }
    }
    assert!(undecided < 5, "the solver left {undecided} undecided");
    let rules: std::collections::HashSet<_> = rules.into_iter().collect();
    assert!(rules.len() == 7 && tours > 5 && short > 5, "{rules:?}, {tours}, {short}");
}

#[test]
fn no_argument_shows_more_states_than_an_automaton_with_other_acceptance_has() {
    let (mut rng, mut exact) = (Rng::new(3), 0);
    let conditions = ["generalized-Buchi 3", "generalized-co-Buchi 2", "Rabin 2", "Streett 2"];
    let shapes = Class::ALL.into_iter().filter(|shape| shape.deterministic);
    for (shape, text) in shapes.flat_map(|shape| conditions.map(|it| (shape, it))).cycle().take(160)
    {
        let (states, condition) = (1 + rng.below(3), text.parse::<Condition>().unwrap());
        let row = |_| {
            let own = rng.below(16);
            let step = |letter| {
                let marks = if shape.acceptance == Acceptance::State { own } else { rng.below(16) };
                Move { letter, to: rng.below(states), marks: marks as u64 }
            };
            Letter::all(LETTERS).map(step).collect()
        };
        let automaton =
            Coloured::new(LETTERS, vec![0], (0..states).map(row).collect(), condition.clone());
        let class = FullClass { shape, rule: crate::automaton::Rule::Condition(condition) };
        let buchi = target(shape, crate::syntax::format::buchi_form(&automaton).unwrap());
        let shown = Argument::find(&Target { class, lower_bound: states + 1, ..buchi }).states();
        assert!(shown <= states, "{shown} for {automaton:?}");
        exact += usize::from(shown == states && states > 1);
    }
    assert!(exact > 5, "{exact}");
}
