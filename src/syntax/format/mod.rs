//! File formats. docs/formats.md says how each one is read and written.

mod acceptance;
mod ba;
mod between;
mod bundle;
mod encoding;
mod foreign;
mod formulas;
mod gff;
pub(crate) mod graph;
mod hoa;
mod input;
mod lbtt;
pub(crate) mod markup;
mod never;
mod original;
mod picture;
mod reader;
mod sheet;
mod simplified;
mod source;
mod symbolic;
mod target;
#[cfg(test)]
mod tests;
mod typos;
mod word;

pub(crate) use acceptance::buchi_form;
pub(crate) use encoding::text;
pub use formulas::FormulaLine;
pub use input::{Input, Member, Origin};
pub(crate) use picture::svg::write as svg_with_tags;
pub(crate) use picture::tex::typewriter;
pub use reader::{Entry, Reader};
pub(crate) use sheet::Sheet;
pub(crate) use symbolic::spelled_like;
pub use word::Word;

use crate::automaton::{Acceptance, Automaton, Class, Condition, Initial};
use crate::base::error::Error;

/// A way to write an automaton down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// The Hanoi Omega-Automata format
    Hoa,
    /// The format of RABIT, FORKLIFT and Ranker
    Ba,
    /// GOAL's XML format
    Gff,
    /// A never claim for Spin
    #[value(alias = "spin", alias = "neverclaim")]
    Never,
    /// The format of LBTT
    Lbtt,
    /// A graph for Graphviz; output only
    #[value(alias = "gv")]
    Dot,
    /// A picture for LaTeX; output only
    #[value(alias = "tex")]
    Tikz,
    /// A picture; output only
    Svg,
}

impl Format {
    /// The usual extension of a file, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Hoa => "hoa",
            Self::Ba => "ba",
            Self::Gff => "gff",
            Self::Never => "never",
            Self::Lbtt => "lbtt",
            Self::Dot => "dot",
            Self::Tikz => "tikz",
            Self::Svg => "svg",
        }
    }

    pub(crate) fn from_extension(extension: &str) -> Option<Self> {
        <Self as clap::ValueEnum>::from_str(extension, true).ok()
    }

    /// Whether several automata may follow each other in one file.
    pub(crate) fn streams(self) -> bool {
        !matches!(self, Self::Ba | Self::Gff | Self::Svg)
    }

    /// Whether automata with this condition are written in the format.
    pub(crate) fn has(self, condition: &Condition) -> bool {
        match self {
            Self::Hoa | Self::Dot | Self::Tikz | Self::Svg => true,
            Self::Lbtt => *condition == Condition::generalized(condition.sets()),
            Self::Ba | Self::Gff | Self::Never => *condition == Condition::inf(0),
        }
    }

    /// The widest class of automata that the format can hold.
    pub(crate) fn class(self) -> Class {
        let (acceptance, initial) = match self {
            Self::Hoa | Self::Dot | Self::Tikz | Self::Svg => {
                (Acceptance::Transition, Initial::Many)
            }
            Self::Ba | Self::Never => (Acceptance::State, Initial::One),
            Self::Gff => (Acceptance::State, Initial::Many),
            Self::Lbtt => (Acceptance::Transition, Initial::One),
        };
        Class { acceptance, initial, deterministic: false }
    }
}

/// `automaton` as text, with every state, and with marks on states where that is possible.
///
/// # Errors
/// If the format cannot express the automaton.
pub fn write(automaton: &Automaton, format: Format) -> Result<String, Error> {
    write_with(automaton, format, Acceptance::State)
}

/// As [`write`], but [`Acceptance::Transition`] puts marks on edges if the format has them.
pub(crate) fn write_with(
    automaton: &Automaton,
    format: Format,
    marks: Acceptance,
) -> Result<String, Error> {
    check(automaton, format)?;
    let written = match format {
        Format::Gff => gff::write(automaton),
        Format::Never => never::write(automaton),
        Format::Ba => symbolic::over_symbols(automaton).and_then(|symbols| ba::write(&symbols)),
        _ => return write_sheet(&Sheet::of(automaton, marks), format),
    };
    written.map_err(|error| error.with_remedy("use `--to hoa`"))
}

/// Writes an automaton in one of the formats that have several acceptance sets.
///
/// # Errors
/// If `format` is another one, or cannot express the automaton.
pub(crate) fn write_sheet(sheet: &Sheet, format: Format) -> Result<String, Error> {
    let written = match format {
        Format::Hoa => return hoa::write(sheet),
        Format::Dot => Ok(picture::dot::write(sheet)),
        Format::Tikz => Ok(picture::tikz::write(sheet)),
        Format::Svg => Ok(picture::svg::write(sheet, &[])),
        Format::Lbtt if format.has(&sheet.condition) && sheet.initial.len() == 1 => {
            lbtt::write(sheet)
        }
        _ => {
            let (name, condition) = (format.extension(), &sheet.condition);
            Err(Error::new(format!("an automaton with {condition} is not written as {name}")))
        }
    };
    written.map_err(|error| error.with_remedy("use `--to hoa`"))
}

/// Warnings for the user who writes `automaton` in `format`: names that other tools cannot read.
pub(crate) fn caveats(automaton: &Automaton, format: Format) -> Vec<String> {
    match format {
        Format::Never => never::caveats(&automaton.alphabet),
        Format::Ba => ba::caveats(&automaton.alphabet),
        Format::Lbtt => lbtt::caveats(&automaton.alphabet),
        _ => Vec::new(),
    }
}

/// Whether the format has room for the marks and initial states of `automaton`.
pub(crate) fn check(automaton: &Automaton, format: Format) -> Result<(), Error> {
    let (nba, class) = (&automaton.nba, format.class());
    let lacks = |what: &str| {
        let cause = format!("the format {} cannot express {what}", format.extension());
        Err(Error::new(cause)
            .with_remedy("use `--to hoa`, or `buchimin convert`, which adds states"))
    };
    if class.acceptance == Acceptance::State && !nba.is_state_based() {
        return lacks("acceptance on transitions");
    }
    if class.initial == Initial::One && nba.initial().len() != 1 {
        return lacks(&format!("{} initial states", nba.initial().len()));
    }
    Ok(())
}
