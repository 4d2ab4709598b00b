//! Trying the constructions, and choosing the automaton that gives the search its best start.
//!
//! No construction wins on all formulas. They are compared by their size with marks on states,
//! which is the default class. All limits here count work, so the choice is the same everywhere.

use rustc_hash::FxHashMap;

use super::degeneralize::degeneralize;
use super::formula::{Formula, Store};
use super::generalized::Generalized;
use super::labels::{Failure, Labels, Outcome};
use super::normal::normal_form;
use super::simulation::{reduced, with_free_marks};
use super::suspension::{self, Recurrence};
use super::tableau::{Suspendable, explore};
use super::weak;
use crate::automaton::bdd::{Bdd, Func};
use crate::automaton::{Acceptance, Automaton, Class};
use crate::base::budget::Budget;
use crate::base::error::Error;
use crate::bounds::upper;
use crate::syntax::format::graph::Graph;
use crate::syntax::ltl::Tree;

/// The work for a construction while there is no automaton yet.
const WORK: u64 = 200_000_000;
/// The work for a step that may only find a smaller automaton. It gets this much, and twice what
/// the first automaton took, up to a cap.
const FREE_WORK: u64 = 3_000_000;
const MOST_EXTRA_WORK: u64 = 30_000_000;

#[derive(Clone, Copy)]
pub enum Construction {
    Suspended(Recurrence),
    Plain,
}

/// Those that tend to be quicker come first.
pub const CONSTRUCTIONS: [Construction; 3] = [
    Construction::Suspended(Recurrence::InTurn),
    Construction::Suspended(Recurrence::AtOnce),
    Construction::Plain,
];

struct Candidate {
    labels: Labels,
    generalized: Generalized,
    on_states: Generalized,
}

/// A small automaton for the formula, with one initial state.
pub fn automaton(tree: &Tree, budget: &Budget) -> Outcome<Automaton> {
    let (mut best, extra_work) = best_candidate(tree, budget)?;
    best.labels.budget = budget.clone();
    let extra = || budget.limited(extra_work);
    let mut automaton = over_letters(&best.on_states, &best.labels.bdd, tree)?;
    automaton.nba = upper::settled(&automaton.nba, Class::default(), &extra());
    let size = automaton.nba.states();
    if size > 1
        && let Ok(Some(weak)) = weak::smaller(&automaton.nba, size, &extra())
    {
        automaton.nba = weak;
    }
    // Marks on edges are preferred where they save states, unless moving them to states loses.
    let size = automaton.nba.states();
    if best.generalized.states() < size
        && let Some(on_edges) = best.labels.optional(extra_work, |labels| {
            let counted = degeneralize(&best.generalized, Acceptance::Transition, labels)?;
            reduced(&counted, Acceptance::Transition, labels)
        })
        && on_edges.states() < size
        && budget.check().is_ok()
        && let Ok(other) = over_letters(&on_edges, &best.labels.bdd, tree)
        && let Ok(Some(moved)) = upper::into_class(&other.nba, Class::default(), budget)
        && upper::quick(&moved, Class::default(), &extra()).states() <= size
    {
        return Ok(other);
    }
    Ok(automaton)
}

