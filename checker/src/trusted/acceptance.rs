//! Acceptance conditions, and their conversion to generalized Büchi acceptance.
//!
//! A run ends up in one strongly connected component. Write the condition there as a disjunction
//! of *terms*: conjunctions of `Fin` and `Inf`. The run meets a term exactly if from some time on
//! it takes no transition of the term's `Fin` sets, and meets each of its `Inf` sets again and
//! again. From that time on it stays in a strongly connected *part* of the remaining transitions.
//!
//! So the converted automaton is the given one without marks, and a copy of each such part that
//! has all the `Inf` sets of its term. A run may move over into a copy at any time, and
//! never leaves it. Only copies have marks, so its accepting runs are those of the given one.
//!
//! A *generous* conversion has the same language, and follows other automata more easily, as its
//! runs can choose their term late. It also accepts by all terms with the same `Fin` sets at once:
//! in further copies, or for terms without `Fin` in the given automaton itself.

use super::failure::Result;
use super::graph::{self, Arc, Numbering};
use super::limits;
use super::source::{Inf, Source, Transition};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, PartialEq)]
pub enum Condition {
    Inf(Inf),
    /// The negation of that `Inf`.
    Fin(Inf),
    /// Without operands this is `t`.
    And(Vec<Condition>),
    /// Without operands this is `f`.
    Or(Vec<Condition>),
}

/// Bit i stands for the transitions in set i, and bit 64 + i for those outside it.
type Sets = u128;

fn bit(Inf { set, inside }: Inf) -> Sets {
    1 << if inside { set } else { 64 + set }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Term {
    fin: Sets,
    inf: Sets,
}

/// The term that every run meets.
const ALWAYS: Term = Term { fin: 0, inf: 0 };

impl Condition {
    pub fn generalized_buchi(sets: usize) -> Self {
        Self::And((0..sets).map(|set| Self::Inf(Inf { set, inside: true })).collect())
    }

    /// Whether it is written with `t`, `f`, `Inf` and `&` alone.
    pub fn is_conjunction(&self) -> bool {
        match self {
            Self::Inf(_) => true,
            Self::Fin(_) => false,
            Self::And(operands) => operands.iter().all(Self::is_conjunction),
            Self::Or(operands) => operands.is_empty(),
        }
    }

    /// Adds the distinct conjuncts of such a condition to a list, which `f` turns into `None`.
    pub fn conjuncts(&self, mut list: Vec<Inf>) -> Option<Vec<Inf>> {
        match self {
            Self::Inf(inf) if !list.contains(inf) => list.push(*inf),
            Self::Inf(_) => {}
            Self::And(all) => return all.iter().try_fold(list, |list, own| own.conjuncts(list)),
            Self::Or(_) | Self::Fin(_) => return None,
        }
        Some(list)
    }

    /// The terms of the condition, for runs that meet only the `present` sets again and again.
    fn terms(&self, present: Sets, work: &mut Work) -> Result<BTreeSet<Term>> {
        let mut terms = BTreeSet::new();
        match self {
            Self::Inf(set) if present & bit(*set) == 0 => {}
            Self::Inf(set) => terms.extend([Term { fin: 0, inf: bit(*set) }]),
            Self::Fin(set) => terms.extend([Term { fin: present & bit(*set), inf: 0 }]),
            Self::Or(operands) => {
                for operand in operands {
                    terms.extend(operand.terms(present, work)?);
                }
            }
            Self::And(operands) => {
                terms.insert(ALWAYS);
                for operand in operands {
                    let others = operand.terms(present, work)?;
                    work.add(terms.len() * others.len())?;
                    terms = conjunctions(&terms, &others);
                }
            }
        }
        work.add(1 + terms.len())?;
        Ok(if terms.contains(&ALWAYS) { BTreeSet::from([ALWAYS]) } else { terms })
    }
}

/// Each term of one set with each of the other, unless the two contradict each other.
fn conjunctions(left: &BTreeSet<Term>, right: &BTreeSet<Term>) -> BTreeSet<Term> {
    let both = |a: &Term, b: &Term| Term { fin: a.fin | b.fin, inf: a.inf | b.inf };
    let all = left.iter().flat_map(|a| right.iter().map(move |b| both(a, b)));
    all.filter(|term| term.fin & term.inf == 0).collect()
}

struct Work(usize);

impl Work {
    fn add(&mut self, steps: usize) -> Result<()> {
        self.0 += steps;
        limits::CONVERSION.check(self.0)
    }
}

/// A transition of the given automaton.
#[derive(Clone, Copy)]
struct Edge<'a> {
    from: usize,
    /// Its place among the transitions of `from`.
    index: usize,
    transition: &'a Transition,
    sets: Sets,
}

fn sets_of(edges: &[Edge]) -> Sets {
    edges.iter().fold(0, |sets, edge| sets | edge.sets)
}

