//! The learner under other acceptance than Büchi's. Words, patterns and anchors enter the formula
//! as always. The families about acceptance sets are added where a model breaks them.

use super::{Learner, Proposal, least_rotation};
use crate::automaton::condition::{Term, Terms};
use crate::automaton::{Coloured, Lasso, Nba, State};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::lower::formula::{Block, Node};
use crate::bounds::lower::product::lasso_automaton;
use crate::bounds::lower::profile::Steps;
use crate::languages::pairs::Pairs;

/// A ring gets its blocks for all states at once if that makes at most this many clauses.
const EAGER_CLAUSES: usize = 8000;
/// How many words are repaired after one model, and how many cycles of each pattern and term.
const WORDS_PER_REPAIR: usize = 4;
const CYCLES_PER_REPAIR: usize = 3;

/// The place in `word` at which the least rotation of its cycle begins.
fn ring_start(word: &Lasso) -> usize {
    let ring = least_rotation(word);
    let mut places = word.stem().len()..word.positions();
    places.find(|&at| word.suffix(at) == ring).expect("it is one of the rotations")
}

impl Learner {
    /// As [`Learner::propose`], for the condition of `terms`.
    pub fn propose_coloured(
        &mut self,
        terms: &Terms,
        budget: &Budget,
    ) -> Result<Proposal<Coloured>, Stopped> {
        loop {
            if !self.problem.solve(&self.active, budget)? {
                return Ok(Proposal::Refuted(self.problem.refutation()));
            }
            let candidate = self.problem.coloured(self.letters, &self.active, &terms.condition);
            let blocks = match self.problem.encoder.class.deterministic {
                true => self.misjudged_rings(&candidate, terms, budget),
                false => self.unsupported_claims(&candidate, terms, budget),
            };
            let blocks = [blocks, self.misjudged_patterns(&candidate, terms, budget)].concat();
            if blocks.is_empty() {
                return Ok(Proposal::Fits(candidate));
            }
            blocks.into_iter().for_each(|block| _ = self.problem.add(block));
        }
    }

    /// In a deterministic class: demands all words of the trimmed `pattern`, which starts in state 0.
    pub fn add_good_pattern(&mut self, pattern: Nba) {
        let index = self.problem.encoder.patterns.len();
        pattern.all_edges().for_each(|(_, edge)| self.activate(edge.letter));
        self.problem.encoder.patterns.push(pattern);
        self.problem.add(Block::Include { pattern: index });
        self.good_patterns.push(index);
    }

    /// The `loop` block of a ring for `state`, or for all states if that is cheap.
    fn ring_blocks(&self, ring: &Lasso, state: State, term: Term, accepts: bool) -> Vec<Block> {
        let per_edge = 1 + 2 * term.inf.members().count();
        let eager = self.states().pow(3) * ring.positions() * per_edge <= EAGER_CLAUSES;
        let states = (0..self.states()).filter(|&other| eager || other == state);
        states.map(|state| Block::looping(Node::Word(ring.clone()), state, term, accepts)).collect()
    }

    /// The blocks against the only runs of a deterministic candidate on the words of the sample.
    fn misjudged_rings(
        &mut self,
        candidate: &Coloured,
        terms: &Terms,
        budget: &Budget,
    ) -> Vec<Block> {
        let words = self.good_rings.len() + self.bad_words.len();
        let _checked_by_the_solver = budget.spend((words * (30 + 5 * self.states())) as u64);
        let mut claims: Vec<(State, &Lasso, bool)> = Vec::new();
        for ring in &self.good_rings {
            claims.extend(self.problem.claimed(ring).into_iter().map(|state| (state, ring, true)));
        }
        claims.extend(self.bad_words.iter().map(|word| (candidate.initial()[0], word, false)));
        let broken = claims.into_iter().filter_map(|(from, word, good)| {
            let (_, met) = candidate.limit(from, word.stem(), word.cycle())?;
            let term = terms.with_verdict(!good).iter().find(|term| term.holds(met))?;
            let (stem, ring) = (word.prefix(ring_start(word)), least_rotation(word));
            let (state, _) = candidate.limit(from, &stem, ring.cycle())?;
            Some(self.ring_blocks(&ring, state, *term, !good))
        });
        broken.take(2 * WORDS_PER_REPAIR).flatten().collect()
    }

    /// The blocks against a generalized Büchi candidate that accepts a bad word, or has no accepting
    /// run on a ring from a state that the model claims for it.
    fn unsupported_claims(
        &mut self,
        candidate: &Coloured,
        terms: &Terms,
        budget: &Budget,
    ) -> Vec<Block> {
        let (steps, sets, states) =
            (Steps::new(&candidate.counted()), terms.condition.sets(), self.states());
        let words = self.good_rings.len() + self.bad_words.len();
        let _checked_by_the_solver = budget.spend(words as u64 * steps.profile_work());
        let mut blocks = Vec::new();
        for ring in &self.good_rings {
            let accepting = steps.accepting(ring);
            let mut wrong = self.problem.claimed(ring);
            wrong.retain(|&state| !accepting.contains(state));
            if !wrong.is_empty() && states.pow(3) * ring.positions() <= EAGER_CLAUSES {
                wrong = (0..states).collect();
            }
            for set in (0..sets).filter(|_| !wrong.is_empty()) {
                let places = 0..ring.positions();
                blocks.extend(places.map(|at| Block::Approach { word: ring.suffix(at), set }));
                blocks.extend(wrong.iter().map(|&state| Block::Arrive {
                    word: ring.clone(),
                    state,
                    set,
                }));
            }
        }
        let (initial, term) = (steps.nba().initial_set(), terms.accepting[0]);
        let accepted =
            self.bad_words.iter().filter(|word| steps.accepting(word).intersects(&initial));
        for word in accepted.take(WORDS_PER_REPAIR) {
            let pairs = Pairs::new(&Coloured::of(&lasso_automaton(word, self.letters)), candidate);
            let (cycles, start) = (pairs.cycles([Term::BUCHI, term]), ring_start(word));
            let heads =
                cycles.heads().map(|node| pairs.nodes[node]).filter(|head| head[0] == start);
            for [_, state] in heads.take(CYCLES_PER_REPAIR) {
                blocks.extend(self.ring_blocks(&word.suffix(start), state, term, true));
            }
        }
        blocks
    }

    /// The blocks against accepting cycles on bad patterns, and against rejecting ones on good patterns.
    fn misjudged_patterns(
        &self,
        candidate: &Coloured,
        terms: &Terms,
        budget: &Budget,
    ) -> Vec<Block> {
        let mut blocks = Vec::new();
        for (indices, accepts) in [(&self.bad_patterns, true), (&self.good_patterns, false)] {
            for &index in indices {
                let pairs =
                    Pairs::new(&Coloured::of(&self.problem.encoder.patterns[index]), candidate);
                for &term in terms.with_verdict(accepts) {
                    let _checked_by_the_solver = budget.spend(2 * pairs.work());
                    let cycles = pairs.cycles([Term::BUCHI, term]);
                    let heads =
                        cycles.heads().take(CYCLES_PER_REPAIR).map(|node| pairs.nodes[node]);
                    let block = |[at, state]: [State; 2]| {
                        Block::looping(Node::Pattern(index, at), state, term, accepts)
                    };
                    blocks.extend(heads.map(block));
                }
            }
        }
        blocks
    }
}
