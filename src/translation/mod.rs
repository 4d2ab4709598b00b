//! The translation of LTL to Büchi automata. See docs/ltl.md.
//!
//! ```text
//! normal, rewrite              the formula in negation normal form, simplified
//! fairness, absorption         the rules for G F and F G, and for parts that imply each other
//! tableau                      a generalized Büchi automaton
//! suspension, scenario         its components, joined with what must hold in the limit
//! simulation, degeneralize     a small Büchi automaton
//! weak                         a smaller one, for obligations
//! choice                       the best of several constructions
//! coloured                     all of them with their acceptance sets, also for the negation
//! boolean                      a deterministic automaton, from one for each part
//! ```

mod absorption;
mod assembly;
mod boolean;
mod choice;
mod coloured;
mod degeneralize;
mod fairness;
mod formula;
mod generalized;
mod labels;
mod normal;
mod numbering;
mod rewrite;
mod scenario;
mod simulation;
mod suspension;
mod tableau;
#[cfg(test)]
mod tests;
mod weak;

use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::syntax::format::{self, Format, Input, Reader};
use crate::syntax::ltl::{Tree, parse};
pub use boolean::by_parts;
pub use coloured::{negation, with_sets};
use labels::{Failure, Outcome};

/// What stands for a formula where a message names a file.
const SOURCE: &str = "<formula>";
/// An automaton with fewer edges is written quickly, and so is delivered even when time is up.
const MANY_EDGES: usize = 100_000;

/// An automaton for `formula`, or `None` if `budget` ends before there is one. The result depends
/// on the budget only if that ends. An error says that the formula is malformed, or too large.
pub fn translate(formula: &str, budget: &Budget) -> Result<Option<Input>, Error> {
    let tree = parse(formula).map_err(|error| error.in_file(SOURCE))?;
    let mut input = match convert(&tree, formula.trim(), budget) {
        Ok(input) => input,
        Err(Failure::Stopped) => return Ok(None),
        Err(Failure::PastLimit(error)) => {
            let cause = format!("the formula is too large to translate: {}", error.cause());
            let remedy = "translate it with another tool, and give buchimin the automaton";
            return Err(Error::new(cause).with_remedy(remedy).in_file(SOURCE));
        }
    };
    input.files.push(("original.ltl".to_owned(), format!("{}\n", formula.trim()).into_bytes()));
    input.warnings = tree.warnings;
    Ok(Some(input))
}

fn convert(tree: &Tree, name: &str, budget: &Budget) -> Outcome<Input> {
    let mut automaton = choice::automaton(tree, budget)?;
    if automaton.nba.edge_count() > MANY_EDGES {
        budget.check()?;
    }
    automaton.name = Some(name.to_owned());
    // Reading the text back gives the letters that a reader of the certificate will find.
    Ok(Reader::from_bytes(SOURCE, format::write(&automaton, Format::Hoa)?).single()?)
}
