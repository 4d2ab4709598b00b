//! Membership, inclusion, determinization and complement. docs/teacher.md has the arguments.
//!
//! Automata that are compared share their letters. Besides when its budget ends, a function here
//! returns [`Stopped`] when every method for the question has outgrown its share of memory.

mod antichain;
pub(crate) mod bits;
mod cover;
pub(crate) mod deterministic;
mod direct;
mod graph;
mod inclusion;
mod language;
mod letters;
pub(crate) mod lookahead;
pub(crate) mod marks;
pub(crate) mod pairs;
pub(crate) mod parity;
mod product;
mod safra;
mod short;
pub(crate) mod simulation;
pub(crate) mod table;
#[cfg(test)]
pub(crate) mod tests;
mod walks;

pub use direct::{quick, size};
pub use language::Language;
pub use parity::determinize;

use crate::automaton::{ANY, Lasso, Nba, ONE_START, scc};
use crate::base::budget::{Budget, Stopped};
use graph::{Arc, Graph};
use table::Indexed;

/// The memory that the methods working on one question may hold together.
const MAX_BYTES: usize = 400 << 20;

/// The product of a cycle and an automaton is built up to so many nodes; beyond, it is kept as bits.
const MAX_PRODUCT: usize = 1 << 22;

/// Whether `nba` accepts `word`.
pub fn accepts(nba: &Nba, word: &Lasso) -> bool {
    if word.cycle().len() * nba.states() > MAX_PRODUCT {
        let indexed = Indexed::new(nba.clone());
        return indexed.accepts(word.stem(), word.cycle(), &Budget::unlimited()) == Ok(true);
    }
    let reached = word.stem().iter().fold(nba.initial_set(), |set, &a| nba.post(&set, a));
    let (cycle, states) = (word.cycle(), nba.states());
    let live = scc::live(cycle.len() * states, |node| {
        let (at, from) = (node / states, node % states);
        let next = (at + 1) % cycle.len() * states;
        nba.edges_on(from, cycle[at]).iter().map(move |edge| (next + edge.to, edge.marked))
    });
    reached.iter().any(|state| live.contains(state))
}

/// A short word that `nba` accepts, if there is any.
pub fn accepted_word(nba: &Nba) -> Option<Lasso> {
    let nba = nba.trimmed();
    let mut graph = Graph::new();
    for from in 0..nba.states() {
        for edge in nba.edges(from) {
            let (to, colour) = (edge.to as u32, if edge.marked { 1 } else { 2 });
            graph.arcs.push(Arc { to, letter: edge.letter, colour, marked: edge.marked });
        }
        graph.close_node();
    }
    graph.odd_lasso(nba.initial().len(), &Budget::unlimited()).expect("the budget is unlimited")
}

/// A short word that `a` accepts and `b` rejects, if there is any.
pub fn missing(a: &Nba, b: &Nba, budget: &Budget) -> Result<Option<Lasso>, Stopped> {
    let (a, b) = (Indexed::new(a.trimmed()), Indexed::new(b.trimmed()));
    inclusion::short_first(&a, &b, budget, || inclusion::decide(&a.nba, &b.nba, budget))
}

/// A short word that exactly one of the automata accepts, if there is any.
pub fn difference(a: &Nba, b: &Nba, budget: &Budget) -> Result<Option<Lasso>, Stopped> {
    let (a, b) = (Indexed::new(a.trimmed()), Indexed::new(b.trimmed()));
    let one_way = |a: &Indexed, b: &Indexed| {
        inclusion::short_first(a, b, budget, || inclusion::decide(&a.nba, &b.nba, budget))
    };
    // A short word in one direction must not wait for a hard proof in the other.
    if let Some(word) = inclusion::short_first(&b, &a, budget, || Ok(None))? {
        return Ok(Some(word));
    }
    one_way(&a, &b)?.map_or_else(|| one_way(&b, &a), |word| Ok(Some(word)))
}

/// A reduced automaton for the words that `nba` rejects, with marks on edges and one initial state.
pub fn complement(nba: &Nba, budget: &Budget) -> Result<Nba, Stopped> {
    let parity = determinize(&quick(nba, ANY, budget), budget)?;
    Ok(quick(&parity.rejected(budget)?, ONE_START, budget))
}

enum Progress {
    /// With the word that refutes the inclusion, or `None` if it holds.
    Done(Option<Lasso>),
    Open,
    /// The method has nothing more to try, or does not fit in memory.
    Failed,
}

/// A way to decide an inclusion that can pause.
trait Method {
    /// Works until done, or until `budget` has spent about `until` units in all.
    fn advance(&mut self, until: u64, budget: &Budget) -> Result<Progress, Stopped>;

    /// The memory held.
    fn bytes(&self) -> usize;
}

/// Gives the methods equal work in turn. When memory runs short, the one that holds most goes.
fn race(mut methods: Vec<Box<dyn Method + '_>>, budget: &Budget) -> Result<Option<Lasso>, Stopped> {
    const TURN: u64 = 20_000;
    let mut used = vec![0; methods.len()];
    while let Some(next) = (0..methods.len()).min_by_key(|&index| used[index]) {
        let before = budget.spent();
        let progress = methods[next].advance(before + TURN, budget)?;
        used[next] += budget.spent() - before;
        let crowded = methods.iter().map(|method| method.bytes()).sum::<usize>() > MAX_BYTES;
        let leaving = match progress {
            Progress::Done(word) => return Ok(word),
            Progress::Failed => Some(next),
            Progress::Open if crowded => (0..methods.len()).max_by_key(|&at| methods[at].bytes()),
            Progress::Open => None,
        };
        if let Some(leaving) = leaving {
            methods.remove(leaving);
            used.remove(leaving);
        }
    }
    Err(Stopped)
}
