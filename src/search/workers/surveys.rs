//! When a worker looks for a larger fooling set, and how widely.

use std::sync::Arc;

use super::{FIRST_ROUND_TOURS, FIRST_SHARE, QUICK_ROUNDS, Worker, share};
use crate::automaton::{Acceptance, Nba};
use crate::base::budget::Stopped;
use crate::bounds::lower::Learner;
use crate::bounds::lower::anchors::{Anchors, Effort, Guests, Kinds, MAX_TOURED_STATES, Sharpener};
use crate::search::Settings;
use crate::search::rounds::{MAX_BREADTH, MAX_PINNED, MAX_SURVEYED_STATES};

/// Above this size the survey waits for the second round, as trying the smallest sizes costs less.
const MAX_SURVEYED_AT_ONCE: usize = 16;
const FIRST_ROUND_SHARPENING: u32 = 4;
const FIRST_ROUND_CROWDED: u32 = 5;

/// A finished search for anchors, in an automaton with so many states.
#[derive(Clone, Copy, Default)]
pub struct Surveyed {
    states: usize,
    breadth: usize,
    work: u64,
}

impl Worker<'_> {
    /// Looks for a larger fooling set of points and loops.
    pub(super) fn survey(&mut self, round: u32) -> Result<(), Stopped> {
        self.budget.check()?;
        let best = self.board.lock().standing.best.clone();
        let Surveyed { states, breadth, work } = self.surveyed;
        let shrunk = best.states() != states;
        let most = if round == 0 { MAX_SURVEYED_AT_ONCE } else { MAX_SURVEYED_STATES };
        if best.states() > most
            || (!shrunk
                && (round < QUICK_ROUNDS || 3 * work > share(round) || breadth >= MAX_BREADTH))
        {
            return Ok(());
        }
        let breadth = if shrunk { breadth.clamp(1, 2) } else { breadth + 1 };
        let with_loops = !self.settings.words_only && round >= QUICK_ROUNDS;
        let kinds = if with_loops { Kinds::Loops } else { Kinds::Points };
        self.surveyed = self.pin(&best, kinds, breadth, round, shrunk)?.unwrap_or(self.surveyed);
        Ok(())
    }

    /// Looks for one with tours. That costs more, and so is repeated less often where it has not helped.
    pub(super) fn survey_tours(&mut self, round: u32) -> Result<(), Stopped> {
        self.budget.check()?;
        let (best, helped) = {
            let shared = self.board.lock();
            let helped = shared.anchors.as_ref().is_some_and(|anchors| anchors.have_tours());
            (shared.standing.best.clone(), helped)
        };
        let Surveyed { states, breadth, work } = self.toured;
        let shrunk = best.states() != states;
        let affordable = if helped { 3 * work } else { 12 * work } <= share(round);
        let due = (shrunk && helped) || (affordable && (shrunk || breadth < MAX_BREADTH));
        let allowed = !self.settings.words_only && best.states() <= MAX_TOURED_STATES;
        if round >= FIRST_ROUND_TOURS && allowed && due {
            let breadth = if shrunk { 3 - usize::from(helped) } else { breadth + 1 };
            let found = self.pin(&best, Kinds::Tours, breadth, round, shrunk && helped)?;
            self.toured = found.unwrap_or(self.toured);
        }
        Ok(())
    }

    /// Finds anchors if the round allows it, and offers them.
    fn pin(
        &self,
        best: &Nba,
        kinds: Kinds,
        breadth: usize,
        round: u32,
        shrunk: bool,
    ) -> Result<Option<Surveyed>, Stopped> {
        let effort = Effort { breadth, kinds, enough: best.states().min(MAX_PINNED) };
        let before = self.budget.spent();
        let turn = self.budget.limited(4 * share(round));
        let known = self.board.lock().anchors.as_ref().map_or(Vec::new(), |old| old.pinned_tours());
        let Ok(anchors) = Anchors::find_beside(&known, best, self.settings.class, effort, &turn)
        else {
            return self.budget.check().map(|()| None);
        };
        let surveyed =
            Surveyed { states: best.states(), breadth, work: self.budget.spent() - before };
        let anchors = Arc::new(anchors);
        self.offer_anchors(anchors, shrunk)?;
        Ok(Some(surveyed))
    }

    /// Changes the words of the fooling set, to make room for more anchors.
    pub(super) fn sharpen(&mut self, round: u32) -> Result<(), Stopped> {
        let Settings { class, words_only, .. } = *self.settings;
        // It succeeds soon or seldom, so its share grows more slowly than the others.
        let turn = self
            .budget
            .limited(2 * share(round.min(FIRST_ROUND_SHARPENING + 1)) + share(round) / 8);
        if round < FIRST_ROUND_SHARPENING || words_only || class.deterministic {
            return Ok(());
        }
        loop {
            let (best, known) = {
                let shared = self.board.lock();
                (shared.standing.best.clone(), shared.anchors.clone())
            };
            let Some(known) = known.filter(|_| best.states() <= MAX_TOURED_STATES) else { break };
            let kept = self
                .sharpener
                .take()
                .filter(|old| old.states() == best.states() && old.size() + 1 >= known.pinned);
            let new = || Sharpener::new(&known, &best, class, round.into(), &turn).ok();
            self.sharpener = kept.or_else(new);
            let Some(sharpener) = &mut self.sharpener else { break };
            let Ok(anchors) = sharpener.beyond(known.pinned, &turn) else { break };
            self.offer_anchors(Arc::new(anchors), false)?;
            if turn.spend(FIRST_SHARE).is_err() {
                break;
            }
        }
        self.budget.check()
    }

    /// Raises the lower bound until there is room for the peaks of all tours beside the fooling set.
    pub(super) fn seat_guests(&mut self, round: u32) -> Result<(), Stopped> {
        let (best, known) = {
            let shared = self.board.lock();
            (shared.standing.best.clone(), shared.anchors.clone())
        };
        let (class, turn) = (self.settings.class, self.budget.limited(2 * share(round)));
        let is_new = |own: &Anchors| self.seated != (own.pinned, own.tours.len());
        if let Some(known) = known.filter(|own| own.have_tours() && is_new(own))
            && class.acceptance == Acceptance::State
            && let Ok(guests) = Guests::new(&known, &best, class, &turn)
        {
            while let Ok(answer) = guests.refute(self.board.bounds().0, &turn) {
                let Some(refutation) = answer else {
                    self.seated = (known.pinned, known.tours.len());
                    break;
                };
                self.board.offer_refutation(refutation);
            }
        }
        self.budget.check()
    }

    /// Gives the attempts many more points, once they have had some time without.
    pub(super) fn crowd(&mut self, round: u32) -> Result<(), Stopped> {
        let (best, known) = {
            let shared = self.board.lock();
            (shared.standing.best.clone(), shared.anchors.clone())
        };
        let due = round >= FIRST_ROUND_CROWDED && !self.settings.class.deterministic;
        if let Some(known) =
            known.filter(|own| due && !own.is_crowded && best.states() <= MAX_TOURED_STATES)
            && let Ok(more) =
                known.crowded(&best, self.settings.class, &self.budget.limited(share(round)))
        {
            self.board.lock().anchors = Some(Arc::new(more));
        }
        self.budget.check()
    }

    /// Certifies the bound that anchors give. They replace a smaller fooling set, and one of the same
    /// size if the automaton has `shrunk`.
    fn offer_anchors(&self, anchors: Arc<Anchors>, shrunk: bool) -> Result<(), Stopped> {
        let refute = |learner: &mut Learner| learner.propose(&self.budget);
        self.board.offer_anchors(anchors, shrunk, self.settings.class, refute)
    }
}
