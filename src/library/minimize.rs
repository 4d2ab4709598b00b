//! The main job: from an input to the smallest automaton and its certificate.

use std::sync::Arc;

use super::job::Job;
use super::keeper::Keeper;
use super::memory;
use super::operations::misjudged;
use super::options::Stage;
use super::solution::About;
use super::watch::Watch;
use super::{Automaton, Options, Outcome, Solution};
use crate::automaton::{self, Coloured, Nba, Rule};
use crate::base::budget::{Budget, Stopped};
use crate::base::error::Error;
use crate::bounds::Standing;
use crate::certificate::{self, Subject};
use crate::languages::deterministic::trimmed;
use crate::search::paper::{self, Method};
use crate::search::{self, Settings};
use crate::syntax::format::Input;
use crate::translation;

/// What a search takes before it first looks at its budget, for the copies and tables of its best
/// automaton.
const BYTES_PER_EDGE: usize = 300;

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
        let mut written = Vec::from_iter((!settings.complement).then(|| given.clone()));
        if let Some(start) = self.options.start_from.as_ref().filter(|_| !offers.is_empty()) {
            written.push(start.input()?);
        }
        if !Arc::ptr_eq(&input, given) && !settings.complement {
            offers.push(given.automaton.over(&input.automaton.alphabet)?.nba);
        }
        let search = Search {
            input: input.clone(),
            written,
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

/// The part of the job that runs on a thread of its own.
struct Search {
    input: Arc<Input>,
    /// The user's files and formulas that are known to have the language.
    written: Vec<Arc<Input>>,
    settings: Settings,
    certified: bool,
    memory: Option<u64>,
    budget: Budget,
    finishing: Budget,
    watch: Watch,
}

impl Search {
    /// Each of `offers` has the language. `None` says that the class has no automaton for it.
    fn run(&self, resumed: Option<Standing>, offers: &[Nba]) -> Result<Option<Standing>, Stopped> {
        let Self { settings, budget, watch, .. } = self;
        let nba = &self.input.automaton.nba;
        let Some(start) = self.start(resumed, offers)? else { return Ok(None) };
        let footprint = BYTES_PER_EDGE
            * (start.best.edge_count()
                + start.coloured.as_ref().map_or(0, Coloured::move_count)
                + start.upper());
        if !start.is_minimal() && !memory::affords(self.memory, footprint) {
            budget.exhaust();
            return Ok(Some(start));
        }
        watch.publish(start.clone());
        let observer = &|now: &search::Progress| watch.observe(now);
        if settings.method == Method::Paper {
            let (outside, certified) = (settings.complement.then_some(nba), self.certified);
            return Ok(Some(paper::Run { outside, certified, budget, observer }.improve(&start)));
        }
        let mut standing = search::improve(nba, &start, settings, budget, observer);
        watch.publish(standing.clone());
        search::tidy(&mut standing, &settings.full_class(), &self.finishing);
        Ok(Some(standing))
    }

    fn start(
        &self,
        resumed: Option<Standing>,
        offers: &[Nba],
    ) -> Result<Option<Standing>, Stopped> {
        let Self { settings, budget, .. } = self;
        let nba = &self.input.automaton.nba;
        if settings.rule != Rule::Buchi {
            return self.coloured_start(resumed, offers);
        }
        if resumed.is_none() && !settings.complement && settings.class.contains(nba) {
            self.watch.publish(Standing::new(nba.trimmed()));
        }
        let mut start = match (resumed, settings.method) {
            (Some(resumed), _) => resumed,
            (None, Method::Paper) => paper::start(nba, settings.complement, budget)?,
            (None, Method::Default) => match search::start(nba, settings, budget)? {
                Some(start) => start,
                None => return Ok(None),
            },
        };
        let as_it_is = Settings { complement: false, ..settings.clone() };
        for offer in offers {
            if let Ok(Some(offer)) = search::start(offer, &as_it_is, budget)
                && offer.upper() < start.upper()
            {
                start.best = offer.best;
            }
        }
        Ok(Some(start))
    }

    /// Under another acceptance, the user's files and formulas are offered with their own sets too.
    fn coloured_start(
        &self,
        resumed: Option<Standing>,
        offers: &[Nba],
    ) -> Result<Option<Standing>, Stopped> {
        let Self { settings, budget, .. } = self;
        let (automaton::Automaton { alphabet, nba, .. }, class) =
            (&self.input.automaton, settings.full_class());
        let mut all =
            Vec::from_iter(resumed.iter().filter_map(|standing| standing.coloured.clone()));
        for input in &self.written {
            if input.automaton.alphabet.is_symbols() != alphabet.is_symbols() {
                continue;
            }
            let member = input.member_of(&class).map(|member| trimmed(&member.over(alphabet)));
            if let (Some(member), None, false) = (&member, self.watch.latest(), settings.complement)
            {
                self.watch.publish(Standing::beside(nba.trimmed(), member.clone()));
            }
            all.extend(member.or_else(|| Some(input.unconverted()?.over(alphabet))));
            let formula = input.formula().filter(|_| !class.shape.deterministic);
            all.extend(
                formula.iter().flat_map(|text| translation::with_sets(text, alphabet, budget)),
            );
        }
        all.extend(offers.iter().map(Coloured::of));
        let start = search::coloured::start(nba, &all, settings, budget)?;
        let Some(resumed) = resumed else { return Ok(start) };
        Ok(start.map(|start| Standing {
            refutation: resumed.refutation,
            words: resumed.words,
            ..start
        }))
    }
}
