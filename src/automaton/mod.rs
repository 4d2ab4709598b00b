//! Automata, letters and lasso words.

mod alphabet;
pub(crate) mod bdd;
mod class;
mod coloured;
pub(crate) mod condition;
pub(crate) mod label;
mod lasso;
pub(crate) mod limits;
mod named;
mod nba;
pub(crate) mod partition;
#[cfg(test)]
pub mod random;
mod rule;
pub mod scc;
mod set;

pub use alphabet::Alphabet;
pub(crate) use alphabet::{Notes, c_string, spell_proposition, spell_symbol, spell_word};
pub(crate) use class::{ANY, ONE_START};
pub use class::{Acceptance, Class, Initial};
pub use coloured::{Coloured, Move};
pub use condition::Condition;
pub use lasso::{Lasso, Letter};
pub use named::Automaton;
pub use nba::{Edge, Nba, State};
pub use rule::{FullClass, Rule};
pub use set::BitSet;
