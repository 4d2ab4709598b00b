//! What finite words do to an automaton, as sets and relations of states.

use crate::automaton::{BitSet, Lasso, Letter, Nba, State};

/// A relation on the states of one automaton, as rows of bits.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Relation {
    states: usize,
    bits: Vec<u64>,
}

impl Relation {
    fn empty(states: usize) -> Self {
        Self { states, bits: vec![0; states * states.div_ceil(64)] }
    }

    fn identity(states: usize) -> Self {
        let mut relation = Self::empty(states);
        let width = relation.width();
        (0..states).for_each(|q| relation.bits[q * width + q / 64] |= 1 << (q % 64));
        relation
    }

    fn width(&self) -> usize {
        self.states.div_ceil(64)
    }

    #[inline]
    fn row(&self, from: State) -> &[u64] {
        &self.bits[from * self.width()..][..self.width()]
    }

    #[inline]
    fn contains(&self, from: State, to: State) -> bool {
        self.row(from)[to / 64] >> (to % 64) & 1 == 1
    }

    fn successors(&self, from: State) -> impl Iterator<Item = State> + '_ {
        BitSet::members_of(self.row(from))
    }

    #[inline]
    fn add_row(&mut self, from: State, row: &[u64]) {
        let own = &mut self.bits[from * row.len()..];
        own.iter_mut().zip(row).for_each(|(own, other)| *own |= other);
    }

    /// Adds the composition of `first` and `second`.
    fn add_product(&mut self, first: &Self, second: &Self) {
        if self.width() == 1 {
            for (own, &row) in self.bits.iter_mut().zip(&first.bits) {
                *own = BitSet::members_of(&[row]).fold(*own, |sum, via| sum | second.bits[via]);
            }
            return;
        }
        for from in 0..self.states {
            first.successors(from).for_each(|via| self.add_row(from, second.row(via)));
        }
    }

    /// The reflexive and transitive closure, by Warshall's algorithm.
    fn star(&self) -> Self {
        let mut closure = Self::identity(self.states);
        (0..self.states).for_each(|from| closure.add_row(from, self.row(from)));
        let mut row = Vec::new();
        for via in 0..self.states {
            if self.width() == 1 {
                let onwards = closure.bits[via];
                closure.bits.iter_mut().for_each(|own| *own |= (*own >> via & 1) * onwards);
                continue;
            }
            row.clear();
            row.extend_from_slice(closure.row(via));
            for from in 0..self.states {
                if closure.contains(from, via) {
                    closure.add_row(from, &row);
                }
            }
        }
        closure
    }

    fn pre(&self, targets: &BitSet) -> BitSet {
        let meets =
            |&from: &State| self.row(from).iter().zip(targets.words()).any(|(a, b)| a & b != 0);
        BitSet::from_members(self.states, (0..self.states).filter(meets))
    }

    fn is_subset(&self, other: &Self) -> bool {
        self.bits.iter().zip(&other.bits).all(|(a, b)| a & !b == 0)
    }
}

/// Between which states a set of finite words has a path, and a path with a marked edge.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Profile {
    any: Relation,
    marked: Relation,
}

impl Profile {
    pub fn states(&self) -> usize {
        self.any.states
    }

    pub fn loops_at(&self, state: State) -> bool {
        self.any.contains(state, state)
    }

    pub fn loops_marked_at(&self, state: State) -> bool {
        self.marked.contains(state, state)
    }

    /// The number of paths that it records.
    pub fn weight(&self) -> u32 {
        self.any.bits.iter().chain(&self.marked.bits).map(|word| word.count_ones()).sum()
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.any.is_subset(&other.any) && self.marked.is_subset(&other.marked)
    }

    pub fn post(&self, sources: &BitSet) -> BitSet {
        let mut targets = BitSet::new(self.states());
        sources.iter().for_each(|from| targets.add_words(self.any.row(from)));
        targets
    }

    pub fn pre(&self, targets: &BitSet) -> BitSet {
        self.any.pre(targets)
    }

