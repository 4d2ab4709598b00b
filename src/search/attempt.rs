//! The loop between learner and teacher for one size.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::Settings;
use super::board::Board;
use super::grow::Grower;
use super::patterns::{PATTERN_WORK, Patterns};
use crate::automaton::{BitSet, Lasso, Letter, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::lower::{Learner, Proposal, Steps};
use crate::bounds::upper::{self, SPREAD_WORK, Spread};
use crate::languages::{self, Language};

/// The work for a second mistake of a candidate that already has one.
const SECOND_MISTAKE_WORK: u64 = 100_000;
/// Growing on all letters is tried for this much work, and up to this many possible edges.
pub const NEW_LETTERS_WORK: u64 = 10_000_000;
/// With more letters a candidate is first spread to them.
const MANY_LETTERS: usize = 8;
const MAX_CEILING: usize = 500_000;
/// An automaton for all bad words is used as a pattern if it has at most this many states.
const SMALL_OUTSIDE: usize = 8;
/// A deterministic learner gets the whole language after this many candidates, up to this size.
const ROUNDS_BEFORE_WHOLE: usize = 2;
const MAX_WHOLE_CLAUSES: usize = 3_000_000;
/// The formula names every suffix of a word. At this length that takes 80 MB, and at 15,000 letters
/// 4 GB, so an attempt that meets a longer word leaves its turns to the reductions.
pub const LONGEST_MISTAKE: usize = 2000;
/// How many words from other attempts are taken over at once.
const KNOWN_MISTAKES: usize = 3;

/// Decides whether a number of states suffices. It can be stopped and continued.
pub struct Attempt {
    pub learner: Learner,
    settled: Arc<AtomicBool>,
    /// A deterministic candidate cannot grow.
    grower: Option<Grower>,
    /// A candidate that the teacher has not finished with.
    pending: Option<Nba>,
    /// The board's words that the learner has not been given, and how many have been looked at.
    unused: Vec<(Lasso, bool)>,
    seen_words: usize,
    /// The work for spreading a candidate. It doubles where it has not sufficed.
    spread_work: u64,
    patterns: Patterns,
    /// In a deterministic class: after how many more candidates the whole language is stated.
    whole_after: Option<usize>,
}

impl Attempt {
    pub fn new(board: &Board, states: usize, settings: &Settings, seed: u16) -> Self {
        Self::with(board.learner(states, settings.class, seed), board, settings, seed)
    }

    pub fn with(learner: Learner, board: &Board, settings: &Settings, seed: u16) -> Self {
        let class = settings.class;
        Self {
            settled: board.watch(learner.states()),
            learner,
            grower: (!class.deterministic).then(|| Grower::new(class, seed.into())),
            pending: None,
            unused: Vec::new(),
            seen_words: 0,
            spread_work: SPREAD_WORK,
            patterns: Patterns::new(
                settings,
                board.outside.clone().filter(|outside| outside.states() <= SMALL_OUTSIDE),
            ),
            whole_after: (class.deterministic && !settings.words_only)
                .then_some(ROUNDS_BEFORE_WHOLE),
        }
    }

    /// Runs until this size is settled, which the board then shows.
    pub fn run(&mut self, board: &Board, budget: &Budget) -> Result<(), Stopped> {
        self.rounds(board, &budget.or_flag(self.settled.clone()))
    }

    fn rounds(&mut self, board: &Board, budget: &Budget) -> Result<(), Stopped> {
        loop {
            let mut candidate = match self.pending.take() {
                Some(pending) => pending,
                None => match self.learner.propose(budget)? {
                    Proposal::Fits(candidate) => candidate,
                    Proposal::Refuted(refutation) => {
                        board.offer_refutation(refutation);
                        return Ok(());
                    }
                },
            };
            let language = self.catch_up(board);
            let usable = |mistakes: &Vec<(Lasso, bool)>| {
                mistakes.iter().all(|(word, _)| word.positions() <= LONGEST_MISTAKE)
            };
            let mistakes = self.mistakes(&language, &mut candidate, budget).ok();
            let Some(mistakes) = mistakes.filter(usable) else {
                self.pending = Some(candidate);
                return Err(Stopped);
            };
            if mistakes.is_empty() {
                board.offer_automaton(&candidate.trimmed());
                return Ok(());
            }
            for (word, good) in mistakes {
                board.offer_word(&word, good);
                self.unused.retain(|(other, _)| *other != word);
                match (!good)
                    .then(|| self.patterns.next(&word, &language, self.learner.active(), budget))
                    .flatten()
                {
                    Some(pattern) => self.learner.add_pattern(pattern),
                    None => self.learner.add_word(&word, good),
                }
            }
            self.learner.forbid(&Steps::new(&candidate), budget);
            if self.whole_after.take_if(|rounds| *rounds == 0).is_some() {
                self.add_whole(&language, budget);
            }
            self.whole_after = self.whole_after.map(|rounds| rounds - 1);
        }
    }

    /// States the whole language to a deterministic learner, unless that takes too many clauses.
    /// Its next answer is then final, and a refutation comes many times sooner than from words.
    fn add_whole(&mut self, language: &Language, budget: &Budget) {
        let inside = language.nba().trimmed();
        let heads = (0..inside.states()).filter(|&q| inside.is_accepting(q)).count();
        let clauses = heads * inside.edge_count() * self.learner.states().pow(3);
        if (1..=MAX_WHOLE_CLAUSES).contains(&clauses)
            && let Ok(outside) =
                languages::complement(&inside, &budget.fork().limited(PATTERN_WORK))
        {
            self.learner.add_language(inside, outside);
        }
    }

    /// Takes note of the board's new words, and returns its teacher.
    fn catch_up(&mut self, board: &Board) -> Arc<Language> {
        let shared = board.lock();
        let words = &shared.standing.words;
        let news = words[self.seen_words..].iter().filter(|(word, _)| !self.learner.knows(word));
        self.unused.extend(news.cloned());
        self.unused.sort_by_key(|(word, _)| word.positions() + word.cycle().len());
        self.seen_words = words.len();
        shared.language.clone()
    }

    /// Words that the candidate gets wrong, after growing if it can; none only if it is right.
    fn mistakes(
        &mut self,
        language: &Language,
        candidate: &mut Nba,
        budget: &Budget,
    ) -> Result<Vec<(Lasso, bool)>, Stopped> {
        let letters = self.learner.active().iter().map(|letter| letter.index());
        let active = BitSet::from_members(candidate.letters(), letters);
        let mut bad = self.known_mistakes(&active, candidate, false, budget)?;
        if bad.is_empty() {
            bad.extend(language.wrongly_accepted(candidate, budget)?);
        }
        if let Some(grower) = self.grower.as_mut().filter(|_| bad.is_empty()) {
            let letters = self.learner.active().to_vec();
            let ceiling = self.learner.ceiling(candidate, &letters);
            *candidate = grower.grow(language, candidate, ceiling, budget)?;
        }
        let mut good = self.known_mistakes(&active, candidate, true, budget)?;
        if good.is_empty() {
            // A new letter comes in only when the candidate is right on the letters in use: a
            // refutation seldom needs many, and each one adds n² unknowns.
            let part =
                language.nba().map_edges(|_, e| active.contains(e.letter.index()).then_some(e));
            let missed = |budget| languages::missing(&part.trimmed(), &candidate.trimmed(), budget);
            if !bad.is_empty() {
                good.extend(missed(&budget.limited(SECOND_MISTAKE_WORK)).unwrap_or(None));
            } else if let Some(word) = missed(budget)? {
                good.push(word);
            } else if part.edge_count() < language.nba().edge_count() {
                good.extend(self.missed_on_new_letters(language, candidate, budget)?);
            }
        }
        let bad = bad.into_iter().map(|word| (word, false));
        Ok(bad.chain(good.into_iter().map(|word| (word, true))).collect())
    }

    /// A good word that a candidate misses, which is right on the letters in use. Spreading or growing
    /// it settles most of the others, so the word shows one that matters. If that settles all, the
    /// candidate is replaced.
    fn missed_on_new_letters(
        &mut self,
        language: &Language,
        candidate: &mut Nba,
        budget: &Budget,
    ) -> Result<Option<Lasso>, Stopped> {
        if self.grower.is_some() && candidate.letters() > MANY_LETTERS {
            match self.spread(language, candidate, budget) {
                Ok(Spread::Right(spread)) => {
                    *candidate = spread;
                    return Ok(None);
                }
                Ok(Spread::Missed { word, .. }) => return Ok(Some(word)),
                Err(Stopped) => {}
            }
        }
        let size = candidate.states().pow(2) * candidate.letters();
        if let Some(grower) = self.grower.as_mut().filter(|_| size <= MAX_CEILING) {
            let letters: Vec<Letter> = Letter::all(candidate.letters()).collect();
            let ceiling = self.learner.ceiling(candidate, &letters);
            let brief = budget.limited(NEW_LETTERS_WORK);
            let grown = grower.grow(language, candidate, ceiling, &brief);
            match grown.and_then(|grown| Ok((language.wrongly_rejected(&grown, &brief)?, grown))) {
                Ok((None, grown)) => {
                    *candidate = grown;
                    return Ok(None);
                }
                Ok((word, _)) => return Ok(word),
                Err(Stopped) => budget.check()?,
            }
        }
        language.wrongly_rejected(candidate, budget)
    }

    /// The candidate spread to all letters. That cannot be taken up again, so it may outlast the turn.
    fn spread(
        &mut self,
        language: &Language,
        candidate: &Nba,
        budget: &Budget,
    ) -> Result<Spread, Stopped> {
        let brief = budget.fork().limited(self.spread_work.min(budget.spent()));
        let spread = upper::spread(language, candidate, self.learner.active(), 0, &brief);
        let _checked_by_the_learner = budget.spend(brief.spent());
        if spread.is_err() {
            self.spread_work = self.spread_work.max(2 * brief.spent());
        }
        spread
    }

    /// The shortest good, or bad, words that other attempts met and that the candidate gets wrong.
    fn known_mistakes(
        &self,
        active: &BitSet,
        candidate: &Nba,
        good: bool,
        budget: &Budget,
    ) -> Result<Vec<Lasso>, Stopped> {
        let (steps, initial) = (Steps::new(candidate), candidate.initial_set());
        let mut mistakes = Vec::new();
        for (word, _) in self.unused.iter().filter(|entry| entry.1 == good) {
            if mistakes.len() < KNOWN_MISTAKES && word.letters().all(|a| active.contains(a.index()))
            {
                budget.spend(steps.profile_work())?;
                if steps.accepting(word).intersects(&initial) != good {
                    mistakes.push(word.clone());
                }
            }
        }
        Ok(mistakes)
    }
}
