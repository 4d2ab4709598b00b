//! The jobs of a search and how they share the threads.
//!
//! Jobs take turns in rounds, and each round's share of work is larger than the last. Shares are
//! counted in work units, so one thread does the same on every machine.

mod surveys;

use surveys::Surveyed;

use super::Settings;
use super::attempt::Attempt;
use super::board::Board;
use super::build::Builder;
use super::few_letters::FewLetters;
use super::ring::Ring;
use super::rounds::{FIRST_SHARE, MAX_WORKERS, share};
use crate::automaton::Nba;
use crate::base::budget::{Budget, Stopped};
use crate::bounds::lower::anchors::Sharpener;
use crate::bounds::upper;

/// Most inputs are finished before this round. Until then no thread is started, and no anchor
/// is on a loop.
const QUICK_ROUNDS: u32 = 2;
/// Tours need a certificate of format 2, so they wait for this round.
const FIRST_ROUND_TOURS: u32 = 3;
/// Without tours an outline says little, and constructions get only this part of their share.
const BUILDING_WITHOUT_TOURS: u64 = 16;
/// A thread that only works from above gives the simulations this much at once: about 1.5 s.
const FIRST_REDUCTION: u64 = 150_000_000;
/// A single thread starts to try sizes above the lower bound in this round.
const FIRST_ROUND_ABOVE: u32 = 6;
/// Attempts from above lie this many states apart. Past the largest, they only cost memory.
const STRIDE: usize = 3;
const LARGEST_ABOVE: usize = 60;
/// A formula for more states takes gigabytes, so it waits for this round: about 20 s.
const FIRST_ROUND_LARGE: u32 = 12;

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
    /// The size at which the simulations last ran out of ideas.
    reduced: usize,
    few_letters: FewLetters,
    flipper: Option<upper::Flipper>,
    builder: Builder,
    ring: Option<Ring>,
}

pub fn run(board: &Board, settings: &Settings, budget: &Budget) {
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
        reduced: 0,
        builder: Builder::default(),
        flipper: None,
        ring: None,
        few_letters: FewLetters::default(),
    };
    let mut first = worker(0);
    first.try_all_words();
    let rounds = settings.rounds.unwrap_or(u32::MAX);
    let alone = if settings.threads > 1 { QUICK_ROUNDS } else { rounds };
    if (0..alone).try_for_each(|round| first.do_everything(round)).is_err() {
        return;
    }
    std::thread::scope(|scope| {
        for index in 1..settings.threads.min(MAX_WORKERS) {
            let worker = &worker;
            scope.spawn(move || {
                let mut worker = worker(index as u16);
                (QUICK_ROUNDS..rounds).try_for_each(|round| worker.work_from_above(round, index))
            });
        }
        let _ = (QUICK_ROUNDS..rounds).try_for_each(|round| first.work_from_below(round));
    });
}

impl Worker<'_> {
    /// Dense automata often accept every word, which takes no anchors and no solver to find out.
    fn try_all_words(&self) {
        let language = self.board.lock().language.clone();
        let all = Nba::universal(language.nba().letters());
        if language.wrongly_accepted(&all, &self.budget.limited(FIRST_SHARE)) == Ok(None) {
            self.board.offer_automaton(&all);
        }
    }

    fn do_everything(&mut self, round: u32) -> Result<(), Stopped> {
        self.work_from_below(round)?;
        // The larger the automaton, the more there is to gain by reducing it first.
        let weight = 1 + self.board.bounds().1 as u64 / 30;
        self.simulate(weight.min(8) * share(round))?;
        if round >= QUICK_ROUNDS {
            self.shrink(share(round) / 2, round)?;
        }
        if round >= FIRST_ROUND_TOURS {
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
        let turn = self.budget.limited(2 * share(round));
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

    /// `rank` counts the workers from above, from 1.
    fn work_from_above(&mut self, round: u32, rank: usize) -> Result<(), Stopped> {
        if rank == 1 {
            self.simulate((4 * share(round)).max(FIRST_REDUCTION))?;
        }
        self.shrink(share(round), round)?;
        self.build(2 * share(round), round);
        if rank == 1 {
            self.shrink_on_few_letters(share(round) / 2)?;
        }
        self.flip(share(round))?;
        self.attempt_above(2 * share(round), rank)
    }

    fn attempt_above(&mut self, work: u64, rank: usize) -> Result<(), Stopped> {
        let (lower, upper) = self.board.bounds();
        self.budget.check()?;
        // A size far above the lower bound is out of reach; there, look a few sizes ahead.
        let states = (lower + STRIDE * rank).min(upper.saturating_sub(rank)).max(lower);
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

    fn simulate(&mut self, work: u64) -> Result<(), Stopped> {
        self.budget.check()?;
        let best = self.board.lock().standing.best.clone();
        if best.states() == self.reduced {
            return Ok(());
        }
        let turn = self.budget.limited(work);
        let last = upper::thorough(&best, self.settings.class, &turn, &mut |step| {
            if self.settings.class.contains(step) {
                self.board.offer_automaton(step);
            }
        });
        if turn.check().is_ok() {
            self.reduced = last.states();
        }
        self.budget.check()
    }

    fn build(&mut self, work: u64, round: u32) {
        if round >= FIRST_ROUND_TOURS && !self.settings.class.deterministic {
            let toured = self.board.lock().anchors.as_ref().is_some_and(|own| own.have_tours());
            let work = if toured { work } else { work / BUILDING_WITHOUT_TOURS };
            self.builder.run(self.board, self.settings.class, self.seed, work, &self.budget);
        }
    }

    fn shrink_on_few_letters(&mut self, work: u64) -> Result<(), Stopped> {
        if !self.settings.class.deterministic {
            let turn = self.budget.limited(work);
            let _goes_on_next_round = self.few_letters.run(self.board, self.settings.class, &turn);
        }
        self.budget.check()
    }

    fn flip(&mut self, work: u64) -> Result<(), Stopped> {
        let turn = self.budget.limited(work);
        loop {
            let language = self.board.lock().language.clone();
            let best = language.nba();
            let kept = self.flipper.take().filter(|old| old.states() + 1 == best.states());
            self.flipper =
                kept.or_else(|| upper::Flipper::new(best, self.settings.class, self.seed.into()));
            match self.flipper.as_mut().map(|flipper| flipper.run(&language, &turn)) {
                Some(Ok(smaller)) => self.board.offer_automaton(&smaller),
                Some(Err(Stopped)) | None => return self.budget.check(),
            }
        }
    }

    fn shrink(&mut self, work: u64, round: u32) -> Result<(), Stopped> {
        let turn = self.budget.limited(work);
        // With no size to attempt, there is nothing better to do than to keep trying.
        let patience = if self.board.bounds().0 > LARGEST_ABOVE { 255 } else { round / 4 };
        let mut failures = 0;
        while turn.check().is_ok() && failures <= patience {
            let (language, best) = {
                let shared = self.board.lock();
                (shared.language.clone(), shared.standing.best.clone())
            };
            let seed = u64::from(self.seed) << 32 | u64::from(round) << 8 | u64::from(failures);
            let smaller = upper::shrink(&language, &best, self.settings.class, &turn, seed);
            match smaller {
                Some(smaller) => self.board.offer_automaton(&smaller),
                None => failures += 1,
            }
        }
        self.budget.check()
    }
}
