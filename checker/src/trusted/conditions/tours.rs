//! The conditions of tours, and of the families about their circuits.

use super::Conditions;
use super::picks;
use crate::trusted::buchi::Letter;
use crate::trusted::failure::Result;
use crate::trusted::limits;
use crate::trusted::manifest::{Anchor, Block, Tour};
use rustc_hash::FxHashMap;

impl<'a> Conditions<'a> {
    /// The good word gives every automaton a circuit, and the excluded sets put each leg on it.
    pub(super) fn tour(&mut self, tour: &Tour) -> Result<()> {
        // Without a tour there is no stop, no start, no ring and no exchange either.
        self.require_buchi("a tour")?;
        self.rely_on_language("a tour", "a language")?;
        self.check_shape(tour)?;
        let n = self.manifest.lower_bound - 1;
        limits::WORD.check((tour.rest.len() * n).saturating_mul(tour.legs.len()))?;
        let rests = tour.rest.repeat(n);
        let cycle: Vec<Letter> =
            tour.legs.iter().flat_map(|leg| [&rests, leg]).flatten().copied().collect();
        let word = self.looping(&tour.stem, &cycle)?;
        require!(self.good.contains(&word), "its word is not among the good words");

        let arrived = picks::arrival(tour).after(self.result, &self.result.initial)?;
        for (place, leg) in tour.legs.iter().enumerate() {
            let without_it = picks::some_of(tour, |other| other != leg).forever();
            let accepting = without_it.accepted_from(self.result, &arrived)?;
            require!(
                accepting.is_empty(),
                "the result accepts a word that does without leg {place}"
            );
        }
        Ok(())
    }

    fn check_shape(&self, tour: &Tour) -> Result<()> {
        require!(!tour.legs.is_empty(), "it has no leg");
        require!(tour.legs.iter().all(|leg| !leg.is_empty()), "a leg is empty");
        require!(tour.power >= 1, "its power is 0");
        let letters = tour.legs.concat();
        for word in [&tour.stem, &tour.rest, &letters] {
            self.manifest.check_word(word)?;
        }
        // All consists of about k + 2 copies of Some.
        let rests = (2 * tour.legs.len() * tour.rest.len()).saturating_mul(tour.power);
        limits::TOUR.check(rests.saturating_add(letters.len()).saturating_mul(tour.legs.len() + 2))
    }

    /// The states of a circuit are distinct, and it leaves each of them by one leg.
    pub(super) fn stops(&self, k: usize, l: usize) -> Result<()> {
        let (&Anchor::Stop { tour, leg }, &Anchor::Stop { tour: other_tour, leg: other_leg }) =
            (self.manifest.anchor(k)?, self.manifest.anchor(l)?)
        else {
            return Err(rejected!("stops needs two stops"));
        };
        require!(tour == other_tour, "stops needs stops of one tour");
        let tour = self.manifest.tour(tour)?;
        require!(tour.leg(leg)? != tour.leg(other_leg)?, "stops needs different legs");
        Ok(())
    }

    /// The tour of the one `ring` block. Only one circuit can be given the first states.
    pub(super) fn ring_tour(&self) -> Result<&'a Tour> {
        let mut anchors = self.manifest.blocks.iter().filter_map(|block| match block {
            Block::Ring { anchor } => Some(*anchor),
            _ => None,
        });
        let k = anchors.next().ok_or_else(|| rejected!("there is no ring"))?;
        require!(anchors.next().is_none(), "there is a second ring");
        self.manifest.ring_tour(k)
    }

    /// Exchanging the letters turns an automaton for the language and a circuit in it into another
    /// such pair. If the circuit met b before a, the new one is lexicographically smaller.
    pub(super) fn exchange(&self, a: Letter, b: Letter, also: &[[Letter; 2]]) -> Result<()> {
        let tour = self.ring_tour()?;
        let legs = tour.legs.concat();
        require!(a < b, "exchange needs its letters in increasing order");
        require!(legs.contains(&a) && legs.contains(&b), "exchange needs two legs of the ring");
        let others = also.as_flattened();
        self.manifest.check_word(others)?;
        require!(!others.iter().any(|c| legs.contains(c)), "exchange moves a third leg");
        let mut partner = FxHashMap::default();
        for &[c, d] in [[a, b]].iter().chain(also) {
            let fresh = partner.insert(c, d).is_none() && partner.insert(d, c).is_none();
            require!(fresh, "exchange names a letter twice");
        }
        require!(!tour.stem.iter().any(|c| partner.contains_key(c)), "exchange moves the stem");
        self.require_exchangeable(&partner)
    }
}
