//! Which words every suitable automaton accepts (*good*), and which it rejects (*bad*).

use rustc_hash::FxHashMap;

use super::Target;
use super::family::{Family, Path};
use super::runs::Runs;
use crate::automaton::{Acceptance, Class, Edge, Lasso, Letter, Nba};
use crate::base::budget::Budget;
use crate::languages;

/// The work for the complement of a result that is not deterministic as a Büchi automaton.
const COMPLEMENT_WORK: u64 = 15_000_000;

pub struct Facts {
    pub class: Class,
    /// A loop accepts if it passes one mark. In other classes less follows from a loop.
    pub is_buchi: bool,
    /// An accepting loop still accepts when it is mixed with another: the condition has no `Fin`.
    pub mixes: bool,
    /// The verified result, which is one suitable automaton.
    pub result: Runs,
    source: Source,
}

enum Source {
    /// The good words are those of the result. For a deterministic one, here are the others.
    Language { complement: Option<Box<Runs>> },
    /// Whether each listed word is good. Nothing is known of the others.
    Listed(FxHashMap<Lasso, bool>),
}

/// An automaton for the words that the deterministic `nba` rejects. It follows `nba`, into a sink
/// if an edge is missing, and at some time moves to a copy that has only the unmarked edges.
fn complement(nba: &Nba) -> Nba {
    let sink = nba.states();
    let copy = sink + 1;
    let mut rows = vec![Vec::new(); 2 * copy];
    for (from, letter) in (0..copy).flat_map(|q| Letter::all(nba.letters()).map(move |a| (q, a))) {
        let edge = if from < sink { nba.edges_on(from, letter).first() } else { None };
        let to = edge.map_or(sink, |edge| edge.to);
        rows[from].extend([to, copy + to].map(|to| Edge { letter, to, marked: false }));
        if !edge.is_some_and(|edge| edge.marked) {
            rows[copy + from].push(Edge { letter, to: copy + to, marked: true });
        }
    }
    Nba::new(nba.letters(), nba.initial().to_vec(), rows)
}

impl Facts {
    pub fn new(target: &Target, meter: &Budget) -> Self {
        let source = if target.only_listed {
            Source::Listed(target.words.iter().cloned().collect())
        } else {
            let others = || match target.class.is_buchi() {
                true => Some(complement(&target.result)),
                false => {
                    languages::complement(&target.result, &meter.limited(COMPLEMENT_WORK)).ok()
                }
            };
            let others = target.class.shape.deterministic.then(others).flatten();
            Source::Language { complement: others.map(|nba| Box::new(Runs::new(&nba, meter))) }
        };
        let (is_buchi, mixes) = (target.class.is_buchi(), !target.class.rule.condition().has_fin());
        Self {
            class: target.class.shape,
            is_buchi,
            mixes,
            result: Runs::new(&target.result, meter),
            source,
        }
    }

    pub fn marks_on_states(&self) -> bool {
        self.is_buchi && self.class.acceptance == Acceptance::State
    }

    /// Whether each word of `way` followed by each word of `rest` is known to be bad.
    pub fn all_bad(&self, way: &Path, rest: &Family) -> bool {
        !self.result.accepts_some(way, rest)
            && match &self.source {
                Source::Language { .. } => true,
                Source::Listed(words) => {
                    rest.after(way).only_word().is_some_and(|word| words.contains_key(&word))
                }
            }
    }

    /// Whether each word of `way` followed by each word of `rest` is known to be good.
    pub fn all_good(&self, way: &Path, rest: &Family) -> bool {
        let only_word = || rest.after(way).only_word();
        self.result.accepts_some(way, rest)
            && match &self.source {
                Source::Language { complement: Some(others) } => !others.accepts_some(way, rest),
                Source::Language { complement: None } => only_word().is_some(),
                Source::Listed(words) => only_word().is_some_and(|word| words.contains_key(&word)),
            }
    }
}
