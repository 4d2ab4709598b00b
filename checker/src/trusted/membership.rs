//! Whether the result has its size and lies in its class. That is decided on the result as its
//! file gives it, and never on a conversion.

use super::acceptance::Condition;
use super::alphabet::Alphabet;
use super::automata::{Automata, Written};
use super::class::{Acceptance, Class, Initial};
use super::failure::Result;
use super::source::Transition;
use super::statement::count;
use rustc_hash::{FxHashMap, FxHashSet};

pub fn check(automata: &Automata, size: usize, class: &Class) -> Result<()> {
    let Written { graph, condition } = &automata.written;
    let states = graph.transitions.len();
    require!(states == size, "it has {states} states, not {size}");
    require!(!graph.initial.is_empty(), "it has no initial state");
    require!(
        class.initial == Initial::Many || graph.initial.len() == 1,
        "it has several initial states"
    );
    match &class.condition {
        Some(wanted) => check_same_condition(&automata.written, wanted)?,
        None => check_conjunction(condition, class.sets.unwrap_or(1))?,
    }
    let alphabet = Alphabet::whole(automata.symbols.as_deref(), &[graph], &automata.bdd)?;
    let named = condition.named_sets();
    let sets = |edge: &Transition| edge.marks & named;
    // A Büchi automaton needs no conversion, so `result` has the same edges.
    let is_marked = |edge: &Transition| automata.result.advance(0, edge.marks).1;
    let on_states = class.acceptance == Acceptance::State;
    for (state, leaving) in graph.transitions.iter().enumerate() {
        require!(
            !class.deterministic || agree_on_each_letter(leaving, &alphabet, |edge| edge.to),
            "state {state} is not deterministic"
        );
        if class.is_buchi() {
            // Parallel edges are one transition, which is marked if one of them is.
            require!(
                !on_states || all_agree(leaving, &alphabet, is_marked),
                "state {state} has marked and unmarked transitions"
            );
        } else {
            require!(
                !class.deterministic || agree_on_each_letter(leaving, &alphabet, sets),
                "state {state} has parallel edges in different sets"
            );
            require!(
                !on_states || all_agree(leaving, &alphabet, sets),
                "the edges that leave state {state} are not all in the same sets"
            );
        }
    }
    Ok(())
}

fn check_same_condition(result: &Written, wanted: &Condition) -> Result<()> {
    require!(result.graph.is_hoa, "a class with a condition needs a result in HOA");
    let (own, wanted) = (result.condition.to_string(), wanted.to_string());
    require!(own == wanted, "its condition is {own:.200}, not {wanted:.200}");
    Ok(())
}

/// It has at most so many distinct `Inf`. An `f` does the work of one set without edges.
fn check_conjunction(condition: &Condition, most: usize) -> Result<()> {
    require!(condition.is_conjunction(), "its acceptance is not generalized Büchi");
    let sets = condition.conjuncts(Vec::new()).map_or(1, |conjuncts| conjuncts.len());
    let allowed =
        if most == 1 { "one acceptance set".to_owned() } else { count(most, "acceptance set") };
    require!(sets <= most, "it has more than {allowed}");
    Ok(())
}

/// The edges that one letter takes have the same value.
fn agree_on_each_letter<T: Copy + Eq>(
    leaving: &[Transition],
    alphabet: &Alphabet,
    value: impl Fn(&Transition) -> T,
) -> bool {
    let mut values = FxHashMap::default();
    leaving.iter().all(|edge| {
        let (own, letters) = (value(edge), alphabet.satisfying(edge.label));
        letters.iter().all(|letter| *values.entry(letter).or_insert(own) == own)
    })
}

/// All edges have the same value, apart from those that no letter takes.
fn all_agree<T: Eq + std::hash::Hash>(
    leaving: &[Transition],
    alphabet: &Alphabet,
    value: impl Fn(&Transition) -> T,
) -> bool {
    let taken = leaving.iter().filter(|edge| !alphabet.satisfying(edge.label).is_empty());
    taken.map(value).collect::<FxHashSet<T>>().len() <= 1
}
