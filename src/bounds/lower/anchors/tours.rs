//! Finds tours with many legs, and computes what their sets of words do in an automaton.
//!
//! Each state of an accepting component suggests a stem, the pieces to choose from, and rests: the
//! weakest pieces that loop at it. The legs are the weakest pieces that make a good word.

use rustc_hash::{FxHashMap, FxHashSet};

use super::obligations::{by_fragility, earliest_needed, strengths};
use super::paths::{Paths, States, states_of};
use super::residuals::{Residual, Residuals};
use super::survey::{Entry, Loop, MAX_POWER, Survey};
use crate::automaton::{BitSet, Edge, Lasso, Letter, Nba, State};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::bounds::lower::formula::Tour;
use crate::bounds::lower::profile::{Profile, Steps};
use crate::languages;

/// Longer words are pieces too, until there are this many pieces.
const FEW_PIECES: usize = 24;
/// The sets of a tour grow with the square of its legs.
const MAX_LEGS: usize = 48;
/// The letters in those sets, times the states: well within the limit of the checker's products.
const MAX_PRODUCT: usize = 250_000;
const MAX_OBLIGATIONS: usize = MAX_LEGS;

/// The profiles of a tour's sets of words, as docs/formula.md names them.
pub struct Sets {
    pub rest: Profile,
    /// Leg(w), for each leg as listed.
    pub legs: Vec<Profile>,
    pub some: Profile,
    pub all: Profile,
    /// The states that a word of u·Rest·Some leads to.
    pub entered: BitSet,
}

fn union<'a>(profiles: impl Iterator<Item = &'a Profile>) -> Option<Profile> {
    profiles.fold(None, |sum, next| Some(sum.map_or(next.clone(), |sum: Profile| sum.or(next))))
}

impl Sets {
    pub fn of(tour: &Tour, steps: &Steps) -> Self {
        let rest = steps.powers(&tour.rest, tour.power);
        let leg = |word: &Vec<Letter>| rest.then(&steps.profile(word)).then(&rest);
        let legs: Vec<Profile> = tour.legs.iter().map(leg).collect();
        let some = union(legs.iter()).expect("a tour has a leg").plus();
        let all = legs.iter().fold(some.clone(), |so_far, leg| so_far.then(leg).then(&some));
        let entered = some.post(&rest.post(&steps.reached(&tour.stem)));
        Self { rest, legs, some, all, entered }
    }

    /// A leg without which the others still make a good word.
    pub fn needless_leg(&self, tour: &Tour) -> Option<usize> {
        tour.distinct_legs().find(|&leg| {
            let others = tour.legs.iter().zip(&self.legs).filter(|(w, _)| **w != tour.legs[leg]);
            union(others.map(|(_, profile)| profile))
                .is_some_and(|others| others.omega().intersects(&self.entered))
        })
    }
}

/// A word that may serve as a leg or as a rest.
struct Piece<'a> {
    source: &'a Loop,
    paths: Paths,
}

struct Finder<'a> {
    steps: &'a Steps,
    pieces: Vec<Piece<'a>>,
    residuals: Residuals,
    /// The pieces from the weakest to the strongest, by the stem's language and the choice.
    rankings: FxHashMap<(Residual, Vec<usize>), Vec<usize>>,
    budget: &'a Budget,
}

