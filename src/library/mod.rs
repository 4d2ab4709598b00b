//! The jobs. The command line and Python are thin callers of these.
//!
//! What `lib.rs` exports from here is the public interface. Its types wrap the internal ones, which
//! can then change freely. The command line sees a little more, and nothing below this module but
//! errors.

pub mod audit;
mod automaton;
pub mod batch;
pub mod census;
mod job;
mod keeper;
pub mod memory;
mod minimize;
pub mod operations;
mod options;
pub mod report;
mod separate;
mod solution;
pub mod source;
mod teacher;
mod watch;
mod word;

pub use automaton::Automaton;
pub use job::Job;
pub use keeper::Certificate;
pub use minimize::minimize;
pub use options::{Options, Progress};
pub use separate::{Words, separate};
pub use solution::{Outcome, Solution};
pub use teacher::{Teacher, learn};
pub use word::Word;

pub use crate::automaton::{Acceptance, Class, Condition, FullClass, Initial};
pub use crate::certificate::{Directory, MANIFEST};
pub use crate::search::paper::Method;
pub use crate::syntax::format::{Format, Input};
