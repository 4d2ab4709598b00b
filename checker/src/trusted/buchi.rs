//! Büchi automata over numbered letters, with marks on edges, and their products.
//!
//! A run accepts when it takes infinitely many marked edges.

use super::failure::Result;
use super::graph::{self, Arc, Numbering};
use super::limits;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Deserialize)]
pub struct Letter(pub u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Edge {
    pub letter: Letter,
    pub to: usize,
    pub marked: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Buchi {
    pub initial: Vec<usize>,
    /// The edges of each state, sorted. The field is private to keep them so.
    edges: Vec<Vec<Edge>>,
}

impl Buchi {
    pub fn new(initial: Vec<usize>, mut edges: Vec<Vec<Edge>>) -> Self {
        for leaving in &mut edges {
            leaving.sort_unstable();
            leaving.dedup();
        }
        Self { initial, edges }
    }

    /// Accepts every word over so many letters.
    pub fn universal(letters: usize) -> Self {
        let loops = (0..letters as u32).map(|a| Edge { letter: Letter(a), to: 0, marked: true });
        Self::new(vec![0], vec![loops.collect()])
    }

    /// The two automata side by side. The states of `other` come second.
    pub fn union(&self, other: &Self) -> Self {
        let offset = self.edges.len();
        let mut union = self.clone();
        union.initial.extend(other.initial.iter().map(|state| state + offset));
        for leaving in &other.edges {
            let shifted = leaving.iter().map(|edge| Edge { to: edge.to + offset, ..*edge });
            union.edges.push(shifted.collect());
        }
        union
    }

    /// With one more edge for any two edges in a row on a letter. It is marked if one of them is.
    pub fn with_shortcuts(&self, letter: Letter) -> Result<Self> {
        let (mut edges, mut added) = (self.edges.clone(), 0);
        for (state, leaving) in edges.iter_mut().enumerate() {
            for first in self.on(state, letter) {
                for second in self.on(first.to, letter) {
                    leaving.push(Edge { marked: first.marked || second.marked, ..*second });
                    added += 1;
                }
                limits::TRANSITIONS.check(added)?;
            }
        }
        Ok(Self::new(self.initial.clone(), edges))
    }

    pub fn edges(&self) -> &[Vec<Edge>] {
        &self.edges
    }

    /// The edges that leave a state on a letter.
    pub fn on(&self, state: usize, letter: Letter) -> impl Iterator<Item = &Edge> {
        let edges = &self.edges[state];
        let first = edges.partition_point(|edge| edge.letter < letter);
        edges[first..].iter().take_while(move |edge| edge.letter == letter)
    }

    /// The states to which `word` leads from one of `states`.
    pub fn after(&self, states: &[usize], word: &[Letter]) -> Vec<usize> {
        let mut states = states.to_vec();
        for &letter in word {
            let edges = states.iter().flat_map(|&state| self.on(state, letter));
            states = edges.map(|edge| edge.to).collect();
            states.sort_unstable();
            states.dedup();
        }
        states
    }

    /// The part of the product of `left` and `self` that is reachable from the given `pairs`,
    /// to which it adds the others. The marks of an arc are those of its two edges.
    pub fn product(
        &self,
        left: &[Vec<Edge>],
        pairs: &mut Numbering<(usize, usize)>,
    ) -> Result<Vec<Vec<Arc>>> {
        let mut graph = Vec::new();
        let mut size = 0;
        while let Some(&(node, state)) = pairs.items.get(graph.len()) {
            let mut arcs = Vec::new();
            for edge in &left[node] {
                for own in self.on(state, edge.letter) {
                    let to = pairs.number((edge.to, own.to));
                    arcs.push(Arc { to, marks: [edge.marked, own.marked] });
                }
                limits::TRANSITIONS.check(size + arcs.len())?;
                limits::PAIRS.check(pairs.items.len())?;
            }
            // Many letters give the same arc.
            arcs.sort_unstable();
            arcs.dedup();
            arcs.shrink_to_fit();
            size += arcs.len();
            graph.push(arcs);
        }
        Ok(graph)
    }

    /// For each of the `nodes` of `left`, those of `states` that accept a word in common with it.
    pub fn sharing(
        &self,
        states: &[usize],
        left: &[Vec<Edge>],
        nodes: &[usize],
    ) -> Result<Vec<Vec<usize>>> {
        limits::PAIRS.check(nodes.len() * states.len())?;
        let mut pairs = Numbering::default();
        for &node in nodes {
            for &state in states {
                pairs.number((node, state));
            }
        }
        let live = graph::live(&self.product(left, &mut pairs)?);
        let mut sharing = Vec::new();
        for &node in nodes {
            let shares = |&state: &usize| live[pairs.numbers[&(node, state)]];
            sharing.push(states.iter().copied().filter(shares).collect());
        }
        Ok(sharing)
    }
}
