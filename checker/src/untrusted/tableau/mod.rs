//! Searches for the tableau of a formula: the terms to keep, and the word of a rejection.

mod implied;

use super::inclusion::cycle::{self, Step};
use crate::trusted::bdd::{self, Bdd, Formula, Name};
use crate::trusted::buchi::Letter;
use crate::trusted::failure::Result;
use crate::trusted::graph::{self, Arc, Numbering};
use crate::trusted::ltl::moves::{Move, Moves, State};
use crate::trusted::ltl::normal::{Id, Term, Terms};
use crate::trusted::ltl::set::Set;
use crate::trusted::ltl::tableau::{Guide, GuideEdge, Keep, Tableau};
use crate::trusted::statement;
use implied::Implied;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A set is compared with at most so many earlier ones.
const RIVALS: usize = 1024;

/// Forgets terms in three ways, none of which gives an empty product a word.
///
/// A term that contradicts the state of the guide by itself is kept alone. Otherwise, implied terms
/// are dropped. And in a component of the guide without an accepting cycle, a subset that came
/// earlier stands for a set: it is reachable and accepts more, and the cycles that this closes
/// cannot accept. That keeps the products small for the formulas of Kupferman and Vardi.
pub fn keep(root: Id, guide: &Guide, moves: &mut Moves) -> Result<Box<Keep<'static>>> {
    let contradictions = contradictions(root, guide, moves)?;
    let recurs = recurs(guide);
    let mut implied = Implied::new(moves.terms().all());
    let mut earlier: Vec<Vec<Set>> = vec![Vec::new(); guide.edges.len()];
    let mut known: Vec<FxHashMap<Set, Set>> = vec![FxHashMap::default(); guide.edges.len()];
    Ok(Box::new(move |state, due| {
        if let Some(id) = due.iter().find(|&id| contradictions[state].contains(id)) {
            return Set::of(id);
        }
        let due = implied.reduce(due);
        if recurs[state] {
            return due;
        }
        let cover = known[state].entry(due.clone()).or_insert_with(|| {
            let subsets = earlier[state].iter().take(RIVALS).filter(|old| old.is_subset(&due));
            subsets.min_by_key(|old| old.count()).cloned().unwrap_or_else(|| {
                earlier[state].push(due.clone());
                due.clone()
            })
        });
        cover.clone()
    }))
}

/// For each state, whether it lies on an accepting cycle.
fn recurs(guide: &Guide) -> Vec<bool> {
    let arc = |edge: &GuideEdge| Arc { to: edge.to, marks: [edge.marked; 2] };
    let graph: Vec<Vec<Arc>> =
        guide.edges.iter().map(|own| own.iter().map(arc).collect()).collect();
    let component = graph::components(&graph);
    let accepting = graph::accepting(&graph, &component);
    component.iter().map(|&own| accepting[own]).collect()
}

/// For each state, the terms whose product with it is empty even if only one term is kept at each
/// step. For `(((p1 R p2) R p3) … R pn)` they leave about n states of more than 2^n.
///
/// The moves of a term leave only itself and smaller terms, so the terms are settled in order.
fn contradictions(root: Id, guide: &Guide, moves: &mut Moves) -> Result<Vec<Set>> {
    let mut found = vec![Set::default(); guide.edges.len()];
    for id in members(root, moves.terms()) {
        let awaited = Some(id).filter(|&id| moves.terms().is_until(id));
        let own = moves.of_state(&State { terms: Set::of(id), awaited }, bdd::TRUE)?;
        // The last node accepts. It stands for all moves after which no term can be followed.
        let escape = guide.edges.len();
        let mut graph = vec![Vec::new(); escape + 1];
        graph[escape].push(Arc { to: escape, marks: [true; 2] });
        for (state, edges) in guide.edges.iter().enumerate() {
            for &GuideEdge { guard: label, to, marked } in edges {
                for Move { guard, next, late } in &own {
                    let is_settled = next.iter().any(|other| found[to].contains(other));
                    if !is_settled && moves.and(label, *guard)? != bdd::FALSE {
                        let to = if next.contains(id) { to } else { escape };
                        graph[state].push(Arc { to, marks: [marked, !late] });
                    }
                }
            }
        }
        let live = graph::live(&graph);
        for state in (0..escape).filter(|&state| !live[state]) {
            found[state].insert(id);
        }
    }
    Ok(found)
}

/// The terms that can be in a state of the tableau.
fn members(root: Id, terms: &Terms) -> BTreeSet<Id> {
    let mut members = BTreeSet::from_iter(terms.parts(root).iter());
    let mut open = BTreeSet::from([root]);
    while let Some(id) = open.pop_last() {
        match terms[id] {
            Term::Constant(_) | Term::Literal(..) => {}
            Term::And(f, g) | Term::Or(f, g) => open.extend([f, g]),
            Term::Next(f) => {
                members.extend(terms.parts(f).iter());
                open.insert(f);
            }
            Term::Until(f, g) | Term::Release(f, g) => {
                members.extend(terms.parts(id).iter());
                open.extend([f, g]);
            }
        }
    }
    members
}

/// Names a word on which the tableau and its guide both accept.
pub fn model(tableau: &Tableau, bdd: &Bdd) -> String {
    let mut guards = Numbering::default();
    let mut steps = Vec::new();
    for edges in &tableau.edges {
        let leaving = edges.iter().map(|edge| Step {
            to: edge.to as u32,
            letter: Letter(guards.number(edge.guard) as u32),
            priority: u16::from(!edge.marked),
            marked: edge.guide_marked,
        });
        steps.push(leaving.collect());
    }
    let spell =
        |Letter(a)| statement::letter(&valuation(guards.items[a as usize], bdd), false, bdd);
    match cycle::find(&tableau.initial, &steps) {
        Some(lasso) => cycle::name(&lasso, &spell),
        None => "some word".to_owned(),
    }
}

/// The true names of a letter that satisfies the guard.
fn valuation(mut guard: Formula, bdd: &Bdd) -> Vec<Name> {
    let mut names = Vec::new();
    while guard != bdd::TRUE && guard != bdd::FALSE {
        let name = bdd.top(guard);
        let value = bdd.cofactor(guard, name, false) == bdd::FALSE;
        names.extend(value.then_some(name));
        guard = bdd.cofactor(guard, name, value);
    }
    names
}
