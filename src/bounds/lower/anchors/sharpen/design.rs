//! The words of an anchor that could pick one given state, and small changes to them.

use std::rc::Rc;

use super::super::origin::Leads;
use super::super::paths::{States, states_of};
use super::super::survey::Survey;
use super::routes::Routes;
use super::sketch::{Circle, LONGEST_LOOP, Sketch};
use crate::automaton::{Acceptance, Lasso, Letter, State};
use crate::base::rng::Rng;
use crate::bounds::lower::formula::{Anchor, Tour};
use crate::bounds::lower::profile::Steps;

/// The sets of a peak grow with the square of its loop.
const LONGEST_PEAK: usize = 12;

/// A change to a design. One that does not apply gives way to a similar one.
#[derive(Clone, Copy)]
enum Change {
    Stem,
    /// Another tail, or a tail in place of the round.
    Tail,
    /// From a cycle to a peak, or back.
    Peak,
    NoRest,
    OnlyRest,
    OnlyRound,
    NewRest,
    NewRound,
    /// Another way for a part of a loop.
    Route,
}

/// The changes, as often as they are tried. The first four need no loop.
const CHANGES: [Change; 16] = {
    use Change::*;
    [
        Stem, Stem, Tail, Peak, NoRest, OnlyRest, OnlyRound, NewRest, NewRound, Route, Route,
        Route, Route, Route, Route, Route,
    ]
};

/// A stem with the states that it leads to, or a tail with those that accept it.
struct End<W> {
    word: W,
    states: States,
}

/// With neither loop this is a point, with a rest a pump, and with a round a cycle. With both it is
/// the stop of a tour whose only leg is the round.
#[derive(Clone)]
pub struct Design {
    pub home: State,
    stem: Rc<End<Vec<Letter>>>,
    tail: Rc<End<Lasso>>,
    rest: Option<Rc<Circle>>,
    /// It passes a mark.
    round: Option<Rc<Circle>>,
    /// Whether a cycle picks an accepting state, wherever in its loop that is.
    peak: bool,
}

/// What designs are made of.
pub struct Stock {
    routes: Routes,
    leads: Leads,
    /// Per state, the sharpest first.
    stems: Vec<Vec<Rc<End<Vec<Letter>>>>>,
    tails: Vec<Vec<Rc<End<Lasso>>>>,
    on_states: bool,
    accepting: Vec<bool>,
}

fn by_state<W>(ends: impl Iterator<Item = End<W>>, states: usize) -> Vec<Vec<Rc<End<W>>>> {
    let mut ends: Vec<_> = ends.map(Rc::new).collect();
    ends.sort_by_key(|end| end.states.count_ones());
    let least_with = |state: State| {
        let mut least: Vec<Rc<End<W>>> = Vec::new();
        for end in ends.iter().filter(|end| end.states >> state & 1 == 1) {
            if least.iter().all(|kept| kept.states & !end.states != 0) {
                least.push(end.clone());
            }
        }
        least
    };
    (0..states).map(least_with).collect()
}

/// A random item, more often an early one.
fn early<T: Clone>(items: &[T], rng: &mut Rng) -> T {
    let among = 1 + rng.below(items.len());
    items[rng.below(among)].clone()
}

impl Stock {
    pub fn new(steps: &Steps, survey: Survey, leads: Leads, acceptance: Acceptance) -> Self {
        let states = steps.nba().states();
        let stems = survey.stems.into_iter();
        let stems = stems.map(|own| End { states: states_of(&own.states), word: own.word });
        let tails = survey.tails.into_iter();
        let tails = tails.map(|own| End { states: states_of(&own.states), word: own.word });
        Self {
            routes: Routes::new(steps),
            leads,
            stems: by_state(stems, states),
            tails: by_state(tails, states),
            on_states: acceptance == Acceptance::State,
            accepting: (0..states).map(|state| steps.nba().is_accepting(state)).collect(),
        }
    }

    /// The sharpest point at `home`, if the survey has words for it.
    pub fn point(&self, home: State) -> Option<Design> {
        let (stem, tail) = (self.stems[home].first()?.clone(), self.tails[home].first()?.clone());
        Some(Design { home, stem, tail, rest: None, round: None, peak: false })
    }

    /// The design of an anchor, if some state follows each of its loops in one go.
    pub fn adopt(&self, anchor: &Anchor, tours: &[Tour], steps: &Steps) -> Option<Design> {
        let (stem, tail, rest, round) = match anchor {
            Anchor::Point { stem, tail } => (stem, Some(tail), None, None),
            Anchor::Pump { stem, cycle, tail, .. } => (stem, Some(tail), Some(cycle), None),
            Anchor::Cycle { stem, cycle, .. } | Anchor::Peak { stem, cycle, .. } => {
                (stem, None, None, Some(cycle))
            }
            Anchor::Stop { tour, .. } => match &tours[*tour] {
                Tour { stem, rest, legs, .. } if legs.len() == 1 && !rest.is_empty() => {
                    (stem, None, Some(rest), Some(&legs[0]))
                }
                _ => return None,
            },
            Anchor::Start { .. } => return None,
        };
        let stem = Rc::new(End { states: states_of(&steps.reached(stem)), word: stem.clone() });
        let tail =
            tail.map(|x| Rc::new(End { states: states_of(&steps.accepting(x)), word: x.clone() }));
        let [rest, round] = [rest, round]
            .map(|word| word.map(|word| Circle::new(word.clone(), self.routes.paths(word))));
        let peak = matches!(anchor, Anchor::Peak { .. });
        let suits = |&home: &State| {
            (stem.states & tail.as_ref().map_or(States::MAX, |tail| tail.states)) >> home & 1 == 1
                && (!peak || self.accepting[home])
                && rest.iter().all(|rest| rest.once.loops_at(home, false))
                && round.iter().all(|round| round.once.loops_at(home, true))
        };
        let point = self.point((0..self.stems.len()).find(suits)?)?;
        Some(Design { stem, tail: tail.unwrap_or(point.tail), rest, round, peak, ..point })
    }

