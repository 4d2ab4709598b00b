//! From any acceptance condition to Büchi acceptance on edges.
//!
//! A run ends inside one strongly connected component. There the condition is split into
//! *pieces*: a strongly connected set of edges, with sets that must each be seen infinitely
//! often. A disjunction splits into its parts, and `Fin` removes edges. So a run accepts exactly
//! when it stays in some piece from some point on and sees all of that piece's sets.
//!
//! A piece is degeneralized by a counter over its sets. The counter may start anywhere, so only
//! a bottom component of that product is kept. One piece that is a whole component replaces the
//! component; every other piece is a copy into which a run may jump.

use rustc_hash::FxHashMap;

use super::graph::{Graph, Transition};
use super::simplified::Simplified;
use crate::automaton::condition::{Marks, Sets};
use crate::automaton::{Coloured, Condition, Edge, Letter, Move, Nba, State, limits, scc};
use crate::base::error::Error;

/// The steps allowed for a conversion: a fixed amount, and more for each transition.
const FREE_WORK: usize = 5_000_000;
const WORK_PER_EDGE: usize = 200;

/// Whether the condition only says which edges are marked.
pub fn is_buchi(condition: &Condition) -> bool {
    matches!(condition.into(), Simplified::Constant(_) | Simplified::Inf(_))
}

/// A trimmed Büchi automaton with the language of `automaton`.
pub fn buchi_form(automaton: &Coloured) -> Result<Nba, Error> {
    let transition =
        |(from, Move { letter, to, marks })| Transition { from, label: letter, to, marks };
    let graph = Graph {
        states: automaton.states(),
        initial: automaton.initial().to_vec(),
        transitions: automaton.all_moves().map(transition).collect(),
        sets: automaton.condition().sets(),
        condition: automaton.condition().clone(),
    };
    let graph = to_buchi(graph)?;
    Ok(Nba::new(automaton.letters(), graph.initial.clone(), graph.rows()).trimmed())
}

impl Graph<Letter> {
    /// The edges of each state, once the acceptance is Büchi's.
    pub(super) fn rows(self) -> Vec<Vec<Edge>> {
        let mut rows = vec![Vec::new(); self.states];
        for Transition { from, label, to, marks } in self.transitions {
            rows[from].push(Edge { letter: label, to, marked: marks != 0 });
        }
        rows
    }
}

/// An equivalent graph whose marks are 0 and 1. If [`is_buchi`], it has the same states.
pub fn to_buchi<L: Copy>(mut graph: Graph<L>) -> Result<Graph<L>, Error> {
    let written = std::mem::replace(&mut graph.condition, Condition::inf(0));
    let condition = Simplified::from(&written);
    if is_buchi(&written) {
        for edge in &mut graph.transitions {
            edge.marks = Marks::from(match condition {
                Simplified::Inf(sets) => sets.hit_by(edge.marks),
                _ => condition == Simplified::Constant(true),
            });
        }
        return Ok(graph);
    }
    let edges = &graph.transitions;
    let mut converter = Converter { edges, work: FREE_WORK + WORK_PER_EDGE * edges.len() };
    converter.convert(&graph, &condition).map_err(|error| {
        Error::new(format!("converting the acceptance condition to Büchi takes {}", error.cause()))
    })
}

/// Indices of transitions, and the sets to see among them.
struct Piece {
    edges: Vec<usize>,
    sets: Vec<Sets>,
}

/// A piece with its counter: the original state of each node, and (target, transition, marked)
/// for each of its moves.
struct Counted {
    states: Vec<State>,
    moves: Vec<Vec<(usize, usize, bool)>>,
}

struct Converter<'a, L> {
    edges: &'a [Transition<L>],
    work: usize,
}

