//! `buchimin audit`: confirms or refutes a claim of minimality.

use std::path::PathBuf;
use std::time::Instant;

use serde_json::{Value, json};

use super::input::{self, only_in};
use super::options::SearchOptions;
use super::output::{Output, print};
use super::progress::Line;
use super::signals::Shield;
use super::{Exit, print_json, say, unless_unwritten};
use crate::base::error::Error;
use crate::library::audit::{Audit, Status};
use crate::library::source::Source;
use crate::library::{Job, Options};

/// Decide whether an automaton is minimal, and equivalent to an original or a formula
#[derive(clap::Args)]
#[command(after_help = "\
The verdict goes to standard error, and a smaller automaton or a separating word to standard
output. Exit codes: 0 confirmed, 1 refuted, 3 undecided.

Examples:
  buchimin audit claimed.hoa --original original.hoa --cert out/
  buchimin audit claimed.never --ltl 'G(req -> F ack)' --complement")]
pub struct Args {
    /// The automaton that is said to be minimal
    claimed: PathBuf,

    /// The automaton whose language CLAIMED is said to have; with --complement, not to have
    #[arg(long, value_name = "FILE")]
    original: Option<PathBuf>,

    /// A formula in place of --original
    #[arg(long, value_name = "FORMULA", conflicts_with = "original")]
    ltl: Option<String>,

    /// Write a certificate there: about CLAIMED itself, or about the smaller automaton
    #[arg(long, value_name = "DIR")]
    cert: Option<PathBuf>,

    /// Print the verdict as one JSON line
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    search: SearchOptions,
}

pub fn run(args: &Args) -> Result<Exit, Error> {
    let options = Options { certificate: args.cert.clone(), ..args.search.options()? };
    let (class, complement) = (options.full_class(), options.complement);
    if complement && args.original.is_none() && args.ltl.is_none() {
        let error =
            Error::new("`--complement` needs the language that CLAIMED is the complement of");
        return Err(error.with_remedy("add `--original FILE` or `--ltl FORMULA`"));
    }
    let mut sink = args.output.open_for(&class, args.cert.as_deref())?;
    let source = only_in(&args.claimed)?;
    let claimed = input::load(&source)?;
    let original = args.original.as_deref().map(only_in).transpose()?;
    let original = original.or(args.ltl.as_deref().map(Source::formula));

    let (_shield, line) = (Shield::raise(), Line::start(options.progress.clone()));
    let job = Job::new(options, Instant::now())?;
    let audit = match original.map(|original| job.load(&original)).transpose()? {
        None => job.audit(&claimed, None)?,
        Some(None) => Job::audit_untranslated(),
        Some(Some(original)) => {
            input::warn(&original);
            job.audit(&claimed, Some(&original))?
        }
    };
    drop(line);

    if let Some(smaller) =
        audit.smaller.as_ref().filter(|_| !args.json || args.output.output.is_some())
    {
        sink.result(smaller, claimed.format)?;
    }
    if args.json {
        let mut line = findings(&audit, complement);
        line["name"] = source.name().into();
        line["claimed_states"] = claimed.states.into();
        line["class"] = json!(class);
        line["seconds"] = job.seconds().into();
        print_json(line, audit.certificate.as_ref())?;
    } else {
        audit.word.iter().try_for_each(|(word, _)| print(&format!("{word}\n")))?;
        say(&format!("{}: {}: {}", source.label(), audit.status, audit.reason));
    }
    audit.remarks.iter().for_each(|remark| say(&format!("{}: {remark}", source.label())));
    let exit = match audit.status {
        Status::Confirmed => Exit::Done,
        Status::Refuted => Exit::No,
        Status::Undecided => Exit::Stopped,
    };
    // Without a smaller automaton there is nothing to put in place of an earlier output.
    let exit = if audit.smaller.is_some() { sink.finish(exit)? } else { exit };
    unless_unwritten(audit.certificate.as_ref(), exit)
}

fn findings(audit: &Audit, complement: bool) -> Value {
    let mut line = json!({"status": audit.status.to_string(), "reason": audit.reason});
    if let Some((word, accepted)) = &audit.word {
        line["word"] = word.to_string().into();
        line["accepted_by"] = match (complement, accepted) {
            (false, true) => "claimed",
            (false, false) => "original",
            (true, true) => "both",
            (true, false) => "neither",
        }
        .into();
    } else {
        line["states"] = audit.upper_bound.into();
        line["lower_bound"] = audit.lower_bound.into();
    }
    line
}
