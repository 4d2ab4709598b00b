//! The options that every search shares.

use std::num::NonZeroUsize;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::base::error::Error;
use crate::library::memory::parse_size;
use crate::library::{Acceptance, Class, Condition, Initial, Options};

/// The class to minimize within.
#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Class")]
pub struct ClassOptions {
    /// Where the acceptance marks sit
    #[arg(long, default_value = "state", value_name = "WHERE",
        value_parser = PossibleValuesParser::new(["state", "transition"]).map(|v| match &*v {
            "state" => Acceptance::State,
            _ => Acceptance::Transition,
        }))]
    acceptance: Acceptance,

    /// How many initial states there may be
    #[arg(long, default_value = "one", value_name = "COUNT",
        value_parser = PossibleValuesParser::new(["one", "many"]).map(|v| match &*v {
            "one" => Initial::One,
            _ => Initial::Many,
        }))]
    initial: Initial,

    /// Deterministic automata, possibly incomplete: a rejecting sink does not count
    #[arg(long)]
    deterministic: bool,

    /// Generalized Büchi acceptance with at most K sets
    #[arg(long, value_name = "K")]
    sets: Option<usize>,

    /// With --deterministic: an acceptance condition as HOA spells it, or a name such as co-Buchi,
    /// 'Rabin 2', 'Streett 2' or 'parity min even 3'. A missing transition rejects
    #[arg(long, value_name = "TEXT")]
    condition: Option<String>,
}

impl ClassOptions {
    /// The default options, but for the class.
    pub fn options(&self) -> Result<Options, Error> {
        let Self { acceptance, initial, deterministic, sets, .. } = *self;
        let condition = self.condition.as_deref().map(str::parse::<Condition>).transpose()?;
        let class = Class { acceptance, initial, deterministic };
        Ok(Options { class, sets, condition, ..Options::default() })
    }
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Search")]
pub struct SearchOptions {
    /// Work on the complement language
    #[arg(long)]
    pub complement: bool,

    /// Per automaton, certificate included; then give the best bounds so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,

    /// Per automaton, such as 500M or 4G; stop with the best bounds so far before using more
    /// [default: what the cgroup, Slurm or the machine allows, shared among a batch's workers]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub memory: Option<u64>,

    /// With 1, the same input always gives the same certificate [default: all cores]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZeroUsize>,

    /// Prove the bound from plain words, without patterns
    #[arg(long)]
    pub words_only: bool,

    #[command(flatten)]
    pub class: ClassOptions,
}

impl SearchOptions {
    pub fn options(&self) -> Result<Options, Error> {
        let threads = self.threads.or_else(|| std::thread::available_parallelism().ok());
        let options = Options {
            complement: self.complement,
            words_only: self.words_only,
            threads: threads.map_or(1, NonZeroUsize::get),
            timeout: self.timeout,
            memory: self.memory,
            interrupt: super::signals::flag(),
            ..self.class.options()?
        };
        options.validate().map(|()| options)
    }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".to_owned())
}
