//! Learning from a minimally adequate teacher.

use std::sync::Arc;

use super::job::Job;
use super::keeper::Keeper;
use super::solution::About;
use super::{Automaton, Options, Outcome, Solution, Word};
use crate::automaton::{self, Alphabet, Nba};
use crate::base::budget::Stopped;
use crate::base::error::{Error, quoted};
use crate::bounds::Standing;
use crate::bounds::lower::{Proposal, Refutation};
use crate::search::separate::{Example, Sample, step};

/// A minimally adequate teacher in Angluin's sense, for a language of infinite words.
pub trait Teacher {
    /// The names of the letters.
    fn symbols(&self) -> Vec<String>;

    /// Whether `word` is in the language.
    fn contains(&mut self, word: &Word) -> bool;

    /// A word that `candidate` accepts or rejects wrongly, or `None` if its language is right.
    /// Whatever the acceptance of the class, the candidate is given as a Büchi automaton.
    fn counterexample(&mut self, candidate: &Automaton) -> Option<Word>;
}

/// Finds an automaton with the fewest states that `teacher` agrees to.
///
/// The certificate proves that no smaller automaton separates the teacher's counterexamples. That
/// the result has the teacher's language rests on the teacher. If no automaton of the class has it,
/// only a timeout or an interrupt ends the search, with [`Outcome::GaveUp`].
///
/// ```
/// use buchimin::{Automaton, Options, Teacher, Word};
///
/// struct Secret(Automaton);
///
/// impl Teacher for Secret {
///     fn symbols(&self) -> Vec<String> {
///         vec!["a".into(), "b".into()]
///     }
///     fn contains(&mut self, word: &Word) -> bool {
///         self.0.accepts(word).unwrap()
///     }
///     fn counterexample(&mut self, candidate: &Automaton) -> Option<Word> {
///         self.0.difference(candidate).unwrap()
///     }
/// }
///
/// let mut finitely_many_b = Secret("p\na,p->p\nb,p->p\na,p->q\na,q->r\na,r->q\nq".parse()?);
/// let solution = buchimin::learn(&mut finitely_many_b, &Options::default())?.solution().unwrap();
/// assert_eq!((solution.lower_bound(), solution.upper_bound()), (2, 2));
/// # Ok::<(), buchimin::Error>(())
/// ```
///
/// # Errors
/// If a symbol is repeated or the teacher contradicts itself; if a counterexample has an unknown
/// symbol or over 1,000 letters; or if the class is both deterministic and has many initial states.
pub fn learn(teacher: &mut (impl Teacher + ?Sized), options: &Options) -> Result<Outcome, Error> {
    let (job, class) = (Job::start(options)?, options.full_class());
    let keeper = Keeper::open(&job)?;
    let alphabet = Arc::new(Alphabet::symbols(teacher.symbols())?);
    let mut sample = Sample { alphabet: alphabet.clone(), words: Vec::new() };
    let (mut refutation, mut failure) = (Refutation::trivial(), None);
    let mut asked = rustc_hash::FxHashSet::default();
    let mut ask = |candidate: &Nba| -> Result<Option<Example>, Error> {
        let nba = candidate.trimmed();
        let shown = automaton::Automaton { name: None, alphabet: alphabet.clone(), nba };
        let shown = Automaton::made(shown, class.shape.acceptance);
        let Some(word) = teacher.counterexample(&shown) else { return Ok(None) };
        let blame =
            |fault| Error::new(format!("the counterexample {} {fault}", quoted(&word.to_string())));
        let lasso = word.parsed.over(&alphabet)?.0.ok_or_else(|| blame("has an unknown symbol"))?;
        Sample::check_length(&lasso)?;
        let good = teacher.contains(&word);
        if good == shown.accepts(&word)? {
            return Err(blame("is none: the candidate agrees with the teacher on it"));
        }
        // The candidate fits every earlier answer.
        if !asked.insert(lasso.clone()) {
            return Err(blame("had the opposite answer before"));
        }
        Ok(Some((lasso, good)))
    };
    loop {
        let mut ask = |candidate: &Nba| {
            ask(candidate).map_err(|error| failure = Some(error)).or(Err(Stopped))
        };
        match step(&mut sample, &refutation, &class, &job.budget, &mut ask) {
            Ok(Proposal::Refuted(higher)) => refutation = higher,
            Ok(Proposal::Fits(candidate)) => {
                let refutation = Arc::new(refutation);
                let standing = Standing { refutation, ..candidate };
                let keep = |keeper: Keeper| {
                    keeper.keep(&job, &standing, sample.certify(&standing, &class))
                };
                let (certificate, about) = (keeper.map(keep).transpose()?, About::Words(sample));
                let solution = Solution::new(&job, about, standing, None, certificate, Vec::new());
                return Ok(Outcome::Found(solution));
            }
            Err(Stopped) => return failure.map_or(Ok(Outcome::GaveUp), Err),
        }
    }
}
