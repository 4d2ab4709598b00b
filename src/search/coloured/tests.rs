//! The search against an enumeration of all tiny automata, which has its own test of membership.

use super::super::{Settings, improve, tidy};
use crate::automaton::condition::{Marks, Sets};
use crate::automaton::{
    Acceptance, Automaton, Class, Coloured, Condition, FullClass, Initial, Lasso, Letter, Move,
    Nba, Rule, random,
};
use crate::base::budget::Budget;
use crate::base::rng::Rng;
use crate::bounds::Standing;
use crate::certificate::{self, Claim, Directory, Subject};
use crate::languages;
use crate::search::separate::{Sample, separate};
use crate::syntax::format::{self, Format, Reader, buchi_form};

const LETTERS: usize = 2;
/// Sizes are enumerated while they have at most this many automata.
const MOST_ENUMERATED: u64 = 1_300_000;

const CONDITIONS: [&str; 11] = [
    "co-Buchi",
    "generalized-Buchi 2",
    "generalized-co-Buchi 2",
    "parity min even 3",
    "parity max odd 2",
    "Rabin 2",
    "Streett 1",
    "Inf(0) & Inf(!0)",
    "Fin(!0) | (Inf(1) & Fin(0))",
    "t",
    "f",
];

fn classes() -> Vec<FullClass> {
    let with_sets =
        Class::ALL.into_iter().flat_map(|shape| [0, 2].map(|sets| (shape, Rule::Sets(sets))));
    let deterministic = Class::ALL.into_iter().filter(|shape| shape.deterministic);
    let with_condition = deterministic
        .flat_map(|shape| CONDITIONS.map(|text| (shape, Rule::Condition(text.parse().unwrap()))));
    with_sets.chain(with_condition).map(|(shape, rule)| FullClass { shape, rule }).collect()
}

/// An automaton as the digits of its number: the marks of each edge that it has.
struct Tiny {
    states: usize,
    initial: usize,
    edges: [[[Option<Marks>; 3]; LETTERS]; 3],
}

impl Tiny {
    /// Takes each choice from `pick`, which is told how many options there are.
    fn new(
        class: &FullClass,
        sets: usize,
        states: usize,
        mut pick: impl FnMut(usize) -> usize,
    ) -> Self {
        let Class { acceptance, initial, deterministic } = class.shape;
        let (on_states, kinds) = (acceptance == Acceptance::State, 1 << sets);
        let initial = if initial == Initial::Many { 1 + pick(states) } else { 1 };
        let mut edges = [[[None; 3]; LETTERS]; 3];
        for rows in &mut edges[..states] {
            let (own, kinds) = if on_states { (pick(kinds), 1) } else { (0, kinds) };
            for row in rows {
                if !deterministic {
                    row[..states]
                        .fill_with(|| pick(1 + kinds).checked_sub(1).map(|it| (it + own) as Marks));
                } else if let Some(choice) = pick(1 + states * kinds).checked_sub(1) {
                    row[choice % states] = Some((choice / states + own) as Marks);
                }
            }
        }
        Self { states, initial, edges }
    }

    /// Some reachable component of the product satisfies the condition as a whole. That is enough
    /// where the condition has no `Fin`, or a component is a single cycle.
    fn accepts(&self, condition: &Condition, word: &Lasso) -> bool {
        let nodes = word.positions() * self.states;
        let steps = |node: usize| {
            let at = node / self.states;
            let next = if at + 1 < word.positions() { at + 1 } else { word.stem().len() };
            let row = self.edges[node % self.states][word.at(at).index()].into_iter().enumerate();
            row.filter_map(move |(to, marks)| Some((next * self.states + to, marks?)))
        };
        let mut reach = [0u32; 32];
        (0..nodes).for_each(|node| steps(node).for_each(|(to, _)| reach[node] |= 1 << to));
        for (via, node) in (0..nodes).flat_map(|via| (0..nodes).map(move |node| (via, node))) {
            reach[node] |= reach[via] * (reach[node] >> via & 1);
        }
        let leads = |from: usize, to: usize| reach[from] >> to & 1 == 1;
        let mut recurring = (0..nodes)
            .filter(|&node| leads(node, node) && (0..self.initial).any(|q| leads(q, node)));
        recurring.any(|home| {
            let inner = (0..nodes).filter(|&from| leads(home, from)).flat_map(steps);
            let inner = inner.filter(|&(to, _)| leads(to, home));
            condition.holds(inner.fold(Sets::NONE, |met, (_, marks)| met.with(Sets::around(marks))))
        })
    }

