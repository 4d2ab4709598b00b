//! What words do in an automaton with so few states that a set of them is one number.

use crate::automaton::BitSet;
use crate::bounds::lower::profile::Profile;

/// A set of states. Automata with more states than it has bits get no tours.
pub type States = u128;

pub fn states_of(set: &BitSet) -> States {
    set.words().iter().rev().fold(0, |states, &word| states << 64 | States::from(word))
}

/// A [`Profile`] of a small automaton, for searches that take many tests.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Paths(Vec<Row>);

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Row {
    any: States,
    marked: States,
}

impl Paths {
    pub fn of(profile: &Profile) -> Self {
        let mut rows = vec![Row::default(); profile.states()];
        for (from, to, marked) in profile.paths() {
            rows[from].any |= 1 << to;
            rows[from].marked |= States::from(marked) << to;
        }
        Self(rows)
    }

    pub fn none(states: usize) -> Self {
        Self(vec![Row::default(); states])
    }

    pub fn states(&self) -> usize {
        self.0.len()
    }

    /// The paths of the empty word.
    pub fn identity(states: usize) -> Self {
        Self((0..states).map(|state| Row { any: 1 << state, marked: 0 }).collect())
    }

    /// Whether a path leads from `state` back to it, and through a mark if `marked`.
    pub fn loops_at(&self, state: usize, marked: bool) -> bool {
        let row = self.0[state];
        (if marked { row.marked } else { row.any }) >> state & 1 == 1
    }

    /// Those of the `sources` with a path into `targets`.
    pub fn pre(&self, sources: States, targets: States) -> States {
        let rows = self.0.iter().enumerate().filter(|(_, row)| row.any & targets != 0);
        sources & rows.fold(0, |set, (state, _)| set | 1 << state)
    }

    /// One or more of these words in a row.
    pub fn plus(&self) -> Self {
        let mut sum = self.clone();
        loop {
            let more = sum.then(&sum).or(&sum);
            if more == sum {
                return sum;
            }
            sum = more;
        }
    }

    /// The states that accept an infinite sequence of these words, which are closed under `then`.
    pub fn omega(&self) -> States {
        let looping = (0..self.0.len()).filter(|&state| self.loops_at(state, true));
        self.pre(States::MAX, looping.fold(0, |set, state| set | 1 << state))
    }

    pub fn weight(&self) -> u32 {
        self.0.iter().map(|row| row.any.count_ones() + row.marked.count_ones()).sum()
    }

    pub fn or(&self, other: &Self) -> Self {
        let both = |(a, b): (&Row, &Row)| Row { any: a.any | b.any, marked: a.marked | b.marked };
        Self(self.0.iter().zip(&other.0).map(both).collect())
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| (a.any & !b.any) | (a.marked & !b.marked) == 0)
    }

    fn image(&self, mut sources: States) -> Row {
        let mut image = Row::default();
        while sources != 0 {
            let row = self.0[sources.trailing_zeros() as usize];
            image = Row { any: image.any | row.any, marked: image.marked | row.marked };
            sources &= sources - 1;
        }
        image
    }

    pub fn post(&self, sources: States) -> States {
        self.image(sources).any
    }

    /// Where the paths of `first` go on to.
    fn after(&self, first: Row) -> Row {
        let (plain, marked) = (self.image(first.any & !first.marked), self.image(first.marked));
        Row { any: plain.any | marked.any, marked: plain.marked | marked.any }
    }

    pub fn then(&self, next: &Self) -> Self {
        Self(self.0.iter().map(|&first| next.after(first)).collect())
    }

    /// Whether the paths lead from `sources` to a cycle with a mark.
    pub fn accept(&self, sources: States) -> bool {
        has_marked_cycle(sources, |states| self.image(states))
    }

    /// As [`Paths::accept`], for these paths followed by `next`.
    pub fn accept_in_turn(&self, next: &Self, sources: States) -> bool {
        has_marked_cycle(sources, |states| next.after(self.image(states)))
    }

    /// The work units of one operation.
    pub fn work(&self) -> u64 {
        6 + 2 * self.0.len() as u64
    }
}

fn has_marked_cycle(sources: States, image: impl Fn(States) -> Row) -> bool {
    // The states that can be reached, and those among them that a marked path enters.
    let closure = |sources: States| {
        let (mut all, mut newest) = (Row { any: sources, marked: 0 }, sources);
        while newest != 0 {
            let next = image(newest);
            newest = next.any & !all.any;
            all = Row { any: all.any | newest, marked: all.marked | next.marked };
        }
        all
    };
    let mut reached = closure(sources);
    loop {
        let after_a_mark = closure(reached.marked);
        if after_a_mark.any == reached.any {
            return reached.any != 0;
        }
        reached = after_a_mark;
    }
}
