//! Exact minimization of Büchi automata, with certificates.
//!
//! [`minimize()`] finds an automaton with the fewest states for a language, [`separate`] one for good
//! and bad words, and [`learn()`] one for the language of a [`Teacher`]. Each gives a [`Solution`],
//! which can write the certificate that the crate `buchimin-check` verifies. [`audit()`] decides
//! someone else's claim of minimality.
//!
//! ```
//! use buchimin::{Automaton, Options, minimize};
//!
//! let input = Automaton::from_ltl("GFa & GFb")?;
//! let solution = minimize(&input, &Options::default())?.solution().expect("there is no timeout");
//! assert_eq!((solution.lower_bound(), solution.upper_bound()), (3, 3));
//! assert!(solution.automaton().difference(&input)?.is_none());
//! # Ok::<(), buchimin::Error>(())
//! ```

#![warn(missing_docs)]

mod automaton;
mod base;
mod bounds;
mod certificate;
#[doc(hidden)]
pub mod cli;
mod languages;
mod library;
mod search;
mod syntax;
mod translation;

pub use base::error::Error;
pub use library::audit::{Audit, Status, audit};
pub use library::{
    Acceptance, Automaton, Certificate, Class, Condition, Format, Initial, Options, Outcome,
    Progress, Solution, Teacher, Word, learn, minimize, separate,
};

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct LibraryManual;
