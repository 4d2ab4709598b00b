//! `--input` and `--ltl`: whether a certificate is about the reader's own file or formula.
//!
//! The reader's file is read in full, by the readers that read the certificate. One of its whole
//! automata or formulas must be the certificate's original, input or result.

use super::automata::Automata;
use super::directory::File;
use super::failure::{Failure, Result};
use super::formats::{self, Format, text::decode};
use super::ltl::{self, Ltl};
use super::manifest::Claim;
use super::original::{Converted, Original, same_names};
use super::pieces::{self, OwnFile, Piece};
use super::searches::Searches;
use super::symbols;
use sha2::{Digest, Sha256};
use std::path::Path;

/// What the reader requires the certificate to be about.
#[derive(Default)]
pub struct Expected {
    pub input: Option<OwnFile>,
    pub formula: Option<Ltl>,
}

impl Expected {
    pub fn read(input: Option<&Path>, formula: Option<&str>) -> Result<Self> {
        let formula = formula.map(ltl::read).transpose().map_err(|failure| failure.at("--ltl"))?;
        Ok(Self { input: input.map(OwnFile::read).transpose()?, formula })
    }
}

/// Says in words how the certificate in `folder` is about the file.
pub fn check_file(
    own: &OwnFile,
    folder: &Path,
    original: Option<&Original>,
    automata: &mut Automata,
    searches: &dyn Searches,
) -> Result<String> {
    let files = automata.files;
    if let (Some(file), Some(original)) = (&files.original, original) {
        let piece = match original {
            Original::Formula(formula) => Piece::Formula(formula.clone()),
            Original::TooLarge(reason) if file.name == "original.ltl" => {
                Piece::unread(&decode(&file.bytes)?, reason)
            }
            _ => piece_of(file)?,
        };
        if let Some(place) = find(own, &piece, file, folder)? {
            return Ok(format!("{} is {place}.", file.name));
        }
    }
    if let Some(input) = files.chain.first()
        && let Some(place) = find(own, &piece_of(input)?, input, folder)?
    {
        if let (Some(alphabet), true) = (&automata.symbols, automata.chain[0].is_hoa) {
            let both = [&automata.chain[0], &automata.result];
            symbols::check_lossless(files.manifest.claim, both, alphabet, &mut automata.bdd)?;
        }
        return Ok(format!("The input is {place}."));
    }
    if let Some(line) = as_result(own, folder, automata, searches)? {
        // The result of an equivalence has the input's language. Any other has not.
        require!(
            files.manifest.claim == Claim::Equivalent,
            "this is the certificate's result, but its claim is about another language or words"
        );
        return Ok(line);
    }
    for piece in &own.pieces {
        if let Piece::Unread { reason, .. } = piece {
            return Err(Failure::Limit(reason.clone()));
        }
    }
    require!(!files.chain.is_empty(), "the certificate has no input");
    Err(rejected!("the certificate is about another automaton or formula"))
}

/// Says in words that the file is the certificate's result, if it is.
fn as_result(
    own: &OwnFile,
    folder: &Path,
    automata: &mut Automata,
    searches: &dyn Searches,
) -> Result<Option<String>> {
    let result = &automata.files.result;
    let name = &result.name;
    if let Some(place) = find(own, &piece_of(result)?, result, folder)? {
        if let (Some(alphabet), true) = (&automata.symbols, automata.result.is_hoa) {
            symbols::check_own_language(&automata.result, alphabet, &mut automata.bdd)?;
        }
        return Ok(Some(format!("The certificate's result, {name}, is {place}.")));
    }
    let how = "has the language and the number of states of";
    let is_converted = is_converted_result(own, automata, searches)?;
    Ok(is_converted.then(|| format!("The certificate's result, {name}, {how} {}.", own.name)))
}

/// A file of the certificate, which has been read as one automaton.
fn piece_of(file: &File) -> Result<Piece> {
    Ok(pieces::split(&file.bytes)?.remove(0))
}

