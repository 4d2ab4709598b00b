//! An automaton as a file gives it, and the step from its labels to letters.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::acceptance;
use super::original::Original;
use super::typos::Emptiness;
use crate::automaton::bdd::{Bdd, FALSE, Func};
use crate::automaton::condition::Marks;
use crate::automaton::{Alphabet, Automaton, Condition, Edge, Letter, Nba, Notes, State, limits};
use crate::base::error::Error;

#[derive(Clone, Copy, Debug)]
pub struct Transition<L> {
    pub from: State,
    pub label: L,
    pub to: State,
    pub marks: Marks,
}

/// States, transitions with labels of type `L`, and any acceptance condition.
#[derive(Clone, Debug)]
pub struct Graph<L> {
    pub states: usize,
    pub initial: Vec<State>,
    pub transitions: Vec<Transition<L>>,
    /// The number of acceptance sets that the file declares.
    pub sets: usize,
    pub condition: Condition,
}

/// The form that an automaton has in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    /// It has at most one acceptance set and Büchi acceptance. The automaton that was read then
    /// has the file's states, in the file's order.
    pub buchi: bool,
    /// The transitions that leave a state all have the same marks.
    pub state_based: bool,
    /// The number of initial states.
    pub initial: usize,
}

/// What a reader returns.
#[derive(Clone, Debug)]
pub struct Parsed {
    pub automaton: Automaton,
    pub states: usize,
    pub form: Form,
    /// Unless its condition is `Inf(0)`, the automaton as it was before the conversion.
    pub original: Option<Arc<Original>>,
    /// Whether the checker reads this text as it stands.
    pub checkable: bool,
    pub warnings: Vec<String>,
    /// Why the language is empty, if it is and the file does not plainly mean that.
    pub emptiness: Option<Emptiness>,
}

impl Parsed {
    pub(super) fn with_notes(mut self, notes: Notes) -> Self {
        Arc::make_mut(&mut self.automaton.alphabet).notes = notes;
        self
    }
}

impl<L: Copy> Graph<L> {
    /// A graph without states, with Büchi acceptance.
    pub fn new() -> Self {
        let condition = Condition::inf(0);
        Self { states: 0, initial: Vec::new(), transitions: Vec::new(), sets: 1, condition }
    }

    pub fn add(&mut self, from: State, label: L, to: State, marks: Marks) -> Result<(), Error> {
        self.transitions.push(Transition { from, label, to, marks });
        limits::EDGES.check(self.transitions.len())
    }

    /// Moves the marks of each state to the transitions that leave it.
    pub fn mark_states(&mut self, marks: impl Fn(State) -> Marks) {
        self.transitions.iter_mut().for_each(|edge| edge.marks |= marks(edge.from));
    }

    fn form(&mut self) -> Form {
        self.initial.sort_unstable();
        self.initial.dedup();
        let mut first = vec![None; self.states];
        let uniform = |t: &Transition<L>| *first[t.from].get_or_insert(t.marks) == t.marks;
        Form {
            buchi: self.sets <= 1 && acceptance::is_buchi(&self.condition),
            state_based: self.transitions.iter().all(uniform),
            initial: self.initial.len(),
        }
    }

    /// A copy to keep beside the conversion, if that loses anything.
    fn unconverted(&self) -> Option<Self> {
        (self.condition != Condition::inf(0)).then(|| self.clone())
    }

