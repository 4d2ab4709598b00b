//! The switches that mutants.py adds to its copy of the checker. They are no part of the crate.
//!
//! `MUTANT` names the one that is on. Without it, each switch that would have changed a value
//! writes its number to the file `CHANGES`, so that its mutant can skip the other tests.

use std::io::Write;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static MUTANT: LazyLock<Option<usize>> =
    LazyLock::new(|| std::env::var("MUTANT").ok()?.parse().ok());
static NOTED: [AtomicBool; 1 << 14] = [const { AtomicBool::new(false) }; 1 << 14];

/// Is asked only where the mutant would differ from the original.
fn is_on(number: usize) -> bool {
    if MUTANT.is_none() && !NOTED[number].swap(true, Relaxed) {
        let path = std::env::var("CHANGES").unwrap();
        let mut file = std::fs::File::options().append(true).open(path).unwrap();
        file.write_all(format!("{number}\n").as_bytes()).unwrap();
    }
    *MUTANT == Some(number)
}

pub fn always(number: usize, holds: bool) -> bool {
    holds || is_on(number)
}

pub fn never(number: usize, holds: bool) -> bool {
    holds && !is_on(number)
}

pub fn runs(number: usize) -> bool {
    !is_on(number)
}

pub fn heeded<T, E>(number: usize, outcome: Result<T, E>) -> Result<(), E> {
    match outcome {
        Err(failure) if !is_on(number) => Err(failure),
        _ => Ok(()),
    }
}

pub fn less<T: PartialOrd>(number: usize, a: &T, b: &T) -> bool {
    a < b || (a == b && is_on(number))
}

pub fn at_most<T: PartialOrd>(number: usize, a: &T, b: &T) -> bool {
    a < b || (a == b && !is_on(number))
}

pub fn greater<T: PartialOrd>(number: usize, a: &T, b: &T) -> bool {
    less(number, b, a)
}

pub fn at_least<T: PartialOrd>(number: usize, a: &T, b: &T) -> bool {
    at_most(number, b, a)
}
