//! Tells apart the languages of sets of states, by the tails that they accept.
//!
//! This is heuristic: two sets that no tail of the survey tells apart count as the same.

use rustc_hash::FxHashMap;

use super::paths::{States, states_of};
use super::survey::Entry;
use crate::automaton::{BitSet, Lasso};

/// The language of a set of states.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Residual {
    number: usize,
    /// How many of the tails it has.
    pub size: usize,
}

pub struct Residuals {
    /// Per tail, the states that accept it.
    tails: Vec<States>,
    of_states: FxHashMap<States, Residual>,
    of_tails: FxHashMap<BitSet, Residual>,
    /// The work units that have not been charged yet.
    pub work: u64,
}

impl Residuals {
    pub fn new(tails: &[Entry<Lasso>]) -> Self {
        let tails = tails.iter().map(|tail| states_of(&tail.states)).collect();
        Self { tails, of_states: FxHashMap::default(), of_tails: FxHashMap::default(), work: 0 }
    }

    pub fn of(&mut self, states: States) -> Residual {
        self.work += 2;
        *self.of_states.entry(states).or_insert_with(|| {
            self.work += 10 + self.tails.len() as u64 / 4;
            let accepted = (0..self.tails.len()).filter(|&tail| self.tails[tail] & states != 0);
            let accepted = BitSet::from_members(self.tails.len(), accepted);
            let new = Residual { number: self.of_tails.len(), size: accepted.len() };
            *self.of_tails.entry(accepted).or_insert(new)
        })
    }
}