    /// Another loop at `home`, which must pass a mark if `marked`.
    fn rerouted(
        &self,
        old: Option<&Rc<Circle>>,
        home: State,
        marked: bool,
        rng: &mut Rng,
    ) -> Option<Rc<Circle>> {
        let old = old.map_or(&[][..], |old| &old.word);
        let word = self.routes.changed(old, home, rng);
        if word == old || !(1..=LONGEST_LOOP).contains(&word.len()) {
            return None;
        }
        let once = self.routes.paths(&word);
        once.loops_at(home, marked).then(|| Circle::new(word, once))
    }

    /// A design that differs a little from `old`, unless the random change leads nowhere.
    pub fn changed(&self, old: &Design, rng: &mut Rng) -> Option<Design> {
        let (mut new, home) = (old.clone(), old.home);
        let changes = if self.routes.is_on_a_cycle(home) { &CHANGES[..] } else { &CHANGES[..4] };
        let (rest, round) = (old.rest.as_ref(), old.round.as_ref());
        match changes[rng.below(changes.len())] {
            Change::Stem => new.stem = early(&self.stems[home], rng),
            Change::Tail | Change::Peak if round.is_none() => {
                new.tail = early(&self.tails[home], rng)
            }
            Change::Tail => new.round = None,
            Change::Peak if self.on_states && self.accepting[home] => {
                (new.peak, new.rest) = (!old.peak, None)
            }
            Change::NoRest => _ = new.rest.take()?,
            Change::OnlyRest => {
                (new.rest, new.round) = (Some(self.rerouted(None, home, false, rng)?), None)
            }
            Change::OnlyRound => {
                (new.rest, new.round) = (None, Some(self.rerouted(rest, home, true, rng)?))
            }
            Change::NewRest => new.rest = Some(self.rerouted(None, home, false, rng)?),
            Change::NewRound => new.round = Some(self.rerouted(None, home, true, rng)?),
            Change::Peak | Change::Route
                if round.is_some() && (rest.is_none() || rng.chance(0.6)) =>
            {
                new.round = Some(self.rerouted(round, home, true, rng)?);
            }
            Change::Peak | Change::Route => new.rest = Some(self.rerouted(rest, home, false, rng)?),
        }
        new.peak &= new.rest.is_none()
            && new.round.as_ref().is_some_and(|own| own.word.len() <= LONGEST_PEAK);
        Some(new)
    }

    /// The sets that docs/formula.md gives the anchor.
    pub fn sketch(&self, design: &Design) -> Sketch {
        let (stem, tail) = (design.stem.states, design.tail.states);
        let sketch = match (&design.rest, &design.round) {
            (None, None) => Sketch::point(stem, tail),
            (Some(rest), None) => Sketch::pump(stem, rest, tail),
            (None, Some(round)) if design.peak => Sketch::peak(stem, round, &self.routes.letters),
            (None, Some(round)) => Sketch::cycle(stem, round),
            (Some(rest), Some(round)) => Sketch::stop(stem, rest, round),
        };
        Sketch {
            marked: sketch.marked.filter(|_| self.on_states),
            is_origin: design.stem.word.is_empty() && sketch.cycle.is_none(),
            is_late: self.lead(&design.stem.word, &sketch).is_some(),
            ..sketch
        }
    }

    /// A word to put before the `stem` of an anchor, which keeps it off the initial state.
    pub fn lead(&self, stem: &[Letter], sketch: &Sketch) -> Option<&[Letter]> {
        let round = sketch.round.as_ref().filter(|_| !self.leads.is_empty())?;
        self.leads.before(&self.routes.paths(stem), round)
    }

    /// The point at the initial state, if there are leads to keep other anchors off it.
    pub fn origin(&self, steps: &Steps) -> Option<Design> {
        let home = *steps.nba().initial().first().filter(|_| !self.leads.is_empty())?;
        let stem = Rc::new(End { word: Vec::new(), states: 1 << home });
        Some(Design { stem, ..self.point(home)? })
    }
}

impl Design {
    /// How much its words add to a formula.
    pub fn length(&self) -> usize {
        let tail = if self.round.is_none() { self.tail.word.positions() } else { 0 };
        let loops = self.rest.iter().chain(&self.round).map(|own| 4 + 2 * own.word.len());
        self.stem.word.len() + tail + loops.sum::<usize>() + 4 * usize::from(self.peak)
    }

    /// The anchor. A stop appends its tour to `tours`.
    pub fn anchor(&self, tours: &mut Vec<Tour>) -> Anchor {
        let (stem, tail) = (self.stem.word.clone(), self.tail.word.clone());
        match (self.rest.as_deref(), self.round.as_deref()) {
            (None, None) => Anchor::Point { stem, tail },
            (Some(&Circle { ref word, power, .. }), None) => {
                Anchor::Pump { stem, cycle: word.clone(), power, tail }
            }
            (None, Some(&Circle { ref word, power, .. })) if self.peak => {
                Anchor::Peak { stem, cycle: word.clone(), power: power + 1 }
            }
            (None, Some(&Circle { ref word, power, .. })) => {
                Anchor::Cycle { stem, cycle: word.clone(), power }
            }
            (Some(rest), Some(round)) => {
                let legs = vec![round.word.clone()];
                tours.push(Tour { stem, rest: rest.word.clone(), power: rest.power, legs });
                Anchor::Stop { tour: tours.len() - 1, leg: 0 }
            }
        }
    }
}
