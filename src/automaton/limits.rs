//! How large an input may be. docs/formats.md lists these for users.

use crate::base::error::Error;

/// An upper bound on a count, with the words for what is counted.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub most: usize,
    what: &'static str,
}

pub const STATES: Limit = Limit { most: 100_000, what: "states" };
pub const PROPOSITIONS: Limit = Limit { most: 4096, what: "propositions" };
pub const LETTERS: Limit = Limit { most: 65_536, what: "symbols or classes of letters" };
pub const NESTING: Limit = Limit { most: 500, what: "levels of nesting" };
/// In prefix notation, a flat label nests as deeply as it is long.
pub const PREFIX_NESTING: Limit = Limit { most: 70_000, what: "levels of nesting" };
/// Rewriting `<->` or `F[0:9]` into basic operators makes a formula deeper than its text.
pub const FORMULA_HEIGHT: Limit = Limit { most: 1500, what: "levels of basic operators" };
pub const SETS: Limit = Limit { most: 64, what: "acceptance sets" };
/// The sets of a class to minimize within, and the disjuncts of its condition or of the negation.
pub const CLASS_SETS: Limit = Limit { most: 32, what: "acceptance sets in a class" };
pub const CLASS_ATOMS: Limit =
    Limit { most: 64, what: "`Inf` and `Fin` in the condition of a class" };
pub const TERMS: Limit = Limit { most: 256, what: "disjuncts in a condition or its negation" };
pub const ATOMS: Limit = Limit { most: 10_000, what: "terms in an acceptance condition" };
pub const BYTES: Limit = Limit { most: 256 << 20, what: "bytes in one automaton's text" };
pub const WORD: Limit = Limit { most: 100_000, what: "letters in a word" };
pub const EDGES: Limit = Limit { most: 4_000_000, what: "transitions" };
pub const LITERALS: Limit = Limit { most: 8_000_000, what: "literals in the labels written" };
pub const CUBES: Limit = Limit { most: 4096, what: "conjunctions in one label" };

impl Limit {
    pub fn check(self, count: usize) -> Result<(), Error> {
        if count <= self.most { Ok(()) } else { Err(self.exceeded()) }
    }

    pub fn exceeded(self) -> Error {
        Error::new(format!("more than {} {}, which is the limit", self.most, self.what))
    }
}
