//! The whole search against exhaustive enumeration, and through the checker.

use rustc_hash::FxHashMap;

use super::{Settings, Standing, improve, start};
use crate::automaton::{Acceptance, Automaton, Class, Edge, Initial, Lasso, Letter, Nba, random};
use crate::base::budget::Budget;
use crate::base::rng::Rng;
use crate::certificate::{self, Claim, Directory, Subject};
use crate::languages;
use crate::syntax::format::{self, Format};

const LETTERS: usize = 2;

fn minimize(nba: &Nba, settings: &Settings) -> Option<Standing> {
    let budget = Budget::unlimited();
    let start = start(nba, settings, &budget).unwrap()?;
    Some(improve(nba, &start, settings, &budget, &|_| {}))
}

/// Every automaton of the class with `states` states, up to the choice of initial states.
fn all_automata(states: usize, class: Class) -> Vec<Nba> {
    // The rows that one state can have: each (letter, target) is absent, plain or marked.
    let mut rows = vec![Vec::<Edge>::new()];
    for (letter, to) in Letter::all(LETTERS).flat_map(|a| (0..states).map(move |q| (a, q))) {
        let fits = |row: &Vec<Edge>, marked: bool| {
            (class.acceptance == Acceptance::Transition
                || row.iter().all(|edge| edge.marked == marked))
                && !(class.deterministic && row.iter().any(|edge| edge.letter == letter))
        };
        let longer = rows.iter().flat_map(|row| {
            let marks = [false, true].into_iter().filter(|&marked| fits(row, marked));
            marks.map(|marked| [&row[..], &[Edge { letter, to, marked }]].concat())
        });
        rows.extend(longer.collect::<Vec<_>>());
    }
    let most_initial = if class.initial == Initial::Many { states } else { 1 };
    let tables = (0..rows.len().pow(states as u32)).map(|code| {
        (0..states as u32)
            .map(|q| rows[code / rows.len().pow(q) % rows.len()].clone())
            .collect::<Vec<_>>()
    });
    let with_starts = |table: Vec<Vec<Edge>>| {
        (1..=most_initial).map(move |k| Nba::new(LETTERS, (0..k).collect(), table.clone()))
    };
    tables.flat_map(with_starts).collect()
}

#[test]
fn minima_match_exhaustive_search_in_every_class() {
    let (mut rng, budget) = (Rng::new(1), Budget::unlimited());
    let probes: Vec<Lasso> = (0..24).map(|_| random::lasso(&mut rng, LETTERS, 3, 3)).collect();
    let print = |nba: &Nba| -> Vec<bool> {
        probes.iter().map(|word| languages::accepts(nba, word)).collect()
    };
    for class in Class::ALL {
        let most = if class.deterministic { 3 } else { 2 };
        let mut table: FxHashMap<Vec<bool>, Vec<Nba>> = FxHashMap::default();
        for nba in (1..=most).flat_map(|states| all_automata(states, class)) {
            table.entry(print(&nba)).or_default().push(nba);
        }
        let mut sizes = vec![0; most + 2];
        for seed in 0..150 {
            let input = random::in_class(
                &mut Rng::new(seed),
                2 + seed as usize % 3,
                LETTERS,
                Class::ALL[seed as usize % 6],
            );
            let equal =
                |other: &&Nba| languages::difference(&input, other, &budget).unwrap().is_none();
            let smallest =
                table.get(&print(&input)).into_iter().flatten().find(equal).map(Nba::states);
            let found = minimize(&input, &Settings { class, ..Settings::default() });
            assert_eq!(
                found.as_ref().map(Standing::upper).filter(|&n| n <= most),
                smallest,
                "{class}, seed {seed}"
            );
            if let Some(found) = found {
                assert!(
                    found.is_minimal() && class.contains(&found.best) && equal(&&found.best),
                    "{class}, seed {seed}"
                );
                sizes[found.upper().min(most + 1)] += 1;
            }
        }
        assert!(sizes[1..].iter().all(|&count| count > 0), "{class}: {sizes:?}");
    }
}

