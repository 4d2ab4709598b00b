//! Gives a deterministic automaton another condition, or finds that its language has no such automaton.
//!
//! The cycles of each component form a tree of *zones*, in which a zone's children are its largest
//! parts with the other verdict: the alternating cycle decomposition of Casares, Colcombet and
//! Fijalkow. Every deterministic automaton for the language has cycles that nest as deeply (Wagner),
//! so the new condition must allow that. If it does, each depth gets the marks of one level of it.

use rustc_hash::FxHashMap;

use crate::automaton::condition::{Marks, Sets, Terms};
use crate::automaton::{Coloured, Move, State, limits, scc};
use crate::base::budget::{Budget, Stopped};

/// A strongly connected set of moves.
struct Zone {
    /// Both sorted. Moves are numbered as [`Coloured::all_moves`] lists them.
    moves: Vec<usize>,
    states: Vec<State>,
    /// Its place in the new condition's alternation.
    level: usize,
    parent: Option<usize>,
    children: Vec<usize>,
}

struct Zones<'a> {
    moves: Vec<(State, Move)>,
    terms: &'a Terms,
    list: Vec<Zone>,
    /// The largest zone of each state that lies on a cycle.
    root: Vec<Option<usize>>,
}

impl Zones<'_> {
    fn connected(&self, moves: Vec<usize>) -> Vec<Vec<usize>> {
        scc::inner_edges(moves, |index| (self.moves[index].0, self.moves[index].1.to))
    }

    fn met(&self, moves: &[usize]) -> Sets {
        let around = |&index: &usize| Sets::around(self.moves[index].1.marks);
        moves.iter().map(around).fold(Sets::NONE, Sets::with)
    }

    /// The largest strongly connected parts of `moves` whose verdict is `accepts`.
    fn parts(
        &self,
        moves: &[usize],
        accepts: bool,
        budget: &Budget,
    ) -> Result<Vec<Vec<usize>>, Stopped> {
        let (mut found, met) = (Vec::new(), self.met(moves));
        for term in self.terms.with_verdict(accepts).iter().filter(|term| met.includes(term.inf)) {
            budget.spend(20 * moves.len() as u64)?;
            let allowed =
                moves.iter().filter(|&&index| !term.fin.hit_by(self.moves[index].1.marks));
            let parts = self.connected(allowed.copied().collect());
            found.extend(parts.into_iter().filter(|part| term.holds(self.met(part))));
        }
        found.sort_by_key(|part| std::cmp::Reverse(part.len()));
        let mut largest: Vec<Vec<usize>> = Vec::new();
        for part in found {
            budget.spend(largest.len() as u64)?;
            let includes =
                |other: &Vec<usize>| part.iter().all(|it| other.binary_search(it).is_ok());
            if !largest.iter().any(includes) {
                largest.push(part);
            }
        }
        Ok(largest)
    }

    /// Adds a zone and all below it. Returns whether their levels stay below `levels`.
    fn add(
        &mut self,
        moves: Vec<usize>,
        parent: Option<usize>,
        level: usize,
        levels: usize,
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        if level >= levels {
            return Ok(false);
        }
        limits::STATES.check(self.list.len()).or(Err(Stopped))?;
        let parts = self.parts(&moves, !self.terms.condition.holds(self.met(&moves)), budget)?;
        let mut states: Vec<State> = moves.iter().map(|&index| self.moves[index].0).collect();
        states.dedup();
        let own = self.list.len();
        match parent {
            Some(parent) => self.list[parent].children.push(own),
            None => states.iter().for_each(|&state| self.root[state] = Some(own)),
        }
        self.list.push(Zone { moves, states, level, parent, children: Vec::new() });
        for part in parts {
            if !self.add(part, Some(own), level + 1, levels, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The smallest zone with `state` at or below `zone`, through the first child that has it, where
    /// the children of `zone` itself are counted round from the one after `after`.
    fn descend(&self, zone: usize, after: Option<usize>, state: State) -> usize {
        let children = &self.list[zone].children;
        let (earlier, later) =
            children.split_at(children.partition_point(|&child| Some(child) <= after));
        let has_state = |child: &&usize| self.list[**child].states.binary_search(&state).is_ok();
        later
            .iter()
            .chain(earlier)
            .find(has_state)
            .map_or(zone, |&child| self.descend(child, None, state))
    }

    /// Where a run that enters the component of `state` begins.
    fn entry(&self, state: State) -> Option<usize> {
        self.root[state].map(|root| self.descend(root, None, state))
    }

    /// The level of the smallest zone around `zone` that has the move, and the zone that the run is in
    /// next. Nothing if the move leaves its component.
    fn step(&self, zone: Option<usize>, index: usize) -> Option<(usize, usize)> {
        let (mut zone, mut below) = (zone?, None);
        while self.list[zone].moves.binary_search(&index).is_err() {
            (zone, below) = (self.list[zone].parent?, Some(zone));
        }
        Some((self.list[zone].level, self.descend(zone, below, self.moves[index].1.to)))
    }
}

/// Two kinds of marks. Together they meet all of `level` that the condition names, and neither meets
/// anything else that it names. They differ only if it names a set and also its complement.
fn marks_for(level: Sets, named: Sets) -> [Marks; 2] {
    let inside = level.plain & named.plain | !level.complemented;
    [inside, inside & !(level.complemented & named.complemented)]
}

/// A state of the result. A level with two kinds of marks takes them in turn, for which it has a bit.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    state: State,
    zone: Option<usize>,
    turns: u128,
}

/// An automaton with the condition of `new` for the language of the trimmed `automaton`, whose own
/// condition has the terms `old`. `None` says that there is none.
pub fn recast(
    automaton: &Coloured,
    old: &Terms,
    new: &Terms,
    budget: &Budget,
) -> Result<Option<Coloured>, Stopped> {
    let chain = new.alternation(old.condition.atoms().members().count() + 2);
    let (moves, root) = (Vec::from_iter(automaton.all_moves()), vec![None; automaton.states()]);
    let mut zones = Zones { moves, terms: old, list: Vec::new(), root };
    for component in zones.connected((0..zones.moves.len()).collect()) {
        let differs = old.condition.holds(zones.met(&component)) != new.condition.holds(chain[0]);
        if !zones.add(component, None, differs.into(), chain.len(), budget)? {
            return Ok(None);
        }
    }
    let marks: Vec<_> = chain.iter().map(|&sets| marks_for(sets, new.condition.atoms())).collect();
    let entered = |state: State| Node { state, zone: zones.entry(state), turns: 0 };
    let (mut nodes, mut rows) = (vec![entered(automaton.initial()[0])], Vec::new());
    let mut numbers = FxHashMap::from_iter([(nodes[0], 0)]);
    while let Some(&Node { state: from, zone, turns }) = nodes.get(rows.len()) {
        budget.spend(20 * automaton.moves(from).len() as u64)?;
        limits::STATES.check(nodes.len()).or(Err(Stopped))?;
        let first = zones.moves.partition_point(|&(source, _)| source < from);
        let step = |(index, &Move { letter, to, .. }): (usize, &Move)| {
            let (marks, node) =
                zones.step(zone, index).map_or((0, entered(to)), |(level, zone)| {
                    let flip = u128::from(marks[level][0] != marks[level][1]) << level;
                    let node = Node { state: to, zone: Some(zone), turns: turns ^ flip };
                    (marks[level][usize::from(turns & flip != 0)], node)
                });
            let to = *numbers.entry(node).or_insert_with(|| {
                nodes.push(node);
                nodes.len() - 1
            });
            Move { letter, to, marks }
        };
        rows.push((first..).zip(automaton.moves(from)).map(step).collect());
    }
    Ok(Some(Coloured::new(automaton.letters(), vec![0], rows, new.condition.clone())))
}
