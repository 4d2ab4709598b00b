//! The Hanoi Omega-Automata format, version 1, without alternation.

mod condition;
mod formula;
mod lexer;
mod read;
mod write;

pub use read::read;
pub use write::write;
