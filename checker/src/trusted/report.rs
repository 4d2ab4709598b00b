//! Verdicts, and how they are printed.

use super::failure::{Failure, Result};
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// The outcome of a check. It displays as the verdict line without the leading `s`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Verdict {
    /// The result is right and minimal, with so many states.
    Minimal(usize),
    /// The result is right and has the second number of states. At least the first are needed.
    Bounds(usize, usize),
    /// The formula given to [`check_drat`](crate::check_drat) is unsatisfiable.
    Refuted,
    /// An obligation does not hold.
    NotVerified,
    /// Something is unreadable, of a newer format, or past a limit.
    Unknown,
}

impl Verdict {
    /// The exit code of `buchimin-check`.
    pub fn exit_code(self) -> u8 {
        match self {
            Self::Minimal(_) | Self::Refuted => 0,
            Self::NotVerified => 1,
            Self::Unknown => 2,
            Self::Bounds(..) => 3,
        }
    }
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Minimal(size) => write!(out, "VERIFIED MINIMAL {size}"),
            Self::Bounds(lower, size) => write!(out, "VERIFIED BOUNDS {lower} {size}"),
            Self::Refuted => write!(out, "VERIFIED"),
            Self::NotVerified => write!(out, "NOT VERIFIED"),
            Self::Unknown => write!(out, "UNKNOWN"),
        }
    }
}

/// Whether a verdict is about the user's formula or file, where the input is a conversion of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Original {
    /// The input has the language of the original.
    Checked,
    /// That was not established, so the verdict is only about the input.
    Unchecked,
}

/// What a check has established so far.
#[derive(Default)]
pub struct Findings {
    pub lines: Vec<String>,
    pub original: Option<Original>,
    pub peculiarities: Vec<String>,
    pub class: Option<Value>,
}

/// A verdict and the way to it. It displays as the `c` lines and the `s` line.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The outcome.
    pub verdict: Verdict,
    /// What was established, one sentence each, without the leading `c`.
    pub lines: Vec<String>,
    /// Why the verdict is [`Verdict::NotVerified`] or [`Verdict::Unknown`].
    pub reason: Option<String>,
    /// `None` if the certificate has no original.
    pub original: Option<Original>,
    /// How the claim differs from the usual one, for a summary.
    pub(crate) peculiarities: Vec<String>,
    /// The class in JSON, if the manifest could be read.
    pub(crate) class: Option<Value>,
}

impl Report {
    pub(crate) fn of(work: impl FnOnce(&mut Findings) -> Result<Verdict>) -> Self {
        let mut findings = Findings::default();
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| work(&mut findings)));
        let (verdict, reason) = match outcome {
            Ok(Ok(verdict)) => (verdict, None),
            Ok(Err(Failure::Rejected(reason))) => (Verdict::NotVerified, Some(reason)),
            Ok(Err(Failure::Unknown(reason) | Failure::Limit(reason))) => {
                (Verdict::Unknown, Some(reason))
            }
            Err(_) => (Verdict::Unknown, Some("the checker has a bug; please report it".into())),
        };
        let Findings { lines, original, peculiarities, class } = findings;
        Self { verdict, lines, reason, original, peculiarities, class }
    }
}

/// A name with a line break in it must not be able to print a verdict, or to turn text around.
pub fn one_line(text: &str) -> String {
    let moves =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(moves, "\u{fffd}")
}

impl std::fmt::Display for Report {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        for line in self.lines.iter().chain(&self.reason) {
            writeln!(out, "c {}", one_line(line))?;
        }
        writeln!(out, "s {}", self.verdict)
    }
}
