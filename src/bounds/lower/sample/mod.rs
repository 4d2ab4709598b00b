//! Finds automata of one size that fit a growing sample, or proves that there is none.

mod coloured;
mod repair;
mod ring;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::anchors::Anchors;
use super::formula::{Anchor, Block, Node, Prefix};
use super::problem::Problem;
use super::product::Meeting;
use super::profile::Steps;
use super::refutation::Refutation;
use super::table::Table;
use crate::automaton::{BitSet, Class, Initial, Lasso, Letter, Nba};
use crate::base::budget::{Budget, Stopped};

/// What a [`Learner`] answers.
pub enum Proposal<A = Nba> {
    /// It accepts the good words and rejects the bad ones. Only letters of the sample have edges.
    Fits(A),
    Refuted(Refutation),
}

pub struct Learner {
    problem: Problem,
    table: Option<Table>,
    letters: usize,
    /// The letters that the formula speaks of.
    active: Vec<Letter>,
    /// The nodes that have their `back` block and their column.
    nodes: FxHashSet<Node>,
    words: FxHashSet<Lasso>,
    /// One rotation of each ring that has `step` blocks.
    good_rings: Vec<Lasso>,
    bad_words: Vec<Lasso>,
    bad_patterns: Vec<usize>,
    /// The included patterns whose `loop` blocks are added as models need them.
    good_patterns: Vec<usize>,
    /// How often each bad ring was repaired.
    repairs: FxHashMap<Lasso, usize>,
}

fn least_rotation(word: &Lasso) -> Lasso {
    let rotations = (word.stem().len()..word.positions()).map(|at| word.suffix(at));
    rotations.min().expect("a ring is not empty")
}

impl Learner {
    /// A learner without anchors. Seeds differ in how the solver searches.
    pub fn new(states: usize, letters: usize, class: Class, seed: u16) -> Self {
        Self {
            problem: Problem::new(states, class, seed),
            table: None,
            letters,
            active: Vec::new(),
            nodes: FxHashSet::default(),
            words: FxHashSet::default(),
            good_rings: Vec::new(),
            bad_words: Vec::new(),
            bad_patterns: Vec::new(),
            good_patterns: Vec::new(),
            repairs: FxHashMap::default(),
        }
    }

    /// A learner that starts from the anchors and from all that follows from them cheaply.
    pub fn anchored(states: usize, class: Class, anchors: &Arc<Anchors>, seed: u16) -> Self {
        let mut this = Self::new(states, anchors.steps.nba().letters(), class, seed);
        let mut table = Table::new(&mut this.problem, anchors);
        if states < anchors.pinned {
            return this;
        }
        let (nodes, members) = (table.add_anchors(&mut this.problem), table.anchors());
        this.table = Some(table);
        nodes.into_iter().for_each(|(node, accepting)| this.add_node(node, Some(accepting)));
        members.iter().for_each(|anchor| this.activate_all(&anchor.word(1, &anchors.tours)));
        for anchor in members {
            match &anchor {
                Anchor::Point { stem, tail } => {
                    this.add_stem(stem);
                    this.add_steps(tail);
                }
                Anchor::Cycle { .. } | Anchor::Pump { .. } | Anchor::Peak { .. } => {
                    this.add_word(&anchor.word(2, &[]), true);
                }
                Anchor::Stop { .. } | Anchor::Start { .. } => {
                    this.add_word(&anchor.word(1, &anchors.tours), true);
                }
            }
        }
        this
    }

    /// Gives a new learner point anchors, each a good word as stem and tail, and the blocks that keep
    /// them apart. Without `with_runs` the formula only counts them.
    pub fn add_points(
        &mut self,
        points: &[(&[Letter], &Lasso)],
        apart: Vec<Block>,
        with_runs: bool,
    ) {
        for &(stem, tail) in points {
            let anchor = self.add_point(stem, tail);
            self.problem.add(Block::Order { anchor });
        }
        apart.into_iter().for_each(|block| _ = self.problem.add(block));
        for &(stem, tail) in points.iter().filter(|_| with_runs) {
            self.add_word(&tail.after(stem), true);
            self.add_stem(stem);
        }
    }

