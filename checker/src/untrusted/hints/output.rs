//! The lines of a file of hints: each is a keyword and some numbers.

use crate::trusted::alphabet::{Alphabet, Origin};
use crate::trusted::buchi::{Buchi, Edge};
use crate::trusted::failure::{Failure, Result};
use crate::trusted::inclusion::{Member, Witness};
use crate::trusted::source::Source;
use std::fs::File;
use std::io::{self, BufWriter, Write};

const VERSION: usize = 1;

/// An automaton, with the number that `buchimin-verified` gives to each of its states.
pub struct Numbered {
    pub automaton: Buchi,
    pub numbers: Vec<usize>,
}

impl Numbered {
    /// The states keep their numbers.
    pub fn plain(automaton: Buchi) -> Self {
        Self { numbers: (0..automaton.edges().len()).collect(), automaton }
    }

    /// Numbered as in Spelling.v.
    pub fn spelled(source: &Source, alphabet: &Alphabet) -> Result<Self> {
        let (automaton, origins) = alphabet.spell_with_origins(source)?;
        let levels = source.levels();
        let number = |origin: &Origin| origin.state * levels + origin.level;
        Ok(Self { automaton, numbers: origins.iter().map(number).collect() })
    }

    /// Numbered as in Combinations.v.
    pub fn union(&self, other: &Self) -> Self {
        let even = self.numbers.iter().map(|number| 2 * number);
        let odd = other.numbers.iter().map(|number| 2 * number + 1);
        Self {
            automaton: self.automaton.union(&other.automaton),
            numbers: even.chain(odd).collect(),
        }
    }
}

/// An automaton that has been written. Later lines name it by its `index`.
pub struct Written {
    pub index: usize,
    pub numbered: Numbered,
}

pub struct Output {
    file: BufWriter<File>,
    /// The first failure to write.
    state: io::Result<()>,
    automata: usize,
}

impl Output {
    pub fn new(file: BufWriter<File>) -> Self {
        let mut output = Self { file, state: Ok(()), automata: 0 };
        output.line("hints", [VERSION]);
        output
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.state?;
        self.file.flush()
    }

    pub fn line(&mut self, keyword: &str, numbers: impl IntoIterator<Item = usize>) {
        if self.state.is_ok() {
            let file = &mut self.file;
            self.state = write!(file, "{keyword}")
                .and_then(|()| numbers.into_iter().try_for_each(|n| write!(file, " {n}")))
                .and_then(|()| writeln!(file));
        }
    }

    /// Says so if a search gave up, since then missing hints do not speak against the certificate.
    pub fn note(&mut self, failure: Option<&Failure>) {
        if failure.is_some_and(|failure| !matches!(failure, Failure::Rejected(_))) {
            self.line("unfinished", []);
        }
    }

    pub fn automaton(&mut self, numbered: Numbered) -> Written {
        let Numbered { automaton, numbers } = &numbered;
        self.line("automaton", automaton.initial.iter().map(|&state| numbers[state]));
        for (edges, &number) in automaton.edges().iter().zip(numbers) {
            let fields =
                |edge: &Edge| [edge.letter.0 as usize, numbers[edge.to], edge.marked.into()];
            self.line("state", [number].into_iter().chain(edges.iter().flat_map(fields)));
        }
        self.automata += 1;
        Written { index: self.automata - 1, numbered }
    }

    pub fn witness(&mut self, left: &Written, right: &Written, witness: &Witness) {
        self.line("witness", [left.index, right.index].into_iter().chain(witness.start.clone()));
        let fields = |member: &Member| {
            let [slots, passed] = [member.slots, member.passed].map(halves);
            [right.numbered.numbers[member.state], slots[0], slots[1], passed[0], passed[1]]
        };
        for node in &witness.nodes {
            let head = [left.numbered.numbers[node.state], node.view.len()];
            let view = node.view.iter().flat_map(fields);
            self.line("position", head.into_iter().chain(view).chain(node.next.iter().copied()));
        }
    }
}

/// The low and the high 32 bits. OCaml's integers have only 63.
fn halves(mask: u64) -> [usize; 2] {
    [mask as u32 as usize, (mask >> 32) as usize]
}
