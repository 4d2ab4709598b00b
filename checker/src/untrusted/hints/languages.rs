//! Finds a witness for each inclusion that `buchimin-verified` will ask about: those of
//! Language.v, over one alphabet for all automata, and those in the conditions of blocks.

use super::original::Equivalence;
use super::output::{Numbered, Output, Written};
use super::tableau::Tableaux;
use crate::trusted::alphabet::Alphabet;
use crate::trusted::automata::Automata;
use crate::trusted::bdd::{Bdd, Name};
use crate::trusted::buchi::{Buchi, Edge, Letter};
use crate::trusted::failure::Result;
use crate::trusted::formats::text::decode;
use crate::trusted::manifest::{Block, Claim, Pattern};
use crate::trusted::searches::Searches;
use crate::trusted::source::Source;
use crate::trusted::{limits, ltl};
use std::collections::BTreeSet;

struct Inclusions<'a> {
    searches: &'a dyn Searches,
    output: &'a mut Output,
}

pub fn write(
    automata: &Automata,
    original: Option<Equivalence>,
    searches: &dyn Searches,
    output: &mut Output,
) -> Result<()> {
    let mut inclusions = Inclusions { searches, output };
    match automata.files.original.as_ref().filter(|file| file.name == "original.ltl") {
        Some(file) => {
            let text = decode(&file.bytes)?;
            let formula = ltl::read_original(&text, &automata.bdd, &mut Vec::new())?;
            inclusions.of_formula(automata, &Tableaux::new(&formula, automata, searches)?)?;
        }
        None => inclusions.of_automata(automata, original)?,
    }
    inclusions.of_blocks(automata)
}

fn row<'a>(automata: &'a Automata) -> impl Iterator<Item = &'a Source> {
    automata.chain.iter().chain([&automata.result])
}

fn is_complement(automata: &Automata) -> bool {
    automata.files.manifest.claim == Claim::Complement
}

