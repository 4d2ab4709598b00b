//! Outcomes as text or JSON, and the exit code.

use super::arguments::Arguments;
use crate::tree::{Job, Kind, Outcome};
use crate::trusted::report::one_line;
use crate::{Original, Report, Verdict};
use serde_json::json;
use std::io::{self, Write};

pub struct Printer<'a> {
    arguments: &'a Arguments,
    /// Whether the only verdict is about the very path that was given, which needs no heading.
    is_single: bool,
    codes: Vec<u8>,
    unchecked: usize,
    notes: Vec<String>,
}

/// Prints the verdict of a run that could not check anything. A worker leaves it to its supervisor.
pub fn error(error: &io::Error, arguments: &Arguments) -> io::Result<()> {
    let line = json!({"verdict": "UNKNOWN", "exit_code": 2, "reason": error.to_string(), "original": null});
    match (arguments.worker.is_empty(), arguments.json) {
        (true, true) => writeln!(io::stdout(), "{line}"),
        (true, false) => writeln!(io::stdout(), "s UNKNOWN"),
        (false, _) => Ok(()),
    }
}

impl<'a> Printer<'a> {
    pub fn new(arguments: &'a Arguments, jobs: &[Job]) -> Self {
        let is_given = |job: &Job| arguments.directories.iter().all(|path| *path == job.path);
        let is_single = matches!(jobs, [job] if is_given(job));
        Self { arguments, is_single, codes: Vec::new(), unchecked: 0, notes: Vec::new() }
    }

    pub fn print(&mut self, job: &Job, outcome: Outcome) -> io::Result<()> {
        let (path, mut out) = (&job.path, io::stdout().lock());
        let report = match outcome {
            Outcome::Verdict(report) => report,
            Outcome::Note(note) => {
                self.notes.push(one_line(&format!("{path:?}: {note}")));
                return Ok(());
            }
        };
        self.codes.push(report.verdict.exit_code());
        self.unchecked += usize::from(is_unchecked(&report));
        if self.arguments.json {
            writeln!(out, "{}", as_json(job, &report))
        } else if self.arguments.summary {
            writeln!(out, "{}", one_line(&as_line(job, &report)))
        } else if self.is_single {
            write!(out, "{report}")
        } else {
            let noun = if matches!(job.kind, Kind::Archive) { "Results in" } else { "Certificate" };
            write!(out, "c {noun} {path:?}\n{report}")
        }
    }

    /// Prints the notes and the summary. The worst verdict decides the exit code.
    pub fn finish(self) -> io::Result<u8> {
        let Self { arguments, codes, unchecked, notes, .. } = self;
        let count = |code| codes.iter().filter(|&&own| own == code).count();
        let [minimal, rejected, unknown, bounds] = [0, 1, 2, 3].map(count);
        let code = [1, 2, 3].into_iter().find(|code| codes.contains(code)).unwrap_or(0);
        let mut out = io::stdout().lock();
        if arguments.json && arguments.summary {
            let summary = json!({
                "minimal": minimal, "bounds": bounds, "not_verified": rejected, "unknown": unknown,
                "unchecked_originals": unchecked, "notes": notes,
            });
            writeln!(out, "{}", json!({"summary": summary, "exit_code": code}))?;
        } else if !arguments.json {
            notes.iter().try_for_each(|note| writeln!(out, "c {note}"))?;
            if unchecked > 0 && codes.len() > 1 {
                writeln!(
                    out,
                    "c In {unchecked} of the certificates, the original was NOT checked."
                )?;
            }
            if codes.len() > 1 || arguments.summary {
                let verified = format!("{minimal} minimal, {bounds} with bounds");
                writeln!(out, "c In all: {verified}, {rejected} not verified, {unknown} unknown.")?;
            }
        }
        Ok(code)
    }
}

/// Whether something is verified, but not about the original.
fn is_unchecked(report: &Report) -> bool {
    report.reason.is_none() && report.original == Some(Original::Unchecked)
}

fn as_json(job: &Job, report: &Report) -> serde_json::Value {
    let (lower_bound, size) = match report.verdict {
        Verdict::Minimal(size) => (Some(size), Some(size)),
        Verdict::Bounds(lower_bound, size) => (Some(lower_bound), Some(size)),
        _ => (None, None),
    };
    json!({
        "path": job.path.to_string_lossy(), "verdict": report.verdict.to_string(),
        "exit_code": report.verdict.exit_code(), "lower_bound": lower_bound, "size": size,
        "class": report.class, "original": report.original, "established": report.lines,
        "reason": report.reason,
    })
}

/// The verdict, the path, and whatever the verdict alone would hide.
fn as_line(job: &Job, report: &Report) -> String {
    let mut remarks = report.reason.clone().map_or(report.peculiarities.clone(), |why| vec![why]);
    remarks.extend(is_unchecked(report).then(|| "the original was NOT checked".to_owned()));
    let line = format!("{:<22} {:?}", report.verdict.to_string(), job.path);
    if remarks.is_empty() { line } else { format!("{line} ({})", remarks.join(", ")) }
}
