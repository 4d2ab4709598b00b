//! Spreads an automaton that is right on a few letters to all of them.
//!
//! Each *bundle*, the edges between two states, starts with every other letter. A run on a bad word
//! then has *holes*: places at which it takes such a letter, and at which no old letter would keep
//! the word bad. One hole loses every letter that would make the word bad there, so the teacher is
//! asked about as often for a thousand letters as for ten.
//!
//! A letter that does at least as much for the language as an old letter of the bundle is never in
//! a hole, and stays. The teacher confirms the result.

use std::collections::BTreeMap;

use crate::automaton::{BitSet, Edge, Lasso, Letter, Nba, State};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::languages::table::Indexed;
use crate::languages::{self, Language};

/// Before the teacher is asked, each bundle is tried in this many runs on old letters.
const TRIAL_RUNS: usize = 3;
/// The work for an early look at whether a good word is missed.
const GLANCE_WORK: u64 = 1_000_000;
/// The work that is worth spending on one automaton: about a second.
pub const SPREAD_WORK: u64 = 100_000_000;

pub enum Spread {
    /// An automaton for the language, with the same states.
    Right(Nba),
    /// A word of the language, and the automaton as far as it was spread, which does not accept
    /// it. That automaton may still accept bad words.
    Missed { word: Lasso, by: Nba },
}

struct Bundle {
    from: State,
    to: State,
    marked: bool,
    old: Vec<Letter>,
    new: BitSet,
}

/// A word, and the bundle that an accepting run takes at each of its places.
struct Run {
    letters: Vec<Letter>,
    bundles: Vec<usize>,
    stem: usize,
}

struct Spreader<'a> {
    small: &'a Nba,
    language: Indexed,
    bundles: Vec<Bundle>,
    rng: Rng,
    budget: &'a Budget,
}

/// `small` has edges on the `old` letters only, and accepts no word outside the language.
pub fn spread(
    language: &Language,
    small: &Nba,
    old: &[Letter],
    seed: u64,
    budget: &Budget,
) -> Result<Spread, Stopped> {
    let new: Vec<Letter> = Letter::all(small.letters()).filter(|a| !old.contains(a)).collect();
    spread_among(language, small, &new, seed, budget)
}

/// As [`spread`], but a bundle is offered those of the `letters` that it does not have.
pub fn spread_among(
    language: &Language,
    small: &Nba,
    letters: &[Letter],
    seed: u64,
    budget: &Budget,
) -> Result<Spread, Stopped> {
    budget.spend(10 * language.nba().edge_count() as u64)?;
    let (live, mut reached) = (small.live_states(), small.initial_set());
    for _ in 0..small.states() {
        let edges = reached.iter().flat_map(|from| small.edges(from));
        reached.union_with(&BitSet::from_members(small.states(), edges.map(|edge| edge.to)));
    }
    let mut ends: BTreeMap<(State, State, bool), Vec<Letter>> = BTreeMap::new();
    for (from, edge) in
        small.all_edges().filter(|(p, e)| reached.contains(*p) && live.contains(e.to))
    {
        ends.entry((from, edge.to, edge.marked)).or_default().push(edge.letter);
    }
    let bundle = |((from, to, marked), old): (_, Vec<Letter>)| {
        let new =
            letters.iter().filter(|letter| !old.contains(letter)).map(|letter| letter.index());
        Bundle { from, to, marked, new: BitSet::from_members(small.letters(), new), old }
    };
    let mut this = Spreader {
        small,
        language: Indexed::new(language.nba().clone()),
        bundles: ends.into_iter().map(bundle).collect(),
        rng: Rng::new(seed),
        budget,
    };
    for bundle in 0..this.bundles.len() {
        (0..TRIAL_RUNS).try_for_each(|_| this.try_alone(bundle))?;
    }
    let mut round = 0_u64;
    loop {
        let candidate = this.candidate()?;
        round += 1;
        // Letters are only taken away, so a word that is missed now stays missed.
        if round.is_power_of_two()
            && let Ok(Some(word)) =
                language.wrongly_rejected(&candidate, &budget.limited(GLANCE_WORK))
        {
            return Ok(Spread::Missed { word, by: candidate });
        }
        let Some(word) = language.wrongly_accepted(&candidate, budget)? else {
            let missed = language.wrongly_rejected(&candidate, budget)?;
            return Ok(match missed {
                Some(word) => Spread::Missed { word, by: candidate },
                None => Spread::Right(candidate),
            });
        };
        this.reject(&word)?;
    }
}

