//! `buchimin learn`: the smallest automaton that separates good words from bad ones.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use serde_json::json;

use super::options::{ClassOptions, seconds};
use super::output::Output;
use super::progress::Line;
use super::signals::{self, Shield};
use super::{Exit, print_json, say, unless_unwritten};
use crate::base::error::Error;
use crate::library::memory::parse_size;
use crate::library::{Format, Job, Options, Words};

/// Print the smallest automaton that accepts the good words and rejects the bad ones
#[derive(clap::Args)]
#[command(after_help = "\
Letters are symbols, unless `&` or `!` occurs in some word. Then they are valuations, and a
proposition that a letter does not mention is false.

Examples:
  buchimin learn --good 'cycle{a}' 'cycle{b}' --bad 'cycle{a; b}' --cert out/
  buchimin learn --words sample.txt --deterministic")]
pub struct Args {
    /// Words to accept, such as 'a; cycle{b}'
    #[arg(long, num_args = 1.., value_name = "WORD")]
    good: Vec<String>,

    /// Words to reject
    #[arg(long, num_args = 1.., value_name = "WORD")]
    bad: Vec<String>,

    /// Read lines `good WORD` and `bad WORD` from FILE; `-` is standard input
    #[arg(long, value_name = "FILE")]
    words: Vec<PathBuf>,

    /// Write the certificate there. Bounds in DIR that hold for these words are kept
    #[arg(long, value_name = "DIR")]
    cert: Option<PathBuf>,

    /// Print a line of JSON in place of the automaton
    #[arg(long)]
    json: bool,

    /// Certificate included; then give the best bounds so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// Such as 500M or 4G; stop with the best bounds so far before using more
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory: Option<u64>,

    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    class: ClassOptions,
}

pub fn run(args: &Args) -> Result<Exit, Error> {
    let options = Options {
        timeout: args.timeout,
        memory: args.memory,
        interrupt: signals::flag(),
        certificate: args.cert.clone(),
        ..args.class.options()?
    };
    options.validate()?;
    let (class, words) = (options.full_class(), read_words(args)?);
    let mut sink = args.output.open_for(&class, args.cert.as_deref())?;
    let (_shield, line) = (Shield::raise(), Line::start(options.progress.clone()));
    let job = Job::new(options, Instant::now())?;
    let solution = job.separate(&words)?;
    drop(line);
    if args.json {
        let (good, bad) = solution.sample_size().unzip();
        let line = json!({
            "status": if solution.is_minimal() { "minimal" } else { "bounded" },
            "good": good,
            "bad": bad,
            "states": solution.upper_bound(),
            "lower_bound": solution.lower_bound(),
            "seconds": job.seconds(),
            "class": class,
        });
        print_json(line, solution.certificate())?;
    }
    solution.remarks().iter().for_each(|remark| say(remark));
    if !args.json || args.output.output.is_some() {
        sink.result(solution.automaton(), Format::Hoa)?;
    }
    let exit = sink.finish(if solution.is_minimal() { Exit::Done } else { Exit::Stopped })?;
    unless_unwritten(solution.certificate(), exit)
}

fn read_words(args: &Args) -> Result<Words, Error> {
    let mut words = Words::parse(&args.good, &args.bad)?;
    args.words.iter().try_for_each(|path| words.read(path))?;
    if words.is_empty() {
        let remedy = "try `buchimin learn --good 'cycle{a}' --bad 'cycle{b}'`, or `--words FILE`";
        return Err(Error::new("no word is given").with_remedy(remedy));
    }
    Ok(words)
}
