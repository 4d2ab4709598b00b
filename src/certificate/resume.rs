//! Reads a certificate back as the standing of a search.
//!
//! A certificate with a gap is the saved state of its search, so there is no second format. Only
//! one that the checker verifies is taken up.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use flate2::read::GzDecoder;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::manifest::Manifest;
use super::{Claim, MANIFEST, Subject};
use crate::automaton::{Alphabet, FullClass, Lasso, Letter};
use crate::bounds::Standing;
use crate::bounds::lower::Refutation;
use crate::languages::{self, deterministic::trimmed};
use crate::syntax::format::{Input, Reader};

/// The counterexamples of an unfinished search. No part of the certificate.
pub const WORDS: &str = "search-words.json";

#[derive(Serialize, Deserialize)]
struct Words {
    letters: Vec<Value>,
    words: Vec<Lasso>,
}

impl Subject<'_> {
    /// The file that lets a later search start from the words of this one.
    pub fn words_file(&self, standing: &Standing) -> (String, Vec<u8>) {
        let mut letters = Vec::new();
        let words = standing.words.iter();
        let words =
            words.map(|(word, _)| word.map(|a| super::local_letter(&mut letters, a))).collect();
        let letters = letters.into_iter().map(|a| self.automaton.alphabet.concrete(a)).collect();
        (WORDS.to_owned(), serde_json::to_vec(&Words { letters, words }).expect("words are JSON"))
    }
}

/// The letter that an entry of `letters` stands for.
fn letter(alphabet: &Alphabet, entry: &Value) -> Option<Letter> {
    match alphabet.classes() {
        None => alphabet.names().iter().position(|name| entry == name).map(Letter::new),
        Some(classes) => {
            let true_names = entry.as_array()?;
            Some(classes.letter(|p| true_names.iter().any(|name| *name == alphabet.names()[p])))
        }
    }
}

fn letters(alphabet: &Alphabet, entries: &[Value]) -> Option<Vec<Letter>> {
    entries.iter().map(|entry| letter(alphabet, entry)).collect()
}

/// A lower and an upper bound on the number of states.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub lower: usize,
    pub upper: usize,
}

/// The keys of a manifest that tell what it is about and what it claims.
#[derive(Deserialize)]
pub struct Heading {
    pub claim: Claim,
    pub class: FullClass,
    lower_bound: usize,
    size: usize,
    pub sha256: BTreeMap<String, String>,
}

impl Heading {
    pub fn read(folder: &Path) -> Option<Self> {
        serde_json::from_slice(&fs::read(folder.join(MANIFEST)).ok()?).ok()
    }

    pub fn bounds(&self) -> Bounds {
        Bounds { lower: self.lower_bound, upper: self.size }
    }

    /// Whether each file in `folder` has its digest.
    pub fn is_intact(&self, folder: &Path) -> bool {
        self.sha256.iter().all(|(name, listed)| {
            fs::read(folder.join(name)).is_ok_and(|bytes| super::digest(&bytes) == *listed)
        })
    }
}

fn holds(folder: &Path, (name, bytes): &(String, Vec<u8>)) -> bool {
    fs::read(folder.join(name)).is_ok_and(|stored| stored == *bytes)
}

/// The bounds that the certificate in `folder` claims, if it is about the user's own text in `subject`.
pub fn claimed(folder: &Path, subject: &Subject) -> Option<Bounds> {
    let heading = Heading::read(folder)?;
    let same_claim = (heading.claim, &heading.class) == (subject.claim, subject.class);
    let same_text = subject.input.last().is_none_or(|own| holds(folder, own));
    (same_claim && same_text).then(|| heading.bounds())
}

/// `input` with the conversion that `folder` has of it, if that is another one.
pub fn other_conversion(folder: &Path, input: &Input) -> Option<Input> {
    let [conversion, original] = &input.files[..] else { return None };
    if holds(folder, conversion) {
        return None;
    }
    let saved = Reader::open(folder.join(&conversion.0)).ok()?.single().ok()?;
    let files = [&saved.files[..], std::slice::from_ref(original)].concat();
    Some(Input { automaton: saved.automaton, files, ..input.clone() })
}

/// The standing in `folder`, whose certificate is [`claimed`] for `subject` and has been verified.
pub fn load(folder: &Path, subject: &Subject) -> Option<Standing> {
    let read = |name: &str| fs::read(folder.join(name)).ok();
    let manifest: Manifest = serde_json::from_slice(&read(MANIFEST)?).ok()?;
    if !subject.input.iter().all(|file| holds(folder, file)) {
        return None;
    }
    let alphabet = &subject.automaton.alphabet;
    let name = manifest.sha256.keys().find(|name| name.starts_with("automaton."))?;
    let result = Reader::open(folder.join(name)).ok()?.single().ok()?;
    // The file may tell apart letters that the input does not, as an audited one can.
    let best = result.automaton.over(alphabet).ok()?.nba;
    let coloured = match subject.class.is_buchi() {
        true => subject.class.shape.contains(&best).then_some(None)?,
        false => Some(trimmed(&result.member_of(subject.class)?.over(alphabet))),
    };
    let proof = match read("proof.drat.gz") {
        None => String::from_utf8(read("proof.drat")?).ok()?,
        Some(packed) => {
            let mut text = String::new();
            GzDecoder::new(&packed[..]).read_to_string(&mut text).ok().map(|_| text)?
        }
    };
    let used = letters(alphabet, &manifest.letters)?;
    // Two letters that only an audited automaton told apart would now be one.
    if used.iter().collect::<BTreeSet<_>>().len() < used.len() {
        return None;
    }
    let saved = read(WORDS).and_then(|text| serde_json::from_slice::<Words>(&text).ok());
    let saved = saved.and_then(|saved| Some((letters(alphabet, &saved.letters)?, saved.words)));
    let (table, words) =
        saved.unwrap_or((used.clone(), [&manifest.good[..], &manifest.bad].concat()));
    let label = |word: &Lasso| {
        let word = word.map(|a| table[a.index()]);
        let good = languages::accepts(&subject.automaton.nba, &word)
            != (subject.claim == Claim::Complement);
        (word, good)
    };
    let in_range = |word: &&Lasso| word.letters().all(|a| a.index() < table.len());
    let patterns = manifest.patterns.iter().map(|pattern| pattern.to_nba(used.len()));
    Some(Standing {
        best,
        coloured,
        words: words.iter().filter(in_range).map(label).collect(),
        refutation: Arc::new(Refutation {
            states: manifest.lower_bound - 1,
            patterns: patterns.collect::<Option<_>>()?,
            letters: used,
            tours: manifest.tours.unwrap_or_default(),
            anchors: manifest.anchors,
            blocks: manifest.blocks,
            proof,
        }),
    })
}
