//! The method of Barth and Hofmann as they published it: the baseline, and an oracle for tests.
//!
//! Sizes are counted up from 1. Each round asks a fresh solver for an automaton that fits the
//! words so far, and compares it with the language through complements. If the minimum is n, the
//! formula for n is satisfiable whatever the words are, so a size that is refuted is too small.
//! docs/paper.md says where the paper leaves a choice and what is chosen here.

mod circuit;
mod encode;
mod linear;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::automaton::{Class, Lasso, Letter, Nba, Rule};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::Standing;
use crate::bounds::lower::anchors::{Anchors, Effort, Kinds};
use crate::bounds::lower::{Learner, Proposal, Refutation};
use crate::bounds::upper;
use crate::languages;
use crate::search::Progress;
use crate::search::separate::{self, Example};

/// The start words are quadratic in the alphabet. This is all of them for up to 256 letters.
const MOST_START_WORDS: usize = 200_000;
/// A certificate's anchors are sought on automata up to this size, with about a second of work.
const MOST_SURVEYED_STATES: usize = 600;
const ANCHOR_WORK: u64 = 100_000_000;

/// How to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Method {
    /// Reductions from above, anchors and an incremental solver from below
    #[default]
    Default,
    /// The algorithm of Barth and Hofmann as published, on one thread
    Paper,
}

/// The automaton that the paper starts from, with the trivial lower bound.
pub fn start(input: &Nba, complement: bool, budget: &Budget) -> Result<Standing, Stopped> {
    let complement = complement.then(|| languages::complement(input, budget)).transpose()?;
    let nba = linear::reduced(complement.as_ref().unwrap_or(input));
    let nba = upper::into_class(&nba, Class::default(), budget)?;
    Ok(Standing::new(linear::reduced(&nba.expect("every language has a Büchi automaton"))))
}

/// One run of the method.
pub struct Run<'a> {
    /// An automaton for the words outside the language, if there is one already.
    pub outside: Option<&'a Nba>,
    /// Whether a lower bound counts only once it has a proof in the certificate's format. If not,
    /// the standing's refutation has a size and nothing else.
    pub certified: bool,
    pub budget: &'a Budget,
    pub observer: &'a (dyn Fn(&Progress) + Sync),
}

impl Run<'_> {
    /// Moves the bounds of `start` until they meet or the budget ends.
    pub fn improve(&self, start: &Standing) -> Standing {
        let mut standing = start.clone();
        if !standing.is_minimal() {
            let _the_bounds_tell = self.rounds(&mut standing);
        }
        standing
    }

    fn rounds(&self, standing: &mut Standing) -> Result<(), Stopped> {
        let budget = self.budget;
        let inside = standing.best.clone();
        let outside =
            self.outside.cloned().map_or_else(|| languages::complement(&inside, budget), Ok)?;
        let oracle = Oracle { outside: linear::reduced(&outside), inside, budget };
        let mut known: FxHashSet<Lasso> = standing.words.iter().map(|w| w.0.clone()).collect();
        for word in start_words(oracle.inside.letters()).take(MOST_START_WORDS) {
            budget.check()?;
            if known.insert(word.clone()) {
                let good = languages::accepts(&oracle.inside, &word);
                standing.words.push((word, good));
            }
        }
        while !standing.is_minimal() {
            (self.observer)(&Progress::of(standing, &|| standing.clone()));
            let states = standing.lower();
            match encode::candidate(states, &oracle.inside, &standing.words, budget)? {
                None if self.certified => {
                    standing.refutation = Arc::new(oracle.refute(states, &standing.words)?);
                }
                None => standing.refutation = Arc::new(Refutation::unproved(states)),
                Some(candidate) => match oracle.mistake(&candidate)? {
                    Some(example) => standing.words.push(example),
                    None => standing.best = linear::reduced(&candidate),
                },
            }
        }
        Ok(())
    }
}

/// a^ω, w^ω for the word w of all letters, and a·b^ω, (ab)^ω and a·(ab)^ω for a ≠ b.
fn start_words(letters: usize) -> impl Iterator<Item = Lasso> {
    let all = Letter::all(letters);
    let single = all.clone().map(|a| Lasso::new(vec![], vec![a]));
    let every = (letters > 0).then(|| Lasso::new(vec![], all.clone().collect()));
    let pairs = all.flat_map(move |a| Letter::all(letters).map(move |b| (a, b)));
    let mixed = pairs.filter(|(a, b)| a != b).flat_map(|(a, b)| {
        [(vec![a], vec![b]), (vec![], vec![a, b]), (vec![a], vec![a, b])]
            .map(|(stem, cycle)| Lasso::new(stem, cycle))
    });
    single.chain(every).chain(mixed)
}

/// The teacher: an automaton for the language, and the stored complement.
struct Oracle<'a> {
    inside: Nba,
    outside: Nba,
    budget: &'a Budget,
}

impl Oracle<'_> {
    /// A word that `candidate` gets wrong. Bad words come first, as they need no complementation.
    fn mistake(&self, candidate: &Nba) -> Result<Option<Example>, Stopped> {
        let candidate = linear::reduced(candidate);
        if let Some(word) = self.common_word(&candidate, &self.outside)? {
            return Ok(Some((word, false)));
        }
        let rejected = linear::reduced(&languages::complement(&candidate, self.budget)?);
        Ok(self.common_word(&self.inside, &rejected)?.map(|word| (word, true)))
    }

    fn common_word(&self, a: &Nba, b: &Nba) -> Result<Option<Lasso>, Stopped> {
        let both = linear::intersection(a, b, self.budget)?;
        Ok(languages::accepted_word(&linear::reduced(&both)))
    }

    /// Proves again, in the certificate's formula, that `states` states are too few. The paper's
    /// formula knows more than its words, so the teacher may have to add some.
    fn refute(&self, states: usize, words: &[Example]) -> Result<Refutation, Stopped> {
        let (class, brief) = (Class::default(), self.budget.limited(ANCHOR_WORK));
        let effort = Effort { breadth: 2, kinds: Kinds::Points, enough: states + 1 };
        let anchors = (self.inside.states() <= MOST_SURVEYED_STATES)
            .then(|| Anchors::find(&self.inside, class, effort, &brief).ok());
        let learner = match anchors.flatten() {
            Some(anchors) => Learner::anchored(states, class, &Arc::new(anchors), 0),
            None => Learner::new(states, self.inside.letters(), class, 0),
        };
        match separate::settle(learner, &Rule::Buchi, &mut words.to_vec(), self.budget, &mut |c| {
            self.mistake(c)
        })? {
            Proposal::Refuted(refutation) => Ok(refutation),
            Proposal::Fits(_) => unreachable!("the paper's formula refuted a size that suffices"),
        }
    }
}
