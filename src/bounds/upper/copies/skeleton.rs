//! An automaton with its marks moved to edges, and the entries that a copy of each state can have.

use rustc_hash::FxHashSet;

use crate::automaton::{ANY, BitSet, Edge, Letter, Nba, State, scc};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::lower::{Meeting, Steps};
use crate::languages::{Language, complement, marks, quick};

/// The most states, and the most entries that all copies could have.
const MAX_STATES: usize = 128;
const MAX_ENTRIES: usize = 1_000_000;
/// The work for the complement, and the most edges of its product with the skeleton.
const COMPLEMENT_WORK: u64 = 10_000_000;
const MAX_PRODUCT: usize = 1_000_000;

/// A marked edge, which enters the copy of its target.
pub type Entry = (State, Edge);

pub struct Skeleton {
    nba: Nba,
    component: Vec<usize>,
    /// An automaton for the bad words, and for each of its states those of `nba` that share a word with it.
    outside: Nba,
    sharing: Vec<BitSet>,
}

impl Skeleton {
    /// There is none unless it is smaller than `nba`, and has a small complement.
    pub fn of(language: &Language, budget: &Budget) -> Result<Option<Self>, Stopped> {
        let nba = language.nba();
        if nba.states() > MAX_STATES || nba.states().pow(2) * nba.letters() > MAX_ENTRIES {
            return Ok(None);
        }
        let small = quick(&marks::shifted(nba, false), ANY, budget);
        budget.check()?;
        if small.states() == nba.states() {
            return Ok(None);
        }
        let outside = complement(&small, &budget.limited(COMPLEMENT_WORK));
        budget.check()?;
        let fits = |own: &Nba| own.edge_count() * small.edge_count() <= MAX_PRODUCT * nba.letters();
        let Some(outside) = outside.ok().filter(fits) else { return Ok(None) };
        let folded = Self::new(small, outside.clone(), budget)?.folded(language, budget)?;
        Self::new(folded, outside, budget).map(Some)
    }

    fn new(nba: Nba, outside: Nba, budget: &Budget) -> Result<Self, Stopped> {
        let Meeting { accepting: sharing, work, .. } = Meeting::new(&outside, &Steps::new(&nba));
        budget.spend(work)?;
        Ok(Self { component: nba.components(), nba, outside, sharing })
    }

    /// Without the states that only marked edges enter, where another state can take these edges.
    fn folded(&self, language: &Language, budget: &Budget) -> Result<Nba, Stopped> {
        let (mut nba, states) = (self.nba.clone(), 0..self.nba.states());
        let stays = self.plainly_entered(&self.nba);
        for copy in states.filter(|&q| !stays.contains(q) && !self.nba.initial().contains(&q)) {
            let is_alike = |&q: &State| {
                self.component[q] == self.component[copy]
                    && self.sharing.iter().all(|own| own.contains(q) == own.contains(copy))
            };
            for to in stays.iter().filter(is_alike) {
                let other =
                    nba.map_edges(|_, e| Some(if e.to == copy { Edge { to, ..e } } else { e }));
                if language.wrongly_accepted(&other, budget)?.is_none()
                    && language.wrongly_rejected(&other, budget)?.is_none()
                {
                    nba = other;
                    break;
                }
            }
        }
        Ok(nba.trimmed())
    }

    /// The states that an unmarked edge of `nba` enters from their own component.
    pub fn plainly_entered(&self, nba: &Nba) -> BitSet {
        let is_inner = |from: State, to: State| self.component[from] == self.component[to];
        let plain = nba.all_edges().filter(|&(from, edge)| !edge.marked && is_inner(from, edge.to));
        BitSet::from_members(nba.states(), plain.map(|(_, edge)| edge.to))
    }

    /// The skeleton with these entries as its only marked edges.
    pub fn with(&self, entries: &[Entry]) -> Nba {
        let unmarked = |q| self.nba.edges(q).iter().map(|&edge| Edge { marked: false, ..edge });
        let mut rows = Vec::from_iter((0..self.nba.states()).map(|q| Vec::from_iter(unmarked(q))));
        entries.iter().for_each(|&(from, edge)| rows[from].push(edge));
        Nba::new(self.nba.letters(), self.nba.initial().to_vec(), rows)
    }

    /// Per state, the entries from its own component that its copy can have if it is the only one.
    pub fn entries(&self, budget: &Budget) -> Result<Vec<Vec<Entry>>, Stopped> {
        let states = self.nba.states();
        let mut entries = vec![Vec::new(); states];
        for from in 0..states {
            budget.spend((self.outside.edge_count() + states * self.nba.letters()) as u64)?;
            // A run that shares no word with the complement's must not come to share one.
            let mut barred = vec![BitSet::new(states); self.nba.letters()];
            let apart = self.outside.all_edges().filter(|(c, _)| !self.sharing[*c].contains(from));
            apart.for_each(|(_, e)| barred[e.letter.index()].union_with(&self.sharing[e.to]));
            for (letter, barred) in Letter::all(self.nba.letters()).zip(barred) {
                let near = (0..states).filter(|&to| self.component[to] == self.component[from]);
                for to in near.filter(|&to| !barred.contains(to)) {
                    entries[to].push((from, Edge { letter, to, marked: true }));
                }
            }
        }
        entries.into_iter().map(|own| self.harmless(own, budget)).collect()
    }

    /// The `entries` that lie on no cycle of the product on which the complement accepts. Only pairs of
    /// states that share no word count, as no edge and no entry leads away from those.
    pub fn harmless(&self, entries: Vec<Entry>, budget: &Budget) -> Result<Vec<Entry>, Stopped> {
        let (nba, states) = (self.with(&entries), self.nba.states());
        let moves = |node: usize| {
            let (c, from, nba) = (node / states, node % states, &nba);
            let theirs = if self.sharing[c].contains(from) { &[] } else { self.outside.edges(c) };
            theirs.iter().flat_map(move |theirs| {
                let own = nba.edges_on(from, theirs.letter).iter();
                own.map(move |&own| (theirs.to * states + own.to, theirs.marked, own))
            })
        };
        let nodes = self.outside.states() * states;
        let edges = self.outside.edge_count() * nba.edge_count() / nba.letters().max(1);
        budget.spend((nodes + 2 * edges) as u64)?;
        let component = &scc::components(nodes, |node| moves(node).map(|(to, ..)| to));
        let (mut is_bad, mut on_cycles) = (vec![false; nodes], Vec::new());
        for (node, &own) in component.iter().enumerate() {
            for (_, bad, edge) in moves(node).filter(|&(to, ..)| component[to] == own) {
                is_bad[own] |= bad;
                on_cycles.extend(edge.marked.then_some((own, (node % states, edge))));
            }
        }
        let harmful = on_cycles.into_iter().filter(|&(own, _)| is_bad[own]).map(|(_, entry)| entry);
        let harmful = FxHashSet::from_iter(harmful);
        Ok(entries.into_iter().filter(|entry| !harmful.contains(entry)).collect())
    }
}
