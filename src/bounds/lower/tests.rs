//! Tests that could refute the formula: no block may exclude an automaton that fits.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::anchors::{Anchors, Effort, Kinds};
use super::formula::{Anchor, Block, Encoder, Node, Numbering, Prefix};
use super::problem::Problem;
use super::product::{Meeting, accepting_cycles};
use super::{Learner, Proposal, Refutation, Steps, generalize};
use crate::automaton::Acceptance;
use crate::automaton::{Alphabet, Automaton, BitSet, Class, Initial, Lasso, Letter, Nba, random};
use crate::base::budget::Budget;
use crate::base::rng::Rng;
use crate::certificate::{Claim, Subject};
use crate::languages;

const LETTERS: usize = 2;

fn word(rng: &mut Rng, least: usize, most: usize) -> Vec<Letter> {
    (0..least + rng.below(most - least + 1)).map(|_| Letter::new(rng.below(LETTERS))).collect()
}

/// Random anchors, and the blocks of every family whose conditions hold in `hidden`.
struct Formula {
    hidden: Steps,
    class: Class,
    anchors: Vec<Anchor>,
    patterns: Vec<Nba>,
    blocks: Vec<Block>,
}

impl Formula {
    fn new(hidden: &Nba, class: Class, rng: &mut Rng) -> Self {
        let patterns = vec![random::in_class(rng, 2, LETTERS, Class::ALL[3])];
        let mut this = Self {
            hidden: Steps::new(hidden),
            class,
            anchors: Vec::new(),
            patterns,
            blocks: Vec::new(),
        };
        (0..10).for_each(|_| this.try_anchor(rng));
        this.add_anchor_blocks();
        this.add_word_blocks(rng);
        if class.deterministic {
            this.add_deterministic_blocks();
        }
        this
    }

    fn is_good(&self, word: &Lasso) -> bool {
        languages::accepts(self.hidden.nba(), word)
    }

    fn try_anchor(&mut self, rng: &mut Rng) {
        let (stem, cycle, power) = (word(rng, 0, 3), word(rng, 1, 2), 1 + rng.below(3));
        let tail = random::lasso(rng, LETTERS, 2, 3);
        let anchor = match rng.below(3) {
            0 => Anchor::Point { stem, tail },
            1 => Anchor::Cycle { stem, cycle, power },
            _ => Anchor::Pump { stem, cycle, power, tail },
        };
        if self.is_good(&anchor.word(self.hidden.nba().states(), &[])) {
            self.anchors.push(anchor);
        }
    }

    /// The hidden automaton is a pattern of good words, and `recur` holds for any pattern.
    fn add_deterministic_blocks(&mut self) {
        self.blocks.extend(Letter::all(LETTERS).map(|letter| Block::Deterministic { letter }));
        let inside = self.hidden.nba().trimmed();
        if inside.edge_count() > 0 {
            self.patterns.push(inside);
            self.blocks.push(Block::Include { pattern: 1 });
        }
        for (pattern, own) in self.patterns.iter().enumerate() {
            for state in 0..self.hidden.nba().states() {
                self.blocks.extend((0..own.states()).map(|from| Block::Recur {
                    pattern,
                    from,
                    state,
                }));
            }
        }
    }

    /// The profile of Loop(k).
    fn looping(&self, anchor: usize) -> Option<super::profile::Profile> {
        let (Anchor::Cycle { cycle, power, .. } | Anchor::Pump { cycle, power, .. }) =
            &self.anchors[anchor]
        else {
            return None;
        };
        Some(self.hidden.profile(&cycle.repeat(power - 1)).then(&self.hidden.profile(cycle).plus()))
    }

    fn reached(&self, prefix: &Prefix) -> BitSet {
        match prefix {
            Prefix::Word(word) => self.hidden.reached(word),
            &Prefix::Anchor(k) => {
                let (Anchor::Point { stem, .. }
                | Anchor::Cycle { stem, .. }
                | Anchor::Pump { stem, .. }) = &self.anchors[k]
                else {
                    unreachable!("there is no tour")
                };
                let set = self.hidden.reached(stem);
                self.looping(k).map_or(set.clone(), |profile| profile.post(&set))
            }
        }
    }

    fn accepting(&self, node: &Node) -> BitSet {
        match *node {
            Node::Word(ref word) => self.hidden.accepting(word),
            Node::Pattern(i, s) => {
                Meeting::new(&self.patterns[i], &self.hidden).accepting[s].clone()
            }
            Node::Into(letter, k) => self.hidden.pre(letter, &self.accepting(&Node::Anchor(k))),
            Node::Anchor(k) => match &self.anchors[k] {
                Anchor::Pump { tail, .. } => {
                    self.looping(k).unwrap().pre(&self.hidden.accepting(tail))
                }
                other => self.accepting(&other.node(k)),
            },
        }
    }

