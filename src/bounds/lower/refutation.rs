//! A proved lower bound: the words, anchors and blocks that a proof uses, and the proof.

use std::collections::BTreeSet;
use std::fmt::Write;

use rustsat::types::Lit;

use super::formula::{Anchor, Block, Encoder, Name, Node, Numbering, Prefix, Tour};
use super::solver::Solver;
use super::trace::Line;
use crate::automaton::{Edge, Lasso, Letter, Nba};

/// A proof that no automaton with `states` states fits the sample.
#[derive(Clone, Debug, Default)]
pub struct Refutation {
    pub states: usize,
    /// The alphabet's letters that it uses. A letter in the other fields is an index into these.
    pub letters: Vec<Letter>,
    pub anchors: Vec<Anchor>,
    pub tours: Vec<Tour>,
    pub patterns: Vec<Nba>,
    pub blocks: Vec<Block>,
    /// DRAT, as text.
    pub proof: String,
}

impl Refutation {
    /// No automaton has zero states: the formula is the empty clause.
    pub fn trivial() -> Self {
        Self { proof: "0\n".to_owned(), ..Self::default() }
    }

    /// A bound that was shown with another formula. No checker accepts a certificate made from it.
    pub fn unproved(states: usize) -> Self {
        Self { states, ..Self::default() }
    }

    pub fn lower_bound(&self) -> usize {
        self.states + 1
    }

    /// Cuts a refuted formula down to the blocks that the proof uses. The clauses of `given[i]`
    /// are the trace's group `i + 1`, and group 0 is the start family.
    ///
    /// An anchor that no such block names occurs only in the `order` clauses of later anchors,
    /// and only positively. Setting its variables to false gives the `order` clauses of the
    /// shorter list, and a proof stays a proof under any such restriction.
    pub(super) fn extract(encoder: &mut Encoder, solver: &mut Solver, given: &[Block]) -> Self {
        let (trace, in_solver) = solver.trace_with_numbering();
        let core = trace.core();
        let used = core.groups.iter().filter_map(|group| group.checked_sub(1));
        // The ring is part of the meaning of `order` and `exchange`, so it stays in any case.
        let ring = given.iter().position(|block| matches!(block, Block::Ring { .. }));
        let used: BTreeSet<usize> = used.chain(ring).collect();
        let mut blocks: Vec<Block> = used.into_iter().map(|index| given[index].clone()).collect();
        let (mut anchors, mut patterns) = (BTreeSet::new(), BTreeSet::new());
        for block in &mut blocks {
            block.visit_anchors(&mut |anchor| _ = anchors.insert(*anchor));
            patterns.extend(block.pattern_mut().map(|pattern| *pattern));
        }

        let unused = (0..encoder.anchors.len()).filter(|anchor| !anchors.contains(anchor));
        let picks: Vec<_> = unused.map(|anchor| encoder.vector(Name::Pick(anchor))).collect();
        let mut dropped = vec![false; encoder.variables()];
        for pick in picks {
            (0..encoder.states).for_each(|q| dropped[pick.of(q).vidx()] = true);
        }
        let mut numbering = Numbering::default();
        let mut number = |clause: &[Lit]| {
            let kept = clause.iter().filter(|lit| !dropped[lit.vidx()]);
            kept.for_each(|&lit| _ = numbering.assign(lit));
        };
        encoder.start(&mut number);
        blocks.iter().for_each(|block| encoder.emit(block, &mut number));

        let mut proof = Drat::default();
        let mut clause = Vec::new();
        core.for_each_line(|line| {
            let (Line::Add(lits) | Line::Delete(lits)) = line;
            let lits = lits.iter().map(|&lit| in_solver.original(lit));
            if !lits.clone().any(|lit| lit.is_neg() && numbering.get(lit).is_none()) {
                clause.clear();
                clause.extend(lits.filter_map(|lit| numbering.get(lit)));
                proof.line(matches!(line, Line::Delete(_)), &clause);
            }
        });
        proof.line(false, &[]);

        let rank =
            |kept: &BTreeSet<usize>, index: &mut usize| *index = kept.range(..*index).count();
        for block in &mut blocks {
            block.visit_anchors(&mut |anchor| rank(&anchors, anchor));
            block.pattern_mut().into_iter().for_each(|pattern| rank(&patterns, pattern));
        }
        let mut anchors: Vec<Anchor> =
            anchors.iter().map(|&k| encoder.anchors[k].clone()).collect();
        let tours: BTreeSet<usize> = anchors.iter().filter_map(Anchor::tour).collect();
        anchors.iter_mut().filter_map(Anchor::tour_mut).for_each(|tour| rank(&tours, tour));
        let mut this = Self {
            states: encoder.states,
            letters: Vec::new(),
            anchors,
            tours: tours.iter().map(|&index| encoder.tours[index].clone()).collect(),
            patterns: patterns.iter().map(|&index| encoder.patterns[index].clone()).collect(),
            blocks,
            proof: proof.text,
        };
        this.collect_letters();
        this
    }

