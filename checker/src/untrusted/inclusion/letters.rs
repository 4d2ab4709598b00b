//! Leaves out the edges of A whose letters make it no harder for B than another letter does.
//!
//! An edge is *dominated* by one between the same two states of A that is marked if it is, and
//! on whose letter B has no edge or mark that it lacks on the first. In a witness both edges can
//! lead to the same node: more edges of B break no slot and prevent no flash. So a witness for
//! the edges that are kept becomes one for all, and the trusted part never learns of this.

use super::pairs::Pairs;
use crate::trusted::buchi::{Buchi, Edge};
use crate::trusted::failure::Result;
use crate::trusted::graph::Numbering;
use crate::trusted::inclusion::Witness;
use crate::trusted::ltl::set::Set;
use crate::trusted::stop;
use rustc_hash::FxHashMap;

/// An edge is compared with at most so many others.
const RIVALS: usize = 128;
/// Letters are not compared if all their sets of facts together would have more bits.
const BITS: usize = 1 << 30;

/// A with fewer edges.
pub struct Pruned {
    pub automaton: Buchi,
    /// For each edge of each state of A, the index of the kept edge that stands for it.
    substitutes: Vec<Vec<u32>>,
}

/// Numbers what B can do on a letter: to go from one state to another, and to do so with a mark.
#[derive(Default)]
struct Facts(Numbering<(usize, usize)>);

impl Facts {
    fn record(&mut self, from: usize, to: usize, marked: bool, set: &mut Set) {
        let fact = 2 * self.0.number((from, to));
        set.insert(fact);
        set.insert(fact + usize::from(marked));
    }
}

/// What B can do on the letter of an edge, as the number of a set of facts, and the edge's mark.
type Choice = (usize, bool);

/// For each of some parallel edges, the index of one that dominates it and is kept.
fn dominators(options: &[Choice], sets: &[Set]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..options.len()).collect();
    order.sort_by_cached_key(|&index| (sets[options[index].0].count(), !options[index].1));
    let mut chosen = FxHashMap::default();
    let mut rivals: Vec<usize> = Vec::new();
    for index in order {
        let (set, marked) = options[index];
        chosen.entry(options[index]).or_insert_with(|| {
            let dominates = |&rival: &usize| {
                options[rival].1 >= marked && sets[options[rival].0].is_subset(&sets[set])
            };
            rivals.iter().take(RIVALS).copied().find(dominates).unwrap_or_else(|| {
                rivals.push(index);
                index
            })
        });
    }
    options.iter().map(|option| chosen[option]).collect()
}

/// For each edge of a state, the index of a kept edge. `choose` settles the edges to one target.
fn by_target(edges: &[Edge], mut choose: impl FnMut(&[usize]) -> Vec<usize>) -> Vec<usize> {
    let mut order: Vec<usize> = (0..edges.len()).collect();
    let mut choices = order.clone();
    order.sort_by_key(|&index| edges[index].to);
    for group in order.chunk_by(|&x, &y| edges[x].to == edges[y].to).filter(|own| own.len() > 1) {
        for (&index, choice) in group.iter().zip(choose(group)) {
            choices[index] = group[choice];
        }
    }
    choices
}

impl Pruned {
    /// Compares letters by all edges of B. This is cheap, and needs no product.
    pub fn by_letters(a: &Buchi, b: &Buchi) -> Result<Self> {
        let all = a.edges().iter().chain(b.edges()).flatten();
        let letters = all.map(|edge| edge.letter.0 as usize + 1).max().unwrap_or(0);
        let (mut facts, mut of_letter) = (Facts::default(), vec![Set::default(); letters]);
        for (from, edges) in b.edges().iter().enumerate() {
            for edge in edges {
                facts.record(from, edge.to, edge.marked, &mut of_letter[edge.letter.0 as usize]);
                if 2 * facts.0.items.len() * letters > BITS {
                    return Self::new(a, |_, edges| (0..edges.len()).collect());
                }
            }
        }
        let mut sets = Numbering::default();
        let of_letter: Vec<usize> = of_letter.into_iter().map(|set| sets.number(set)).collect();
        // Many states of A read the same letters.
        let mut known: FxHashMap<Vec<Choice>, Vec<usize>> = FxHashMap::default();
        Self::new(a, |_, edges| {
            by_target(edges, |group| {
                let option = |&i: &usize| (of_letter[edges[i].letter.0 as usize], edges[i].marked);
                let entry = known.entry(group.iter().map(option).collect());
                entry.or_insert_with_key(|options| dominators(options, &sets.items)).clone()
            })
        })
    }

    /// Compares letters by the edges between the pairs alone, as no view holds another state of B.
    pub fn by_pairs(pairs: &Pairs) -> Result<Self> {
        let of_state = pairs.by_state();
        Self::new(pairs.a, |p, edges| {
            by_target(edges, |group| {
                let (mut facts, mut sets) = (Facts::default(), Numbering::default());
                let mut options = Vec::new();
                for &index in group {
                    let mut set = Set::default();
                    for &pair in &of_state[p] {
                        for answer in pairs.answers(pair, index) {
                            facts.record(
                                pair as usize,
                                answer.to as usize,
                                answer.marked,
                                &mut set,
                            );
                        }
                    }
                    if 2 * facts.0.items.len() * group.len() > BITS {
                        return (0..group.len()).collect();
                    }
                    options.push((sets.number(set), edges[index].marked));
                }
                dominators(&options, &sets.items)
            })
        })
    }

    fn new(a: &Buchi, mut choose: impl FnMut(usize, &[Edge]) -> Vec<usize>) -> Result<Self> {
        let (mut kept_edges, mut substitutes) = (Vec::new(), Vec::new());
        for (p, edges) in a.edges().iter().enumerate() {
            stop::poll()?;
            let choices = choose(p, edges);
            let kept: Vec<usize> = (0..edges.len()).filter(|&i| choices[i] == i).collect();
            let place = |&choice: &usize| kept.partition_point(|&index| index < choice) as u32;
            substitutes.push(choices.iter().map(place).collect());
            kept_edges.push(kept.iter().map(|&index| edges[index]).collect());
        }
        Ok(Self { automaton: Buchi::new(a.initial.clone(), kept_edges), substitutes })
    }

    pub fn is_smaller(&self) -> bool {
        self.substitutes
            .iter()
            .zip(self.automaton.edges())
            .any(|(all, kept)| kept.len() < all.len())
    }

    /// Turns a witness for the kept edges into one for all.
    pub fn extend(&self, mut witness: Witness) -> Witness {
        for node in &mut witness.nodes {
            let substitutes = self.substitutes[node.state].iter();
            node.next = substitutes.map(|&index| node.next[index as usize]).collect();
        }
        witness
    }
}
