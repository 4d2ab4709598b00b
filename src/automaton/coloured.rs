//! Automata with several acceptance sets and any condition, over numbered letters.

use super::condition::{Condition, Marks, Sets, all_marks};
use super::{Edge, Letter, Nba, State, scc};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    pub letter: Letter,
    pub to: State,
    pub marks: Marks,
}

/// It accepts a word if an infinite run on it satisfies the condition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coloured {
    letters: usize,
    /// Sorted, without repeats.
    initial: Vec<State>,
    /// Per state, sorted and without repeats. Marks are on the sets that the condition names.
    moves: Vec<Vec<Move>>,
    condition: Condition,
}

impl Coloured {
    pub fn new(
        letters: usize,
        mut initial: Vec<State>,
        mut moves: Vec<Vec<Move>>,
        condition: Condition,
    ) -> Self {
        initial.sort_unstable();
        initial.dedup();
        let named = condition.named();
        for row in &mut moves {
            row.iter_mut().for_each(|step| step.marks &= named);
            row.sort_unstable();
            row.dedup();
        }
        Self { letters, initial, moves, condition }
    }

    /// `nba`, with `Inf(0)`.
    pub fn of(nba: &Nba) -> Self {
        let step = |&Edge { letter, to, marked }| Move { letter, to, marks: marked.into() };
        let rows = (0..nba.states()).map(|from| nba.edges(from).iter().map(step).collect());
        Self::new(nba.letters(), nba.initial().to_vec(), rows.collect(), Condition::inf(0))
    }

    pub fn letters(&self) -> usize {
        self.letters
    }

    pub fn states(&self) -> usize {
        self.moves.len()
    }

    pub fn initial(&self) -> &[State] {
        &self.initial
    }

    pub fn condition(&self) -> &Condition {
        &self.condition
    }

    pub fn moves(&self, from: State) -> &[Move] {
        &self.moves[from]
    }

    pub fn moves_on(&self, from: State, letter: Letter) -> &[Move] {
        let row = &self.moves[from];
        let row = &row[row.partition_point(|step| step.letter < letter)..];
        &row[..row.iter().take_while(|step| step.letter == letter).count()]
    }

