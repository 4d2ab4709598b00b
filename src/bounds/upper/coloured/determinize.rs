//! Deterministic automata with whatever condition comes cheapest.

use rustc_hash::FxHashMap;

use super::merge::merged;
use crate::automaton::condition::Marks;
use crate::automaton::{Coloured, Condition, Letter, Move, Nba, State, limits, scc};
use crate::base::budget::{Budget, Stopped};
use crate::languages::deterministic::{completed, trimmed};
use crate::languages::determinize;

/// A trimmed deterministic parity automaton for the language of `nba`.
pub fn determinized(nba: &Nba, budget: &Budget) -> Result<Coloured, Stopped> {
    let parity = &determinize(nba, budget)?;
    let edges = |from: State| Letter::all(nba.letters()).map(move |a| (a, parity.edge(from, a)));
    let component = &scc::components(parity.states(), |from| edges(from).map(|(_, (to, _))| to));
    let inner =
        |from: State| edges(from).filter(move |(_, (to, _))| component[*to] == component[from]);
    let colours = || (0..parity.states()).flat_map(inner).map(|(_, (_, colour))| colour);
    // The greatest colour needs no set of its own.
    let (least, greatest) = (colours().min().unwrap_or(1), colours().max().unwrap_or(1));
    let name = format!("parity min {} {}", ["even", "odd"][least as usize % 2], greatest - least);
    let step = |(letter, (to, colour)): (Letter, (State, u32))| Move {
        letter,
        to,
        marks: Marks::checked_shl(1, colour.saturating_sub(least)).unwrap_or(0),
    };
    let rows = (0..parity.states()).map(|from| edges(from).map(step).collect()).collect();
    Ok(trimmed(&Coloured::new(
        nba.letters(),
        vec![0],
        rows,
        Condition::of_name(&name).ok_or(Stopped)?,
    )))
}

/// A deterministic automaton for a Boolean combination of languages. In `combination`, `Inf(i)` says
/// that `parts[i]` accepts and `Fin(i)` that it rejects. It is their product, with the sets of each.
pub fn combined(
    parts: &[Nba],
    combination: &Condition,
    budget: &Budget,
) -> Result<Coloured, Stopped> {
    let (mut factors, mut offsets) = (Vec::new(), vec![0]);
    for part in parts {
        let factor = completed(&merged(&determinized(part, budget)?, budget)).ok_or(Stopped)?;
        offsets.push(offsets[factors.len()] + factor.condition().sets());
        factors.push(factor);
    }
    limits::SETS.check(offsets[factors.len()] + 1).or(Err(Stopped))?;
    let condition = combination.substituted(&|part, accepts| {
        let own = factors[part].condition().substituted(&|set, recurs| {
            if recurs {
                Condition::inf(offsets[part] + set)
            } else {
                Condition::fin(offsets[part] + set)
            }
        });
        if accepts { own } else { own.negated() }
    });
    let letters = parts[0].letters();
    let (mut nodes, mut rows) = (vec![vec![0; factors.len()]], Vec::new());
    let mut numbers = FxHashMap::from_iter([(nodes[0].clone(), 0)]);
    while let Some(states) = nodes.get(rows.len()).cloned() {
        budget.spend((letters * (10 + 5 * factors.len())) as u64)?;
        let step = |letter: Letter| {
            let steps =
                factors.iter().zip(&states).map(|(factor, &q)| factor.moves(q)[letter.index()]);
            let marks =
                steps.clone().zip(&offsets).map(|(step, offset)| step.marks << offset).sum();
            let to = *numbers.entry(steps.map(|step| step.to).collect()).or_insert_with_key(
                |node: &Vec<State>| {
                    nodes.push(node.clone());
                    nodes.len() - 1
                },
            );
            Move { letter, to, marks }
        };
        rows.push(Letter::all(letters).map(step).collect());
    }
    Ok(Coloured::new(letters, vec![0], rows, condition))
}
