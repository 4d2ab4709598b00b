//! The words that guide the search, each with a weight that grows while it is got wrong.

use super::lanes::{Lanes, Mask};
use crate::automaton::{Lasso, Letter};

/// A word that has been right for so many steps is set aside until all others are right.
const IDLE_STEPS: u64 = 300;
/// So many of those come back at once.
const RECALLED: usize = 3;
/// The weights shrink by a quarter after they have grown so many times.
const SMOOTHING: u64 = 30;

struct Example {
    stem: Vec<Letter>,
    /// The least rotation of the loop, so that many words share it.
    cycle: Vec<Letter>,
    good: bool,
    weight: i64,
    last_wrong: u64,
}

#[derive(Default)]
pub struct Sample {
    active: Vec<Example>,
    aside: Vec<Example>,
    /// The active words that the current automaton gets wrong.
    wrong: Vec<usize>,
    raises: u64,
}

/// Per example, the variants that get it wrong.
fn errors(lanes: &mut Lanes, examples: &[Example]) -> Vec<Mask> {
    let mut errors = Vec::with_capacity(examples.len());
    for group in examples.chunk_by(|a, b| a.cycle == b.cycle) {
        let targets = lanes.repeating(&group[0].cycle);
        for example in group {
            let accepting = lanes.entering(&example.stem, &targets);
            errors.push(if example.good { !accepting } else { accepting });
        }
    }
    errors
}

fn wrong_in(errors: &[Mask], lane: usize) -> Vec<usize> {
    (0..errors.len()).filter(|&index| errors[index] >> lane & 1 == 1).collect()
}

impl Sample {
    pub fn wrong(&self) -> &[usize] {
        &self.wrong
    }

    pub fn is_good(&self, index: usize) -> bool {
        self.active[index].good
    }

    /// Adds a word that the current automaton gets wrong.
    pub fn add(&mut self, word: &Lasso, good: bool, step: u64) {
        let places = word.stem().len()..word.positions();
        let at = places.min_by_key(|&at| word.suffix(at)).expect("a loop is not empty");
        let (stem, cycle) = (word.prefix(at), word.suffix(at).cycle().to_vec());
        self.wrong.push(self.active.len());
        self.active.push(Example { stem, cycle, good, weight: 1, last_wrong: step });
    }

    /// Forgets the weights, and which words are wrong.
    pub fn reset(&mut self) {
        self.active.iter_mut().for_each(|example| example.weight = 1);
        self.wrong.clear();
    }

    /// Sets idle words aside and, if none was wrong, recalls the shortest that are. The current
    /// automaton is in lane 0.
    pub fn review(&mut self, lanes: &mut Lanes, step: u64) {
        self.aside.extend(self.active.extract_if(.., |own| own.last_wrong + IDLE_STEPS < step));
        if self.wrong.is_empty() {
            self.aside.sort_by(|a, b| a.cycle.cmp(&b.cycle));
            let mut wrong = wrong_in(&errors(lanes, &self.aside), 0);
            wrong.sort_by_key(|&i| self.aside[i].stem.len() + 2 * self.aside[i].cycle.len());
            wrong.truncate(RECALLED);
            wrong.sort_unstable();
            for &index in wrong.iter().rev() {
                let recalled = self.aside.remove(index);
                self.active.push(Example { weight: 1, last_wrong: step, ..recalled });
            }
        }
        self.active.sort_by(|a, b| a.cycle.cmp(&b.cycle));
        self.wrong = wrong_in(&self.errors(lanes), 0);
    }

    /// Per active word, the variants that get it wrong.
    pub fn errors(&self, lanes: &mut Lanes) -> Vec<Mask> {
        errors(lanes, &self.active)
    }

    pub fn errors_of(&self, index: usize, lanes: &mut Lanes) -> Mask {
        errors(lanes, &self.active[index..=index])[0]
    }

    /// Per lane, the weight of its wrong words less that of lane 0.
    pub fn losses(&self, errors: &[Mask]) -> [i64; Mask::BITS as usize] {
        let mut losses = [0; Mask::BITS as usize];
        for (example, &wrong) in self.active.iter().zip(errors) {
            let (mut differing, change) =
                if wrong & 1 == 1 { (!wrong, -example.weight) } else { (wrong, example.weight) };
            while differing != 0 {
                losses[differing.trailing_zeros() as usize] += change;
                differing &= differing - 1;
            }
        }
        losses
    }

    /// Makes the wrong words weigh more.
    pub fn insist(&mut self) {
        self.wrong.iter().for_each(|&index| self.active[index].weight += 1);
        self.raises += 1;
        if self.raises.is_multiple_of(SMOOTHING) {
            self.active.iter_mut().for_each(|own| own.weight = (own.weight * 3 / 4).max(1));
        }
    }

    /// Takes note that the variant in `lane` is now the current automaton.
    pub fn follow(&mut self, errors: &[Mask], lane: usize, step: u64) {
        self.wrong = wrong_in(errors, lane);
        self.wrong.iter().for_each(|&index| self.active[index].last_wrong = step);
    }
}
