//! Adds the families with n³ clauses per letter, `progress` and `cycle`, where a model breaks them.
//!
//! Until then a model may misjudge a word of the sample. Each repair adds a block that the model
//! violates, and there are finitely many, so the repairs end.

use super::{Learner, least_rotation};
use crate::base::budget::Budget;
use crate::bounds::lower::formula::{Block, Node};
use crate::bounds::lower::product::{accepting_cycles, lasso_automaton};
use crate::bounds::lower::profile::Steps;

/// A ring gets its blocks for all states at once if that makes at most this many clauses.
const EAGER_CLAUSES: usize = 8000;
/// How many bad words are repaired after one model, and how many cycles of each word or pattern.
const WORDS_PER_REPAIR: usize = 4;
const CYCLES_PER_REPAIR: usize = 3;

impl Learner {
    /// Adds at once what repairs could add for the good words and the patterns so far.
    pub fn complete(&mut self) {
        for state in 0..self.states() {
            for ring in &self.good_rings {
                self.problem.add(Block::Progress { word: ring.clone(), state });
            }
            for &index in &self.bad_patterns {
                let pattern = &self.problem.encoder.patterns[index];
                for at in
                    Vec::from_iter((0..pattern.states()).filter(|&at| pattern.is_accepting(at)))
                {
                    self.problem.add(Block::Cycle { node: Node::Pattern(index, at), state });
                }
            }
        }
    }

    /// Adds the `cycle` blocks that stop `candidate` from accepting the bad words and patterns as it
    /// does. Returns whether it accepts any.
    pub fn forbid(&mut self, candidate: &Steps, budget: &Budget) -> bool {
        let _checked_by_the_caller =
            budget.spend(self.bad_words.len() as u64 * candidate.profile_work());
        let (initial, mut blocks) = (candidate.nba().initial_set(), Vec::new());
        let accepted =
            self.bad_words.iter().filter(|word| candidate.accepting(word).intersects(&initial));
        for word in accepted.take(WORDS_PER_REPAIR) {
            let repairs = self.repairs.entry(least_rotation(word)).or_default();
            *repairs += 1;
            let (states, ring) = (self.problem.states(), word.stem().len()..word.positions());
            let mut places = accepting_cycles(&lasso_automaton(word, self.letters), candidate);
            places.truncate(CYCLES_PER_REPAIR);
            if states.pow(3) * ring.len().pow(2) <= EAGER_CLAUSES * *repairs {
                places = ring.flat_map(|at| (0..states).map(move |state| (at, state))).collect();
            }
            blocks
                .extend(places.into_iter().map(|(at, state)| (Node::Word(word.suffix(at)), state)));
        }
        for &index in &self.bad_patterns {
            let pattern = &self.problem.encoder.patterns[index];
            let _checked_by_the_caller =
                budget.spend((4 * pattern.edge_count() * self.states()) as u64);
            let places = accepting_cycles(pattern, candidate).into_iter().take(CYCLES_PER_REPAIR);
            blocks.extend(places.map(|(at, state)| (Node::Pattern(index, at), state)));
        }
        let any = !blocks.is_empty();
        blocks
            .into_iter()
            .for_each(|(node, state)| _ = self.problem.add(Block::Cycle { node, state }));
        any
    }

    /// Adds `progress` where the model claims a ring that `candidate` does not accept. Returns
    /// whether there is such a place.
    pub(super) fn demand_progress(&mut self, candidate: &Steps, budget: &Budget) -> bool {
        let _checked_by_the_caller =
            budget.spend(self.good_rings.len() as u64 * candidate.profile_work());
        let (states, mut any) = (self.states(), false);
        for ring in &self.good_rings {
            let accepting = candidate.accepting(ring);
            let mut wrong = self.problem.claimed(ring);
            wrong.retain(|&state| !accepting.contains(state));
            if !wrong.is_empty() && states.pow(3) * ring.positions() <= EAGER_CLAUSES {
                wrong = (0..states).collect();
            }
            for state in wrong {
                any |= self.problem.add(Block::Progress { word: ring.clone(), state });
            }
        }
        any
    }
}
