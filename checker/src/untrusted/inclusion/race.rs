//! The four searches on one product, which get similar amounts of fuel in each round.

use super::narrow::Narrow;
use super::pairs::Pairs;
use super::simulation::Simulation;
use super::tower::Patience;
use super::{Fuel, Outcome, SIZE, safra, traces};
use crate::trusted::failure::Result;

/// The towers that `traces` tries, each until it fails.
const TOWERS: [Patience; 9] =
    [&[1], &[2], &[4], &[8], &[16], &[4, 1], &[16, 1], &[4, 4, 1], &[16, 16, 1]];

pub struct Race<'a> {
    pairs: &'a Pairs<'a>,
    simulation: Simulation<'a>,
    safra: safra::Search<'a>,
    narrow: Narrow<'a>,
    /// How many of the towers have failed.
    failed: usize,
    /// What each search gets in the next round.
    pub fuel: usize,
}

impl<'a> Race<'a> {
    pub fn new(pairs: &'a Pairs<'a>) -> Self {
        let simulation = Simulation::new(pairs);
        let safra = safra::Search::new(pairs, &simulation);
        let narrow = Narrow::new(pairs, &simulation);
        Self { pairs, simulation, safra, narrow, failed: 0, fuel: 20_000 }
    }

    /// Fails once the Safra trees have outgrown the limit.
    pub fn round(&mut self) -> Result<Outcome> {
        SIZE.check(self.safra.size)?;
        let left = self.fuel;
        self.fuel = (3 * left).min(1 << 29);
        if self.simulation.improve(&mut Fuel { left }) {
            self.safra = safra::Search::new(self.pairs, &self.simulation);
            self.narrow.restart(&self.simulation);
            self.failed = 0;
        }
        let fuel = &mut Fuel { left: left.min(SIZE.0) };
        while let Some(patience) = TOWERS.get(self.failed) {
            match traces::search(self.pairs, &self.simulation, patience, fuel) {
                Outcome::Proved(witness) => return Ok(Outcome::Proved(witness)),
                Outcome::Failed => self.failed += 1,
                _ => break,
            }
        }
        let full = self.safra.resume(&self.simulation, &mut Fuel { left: (2 * left).min(SIZE.0) });
        if !matches!(full, Outcome::Unfinished) {
            return Ok(full);
        }
        let narrow = self.narrow.resume(&self.simulation, &mut Fuel { left: left.min(SIZE.0) });
        Ok(narrow.map_or(Outcome::Unfinished, Outcome::Proved))
    }
}
