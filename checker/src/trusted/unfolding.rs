//! A result with any acceptance condition, as a generalized Büchi automaton with its language.
//!
//! The condition is a disjunction of *terms*, each a conjunction of `Fin` and `Inf`. Copy 0 of the
//! automaton has no marks. Copy i has only the edges that meet no `Fin` atom of term i, and its
//! sets are the `Inf` atoms of that term. A run may move from copy 0 to any other, and stays there.
//!
//! A run that satisfies term i moves once it has met the `Fin` atoms for the last time, and then
//! accepts. An accepting run leaves copy 0, as there is at least one set, and so satisfies a term.
//!
//! `acceptance::convert` gives smaller automata. This one is left unsimplified, because
//! `buchimin-verified` must build the very same (docs/hints.md).

use super::acceptance::{self, Condition};
use super::failure::Result;
use super::limits;
use super::source::{Inf, Source, Transition};

#[derive(Clone, Default)]
struct Term {
    fin: Vec<Inf>,
    inf: Vec<Inf>,
}

impl Term {
    fn and(&self, other: &Self) -> Self {
        Self {
            fin: [&self.fin[..], &other.fin].concat(),
            inf: [&self.inf[..], &other.inf].concat(),
        }
    }

    fn allows(&self, edge: &Transition) -> bool {
        !self.fin.iter().any(|atom| atom.is_met_by(edge.marks))
    }

    /// Set j stands for the j-th `Inf` atom, and every edge is in all further sets.
    fn marks(&self, edge: &Transition) -> u64 {
        let missed = self.inf.iter().enumerate().filter(|(_, atom)| !atom.is_met_by(edge.marks));
        missed.fold(u64::MAX, |marks, (j, _)| marks & !(1 << j))
    }
}

/// The disjunctive normal form, by the distributive law alone.
fn terms(condition: &Condition) -> Result<Vec<Term>> {
    let mut all = Vec::new();
    match condition {
        Condition::Inf(atom) => all.push(Term { fin: Vec::new(), inf: vec![*atom] }),
        Condition::Fin(atom) => all.push(Term { fin: vec![*atom], inf: Vec::new() }),
        Condition::Or(operands) => {
            for operand in operands {
                all.extend(terms(operand)?);
                limits::DISJUNCTS.check(all.len())?;
            }
        }
        Condition::And(operands) => {
            all.push(Term::default());
            for operand in operands {
                let others = terms(operand)?;
                limits::DISJUNCTS.check(all.len() * others.len())?;
                all = all.iter().flat_map(|a| others.iter().map(|b| a.and(b))).collect();
                for Term { fin, inf } in &all {
                    limits::ATOMS.check(fin.len().max(inf.len()))?;
                }
            }
        }
    }
    Ok(all)
}

/// State q of copy i has the number q·copies + i.
pub fn unfold(graph: &Source, condition: &Condition) -> Result<Source> {
    let terms = terms(condition)?;
    let copies = 1 + terms.len();
    limits::COPIES.check(graph.transitions.len() * copies)?;
    limits::TRANSITIONS
        .check(graph.transitions.iter().map(Vec::len).sum::<usize>() * 2 * copies)?;
    let mut transitions = vec![Vec::new(); graph.transitions.len() * copies];
    for (from, leaving) in graph.transitions.iter().enumerate() {
        for edge in leaving {
            let into =
                |copy, marks| Transition { label: edge.label, to: edge.to * copies + copy, marks };
            transitions[from * copies].push(into(0, 0));
            for (copy, term) in (1..).zip(&terms).filter(|(_, term)| term.allows(edge)) {
                transitions[from * copies].push(into(copy, 0));
                transitions[from * copies + copy].push(into(copy, term.marks(edge)));
            }
        }
    }
    let unfolded = Source {
        is_hoa: graph.is_hoa,
        names: graph.names.clone(),
        initial: graph.initial.iter().map(|state| state * copies).collect(),
        transitions,
        ..Source::default()
    };
    let sets = terms.iter().map(|term| term.inf.len()).fold(1, usize::max);
    Ok(acceptance::as_written(unfolded, &Condition::generalized_buchi(sets)))
}
