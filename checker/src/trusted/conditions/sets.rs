//! Regular sets of words, and what an automaton does with them.
//!
//! A set is spelled out as a graph whose paths read exactly its words. The answers come from the
//! product of that graph with the automaton.

use crate::trusted::buchi::{Buchi, Edge, Letter};
use crate::trusted::failure::Result;
use crate::trusted::graph::Numbering;

/// A set of finite words.
#[derive(Clone)]
pub enum Set<'a> {
    Word(&'a [Letter]),
    /// A word of each part, one after the other.
    Sequence(Vec<Set<'a>>),
    /// A word of any of the parts.
    Union(Vec<Set<'a>>),
    /// One or more words in a row, each of any of the parts. No part has the empty word.
    Repeated(Vec<Set<'a>>),
}

/// The infinite words stem·cycle^ω. `cycle` does not have the empty word.
pub struct Lassos<'a> {
    pub stem: Set<'a>,
    pub cycle: Set<'a>,
}

impl<'a> Set<'a> {
    /// The words v^j with j ≥ c, for c ≥ 1.
    pub fn powers(v: &'a [Letter], c: usize) -> Self {
        if v.is_empty() { Self::Word(v) } else { Self::Word(v).at_least(c) }
    }

    /// c or more of these words in a row, for c ≥ 1. None of them may be empty.
    pub fn at_least(self, c: usize) -> Self {
        let mut parts = vec![self.clone(); c - 1];
        parts.push(Self::Repeated(vec![self]));
        Self::Sequence(parts)
    }

    pub fn then(self, next: Self) -> Self {
        Self::Sequence(vec![self, next])
    }

    /// The infinite sequences of these words.
    pub fn forever(self) -> Lassos<'a> {
        Lassos { stem: Self::Word(&[]), cycle: self }
    }

    /// The states to which some word of the set leads from one of `states`.
    pub fn after(&self, automaton: &Buchi, states: &[usize]) -> Result<Vec<usize>> {
        let mut graph = Graph(Vec::new());
        let end = graph.add_node();
        let mut pairs = Numbering::default();
        for entry in graph.add(self, vec![Target { node: end, marked: false }]) {
            for &state in states {
                pairs.number((entry.node, state));
            }
        }
        automaton.product(&graph.0, &mut pairs)?;
        Ok(pairs.items.iter().filter(|(node, _)| *node == end).map(|&(_, state)| state).collect())
    }
}

impl Lassos<'_> {
    /// Those of `states` that accept one of the words.
    pub fn accepted_from(&self, automaton: &Buchi, states: &[usize]) -> Result<Vec<usize>> {
        let mut graph = Graph(Vec::new());
        // Only the edges that end a word of the cycle are marked.
        let again = graph.add_node();
        let firsts = graph.add(&self.cycle, vec![Target { node: again, marked: true }]);
        graph.copy_edges(&firsts, again);
        let entries = graph.add(&self.stem, vec![Target { node: again, marked: false }]);
        let entries: Vec<usize> = entries.iter().map(|entry| entry.node).collect();
        Ok(automaton.sharing(states, &graph.0, &entries)?.concat())
    }
}

/// The edges of each node.
struct Graph(Vec<Vec<Edge>>);

/// A node, and whether the edges that are to lead there get a mark.
#[derive(Clone, Copy)]
struct Target {
    node: usize,
    marked: bool,
}

impl Graph {
    fn add_node(&mut self) -> usize {
        self.0.push(Vec::new());
        self.0.len() - 1
    }

    /// Lets `node` go on as any of `models` does.
    fn copy_edges(&mut self, models: &[Target], node: usize) {
        self.0[node] = models.iter().flat_map(|model| self.0[model.node].clone()).collect();
    }

    /// Adds nodes, and returns some from which exactly the words of `set` lead to the `exits`.
    fn add(&mut self, set: &Set, exits: Vec<Target>) -> Vec<Target> {
        match set {
            Set::Word(word) => word.iter().rfold(exits, |next, &a| self.add_letter(a, &next)),
            Set::Sequence(parts) => parts.iter().rfold(exits, |next, part| self.add(part, next)),
            Set::Union(parts) => parts.iter().flat_map(|p| self.add(p, exits.clone())).collect(),
            Set::Repeated(parts) => {
                let again = Target { node: self.add_node(), marked: false };
                let next = [exits, vec![again]].concat();
                let firsts: Vec<_> = parts.iter().flat_map(|p| self.add(p, next.clone())).collect();
                self.copy_edges(&firsts, again.node);
                vec![again]
            }
        }
    }

    fn add_letter(&mut self, letter: Letter, next: &[Target]) -> Vec<Target> {
        let node = self.add_node();
        let edge = |&Target { node: to, marked }: &Target| Edge { letter, to, marked };
        self.0[node] = next.iter().map(edge).collect();
        vec![Target { node, marked: false }]
    }
}
