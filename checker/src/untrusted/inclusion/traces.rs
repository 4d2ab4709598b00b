//! Witnesses in which B takes its marks within bounded time, as `tower` measures it.
//!
//! That is a safety game, and fewer pebbles are harder to keep alive. So a position that contains a
//! known one can be replaced by it, and only the least positions are explored. Safra trees allow no
//! such subsumption. For the 11-state result of `GFz <-> (GFa1 & … & GFa5)` they outgrow the limit,
//! and this search finds a witness with about a hundred nodes. It also covers the reductions that
//! rest on backward simulation, which no forward game with one pebble does.

use super::exits::Exits;
use super::pairs::Pairs;
use super::simulation::Simulation;
use super::tower::{Patience, Tower};
use super::{Fuel, Outcome};
use crate::trusted::inclusion::{Node, Witness};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone)]
struct Known {
    /// Rules out most containments quickly.
    digest: u64,
    tower: Tower,
    node: usize,
}

/// A position that needs a node.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Open {
    /// Light towers come first: they make the heavy ones unnecessary.
    weight: Reverse<usize>,
    /// The node that leads here, unless this is a start.
    from: Option<usize>,
    /// The place among that node's edges, or among the starts.
    index: usize,
    /// The state of A.
    state: usize,
    tower: Tower,
}

pub fn search(
    pairs: &Pairs,
    simulation: &Simulation,
    patience: Patience,
    fuel: &mut Fuel,
) -> Outcome {
    let (a, can_leave) = (pairs.a, can_leave(pairs));
    let mut witness = Witness { nodes: Vec::new(), start: vec![0; a.initial.len()] };
    let mut exits = Exits::default();
    let mut known: Vec<Vec<Known>> = vec![Vec::new(); a.edges().len()];
    let mut queue = BinaryHeap::new();
    for (index, (&state, own)) in a.initial.iter().zip(&pairs.start).enumerate() {
        let tower = Tower::new(own, patience);
        queue.push(Open { weight: Reverse(0), from: None, index, state, tower });
    }
    while let Some(Open { from, index, state: p, tower, .. }) = queue.pop() {
        let digest = tower.digest();
        let mut work = known[p].len() / 8;
        let own = tower.pebbles.iter().map(|pebble| pebble.pair);
        let target = exits.find(p, own, pairs, simulation).or_else(|| {
            let candidates = known[p].iter().filter(|old| old.digest & !digest == 0);
            let mut candidates = candidates.inspect(|_| work += 2);
            candidates.find(|old| tower.contains(&old.tower)).map(|old| old.node)
        });
        let target = match target {
            Some(target) => target,
            None if tower.is_empty(0) => return Outcome::Failed,
            None => {
                let (node, component) = (witness.nodes.len(), pairs.component[p]);
                for (index, edge) in a.edges()[p].iter().enumerate() {
                    let mut tower = tower.advance(pairs, index, &mut work);
                    if pairs.component[edge.to] != component {
                        tower.fill(0, patience);
                    } else if edge.marked {
                        tower.tick(patience);
                        // A pebble outside the slots only serves to fill one.
                        if patience.len() == 1 && !can_leave[component] {
                            tower.shrink();
                        }
                    }
                    let weight = Reverse(tower.weight());
                    queue.push(Open { weight, from: Some(node), index, state: edge.to, tower });
                }
                let next = vec![0; a.edges()[p].len()];
                witness.nodes.push(Node { state: p, view: tower.view(pairs), next });
                known[p].push(Known { digest, tower, node });
                node
            }
        };
        from.map_or(&mut witness.start, |node| &mut witness.nodes[node].next)[index] = target;
        if fuel.burn(work).is_none() {
            return Outcome::Unfinished;
        }
    }
    Outcome::Proved(exits.complete(witness, simulation))
}

/// For each component of A, whether an edge leads from it to another that accepts something.
fn can_leave(pairs: &Pairs) -> Vec<bool> {
    let mut can_leave = vec![false; pairs.component.len()];
    for (edges, &own) in pairs.a.edges().iter().zip(&pairs.component) {
        can_leave[own] |=
            edges.iter().any(|edge| pairs.live[edge.to] && pairs.component[edge.to] != own);
    }
    can_leave
}
