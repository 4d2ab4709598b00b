//! Every method against plain membership and against the other methods, on seeded automata.

use super::antichain::Antichains;
use super::cover::{Cover, Simulations};
use super::parity::Parity;
use super::product::Product;
use super::safra::Safra;
use super::*;
use crate::automaton::{Edge, Letter, random};
use crate::base::rng::Rng;

/// A small automaton of any shape: marks on states or edges, weak, deterministic, several starts.
pub fn sample(rng: &mut Rng, max_states: usize, letters: usize) -> Nba {
    let states = 1 + rng.below(max_states);
    let density = (0.9 + 0.3 * rng.below(4) as f64) / states as f64;
    let nba = random::automaton(rng, states, letters, density.min(0.8), 0.4);
    let mut nba = match rng.below(4) {
        0 => nba,
        1 => {
            let nba = nba.map_edges(|q, e| (e.to / 2 >= q / 2 || rng.chance(0.2)).then_some(e));
            let (component, kinds) = (nba.components(), rng.next_u64());
            nba.map_edges(|q, e| Some(Edge { marked: kinds >> (component[q] % 64) & 1 == 1, ..e }))
        }
        _ => nba.map_edges(|_, edge| Some(Edge { marked: rng.chance(0.3), ..edge })),
    };
    if rng.chance(0.15) {
        nba = nba.map_edges(|q, edge| (nba.edges_on(q, edge.letter)[0] == edge).then_some(edge));
    }
    let initial = (0..states).filter(|&q| q == 0 || rng.chance(0.1)).collect();
    Nba::new(letters, initial, (0..states).map(|q| nba.edges(q).to_vec()).collect())
}

/// Pairs that differ little or not at all, so that inclusions often hold or fail on long words.
fn pairs(count: u64) -> impl Iterator<Item = (u64, Nba, Nba)> {
    (0..count).map(|seed| {
        let rng = &mut Rng::new(seed);
        let letters = 2 + rng.below(2);
        let a = sample(rng, 7, letters);
        let b = match seed % 3 {
            0 => sample(rng, 7, letters),
            1 => a.map_edges(|_, edge| rng.chance(0.9).then_some(edge)),
            _ => a.map_edges(|_, e| Some(Edge { marked: e.marked ^ rng.chance(0.2), ..e })),
        };
        (seed, a.trimmed(), b.trimmed())
    })
}

/// Equivalence by the one method that reduces neither automaton, for testing the reductions.
pub fn equivalent(a: &Nba, b: &Nba) -> bool {
    let (budget, nothing) = (Budget::unlimited(), Cover::default());
    [(a, b), (b, a)].into_iter().all(|(a, b)| {
        let method = Antichains::new(a, b, &nothing, &budget).unwrap();
        race(vec![Box::new(method)], &budget) == Ok(None)
    })
}

/// Membership from the definition: a run that repeats a (state, position) pair around a mark.
fn by_runs(nba: &Nba, word: &Lasso) -> bool {
    let next = |at: usize| if at + 1 < word.positions() { at + 1 } else { word.stem().len() };
    let reach = |mut seen: Vec<(usize, usize, bool)>| {
        let mut done = 0;
        while let Some(&(q, at, marked)) = seen.get(done) {
            done += 1;
            for edge in nba.edges_on(q, word.at(at)) {
                let place = (edge.to, next(at), marked || edge.marked);
                if !seen.contains(&place) {
                    seen.push(place);
                }
            }
        }
        seen
    };
    let reached = reach(nba.initial().iter().map(|&q| (q, 0, false)).collect());
    reached.iter().any(|&(q, at, _)| reach(vec![(q, at, false)]).contains(&(q, at, true)))
}

fn by_parity(parity: &Parity, word: &Lasso) -> bool {
    let round = parity.states() * word.cycle().len();
    let (mut state, mut least) = (0, u32::MAX);
    for at in 0..word.stem().len() + 2 * round {
        let (next, colour) = parity.edge(state, word.at(at));
        state = next;
        if at >= word.stem().len() + round {
            least = least.min(colour);
        }
    }
    least % 2 == 0
}

#[test]
fn membership_determinization_and_complement_agree_with_runs() {
    let budget = Budget::unlimited();
    for seed in 0..1500 {
        let rng = &mut Rng::new(seed);
        let nba = sample(rng, 6, 2);
        let indexed = table::Indexed::new(nba.clone());
        let parity = determinize(&nba, &budget).unwrap();
        let (again, opposite) =
            (parity.accepted(&budget).unwrap(), complement(&nba, &budget).unwrap());
        let witness = accepted_word(&nba);
        assert!(witness.iter().all(|word| by_runs(&nba, word)), "seed {seed}");
        for _ in 0..25 {
            let word = random::lasso(rng, 2, 4, 6);
            let verdicts = [
                accepts(&nba, &word),
                indexed.accepts(word.stem(), word.cycle(), &budget).unwrap(),
                by_parity(&parity, &word),
                accepts(&again, &word),
                !accepts(&opposite, &word),
            ];
            assert_eq!(verdicts, [by_runs(&nba, &word); 5], "seed {seed}, {word:?}");
            assert!(witness.is_some() || !verdicts[0], "seed {seed}");
        }
    }
}