    fn coloured(&self, condition: &Condition) -> Coloured {
        let row = |from: usize| {
            let pairs = Letter::all(LETTERS)
                .flat_map(|letter| (0..self.states).map(move |to| (letter, to)));
            let step = |(letter, to): (Letter, usize)| {
                Some(Move { letter, to, marks: self.edges[from][letter.index()][to]? })
            };
            pairs.filter_map(step).collect()
        };
        Coloured::new(
            LETTERS,
            (0..self.initial).collect(),
            (0..self.states).map(row).collect(),
            condition.clone(),
        )
    }
}

/// The least size at which an automaton of the class gets `words` right and passes `is_right`, and
/// otherwise the first size that was not enumerated.
fn exhaustive(
    class: &FullClass,
    words: &[(Lasso, bool)],
    is_right: impl Fn(&Coloured) -> bool,
) -> Result<usize, usize> {
    let (condition, mut words) = (class.rule.condition(), words.to_vec());
    let sets = condition.sets();
    for states in 1..=3 {
        let mut count = 1u64;
        Tiny::new(class, sets, states, |options| {
            count = count.saturating_mul(options as u64);
            0
        });
        if count > MOST_ENUMERATED {
            return Err(states);
        }
        for mut number in 0..count as usize {
            let digit = |options| (number % options, number /= options).0;
            let tiny = Tiny::new(class, sets, states, digit);
            match words.iter().position(|(word, good)| tiny.accepts(&condition, word) != *good) {
                Some(place) => words.swap(place, place.saturating_sub(1)),
                None if is_right(&tiny.coloured(&condition)) => return Ok(states),
                None => {}
            }
        }
    }
    Err(4)
}

fn short_words() -> Vec<Lasso> {
    let rng = &mut Rng::new(0);
    let mut words = Vec::from_iter(std::collections::BTreeSet::from_iter(
        (0..600).map(|_| random::lasso(rng, LETTERS, 2, 4)),
    ));
    words.sort_by_key(Lasso::positions);
    words
}

fn differ(a: &Nba, b: &Nba) -> bool {
    languages::difference(a, b, &Budget::unlimited()).unwrap().is_some()
}

/// A random automaton of the class itself, or of one whose languages the class may lack.
fn random_target(class: &FullClass, rng: &mut Rng) -> Coloured {
    let all = classes();
    let source = if rng.chance(0.5) { class } else { &all[rng.below(all.len())] };
    let (condition, states) = (source.rule.condition(), 2 + rng.below(2));
    let is_sparse = !source.shape.deterministic;
    let pick = |options| if is_sparse && rng.chance(0.3) { 0 } else { rng.below(options) };
    Tiny::new(source, condition.sets(), states, pick).coloured(&condition)
}

fn search(target: &Coloured, settings: &Settings, offered: bool) -> Option<Standing> {
    let (nba, budget) = (buchi_form(target).unwrap(), Budget::unlimited());
    let offers = Vec::from_iter((offered && !settings.complement).then(|| target.clone()));
    let start = super::start(&nba, &offers, settings, &budget).unwrap()?;
    let mut standing = improve(&nba, &start, settings, &budget, &|_| ());
    tidy(&mut standing, &settings.full_class(), &budget);
    Some(standing)
}

/// Has the checker verify the certificate, and reads that back.
fn certify(target: &Nba, settings: &Settings, standing: &Standing) {
    let two_letters =
        "HOA: v1 Start: 0 AP: 1 \"a\" Acceptance: 1 Inf(0) --BODY-- State: 0 [0] 0 {0} --END--";
    let alphabet = Reader::from_bytes("letters", two_letters).single().unwrap().automaton.alphabet;
    let automaton = Automaton { name: None, alphabet, nba: target.clone() };
    let input =
        [("input.hoa".to_owned(), format::write(&automaton, Format::Hoa).unwrap().into_bytes())];
    let claim = if settings.complement { Claim::Complement } else { Claim::Equivalent };
    let subject =
        Subject { claim, class: &settings.full_class(), input: &input, automaton: &automaton };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("certificate");
    Directory::prepare(&path).unwrap().write(&subject.certify(standing, true).unwrap()).unwrap();
    assert_eq!(buchimin_check::check(&path, &Default::default()).reason, None, "{}", subject.class);
    let loaded = certificate::load(&path, &subject).unwrap();
    assert_eq!((loaded.lower(), loaded.upper()), (standing.lower(), standing.upper()));
}

