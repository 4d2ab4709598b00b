//! Direct simulation on whole sets of letters, for automata whose product is too large to build.
//!
//! A result that the minimizer could not improve is its input with the marks moved to states, and
//! with redundant edges removed. Each can then answer every edge of the other at once, with one
//! pebble. Such automata may have hundreds of states and a thousand letters, and every state
//! shares a word with every other. The other searches would spell out all those pairs.
//!
//! A mark on a state is a mark on the edges that leave it, one step after the edge that it came
//! from. So here an edge into such a state counts as marked.

use super::{Fuel, SIZE};
use crate::trusted::buchi::{Buchi, Edge};
use crate::trusted::graph::{self, Arc, Numbering};
use crate::trusted::inclusion::{Member, Node, Witness};
use crate::trusted::limits::PAIRS;
use std::collections::{BTreeMap, VecDeque};

/// The relation has at most so many entries, and the sets of letters so many words.
const ENTRIES: usize = 1 << 24;
/// A product with fewer steps is built in a few hundredths of a second.
const FEW_STEPS: usize = 1 << 18;
/// The steps of a product are counted up to here, which is well past what can be built.
const MANY_STEPS: usize = 1 << 27;
/// One step of a product costs the other searches more than so many operations here.
const FUEL_PER_STEP: usize = 64;

/// Looks for a simulation if the product is large, for less than the product would cost.
pub fn instead_of_product(a: &Buchi, b: &Buchi) -> Option<Witness> {
    let steps = product_steps(a, b).filter(|&steps| steps >= FEW_STEPS)?;
    search(a, b, &mut Fuel { left: FUEL_PER_STEP * steps })
}

/// The steps that it takes to explore the product, unless the relation would be too large.
fn product_steps(a: &Buchi, b: &Buchi) -> Option<usize> {
    let width = b.edges().len();
    let entries = Some(a.edges().len() * width).filter(|&entries| entries <= ENTRIES)?;
    let mut seen = vec![false; entries];
    let mut open: Vec<(usize, usize)> =
        a.initial.iter().flat_map(|&p| b.initial.iter().map(move |&q| (p, q))).collect();
    let mut steps = 0;
    while let Some((p, q)) = open.pop().filter(|_| steps < MANY_STEPS) {
        for edge in &a.edges()[p] {
            steps += 1;
            for own in b.on(q, edge.letter) {
                steps += 1;
                if !std::mem::replace(&mut seen[edge.to * width + own.to], true) {
                    open.push((edge.to, own.to));
                }
            }
        }
    }
    Some(steps)
}

/// Gives `None` if there is no such simulation, or the fuel runs out.
pub fn search(a: &Buchi, b: &Buchi, fuel: &mut Fuel) -> Option<Witness> {
    let (a, b) = (Side::left(a), Side::right(b));
    let simulating = solve(&a, &b, fuel)?;
    strategy(&a, &b, &simulating)
}

/// An automaton, and which of its edges count as marked in the game.
struct Side<'a> {
    automaton: &'a Buchi,
    /// The states all of whose edges are marked. An edge into one counts.
    accepting: Vec<bool>,
    /// Whether a marked edge counts too.
    by_edges: bool,
    /// An edge between two of these does not count.
    component: Vec<usize>,
    /// The states that the game is played on.
    live: Vec<bool>,
}

/// The edges between two states that all count, or that all do not.
struct Bundle {
    from: usize,
    to: usize,
    counts: bool,
    letters: Vec<u64>,
}

fn is_accepting(edges: &[Edge]) -> bool {
    !edges.is_empty() && edges.iter().all(|edge| edge.marked)
}

impl<'a> Side<'a> {
    /// Every accepting run of A has infinitely many edges that count.
    fn left(automaton: &'a Buchi) -> Self {
        let states = automaton.edges();
        let arcs = |edges: &Vec<Edge>| {
            edges.iter().map(|edge| Arc { to: edge.to, marks: [edge.marked; 2] }).collect()
        };
        let graph: Vec<Vec<Arc>> = states.iter().map(arcs).collect();
        let is_mixed =
            |edges: &Vec<Edge>| !is_accepting(edges) && edges.iter().any(|edge| edge.marked);
        let by_edges = states.iter().any(is_mixed);
        Self {
            automaton,
            accepting: states.iter().map(|edges| !by_edges && is_accepting(edges)).collect(),
            by_edges,
            component: graph::components(&graph),
            live: graph::live(&graph),
        }
    }

    /// Every run of B with infinitely many edges that count is accepting.
    fn right(automaton: &'a Buchi) -> Self {
        let states = automaton.edges();
        Self {
            automaton,
            accepting: states.iter().map(|edges| is_accepting(edges)).collect(),
            by_edges: true,
            component: vec![0; states.len()],
            live: vec![true; states.len()],
        }
    }

    fn counts(&self, from: usize, edge: &Edge) -> bool {
        self.component[from] == self.component[edge.to]
            && (self.accepting[edge.to] || (self.by_edges && edge.marked))
    }

