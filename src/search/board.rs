//! What the workers of one search share: both bounds, the words and the anchors.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard};

use rustc_hash::FxHashSet;

use super::{Observer, Standing};
use crate::automaton::{Coloured, Lasso, Nba};
use crate::bounds::lower::Refutation;
use crate::bounds::lower::anchors::Anchors;
use crate::languages::Language;

pub struct Shared {
    pub standing: Standing,
    /// The teacher, rebuilt as the best automaton shrinks.
    pub language: Arc<Language>,
    pub anchors: Option<Arc<Anchors>>,
    known_words: FxHashSet<Lasso>,
    /// The sizes that workers are trying, each with the flag that calls it off.
    attempts: Vec<(usize, Arc<AtomicBool>)>,
}

pub struct Board<'a> {
    shared: Mutex<Shared>,
    /// Set when the bounds meet.
    pub done: Arc<AtomicBool>,
    /// An automaton for the words outside the language, if one was given.
    pub outside: Option<Nba>,
    observer: Observer<'a>,
}

fn teacher_for(best: &Nba, outside: Option<&Nba>) -> Arc<Language> {
    Arc::new(match outside {
        Some(outside) => Language::complement_of(outside.clone(), best.clone()),
        None => Language::of(best.clone()),
    })
}

impl<'a> Board<'a> {
    pub fn new(standing: Standing, outside: Option<Nba>, observer: Observer<'a>) -> Self {
        let shared = Shared {
            language: teacher_for(&standing.best, outside.as_ref()),
            anchors: None,
            known_words: standing.words.iter().map(|(word, _)| word.clone()).collect(),
            attempts: Vec::new(),
            standing,
        };
        let board = Self { shared: Mutex::new(shared), done: Arc::default(), outside, observer };
        board.announce(&mut board.lock());
        board
    }

    pub fn lock(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().expect("no worker has panicked")
    }

    /// The lower and the upper bound.
    pub fn bounds(&self) -> (usize, usize) {
        let standing = &self.lock().standing;
        (standing.lower(), standing.upper())
    }

    pub fn into_standing(self) -> Standing {
        self.shared.into_inner().expect("no worker has panicked").standing
    }

    fn announce(&self, shared: &mut Shared) {
        let (lower, upper) = (shared.standing.lower(), shared.standing.upper());
        assert!(lower <= upper, "{upper} states suffice, but {lower} were proved necessary");
        self.done.store(lower == upper, Relaxed);
        shared.attempts.retain(|(states, settled)| {
            let open = (lower..upper).contains(states);
            settled.store(!open, Relaxed);
            open
        });
        (self.observer)(&shared.standing);
    }

    /// A flag that is set once the bounds settle whether `states` states suffice.
    pub fn watch(&self, states: usize) -> Arc<AtomicBool> {
        let mut shared = self.lock();
        let open = (shared.standing.lower()..shared.standing.upper()).contains(&states);
        let settled = Arc::new(AtomicBool::new(!open));
        shared.attempts.push((states, settled.clone()));
        settled
    }

    /// Offers an automaton of the class for the language.
    pub fn offer_automaton(&self, nba: &Nba) {
        let mut shared = self.lock();
        if nba.states() < shared.standing.upper() {
            shared.standing.best = nba.clone();
            shared.language = teacher_for(&shared.standing.best, self.outside.as_ref());
            self.announce(&mut shared);
        }
    }

    /// Offers an automaton for the language, of a class with another acceptance than Büchi's.
    pub fn offer_coloured(&self, automaton: &Coloured) {
        let mut shared = self.lock();
        if automaton.states() < shared.standing.upper() {
            shared.standing.coloured = Some(automaton.clone());
            self.announce(&mut shared);
        }
    }

    /// In such a class, offers a Büchi automaton for the language, which only the teacher uses.
    pub fn offer_teacher(&self, nba: &Nba) {
        let mut shared = self.lock();
        if nba.states() < shared.standing.best.states() {
            shared.standing.best = nba.clone();
            shared.language = teacher_for(nba, self.outside.as_ref());
        }
    }

    pub fn offer_refutation(&self, refutation: Refutation) {
        let mut shared = self.lock();
        if refutation.lower_bound() > shared.standing.lower() {
            shared.standing.refutation = Arc::new(refutation);
            self.announce(&mut shared);
        }
    }

    pub fn offer_word(&self, word: &Lasso, good: bool) {
        let mut shared = self.lock();
        if shared.known_words.insert(word.clone()) {
            shared.standing.words.push((word.clone(), good));
            (self.observer)(&shared.standing);
        }
    }
}