#[test]
fn minima_equal_exhaustive_search_and_are_certified() {
    let (words, mut outcomes) = (short_words(), std::collections::BTreeSet::new());
    for (seed, class) in (0..6 * classes().len()).zip(classes().into_iter().cycle()) {
        let rng = &mut Rng::new(seed as u64);
        let target = random_target(&class, rng);
        let settings = Settings {
            class: class.shape,
            rule: class.rule.clone(),
            complement: rng.chance(0.25),
            words_only: rng.chance(0.2),
            rounds: Some(7),
            ..Settings::default()
        };
        let given = buchi_form(&target).unwrap();
        let wanted = match settings.complement {
            true => languages::complement(&given, &Budget::unlimited()).unwrap(),
            false => given.clone(),
        };
        let labelled = Vec::from_iter(
            words.iter().map(|word| (word.clone(), languages::accepts(&wanted, word))),
        );
        let least =
            exhaustive(&class, &labelled, |tiny| !differ(&buchi_form(tiny).unwrap(), &wanted));
        let Some(standing) = search(&target, &settings, rng.chance(0.5)) else {
            assert!(least.is_err(), "seed {seed}: {class} have an automaton");
            outcomes.insert(0);
            continue;
        };
        match least {
            Ok(least) => assert_eq!(
                (standing.lower(), standing.upper()),
                (least, least),
                "seed {seed}: {class}"
            ),
            Err(beyond) => assert!(standing.lower() >= beyond, "seed {seed}: {class}"),
        }
        outcomes.insert(least.unwrap_or(4));
        assert!(!settings.words_only || standing.refutation.is_plain(), "seed {seed}");
        certify(&given, &settings, &standing);
    }
    assert_eq!(Vec::from_iter(outcomes), [0, 1, 2, 3, 4]);
}

#[test]
fn separators_equal_exhaustive_search() {
    let budget = Budget::unlimited();
    for (seed, class) in (0..2 * classes().len()).zip(classes().into_iter().cycle()) {
        let rng = &mut Rng::new(seed as u64);
        let words = std::collections::BTreeSet::from_iter(
            (0..7).map(|_| random::lasso(rng, LETTERS, 2, 3)),
        );
        let words = Vec::from_iter(words.into_iter().map(|word| (word, rng.chance(0.5))));
        let alphabet = crate::automaton::Alphabet::symbols(["a", "b"]).unwrap().into();
        let (least, mut sample) =
            (exhaustive(&class, &words, |_| true), Sample { alphabet, words });
        let Ok(start) = sample.start(&class, &budget) else {
            assert!(least.is_err() && class.rule.condition() == Condition::constant(false));
            continue;
        };
        let found = separate(&mut sample, start, &class, &budget, &|_| ());
        assert!(
            found.is_minimal()
                && least.map_or_else(|beyond| found.lower() >= beyond, |it| it == found.lower()),
            "seed {seed}: {class}"
        );
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("certificate");
        Directory::prepare(&path).unwrap().write(&sample.certify(&found, &class).unwrap()).unwrap();
        assert_eq!(
            buchimin_check::check(&path, &Default::default()).reason,
            None,
            "seed {seed}: {class}"
        );
    }
}

/// A deterministic Büchi automaton exists by one construction exactly if it does by the other, and
/// the languages of generalized Büchi acceptance are the same.
#[test]
fn the_finding_that_there_is_no_automaton_agrees_with_that_for_buchi_automata() {
    let (shape, budget) = (Class::ALL[5], Budget::unlimited());
    let mut found = [0; 2];
    for seed in 0..300 {
        let rng = &mut Rng::new(seed);
        let target = random_target(
            &FullClass { shape, rule: Rule::Condition("Rabin 2".parse().unwrap()) },
            rng,
        );
        let nba = buchi_form(&target).unwrap();
        let exists = languages::parity::deterministic_buchi(&nba, &budget).unwrap().is_some();
        for text in ["generalized-Buchi 3", "Inf(0) & Inf(!0)", "Inf(1) | Inf(0)"] {
            let settings = Settings {
                class: shape,
                rule: Rule::Condition(text.parse().unwrap()),
                ..Settings::default()
            };
            let offers = Vec::from_iter((seed % 2 == 0).then(|| target.clone()));
            let start = super::start(&nba, &offers, &settings, &budget).unwrap();
            assert_eq!(start.is_some(), exists, "seed {seed}: {text}");
            let mut results = start.iter().filter_map(|start| start.coloured.as_ref());
            assert!(
                results.all(|own| !differ(&buchi_form(own).unwrap(), &nba)),
                "seed {seed}: {text}"
            );
        }
        found[usize::from(exists)] += 1;
    }
    assert!(found.iter().all(|&count| count > 10), "{found:?}");
}