/// Where the piece, which is the certificate's `file`, stands in the reader's file.
fn find(own: &OwnFile, piece: &Piece, file: &File, folder: &Path) -> Result<Option<String>> {
    let OwnFile { name, pieces } = own;
    let places: Vec<usize> = (1..=pieces.len()).filter(|&i| pieces[i - 1].is(piece)).collect();
    let number = folder_name(folder).parse().ok().filter(|number| places.contains(number));
    let Some(place) = number.or(places.first().copied()) else { return Ok(None) };
    let noun = if piece.format().is_some() { "automaton" } else { "formula" };
    let part = format!("{noun} {place} of the {}", pieces.len());
    let Some(doubt) = doubt(pieces) else {
        return Ok(Some(if pieces.len() == 1 {
            name.clone()
        } else {
            format!("{part} in {name}")
        }));
    };
    let digest = format!("{:x}", Sha256::digest(&file.bytes));
    let is_named = number.is_some() || folder_name(folder).starts_with(&digest[..20]);
    readable!(is_named, "{doubt}; if only {part} is meant, name the certificate's folder {place}");
    Ok(Some(format!("{part} in {name}. But {doubt}")))
}

/// Why other programs, and with them the reader, may see other automata in the file. Then the
/// folder of a certificate must say which one it is about, as `minimize` and `batch` name it: by
/// its place or its digest.
fn doubt(pieces: &[Piece]) -> Option<String> {
    if let Some(damage) = pieces.iter().find_map(Piece::damage) {
        return Some(format!("a part of the file is damaged ({})", damage.reason()));
    }
    let formats: Vec<Format> = pieces.iter().filter_map(Piece::format).collect();
    formats.iter().any(|&format| format != formats[0]).then(|| "the file mixes formats".to_owned())
}

fn folder_name(folder: &Path) -> String {
    let folder = folder.canonicalize().unwrap_or_default();
    folder.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// A result is kept in HOA or BA. Tells whether the file is the result in another format.
fn is_converted_result(
    own: &OwnFile,
    automata: &Automata,
    searches: &dyn Searches,
) -> Result<bool> {
    let [Piece::Automaton { format: Format::Never | Format::Lbtt | Format::Gff, text }] =
        &own.pieces[..]
    else {
        return Ok(false);
    };
    let (mut bdd, result) = (automata.bdd.clone(), &automata.result);
    let automaton = formats::read(text, &mut bdd)?;
    let states = automaton.graph.transitions.len();
    let manifest = &automata.files.manifest;
    let fits_acceptance =
        automaton.condition.is_conjunction() || manifest.class.condition.is_some();
    let converted = Converted::new(automaton)?;
    let Converted { source, by_symbols, .. } = &converted;
    let fits_alphabet = match &automata.symbols {
        Some(alphabet) => {
            same_names(&source.names, alphabet)
                && symbols::check_own_language(source, alphabet, &mut bdd).is_ok()
        }
        None => !by_symbols,
    };
    if !fits_alphabet || !fits_acceptance || states != automata.written.graph.transitions.len() {
        return Ok(false);
    }
    match converted.equals("", ("", result), automata.symbols.as_deref(), &bdd, searches) {
        Err(Failure::Rejected(_)) => Ok(false),
        outcome => outcome.map(|()| true),
    }
}

/// Says in words how the certificate is about the formula. If that is not its original, the
/// claim is checked for it as well.
pub fn check_formula(
    formula: &Ltl,
    original: Option<&Original>,
    automata: &Automata,
    searches: &dyn Searches,
) -> Result<String> {
    if matches!(original, Some(Original::Formula(own)) if own == formula) {
        return Ok("original.ltl is the formula of --ltl.".to_owned());
    }
    ltl::check_language(formula, automata, searches)
        .map_err(|failure| failure.at(format!("--ltl, read as {formula}")))?;
    Ok(format!("The input accepts exactly the words that satisfy --ltl, read as {formula}."))
}
