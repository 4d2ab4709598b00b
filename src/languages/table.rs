//! Transitions arranged for computing the image of a set of states.
//!
//! The targets of one state and letter are kept as the non-zero words of a bit vector. That is one
//! word for a small automaton, however dense, and stays linear for a large sparse one.

use std::ops::Range;

use super::bits::{self, Rows};
use crate::automaton::{Edge, Lasso, Letter, Nba, State};
use crate::base::budget::{Budget, Stopped};

/// With more pairs of a state and a letter than this, letters are found by binary search.
const MAX_INDEX: usize = 1 << 22;

#[derive(Clone, Copy, Debug)]
struct Chunk {
    letter: Letter,
    word: u32,
    all: u64,
    marked: u64,
}

#[derive(Clone, Debug)]
pub struct Table {
    states: usize,
    /// The entries of `start` per state: one for each letter, or else 0 for a single one.
    stride: usize,
    start: Vec<u32>,
    /// Sorted by source, letter and word.
    chunks: Vec<Chunk>,
}

impl Table {
    pub fn new(nba: &Nba) -> Self {
        let indexed = nba.states() * nba.letters() <= MAX_INDEX;
        Self::with_stride(nba, if indexed { nba.letters() } else { 0 })
    }

    pub(super) fn with_stride(nba: &Nba, stride: usize) -> Self {
        let mut start = Vec::with_capacity(nba.states() * stride.max(1) + 1);
        let mut chunks = Vec::new();
        for from in 0..nba.states() {
            let together = |a: &Edge, b: &Edge| a.letter == b.letter && a.to / 64 == b.to / 64;
            for edges in nba.edges(from).chunk_by(together) {
                let Edge { letter, to, .. } = edges[0];
                let entry = if stride == 0 { from } else { from * stride + letter.index() };
                start.resize(entry + 1, chunks.len() as u32);
                let mut chunk = Chunk { letter, word: (to / 64) as u32, all: 0, marked: 0 };
                for edge in edges {
                    chunk.all |= 1 << (edge.to % 64);
                    chunk.marked |= u64::from(edge.marked) << (edge.to % 64);
                }
                chunks.push(chunk);
            }
        }
        start.resize(nba.states() * stride.max(1) + 1, chunks.len() as u32);
        Self { states: nba.states(), stride, start, chunks }
    }

    /// The number of words in a set of states.
    pub fn width(&self) -> usize {
        self.states.div_ceil(64).max(1)
    }

    #[inline]
    fn span(&self, from: State, letter: Letter) -> Range<usize> {
        let entry = |index: usize| self.start[index] as usize..self.start[index + 1] as usize;
        if self.stride > 0 {
            return entry(from * self.stride + letter.index());
        }
        let (first, row) = (entry(from).start, &self.chunks[entry(from)]);
        first + row.partition_point(|chunk| chunk.letter < letter)
            ..first + row.partition_point(|chunk| chunk.letter <= letter)
    }

    #[inline]
    fn row(&self, from: State, letter: Letter) -> &[Chunk] {
        &self.chunks[self.span(from, letter)]
    }

    /// The chunk that holds an edge which the table was made with.
    fn chunk_of(&self, from: State, letter: Letter, to: State) -> usize {
        let span = self.span(from, letter);
        span.start + self.chunks[span].partition_point(|chunk| (chunk.word as usize) < to / 64)
    }

    /// Switches such an edge, or only its mark, off or on again.
    pub fn switch(&mut self, from: State, letter: Letter, to: State, mark: bool, on: bool) {
        let index = self.chunk_of(from, letter, to);
        let chunk = &mut self.chunks[index];
        let word = if mark { &mut chunk.marked } else { &mut chunk.all };
        *word = (*word & !(1 << (to % 64))) | (u64::from(on) << (to % 64));
    }

    /// Whether such an edge is marked, unless it is switched off.
    pub fn mark(&self, from: State, letter: Letter, to: State) -> Option<bool> {
        let (chunk, bit) = (self.chunks[self.chunk_of(from, letter, to)], 1 << (to % 64));
        (chunk.all & bit != 0).then_some(chunk.marked & bit != 0)
    }

    /// Adds the successors of `sources` to `all`, and returns the work done.
    #[inline]
    pub fn image(&self, sources: &[u64], letter: Letter, all: &mut [u64]) -> u64 {
        let mut work = 2;
        for from in bits::members(sources) {
            self.row(from, letter).iter().for_each(|chunk| all[chunk.word as usize] |= chunk.all);
            work += 1;
        }
        work / 2
    }

    /// As [`Table::image`], also adding the successors by marked edges to `marked`.
    #[inline]
    pub fn images(&self, from: &[u64], letter: Letter, all: &mut [u64], marked: &mut [u64]) -> u64 {
        let mut work = 2;
        for from in bits::members(from) {
            for chunk in self.row(from, letter) {
                all[chunk.word as usize] |= chunk.all;
                marked[chunk.word as usize] |= chunk.marked & chunk.all;
            }
            work += 1;
        }
        work / 2
    }
}