/// Tours that meet their conditions for every size from one state up. `stems` has a stem for each
/// state.
pub fn find<'a>(
    steps: &Steps,
    stems: &[Option<&Entry<Vec<Letter>>>],
    survey: &'a Survey,
    breadth: usize,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Vec<Tour>, Stopped> {
    let (nba, loops) = (steps.nba(), &survey.loops);
    if nba.states() > super::MAX_TOURED_STATES {
        return Ok(Vec::new());
    }
    let letters = loops.partition_point(|piece| piece.word.len() == 1);
    let piece = |source: &'a Loop| Piece { source, paths: Paths::of(&source.once) };
    let pieces: Vec<Piece> = loops.iter().take(letters.max(FEW_PIECES)).map(piece).collect();
    let paths: Vec<&Paths> = pieces.iter().map(|piece| &piece.paths).collect();
    let everything = by_fragility(&paths, states_of(&nba.initial_set()), rng, budget)?;
    let residuals = Residuals::new(&survey.tails);
    let mut finder = Finder { steps, pieces, residuals, rankings: FxHashMap::default(), budget };

    let component = nba.components();
    let inner_marks = nba.all_edges().filter(|(p, e)| e.marked && component[*p] == component[e.to]);
    let accepting: FxHashSet<usize> = inner_marks.map(|(from, _)| component[from]).collect();
    let (mut tours, mut tried, mut found) =
        (Vec::new(), FxHashSet::default(), FxHashSet::default());
    for home in (0..nba.states()).filter(|&q| accepting.contains(&component[q])) {
        let Some(stem) = stems[home] else { continue };
        let left = finder.residuals.of(states_of(&stem.states));
        let inside = (0..nba.states()).filter(|&q| component[q] == component[home]);
        let inside = inside.fold(0, |set: States, q| set | 1 << q);
        let mut plans = Vec::new();
        // The pieces that keep this state in its component, and those that keep any state there.
        for sources in [1 << home, inside] {
            let stays = |&piece: &usize| finder.pieces[piece].paths.post(sources) & inside != 0;
            let choice = everything.iter().copied().filter(stays).collect();
            let choice = finder.ranked(stem, choice, rng)?;
            let rests = finder.rests(home, stem, &choice).take(breadth.div_ceil(2)).map(Some);
            plans.extend(rests.chain([None]).map(|rest| (rest, choice.clone())));
            if let Some((rest, kept)) = finder.keeping(home, stem, &choice)? {
                plans.push((Some(rest), finder.ranked(stem, kept, rng)?));
            }
        }
        for (rest, choice) in plans {
            if tried.insert((left, rest, choice.clone()))
                && let Some((tour, entered)) = finder.tour(stem, rest, &choice)?
                && found.insert((finder.residuals.of(entered), rest, tour.legs.clone()))
            {
                tours.push(tour);
            }
        }
    }
    Ok(tours)
}

