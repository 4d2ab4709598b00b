//! A formula that grows block by block inside a solver.

use rustc_hash::FxHashSet;
use rustsat::types::Lit;

use super::formula::{Block, Encoder, Name};
use super::refutation::Refutation;
use super::solver::Solver;
use crate::automaton::condition::sets_of;
use crate::automaton::{Class, Coloured, Condition, Edge, Lasso, Letter, Move, Nba, State};
use crate::base::budget::{Budget, Stopped};

pub struct Problem {
    pub encoder: Encoder,
    solver: Solver,
    /// The blocks that the solver has, in order, and those that it gets before the next call.
    blocks: Vec<Block>,
    given: usize,
    known: FxHashSet<Block>,
}

impl Problem {
    pub fn new(states: usize, class: Class, seed: u16) -> Self {
        let (mut encoder, mut solver) = (Encoder::new(states, class), Solver::new(seed));
        encoder.start(&mut |clause| solver.add(clause));
        Self { encoder, solver, blocks: Vec::new(), given: 0, known: FxHashSet::default() }
    }

    pub fn states(&self) -> usize {
        self.encoder.states
    }

    /// Queues a block. Returns whether it is new.
    pub fn add(&mut self, block: Block) -> bool {
        let new = !self.known.contains(&block);
        if new {
            self.known.insert(block.clone());
            self.blocks.push(block);
        }
        new
    }

    /// Hands the queued blocks to the solver.
    fn flush(&mut self, budget: &Budget) -> Result<(), Stopped> {
        while let Some(block) = self.blocks.get(self.given) {
            self.given += 1;
            self.solver.trace().group = self.given;
            self.encoder.emit(block, &mut |clause| self.solver.add(clause));
            self.solver.settle(budget)?;
            if self.solver.trace().is_refuted() {
                break;
            }
        }
        Ok(())
    }

    /// Whether the formula is satisfiable. A nondeterministic model has many transitions on the `active` letters,
    /// since a sparse one misses too many good words.
    pub fn solve(&mut self, active: &[Letter], budget: &Budget) -> Result<bool, Stopped> {
        self.flush(budget)?;
        for &letter in if self.encoder.class.deterministic { &[] } else { active } {
            let (t, states) = (self.encoder.transitions(letter), self.states());
            (0..states * states).for_each(|pair| self.solver.prefer(t.of(pair)));
        }
        self.solver.solve(budget)
    }

    /// Roughly the bytes that the blocks, the solver and its trace take.
    pub fn memory(&mut self) -> usize {
        400 * self.blocks.len() + self.solver.memory()
    }

    /// After the answer "unsatisfiable".
    pub fn refutation(&mut self) -> Refutation {
        Refutation::extract(&mut self.encoder, &mut self.solver, &self.blocks)
    }

    /// The automaton of the model, over `letters` letters of which only `active` have edges.
    pub fn automaton(&mut self, letters: usize, active: &[Letter]) -> Nba {
        let initial = self.encoder.reached(&[]);
        let initial = (0..self.states()).filter(|&q| self.solver.value(initial.of(q))).collect();
        Nba::new(letters, initial, self.rows(active, |solver, variable| solver.value(variable)))
    }

    /// As [`Self::automaton`], with the sets of `condition`.
    pub fn coloured(
        &mut self,
        letters: usize,
        active: &[Letter],
        condition: &Condition,
    ) -> Coloured {
        let plain = self.automaton(letters, active);
        let mut rows = vec![Vec::new(); self.states()];
        for &letter in active {
            let sets =
                sets_of(condition.named()).map(|set| (set, self.encoder.colours(set, letter)));
            let sets = Vec::from_iter(sets);
            for (from, row) in rows.iter_mut().enumerate() {
                row.extend(plain.edges_on(from, letter).iter().map(|&Edge { to, .. }| {
                    let inside = sets.iter().filter(|(_, m)| self.solver.value(m.at(from, to)));
                    Move { letter, to, marks: inside.map(|(set, _)| 1 << set).sum() }
                }));
            }
        }
        Coloured::new(letters, plain.initial().to_vec(), rows, condition.clone())
    }

    /// Per state, every transition and mark on `letters` that is not ruled out for good.
    pub fn possible_edges(&mut self, letters: &[Letter]) -> Vec<Vec<Edge>> {
        self.rows(letters, |solver, variable| !solver.is_fixed(!variable))
    }

    fn rows(&mut self, letters: &[Letter], has: fn(&mut Solver, Lit) -> bool) -> Vec<Vec<Edge>> {
        let states = self.states();
        let mut rows = vec![Vec::new(); states];
        for &letter in letters {
            let (t, m) = (self.encoder.transitions(letter), self.encoder.marks(letter));
            for (from, row) in rows.iter_mut().enumerate() {
                for to in 0..states {
                    if has(&mut self.solver, t.at(from, to)) {
                        row.push(Edge {
                            letter,
                            to,
                            marked: has(&mut self.solver, m.at(from, to)),
                        });
                    }
                }
            }
        }
        rows
    }

    /// The state that the model picks for an anchor.
    pub fn pick(&mut self, anchor: usize) -> State {
        let pick = self.encoder.vector(Name::Pick(anchor));
        (0..self.states()).find(|&q| self.solver.value(pick.of(q))).expect("it has its block")
    }

    /// The states for which the model sets X(word,·).
    pub fn claimed(&mut self, word: &Lasso) -> Vec<State> {
        let accepts = self.encoder.accepts(word);
        (0..self.states()).filter(|&q| self.solver.value(accepts.of(q))).collect()
    }
}
