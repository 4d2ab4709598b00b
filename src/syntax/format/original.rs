//! An automaton with the acceptance that its file gives it, before any conversion to Büchi's.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::graph::Graph;
use crate::automaton::bdd::{Bdd, Func};
use crate::automaton::{Alphabet, Coloured, Letter, Move, limits};
use crate::base::error::Error;

/// The labels are turned into letters only on demand, as most jobs need just the conversion.
#[derive(Debug)]
pub enum Original {
    Symbols(Graph<Letter>),
    Propositions(Graph<Func>, Bdd),
}

fn with_letters<'a, L: Copy>(
    graph: &Graph<L>,
    letters: usize,
    of_label: impl Fn(L) -> &'a [Letter],
) -> Result<Coloured, Error> {
    limits::EDGES.check(graph.transitions.iter().map(|edge| of_label(edge.label).len()).sum())?;
    let mut rows = vec![Vec::new(); graph.states.max(1)];
    for edge in &graph.transitions {
        let step = |&letter| Move { letter, to: edge.to, marks: edge.marks };
        rows[edge.from].extend(of_label(edge.label).iter().map(step));
    }
    Ok(Coloured::new(letters, graph.initial.clone(), rows, graph.condition.clone()))
}

impl Original {
    /// The automaton over the letters that it tells apart. Those of its conversion are `converted`.
    pub fn lettered(&self, converted: &Arc<Alphabet>) -> Result<(Arc<Alphabet>, Coloured), Error> {
        match self {
            Self::Symbols(graph) => {
                let all = Vec::from_iter(Letter::all(converted.len()));
                let own = |letter: Letter| &all[letter.index()..=letter.index()];
                Ok((converted.clone(), with_letters(graph, all.len(), own)?))
            }
            Self::Propositions(graph, bdd) => {
                let mut labels: Vec<Func> =
                    graph.transitions.iter().map(|edge| edge.label).collect();
                labels.sort_unstable();
                labels.dedup();
                let (names, mut bdd) = (converted.names().to_vec(), bdd.clone());
                bdd.allow(labels.len() * names.len().min(256));
                let (mut alphabet, members) = Alphabet::propositions(names, &mut bdd, &labels)?;
                alphabet.notes = converted.notes.clone();
                let members: FxHashMap<Func, Vec<Letter>> =
                    labels.into_iter().zip(members).collect();
                let coloured = with_letters(graph, alphabet.len(), |label| &members[&label])?;
                Ok((Arc::new(alphabet), coloured))
            }
        }
    }
}
