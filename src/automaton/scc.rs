//! Strongly connected components (Tarjan's algorithm, without recursion) and accepting cycles.

use rustc_hash::FxHashMap;

use super::BitSet;

const UNSEEN: usize = usize::MAX;

/// The component of each node. An edge never leads to a component with a higher number.
pub fn components<I>(nodes: usize, successors: impl Fn(usize) -> I) -> Vec<usize>
where
    I: Iterator<Item = usize>,
{
    let mut component = vec![UNSEEN; nodes];
    let mut low = vec![UNSEEN; nodes];
    let mut open = Vec::new();
    let mut calls = Vec::new();
    let mut count = 0;
    for root in 0..nodes {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                low[node] = open.len();
                calls.push((node, open.len(), successors(node)));
                open.push(node);
            }
            let Some((node, depth, rest)) = calls.last_mut() else { break };
            let (node, depth) = (*node, *depth);
            match rest.next() {
                Some(next) if low[next] == UNSEEN => entering = Some(next),
                Some(next) if component[next] == UNSEEN => low[node] = low[node].min(low[next]),
                Some(_) => {}
                None => {
                    calls.pop();
                    if low[node] == depth {
                        open.drain(depth..).for_each(|member| component[member] = count);
                        count += 1;
                    } else if let Some(&(parent, ..)) = calls.last() {
                        low[parent] = low[parent].min(low[node]);
                    }
                }
            }
        }
    }
    component
}

/// The edges inside each component of the graph that `edges` form, in their order. `ends` gives an
/// edge's source and target.
pub fn inner_edges(edges: Vec<usize>, ends: impl Fn(usize) -> (usize, usize)) -> Vec<Vec<usize>> {
    let mut numbers = FxHashMap::default();
    let mut number = |node: usize| {
        let next = numbers.len();
        *numbers.entry(node).or_insert(next)
    };
    let ends: Vec<(usize, usize)> =
        edges.iter().map(|&edge| ends(edge)).map(|(from, to)| (number(from), number(to))).collect();
    let mut successors = vec![Vec::new(); numbers.len()];
    ends.iter().for_each(|&(from, to)| successors[from].push(to));
    let component = components(successors.len(), |node| successors[node].iter().copied());
    let mut inside = vec![Vec::new(); successors.len()];
    for (edge, (from, to)) in edges.into_iter().zip(ends) {
        if component[from] == component[to] {
            inside[component[from]].push(edge);
        }
    }
    inside.retain(|edges| !edges.is_empty());
    inside
}

/// The nodes that reach a cycle with a marked edge. `edges` gives (target, marked) pairs.
pub fn live<I>(nodes: usize, edges: impl Fn(usize) -> I) -> BitSet
where
    I: Iterator<Item = (usize, bool)>,
{
    let component = components(nodes, |node| edges(node).map(|(to, _)| to));
    let mut order: Vec<usize> = (0..nodes).collect();
    order.sort_unstable_by_key(|&node| component[node]);
    let mut good = vec![false; nodes];
    for node in order {
        let own = component[node];
        good[own] = good[own]
            || edges(node)
                .any(|(to, marked)| good[component[to]] || (marked && component[to] == own));
    }
    BitSet::from_members(nodes, (0..nodes).filter(|&node| good[component[node]]))
}
