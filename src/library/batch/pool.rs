//! Hands the tasks to the worker processes.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::sync_channel;

use super::process::Process;
use super::worker::Request;
use super::{Outcome, Problem, Run, Status, Task};
use crate::base::error::Error;
use crate::certificate::{Bounds, Claim, Heading};
use crate::library::keeper::unverified;

/// Starting a process costs more than a small automaton does, so a worker is kept. After a task
/// this long it is not, lest what is left on its heap count against the next one.
const RETIRING_SECONDS: f64 = 0.5;

/// Runs the tasks until an interrupt, and gives `finished` each outcome on this thread.
pub fn run(
    run: &Run,
    tasks: &[&Task],
    mut finished: impl FnMut(&Task, Outcome) -> Result<(), Error>,
) -> Result<(), Error> {
    let workers = run.threads.min(tasks.len());
    let next = AtomicUsize::new(0);
    std::thread::scope(|scope| {
        let (sender, outcomes) = sync_channel(0);
        for sender in vec![sender; workers] {
            let next = &next;
            scope.spawn(move || {
                let mut process = None;
                while !run.interrupt.load(Relaxed)
                    && let Some(&task) = tasks.get(next.fetch_add(1, Relaxed))
                {
                    let outcome = attempt(run, task, run.threads / workers, &mut process);
                    if sender.send((task, outcome)).is_err() {
                        break;
                    }
                }
            });
        }
        let all = outcomes.into_iter().try_for_each(|(task, outcome)| finished(task, outcome?));
        all.inspect_err(|_| run.interrupt.store(true, Relaxed))
    })
}

fn attempt(
    run: &Run,
    task: &Task,
    threads: usize,
    kept: &mut Option<Process>,
) -> Result<Outcome, Error> {
    let text = match &task.text {
        Ok(text) => text,
        Err(cause) => return Ok(Outcome::bare(Status::Invalid, Some(cause.clone()))),
    };
    let process = kept.take().map_or_else(|| Process::start(run.limits.memory), Ok);
    let mut process = process.map_err(|e| Error::new(format!("cannot start a worker: {e}")))?;
    let folder = run.certificate(task);
    let certificate = folder.clone().map(Into::into);
    let (problem, timeout, bytes) = (run.problem.clone(), run.limits.timeout, text.len());
    let formula = task.file.clone().zip(task.line);
    let request = Request { problem, threads, timeout, certificate, formula, bytes };
    let reply = process.ask(&request, text, run.interrupt);
    let fit = |outcome: &Outcome| {
        outcome.seconds < RETIRING_SECONDS
            && !outcome.interrupted
            && outcome.status != Status::Failed
    };
    let died_checking = reply.is_err() && process.is_checking();
    *kept = reply.as_ref().is_ok_and(fit).then_some(process);
    let mut outcome = reply.unwrap_or_else(|autopsy| *autopsy);
    if outcome.states.is_none()
        && let Some(saved) = folder.and_then(|folder| checkpoint(&folder, task, &run.problem))
    {
        (outcome.lower_bound, outcome.states) = (saved.lower, Some(saved.upper));
        if died_checking {
            let cause = outcome.error.take().unwrap_or_else(|| "it was stopped".to_owned());
            outcome.warnings.push(unverified(&cause));
            outcome.status =
                if saved.lower == saved.upper { Status::Minimal } else { Status::Bounded };
        } else if outcome.status == Status::Unknown {
            outcome.status = Status::Bounded;
        }
    }
    Ok(outcome)
}

/// The bounds that a worker saved before it died, if they are about `task` and `problem`.
fn checkpoint(folder: &Path, task: &Task, problem: &Problem) -> Option<Bounds> {
    let saved = Heading::read(folder)?;
    let own = task.digest()?;
    let is_input = |(name, its): (&String, &String)| {
        (name.starts_with("input.") || name.starts_with("original.")) && *its == own
    };
    let same =
        (&saved.class, saved.claim == Claim::Complement) == (&problem.class, problem.complement);
    (same && saved.sha256.iter().any(is_input) && saved.is_intact(folder)).then(|| saved.bounds())
}
