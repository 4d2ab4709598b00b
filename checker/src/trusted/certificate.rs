//! The four obligations of a certificate, in order. Each adds a line to the report when it holds.

use super::automata::Automata;
use super::conditions::Conditions;
use super::directory::Directory;
use super::failure::Result;
use super::manifest::Claim;
use super::original::Original;
use super::report::{self, Findings, Verdict};
use super::searches::Searches;
use super::subject::{self, Expected};
use super::words::Words;
use super::{dimacs, formula, membership, statement};
use std::path::Path;

pub fn check(
    folder: &Path,
    expected: &Expected,
    searches: &dyn Searches,
    findings: &mut Findings,
) -> Result<Verdict> {
    let files = Directory::read(folder, &mut findings.lines)?;
    let manifest = &files.manifest;
    findings.original = files.original.as_ref().map(|_| report::Original::Unchecked);
    findings.peculiarities = statement::peculiarities(manifest.claim, &manifest.class);
    findings.class = serde_json::to_value(&manifest.class).ok();
    let mut automata = Automata::read(&files, &mut findings.lines)?;
    let original = read_original(&mut automata, &mut findings.lines)?;
    if let Some(own) = &expected.input {
        let line = subject::check_file(own, folder, original.as_ref(), &mut automata, searches);
        findings.lines.push(line.map_err(|failure| failure.at(&own.name))?);
    }
    // Built first, so that a formula past the limit is refused at once.
    let formula = formula::build(manifest, files.manifest_bytes)?;
    searches.formula(&formula)?;

    check_result(&automata, original.as_ref(), searches, findings)?;
    if let Some(own) = &expected.formula {
        findings.lines.push(subject::check_formula(own, original.as_ref(), &automata, searches)?);
    }
    check_lower_bound(&automata, formula, searches, &mut findings.lines)?;
    Ok(if manifest.lower_bound == manifest.size {
        Verdict::Minimal(manifest.size)
    } else {
        Verdict::Bounds(manifest.lower_bound, manifest.size)
    })
}

fn read_original(automata: &mut Automata, lines: &mut Vec<String>) -> Result<Option<Original>> {
    let Some(file) = &automata.files.original else { return Ok(None) };
    let mut original = Original::read(file, &mut automata.bdd, lines)?;
    original.fit_alphabet(automata).map_err(|failure| failure.at(&file.name))?;
    Ok(Some(original))
}

/// The first obligation: the result has its size, its class and its language.
fn check_result(
    automata: &Automata,
    original: Option<&Original>,
    searches: &dyn Searches,
    findings: &mut Findings,
) -> Result<()> {
    let (manifest, name) = (&automata.files.manifest, &automata.files.result.name);
    membership::check(automata, manifest.size, &manifest.class)
        .map_err(|failure| failure.at(name))?;
    let (size, class) =
        (statement::count(manifest.size, "state"), statement::class(&manifest.class));
    findings.lines.push(format!("{name} has {size} and is among the {class}."));
    findings.lines.extend(statement::accepting_runs(&manifest.class));
    if manifest.claim != Claim::Separates {
        match original {
            Some(original) => original.check_language(automata, searches, findings)?,
            None => automata.check_language(searches)?,
        }
        findings.lines.push(format!("{name} {}.", statement::target(automata.files)));
    }
    Ok(())
}

/// The other three: the words, the conditions of the formula, and its refutation.
fn check_lower_bound(
    automata: &Automata,
    formula: Vec<i32>,
    searches: &dyn Searches,
    lines: &mut Vec<String>,
) -> Result<()> {
    let Directory { manifest, proof, .. } = automata.files;
    let mut words = Words::new(manifest)?;
    let good = automata.check_words(&mut words, &manifest.good, "good")?;
    let bad = automata.check_words(&mut words, &manifest.bad, "bad")?;
    lines.push(statement::words(manifest.claim, good.len(), bad.len()));

    let result = automata.over_letters(&automata.result)?;
    let plain = Conditions::check(words, &good, &bad, &result, searches)?;
    let clauses = formula.iter().filter(|&&literal| literal == 0).count();
    lines.push(statement::formula(manifest.lower_bound - 1, clauses, plain));

    dimacs::refute(formula, |kernel, stored| searches.refutation(kernel, stored, &proof.bytes))
        .map_err(|failure| failure.at(&proof.name))?;
    let (class, target) = (statement::class(&manifest.class), statement::target(automata.files));
    let fewer = statement::count(manifest.lower_bound, "state");
    lines.push(format!(
        "The proof refutes it: among {class}, none with fewer than {fewer} {target}."
    ));
    Ok(())
}