impl<L: Copy> Converter<'_, L> {
    fn spend(&mut self, work: usize) -> Result<(), Error> {
        let left = self.work.checked_sub(work);
        self.work = left.ok_or_else(|| Error::new("more steps than the limit allows"))?;
        Ok(())
    }

    fn convert(&mut self, graph: &Graph<L>, condition: &Simplified) -> Result<Graph<L>, Error> {
        let mut result = Graph { states: graph.states, ..Graph::new() };
        // The states of the result that follow all runs of an original state. One is its own.
        let mut followers: Vec<Vec<State>> = (0..graph.states).map(|q| vec![q]).collect();
        let mut replaced = vec![false; self.edges.len()];
        let mut jumps = Vec::new();
        for component in self.components((0..self.edges.len()).collect()) {
            let size = component.len();
            for piece in self.pieces(component, condition)? {
                let in_place = piece.edges.len() == size && !replaced[piece.edges[0]];
                let Counted { states, moves } = self.degeneralize(&piece)?;
                let mut entry = FxHashMap::default();
                let mut numbers = Vec::new();
                for q in states {
                    let own = in_place && !entry.contains_key(&q);
                    let number = if own { q } else { result.states };
                    result.states += usize::from(!own);
                    if in_place && !own {
                        followers[q].push(number);
                    }
                    entry.entry(q).or_insert(number);
                    numbers.push(number);
                }
                limits::STATES.check(result.states)?;
                for (&from, row) in numbers.iter().zip(moves) {
                    for (to, edge, marked) in row {
                        result.add(from, self.edges[edge].label, numbers[to], marked.into())?;
                    }
                }
                for &edge in &piece.edges {
                    replaced[edge] |= in_place;
                    jumps.extend((!in_place).then(|| (edge, entry[&self.edges[edge].to])));
                }
            }
        }
        // A mark on an edge that lies on no cycle means nothing. Where a state's other edges are
        // all marked it gets one, so that marks on states stay on states.
        let mut all_marked = vec![None; result.states];
        for edge in &result.transitions {
            *all_marked[edge.from].get_or_insert(1) &= edge.marks;
        }
        let kept = (0..self.edges.len()).filter(|&e| !replaced[e]).map(|e| (e, self.edges[e].to));
        for (edge, to) in kept.chain(jumps) {
            let Transition { from, label, .. } = self.edges[edge];
            for &from in &followers[from] {
                result.add(from, label, to, all_marked[from].unwrap_or(0))?;
            }
        }
        result.initial.clone_from(&graph.initial);
        Ok(result)
    }

    /// The edges inside each strongly connected component of the graph that `edges` form.
    fn components(&self, edges: Vec<usize>) -> Vec<Vec<usize>> {
        scc::inner_edges(edges, |edge| (self.edges[edge].from, self.edges[edge].to))
    }

    fn distinct_marks(&self, edges: &[usize]) -> Vec<Marks> {
        let mut marks: Vec<Marks> = edges.iter().map(|&e| self.edges[e].marks).collect();
        marks.sort_unstable();
        marks.dedup();
        marks
    }

    fn pieces(
        &mut self,
        component: Vec<usize>,
        condition: &Simplified,
    ) -> Result<Vec<Piece>, Error> {
        let mut pieces = Vec::new();
        let mut seen = std::collections::BTreeSet::new();
        let mut open = vec![(component, condition.clone())];
        while let Some((edges, condition)) = open.pop() {
            let marks = self.distinct_marks(&edges);
            self.spend(4 * edges.len() + condition.size() * (4 + marks.len() / 8))?;
            let condition = condition.within(&marks);
            let parts = condition.parts();
            let (mut sets, mut finite, mut choice) = (Vec::new(), None, None);
            for (index, part) in parts.iter().enumerate() {
                match part {
                    Simplified::Inf(set) => sets.push(*set),
                    Simplified::Fin(set) => finite = Some(*set),
                    Simplified::Any(options) => choice = Some((index, options)),
                    Simplified::Constant(_) | Simplified::All(_) => {}
                }
            }
            if condition == Simplified::Constant(false) {
            } else if let Some(set) = finite {
                let rest = edges.into_iter().filter(|&e| !set.hit_by(self.edges[e].marks));
                for smaller in self.components(rest.collect()) {
                    self.spend(condition.size())?;
                    open.push((smaller, condition.clone()));
                }
            } else if let Some((index, options)) = choice {
                for option in options {
                    let others = parts[..index].iter().chain(&parts[index + 1..]);
                    let chosen = Simplified::all(others.chain([option]).cloned());
                    self.spend(edges.len() + chosen.size())?;
                    open.push((edges.clone(), chosen));
                }
            } else {
                self.spend(sets.len() * sets.len() * marks.len() / 8)?;
                let sets = without_implied(sets, &marks);
                if seen.insert((edges.clone(), sets.clone())) {
                    pieces.push(Piece { edges, sets });
                }
            }
        }
        Ok(pieces)
    }

    /// The smallest of a few counters: the sets in either order, carrying over or not.
    fn degeneralize(&mut self, piece: &Piece) -> Result<Counted, Error> {
        let mut leaving: FxHashMap<State, Vec<usize>> = FxHashMap::default();
        piece.edges.iter().for_each(|&e| leaving.entry(self.edges[e].from).or_default().push(e));
        let first = self.edges[piece.edges[0]].from;
        let mut best = self.count(first, &leaving, &piece.sets, false)?;
        let reversed: Vec<Sets> = piece.sets.iter().rev().copied().collect();
        for (sets, carry) in [(&reversed, false), (&piece.sets, true), (&reversed, true)] {
            if best.states.len() > leaving.len() {
                let other = self.count(first, &leaving, sets, carry)?;
                best = if other.states.len() < best.states.len() { other } else { best };
            }
        }
        Ok(best)
    }

    /// The counter waits for `sets[level]`. An edge that takes it past the last set is marked,
    /// and with `carry` also counts towards the next round.
    fn count(
        &mut self,
        first: State,
        leaving: &FxHashMap<State, Vec<usize>>,
        sets: &[Sets],
        carry: bool,
    ) -> Result<Counted, Error> {
        let mut nodes = vec![(first, 0)];
        let mut numbers = FxHashMap::from_iter([((first, 0), 0)]);
        let mut moves: Vec<Vec<(usize, usize, bool)>> = Vec::new();
        while let Some(&(state, level)) = nodes.get(moves.len()) {
            self.spend(2 * leaving[&state].len())?;
            limits::STATES.check(nodes.len())?;
            let step = |&edge: &usize| {
                let Transition { to, marks, .. } = self.edges[edge];
                let passed = |sets: &[Sets]| sets.iter().take_while(|s| s.hit_by(marks)).count();
                let reached = level + passed(&sets[level..]);
                let marked = reached == sets.len();
                let restart = if carry { passed(&sets[..sets.len() - 1]) } else { 0 };
                let node = (to, if marked { restart } else { reached });
                let number = *numbers.entry(node).or_insert_with(|| {
                    nodes.push(node);
                    nodes.len() - 1
                });
                (number, edge, marked)
            };
            moves.push(leaving[&state].iter().map(step).collect());
        }
        // No edge leaves component 0, so it holds a node for every state of the piece.
        let component = scc::components(nodes.len(), |n| moves[n].iter().map(|step| step.0));
        let kept: Vec<usize> = (0..nodes.len()).filter(|&n| component[n] == 0).collect();
        let renumber = |&(to, edge, marked): &(usize, usize, bool)| {
            (kept.partition_point(|&n| n < to), edge, marked)
        };
        Ok(Counted {
            states: kept.iter().map(|&n| nodes[n].0).collect(),
            moves: kept.iter().map(|&n| moves[n].iter().map(renumber).collect()).collect(),
        })
    }
}

/// Drops each set that is seen whenever another one is, among edges with these `marks`.
fn without_implied(sets: Vec<Sets>, marks: &[Marks]) -> Vec<Sets> {
    let implies = |a: Sets, b: Sets| marks.iter().all(|&edge| !a.hit_by(edge) || b.hit_by(edge));
    let mut kept: Vec<Sets> = Vec::new();
    for set in sets {
        if !kept.iter().any(|&other| implies(other, set)) {
            kept.retain(|&other| !implies(set, other));
            kept.push(set);
        }
    }
    kept
}
