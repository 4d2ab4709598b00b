//! Splitting a state, and quotients, pruning and saturation by given preorders. Which preorders keep
//! the language is said where they are chosen, in `moves`.

use crate::automaton::{Acceptance, BitSet, Edge, Letter, Nba, State};
use crate::base::budget::{Budget, Stopped};
use crate::languages::bits::{self, Rows};
use crate::languages::table::Table;

/// Saturation gives up beyond so many edges.
const MAX_EDGES: usize = 400_000;

/// The edges of a state that its two halves share out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Entries,
    Exits,
}

impl Side {
    /// The other states at the far ends of these edges.
    pub fn neighbours(self, nba: &Nba, state: State) -> Vec<State> {
        let far_end = |(from, Edge { to, .. })| match self {
            Self::Entries => (to == state && from != state).then_some(from),
            Self::Exits => (from == state && to != state).then_some(to),
        };
        Vec::from_iter(
            BitSet::from_members(nba.states(), nba.all_edges().filter_map(far_end)).iter(),
        )
    }
}

/// Splits a new last state off `old`, which takes over the edges that join it with `part` on one side.
/// Both have the self-loops and all edges on the other side. Each stay of a run in `old` thus goes to
/// one half, and the language is kept. For its exits to be shared out, `old` must not be initial.
pub fn split(nba: &Nba, old: State, side: Side, part: &[State]) -> Nba {
    let new = nba.states();
    let halves = |end: State, at: Side, far_end: State| match (end == old, at == side) {
        (true, true) if part.contains(&far_end) => [Some(new), None],
        (true, false) => [Some(old), Some(new)],
        _ => [Some(end), None],
    };
    let mut rows = vec![Vec::new(); new + 1];
    for (from, edge) in nba.all_edges() {
        if from == old && edge.to == old {
            [old, new].into_iter().for_each(|to| rows[to].push(Edge { to, ..edge }));
            continue;
        }
        for source in halves(from, Side::Exits, edge.to).into_iter().flatten() {
            let targets = halves(edge.to, Side::Entries, from).into_iter().flatten();
            rows[source].extend(targets.map(|to| Edge { to, ..edge }));
        }
    }
    Nba::new(nba.letters(), nba.initial().to_vec(), rows)
}

/// Merges each state q into `leader[q]`, which gets the edges of both.
pub fn quotient(nba: &Nba, leader: &[State], acceptance: Acceptance) -> Nba {
    let mut rows = vec![Vec::new(); nba.states()];
    for (from, edge) in nba.all_edges() {
        rows[leader[from]].push(Edge { to: leader[edge.to], ..edge });
    }
    if acceptance == Acceptance::State {
        for row in rows.iter_mut().filter(|row| row.iter().any(|edge| edge.marked)) {
            row.iter_mut().for_each(|edge| edge.marked = true);
        }
    }
    Nba::new(nba.letters(), nba.initial().iter().map(|&q| leader[q]).collect(), rows)
}

/// Leads every edge into q to `instead[q]`, and likewise the start.
pub fn redirect(nba: &Nba, instead: &[State]) -> Nba {
    let row = |q| nba.edges(q).iter().map(|&edge| Edge { to: instead[edge.to], ..edge }).collect();
    let initial = nba.initial().iter().map(|&q| instead[q]).collect();
    Nba::new(nba.letters(), initial, (0..nba.states()).map(row).collect())
}

/// Drops each edge p → r for which an edge p′ → r′ on the same letter is at least as marked, with
/// p′ in row p of `sources` and r′ in row r of `targets`. One of the relations must be strict.
pub fn prune(nba: &Nba, sources: &Rows, targets: &Rows, budget: &Budget) -> Result<Nba, Stopped> {
    let table = Table::new(nba);
    let (mut all, mut marked) = (vec![0; table.width()], vec![0; table.width()]);
    let mut rows = vec![Vec::new(); nba.states()];
    for (from, row) in rows.iter_mut().enumerate() {
        for edges in nba.edges(from).chunk_by(|a, b| a.letter == b.letter) {
            all.fill(0);
            marked.fill(0);
            let work = table.images(&sources[from], edges[0].letter, &mut all, &mut marked);
            budget.spend(work + 6 * edges.len() as u64)?;
            let rivals = |edge: &Edge| if edge.marked { &marked } else { &all };
            row.extend(edges.iter().filter(|edge| !bits::meet(rivals(edge), &targets[edge.to])));
        }
    }
    Ok(Nba::new(nba.letters(), nba.initial().to_vec(), rows))
}

/// Drops each edge, and each start, that has a sibling which leaves the component for a state that
/// is better by the strict order `better`.
pub fn prune_for_exits(nba: &Nba, better: &Rows) -> Nba {
    let component = nba.components();
    let row = |from: State| {
        let beats =
            |a: &Edge, b: &Edge| component[a.to] != component[from] && better.has(b.to, a.to);
        let kept = |edge: &Edge| !nba.edges_on(from, edge.letter).iter().any(|a| beats(a, edge));
        nba.edges(from).iter().copied().filter(kept).collect()
    };
    let best = |&p: &State| !nba.initial().iter().any(|&q| better.has(p, q));
    let initial = nba.initial().iter().copied().filter(best).collect();
    Nba::new(nba.letters(), initial, (0..nba.states()).map(row).collect())
}

/// Adds an edge p → r for each edge p′ → r′ with p′ in row p of `sources` and r in row r′ of
/// `targets`. With marks on states it has the mark of p, and otherwise that of the edge it copies.
pub fn saturate(
    nba: &Nba,
    sources: &Rows,
    targets: &Rows,
    acceptance: Acceptance,
    budget: &Budget,
) -> Result<Nba, Stopped> {
    let table = Table::new(nba);
    let widen = |set: &[u64]| {
        let mut wide = vec![0; table.width()];
        bits::members(set).for_each(|to| _ = bits::unite(&mut wide, &targets[to]));
        wide
    };
    let mut rows = vec![Vec::new(); nba.states()];
    let mut count = 0;
    for (from, row) in rows.iter_mut().enumerate() {
        let fixed = (acceptance == Acceptance::State).then(|| nba.is_accepting(from));
        for letter in Letter::all(nba.letters()) {
            let (mut all, mut marked) = (vec![0; table.width()], vec![0; table.width()]);
            budget.spend(10 + 2 * table.images(&sources[from], letter, &mut all, &mut marked))?;
            let (all, marked) = (widen(&all), widen(&marked));
            let marked = |to| fixed.unwrap_or(bits::contains(&marked, to));
            row.extend(bits::members(&all).map(|to| Edge { letter, to, marked: marked(to) }));
        }
        budget.spend(4 * row.len() as u64)?;
        count += row.len();
        if count > MAX_EDGES {
            return Err(Stopped);
        }
    }
    Ok(Nba::new(nba.letters(), nba.initial().to_vec(), rows))
}
