//! Heuristic reductions, which give the upper bound. docs/teacher.md has the arguments.

mod class;
pub mod coloured;
mod copies;
mod detours;
pub(crate) mod draft;
mod flips;
mod merges;
mod moves;
mod options;
mod orders;
mod probes;
mod repair;
mod rewrite;
mod shrink;
mod spread;
#[cfg(test)]
mod tests;
mod thorough;
mod tidy;
mod walk;

pub use class::into_class;
pub use copies::fewer_copies;
pub use flips::Flipper;
pub use merges::Merger;
pub use shrink::shrink;
pub use spread::{SPREAD_WORK, Spread, spread, spread_among};
pub use thorough::{settled, thorough};
pub use tidy::tidy;

pub(crate) use crate::automaton::ANY;
pub use crate::languages::quick;
use crate::languages::{marks, size};
