//! Makes the candidates that a fooling set is chosen from, out of the words of a survey.

use rustc_hash::FxHashSet;

use super::candidates::{Candidate, Candidates};
use super::survey::{Entry, Survey};
use super::{Effort, Kinds, tours};
use crate::automaton::{Acceptance, BitSet, Class};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::bounds::lower::formula::{Anchor, Tour};
use crate::bounds::lower::profile::Steps;

/// A tour suggests a peak if once around it takes at most this many letters.
const MAX_TOURED_PEAK: usize = 16;

/// The accepting state that a tour with a rest passes is often none of its stops.
pub fn peak_of(tour: &Tour) -> Option<Anchor> {
    let word = tour.word(1);
    (!tour.rest.is_empty() && word.cycle().len() <= MAX_TOURED_PEAK).then(|| Anchor::Peak {
        stem: word.stem().to_vec(),
        cycle: word.cycle().to_vec(),
        power: 2,
    })
}

/// Per state, at most `width` entries that contain it and meet the fewest entries of `others`.
fn sharpest<A, B>(
    entries: &[Entry<A>],
    others: &[Entry<B>],
    states: usize,
    width: usize,
) -> Vec<Vec<usize>> {
    let mut containing = vec![BitSet::new(others.len()); states];
    for (index, other) in others.iter().enumerate() {
        other.states.iter().for_each(|state| containing[state].insert(index));
    }
    let meets = |entry: &Entry<A>| {
        let mut row = BitSet::new(others.len());
        entry.states.iter().for_each(|state| row.union_with(&containing[state]));
        row
    };
    let rows: Vec<BitSet> = entries.iter().map(meets).collect();
    let mut order: Vec<usize> = (0..entries.len()).collect();
    order.sort_by_cached_key(|&index| rows[index].len());
    let mut chosen = vec![Vec::<usize>::new(); states];
    for index in order {
        for state in entries[index].states.iter() {
            let own = &mut chosen[state];
            if own.len() < width && !own.iter().any(|&other| rows[other].is_subset(&rows[index])) {
                own.push(index);
            }
        }
    }
    chosen
}

impl Candidates {
    /// Combines each state's best stems and tails, and its best loops and tours as `effort` allows.
    pub fn new(
        steps: &Steps,
        survey: Survey,
        class: Class,
        effort: Effort,
        known: &[Tour],
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let (states, width) = (steps.nba().states(), 1 + effort.breadth);
        let stems = sharpest(&survey.stems, &survey.tails, states, width);
        let tails = sharpest(&survey.tails, &survey.stems, states, width);
        let mut this = Self::none(steps);
        let mut seen = FxHashSet::default();
        for home in 0..states {
            let pairs = stems[home].iter().flat_map(|&u| tails[home].iter().map(move |&x| (u, x)));
            for (stem, tail) in pairs.filter(|&pair| seen.insert(pair)) {
                let (stem, tail) = (&survey.stems[stem], &survey.tails[tail]);
                this.list.push(Candidate {
                    anchor: Anchor::Point { stem: stem.word.clone(), tail: tail.word.clone() },
                    reached: stem.states.clone(),
                    accepting: tail.states.clone(),
                    marked: None,
                    is_late: false,
                    home: Some(home),
                    cycle: None,
                    round: None,
                });
            }
        }
        if effort.kinds >= Kinds::Detours {
            this.add_loops(&survey, &stems, &tails, class, width, budget)?;
        }
        if effort.kinds == Kinds::Detours {
            this.list.iter_mut().for_each(|candidate| candidate.round = None);
        }
        if effort.kinds >= Kinds::Tours {
            let stems: Vec<_> =
                stems.iter().map(|own| own.first().map(|&u| &survey.stems[u])).collect();
            let mut found = tours::find(steps, &stems, &survey, effort.breadth, rng, budget)?;
            found.retain(|tour| !known.contains(tour));
            for tour in known.iter().cloned().chain(found) {
                budget.spend(12 * this.profile_work * (1 + tour.legs.len()) as u64)?;
                this.tours.push(tour);
                let anchors = this.of_tour(steps, class, this.tours.len() - 1);
                this.list.extend(anchors);
            }
            let with_peaks = this.tours.iter().filter(|_| class.acceptance == Acceptance::State);
            for peak in Vec::from_iter(with_peaks.filter_map(peak_of)) {
                budget.spend(8 * this.profile_work * peak.word(1, &[]).cycle().len() as u64)?;
                let peak = this.untoured(&peak, steps, class);
                this.list.push(peak);
            }
        }
        if class.deterministic {
            this.separators = survey.tails;
        }
        Ok(this)
    }

    fn add_loops(
        &mut self,
        survey: &Survey,
        stems: &[Vec<usize>],
        tails: &[Vec<usize>],
        class: Class,
        width: usize,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let states = stems.len();
        let mut repeated = Vec::new();
        for cycle in survey.loops.iter().filter(|v| (0..states).any(|q| v.once.loops_at(q))) {
            budget.spend(8 * self.profile_work)?;
            repeated.push((cycle, cycle.repeated()));
        }
        repeated
            .sort_by_cached_key(|(cycle, (_, profile))| (cycle.word.len() > 1, profile.weight()));
        let on_states = class.acceptance == Acceptance::State;
        // Per state, the loops taken so far: without and with a mark.
        let mut taken = vec![[Vec::<usize>::new(), Vec::new()]; states];
        let mut seen = FxHashSet::default();
        for (cycle, (power, profile)) in repeated {
            let index = self.loops.len();
            for home in (0..states).filter(|&q| cycle.once.loops_at(q)) {
                let accepting_loop = cycle.once.loops_marked_at(home);
                let own = &mut taken[home][usize::from(accepting_loop)];
                let room = if cycle.word.len() == 1 { width } else { 2 * width };
                if own.len() >= room
                    || own.iter().any(|&other| self.loops[other].is_subset(&profile))
                {
                    continue;
                }
                own.push(index);
                for stem in stems[home].iter().take(width.div_ceil(2)).map(|&u| &survey.stems[u]) {
                    let reached = profile.post(&stem.states);
                    let mut add = |anchor, accepting: BitSet, marked: Option<bool>| {
                        if seen.insert((index, reached.clone(), accepting.clone(), accepting_loop))
                        {
                            let (reached, marked) = (reached.clone(), marked.filter(|_| on_states));
                            let cycle = Some(index);
                            self.list.push(Candidate {
                                anchor,
                                reached,
                                accepting,
                                marked,
                                is_late: false,
                                home: Some(home),
                                cycle,
                                round: cycle.filter(|_| accepting_loop),
                            });
                        }
                    };
                    let (u, v) = (&stem.word, &cycle.word);
                    if accepting_loop {
                        let anchor = Anchor::Cycle { stem: u.clone(), cycle: v.clone(), power };
                        add(anchor, cycle.omega.clone(), (v.len() == 1).then_some(true));
                        continue;
                    }
                    let unmarked = (!stem.states.intersects(&cycle.omega)).then_some(false);
                    for x in tails[home].iter().take(width.div_ceil(2)).map(|&x| &survey.tails[x]) {
                        let tail = x.word.clone();
                        let anchor =
                            Anchor::Pump { stem: u.clone(), cycle: v.clone(), power, tail };
                        add(anchor, profile.pre(&x.states), unmarked);
                    }
                }
            }
            if self.list.last().is_some_and(|last| last.cycle == Some(index)) {
                self.loops.push(profile);
            } else {
                taken.iter_mut().flatten().for_each(|own| own.retain(|&other| other != index));
            }
        }
        Ok(())
    }
}
