//! The product of A and B, cut down to the pairs of states that accept a common word.
//!
//! All searches work on its pairs. So they never track a state of B that cannot help with what
//! A can still do.

use crate::trusted::buchi::Buchi;
use crate::trusted::failure::Result;
use crate::trusted::graph::{self, Arc, Numbering};
use crate::trusted::inclusion::Member;
use crate::trusted::limits;

pub type Pair = u32;

/// B's answer to an edge of A.
#[derive(Clone, Copy)]
pub struct Answer {
    pub to: Pair,
    pub marked: bool,
    /// Whether both pairs lie in one component in which both automata can accept.
    pub recurs: bool,
}

pub struct Pairs<'a> {
    pub a: &'a Buchi,
    pub states: Vec<(usize, usize)>,
    /// For each initial state of A, its pairs with initial states of B.
    pub start: Vec<Vec<Pair>>,
    /// Whether a state of A accepts anything.
    pub live: Vec<bool>,
    /// The fuel that building all this was worth.
    pub work: usize,
    /// The component of each state of A.
    pub component: Vec<usize>,
    /// The answers to edge e at pair i start at `answers[bounds[first[i] + e]]`.
    first: Vec<u32>,
    bounds: Vec<u32>,
    answers: Vec<Answer>,
}

impl<'a> Pairs<'a> {
    pub fn new(a: &'a Buchi, b: &Buchi) -> Result<Self> {
        limits::PAIRS.check(a.initial.len() * b.initial.len())?;
        let mut all = Numbering::default();
        let mut initial = |p| b.initial.iter().map(|&q| all.number((p, q))).collect();
        let start: Vec<Vec<usize>> = a.initial.iter().copied().map(&mut initial).collect();
        let product = b.product(a.edges(), &mut all)?;
        let (useful, component) = (graph::live(&product), graph::components(&product));
        let accepting = graph::accepting(&product, &component);
        let edges: usize = a.edges().iter().chain(b.edges()).map(|edges| 1 + edges.len()).sum();
        let work = edges + product.into_iter().map(|arcs| 8 + 4 * arcs.len()).sum::<usize>();

        // The last pairs found come first, which suits fixpoints that spread backwards.
        let kept: Vec<usize> = (0..useful.len()).rev().filter(|&i| useful[i]).collect();
        let mut renamed = vec![None; useful.len()];
        kept.iter().zip(0..).for_each(|(&old, new)| renamed[old] = Some(new));
        let (mut first, mut bounds, mut answers) = (Vec::new(), vec![0], Vec::new());
        for &i in &kept {
            first.push(bounds.len() as u32 - 1);
            let (p, q) = all.items[i];
            for edge in &a.edges()[p] {
                for own in b.on(q, edge.letter) {
                    let j = all.numbers[&(edge.to, own.to)];
                    let recurs = component[i] == component[j] && accepting[component[i]];
                    answers.extend(renamed[j].map(|to| Answer { to, marked: own.marked, recurs }));
                }
                bounds.push(answers.len() as u32);
            }
            limits::Limit(4 * limits::TRANSITIONS.0, "steps of a product")
                .check(bounds.len().max(answers.len()))?;
        }

        let arcs = |p: usize| {
            a.edges()[p].iter().map(|e| Arc { to: e.to, marks: [e.marked; 2] }).collect()
        };
        let left: Vec<Vec<Arc>> = (0..a.edges().len()).map(arcs).collect();
        Ok(Self {
            a,
            states: kept.iter().map(|&i| all.items[i]).collect(),
            start: start
                .iter()
                .map(|pairs| pairs.iter().filter_map(|&i| renamed[i]).collect())
                .collect(),
            live: graph::live(&left),
            work,
            component: graph::components(&left),
            first,
            bounds,
            answers,
        })
    }

    /// For each state of A, its pairs in order.
    pub fn by_state(&self) -> Vec<Vec<Pair>> {
        let mut groups = vec![Vec::new(); self.a.edges().len()];
        for (pair, &(p, _)) in (0..).zip(&self.states) {
            groups[p].push(pair);
        }
        groups
    }

    pub fn answers(&self, pair: Pair, edge: usize) -> &[Answer] {
        let index = self.first[pair as usize] as usize + edge;
        &self.answers[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }

    /// Whether an edge of A is marked and can be taken more than once.
    pub fn obliges(&self, p: usize, edge: usize) -> bool {
        let edge = self.a.edges()[p][edge];
        edge.marked && self.component[p] == self.component[edge.to]
    }

    /// Puts in `next` the pairs that answer an edge, in order. Each comes with whether it is
    /// fresh: reached from a flagged pair, or through a mark. Gives the work done.
    pub fn advance(
        &self,
        pebbles: &[(Pair, bool)],
        edge: usize,
        next: &mut Vec<(Pair, bool)>,
    ) -> usize {
        next.clear();
        for &(pair, passed) in pebbles {
            next.extend(
                self.answers(pair, edge).iter().map(|answer| (answer.to, passed || answer.marked)),
            );
        }
        let work = next.len() + 1;
        next.sort_unstable_by_key(|&(pair, passed)| (pair, !passed));
        next.dedup_by_key(|pebble| pebble.0);
        work
    }

    /// The view with the given pebbles in its only slot.
    pub fn view(&self, pebbles: &[(Pair, bool)]) -> Vec<Member> {
        let member = |&(pair, passed): &(Pair, bool)| Member {
            state: self.states[pair as usize].1,
            slots: 1,
            passed: passed.into(),
        };
        pebbles.iter().map(member).collect()
    }
}
