//! Whether a line of the journal says what its certificate says.

use super::files::{Census, Problem, Row};
use crate::tree::{Job, Kind};
use crate::trusted::bdd::Bdd;
use crate::trusted::class::Class;
use crate::trusted::directory::{Directory, File};
use crate::trusted::failure::{Failure, Result};
use crate::trusted::formats::{Format, text::decode};
use crate::trusted::manifest::Claim;
use crate::trusted::statement;
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// An id begins with so many digits of the digest of the user's text.
const ID_DIGITS: usize = 20;

/// The certificates that get a verdict in this run.
pub struct Certificates {
    all: BTreeSet<PathBuf>,
    by_ending: BTreeMap<PathBuf, PathBuf>,
}

/// The run's folder, `certs` and the id.
fn ending(path: &Path) -> PathBuf {
    path.components().skip(path.components().count().saturating_sub(3)).collect()
}

impl Certificates {
    pub fn of(jobs: &[Job]) -> Self {
        let certificates = jobs.iter().filter(|job| matches!(job.kind, Kind::Certificate));
        let all: BTreeSet<_> =
            certificates.filter_map(|job| job.path.canonicalize().ok()).collect();
        Self { by_ending: all.iter().map(|path| (ending(path), path.clone())).collect(), all }
    }

    fn at(&self, path: &Path) -> Option<&PathBuf> {
        self.all.get(&path.canonicalize().ok()?)
    }

    /// An absolute path is out of date once the archive has moved, so its ending will do.
    pub fn find(&self, folder: &Path, named: &Path) -> Option<&PathBuf> {
        let moved = || self.by_ending.get(&ending(named)).filter(|_| named.is_absolute());
        self.at(&folder.join(named)).or_else(moved)
    }
}

pub fn check(row: &Row, folder: &Path, problem: &Problem, found: &Certificates) -> Result<()> {
    let class: Class =
        serde_json::from_value(problem.class.clone()).map_err(|e| unknown!("{e}"))?;
    class.check()?;
    let is_invalid = row.id.starts_with("invalid-");
    require!(is_invalid == (row.status == "invalid"), "the status does not fit the id");
    let Some(named) = &row.certificate else { return check_uncertified(row, &class) };
    let path = found.find(folder, Path::new(named));
    let path = path.ok_or_else(|| rejected!("the certificate {named:?} is missing"))?;
    require!(path.ends_with(&row.id), "{named:?} is not the certificate of {}", row.id);
    let files = Directory::read(path, &mut Vec::new()).map_err(|failure| failure.at(named))?;
    let manifest = &files.manifest;

    let claim = if problem.complement { Claim::Complement } else { Claim::Equivalent };
    require!(
        manifest.claim == claim && statement::class(&manifest.class) == statement::class(&class),
        "its certificate has another claim or class than the run"
    );
    let (lower, size) = (manifest.lower_bound, manifest.size);
    require!(
        (row.lower_bound, row.states) == (lower, Some(size)),
        "its certificate has the lower bound {lower} and {}",
        statement::count(size, "state")
    );
    let fitting = if lower == size { "minimal" } else { "bounded" };
    require!(row.status == fitting || row.status == "failed", "its status should be {fitting}");
    let own = files.original.as_ref().or(files.chain.first());
    let own = own.ok_or_else(|| rejected!("its certificate has no input"))?;
    let is_about = match problem.census {
        Some(census) => row.id.parse().ok() == Some(number_in_census(&decode(&own.bytes)?, census)),
        None => row.id.starts_with(&format!("{:x}", Sha256::digest(&own.bytes))[..ID_DIGITS]),
    };
    require!(is_about, "its certificate is about another automaton");
    check_description(row, own, &files)
}

/// A row without a certificate may claim no bound.
fn check_uncertified(row: &Row, class: &Class) -> Result<()> {
    let is_possible = match &row.status[..] {
        // Without a set, an automaton accepts only a safety language.
        "impossible" => class.deterministic || class.sets == Some(0),
        status => matches!(status, "unknown" | "invalid" | "failed"),
    };
    let claims_nothing = row.states.is_none() && row.lower_bound == 1;
    require!(is_possible && claims_nothing, "it has no certificate for its status or bounds");
    Ok(())
}

/// The name and the size of the input.
fn check_description(row: &Row, own: &File, files: &Directory) -> Result<()> {
    let format = Format::of_name(&own.name);
    let is_formula = format == Some(Format::Ltl);
    let automaton = match if is_formula { &files.chain[0] } else { own }
        .automaton(&mut Bdd::new(), &mut Vec::new())
    {
        Err(Failure::Limit(_)) => return Ok(()),
        automaton => automaton?,
    };
    let name = if is_formula { Some(decode(&own.bytes)?) } else { automaton.title };
    let is_named =
        row.name.as_deref().is_none_or(|own| Some(own.trim()) == name.as_deref().map(str::trim));
    // A never claim has no agreed name or number of states, and an empty automaton gets one state.
    let is_claim = format == Some(Format::Never);
    require!(is_named || is_claim, "its certificate's input has another name");
    let states = automaton.graph.transitions.len();
    let is_sized = row.input_states.is_none_or(|own| own.max(1) == states.max(1));
    require!(
        is_sized || is_claim,
        "its certificate's input has {}",
        statement::count(states, "state")
    );
    Ok(())
}

/// The number that docs/census.md gives the automaton with this text in BA.
fn number_in_census(text: &str, Census { states, letters }: Census) -> u128 {
    let (n, k) = (u32::from(states), u32::from(letters));
    let state = |name: &str| name.trim_matches(['[', ']']).parse::<u32>().ok().filter(|&p| p < n);
    let bit = |line: &str| match line.split_once(',') {
        Some((letter, rest)) => {
            let (from, to) = rest.split_once("->")?;
            let letter = u32::from(letter.bytes().next()?.checked_sub(b'a')?);
            Some((letter * n + state(from)?) * n + state(to)?)
        }
        None => Some(k * n * n + state(line)?),
    };
    let bits = text.lines().skip(1).map(str::trim).filter_map(bit);
    bits.fold(0, |number, bit| number | 1u128.checked_shl(bit).unwrap_or(0))
}
