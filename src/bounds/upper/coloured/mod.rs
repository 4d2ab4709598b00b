//! Upper bounds in the classes with other acceptance than Büchi's. docs/acceptance.md has the
//! arguments.

mod determinize;
mod generalized;
mod merge;
mod recast;
mod tidy;

pub use determinize::{combined, determinized};
pub use generalized::{reduced_with, with_fewer_sets};
pub use merge::merged;
pub use recast::recast;
pub use tidy::tidy;

use super::quick;
use crate::automaton::condition::Marks;
use crate::automaton::{ANY, Acceptance, Class, Coloured, Initial, Move, State};
use crate::base::budget::Budget;
use crate::languages::deterministic::trimmed;

/// A reduced automaton with the language and the condition of `automaton`, in the shape of `class`.
/// `automaton` is deterministic if the class is, and else a generalized Büchi automaton.
pub fn reshaped(automaton: &Coloured, class: Class, budget: &Budget) -> Coloured {
    let reduce = |automaton: &Coloured, marks: Acceptance| match class.deterministic {
        true => merged(automaton, budget),
        false => reduced_with(automaton, marks, 0, |nba| quick(nba, ANY, budget)),
    };
    let mut best = trimmed(automaton);
    if class.acceptance == Acceptance::State && !best.is_state_based() {
        best = marks_on_states(&reduce(&best, Acceptance::Transition));
    }
    best = reduce(&best, class.acceptance);
    if class.initial == Initial::One && best.initial().len() > 1 {
        best = reduce(&one_start(&best), class.acceptance);
    }
    best
}

/// A new initial state takes the first step of all the old ones. It is never entered again.
fn one_start(automaton: &Coloured) -> Coloured {
    let states = automaton.states();
    let mut rows: Vec<Vec<Move>> = (0..states).map(|q| automaton.moves(q).to_vec()).collect();
    let first = automaton.initial().iter().flat_map(|&q| automaton.moves(q));
    rows.push(first.map(|&step| Move { marks: 0, ..step }).collect());
    trimmed(&automaton.with_moves(rows).with_initial(vec![states]))
}

/// In a component where the inner moves of some state differ in their marks, all marks are put off
/// by one step: each state has a copy for the marks of each inner move that enters it.
fn marks_on_states(automaton: &Coloured) -> Coloured {
    let (component, states) = (automaton.components(), automaton.states());
    let (mut leaving, mut entering) = (vec![Vec::new(); states], vec![Vec::new(); states]);
    let add = |all: &mut Vec<Marks>, marks| all.extend((!all.contains(&marks)).then_some(marks));
    for (from, step) in
        automaton.all_moves().filter(|(from, it)| component[*from] == component[it.to])
    {
        add(&mut leaving[from], step.marks);
        add(&mut entering[step.to], step.marks);
    }
    let mut delayed = vec![false; states];
    (0..states).for_each(|q| delayed[component[q]] |= leaving[q].len() > 1);
    let copies_of = |q: State| match delayed[component[q]] {
        true => entering[q].clone(),
        false => vec![leaving[q].first().copied().unwrap_or(0)],
    };
    let copies: Vec<(State, Marks)> =
        (0..states).flat_map(|q| copies_of(q).into_iter().map(move |marks| (q, marks))).collect();
    let first_copy = |q: State| copies.partition_point(|&(other, _)| other < q);
    let row = |&(from, marks): &(State, Marks)| {
        let moved = |step: &Move| {
            let inner = delayed[component[from]] && component[step.to] == component[from];
            let own = entering[step.to].iter().position(|&other| inner && other == step.marks);
            Move { letter: step.letter, to: first_copy(step.to) + own.unwrap_or(0), marks }
        };
        automaton.moves(from).iter().map(moved).collect()
    };
    let initial = automaton.initial().iter().map(|&q| first_copy(q)).collect();
    automaton.with_moves(copies.iter().map(row).collect()).with_initial(initial).within(|_| true)
}
