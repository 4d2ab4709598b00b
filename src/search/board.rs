//! What the workers of one search share: both bounds, the words and the anchors.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard};

use rustc_hash::FxHashSet;

use super::{Observer, Standing};
use crate::automaton::{Class, Coloured, Lasso, Nba};
use crate::base::budget::Stopped;
use crate::bounds::lower::anchors::Anchors;
use crate::bounds::lower::{Learner, Proposal, Refutation};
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

impl<'a> Board<'a> {
    pub fn new(standing: Standing, outside: Option<Nba>, observer: Observer<'a>) -> Self {
        let language = match &outside {
            Some(outside) => Language::complement_of(outside.clone(), standing.best.clone()),
            None => Language::of(standing.best.clone()),
        };
        let shared = Shared {
            language: Arc::new(language),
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

    /// A learner for this size, with the best anchors so far.
    pub fn learner(&self, states: usize, class: Class, seed: u16) -> Learner {
        let (anchors, letters) = {
            let shared = self.lock();
            (shared.anchors.clone(), shared.standing.best.letters())
        };
        match anchors {
            Some(anchors) => Learner::anchored(states, class, &anchors, seed),
            None => Learner::new(states, letters, class, seed),
        }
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
            shared.language = Arc::new(shared.language.with_nba(nba.clone()));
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
            shared.language = Arc::new(shared.language.with_nba(nba.clone()));
        }
    }

    /// Offers an automaton for the words outside the language, which only the teacher uses.
    pub fn offer_complement(&self, nba: Nba) {
        let mut shared = self.lock();
        shared.language = Arc::new(shared.language.with_complement(nba));
    }

    /// Offers anchors in place of a smaller fooling set, or also of an `equal` one. If they raise the
    /// lower bound, `refute` gets a learner for one state too few.
    pub fn offer_anchors<A>(
        &self,
        anchors: Arc<Anchors>,
        equal: bool,
        class: Class,
        refute: impl FnOnce(&mut Learner) -> Result<Proposal<A>, Stopped>,
    ) -> Result<(), Stopped> {
        let lower = {
            let mut shared = self.lock();
            let pinned = anchors.pinned + usize::from(equal);
            if shared.anchors.as_ref().is_none_or(|old| old.pinned < pinned) {
                shared.anchors = Some(anchors.clone());
            }
            shared.standing.lower()
        };
        if anchors.pinned > lower {
            match refute(&mut Learner::anchored(anchors.pinned - 1, class, &anchors, 0))? {
                Proposal::Refuted(refutation) => self.offer_refutation(refutation),
                Proposal::Fits(_) => unreachable!("pairwise apart anchors need a state each"),
            }
        }
        Ok(())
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
