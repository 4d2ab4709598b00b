//! The accepting runs of B on one lasso word.

use super::Fuel;
use super::cycle::Lasso;
use crate::trusted::buchi::{Buchi, Edge};
use crate::trusted::failure::Result;
use crate::trusted::graph::{self, Arc, Numbering};

pub struct Runs {
    /// The product of the word and B, without the arcs to nodes that accept nothing.
    graph: Vec<Vec<Arc>>,
    /// The state of B at each node.
    states: Vec<usize>,
    start: Vec<usize>,
}

impl Runs {
    pub fn new(b: &Buchi, Lasso { stem, cycle, .. }: &Lasso) -> Result<Self> {
        let next = |i: usize| if i + 1 < stem.len() + cycle.len() { i + 1 } else { stem.len() };
        let edge = |(i, &letter)| vec![Edge { letter, to: next(i), marked: true }];
        let lasso: Vec<_> = stem.iter().chain(cycle).enumerate().map(edge).collect();
        let mut pairs = Numbering::default();
        let mut start: Vec<usize> = b.initial.iter().map(|&q| pairs.number((0, q))).collect();
        let mut graph = b.product(&lasso, &mut pairs)?;
        let live = graph::live(&graph);
        start.retain(|&node| live[node]);
        graph.iter_mut().for_each(|arcs| arcs.retain(|arc| live[arc.to]));
        Ok(Self { graph, states: pairs.items.iter().map(|pair| pair.1).collect(), start })
    }

    pub fn exist(&self) -> bool {
        !self.start.is_empty()
    }

    /// The states, in order, of the accepting runs that keep to the `allowed` ones.
    pub fn within(&self, allowed: &[bool], fuel: &mut Fuel) -> Option<Vec<usize>> {
        let is_allowed = |node: usize| allowed[self.states[node]];
        let (mut nodes, mut graph) = (Numbering::default(), Vec::new());
        self.start.iter().filter(|&&node| is_allowed(node)).for_each(|&n| _ = nodes.number(n));
        while let Some(&node) = nodes.items.get(graph.len()) {
            fuel.burn(4 + self.graph[node].len())?;
            let arcs = self.graph[node].iter().filter(|arc| is_allowed(arc.to));
            graph.push(arcs.map(|&arc| Arc { to: nodes.number(arc.to), ..arc }).collect());
        }
        let used = nodes.items.iter().zip(graph::live(&graph)).filter(|node| node.1);
        let mut states: Vec<usize> = used.map(|(&node, _)| self.states[node]).collect();
        states.sort_unstable();
        states.dedup();
        Some(states)
    }
}
