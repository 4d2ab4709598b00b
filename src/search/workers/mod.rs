//! The jobs of a search and how they share the threads.
//!
//! Jobs take turns in rounds, and each round's share of work is larger than the last. Shares are
//! counted in work units, so one thread does the same on every machine.

mod reductions;
mod surveys;

use surveys::Surveyed;

use super::attempt::Attempt;
use super::board::Board;
use super::build::Builder;
use super::few_letters::FewLetters;
use super::ring::Ring;
use super::rounds::{self, FIRST_SHARE, Jobs, share};
use super::sorted::Sorted;
use super::{Negation, Settings};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::lower::anchors::Sharpener;
use crate::bounds::upper;

/// Most inputs are finished before this round. Until then no thread is started, and no anchor
/// is on a loop.
const QUICK_ROUNDS: u32 = 2;
/// Tours need a certificate of format 2, so they wait for this round.
const FIRST_ROUND_TOURS: u32 = 3;
/// A thread that only works from above gives the simulations this much at once, about 1.5 s, until
/// they have first run out of ideas.
const FIRST_REDUCTION: u64 = 150_000_000;
/// A single thread starts to try sizes above the lower bound in this round.
const FIRST_ROUND_ABOVE: u32 = 6;
/// Past this size, attempts from above only cost memory.
const LARGEST_ABOVE: usize = 60;
/// A formula for more states takes gigabytes, so it waits for this round: about 20 s.
const FIRST_ROUND_LARGE: u32 = 12;

/// The other jobs succeed soon or seldom, so from this round on the attempts get most of the work.
const FIRST_ROUND_PATIENT: u32 = 5;
/// The solver's lemmas are charged by the size of the formula, which for sorted letters is several
/// times what they cost.
const SORTED_WEIGHT: u64 = 96;

struct Worker<'a> {
    board: &'a Board<'a>,
    settings: &'a Settings,
    budget: Budget,
    seed: u16,
    /// The attempts at the lower bound, and further up.
    below: Option<Attempt>,
    above: Option<Attempt>,
    /// The last finished searches for anchors, without tours and with them.
    surveyed: Surveyed,
    toured: Surveyed,
    sharpener: Option<Sharpener>,
    /// The size of the fooling set and the number of tours whose guests were last seated.
    seated: (usize, usize),
    /// The size at which the simulations last ran out of ideas.
    reduced: usize,
    /// The size at which a new choice of accepting states last gained nothing, and the work that this
    /// worker must have done before the next try.
    copied: usize,
    copying_after: u64,
    /// Gone once it has succeeded or been given up.
    negation: Option<Negation<'a>>,
    merger: Option<upper::Merger>,
    /// The round in which merging last found a smaller automaton, or began.
    last_merge: u32,
    few_letters: FewLetters,
    flipper: Option<upper::Flipper>,
    builder: Builder,
    ring: Option<Ring>,
    sorted: Sorted,
}

pub fn run(board: &Board, negation: Negation, settings: &Settings, budget: &Budget) {
    let budget = budget.or_flag(board.done.clone());
    let worker = |seed: u16| Worker {
        board,
        settings,
        budget: budget.fork(),
        seed,
        below: None,
        above: None,
        surveyed: Surveyed::default(),
        toured: Surveyed::default(),
        sharpener: None,
        seated: (0, 0),
        reduced: 0,
        copied: 0,
        copying_after: 0,
        negation: Some(negation),
        merger: None,
        last_merge: QUICK_ROUNDS,
        builder: Builder::default(),
        flipper: None,
        ring: None,
        sorted: Sorted::default(),
        few_letters: FewLetters::default(),
    };
    rounds::take(settings, worker);
}

