//! Enlarges a fooling set by local search on the words of its anchors.
//!
//! The survey chooses among words that it has found beforehand. Here each state of the best
//! automaton has a *slot* with one anchor that could pick it, and the anchor's words are changed
//! until it is apart from as many other slots as possible. Some slots that are pairwise apart are
//! *chosen*, and a slot that clashes with only one of those may take its place.

mod design;
mod routes;
mod sketch;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::Anchors;
use super::candidates::Candidates;
use super::origin::Leads;
use super::survey::Survey;
use crate::automaton::{BitSet, Class, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::bounds::lower::formula::{Anchor, Tour};
use crate::bounds::lower::profile::Steps;
use design::{Design, Stock};
use sketch::Sketch;

const BREADTH: usize = 8;
/// How many changes a slot tries in one turn.
const TRIES: usize = 24;
/// What a clash costs: between two chosen slots, for another slot with a chosen one, for a chosen
/// slot with another, and between two others. Beside these, a letter costs about one.
const FORBIDDEN: usize = 1 << 20;
const WITH_CHOSEN: usize = 64;
const OF_CHOSEN: usize = 32;
const AMONG_OTHERS: usize = 16;
/// A clash with or of a chosen slot costs this much more for each turn that it lasts, until after
/// so many turns it is forgiven.
const GRUDGE: usize = 4;
const LONGEST_GRUDGE: usize = 16;
/// A change is kept if it adds less than a random part of this.
const NOISE: usize = 16;
/// How often a slot takes the place of its only rival, and that of its two rivals.
const SWAP: f64 = 0.3;
const SACRIFICE: f64 = 0.002;

#[derive(Clone)]
enum Words {
    Free(Design),
    /// An anchor that this search cannot change, such as a stop of a tour with several legs.
    Given(Anchor),
}

#[derive(Clone)]
struct Slot {
    words: Words,
    sketch: Sketch,
    /// The other slots whose anchors could pick the same state.
    clashes: BitSet,
}

pub struct Sharpener {
    steps: Arc<Steps>,
    class: Class,
    stock: Stock,
    /// The tours of the given anchors.
    tours: Vec<Tour>,
    slots: Vec<Slot>,
    chosen: BitSet,
    /// Per pair of slots, how long their clash has lasted.
    grudges: Vec<Vec<usize>>,
    rng: Rng,
}

impl Sharpener {
    /// Starts from the fooling set of `known`, which is for the language of `nba`.
    pub fn new(
        known: &Anchors,
        nba: &Nba,
        class: Class,
        seed: u64,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let (steps, mut rng) = (Arc::new(Steps::new(nba)), Rng::new(seed));
        let survey = Survey::new(&steps, BREADTH, &mut rng, budget)?;
        let leads = Leads::new(&steps, &survey, class, &mut rng, budget)?;
        let stock = Stock::new(&steps, survey, leads, class.acceptance);
        let mut this = Self {
            steps: steps.clone(),
            class,
            stock,
            tours: known.tours.clone(),
            slots: Vec::new(),
            chosen: BitSet::new(0),
            grudges: Vec::new(),
            rng,
        };
        let mut homeless = vec![true; nba.states()];
        for member in known.fooling_set() {
            match this.stock.adopt(&member.anchor, &known.tours, &steps) {
                Some(design) => {
                    homeless[design.home] = false;
                    this.add_free(design);
                }
                None => this.add_given(&member.anchor, budget)?,
            }
        }
        for tour in (0..known.tours.len()).filter(|&tour| known.tours[tour].is_of_letters()) {
            this.add_given(&Anchor::Start { tour }, budget)?;
        }
        for home in (0..nba.states()).filter(|&home| homeless[home]) {
            this.stock.point(home).into_iter().for_each(|design| this.add_free(design));
        }
        if !this.slots.iter().any(|slot| slot.sketch.is_origin) {
            this.stock.origin(&steps).into_iter().for_each(|design| this.add_free(design));
        }
        let count = this.slots.len();
        budget.spend((count * count * nba.states()) as u64)?;
        this.slots.iter_mut().for_each(|slot| slot.clashes = BitSet::new(count));
        (this.chosen, this.grudges) = (BitSet::new(count), vec![vec![0; count]; count]);
        (0..count).for_each(|slot| this.note_clashes(slot));
        this.choose_all_that_fit();
        Ok(this)
    }

    fn add_free(&mut self, design: Design) {
        let sketch = self.stock.sketch(&design);
        self.slots.push(Slot { words: Words::Free(design), sketch, clashes: BitSet::new(0) });
    }

    fn add_given(&mut self, anchor: &Anchor, budget: &Budget) -> Result<(), Stopped> {
        let legs = anchor.tour().map_or(0, |tour| self.tours[tour].legs.len());
        budget.spend(6 * self.steps.profile_work() * (1 + legs) as u64)?;
        let alone =
            Candidates::of(std::slice::from_ref(anchor), &self.tours, &self.steps, self.class);
        let mut sketch = Sketch::of(&alone.list[0], &alone.loops);
        sketch.is_late = self.stock.lead(anchor.stem(&self.tours), &sketch).is_some();
        self.slots.push(Slot {
            words: Words::Given(anchor.clone()),
            sketch,
            clashes: BitSet::new(0),
        });
        Ok(())
    }

    /// The size of the automaton whose states the anchors could pick.
    pub fn states(&self) -> usize {
        self.steps.nba().states()
    }

    /// The size of its fooling set.
    pub fn size(&self) -> usize {
        self.chosen.len()
    }

    /// Works until it has a fooling set of more than `size` anchors. It can be called again.
    pub fn beyond(&mut self, size: usize, budget: &Budget) -> Result<Anchors, Stopped> {
        while self.chosen.len() <= size {
            budget.spend(20)?;
            let slot = self.troubled_slot().ok_or(Stopped)?;
            let tuned = self.tune(slot, budget);
            self.note_clashes(slot);
            self.offer(slot);
            tuned?;
        }
        Ok(self.anchors())
    }

    /// A slot that is not chosen, or one of those that are in its way.
    fn troubled_slot(&mut self) -> Option<usize> {
        let outside = (0..self.slots.len()).filter(|&slot| !self.chosen.contains(slot));
        let (free, given): (Vec<usize>, Vec<usize>) =
            outside.partition(|&slot| matches!(self.slots[slot].words, Words::Free(_)));
        let among = if free.is_empty() || (!given.is_empty() && self.rng.chance(0.2)) {
            given
        } else {
            free
        };
        let &slot = among.get(self.rng.below(among.len()))?;
        let rivals = self.rivals(slot);
        Some(if self.rng.chance(0.5) { slot } else { rivals[self.rng.below(rivals.len())] })
    }

    /// The chosen slots that clash with this one.
    fn rivals(&self, slot: usize) -> Vec<usize> {
        self.slots[slot].clashes.iter().filter(|&other| self.chosen.contains(other)).collect()
    }

    /// Tries some changes to the words of a slot, and keeps those that cost little or nothing.
    fn tune(&mut self, slot: usize, budget: &Budget) -> Result<(), Stopped> {
        let Slot { words: Words::Free(design), sketch, .. } = &self.slots[slot] else {
            return Ok(());
        };
        let (mut design, weights) = (design.clone(), self.weights(slot));
        let mut cost = self.cost(&design, sketch, &weights, usize::MAX).expect("there is no limit");
        for _ in 0..TRIES {
            budget.spend((20 + self.states() * (20 + design.length()) / 4) as u64)?;
            let Some(next) = self.stock.changed(&design, &mut self.rng) else { continue };
            let (sketch, most) = (self.stock.sketch(&next), cost + self.rng.below(NOISE));
            if let Some(lower) = self.cost(&next, &sketch, &weights, most) {
                (self.slots[slot].words, self.slots[slot].sketch) =
                    (Words::Free(next.clone()), sketch);
                (design, cost) = (next, lower);
            }
        }
        Ok(())
    }

    /// What a clash with each other slot costs this one.
    fn weights(&self, slot: usize) -> Vec<usize> {
        let weight = |other: usize| {
            let grudge = GRUDGE * self.grudges[slot][other];
            match (self.chosen.contains(slot), self.chosen.contains(other)) {
                _ if other == slot => 0,
                (true, true) => FORBIDDEN,
                (false, true) => WITH_CHOSEN + grudge,
                (true, false) => OF_CHOSEN + grudge,
                (false, false) if matches!(self.slots[other].words, Words::Given(_)) => 0,
                (false, false) => AMONG_OTHERS,
            }
        };
        (0..self.slots.len()).map(weight).collect()
    }

    /// The weights of an anchor's clashes, and a little for long words and large sets; `None` if
    /// that is more than `most`.
    fn cost(
        &self,
        design: &Design,
        sketch: &Sketch,
        weights: &[usize],
        most: usize,
    ) -> Option<usize> {
        let bluntness = (sketch.reached.count_ones() + sketch.accepting.count_ones()) as usize;
        let mut cost = design.length() / 2 + 2 * bluntness;
        for (other, &weight) in self.slots.iter().map(|slot| &slot.sketch).zip(weights) {
            if weight > 0 && !sketch.is_apart(other) {
                cost += weight;
            }
            if cost > most {
                return None;
            }
        }
        Some(cost)
    }

    fn note_clashes(&mut self, slot: usize) {
        for other in (0..self.slots.len()).filter(|&other| other != slot) {
            let (own, theirs) = (&self.slots[slot].sketch, &self.slots[other].sketch);
            let clash = !own.is_apart(theirs);
            for (first, second) in [(slot, other), (other, slot)] {
                let (clashes, grudge) =
                    (&mut self.slots[first].clashes, &mut self.grudges[first][second]);
                if clash {
                    clashes.insert(second);
                    *grudge = (*grudge + 1) % LONGEST_GRUDGE;
                } else {
                    clashes.remove(second);
                    *grudge -= usize::from(*grudge > 0 && self.rng.chance(0.2));
                }
            }
        }
    }

    /// Now and then lets a slot take the place of its only rival, and seldom that of two.
    fn offer(&mut self, slot: usize) {
        let rivals = self.rivals(slot);
        let odds = match rivals.len() {
            1 => SWAP,
            2 => SACRIFICE,
            _ => 0.0,
        };
        if self.rng.chance(odds) {
            rivals.into_iter().for_each(|rival| self.chosen.remove(rival));
            self.chosen.insert(slot);
        }
        self.choose_all_that_fit();
    }

    fn choose_all_that_fit(&mut self) {
        for (index, slot) in self.slots.iter().enumerate() {
            if !slot.clashes.intersects(&self.chosen) {
                self.chosen.insert(index);
            }
        }
    }

    /// The chosen anchors, and then the others with the fewest rivals first.
    fn anchors(&self) -> Anchors {
        let is_useful = |&slot: &usize| {
            self.chosen.contains(slot) || matches!(self.slots[slot].words, Words::Free(_))
        };
        let mut order: Vec<usize> = (0..self.slots.len()).filter(is_useful).collect();
        order.sort_by_cached_key(|&slot| self.rivals(slot).len());
        let mut tours = self.tours.clone();
        let anchor = |&slot: &usize| match &self.slots[slot].words {
            Words::Free(design) => design.anchor(&mut tours),
            Words::Given(anchor) => anchor.clone(),
        };
        let mut anchors: Vec<Anchor> = order.iter().map(anchor).collect();
        if self.chosen.iter().any(|slot| self.slots[slot].sketch.is_origin) {
            // The stops of a tour share their stem, and the first of them gives it its lead.
            for (anchor, &slot) in anchors.iter_mut().zip(&order).take(self.chosen.len()) {
                let lead = self.stock.lead(anchor.stem(&tours), &self.slots[slot].sketch);
                anchor.stem_mut(&mut tours).splice(..0, lead.unwrap_or_default().iter().copied());
            }
        }
        let candidates = Candidates::of(&anchors, &tours, &self.steps, self.class);
        Anchors::among(self.steps.clone(), candidates, &Vec::from_iter(0..anchors.len()))
    }
}
