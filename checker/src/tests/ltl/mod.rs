//! The reader and the tableau of LTL, and certificates about formulas.

mod fairness;
mod forgeries;
mod formulas;
mod limits;
mod readings;
mod semantics;
mod spot;

use crate::trusted::bdd::{Bdd, Formula, Operator};
use crate::trusted::ltl::moves::Moves;
use crate::trusted::ltl::normal::{Both, Terms};
use crate::trusted::ltl::read;

/// The guard of each letter. Made first, these have the same numbers in every `Bdd`.
fn letters(bdd: &mut Bdd) -> [Formula; 8] {
    std::array::from_fn(|letter| {
        let literals = (0..3).map(|name| bdd.literal(name, letter >> name & 1 == 1)).collect();
        bdd.fold(Operator::And, literals).unwrap()
    })
}

/// The moves and the two terms of a formula, where `a`, `b` and `c` are the names 0, 1 and 2.
fn prepare(text: &str) -> (Moves, Both) {
    let mut bdd = Bdd::new();
    for name in formulas::NAMES {
        bdd.names.number(name.to_owned());
    }
    letters(&mut bdd);
    let (terms, root) = Terms::of(&read(text).unwrap(), &mut bdd).unwrap();
    (Moves::new(terms, bdd), root)
}
