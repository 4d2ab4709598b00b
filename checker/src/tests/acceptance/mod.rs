//! Format 3: generalized Büchi automata, and deterministic automata with any condition.

mod archives;
mod certificates;
mod classes;
mod clauses;
mod forgeries;
mod languages;
mod model;
mod soundness;
