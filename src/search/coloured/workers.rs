//! The jobs of the search, which take turns in ever longer rounds as in [`crate::search::workers`].

use std::sync::Arc;

use super::attempt::Attempt;
use super::start::member;
use crate::automaton::{Acceptance, Class, Coloured, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::lower::Learner;
use crate::bounds::lower::anchors::{Anchors, Effort, Kinds};
use crate::bounds::upper::{self, coloured};
use crate::languages::Language;
use crate::search::Settings;
use crate::search::board::Board;
use crate::search::rounds::{
    self, FIRST_SHARE, Jobs, MAX_BREADTH, MAX_PINNED, MAX_SURVEYED_STATES, share,
};
use crate::syntax::format::buchi_form;

/// A single thread starts to try sizes above the lower bound in this round.
const FIRST_ROUND_ABOVE: u32 = 5;

struct Worker<'a> {
    board: &'a Board<'a>,
    settings: &'a Settings,
    budget: Budget,
    seed: u16,
    /// The attempts at the lower bound, and further up.
    below: Option<Attempt>,
    above: Option<Attempt>,
    /// The breadth of the last finished search for anchors, and its work.
    breadth: usize,
    survey_work: u64,
}

pub fn run(board: &Board, settings: &Settings, budget: &Budget) {
    let budget = budget.or_flag(board.done.clone());
    let worker = |seed: u16| {
        let budget = budget.fork();
        Worker {
            board,
            settings,
            budget,
            seed,
            below: None,
            above: None,
            breadth: 0,
            survey_work: 0,
        }
    };
    rounds::take(settings, worker);
}

impl Jobs for Worker<'_> {
    const QUICK_ROUNDS: u32 = 3;

    fn work_alone(&mut self, round: u32) -> Result<(), Stopped> {
        self.work_from_below(round)?;
        self.work_from_above(round, 0)
    }

    fn work_from_below(&mut self, round: u32) -> Result<(), Stopped> {
        self.survey(round)?;
        let turn = self.budget.limited(2 * share(round));
        while turn.check().is_ok() {
            let mut attempt = self.resume(self.board.bounds().0);
            if attempt.run(self.board, &turn).is_err() {
                self.below = Some(attempt);
                let _ends_the_turn_in_time = turn.spend(FIRST_SHARE / 10);
            }
        }
        self.budget.check()
    }

    /// A thread that also works from below has the rank 0.
    fn work_from_above(&mut self, round: u32, rank: usize) -> Result<(), Stopped> {
        self.budget.check()?;
        if !self.settings.class.deterministic && rank <= 1 {
            self.reduce(round);
        }
        let (lower, upper) = self.board.bounds();
        let states = rounds::size_above(lower, upper, rank.max(1));
        if rank > 0 || (states > lower && round >= FIRST_ROUND_ABOVE) {
            let mut attempt = self.resume(states);
            let turn = self.budget.limited(if rank > 0 { 2 * share(round) } else { share(round) });
            self.above = attempt.run(self.board, &turn).is_err().then_some(attempt);
        }
        self.budget.check()
    }
}

impl Worker<'_> {
    fn best(&self) -> Coloured {
        self.board.lock().standing.coloured.clone().expect("the start has one")
    }

    /// A stored attempt if it is for this size and its anchors are still the best, or a new one.
    fn resume(&mut self, states: usize) -> Attempt {
        let pinned = self.board.lock().anchors.as_ref().map_or(0, |anchors| anchors.pinned);
        let fits = |attempt: &mut Attempt| {
            attempt.learner.states() == states && attempt.learner.pinned() >= pinned
        };
        let stored = self.below.take_if(fits).or_else(|| self.above.take_if(fits));
        stored.unwrap_or_else(|| Attempt::new(self.board, states, self.settings, self.seed))
    }

    /// Applies the reductions for Büchi automata to the teacher's, and to the best one of the class.
    fn reduce(&mut self, round: u32) {
        let class = self.settings.full_class();
        let wide = Class { acceptance: Acceptance::Transition, ..class.shape };
        let turn = || self.budget.limited(share(round) / 2);
        let smaller = |nba: &Nba| {
            let simulated = upper::thorough(nba, wide, &turn(), &mut |_| ());
            let language = Language::of(simulated.clone());
            let shrunk = (round >= Self::QUICK_ROUNDS)
                .then(|| upper::shrink(&language, &simulated, wide, &turn(), round.into()));
            shrunk.flatten().unwrap_or(simulated)
        };
        let best = self.best();
        let chosen = round as usize % best.condition().sets().max(1);
        let reduced = coloured::reduced_with(&best, Acceptance::Transition, chosen, smaller);
        let teacher = self.board.lock().standing.best.clone();
        let teacher = smaller(&teacher);
        self.board.offer_teacher(&teacher);
        for offer in
            [reduced, Coloured::of(&teacher)].iter().filter(|it| it.states() < best.states())
        {
            member(offer, &class, &self.budget).iter().for_each(|it| self.board.offer_coloured(it));
        }
    }

    /// Looks for a larger fooling set, and certifies the bound that it gives.
    fn survey(&mut self, round: u32) -> Result<(), Stopped> {
        self.budget.check()?;
        if 3 * self.survey_work > share(round) || self.breadth >= MAX_BREADTH {
            return Ok(());
        }
        let (class, terms, best) = (self.settings.class, self.settings.rule.terms(), self.best());
        let teacher = self.board.lock().standing.best.clone();
        // In a deterministic class each residual needs a state, and the best automaton shows them all.
        let surveyed =
            class.deterministic.then(|| buchi_form(&best).ok()).flatten().unwrap_or(teacher);
        if surveyed.states() > MAX_SURVEYED_STATES {
            return Ok(());
        }
        let kinds = match terms.condition.has_fin() {
            _ if self.settings.words_only || self.breadth == 0 => Kinds::Points,
            true => Kinds::Detours,
            false => Kinds::Loops,
        };
        let effort =
            Effort { breadth: self.breadth + 1, kinds, enough: best.states().min(MAX_PINNED) };
        // No state is known to be accepting, or not to be.
        let unmarked = Class { acceptance: Acceptance::Transition, ..class };
        let (before, turn) = (self.budget.spent(), self.budget.limited(4 * share(round)));
        let Ok(anchors) = Anchors::find(&surveyed, unmarked, effort, &turn).map(Arc::new) else {
            return self.budget.check();
        };
        (self.breadth, self.survey_work) = (effort.breadth, self.budget.spent() - before);
        let refute = |learner: &mut Learner| learner.propose_coloured(&terms, &self.budget);
        self.board.offer_anchors(anchors, false, class, refute)
    }
}
