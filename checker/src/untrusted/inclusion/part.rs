//! Witnesses that use only some states of B.
//!
//! Safra trees record how all runs of B interleave, so redundant states multiply their number.
//! This search starts with no state. Each word of A that the part rejects joins a sample, and the
//! part becomes a minimal one that accepts the sample. So no refuted part comes back.
//!
//! A witness for a part is one for B: more edges break no slot, and prevent no flash.
//!
//! For Spot's 47-state automaton of `GFa U (GFb U G(GFc U XXd))`, 17 states are enough, and the
//! witness is found fifty times sooner. Where all of B is needed, this search doubles the time.

use super::pairs::Pairs;
use super::race::Race;
use super::runs::Runs;
use super::{Fuel, Outcome};
use crate::trusted::buchi::{Buchi, Edge};

pub struct Part<'a> {
    a: &'a Buchi,
    b: &'a Buchi,
    kept: Vec<bool>,
    /// The newest word comes first, as the likeliest to need a state.
    sample: Vec<Runs>,
}

impl<'a> Part<'a> {
    pub fn new(a: &'a Buchi, b: &'a Buchi) -> Self {
        Self { a, b, kept: vec![false; b.edges().len()], sample: Vec::new() }
    }

    /// Goes on from the last part. A suspect is a word that the whole of B rejects.
    pub fn search(&mut self, fuel: &mut Fuel) -> Outcome {
        self.refine(fuel).unwrap_or(Outcome::Unfinished)
    }

    fn refine(&mut self, fuel: &mut Fuel) -> Option<Outcome> {
        loop {
            let part = self.automaton();
            let pairs = Pairs::new(self.a, &part).ok()?;
            fuel.burn(pairs.work)?;
            let mut race = Race::new(&pairs);
            let lasso = loop {
                fuel.burn(race.fuel)?;
                match race.round().ok()? {
                    Outcome::Suspect(lasso) => break lasso,
                    Outcome::Proved(witness) => return Some(Outcome::Proved(witness)),
                    Outcome::Unfinished | Outcome::Failed => {}
                }
            };
            // This pays for the product, and bounds the memory that the sample keeps.
            fuel.burn(8 * (lasso.stem.len() + lasso.cycle.len()) * self.kept.len())?;
            let runs = Runs::new(self.b, &lasso).ok()?;
            if !runs.exist() {
                return Some(Outcome::Suspect(lasso));
            }
            self.kept = self.choose(&runs, fuel)?;
            self.sample.insert(0, runs);
        }
    }

    fn automaton(&self) -> Buchi {
        let inside = |(edges, &kept): (&Vec<Edge>, &bool)| {
            edges.iter().copied().filter(|edge| kept && self.kept[edge.to]).collect()
        };
        let initial = self.b.initial.iter().copied().filter(|&q| self.kept[q]).collect();
        Buchi::new(initial, self.b.edges().iter().zip(&self.kept).map(inside).collect())
    }

    /// Drops from B each state that the sample and a new word can do without, the kept ones last.
    fn choose(&self, new: &Runs, fuel: &mut Fuel) -> Option<Vec<bool>> {
        let mut allowed = vec![true; self.kept.len()];
        // Each word with at least the states that one of its runs uses.
        let mut words = Vec::new();
        for runs in [new].into_iter().chain(&self.sample) {
            words.push((runs, runs.within(&allowed, fuel)?));
        }
        let mut order: Vec<usize> = (0..allowed.len()).rev().collect();
        order.sort_by_key(|&state| self.kept[state]);
        for state in order {
            fuel.burn(words.len())?;
            allowed[state] = false;
            for (runs, used) in words.iter_mut().filter(|x| x.1.binary_search(&state).is_ok()) {
                let others = runs.within(&allowed, fuel)?;
                if others.is_empty() {
                    allowed[state] = true;
                    break;
                }
                *used = others;
            }
        }
        Some(allowed)
    }
}
