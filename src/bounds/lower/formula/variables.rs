//! The formula's variables by name, and their numbering by first occurrence.

use rustc_hash::FxHashMap;
use rustsat::types::{Lit, Var};

use super::{Block, Node, Prefix};
use crate::automaton::{Lasso, Letter, State};

/// A group of variables, one per state or per pair of states.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    /// t(·,a,·)
    Transition(Letter),
    /// m(·,a,·), with marks on transitions
    Mark(Letter),
    /// f(·), with marks on states
    Accepting,
    /// m(c,·,a,·), or without a letter if marks are on states
    Colour(usize, Option<Letter>),
    /// α(k,·)
    Pick(usize),
    /// R(u,·)
    Reached(Vec<Letter>),
    /// r(u,·,·)
    Arrival(Vec<Letter>),
    /// X(N,·)
    Accepts(Node),
    /// Z((i,s),·)
    AcceptsAll(usize, State),
    /// e(x,·,·), or with a set e(c,x,·,·)
    Chosen(Lasso, Option<usize>),
    /// O(·)
    OnRing,
    /// L(·,a)
    Leaves(Letter),
    /// C(a,b,·), with one variable for each number of pairs of states
    Covers(Letter, Letter),
    /// The W or Y of one block
    Path(Block),
}

impl From<&Prefix> for Name {
    fn from(prefix: &Prefix) -> Self {
        match prefix {
            Prefix::Word(word) => Self::Reached(word.clone()),
            Prefix::Anchor(anchor) => Self::Pick(*anchor),
        }
    }
}

impl From<&Node> for Name {
    fn from(node: &Node) -> Self {
        match node {
            Node::Anchor(anchor) => Self::Pick(*anchor),
            _ => Self::Accepts(node.clone()),
        }
    }
}

/// The variables of one [`Name`].
#[derive(Clone, Copy)]
pub struct Group {
    base: usize,
    /// The strides of the two indices.
    row: usize,
    column: usize,
}

impl Group {
    /// The variable of a state, in a group with one per state.
    #[inline]
    pub fn of(self, state: State) -> Lit {
        Lit::positive((self.base + state) as u32)
    }

    #[inline]
    pub fn at(self, row: usize, column: usize) -> Lit {
        self.of(row * self.row + column * self.column)
    }
}

/// Hands out a range of variables to each name.
#[derive(Default)]
pub struct Variables {
    groups: FxHashMap<Name, Group>,
    count: usize,
}

impl Variables {
    /// The group of that name. With one column, the second index is ignored.
    pub fn group(&mut self, name: Name, rows: usize, columns: usize) -> Group {
        *self.groups.entry(name).or_insert_with(|| {
            let base = self.count;
            self.count += rows * columns;
            Group { base, row: columns, column: usize::from(columns > 1) }
        })
    }

    pub fn count(&self) -> usize {
        self.count
    }
}

/// Numbers variables densely, in the order in which they are first seen.
#[derive(Default)]
pub struct Numbering {
    /// One more than the new number, or 0.
    new: Vec<u32>,
    old: Vec<Var>,
}

impl Numbering {
    #[inline]
    pub fn assign(&mut self, lit: Lit) -> Lit {
        if lit.vidx() >= self.new.len() {
            self.new.resize(lit.vidx() + 1, 0);
        }
        if self.new[lit.vidx()] == 0 {
            self.old.push(lit.var());
            self.new[lit.vidx()] = self.old.len() as u32;
        }
        Lit::new(self.new[lit.vidx()] - 1, lit.is_neg())
    }

    #[inline]
    pub fn get(&self, lit: Lit) -> Option<Lit> {
        let number = self.new.get(lit.vidx())?.checked_sub(1)?;
        Some(Lit::new(number, lit.is_neg()))
    }

    /// The literal that was renumbered to `lit`.
    pub fn original(&self, lit: Lit) -> Lit {
        self.old[lit.vidx()].lit(lit.is_neg())
    }

    pub fn len(&self) -> usize {
        self.old.len()
    }
}
