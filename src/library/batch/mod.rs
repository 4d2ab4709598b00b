//! Many minimizations in worker processes, with results that survive a kill.
//!
//! A certificate is put in place before its result is appended to the journal, and each is there
//! whole or not at all. So whenever a run ends, the journal claims nothing that is not on disk,
//! and an automaton without a line is simply run again, from its saved certificate if it has one.

pub mod collect;
mod folder;
pub mod merge;
mod plan;
mod pool;
mod process;
pub mod program;
mod record;
mod spreadsheet;
mod summary;
pub mod worker;

use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

pub use folder::{Folder, JOURNAL, PLAN, replace};
pub use plan::{Plan, Problem, Shard};
pub use record::{Limits, Outcome, Record, Status};
pub use summary::Summary;

use crate::base::error::Error;
use crate::certificate::{Heading, digest};

/// Takes a message about something that does not stop the run.
pub type Warn<'a> = &'a dyn Fn(&str);

/// One automaton to minimize.
pub struct Task {
    /// Names the certificate's folder. The same id always means the same text.
    pub id: String,
    pub file: Option<String>,
    pub index: Option<usize>,
    /// The formula, or the name that the automaton has in its file.
    pub name: Option<String>,
    /// The line of a formula. An automaton has none.
    pub line: Option<usize>,
    /// How many automata it stands for.
    pub automata: u64,
    /// The text of the automaton or formula, or why there is none.
    pub text: Result<Vec<u8>, String>,
}

impl Task {
    /// The digest of the automaton or formula, as its certificate has it. A text that could not be
    /// read has none.
    fn digest(&self) -> Option<String> {
        let text = self.text.as_ref().ok()?;
        Some(match (&self.name, self.line) {
            (Some(formula), Some(_)) => digest(format!("{formula}\n").as_bytes()),
            _ => digest(text),
        })
    }
}

/// One run over the tasks of a folder.
pub struct Run<'a> {
    pub problem: Problem,
    pub limits: Limits,
    pub threads: usize,
    /// Try the unfinished automata again even under limits that they have had.
    pub retry: bool,
    /// The folder of the certificates' folders.
    pub certificates: Option<PathBuf>,
    pub interrupt: &'a AtomicBool,
}

impl Run<'_> {
    fn certificate(&self, task: &Task) -> Option<PathBuf> {
        self.certificates.as_ref().map(|root| root.join(&task.id))
    }

    fn is_due(&self, task: &Task, earlier: &Record) -> bool {
        let Outcome { status, interrupted, .. } = earlier.outcome;
        let is_there = |folder: PathBuf| {
            Heading::read(&folder).is_some_and(|heading| heading.is_intact(&folder))
        };
        let lost = matches!(status, Status::Minimal | Status::Bounded)
            && !self.certificate(task).is_none_or(is_there);
        let again = self.retry
            || interrupted
            || self.limits.more_time_than(earlier.limits)
            || (status == Status::Failed && self.limits.memory > earlier.limits.memory);
        lost || (again && !status.is_final())
    }

    fn record(&self, task: &Task, outcome: Outcome, limits: Limits, home: &Path) -> Record {
        let certificate = self.certificate(task).filter(|_| outcome.states.is_some());
        let shown = |path: PathBuf| {
            let outside = || std::path::absolute(&path).unwrap_or_else(|_| path.clone());
            path.strip_prefix(home).map_or_else(|_| outside(), Path::to_owned).display().to_string()
        };
        Record {
            id: task.id.clone(),
            file: task.file.clone(),
            index: task.index,
            name: task.name.clone(),
            automata: task.automata,
            outcome,
            certificate: certificate.map(shown),
            limits,
        }
    }

    /// Does what `folder` lacks, new automata first. `observer` gets each new record, with how many
    /// are done and how many were due.
    pub fn complete(
        &self,
        tasks: &[Task],
        folder: &mut Folder,
        mut observer: impl FnMut(&Record, usize, usize),
    ) -> Result<(), Error> {
        let home = folder.path().to_owned();
        let (mut due, mut again) = (Vec::new(), Vec::new());
        for task in tasks {
            match folder.latest(&task.id) {
                None => due.push(task),
                Some(earlier) if self.is_due(task, earlier) => again.push(task),
                Some(earlier) => {
                    // The automaton, or its certificate, may have moved.
                    let now = self.record(task, earlier.outcome.clone(), earlier.limits, &home);
                    if now != *earlier {
                        folder.append(now)?;
                    }
                }
            }
        }
        due.append(&mut again);
        let mut done = 0;
        pool::run(self, &due, |task, outcome| {
            let record = self.record(task, outcome, self.limits, &home);
            done += 1;
            observer(&record, done, due.len());
            folder.append(record)
        })
    }
}