impl Spreader<'_> {
    fn candidate(&self) -> Result<Nba, Stopped> {
        let mut rows = vec![Vec::new(); self.small.states()];
        for Bundle { from, to, marked, old, new } in &self.bundles {
            self.budget.spend(4 * new.len() as u64)?;
            let letters = old.iter().copied().chain(new.iter().map(Letter::new));
            rows[*from].extend(letters.map(|letter| Edge { letter, to: *to, marked: *marked }));
        }
        Ok(Nba::new(self.small.letters(), self.small.initial().to_vec(), rows))
    }

    fn is_bad(&self, run: &Run) -> Result<bool, Stopped> {
        let (stem, cycle) = run.letters.split_at(run.stem);
        self.budget.spend(20)?;
        Ok(!self.language.accepts(stem, cycle, self.budget)?)
    }

    /// Takes from the bundle at `hole` each new letter that makes the word bad there.
    fn drop_letters(&mut self, mut run: Run, hole: usize) -> Result<(), Stopped> {
        let bundle = run.bundles[hole];
        let same = |&at: &usize| {
            let is_new = self.bundles[bundle].new.contains(run.letters[at].index());
            at == hole
                || (run.bundles[at] == bundle && run.letters[at] == run.letters[hole] && is_new)
        };
        let places: Vec<usize> = (0..run.letters.len()).filter(same).collect();
        for letter in self.bundles[bundle].new.clone().iter() {
            places.iter().for_each(|&at| run.letters[at] = Letter::new(letter));
            if self.is_bad(&run)? {
                self.bundles[bundle].new.remove(letter);
            }
        }
        Ok(())
    }

    /// Tries the new letters of a bundle in a random short run that has old letters elsewhere.
    fn try_alone(&mut self, bundle: usize) -> Result<(), Stopped> {
        // The second copy of the states comes after the bundle, or between it and the next mark.
        let (states, mut order) = (self.small.states(), Vec::from_iter(0..self.bundles.len()));
        self.budget.spend(100 + 20 * order.len() as u64)?;
        self.rng.shuffle(&mut order);
        let mut found = None;
        for recurs in [true, false] {
            let mut rows = vec![Vec::new(); 2 * states];
            for (place, &index) in order.iter().enumerate() {
                let (Bundle { from, to, marked, .. }, letter) =
                    (&self.bundles[index], Letter::new(place));
                for passed in [false, true] {
                    let after = passed || index == bundle;
                    let marked = after && *marked;
                    let to = to + states * usize::from(after && !(marked && recurs));
                    rows[from + states * usize::from(passed)].push(Edge { letter, to, marked });
                }
            }
            let runs = Nba::new(order.len(), self.small.initial().to_vec(), rows);
            found = found.or_else(|| languages::accepted_word(&runs));
        }
        let Some(path) = found else { return Ok(()) };
        let bundles: Vec<usize> = path.letters().map(|place| order[place.index()]).collect();
        let mut pick = |&index: &usize| {
            let old = &self.bundles[index].old;
            old[self.rng.below(old.len())]
        };
        let letters = bundles.iter().map(&mut pick).collect();
        let Some(hole) = bundles.iter().rposition(|&index| index == bundle) else { return Ok(()) };
        self.drop_letters(Run { letters, bundles, stem: path.stem().len() }, hole)
    }

    fn accepting_run(&self, word: &Lasso) -> Option<Run> {
        // The letters of this product name a place of the word and a bundle.
        let (states, count) = (self.small.states(), self.bundles.len());
        let mut rows = vec![Vec::new(); word.positions() * states];
        for (at, letter) in word.letters().enumerate() {
            let next = if at + 1 < word.positions() { at + 1 } else { word.stem().len() };
            for (index, Bundle { from, to, marked, old, new }) in self.bundles.iter().enumerate() {
                if new.contains(letter.index()) || old.contains(&letter) {
                    let (letter, to) = (Letter::new(at * count + index), next * states + to);
                    rows[at * states + from].push(Edge { letter, to, marked: *marked });
                }
            }
        }
        let product = Nba::new(word.positions() * count, self.small.initial().to_vec(), rows);
        let path = languages::accepted_word(&product)?;
        Some(Run {
            letters: path.letters().map(|step| word.at(step.index() / count)).collect(),
            bundles: path.letters().map(|step| step.index() % count).collect(),
            stem: path.stem().len(),
        })
    }

    /// Drops letters until the bad `word` has no accepting run.
    fn reject(&mut self, word: &Lasso) -> Result<(), Stopped> {
        while let Some(mut run) = self.accepting_run(word) {
            self.budget.spend((100 + 10 * word.positions() * self.bundles.len()) as u64)?;
            let mut places: Vec<usize> = (0..run.letters.len()).collect();
            self.rng.shuffle(&mut places);
            let mut hole = None;
            for at in places {
                if !self.mend(&mut run, at)? {
                    hole = hole.max(Some(at).filter(|_| hole.is_none_or(|at| at < run.stem)));
                }
            }
            self.drop_letters(run, hole.expect("old letters alone make no bad word"))?;
        }
        Ok(())
    }

    /// Puts an old letter at a place of the run, if one keeps the word bad.
    fn mend(&self, run: &mut Run, at: usize) -> Result<bool, Stopped> {
        let (own, old) = (run.letters[at], &self.bundles[run.bundles[at]].old);
        if old.contains(&own) {
            return Ok(true);
        }
        for &letter in old {
            run.letters[at] = letter;
            if self.is_bad(run)? {
                return Ok(true);
            }
        }
        run.letters[at] = own;
        Ok(false)
    }
}
