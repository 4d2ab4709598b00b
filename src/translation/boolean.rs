//! A formula as a Boolean combination of its outermost temporal parts, which are far easier to
//! determinize one by one than together.

use std::sync::Arc;

use super::choice;
use crate::automaton::{Alphabet, Coloured, Condition};
use crate::base::budget::Budget;
use crate::bounds::upper::coloured::combined;
use crate::syntax::ltl::{Binary, Node, Tree, Unary, parse};

/// The work for all of it. Safra's construction on the whole is there to fall back on.
const WORK: u64 = 50_000_000;
/// How many operands may be visited. Each `<->` doubles those below it.
const MOST_VISITS: usize = 100;

struct Skeleton<'a> {
    tree: &'a Tree,
    /// The nodes that are taken as a whole.
    parts: Vec<usize>,
    visits: usize,
}

impl Skeleton<'_> {
    /// With `Inf(i)` for "part i holds" and `Fin(i)` for "it does not".
    fn of(&mut self, node: usize) -> Option<Condition> {
        self.visits = Some(self.visits + 1).filter(|&visits| visits <= MOST_VISITS)?;
        let (tree, chain) = (self.tree, |and, parts: [Condition; 2]| Condition::chain(and, parts));
        Some(match &tree.nodes[node] {
            &Node::Unary(Unary::Not, operand) => self.of(operand)?.negated(),
            Node::Binary(kind @ (Binary::And | Binary::Or), operands) => {
                let operands: Option<Vec<_>> = operands.iter().map(|&it| self.of(it)).collect();
                Condition::chain(*kind == Binary::And, operands?)
            }
            Node::Binary(Binary::Implies, sides) => {
                chain(false, [self.of(sides[0])?.negated(), self.of(sides[1])?])
            }
            Node::Binary(kind @ (Binary::Iff | Binary::Xnor | Binary::Xor), sides) => {
                let both = chain(true, [self.of(sides[0])?, self.of(sides[1])?]);
                let either = chain(false, [self.of(sides[0])?, self.of(sides[1])?]);
                let same = chain(false, [both, either.negated()]);
                if *kind == Binary::Xor { same.negated() } else { same }
            }
            _ => {
                self.parts.extend((!self.parts.contains(&node)).then_some(node));
                let place = self.parts.iter().position(|&part| part == node)?;
                Some(place).filter(|&place| place < 64).map(Condition::inf)?
            }
        })
    }
}

/// A deterministic automaton for `formula`, if that has several parts and it is not too much work.
/// Each letter of `alphabet` is read as one of its valuations, so the formula must not tell those apart.
pub fn by_parts(formula: &str, alphabet: &Arc<Alphabet>, budget: &Budget) -> Option<Coloured> {
    let (tree, budget) = (parse(formula).ok()?, budget.limited(WORK));
    let mut skeleton = Skeleton { tree: &tree, parts: Vec::new(), visits: 0 };
    let combination = skeleton.of(tree.nodes.len() - 1).filter(|_| skeleton.parts.len() > 1)?;
    let translated = |&node: &usize| {
        let part = Tree { nodes: tree.nodes[..=node].to_vec(), ..tree.clone() };
        Some(choice::automaton(&part, &budget).ok()?.over(alphabet).ok()?.nba)
    };
    let parts: Vec<_> = skeleton.parts.iter().map(translated).collect::<Option<_>>()?;
    combined(&parts, &combination, &budget).ok()
}
