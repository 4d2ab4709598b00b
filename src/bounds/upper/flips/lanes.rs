//! Runs words on 64 variants of one automaton at once, a variant in each bit of a machine word.

use crate::automaton::{Acceptance, Edge, Letter, Nba, State};
use crate::base::rng::Rng;

/// A set of variants.
pub type Mask = u64;

/// Numbers the parts that an automaton of one size can have: the edges, then the marks.
#[derive(Clone, Copy)]
pub struct Layout {
    pub states: usize,
    pub letters: usize,
    pub acceptance: Acceptance,
}

impl Layout {
    pub fn edges(self) -> usize {
        self.letters * self.states * self.states
    }

    pub fn parts(self) -> usize {
        self.edges() + if self.acceptance == Acceptance::State { self.states } else { self.edges() }
    }

    pub fn edge(self, from: State, letter: usize, to: State) -> usize {
        (letter * self.states + from) * self.states + to
    }

    /// The source, the letter and the target of an edge.
    pub fn ends(self, edge: usize) -> (State, usize, State) {
        (edge / self.states % self.states, edge / self.states / self.states, edge % self.states)
    }

    pub fn mark(self, edge: usize) -> usize {
        self.edges() + if self.acceptance == Acceptance::State { self.ends(edge).0 } else { edge }
    }

    /// For an edge, a random one with the same letter and one end in common. For a mark, any mark.
    pub fn neighbour(self, part: usize, rng: &mut Rng) -> usize {
        if part >= self.edges() {
            return self.edges() + rng.below(self.parts() - self.edges());
        }
        let ((from, letter, to), other) = (self.ends(part), rng.below(self.states));
        if rng.chance(0.5) { self.edge(from, letter, other) } else { self.edge(other, letter, to) }
    }

    pub fn parts_of(self, nba: &Nba) -> Vec<bool> {
        let mut parts = vec![false; self.parts()];
        for (from, Edge { letter, to, marked }) in nba.all_edges() {
            let edge = self.edge(from, letter.index(), to);
            parts[edge] = true;
            parts[self.mark(edge)] |= marked;
        }
        parts
    }

    pub fn automaton(self, parts: &[bool], initial: &[State]) -> Nba {
        let mut rows = vec![Vec::new(); self.states];
        for edge in (0..self.edges()).filter(|&edge| parts[edge]) {
            let (from, letter, to) = self.ends(edge);
            rows[from].push(Edge {
                letter: Letter::new(letter),
                to,
                marked: parts[self.mark(edge)],
            });
        }
        Nba::new(self.letters, initial.to_vec(), rows)
    }
}

/// The most states, so that a state is an index that needs no test.
pub const MAX_STATES: usize = 32;
type Row = [Mask; MAX_STATES];

/// An edge, with the variants that have it.
#[derive(Clone, Copy)]
struct Arc {
    from: u8,
    to: u8,
    variants: Mask,
}

/// Adds to `sources` the states with one of the `arcs` into `targets`.
#[inline]
fn pull(arcs: &[Arc], targets: &Row, sources: &mut Row) {
    for arc in arcs {
        sources[usize::from(arc.from) % MAX_STATES] |=
            arc.variants & targets[usize::from(arc.to) % MAX_STATES];
    }
}

pub struct Lanes {
    layout: Layout,
    pub initial: Vec<State>,
    /// By letter: all edges, and the marked ones.
    arcs: Vec<Vec<Arc>>,
    marked: Vec<Vec<Arc>>,
    /// Per place of the loop: the states that may still accept, and those that reach a mark again.
    alive: Vec<Row>,
    again: Vec<Row>,
    /// How many edges have been followed.
    pub work: u64,
}

impl Lanes {
    pub fn new(layout: Layout) -> Self {
        let none = vec![Vec::new(); layout.letters];
        let (alive, again) = (Vec::new(), Vec::new());
        Self {
            layout,
            initial: Vec::new(),
            arcs: none.clone(),
            marked: none,
            alive,
            again,
            work: 0,
        }
    }

    /// Takes the variants that have each part.
    pub fn load(&mut self, parts: &[Mask]) {
        let layout = self.layout;
        self.arcs.iter_mut().chain(&mut self.marked).for_each(Vec::clear);
        for letter in 0..layout.letters {
            for from in 0..layout.states {
                let first = layout.edge(from, letter, 0);
                for (to, &variants) in parts[first..first + layout.states].iter().enumerate() {
                    if variants != 0 {
                        let arc = Arc { from: from as u8, to: to as u8, variants };
                        self.arcs[letter].push(arc);
                        let variants = variants & parts[layout.mark(first + to)];
                        self.marked[letter]
                            .extend((variants != 0).then_some(Arc { variants, ..arc }));
                    }
                }
            }
        }
        self.work += layout.edges() as u64;
    }

    /// Per state, the variants in which it accepts `cycle` repeated for ever.
    pub fn repeating(&mut self, cycle: &[Letter]) -> Row {
        let length = cycle.len();
        self.alive.clear();
        self.alive.resize(length, [Mask::MAX; MAX_STATES]);
        self.again.resize(length, [0; MAX_STATES]);
        loop {
            for (place, letter) in cycle.iter().enumerate() {
                self.again[place] = [0; MAX_STATES];
                let next = &self.alive[if place + 1 < length { place + 1 } else { 0 }];
                pull(&self.marked[letter.index()], next, &mut self.again[place]);
            }
            loop {
                let first = self.again[0];
                for (place, letter) in cycle.iter().enumerate().rev() {
                    let arcs = &self.arcs[letter.index()];
                    match self.again.split_at_mut(place + 1) {
                        ([.., own], [next, ..]) => pull(arcs, next, own),
                        (all, _) => pull(arcs, &first, &mut all[place]),
                    }
                    self.work += 8 + arcs.len() as u64;
                }
                if self.again[0] == first {
                    break;
                }
            }
            if self.again == self.alive {
                return self.alive[0];
            }
            std::mem::swap(&mut self.again, &mut self.alive);
        }
    }

    /// The variants in which `stem` leads to one of the `targets`.
    pub fn entering(&mut self, stem: &[Letter], targets: &Row) -> Mask {
        let mut targets = *targets;
        for letter in stem.iter().rev() {
            let mut sources = [0; MAX_STATES];
            pull(&self.arcs[letter.index()], &targets, &mut sources);
            self.work += 8 + self.arcs[letter.index()].len() as u64;
            targets = sources;
        }
        self.initial.iter().fold(0, |variants, &state| variants | targets[state])
    }
}
