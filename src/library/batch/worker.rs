//! The worker process: minimizes one automaton after another for its parent.
//!
//! A request is a line of JSON followed by the bytes that it announces. The reply is a line of
//! JSON. The end of the requests means that the parent is done or dead.

use std::ffi::OsString;
use std::io::{self, BufRead, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::{Outcome, Problem, Status};
use crate::base::error::Error;
use crate::library::job::STACK;
use crate::library::source::{Formula, Source};
use crate::library::{self, Certificate, Job, Options};
use crate::syntax::format::Origin;

/// The line before a reply which says that only the check of the certificate remains.
pub const CHECKING: &str = "checking";
pub const OUT_OF_MEMORY: &str = "out of memory";
/// How long a worker whose parent has died may take to save its bounds.
pub const ORPHAN_GRACE: Duration = Duration::from_millis(1500);

#[derive(Serialize, Deserialize)]
pub struct Request {
    pub problem: Problem,
    pub threads: usize,
    pub timeout: Option<f64>,
    pub certificate: Option<OsString>,
    /// The file and the line, if the text is a formula.
    pub formula: Option<(String, usize)>,
    pub bytes: usize,
}

fn receive(from: &mut impl BufRead) -> Option<(Request, Vec<u8>)> {
    let request: Request = serde_json::from_str(&from.lines().next()?.ok()?).ok()?;
    let mut text = Vec::new();
    let length = from.take(request.bytes as u64).read_to_end(&mut text).ok()?;
    (length == request.bytes).then_some((request, text))
}

/// Serves the requests on standard input, in at most `memory` bytes.
pub fn serve(memory: u64, interrupt: &Arc<AtomicBool>) -> Result<(), Error> {
    let (sender, requests) = mpsc::channel();
    let flag = interrupt.clone();
    std::thread::spawn(move || {
        let mut stdin = io::stdin().lock();
        let _worker_has_gone =
            std::iter::from_fn(|| receive(&mut stdin)).all(|request| sender.send(request).is_ok());
        drop(sender);
        flag.store(true, Relaxed);
        std::thread::sleep(ORPHAN_GRACE);
        std::process::exit(3);
    });
    confine(memory);
    for (request, text) in requests {
        let began = Instant::now();
        let mut outcome = solve(&request, text, request.options(memory, interrupt))
            .unwrap_or_else(|error| Outcome::bare(Status::Failed, Some(error.to_string())));
        outcome.seconds = began.elapsed().as_micros() as f64 / 1e6;
        outcome.interrupted = interrupt.load(Relaxed) && !outcome.status.is_final();
        let line = serde_json::to_string(&outcome).expect("an outcome is JSON");
        writeln!(io::stdout(), "{line}").map_err(|error| Error::io("<stdout>", "write", &error))?;
    }
    Ok(())
}

/// Lowers the limit on the heap, and keeps a crash from leaving a core file. A job stops well before
/// that limit by itself, so a system that refuses either is no reason to give up.
fn confine(memory: u64) {
    // Stacks count towards the limit, though little of them is ever used.
    let heap = memory.saturating_add(2 * STACK as u64);
    for (resource, most) in [(libc::RLIMIT_DATA, heap), (libc::RLIMIT_CORE, 0)] {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: both calls get a pointer to `limit`, which outlives them.
        unsafe {
            if libc::getrlimit(resource, &mut limit) == 0 {
                limit.rlim_cur = limit.rlim_cur.min(most);
                libc::setrlimit(resource, &limit);
            }
        }
    }
}

impl Request {
    fn options(&self, memory: u64, interrupt: &Arc<AtomicBool>) -> Options {
        Options {
            complement: self.problem.complement,
            words_only: self.problem.words_only,
            threads: self.threads,
            timeout: self.timeout.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            memory: Some(memory),
            interrupt: interrupt.clone(),
            certificate: self.certificate.clone().map(Into::into),
            before_check: Some(|| _ = writeln!(io::stdout(), "{CHECKING}")),
            ..Options::within(&self.problem.class)
        }
    }
}

fn solve(request: &Request, text: Vec<u8>, options: Options) -> Result<Outcome, Error> {
    let job = Job::new(options, Instant::now())?;
    let source = match &request.formula {
        None => Source::parse("input", text)?,
        Some((file, line)) => {
            let origin = Origin { file: file.clone(), index: 1, alone: true };
            let text = String::from_utf8_lossy(&text).into_owned();
            Source::Formula(Formula { text, origin, line: Some(*line) })
        }
    };
    let mut outcome = match job.load(&source) {
        Ok(Some(input)) => {
            let mut outcome = outcome(job.minimize(&input)?)?;
            outcome.input_states = Some(input.states);
            // The parent has read an automaton itself, and told of its warnings.
            outcome.warnings.extend(request.formula.iter().flat_map(|_| input.warnings.clone()));
            outcome
        }
        Ok(None) => Outcome::bare(Status::Unknown, None),
        Err(error) => Outcome::bare(Status::Invalid, Some(error.to_string())),
    };
    if job.is_out_of_memory() && !outcome.status.is_final() {
        (outcome.status, outcome.error) = (Status::Failed, Some(OUT_OF_MEMORY.to_owned()));
    }
    Ok(outcome)
}

fn outcome(ended: library::Outcome) -> Result<Outcome, Error> {
    let solution = match ended {
        library::Outcome::Found(solution) => solution,
        library::Outcome::Impossible => return Ok(Outcome::bare(Status::Impossible, None)),
        library::Outcome::GaveUp => return Ok(Outcome::bare(Status::Unknown, None)),
    };
    let certificate = solution.certificate();
    let warnings = Vec::from_iter(certificate.and_then(Certificate::remark));
    let status = match certificate {
        Some(Certificate::Unwritten(error)) => return Err(error.clone()),
        // The parent takes the bounds from the certificate that stays.
        Some(Certificate::Withheld) => {
            return Ok(Outcome { warnings, ..Outcome::bare(Status::Unknown, None) });
        }
        _ if solution.is_minimal() => Status::Minimal,
        _ => Status::Bounded,
    };
    Ok(Outcome {
        states: Some(solution.upper_bound()),
        lower_bound: solution.lower_bound(),
        resumed: solution.resumed(),
        verified: certificate.is_some_and(Certificate::is_verified),
        warnings,
        ..Outcome::bare(status, None)
    })
}
