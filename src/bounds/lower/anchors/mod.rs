//! Chooses anchors: a fooling set, which the `order` family pins to the first states, and some
//! more that break the symmetry of the remaining ones.

mod apart;
mod candidates;
mod clique;
mod crowd;
mod guests;
mod obligations;
mod origin;
mod outline;
mod paths;
mod pool;
mod residuals;
mod sharpen;
mod survey;
mod tours;

pub use guests::Guests;
pub use outline::Outline;
pub use sharpen::Sharpener;

use std::collections::BTreeSet;
use std::sync::Arc;

use apart::Apart;
use candidates::{Candidate, Candidates};
use clique::Clique;
use survey::Survey;

use super::formula::{Anchor, Block, Node, Prefix, Tour};
use super::problem::Problem;
use super::profile::Steps;
use crate::automaton::{Class, Letter, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;

/// Larger automata get no tours.
pub const MAX_TOURED_STATES: usize = paths::States::BITS as usize;
/// How many anchors follow the fooling set: its size and a few more, up to many.
const FEW_EXTRA: usize = 6;
const MANY_EXTRA: usize = 26;

/// Anchors for one language.
pub struct Anchors {
    /// The automaton that the members' sets of states refer to.
    pub steps: Arc<Steps>,
    pub members: Vec<Candidate>,
    /// The tours that the members refer to.
    pub tours: Vec<Tour>,
    /// The first `pinned` members are pairwise apart, so at least that many states are needed.
    pub pinned: usize,
    /// Per member, the blocks that keep it apart from earlier ones.
    pub apart: Vec<Vec<Block>>,
    /// Whether it comes from [`Anchors::crowded`].
    pub is_crowded: bool,
}

/// Which anchors may be used. Each kind includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kinds {
    /// These speak of plain words only.
    Points,
    /// Anchors on loops, which are not mixed. That holds under any acceptance.
    Detours,
    Loops,
    /// These need a certificate of format 2.
    Tours,
}

/// How to look for anchors.
#[derive(Clone, Copy)]
pub struct Effort {
    /// From 1 up. Time grows with about its third power.
    pub breadth: usize,
    pub kinds: Kinds,
    /// A fooling set of this size ends the search.
    pub enough: usize,
}

/// Longer words and anchors on loops make for larger or weaker formulas.
fn cost(candidate: &Candidate) -> usize {
    match &candidate.anchor {
        Anchor::Point { stem, tail } => stem.len() + tail.positions() + 2 * tail.cycle().len(),
        Anchor::Cycle { stem, cycle, .. } => 1000 + stem.len() + 3 * cycle.len(),
        Anchor::Pump { stem, cycle, .. } => 2000 + stem.len() + 3 * cycle.len(),
        Anchor::Start { .. } | Anchor::Stop { .. } | Anchor::Peak { .. } => 3000,
    }
}

impl Anchors {
    pub fn fooling_set(&self) -> &[Candidate] {
        &self.members[..self.pinned]
    }

    /// Gives `problem` a member as its next anchor, kept apart from the earlier ones and in order.
    pub(super) fn introduce(&self, anchor: usize, problem: &mut Problem) {
        problem.encoder.anchors.push(self.members[anchor].anchor.clone());
        problem.add(Block::Anchor { anchor });
        self.apart[anchor].iter().for_each(|block| _ = problem.add(block.clone()));
        problem.add(Block::Order { anchor });
    }

    /// Whether the fooling set has more than points.
    pub fn have_loops(&self) -> bool {
        !self.fooling_set().iter().all(Candidate::is_point)
    }

    pub fn have_tours(&self) -> bool {
        self.fooling_set().iter().any(|member| member.anchor.tour().is_some())
    }

    /// The letters of the fooling set, with repeats.
    pub fn letters(&self) -> impl Iterator<Item = Letter> {
        let words = self.fooling_set().iter().map(|own| own.anchor.word(1, &self.tours));
        words.flat_map(|word| word.letters().collect::<Vec<_>>())
    }

    pub fn find(nba: &Nba, class: Class, effort: Effort, budget: &Budget) -> Result<Self, Stopped> {
        Self::find_beside(&[], nba, class, effort, budget)
    }