impl Finder<'_> {
    fn paths(&self, choice: &[usize]) -> Vec<&Paths> {
        choice.iter().map(|&piece| &self.pieces[piece].paths).collect()
    }

    /// `choice` with the weakest pieces first, and of those the shortest.
    fn ranked(
        &mut self,
        stem: &Entry<Vec<Letter>>,
        choice: Vec<usize>,
        rng: &mut Rng,
    ) -> Result<Vec<usize>, Stopped> {
        let sources = states_of(&stem.states);
        let key = (self.residuals.of(sources), choice);
        if !self.rankings.contains_key(&key) {
            let pieces = self.paths(&key.1);
            let strengths = strengths(&pieces, sources, MAX_OBLIGATIONS, rng, self.budget)?;
            let mut ranked: Vec<_> = key.1.iter().copied().zip(strengths).collect();
            ranked
                .sort_by_key(|&(piece, strength)| (strength, self.pieces[piece].source.word.len()));
            self.rankings.insert(key.clone(), ranked.into_iter().map(|(piece, _)| piece).collect());
        }
        Ok(self.rankings[&key].clone())
    }

    /// The pieces on which `home` can wait, and which are not good for ever.
    fn rests(
        &self,
        home: State,
        stem: &Entry<Vec<Letter>>,
        choice: &[usize],
    ) -> impl Iterator<Item = usize> {
        choice.iter().copied().filter(move |&piece| {
            let Loop { once, omega, .. } = self.pieces[piece].source;
            once.loops_at(home) && !omega.intersects(&stem.states)
        })
    }

    /// The rest of `home` that best undoes what the pieces gain, and the pieces that between two such
    /// rests leave the language as it is. Under G(a → Fb) this rest repeats the open requests, and
    /// these pieces make no others.
    fn keeping(
        &mut self,
        home: State,
        stem: &Entry<Vec<Letter>>,
        choice: &[usize],
    ) -> Result<Option<(usize, Vec<usize>)>, Stopped> {
        let mut best = None;
        for rest in Vec::from_iter(self.rests(home, stem, choice)) {
            let resting = &self.pieces[rest].paths;
            let waiting = resting.post(1 << home);
            let residual = self.residuals.of(waiting);
            let after = |&piece: &usize| {
                self.residuals.of(resting.post(self.pieces[piece].paths.post(waiting)))
            };
            let after: Vec<Residual> = choice.iter().map(after).collect();
            self.budget.spend(std::mem::take(&mut self.residuals.work))?;
            let left: usize = after.iter().map(|residual| residual.size).sum();
            if best.as_ref().is_none_or(|&(least, _)| left < least) {
                let kept = choice.iter().zip(after).filter(|(_, after)| *after == residual);
                best = Some((left, (rest, kept.map(|(&piece, _)| piece).collect())));
            }
        }
        Ok(best.map(|(_, found)| found))
    }

    /// A tour with this rest, whose legs come as early in `choice` as possible, and the states that its
    /// In leads to.
    fn tour(
        &self,
        stem: &Entry<Vec<Letter>>,
        rest: Option<usize>,
        choice: &[usize],
    ) -> Result<Option<(Tour, States)>, Stopped> {
        let rest = rest.map_or(Vec::new(), |piece| self.pieces[piece].source.word.clone());
        let Some(power) = self.settling_power(&rest) else { return Ok(None) };
        let resting = Paths::of(&self.steps.powers(&rest, power));
        let sources = resting.post(states_of(&stem.states));
        let good = |legs: &Paths| match rest.is_empty() {
            true => legs.accept(sources),
            false => resting.then(legs).then(&resting).accept(sources),
        };
        let Some(places) = earliest_needed(&self.paths(choice), good, self.budget)? else {
            return Ok(None);
        };
        let word = |&place: &usize| self.pieces[choice[place]].source.word.clone();
        let mut legs: Vec<Vec<Letter>> = places.iter().map(word).collect();
        legs.sort_unstable();
        let tour = self.routed(Tour { stem: stem.word.clone(), rest, power, legs })?;
        let is_a_cycle = |tour: &Tour| tour.distinct_legs().count() == 1 && tour.rest.is_empty();
        let product = |tour: &Tour| {
            let once =
                tour.legs.concat().len() + 2 * tour.legs.len() * tour.rest.len() * tour.power;
            once * (tour.legs.len() + 2) * self.steps.nba().states()
        };
        Ok(tour.filter(|(tour, _)| !is_a_cycle(tour) && product(tour) <= MAX_PRODUCT))
    }

    /// A power of `rest` from which all higher ones have the same profile.
    fn settling_power(&self, rest: &[Letter]) -> Option<usize> {
        let once = self.steps.profile(rest);
        let mut profile = once.clone();
        (1..=MAX_POWER).find(|_| {
            let next = profile.then(&once);
            std::mem::replace(&mut profile, next.clone()) == next
        })
    }

    /// Puts the legs in the order of a good word. Those that only lead to its loop join the stem.
    fn routed(&self, mut tour: Tour) -> Result<Option<(Tour, States)>, Stopped> {
        let steps = self.steps;
        let resting = tour.rest.repeat(tour.power);
        let good = |tour: &Tour, rests| languages::accepts(steps.nba(), &tour.word(rests));
        let mut needless = None;
        while (1..=MAX_LEGS).contains(&tour.legs.len()) {
            self.budget.spend(8 * steps.profile_work() * (2 + tour.legs.len()) as u64)?;
            let sets = Sets::of(&tour, steps);
            if needless.is_some() || !good(&tour, tour.power) {
                let Some(route) = route(&tour, &sets, steps, needless.take()) else { break };
                let spell = |leg: &Letter| tour.legs[leg.index()].clone();
                let lead = route.stem().iter().map(|leg| [resting.clone(), spell(leg)].concat());
                let stem = [tour.stem.clone()].into_iter().chain(lead).collect::<Vec<_>>().concat();
                tour = Tour { stem, legs: route.cycle().iter().map(spell).collect(), ..tour };
                if !good(&tour, tour.power) {
                    break;
                }
            } else if let Some(leg) = sets.needless_leg(&tour) {
                needless = Some(leg);
            } else if (1..tour.power).all(|rests| good(&tour, rests)) {
                return Ok(Some((tour, states_of(&sets.entered))));
            } else {
                // Rests beyond the power change no profile, so this meets the conditions as well.
                tour.stem.extend(&resting);
                tour.legs.iter_mut().for_each(|leg| leg.extend(&resting));
                return Ok(Some((tour, states_of(&sets.entered))));
            }
        }
        Ok(None)
    }
}

/// A good word whose letters are the places of legs, and whose loop does without `needless`.
fn route(tour: &Tour, sets: &Sets, steps: &Steps, needless: Option<usize>) -> Option<Lasso> {
    // The word starts in a first copy of the states, which has all legs and no marks.
    let states = steps.nba().states();
    let mut rows = vec![Vec::new(); 2 * states];
    for leg in tour.distinct_legs() {
        let letter = Letter::new(leg);
        for (from, to, marked) in sets.legs[leg].paths() {
            rows[from].extend([to, states + to].map(|to| Edge { letter, to, marked: false }));
            if Some(leg) != needless {
                rows[states + from].push(Edge { letter, to: states + to, marked });
            }
        }
    }
    let initial = sets.rest.post(&steps.reached(&tour.stem));
    let initial = initial.iter().flat_map(|q| [q, states + q]).collect();
    languages::accepted_word(&Nba::new(tour.legs.len(), initial, rows))
}