/// The automaton with every edge turned round, and the same initial states.
pub fn reversed(nba: &Nba) -> Nba {
    let mut rows = vec![Vec::new(); nba.states()];
    nba.all_edges().for_each(|(from, edge)| rows[edge.to].push(Edge { to: from, ..edge }));
    Nba::new(nba.letters(), nba.initial().to_vec(), rows)
}

/// Adds to a set of states those that count as the same as one of its members.
trait Close: Fn(&mut [u64]) + Copy {}

impl<F: Fn(&mut [u64]) + Copy> Close for F {}

/// An automaton with its tables in both directions.
#[derive(Clone, Debug)]
pub struct Indexed {
    pub nba: Nba,
    pub forward: Table,
    pub backward: Table,
    pub initial: Vec<u64>,
    pub everything: Vec<u64>,
    /// The letters that have an edge.
    pub used: Vec<Letter>,
}

impl Indexed {
    pub fn new(nba: Nba) -> Self {
        let used = bits::set_of(nba.letters(), nba.all_edges().map(|(_, e)| e.letter.index()));
        Self {
            forward: Table::new(&nba),
            backward: Table::new(&reversed(&nba)),
            initial: bits::set_of(nba.states(), nba.initial().iter().copied()),
            everything: bits::set_of(nba.states(), 0..nba.states()),
            used: bits::members(&used).map(Letter::new).collect(),
            nba,
        }
    }

    /// The states that `word` leads to from the initial ones.
    fn after(&self, word: &[Letter], close: impl Close, b: &Budget) -> Result<Vec<u64>, Stopped> {
        let mut set = self.initial.clone();
        let mut next = set.clone();
        for &letter in word {
            next.fill(0);
            close(&mut set);
            b.spend(self.forward.image(&set, letter, &mut next))?;
            std::mem::swap(&mut set, &mut next);
        }
        Ok(set)
    }

    /// For each position of `cycle`, the states that accept the periodic word which starts there.
    pub fn accepting(&self, cycle: &[Letter], budget: &Budget) -> Result<Rows, Stopped> {
        self.recurring(cycle, |_: &mut [u64]| (), budget)
    }

    /// The greatest set of (position, state) pairs from each of which a path leads over a marked
    /// edge back into the set.
    fn recurring(
        &self,
        cycle: &[Letter],
        close: impl Close,
        budget: &Budget,
    ) -> Result<Rows, Stopped> {
        let (length, width) = (cycle.len(), self.backward.width());
        let mut good = Rows::repeat(&self.everything, length);
        let mut found = good.clone();
        let mut step = vec![0; width];
        loop {
            let mut work = 4;
            for (at, &letter) in cycle.iter().enumerate() {
                found[at].fill(0);
                let target = &good[(at + 1) % length];
                work += self.backward.images(target, letter, &mut step, &mut found[at]);
                close(&mut found[at]);
            }
            let (mut at, mut quiet) = (0, 0);
            while quiet < length {
                let before = if at == 0 { length - 1 } else { at - 1 };
                step.fill(0);
                budget.spend(1 + self.backward.image(&found[at], cycle[before], &mut step))?;
                close(&mut step);
                quiet = if bits::unite(&mut found[before], &step) { 0 } else { quiet + 1 };
                at = before;
            }
            budget.spend(work)?;
            if bits::is_empty(&found[0]) {
                return Ok(Rows::new(length, width));
            }
            if found == good {
                return Ok(found);
            }
            std::mem::swap(&mut good, &mut found);
        }
    }

    /// For each position of `word`, the states that accept the suffix which starts there.
    pub fn accepting_suffixes(&self, word: &Lasso, budget: &Budget) -> Result<Rows, Stopped> {
        let on_cycle = self.accepting(word.cycle(), budget)?;
        let mut sets = Rows::new(word.stem().len(), self.backward.width());
        (0..on_cycle.count()).for_each(|at| sets.push(&on_cycle[at]));
        for (at, &letter) in word.stem().iter().enumerate().rev() {
            let later = sets[at + 1].to_vec();
            budget.spend(2 + self.backward.image(&later, letter, &mut sets[at]))?;
        }
        Ok(sets)
    }

    /// Whether stem·cycle^ω is accepted.
    pub fn accepts(&self, stem: &[Letter], cycle: &[Letter], b: &Budget) -> Result<bool, Stopped> {
        self.accepts_closed(stem, cycle, |_: &mut [u64]| (), b)
    }

    /// Whether `word` would be accepted if the two states were one, with the edges of both.
    pub fn accepts_merged(
        &self,
        pair: [State; 2],
        word: &Lasso,
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        let both = |set: &mut [u64]| {
            if pair.iter().any(|&state| bits::contains(set, state)) {
                pair.iter().for_each(|&state| bits::insert(set, state));
            }
        };
        budget.spend(15)?;
        self.accepts_closed(word.stem(), word.cycle(), both, budget)
    }

    fn accepts_closed(
        &self,
        stem: &[Letter],
        cycle: &[Letter],
        close: impl Close,
        b: &Budget,
    ) -> Result<bool, Stopped> {
        let reached = self.after(stem, close, b)?;
        Ok(!bits::is_empty(&reached) && bits::meet(&reached, &self.recurring(cycle, close, b)?[0]))
    }
}
