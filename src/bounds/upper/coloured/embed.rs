//! A deterministic automaton with a given condition for a language, or the finding that there is none.
//!
//! A reduced parity automaton has in each component as many colours as its cycles can nest with
//! alternating verdicts. Every deterministic automaton for the language has such a nest (Wagner), so
//! the condition must allow one. If it does, each colour becomes the marks of one level of it.

use rustc_hash::FxHashMap;

use crate::automaton::condition::{Marks, Sets, Terms};
use crate::automaton::{Coloured, Letter, Move, Nba, State, scc};
use crate::base::budget::{Budget, Stopped};
use crate::languages::deterministic::trimmed;
use crate::languages::determinize;
use crate::languages::parity::Parity;

/// Two kinds of marks. Together they meet all of `level` that the condition names, and neither meets
/// anything else that it names. They differ only if it names a set and also its complement.
fn marks_for(level: Sets, named: Sets) -> [Marks; 2] {
    let inside = level.plain & named.plain | !level.complemented;
    [inside, inside & !(level.complemented & named.complemented)]
}

/// The least and the greatest colour inside a component.
#[derive(Clone, Copy)]
struct Range {
    least: u32,
    greatest: u32,
}

/// The components of a parity automaton, with the colours of those that can still accept.
struct Nests {
    component: Vec<usize>,
    ranges: Vec<Option<Range>>,
}

impl Nests {
    /// A cycle accepts if its least colour has the parity `accepting`.
    fn of(parity: &Parity, letters: usize, accepting: u32) -> Self {
        let edges = |from: State| Letter::all(letters).map(move |letter| parity.edge(from, letter));
        let component = scc::components(parity.states(), |from| edges(from).map(|(to, _)| to));
        let mut ranges = vec![None; parity.states()];
        for from in 0..parity.states() {
            for (_, colour) in edges(from).filter(|&(to, _)| component[to] == component[from]) {
                let range = ranges[component[from]]
                    .get_or_insert(Range { least: colour, greatest: colour });
                *range =
                    Range { least: range.least.min(colour), greatest: range.greatest.max(colour) };
            }
        }
        let accepts = |range: Range| range.least < range.greatest || range.least % 2 == accepting;
        let live = scc::live(parity.states(), |from| {
            let marked = ranges[component[from]].is_some_and(accepts);
            edges(from).map(move |(to, _)| (to, marked))
        });
        (0..parity.states())
            .filter(|&q| !live.contains(q))
            .for_each(|q| ranges[component[q]] = None);
        Self { component, ranges }
    }
}

/// A trimmed automaton with the condition of `terms` for the language of `nba`, or for its
/// complement. `None` says that there is none.
pub fn determinized(
    nba: &Nba,
    complement: bool,
    terms: &Terms,
    budget: &Budget,
) -> Result<Option<Coloured>, Stopped> {
    let (parity, accepting) = (determinize(nba, budget)?, u32::from(complement));
    let Nests { component, ranges } = Nests::of(&parity, nba.letters(), accepting);
    let top_accepts = terms.condition.holds(Sets::ALL);
    let level = |colour: u32, range: Range| {
        (colour - range.least) as usize + usize::from((range.least % 2 == accepting) != top_accepts)
    };
    let deepest = ranges.iter().flatten().map(|&range| level(range.greatest, range)).max();
    let chain = terms.alternation(deepest.map_or(1, |deepest| deepest + 1));
    match deepest {
        None => {
            return Ok(Some(Coloured::new(
                nba.letters(),
                vec![0],
                vec![Vec::new()],
                terms.condition.clone(),
            )));
        }
        Some(deepest) if deepest >= chain.len() => return Ok(None),
        Some(_) => {}
    }
    let marks: Vec<_> =
        chain.iter().map(|&sets| marks_for(sets, terms.condition.atoms())).collect();
    // A level with two kinds of marks takes them in turn, for which a state has one bit.
    let (mut nodes, mut rows) = (vec![(0, 0u64)], Vec::new());
    let mut numbers = FxHashMap::from_iter([((0, 0), 0)]);
    while let Some(&(from, turns)) = nodes.get(rows.len()) {
        budget.spend(10 * nba.letters() as u64)?;
        let step = |letter| {
            let (to, colour) = parity.edge(from, letter);
            let (marks, turns) =
                match ranges[component[to]].map(|range| level(colour.max(range.least), range)) {
                    Some(level) if component[to] == component[from] => {
                        let flip = u64::from(marks[level][0] != marks[level][1]) << level;
                        (marks[level][usize::from(turns & flip != 0)], turns ^ flip)
                    }
                    _ => (0, 0),
                };
            let to = *numbers.entry((to, turns)).or_insert_with(|| {
                nodes.push((to, turns));
                nodes.len() - 1
            });
            Move { letter, to, marks }
        };
        // A component without colours that has cycles accepts nothing.
        let is_dead = ranges[component[from]].is_none()
            && Letter::all(nba.letters())
                .any(|a| component[parity.edge(from, a).0] == component[from]);
        let letters = Letter::all(if is_dead { 0 } else { nba.letters() });
        rows.push(letters.map(step).collect());
    }
    Ok(Some(trimmed(&Coloured::new(nba.letters(), vec![0], rows, terms.condition.clone()))))
}
