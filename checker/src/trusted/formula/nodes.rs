//! The families about sets of words: that none of them is accepted, or all of them.

use super::encoder::Variable::{R, T, W, X, Y, Z};
use super::encoder::{Column, EMPTY, Encoder, pairs};
use crate::trusted::failure::Result;
use crate::trusted::manifest::{Node, Prefix};
use crate::trusted::words::{Step, Word};

/// A node of a `cycle`, `recur` or `loop` block, and the edges that the specification calls E.
pub struct Component {
    pub head: Word,
    pub steps: Vec<Step>,
}

impl Encoder<'_> {
    pub fn cross(&mut self, prefix: &Prefix, node: &Node) -> Result<()> {
        let (reached, accepts) = (self.prefix(prefix)?, self.node(node)?);
        for q in 0..self.n {
            self.implies(&[reached.at(q), accepts.at(q)], []);
        }
        Ok(())
    }

    pub fn back(&mut self, node: &Node) -> Result<()> {
        let own = self.node(node)?;
        let edges = match own {
            Column::Accepts(x) => {
                let edges = self.words.edges[x].iter();
                edges.map(|edge| (edge.letter, Column::Accepts(edge.to))).collect()
            }
            Column::Into(a, k) => vec![(a, Column::Picked(k))],
            Column::Picked(_) | Column::Reached(_) => Vec::new(),
        };
        for (a, next) in edges {
            for (p, q) in pairs(self.n) {
                self.implies(&[T(p, a, q), next.at(q)], [own.at(p)]);
            }
        }
        Ok(())
    }

    pub fn component(&mut self, node: &Node) -> Result<Component> {
        match *node {
            Node::Word(ref x) => {
                let head = self.words.lasso(x)?;
                Ok(Component { head, steps: self.words.ring_steps(head)? })
            }
            Node::Pattern(index, state) => {
                let head = self.words.pattern(index, state)?;
                let mut steps = self.words.pattern_steps(index)?;
                let inside = |node| self.words.are_connected(node, head);
                steps.retain(|step| inside(step.from) && inside(step.to));
                Ok(Component { head, steps })
            }
            Node::Anchor(_) | Node::Into(..) => {
                Err(rejected!("a loop or cycle needs a word or a pattern"))
            }
        }
    }

    pub fn cycle(&mut self, block: usize, node: &Node, s: usize) -> Result<()> {
        self.check_state(s)?;
        let Component { head, steps } = self.component(node)?;
        let y = |j: bool, node, q| Y(block, u32::from(j), node, q);
        for &Step { letter: a, to, accepting, .. } in steps.iter().filter(|step| step.from == head)
        {
            for q in 0..self.n {
                self.implies(&[T(s, a, q), self.mark(s, a, q)], [y(accepting, to, q)]);
            }
        }
        let all_accepting = steps.iter().all(|step| step.accepting);
        for j in [false, true].into_iter().filter(|&j| j || !all_accepting) {
            for &Step { from, letter: a, to, accepting } in &steps {
                for (p, q) in pairs(self.n) {
                    let next = y(j || accepting, to, q);
                    self.implies(&[y(j, from, p), T(p, a, q)], [next]);
                }
            }
        }
        self.implies(&[y(true, head, s)], [X(head, s)]);
        Ok(())
    }

    pub fn include(&mut self, pattern: usize) -> Result<()> {
        let first = self.words.pattern(pattern, 0)?;
        for q in 0..self.n {
            self.implies(&[R(EMPTY, q)], [Z(first, q)]);
        }
        for Step { from, letter: a, to, .. } in self.words.pattern_steps(pattern)? {
            for p in 0..self.n {
                self.implies(&[Z(from, p)], (0..self.n).map(|q| T(p, a, q)));
                for q in 0..self.n {
                    self.implies(&[Z(from, p), T(p, a, q)], [Z(to, q)]);
                }
            }
        }
        Ok(())
    }

    pub fn recur(&mut self, block: usize, pattern: usize, k: usize, s: usize) -> Result<()> {
        self.check_state(s)?;
        let Component { head, steps } = self.component(&Node::Pattern(pattern, k))?;
        for Step { from, letter: a, to, accepting } in steps {
            if from == head && accepting {
                for q in 0..self.n {
                    self.implies(&[T(s, a, q)], [self.mark(s, a, q), W(block, to, q)]);
                }
            }
            for (p, q) in pairs(self.n) {
                let marked_or_onwards = [self.mark(p, a, q), W(block, to, q)];
                self.implies(&[W(block, from, p), T(p, a, q)], marked_or_onwards);
            }
        }
        self.implies(&[W(block, head, s), Z(head, s)], []);
        Ok(())
    }
}
