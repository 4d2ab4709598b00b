//! The positions of the search in `traces`: pebbles in a tower of slots, each slot with a clock.
//!
//! The last slot's clock ticks at each mark of A. When a clock runs out, the pebbles that have not
//! passed a mark leave its slot, which is a flash if any stay. A slot that is empty at a mark of A
//! is filled again from the view. That is a break, and a tick for the slot before it. B loses if the
//! first slot is empty. When A enters another component, all slots are filled again.
//!
//! Take a cycle with a mark of A, and the first slot whose clock ticks on it. Neither that slot nor
//! one before it is ever empty, or an earlier one would tick. So none of them breaks, and that clock
//! is wound up by a flash: the cycle's least priority is odd. This still holds if a step may lose
//! pebbles, flags and time.

use super::pairs::{Pair, Pairs};
use crate::trusted::inclusion::Member;

const MOST_SLOTS: usize = 3;

/// For each slot, the ticks that B has for a mark.
pub type Patience<'a> = &'a [u8];

/// Bit i of each mask belongs to slot i.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pebble {
    pub pair: Pair,
    slots: u8,
    passed: u8,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tower {
    /// The ticks that are left for each slot.
    clocks: [u8; MOST_SLOTS],
    /// In order of pairs.
    pub pebbles: Vec<Pebble>,
}

impl Tower {
    pub fn new(pairs: &[Pair], patience: Patience) -> Self {
        let pebbles = pairs.iter().map(|&pair| Pebble { pair, slots: 0, passed: 0 }).collect();
        let mut tower = Self { clocks: [0; MOST_SLOTS], pebbles };
        tower.pebbles.sort_unstable();
        tower.fill(0, patience);
        tower
    }

    /// Puts all pebbles, flagged, in this slot and those after it.
    pub fn fill(&mut self, first: usize, patience: Patience) {
        let mask = (1 << patience.len()) - (1 << first);
        for pebble in &mut self.pebbles {
            pebble.slots |= mask;
            pebble.passed |= mask;
        }
        self.clocks[first..patience.len()].copy_from_slice(&patience[first..]);
    }

    /// The answers to an edge of A. The clocks stand still.
    pub fn advance(&self, pairs: &Pairs, edge: usize, work: &mut usize) -> Self {
        let mut pebbles = Vec::new();
        for &Pebble { pair, slots, passed } in &self.pebbles {
            for answer in pairs.answers(pair, edge) {
                let passed = if answer.marked { slots } else { passed };
                pebbles.push(Pebble { pair: answer.to, slots, passed });
            }
        }
        *work += 9 + pebbles.len();
        pebbles.sort_unstable_by_key(|pebble| pebble.pair);
        pebbles.dedup_by(|other, first| {
            if other.pair == first.pair {
                first.slots |= other.slots;
                first.passed |= other.passed;
            }
            other.pair == first.pair
        });
        Self { clocks: self.clocks, pebbles }
    }

    /// Moves the clocks at a mark of A, and fills the slots that are empty, but for the first.
    pub fn tick(&mut self, patience: Patience) {
        let mut ticks = true;
        for slot in (0..patience.len()).rev() {
            self.clocks[slot] -= u8::from(ticks);
            if self.clocks[slot] == 0 {
                self.flash(slot);
                self.clocks[slot] = patience[slot];
                // The later slots may break now at no cost, and fewer towers differ.
                self.fill(slot + 1, patience);
            }
            ticks = self.is_empty(slot);
            if ticks && slot > 0 {
                self.fill(slot, patience);
            }
        }
    }

    fn flash(&mut self, slot: usize) {
        for pebble in &mut self.pebbles {
            pebble.slots &= pebble.passed | !(1 << slot);
            pebble.passed &= !(1 << slot);
        }
    }

    pub fn is_empty(&self, slot: usize) -> bool {
        self.pebbles.iter().all(|pebble| pebble.slots & (1 << slot) == 0)
    }

    /// Drops the pebbles that are in no slot.
    pub fn shrink(&mut self) {
        self.pebbles.retain(|pebble| pebble.slots != 0);
    }

    /// Whether this has all the pebbles, slots, flags and time of the other.
    pub fn contains(&self, other: &Self) -> bool {
        let mut own = self.pebbles.iter();
        self.clocks.iter().zip(other.clocks).all(|(&own, other)| own >= other)
            && other.pebbles.iter().all(|other| {
                own.find(|own| own.pair >= other.pair).is_some_and(|own| {
                    own.pair == other.pair
                        && other.slots & !own.slots == 0
                        && other.passed & !own.passed == 0
                })
            })
    }

    /// A tower that contains another has all bits of its digest.
    pub fn digest(&self) -> u64 {
        let bits = |pebble: &Pebble| {
            let all =
                1 | u64::from(pebble.slots) << 1 | u64::from(pebble.passed) << (1 + MOST_SLOTS);
            all.rotate_left(pebble.pair.wrapping_mul(0x9e37_79b9) >> 26)
        };
        self.pebbles.iter().fold(0, |digest, pebble| digest | bits(pebble))
    }

    /// A tower that contains another weighs no less.
    pub fn weight(&self) -> usize {
        let weight = |pebble: &Pebble| 1 + pebble.slots.count_ones() + pebble.passed.count_ones();
        self.pebbles.iter().map(weight).sum::<u32>() as usize
    }

    pub fn view(&self, pairs: &Pairs) -> Vec<Member> {
        let member = |pebble: &Pebble| Member {
            state: pairs.states[pebble.pair as usize].1,
            slots: pebble.slots.into(),
            passed: pebble.passed.into(),
        };
        self.pebbles.iter().map(member).collect()
    }
}
