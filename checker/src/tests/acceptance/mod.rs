//! Format 3: generalized Büchi automata, and deterministic automata with any condition.

mod archives;
mod certificates;
mod classes;
mod clauses;
mod forgeries;
mod hints;
pub mod languages;
pub mod model;
mod soundness;
