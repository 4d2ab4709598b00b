//! An automaton that has been read, with what a certificate has to say about its file.

use std::fmt;
use std::sync::Arc;

use super::graph::{Form, Parsed};
use super::original::Original;
use super::simplified::Simplified;
use super::{Format, typos, write};
use crate::automaton::{Acceptance, Alphabet, Automaton, BitSet, Class, Coloured, FullClass, Rule};
use crate::base::error::Error;

/// In HOA each symbol is a valuation of all of them, so the text grows with their square.
const MOST_SYMBOLS_IN_HOA: usize = 1000;

/// Where an automaton came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    /// The name of the file or stream.
    pub file: String,
    /// Its place among the automata there, bad ones included, counted from 1.
    pub index: usize,
    /// It is the first, and no other follows. Of a pipe only what has arrived is known.
    pub alone: bool,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.alone {
            f.write_str(&self.file)
        } else {
            write!(f, "{}, automaton {}", self.file, self.index)
        }
    }
}

/// An automaton as it was read.
#[derive(Clone, Debug)]
pub struct Input {
    /// The file's language, with Büchi acceptance on edges and any number of initial states.
    pub automaton: Automaton,
    /// The file's format. A formula counts as HOA.
    pub format: Format,
    /// Where it came from.
    pub origin: Origin,
    /// The number of states as the file counts them.
    pub states: usize,
    /// The form that it has in the file.
    pub(crate) form: Form,
    pub(crate) original: Option<Arc<Original>>,
    /// A certificate's input files: `input.hoa` or `input.ba` as it was read; or, where the
    /// checker does not read the format, `original.*` and its conversion to one of those.
    pub(crate) files: Vec<(String, Vec<u8>)>,
    /// What the user should know about the file.
    pub warnings: Vec<String>,
}

/// An automaton with its own acceptance condition, over the letters that it tells apart.
pub struct Member {
    pub alphabet: Arc<Alphabet>,
    pub automaton: Coloured,
}

impl Member {
    /// Over `alphabet`, each of whose letters is read as one of its valuations.
    pub fn over(&self, alphabet: &Alphabet) -> Coloured {
        self.automaton.split_letters(alphabet.len(), &self.alphabet.parts_in(alphabet))
    }

    /// The automaton with the sets and the condition of `class`, if it lies in that.
    pub fn within(self, class: &FullClass) -> Option<Self> {
        let Self { alphabet, automaton } = self;
        let condition = class.rule.condition();
        let automaton = match class.rule {
            Rule::Condition(_) => {
                let same = Simplified::from(automaton.condition()) == Simplified::from(&condition);
                same.then(|| automaton.recoloured(condition, |_, step| Some(step)))?
            }
            _ => {
                automaton.as_generalized().filter(|it| it.condition().sets() <= condition.sets())?
            }
        };
        class.has_shape_of(&automaton).then(|| Self { alphabet, automaton: automaton.joined() })
    }
}

impl Input {
    pub(super) fn new(
        parsed: Parsed,
        format: Format,
        origin: Origin,
        text: Vec<u8>,
    ) -> Result<Self, Error> {
        let Parsed { automaton, states, form, original, checkable, mut warnings, emptiness } =
            parsed;
        warnings.extend(typos::invisible_character(automaton.alphabet.names()));
        warnings.extend(emptiness.map(|reason| reason.warning(format)));
        let extension = format.extension();
        let files = if checkable {
            vec![(format!("input.{extension}"), text)]
        } else {
            vec![conversion(&automaton)?, (format!("original.{extension}"), text)]
        };
        Ok(Self { automaton, format, origin, states, form, original, files, warnings })
    }

    /// Whether the automaton lies in `class` as the file has it, before any conversion.
    pub fn in_class(&self, class: Class) -> bool {
        self.form.buchi
            && (self.form.state_based || class.acceptance == Acceptance::Transition)
            && class.contains(&self.automaton.nba)
    }

    /// As [`Self::in_class`], for a class with any acceptance.
    pub(crate) fn lies_in(&self, class: &FullClass) -> bool {
        if class.is_buchi() { self.in_class(class.shape) } else { self.member_of(class).is_some() }
    }

    /// The formula that it was translated from.
    pub(crate) fn formula(&self) -> Option<&str> {
        let (_, text) = self.files.iter().find(|(name, _)| name == "original.ltl")?;
        str::from_utf8(text).ok()
    }

    /// The automaton as the file has it. Nothing if it is past a limit in that form.
    pub(crate) fn unconverted(&self) -> Option<Member> {
        let Automaton { alphabet, nba, .. } = &self.automaton;
        let (alphabet, automaton) = match &self.original {
            Some(original) => original.lettered(alphabet).ok()?,
            None => (alphabet.clone(), Coloured::of(nba)),
        };
        Some(Member { alphabet, automaton })
    }

    /// The automaton as the file has it, if it lies in `class`.
    pub(crate) fn member_of(&self, class: &FullClass) -> Option<Member> {
        let hides_marks = self.original.is_none() && !self.form.state_based;
        if hides_marks && class.shape.acceptance == Acceptance::State {
            return None;
        }
        self.unconverted()?.within(class)
    }
}

/// `automaton` as a certificate's input file.
fn conversion(automaton: &Automaton) -> Result<(String, Vec<u8>), Error> {
    let Automaton { alphabet, nba, .. } = automaton;
    // The alphabet of a BA file is the symbols that occur in it.
    let all_occur = || {
        let used = nba.all_edges().map(|(_, edge)| edge.letter.index());
        BitSet::from_members(alphabet.len(), used).iter().count() == alphabet.len()
    };
    if alphabet.is_symbols()
        && alphabet.len() > MOST_SYMBOLS_IN_HOA
        && all_occur()
        && let Ok(text) = write(automaton, Format::Ba)
    {
        return Ok(("input.ba".to_owned(), text.into_bytes()));
    }
    Ok(("input.hoa".to_owned(), write(automaton, Format::Hoa)?.into_bytes()))
}
