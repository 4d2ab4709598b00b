//! Shrinks the best automaton on a few letters, and spreads the result to all of them.
//!
//! The letters are those of the fooling set, which are the ones that need many states. On them
//! the local search is quick, and its steps do not have to be right for the others. A word that
//! the result cannot be spread to brings in its letters.

use std::collections::BTreeSet;

use super::board::Board;
use crate::automaton::{Class, Edge, Letter, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::upper::{self, SPREAD_WORK, Spread};

/// The work for one try at shrinking, once there is a result that waits to be spread.
const LAST_TRY_WORK: u64 = 3_000_000;

#[derive(Default)]
pub struct FewLetters {
    letters: BTreeSet<Letter>,
    /// The smallest automaton known for the words over `letters`, which it numbers from 0.
    small: Option<Nba>,
    tries: u64,
    /// The work by which spreading has outlasted earlier turns.
    debt: u64,
}

impl FewLetters {
    /// Works for `work` units, less what earlier calls have overdrawn.
    pub fn run(&mut self, board: &Board, class: Class, work: u64, budget: &Budget) {
        let before = budget.spent();
        if work > self.debt {
            let _goes_on_next_time =
                self.take_turn(board, class, &budget.limited(work - self.debt));
        }
        self.debt = (self.debt + budget.spent() - before).saturating_sub(work);
    }

    /// Works until `budget` ends, or until the letters are no longer few.
    fn take_turn(&mut self, board: &Board, class: Class, budget: &Budget) -> Result<(), Stopped> {
        loop {
            budget.check()?;
            let (language, anchors) = {
                let shared = board.lock();
                (shared.language.clone(), shared.anchors.clone())
            };
            let Some(anchors) = anchors else { return Ok(()) };
            self.add(anchors.letters());
            let (best, (lower, _)) = (language.nba(), board.bounds());
            let letters: Vec<Letter> = self.letters.iter().copied().collect();
            if 4 * letters.len() > 3 * best.letters() {
                return Ok(());
            }
            self.tries += 1;
            let small = self.small.take().filter(|small| small.states() <= best.states());
            let small =
                small.unwrap_or_else(|| upper::quick(&best.with_letters(&letters), class, budget));
            let waits = small.states() < best.states();
            if small.states() > lower {
                let turn = budget.limited(if waits { LAST_TRY_WORK } else { u64::MAX });
                let narrow = language.renumbered(&letters, small.clone());
                let smaller = upper::shrink(&narrow, &small, class, &turn, self.tries);
                if smaller.is_some() || !waits {
                    self.small = smaller.or(Some(small));
                    continue;
                }
            }
            let on_all = renumbered(&small, &letters, best.letters());
            self.small = Some(small);
            // Spreading cannot be taken up again, so it may outlast the turn.
            let brief = budget.fork().limited(SPREAD_WORK.min(budget.spent()));
            let spread = upper::spread(&language, &on_all, &letters, self.tries, &brief);
            let _checked_by_the_loop = budget.spend(brief.spent());
            match spread? {
                Spread::Right(nba) => board.offer_automaton(&nba.trimmed()),
                Spread::Missed { word, .. } => self.add(word.letters()),
            }
        }
    }

    fn add(&mut self, letters: impl Iterator<Item = Letter>) {
        let known = self.letters.len();
        self.letters.extend(letters);
        self.small.take_if(|_| self.letters.len() > known);
    }
}

/// `small` over an alphabet of `count` letters, in which its letter i is `letters[i]`.
fn renumbered(small: &Nba, letters: &[Letter], count: usize) -> Nba {
    let edge = |&edge: &Edge| Edge { letter: letters[edge.letter.index()], ..edge };
    let rows = (0..small.states()).map(|from| small.edges(from).iter().map(edge).collect());
    Nba::new(count, small.initial().to_vec(), rows.collect())
}
