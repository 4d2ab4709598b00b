//! An automaton as its file gives it, with generalized Büchi acceptance.

use super::acceptance;
use super::bdd::{Formula, Name};
use super::failure::Result;
use super::formats::{Automaton, Format};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Label {
    Formula(Formula),
    Symbol(Name),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Transition {
    pub label: Label,
    pub to: usize,
    /// Bit i says that the transition, or its source, is in acceptance set i.
    pub marks: u64,
}

/// The atom of `Inf(set)`, or of `Inf(!set)` when `inside` is false.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Inf {
    pub set: usize,
    pub inside: bool,
}

impl Inf {
    /// Whether a transition with these marks lies in the set, or in its complement.
    pub fn is_met_by(self, marks: u64) -> bool {
        (marks >> self.set & 1 == 1) == self.inside
    }
}

#[derive(Clone, Default, PartialEq)]
pub struct Source {
    pub is_hoa: bool,
    /// The declared propositions, or the symbols that occur.
    pub names: Vec<Name>,
    pub initial: Vec<usize>,
    /// One list per state.
    pub transitions: Vec<Vec<Transition>>,
    /// A conjunction without repetitions. `None` is the condition `f`.
    pub acceptance: Option<Vec<Inf>>,
    pub warnings: Vec<String>,
}

impl Source {
    /// Takes an input, a via file or a result, which must need no conversion.
    pub fn as_written(automaton: Automaton) -> Result<Self> {
        let Automaton { format, graph, condition, .. } = automaton;
        readable!(matches!(format, Format::Hoa | Format::Ba), "expected HOA or BA");
        readable!(condition.is_conjunction(), "acceptance must be t, f or a conjunction of Inf");
        Ok(acceptance::as_written(graph, &condition))
    }

    /// The usual degeneralization: a run at `level` waits for that conjunct. Gives the level
    /// after a transition, and whether the last conjunct was passed, which is the new mark.
    pub fn advance(&self, level: usize, marks: u64) -> (usize, bool) {
        let Some(conjuncts) = &self.acceptance else { return (0, false) };
        let missed = (level..conjuncts.len()).find(|&i| !conjuncts[i].is_met_by(marks));
        missed.map_or((0, true), |i| (i, false))
    }

    /// How many levels there are.
    pub fn levels(&self) -> usize {
        self.acceptance.as_ref().map_or(1, |conjuncts| conjuncts.len().max(1))
    }
}
