//! Minimizing, auditing and learning.

use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use buchimin::{Acceptance, Certificate, Initial, Options, Outcome, Word};
use pyo3::prelude::*;

use crate::automaton::Automaton;
use crate::raise;

/// The attributes of `buchimin._settings.Settings`, which has checked their values.
#[derive(FromPyObject)]
struct Settings {
    acceptance: String,
    initial: String,
    deterministic: bool,
    sets: Option<usize>,
    condition: Option<String>,
    complement: bool,
    words_only: bool,
    threads: usize,
    timeout: Option<f64>,
    memory: Option<String>,
    cert: Option<PathBuf>,
}

/// One search. While one thread runs it, another may follow or interrupt it.
#[pyclass(frozen, module = "buchimin._native")]
pub struct Search {
    options: Options,
    began: Instant,
}

/// The keys of the dictionary that describes a certificate.
#[derive(IntoPyObject, Default)]
struct Certified {
    certificate: Option<PathBuf>,
    verified: bool,
    unwritten: Option<String>,
}

impl From<Option<&Certificate>> for Certified {
    fn from(certificate: Option<&Certificate>) -> Self {
        certificate.map_or_else(Self::default, |certificate| Self {
            certificate: certificate.path().map(Into::into),
            verified: certificate.is_verified(),
            unwritten: match certificate {
                Certificate::Unwritten(error) => Some(error.to_string()),
                _ => None,
            },
        })
    }
}

#[derive(IntoPyObject)]
struct Audit {
    status: String,
    reason: String,
    lower_bound: usize,
    states: Option<usize>,
    smaller: Option<Automaton>,
    word: Option<String>,
    word_accepted: Option<bool>,
    certified: Certified,
    remarks: Vec<String>,
}

impl Search {
    /// The options, with the time that reading and translating have left.
    fn options(&self) -> Options {
        let mut options = self.options.clone();
        options.timeout = options.timeout.map(|all| all.saturating_sub(self.began.elapsed()));
        options
    }
}

#[pymethods]
impl Search {
    #[new]
    fn new(settings: Settings) -> PyResult<Self> {
        let mut options = Options::default();
        if settings.acceptance == "transition" {
            options.class.acceptance = Acceptance::Transition;
        }
        if settings.initial == "many" {
            options.class.initial = Initial::Many;
        }
        options.class.deterministic = settings.deterministic;
        options.sets = settings.sets;
        options.condition =
            settings.condition.as_deref().map(str::parse).transpose().map_err(raise)?;
        options.complement = settings.complement;
        options.words_only = settings.words_only;
        options.threads = settings.threads;
        options.timeout = settings.timeout.and_then(|it| Duration::try_from_secs_f64(it).ok());
        let memory = settings.memory.as_deref().map(buchimin::cli::parse_size).transpose();
        options.memory = memory.map_err(|cause| raise(format!("memory: {cause}")))?;
        options.certificate = settings.cert;
        Ok(Self { options, began: Instant::now() })
    }

    fn interrupt(&self) {
        self.options.interrupt.store(true, Relaxed);
    }

    fn bounds(&self) -> Option<(usize, usize)> {
        self.options.progress.bounds()
    }

    fn stage(&self) -> String {
        self.options.progress.to_string()
    }

    /// The solution, or whether it is known that the class has no automaton.
    fn minimize(
        &self,
        python: Python<'_>,
        automaton: &Automaton,
        start_from: Option<&Automaton>,
    ) -> PyResult<(Option<Solution>, bool)> {
        let mut options = self.options();
        options.start_from = start_from.map(|start| start.0.clone());
        let outcome =
            python.detach(|| buchimin::minimize(&automaton.0, &options)).map_err(raise)?;
        let impossible = matches!(outcome, Outcome::Impossible);
        Ok((outcome.solution().map(Solution), impossible))
    }

    fn separate(
        &self,
        python: Python<'_>,
        good: Vec<String>,
        bad: Vec<String>,
    ) -> PyResult<Solution> {
        let parse = |texts: Vec<String>| -> Result<Vec<Word>, _> {
            texts.iter().map(|text| text.parse()).collect()
        };
        let separate = || buchimin::separate(&parse(good)?, &parse(bad)?, &self.options());
        python.detach(separate).map(Solution).map_err(raise)
    }

    fn audit(
        &self,
        python: Python<'_>,
        claimed: &Automaton,
        original: Option<&Automaton>,
    ) -> PyResult<Audit> {
        let audit = || buchimin::audit(&claimed.0, original.map(|it| &it.0), &self.options());
        let audit = python.detach(audit).map_err(raise)?;
        let (word, word_accepted) = audit.word.unzip();
        Ok(Audit {
            status: audit.status.to_string(),
            reason: audit.reason,
            lower_bound: audit.lower_bound,
            states: audit.upper_bound,
            smaller: audit.smaller.map(Automaton),
            word: word.map(|word| word.to_string()),
            word_accepted,
            certified: audit.certificate.as_ref().into(),
            remarks: audit.remarks,
        })
    }
}

#[pyclass(frozen, module = "buchimin._native")]
pub struct Solution(buchimin::Solution);

#[pymethods]
impl Solution {
    fn automaton(&self) -> Automaton {
        Automaton(self.0.automaton().clone())
    }

    fn lower_bound(&self) -> usize {
        self.0.lower_bound()
    }

    fn certified(&self) -> Certified {
        self.0.certificate().into()
    }

    fn remarks(&self) -> Vec<String> {
        self.0.remarks().to_vec()
    }

    fn write_certificate(&self, python: Python<'_>, directory: PathBuf) -> PyResult<()> {
        python.detach(|| self.0.write_certificate(directory)).map_err(raise)
    }
}
