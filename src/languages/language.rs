//! The target of a search, with what is worth keeping between questions about it.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock};

use super::inclusion;
use super::parity::{Parity, determinize};
use super::product::Product;
use super::table::Indexed;
use crate::automaton::{Lasso, Letter, Nba};
use crate::base::budget::{Budget, Stopped};

/// The work allowed for the stored parity automaton.
const PARITY_WORK: u64 = 1_000_000;
/// Where that is too little, it is tried again with this many times the work, up to the most.
const GROWTH: u64 = 4;
const MOST_PARITY_WORK: u64 = 256_000_000;

/// An ω-regular language that answers membership and inclusion questions.
///
/// A parity automaton makes inclusion in the language a plain product. One that is cheap is built at
/// the first question. A costly one is built once the questions have taken as much work without it.
/// No caller is charged for either.
#[derive(Debug)]
pub struct Language {
    own: Indexed,
    given_complement: Option<Nba>,
    parity: OnceLock<Option<Parity>>,
    costly: Arc<Costly>,
}

/// The parity automaton that took more than [`PARITY_WORK`], and the account towards it.
#[derive(Debug, Default)]
struct Costly {
    parity: OnceLock<Parity>,
    account: Mutex<Account>,
}

#[derive(Debug, Default)]
struct Account {
    /// The work of the questions that were answered without it.
    spent: u64,
    tries: u32,
}

impl Costly {
    /// Notes the work of a question, and determinizes `nba` if that is now worth a try.
    fn note(&self, work: u64, nba: &Nba, budget: &Budget) {
        let mut account = self.account.lock().expect("no holder panics");
        account.spent += work;
        let allowed = PARITY_WORK * GROWTH.pow(account.tries + 1);
        if account.spent >= allowed && allowed <= MOST_PARITY_WORK {
            account.tries += 1;
            drop(account);
            if let Ok(parity) = determinize(nba, &budget.fork().limited(allowed)) {
                let _another_thread_may_be_first = self.parity.set(parity);
            }
        }
    }
}

impl Language {
    /// The words that `nba` accepts.
    pub fn of(nba: Nba) -> Self {
        Self::new(nba, None)
    }

    /// The words that `nba` rejects, which must be those that `complement` accepts.
    /// [`Language::nba`] is then `complement`.
    pub fn complement_of(nba: Nba, complement: Nba) -> Self {
        Self::new(complement, Some(nba))
    }

    fn new(nba: Nba, given_complement: Option<Nba>) -> Self {
        let own = Indexed::new(nba);
        Self { own, given_complement, parity: OnceLock::new(), costly: Arc::default() }
    }

    /// The same language, with another automaton for it.
    pub fn with_nba(&self, nba: Nba) -> Self {
        Self { costly: self.costly.clone(), ..Self::new(nba, self.given_complement.clone()) }
    }

    /// The same language, given an automaton for all other words.
    pub fn with_complement(&self, complement: Nba) -> Self {
        Self::new(self.nba().clone(), Some(complement))
    }

    /// Its words over some `letters`. Candidates must have no edges on the others.
    pub fn restricted(&self, letters: &BTreeSet<Letter>) -> Self {
        let part = self.nba().map_edges(|_, edge| letters.contains(&edge.letter).then_some(edge));
        Self::new(part.trimmed(), self.given_complement.clone())
    }

    /// Its words over some `letters`, which are numbered from 0. `nba` is an automaton for those words.
    pub fn renumbered(&self, letters: &[Letter], nba: Nba) -> Self {
        let complement = self.given_complement.as_ref();
        Self::new(nba, complement.map(|whole| whole.with_letters(letters).trimmed()))
    }

    /// An automaton for the language.
    pub fn nba(&self) -> &Nba {
        &self.own.nba
    }

    /// A short word outside the language that `candidate` accepts, if there is any.
    pub fn wrongly_accepted(&self, candidate: &Nba, b: &Budget) -> Result<Option<Lasso>, Stopped> {
        let candidate = Indexed::new(candidate.trimmed());
        inclusion::short_first(&candidate, &self.own, b, || {
            if let Some(complement) = &self.given_complement {
                return Product::new(&candidate.nba, complement).finish(b);
            }
            let cheap = stored(&self.parity, PARITY_WORK, b, |b| determinize(self.nba(), b))?;
            if let Some(parity) = cheap.or(self.costly.parity.get()) {
                return Product::new(&candidate.nba, parity).finish(b);
            }
            let before = b.spent();
            let answer = inclusion::decide(&candidate.nba, self.nba(), b);
            self.costly.note(b.spent() - before, self.nba(), b);
            answer
        })
    }

    /// A short word of the language that `candidate` rejects, if there is any.
    pub fn wrongly_rejected(&self, candidate: &Nba, b: &Budget) -> Result<Option<Lasso>, Stopped> {
        let candidate = Indexed::new(candidate.trimmed());
        let decide = || inclusion::decide(self.nba(), &candidate.nba, b);
        inclusion::short_first(&self.own, &candidate, b, decide)
    }
}

/// The value in `cell`, which is `None` if `work` units do not suffice to compute it.
fn stored<'a, T>(
    cell: &'a OnceLock<Option<T>>,
    work: u64,
    budget: &Budget,
    compute: impl FnOnce(&Budget) -> Result<T, Stopped>,
) -> Result<Option<&'a T>, Stopped> {
    if let Some(value) = cell.get() {
        return Ok(value.as_ref());
    }
    let own = budget.fork();
    let value = compute(&own.limited(work)).ok();
    own.check()?;
    Ok(cell.get_or_init(|| value).as_ref())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automaton::random;
    use crate::base::rng::Rng;
    use crate::languages::{accepts, missing};

    #[test]
    fn a_costly_parity_automaton_is_built_late_is_handed_on_and_changes_no_verdict() {
        let (rng, budget) = (&mut Rng::new(0), &Budget::unlimited());
        let fits = |nba: &Nba, work| determinize(nba, &budget.fork().limited(work)).is_ok();
        let mut samples = std::iter::repeat_with(|| random::automaton(rng, 12, 2, 0.13, 0.3));
        let nba = samples.find(|own| !fits(own, PARITY_WORK) && fits(own, GROWTH * PARITY_WORK));
        let nba = nba.unwrap();
        let language = Language::of(nba.clone());
        assert_eq!(language.wrongly_accepted(&nba, budget), Ok(None));
        assert!(language.costly.parity.get().is_none());
        language.costly.note(GROWTH * PARITY_WORK, &nba, budget);

        let (later, mut included) = (language.with_nba(nba.clone()), 0);
        assert!(later.costly.parity.get().is_some());
        for _ in 0..60 {
            let part = nba.map_edges(|_, edge| rng.chance(0.9).then_some(edge));
            let other = part.map_edges(|_, edge| {
                Some(crate::automaton::Edge { marked: edge.marked || rng.chance(0.03), ..edge })
            });
            let word = later.wrongly_accepted(&other, budget).unwrap();
            assert_eq!(word.is_some(), missing(&other, &nba, budget).unwrap().is_some());
            assert!(word.iter().all(|word| accepts(&other, word) && !accepts(&nba, word)));
            included += usize::from(word.is_none());
        }
        assert!((5..55).contains(&included), "{included}");
    }
}
