//! A condition and its negation as disjunctions of terms, and how deeply their cycles can nest.

use rustc_hash::FxHashMap;

use super::{Condition, Sets, Shape};
use crate::automaton::limits;
use crate::base::error::Error;

/// The runs that meet all of `fin` finitely often, and all of `inf` infinitely often.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Term {
    pub fin: Sets,
    pub inf: Sets,
}

impl Term {
    /// Büchi acceptance with set 0.
    pub const BUCHI: Self = Self { fin: Sets::NONE, inf: Sets { plain: 1, complemented: 0 } };

    /// Whether it has the runs that meet just `recurring` infinitely often.
    pub fn holds(self, recurring: Sets) -> bool {
        recurring.includes(self.inf) && recurring.without(self.fin) == recurring
    }

    /// Every edge lies in a set or in its complement.
    fn is_possible(self) -> bool {
        self.holds(Sets::ALL.without(self.fin)) && self.fin.plain & self.fin.complemented == 0
    }

    fn implies(self, other: Self) -> bool {
        self.fin.includes(other.fin) && self.inf.includes(other.inf)
    }
}

/// Every run is in some term of one of the lists.
#[derive(Clone, Debug)]
pub struct Terms {
    pub condition: Condition,
    pub accepting: Vec<Term>,
    pub rejecting: Vec<Term>,
}

fn add(terms: &mut Vec<Term>, term: Term) -> Result<(), Error> {
    if term.is_possible() && !terms.iter().any(|&other| term.implies(other)) {
        terms.retain(|other| !other.implies(term));
        terms.push(term);
    }
    limits::TERMS.check(terms.len())
}

fn disjuncts(condition: &Condition) -> Result<Vec<Term>, Error> {
    Ok(match &condition.0 {
        Shape::Constant(value) => Vec::from_iter(value.then(Term::default)),
        &Shape::Atom { recurs: true, sets } => vec![Term { inf: sets, fin: Sets::NONE }],
        &Shape::Atom { sets, .. } => vec![Term { fin: sets, inf: Sets::NONE }],
        Shape::Chain { conjunction: false, parts } => {
            let mut any = Vec::new();
            for part in parts {
                disjuncts(part)?.into_iter().try_for_each(|term| add(&mut any, term))?;
            }
            any
        }
        Shape::Chain { parts, .. } => {
            let mut all = vec![Term::default()];
            for part in parts {
                let (earlier, own) = (std::mem::take(&mut all), disjuncts(part)?);
                for (a, b) in earlier.iter().flat_map(|a| own.iter().map(move |b| (a, b))) {
                    add(&mut all, Term { fin: a.fin.with(b.fin), inf: a.inf.with(b.inf) })?;
                }
            }
            all
        }
    })
}

/// How many atoms and constants `condition` has, and how many terms if none is dropped.
fn extent(condition: &Condition) -> (usize, usize) {
    let Shape::Chain { conjunction, parts } = &condition.0 else { return (1, 1) };
    let join = if *conjunction { usize::saturating_mul } else { usize::saturating_add };
    let both = |(atoms, terms): (usize, usize), (more, others)| (atoms + more, join(terms, others));
    parts.iter().map(extent).reduce(both).expect("a chain has parts")
}

impl Condition {
    /// Whether a class may have this condition: the search and the checkers spell out its terms.
    pub(crate) fn check_limits(&self) -> Result<(), Error> {
        limits::CLASS_SETS.check(self.sets())?;
        limits::TERMS.check(extent(self).1)?;
        Terms::of(self).map(drop)
    }
}

impl Terms {
    /// # Errors
    /// If there are too many.
    pub fn of(condition: &Condition) -> Result<Self, Error> {
        limits::CLASS_ATOMS.check(extent(condition).0)?;
        let (accepting, rejecting) = (disjuncts(condition)?, disjuncts(&condition.negated())?);
        Ok(Self { condition: condition.clone(), accepting, rejecting })
    }

    pub fn with_verdict(&self, accepts: bool) -> &[Term] {
        if accepts { &self.accepting } else { &self.rejecting }
    }

    /// A longest list of what a run can meet infinitely often, in which each entry includes the next
    /// and has the other verdict. It is a longest branch of the condition's Zielonka tree, cut off
    /// after `enough` entries.
    pub fn alternation(&self, enough: usize) -> Vec<Sets> {
        self.longest_below(Sets::ALL, enough.max(1), &mut FxHashMap::default())
    }

    fn longest_below(
        &self,
        top: Sets,
        enough: usize,
        known: &mut FxHashMap<(Sets, usize), Vec<Sets>>,
    ) -> Vec<Sets> {
        if let Some(chain) = known.get(&(top, enough)) {
            return chain.clone();
        }
        let mut longest = Vec::new();
        for term in self.with_verdict(!self.condition.holds(top)) {
            let below = top.without(term.fin);
            let can_recur = !below.plain & !below.complemented == 0;
            if longest.len() + 1 < enough && can_recur && term.holds(below) {
                let chain = self.longest_below(below, enough - 1, known);
                longest = std::cmp::max_by_key(chain, longest, Vec::len);
            }
        }
        longest.insert(0, top);
        known.insert((top, enough), longest.clone());
        longest
    }
}