    /// The good and the bad words that the conditions of the anchors and blocks ask for.
    pub fn sample(&self) -> (BTreeSet<Lasso>, BTreeSet<Lasso>) {
        let of_anchors = self.anchors.iter().map(|anchor| anchor.word(self.states, &self.tours));
        let of_tours = self.tours.iter().map(|tour| tour.word(self.states));
        let mut good: BTreeSet<Lasso> = of_anchors.chain(of_tours).collect();
        let mut bad = BTreeSet::new();
        for block in &self.blocks {
            match block {
                Block::Follow { stem, tail } => _ = good.insert(tail.after(stem)),
                Block::Cross { prefix: Prefix::Word(stem), node: Node::Word(tail) } => {
                    bad.insert(tail.after(stem));
                }
                Block::Unmarked { anchor } => bad.extend(self.anchors[*anchor].looping_word()),
                _ => {}
            }
        }
        (good, bad)
    }

    /// Numbers the letters in use from 0. The renaming is increasing, so the edges of a pattern keep
    /// their order, and with them the clauses.
    fn collect_letters(&mut self) {
        let mut used = BTreeSet::new();
        self.rename_letters(usize::MAX, |letter| {
            used.insert(letter);
            letter
        });
        let used: Vec<Letter> = used.into_iter().collect();
        self.rename_letters(used.len(), |old| Letter::new(used.partition_point(|&a| a < old)));
        self.letters = used;
    }

    /// Whether every condition is about a single word.
    pub fn is_plain(&self) -> bool {
        let plain = |block: &Block| match block {
            Block::Cross { prefix, node } => {
                matches!((prefix, node), (Prefix::Word(_), Node::Word(_)))
            }
            _ => !matches!(block, Block::Detour { .. } | Block::Mix { .. } | Block::Include { .. }),
        };
        self.format() == 1 && self.blocks.iter().all(plain)
    }

    /// The oldest certificate format that can hold it. Every family of format 2 needs one of its
    /// anchors, but for these four.
    pub fn format(&self) -> u32 {
        use Block::{Origin, Shortcut, Sorted, Weave};
        let is_new = |block: &Block| {
            matches!(block, Weave { .. } | Origin { .. } | Shortcut { .. } | Sorted { .. })
        };
        let new = self.blocks.iter().any(is_new) || self.anchors.iter().any(Anchor::is_of_format_2);
        if new { 2 } else { 1 }
    }

    fn rename_letters(&mut self, letters: usize, mut letter: impl FnMut(Letter) -> Letter) {
        self.anchors.iter_mut().for_each(|anchor| anchor.rename_letters(&mut letter));
        self.tours.iter_mut().for_each(|tour| tour.rename_letters(&mut letter));
        self.blocks.iter_mut().for_each(|block| block.rename_letters(&mut letter));
        for pattern in &mut self.patterns {
            let rows = (0..pattern.states()).map(|from| {
                let edges = pattern.edges(from).iter();
                edges.map(|&edge| Edge { letter: letter(edge.letter), ..edge }).collect()
            });
            *pattern = Nba::new(letters, pattern.initial().to_vec(), rows.collect());
        }
    }
}

/// DRAT text that ends at its first empty clause and deletes no unit.
#[derive(Default)]
struct Drat {
    text: String,
    ended: bool,
}

impl Drat {
    fn line(&mut self, deletion: bool, clause: &[Lit]) {
        if self.ended || (deletion && clause.len() < 2) {
            return;
        }
        if deletion {
            self.text.push_str("d ");
        }
        for lit in clause {
            write!(self.text, "{} ", lit.to_ipasir()).expect("a string takes any text");
        }
        self.text.push_str("0\n");
        self.ended = clause.is_empty();
    }
}
