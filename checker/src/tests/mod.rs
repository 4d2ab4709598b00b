//! The checker's tests. `BUCHIMIN_ROUNDS=100` runs the seeded ones 100 times as long.

pub mod acceptance;
mod binding;
mod circuits;
mod clauses;
mod cuts;
mod drat;
mod export;
mod files;
mod forge;
mod forgeries;
mod fuzz;
mod greatest;
mod hints;
mod layout;
pub mod limits;
mod ltl;
mod never;
pub mod oracle;
mod origin;
mod originals;
mod patterns;
mod peers;
pub mod random;
mod readers;
pub mod solver;
mod soundness;
mod tours;
mod witnesses;

use crate::trusted::failure::{Failure, Result};

/// The reason of a failure after `rejected: ` or `unknown: `, or else `ok`.
pub fn outcome<T>(result: Result<T>) -> String {
    match result {
        Ok(_) => "ok".to_owned(),
        Err(Failure::Rejected(reason)) => format!("rejected: {reason}"),
        Err(Failure::Unknown(reason) | Failure::Limit(reason)) => format!("unknown: {reason}"),
    }
}

#[test]
fn each_verdict_has_its_exit_code() {
    use crate::Verdict::{self, Bounds, Minimal, NotVerified, Refuted, Unknown};
    let verdicts = [Minimal(2), Refuted, NotVerified, Unknown, Bounds(1, 2)];
    assert_eq!(verdicts.map(Verdict::exit_code), [0, 0, 1, 2, 3]);
}
