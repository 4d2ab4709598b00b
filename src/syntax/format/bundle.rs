//! The edges of an automaton as writers need them: one per source, target and marks.

use rustc_hash::FxHashMap;

use crate::automaton::condition::Marks;
use crate::automaton::label::Cube;
use crate::automaton::{Alphabet, Edge, Letter, Move, Nba, State, limits};
use crate::base::error::Error;

#[derive(Clone, Copy, Debug)]
pub struct Bundle {
    pub to: State,
    pub marks: Marks,
    /// An index into [`Bundles::labels`].
    pub label: usize,
}

pub struct Bundles {
    /// Per state, by target.
    pub rows: Vec<Vec<Bundle>>,
    /// The distinct sets of letters, so that each is put into words once.
    pub labels: Vec<Vec<Letter>>,
}

impl Bundles {
    pub fn of(nba: &Nba) -> Self {
        let step = |&Edge { letter, to, marked }| Move { letter, to, marks: marked.into() };
        Self::new(nba.states(), |from| nba.edges(from).iter().map(step).collect())
    }

    /// The `moves` of a state are sorted by letter.
    pub fn new(states: usize, moves: impl Fn(State) -> Vec<Move>) -> Self {
        let mut labels = Vec::new();
        let mut numbers: FxHashMap<Vec<Letter>, usize> = FxHashMap::default();
        let row = |from: State| {
            let mut edges = moves(from);
            edges.sort_by_key(|edge| (edge.to, edge.marks));
            let groups = edges.chunk_by(|a, b| (a.to, a.marks) == (b.to, b.marks));
            let bundles = groups.map(|group| {
                let letters = group.iter().map(|edge| edge.letter).collect();
                let label = *numbers.entry(letters).or_insert_with_key(|letters| {
                    labels.push(letters.clone());
                    labels.len() - 1
                });
                Bundle { to: group[0].to, marks: group[0].marks, label }
            });
            bundles.collect()
        };
        let rows = (0..states).map(row).collect();
        Self { rows, labels }
    }

    /// Checks, before any is spelled, that the labels over symbols are not too long as valuations.
    pub fn check_symbols(&self, alphabet: &Alphabet) -> Result<(), Error> {
        let letters = self.rows.iter().flatten().map(|edge| self.labels[edge.label].len());
        let symbols = if alphabet.is_symbols() { alphabet.len() } else { 0 };
        limits::LITERALS.check(letters.sum::<usize>() * symbols)
    }

    /// Each label as `spell` writes its sum of products.
    pub fn spelled<T>(
        &self,
        alphabet: &Alphabet,
        spell: impl Fn(&[Cube]) -> T,
    ) -> Result<Vec<T>, Error> {
        self.check_symbols(alphabet)?;
        let mut uses = vec![0; self.labels.len()];
        self.rows.iter().flatten().for_each(|edge| uses[edge.label] += 1);
        let mut literals = 0;
        let label = |(letters, uses): (&Vec<Letter>, usize)| {
            let cubes = alphabet.label(letters)?;
            literals += uses * cubes.iter().map(Vec::len).sum::<usize>();
            limits::LITERALS.check(literals).map(|()| spell(&cubes))
        };
        self.labels.iter().zip(uses).map(label).collect()
    }
}
