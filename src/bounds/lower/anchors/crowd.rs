//! Adds to a fooling set all points that can matter, for an attempt that has proved hard.
//!
//! In a dense automaton the fooling set falls several states short. The points then act as a graph
//! that the solver has to colour with the states, and each further one cuts its search.

use std::sync::Arc;

use super::candidates::Candidates;
use super::clique::Clique;
use super::survey::Survey;
use super::{Anchors, Effort, Kinds, cost};
use crate::automaton::{BitSet, Class, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::bounds::lower::formula::Anchor;
use crate::bounds::lower::profile::Steps;

const BREADTH: usize = 12;
const MAX_EXTRA: usize = 150;

impl Anchors {
    /// The same fooling set, followed by many more anchors. `nba` is an automaton for the language.
    pub fn crowded(&self, nba: &Nba, class: Class, budget: &Budget) -> Result<Self, Stopped> {
        let (steps, mut rng) = (Arc::new(Steps::new(nba)), Rng::new(0));
        let effort = Effort { breadth: BREADTH, kinds: Kinds::Points, enough: nba.states() };
        let survey = Survey::new(&steps, BREADTH, &mut rng, budget)?;
        let points = Candidates::new(&steps, survey, class, effort, &[], &mut rng, budget)?;
        let own =
            self.members.iter().enumerate().filter(|(k, own)| *k < self.pinned || !own.is_point());
        let members = own.map(|(_, own)| own).chain(&points.list);
        let anchors: Vec<Anchor> = members.map(|own| own.anchor.clone()).collect();
        let mut candidates = Candidates::of(&anchors, &self.tours, &steps, class);

        let needed = undominated(&mut candidates, self.pinned, budget)?;
        candidates.list = needed.iter().map(|&v| candidates.list[v].clone()).collect();
        candidates.detours.clear();
        let costs: Vec<usize> = candidates.list.iter().map(cost).collect();
        let mut clique = Clique::new(&mut candidates, budget);
        (0..self.pinned).try_for_each(|member| clique.add(member))?;
        let chosen = clique.extended(MAX_EXTRA, &costs)?;
        Ok(Self { is_crowded: true, ..Self::among(steps, candidates, &chosen) })
    }
}

/// The candidates without those points that can always share a state with one other candidate,
/// because it is apart from all that they are apart from. The first `kept` stay in any case.
fn undominated(
    candidates: &mut Candidates,
    kept: usize,
    budget: &Budget,
) -> Result<Vec<usize>, Stopped> {
    let count = candidates.list.len();
    let mut apart = vec![BitSet::new(count); count];
    for later in 0..count {
        budget.spend(3 * count as u64 + std::mem::take(&mut candidates.work))?;
        for earlier in (0..later).filter(|&earlier| candidates.apart(earlier, later).is_some()) {
            apart[earlier].insert(later);
            apart[later].insert(earlier);
        }
    }
    let yields =
        |v: usize, w: usize| apart[v].is_subset(&apart[w]) && (w < v || apart[v] != apart[w]);
    let stays = |&v: &usize| {
        v < kept || !candidates.list[v].is_point() || !(0..count).any(|w| yields(v, w))
    };
    Ok((0..count).filter(stays).collect())
}
