//! What a learner is told in place of a bad word.

use super::Settings;
use crate::automaton::{Lasso, Letter, Nba};
use crate::base::budget::Budget;
use crate::bounds::lower::{Steps, generalize};
use crate::languages::Language;

/// This many bad words stay plain, which is enough for most inputs. Later ones become patterns.
const PLAIN_BAD_WORDS: usize = 6;
/// The work for one pattern.
pub const PATTERN_WORK: u64 = 1_000_000;

pub struct Patterns {
    /// How many more bad words stay plain.
    plain: usize,
    /// An automaton for all bad words, until it is used.
    outside: Option<Nba>,
}

impl Patterns {
    pub fn new(settings: &Settings, outside: Option<Nba>) -> Self {
        Self { plain: if settings.words_only { usize::MAX } else { PLAIN_BAD_WORDS }, outside }
    }

    /// A pattern of bad words over `letters` to use in place of `word`.
    pub fn next(
        &mut self,
        word: &Lasso,
        language: &Language,
        letters: &[Letter],
        budget: &Budget,
    ) -> Option<Nba> {
        if self.plain > 0 {
            self.plain -= 1;
            return None;
        }
        self.outside.take().or_else(|| {
            let (steps, brief) = (Steps::new(language.nba()), budget.fork().limited(PATTERN_WORK));
            let pattern = generalize(word, &steps, letters, &brief);
            let _checked_by_the_learner = budget.spend(brief.spent());
            pattern.ok()?
        })
    }
}
