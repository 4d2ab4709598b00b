//! Finds a lasso of a witness graph on which A accepts and no slot does.

use crate::trusted::buchi::Letter;
use crate::trusted::graph::{self, Arc};
use std::collections::VecDeque;

/// An edge of a witness graph, with the priority that `trusted::inclusion` defines.
#[derive(Clone, Copy)]
pub struct Step {
    pub to: u32,
    pub letter: Letter,
    pub priority: u16,
    pub marked: bool,
}

pub struct Lasso {
    pub stem: Vec<Letter>,
    pub cycle: Vec<Letter>,
    /// The node at which the cycle starts.
    pub node: usize,
}

/// Nodes past the end of `steps` are not explored yet.
pub fn find<'a>(start: &[usize], steps: &'a [Vec<Step>]) -> Option<Lasso> {
    let explored = |step: &Step| (step.to as usize) < steps.len();
    let leaving = |(from, out): (usize, &'a Vec<Step>)| out.iter().map(move |step| (from, step));
    let mut open: Vec<_> =
        steps.iter().enumerate().flat_map(leaving).filter(|x| explored(x.1)).collect();
    let mut graph = vec![Vec::new(); steps.len()];
    while let Some(least) = open.iter().map(|x| x.1.priority).filter(|p| p % 2 == 0).min() {
        let allowed = |step: &Step| explored(step) && step.priority >= least;
        graph.iter_mut().for_each(Vec::clear);
        for &(from, step) in open.iter().filter(|x| allowed(x.1)) {
            graph[from]
                .push(Arc { to: step.to as usize, marks: [step.marked, step.priority == least] });
        }
        let component = graph::components(&graph);
        let accepting = graph::accepting(&graph, &component);
        open.retain(|&(from, step)| {
            step.priority > least && component[from] == component[step.to as usize]
        });
        let Some(entry) = component.iter().position(|&own| accepting[own]) else { continue };
        let inside = |step: &Step| allowed(step) && component[step.to as usize] == component[entry];
        let arrives = |step: &Step| step.to as usize == entry;
        let (mut stem, mut cycle) = (Vec::new(), Vec::new());
        if !start.contains(&entry) {
            walk(steps, start, &explored, &arrives, &mut stem)?;
        }
        let mut node = walk(steps, &[entry], &inside, &|step| step.priority == least, &mut cycle)?;
        if !cycle.iter().any(|step| step.marked) {
            node = walk(steps, &[node], &inside, &|step| step.marked, &mut cycle)?;
        }
        if node != entry {
            walk(steps, &[node], &inside, &arrives, &mut cycle)?;
        }
        let letters = |path: Vec<Step>| path.iter().map(|step| step.letter).collect();
        return Some(Lasso { stem: letters(stem), cycle: letters(cycle), node: entry });
    }
    None
}

/// Appends a shortest path of `allowed` steps that ends in a `wanted` one, and gives its end.
fn walk(
    steps: &[Vec<Step>],
    from: &[usize],
    allowed: &dyn Fn(&Step) -> bool,
    wanted: &dyn Fn(&Step) -> bool,
    path: &mut Vec<Step>,
) -> Option<usize> {
    let mut parent: Vec<Option<(usize, Step)>> = vec![None; steps.len()];
    let mut queue: VecDeque<usize> =
        from.iter().copied().filter(|&node| node < steps.len()).collect();
    let mut seen = vec![false; steps.len()];
    queue.iter().for_each(|&node| seen[node] = true);
    while let Some(node) = queue.pop_front() {
        for &step in steps[node].iter().filter(|step| allowed(step)) {
            let to = step.to as usize;
            if wanted(&step) {
                let back: Vec<_> =
                    std::iter::successors(Some((node, step)), |&(node, _)| parent[node]).collect();
                path.extend(back.iter().rev().map(|&(_, step)| step));
                return Some(to);
            } else if !std::mem::replace(&mut seen[to], true) {
                parent[to] = Some((node, step));
                queue.push_back(to);
            }
        }
    }
    None
}

/// A lasso as Spot spells it.
pub fn name(Lasso { stem, cycle, .. }: &Lasso, spell: &dyn Fn(Letter) -> String) -> String {
    let stem: String = stem.iter().map(|&letter| spell(letter) + "; ").collect();
    let cycle: Vec<_> = cycle.iter().map(|&letter| spell(letter)).collect();
    format!("the word {stem}cycle{{{}}}", cycle.join("; "))
}
