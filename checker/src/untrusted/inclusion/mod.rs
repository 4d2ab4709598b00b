//! Finds a witness for L(A) ⊆ L(B), or a word that shows there is none.
//!
//! The searches take turns, with more fuel in each round: on the whole of B, and on a part of it.
//! Fuel counts steps and not time, so the outcome does not depend on the machine.

pub mod cycle;
mod direct;
mod exits;
mod letters;
mod narrow;
mod pairs;
mod part;
mod race;
mod runs;
mod safra;
mod simulation;
#[cfg(test)]
mod tests;
mod tokens;
mod tower;
mod traces;

use crate::trusted::buchi::{Buchi, Letter};
use crate::trusted::failure::Result;
use crate::trusted::inclusion::Witness;
use crate::trusted::limits::Limit;
use crate::trusted::stop;
use cycle::Lasso;
use letters::Pruned;
use pairs::Pairs;
use part::Part;
use race::Race;
use runs::Runs;

const SIZE: Limit = Limit(1 << 26, "entries in an inclusion witness");

enum Outcome {
    Proved(Witness),
    /// A word that A accepts, and on which the search saw B accept nothing.
    Suspect(Lasso),
    Unfinished,
    Failed,
}

struct Fuel {
    left: usize,
}

impl Fuel {
    fn burn(&mut self, amount: usize) -> Option<()> {
        stop::poll().ok()?;
        self.left = self.left.checked_sub(amount)?;
        Some(())
    }
}

/// A rejection names a word of `a` that `b` lacks.
pub fn prove(a: &Buchi, b: &Buchi, spell: &dyn Fn(Letter) -> String) -> Result<Witness> {
    let first = Pruned::by_letters(a, b)?;
    if let Some(witness) = direct::instead_of_product(&first.automaton, b) {
        return Ok(first.extend(witness));
    }
    let pairs = Pairs::new(&first.automaton, b)?;
    let second = Pruned::by_pairs(&pairs)?;
    let pairs = if second.is_smaller() { Pairs::new(&second.automaton, b)? } else { pairs };
    Ok(first.extend(second.extend(search(&pairs, b, spell)?)))
}

fn search(pairs: &Pairs, b: &Buchi, spell: &dyn Fn(Letter) -> String) -> Result<Witness> {
    let (mut whole, mut part) = (Race::new(pairs), Part::new(pairs.a, b));
    let mut has_tokens = true;
    loop {
        let outcome = match whole.round()? {
            Outcome::Unfinished => part.search(&mut Fuel { left: whole.fuel.min(SIZE.0) }),
            outcome => outcome,
        };
        match outcome {
            Outcome::Proved(witness) => return Ok(witness),
            Outcome::Suspect(lasso) => {
                let is_spurious = Runs::new(b, &lasso)?.exist();
                Limit(64, "slots in an inclusion witness").check(64 + usize::from(is_spurious))?;
                return Err(rejected!("this fails for {}", cycle::name(&lasso, spell)));
            }
            Outcome::Unfinished | Outcome::Failed => {}
        }
        if has_tokens {
            match tokens::search(pairs, &mut Fuel { left: whole.fuel.min(SIZE.0) }) {
                Outcome::Proved(witness) => return Ok(witness),
                outcome => has_tokens = matches!(outcome, Outcome::Unfinished),
            }
        }
    }
}
