//! Writes the hints that `buchimin-verified` needs, as docs/hints.md defines them.
//!
//! That checker reads the certificate by itself and believes none of this. It has no searches of
//! any size, so it is given the LRAT proof, letters that stand for all, the tableaux of a formula,
//! and a witness for each inclusion. A false certificate gets whichever of these exist.

mod languages;
mod original;
mod output;
mod tableau;

use super::export::write_file;
use super::searcher::Searcher;
use crate::Options;
use crate::trusted::automata::Automata;
use crate::trusted::directory::{Directory, MANIFEST};
use crate::trusted::failure::{Failure, Result};
use crate::trusted::report::Verdict;
use crate::trusted::searches::Searches;
use crate::trusted::{dimacs, formula};
use output::Output;
use sha2::{Digest, Sha256};
use std::fs;
use std::io::BufWriter;
use std::path::Path;

/// Runs `check`, and writes the hints for the certificate in `directory` to `path`.
pub fn beside(
    directory: &Path,
    path: &Path,
    options: &Options,
    check: impl FnOnce(&Searcher) -> Result<Verdict>,
) -> Result<Verdict> {
    let unwritable = |error| Failure::from(error).at(format!("cannot write {}", path.display()));
    // The file begins with the LRAT proof, which a successful check leaves behind.
    write_file(path, |_| Ok(()))?;
    let searcher = Searcher::new(&Options { lrat: Some(path.to_owned()), ..options.clone() });
    let verdict = check(&searcher);
    let files = Directory::read(directory, &mut Vec::new());
    let is_proved = verdict.is_ok() || files.as_ref().is_ok_and(|f| refute(f, &searcher).is_ok());
    if let Some(lrat) = options.lrat.as_deref().filter(|&lrat| is_proved && lrat != path) {
        write_file(lrat, |out| std::io::copy(&mut fs::File::open(path)?, out).map(drop))?;
    }

    let file = fs::OpenOptions::new().append(true).open(path).map_err(unwritable)?;
    let mut output = Output::new(BufWriter::new(file));
    if let Ok(manifest) = files.as_ref().map(|_| fs::read(directory.join(MANIFEST))) {
        output.line("certificate", Sha256::digest(manifest?).into_iter().map(usize::from));
    }
    if verdict.is_err() {
        output.line("objection", []);
    }
    let written = files.and_then(|files| {
        let automata = Automata::read(&files, &mut Vec::new())?;
        let original = original::find(&automata, &searcher, options);
        languages::write(&automata, original, &searcher, &mut output)
    });
    output.note(written.err().as_ref());
    output.note(verdict.as_ref().err());
    output.finish().map_err(unwritable)?;
    verdict
}

/// Checks the proof of a certificate that failed for any reason, for the LRAT that this writes.
fn refute(files: &Directory, searcher: &Searcher) -> Result<()> {
    let formula = formula::build(&files.manifest, files.manifest_bytes)?;
    dimacs::refute(formula, |kernel, stored| {
        searcher.refutation(kernel, stored, &files.proof.bytes)
    })
}
