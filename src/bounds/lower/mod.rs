//! The learner: candidates that fit a sample, and the lower bound when there is none.

pub mod anchors;
pub mod cadical;
pub mod formula;
mod generalize;
mod problem;
mod product;
mod profile;
mod refutation;
mod sample;
mod solver;
mod table;
#[cfg(test)]
mod tests;
mod trace;

pub use generalize::generalize;
pub use product::{Meeting, lasso_automaton};
pub use profile::{Profile, Steps};
pub use refutation::Refutation;
pub use sample::{Learner, Proposal};
