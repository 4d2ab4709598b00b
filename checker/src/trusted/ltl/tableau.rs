//! The tableau of a term, built only as far as the runs of a *guide* automaton visit it.
//!
//! **A word that satisfies the term and that the guide accepts has a run here with infinitely many
//! marks of both kinds.** Follow the guide's accepting run, and take a true move at each letter.
//! True moves cannot be late for ever, because the goal of an until that holds comes at some time.
//! Each other unmarked edge awaits a smaller term, so a mark must come.
//!
//! No verdict needs the converse. So it is sound to forget terms, and a search may say which.

use super::moves::{Move, Moves, State};
use super::normal::{Id, Terms};
use super::set::Set;
use crate::trusted::bdd::{self, Formula, Operator};
use crate::trusted::failure::Result;
use crate::trusted::graph::{self, Arc, Numbering};
use crate::trusted::limits;
use crate::trusted::source::{Inf, Label, Source, Transition};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

#[derive(Clone, Copy)]
pub struct GuideEdge {
    pub guard: Formula,
    pub to: usize,
    pub marked: bool,
}

/// A Büchi automaton whose edges have formulas as labels.
pub struct Guide {
    pub initial: Vec<usize>,
    pub edges: Vec<Vec<GuideEdge>>,
}

impl Guide {
    /// Accepts every word, so that the whole tableau is built.
    pub fn universal() -> Self {
        let edge = GuideEdge { guard: bdd::TRUE, to: 0, marked: true };
        Self { initial: vec![0], edges: vec![vec![edge]] }
    }

    /// Degeneralizes: state q at level l has the number q·levels + l.
    pub fn of(source: &Source) -> Result<Self> {
        let (levels, mut edges, mut size) = (source.levels(), Vec::new(), 0);
        for leaving in &source.transitions {
            size += levels * (1 + leaving.len());
            limits::TRANSITIONS.check(size)?;
            for level in 0..levels {
                let edge = |transition: &Transition| match transition.label {
                    Label::Formula(guard) => {
                        let (level, marked) = source.advance(level, transition.marks);
                        Ok(GuideEdge { guard, to: transition.to * levels + level, marked })
                    }
                    Label::Symbol(_) => Err(rejected!("it reads symbols")),
                };
                edges.push(leaving.iter().map(edge).collect::<Result<_>>()?);
            }
        }
        Ok(Self { initial: source.initial.iter().map(|state| state * levels).collect(), edges })
    }
}

/// A search's choice among the terms that are due when the guide enters a state.
pub type Keep<'a> = dyn FnMut(usize, &Set) -> Set + 'a;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Node {
    /// The state of the guide.
    pub guide: usize,
    pub state: State,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub guard: Formula,
    pub to: usize,
    pub guide_marked: bool,
    pub marked: bool,
}

pub struct Tableau {
    pub nodes: Vec<Node>,
    pub initial: Vec<usize>,
    pub edges: Vec<Vec<Edge>>,
}

/// The terms that the search keeps. It cannot add any.
fn kept(due: &Set, guide: usize, keep: &mut Keep) -> Set {
    keep(guide, due).iter().filter(|&id| due.contains(id)).collect()
}

fn greatest_until(set: &Set, below: Id, terms: &Terms) -> Option<Id> {
    set.iter().filter(|&id| id < below && terms.is_until(id)).max()
}

/// A round awaits the untils one after the other, from the greatest down.
fn new_round(next: Set, terms: &Terms) -> State {
    State { awaited: greatest_until(&next, Id::MAX, terms), terms: next }
}

/// The state after a move that leaves `next`, and whether a round has ended, which is the mark.
fn successor(old: &State, late: bool, next: Set, terms: &Terms) -> (State, bool) {
    let awaited = match old.awaited {
        Some(until) if late && next.contains(until) => Some(until),
        Some(until) => greatest_until(&next, until, terms),
        None => None,
    };
    match awaited {
        Some(_) => (State { terms: next, awaited }, false),
        None => (new_round(next, terms), true),
    }
}

impl Tableau {
    pub fn build(root: Id, guide: &Guide, keep: &mut Keep, moves: &mut Moves) -> Result<Self> {
        let mut nodes = Numbering::default();
        let mut initial = Vec::new();
        for &guide in &guide.initial {
            let state = new_round(kept(&moves.terms().parts(root), guide, keep), moves.terms());
            initial.push(nodes.number(Node { guide, state }));
        }
        // The moves of a state are computed only for the letters that the guide can read.
        let mut known: FxHashMap<(State, Formula), Vec<Move>> = FxHashMap::default();
        let (mut edges, mut size) = (Vec::new(), 0);
        while let Some(node) = nodes.items.get(edges.len()).cloned() {
            let guide_edges = &guide.edges[node.guide];
            let guards = guide_edges.iter().map(|edge| edge.guard).collect();
            let letters = moves.bdd.fold(Operator::Or, guards)?;
            let own = match known.entry((node.state.clone(), letters)) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert(moves.of_state(&node.state, letters)?),
            };
            let mut leaving = Vec::new();
            for edge in guide_edges {
                for Move { guard, next, late } in own.iter() {
                    let guard = moves.and(edge.guard, *guard)?;
                    if guard != bdd::FALSE {
                        let next = kept(next, edge.to, keep);
                        let (state, marked) = successor(&node.state, *late, next, moves.terms());
                        let to = nodes.number(Node { guide: edge.to, state });
                        leaving.push(Edge { guard, to, guide_marked: edge.marked, marked });
                    }
                }
                limits::TRANSITIONS.check(size + leaving.len())?;
                limits::TABLEAU_STATES.check(nodes.items.len())?;
            }
            size += leaving.len();
            edges.push(leaving);
        }
        Ok(Self { nodes: nodes.items, initial, edges })
    }

    /// Whether no run takes infinitely many marks of both kinds. All nodes are reachable.
    pub fn is_empty(&self) -> bool {
        let arc = |edge: &Edge| Arc { to: edge.to, marks: [edge.guide_marked, edge.marked] };
        let arcs = self.edges.iter().map(|leaving| leaving.iter().map(arc).collect());
        !graph::live(&arcs.collect::<Vec<_>>()).contains(&true)
    }

    /// The automaton with the tableau's own marks.
    pub fn source(&self) -> Source {
        let transition = |edge: &Edge| Transition {
            label: Label::Formula(edge.guard),
            to: edge.to,
            marks: u64::from(edge.marked),
        };
        Source {
            initial: self.initial.clone(),
            transitions: self
                .edges
                .iter()
                .map(|own| own.iter().map(transition).collect())
                .collect(),
            acceptance: Some(vec![Inf { set: 0, inside: true }]),
            ..Source::default()
        }
    }
}
