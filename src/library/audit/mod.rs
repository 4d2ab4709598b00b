//! Decides someone else's claim that an automaton is minimal, and equal to an original.

mod classes;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::job::Job;
use super::keeper::Keeper;
use super::operations::{Mistake, misjudged, unshared_names};
use super::options::Stage;
use super::watch::Watch;
use super::{Automaton, Certificate, Options, Word};
use crate::automaton::{self, FullClass, Nba, Rule};
use crate::base::budget::{Budget, Stopped};
use crate::base::error::Error;
use crate::bounds::Standing;
use crate::bounds::upper::coloured::reshaped;
use crate::certificate::{Files, Subject};
use crate::languages::{self, deterministic::trimmed};
use crate::search::{self, Settings};
use crate::syntax::format::{self, Format, Input, Member, Sheet};

/// Once a claim is refuted, the search for the true minimum goes on for about a second.
const ROUNDS_AFTER_REFUTATION: u32 = 6;

/// Whether a claim holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The automaton is minimal, and has the original's language if one was given.
    Confirmed,
    /// There is a smaller automaton, or a word that it gets wrong.
    Refuted,
    /// The search was cut short.
    Undecided,
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Confirmed => "confirmed",
            Self::Refuted => "refuted",
            Self::Undecided => "undecided",
        })
    }
}

/// The outcome of [`audit`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Audit {
    /// Whether the claim holds.
    pub status: Status,
    /// Why, in a sentence.
    pub reason: String,
    /// No automaton of the class with fewer states has the language.
    pub lower_bound: usize,
    /// The size of the smallest automaton found, once the languages are known to agree.
    pub upper_bound: Option<usize>,
    /// A smaller automaton that refutes the claim.
    pub smaller: Option<Automaton>,
    /// A word that refutes the claim, and whether the claimed automaton accepts it.
    pub word: Option<(Word, bool)>,
    /// What became of the certificate, if the options asked for one and the languages agree.
    pub certificate: Option<Certificate>,
    /// What else the user should know, a sentence each.
    pub remarks: Vec<String>,
}

impl Audit {
    fn bare(status: Status, reason: String) -> Self {
        Self {
            status,
            reason,
            lower_bound: 1,
            upper_bound: None,
            smaller: None,
            word: None,
            certificate: None,
            remarks: Vec::new(),
        }
    }
}

/// Decides whether `claimed` is minimal in the class, and has the language of `original`.
///
/// ```
/// use buchimin::{Automaton, Options, Status, audit};
///
/// let claimed: Automaton = "p\na,p->q\na,q->p\np\nq".parse()?;
/// let outcome = audit(&claimed, None, &Options::default())?;
/// assert_eq!((outcome.status, outcome.upper_bound), (Status::Refuted, Some(1)));
/// # Ok::<(), buchimin::Error>(())
/// ```
///
/// # Errors
/// If `claimed` is outside the class, or a complement is claimed without an original. Also if a
/// certificate is asked for, and its folder is unusable or the checker rejects it.
pub fn audit(
    claimed: &Automaton,
    original: Option<&Automaton>,
    options: &Options,
) -> Result<Audit, Error> {
    let job = Job::start(options)?;
    let original = original.map(Automaton::input).transpose()?;
    job.audit(&*claimed.input()?, original.as_deref())
}

impl Job {
    /// See [`audit`].
    pub fn audit(&self, claimed: &Input, original: Option<&Input>) -> Result<Audit, Error> {
        if self.options.complement && original.is_none() {
            return Err(Error::new("a complement can only be audited against an original"));
        }
        let warning = original.and_then(|original| unshared_names(claimed, original));
        let mut audit = self.decide(claimed, original)?;
        audit.remarks.splice(..0, warning.map(|warning| format!("warning: {warning}")));
        Ok(audit)
    }

    /// What an audit gives when the original's formula could not be translated in time.
    pub fn audit_untranslated() -> Audit {
        Audit::bare(Status::Undecided, "stopped while the formula was translated".to_owned())
    }

