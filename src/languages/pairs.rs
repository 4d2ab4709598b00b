//! The product of two automata with any acceptance, and its cycles that satisfy a term of each.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::automaton::condition::{Marks, Sets, Term};
use crate::automaton::{Coloured, Lasso, Letter, Move, State, scc};

/// How many states are tried as the start of a short cycle.
const CYCLE_ATTEMPTS: usize = 4;

/// Two moves on one letter, between nodes of the product.
#[derive(Clone, Copy)]
pub struct Hop {
    pub from: usize,
    pub letter: Letter,
    pub to: usize,
    pub marks: [Marks; 2],
}

/// The pairs of states that some roots lead to.
pub struct Pairs {
    /// The nearest first.
    pub nodes: Vec<[State; 2]>,
    /// Those of node n are `hops[starts[n]..starts[n + 1]]`.
    hops: Vec<Hop>,
    starts: Vec<usize>,
    /// The hop by which each node but a root was found.
    found_by: Vec<Option<usize>>,
    /// The nearest node with a move of the first automaton on a letter that the second cannot read.
    pub unanswered: Option<(usize, Move)>,
}

/// A path from a root, and a cycle at its end.
pub struct Run {
    pub stem: Vec<Hop>,
    pub cycle: Vec<Hop>,
}

fn spelled(hops: &[Hop]) -> Vec<Letter> {
    hops.iter().map(|hop| hop.letter).collect()
}

impl Run {
    pub fn word(&self) -> Lasso {
        Lasso::new(spelled(&self.stem), spelled(&self.cycle))
    }
}

/// The components of the hops that two terms allow, and which of them satisfy both.
pub struct Cycles<'a> {
    pairs: &'a Pairs,
    terms: [Term; 2],
    component: Vec<usize>,
    satisfying: Vec<bool>,
}

fn allows(terms: &[Term; 2], hop: &Hop) -> bool {
    !terms[0].fin.hit_by(hop.marks[0]) && !terms[1].fin.hit_by(hop.marks[1])
}

impl Pairs {
    /// From the initial states of both.
    pub fn new(first: &Coloured, second: &Coloured) -> Self {
        let beside = |&p: &State| second.initial().iter().map(move |&q| [p, q]);
        Self::from_roots(first, second, first.initial().iter().flat_map(beside).collect())
    }

    /// No root is listed twice.
    pub fn from_roots(first: &Coloured, second: &Coloured, mut nodes: Vec<[State; 2]>) -> Self {
        let mut numbers: FxHashMap<[State; 2], usize> = nodes.iter().copied().zip(0..).collect();
        let (mut hops, mut starts, mut found_by) = (Vec::new(), vec![0], vec![None; nodes.len()]);
        let mut unanswered = None;
        while let Some(&[p, q]) = nodes.get(starts.len() - 1) {
            let from = starts.len() - 1;
            for own in first.moves(p) {
                let answers = second.moves_on(q, own.letter);
                if answers.is_empty() {
                    unanswered.get_or_insert((from, *own));
                }
                for answer in answers {
                    let to = *numbers.entry([own.to, answer.to]).or_insert_with(|| {
                        nodes.push([own.to, answer.to]);
                        found_by.push(Some(hops.len()));
                        nodes.len() - 1
                    });
                    hops.push(Hop {
                        from,
                        letter: own.letter,
                        to,
                        marks: [own.marks, answer.marks],
                    });
                }
            }
            starts.push(hops.len());
        }
        Self { nodes, hops, starts, found_by, unanswered }
    }

    /// The work units of building the product, or of one look at its cycles.
    pub fn work(&self) -> u64 {
        (20 + 4 * self.nodes.len() + self.hops.len()) as u64
    }

    fn leaving(&self, node: usize) -> &[Hop] {
        &self.hops[self.starts[node]..self.starts[node + 1]]
    }

    fn path_to(&self, node: usize) -> Vec<Hop> {
        let into = |node: usize| self.found_by[node].map(|hop| self.hops[hop]);
        let mut path = Vec::from_iter(std::iter::successors(into(node), |hop| into(hop.from)));
        path.reverse();
        path
    }

