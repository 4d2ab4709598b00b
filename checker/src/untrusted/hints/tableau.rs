//! The tableaux of a formula and of its negation, in the form that Tableau.v checks.
//!
//! That check goes letter by letter, so the letters must decide each Boolean term that it looks
//! at. Those are the *tests*: the Boolean operands of other terms, and the Boolean terms of states.

use super::output::{Numbered, Output, Written};
use crate::trusted::automata::Automata;
use crate::trusted::bdd::{self, Bdd, Formula, Operator};
use crate::trusted::buchi::{self, Buchi, Letter};
use crate::trusted::failure::Result;
use crate::trusted::limits;
use crate::trusted::ltl::Ltl;
use crate::trusted::ltl::claim::tableau;
use crate::trusted::ltl::moves::Moves;
use crate::trusted::ltl::normal::{Id, Term, Terms};
use crate::trusted::ltl::set::Set;
use crate::trusted::ltl::tableau::{Edge, Guide, Tableau};
use crate::trusted::manifest::Claim;
use crate::trusted::searches::Searches;
use crate::trusted::source::{Label, Source, Transition};
use std::collections::BTreeSet;

pub struct Tableaux {
    moves: Moves,
    /// The label of each Boolean term.
    labels: Vec<Option<Formula>>,
    pub models: Unfolded,
    /// The tableau of the negation. The result guides it, unless the claim is a complement.
    pub others: Unfolded,
}

pub struct Unfolded {
    root: Id,
    tableau: Tableau,
}

impl Unfolded {
    pub fn source(&self) -> Source {
        self.tableau.source()
    }

    /// The automaton that reads what its guide does: twice the target, plus 1 for a mark.
    pub fn over_guide(&self) -> Numbered {
        let Tableau { nodes, initial, edges } = &self.tableau;
        let edge = |edge: &Edge| buchi::Edge {
            letter: Letter(2 * nodes[edge.to].guide as u32 + u32::from(edge.guide_marked)),
            to: edge.to,
            marked: edge.marked,
        };
        let edges = edges.iter().map(|leaving| leaving.iter().map(edge).collect()).collect();
        Numbered::plain(Buchi::new(initial.clone(), edges))
    }
}

fn operands(term: Term) -> Vec<Id> {
    match term {
        Term::Constant(_) | Term::Literal(..) => Vec::new(),
        Term::Next(f) => vec![f],
        Term::And(f, g) | Term::Or(f, g) | Term::Until(f, g) | Term::Release(f, g) => vec![f, g],
    }
}

fn labels(terms: &Terms, bdd: &mut Bdd) -> Result<Vec<Option<Formula>>> {
    let mut labels: Vec<Option<Formula>> = Vec::new();
    for &term in terms.all() {
        let mut join = |operator, f: Id, g: Id| {
            labels[f].zip(labels[g]).map(|(f, g)| bdd.apply(operator, f, g)).transpose()
        };
        let label = match term {
            Term::And(f, g) => join(Operator::And, f, g)?,
            Term::Or(f, g) => join(Operator::Or, f, g)?,
            Term::Constant(value) => Some(if value { bdd::TRUE } else { bdd::FALSE }),
            Term::Literal(name, positive) => Some(bdd.literal(name, positive)),
            Term::Next(_) | Term::Until(..) | Term::Release(..) => None,
        };
        labels.push(label);
    }
    Ok(labels)
}

impl Tableaux {
    pub fn new(formula: &Ltl, automata: &Automata, searches: &dyn Searches) -> Result<Self> {
        let mut guards = automata.bdd.clone();
        guards.allowance += limits::GUARDS;
        let (terms, root) = Terms::of(formula, &mut guards)?;
        let labels = labels(&terms, &mut guards)?;
        let mut moves = Moves::new(terms, guards);
        let models = tableau(root.holds, &Guide::universal(), &mut moves, searches)?;
        let is_complement = automata.files.manifest.claim == Claim::Complement;
        let guide = if is_complement { Guide::universal() } else { Guide::of(&automata.result)? };
        let others = tableau(root.fails, &guide, &mut moves, searches)?;
        let models = Unfolded { root: root.holds, tableau: models };
        Ok(Self { moves, labels, models, others: Unfolded { root: root.fails, tableau: others } })
    }

    pub fn bdd(&self) -> &Bdd {
        self.moves.bdd()
    }

    /// An automaton whose labels are the tests of both tableaux.
    pub fn tests(&self) -> Source {
        let tested = &self.tested(&self.models) | &self.tested(&self.others);
        let labels = tested.into_iter().filter_map(|id| self.labels[id]);
        let transition = |label| Transition { label: Label::Formula(label), to: 0, marks: 0 };
        Source { transitions: vec![labels.map(transition).collect()], ..Source::default() }
    }

    /// The term and all that it is made of, in increasing order.
    fn subterms(&self, root: Id) -> Vec<Id> {
        let (mut found, mut open) = (BTreeSet::new(), vec![root]);
        while let Some(id) = open.pop() {
            if found.insert(id) {
                open.extend(operands(self.moves.terms()[id]));
            }
        }
        found.into_iter().collect()
    }

    /// A state's terms without the Boolean ones that a release among them repeats. So
    /// `G(a & b & c)` needs one test, and not three.
    fn due(&self, terms: &Set) -> BTreeSet<Id> {
        let all = self.moves.terms();
        let mut due: BTreeSet<Id> = terms.iter().collect();
        for release in terms.iter().filter(|&id| matches!(all[id], Term::Release(..))) {
            for part in all.parts(release).iter().filter(|&part| self.labels[part].is_some()) {
                due.remove(&part);
            }
        }
        due
    }

    fn tested(&self, unfolded: &Unfolded) -> BTreeSet<Id> {
        let temporal =
            self.subterms(unfolded.root).into_iter().filter(|&id| self.labels[id].is_none());
        let operands = temporal.flat_map(|id| operands(self.moves.terms()[id]));
        let due = unfolded.tableau.nodes.iter().flat_map(|node| self.due(&node.state.terms));
        operands.chain(due).filter(|&id| self.labels[id].is_some()).collect()
    }

    /// Writes what makes `skeleton` a tableau. Only subterms of the root get a number.
    pub fn write(&self, unfolded: &Unfolded, skeleton: &Written, output: &mut Output) {
        let subterms = self.subterms(unfolded.root);
        let number = |id: Id| subterms.partition_point(|&other| other < id);
        let head = [skeleton.index, number(unfolded.root)];
        output
            .line("tableau", head.into_iter().chain(self.tested(unfolded).into_iter().map(number)));
        for &id in &subterms {
            match self.moves.terms()[id] {
                Term::Constant(value) => output.line("constant", [value.into()]),
                Term::Literal(name, positive) => output.line("literal", [name, positive.into()]),
                Term::And(f, g) => output.line("and", [f, g].map(number)),
                Term::Or(f, g) => output.line("or", [f, g].map(number)),
                Term::Next(f) => output.line("next", [number(f)]),
                Term::Until(f, g) => output.line("until", [f, g].map(number)),
                Term::Release(f, g) => output.line("release", [f, g].map(number)),
            }
        }
        for node in &unfolded.tableau.nodes {
            let head = [node.guide, node.state.awaited.map_or(0, number)];
            let due = self.due(&node.state.terms).into_iter().map(number);
            output.line("promise", head.into_iter().chain(due));
        }
    }
}
