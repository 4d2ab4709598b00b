//! The smallest automaton for a sample of good and bad words, or for a teacher's language.
//!
//! Sizes are counted up. A learner is given only the words that its candidates get wrong, so a
//! large sample costs little more than the part of it that matters. Every condition of the formula
//! is about a word of the sample, which is what the claim `"separates"` asks for.

mod points;
mod sample;
mod suffixes;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use sample::Sample;

use crate::automaton::{FullClass, Lasso, Nba, Rule};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::Standing;
use crate::bounds::lower::{Learner, Proposal, Refutation};
use crate::languages;
use crate::search::Progress;
use crate::syntax::format::buchi_form;
use points::Points;

/// A word, and whether it is good.
pub type Example = (Lasso, bool);

/// Gives a word that a candidate gets wrong, if there is one beyond the sample.
pub type Teacher<'a> = &'a mut dyn FnMut(&Nba) -> Result<Option<Example>, Stopped>;

/// How many of a candidate's mistakes the learner is shown at once.
const MISTAKES: usize = 4;
/// A learner that needs more memory ends the search as a deadline does.
const MOST_BYTES: usize = 2 << 30;

/// A candidate of `learner` with the acceptance of `rule`, as the upper bound of a standing.
fn propose(
    learner: &mut Learner,
    rule: &Rule,
    budget: &Budget,
) -> Result<Proposal<Standing>, Stopped> {
    if *rule == Rule::Buchi {
        return Ok(match learner.propose(budget)? {
            Proposal::Fits(candidate) => Proposal::Fits(Standing::new(candidate.trimmed())),
            Proposal::Refuted(refutation) => Proposal::Refuted(refutation),
        });
    }
    Ok(match learner.propose_coloured(&rule.terms(), budget)? {
        Proposal::Fits(candidate) => {
            let candidate = languages::deterministic::trimmed(&candidate);
            Proposal::Fits(Standing::beside(buchi_form(&candidate).or(Err(Stopped))?, candidate))
        }
        Proposal::Refuted(refutation) => Proposal::Refuted(refutation),
    })
}

/// Decides whether the learner's number of states suffices for `words` and for the teacher, whose
/// counterexamples join `words`.
pub fn settle(
    mut learner: Learner,
    rule: &Rule,
    words: &mut Vec<Example>,
    budget: &Budget,
    teacher: Teacher,
) -> Result<Proposal<Standing>, Stopped> {
    while learner.memory() < MOST_BYTES {
        let candidate = match propose(&mut learner, rule, budget)? {
            Proposal::Fits(candidate) => candidate,
            refuted => return Ok(refuted),
        };
        budget.check()?;
        let wrong =
            words.iter().filter(|(word, good)| languages::accepts(&candidate.best, word) != *good);
        let mut mistakes: Vec<Example> = wrong.take(MISTAKES).cloned().collect();
        if mistakes.is_empty() {
            let Some(example) = teacher(&candidate.best)? else {
                return Ok(Proposal::Fits(candidate));
            };
            words.push(example.clone());
            mistakes.push(example);
        }
        mistakes.iter().for_each(|(word, good)| learner.add_word(word, *good));
    }
    Err(Stopped)
}

/// Settles the least size that `refutation` leaves open, or a larger one that a fooling set in the
/// sample rules out.
pub fn step(
    sample: &mut Sample,
    refutation: &Refutation,
    class: &FullClass,
    budget: &Budget,
    teacher: Teacher,
) -> Result<Proposal<Standing>, Stopped> {
    sample.words.sort_by_key(|(word, _)| word.positions() + word.cycle().len());
    let points = Points::choose(&sample.words, class.shape, budget)?;
    let states = refutation.lower_bound().max(points.pinned().saturating_sub(1));
    let learner = points.learner(states, sample.alphabet.len());
    settle(learner, &class.rule, &mut sample.words, budget, teacher)
}

/// Moves the bounds of `standing`, whose automaton fits the sample, until they meet or `budget` ends.
pub fn separate(
    sample: &mut Sample,
    mut standing: Standing,
    class: &FullClass,
    budget: &Budget,
    observer: &dyn Fn(&Progress),
) -> Standing {
    standing.words.clone_from(&sample.words);
    while !standing.is_minimal() {
        observer(&Progress::of(&standing, &|| standing.clone()));
        match step(sample, &standing.refutation, class, budget, &mut |_| Ok(None)) {
            Ok(Proposal::Refuted(refutation)) => standing.refutation = Arc::new(refutation),
            Ok(Proposal::Fits(candidate)) => standing.take_smaller(&candidate),
            Err(Stopped) => break,
        }
        assert!(standing.lower() <= standing.upper(), "a size that suffices was refuted");
    }
    standing
}
