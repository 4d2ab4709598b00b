//! What `batch`, `census` and `merge` share: the options, the run, and the report.

use std::path::{Path, PathBuf};

use super::options::SearchOptions;
use super::output::print;
use super::progress::Line;
use super::signals::Shield;
use super::{Exit, say, tell};
use crate::base::error::Error;
use crate::library::batch::{Folder, Limits, Plan, Problem, Run, Shard, Status, Summary, Task};
use crate::library::census::Shape;
use crate::library::{Options, memory};

#[derive(clap::Args, Clone, Debug)]
pub struct ManyOptions {
    /// Do only part I of N, counted from 0, and keep its results in DIR/shard-I-of-N
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,

    /// Continue the open and failed automata even without more time or memory than they had
    #[arg(long)]
    retry: bool,

    /// Print the summary as one JSON line
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    pub search: SearchOptions,
}

/// Where the certificates of a run go.
pub enum Certificates {
    WithResults,
    In(PathBuf),
    Nowhere,
}

impl ManyOptions {
    /// Minimizes the automata that `tasks` gives, as far as `out` does not have them yet.
    pub fn run(
        &self,
        census: Option<Shape>,
        out: &Path,
        certificates: Certificates,
        tasks: impl FnOnce() -> Vec<Task>,
    ) -> Result<Exit, Error> {
        let options = self.search.options()?;
        let class = options.full_class();
        let Options { threads, complement, words_only, memory, interrupt, .. } = options;
        let problem = Problem { census, class, complement, words_only };
        let out = self.shard.map_or_else(|| out.to_owned(), |shard| out.join(shard.folder_name()));
        let mut folder = Folder::open(&out, &problem, &say)?;
        let certificates = match certificates {
            Certificates::WithResults => Some(folder.certificates()),
            Certificates::In(root) => Some(root),
            Certificates::Nowhere => None,
        };
        if let Some(root) = &certificates {
            let usable = std::fs::create_dir_all(root).and_then(|()| tempfile::tempfile_in(root));
            usable.map_err(|error| Error::io(root, "write certificates", &error.kind().into()))?;
        }
        let line = Line::start(if census.is_some() { "grouping by language" } else { "reading" });
        let (plan, tasks) = Plan::new(problem.clone(), self.shard.unwrap_or(Shard::WHOLE), tasks());
        let gone = folder.adopt(&plan)?;
        if gone > 0 {
            tell(format!("changed or gone since the last run, and left out of the tables: {gone}"));
        }

        let _shield = Shield::raise();
        let interrupt = &*interrupt;
        let limits = Limits {
            timeout: self.search.timeout.map(|timeout| timeout.as_secs_f64()),
            memory: memory.unwrap_or_else(|| memory::available() / threads as u64),
        };
        let run = Run { problem, limits, threads, retry: self.retry, certificates, interrupt };
        let (mut tried, mut open) = (0, 0);
        run.complete(&tasks, &mut folder, |record, done, due| {
            (tried, open) = (done, open + usize::from(!record.outcome.status.is_final()));
            line.count(done, due, format!("{open} open"));
            for warning in &record.outcome.warnings {
                say(&format!("{}: warning: {warning}", record.label()));
            }
            match (&record.outcome.error, record.outcome.status) {
                (Some(error), Status::Invalid) => tell(error),
                (Some(error), _) => say(&format!("{}: {error}", record.label())),
                (None, _) => {}
            }
        })?;
        drop(line);
        let summary = folder.close(&plan)?;
        if super::signals::interrupted() {
            tell("stopped early; with the same `--out`, the same command continues");
        } else if tried < tasks.len() {
            tell(format!("kept {} results of earlier runs", tasks.len() - tried));
            if summary.records.iter().filter(|r| !r.outcome.status.is_final()).count() > open {
                tell("to continue the open ones, give a longer `--timeout`, or `--retry`");
            }
        }
        report(&summary, self.json)
    }
}

/// Prints the summary, and gives the worst outcome in it.
pub fn report(summary: &Summary, json: bool) -> Result<Exit, Error> {
    print(&if json { format!("{}\n", summary.to_json()) } else { summary.table() })?;
    let exits = summary.records.iter().map(|record| match record.outcome.status {
        Status::Impossible if summary.problem.census.is_none() => Exit::No,
        Status::Minimal | Status::Impossible => Exit::Done,
        Status::Bounded | Status::Unknown => Exit::Stopped,
        Status::Invalid | Status::Failed => Exit::Failed,
    });
    Ok(exits.fold(if summary.waiting.tasks > 0 { Exit::Stopped } else { Exit::Done }, Exit::max))
}
