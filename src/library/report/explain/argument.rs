//! The argument that a person would give: anchors that are pairwise apart.
//!
//! The plainest kinds of anchor are tried first, and the next kind only if they fall short.

use rustc_hash::FxHashMap;

use super::anchor::Anchor;
use super::apart::{Reason, are_apart, reasons};
use super::choose::Choice;
use super::facts::Facts;
use super::family::{Family, Path, once};
use super::tour::Route;
use super::vocabulary::Vocabulary;
use super::{Target, routes};
use crate::automaton::State;
use crate::base::budget::{Budget, Stopped};
use crate::bounds::lower::formula;

/// The work of each step: a tenth of a second or two.
const STEP_WORK: u64 = 15_000_000;
/// Listed words are cut in at most so many places.
const MOST_SPLITS: usize = 2000;

pub struct Argument {
    pub anchors: Vec<Anchor>,
    /// Per anchor, why it is apart from each earlier one. The earlier one is the first of the pair.
    pub reasons: Vec<Vec<Reason>>,
}

struct Search<'a> {
    facts: &'a Facts,
    choice: Choice<'a>,
    /// Per state of the result, tails that may tell it from others.
    separators: Vec<Vec<Family>>,
    meter: &'a Budget,
}

impl Search<'_> {
    fn offer(&mut self, anchor: Option<Anchor>) {
        if let Some(mut anchor) = anchor {
            if let Some(tails) = self.separators.get(anchor.homes[0]) {
                anchor.force(self.facts, tails);
            }
            self.choice.offer(anchor);
        }
    }

    /// Unless the argument is complete, adds the anchors of `offers` and chooses again.
    fn attempt(&mut self, offers: impl FnOnce(&mut Self, &Budget) -> Result<(), Stopped>) {
        if !self.choice.is_complete() {
            let _enough_offers = offers(self, &self.meter.limited(STEP_WORK));
            self.choice.improve(STEP_WORK, self.meter);
        }
    }

    /// The states of the result, while `budget` lasts.
    fn states<'b>(&self, budget: &'b Budget) -> impl Iterator<Item = State> + use<'b> {
        (0..self.facts.result.nba().states()).take_while(|_| budget.check().is_ok())
    }

    /// The good words of a list, each cut at every place up to twice round its cycle.
    fn splits(&mut self, target: &Target, budget: &Budget) -> Result<(), Stopped> {
        let good = target.words.iter().filter(|(_, good)| *good).map(|(word, _)| word);
        let cuts = good.flat_map(|word| {
            (0..word.positions() + word.cycle().len()).map(|at| (word.prefix(at), word.suffix(at)))
        });
        let cuts: Vec<_> = cuts.take(MOST_SPLITS).collect();
        let mut tails: FxHashMap<Path, Vec<Family>> = FxHashMap::default();
        cuts.iter().for_each(|(stem, tail)| tails.entry(once(stem)).or_default().push(tail.into()));
        for (stem, tail) in &cuts {
            budget.check()?;
            if let Some(mut anchor) = Anchor::point(self.facts, stem, tail) {
                anchor.force(self.facts, &tails[&anchor.way]);
                self.choice.offer(anchor);
            }
        }
        Ok(())
    }

    fn points(&mut self, words: &Vocabulary, budget: &Budget) -> Result<(), Stopped> {
        self.separators = self.states(budget).map(|state| words.separators(state)).collect();
        for state in self.states(budget) {
            for stem in words.stems_to(state) {
                words
                    .tails_from(state)
                    .for_each(|x| self.offer(Anchor::point(self.facts, stem, x)));
            }
        }
        budget.check()
    }

    fn loops(&mut self, words: &Vocabulary, budget: &Budget) -> Result<(), Stopped> {
        for (state, marked) in self.states(budget).flat_map(|q| [(q, true), (q, false)]) {
            for cycle in words.cycles_at(state, marked) {
                let powers = words.powers(cycle);
                let starts =
                    words.stems_towards(state).flat_map(|u| powers.iter().map(move |&c| (u, c)));
                for (stem, power) in starts {
                    if marked {
                        self.offer(Anchor::cycle(self.facts, stem, cycle, power));
                    }
                    for tail in words.tails_from(state).filter(|_| !marked) {
                        self.offer(Anchor::pump(self.facts, stem, cycle, power, tail));
                    }
                }
            }
        }
        budget.check()
    }

    /// Accepting states anywhere in a cycle, and states at which a run waits again and again.
    fn recurring(&mut self, words: &Vocabulary, budget: &Budget) -> Result<(), Stopped> {
        for state in self.states(budget) {
            let rests = words.cycles_at(state, false);
            for cycle in words.cycles_at(state, true).into_iter().take(3) {
                for stem in words.stems_towards(state) {
                    self.offer(Anchor::accepting(self.facts, stem, cycle));
                    for rest in rests.iter().take(3) {
                        let (stem, rest, legs) =
                            (stem.to_vec(), rest.to_vec(), vec![cycle.to_vec()]);
                        self.offer(Route { stem, rest, power: 1, legs }.anchor(self.facts));
                    }
                }
            }
        }
        budget.check()
    }

    fn tours(&mut self, mut routes: Vec<Route>, budget: &Budget) -> Result<(), Stopped> {
        routes.dedup();
        for route in routes {
            budget.check()?;
            self.offer(Anchor::accepting(self.facts, &route.stem, &route.legs.concat()));
            self.offer(route.anchor(self.facts));
        }
        Ok(())
    }

    /// The anchors and tours of the certificate's proof.
    fn proved(&mut self, target: &Target, budget: &Budget) -> Result<(), Stopped> {
        let facts = self.facts;
        for anchor in &target.anchors {
            self.offer(match anchor {
                formula::Anchor::Point { stem, tail } => Anchor::point(facts, stem, tail),
                _ if target.only_listed => None,
                formula::Anchor::Cycle { stem, cycle, power } => {
                    Anchor::cycle(facts, stem, cycle, *power)
                }
                formula::Anchor::Pump { stem, cycle, power, tail } => {
                    Anchor::pump(facts, stem, cycle, *power, tail)
                }
                formula::Anchor::Peak { stem, cycle, .. } => Anchor::accepting(facts, stem, cycle),
                // Their tours follow.
                formula::Anchor::Stop { .. } | formula::Anchor::Start { .. } => None,
            });
            budget.check()?;
        }
        self.tours(target.routes.clone(), budget)
    }
}

