//! What an anchor's words do in a small automaton, in a form that is quick to compare.

use std::rc::Rc;

use super::super::candidates::Candidate;
use super::super::paths::{Paths, States, states_of};
use super::super::survey::MAX_POWER;
use crate::automaton::Letter;
use crate::bounds::lower::formula::Anchor;
use crate::bounds::lower::profile::Profile;

/// Longer loops make a certificate slow to check.
pub const LONGEST_LOOP: usize = 48;

/// A word v that leads from some state back to it.
pub struct Circle {
    pub word: Vec<Letter>,
    pub once: Paths,
    pub power: usize,
    /// The paths of v^≥power, and the states that accept v^ω.
    repeated: Rc<Paths>,
    omega: States,
}

impl Circle {
    pub fn new(word: Vec<Letter>, once: Paths) -> Rc<Self> {
        let (mut power, mut repeated) = (1, once.plus());
        while power < MAX_POWER.min(2 * LONGEST_LOOP / word.len())
            && let longer = once.then(&repeated)
            && longer != repeated
        {
            (power, repeated) = (power + 1, longer);
        }
        Rc::new(Self { word, once, power, omega: repeated.omega(), repeated: Rc::new(repeated) })
    }
}

/// The facts of a [`Candidate`]. They only guide the search, whose result is tested again.
#[derive(Clone)]
pub struct Sketch {
    pub reached: States,
    pub accepting: States,
    pub marked: Option<bool>,
    pub cycle: Option<Rc<Paths>>,
    pub round: Option<Rc<Paths>>,
    /// Whether it needs `weave` in place of `mix`.
    pub woven: bool,
    /// The tour of which it is one of several stops.
    pub stop_of: Option<usize>,
    /// Whether it picks the initial state, and whether a lead would keep it off that state.
    pub is_origin: bool,
    pub is_late: bool,
}

impl Sketch {
    /// `stem` holds the states that the stem leads to, and `tail` those that accept the tail.
    pub fn point(stem: States, tail: States) -> Self {
        Self {
            reached: stem,
            accepting: tail,
            marked: None,
            cycle: None,
            round: None,
            woven: false,
            stop_of: None,
            is_origin: false,
            is_late: false,
        }
    }

    pub fn pump(stem: States, rest: &Circle, tail: States) -> Self {
        Self {
            marked: (stem & rest.omega == 0).then_some(false),
            cycle: Some(rest.repeated.clone()),
            ..Self::point(rest.repeated.post(stem), rest.repeated.pre(States::MAX, tail))
        }
    }

    pub fn cycle(stem: States, round: &Circle) -> Self {
        Self {
            marked: (round.word.len() == 1).then_some(true),
            cycle: Some(round.repeated.clone()),
            round: Some(round.repeated.clone()),
            ..Self::point(round.repeated.post(stem), round.omega)
        }
    }

    /// A peak whose power is one more than that of `round`: with v = x·y, y·v^≥c·x is (y·x)^≥c+1.
    pub fn peak(stem: States, round: &Circle, letters: &[Paths]) -> Self {
        let (steps, states) = (round.word.iter().map(|a| &letters[a.index()]), round.once.states());
        // v^≥c·x, for each x.
        let mut onwards = vec![(*round.repeated).clone()];
        for step in steps.clone() {
            onwards.push(onwards[onwards.len() - 1].then(step));
        }
        let (mut ending, mut around) = (Paths::identity(states), Paths::none(states));
        let (mut reached, mut accepting) = (0, 0);
        for (step, onwards) in steps.zip(&onwards).rev() {
            ending = step.then(&ending);
            around = around.or(&ending.then(onwards));
            reached |= onwards.post(round.once.post(stem));
            accepting |= ending.pre(States::MAX, round.omega);
        }
        let around = Some(Rc::new(around));
        let point = Self::point(reached, accepting);
        Self { marked: Some(true), cycle: around.clone(), round: around, woven: true, ..point }
    }

    /// The stop of the tour whose only leg is `round`. Its Round is four or more legs in a row.
    pub fn stop(stem: States, rest: &Circle, round: &Circle) -> Self {
        let leg = rest.repeated.then(&round.once).then(&rest.repeated);
        let some = leg.plus();
        let around = leg.then(&leg).then(&leg).then(&some);
        let reached = around.post(some.post(rest.repeated.post(stem)));
        Self {
            marked: (reached & rest.omega == 0).then_some(false),
            cycle: Some(rest.repeated.clone()),
            round: Some(Rc::new(around)),
            woven: true,
            ..Self::point(reached, some.omega())
        }
    }

    pub fn of(candidate: &Candidate, loops: &[Profile]) -> Self {
        let paths = |index: usize| Rc::new(Paths::of(&loops[index]));
        Self {
            reached: states_of(&candidate.reached),
            accepting: states_of(&candidate.accepting),
            marked: candidate.marked,
            cycle: candidate.cycle.map(paths),
            round: candidate.round.map(paths),
            woven: candidate.anchor.is_of_format_2(),
            stop_of: candidate
                .anchor
                .tour()
                .filter(|_| matches!(candidate.anchor, Anchor::Stop { .. })),
            is_origin: candidate.anchor.is_origin(),
            is_late: false,
        }
    }

    /// Whether the two cannot pick the same state.
    #[inline]
    pub fn is_apart(&self, other: &Self) -> bool {
        self.reached & other.accepting == 0
            || other.reached & self.accepting == 0
            || self.marked.zip(other.marked).is_some_and(|(own, other)| own != other)
            || (self.stop_of.is_some() && self.stop_of == other.stop_of)
            || (self.is_origin && other.is_late)
            || (other.is_origin && self.is_late)
            || self.is_spoilt_by(other)
            || other.is_spoilt_by(self)
    }

    /// Whether a loop of `other` at this anchor's state would let in a bad word.
    fn is_spoilt_by(&self, other: &Self) -> bool {
        let Some(cycle) = &other.cycle else { return false };
        if cycle.post(self.reached) & self.accepting == 0 {
            return true;
        }
        let own = match self.woven || other.woven {
            true => self.round.as_ref(),
            false => self.cycle.as_ref().filter(|_| self.round.is_some() || other.round.is_some()),
        };
        let round = other.round.iter().filter(|&round| other.woven && !Rc::ptr_eq(round, cycle));
        let mut returns = [cycle].into_iter().chain(round);
        own.is_some_and(|own| returns.any(|other| !own.accept_in_turn(other, self.reached)))
    }
}
