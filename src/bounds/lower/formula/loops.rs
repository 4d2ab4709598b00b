//! The family `loop` of docs/formula-acceptance.md: what a cycle of the unknown automaton means
//! under any acceptance condition.

use rustsat::types::Lit;

use super::variables::Group;
use super::{Block, Encoder, Name, Node};
use crate::automaton::condition::{Sets, Term};
use crate::automaton::{Acceptance, Letter, State};

/// A set, and whether a transition is to lie inside it.
pub type Atom = (usize, bool);

impl Block {
    /// Cycles at (`node`, `state`) that satisfy `term` are accepting if `accepts`, and else rejecting.
    pub fn looping(node: Node, state: State, term: Term, accepts: bool) -> Self {
        let atoms = |sets: Sets| sets.members().map(|(set, outside)| (set, !outside)).collect();
        Self::Loop { node, state, accepts, fin: atoms(term.fin), inf: atoms(term.inf) }
    }
}

/// The literals in(A) of one atom and letter.
#[derive(Clone, Copy)]
struct Meets {
    colours: Group,
    inside: bool,
}

impl Meets {
    fn at(self, from: State, to: State) -> Lit {
        if self.inside { self.colours.at(from, to) } else { !self.colours.at(from, to) }
    }
}

impl Encoder {
    /// m(c,·,a,·). With marks on states, or in a deterministic class, `at(p, q)` is the same for all q.
    pub fn colours(&mut self, set: usize, letter: Letter) -> Group {
        match (self.class.acceptance, self.class.deterministic) {
            (Acceptance::State, _) => self.vector(Name::Colour(set, None)),
            (Acceptance::Transition, true) => self.vector(Name::Colour(set, Some(letter))),
            (Acceptance::Transition, false) => self.matrix(Name::Colour(set, Some(letter))),
        }
    }

    fn meeting(&mut self, atoms: &[Atom], letter: Letter) -> Vec<Meets> {
        let meets = |&(set, inside): &Atom| Meets { colours: self.colours(set, letter), inside };
        atoms.iter().map(meets).collect()
    }

    /// loop: a path from (N,s) to itself that begins with an accepting edge, avoids `fin` and meets
    /// all of `inf` → the state accepts a word of N, or rejects one.
    pub(super) fn looping(&mut self, block: &Block, out: &mut impl FnMut(&[Lit])) {
        let &Block::Loop { ref node, state: s, accepts, ref fin, ref inf } = block else {
            unreachable!("the block is a loop")
        };
        let ((hops, head, positions), states) = (self.hops(node), self.states);
        let paths = self.paths(block, (inf.len() + 1) * positions);
        let y = |level: usize, at: usize, q: State| paths.at(level * positions + at, q);
        let mut clause = Vec::new();
        let mut write =
            |before: &[Lit], spoilt: &[Meets], (p, q): (State, State), after: &[Lit]| {
                clause.clear();
                clause.extend_from_slice(before);
                clause.extend(spoilt.iter().map(|meets| meets.at(p, q)));
                clause.extend_from_slice(after);
                out(&clause);
            };
        for hop in hops.iter().filter(|hop| hop.from == head && hop.accepting) {
            let (t, spoilt) = (self.transitions(hop.letter), self.meeting(fin, hop.letter));
            (0..states).for_each(|q| write(&[!t.at(s, q)], &spoilt, (s, q), &[y(0, hop.to, q)]));
        }
        for level in 0..=inf.len() {
            for hop in &hops {
                let (t, spoilt) = (self.transitions(hop.letter), self.meeting(fin, hop.letter));
                let goal = self.meeting(inf, hop.letter).get(level).copied();
                self.pairs(|p, q| {
                    let before = [!y(level, hop.from, p), !t.at(p, q)];
                    write(&before, &spoilt, (p, q), &[y(level, hop.to, q)]);
                    if let Some(goal) = goal {
                        write(&before, &spoilt, (p, q), &[!goal.at(p, q), y(level + 1, hop.to, q)]);
                    }
                });
            }
        }
        let verdict = match (accepts, node) {
            (true, _) => self.vector(node).of(s),
            (false, &Node::Pattern(index, from)) => {
                !self.vector(Name::AcceptsAll(index, from)).of(s)
            }
            (false, _) => !self.vector(node).of(s),
        };
        out(&[!y(inf.len(), head, s), verdict]);
    }
}