#[test]
fn the_checker_verifies_every_kind_of_search() {
    let folder = tempfile::tempdir().unwrap();
    let three_letters = "HOA: v1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 1 Inf(0) \
                         --BODY-- State: 0 [0] 0 [!0&1] 0 {0} --END--";
    let input = format::Reader::from_bytes("letters", three_letters).single().unwrap();
    let alphabet = input.automaton.alphabet;
    assert_eq!(alphabet.len(), 3);
    let mut with_patterns = 0;
    for seed in 0..180 {
        let (class, complement) = (Class::ALL[seed % 6], seed / 6 % 3 == 0);
        let states = if complement { 2 } else { 5 };
        let nba =
            random::in_class(&mut Rng::new(seed as u64), states, 3, Class::ALL[seed / 18 % 6]);
        let settings = Settings {
            class,
            complement,
            words_only: seed % 5 == 0,
            threads: 1 + seed % 7 / 5,
            rounds: Some(5),
            ..Settings::default()
        };
        let Some(standing) = minimize(&nba, &settings) else { continue };
        assert!(!settings.words_only || standing.refutation.is_plain(), "seed {seed}");
        with_patterns += usize::from(!standing.refutation.is_plain());

        let automaton = Automaton { name: None, alphabet: alphabet.clone(), nba };
        let text = format::write(&automaton, Format::Hoa).unwrap().into_bytes();
        let input = [("input.hoa".to_owned(), text)];
        let claim = if complement { Claim::Complement } else { Claim::Equivalent };
        let subject = Subject { claim, class: &class.into(), input: &input, automaton: &automaton };
        let path = folder.path().join(seed.to_string());
        Directory::prepare(&path)
            .unwrap()
            .write(&subject.certify(&standing, true).unwrap())
            .unwrap();
        let report = buchimin_check::check(&path, &Default::default());
        assert_eq!(report.reason, None, "seed {seed}");
        let loaded = certificate::load(&path, &subject).unwrap();
        assert_eq!(
            (loaded.lower(), loaded.upper()),
            (standing.lower(), standing.upper()),
            "seed {seed}"
        );
    }
    assert!(with_patterns > 0);
}

#[test]
fn a_merged_complement_is_offered_only_if_it_is_easy_to_determinize() {
    let (michel, budget) = (random::michel(3), Budget::unlimited());
    let settings = Settings { complement: true, rounds: Some(7), ..Settings::default() };
    let start = start(&michel, &settings, &budget).unwrap().unwrap();
    let offered = std::sync::Mutex::new(vec![start.best.clone()]);
    let last = improve(&michel, &start, &settings, &budget, &|now| {
        let mut offered = offered.lock().unwrap();
        if offered.iter().all(|nba| nba.states() > now.upper) {
            offered.push(now.standing().best);
        }
    });
    assert!(last.upper() < 2 * start.upper() / 3, "{}", last.upper());
    for nba in offered.into_inner().unwrap() {
        let parity = languages::determinize(&nba, &budget.fork().limited(10_000_000));
        assert!(parity.is_ok(), "{} states", nba.states());
    }
}

#[test]
fn sorting_the_letters_refutes_no_size_that_suffices() {
    use super::{board::Board, sorted::Sorted};
    let (budget, mut refuted) = (Budget::unlimited(), 0);
    for seed in 0..60 {
        // Many letters that act alike can be exchanged.
        let class = Class { initial: Initial::One, deterministic: false, ..Class::ALL[seed % 6] };
        let two = random::in_class(&mut Rng::new(seed as u64), 3, LETTERS, class).trimmed();
        let nba = two.with_letters(&Vec::from_iter((0..8).map(|a| Letter::new(a % LETTERS))));
        let settings = Settings { class, ..Settings::default() };
        let board = Board::new(Standing::new(nba), None, &|_| {});
        Sorted::default().run(&board, &settings, &budget).unwrap();
        let least = minimize(&two, &settings).unwrap().upper();
        assert_eq!(board.bounds(), (least, least), "seed {seed}");
        refuted += usize::from(least == 3);
    }
    assert!(refuted >= 5, "{refuted}");
}