/// The edges that lie on cycles, by strongly connected component.
fn parts<'a>(edges: Vec<Edge<'a>>) -> Vec<Vec<Edge<'a>>> {
    let (mut nodes, mut arcs) = (Numbering::default(), Vec::new());
    for edge in &edges {
        let (from, to) = (nodes.number(edge.from), nodes.number(edge.transition.to));
        arcs.resize_with(nodes.items.len(), Vec::new);
        arcs[from].push(Arc { to, marks: [false; 2] });
    }
    let components = graph::components(&arcs);
    let component = |state| components[nodes.numbers[&state]];
    let mut parts: BTreeMap<usize, Vec<Edge>> = BTreeMap::new();
    for edge in edges {
        if component(edge.from) == component(edge.transition.to) {
            parts.entry(component(edge.from)).or_default().push(edge);
        }
    }
    parts.into_values().collect()
}

/// For a condition that is a conjunction: the same states and marks.
pub fn as_written(graph: Source, condition: &Condition) -> Source {
    Source { acceptance: condition.conjuncts(Vec::new()), ..graph }
}

/// An automaton with the language that `graph` has under any `condition`.
pub fn convert(graph: &Source, condition: &Condition, generous: bool) -> Result<Source> {
    let (mut edges, mut result) = (Vec::new(), Copies { transitions: Vec::new(), sets: 1 });
    for (from, leaving) in graph.transitions.iter().enumerate() {
        for (index, transition) in leaving.iter().enumerate() {
            let sets = Sets::from(transition.marks) | Sets::from(!transition.marks) << 64;
            edges.push(Edge { from, index, transition, sets });
        }
        result
            .transitions
            .push(leaving.iter().map(|own| Transition { marks: 0, ..*own }).collect());
    }
    let mut work = Work(0);
    for component in parts(edges) {
        let terms = Vec::from_iter(condition.terms(sets_of(&component), &mut work)?);
        for group in terms.chunk_by(|a, b| a.fin == b.fin) {
            work.add(group.len() * component.len())?;
            let fin = group[0].fin;
            let allowed = component.iter().copied().filter(|edge| edge.sets & fin == 0).collect();
            for part in parts(allowed) {
                result.add_part(&part, group, generous)?;
            }
        }
    }
    let Copies { transitions, sets } = result;
    let (names, initial) = (graph.names.clone(), graph.initial.clone());
    let graph = Source { names, initial, transitions, ..Source::default() };
    Ok(as_written(graph, &Condition::generalized_buchi(sets)))
}

/// Meeting all `Inf` sets of one of the terms, as a conjunction: each of these unions of sets must
/// be met. This is the distributive law. Gives `None` if there are more than 64 unions.
fn unions(terms: &[Term]) -> Option<Vec<Sets>> {
    let mut unions = BTreeSet::from([0]);
    for term in terms {
        let sets = (0..128).map(|i| 1 << i).filter(|set| term.inf & set != 0);
        unions = sets.flat_map(|set| unions.iter().map(move |union| union | set)).collect();
        if unions.len() > 64 {
            return None;
        }
    }
    Some(Vec::from_iter(unions))
}

/// The j-th union becomes set j, and every transition is in all further sets.
fn marks(edge: &Edge, unions: &[Sets]) -> u64 {
    let missed = unions.iter().enumerate().filter(|&(_, union)| edge.sets & union == 0);
    missed.fold(u64::MAX, |marks, (j, _)| marks & !(1 << j))
}

/// The converted automaton so far.
struct Copies {
    transitions: Vec<Vec<Transition>>,
    /// How many acceptance sets it needs.
    sets: usize,
}

impl Copies {
    /// Lets the runs that stay in a part accept, if they meet one of the terms. These have the
    /// same `Fin` sets, which the part avoids.
    fn add_part(&mut self, part: &[Edge], terms: &[Term], generous: bool) -> Result<()> {
        let present = sets_of(part);
        let terms: Vec<Term> = terms.iter().copied().filter(|t| t.inf & present == t.inf).collect();
        match unions(&terms).filter(|_| generous && !terms.is_empty()) {
            Some(unions) if terms[0].fin == 0 => {
                self.sets = self.sets.max(unions.len());
                for edge in part {
                    self.transitions[edge.from][edge.index].marks = marks(edge, &unions);
                }
            }
            Some(unions) if terms.len() > 1 => self.add_copy(part, &unions)?,
            _ => {}
        }
        for term in terms {
            limits::SETS.check(term.inf.count_ones() as usize)?;
            self.add_copy(part, &unions(&[term]).expect("the limit allows 64 sets"))?;
        }
        Ok(())
    }

    /// Adds a copy of a part, and beside each of its transitions one that enters the copy. That is
    /// enough, as a run that stays in the part takes such a transition.
    fn add_copy(&mut self, part: &[Edge], unions: &[Sets]) -> Result<()> {
        self.sets = self.sets.max(unions.len());
        let (offset, mut copies) = (self.transitions.len(), Numbering::default());
        for edge in part {
            let from = offset + copies.number(edge.from);
            let to = offset + copies.number(edge.transition.to);
            self.transitions.resize_with(offset + copies.items.len(), Vec::new);
            let label = edge.transition.label;
            self.transitions[from].push(Transition { label, to, marks: marks(edge, unions) });
            self.transitions[edge.from].push(Transition { label, to, marks: 0 });
        }
        limits::COPIES.check(self.transitions.len())
    }
}