    /// Gives a learner that never gets an anchor the `exchanges` that keep the language, and the letters
    /// of which two in a row can be `shortened` to one.
    pub fn add_sorted(&mut self, exchanges: &[[Letter; 2]], shortened: &[Letter]) {
        let sorted = exchanges.iter().map(|&[first, second]| Block::Sorted { first, second });
        let shortcuts = shortened.iter().map(|&letter| Block::Shortcut { letter });
        sorted.chain(shortcuts).for_each(|block| _ = self.problem.add(block));
    }

    pub fn states(&self) -> usize {
        self.problem.states()
    }

    pub fn active(&self) -> &[Letter] {
        &self.active
    }

    pub fn knows(&self, word: &Lasso) -> bool {
        self.words.contains(word)
    }

    /// The size of its fooling set.
    pub fn pinned(&self) -> usize {
        self.table.as_ref().map_or(0, Table::pinned)
    }

    /// Whether it has all the points of [`Anchors::crowded`].
    pub fn is_crowded(&self) -> bool {
        self.table.as_ref().is_some_and(Table::is_crowded)
    }

    /// Roughly the bytes that the solver and its trace take.
    pub fn memory(&mut self) -> usize {
        self.problem.memory()
    }

    /// `candidate` with every edge and mark on `letters` that the formula might allow.
    pub fn ceiling(&mut self, candidate: &Nba, letters: &[Letter]) -> Nba {
        let mut rows = self.problem.possible_edges(letters);
        if let Some(table) = &self.table {
            for (from, row) in rows.iter_mut().enumerate() {
                row.retain(|e| {
                    self.active.contains(&e.letter) || table.allows(from, e.letter, e.to)
                });
            }
        }
        Nba::new(self.letters, candidate.initial().to_vec(), rows)
    }

    fn add_point(&mut self, stem: &[Letter], tail: &Lasso) -> usize {
        let anchor = self.problem.encoder.anchors.len();
        self.problem
            .encoder
            .anchors
            .push(Anchor::Point { stem: stem.to_vec(), tail: tail.clone() });
        self.problem.add(Block::Anchor { anchor });
        anchor
    }

    /// Defines R for `stem` in both directions.
    fn add_stem(&mut self, stem: &[Letter]) {
        for length in 1..=stem.len() {
            self.problem.add(Block::Forward { word: stem[..length].to_vec() });
            self.problem.add(Block::Reach { word: stem[..length].to_vec() });
        }
        self.table.iter_mut().for_each(|table| table.add_prefixes(&mut self.problem, stem));
    }

    fn activate_all(&mut self, word: &Lasso) {
        word.letters().for_each(|letter| self.activate(letter));
    }

    /// Starts to use a letter, by ruling out the transitions on it that the anchors forbid.
    fn activate(&mut self, letter: Letter) {
        if self.active.contains(&letter) {
            return;
        }
        self.active.push(letter);
        if self.problem.encoder.class.deterministic {
            self.problem.add(Block::Deterministic { letter });
        }
        let nodes = self.table.as_ref().map(|table| table.nodes_before(letter));
        nodes.into_iter().flatten().for_each(|(node, set)| self.add_node(node, Some(set)));
    }

    /// `accepting` holds the states of the table's automaton that accept a word of the node.
    fn add_node(&mut self, node: Node, accepting: Option<BitSet>) {
        if !self.nodes.insert(node.clone()) {
            return;
        }
        if let (Some(table), Some(accepting)) = (&mut self.table, accepting) {
            table.add_column(&mut self.problem, node.clone(), accepting);
        }
        if !matches!(node, Node::Anchor(_)) {
            self.problem.add(Block::Back { node });
        }
    }

