//! Which runs of B a witness with tokens must follow all the time, and which can be tokens.

use super::reaching;
use crate::trusted::graph::Arc;
use crate::untrusted::inclusion::pairs::{Answer, Pair, Pairs};

pub enum Shape {
    /// One run waits, and passes no mark. Only that run is followed, so it must start each token.
    /// For each pair, whether B has a choice there or later.
    OneWaits(Vec<bool>),
    /// B has no choice within a component in which both automata can accept. All runs are followed.
    AllWait,
}

impl Shape {
    /// The shapes that B has, the one with the smaller witness first.
    pub fn all_of(pairs: &Pairs) -> impl Iterator<Item = Self> {
        let answers = |pair: usize| {
            let edges = 0..pairs.a.edges()[pairs.states[pair].0].len();
            edges.map(move |edge| pairs.answers(pair as Pair, edge))
        };
        let all = 0..pairs.states.len();
        let arcs = |pair| {
            let targets = answers(pair).flatten();
            targets.map(|own| Arc { to: own.to as usize, marks: [false; 2] }).collect()
        };
        let arcs = Vec::from_iter(all.clone().map(arcs));
        let waits = reaching(&arcs, |pair| answers(pair).any(|own| own.len() > 1));
        let waits_plainly = all.clone().flat_map(answers).all(|own| {
            let mut waiting = own.iter().filter(|answer| waits[answer.to as usize]);
            waiting.next().is_none_or(|answer| !answer.marked) && waiting.next().is_none()
        });
        let starts_waiting = pairs.start.iter().all(|own| match own[..] {
            [] => true,
            [only] => waits[only as usize],
            _ => false,
        });
        let one = (waits_plainly && starts_waiting).then_some(Self::OneWaits(waits));
        let has_no_choice = |own: &[Answer]| own.iter().filter(|answer| answer.recurs).count() < 2;
        one.into_iter().chain(all.flat_map(answers).all(has_no_choice).then_some(Self::AllWait))
    }

    pub fn waits(&self, answer: &Answer) -> bool {
        match self {
            Self::OneWaits(waits) => waits[answer.to as usize],
            Self::AllWait => true,
        }
    }

    /// Whether a token can take the answer.
    pub fn commits(&self, answer: &Answer) -> bool {
        match self {
            Self::OneWaits(waits) => !waits[answer.to as usize],
            Self::AllWait => answer.recurs,
        }
    }
}