    /// The bundles into live states, in lists by the given end. Each has so many words.
    fn bundles(&self, words: usize, end: fn(&Bundle) -> usize) -> Option<Vec<Vec<Bundle>>> {
        let mut lists: Vec<Vec<Bundle>> = self.live.iter().map(|_| Vec::new()).collect();
        let mut room = ENTRIES;
        for (from, edges) in self.automaton.edges().iter().enumerate() {
            let mut sets = BTreeMap::new();
            for edge in edges.iter().filter(|edge| self.live[edge.to]) {
                let key = (edge.to, self.counts(from, edge));
                let letter = edge.letter.0 as usize;
                sets.entry(key).or_insert_with(|| vec![0; words])[letter / 64] |=
                    1 << (letter % 64);
                room.checked_sub(sets.len() * words)?;
            }
            room -= sets.len() * words;
            for ((to, counts), letters) in sets {
                let bundle = Bundle { from, to, counts, letters };
                lists[end(&bundle)].push(bundle);
            }
        }
        Some(lists)
    }
}

fn unite(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

/// For each state of A and each state of B, whether the second simulates the first.
fn solve(a: &Side, b: &Side, fuel: &mut Fuel) -> Option<Vec<Vec<bool>>> {
    let last = [a, b].into_iter().flat_map(|side| side.automaton.edges()).filter_map(|e| e.last());
    let words = last.map(|edge| edge.letter.0 as usize / 64 + 1).max().unwrap_or(0);
    let entering = a.bundles(words, |bundle| bundle.to)?;
    let leaving = b.bundles(words, |bundle| bundle.from)?;
    let mut simulating = vec![vec![true; leaving.len()]; entering.len()];
    // The states of A whose row has shrunk since the edges into them were last tested.
    let mut queue: VecDeque<usize> = (0..entering.len()).rev().collect();
    let mut queued = vec![true; entering.len()];
    let (mut answered, mut with_mark) = (vec![0; words], vec![0; words]);
    while let Some(target) = queue.pop_front() {
        queued[target] = false;
        let attacks = &entering[target];
        let mut work = 1 + leaving.len() * attacks.len();
        for (q, answers) in leaving.iter().enumerate() {
            if !attacks.iter().any(|attack| simulating[attack.from][q]) {
                continue;
            }
            answered.fill(0);
            with_mark.fill(0);
            for answer in answers.iter().filter(|answer| simulating[target][answer.to]) {
                unite(if answer.counts { &mut with_mark } else { &mut answered }, &answer.letters);
            }
            unite(&mut answered, &with_mark);
            work += (4 + answers.len() + attacks.len()) * (2 + words / 2);
            for attack in attacks {
                let allowed = if attack.counts { &with_mark } else { &answered };
                let escapes = || attack.letters.iter().zip(allowed).any(|(own, ok)| own & !ok != 0);
                if simulating[attack.from][q] && escapes() {
                    simulating[attack.from][q] = false;
                    if !std::mem::replace(&mut queued[attack.from], true) {
                        queue.push_back(attack.from);
                    }
                }
            }
        }
        fuel.burn(work)?;
        let is_lost = |attack: &Bundle| {
            let mut starts = b.automaton.initial.iter();
            !starts.any(|&q| simulating[attack.from][q])
                && a.automaton.initial.contains(&attack.from)
        };
        if attacks.iter().any(is_lost) {
            return None;
        }
    }
    Some(simulating)
}

/// The witness in which one pebble keeps to the relation. Where A accepts nothing, it is dropped.
fn strategy(a: &Side, b: &Side, simulating: &[Vec<bool>]) -> Option<Witness> {
    let mut positions: Numbering<(usize, Option<usize>)> = Numbering::default();
    let mut strength = vec![0; b.live.len()];
    for row in simulating {
        strength.iter_mut().zip(row).for_each(|(count, &holds)| *count += usize::from(holds));
    }
    let place = |positions: &mut Numbering<_>, p: usize, options: &mut Vec<usize>| {
        if !a.live[p] {
            return Some(positions.number((p, None)));
        }
        options.retain(|&q| simulating[p][q]);
        // A known position keeps the witness small. So does the state that simulates the fewest:
        // it is most like p, and its successors are most like those of p.
        let known = options.iter().find_map(|&q| positions.numbers.get(&(p, Some(q))).copied());
        let weakest = || options.iter().copied().min_by_key(|&q| strength[q]);
        known.or_else(|| weakest().map(|q| positions.number((p, Some(q)))))
    };
    let mut witness = Witness::default();
    for &p in &a.automaton.initial {
        witness.start.push(place(&mut positions, p, &mut b.automaton.initial.clone())?);
    }
    let (mut options, mut size) = (Vec::new(), 0);
    while let Some(&(p, pebble)) = positions.items.get(witness.nodes.len()) {
        let mut next = Vec::new();
        for edge in &a.automaton.edges()[p] {
            options.clear();
            if let Some(q) = pebble {
                let suffices = |own: &&Edge| b.counts(q, own) || !a.counts(p, edge);
                options.extend(b.automaton.on(q, edge.letter).filter(suffices).map(|own| own.to));
            }
            next.push(place(&mut positions, edge.to, &mut options)?);
        }
        size += next.len();
        SIZE.check(size).ok()?;
        PAIRS.check(positions.items.len()).ok()?;
        let view = pebble.map(|state| Member { state, slots: 1, passed: 0 });
        witness.nodes.push(Node { state: p, view: view.into_iter().collect(), next });
    }
    Some(witness)
}