    /// Adds the nodes of all suffixes of a word, the shortest first.
    fn add_suffixes(&mut self, word: &Lasso) {
        self.activate_all(word);
        let sets = self.table.as_ref().map(|table| table.accepting_suffixes(word));
        for at in (0..word.positions()).rev() {
            self.add_node(Node::Word(word.suffix(at)), sets.as_ref().map(|sets| sets[at].clone()));
        }
    }

    /// Makes X(word,q) imply a run from q.
    fn add_steps(&mut self, word: &Lasso) {
        self.add_suffixes(word);
        let ring = least_rotation(word);
        if self.problem.add(Block::Step { word: ring.clone() }) {
            self.good_rings.push(ring);
        }
        for at in 0..word.positions() {
            self.problem.add(Block::Step { word: word.suffix(at) });
        }
    }

    pub fn add_word(&mut self, word: &Lasso, good: bool) {
        if !self.words.insert(word.clone()) {
            return;
        }
        if !good {
            let (prefix, node) = (Prefix::Word(Vec::new()), Node::Word(word.clone()));
            self.problem.add(Block::Cross { prefix, node });
            self.add_suffixes(word);
            self.bad_words.push(word.clone());
            return;
        }
        match self.problem.encoder.class.initial {
            Initial::One => {
                _ = self.problem.add(Block::Follow { stem: Vec::new(), tail: word.clone() })
            }
            Initial::Many => _ = self.add_point(&[], word),
        }
        self.add_steps(word);
        if let Some(table) = &mut self.table {
            table.add_prefixes(&mut self.problem, &word.prefix(word.positions()));
        }
    }

    /// Forbids all words of `pattern`, which must all be bad.
    pub fn add_pattern(&mut self, pattern: Nba) {
        let index = self.problem.encoder.patterns.len();
        pattern.all_edges().for_each(|(_, edge)| self.activate(edge.letter));
        self.problem.encoder.patterns.push(pattern.clone());
        self.bad_patterns.push(index);
        for &state in pattern.initial() {
            let (prefix, node) = (Prefix::Word(Vec::new()), Node::Pattern(index, state));
            self.problem.add(Block::Cross { prefix, node });
        }
        let sets = self.table.as_ref().map(|table| Meeting::new(&pattern, table.steps()).accepting);
        for state in 0..pattern.states() {
            self.add_node(
                Node::Pattern(index, state),
                sets.as_ref().map(|sets| sets[state].clone()),
            );
        }
    }

    /// States the whole language at once, in a deterministic class: `inside` is a trimmed automaton
    /// for it that starts in state 0, and `outside` one for the other words.
    pub fn add_language(&mut self, inside: Nba, outside: Nba) {
        let first = self.problem.encoder.patterns.len();
        let accepting =
            |nba: &Nba| (0..nba.states()).filter(|&q| nba.is_accepting(q)).collect::<Vec<_>>();
        let (good_heads, bad_heads) = (accepting(&inside), accepting(&outside));
        inside.all_edges().for_each(|(_, edge)| self.activate(edge.letter));
        self.add_pattern(outside);
        let pattern = first + 1;
        self.problem.encoder.patterns.push(inside);
        self.problem.add(Block::Include { pattern });
        for state in 0..self.states() {
            for &from in &good_heads {
                self.problem.add(Block::Recur { pattern, from, state });
            }
            for &at in &bad_heads {
                self.problem.add(Block::Cycle { node: Node::Pattern(first, at), state });
            }
        }
    }

    /// Can be called again after it was stopped.
    pub fn propose(&mut self, budget: &Budget) -> Result<Proposal, Stopped> {
        loop {
            if !self.problem.solve(&self.active, budget)? {
                return Ok(Proposal::Refuted(self.problem.refutation()));
            }
            let candidate = Steps::new(&self.problem.automaton(self.letters, &self.active));
            if !(self.demand_progress(&candidate, budget) | self.forbid(&candidate, budget)) {
                return Ok(Proposal::Fits(candidate.nba().clone()));
            }
        }
    }
}