#[test]
fn a_known_complement_serves_on_some_of_the_letters_too() {
    let (budget, kept) = (&Budget::unlimited(), [2, 0].map(Letter::new));
    let mut included = 0;
    for seed in 0..300 {
        let rng = &mut Rng::new(seed);
        let [a, b] = [0.2, 0.4].map(|density| random::automaton(rng, 4, 3, density, 0.5));
        let whole = Language::of(b.clone()).with_complement(complement(&b, budget).unwrap());
        let part = a.map_edges(|_, edge| kept.contains(&edge.letter).then_some(edge));
        let expected = missing(&part, &b, budget).unwrap().is_some();
        let restricted = whole.restricted(&kept.into()).wrongly_accepted(&part, budget).unwrap();
        let renumbered = whole.renumbered(&kept, b.with_letters(&kept));
        let renumbered = renumbered.wrongly_accepted(&a.with_letters(&kept), budget).unwrap();
        assert_eq!([restricted.is_some(), renumbered.is_some()], [expected; 2], "seed {seed}");
        included += usize::from(!expected);
    }
    assert!((50..280).contains(&included), "{included}");
}

#[test]
fn the_methods_agree_and_their_words_separate() {
    let budget = &Budget::unlimited();
    let mut included = 0;
    for (seed, a, b) in pairs(1500) {
        let opposite = complement(&b, budget).unwrap();
        let (nothing, cover) = (Cover::default(), Cover::default());
        let simulated = race(vec![Box::new(Simulations::new(&a, &b, &cover))], budget).is_ok();
        let antichains =
            |cover| race(vec![Box::new(Antichains::new(&a, &b, cover, budget)?)], budget);
        let answers = [
            Product::new(&a, Safra::new(&b, budget).unwrap()).finish(budget),
            Product::new(&a, &determinize(&b, budget).unwrap()).finish(budget),
            Product::new(&a, Safra::new(&b, budget).unwrap()).pruned_by(&cover).finish(budget),
            antichains(&nothing),
            antichains(&cover),
            Product::new(&a, &opposite).finish(budget),
            inclusion::decide(&a, &b, budget),
            missing(&a, &b, budget),
            Language::of(b.clone()).wrongly_accepted(&a, budget),
            Language::of(a.clone()).wrongly_rejected(&b, budget),
            Language::complement_of(opposite.clone(), b.clone()).wrongly_accepted(&a, budget),
        ]
        .map(Result::unwrap);
        for (method, answer) in answers.iter().enumerate() {
            assert_eq!(answer.is_some(), answers[0].is_some(), "seed {seed}, method {method}");
            let separates = |word| by_runs(&a, word) && !by_runs(&b, word);
            assert!(answer.iter().all(separates), "seed {seed}, method {method}");
        }
        assert!(!simulated || answers[0].is_none(), "seed {seed}");
        let other_way = missing(&b, &a, budget).unwrap();
        let differ = difference(&a, &b, budget).unwrap().is_some();
        assert_eq!(differ, answers[0].is_some() || other_way.is_some(), "seed {seed}");
        if answers[0].is_none() {
            included += 1;
            let rng = &mut Rng::new(seed);
            let mut words = (0..30).map(|_| random::lasso(rng, a.letters(), 4, 5));
            assert!(words.all(|word| !accepts(&a, &word) || accepts(&b, &word)), "seed {seed}");
        }
    }
    assert!((300..1200).contains(&included), "{included} inclusions hold");
}

#[test]
fn a_spent_budget_stops_the_work_and_is_not_remembered() {
    let hard = random::michel(7);
    assert_eq!(complement(&hard, &Budget::unlimited().limited(50_000)), Err(Stopped));
    let language = Language::of(random::michel(2));
    let over = Budget::unlimited().until(std::time::Instant::now());
    let same = random::michel(2);
    assert_eq!(language.wrongly_accepted(&same, &over.limited(0)), Err(Stopped));
    assert_eq!(language.wrongly_accepted(&same, &Budget::unlimited()), Ok(None));
}

#[test]
fn both_layouts_of_a_table_give_the_successors() {
    let rng = &mut Rng::new(0);
    let nba = random::automaton(rng, 150, 4, 0.01, 0.5);
    for table in [4, 0].map(|stride| table::Table::with_stride(&nba, stride)) {
        for (from, letter) in (0..150).flat_map(|q| Letter::all(4).map(move |a| (q, a))) {
            let (mut all, mut marked) = (bits::set_of(150, []), bits::set_of(150, []));
            table.images(&bits::set_of(150, [from]), letter, &mut all, &mut marked);
            let edges = nba.edges_on(from, letter).iter();
            assert_eq!(all, bits::set_of(150, edges.clone().map(|edge| edge.to)));
            assert_eq!(marked, bits::set_of(150, edges.filter(|e| e.marked).map(|e| e.to)));
        }
    }
}

#[test]
fn automata_of_several_words_are_compared_correctly() {
    let budget = &Budget::unlimited();
    for (seed, a, b) in pairs(60) {
        // Counting letters modulo 23 multiplies the states and keeps the language.
        let row = |q: usize| {
            let next = |&edge: &Edge| Edge { to: 23 * edge.to + (q + 1) % 23, ..edge };
            b.edges(q / 23).iter().map(next).collect()
        };
        let initial = b.initial().iter().map(|q| 23 * q).collect();
        let wide = Nba::new(b.letters(), initial, (0..23 * b.states()).map(row).collect());
        let expected = missing(&a, &b, budget).unwrap().is_some();
        assert_eq!(missing(&a, &wide, budget).unwrap().is_some(), expected, "seed {seed}");
        let (nothing, cover) = (Cover::default(), Cover::default());
        let methods: [Box<dyn Method>; 3] = [
            Box::new(Antichains::new(&a, &wide, &nothing, budget).unwrap()),
            Box::new(Product::new(&a, Safra::new(&wide, budget).unwrap())),
            Box::new(Simulations::new(&a, &wide, &cover)),
        ];
        for (index, method) in methods.into_iter().enumerate() {
            let verdict = race(vec![method], &budget.limited(1_000_000)).map(|word| word.is_some());
            assert_ne!(verdict, Ok(!expected), "seed {seed}, method {index}");
        }
    }
}
