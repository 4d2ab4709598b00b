//! Builds an automaton around a fooling set, word by word.
//!
//! Under fairness the smallest automata share states in ways that no local change of a larger one
//! finds, and the solver is slow to find them, as it knows nothing of the loops of pumps and stops.
//! But the fooling set says what most states are for. The construction starts from its outline,
//! adds the cheapest run that keeps the automaton sound for each good word that is missed, and
//! spreads the edges to the other letters. It never takes an edge back: a dead end starts it anew,
//! with other random choices. The teacher confirms the result.

mod frame;
mod runs;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::board::Board;
use crate::automaton::{Class, Lasso, Letter, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::bounds::lower::anchors::Anchors;
use crate::bounds::upper::{self, Spread};
use crate::languages::Language;
use crate::languages::table::Indexed;
use frame::Frame;

/// The cost of a run grows with the cube of the states.
const MAX_STATES: usize = 48;
/// One construction may take so many words per state, and try so many runs for each.
const WORDS_PER_STATE: usize = 4;
const RUNS_PER_WORD: usize = 40;
/// A construction cannot be taken up again, so it may take this many times the work of a call.
const OVERDRAFT: u64 = 8;
const MAX_BAD_WORDS: usize = 200;

#[derive(Default)]
pub struct Builder {
    /// The letters that constructions have needed, and the teacher for the words over them.
    letters: BTreeSet<Letter>,
    narrow: Option<Arc<Language>>,
    /// Bad words that ruled out runs, the most recently useful last.
    bad: Vec<Lasso>,
    tries: u64,
    /// The work that all calls have allowed, and that the constructions have taken.
    allowed: u64,
    used: u64,
}

impl Builder {
    /// Starts constructions for `work` units. What the last one overdraws is owed to later calls.
    pub fn run(&mut self, board: &Board, class: Class, seed: u16, work: u64, budget: &Budget) {
        self.allowed += work;
        while self.used < self.allowed && budget.check().is_ok() {
            let (language, anchors) = {
                let shared = board.lock();
                (shared.language.clone(), shared.anchors.clone())
            };
            let (lower, upper) = board.bounds();
            let Some(anchors) = anchors.filter(|own| own.have_loops() && lower <= MAX_STATES)
            else {
                return;
            };
            self.tries += 1;
            let mut rng = Rng::new(u64::from(seed) << 32 | self.tries);
            let spare = if self.tries % 2 == 1 { 0 } else { rng.below(4) };
            let states = (lower + spare).min(upper - 1).max(anchors.pinned);
            let brief = budget.fork().limited(OVERDRAFT * work);
            let frame = Frame::new(&anchors, states, class.acceptance, self.tries <= 2, &mut rng);
            let built = self.build(frame, &anchors, &language, &mut rng, &brief);
            if let Ok(Some(nba)) = built {
                board.offer_automaton(&nba.trimmed());
            }
            self.used += brief.spent() + 1000;
        }
    }

    /// The teacher for the letters in use, among which are then the `new` ones.
    fn narrow(&mut self, language: &Language, new: impl Iterator<Item = Letter>) -> Arc<Language> {
        let known = self.letters.len();
        self.letters.extend(new);
        self.narrow.take_if(|_| self.letters.len() > known);
        self.narrow.get_or_insert_with(|| Arc::new(language.restricted(&self.letters))).clone()
    }

    fn build(
        &mut self,
        mut frame: Frame,
        anchors: &Anchors,
        language: &Language,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Option<Nba>, Stopped> {
        let mut narrow = self.narrow(language, anchors.letters());
        if self.bad_word(&frame.automaton(&[]), &narrow, budget)?.is_some() {
            return Ok(None);
        }
        for word in frame.first_words(rng) {
            if !self.fit(&mut frame, &word, &narrow, rng, budget)? {
                return Ok(None);
            }
        }
        for _ in 0..WORDS_PER_STATE * frame.states() {
            let letters: Vec<Letter> = self.letters.iter().copied().collect();
            let sparse = frame.automaton(&[]);
            let mut spread =
                upper::spread_among(&narrow, &sparse, &letters, rng.next_u64(), budget)?;
            if let (Spread::Right(nba), true) = (&spread, letters.len() < sparse.letters()) {
                spread = upper::spread(language, nba, &letters, rng.next_u64(), budget)?;
            }
            let word = match spread {
                Spread::Right(nba) => return Ok(Some(nba)),
                Spread::Missed { word, by } => {
                    frame.prefer(by);
                    word
                }
            };
            narrow = self.narrow(language, word.letters());
            if !self.fit(&mut frame, &word, &narrow, rng, budget)? {
                break;
            }
        }
        Ok(None)
    }

    /// Gives the frame a run on a good word. Tells whether one was found that adds no bad word.
    fn fit(
        &mut self,
        frame: &mut Frame,
        word: &Lasso,
        language: &Language,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        let mut prices = frame.prices(word, rng, budget)?;
        for _ in 0..RUNS_PER_WORD {
            let Some(parts) = frame.cheapest_run(word, &prices, budget)? else { break };
            if parts.is_empty() {
                return Ok(true);
            }
            match self.bad_word(&frame.automaton(&parts), language, budget)? {
                Some(bad) => frame.blame(&parts, &bad, &mut prices, budget)?,
                None => {
                    frame.add(parts);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn bad_word(
        &mut self,
        nba: &Nba,
        language: &Language,
        budget: &Budget,
    ) -> Result<Option<Lasso>, Stopped> {
        let indexed = Indexed::new(nba.clone());
        budget.spend(200 + (nba.states() * nba.letters()) as u64 / 4)?;
        for place in (0..self.bad.len()).rev() {
            if indexed.accepts(self.bad[place].stem(), self.bad[place].cycle(), budget)? {
                self.bad[place..].rotate_left(1);
                return Ok(self.bad.last().cloned());
            }
        }
        let word = language.wrongly_accepted(nba, budget)?;
        self.bad.extend(word.clone());
        self.bad.drain(..self.bad.len().saturating_sub(MAX_BAD_WORDS));
        Ok(word)
    }
}
