//! Merges states for as long as that lets in no bad word.
//!
//! Two states can often be merged although neither simulates the other, such as the accepting states
//! of two fairness conditions. A merge loses no word, so the teacher is asked in one direction only,
//! and the bad words that it has given spare it most questions. Where no two states can be merged, the
//! search moves sideways: it splits a state, and merges one of the halves with another state.

use super::rewrite::{Side, quotient, split};
use super::{quick, settled, tidy};
use crate::automaton::{Acceptance, Class, Lasso, Nba, State};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::languages::Language;
use crate::languages::table::Indexed;

/// Trying all pairs is cubic in the states.
const MAX_STATES: usize = 256;
/// A step tries so many splits, or until so many have led to a merge.
const SPLITS: usize = 30;
const SIDEWAYS_MOVES: usize = 3;
/// Merges make an automaton denser, which hinders further ones. So many steps first drop the edges
/// that no word needs, within this work, and so many end with all simulations in place of one.
const THINNING: f64 = 0.2;
const THINNING_WORK: u64 = 3_000_000;
const SETTLING: f64 = 0.5;

/// A search that can be stopped and continued.
pub struct Merger {
    /// An automaton of the class for the language. Within a step, some of its states are gone.
    current: Nba,
    class: Class,
    /// The word that last ruled out a merge comes last, and is tried first.
    bad: Vec<Lasso>,
    /// Whether all pairs have been tried since it took up another search's automaton.
    is_stuck: bool,
    rng: Rng,
}

impl Merger {
    /// `best` is an automaton of the class. There is no search if it is deterministic or too large.
    pub fn new(best: &Nba, class: Class, seed: u64) -> Option<Self> {
        (!class.deterministic && best.states() <= MAX_STATES).then(|| Self {
            current: best.clone(),
            class,
            bad: Vec::new(),
            is_stuck: false,
            rng: Rng::new(seed),
        })
    }

    /// Works until it has an automaton with fewer states than that of `language`, which `admits` takes.
    /// It goes on from one that is refused, and shows the next when that is smaller still.
    pub fn run(
        &mut self,
        language: &Language,
        admits: impl Fn(&Nba) -> bool,
        budget: &Budget,
    ) -> Result<Nba, Stopped> {
        let best = language.nba();
        if best.states() < self.current.states() {
            (self.current, self.is_stuck) = (best.clone(), false);
        }
        let mut shown = best.states();
        loop {
            let stepped = self.step(language, budget);
            self.current = self.current.trimmed();
            if self.current.states() < shown {
                // The teacher takes this automaton over, and determinizes a sparse one sooner.
                self.thin(language, &budget.fork());
                if admits(&self.current) {
                    return Ok(self.current.clone());
                }
                shown = self.current.states();
            }
            stepped?;
        }
    }

    fn step(&mut self, language: &Language, budget: &Budget) -> Result<(), Stopped> {
        budget.spend(1000 + 10 * self.current.edge_count() as u64)?;
        if self.current.states() == 1 {
            return Err(Stopped);
        }
        if self.is_stuck {
            if self.rng.chance(THINNING) {
                self.thin(language, budget);
            }
            let mut moves = 0;
            for _ in 0..SPLITS {
                if moves < SIDEWAYS_MOVES {
                    moves += usize::from(self.move_sideways(language, budget)?);
                }
            }
            let reduce = if self.rng.chance(SETTLING) { settled } else { quick };
            self.current = reduce(&self.current, self.class, budget);
        }
        self.merge_all(language, budget)?;
        self.is_stuck = true;
        Ok(())
    }

    /// Drops the edges that no word needs, if that takes little work.
    fn thin(&mut self, language: &Language, budget: &Budget) {
        let (seed, brief) = (self.rng.next_u64(), budget.limited(THINNING_WORK));
        if self.current.edge_count() > 0
            && let Ok(thin) = tidy::rebuilt(language, &self.current, self.class, seed, &brief)
        {
            self.current = thin;
        }
    }

    /// Tries each pair once. One that fails would fail after further merges too.
    fn merge_all(&mut self, language: &Language, budget: &Budget) -> Result<(), Stopped> {
        let states = 0..self.current.states();
        let mut pairs = Vec::from_iter(states.flat_map(|q| (0..q).map(move |p| [p, q])));
        self.rng.shuffle(&mut pairs);
        let mut indexed = index(&self.current, budget)?;
        for pair in pairs {
            if let Some(merged) = self.merged(&indexed, pair, language, budget)? {
                self.current = merged;
                indexed = index(&self.current, budget)?;
            }
        }
        Ok(())
    }

    /// Splits a random state, and keeps that if a half can be merged with another state.
    fn move_sideways(&mut self, language: &Language, budget: &Budget) -> Result<bool, Stopped> {
        let new = self.current.states();
        let mut hosts = Vec::from_iter(0..new);
        self.rng.shuffle(&mut hosts);
        let old = hosts.pop().expect("an automaton has a state");
        budget.spend(100 + self.current.edge_count() as u64)?;
        let Some(wider) = self.random_split(old) else { return Ok(false) };
        let (mut indexed, mut moved) = (index(&wider, budget)?, false);
        for half in [new, old] {
            for &host in &hosts {
                if let Some(merged) = self.merged(&indexed, [host, half], language, budget)? {
                    (self.current, moved) = (merged.trimmed(), true);
                    indexed = index(&merged, budget)?;
                    break;
                }
            }
        }
        Ok(moved)
    }

    /// Gives one neighbour of `state`, or about half of them, to a new last state. `None` says that
    /// this would leave one of the two useless.
    fn random_split(&mut self, state: State) -> Option<Nba> {
        let is_initial = self.current.initial().contains(&state);
        let side = if is_initial || self.rng.chance(0.5) { Side::Entries } else { Side::Exits };
        let mut part = side.neighbours(&self.current, state);
        let all = part.len();
        self.rng.shuffle(&mut part);
        match self.rng.chance(0.5) {
            true => part.truncate(1),
            false => part.retain(|_| self.rng.chance(0.5)),
        }
        (!part.is_empty() && (part.len() < all || is_initial))
            .then(|| split(&self.current, state, side, &part))
    }

    /// The automaton with the second state of `pair` merged into the first, if that keeps the language.
    fn merged(
        &mut self,
        indexed: &Indexed,
        pair @ [p, q]: [State; 2],
        language: &Language,
        budget: &Budget,
    ) -> Result<Option<Nba>, Stopped> {
        let (nba, acceptance) = (&indexed.nba, self.class.acceptance);
        let (Some(first), Some(second)) = (nba.edges(p).first(), nba.edges(q).first()) else {
            return Ok(None);
        };
        if acceptance == Acceptance::State && first.marked != second.marked {
            return Ok(None);
        }
        for place in (0..self.bad.len()).rev() {
            if indexed.accepts_merged(pair, &self.bad[place], budget)? {
                self.bad[place..].rotate_left(1);
                return Ok(None);
            }
        }
        budget.spend(10 * nba.edge_count() as u64)?;
        let leader = Vec::from_iter((0..nba.states()).map(|own| if own == q { p } else { own }));
        let merged = quotient(nba, &leader, acceptance);
        let word = language.wrongly_accepted(&merged, budget)?;
        let harmless = word.is_none();
        self.bad.extend(word);
        Ok(harmless.then_some(merged))
    }
}

fn index(nba: &Nba, budget: &Budget) -> Result<Indexed, Stopped> {
    budget.spend(100 + 5 * nba.edge_count() as u64)?;
    Ok(Indexed::new(nba.clone()))
}
