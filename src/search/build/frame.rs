//! The edges and marks that a construction has settled on, and what more of them would cost.

use rustc_hash::FxHashSet;

use super::runs::{Prices, Runs};
use crate::automaton::{Acceptance, Edge, Lasso, Letter, Nba, State};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::bounds::lower::anchors::{Anchors, Outline};
use crate::bounds::upper::draft::Part;
use crate::languages;

/// The prices of an edge that spreading has added, of one between two new ends, of one that
/// spreading has refused, and of a mark.
const SPREAD_EDGE: u32 = 1;
const NEW_EDGE: u32 = 10;
const REFUSED_EDGE: u32 = 14;
const NEW_MARK: u32 = 8;
/// On top of that: for a way into or out of the middle of a chain of stops; for leaving an
/// accepting state on a rest, where a leg would make its entries harmless; and at random.
const OFF_THE_CHAIN: u32 = 12;
const RESTING_EXIT: u32 = 5;
const NOISE: usize = 4;
/// What is added each time that a part helps to accept a bad word.
const FINE: u32 = 5;

pub struct Frame<'a> {
    anchors: &'a Anchors,
    acceptance: Acceptance,
    states: usize,
    outline: Outline,
    initial: State,
    parts: FxHashSet<Part>,
    /// Parts that add a bad word by themselves.
    banned: FxHashSet<Part>,
    /// The frame as it was last spread to other letters.
    spread: Option<Nba>,
}

impl<'a> Frame<'a> {
    /// The outline of the fooling set and some spare states. It is the likeliest one if `plain`.
    pub fn new(
        anchors: &'a Anchors,
        states: usize,
        acceptance: Acceptance,
        plain: bool,
        rng: &mut Rng,
    ) -> Self {
        let outline = anchors.outline(!plain && rng.chance(0.6), rng);
        let initial = match outline.starts[..] {
            [only] => only,
            _ if states > anchors.pinned && rng.chance(0.6) => states - 1,
            ref starts if plain || rng.chance(0.5) => starts[0],
            ref starts => starts[rng.below(starts.len())],
        };
        let mut parts = FxHashSet::default();
        for &(from, edge) in &outline.edges {
            parts.insert(Part::Edge(from, edge.letter, edge.to));
            parts.extend(edge.marked.then(|| Part::mark(acceptance, from, edge)));
        }
        let mut banned = FxHashSet::default();
        for (state, member) in anchors.fooling_set().iter().enumerate() {
            match member.marked {
                Some(true) => _ = parts.insert(Part::StateMark(state)),
                Some(false) => _ = banned.insert(Part::StateMark(state)),
                None => {}
            }
        }
        Self { anchors, acceptance, states, outline, initial, parts, banned, spread: None }
    }

    pub fn states(&self) -> usize {
        self.states
    }

    /// The words of the fooling set, that of the initial state first.
    pub fn first_words(&self, rng: &mut Rng) -> Vec<Lasso> {
        let mut states: Vec<State> = (0..self.anchors.pinned).collect();
        rng.shuffle(&mut states);
        states.sort_by_key(|&q| (q != self.initial, self.anchors.members[q].is_point()));
        let word = |q: State| self.anchors.members[q].anchor.word(2, &self.anchors.tours);
        let mut seen = FxHashSet::default();
        states.into_iter().map(word).filter(|word| seen.insert(word.clone())).collect()
    }

    pub fn add(&mut self, parts: Vec<Part>) {
        self.parts.extend(parts);
    }

    pub fn prefer(&mut self, spread: Nba) {
        self.spread = Some(spread);
    }

    /// The frame with `more` parts.
    pub fn automaton(&self, more: &[Part]) -> Nba {
        let mut rows = vec![Vec::new(); self.states];
        for &part in self.parts.iter().chain(more) {
            if let Part::Edge(from, letter, to) = part {
                let mark = self.mark(from, letter, to);
                let marked = self.parts.contains(&mark) || more.contains(&mark);
                rows[from].push(Edge { letter, to, marked });
            }
        }
        Nba::new(self.anchors.steps.nba().letters(), vec![self.initial], rows)
    }

    fn mark(&self, from: State, letter: Letter, to: State) -> Part {
        Part::mark(self.acceptance, from, Edge { letter, to, marked: true })
    }

    /// The prices of the edges and marks on the letters of `word`.
    pub fn prices(&self, word: &Lasso, rng: &mut Rng, budget: &Budget) -> Result<Prices, Stopped> {
        let joined: FxHashSet<Part> = self.parts.iter().map(|part| part.bundle()).collect();
        let mut prices = Prices::default();
        for letter in FxHashSet::from_iter(word.letters()) {
            budget.spend(15 * self.states.pow(2) as u64)?;
            for (from, to) in (0..self.states.pow(2)).map(|i| (i / self.states, i % self.states)) {
                let (edge, mark) = (Part::Edge(from, letter, to), self.mark(from, letter, to));
                let is_marked = self.parts.contains(&mark);
                if self.parts.contains(&edge) {
                    prices.insert(edge, 0);
                } else if self.spread.as_ref().is_some_and(|spread| edge.is_in(spread)) {
                    prices.insert(edge, SPREAD_EDGE);
                } else if self.anchors.allow(from, letter, to) {
                    let crosses = |&(p, q): &(State, State)| from != to && (p == from) != (q == to);
                    let price = match (joined.contains(&edge.bundle()), &self.spread) {
                        (true, Some(_)) => REFUSED_EDGE,
                        (true, None) => NEW_EDGE / 2,
                        (false, _) => NEW_EDGE,
                    };
                    let off_the_chain = u32::from(self.outline.links.iter().any(crosses));
                    let resting = u32::from(is_marked && self.outline.rests.contains(&letter));
                    let extra = OFF_THE_CHAIN * off_the_chain + RESTING_EXIT * resting;
                    prices.insert(edge, price + extra + rng.below(NOISE) as u32);
                }
                prices.insert(mark, if is_marked { 0 } else { NEW_MARK });
            }
        }
        prices.retain(|part, _| !self.banned.contains(part));
        Ok(prices)
    }

    /// Makes those of the new `parts` dearer that a run on the `bad` word needs.
    pub fn blame(
        &mut self,
        parts: &[Part],
        bad: &Lasso,
        prices: &mut Prices,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let mut needed = parts.to_vec();
        for part in parts {
            budget
                .spend(100 + (20 * bad.positions() * self.states + 5 * self.parts.len()) as u64)?;
            let others: Vec<Part> = needed.iter().copied().filter(|other| other != part).collect();
            if languages::accepts(&self.automaton(&others), bad) {
                needed = others;
            }
        }
        if let [only] = needed[..] {
            self.banned.insert(only);
            prices.remove(&only);
        }
        for part in needed {
            prices.entry(part).and_modify(|price| *price += FINE);
        }
        Ok(())
    }

    /// The new parts of a cheap accepting run on `word`.
    pub fn cheapest_run(
        &self,
        word: &Lasso,
        prices: &Prices,
        budget: &Budget,
    ) -> Result<Option<Vec<Part>>, Stopped> {
        let runs = Runs::new(word, self.states, self.acceptance, prices, budget)?;
        let mut run = runs.cheapest(self.initial, budget)?;
        run.iter_mut().for_each(|parts| parts.retain(|part| !self.parts.contains(part)));
        Ok(run)
    }
}
