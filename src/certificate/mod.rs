//! Certificates, as docs/certificate.md specifies them.

mod directory;
mod manifest;
mod resume;

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;

use flate2::{Compression, write::GzEncoder};
use sha2::{Digest, Sha256};

pub use directory::Directory;
pub use manifest::Claim;
pub use resume::{Bounds, Heading, claimed, load, other_conversion};

use crate::automaton::{Acceptance, Alphabet, Automaton, FullClass, Lasso, Letter, Nba};
use crate::base::error::Error;
use crate::bounds::Standing;
use crate::bounds::lower::{Refutation, cadical};
use crate::syntax::format::{self, Format, Input, Sheet};
pub(crate) use manifest::Manifest;
use manifest::Pattern;

pub const MANIFEST: &str = "certificate.json";
/// A proof of this many bytes or more is compressed.
const LARGE_PROOF: usize = 1 << 20;

/// File names and contents.
pub type Files = Vec<(String, Vec<u8>)>;

/// What a certificate is about.
pub struct Subject<'a> {
    pub claim: Claim,
    pub class: &'a FullClass,
    /// The input's files; none for [`Claim::Separates`].
    pub input: &'a [(String, Vec<u8>)],
    /// Gives the alphabet and the name.
    pub automaton: &'a Automaton,
}

impl<'a> Subject<'a> {
    pub fn of(input: &'a Input, class: &'a FullClass, complement: bool) -> Self {
        let claim = if complement { Claim::Complement } else { Claim::Equivalent };
        Self { claim, class, input: &input.files, automaton: &input.automaton }
    }

    /// `nba` over the subject's alphabet. A name describes a language, so a complement has none.
    pub fn result(&self, nba: Nba) -> Automaton {
        let name = self.automaton.name.clone().filter(|_| self.claim != Claim::Complement);
        Automaton { name, ..self.automaton.with_nba(nba) }
    }

    /// The file with the best automaton of `standing`.
    pub fn result_file(&self, standing: &Standing) -> Result<(String, Vec<u8>), Error> {
        let (result, marks) = (self.result(standing.best.clone()), self.class.shape.acceptance);
        let in_ba = self.input.iter().any(|(name, _)| name == "input.ba")
            && self.class.is_buchi()
            && marks == Acceptance::State
            && result.nba.initial().len() == 1;
        let format = if in_ba { Format::Ba } else { Format::Hoa };
        let text = match &standing.coloured {
            Some(own) => format::write_sheet(&Sheet::coloured(&result, own, marks), format)?,
            None => format::write_with(&result, format, marks)?,
        };
        Ok((format!("automaton.{}", format.extension()), text.into_bytes()))
    }

    /// The certificate for a search's standing, and if asked the words to continue from.
    pub fn certify(&self, standing: &Standing, with_words: bool) -> Result<Files, Error> {
        let file = self.result_file(standing)?;
        let mut files = self.assemble(vec![file], standing.upper(), &standing.refutation, &[]);
        files.extend(with_words.then(|| self.words_file(standing)));
        Ok(files)
    }

    /// The certificate with the given `automaton.*` file. Its sample holds what the
    /// refutation needs and all of `words`, each of which is given with whether it is good.
    pub fn assemble(
        &self,
        automata: Files,
        size: usize,
        refutation: &Refutation,
        words: &[(Lasso, bool)],
    ) -> Files {
        let mut files =
            [self.input.to_vec(), automata, vec![proof_file(&refutation.proof)]].concat();
        let mut letters = refutation.letters.clone();
        let (mut good, mut bad) = refutation.sample();
        for (word, is_good) in words {
            let word = word.map(|letter| local_letter(&mut letters, letter));
            if *is_good { &mut good } else { &mut bad }.insert(word);
        }
        let alphabet: &Alphabet = &self.automaton.alphabet;
        if self.claim == Claim::Separates && alphabet.is_symbols() {
            Letter::all(alphabet.len()).for_each(|letter| _ = local_letter(&mut letters, letter));
        }
        let tool = [("buchimin", env!("CARGO_PKG_VERSION")), ("solver", cadical::version())];
        let listed = |(name, bytes): &(String, Vec<u8>)| (name.clone(), digest(bytes));
        let format = if self.class.is_buchi() { refutation.format() } else { 3 };
        let manifest = Manifest {
            format,
            tool: tool.into_iter().map(|(key, value)| (key.to_owned(), value.to_owned())).collect(),
            claim: self.claim,
            class: self.class.clone(),
            size,
            lower_bound: refutation.lower_bound(),
            alphabet: if alphabet.is_symbols() { "symbols" } else { "propositions" }.to_owned(),
            letters: letters.into_iter().map(|letter| alphabet.concrete(letter)).collect(),
            good: shortest_first(good),
            bad: shortest_first(bad),
            patterns: refutation.patterns.iter().map(Pattern::from).collect(),
            tours: (format > 1).then(|| refutation.tours.clone()),
            anchors: refutation.anchors.clone(),
            blocks: refutation.blocks.clone(),
            sha256: files.iter().map(listed).collect::<BTreeMap<_, _>>(),
        };
        files.push((MANIFEST.to_owned(), manifest.to_text()));
        files
    }
}

/// The place of `letter` among `letters`, to which it is added if need be.
fn local_letter(letters: &mut Vec<Letter>, letter: Letter) -> Letter {
    Letter::new(letters.iter().position(|&known| known == letter).unwrap_or_else(|| {
        letters.push(letter);
        letters.len() - 1
    }))
}

fn shortest_first(words: BTreeSet<Lasso>) -> Vec<Lasso> {
    let mut words: Vec<Lasso> = words.into_iter().collect();
    words.sort_by_key(Lasso::positions);
    words
}

fn proof_file(proof: &str) -> (String, Vec<u8>) {
    if proof.len() < LARGE_PROOF {
        return ("proof.drat".to_owned(), proof.into());
    }
    let mut encoder = GzEncoder::new(Vec::new(), Compression::new(2));
    let packed = encoder.write_all(proof.as_bytes()).and_then(|()| encoder.finish());
    ("proof.drat.gz".to_owned(), packed.expect("memory takes any bytes"))
}

/// The SHA-256 digest, in lower-case hex.
pub fn digest(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}
