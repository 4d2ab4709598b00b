//! The jobs of a worker that lower the upper bound without the solver.

use super::{FIRST_ROUND_TOURS, FIRST_SHARE, LARGEST_ABOVE, Worker, share};
use crate::automaton::{Acceptance, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::upper;
use crate::languages::determinize;

/// Without tours an outline says little, and constructions get only this part of their share.
const BUILDING_WITHOUT_TOURS: u64 = 16;
/// A negation is of use if it is found by this round, with at most so many times the states of the
/// best automaton.
const LAST_ROUND_NEGATING: u32 = 7;
const NEGATION_FACTOR: usize = 4;
/// After so many rounds without a smaller automaton, merging gets only this part of its share.
const MERGING_PATIENCE: u32 = 2;
const FRUITLESS_MERGING: u64 = 4;
/// A choice of accepting states takes at most this much work, about 2 s, and is followed by so many
/// times its work in other jobs.
const MOST_COPYING: u64 = 200_000_000;
const COPYING_PAUSE: u64 = 8;
/// A merged complement must be determinized in this part of a share, within these limits. The checker
/// can take fifty times as long, which is then about what the search has taken so far.
const CHECKABLE_PART: u64 = 4;
const LEAST_CHECKABLE: u64 = 2_000_000;
const MOST_CHECKABLE: u64 = 20_000_000;

impl Worker<'_> {
    /// Dense automata often accept every word, which takes no anchors and no solver to find out.
    pub(super) fn try_all_words(&self) {
        let language = self.board.lock().language.clone();
        let all = Nba::universal(language.nba().letters());
        if language.wrongly_accepted(&all, &self.budget.limited(FIRST_SHARE)) == Ok(None) {
            self.board.offer_automaton(&all);
        }
    }

    pub(super) fn simulate(&mut self, work: u64) -> Result<(), Stopped> {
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

    /// Gives the teacher the negation of a formula, which spares it the determinization.
    pub(super) fn negate(&mut self, round: u32) {
        let turn = self.budget.limited(2 * share(round));
        if let Some(nba) = self.negation.and_then(|negation| negation(&turn)) {
            self.negation = None;
            if nba.states() <= NEGATION_FACTOR * self.board.bounds().1 {
                self.board.offer_complement(nba);
            }
        }
        self.negation.take_if(|_| round >= LAST_ROUND_NEGATING);
    }

    pub(super) fn merge(&mut self, work: u64, round: u32) -> Result<(), Stopped> {
        let fruitful = round <= self.last_merge + MERGING_PATIENCE;
        let turn = self.budget.limited(if fruitful { work } else { work / FRUITLESS_MERGING });
        let admits = |nba: &Nba| !self.settings.complement || is_checkable(nba, round, &turn);
        loop {
            let language = self.board.lock().language.clone();
            let new = || upper::Merger::new(language.nba(), self.settings.class, self.seed.into());
            self.merger = self.merger.take().or_else(new);
            let Some(Ok(smaller)) =
                self.merger.as_mut().map(|own| own.run(&language, admits, &turn))
            else {
                return self.budget.check();
            };
            self.last_merge = round;
            self.board.offer_automaton(&smaller);
        }
    }

    /// Chooses the accepting states anew. That cannot be taken up again, so it may take as much work as
    /// this worker has done so far, and after a try in vain it waits for several times that.
    pub(super) fn choose_copies(&mut self, round: u32) -> Result<(), Stopped> {
        let (language, anchors) = {
            let shared = self.board.lock();
            (shared.language.clone(), shared.anchors.clone())
        };
        let class = self.settings.class;
        let due =
            language.nba().states() != self.copied && self.budget.spent() >= self.copying_after;
        if due && class.acceptance == Acceptance::State && !class.deterministic {
            let brief = self.budget.fork().limited(self.budget.spent().min(MOST_COPYING));
            let tours = anchors.iter().flat_map(|own| &own.tours);
            let good = Vec::from_iter(tours.map(|tour| tour.word(1)));
            match upper::fewer_copies(&language, class, &good, &brief) {
                Ok(Some(smaller))
                    if !self.settings.complement || is_checkable(&smaller, round, &brief) =>
                {
                    self.board.offer_automaton(&smaller);
                }
                Ok(_) => self.copied = language.nba().states(),
                Err(Stopped) => {}
            }
            self.copying_after = self.budget.spent() + COPYING_PAUSE * brief.spent();
        }
        self.budget.check()
    }

    pub(super) fn build(&mut self, work: u64, round: u32) {
        if round >= FIRST_ROUND_TOURS && !self.settings.class.deterministic {
            let toured = self.board.lock().anchors.as_ref().is_some_and(|own| own.have_tours());
            let work = if toured { work } else { work / BUILDING_WITHOUT_TOURS };
            self.builder.run(self.board, self.settings.class, self.seed, work, &self.budget);
        }
    }

    pub(super) fn shrink_on_few_letters(&mut self, work: u64) -> Result<(), Stopped> {
        if !self.settings.class.deterministic {
            self.few_letters.run(self.board, self.settings.class, work, &self.budget);
        }
        self.budget.check()
    }

    pub(super) fn flip(&mut self, work: u64) -> Result<(), Stopped> {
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

    pub(super) fn shrink(&mut self, work: u64, round: u32) -> Result<(), Stopped> {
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

/// The checker knows no other automaton for a complement, so it follows all runs of this one to show
/// that no word is left out. Merges can put that past its limits. The test may outlast the turn.
fn is_checkable(complement: &Nba, round: u32, turn: &Budget) -> bool {
    let work = (share(round) / CHECKABLE_PART).clamp(LEAST_CHECKABLE, MOST_CHECKABLE);
    let brief = turn.fork().limited(work);
    let parity = determinize(complement, &brief);
    let _checked_by_the_merger = turn.spend(brief.spent());
    parity.is_ok()
}
