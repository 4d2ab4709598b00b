//! Merging states of a deterministic automaton that have the same language. No move changes its
//! marks, so marks on states stay there.

use crate::automaton::{Coloured, Move, State};
use crate::base::budget::{Budget, Stopped};
use crate::languages::deterministic::{Residuals, are_equivalent, refined, trimmed};

/// The work for merges that each need a comparison.
const TRIAL_WORK: u64 = 5_000_000;

/// The reachable part after each state q is replaced by `instead(q)`.
fn redirected(automaton: &Coloured, instead: impl Fn(State) -> State) -> Coloured {
    let moved = automaton.map_moves(|_, step| Some(Move { to: instead(step.to), ..step }));
    moved.with_initial(vec![instead(automaton.initial()[0])]).within(|_| true)
}

/// Replaces a state by one with the same language in a lower component. A run is diverted finitely
/// often, so its verdict stays.
fn downwards(automaton: &Coloured, residuals: &Residuals) -> Coloured {
    let (component, mut lowest) = (automaton.components(), residuals.leaders());
    for (state, &group) in residuals.group.iter().enumerate() {
        if component[state] < component[lowest[group]] {
            lowest[group] = state;
        }
    }
    redirected(automaton, |state| {
        let other = lowest[residuals.group[state]];
        if component[other] < component[state] { other } else { state }
    })
}

/// Merges the states that give every word the same marks.
fn bisimilar(automaton: &Coloured, budget: &Budget) -> Result<Coloured, Stopped> {
    let group = refined(automaton, vec![0; automaton.states()], |step| step.marks, budget)?;
    let alike = Residuals { group };
    let leaders = alike.leaders();
    Ok(redirected(automaton, |state| leaders[alike.group[state]]))
}

/// Replaces some state by another with its language, if the language stays as it is.
fn by_trial(
    automaton: &Coloured,
    residuals: &Residuals,
    budget: &Budget,
) -> Result<Coloured, Stopped> {
    for gone in (0..automaton.states()).rev() {
        let same =
            |&other: &State| other != gone && residuals.group[other] == residuals.group[gone];
        for other in (0..automaton.states()).filter(same) {
            budget.spend(10 * automaton.move_count() as u64)?;
            let smaller = trimmed(&redirected(automaton, |q| if q == gone { other } else { q }));
            if are_equivalent(&smaller, automaton, budget)? {
                return Ok(smaller);
            }
        }
    }
    Ok(automaton.clone())
}

fn round(automaton: &Coloured, trials: &Budget, budget: &Budget) -> Result<Coloured, Stopped> {
    let automaton = bisimilar(automaton, budget)?;
    let residuals = Residuals::of(&automaton, budget)?;
    let lower = downwards(&automaton, &residuals);
    if lower.states() < automaton.states() {
        return Ok(lower);
    }
    Ok(by_trial(&automaton, &residuals, trials).unwrap_or(automaton))
}

/// An equivalent automaton for a trimmed deterministic one, as small as `budget` allows.
pub fn merged(automaton: &Coloured, budget: &Budget) -> Coloured {
    let (mut best, trials) = (automaton.clone(), budget.fork().limited(TRIAL_WORK));
    while let Ok(next) = round(&best, &trials, budget)
        && next.states() < best.states()
    {
        best = next;
    }
    best
}