impl Inclusions<'_> {
    fn include(&mut self, left: &Written, right: &Written) {
        let (a, b) = (&left.numbered.automaton, &right.numbered.automaton);
        match self.searches.inclusion(a, b, &|_| String::new()) {
            Ok(witness) => self.output.witness(left, right, &witness),
            Err(failure) => self.output.note(Some(&failure)),
        }
    }

    /// Writes the letters, and over them the input, the via automata and the result.
    fn spell(
        &mut self,
        automata: &Automata,
        alphabet: &Alphabet,
        bdd: &Bdd,
    ) -> Result<Vec<Written>> {
        for name in &bdd.names.items {
            self.output.line("name", name.bytes().map(usize::from));
        }
        for letter in &alphabet.letters {
            self.output.line("letter", letter.iter().copied());
        }
        let spell = |source| Ok(self.output.automaton(Numbered::spelled(source, alphabet)?));
        row(automata).map(spell).collect()
    }

    fn of_automata(&mut self, automata: &Automata, original: Option<Equivalence>) -> Result<()> {
        let Some(Equivalence { bdd, alphabet, original, within_input, covers_input }) = original
        else {
            let sources: Vec<_> = row(automata).collect();
            let alphabet = Alphabet::whole(automata.symbols.as_deref(), &sources, &automata.bdd)?;
            let row = self.spell(automata, &alphabet, &automata.bdd)?;
            self.along(&row, automata, &alphabet);
            return Ok(());
        };
        let row = self.spell(automata, &alphabet, &bdd)?;
        let original = self.output.automaton(original);
        self.output.witness(&original, &row[0], &within_input);
        self.output.witness(&row[0], &original, &covers_input);
        self.output.line("original", []);
        self.along(&row, automata, &alphabet);
        Ok(())
    }

    /// Compares each automaton of the row with the next.
    fn along(&mut self, row: &[Written], automata: &Automata, alphabet: &Alphabet) {
        for second in 1..row.len() {
            let (a, b) = (&row[second - 1], &row[second]);
            if is_complement(automata) && second == automata.chain.len() {
                let all = Numbered::plain(Buchi::universal(alphabet.letters.len()));
                let all = self.output.automaton(all);
                let union = self.output.automaton(a.numbered.union(&b.numbered));
                self.include(&all, &union);
            } else {
                self.include(a, b);
                self.include(b, a);
            }
        }
    }

    fn of_formula(&mut self, automata: &Automata, tableaux: &Tableaux) -> Result<()> {
        let tests = tableaux.tests();
        let (models, others) = (tableaux.models.source(), tableaux.others.source());
        let sources: Vec<_> = row(automata).chain([&tests, &models, &others]).collect();
        let alphabet = Alphabet::of_classes(&sources, tableaux.bdd())?;
        let mut row = self.spell(automata, &alphabet, tableaux.bdd())?;

        let models = self.output.automaton(Numbered::spelled(&models, &alphabet)?);
        tableaux.write(&tableaux.models, &models, self.output);
        let others = self.output.automaton(if is_complement(automata) {
            Numbered::spelled(&others, &alphabet)?
        } else {
            tableaux.others.over_guide()
        });
        tableaux.write(&tableaux.others, &others, self.output);

        if let Some(result) = row.pop_if(|_| is_complement(automata)) {
            self.include(&others, &result);
        }
        row.insert(0, models);
        row.windows(2).for_each(|pair| self.include(&pair[0], &pair[1]));
        Ok(())
    }

    fn of_blocks(&mut self, automata: &Automata) -> Result<()> {
        let (manifest, result) = (&automata.files.manifest, &automata.result);
        let over = |letters| {
            Numbered::spelled(result, &Alphabet::of_letters(letters, &[result], &automata.bdd)?)
        };
        let mut included = BTreeSet::new();
        let mut lefts = Vec::new();
        for block in &manifest.blocks {
            match *block {
                Block::Include { pattern } if included.insert(pattern) => {
                    lefts.extend(manifest.patterns.get(pattern).and_then(of_pattern));
                }
                Block::Exchange { first, second, ref also } => {
                    let pairs = [[first, second]].into_iter().chain(also.iter().copied());
                    lefts.extend(swapped(&automata.letters, pairs).map(over).transpose()?);
                }
                Block::Sorted { first, second } => {
                    let pairs = [[first, second]].into_iter();
                    lefts.extend(swapped(&automata.letters, pairs).map(over).transpose()?);
                }
                Block::Shortcut { letter } => {
                    let own = over(automata.letters.clone())?;
                    lefts
                        .push(Numbered { automaton: own.automaton.with_shortcuts(letter)?, ..own });
                }
                _ => {}
            }
        }
        if !lefts.is_empty() {
            let right = self.output.automaton(over(automata.letters.clone())?);
            for left in lefts {
                let left = self.output.automaton(left);
                self.include(&left, &right);
            }
        }
        Ok(())
    }
}

/// The letters with each pair swapped, unless one of them does not exist.
fn swapped(
    letters: &[Vec<Name>],
    pairs: impl Iterator<Item = [Letter; 2]>,
) -> Option<Vec<Vec<Name>>> {
    let mut letters = letters.to_vec();
    for [a, b] in pairs.map(|pair| pair.map(|Letter(index)| index as usize)) {
        letters.get(a.max(b))?;
        letters.swap(a, b);
    }
    Some(letters)
}

/// The pattern from its state 0, unless it is malformed.
fn of_pattern(pattern: &Pattern) -> Option<Numbered> {
    limits::STATES.check(pattern.states).ok().filter(|()| pattern.states > 0)?;
    let mut edges = vec![Vec::new(); pattern.states];
    for &(from, letter, to, marked) in &pattern.edges {
        edges.get(to)?;
        edges.get_mut(from)?.push(Edge { letter, to, marked });
    }
    Some(Numbered::plain(Buchi::new(vec![0], edges)))
}
