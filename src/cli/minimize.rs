//! `buchimin minimize`: the smallest automaton, with a certificate.

use std::path::PathBuf;

use serde_json::json;

use super::folders::Folders;
use super::input::{self, Inputs, Item};
use super::options::SearchOptions;
use super::output::{Output, Sink};
use super::progress::Line;
use super::signals::Shield;
use super::{Exit, print_json, say, unless_unwritten};
use crate::base::error::Error;
use crate::library::source::{Content, Source};
use crate::library::{Automaton, Certificate, Job, Method, Options, Outcome, Solution};

/// Print the smallest automaton for the language, and prove it minimal
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  buchimin minimize automaton.hoa --cert out/
  buchimin minimize --ltl 'GF(a <-> XXb)' --deterministic --acceptance transition
  buchimin minimize --ltl 'GFa & GFb' --sets 2 --acceptance transition
  buchimin minimize --ltl 'GFa -> GFb' --deterministic --condition 'Rabin 2'
  buchimin minimize -F formulas.ltl --timeout 10 --json
  ltl2tgba -B 'G(a -> Fb)' | buchimin minimize --ltl 'G(a -> Fb)' --start-from -")]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,

    /// Write the certificate there and verify it; with several automata, to DIR/1, DIR/2, … An unfinished
    /// search of the same problem in DIR is continued
    #[arg(long, value_name = "DIR")]
    cert: Option<PathBuf>,

    /// Another tool's automaton for the language, as a first upper bound. It is compared with the
    /// input, not trusted. With several inputs, FILE holds one automaton for each
    #[arg(long, value_name = "FILE")]
    start_from: Option<PathBuf>,

    /// Print one JSON line per automaton in place of the automaton
    #[arg(long)]
    json: bool,

    /// How to search
    #[arg(long, default_value = "default")]
    method: Method,

    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    search: SearchOptions,
}

pub fn run(args: &Args) -> Result<Exit, Error> {
    let common = Options { method: args.method, ..args.search.options()? };
    common.validate()?;
    let mut sink = args.output.open_for(&common.full_class(), args.cert.as_deref())?;
    let read_all = |path| input::read(path, Content::Any).collect::<Result<Vec<Source>, _>>();
    let starts = args.start_from.as_deref().map(read_all).transpose()?;
    let mut folders = args.cert.as_deref().map(|root| Folders::new(root, args.inputs.count() > 1));
    let exit = args.inputs.for_each_item(|item| {
        let options = Options {
            certificate: folders.as_mut().map(|folders| folders.next(item)).transpose()?,
            start_from: starts.as_deref().map(|starts| start_for(item, starts)).transpose()?,
            ..common.clone()
        };
        minimize(args, item, options, folders.as_mut(), &mut sink)
    })?;
    folders.iter().for_each(Folders::warn_of_leftovers);
    sink.finish(exit)
}

fn start_for(item: &Item, starts: &[Source]) -> Result<Automaton, Error> {
    let cause = || format!("the file of `--start-from` has no automaton number {}", item.number);
    let start = starts.get(item.number - 1).ok_or_else(|| Error::new(cause()))?;
    input::load(start).map(Automaton::of)
}

fn minimize(
    args: &Args,
    item: &Item,
    options: Options,
    folders: Option<&mut Folders>,
    sink: &mut Sink,
) -> Result<Exit, Error> {
    let (_shield, line) = (Shield::raise(), Line::start(options.progress.clone()));
    let (class, complement) = (options.full_class(), options.complement);
    let job = Job::new(options, item.began)?;
    let input = job.load(&item.source)?.inspect(|input| input::warn(input));
    let outcome = input.as_ref().map_or(Ok(Outcome::GaveUp), |input| job.minimize(input))?;
    drop(line);

    let remark = |message: &str| say(&format!("{}: {message}", item.source.label()));
    let (status, exit) = match &outcome {
        Outcome::Found(solution) if solution.is_minimal() => ("minimal", Exit::Done),
        Outcome::Found(_) => ("bounded", Exit::Stopped),
        Outcome::Impossible => {
            remark(&match class.is_buchi() {
                true => "no deterministic Büchi automaton recognizes this language".to_owned(),
                false => format!("none of the {class} recognizes this language"),
            });
            ("impossible", Exit::No)
        }
        Outcome::GaveUp => {
            let why = job.hindrance();
            remark(&format!("stopped before any automaton of the class was found{why}"));
            ("unknown", Exit::Stopped)
        }
    };
    let solution = outcome.solution();
    let certificate = solution.as_ref().and_then(Solution::certificate);
    if let Some((folders, folder)) = folders.zip(certificate.and_then(Certificate::path)) {
        folders.fill(folder);
    }
    if args.json {
        let line = json!({
            "file": item.source.origin().file,
            "index": item.source.origin().index,
            "name": item.source.name(),
            "status": status,
            "input_states": input.as_ref().map(|input| input.states),
            "states": solution.as_ref().map(Solution::upper_bound),
            "lower_bound": solution.as_ref().map_or(1, Solution::lower_bound),
            "seconds": job.seconds(),
            "class": class,
            "complement": complement,
        });
        print_json(line, certificate)?;
    }
    if let Some((solution, input)) = solution.as_ref().zip(input) {
        solution.remarks().iter().for_each(|message| remark(message));
        if !args.json || args.output.output.is_some() {
            sink.result(solution.automaton(), input.format)?;
        }
    }
    unless_unwritten(certificate, exit)
}
