//! The pieces that a formula is made of, in the shape that `certificate.json` gives them.

use serde::{Deserialize, Serialize};

use super::anchor::rename_word;
use super::loops::Atom;
use crate::automaton::{Lasso, Letter, State};

/// A set of finite words, with variables R.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Prefix {
    Word(Vec<Letter>),
    Anchor(usize),
}

/// A set of infinite words, with variables X.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Node {
    Word(Lasso),
    Pattern(usize, State),
    Anchor(usize),
    Into(Letter, usize),
}

/// Which of an anchor's sets of words leads from its state back to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Return {
    Loop,
    Round,
}

/// One instance of a clause family.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(tag = "family", rename_all = "lowercase")]
pub enum Block {
    Deterministic { letter: Letter },
    Anchor { anchor: usize },
    Order { anchor: usize },
    Marked { anchor: usize },
    Unmarked { anchor: usize },
    Detour { first: usize, second: usize },
    Mix { first: usize, second: usize },
    Cross { prefix: Prefix, node: Node },
    Follow { stem: Vec<Letter>, tail: Lasso },
    Forward { word: Vec<Letter> },
    Reach { word: Vec<Letter> },
    Step { word: Lasso },
    Progress { word: Lasso, state: State },
    Back { node: Node },
    Cycle { node: Node, state: State },
    Include { pattern: usize },
    Recur { pattern: usize, from: State, state: State },
    Stops { first: usize, second: usize },
    Weave { first: usize, second: usize, with: Return },
    Origin { first: usize, second: usize },
    Cuts { anchor: usize, others: Vec<usize> },
    Ring { anchor: usize },
    Exchange { first: Letter, second: Letter, also: Vec<[Letter; 2]> },
    Shortcut { letter: Letter },
    Sorted { first: Letter, second: Letter },
    Approach { word: Lasso, set: usize },
    Arrive { word: Lasso, state: State, set: usize },
    Loop { node: Node, state: State, accepts: bool, fin: Vec<Atom>, inf: Vec<Atom> },
}

impl Block {
    fn node_mut(&mut self) -> Option<&mut Node> {
        match self {
            Self::Cross { node, .. }
            | Self::Back { node }
            | Self::Cycle { node, .. }
            | Self::Loop { node, .. } => Some(node),
            _ => None,
        }
    }

    /// Applies `visit` to every anchor number.
    pub fn visit_anchors(&mut self, visit: &mut impl FnMut(&mut usize)) {
        match self {
            Self::Anchor { anchor }
            | Self::Order { anchor }
            | Self::Marked { anchor }
            | Self::Unmarked { anchor }
            | Self::Ring { anchor }
            | Self::Cross { prefix: Prefix::Anchor(anchor), .. } => visit(anchor),
            Self::Detour { first, second }
            | Self::Mix { first, second }
            | Self::Stops { first, second }
            | Self::Origin { first, second }
            | Self::Weave { first, second, .. } => {
                visit(first);
                visit(second);
            }
            Self::Cuts { anchor, others } => {
                [anchor].into_iter().chain(others).for_each(&mut *visit)
            }
            _ => {}
        }
        if let Some(Node::Anchor(anchor) | Node::Into(_, anchor)) = self.node_mut() {
            visit(anchor);
        }
    }

    /// The number of the pattern that the block speaks of.
    pub fn pattern_mut(&mut self) -> Option<&mut usize> {
        if let Self::Include { pattern } | Self::Recur { pattern, .. } = self {
            return Some(pattern);
        }
        match self.node_mut() {
            Some(Node::Pattern(pattern, _)) => Some(pattern),
            _ => None,
        }
    }

    pub fn rename_letters(&mut self, letter: &mut impl FnMut(Letter) -> Letter) {
        match self {
            Self::Deterministic { letter: own } | Self::Shortcut { letter: own } => {
                *own = letter(*own)
            }
            Self::Sorted { first, second } => (*first, *second) = (letter(*first), letter(*second)),
            Self::Cross { prefix: Prefix::Word(word), .. }
            | Self::Forward { word }
            | Self::Reach { word } => rename_word(word, letter),
            Self::Exchange { first, second, also } => {
                (*first, *second) = (letter(*first), letter(*second));
                rename_word(also.as_flattened_mut(), letter);
            }
            Self::Follow { stem, tail } => {
                rename_word(stem, letter);
                *tail = tail.map(&mut *letter);
            }
            Self::Step { word }
            | Self::Progress { word, .. }
            | Self::Approach { word, .. }
            | Self::Arrive { word, .. } => *word = word.map(&mut *letter),
            _ => {}
        }
        match self.node_mut() {
            Some(Node::Word(word)) => *word = word.map(letter),
            Some(Node::Into(own, _)) => *own = letter(*own),
            _ => {}
        }
    }
}
