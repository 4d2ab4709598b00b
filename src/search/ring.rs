//! Attempts a size on the letters of one tour, with its circuit as the first states.
//!
//! A tour with k legs needs k states. Whether it needs one more is seldom a matter of fooling sets
//! unless the language has a word to rest on. The ring leaves the solver only the order of the legs
//! to try, and not even that where the letters can be exchanged.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::Settings;
use super::attempt::Attempt;
use super::board::Board;
use super::symmetry::exchanges;
use crate::automaton::Letter;
use crate::base::budget::{Budget, Stopped};
use crate::bounds::Standing;
use crate::bounds::lower::Learner;
use crate::bounds::lower::formula::Tour;

/// With fewer legs the solver needs no help.
const FEWEST_LEGS: usize = 4;

/// A search for the lower bound of the language on the letters of a tour.
pub struct Ring {
    tour: Tour,
    board: Board<'static>,
    exchanges: Option<Vec<[Letter; 2]>>,
    attempt: Option<Attempt>,
}

impl Ring {
    /// The search for the tour of letters with the most legs, if these account for nearly all
    /// states of the lower bound. It is `old` if that has as many legs.
    pub fn choose(board: &Board, old: Option<Self>) -> Option<Self> {
        let shared = board.lock();
        let legs = |tour: &Tour| tour.distinct_legs().count();
        let tours = shared.anchors.iter().flat_map(|anchors| &anchors.tours);
        // The letters of a stem cannot be exchanged.
        let merit = |tour: &&Tour| (legs(tour), Reverse(tour.stem.len()));
        let tour = tours.filter(|tour| tour.is_of_letters()).max_by_key(merit)?;
        if legs(tour) < FEWEST_LEGS.max(shared.standing.lower() - 1) {
            return None;
        }
        old.filter(|old| legs(&old.tour) >= legs(tour)).or_else(|| {
            let letters: Vec<Letter> = tour.word(0).letters().collect();
            let part =
                shared.standing.best.map_edges(|_, e| letters.contains(&e.letter).then_some(e));
            let board = Board::new(Standing::new(part.trimmed()), None, &|_| {});
            Some(Self { tour: tour.clone(), board, exchanges: None, attempt: None })
        })
    }

    /// Raises the lower bound of `whole` until `budget` ends or these letters need no more states.
    pub fn run(
        &mut self,
        whole: &Board,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        while let states = whole.bounds().0
            && states < self.board.bounds().1
        {
            let exchanges = match &self.exchanges {
                Some(exchanges) => exchanges,
                None => {
                    let part = self.board.lock().standing.best.clone();
                    self.exchanges.insert(exchanges(&part, &movable_legs(&self.tour), budget)?)
                }
            };
            self.attempt.take_if(|attempt| attempt.learner.states() != states);
            let attempt = self.attempt.get_or_insert_with(|| {
                let letters = self.board.lock().standing.best.letters();
                let mut learner = Learner::new(states, letters, settings.class, 0);
                learner.add_ring(&self.tour, exchanges);
                Attempt::with(learner, &self.board, settings, 0)
            });
            attempt.run(&self.board, budget)?;
            let refutation = self.board.lock().standing.refutation.clone();
            whole.offer_refutation((*refutation).clone());
        }
        Ok(())
    }
}

/// The legs that an exchange may move, in increasing order.
fn movable_legs(tour: &Tour) -> Vec<Letter> {
    let legs = tour.legs.iter().flatten().filter(|leg| !tour.stem.contains(leg));
    BTreeSet::from_iter(legs.copied()).into_iter().collect()
}