    fn add_anchor_blocks(&mut self) {
        let on_states = self.class.acceptance == Acceptance::State;
        for (anchor, own) in self.anchors.clone().into_iter().enumerate() {
            self.blocks.extend([Block::Anchor { anchor }, Block::Order { anchor }]);
            match &own {
                Anchor::Cycle { cycle, .. } if on_states && cycle.len() == 1 => {
                    self.blocks.push(Block::Marked { anchor })
                }
                Anchor::Pump { .. } if on_states && !self.is_good(&own.looping_word().unwrap()) => {
                    self.blocks.push(Block::Unmarked { anchor });
                }
                _ => {}
            }
            let (first, reached) = (anchor, self.reached(&Prefix::Anchor(anchor)));
            for second in 0..self.anchors.len() {
                let Some(other) = self.looping(second) else { continue };
                if !other.post(&reached).intersects(&self.accepting(&Node::Anchor(first))) {
                    self.blocks.push(Block::Detour { first, second });
                }
                let accepts = [first, second]
                    .iter()
                    .any(|&k| matches!(self.anchors[k], Anchor::Cycle { .. }));
                if accepts
                    && self
                        .looping(first)
                        .is_some_and(|own| !reached.intersects(&own.then(&other).omega()))
                {
                    self.blocks.push(Block::Mix { first, second });
                }
            }
        }
    }

    fn add_word_blocks(&mut self, rng: &mut Rng) {
        let (states, anchors) = (self.hidden.nba().states(), 0..self.anchors.len());
        let mut words: Vec<Lasso> = self.anchors.iter().map(|anchor| anchor.word(1, &[])).collect();
        words.extend((0..5).map(|_| random::lasso(rng, LETTERS, 2, 4)));
        let suffixes: BTreeSet<Lasso> =
            words.iter().flat_map(|w| (0..w.positions()).map(|at| w.suffix(at))).collect();
        let stems: BTreeSet<Vec<Letter>> =
            words.iter().flat_map(|w| (0..5).map(|at| w.prefix(at))).collect();

        let mut nodes: Vec<Node> = suffixes.iter().cloned().map(Node::Word).collect();
        nodes.extend((0..self.patterns[0].states()).map(|s| Node::Pattern(0, s)));
        nodes.extend(
            anchors
                .clone()
                .flat_map(|k| [Node::Anchor(k), Node::Into(Letter::new(k % LETTERS), k)]),
        );
        let prefixes: Vec<Prefix> =
            stems.iter().cloned().map(Prefix::Word).chain(anchors.map(Prefix::Anchor)).collect();
        for word in stems.into_iter().filter(|word| !word.is_empty()) {
            self.blocks.extend([Block::Forward { word: word.clone() }, Block::Reach { word }]);
        }
        for word in suffixes {
            let ring = (0..states).filter(|_| word.stem().is_empty());
            self.blocks.extend(ring.map(|state| Block::Progress { word: word.clone(), state }));
            self.blocks.push(Block::Step { word });
        }
        for node in nodes {
            if matches!(&node, Node::Pattern(..))
                || matches!(&node, Node::Word(word) if word.stem().is_empty())
            {
                self.blocks
                    .extend((0..states).map(|state| Block::Cycle { node: node.clone(), state }));
            }
            let accepting = self.accepting(&node);
            for prefix in &prefixes {
                let one_state = |stem: &[Letter]| {
                    self.class.deterministic
                        || (stem.is_empty() && self.class.initial == Initial::One)
                };
                match (prefix.clone(), node.clone()) {
                    (prefix, node) if !self.reached(&prefix).intersects(&accepting) => {
                        self.blocks.push(Block::Cross { prefix, node })
                    }
                    (Prefix::Word(stem), Node::Word(tail)) if one_state(&stem) => {
                        self.blocks.push(Block::Follow { stem, tail })
                    }
                    _ => {}
                }
            }
            self.blocks.push(Block::Back { node });
        }
    }

    fn is_satisfiable(&self, states: usize) -> bool {
        let mut problem = Problem::new(states, self.class, 0);
        (problem.encoder.anchors, problem.encoder.patterns) =
            (self.anchors.clone(), self.patterns.clone());
        let in_range = |block: &&Block| !matches!(block, Block::Progress { state, .. } | Block::Cycle { state, .. } | Block::Recur { state, .. } if *state >= states);
        self.blocks.iter().filter(in_range).for_each(|block| _ = problem.add(block.clone()));
        problem.solve(&[], &Budget::unlimited()).unwrap()
    }
}