    fn decide(&self, file: &Input, original: Option<&Input>) -> Result<Audit, Error> {
        let (class, complement) = (&self.options.full_class(), self.options.complement);
        let mut keeper = Keeper::open(self)?;
        let input = original.unwrap_or(file);
        let (target, claimed) = automaton::Automaton::align(&input.automaton, &file.automaton)?;
        if original.is_some()
            && let Some(audit) = self.compare(&claimed, &target)?
        {
            return Ok(audit);
        }
        if !file.lies_in(class) {
            return Err(self.outside_class(file));
        }

        let files = files_over(input, &target);
        let subject =
            Subject { automaton: &target, input: &files, ..Subject::of(input, class, complement) };
        // The bounds in the certificate that this audit will replace must not be lost.
        let earlier = keeper.as_mut().and_then(|keeper| keeper.take_up(self, &subject));
        let member = file.member_of(class).filter(|_| !class.is_buchi());
        let coloured = member.as_ref().map(|member| member.over(&target.alphabet));
        let claim = Standing { coloured, ..Standing::new(claimed.nba.clone()) };
        let mut standing = self.bounds(&claim, &target.nba);
        if let Some(earlier) = earlier {
            standing.take_smaller(&earlier);
            if earlier.lower() > standing.lower() {
                standing.refutation = earlier.refutation;
            }
        }

        let smaller = standing.upper() < claim.upper();
        let files = || match smaller {
            true => subject.certify(&standing, false),
            false => {
                let own = vec![own_file(file, member.as_ref(), class)?];
                Ok(subject.assemble(own, standing.upper(), &standing.refutation, &[]))
            }
        };
        let certificate = keeper.map(|keeper| keeper.keep(self, &standing, files())).transpose()?;
        let status = match (smaller, standing.is_minimal()) {
            (true, _) => Status::Refuted,
            (false, true) => Status::Confirmed,
            (false, false) => Status::Undecided,
        };
        let mut remarks = Vec::from_iter(certificate.as_ref().and_then(Certificate::remark));
        if status == Status::Confirmed && class.is_buchi() && *class != FullClass::default() {
            remarks.extend(self.smaller_in_wider_class(file, class.shape));
        }
        let result = || {
            Automaton::made(claimed.with_nba(standing.best.clone()), class.shape.acceptance)
                .coloured_as(&standing)
        };
        Ok(Audit {
            lower_bound: standing.lower(),
            upper_bound: Some(standing.upper()),
            smaller: smaller.then(result),
            certificate,
            remarks,
            ..Audit::bare(status, classes::reason(file, class, &standing, smaller))
        })
    }

    /// The outcome of the audit, unless the languages are as claimed.
    fn compare(
        &self,
        claimed: &automaton::Automaton,
        target: &automaton::Automaton,
    ) -> Result<Option<Audit>, Error> {
        self.options.progress.set(Stage::Comparing);
        let (complement, budget) = (self.options.complement, self.budget.clone());
        let (ours, theirs) = (claimed.nba.clone(), target.nba.clone());
        let Mistake { word, accepted } =
            match self.search(move || misjudged(&ours, &theirs, complement, &budget)) {
                Some(Ok(None)) => return Ok(None),
                Some(Ok(Some(mistake))) => mistake,
                Some(Err(Stopped)) | None => {
                    let reason = "stopped while the two languages were compared".to_owned();
                    return Ok(Some(Audit::bare(Status::Undecided, reason)));
                }
            };
        let fault = match (complement, accepted) {
            (false, true) => "the claimed automaton accepts a word that the original rejects",
            (false, false) => "the original accepts a word that the claimed automaton rejects",
            (true, true) => "it is no complement, as both automata accept a word",
            (true, false) => "it is no complement, as neither automaton accepts a word",
        };
        let word = Word::of(&word, &claimed.alphabet)?;
        let audit = Audit::bare(Status::Refuted, format!("{fault}: {word}"));
        Ok(Some(Audit { word: Some((word, accepted)), ..audit }))
    }

