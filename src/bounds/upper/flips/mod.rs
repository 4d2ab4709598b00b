//! Local search among small automata with one state fewer, which may be wrong on the way.
//!
//! It drops a state, and then flips edges and marks to get a sample of words right. Each step picks
//! a wrong word, tries 63 flips at once, most of which mend that word, and takes the best. Where none
//! gains, the wrong words get more weight. When all are right, the teacher confirms the automaton
//! or gives another word.

mod lanes;
mod sample;
#[cfg(test)]
mod tests;

use crate::automaton::{Class, Edge, Nba, State};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::languages::Language;
use lanes::{Lanes, Layout, MAX_STATES, Mask};
use sample::Sample;

/// With more possible edges a step is slow, and one flip changes too little.
const MAX_EDGES: usize = 2048;
/// A try lasts one to eight times so many steps, and at least so many after each new word.
const SHORTEST_TRY: u64 = 200;
const REVIEW_STEPS: u64 = 64;
/// A part is not flipped back for so many steps.
const TABU_STEPS: u64 = 3;
/// How often a step that gains nothing mends its word at any cost.
const FORCED: f64 = 0.05;
/// Lane 0 holds the automaton as it is. Of the others, the first so many mend the word, then come
/// such flips paired with a neighbouring one, and then random ones.
const VARIANTS: usize = Mask::BITS as usize - 1;
const MENDING: usize = 36;
const MENDING_OR_PAIRED: usize = 52;

/// One part, or two.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Flip {
    part: usize,
    also: Option<usize>,
}

impl Flip {
    fn of(part: usize) -> Self {
        Self { part, also: None }
    }

    fn parts(self) -> impl Iterator<Item = usize> {
        [self.part].into_iter().chain(self.also)
    }
}

pub struct Flipper {
    base: Nba,
    layout: Layout,
    /// The current automaton, with the initial states in `lanes`.
    parts: Vec<bool>,
    lanes: Lanes,
    sample: Sample,
    step: u64,
    /// The step at which each part may be flipped again, and the one at which this try ends.
    free_from: Vec<u64>,
    last_step: u64,
    rng: Rng,
}

impl Flipper {
    /// A search for an automaton with fewer states than `best`, if it is small enough.
    pub fn new(best: &Nba, class: Class, seed: u64) -> Option<Self> {
        let (states, letters) = (best.states() - 1, best.letters());
        let layout = Layout { states, letters, acceptance: class.acceptance };
        let suits = (2..=MAX_STATES).contains(&states) && layout.edges() <= MAX_EDGES;
        (suits && !class.deterministic).then(|| Self {
            base: best.clone(),
            layout,
            parts: Vec::new(),
            lanes: Lanes::new(layout),
            sample: Sample::default(),
            step: 0,
            free_from: vec![0; layout.parts()],
            last_step: 0,
            rng: Rng::new(seed),
        })
    }

    /// The size that it tries.
    pub fn states(&self) -> usize {
        self.layout.states
    }

    /// An automaton of that size for `language`. After it was stopped, it can be called again.
    pub fn run(&mut self, language: &Language, budget: &Budget) -> Result<Nba, Stopped> {
        loop {
            budget.spend(300 + std::mem::take(&mut self.lanes.work) / 5)?;
            if self.step >= self.last_step {
                self.start_again();
            }
            self.step += 1;
            if self.sample.wrong().is_empty() || self.step.is_multiple_of(REVIEW_STEPS) {
                self.load(&[]);
                self.sample.review(&mut self.lanes, self.step);
            }
            if self.sample.wrong().is_empty() {
                let nba = self.layout.automaton(&self.parts, &self.lanes.initial);
                if let Some(word) = language.wrongly_accepted(&nba, budget)? {
                    self.sample.add(&word, false, self.step);
                } else if let Some(word) = language.wrongly_rejected(&nba, budget)? {
                    self.sample.add(&word, true, self.step);
                } else {
                    return Ok(nba.trimmed());
                }
                self.last_step = self.last_step.max(self.step + SHORTEST_TRY);
            }
            self.take_a_step();
        }
    }