/// Leaves out the loops that no pair needs, other than the one that an anchor is picked by.
fn drop_idle_loops(facts: &Facts, anchors: &mut [Anchor]) {
    for place in 0..anchors.len() {
        let mut plainer = anchors[place].clone();
        let idle = plainer.loops.pop_if(|last| last.path.len() > 1).is_some()
            && (0..anchors.len()).all(|k| k == place || are_apart(facts, &plainer, &anchors[k]));
        if idle {
            anchors[place] = plainer;
        }
    }
}

impl Argument {
    pub fn find(target: &Target) -> Self {
        let meter = &Budget::unlimited();
        let facts = &Facts::new(target, meter);
        let choice = Choice::new(facts, target.lower_bound);
        let mut search = Search { facts, choice, separators: Vec::new(), meter };
        if target.only_listed {
            search.attempt(|search, budget| search.splits(target, budget));
        } else if let Ok(words) = Vocabulary::new(facts, &target.order, &meter.limited(STEP_WORK)) {
            search.attempt(|search, budget| search.points(&words, budget));
            search.attempt(|search, budget| search.loops(&words, budget));
            search.attempt(|search, budget| {
                // A tour counts the states of a simple cycle, which only one set makes accepting.
                if !facts.is_buchi {
                    return Ok(());
                }
                let mut found = Vec::new();
                let _enough_routes = routes::propose(facts, &words, &mut found, budget);
                search.tours(found, &meter.limited(STEP_WORK))?;
                search.recurring(&words, &meter.limited(STEP_WORK))
            });
        }
        if !search.choice.is_complete() {
            // On their own, the proof's anchors are found even where the pool is too large to search.
            let short =
                std::mem::replace(&mut search.choice, Choice::new(facts, target.lower_bound));
            search.attempt(|search, budget| search.proved(target, budget));
            search.choice = short.absorb(search.choice);
            search.attempt(|_, _| Ok(()));
        }
        let mut anchors = search.choice.finish(&meter.limited(STEP_WORK));
        drop_idle_loops(facts, &mut anchors);
        let shortest = |earlier: &Anchor, later: &Anchor| {
            let shortest =
                reasons(facts, earlier, later).min_by_key(|reason| reason.words.length());
            shortest.expect("the chosen anchors are apart")
        };
        let row = |(place, later): (usize, &Anchor)| {
            anchors[..place].iter().map(|earlier| shortest(earlier, later)).collect()
        };
        Self { reasons: anchors.iter().enumerate().map(row).collect(), anchors }
    }

    /// How many states it shows to be needed.
    pub fn states(&self) -> usize {
        self.anchors.iter().map(|anchor| anchor.homes.len()).sum()
    }
}
