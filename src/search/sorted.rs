//! Attempts a size with exchangeable letters sorted by their transitions.
//!
//! A few states have only so many ways to treat a letter. That they cannot tell many letters apart is
//! a pigeonhole argument, on which the solver stalls unless the letters come in order. The states
//! must then keep their names, so this attempt has no anchors and is for small sizes only.

use super::Settings;
use super::attempt::Attempt;
use super::board::Board;
use super::patterns::PATTERN_WORK;
use super::symmetry::{can_shorten, exchanges};
use crate::automaton::{Class, Initial, Lasso, Letter, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::lower::{Learner, Steps, generalize};
use crate::languages;

/// Exchanges are sought in automata of at most so many letters and states.
const MAX_LETTERS: usize = 32;
const MAX_KNOWN_STATES: usize = 32;
/// The largest size that is attempted, and the exchanges per state that make it worth it.
const MAX_STATES: usize = 5;
const EXCHANGES_PER_STATE: usize = 2;

#[derive(Default)]
pub struct Sorted {
    symmetries: Option<Symmetries>,
    attempt: Option<Attempt>,
}

struct Symmetries {
    exchanges: Vec<[Letter; 2]>,
    shortened: Vec<Letter>,
}

impl Sorted {
    /// Attempts the lower bound until `budget` ends, unless too few letters can be exchanged.
    pub fn run(
        &mut self,
        board: &Board,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let Settings { class, words_only, .. } = *settings;
        let best = board.lock().standing.best.clone();
        // With several initial states, each good word would need an anchor.
        let applies = !words_only && !class.deterministic && class.initial == Initial::One;
        while let (states, upper) = board.bounds()
            && applies
            && states < upper.min(MAX_STATES + 1)
            && (EXCHANGES_PER_STATE * states..=MAX_LETTERS).contains(&best.letters())
            && best.states() <= MAX_KNOWN_STATES
        {
            let own = match &self.symmetries {
                Some(known) => known,
                None => self.symmetries.insert(Symmetries::of(&best, budget)?),
            };
            if own.exchanges.len() < EXCHANGES_PER_STATE * states {
                break;
            }
            self.attempt.take_if(|attempt| attempt.learner.states() != states);
            let attempt = match &mut self.attempt {
                Some(attempt) => attempt,
                None => {
                    let learner = own.learner(&best, states, class, budget);
                    self.attempt.insert(Attempt::with(learner, board, settings, 0))
                }
            };
            attempt.run(board, budget)?;
        }
        Ok(())
    }
}

impl Symmetries {
    fn of(nba: &Nba, budget: &Budget) -> Result<Self, Stopped> {
        let exchanges = exchanges(nba, &Vec::from_iter(Letter::all(nba.letters())), budget)?;
        let mut this = Self { exchanges, shortened: Vec::new() };
        for letter in this.letters() {
            this.shortened.extend(can_shorten(nba, letter, budget)?.then_some(letter));
        }
        Ok(this)
    }

    fn letters(&self) -> Vec<Letter> {
        let mut letters = self.exchanges.concat();
        letters.sort_unstable();
        letters.dedup();
        letters
    }

    /// A learner that starts with the short words. A refutation needs them for all letters, and the
    /// teacher would give them one at a time.
    fn learner(&self, nba: &Nba, states: usize, class: Class, budget: &Budget) -> Learner {
        let mut learner = Learner::new(states, nba.letters(), class, 0);
        learner.add_sorted(&self.exchanges, &self.shortened);
        let (letters, steps) = (self.letters(), Steps::new(nba));
        for (&a, &b) in letters.iter().zip(letters.iter().cycle().skip(1)) {
            let word = Lasso::new(vec![b], vec![a]);
            let (good, brief) =
                (languages::accepts(nba, &word), budget.fork().limited(PATTERN_WORK));
            match (!good).then(|| generalize(&word, &steps, &letters, &brief)) {
                Some(Ok(Some(pattern))) => learner.add_pattern(pattern),
                _ => learner.add_word(&word, good),
            }
        }
        let pairs = letters.iter().flat_map(|&a| letters.iter().map(move |&b| (a, b)));
        for cycle in pairs.filter(|(a, b)| a != b).flat_map(|(a, b)| [vec![a, b], vec![a, b, b]]) {
            let word = Lasso::new(Vec::new(), cycle);
            learner.add_word(&word, languages::accepts(nba, &word));
        }
        learner.complete();
        learner
    }
}
