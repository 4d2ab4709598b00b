//! Searches over one letter per group of letters that an automaton treats alike.
//!
//! Swapping letters of a group never changes whether a word is in the language. So an automaton
//! over the groups gives one over all letters, and a refutation over the groups is one over their
//! first letters.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Standing;
use crate::automaton::{Letter, Nba};
use crate::bounds::lower::Refutation;

pub struct Groups {
    /// The group of each letter, and the first letter of each group.
    group: Vec<Letter>,
    first: Vec<Letter>,
}

impl Groups {
    pub fn of(nba: &Nba) -> Self {
        let mut columns = vec![Vec::new(); nba.letters()];
        for (from, edge) in nba.all_edges() {
            columns[edge.letter.index()].push((from, edge.to, edge.marked));
        }
        let (mut numbers, mut first) = (FxHashMap::default(), Vec::new());
        let number = |(letter, column)| {
            *numbers.entry(column).or_insert_with(|| {
                first.push(letter);
                Letter::new(first.len() - 1)
            })
        };
        let group = Letter::all(nba.letters()).zip(columns).map(number).collect();
        Self { group, first }
    }

    pub fn narrow_automaton(&self, nba: &Nba) -> Nba {
        nba.with_letters(&self.first)
    }

    /// The standing over the groups. The refutation's letters mean
    /// nothing: only a better one is taken back by [`Groups::widen`].
    pub fn narrow(&self, standing: &Standing) -> Standing {
        let words = standing.words.iter();
        Standing {
            best: self.narrow_automaton(&standing.best),
            coloured: standing.coloured.as_ref().map(|own| own.with_letters(&self.first)),
            refutation: standing.refutation.clone(),
            words: words.map(|(word, good)| (word.map(|a| self.group[a.index()]), *good)).collect(),
        }
    }

    /// What a search over the groups has added to `start`.
    pub fn widen(&self, start: &Standing, narrow: &Standing) -> Standing {
        let mut wide = start.clone();
        wide.best = narrow.best.with_letters(&self.group);
        wide.coloured = narrow.coloured.as_ref().map(|own| own.with_letters(&self.group));
        let first = |letter: Letter| self.first[letter.index()];
        if narrow.lower() > start.lower() {
            let letters = narrow.refutation.letters.iter().copied().map(first).collect();
            wide.refutation = Arc::new(Refutation { letters, ..(*narrow.refutation).clone() });
        }
        wide.words = narrow.words.iter().map(|(word, good)| (word.map(first), *good)).collect();
        wide
    }
}
