//! The main job: from an input to the smallest automaton and its certificate.

mod thread;

use std::sync::Arc;

use super::job::Job;
use super::keeper::Keeper;
use super::operations::misjudged;
use super::options::Stage;
use super::solution::About;
use super::watch::Watch;
use super::{Automaton, Options, Outcome, Solution};
use crate::automaton::{self, Nba};
use crate::base::budget::Stopped;
use crate::base::error::Error;
use crate::bounds::Standing;
use crate::certificate::{self, Subject};
use crate::syntax::format::Input;
use thread::Search;

/// Finds an automaton with the fewest states for the language of `automaton`.
///
/// ```
/// use buchimin::{Automaton, Options, Outcome, minimize};
///
/// let mut options = Options::default();
/// options.class.deterministic = true;
/// let outcome = minimize(&Automaton::from_ltl("GFp & GFq")?, &options)?;
/// assert_eq!(outcome.solution().map(|solution| solution.upper_bound()), Some(3));
/// assert!(matches!(minimize(&Automaton::from_ltl("FGp")?, &options)?, Outcome::Impossible));
/// # Ok::<(), buchimin::Error>(())
/// ```
///
/// # Errors
/// If the class is both deterministic and has many initial states, if the automaton to start from
/// has another language, or if a certificate is asked for and its folder is unusable or the checker
/// rejects it.
pub fn minimize(automaton: &Automaton, options: &Options) -> Result<Outcome, Error> {
    Job::start(options)?.minimize(&automaton.input()?)
}

impl Job {
    /// See [`minimize`].
    pub fn minimize(&self, given: &Arc<Input>) -> Result<Outcome, Error> {
        let (settings, class) = (self.options.settings(), self.options.full_class());
        let mut keeper = Keeper::open(self)?;
        let input = keeper.as_ref().and_then(|keeper| self.saved_input(keeper, given));
        let input = input.unwrap_or_else(|| given.clone());
        let subject = Subject::of(&input, &class, settings.complement);
        let earlier = keeper.as_mut().and_then(|keeper| keeper.take_up(self, &subject));
        // A finished certificate is made afresh, and only stands in if that fails.
        let (finished, unfinished) = match earlier {
            Some(earlier) if earlier.is_minimal() => (Some(earlier), None),
            unfinished => (None, unfinished),
        };
        let resumed = unfinished.as_ref().map(|earlier| (earlier.lower(), earlier.upper()));

        let mut remarks = Vec::new();
        let mut offers = Vec::from_iter(self.compared_start(&input, &mut remarks)?);
        let start_from = self.options.start_from.as_ref().filter(|_| !offers.is_empty());
        if !Arc::ptr_eq(&input, given) && !settings.complement {
            offers.push(given.automaton.over(&input.automaton.alphabet)?.nba);
        }
        let search = Search {
            input: input.clone(),
            given: given.clone(),
            start_from: start_from.map(Automaton::input).transpose()?,
            settings,
            certified: keeper.is_some(),
            memory: self.options.memory,
            budget: self.budget.clone(),
            finishing: self.finishing.clone(),
            watch: Watch::new(&self.options.progress),
        };
        let watch = search.watch.clone();
        unfinished.iter().for_each(|standing| watch.publish(standing.clone()));
        let run = || self.search(move || search.run(unfinished, &offers));
        let folder = keeper.as_ref().map(Keeper::folder);
        let found = match folder.filter(|folder| resumed.is_some() || !folder.holds_certificate()) {
            None => run(),
            Some(folder) => {
                let save = |standing: &Standing| {
                    let files = subject.certify(standing, true);
                    let _reported_by_the_last_write = files.and_then(|files| folder.write(&files));
                };
                watch.saving(save, run)
            }
        };
        let found = match found {
            Some(Ok(None)) => return Ok(Outcome::Impossible),
            Some(Ok(standing)) => standing,
            Some(Err(Stopped)) | None => watch.latest(),
        };
        let standing = match found {
            Some(found) if found.is_minimal() => found,
            found => match finished.or(found) {
                Some(standing) => standing,
                None => return Ok(Outcome::GaveUp),
            },
        };

        let files = || subject.certify(&standing, !standing.is_minimal());
        let certificate = keeper.map(|keeper| keeper.keep(self, &standing, files())).transpose()?;
        let (complement, is_formula) = (self.options.complement, given.formula().is_some());
        if standing.upper() > given.states && !complement && !is_formula && !given.lies_in(&class) {
            remarks.push(format!(
                "the input has fewer states ({}) than the result ({}) because it is outside the \
                 class of {class}",
                given.states,
                standing.upper()
            ));
        }
        let about = About::Language { input, complement };
        Ok(Outcome::Found(Solution::new(self, about, standing, resumed, certificate, remarks)))
    }

    /// The input of an unfinished search in the folder that began with another conversion of the
    /// same file or formula, as another version makes. Its words are over that conversion's letters.
    fn saved_input(&self, keeper: &Keeper, given: &Arc<Input>) -> Option<Arc<Input>> {
        let (class, complement) = (self.options.full_class(), self.options.complement);
        let path = keeper.folder().path();
        let claimed = certificate::claimed(path, &Subject::of(given, &class, complement))?;
        let saved = certificate::other_conversion(path, given)?;
        let saved = Some(Arc::new(saved)).filter(|_| claimed.lower < claimed.upper)?;
        let (old, new) = automaton::Automaton::align(&saved.automaton, &given.automaton).ok()?;
        let same = self.prepare(move |budget| misjudged(&old.nba, &new.nba, false, budget));
        matches!(same, Some(Ok(None))).then_some(saved)
    }

    /// The automaton to start from over the input's letters, if it is shown to have the language.
    fn compared_start(
        &self,
        input: &Input,
        remarks: &mut Vec<String>,
    ) -> Result<Option<Nba>, Error> {
        let Some(start) = &self.options.start_from else { return Ok(None) };
        let start = start.input()?;
        let blame = |error: Error| error.in_file(&start.origin);
        let (ours, theirs) = super::operations::align(&input.automaton, &start.automaton)?;
        let alphabet = ours.alphabet.clone();
        // The search keeps half of the time.
        let half = self.time_left().map(|left| std::time::Instant::now() + left / 2);
        let budget = half.map_or_else(|| self.budget.clone(), |half| self.budget.until(half));
        let complement = self.options.complement;
        self.options.progress.set(Stage::Comparing);
        match self.search(move || misjudged(&theirs.nba, &ours.nba, complement, &budget.fork())) {
            Some(Ok(None)) => {
                let own = super::operations::over_letters_of(&start.automaton, &input.automaton);
                own.map(Some).map_err(blame)
            }
            Some(Ok(Some(mistake))) => {
                let verb = if mistake.accepted { "accepts" } else { "rejects" };
                let (word, origin) = (alphabet.spell(&mistake.word), &input.origin);
                let cause = format!("it is no start for {origin}, as it wrongly {verb} {word}");
                Err(blame(Error::new(cause)))
            }
            Some(Err(Stopped)) | None => {
                remarks.push(format!("{} is not used: comparing it took too long", start.origin));
                Ok(None)
            }
        }
    }
}