    /// A shortest word that leads from a root to `node`.
    pub fn word_to(&self, node: usize) -> Vec<Letter> {
        spelled(&self.path_to(node))
    }

    pub fn cycles(&self, terms: [Term; 2]) -> Cycles<'_> {
        let allowed = |node| self.leaving(node).iter().filter(move |hop| allows(&terms, hop));
        let component = scc::components(self.nodes.len(), |node| allowed(node).map(|hop| hop.to));
        let mut met = vec![None; self.nodes.len()];
        for hop in (0..self.nodes.len()).flat_map(allowed) {
            if component[hop.from] == component[hop.to] {
                let both = met[component[hop.to]].get_or_insert([Sets::NONE; 2]);
                *both = [0, 1].map(|side| both[side].with(Sets::around(hop.marks[side])));
            }
        }
        let satisfies = |met: [Sets; 2]| terms[0].holds(met[0]) && terms[1].holds(met[1]);
        let satisfying = met.into_iter().map(|met| met.is_some_and(satisfies)).collect();
        Cycles { pairs: self, terms, component, satisfying }
    }
}

impl Cycles<'_> {
    fn inner(&self, node: usize) -> impl Iterator<Item = &Hop> {
        let own = self.component[node];
        let hops = self.pairs.leaving(node).iter();
        hops.filter(move |hop| self.component[hop.to] == own && allows(&self.terms, hop))
    }

    /// The nodes at which a satisfying cycle can begin with a hop that the first term needs, or with
    /// any if it needs none. The nearest come first.
    pub fn heads(&self) -> impl Iterator<Item = usize> {
        let needed = self.terms[0].inf;
        let opens = move |hop: &Hop| needed == Sets::NONE || needed.hit_by(hop.marks[0]);
        let nodes = 0..self.component.len();
        nodes.filter(move |&node| {
            self.satisfying[self.component[node]] && self.inner(node).any(opens)
        })
    }

    /// A short run that satisfies both terms, if there is any.
    pub fn run(&self) -> Option<Run> {
        let runs = self.heads().take(CYCLE_ATTEMPTS);
        let runs =
            runs.map(|head| Run { stem: self.pairs.path_to(head), cycle: self.cycle_at(head) });
        runs.min_by_key(|run| run.cycle.len())
    }

    /// Goes to the nearest hop that is still needed until none is, and then back.
    fn cycle_at(&self, head: usize) -> Vec<Hop> {
        let mut missing = self.terms.map(|term| term.inf);
        let mut cycle: Vec<Hop> = Vec::new();
        loop {
            let at = cycle.last().map(|hop| hop.to);
            let is_done = missing == [Sets::NONE; 2];
            if is_done && at == Some(head) {
                return cycle;
            }
            let gain = |hop: &Hop| {
                let met = (0..2).filter(|&side| missing[side].hit_by(hop.marks[side])).count();
                if met > 0 || is_done { 2 * met + usize::from(hop.to == head) } else { 0 }
            };
            for hop in self.path(at.unwrap_or(head), gain) {
                missing = [0, 1].map(|side| missing[side].without(Sets::around(hop.marks[side])));
                cycle.push(hop);
            }
        }
    }

    /// A shortest path inside the component whose last hop gains something, and most at its node.
    fn path(&self, start: usize, gain: impl Fn(&Hop) -> usize) -> Vec<Hop> {
        let mut into: FxHashMap<usize, Option<Hop>> = FxHashMap::from_iter([(start, None)]);
        let mut queue = VecDeque::from([start]);
        loop {
            let node = queue.pop_front().expect("the component has what the terms need");
            let best = self.inner(node).min_by_key(|hop| std::cmp::Reverse(gain(hop)));
            if let Some(&last) = best.filter(|hop| gain(hop) > 0) {
                let mut path =
                    Vec::from_iter(std::iter::successors(Some(last), |hop| into[&hop.from]));
                path.reverse();
                return path;
            }
            for &hop in self.inner(node) {
                into.entry(hop.to).or_insert_with(|| {
                    queue.push_back(hop.to);
                    Some(hop)
                });
            }
        }
    }
}
