//! Good and bad words over one alphabet, and the certificate that separates them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Example, suffixes};
use crate::automaton::{Alphabet, Automaton, FullClass, Lasso, Nba};
use crate::base::budget::Budget;
use crate::base::error::{Error, quoted};
use crate::bounds::Standing;
use crate::bounds::upper;
use crate::certificate::{Claim, Files, Subject};
use crate::languages;
use crate::search::coloured;
use crate::syntax::format::Word;

/// The formula names every suffix of a word, so it is quadratic in the word's length.
const LONGEST_WORD: usize = 1000;

#[derive(Clone)]
pub struct Sample {
    pub alphabet: Arc<Alphabet>,
    /// No word occurs twice.
    pub words: Vec<Example>,
}

impl Sample {
    /// # Errors
    /// If there is no word, one is too long, or one is both good and bad.
    pub fn new(good: &[Word], bad: &[Word]) -> Result<Self, Error> {
        let typed = [good, bad].concat();
        if typed.is_empty() {
            return Err(Error::new("no word is given"));
        }
        let (alphabet, lassos) = Word::alphabet(&typed)?;
        let (mut first, mut words) = (FxHashMap::default(), Vec::new());
        for (index, lasso) in lassos.iter().enumerate() {
            Self::check_length(lasso).map_err(|error| typed[index].blame(error))?;
            let earlier = *first.entry(lasso).or_insert(index);
            if earlier == index {
                words.push((lasso.clone(), index < good.len()));
            } else if earlier < good.len() && index >= good.len() {
                let [as_good, as_bad] = [earlier, index].map(|at| quoted(typed[at].text()));
                let cause = match as_good == as_bad {
                    true => format!("the word {as_good} is both good and bad"),
                    false => {
                        format!("the good word {as_good} and the bad word {as_bad} are the same")
                    }
                };
                return Err(typed[index].blame(Error::new(cause)));
            }
        }
        Ok(Self { alphabet: Arc::new(alphabet), words })
    }

    pub fn check_length(word: &Lasso) -> Result<(), Error> {
        let cause = || format!("more than {LONGEST_WORD} letters in a word, which is the limit");
        if word.positions() > LONGEST_WORD { Err(Error::new(cause())) } else { Ok(()) }
    }

    /// `nba` over the sample's alphabet.
    pub fn automaton(&self, nba: Nba) -> Automaton {
        Automaton { name: None, alphabet: self.alphabet.clone(), nba }
    }

    /// The bounds that need no search: 1, and the size of an automaton for just the good words.
    ///
    /// # Errors
    /// If there is a good word, and no run satisfies the condition of the class.
    pub fn start(&self, class: &FullClass, budget: &Budget) -> Result<Standing, Error> {
        let good = self.words.iter().filter(|(_, good)| *good).map(|(word, _)| word);
        let nba = suffixes::automaton(good, self.alphabet.len(), class.shape.deterministic);
        let nba = upper::quick(&nba, class.shape, budget);
        if class.is_buchi() {
            return Ok(Standing::new(nba));
        }
        let own = coloured::without_marks(&nba, class, budget).ok_or_else(|| {
            Error::new(format!(
                "no run satisfies {}, so no word is accepted",
                class.rule.condition()
            ))
        })?;
        Ok(Standing::beside(nba, own))
    }

    /// What a certificate about words over the alphabet of `automaton` is about.
    pub fn subject<'a>(automaton: &'a Automaton, class: &'a FullClass) -> Subject<'a> {
        Subject { claim: Claim::Separates, class, input: &[], automaton }
    }

    /// Takes into `standing` each bound of `earlier` that is better and holds for this sample too.
    /// Returns whether there was one.
    pub fn adopt(&self, standing: &mut Standing, earlier: Standing) -> bool {
        let fits = |(word, good): &Example| languages::accepts(&earlier.best, word) == *good;
        let smaller = earlier.upper() < standing.upper() && self.words.iter().all(fits);
        let (letters, (good, bad)) = (&earlier.refutation.letters, earlier.refutation.sample());
        let own: FxHashSet<&Example> = self.words.iter().collect();
        let has = |word: &Lasso, good| own.contains(&(word.map(|a| letters[a.index()]), good));
        let higher = earlier.lower() > standing.lower()
            && FxHashSet::from_iter(letters).len() == letters.len()
            && good.iter().all(|word| has(word, true))
            && bad.iter().all(|word| has(word, false));
        if smaller {
            standing.take_smaller(&earlier);
        }
        if higher {
            standing.refutation = earlier.refutation;
        }
        smaller || higher
    }

    /// The certificate for `standing`, which lists every word of the sample.
    pub fn certify(&self, standing: &Standing, class: &FullClass) -> Result<Files, Error> {
        let result = self.automaton(standing.best.clone());
        let subject = Self::subject(&result, class);
        let automata = vec![subject.result_file(standing)?];
        let (size, refutation) = (standing.upper(), &standing.refutation);
        Ok(subject.assemble(automata, size, refutation, &self.words))
    }
}
