//! What a search gives.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::job::Job;
use super::{Automaton, Certificate};
use crate::automaton::FullClass;
use crate::base::error::Error;
use crate::bounds::Standing;
use crate::certificate::{Directory, Subject};
use crate::search::separate::Sample;
use crate::syntax::format::Input;

/// How a search ended.
#[derive(Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// There is an automaton. It is minimal unless the search was cut short.
    Found(Solution),
    /// No automaton of the class recognizes the language. That can happen in a deterministic class,
    /// and in one without acceptance sets.
    Impossible,
    /// The search was cut short before there was any automaton for the language.
    GaveUp,
}

impl Outcome {
    /// The solution, if there is one.
    pub fn solution(self) -> Option<Solution> {
        if let Self::Found(solution) = self { Some(solution) } else { None }
    }
}

/// The smallest automaton found, with a proved lower bound.
pub struct Solution(Box<Proved>);

struct Proved {
    automaton: Automaton,
    standing: Standing,
    class: FullClass,
    about: About,
    resumed: Option<(usize, usize)>,
    certificate: Option<Certificate>,
    remarks: Vec<String>,
}

pub(super) enum About {
    Language { input: Arc<Input>, complement: bool },
    Words(Sample),
}

impl Solution {
    /// `resumed` has the bounds that an earlier run had left.
    pub(super) fn new(
        job: &Job,
        about: About,
        standing: Standing,
        resumed: Option<(usize, usize)>,
        certificate: Option<Certificate>,
        further_remarks: Vec<String>,
    ) -> Self {
        let (class, best) = (job.options.full_class(), standing.best.clone());
        let automaton = match &about {
            About::Language { input, complement } => {
                Subject::of(input, &class, *complement).result(best)
            }
            About::Words(sample) => sample.automaton(best),
        };
        let automaton = Automaton::made(automaton, class.shape.acceptance).coloured_as(&standing);
        let mut remarks = Vec::new();
        if let Some((lower, upper)) = resumed {
            remarks.push(format!("continued from the saved bounds {lower} and {upper}"));
        }
        if !standing.is_minimal() {
            let (lower, upper) = (standing.lower(), standing.upper());
            let why = job.hindrance();
            remarks.push(format!(
                "stopped early{why}: the minimum is between {lower} and {upper} states"
            ));
        }
        remarks.extend(further_remarks);
        remarks.extend(certificate.as_ref().and_then(Certificate::remark));
        Self(Box::new(Proved { automaton, standing, class, about, resumed, certificate, remarks }))
    }

    /// The automaton.
    pub fn automaton(&self) -> &Automaton {
        &self.0.automaton
    }

    /// No automaton of the class with fewer states will do.
    pub fn lower_bound(&self) -> usize {
        self.0.standing.lower()
    }

    /// The number of states of [`Solution::automaton`].
    pub fn upper_bound(&self) -> usize {
        self.0.standing.upper()
    }

    /// Whether the bounds meet.
    pub fn is_minimal(&self) -> bool {
        self.0.standing.is_minimal()
    }

    /// What became of the certificate, if the options asked for one.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.0.certificate.as_ref()
    }

    /// What the user should know about this result, a sentence each.
    pub fn remarks(&self) -> &[String] {
        &self.0.remarks
    }

    /// How many distinct good and bad words the automaton separates, if that was the task.
    pub(crate) fn sample_size(&self) -> Option<(usize, usize)> {
        let About::Words(sample) = &self.0.about else { return None };
        let good = sample.words.iter().filter(|(_, good)| *good).count();
        Some((good, sample.words.len() - good))
    }

    /// The bounds that an earlier run had left.
    pub(crate) fn resumed(&self) -> Option<(usize, usize)> {
        self.0.resumed
    }

    /// Writes the certificate for both bounds, whole or not at all, in place of any that is there.
    ///
    /// # Errors
    /// If `directory` cannot be written, or a file in it would be lost.
    pub fn write_certificate(&self, directory: impl AsRef<Path>) -> Result<(), Error> {
        let Proved { standing, class, about, .. } = &*self.0;
        let files = match about {
            About::Language { input, complement } => {
                Subject::of(input, class, *complement).certify(standing, !self.is_minimal())?
            }
            About::Words(sample) => sample.certify(standing, class)?,
        };
        Directory::prepare(directory.as_ref())?.write(&files)
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution")
            .field("lower_bound", &self.lower_bound())
            .field("upper_bound", &self.upper_bound())
            .finish_non_exhaustive()
    }
}
