//! The limits of docs/limits.md. Past one, the verdict is UNKNOWN.

use super::failure::{Failure, Result};

pub struct Limit(pub usize, pub &'static str);

pub const FILE: Limit = Limit(256 << 20, "bytes in a file");
pub const PROOF: Limit = Limit(u32::MAX as usize, "bytes in a proof");
pub const STATES: Limit = Limit(100_000, "states");
pub const PROPOSITIONS: Limit = Limit(4096, "propositions");
pub const LETTERS: Limit = Limit(65_536, "letter classes");
pub const NESTING: Limit = Limit(500, "levels of nesting");
pub const SETS: Limit = Limit(64, "acceptance sets");
pub const WORD: Limit = Limit(100_000, "letters in a word");
pub const ALL_WORDS: Limit = Limit(1 << 20, "letters in all distinct words");
pub const TOUR: Limit = Limit(1 << 18, "letters in the sets of a tour");
pub const PAIRS: Limit = Limit(1_500_000, "states of a product");
pub const TRANSITIONS: Limit = Limit(1 << 23, "transitions in an automaton or product");
pub const LITERALS: Limit = Limit(1 << 28, "literals in the formula");
pub const STORE: Limit = Limit(1 << 30, "literals and clauses in formula and proof");
pub const CONVERSION: Limit = Limit(1 << 23, "steps to convert an acceptance condition");
pub const CONDITION: Limit = Limit(10_000, "bytes in the condition of a class");
pub const DISJUNCTS: Limit = Limit(1024, "terms in the normal form of the result's condition");
/// Each `Inf` atom of a term becomes an acceptance set.
pub const ATOMS: Limit = Limit(64, "Fin or Inf atoms in a term of the result's condition");
pub const DAMAGE: Limit = Limit(1000, "damaged automata in a file");
pub const JUMPS: Limit = Limit(500, "jumps in a row");
pub const COPIES: Limit = Limit(1 << 20, "states after converting an acceptance condition");
pub const LTL: Limit = Limit(1 << 20, "bytes in an LTL formula");
pub const LTL_NESTING: Limit = Limit(1200, "levels of nesting in an LTL formula");
pub const READING: Limit = Limit(1 << 24, "steps to read an LTL formula");
pub const TERMS: Limit = Limit(200_000, "terms in the normal form of an LTL formula");
pub const TABLEAU: Limit = Limit(1 << 30, "steps to build a tableau");
pub const MOVES: Limit = Limit(1 << 18, "moves of a state of a tableau");
pub const TABLEAU_STATES: Limit = Limit(500_000, "states of a tableau");
/// The further steps on decision diagrams that the guards of a tableau may take.
pub const GUARDS: usize = 1 << 22;

impl Limit {
    pub fn check(&self, count: usize) -> Result<()> {
        super::stop::poll()?;
        let &Limit(most, what) = self;
        #[cfg(test)]
        let most = most.min(crate::tests::limits::lowered(what));
        if count > most {
            return Err(Failure::Limit(format!("past the limit of {most} {what}")));
        }
        Ok(())
    }
}
