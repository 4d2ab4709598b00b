//! An automaton together with the meaning of its letters, and common alphabets for two of them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::bdd::Bdd;
use super::{Alphabet, Edge, Letter, Nba, limits};
use crate::base::error::Error;

/// A Büchi automaton over an [`Alphabet`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    /// The name that its file gives it.
    pub name: Option<String>,
    /// What the letters of `nba` stand for.
    pub alphabet: Arc<Alphabet>,
    /// The states and edges.
    pub nba: Nba,
}

impl Automaton {
    /// Other states and edges, with this name and alphabet.
    pub fn with_nba(&self, nba: Nba) -> Self {
        Self { name: self.name.clone(), alphabet: Arc::clone(&self.alphabet), nba }
    }

    /// Both automata over one alphabet, with their states unchanged. Propositions and symbols
    /// match by name. If either has symbols, the result has every name of both as a symbol, and
    /// an automaton over propositions reads `a` as the valuation in which only `a` is true.
    ///
    /// # Errors
    /// If the common alphabet, or an automaton over it, is past a limit.
    pub fn align(a: &Self, b: &Self) -> Result<(Self, Self), Error> {
        let common = if a.alphabet == b.alphabet {
            Arc::clone(&a.alphabet)
        } else {
            Arc::new(common_alphabet(&a.alphabet, &b.alphabet)?)
        };
        Ok((a.over(&common)?, b.over(&common)?))
    }

    /// This automaton over `alphabet`, none of whose letters straddles two of its own.
    pub(crate) fn over(&self, alphabet: &Arc<Alphabet>) -> Result<Self, Error> {
        self.split_letters(alphabet, &self.alphabet.parts_in(alphabet))
    }

    /// This automaton over `alphabet`, with each old letter `i` replaced by all of `parts[i]`.
    pub(crate) fn split_letters(
        &self,
        alphabet: &Arc<Alphabet>,
        parts: &[Vec<Letter>],
    ) -> Result<Self, Error> {
        let nba = &self.nba;
        limits::EDGES.check(nba.all_edges().map(|(_, e)| parts[e.letter.index()].len()).sum())?;
        let copies = |&edge: &Edge| {
            parts[edge.letter.index()].iter().map(move |&letter| Edge { letter, ..edge })
        };
        let rows = (0..nba.states()).map(|q| nba.edges(q).iter().flat_map(copies).collect());
        let nba = Nba::new(alphabet.len(), nba.initial().to_vec(), rows.collect());
        Ok(Self { name: self.name.clone(), alphabet: Arc::clone(alphabet), nba })
    }
}

impl Alphabet {
    /// For each letter, the letters of `other` that it stands for. Each of those is read as one of
    /// its valuations.
    pub(crate) fn parts_in(&self, other: &Self) -> Vec<Vec<Letter>> {
        let numbers = positions(self.names());
        let mut parts = vec![Vec::new(); self.len()];
        for letter in Letter::all(other.len()) {
            let names = other.true_names(letter);
            let mut own: Vec<usize> =
                names.iter().filter_map(|n| numbers.get(n).copied()).collect();
            own.sort_unstable();
            let old = match self.classes() {
                Some(classes) => Some(classes.letter(|p| own.binary_search(&p).is_ok()).index()),
                None => own.first().copied(),
            };
            if let Some(old) = old {
                parts[old].push(letter);
            }
        }
        parts
    }
}

fn positions(names: &[String]) -> FxHashMap<&str, usize> {
    names.iter().map(String::as_str).zip(0..).collect()
}

fn common_alphabet(a: &Alphabet, b: &Alphabet) -> Result<Alphabet, Error> {
    let known = positions(a.names());
    let extra = b.names().iter().filter(|name| !known.contains_key(name.as_str()));
    let names: Vec<String> = a.names().iter().chain(extra).cloned().collect();
    let (Some(first), Some(second)) = (a.classes(), b.classes()) else {
        return Alphabet::symbols(names);
    };
    limits::PROPOSITIONS.check(names.len())?;
    let numbers = positions(&names);
    let renamed: Vec<usize> = b.names().iter().map(|name| numbers[name.as_str()]).collect();
    let order = second.order().iter().map(|&p| renamed[p]).filter(|p| !first.order().contains(p));
    let order: Vec<usize> = first.order().iter().copied().chain(order).collect();
    let mut bdd = Bdd::with_order(&order);
    let mut labels = Vec::new();
    for letter in Letter::all(first.len()) {
        labels.push(first.function(&[letter], &mut bdd, |p| p)?);
    }
    for letter in Letter::all(second.len()) {
        labels.push(second.function(&[letter], &mut bdd, |p| renamed[p])?);
    }
    bdd.allow(labels.len() * names.len().min(256));
    let (mut common, _) = Alphabet::propositions(names, &mut bdd, &labels)?;
    // The first alphabet's propositions keep their numbers.
    common.notes = a.notes.clone();
    Ok(common)
}
