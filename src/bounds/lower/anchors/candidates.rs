//! Possible anchors, with what their words do in a known automaton for the language.

use rustc_hash::{FxHashMap, FxHashSet};

use super::survey::{Entry, Survey};
use super::tours::{self, Sets};
use super::{Effort, Kinds};
use crate::automaton::{Acceptance, BitSet, Class, Lasso, Letter, State};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::bounds::lower::formula::{Anchor, Tour};
use crate::bounds::lower::profile::{Profile, Steps};

/// An anchor, with what its words do in a known automaton for the language.
#[derive(Clone)]
pub struct Candidate {
    pub anchor: Anchor,
    /// The states that some word of In leads to.
    pub reached: BitSet,
    /// The states that accept some word of Out.
    pub accepting: BitSet,
    /// The picked state is known to be accepting, or known not to be.
    pub marked: Option<bool>,
    /// A state of the known automaton that it could pick.
    pub(super) home: Option<State>,
    /// Its Loop and its Round, as indices into [`Candidates::loops`].
    pub(super) cycle: Option<usize>,
    pub(super) round: Option<usize>,
}

impl Candidate {
    pub fn is_point(&self) -> bool {
        self.cycle.is_none()
    }
}

pub struct Candidates {
    /// Points, then cycles and pumps, then the anchors of tours.
    pub list: Vec<Candidate>,
    pub tours: Vec<Tour>,
    /// The profiles of the sets Loop and Round.
    pub(super) loops: Vec<Profile>,
    pub(super) detours: FxHashMap<(usize, usize), BitSet>,
    pub(super) mixes: FxHashMap<(usize, usize), BitSet>,
    /// Tails that tell residuals apart; empty unless the class is deterministic.
    pub(super) separators: Vec<Entry<Lasso>>,
    /// The work units of the profile operations done so far.
    pub work: u64,
    pub(super) profile_work: u64,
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
    fn none(steps: &Steps) -> Self {
        Self {
            list: Vec::new(),
            tours: Vec::new(),
            loops: Vec::new(),
            detours: FxHashMap::default(),
            mixes: FxHashMap::default(),
            separators: Vec::new(),
            work: 0,
            profile_work: steps.profile_work(),
        }
    }

    /// Just these anchors, in this order. Their words must be good.
    pub fn of(anchors: &[Anchor], tours: &[Tour], steps: &Steps, class: Class) -> Self {
        let mut this = Self { tours: tours.to_vec(), ..Self::none(steps) };
        let mut of_tours = FxHashMap::default();
        for anchor in anchors {
            let candidate = match anchor.tour() {
                Some(tour) => {
                    let all =
                        of_tours.entry(tour).or_insert_with(|| this.of_tour(steps, class, tour));
                    all.iter().find(|own| own.anchor == *anchor).expect("it is on its tour").clone()
                }
                None => this.untoured(anchor, steps, class),
            };
            this.list.push(candidate);
        }
        this
    }

    fn untoured(&mut self, anchor: &Anchor, steps: &Steps, class: Class) -> Candidate {
        let mut looping = |stem, cycle, power| {
            self.loops.push(steps.powers(cycle, power));
            let index = self.loops.len() - 1;
            (self.loops[index].post(&steps.reached(stem)), index)
        };
        let (reached, accepting, marked, cycle) = match anchor {
            Anchor::Point { stem, tail } => {
                (steps.reached(stem), steps.accepting(tail), None, None)
            }
            Anchor::Cycle { stem, cycle, power } => {
                let (reached, index) = looping(stem, cycle, *power);
                (
                    reached,
                    self.loops[index].omega(),
                    (cycle.len() == 1).then_some(true),
                    Some(index),
                )
            }
            Anchor::Pump { stem, cycle, power, tail } => {
                let (reached, index) = looping(stem, cycle, *power);
                let marked = (!reached.intersects(&self.loops[index].omega())).then_some(false);
                (reached, self.loops[index].pre(&steps.accepting(tail)), marked, Some(index))
            }
            Anchor::Peak { stem, cycle, power } => {
                return self.peak(steps, class, stem, cycle, *power);
            }
            Anchor::Stop { .. } | Anchor::Start { .. } => unreachable!("it lies on no tour"),
        };
        Candidate {
            anchor: anchor.clone(),
            reached,
            accepting,
            marked: marked.filter(|_| class.acceptance == Acceptance::State),
            home: None,
            cycle,
            round: cycle.filter(|_| !matches!(anchor, Anchor::Pump { .. })),
        }
    }

    fn peak(
        &mut self,
        steps: &Steps,
        class: Class,
        stem: &[Letter],
        cycle: &[Letter],
        power: usize,
    ) -> Candidate {
        let (entered, states) = (steps.reached(stem), steps.nba().states());
        let (mut reached, mut accepting) = (BitSet::new(states), BitSet::new(states));
        let around = |cut: usize| {
            let rotated = steps.powers(&[&cycle[cut..], &cycle[..cut]].concat(), power);
            reached.union_with(&rotated.post(&steps.profile(&cycle[..cut]).post(&entered)));
            accepting.union_with(&rotated.omega());
            rotated
        };
        let round = (0..cycle.len()).map(around).reduce(|sum, next| sum.or(&next));
        self.loops.push(round.expect("a loop is not empty"));
        let round = Some(self.loops.len() - 1);
        Candidate {
            anchor: Anchor::Peak { stem: stem.to_vec(), cycle: cycle.to_vec(), power },
            reached,
            accepting,
            marked: (class.acceptance == Acceptance::State).then_some(true),
            home: None,
            cycle: round,
            round,
        }
    }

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
            let mut found = tours::find(steps, &stems, &survey.loops, effort.breadth, rng, budget)?;
            found.retain(|tour| !known.contains(tour));
            for tour in known.iter().cloned().chain(found) {
                budget.spend(12 * this.profile_work * (1 + tour.legs.len()) as u64)?;
                this.tours.push(tour);
                let anchors = this.of_tour(steps, class, this.tours.len() - 1);
                this.list.extend(anchors);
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

    /// A stop for each leg and, for a tour of letters, its start.
    fn of_tour(&mut self, steps: &Steps, class: Class, index: usize) -> Vec<Candidate> {
        let tour = &self.tours[index];
        let (sets, mut anchors) = (Sets::of(tour, steps), Vec::new());
        let on_states = class.acceptance == Acceptance::State;
        let rest = (!tour.rest.is_empty()).then_some(self.loops.len());
        self.loops.push(sets.rest.clone());
        let stops = tour
            .distinct_legs()
            .map(|leg| (Anchor::Stop { tour: index, leg }, sets.legs[leg].then(&sets.all)));
        let start = tour.is_of_letters().then(|| (Anchor::Start { tour: index }, sets.all.clone()));
        for (anchor, round) in stops.chain(start) {
            let reached = round.post(&sets.entered);
            let marked = match (&anchor, rest) {
                (Anchor::Start { .. }, _) => Some(true),
                (_, Some(_)) => (!reached.intersects(&sets.rest.omega())).then_some(false),
                (_, None) => None,
            };
            anchors.push(Candidate {
                anchor,
                reached,
                accepting: round.omega(),
                marked: marked.filter(|_| on_states),
                home: None,
                cycle: rest.or(Some(self.loops.len())),
                round: Some(self.loops.len()),
            });
            self.loops.push(round);
        }
        anchors
    }
}
