//! The loop between learner and teacher for one size.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::grow::Grower;
use crate::automaton::condition::Terms;
use crate::automaton::{ANY, BitSet, Coloured, Letter, Move, Nba, ONE_START};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::lower::{Learner, Proposal};
use crate::bounds::upper;
use crate::languages::deterministic::{self, trimmed};
use crate::languages::{self, Language};
use crate::search::Settings;
use crate::search::attempt::{LONGEST_MISTAKE, NEW_LETTERS_WORK};
use crate::search::board::Board;
use crate::search::patterns::Patterns;
use crate::search::separate::Example;
use crate::syntax::format::buchi_form;

/// A deterministic learner gets the whole language after this many candidates, unless each of its
/// `loop` blocks would have many more clauses than this.
const ROUNDS_BEFORE_WHOLE: usize = 3;
const MAX_WHOLE_CLAUSES: usize = 200_000;

/// Decides whether a number of states suffices. It can be stopped and continued.
pub struct Attempt {
    pub learner: Learner,
    terms: Terms,
    settled: Arc<AtomicBool>,
    /// A deterministic candidate cannot grow.
    grower: Option<Grower>,
    /// A candidate that the teacher has not finished with.
    pending: Option<Coloured>,
    patterns: Patterns,
    /// In a deterministic class: after how many more candidates the whole language is stated.
    whole_after: Option<usize>,
}

impl Attempt {
    pub fn new(board: &Board, states: usize, settings: &Settings, seed: u16) -> Self {
        let class = settings.class;
        Self {
            learner: board.learner(states, class, seed),
            terms: settings.rule.terms(),
            settled: board.watch(states),
            grower: (!class.deterministic).then(|| Grower::new(class.acceptance, seed.into())),
            pending: None,
            patterns: Patterns::new(settings, None),
            whole_after: (class.deterministic && !settings.words_only)
                .then_some(ROUNDS_BEFORE_WHOLE),
        }
    }

    /// Runs until this size is settled, which the board then shows.
    pub fn run(&mut self, board: &Board, budget: &Budget) -> Result<(), Stopped> {
        let budget = &budget.or_flag(self.settled.clone());
        loop {
            let mut candidate = match self.pending.take() {
                Some(pending) => pending,
                None => match self.learner.propose_coloured(&self.terms, budget)? {
                    Proposal::Fits(candidate) => candidate,
                    Proposal::Refuted(refutation) => {
                        board.offer_refutation(refutation);
                        return Ok(());
                    }
                },
            };
            let (language, best) = {
                let shared = board.lock();
                (
                    shared.language.clone(),
                    shared.standing.coloured.clone().expect("the start has one"),
                )
            };
            let mistakes = match self.grower {
                Some(_) => self.mistakes_after_growing(&language, &mut candidate, budget),
                None => self.mistakes(&best, &candidate, budget),
            };
            let usable = |all: &Vec<Example>| {
                all.iter().all(|(word, _)| word.positions() <= LONGEST_MISTAKE)
            };
            let Some(mistakes) = mistakes.ok().filter(usable) else {
                self.pending = Some(candidate);
                return Err(Stopped);
            };
            if mistakes.is_empty() {
                board.offer_coloured(&trimmed(&candidate));
                return Ok(());
            }
            for (word, good) in mistakes {
                board.offer_word(&word, good);
                match (!good)
                    .then(|| self.patterns.next(&word, &language, self.learner.active(), budget))
                    .flatten()
                {
                    Some(pattern) => self.learner.add_pattern(pattern),
                    None => self.learner.add_word(&word, good),
                }
            }
            if self.whole_after.take_if(|rounds| *rounds == 0).is_some() {
                self.add_whole(&language, &best, budget);
            }
            self.whole_after = self.whole_after.map(|rounds| rounds - 1);
        }
    }

    fn active(&self, letters: usize) -> BitSet {
        BitSet::from_members(letters, self.learner.active().iter().map(|letter| letter.index()))
    }

