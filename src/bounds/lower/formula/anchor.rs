//! Anchors and tours, in the shape that `certificate.json` gives them.

use serde::{Deserialize, Serialize};

use super::{Node, Prefix};
use crate::automaton::{Lasso, Letter};

/// A way to pick one state of the unknown automaton.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Anchor {
    /// The state that a run on stem·tail reaches after the stem.
    Point { stem: Vec<Letter>, tail: Lasso },
    /// A state on the accepting cycle of a run on stem·cycle^ω.
    Cycle {
        stem: Vec<Letter>,
        #[serde(rename = "loop")]
        cycle: Vec<Letter>,
        power: usize,
    },
    /// A state that a run on stem·cycle^n·tail passes twice.
    Pump {
        stem: Vec<Letter>,
        #[serde(rename = "loop")]
        cycle: Vec<Letter>,
        power: usize,
        tail: Lasso,
    },
    /// A state that a run on stem·cycle^ω leaves by a mark again and again, anywhere in the cycle.
    Peak {
        stem: Vec<Letter>,
        #[serde(rename = "loop")]
        cycle: Vec<Letter>,
        power: usize,
    },
    /// A state that the circuit of a tour leaves by this leg.
    Stop { tour: usize, leg: usize },
    /// The state at which the circuit of a tour begins, with a leg that passes a mark.
    Start { tour: usize },
}

/// A good word whose loop is cut into legs, none of which can be missed. An automaton for the
/// language has a *circuit* for it: a simple accepting cycle that takes every leg.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Tour {
    pub stem: Vec<Letter>,
    /// Repeated at least `power` times around each leg. It may be empty.
    pub rest: Vec<Letter>,
    pub power: usize,
    pub legs: Vec<Vec<Letter>>,
}

impl Tour {
    /// The good word whose run has the circuit, in an automaton with `states` states.
    pub fn word(&self, states: usize) -> Lasso {
        let rest = self.rest.repeat(states);
        let cycle = self.legs.iter().flat_map(|leg| rest.iter().chain(leg));
        Lasso::new(self.stem.clone(), cycle.copied().collect())
    }

    /// Whether each leg of the circuit is a single transition.
    pub fn is_of_letters(&self) -> bool {
        self.rest.is_empty() && self.legs.iter().all(|leg| leg.len() == 1)
    }

    /// The first place of each distinct leg.
    pub fn distinct_legs(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.legs.len()).filter(|&leg| !self.legs[..leg].contains(&self.legs[leg]))
    }

    pub fn rename_letters(&mut self, letter: &mut impl FnMut(Letter) -> Letter) {
        let words = [&mut self.stem, &mut self.rest].into_iter().chain(&mut self.legs);
        words.for_each(|word| rename_word(word, letter));
    }
}

impl Anchor {
    /// The good word whose run the anchor picks from, in an automaton with `states` states.
    pub fn word(&self, states: usize, tours: &[Tour]) -> Lasso {
        match self {
            Self::Point { stem, tail } => tail.after(stem),
            Self::Cycle { stem, cycle, .. } | Self::Peak { stem, cycle, .. } => {
                Lasso::new(stem.clone(), cycle.clone())
            }
            Self::Pump { stem, cycle, tail, .. } => tail.after(&cycle.repeat(states)).after(stem),
            Self::Stop { tour, .. } | Self::Start { tour } => tours[*tour].word(states),
        }
    }

    /// Its own stem, or that of its tour.
    pub fn stem<'a>(&'a self, tours: &'a [Tour]) -> &'a [Letter] {
        match self {
            Self::Point { stem, .. }
            | Self::Cycle { stem, .. }
            | Self::Pump { stem, .. }
            | Self::Peak { stem, .. } => stem,
            Self::Stop { tour, .. } | Self::Start { tour } => &tours[*tour].stem,
        }
    }

    pub fn stem_mut<'a>(&'a mut self, tours: &'a mut [Tour]) -> &'a mut Vec<Letter> {
        match self {
            Self::Point { stem, .. }
            | Self::Cycle { stem, .. }
            | Self::Pump { stem, .. }
            | Self::Peak { stem, .. } => stem,
            Self::Stop { tour, .. } | Self::Start { tour } => &mut tours[*tour].stem,
        }
    }

    /// stem·cycle^ω, for a cycle or a pump.
    pub fn looping_word(&self) -> Option<Lasso> {
        match self {
            Self::Cycle { stem, cycle, .. } | Self::Pump { stem, cycle, .. } => {
                Some(Lasso::new(stem.clone(), cycle.clone()))
            }
            _ => None,
        }
    }

    /// The number of the tour that it lies on.
    pub fn tour(&self) -> Option<usize> {
        match self {
            Self::Stop { tour, .. } | Self::Start { tour } => Some(*tour),
            _ => None,
        }
    }

    /// Whether it picks an initial state.
    pub fn is_origin(&self) -> bool {
        matches!(self, Self::Point { stem, .. } if stem.is_empty())
    }

    pub fn is_of_format_2(&self) -> bool {
        matches!(self, Self::Peak { .. } | Self::Stop { .. } | Self::Start { .. })
    }

    pub fn tour_mut(&mut self) -> Option<&mut usize> {
        match self {
            Self::Stop { tour, .. } | Self::Start { tour } => Some(tour),
            _ => None,
        }
    }

    /// What leads to the pick of this anchor, whose number is `index`.
    pub fn prefix(&self, index: usize) -> Prefix {
        match self {
            Self::Point { stem, .. } => Prefix::Word(stem.clone()),
            _ => Prefix::Anchor(index),
        }
    }

    /// What is accepted from the pick of this anchor, whose number is `index`.
    pub fn node(&self, index: usize) -> Node {
        match self {
            Self::Point { tail, .. } => Node::Word(tail.clone()),
            Self::Cycle { cycle, .. } => Node::Word(Lasso::new(Vec::new(), cycle.clone())),
            _ => Node::Anchor(index),
        }
    }

    pub fn rename_letters(&mut self, letter: &mut impl FnMut(Letter) -> Letter) {
        if let Self::Point { stem, .. }
        | Self::Cycle { stem, .. }
        | Self::Pump { stem, .. }
        | Self::Peak { stem, .. } = self
        {
            rename_word(stem, letter);
        }
        if let Self::Cycle { cycle, .. } | Self::Pump { cycle, .. } | Self::Peak { cycle, .. } =
            self
        {
            rename_word(cycle, letter);
        }
        if let Self::Point { tail, .. } | Self::Pump { tail, .. } = self {
            *tail = tail.map(letter);
        }
    }
}

pub(super) fn rename_word(word: &mut [Letter], letter: &mut impl FnMut(Letter) -> Letter) {
    word.iter_mut().for_each(|own| *own = letter(*own));
}
