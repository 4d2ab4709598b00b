//! The automata of a certificate, over one alphabet, and what they say about its words.

use super::acceptance::Condition;
use super::alphabet::Alphabet;
use super::bdd::{Bdd, Name};
use super::buchi::Buchi;
use super::comparison::compare;
use super::directory::{Directory, File};
use super::failure::Result;
use super::graph::Numbering;
use super::limits;
use super::manifest::{AlphabetKind, Claim, Lasso, LetterName};
use super::searches::Searches;
use super::source::Source;
use super::words::{Word, Words};
use super::{statement, unfolding};

/// The automata of a certificate, over one alphabet.
pub struct Automata<'a> {
    pub files: &'a Directory,
    pub bdd: Bdd,
    /// The input and the via automata.
    pub chain: Vec<Source>,
    /// An automaton with the language of the result. It may have more states.
    pub result: Source,
    pub written: Written,
    /// The alphabet, if it consists of symbols.
    pub symbols: Option<Vec<Name>>,
    /// The letters of the manifest.
    pub letters: Vec<Vec<Name>>,
}

/// The result as its file gives it.
pub struct Written {
    pub graph: Source,
    pub condition: Condition,
}

/// The letters of the manifest, each as its true names in increasing order.
fn letters(listed: &[LetterName], by_symbols: bool, bdd: &mut Bdd) -> Result<Vec<Vec<Name>>> {
    let mut letters = Numbering::default();
    for (index, letter) in listed.iter().enumerate() {
        let names = match letter {
            LetterName::Symbol(symbol) if by_symbols => std::slice::from_ref(symbol),
            LetterName::Valuation(names) if !by_symbols => names,
            _ => return Err(rejected!("letter {index} does not fit the kind of alphabet")),
        };
        let mut valuation: Vec<Name> = names.iter().map(|n| bdd.names.number(n.clone())).collect();
        valuation.sort_unstable();
        valuation.dedup();
        require!(letters.number(valuation) == index, "letter {index} repeats an earlier one");
    }
    Ok(letters.items)
}

impl<'a> Automata<'a> {
    pub fn read(files: &'a Directory, lines: &mut Vec<String>) -> Result<Self> {
        let manifest = &files.manifest;
        let separates = manifest.claim == Claim::Separates;
        require!(
            separates == files.chain.is_empty(),
            "only \"separates\" has no input, and it has none"
        );
        let mut bdd = Bdd::new();
        let read = |file: &File| {
            let automaton = file.automaton(&mut bdd, lines)?;
            Source::as_written(automaton).map_err(|failure| failure.at(&file.name))
        };
        let chain = files.chain.iter().map(read).collect::<Result<Vec<_>>>()?;
        let own = files.result.automaton(&mut bdd, lines)?;
        let written = Written { graph: own.graph.clone(), condition: own.condition.clone() };
        let result = if manifest.class.is_buchi() || own.condition.is_conjunction() {
            Source::as_written(own)
        } else {
            unfolding::unfold(&own.graph, &own.condition)
        };
        let result = result.map_err(|failure| failure.at(&files.result.name))?;

        let by_symbols = manifest.alphabet == AlphabetKind::Symbols;
        let declared = bdd.names.items.len();
        let letters = letters(&manifest.letters, by_symbols, &mut bdd)?;
        let names: Vec<Name> = match chain.first() {
            _ if !by_symbols => {
                let all_hoa = chain.iter().chain([&result]).all(|source| source.is_hoa);
                require!(all_hoa, "a BA file needs the alphabet \"symbols\"");
                (0..declared).collect()
            }
            Some(input) => {
                // `Original::fit_alphabet` decides whether the original allows this.
                let converted = files.original.is_some();
                require!(
                    !input.is_hoa || converted,
                    "input.hoa needs the alphabet \"propositions\""
                );
                input.names.clone()
            }
            None => letters.concat(),
        };
        // The alphabet consists of distinct names, so any further name makes a difference here.
        require!(
            names.len() == bdd.names.items.len(),
            "an automaton or a letter names something outside the alphabet"
        );
        lines.push(statement::alphabet(&names, by_symbols, &bdd));
        let symbols = by_symbols.then_some(names);
        Ok(Self { files, bdd, chain, result, written, symbols, letters })
    }

    /// The input equals via-1, and so on, and the last of them equals or complements the result.
    pub fn check_language(&self, searches: &dyn Searches) -> Result<()> {
        let files = self.files.chain.iter().chain([&self.files.result]).map(|file| &file.name[..]);
        let all: Vec<_> = files.zip(self.chain.iter().chain([&self.result])).collect();
        for (index, pair) in all.windows(2).enumerate() {
            let complement =
                index + 2 == all.len() && self.files.manifest.claim == Claim::Complement;
            compare([pair[0], pair[1]], complement, self.symbols.as_deref(), &self.bdd, searches)?;
        }
        Ok(())
    }

    pub fn over_letters(&self, source: &Source) -> Result<Buchi> {
        Alphabet::of_letters(self.letters.clone(), &[source], &self.bdd)?.spell(source)
    }

    /// Checks the good or the bad words on the input, or without one on the result.
    pub fn check_words(
        &self,
        words: &mut Words,
        lassos: &[Lasso],
        kind: &str,
    ) -> Result<Vec<Word>> {
        let judge = self.over_letters(self.chain.first().unwrap_or(&self.result))?;
        let name = &self.files.chain.first().unwrap_or(&self.files.result).name;
        let wanted = (kind == "good") != (self.files.manifest.claim == Claim::Complement);
        let mut nodes = Vec::new();
        for (index, lasso) in lassos.iter().enumerate() {
            limits::WORD.check(lasso.stem.len() + lasso.r#loop.len())?;
            let node = words.lasso(lasso).map_err(|f| f.at(format!("{kind} word {index}")))?;
            let accepted = !judge.sharing(&judge.initial, &words.edges, &[node])?[0].is_empty();
            let verb = if accepted { "accepts" } else { "rejects" };
            require!(accepted == wanted, "{name} {verb} {kind} word {index}");
            nodes.push(node);
        }
        Ok(nodes)
    }
}
