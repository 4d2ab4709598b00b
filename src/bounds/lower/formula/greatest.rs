//! The families `shortcut` and `sorted`: of all automata for the language, the unknown one has the
//! lexicographically greatest transitions. docs/formula.md has the argument.

use rustsat::types::Lit;

use super::{Encoder, Name};
use crate::automaton::{Letter, State};

impl Encoder {
    fn distinct_pairs(&self) -> Vec<(State, State)> {
        let mut pairs = Vec::new();
        self.pairs(|p, q| pairs.extend((p != q).then_some((p, q))));
        pairs
    }

    /// shortcut: t(p,a,q) ∧ t(q,a,r) → t(p,a,r), for distinct states.
    pub(super) fn shortcut(&mut self, letter: Letter, out: &mut impl FnMut(&[Lit])) {
        let t = self.transitions(letter);
        for (p, r) in self.distinct_pairs() {
            for q in (0..self.states).filter(|&q| q != p && q != r) {
                out(&[!t.at(p, q), !t.at(q, r), t.at(p, r)]);
            }
        }
    }

    /// sorted: state 0 is initial; for as long as b has every transition that a has, it has no other.
    pub(super) fn sorted(&mut self, a: Letter, b: Letter, out: &mut impl FnMut(&[Lit])) {
        let (first, second) = (self.transitions(a), self.transitions(b));
        let covers = self.matrix(Name::Covers(a, b));
        out(&[self.reached(&[]).of(0)]);
        out(&[covers.of(0)]);
        for (place, (p, q)) in self.distinct_pairs().into_iter().enumerate() {
            let (so_far, next) = (covers.of(place), covers.of(place + 1));
            out(&[!so_far, !second.at(p, q), first.at(p, q)]);
            out(&[!so_far, !second.at(p, q), next]);
            out(&[!so_far, first.at(p, q), next]);
        }
    }
}
