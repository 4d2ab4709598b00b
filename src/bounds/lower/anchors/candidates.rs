//! Possible anchors, with what their words do in a known automaton for the language.

use rustc_hash::FxHashMap;

use super::MAX_TOURED_STATES;
use super::paths::Paths;
use super::survey::Entry;
use super::tours::Sets;
use crate::automaton::{Acceptance, BitSet, Class, Lasso, Letter, State};
use crate::bounds::lower::formula::{Anchor, Block, Tour};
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
    /// The picked state is known not to be the initial one. Only [`Candidates::of`] finds that out.
    pub(super) is_late: bool,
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

    /// The block that says whether its state is accepting, if that is known. Its number is `anchor`.
    pub fn mark_block(&self, anchor: usize) -> Option<Block> {
        self.marked
            .map(|yes| if yes { Block::Marked { anchor } } else { Block::Unmarked { anchor } })
    }
}

/// Per way to cut the loop of a peak, the states that its In leads to.
pub fn entries_by_cut(
    steps: &Steps,
    stem: &[Letter],
    cycle: &[Letter],
    power: usize,
) -> Vec<BitSet> {
    let entry = |cut: usize| {
        let rotated = steps.powers(&[&cycle[cut..], &cycle[..cut]].concat(), power);
        rotated.post(&steps.reached(&[stem, &cycle[..cut]].concat()))
    };
    (0..cycle.len()).map(entry).collect()
}

pub struct Candidates {
    /// Points, then cycles and pumps, then the anchors of tours.
    pub list: Vec<Candidate>,
    pub tours: Vec<Tour>,
    /// The profiles of the sets Loop and Round.
    pub(super) loops: Vec<Profile>,
    pub(super) detours: FxHashMap<(usize, usize), BitSet>,
    pub(super) mixes: FxHashMap<(usize, usize), BitSet>,
    /// The first of the `loops` again, if the automaton is small enough.
    pub(super) small_loops: Option<Vec<Paths>>,
    /// Tails that tell residuals apart; empty unless the class is deterministic.
    pub(super) separators: Vec<Entry<Lasso>>,
    /// The work units of the profile operations done so far.
    pub work: u64,
    pub(super) profile_work: u64,
}

impl Candidates {
    pub(super) fn none(steps: &Steps) -> Self {
        Self {
            list: Vec::new(),
            tours: Vec::new(),
            loops: Vec::new(),
            detours: FxHashMap::default(),
            mixes: FxHashMap::default(),
            small_loops: (steps.nba().states() <= MAX_TOURED_STATES).then(Vec::new),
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
        this.mark_late(steps, class);
        this
    }

    pub(super) fn untoured(&mut self, anchor: &Anchor, steps: &Steps, class: Class) -> Candidate {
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
            is_late: false,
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
            is_late: false,
            home: None,
            cycle: round,
            round,
        }
    }

    /// A stop for each leg and, for a tour of letters, its start.
    pub(super) fn of_tour(&mut self, steps: &Steps, class: Class, index: usize) -> Vec<Candidate> {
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
                is_late: false,
                home: None,
                cycle: rest.or(Some(self.loops.len())),
                round: Some(self.loops.len()),
            });
            self.loops.push(round);
        }
        anchors
    }
}