    /// States the whole language, from which a refutation comes several times sooner than from words.
    /// If that takes too many clauses, it is stated over the letters in use, or else not at all.
    fn add_whole(&mut self, language: &Language, best: &Coloured, budget: &Budget) {
        let outside = deterministic::complemented(best).and_then(|it| buchi_form(&it).ok());
        let inside = upper::into_class(language.nba(), ONE_START, budget).ok().flatten();
        let Some(whole) = outside.zip(inside).map(<[Nba; 2]>::from) else { return };
        let active = self.active(best.letters());
        let part = whole.each_ref().map(|nba| {
            nba.map_edges(|_, edge| active.contains(edge.letter.index()).then_some(edge))
        });
        let fits = |nba: &Nba| nba.edge_count() * self.learner.states().pow(2) <= MAX_WHOLE_CLAUSES;
        let reduced = |both: [Nba; 2]| both.map(|nba| upper::quick(&nba, ANY, budget));
        if let Some([outside, inside]) =
            [whole, part].into_iter().map(reduced).find(|both| both.iter().all(fits))
        {
            self.learner.add_pattern(outside);
            if inside.edge_count() > 0 {
                self.learner.add_good_pattern(inside);
            }
        }
    }

    /// Words that a deterministic candidate gets wrong. A new letter comes in only when it is right
    /// on those in use.
    fn mistakes(
        &self,
        best: &Coloured,
        candidate: &Coloured,
        budget: &Budget,
    ) -> Result<Vec<Example>, Stopped> {
        let (active, candidate) = (self.active(best.letters()), trimmed(candidate));
        let part = trimmed(
            &best.map_moves(|_, step| active.contains(step.letter.index()).then_some(step)),
        );
        budget.spend(10 * best.move_count() as u64)?;
        let bad = deterministic::missing(&candidate, &part, budget)?;
        let mut good = deterministic::missing(&part, &candidate, budget)?;
        if bad.is_none() && good.is_none() {
            good = deterministic::missing(best, &candidate, budget)?;
        }
        Ok(bad.map(|word| (word, false)).into_iter().chain(good.map(|word| (word, true))).collect())
    }

    /// The candidate with all marks, and with every move on `letters` that the formula might allow.
    fn ceiling(&mut self, candidate: &Coloured, letters: &[Letter]) -> Coloured {
        let blank = Nba::new(candidate.letters(), Vec::new(), Vec::new());
        let (ceiling, marks) =
            (self.learner.ceiling(&blank, letters), self.terms.condition.named());
        let row = |from| {
            ceiling
                .edges(from)
                .iter()
                .map(|edge| Move { letter: edge.letter, to: edge.to, marks })
                .collect()
        };
        candidate.with_moves((0..candidate.states()).map(row).collect())
    }

    fn grown(
        &mut self,
        language: &Language,
        candidate: &Coloured,
        letters: &[Letter],
        budget: &Budget,
    ) -> Result<Coloured, Stopped> {
        let ceiling = self.ceiling(candidate, letters);
        self.grower
            .as_mut()
            .expect("the class is nondeterministic")
            .grow(language, candidate, ceiling, budget)
    }

    /// A word that a generalized Büchi candidate gets wrong even after growing; none if it is right.
    fn mistakes_after_growing(
        &mut self,
        language: &Language,
        candidate: &mut Coloured,
        budget: &Budget,
    ) -> Result<Vec<Example>, Stopped> {
        if let Some(word) = language.wrongly_accepted(&candidate.counted(), budget)? {
            return Ok(vec![(word, false)]);
        }
        let (active, letters) = (self.active(candidate.letters()), self.learner.active().to_vec());
        *candidate = self.grown(language, candidate, &letters, budget)?;
        let part = language
            .nba()
            .map_edges(|_, edge| active.contains(edge.letter.index()).then_some(edge));
        let mut missed = languages::missing(&part, &candidate.counted(), budget)?;
        if missed.is_none() && part.edge_count() < language.nba().edge_count() {
            let (all, brief) = (
                Vec::from_iter(Letter::all(candidate.letters())),
                budget.limited(NEW_LETTERS_WORK),
            );
            let grown = self.grown(language, candidate, &all, &brief).unwrap_or(candidate.clone());
            missed = language.wrongly_rejected(&grown.counted(), budget)?;
            if missed.is_none() {
                *candidate = grown;
            }
        }
        Ok(Vec::from_iter(missed.map(|word| (word, true))))
    }
}