    /// Bounds the minimum for the language of `claimed`, which lies in the class. For a complement,
    /// `input` accepts the other words.
    fn bounds(&self, claimed: &Standing, input: &Nba) -> Standing {
        let (settings, watch) = (self.options.settings(), Watch::new(&self.options.progress));
        let coloured = claimed.coloured.as_ref().map(trimmed);
        watch.publish(Standing { coloured, ..Standing::new(claimed.best.trimmed()) });
        let (claimed, input, shown) = (claimed.clone(), input.clone(), watch.clone());
        let (budget, finishing) = (self.budget.clone(), self.finishing.clone());
        let found = self.search(move || {
            let mut standing = until_refuted(&claimed, &input, &settings, &budget, &shown);
            if standing.upper() < claimed.upper() {
                let brief = Settings { rounds: Some(ROUNDS_AFTER_REFUTATION), ..settings.clone() };
                standing =
                    search::improve(&input, &standing, &brief, &budget, &|now| shown.observe(now));
                search::tidy(&mut standing, &settings.full_class(), &finishing);
            }
            standing
        });
        found.or_else(|| watch.latest()).expect("the claim is published")
    }
}

/// Searches until the bounds meet, or an automaton smaller than `claimed` is found.
fn until_refuted(
    claimed: &Standing,
    input: &Nba,
    settings: &Settings,
    budget: &Budget,
    watch: &Watch,
) -> Standing {
    let start = match &claimed.coloured {
        None => Standing::new(languages::quick(&claimed.best, settings.class, budget)),
        Some(own) => {
            let teacher = languages::quick(&claimed.best, automaton::ANY, budget);
            Standing::beside(teacher, reshaped(own, settings.class, budget))
        }
    };
    let refuted = Arc::new(AtomicBool::new(false));
    search::improve(input, &start, settings, &budget.or_flag(refuted.clone()), &|now| {
        refuted.store(now.upper < claimed.upper(), Relaxed);
        watch.observe(now);
    })
}

/// The files of `input` for a certificate over the alphabet of `target`. A certificate reads HOA
/// over symbols, as a claimed BA file makes it, only beside an original.
fn files_over(input: &Input, target: &automaton::Automaton) -> Files {
    let mut files = input.files.clone();
    if let [(name, text)] = &input.files[..]
        && name == "input.hoa"
        && target.alphabet.is_symbols()
    {
        files.push(("original.hoa".to_owned(), text.clone()));
    }
    files
}

/// The claimed file as a certificate's result, or else its conversion to HOA. `member` is its
/// automaton in a class with another acceptance than Büchi's.
fn own_file(
    claimed: &Input,
    member: Option<&Member>,
    class: &FullClass,
) -> Result<(String, Vec<u8>), Error> {
    let (name, text) = claimed.files.last().expect("an input has a file");
    let is_readable = name.starts_with("input.");
    let Some(Member { alphabet, automaton: own }) = member else {
        let (name, text) = &claimed.files[0];
        return Ok((name.replace("input.", "automaton."), text.clone()));
    };
    // Reading a Büchi automaton joins parallel edges, which a deterministic class must not have.
    let is_as_read =
        claimed.original.is_some() || claimed.form.state_based || !class.shape.deterministic;
    let written = || claimed.unconverted().map(|file| file.automaton.condition().clone());
    let suits = match &class.rule {
        Rule::Condition(condition) => {
            name.ends_with(".hoa") && written().as_ref() == Some(condition)
        }
        _ => is_readable,
    };
    if suits && is_as_read {
        return Ok((format!("automaton.{}", claimed.format.extension()), text.clone()));
    }
    let named = automaton::Automaton { alphabet: alphabet.clone(), ..claimed.automaton.clone() };
    let text =
        format::write_sheet(&Sheet::coloured(&named, own, class.shape.acceptance), Format::Hoa)?;
    Ok(("automaton.hoa".to_owned(), text.into_bytes()))
}
