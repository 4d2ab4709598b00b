//! Safra trees with as few slots as will do.
//!
//! A full tree records the order in which all runs of B began and took their marks. Under fairness
//! that order is often beside the point, and there are factorially many. One slot with its flags
//! is the breakpoint construction, which has at most four cases for each state of B.
//!
//! Each component of A starts with one slot, and gets more when the trees have a bad cycle in it.
//! Unlike the towers of `traces`, these trees need no bound on the time between B's marks.

use super::pairs::Pairs;
use super::safra::{SLOTS, Search};
use super::simulation::Simulation;
use super::{Fuel, Outcome, SIZE};
use crate::trusted::inclusion::Witness;

/// A component for which so many slots are too few gets them all.
const MOST_SLOTS: usize = 3;
/// The fuel after which a new search is first tested for a bad cycle.
const FIRST_TEST: usize = 20_000;

pub struct Narrow<'a> {
    pairs: &'a Pairs<'a>,
    /// The slots for each component of A.
    room: Vec<usize>,
    /// There is none once full trees have failed too, or have taken too much memory.
    search: Option<Search<'a>>,
    /// The fuel that this search has had.
    spent: usize,
}

impl<'a> Narrow<'a> {
    pub fn new(pairs: &'a Pairs<'a>, simulation: &Simulation) -> Self {
        let room = vec![1; pairs.a.edges().len()];
        let search = Some(Search::within(pairs, simulation, room.clone()));
        Self { pairs, room, search, spent: 0 }
    }

    /// Begins again with the slots that are known to be needed.
    pub fn restart(&mut self, simulation: &Simulation) {
        if self.search.is_some() {
            self.search = Some(Search::within(self.pairs, simulation, self.room.clone()));
            self.spent = 0;
        }
    }

    /// Goes on while the fuel lasts. Finding the word of a rejection is left to the full trees.
    pub fn resume(&mut self, simulation: &Simulation, fuel: &mut Fuel) -> Option<Witness> {
        while fuel.left > 0 {
            let search = self.search.as_mut()?;
            // Bad cycles mostly show early, and each test takes time for all trees so far.
            let left = self.spent.max(FIRST_TEST).min(fuel.left);
            fuel.burn(left)?;
            self.spent += left;
            match search.resume(simulation, &mut Fuel { left }) {
                Outcome::Proved(witness) => return Some(witness),
                Outcome::Suspect(lasso) => {
                    let room = &mut self.room[self.pairs.component[search.state(lasso.node)]];
                    if *room == SLOTS {
                        self.search = None;
                    }
                    *room = if *room < MOST_SLOTS { *room + 1 } else { SLOTS };
                    self.restart(simulation);
                }
                _ if search.size > SIZE.0 / 4 => self.search = None,
                Outcome::Unfinished | Outcome::Failed => {}
            }
        }
        None
    }
}