/// The smallest candidate, and the work to allow for each further attempt to improve on it.
fn best_candidate(tree: &Tree, budget: &Budget) -> Outcome<(Candidate, u64)> {
    let mut best: Option<Candidate> = None;
    let (mut work, mut failure) = (WORK, Failure::Stopped);
    for construction in CONSTRUCTIONS {
        let before = budget.spent();
        let mut store = store_for(tree, budget.limited(work));
        let formula = normal_form(tree, &mut store);
        let others_differ = formula.as_ref().is_ok_and(|&f| store.has_suspendable(f));
        let generalized = formula.and_then(|formula| construction.apply(&mut store, formula));
        // An automaton that was hard to find is not to be lost for lack of work to finish it.
        let labels = Labels { budget: budget.limited(work), ..store.labels };
        match (generalized.and_then(|found| Candidate::new(&found, labels)), &best) {
            (Ok(first), None) => {
                work = MOST_EXTRA_WORK.min(FREE_WORK + 2 * (budget.spent() - before));
                best = Some(first);
            }
            (Ok(next), Some(known)) if next.size() < known.size() => best = Some(next),
            (Ok(_), _) | (Err(_), Some(_)) => {}
            (Err(cause), None) => (work, failure) = (WORK / 4, cause),
        }
        if !others_differ || budget.check().is_err() {
            break;
        }
    }
    match (best, failure) {
        (Some(best), _) => Ok((best, work)),
        (None, Failure::Stopped) if budget.check().is_ok() => {
            Err(Error::new("more steps than the limit allows").into())
        }
        (None, failure) => Err(failure),
    }
}

pub fn store_for(tree: &Tree, budget: Budget) -> Store {
    let order: Vec<usize> = (0..tree.propositions.len()).collect();
    Store::new(Labels { bdd: Bdd::with_order(&order), budget })
}

impl Construction {
    pub fn apply(self, store: &mut Store, formula: Formula) -> Outcome<Generalized> {
        match self {
            Self::Suspended(recurrence) => suspension::translate(store, formula, recurrence),
            Self::Plain => Ok(explore(store, formula, Suspendable::Unfolded)?.automaton),
        }
    }
}

impl Candidate {
    fn new(generalized: &Generalized, mut labels: Labels) -> Outcome<Self> {
        let generalized = reduced(generalized, Acceptance::Transition, &mut labels)?;
        let on_states = if generalized.is_weak() {
            with_free_marks(&generalized, Acceptance::State, false)
        } else {
            let counted = degeneralize(&generalized, Acceptance::State, &mut labels)?;
            reduced(&counted, Acceptance::State, &mut labels)?
        };
        Ok(Self { labels, generalized, on_states })
    }

    fn size(&self) -> usize {
        self.on_states.states()
    }
}

/// A degeneralized automaton over the classes of letters that it tells apart.
fn over_letters(automaton: &Generalized, bdd: &Bdd, tree: &Tree) -> Result<Automaton, Error> {
    let (mut own, mut copies) = (Bdd::with_order(bdd.order()), FxHashMap::default());
    own.allow(4 * automaton.edge_count());
    let mut graph = Graph { states: automaton.states(), initial: vec![0], ..Graph::new() };
    for (from, row) in automaton.rows.iter().enumerate() {
        for edge in row {
            let label = copy(edge.label, bdd, &mut own, &mut copies);
            graph.add(from, label, edge.to, (edge.pending == 0).into())?;
        }
    }
    Ok(graph.over_propositions(tree.propositions.clone(), own)?.automaton)
}

/// The diagram `f` of one store in another, which has the same order.
fn copy(f: Func, from: &Bdd, to: &mut Bdd, copies: &mut FxHashMap<Func, Func>) -> Func {
    let Some((_, low, high)) = from.split(f) else { return f };
    if let Some(&known) = copies.get(&f) {
        return known;
    }
    let [low, high] = [low, high].map(|child| copy(child, from, to, copies));
    let copied = to.node(from.level(f), low, high);
    copies.insert(f, copied);
    copied
}

/// The result of each construction, also of those that would lose.
#[cfg(test)]
pub fn each_construction(tree: &Tree) -> Vec<Automaton> {
    let build = |construction: Construction| {
        let mut store = store_for(tree, Budget::unlimited());
        let formula = normal_form(tree, &mut store).unwrap();
        let generalized = construction.apply(&mut store, formula).unwrap();
        let candidate = Candidate::new(&generalized, store.labels).unwrap();
        over_letters(&candidate.on_states, &candidate.labels.bdd, tree).unwrap()
    };
    CONSTRUCTIONS.map(build).into()
}