    /// Deletes a random state of the base, or merges it into another.
    fn start_again(&mut self) {
        let states = self.layout.states;
        let (victim, heir) = (self.rng.below(states + 1), self.rng.below(states));
        let merges = self.base.initial().contains(&victim) || self.rng.chance(0.5);
        let number = |q: State| if q == victim { heir } else { q - usize::from(q > victim) };
        let mut rows = vec![Vec::new(); states];
        for (from, edge) in self.base.all_edges() {
            if merges || (from != victim && edge.to != victim) {
                rows[number(from)].push(Edge { to: number(edge.to), ..edge });
            }
        }
        self.lanes.initial = self.base.initial().iter().map(|&q| number(q)).collect();
        self.parts = self.layout.parts_of(&Nba::new(self.layout.letters, Vec::new(), rows));
        self.last_step = self.step + (SHORTEST_TRY << self.rng.below(4));
        self.sample.reset();
    }

    fn load(&mut self, flips: &[Flip]) {
        let mut masks: Vec<Mask> =
            self.parts.iter().map(|&on| Mask::MAX * Mask::from(on)).collect();
        for (index, flip) in flips.iter().enumerate() {
            flip.parts().for_each(|part| masks[part] ^= 2 << index);
        }
        self.lanes.load(&masks);
    }

    fn take_a_step(&mut self) {
        let word = self.sample.wrong()[self.rng.below(self.sample.wrong().len())];
        let flips = self.flips_for(word);
        self.load(&flips);
        let errors = self.sample.errors(&mut self.lanes);
        let losses = self.sample.losses(&errors);
        let fails = |lane: usize| errors[word] >> lane & 1 == 1;
        let lanes = 1..=flips.len();
        let mut lane = lanes.clone().min_by_key(|&lane| (losses[lane], fails(lane))).unwrap_or(0);
        if losses[lane] >= 0 {
            self.sample.insist();
            if self.rng.chance(FORCED) {
                lane = lanes.min_by_key(|&lane| (fails(lane), losses[lane])).unwrap_or(0);
            } else if losses[lane] > 0 {
                lane = 0;
            }
        }
        for part in flips[..lane].last().into_iter().flat_map(|flip| flip.parts()) {
            self.parts[part] ^= true;
            self.free_from[part] = self.step + 1 + TABU_STEPS;
        }
        self.sample.follow(&errors, lane, self.step);
    }

    /// The flips to try when the sample's `word` is wrong.
    fn flips_for(&mut self, word: usize) -> Vec<Flip> {
        let good = self.sample.is_good(word);
        let free = (0..self.parts.len()).filter(|&part| self.free_from[part] <= self.step);
        let free: Vec<Flip> = free.map(Flip::of).collect();
        let (present, absent): (Vec<Flip>, Vec<Flip>) =
            free.iter().partition(|flip| self.parts[flip.part]);
        let mut flips = Vec::new();
        for batch in if good { &absent } else { &present }.chunks(VARIANTS) {
            self.load(batch);
            let errors = self.sample.errors_of(word, &mut self.lanes);
            flips.extend((0..batch.len()).filter(|i| errors >> i & 2 == 0).map(|i| batch[i]));
        }
        self.rng.shuffle(&mut flips);
        flips.truncate(MENDING);

        let mending = flips.len();
        for _ in 0..(mending * self.layout.states).min(5 * VARIANTS) {
            let part = flips[self.rng.below(mending)].part;
            let other = self.layout.neighbour(part, &mut self.rng);
            let pair = Flip { part, also: Some(other) };
            if self.parts[other] == good
                && flips.len() < MENDING_OR_PAIRED
                && !flips.contains(&pair)
            {
                flips.push(pair);
            }
        }
        for _ in flips.len()..VARIANTS {
            let among = if self.rng.chance(0.4) { &present } else { &free };
            flips.extend(among.get(self.rng.below(among.len())));
        }
        self.rng.shuffle(&mut flips);
        flips
    }
}
