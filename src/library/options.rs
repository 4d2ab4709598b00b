//! What every search takes, and what it shows while it runs.

use std::fmt;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::Automaton;
use crate::automaton::{Class, Condition, FullClass, Initial, Rule, limits};
use crate::base::error::Error;
use crate::search::Settings;
use crate::search::paper::Method;

/// What to search for, and for how long. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The class to minimize within.
    pub class: Class,
    /// Minimize among generalized Büchi automata with at most so many acceptance sets.
    pub sets: Option<usize>,
    /// In a deterministic class: minimize among the automata with this acceptance condition. A
    /// missing transition rejects, whatever the condition is.
    pub condition: Option<Condition>,
    /// Then give the best bounds so far.
    pub timeout: Option<Duration>,
    /// Give the best bounds so far before the whole process takes this many bytes. The default is
    /// what the cgroup, Slurm or the machine allows.
    pub memory: Option<u64>,
    /// Set this from another thread to end the search as the timeout does.
    pub interrupt: Arc<AtomicBool>,
    /// Read this from another thread to follow the search.
    pub progress: Arc<Progress>,
    /// Write the certificate to this folder, and verify it. An unfinished search of the same problem
    /// there is continued.
    pub certificate: Option<PathBuf>,
    /// For [`minimize`](crate::minimize): another automaton for the language, as a first upper
    /// bound. It is compared with the input, and not trusted.
    pub start_from: Option<Automaton>,
    /// For [`minimize`](crate::minimize) and [`audit`](crate::audit): work on the complement language.
    pub complement: bool,
    /// For the same two: prove the bound from plain words, without patterns.
    pub words_only: bool,
    /// For the same two: how many threads to use. The default, 0, counts as 1, with which the same
    /// input always gives the same certificate.
    pub threads: usize,
    pub(crate) method: Method,
    /// Called when the certificate is in place and its check begins.
    pub(crate) before_check: Option<fn()>,
}

impl Options {
    /// Refuses options that contradict each other.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        if self.class.deterministic && self.class.initial == Initial::Many {
            let error = Error::new("a deterministic automaton has one initial state");
            return Err(error.with_remedy("drop `--initial many` or `--deterministic`"));
        }
        self.validate_acceptance()?;
        if self.method == Method::Paper && self.full_class() != FullClass::default() {
            let cause =
                format!("the paper's method works only in the class of {}", Class::default());
            let remedy = "drop `--method paper`, or the options that choose a class";
            return Err(Error::new(cause).with_remedy(remedy));
        }
        Ok(())
    }

    fn validate_acceptance(&self) -> Result<(), Error> {
        let Some(condition) = &self.condition else {
            return limits::CLASS_SETS.check(self.sets.unwrap_or(0));
        };
        if self.sets.is_some() {
            let error = Error::new("a condition has its own number of sets");
            return Err(error.with_remedy("drop `--sets` or `--condition`"));
        }
        if !self.class.deterministic {
            let remedy = match condition.as_generalized().map(|sets| sets.members().count()) {
                Some(sets) => format!("add `--deterministic`, or use `--sets {sets}`"),
                None => "add `--deterministic`".to_owned(),
            };
            let error = Error::new("a condition can be chosen only for deterministic automata");
            return Err(error.with_remedy(remedy));
        }
        condition.check_limits()
    }

    /// The class together with its acceptance.
    pub(crate) fn full_class(&self) -> FullClass {
        FullClass { shape: self.class, rule: Rule::new(self.sets, self.condition.clone()) }
    }

    /// The default options, but for the class.
    pub(crate) fn within(class: &FullClass) -> Self {
        let (sets, condition) = class.rule.options();
        Self { class: class.shape, sets, condition, ..Self::default() }
    }

    pub(super) fn settings(&self) -> Settings {
        let Self { class, method, complement, words_only, threads, .. } = *self;
        let (threads, rule) = (threads.max(1), self.full_class().rule);
        Settings { class, rule, method, complement, words_only, threads, ..Settings::default() }
    }
}

/// Where a running search stands. It displays as a short line, such as `3 ≤ states ≤ 5, 12 words`.
#[derive(Debug, Default)]
pub struct Progress(Mutex<Stage>);

#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Stage {
    #[default]
    Reducing,
    Translating,
    Comparing,
    Searching {
        lower: usize,
        upper: usize,
        words: usize,
    },
    Checking,
}

impl Progress {
    /// The lower and the upper bound on the number of states, while they are being moved.
    pub fn bounds(&self) -> Option<(usize, usize)> {
        match self.stage() {
            Stage::Searching { lower, upper, .. } => Some((lower, upper)),
            _ => None,
        }
    }

    fn stage(&self) -> Stage {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn set(&self, stage: Stage) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = stage;
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.stage() {
            Stage::Reducing => f.write_str("reducing"),
            Stage::Translating => f.write_str("translating"),
            Stage::Comparing => f.write_str("comparing"),
            Stage::Searching { lower, upper, words } => {
                write!(f, "{lower} ≤ states ≤ {upper}, {words} words")
            }
            Stage::Checking => f.write_str("checking the certificate"),
        }
    }
}