    /// The tours of the fooling set. A smaller automaton may no longer suggest them.
    pub fn pinned_tours(&self) -> Vec<Tour> {
        let pinned = self.fooling_set().iter().filter_map(|member| member.anchor.tour());
        BTreeSet::from_iter(pinned).into_iter().map(|tour| self.tours[tour].clone()).collect()
    }

    /// As [`Anchors::find`], with some `known` tours of the language among the candidates.
    pub fn find_beside(
        known: &[Tour],
        nba: &Nba,
        class: Class,
        effort: Effort,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let Effort { breadth, enough, .. } = effort;
        let steps = Arc::new(Steps::new(nba));
        let mut rng = Rng::new(breadth as u64);
        let survey = Survey::new(&steps, breadth, &mut rng, budget)?;
        let mut candidates =
            Candidates::new(&steps, survey, class, effort, known, &mut rng, budget)?;
        let costs: Vec<usize> = candidates.list.iter().map(cost).collect();
        let points = candidates.list.iter().filter(|candidate| candidate.is_point()).count();
        let untoured = candidates.list.partition_point(|other| !other.anchor.is_of_format_2());

        let moves = 10 * breadth * breadth * nba.states();
        let mut clique = Clique::new(&mut candidates, budget);
        clique.improve(points, moves, enough, &mut rng)?;
        if points < costs.len() {
            let plain = clique.len();
            clique.improve(untoured, 2 * moves, enough, &mut rng)?;
            if untoured < costs.len() {
                clique.improve(costs.len(), 2 * moves, enough, &mut rng)?;
            }
            // Points tie a deterministic candidate down far more than loops do.
            if class.deterministic && clique.len() < enough && clique.len() <= plain + 1 {
                return Self::find(nba, class, Effort { kinds: Kinds::Points, ..effort }, budget);
            }
        }
        clique.simplify(&costs)?;
        let pinned = clique.len();
        let extra = if pinned < enough { (pinned + FEW_EXTRA).min(MANY_EXTRA) } else { 0 };
        let chosen = clique.extended(extra, &costs[..untoured])?;
        Ok(Self { pinned, ..Self::among(steps, candidates, &chosen) })
    }

    /// The `chosen` candidates. As many of the first as are pairwise apart are pinned.
    fn among(steps: Arc<Steps>, mut candidates: Candidates, chosen: &[usize]) -> Self {
        let mut pinned = chosen.len();
        let members: Vec<Candidate> = chosen.iter().map(|&v| candidates.list[v].clone()).collect();
        let mut apart = vec![Vec::new(); members.len()];
        for (later, blocks) in apart.iter_mut().enumerate() {
            for earlier in 0..later {
                if let Some((reason, swapped)) = candidates.apart(chosen[earlier], chosen[later]) {
                    let (first, second) = if swapped { (later, earlier) } else { (earlier, later) };
                    blocks.extend(separating_blocks(&members, first, second, reason));
                } else {
                    pinned = pinned.min(later);
                }
            }
        }
        Self { steps, members, tours: candidates.tours, pinned, apart, is_crowded: false }
    }
}

fn separating_blocks(
    members: &[Candidate],
    first: usize,
    second: usize,
    reason: Apart,
) -> Vec<Block> {
    let prefix = |index: usize| members[index].anchor.prefix(index);
    match reason {
        Apart::Cross => {
            vec![Block::Cross { prefix: prefix(first), node: members[second].anchor.node(second) }]
        }
        Apart::Marks => {
            let [yes, no] =
                if members[first].marked == Some(true) { [first, second] } else { [second, first] };
            vec![Block::Marked { anchor: yes }, Block::Unmarked { anchor: no }]
        }
        Apart::Detour => vec![Block::Detour { first, second }],
        Apart::Mix => vec![Block::Mix { first, second }],
        Apart::Origin => vec![Block::Origin { first, second }],
        Apart::Stops => vec![Block::Stops { first, second }],
        Apart::Weave(with) => vec![Block::Weave { first, second, with }],
        Apart::Residual(tail) => {
            let Prefix::Word(stem) = prefix(second) else { unreachable!("both are points") };
            let cross = Block::Cross { prefix: prefix(first), node: Node::Word(tail.clone()) };
            vec![cross, Block::Follow { stem, tail }]
        }
    }
}
