//! What the formats with room for several acceptance sets write.

use super::bundle::Bundles;
use crate::automaton::condition::Marks;
use crate::automaton::{Acceptance, Alphabet, Automaton, Coloured, Condition, State};

pub struct Sheet<'a> {
    pub name: Option<&'a str>,
    pub alphabet: &'a Alphabet,
    pub initial: &'a [State],
    pub bundles: Bundles,
    pub condition: Condition,
    /// Marks are written on states.
    pub on_states: bool,
}

impl<'a> Sheet<'a> {
    /// The marks are on states if `marks` says so and that is possible.
    pub fn of(automaton: &'a Automaton, marks: Acceptance) -> Self {
        let Automaton { name, alphabet, nba } = automaton;
        Self {
            name: name.as_deref(),
            alphabet,
            initial: nba.initial(),
            bundles: Bundles::of(nba),
            condition: Condition::inf(0),
            on_states: marks == Acceptance::State && nba.is_state_based(),
        }
    }

    /// As [`Self::of`], for `coloured` with the name and the alphabet of `automaton`.
    pub fn coloured(automaton: &'a Automaton, coloured: &'a Coloured, marks: Acceptance) -> Self {
        Self {
            name: automaton.name.as_deref(),
            alphabet: &automaton.alphabet,
            initial: coloured.initial(),
            bundles: Bundles::new(coloured.states(), |from| coloured.moves(from).to_vec()),
            condition: coloured.condition().clone(),
            on_states: marks == Acceptance::State && coloured.is_state_based(),
        }
    }

    pub fn states(&self) -> usize {
        self.bundles.rows.len()
    }

    pub fn is_buchi(&self) -> bool {
        self.condition == Condition::inf(0)
    }

    /// The marks that are written on `state`.
    pub fn state_marks(&self, state: State) -> Marks {
        let first = self.bundles.rows[state].first();
        first.filter(|_| self.on_states).map_or(0, |edge| edge.marks)
    }

    /// Per state, how many edges it has over single letters, and on how many distinct letters.
    fn degrees(&self) -> impl Iterator<Item = (usize, usize)> {
        self.bundles.rows.iter().map(|row| {
            let mut letters =
                Vec::from_iter(row.iter().flat_map(|it| &self.bundles.labels[it.label]));
            let edges = letters.len();
            letters.sort_unstable();
            letters.dedup();
            (edges, letters.len())
        })
    }

    pub fn is_deterministic(&self) -> bool {
        self.initial.len() <= 1 && self.degrees().all(|(edges, letters)| edges == letters)
    }

    pub fn reads_every_letter(&self) -> bool {
        self.degrees().all(|(_, letters)| letters == self.alphabet.len())
    }
}
