//! The table of prefixes against nodes: a `cross` block for every pair whose words are all bad.
//!
//! None of this is needed for a fitting candidate, but it is what makes pinned anchors bite. With
//! it, unit propagation rules out most transitions before the first decision.

use std::sync::Arc;

use super::anchors::Anchors;
use super::formula::{Anchor, Block, Node, Prefix};
use super::problem::Problem;
use super::profile::Steps;
use crate::automaton::{BitSet, Lasso, Letter, State};

/// Anchors beyond the fooling set come in while they keep the letters this few.
const FEW_LETTERS: usize = 4;
/// Rows beyond the anchors' own come in while all rows have fewer variables than this.
const MAX_ROW_VARIABLES: usize = 2000;

pub struct Table {
    anchors: Arc<Anchors>,
    /// How many of the anchors are in use.
    used: usize,
    /// With the states of the anchors' automaton that they lead to.
    rows: Vec<(Prefix, BitSet)>,
    /// With the states of the anchors' automaton that accept one of their words.
    columns: Vec<(Node, BitSet)>,
}

impl Table {
    /// Gives a new `problem` the anchors that suit its size, kept apart and in order.
    pub fn new(problem: &mut Problem, anchors: &Arc<Anchors>) -> Self {
        problem.encoder.tours.clone_from(&anchors.tours);
        let mut letters = Vec::new();
        let mut used = 0;
        for (anchor, member) in anchors.members.iter().enumerate() {
            let known = letters.len();
            letters.extend(member.anchor.word(1, &anchors.tours).letters());
            letters.sort_unstable();
            letters.dedup();
            let wanted = match problem.states() < anchors.pinned {
                true => anchor <= problem.states(),
                false => anchor < anchors.pinned || letters.len() <= known.max(FEW_LETTERS),
            };
            if !wanted {
                break;
            }
            anchors.introduce(anchor, problem);
            used += 1;
        }
        Self { anchors: anchors.clone(), used, rows: Vec::new(), columns: Vec::new() }
    }

    /// The automaton that the sets of states refer to.
    pub fn steps(&self) -> &Steps {
        &self.anchors.steps
    }

    pub fn is_crowded(&self) -> bool {
        self.anchors.is_crowded
    }

    pub fn pinned(&self) -> usize {
        self.anchors.pinned
    }

    /// Gives each anchor a row, and says what is known of its state. Returns their nodes.
    pub fn add_anchors(&mut self, problem: &mut Problem) -> Vec<(Node, BitSet)> {
        let anchors = self.anchors.clone();
        let members = anchors.members[..self.used].iter().enumerate();
        let mut nodes = Vec::new();
        for (anchor, member) in members {
            member.mark_block(anchor).into_iter().for_each(|block| _ = problem.add(block));
            self.add_row(problem, member.anchor.prefix(anchor), member.reached.clone());
            nodes.push((member.anchor.node(anchor), member.accepting.clone()));
        }
        nodes
    }

    pub fn anchors(&self) -> Vec<Anchor> {
        self.anchors.members[..self.used].iter().map(|member| member.anchor.clone()).collect()
    }

    /// The nodes whose columns rule out transitions on `letter` into the anchors' states.
    pub fn nodes_before(&self, letter: Letter) -> Vec<(Node, BitSet)> {
        let members = self.anchors.members[..self.used].iter().enumerate();
        let nodes = members.map(|(index, member)| {
            let node = match member.anchor.node(index) {
                Node::Word(tail) => Node::Word(tail.after(&[letter])),
                _ => Node::Into(letter, index),
            };
            (node, self.steps().pre(letter, &member.accepting))
        });
        nodes.collect()
    }

    /// Whether the pinned anchors leave room for a transition.
    pub fn allows(&self, from: State, letter: Letter, to: State) -> bool {
        self.anchors.allow(from, letter, to)
    }

    /// Adds rows for the non-empty prefixes of `word`, as far as there is room.
    pub fn add_prefixes(&mut self, problem: &mut Problem, word: &[Letter]) {
        let mut reached = self.steps().reached(&[]);
        for length in 1..=word.len() {
            if self.rows.len() * problem.states() >= MAX_ROW_VARIABLES {
                break;
            }
            reached = self.steps().post(&reached, word[length - 1]);
            problem.add(Block::Forward { word: word[..length].to_vec() });
            self.add_row(problem, Prefix::Word(word[..length].to_vec()), reached.clone());
        }
    }

    fn add_row(&mut self, problem: &mut Problem, prefix: Prefix, reached: BitSet) {
        if self.rows.iter().all(|row| row.0 != prefix) {
            let row = (prefix, reached);
            self.columns.iter().for_each(|column| add_cell(problem, &row, column));
            self.rows.push(row);
        }
    }

    pub fn add_column(&mut self, problem: &mut Problem, node: Node, accepting: BitSet) {
        let column = (node, accepting);
        self.rows.iter().for_each(|row| add_cell(problem, row, &column));
        self.columns.push(column);
    }

    /// Per position of `word`, the states that accept the rest.
    pub fn accepting_suffixes(&self, word: &Lasso) -> Vec<BitSet> {
        let mut sets = vec![self.steps().profile(word.cycle()).omega(); word.positions() + 1];
        for at in (0..word.positions()).rev() {
            sets[at] = self.steps().pre(word.at(at), &sets[at + 1]);
        }
        sets
    }
}

fn add_cell(
    problem: &mut Problem,
    (prefix, reached): &(Prefix, BitSet),
    (node, accepting): &(Node, BitSet),
) {
    match (prefix, node) {
        _ if !reached.intersects(accepting) => {
            problem.add(Block::Cross { prefix: prefix.clone(), node: node.clone() });
        }
        (Prefix::Word(stem), Node::Word(tail)) if problem.encoder.class.deterministic => {
            problem.add(Block::Follow { stem: stem.clone(), tail: tail.clone() });
        }
        _ => {}
    }
}
