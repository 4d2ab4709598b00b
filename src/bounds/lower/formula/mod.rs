//! The formula "some automaton with n states fits the sample", as docs/formula.md defines it.

mod anchor;
mod block;
mod encode;
mod greatest;
mod loops;
mod ring;
mod variables;

pub use anchor::{Anchor, Tour};
pub use block::{Block, Node, Prefix, Return};
pub use encode::Encoder;
pub use variables::{Name, Numbering};
