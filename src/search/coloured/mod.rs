//! The search among generalized Büchi automata, and among deterministic ones with any condition.
//!
//! It has the anchors, the learner and the teacher of the search among Büchi automata. Its standing
//! keeps a Büchi automaton for the teacher beside the best automaton of the class.

mod attempt;
mod grow;
mod start;
#[cfg(test)]
mod tests;
mod workers;

pub use start::{start, without_marks};
pub(super) use workers::run;

use crate::automaton::{Coloured, FullClass};
use crate::base::budget::Budget;
use crate::bounds::Standing;
use crate::bounds::upper::coloured;
use crate::languages::Language;

/// As [`super::tidy`].
pub fn tidy(standing: &mut Standing, class: &FullClass, budget: &Budget) {
    /// About 30 ms.
    const WORK: u64 = 3_000_000;
    let language = Language::of(standing.best.clone());
    let tidy = |best: &Coloured| coloured::tidy(&language, best, class, &budget.limited(WORK));
    standing.coloured = standing.coloured.as_ref().map(tidy);
}
