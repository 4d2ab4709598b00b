//! The search for the minimum: reductions from above, learner and teacher from below.

mod attempt;
mod board;
mod build;
pub mod coloured;
mod few_letters;
mod grow;
mod letters;
pub mod paper;
mod patterns;
mod ring;
mod rounds;
pub mod separate;
mod sorted;
mod symmetry;
#[cfg(test)]
mod tests;
mod workers;

use crate::bounds::Standing;

use board::Board;
use letters::Groups;

use crate::automaton::{Class, FullClass, Nba, Rule};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::upper;
use crate::languages::{self, Language};
use crate::search::paper::Method;

/// Called with each new bound and word, under a lock.
type Observer<'a> = &'a (dyn Fn(&Standing) + Sync);

/// Tries within a budget to make an automaton for the words outside the language.
pub type Negation<'a> = &'a (dyn Fn(&Budget) -> Option<Nba> + Sync);

#[derive(Clone, Debug)]
pub struct Settings {
    pub class: Class,
    pub rule: Rule,
    /// The caller goes by it: [`start`] and [`improve`] are the default method.
    pub method: Method,
    /// Search for the complement of the input's language.
    pub complement: bool,
    /// Use no patterns, no anchors on loops and no tours.
    pub words_only: bool,
    pub threads: usize,
    /// Give up after this many rounds. The first takes about 10 ms, and each one twice as long as
    /// the one before.
    pub rounds: Option<u32>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            class: Class::default(),
            rule: Rule::Buchi,
            method: Method::Default,
            complement: false,
            words_only: false,
            threads: 1,
            rounds: None,
        }
    }
}

impl Settings {
    pub fn full_class(&self) -> FullClass {
        FullClass { shape: self.class, rule: self.rule.clone() }
    }
}

/// The state of a running search, for a progress line or a checkpoint.
pub struct Progress<'a> {
    pub lower: usize,
    pub upper: usize,
    pub words: usize,
    standing: &'a dyn Fn() -> Standing,
}

impl<'a> Progress<'a> {
    /// The figures of `now`, with the way to a standing that can be saved.
    pub fn of(now: &Standing, standing: &'a dyn Fn() -> Standing) -> Self {
        Self { lower: now.lower(), upper: now.upper(), words: now.words.len(), standing }
    }

    pub fn standing(&self) -> Standing {
        (self.standing)()
    }
}

/// Some automaton of the class for the language, found quickly, with the trivial lower bound.
/// `None` says that the class has none. Only complementation and determinization can be stopped.
pub fn start(
    input: &Nba,
    settings: &Settings,
    budget: &Budget,
) -> Result<Option<Standing>, Stopped> {
    if settings.rule != Rule::Buchi {
        return coloured::start(input, &[], settings, budget);
    }
    let complement =
        settings.complement.then(|| languages::complement(input, budget)).transpose()?;
    let mut nba = complement.unwrap_or_else(|| input.trimmed());
    if !settings.class.contains(&nba) {
        nba = upper::quick(&nba, upper::ANY, budget);
    }
    let Some(mut best) = upper::into_class(&nba, settings.class, budget)? else { return Ok(None) };
    best = upper::quick(&best, settings.class, budget);
    Ok(Some(Standing::new(best)))
}

/// Moves the bounds of `start` until they meet or `budget` ends. `input` is as for [`start`].
pub fn improve(
    input: &Nba,
    start: &Standing,
    settings: &Settings,
    budget: &Budget,
    observer: &(dyn Fn(&Progress) + Sync),
) -> Standing {
    improve_with(input, &|_| None, start, settings, budget, observer)
}

/// As [`improve`]. If the search is not over at once, the teacher gets what `negation` makes.
pub fn improve_with(
    input: &Nba,
    negation: Negation,
    start: &Standing,
    settings: &Settings,
    budget: &Budget,
    observer: &(dyn Fn(&Progress) + Sync),
) -> Standing {
    let groups = Groups::of(&start.best);
    let outside = settings.complement.then(|| groups.narrow_automaton(input).trimmed());
    let observer = |narrow: &Standing| {
        let (lower, upper, words) = (narrow.lower(), narrow.upper(), narrow.words.len());
        observer(&Progress { lower, upper, words, standing: &|| groups.widen(start, narrow) });
    };
    let board = Board::new(groups.narrow(start), outside, &observer);
    let negation = |budget: &Budget| Some(groups.narrow_automaton(&negation(budget)?).trimmed());
    match settings.rule {
        Rule::Buchi => workers::run(&board, &negation, settings, budget),
        _ => coloured::run(&board, settings, budget),
    }
    groups.widen(start, &board.into_standing())
}

/// Drops the transitions of the best automaton that its language does not need.
pub fn tidy(standing: &mut Standing, class: &FullClass, budget: &Budget) {
    /// About 0.2 s.
    const WORK: u64 = 20_000_000;
    if !class.is_buchi() {
        return coloured::tidy(standing, class, budget);
    }
    let language = Language::of(standing.best.clone());
    standing.best = upper::tidy(&language, &standing.best, class.shape, &budget.limited(WORK));
}