    /// Converts to Büchi acceptance, and lets `lettered` turn the labels into letters.
    fn finish(
        mut self,
        lettered: impl FnOnce(Self) -> Result<(Alphabet, Vec<Vec<Edge>>), Error>,
    ) -> Result<Parsed, Error> {
        let (states, form) = (self.states, self.form());
        let suspicion = Emptiness::suspected(&self);
        let keeps_states = acceptance::is_buchi(&self.condition);
        let mut graph = acceptance::to_buchi(self)?;
        graph.states = graph.states.max(1);
        let initial = graph.initial.clone();
        let (alphabet, rows) = lettered(graph)?;
        let nba = Nba::new(alphabet.len(), initial, rows);
        let nba = if keeps_states { nba } else { nba.trimmed() };
        let is_empty = || {
            let live = nba.live_states();
            !nba.initial().iter().any(|&state| live.contains(state))
        };
        let emptiness = suspicion.filter(|_| is_empty());
        let automaton = Automaton { name: None, alphabet: Arc::new(alphabet), nba };
        let warnings = Vec::new();
        Ok(Parsed {
            automaton,
            states,
            form,
            original: None,
            checkable: false,
            warnings,
            emptiness,
        })
    }
}

impl Graph<Letter> {
    pub fn over_symbols(self, names: Vec<String>) -> Result<Parsed, Error> {
        let original = self.unconverted().map(|graph| Arc::new(Original::Symbols(graph)));
        let parsed = self.finish(|graph| Ok((Alphabet::symbols(names)?, graph.rows())))?;
        Ok(Parsed { original, ..parsed })
    }
}

impl Graph<Func> {
    /// Parallel transitions are joined first, so two valuations get the same letter exactly
    /// when the automaton treats them alike.
    pub fn over_propositions(mut self, names: Vec<String>, mut bdd: Bdd) -> Result<Parsed, Error> {
        let written = self.transitions.len();
        self.transitions.retain(|edge| edge.label != FALSE);
        let all_false = written > 0 && self.transitions.is_empty();
        let unconverted = self.unconverted();
        let parsed = self.finish(|mut graph| {
            graph.transitions.sort_by_key(|edge| (edge.from, edge.to));
            let (mut labels, mut numbers) = (Vec::new(), FxHashMap::default());
            let mut joined = Vec::new();
            for parallel in graph.transitions.chunk_by(|a, b| (a.from, a.to) == (b.from, b.to)) {
                let with = |marks| parallel.iter().filter(move |edge| edge.marks == marks);
                let marked = bdd.any(with(1).map(|edge| edge.label).collect())?;
                let plain = bdd.any(with(0).map(|edge| edge.label).collect())?;
                for (marks, label) in [(1, marked), (0, bdd.ite(marked, FALSE, plain)?)] {
                    let label = *numbers.entry(label).or_insert_with(|| {
                        labels.push(label);
                        labels.len() - 1
                    });
                    joined.push((parallel[0].from, label, parallel[0].to, marks == 1));
                }
            }
            let (alphabet, members) = Alphabet::propositions(names, &mut bdd, &labels)?;
            limits::EDGES.check(joined.iter().map(|edge| members[edge.1].len()).sum())?;
            let mut rows = vec![Vec::new(); graph.states];
            for (from, label, to, marked) in joined {
                rows[from].extend(members[label].iter().map(|&letter| Edge { letter, to, marked }));
            }
            Ok((alphabet, rows))
        })?;
        let emptiness = parsed.emptiness.or(all_false.then_some(Emptiness::NoTrueLabel));
        let original = unconverted.map(|graph| Arc::new(Original::Propositions(graph, bdd)));
        Ok(Parsed { emptiness, original, ..parsed })
    }
}

/// Names, numbered in order of first occurrence.
#[derive(Debug)]
pub struct Names {
    pub list: Vec<String>,
    numbers: std::collections::HashMap<String, usize>,
    limit: limits::Limit,
}

impl Names {
    pub fn new(limit: limits::Limit) -> Self {
        Self { list: Vec::new(), numbers: std::collections::HashMap::new(), limit }
    }

    pub fn get(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// The number of `name`, which is added if it is new.
    pub fn number(&mut self, name: &str) -> Result<usize, Error> {
        if let Some(known) = self.get(name) {
            return Ok(known);
        }
        self.limit.check(self.list.len() + 1)?;
        self.numbers.insert(name.to_owned(), self.list.len());
        self.list.push(name.to_owned());
        Ok(self.list.len() - 1)
    }
}
