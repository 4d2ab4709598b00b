//! A few good and bad words that no smaller automaton tells apart.
//!
//! The solver refutes the smaller size from single words, with the result as its teacher. Then one
//! word after another is left out or shortened, and the change stays if the size is still refuted.

use std::sync::Arc;

use super::{Argument, Target};
use crate::automaton::{Alphabet, Lasso, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::lower::{Proposal, Refutation};
use crate::languages;
use crate::search::separate::{self, Example, Sample, Teacher};

/// The work for the first refutation, and as much again for making it small: about a second each.
const WORK: u64 = 100_000_000;
/// One try at leaving out or shortening a word gets at most this.
const TRY_WORK: u64 = WORK / 8;

pub struct Core {
    /// The shortest first.
    pub words: Vec<Example>,
    /// Without any one of the words, a smaller automaton was found for the others.
    pub irreducible: bool,
}

struct Trials<'a> {
    target: &'a Target,
    alphabet: Arc<Alphabet>,
}

/// The words that are one letter shorter than `word`.
fn shorter(word: &Lasso) -> Vec<Lasso> {
    let (stem, cycle) = (word.stem(), word.cycle());
    let without = |part: &[_], at: usize| [&part[..at], &part[at + 1..]].concat();
    let in_stem = (0..stem.len()).map(|at| Lasso::new(without(stem, at), cycle.to_vec()));
    let in_cycle = (0..cycle.len()).filter(|_| cycle.len() > 1);
    let mut all: Vec<Lasso> =
        in_stem.chain(in_cycle.map(|at| Lasso::new(stem.to_vec(), without(cycle, at)))).collect();
    all.dedup();
    all
}

/// The certificate's words, and the single words of `argument`, which give the solver its anchors.
fn first_words(target: &Target, argument: &Argument) -> Vec<Example> {
    let picked = argument.anchors.iter().map(|anchor| &anchor.word);
    let families = picked.chain(argument.reasons.iter().flatten().map(|reason| &reason.words));
    let labelled = |word: Lasso| (word.clone(), languages::accepts(&target.result, &word));
    let mut words = target.words.clone();
    words.extend(families.filter_map(|family| family.only_word()).map(labelled));
    words.sort();
    words.dedup();
    words
}

impl Trials<'_> {
    /// The words that a refutation of the smaller size uses, or nothing if an automaton fits.
    fn refute(
        &self,
        words: Vec<Example>,
        teacher: Teacher,
        budget: &Budget,
    ) -> Result<Option<Vec<Example>>, Stopped> {
        let mut sample = Sample { alphabet: self.alphabet.clone(), words };
        let settled = Refutation::unproved(self.target.lower_bound - 2);
        let proposal = separate::step(&mut sample, &settled, &self.target.class, budget, teacher)?;
        let Proposal::Refuted(refutation) = proposal else { return Ok(None) };
        let (good, bad) = refutation.sample();
        let labelled =
            good.iter().map(|word| (word, true)).chain(bad.iter().map(|word| (word, false)));
        let own =
            |(word, good): (&Lasso, bool)| (word.map(|a| refutation.letters[a.index()]), good);
        let mut used: Vec<Example> = labelled.map(own).collect();
        used.sort_by_key(|(word, _)| word.positions());
        Ok(Some(used))
    }

    fn refute_as_is(
        &self,
        words: Vec<Example>,
        budget: &Budget,
    ) -> Result<Option<Vec<Example>>, Stopped> {
        self.refute(words, &mut |_| Ok(None), &budget.limited(TRY_WORK))
    }

    /// Leaves out words, the longest first. Returns whether each that stays was shown to be needed.
    /// A word that is needed among some words is needed among fewer.
    fn thin(&self, words: &mut Vec<Example>, budget: &Budget) -> bool {
        let mut undecided = Vec::new();
        for example in words.clone().into_iter().rev() {
            if !words.contains(&example) {
                continue;
            }
            let others = words.iter().filter(|&other| *other != example).cloned().collect();
            match self.refute_as_is(others, budget) {
                Ok(Some(fewer)) => *words = fewer,
                Ok(None) => {}
                Err(Stopped) => undecided.push(example),
            }
        }
        !undecided.iter().any(|example| words.contains(example))
    }

    /// Shortens words letter by letter. Returns whether any changed.
    fn shorten(&self, words: &mut Vec<Example>, budget: &Budget) -> bool {
        let (mut changed, mut tried) = (false, Vec::new());
        while let Some(place) = words.iter().rposition(|example| !tried.contains(example)) {
            tried.push(words[place].clone());
            for word in shorter(&words[place].0).into_iter().take_while(|_| budget.check().is_ok())
            {
                let good = languages::accepts(&self.target.result, &word);
                let mut others = words.clone();
                others.remove(place);
                if good == words[place].1 && !others.iter().any(|(other, _)| *other == word) {
                    others.push((word, good));
                    if let Ok(Some(better)) = self.refute_as_is(others, budget) {
                        (*words, changed) = (better, true);
                        break;
                    }
                }
            }
        }
        changed
    }
}

impl Core {
    /// Nothing if a smaller automaton exists after all. The lower bound is at least 2.
    ///
    /// # Errors
    /// If the effort does not suffice for a first refutation.
    pub fn find(target: &Target, argument: &Argument) -> Result<Option<Self>, Stopped> {
        let names = (0..target.result.letters()).map(|letter| letter.to_string());
        let trials =
            Trials { target, alphabet: Arc::new(Alphabet::symbols(names).map_err(|_| Stopped)?) };
        let budget = Budget::unlimited().limited(WORK);
        let mut teacher = |candidate: &Nba| {
            if target.only_listed {
                return Ok(None);
            }
            let word = languages::difference(candidate, &target.result, &budget)?;
            Ok(word.map(|word| (word.clone(), languages::accepts(&target.result, &word))))
        };
        let Some(mut words) =
            trials.refute(first_words(target, argument), &mut teacher, &budget)?
        else {
            return Ok(None);
        };

        let budget = Budget::unlimited().limited(WORK);
        let irreducible = trials.thin(&mut words, &budget);
        // Shorter words count only if there is work left to thin them out in turn.
        let mut short = words.clone();
        let may_shorten = irreducible && !target.only_listed;
        if may_shorten
            && trials.shorten(&mut short, &budget.limited(WORK / 2))
            && trials.thin(&mut short, &budget)
        {
            words = short;
        }
        Ok(Some(Self { words, irreducible }))
    }
}
