//! A witness for a B that waits, and then commits to a deterministic part. A deterministic automaton
//! whose condition has been unfolded has that shape, and so has a union of fairness conditions.
//!
//! A Safra tree would follow every commitment, and the order of their marks too. Here each slot
//! holds one *token*, chosen for a *region*: a strongly connected part of the witness with a marked
//! edge of A. The token must survive on all edges of the region, and pass a mark on some of them.
//! Its slot flashes on those. What is left without them may have smaller regions, and they get a
//! token in the next slot. A token is dropped when the path leaves its region.
//!
//! If B accepts all that A does, such a token always exists. B accepts a word that takes every path
//! of the region again and again, and its run on that word ends up as one.

mod shape;
#[cfg(test)]
mod tests;

use super::pairs::{Answer, Pair, Pairs};
use super::{Fuel, Outcome};
use crate::trusted::graph::{self, Arc, Numbering};
use crate::trusted::inclusion::{Member, Node, Witness};
use shape::Shape;
use std::collections::BTreeMap;
use std::rc::Rc;

const SLOTS: usize = 64;

/// A node of the witness.
#[derive(Clone)]
struct Position {
    state: usize,
    waiting: Rc<[Pair]>,
    /// One for each slot.
    tokens: Vec<Pair>,
    next: Vec<usize>,
}

/// An edge of A, which leads to the place `to` of the same `Region`.
#[derive(Clone, Copy)]
struct Link {
    edge: usize,
    to: usize,
}

/// Some positions, and for each the edges that count as inside.
#[derive(Default)]
struct Region {
    positions: Vec<usize>,
    links: Vec<Vec<Link>>,
}

/// All the tokens that B offers for a region, as a graph of their runs in it.
struct Offers {
    /// A place of the region, and a token there.
    nodes: Numbering<(usize, Pair)>,
    /// For each link of each place, the nodes in which a new token can start on it.
    entries: Vec<Vec<Vec<usize>>>,
    /// A token that survives has one arc for each link of its place.
    arcs: Vec<Vec<Arc>>,
}

struct Tokens<'a> {
    pairs: &'a Pairs<'a>,
    shape: Shape,
}

/// Fails for good if B has another shape, or some region has no token. It suspects no word.
pub fn search(pairs: &Pairs, fuel: &mut Fuel) -> Outcome {
    for shape in Shape::all_of(pairs) {
        match (Tokens { pairs, shape }).witness(fuel) {
            Ok(witness) => return Outcome::Proved(witness),
            Err(Outcome::Failed) => {}
            Err(outcome) => return outcome,
        }
    }
    Outcome::Failed
}

/// For each node, whether it reaches one that `is_goal`.
fn reaching(arcs: &[Vec<Arc>], is_goal: impl Fn(usize) -> bool) -> Vec<bool> {
    let with_loop = |(node, own): (usize, &Vec<Arc>)| {
        let plain = own.iter().map(|arc| Arc { to: arc.to, marks: [false; 2] });
        plain.chain(is_goal(node).then_some(Arc { to: node, marks: [true; 2] })).collect()
    };
    graph::live(&Vec::from_iter(arcs.iter().enumerate().map(with_loop)))
}