    /// Every move with its source.
    pub fn all_moves(&self) -> impl Iterator<Item = (State, Move)> + '_ {
        let rows = self.moves.iter().enumerate();
        rows.flat_map(|(from, row)| row.iter().map(move |&step| (from, step)))
    }

    pub fn move_count(&self) -> usize {
        self.moves.iter().map(Vec::len).sum()
    }

    pub fn is_state_based(&self) -> bool {
        self.moves.iter().all(|row| row.windows(2).all(|w| w[0].marks == w[1].marks))
    }

    pub fn is_deterministic(&self) -> bool {
        self.initial.len() <= 1
            && self.moves.iter().all(|row| row.windows(2).all(|w| w[0].letter != w[1].letter))
    }

    /// The strongly connected component of each state, as [`scc::components`] numbers them.
    pub fn components(&self) -> Vec<usize> {
        scc::components(self.states(), |from| self.moves[from].iter().map(|step| step.to))
    }

    /// Other moves, with these initial states and this condition.
    pub fn with_moves(&self, moves: Vec<Vec<Move>>) -> Self {
        Self::new(self.letters, self.initial.clone(), moves, self.condition.clone())
    }

    pub fn with_initial(&self, initial: Vec<State>) -> Self {
        Self::new(self.letters, initial, self.moves.clone(), self.condition.clone())
    }

    /// The automaton with `condition`, and each move changed, or dropped where `change` gives `None`.
    pub fn recoloured(
        &self,
        condition: Condition,
        mut change: impl FnMut(State, Move) -> Option<Move>,
    ) -> Self {
        let rows = self.moves.iter().enumerate();
        let rows = rows.map(|(from, row)| row.iter().filter_map(|&it| change(from, it)).collect());
        Self::new(self.letters, self.initial.clone(), rows.collect(), condition)
    }

    /// As [`Self::recoloured`], with the same condition.
    pub fn map_moves(&self, change: impl FnMut(State, Move) -> Option<Move>) -> Self {
        self.recoloured(self.condition.clone(), change)
    }

    /// Changes or drops the moves of one state. Those that stay must keep their order.
    pub fn retain(&mut self, from: State, keep: impl FnMut(&mut Move) -> bool) {
        self.moves[from].retain_mut(keep);
    }

    /// The automaton over `letters` new letters, with each old letter `i` replaced by `parts[i]`.
    pub fn split_letters(&self, letters: usize, parts: &[Vec<Letter>]) -> Self {
        let copies = |&step: &Move| {
            parts[step.letter.index()].iter().map(move |&letter| Move { letter, ..step })
        };
        let rows = self.moves.iter().map(|row| row.iter().flat_map(copies).collect());
        Self::new(letters, self.initial.clone(), rows.collect(), self.condition.clone())
    }

    /// The automaton over new letters, in which letter `i` acts as `meaning[i]` does here.
    pub fn with_letters(&self, meaning: &[Letter]) -> Self {
        let mut parts = vec![Vec::new(); self.letters];
        Letter::all(meaning.len()).zip(meaning).for_each(|(new, old)| parts[old.index()].push(new));
        self.split_letters(meaning.len(), &parts)
    }

    /// The reachable part without the states that are not `kept`, numbered breadth first. It has one
    /// state without moves if no initial state is kept.
    pub fn within(&self, kept: impl Fn(State) -> bool) -> Self {
        let mut order: Vec<State> = self.initial.iter().copied().filter(|&q| kept(q)).collect();
        let initial = (0..order.len().max(1)).collect();
        let mut number = vec![None; self.states()];
        order.iter().enumerate().for_each(|(new, &old)| number[old] = Some(new));
        let mut rows = Vec::new();
        while let Some(&from) = order.get(rows.len()) {
            let renumbered = self.moves[from].iter().filter(|step| kept(step.to)).map(|&step| {
                let to = *number[step.to].get_or_insert_with(|| {
                    order.push(step.to);
                    order.len() - 1
                });
                Move { to, ..step }
            });
            rows.push(renumbered.collect());
        }
        rows.resize(rows.len().max(1), Vec::new());
        Self::new(self.letters, initial, rows, self.condition.clone())
    }

    /// With generalized Büchi acceptance: one move for each source, letter and target. A run that
    /// takes it for ever can take the parallel ones in turn, so it gets all their marks.
    pub fn joined(&self) -> Self {
        let join = |parallel: &[Move]| Move {
            marks: parallel.iter().fold(0, |all, step| all | step.marks),
            ..parallel[0]
        };
        let row = |row: &Vec<Move>| {
            row.chunk_by(|a, b| (a.letter, a.to) == (b.letter, b.to)).map(join).collect()
        };
        self.with_moves(self.moves.iter().map(row).collect())
    }

    /// With generalized Büchi acceptance: a Büchi automaton whose first states have the languages of
    /// these. Its state `level * states + q` is q while it waits for set `level`.
    pub fn counted(&self) -> Nba {
        let (states, sets) = (self.states(), self.condition.sets());
        let row = |node: usize| {
            let edge = move |&Move { letter, to, marks }| {
                let level = (marks | all_marks(node / states)).trailing_ones() as usize;
                let marked = level == sets;
                Edge { letter, to: if marked { to } else { level * states + to }, marked }
            };
            self.moves[node % states].iter().map(edge).collect()
        };
        Nba::new(self.letters, self.initial.clone(), (0..states * sets.max(1)).map(row).collect())
    }

    /// Of a deterministic automaton: whether `start` accepts stem·cycle^ω.
    pub fn accepts_from(&self, start: State, stem: &[Letter], cycle: &[Letter]) -> bool {
        self.limit(start, stem, cycle).is_some_and(|(_, met)| self.condition.holds(met))
    }

    /// Of a deterministic automaton: a state in which the run on stem·cycle^ω from `start` begins
    /// the cycle again and again, and what the run meets infinitely often. Nothing if the run ends.
    pub fn limit(&self, start: State, stem: &[Letter], cycle: &[Letter]) -> Option<(State, Sets)> {
        let read = |from: State, letters: &[Letter]| {
            letters.iter().try_fold((from, Sets::NONE), |(at, met), &letter| {
                let step = self.moves_on(at, letter).first()?;
                Some((step.to, met.with(Sets::around(step.marks))))
            })
        };
        let (mut at, _) = read(start, stem)?;
        let mut rounds: Vec<(State, Sets)> = Vec::new();
        loop {
            if let Some(first) = rounds.iter().position(|&(start, _)| start == at) {
                let met = rounds[first..].iter().fold(Sets::NONE, |all, &(_, met)| all.with(met));
                return Some((at, met));
            }
            let (next, met) = read(at, cycle)?;
            rounds.push((std::mem::replace(&mut at, next), met));
        }
    }
}
