//! The state of a search.

use std::sync::Arc;

use crate::automaton::{Coloured, Lasso, Nba};
use crate::bounds::lower::Refutation;

/// All that a search has established. It is enough to certify both bounds, and to go on later.
#[derive(Clone)]
pub struct Standing {
    /// The smallest Büchi automaton known for the language.
    pub best: Nba,
    /// In a class with another acceptance, the smallest automaton known in that class.
    pub coloured: Option<Coloured>,
    pub refutation: Arc<Refutation>,
    /// The counterexamples so far, and whether each is good.
    pub words: Vec<(Lasso, bool)>,
}

impl Standing {
    pub fn new(best: Nba) -> Self {
        let refutation = Arc::new(Refutation::trivial());
        Self { best, coloured: None, refutation, words: Vec::new() }
    }

    /// `best` and `coloured` have the same language.
    pub fn beside(best: Nba, coloured: Coloured) -> Self {
        Self { coloured: Some(coloured), ..Self::new(best) }
    }

    /// Takes the automaton of `other`, which is about the same problem, if that is smaller.
    pub fn take_smaller(&mut self, other: &Self) {
        if other.upper() < self.upper() {
            (self.best, self.coloured) = (other.best.clone(), other.coloured.clone());
        }
    }

    pub fn lower(&self) -> usize {
        self.refutation.lower_bound()
    }

    pub fn upper(&self) -> usize {
        self.coloured.as_ref().map_or(self.best.states(), Coloured::states)
    }

    pub fn is_minimal(&self) -> bool {
        self.lower() == self.upper()
    }
}