fn formulas(count: u64) -> impl Iterator<Item = (u64, Formula)> {
    (0..count).map(|seed| {
        let (mut rng, class) = (Rng::new(seed), Class::ALL[seed as usize % Class::ALL.len()]);
        let states = 1 + rng.below(4);
        let hidden = random::in_class(&mut rng, states, LETTERS, class);
        (seed, Formula::new(&hidden, class, &mut rng))
    })
}

#[test]
fn the_formula_is_satisfiable_when_an_automaton_of_its_size_labelled_the_words() {
    let (mut families, mut tight) = (BTreeSet::new(), 0);
    for (seed, formula) in formulas(1200) {
        let states = formula.hidden.nba().states();
        assert!(formula.is_satisfiable(states), "seed {seed}");
        tight += usize::from(states > 1 && !formula.is_satisfiable(states - 1));
        families.extend(
            formula.blocks.iter().map(|block| serde_json::json!(block)["family"].to_string()),
        );
    }
    assert_eq!(families.len(), 17, "{families:?}");
    assert!(tight > 100, "only {tight} formulas left no state to spare");
}

#[test]
fn the_checker_builds_the_same_clauses() {
    let alphabet = Arc::new(Alphabet::symbols(["a", "b"]).unwrap());
    for (seed, Formula { hidden, class, anchors, patterns, blocks }) in formulas(120) {
        let states = hidden.nba().states();
        let mut encoder = Encoder::new(states, class);
        (encoder.anchors, encoder.patterns) = (anchors.clone(), patterns.clone());
        let (mut numbering, mut ours) = (Numbering::default(), Vec::new());
        let mut write = |clause: &[rustsat::types::Lit]| {
            let numbers =
                clause.iter().map(|&lit| format!("{} ", numbering.assign(lit).to_ipasir()));
            ours.push(numbers.collect::<String>() + "0");
        };
        encoder.start(&mut write);
        blocks.iter().for_each(|block| encoder.emit(block, &mut write));

        let letters = Letter::all(LETTERS).collect();
        let refutation =
            Refutation { states, letters, anchors, patterns, blocks, ..Refutation::default() };
        let automaton =
            Automaton { name: None, alphabet: alphabet.clone(), nba: hidden.nba().clone() };
        let subject = Subject {
            claim: Claim::Equivalent,
            class: &class.into(),
            input: &[],
            automaton: &automaton,
        };
        let (_, manifest) =
            subject.assemble(Vec::new(), states + 1, &refutation, &[]).pop().unwrap();
        let theirs = buchimin_check::formula(str::from_utf8(&manifest).unwrap()).unwrap();
        assert!(theirs.lines().skip(1).eq(ours.iter().map(String::as_str)), "seed {seed}");
    }
}

#[test]
fn chosen_anchors_and_patterns_leave_room_for_the_automaton_that_they_came_from() {
    let budget = Budget::unlimited();
    let (mut on_loops, mut patterns) = (0, 0);
    for seed in 0..400 {
        let (mut rng, class) = (Rng::new(seed), Class::ALL[seed as usize % Class::ALL.len()]);
        let hidden = random::in_class(&mut rng, 2 + seed as usize % 5, LETTERS, class).trimmed();
        let effort = Effort { breadth: 2, kinds: Kinds::Tours, enough: usize::MAX };
        let anchors = Arc::new(Anchors::find(&hidden, class, effort, &budget).unwrap());
        on_loops += anchors.members.iter().filter(|member| !member.is_point()).count();
        let mut learner = Learner::anchored(hidden.states(), class, &anchors, 0);
        let words: Vec<Lasso> = (0..8).map(|_| random::lasso(&mut rng, LETTERS, 3, 4)).collect();
        for word in &words {
            let good = languages::accepts(&hidden, word);
            learner.add_word(word, good);
            let letters: Vec<Letter> = Letter::all(LETTERS).collect();
            if let Some(pattern) = (!good)
                .then(|| generalize(word, &anchors.steps, &letters, &budget).unwrap())
                .flatten()
            {
                assert!(languages::accepts(&pattern, word), "seed {seed}");
                assert!(accepting_cycles(&pattern, &anchors.steps).is_empty(), "seed {seed}");
                learner.add_pattern(pattern);
                patterns += 1;
            }
        }
        let Proposal::Fits(candidate) = learner.propose(&budget).unwrap() else {
            panic!("seed {seed}")
        };
        assert!(class.contains(&candidate), "seed {seed}");
        for word in &words {
            assert_eq!(
                languages::accepts(&candidate, word),
                languages::accepts(&hidden, word),
                "seed {seed}"
            );
        }
    }
    assert!(on_loops > 100 && patterns > 100, "{on_loops} anchors on loops, {patterns} patterns");
}
