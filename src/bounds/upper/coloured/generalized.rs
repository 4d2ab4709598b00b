//! Generalized Büchi automata: fewer sets, and fewer states by the reductions for Büchi automata.

use rustc_hash::FxHashMap;

use crate::automaton::condition::{Marks, all_marks, sets_of};
use crate::automaton::{Acceptance, Coloured, Condition, Edge, Letter, Move, Nba, State, limits};
use crate::languages::deterministic::trimmed;

/// Per component, the sets that its accepting runs need, or nothing if it has no such runs. A set is
/// not needed if it has all inner moves, or all those of another set that is.
fn needed_sets(automaton: &Coloured, component: &[usize]) -> Vec<Option<Vec<usize>>> {
    let mut kinds: Vec<Vec<Marks>> = vec![Vec::new(); automaton.states()];
    for (from, step) in automaton.all_moves() {
        let own = &mut kinds[component[from]];
        if component[step.to] == component[from] && !own.contains(&step.marks) {
            own.push(step.marks);
        }
    }
    let all = all_marks(automaton.condition().sets());
    let needed = |kinds: &Vec<Marks>| {
        let mut needed = all & !kinds.iter().fold(all, |common, kind| common & kind);
        for set in sets_of(needed) {
            let without = kinds.iter().filter(|&kind| kind >> set & 1 == 0);
            if without.fold(needed & !(1 << set), |others, kind| others & !kind) != 0 {
                needed &= !(1 << set);
            }
        }
        let is_fair = !kinds.is_empty() && kinds.iter().fold(0, |met, kind| met | kind) == all;
        is_fair.then(|| sets_of(needed).collect())
    };
    kinds.iter().map(needed).collect()
}

/// An equivalent generalized Büchi automaton with at most `most` sets, which is not 0. Each component
/// numbers the sets that it needs afresh. Where those are too many, a counter waits for some in turn.
pub fn with_fewer_sets(automaton: &Coloured, most: usize) -> Coloured {
    let automaton = trimmed(&automaton.joined());
    let component = automaton.components();
    let needed = needed_sets(&automaton, &component);
    let has_inner = |(from, step): (State, Move)| {
        component[from] == component[step.to] && needed[component[from]].is_none()
    };
    let least = usize::from(automaton.all_moves().any(has_inner));
    let sets = needed.iter().flatten().map(Vec::len).max().unwrap_or(0).clamp(least, most);

    let mut nodes: Vec<(State, usize)> = automaton.initial().iter().map(|&q| (q, 0)).collect();
    let mut numbers: FxHashMap<_, _> = nodes.iter().copied().zip(0..).collect();
    let (initial, mut rows) = ((0..nodes.len()).collect(), Vec::new());
    while let Some(&(from, level)) = nodes.get(rows.len()) {
        let step = |step: &Move| {
            let inner = component[step.to] == component[from];
            let (marks, level) = match &needed[component[from]] {
                Some(own) if inner || own.len() <= sets => advance(own, sets, level, step.marks),
                _ => (0, 0),
            };
            let node = (step.to, level);
            let to = *numbers.entry(node).or_insert_with(|| {
                nodes.push(node);
                nodes.len() - 1
            });
            Move { letter: step.letter, to, marks }
        };
        rows.push(automaton.moves(from).iter().map(step).collect());
    }
    Coloured::new(automaton.letters(), initial, rows, Condition::generalized(sets))
}

/// The marks among `sets` sets, and the counter's next level, after a move with the old `marks`.
fn advance(needed: &[usize], sets: usize, level: usize, marks: Marks) -> (Marks, usize) {
    let has = |set: &usize| marks >> set & 1 == 1;
    let (kept, counted) =
        needed.split_at(if needed.len() <= sets { needed.len() } else { sets - 1 });
    let own: Marks =
        kept.iter().enumerate().filter(|(_, set)| has(set)).map(|(new, _)| 1 << new).sum();
    match level + counted[level..].iter().take_while(|set| has(set)).count() {
        reached if reached == counted.len() => (own | all_marks(sets) & !all_marks(kept.len()), 0),
        reached => (own, reached),
    }
}

/// Applies `reduce`, which keeps the language of a Büchi automaton, to a generalized one.
///
/// The set `chosen` becomes the Büchi marks, and the others become part of the letter: a move reads
/// its letter together with any marks that it includes. A word is then accepted exactly if it has a
/// spelling that the Büchi automaton accepts and in which each of the other sets recurs.
pub fn reduced_with(
    automaton: &Coloured,
    place: Acceptance,
    chosen: usize,
    reduce: impl FnOnce(&Nba) -> Nba,
) -> Coloured {
    let own = automaton.condition().named() & 1 << chosen;
    let mut spellings: Vec<(Letter, Marks)> =
        automaton.all_moves().map(|(_, step)| (step.letter, step.marks & !own)).collect();
    spellings.sort_unstable();
    spellings.dedup();
    if limits::LETTERS.check(spellings.len()).is_err() {
        return automaton.clone();
    }
    let edges = |&Move { letter, to, marks }: &Move| {
        let first = spellings.partition_point(|spelling| spelling.0 < letter);
        let same =
            spellings.iter().enumerate().skip(first).take_while(move |(_, it)| it.0 == letter);
        let included = same.filter(move |(_, spelling)| spelling.1 & !marks == 0);
        included.map(move |(index, _)| Edge {
            letter: Letter::new(index),
            to,
            marked: marks & own == own,
        })
    };
    let rows = (0..automaton.states()).map(|q| automaton.moves(q).iter().flat_map(edges).collect());
    let nba = reduce(&Nba::new(spellings.len(), automaton.initial().to_vec(), rows.collect()));

    let step = |edge: &Edge| {
        let (letter, marks) = spellings[edge.letter.index()];
        Move { letter, to: edge.to, marks: marks | if edge.marked { own } else { 0 } }
    };
    let rows = (0..nba.states()).map(|q| nba.edges(q).iter().map(step).collect()).collect();
    let result = trimmed(&automaton.with_moves(rows).with_initial(nba.initial().to_vec()).joined());
    let fits = place == Acceptance::Transition || result.is_state_based();
    if fits && result.states() <= automaton.states() { result } else { automaton.clone() }
}
