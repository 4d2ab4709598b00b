//! The family `loop`: what a cycle of H that meets some atoms, and avoids others, decides.

use super::encoder::Variable::{T, X, Y, Z};
use super::encoder::{Encoder, Literal, Set, pairs};
use super::nodes::Component;
use crate::trusted::buchi::Letter;
use crate::trusted::failure::Result;
use crate::trusted::manifest::{Loop, Node};
use crate::trusted::source::Inf;
use crate::trusted::words::Step;

/// A transition of H from p to q on a.
#[derive(Clone, Copy)]
struct Move {
    p: usize,
    a: Letter,
    q: usize,
}

impl Encoder<'_> {
    pub fn r#loop(&mut self, block: usize, own: &Loop) -> Result<()> {
        let Loop { ref node, state: s, accepts, ref fin, ref inf } = *own;
        self.check_state(s)?;
        for atom in fin.iter().chain(inf) {
            self.set(atom.set)?;
        }
        let Component { head, steps } = self.component(node)?;
        // A manifest has fewer than 2^32 bytes, and so fewer atoms.
        let y = |j: usize, node, q| Y(block, j as u32, node, q);
        for step in steps.iter().filter(|step| step.from == head && step.accepting) {
            for q in 0..self.n {
                let mut clause = self.unless_taken(Move { p: s, a: step.letter, q }, fin);
                clause.push(y(0, step.to, q).holds());
                self.clause(clause);
            }
        }
        for j in 0..=inf.len() {
            for &Step { from, letter: a, to, .. } in &steps {
                for (p, q) in pairs(self.n) {
                    let mut start = vec![y(j, from, p).fails()];
                    start.extend(self.unless_taken(Move { p, a, q }, fin));
                    self.clause(start.iter().copied().chain([y(j, to, q).holds()]));
                    if let Some(&awaited) = inf.get(j) {
                        let missed = self.meets(Move { p, a, q }, awaited).negated();
                        self.clause(start.into_iter().chain([missed, y(j + 1, to, q).holds()]));
                    }
                }
            }
        }
        let closed = y(inf.len(), head, s);
        match node {
            _ if accepts => self.implies(&[closed], [X(head, s)]),
            Node::Pattern(..) => self.implies(&[closed, Z(head, s)], []),
            _ => self.implies(&[closed, X(head, s)], []),
        }
        Ok(())
    }

    /// ¬t(p,a,q) ∨ Spoilt.
    fn unless_taken(&self, step: Move, fin: &[Inf]) -> Vec<Literal> {
        let spoilt = fin.iter().map(|&atom| self.meets(step, atom));
        [T(step.p, step.a, step.q).fails()].into_iter().chain(spoilt).collect()
    }

    /// The literal in(A), for an atom whose set is in range.
    fn meets(&self, Move { p, a, q }: Move, atom: Inf) -> Literal {
        let in_set = self.in_set(atom.set as Set, p, a, q);
        if atom.inside { in_set.holds() } else { in_set.fails() }
    }
}