impl Jobs for Worker<'_> {
    const QUICK_ROUNDS: u32 = QUICK_ROUNDS;

    fn work_alone(&mut self, round: u32) -> Result<(), Stopped> {
        if round == 0 {
            self.try_all_words();
        }
        self.work_from_below(round)?;
        // The larger the automaton, the more there is to gain by reducing it first.
        let weight = 1 + self.board.bounds().1 as u64 / 30;
        self.simulate(weight.min(8) * share(round))?;
        if round >= QUICK_ROUNDS {
            self.negate(round);
            self.merge(4 * share(round), round)?;
            self.shrink(share(round) / 2, round)?;
        }
        if round >= FIRST_ROUND_TOURS {
            self.choose_copies(round)?;
            self.shrink_on_few_letters(share(round) / 2)?;
        }
        if round >= FIRST_ROUND_ABOVE {
            self.flip(share(round))?;
            self.attempt_above(share(round) / 2, 1)?;
        }
        Ok(())
    }

    fn work_from_below(&mut self, round: u32) -> Result<(), Stopped> {
        self.survey(round)?;
        self.survey_tours(round)?;
        self.seat_guests(round)?;
        self.sharpen(round)?;
        self.crowd(round)?;
        if self.board.bounds().0 > LARGEST_ABOVE && round < FIRST_ROUND_LARGE {
            return self.shrink(2 * share(round), round);
        }
        // A construction succeeds soon or seldom, so later its share goes to the attempts.
        let weight = match self.settings.threads {
            _ if round < FIRST_ROUND_ABOVE => 4,
            1 => 2,
            _ => 1,
        };
        self.build(weight * share(round), round);
        self.ring = Ring::choose(self.board, self.ring.take());
        if let Some(ring) = &mut self.ring {
            let turn = self.budget.limited(2 * share(round));
            let _goes_on_next_round = ring.run(self.board, self.settings, &turn);
        }
        if round >= FIRST_ROUND_PATIENT {
            let turn = self.budget.limited(SORTED_WEIGHT * share(round));
            let _goes_on_next_round = self.sorted.run(self.board, self.settings, &turn);
        }
        let weight = if round < FIRST_ROUND_PATIENT { 2 } else { 8 };
        let turn = self.budget.limited(weight * share(round));
        loop {
            let (lower, _) = self.board.bounds();
            self.budget.check()?;
            let mut attempt = self.resume(lower, |worker| &mut worker.below);
            if attempt.run(self.board, &turn).is_err() {
                self.below = Some(attempt);
                if turn.spend(FIRST_SHARE / 10).and_then(|()| turn.check()).is_err() {
                    return self.budget.check();
                }
            }
        }
    }

    fn work_from_above(&mut self, round: u32, rank: usize) -> Result<(), Stopped> {
        if rank == 1 {
            self.negate(round);
        }
        self.merge(4 * share(round), round)?;
        if rank == 1 {
            let least = if self.reduced == 0 { FIRST_REDUCTION } else { 0 };
            self.simulate((4 * share(round)).max(least))?;
            self.choose_copies(round)?;
        }
        self.shrink(share(round), round)?;
        self.build(2 * share(round), round);
        if rank == 1 {
            self.shrink_on_few_letters(share(round) / 2)?;
        }
        self.flip(share(round))?;
        let weight = if round < FIRST_ROUND_PATIENT { 2 } else { 4 };
        self.attempt_above(weight * share(round), rank)
    }
}

impl Worker<'_> {
    fn attempt_above(&mut self, work: u64, rank: usize) -> Result<(), Stopped> {
        let (lower, upper) = self.board.bounds();
        self.budget.check()?;
        let states = rounds::size_above(lower, upper, rank);
        if states <= LARGEST_ABOVE && (states > lower || self.settings.threads > 1) {
            let mut attempt = self.resume(states, |worker| &mut worker.above);
            if attempt.run(self.board, &self.budget.limited(work)).is_err() {
                self.above = Some(attempt);
            }
        }
        self.budget.check()
    }

    /// The stored attempt if it is for this size and its anchors are still the best, or a new one.
    fn resume(
        &mut self,
        states: usize,
        slot: impl Fn(&mut Self) -> &mut Option<Attempt>,
    ) -> Attempt {
        let anchors = self.board.lock().anchors.clone();
        let best = anchors.map_or((0, false), |anchors| (anchors.pinned, anchors.is_crowded));
        let fits = |attempt: &mut Attempt| {
            let learner = &attempt.learner;
            learner.states() == states && (learner.pinned(), learner.is_crowded()) >= best
        };
        let stored = slot(self).take_if(fits).or_else(|| self.above.take_if(fits));
        *slot(self) = None;
        stored.unwrap_or_else(|| Attempt::new(self.board, states, self.settings, self.seed))
    }
}
