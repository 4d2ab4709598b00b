//! Counts the accepting states that the tours need between them.
//!
//! Under several response properties, any two peaks can often share a state, but not any three. No
//! fooling set shows that. So the fooling set gets *guests*, anchors whose states are known to be
//! accepting or known not to be, and the solver has to seat them all. Its formula has no transitions,
//! and so is quick.

use std::sync::Arc;

use super::candidates::{Candidates, entries_by_cut};
use super::survey::Survey;
use super::{Anchors, Effort, Kinds, pool};
use crate::automaton::{BitSet, Class, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::bounds::lower::Refutation;
use crate::bounds::lower::formula::{Anchor, Block};
use crate::bounds::lower::problem::Problem;
use crate::bounds::lower::profile::Steps;

const BREADTH: usize = 2;
const MAX_GUESTS: usize = 80;

pub struct Guests {
    /// The fooling set, and then the guests.
    anchors: Anchors,
    class: Class,
    /// Per peak and cut of its loop, the states that In leads to. Other anchors have no cuts.
    cuts: Vec<Vec<BitSet>>,
}

impl Guests {
    /// The guests come from all `known` tours, and from short loops of `nba`, which is an automaton for
    /// the language.
    pub fn new(known: &Anchors, nba: &Nba, class: Class, budget: &Budget) -> Result<Self, Stopped> {
        let steps = Arc::new(Steps::new(nba));
        let anchors = fooling_set_and_others(known, &steps, class, budget)?;
        budget.spend(20 * steps.profile_work() * anchors.len() as u64)?;
        let mut candidates = Candidates::of(&anchors, &known.tours, &steps, class);

        let mut chosen = Vec::from_iter(0..known.pinned);
        for next in known.pinned..anchors.len() {
            // One that is not accepting matters only for a state that might otherwise be.
            let is_wanted = match candidates.list[next].marked {
                Some(false) => chosen.iter().all(|&own| {
                    candidates.list[own].marked != Some(false)
                        || candidates.apart(own, next).is_some()
                }),
                marked => marked.is_some(),
            };
            budget.spend(std::mem::take(&mut candidates.work) + 5 * chosen.len() as u64)?;
            if is_wanted && chosen.len() < known.pinned + MAX_GUESTS {
                chosen.push(next);
            }
        }
        let cuts = chosen.iter().map(|&own| match &anchors[own] {
            Anchor::Peak { stem, cycle, power } => entries_by_cut(&steps, stem, cycle, *power),
            _ => Vec::new(),
        });
        Ok(Self {
            cuts: cuts.collect(),
            anchors: Anchors::among(steps, candidates, &chosen),
            class,
        })
    }

    /// A proof that so many states cannot seat all anchors, unless they can.
    pub fn refute(&self, states: usize, budget: &Budget) -> Result<Option<Refutation>, Stopped> {
        let mut problem = Problem::new(states, self.class, 0);
        problem.encoder.tours.clone_from(&self.anchors.tours);
        for (anchor, member) in self.anchors.members.iter().enumerate() {
            self.anchors.introduce(anchor, &mut problem);
            member.mark_block(anchor).into_iter().for_each(|block| _ = problem.add(block));
        }
        while problem.solve(&[], budget)? {
            let mut seats = vec![Vec::new(); states];
            (0..self.cuts.len()).for_each(|anchor| seats[problem.pick(anchor)].push(anchor));
            budget.spend(10 * self.cuts.len().pow(2) as u64)?;
            let broken = seats.iter().flat_map(|seat| seat.iter().map(|&k| self.block(k, seat)));
            let blocks = Vec::from_iter(broken.flatten());
            if blocks.is_empty() {
                return Ok(None);
            }
            blocks.into_iter().for_each(|block| _ = problem.add(block));
        }
        Ok(Some(problem.refutation()))
    }

    /// If an anchor is a peak that the others on its `seat` leave no cut, a block with few of them.
    fn block(&self, anchor: usize, seat: &[usize]) -> Option<Block> {
        let bars =
            |other: usize, cut: &BitSet| !cut.intersects(&self.anchors.members[other].accepting);
        let closes = |others: &[usize]| {
            self.cuts[anchor].iter().all(|cut| others.iter().any(|&other| bars(other, cut)))
        };
        if self.cuts[anchor].is_empty() || !closes(seat) {
            return None;
        }
        let mut others = seat.to_vec();
        for other in seat.iter().rev() {
            let fewer = Vec::from_iter(others.iter().copied().filter(|own| own != other));
            if closes(&fewer) {
                others = fewer;
            }
        }
        Some(Block::Cuts { anchor, others })
    }
}

fn fooling_set_and_others(
    known: &Anchors,
    steps: &Steps,
    class: Class,
    budget: &Budget,
) -> Result<Vec<Anchor>, Stopped> {
    let mut rng = Rng::new(0);
    let effort = Effort { breadth: BREADTH, kinds: Kinds::Loops, enough: steps.nba().states() };
    let survey = Survey::new(steps, BREADTH, &mut rng, budget)?;
    let loops = Candidates::new(steps, survey, class, effort, &[], &mut rng, budget)?.list;
    let loops = loops.into_iter().filter(|own| own.marked.is_some()).map(|own| own.anchor);
    let resting = known.tours.iter().enumerate().filter(|(_, own)| !own.rest.is_empty());
    let stops = resting
        .flat_map(|(tour, own)| own.distinct_legs().map(move |leg| Anchor::Stop { tour, leg }));
    let peaks = known.tours.iter().filter_map(pool::peak_of);

    let own = Vec::from_iter(known.fooling_set().iter().map(|own| own.anchor.clone()));
    let others =
        Vec::from_iter(stops.chain(peaks).chain(loops).filter(|other| !own.contains(other)));
    Ok([own, others].concat())
}