    /// Every pair of states with a path, and whether one has a marked edge.
    pub fn paths(&self) -> impl Iterator<Item = (State, State, bool)> + '_ {
        (0..self.any.states).flat_map(move |from| {
            self.any.successors(from).map(move |to| (from, to, self.marked.contains(from, to)))
        })
    }

    /// These words and those of `other`.
    pub fn or(mut self, other: &Self) -> Self {
        for from in 0..self.any.states {
            self.any.add_row(from, other.any.row(from));
            self.marked.add_row(from, other.marked.row(from));
        }
        self
    }

    /// These words followed by those of `next`.
    pub fn then(&self, next: &Self) -> Self {
        let mut any = Relation::empty(self.any.states);
        let mut marked = any.clone();
        any.add_product(&self.any, &next.any);
        marked.add_product(&self.any, &next.marked);
        marked.add_product(&self.marked, &next.any);
        Self { any, marked }
    }

    /// One or more of these words in a row.
    pub fn plus(&self) -> Self {
        let star = Self { any: self.any.star(), marked: Relation::empty(self.any.states) };
        star.then(self).then(&star)
    }

    /// The states that accept some infinite sequence of these words.
    pub fn omega(&self) -> BitSet {
        let (states, star) = (self.any.states, self.any.star());
        let returns =
            |&from: &State| self.marked.successors(from).any(|to| star.contains(to, from));
        star.pre(&BitSet::from_members(states, (0..states).filter(returns)))
    }
}

/// An automaton's edges by letter.
pub struct Steps {
    nba: Nba,
    by_letter: Vec<Vec<(State, State, bool)>>,
}

impl Steps {
    pub fn new(nba: &Nba) -> Self {
        let mut by_letter = vec![Vec::new(); nba.letters()];
        for (from, edge) in nba.all_edges() {
            by_letter[edge.letter.index()].push((from, edge.to, edge.marked));
        }
        Self { nba: nba.clone(), by_letter }
    }

    pub fn nba(&self) -> &Nba {
        &self.nba
    }

    pub fn edges_on(&self, letter: Letter) -> &[(State, State, bool)] {
        &self.by_letter[letter.index()]
    }

    pub fn post(&self, sources: &BitSet, letter: Letter) -> BitSet {
        let edges = self.edges_on(letter).iter().filter(|edge| sources.contains(edge.0));
        BitSet::from_members(self.nba.states(), edges.map(|edge| edge.1))
    }

    pub fn pre(&self, letter: Letter, targets: &BitSet) -> BitSet {
        let edges = self.edges_on(letter).iter().filter(|edge| targets.contains(edge.1));
        BitSet::from_members(self.nba.states(), edges.map(|edge| edge.0))
    }

    /// The states that `word` leads to.
    pub fn reached(&self, word: &[Letter]) -> BitSet {
        word.iter().fold(self.nba.initial_set(), |set, &letter| self.post(&set, letter))
    }

    /// The states from which `word` leads into `targets`.
    pub fn pre_word(&self, word: &[Letter], targets: &BitSet) -> BitSet {
        word.iter().rev().fold(targets.clone(), |set, &letter| self.pre(letter, &set))
    }

    /// The profile of `letter` followed by the words of `rest`.
    pub fn prepend(&self, letter: Letter, rest: &Profile) -> Profile {
        let mut any = Relation::empty(self.nba.states());
        let mut marked = any.clone();
        for &(from, to, mark) in self.edges_on(letter) {
            any.add_row(from, rest.any.row(to));
            marked.add_row(from, if mark { &rest.any } else { &rest.marked }.row(to));
        }
        Profile { any, marked }
    }

    pub fn profile(&self, word: &[Letter]) -> Profile {
        let states = self.nba.states();
        let nothing = Profile { any: Relation::identity(states), marked: Relation::empty(states) };
        word.iter().rev().fold(nothing, |rest, &letter| self.prepend(letter, &rest))
    }

    /// The profile of `word` repeated `least` times or more.
    pub fn powers(&self, word: &[Letter], least: usize) -> Profile {
        self.profile(&word.repeat(least - 1)).then(&self.profile(word).plus())
    }

    /// The states that accept `word`.
    pub fn accepting(&self, word: &Lasso) -> BitSet {
        self.pre_word(word.stem(), &self.profile(word.cycle()).omega())
    }

    /// The work units of one operation on a [`Profile`].
    pub fn profile_work(&self) -> u64 {
        let states = self.nba.states();
        (20 + states * states * states.div_ceil(64) / 6) as u64
    }

    /// The work units of one [`Steps::post`] or [`Steps::pre`].
    pub fn set_work(&self, letter: Letter) -> u64 {
        6 + self.edges_on(letter).len() as u64 / 5
    }
}
