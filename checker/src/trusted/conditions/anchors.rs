//! The conditions of anchors, and of the families that keep their states apart.

use super::Conditions;
use super::picks::{self, Pick};
use super::sets::Set;
use crate::trusted::buchi::Letter;
use crate::trusted::class::{Acceptance, Initial};
use crate::trusted::failure::Result;
use crate::trusted::limits;
use crate::trusted::manifest::{Anchor, Node, Prefix, Return};

fn check_loop(v: &[Letter], power: usize) -> Result<()> {
    require!(!v.is_empty() && power >= 1, "the loop is empty or its power is 0");
    limits::WORD.check(v.len().saturating_mul(power))
}

impl Conditions<'_> {
    /// Requires the good word from whose run the anchor picks. That of a tour is checked with it.
    pub(super) fn anchor(&mut self, anchor: &Anchor) -> Result<()> {
        let word = match anchor {
            Anchor::Point { stem, tail } => self.join(stem, tail)?,
            Anchor::Cycle { stem, r#loop: v, power } => {
                check_loop(v, *power)?;
                self.looping(stem, v)?
            }
            Anchor::Peak { stem, r#loop: v, power } => {
                check_loop(v, *power)?;
                limits::WORD.check((v.len() * power).saturating_mul(v.len()))?;
                self.looping(stem, v)?
            }
            Anchor::Pump { stem, r#loop: v, power, tail } => {
                let n = self.manifest.lower_bound - 1;
                check_loop(v, *power)?;
                self.manifest.check_word(v)?;
                limits::WORD.check(v.len() * n)?;
                let pumped = self.join(&v.repeat(n), tail)?;
                self.words.prepend(stem, pumped)?
            }
            &Anchor::Stop { tour, leg } => return self.manifest.tour(tour)?.leg(leg).map(|_| ()),
            &Anchor::Start { tour } => return self.manifest.tour(tour).map(|_| ()),
        };
        require!(self.good.contains(&word), "its word is not among the good words");
        Ok(())
    }

    fn has_state_acceptance(&self) -> bool {
        self.manifest.class.acceptance == Acceptance::State
    }

    /// The pick is the source of a marked transition.
    pub(super) fn marked(&self, k: usize) -> Result<()> {
        self.require_buchi("marked")?;
        let leaves_by_a_mark = match self.manifest.anchor(k)? {
            Anchor::Cycle { r#loop: v, .. } => v.len() == 1,
            Anchor::Peak { .. } => true,
            &Anchor::Start { tour } => self.manifest.tour(tour)?.is_of_letters(),
            Anchor::Point { .. } | Anchor::Pump { .. } | Anchor::Stop { .. } => false,
        };
        require!(
            self.has_state_acceptance() && leaves_by_a_mark,
            "marked needs state acceptance and a peak, a one-letter cycle or the start of a letter tour"
        );
        Ok(())
    }

    /// An accepting pick would accept a bad word by its loop.
    pub(super) fn unmarked(&mut self, k: usize) -> Result<()> {
        self.require_buchi("unmarked")?;
        require!(self.has_state_acceptance(), "unmarked needs state acceptance");
        match self.manifest.anchor(k)? {
            Anchor::Pump { stem, r#loop: v, .. } => {
                let word = self.looping(stem, v)?;
                require!(self.bad.contains(&word), "unmarked needs its loop among the bad words");
                Ok(())
            }
            &Anchor::Stop { tour, .. } | &Anchor::Start { tour } => {
                let tour = self.manifest.tour(tour)?;
                require!(!tour.rest.is_empty(), "unmarked needs a tour with a rest");
                self.exclude_after(k, &picks::rest(tour).forever(), "unmarked")
            }
            Anchor::Point { .. } | Anchor::Cycle { .. } | Anchor::Peak { .. } => {
                Err(rejected!("unmarked needs a pump, or an anchor of a tour"))
            }
        }
    }

    /// In(k)·Loop(l)·Out(k) is excluded.
    pub(super) fn detour(&mut self, k: usize, l: usize) -> Result<()> {
        let detour = Pick::of(self.manifest, l)?.r#loop;
        let detour = detour.ok_or_else(|| rejected!("detour needs a loop"))?;
        let states = detour.after(self.result, &self.reached(&Prefix::Anchor(k))?)?;
        let accepted = self.accepts(&states, &Node::Anchor(k))?;
        self.exclude(accepted, "detour")
    }

    /// In(k)·(Loop(k)·Loop(l))^ω is excluded, and one of the two loops accepts.
    pub(super) fn mix(&mut self, k: usize, l: usize) -> Result<()> {
        self.require_no_fin("mix")?;
        let loops = Pick::of(self.manifest, k)?.r#loop.zip(Pick::of(self.manifest, l)?.r#loop);
        let (own, other) = loops.ok_or_else(|| rejected!("mix needs two loops"))?;
        match (self.manifest.anchor(k)?, self.manifest.anchor(l)?) {
            (Anchor::Cycle { .. }, Anchor::Cycle { .. } | Anchor::Pump { .. })
            | (Anchor::Pump { .. }, Anchor::Cycle { .. }) => {
                self.exclude_after(k, &own.then(other).forever(), "mix")
            }
            _ => Err(rejected!("mix needs a cycle, and a cycle or a pump")),
        }
    }

    /// In(k)·(Round(k)·S)^ω is excluded, where S is the Loop or the Round of l.
    pub(super) fn weave(&mut self, k: usize, l: usize, with: Return) -> Result<()> {
        self.require_buchi("weave")?;
        let round = Pick::of(self.manifest, k)?.round;
        let round = round.ok_or_else(|| rejected!("weave needs a round of its first anchor"))?;
        let other = match with {
            Return::Loop => Pick::of(self.manifest, l)?.r#loop,
            Return::Round => Pick::of(self.manifest, l)?.round,
        };
        let other =
            other.ok_or_else(|| rejected!("weave needs a way back to its second anchor"))?;
        self.exclude_after(k, &round.then(other).forever(), "weave")
    }

    /// k picks the only initial state, and (In(l)·Round(l))^ω is excluded.
    pub(super) fn origin(&mut self, k: usize, l: usize) -> Result<()> {
        self.require_buchi("origin")?;
        require!(self.manifest.class.initial == Initial::One, "origin needs one initial state");
        require!(
            matches!(self.manifest.anchor(k)?, Anchor::Point { stem, .. } if stem.is_empty()),
            "origin needs a point with an empty stem as its first anchor"
        );
        let Pick { entry, round, .. } = Pick::of(self.manifest, l)?;
        let round = round.ok_or_else(|| rejected!("origin needs a round of its second anchor"))?;
        // In(k) has only the empty word.
        self.exclude_after(k, &entry.then(round).forever(), "origin")
    }

    /// Wherever in its loop the peak k lies, the way to it followed by the Out of one of the `others` is
    /// excluded.
    pub(super) fn cuts(&mut self, k: usize, others: &[usize]) -> Result<()> {
        self.require_buchi("cuts")?;
        let Anchor::Peak { stem, r#loop: v, power } = self.manifest.anchor(k)? else {
            return Err(rejected!("cuts needs a peak"));
        };
        for cut in 0..v.len() {
            let entry = Set::Word(stem).then(picks::up_to_cut(&v[..cut], &v[cut..], *power));
            let states = entry.after(self.result, &self.result.initial)?;
            let mut is_open = true;
            for &l in others {
                is_open &= self.accepts(&states, &Node::Anchor(l))?;
            }
            self.exclude(is_open, "cuts")?;
        }
        Ok(())
    }
}