impl Tokens<'_> {
    fn witness(&self, fuel: &mut Fuel) -> Result<Witness, Outcome> {
        let (mut found, mut positions) = (Numbering::default(), Vec::new());
        let firsts = self.pairs.a.initial.iter().zip(&self.pairs.start);
        let start = firsts.map(|(&state, own)| found.number((state, Rc::from(&own[..])))).collect();
        let mut whole = Region::default();
        while let Some((state, waiting)) = found.items.get(positions.len()).cloned() {
            let edges = self.pairs.a.edges()[state].iter().enumerate();
            let next = edges.map(|(edge, own)| {
                found.number((own.to, self.reached(&waiting, edge, Shape::waits).into()))
            });
            let next: Vec<usize> = next.collect();
            fuel.burn(4 + next.len() * waiting.len().max(1)).ok_or(Outcome::Unfinished)?;
            whole.positions.push(positions.len());
            whole
                .links
                .push(next.iter().enumerate().map(|(edge, &to)| Link { edge, to }).collect());
            positions.push(Position { state, waiting, tokens: Vec::new(), next });
        }
        let mut open = self.regions(&whole, &positions);
        while let Some(region) = open.pop() {
            let offers = self.offers(&region, &positions, fuel).ok_or(Outcome::Unfinished)?;
            let rest = offers.place(&region, &mut positions).ok_or(Outcome::Failed)?;
            open.extend(self.regions(&rest, &positions));
        }
        Ok(Witness { nodes: positions.into_iter().map(|own| self.node(own)).collect(), start })
    }

    /// The pairs that some pairs reach on an edge by the answers that are `wanted`, in order.
    fn reached(
        &self,
        from: &[Pair],
        edge: usize,
        wanted: fn(&Shape, &Answer) -> bool,
    ) -> Vec<Pair> {
        let all = from.iter().flat_map(|&pair| self.pairs.answers(pair, edge));
        let mut targets =
            Vec::from_iter(all.filter(|own| wanted(&self.shape, own)).map(|own| own.to));
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    /// The components that have a marked edge of A.
    fn regions(&self, whole: &Region, positions: &[Position]) -> Vec<Region> {
        let arcs = |(&position, links): (&usize, &Vec<Link>)| {
            let edges = &self.pairs.a.edges()[positions[position].state];
            links
                .iter()
                .map(|link| Arc { to: link.to, marks: [edges[link.edge].marked; 2] })
                .collect()
        };
        let arcs = Vec::from_iter(whole.positions.iter().zip(&whole.links).map(arcs));
        let component = graph::components(&arcs);
        let accepting = graph::accepting(&arcs, &component);
        let mut members: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (place, &own) in component.iter().enumerate().filter(|(_, own)| accepting[**own]) {
            members.entry(own).or_default().push(place);
        }
        let region = |places: Vec<usize>| {
            let inside =
                |link: &Link| Some(Link { to: places.binary_search(&link.to).ok()?, ..*link });
            let links = |&place: &usize| whole.links[place].iter().filter_map(inside).collect();
            let positions = places.iter().map(|&place| whole.positions[place]).collect();
            Region { positions, links: places.iter().map(links).collect() }
        };
        members.into_values().map(region).collect()
    }

    fn offers(&self, region: &Region, positions: &[Position], fuel: &mut Fuel) -> Option<Offers> {
        let (mut nodes, mut entries, mut arcs) = (Numbering::default(), Vec::new(), Vec::new());
        for (&position, links) in region.positions.iter().zip(&region.links) {
            let starts = |link: &Link| {
                let tokens = self.reached(&positions[position].waiting, link.edge, Shape::commits);
                tokens.into_iter().map(|token| nodes.number((link.to, token))).collect()
            };
            let own: Vec<Vec<usize>> = links.iter().map(starts).collect();
            fuel.burn(positions[position].next.len() + own.iter().map(Vec::len).sum::<usize>())?;
            entries.push(own);
        }
        while let Some(&(place, token)) = nodes.items.get(arcs.len()) {
            let Position { waiting, next, .. } = &positions[region.positions[place]];
            fuel.burn(3 + waiting.len() + next.len())?;
            let follow = |link: &Link| {
                let answer = self
                    .pairs
                    .answers(token, link.edge)
                    .iter()
                    .find(|own| self.shape.commits(own))?;
                Some(Arc { to: nodes.number((link.to, answer.to)), marks: [answer.marked; 2] })
            };
            let own: Option<Vec<Arc>> = region.links[place].iter().map(follow).collect();
            arcs.push(own.unwrap_or_default());
        }
        Some(Offers { nodes, entries, arcs })
    }

    fn node(&self, Position { state, waiting, tokens, next }: Position) -> Node {
        let mut slots = BTreeMap::from_iter(waiting.iter().map(|&pair| (pair, 0)));
        for (slot, &token) in tokens.iter().enumerate() {
            *slots.entry(token).or_default() |= 1 << slot;
        }
        let member = |(pair, slots): (Pair, u64)| Member {
            state: self.pairs.states[pair as usize].1,
            slots,
            passed: 0,
        };
        Node { state, view: slots.into_iter().map(member).collect(), next }
    }
}

impl Offers {
    /// For each node, `None` if its token can die or passes no mark, and else a rank, of which
    /// the least is the best. Tokens that end in one small component keep the witness small.
    fn ranks(&self) -> Option<Vec<Option<bool>>> {
        let can_die = reaching(&self.arcs, |node| self.arcs[node].is_empty());
        let component = graph::components(&self.arcs);
        let accepting = graph::accepting(&self.arcs, &component);
        let is_good = |node: usize| !can_die[node] && accepting[component[node]];
        let mut sizes: BTreeMap<usize, usize> = BTreeMap::new();
        for node in (0..self.arcs.len()).filter(|&node| is_good(node)) {
            *sizes.entry(component[node]).or_default() += 1;
        }
        let (&smallest, _) = sizes.iter().min_by_key(|(_, size)| **size)?;
        let is_usable = reaching(&self.arcs, is_good);
        let is_best = reaching(&self.arcs, |node| component[node] == smallest);
        let rank = |node: usize| (is_usable[node] && !can_die[node]).then_some(!is_best[node]);
        Some((0..self.arcs.len()).map(rank).collect())
    }

    /// Makes each link of the region start a token, and adds the positions that carry one. Gives
    /// those, with the links on which it passes no mark.
    fn place(&self, region: &Region, positions: &mut Vec<Position>) -> Option<Region> {
        if positions[region.positions[0]].tokens.len() == SLOTS {
            return None;
        }
        let (ranks, first, mut used) = (self.ranks()?, positions.len(), Numbering::default());
        for (place, &position) in region.positions.iter().enumerate() {
            for (link, starts) in region.links[place].iter().zip(&self.entries[place]) {
                let (_, best) =
                    starts.iter().filter_map(|&node| Some((ranks[node]?, node))).min()?;
                positions[position].next[link.edge] = first + used.number(best);
            }
        }
        let mut rest = Region::default();
        while let Some(&node) = used.items.get(rest.links.len()) {
            let (place, token) = self.nodes.items[node];
            let (mut own, mut unmarked) = (positions[region.positions[place]].clone(), Vec::new());
            own.tokens.push(token);
            for (&Link { edge, .. }, arc) in region.links[place].iter().zip(&self.arcs[node]) {
                let to = used.number(arc.to);
                own.next[edge] = first + to;
                unmarked.extend((!arc.marks[0]).then_some(Link { edge, to }));
            }
            rest.positions.push(positions.len());
            rest.links.push(unmarked);
            positions.push(own);
        }
        Some(rest)
    }
}
