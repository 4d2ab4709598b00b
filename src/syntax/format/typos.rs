//! Warnings about files that are well formed, and probably not what their authors meant.

use std::collections::HashMap;

use super::Format;
use super::graph::Graph;
use super::simplified::Simplified;
use crate::automaton::condition::Marks;
use crate::base::error::quoted;

/// Why an automaton with transitions accepts nothing, if it turns out to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emptiness {
    NoInitialState,
    NoTrueLabel,
    NoFirstStep,
    NothingMarked,
    UnusedSet,
    NoAcceptingCycle,
}

impl Emptiness {
    /// The likeliest reason. There is none if the file plainly means the empty language: it has
    /// no transition, or its acceptance condition is `f`.
    pub fn suspected<L>(graph: &Graph<L>) -> Option<Self> {
        if graph.transitions.is_empty()
            || Simplified::from(&graph.condition) == Simplified::Constant(false)
        {
            return None;
        }
        let used: Marks = graph.transitions.iter().fold(0, |used, edge| used | edge.marks);
        let starts = |from| graph.initial.binary_search(&from).is_ok();
        Some(if graph.initial.is_empty() {
            Self::NoInitialState
        } else if !graph.transitions.iter().any(|edge| starts(edge.from)) {
            Self::NoFirstStep
        } else if graph.sets > 0 && used == 0 {
            Self::NothingMarked
        } else if (used.count_ones() as usize) < graph.sets {
            Self::UnusedSet
        } else {
            Self::NoAcceptingCycle
        })
    }

    pub fn warning(self, format: Format) -> String {
        let reason = match self {
            Self::NoInitialState => "there is no initial state",
            Self::NoTrueLabel => "no letter satisfies any label",
            Self::NoFirstStep => "no transition leaves an initial state",
            Self::NothingMarked => "no transition is accepting or leaves an accepting state",
            Self::UnusedSet => "one of the acceptance sets has no transition",
            Self::NoAcceptingCycle => "no accepting cycle can be reached",
        };
        let hint = match (self, format) {
            (Self::NoInitialState, Format::Hoa) => " (`Start:`, with a capital, names one)",
            (Self::NoInitialState, Format::Lbtt) => " (a 1 after its number makes a state initial)",
            (Self::NothingMarked, Format::Hoa) => " (`{0}` after a state or an edge marks it)",
            (Self::NothingMarked, Format::Never) => " (its label must begin with `accept`)",
            _ => "",
        };
        format!("the language is empty: {reason}{hint}")
    }
}

/// A warning about the first name with a character that cannot be seen. Text that was pasted from
/// a page has such spaces, and a Windows code page has signs where Latin-1 has control codes.
pub fn invisible_character(names: &[String]) -> Option<String> {
    let is_invisible = |c: &char| {
        !c.is_ascii() && (c.is_control() || c.is_whitespace() || "\u{200b}\u{feff}".contains(*c))
    };
    names.iter().find_map(|name| {
        let character = name.chars().find(is_invisible)?;
        let advice = match character.is_control() {
            true => "text that is not UTF-8 is read as Latin-1, so save the file as UTF-8",
            false => "it does not count as a blank",
        };
        let (name, code) = (quoted(name), u32::from(character));
        Some(format!("the name {name} has the invisible character U+{code:04X}: {advice}"))
    })
}

/// A warning if two propositions are spelled alike but for blanks, as `x > 1` and `x>1` are.
pub fn names_that_differ_in_blanks(names: &[String]) -> Vec<String> {
    let mut seen: HashMap<String, &String> = HashMap::new();
    let twins = names.iter().find_map(|name| {
        let earlier = seen.insert(name.split_whitespace().collect(), name)?;
        Some([earlier, name].map(|name| quoted(name)))
    });
    Vec::from_iter(
        twins.map(|[a, b]| format!("{a} and {b} are read as two unrelated propositions")),
    )
}
