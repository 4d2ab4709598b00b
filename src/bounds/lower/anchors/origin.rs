//! Keeps anchors off the initial state, for the family `origin` of docs/formula.md.
//!
//! If an anchor picked the only initial state, then the way to it would be a loop there. Under
//! FGa that is ruled out by a stem with a letter that lacks a. A *lead* is a word to put in front of
//! a stem for that purpose. It leaves the language as it is, so all else stays true of the anchor.

use rustc_hash::FxHashMap;

use super::candidates::Candidates;
use super::obligations::by_fragility;
use super::paths::{Paths, States, states_of};
use super::residuals::Residuals;
use super::survey::Survey;
use super::tours::Sets;
use crate::automaton::{Class, Initial, Letter, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::bounds::lower::formula::Anchor;
use crate::bounds::lower::profile::Steps;
use crate::languages;

/// So many of the survey's loops are ranked, and so many of them are tested as leads.
const RANKED: usize = 64;
const TESTED: usize = 6;
const TEST_WORK: u64 = 300_000;

impl Candidates {
    /// If a candidate picks the only initial state, finds those that are *late*: the way to them
    /// and their Round, taken in turn for ever, give no good word.
    pub(super) fn mark_late(&mut self, steps: &Steps, class: Class) {
        if class.initial != Initial::One || !self.list.iter().any(|own| own.anchor.is_origin()) {
            return;
        }
        let mut arrivals = FxHashMap::default();
        for own in &mut self.list {
            let Some(round) = own.round.map(|index| &self.loops[index]) else { continue };
            let way = match &own.anchor {
                Anchor::Point { .. } | Anchor::Pump { .. } => unreachable!("it has no round"),
                Anchor::Cycle { stem, .. } => steps.profile(stem).then(round),
                Anchor::Peak { stem, cycle, power } => {
                    let way = |cut: usize| {
                        let rotated = [&cycle[cut..], &cycle[..cut]].concat();
                        let entry = steps.profile(&[stem, &cycle[..cut]].concat());
                        entry.then(&steps.powers(&rotated, *power))
                    };
                    (1..cycle.len()).fold(way(0), |sum, cut| sum.or(&way(cut)))
                }
                &Anchor::Stop { tour, .. } | &Anchor::Start { tour } => {
                    let arrival = arrivals.entry(tour).or_insert_with(|| {
                        let Sets { rest, some, .. } = Sets::of(&self.tours[tour], steps);
                        steps.profile(&self.tours[tour].stem).then(&rest).then(&some)
                    });
                    arrival.then(round)
                }
            };
            own.is_late = !way.then(round).omega().intersects(&steps.nba().initial_set());
        }
    }
}

pub struct Leads {
    initial: States,
    /// The empty word comes first, unless there are none at all.
    words: Vec<(Vec<Letter>, Paths)>,
}

impl Leads {
    /// There are none if the known automaton's initial state lies in an accepting component.
    pub fn new(
        steps: &Steps,
        survey: &Survey,
        class: Class,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let (nba, initial) = (steps.nba(), states_of(&steps.nba().initial_set()));
        let mut this = Self { initial, words: Vec::new() };
        let (&[home], Initial::One) = (nba.initial(), class.initial) else { return Ok(this) };
        let component = nba.components();
        let is_inside = |state: usize| component[state] == component[home];
        if nba.all_edges().any(|(from, e)| e.marked && is_inside(from) && is_inside(e.to)) {
            return Ok(this);
        }
        this.words.push((Vec::new(), Paths::identity(nba.states())));

        let mut residuals = Residuals::new(&survey.tails);
        let whole = residuals.of(initial);
        let loops = survey.loops.iter().filter(|own| own.once.loops_at(home));
        let loops = loops.map(|own| (own.word.clone(), Paths::of(&own.once)));
        let neutral = loops.filter(|(_, paths)| residuals.of(paths.post(initial)) == whole);
        let neutral = Vec::from_iter(neutral.take(RANKED));
        budget.spend(residuals.work)?;
        let paths = Vec::from_iter(neutral.iter().map(|(_, paths)| paths));
        for place in by_fragility(&paths, initial, rng, budget)?.into_iter().take(TESTED) {
            if gains_nothing(&neutral[place].0, steps, &budget.limited(TEST_WORK)) {
                this.words.push(neutral[place].clone());
            }
        }
        budget.check().map(|()| this)
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The first lead that seems to make an anchor late. [`Candidates::mark_late`] has the last word.
    pub fn before(&self, stem: &Paths, round: &Paths) -> Option<&[Letter]> {
        let again = stem.then(round).then(round);
        let spoils = |(_, lead): &&(_, Paths)| !lead.accept_in_turn(&again, self.initial);
        self.words.iter().find(spoils).map(|(word, _)| &word[..])
    }
}

/// Whether every word that is good after `lead` is known to be good without it.
fn gains_nothing(lead: &[Letter], steps: &Steps, budget: &Budget) -> bool {
    let nba = steps.nba();
    let rows = (0..nba.states()).map(|from| nba.edges(from).to_vec()).collect();
    let after = Nba::new(nba.letters(), steps.reached(lead).iter().collect(), rows);
    languages::missing(&after, nba, budget) == Ok(None)
}
