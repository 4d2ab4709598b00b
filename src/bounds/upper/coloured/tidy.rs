//! Makes a result easier to read: fewer edges, fewer marks, and the same marks on parallel edges.

use std::collections::BTreeSet;

use super::with_fewer_sets;
use crate::automaton::condition::{Marks, sets_of};
use crate::automaton::{Acceptance, Coloured, FullClass, Move, Rule, State};
use crate::base::budget::{Budget, Stopped};
use crate::languages::Language;
use crate::languages::deterministic::{are_equivalent, trimmed};

struct Tidier<'a> {
    best: Coloured,
    class: &'a FullClass,
    language: &'a Language,
    budget: &'a Budget,
}

impl Tidier<'_> {
    /// Makes the change if the automaton keeps its language and stays in its class.
    fn attempt(
        &mut self,
        change: impl FnMut(State, Move) -> Option<Move>,
    ) -> Result<bool, Stopped> {
        self.budget.spend(10 * self.best.move_count() as u64)?;
        let next = self.best.map_moves(change);
        let is_right = next == self.best
            || self.class.has_shape_of(&next)
                && match self.class.shape.deterministic {
                    true => are_equivalent(&trimmed(&next), &self.best, self.budget)?,
                    false => {
                        let nba = next.counted();
                        self.language.wrongly_rejected(&nba, self.budget)?.is_none()
                            && self.language.wrongly_accepted(&nba, self.budget)?.is_none()
                    }
                };
        if is_right {
            self.best = next;
        }
        Ok(is_right)
    }

    /// The moves that get their marks together: those of a state, or those between two states.
    fn bundle(&self, from: State, step: Move) -> (State, Option<State>) {
        (from, (self.class.shape.acceptance == Acceptance::Transition).then_some(step.to))
    }

    fn run(&mut self) -> Result<(), Stopped> {
        let ends: BTreeSet<_> = self.best.all_moves().map(|(from, step)| (from, step.to)).collect();
        for &gone in ends.iter().filter(|_| !self.class.shape.deterministic) {
            self.attempt(|from, step| ((from, step.to) != gone).then_some(step))?;
        }
        let bundles: BTreeSet<_> =
            self.best.all_moves().map(|(from, step)| self.bundle(from, step)).collect();
        for (source, target) in bundles {
            let is_own =
                |from: State, step: Move| from == source && target.is_none_or(|to| to == step.to);
            let kinds = |best: &Coloured| {
                let own = best.moves(source).iter().filter(|&&step| is_own(source, step));
                Vec::from_iter(BTreeSet::from_iter(own.map(|step| step.marks)))
            };
            let replace = |old: Marks, new: Marks| {
                move |from, step: Move| {
                    Some(if is_own(from, step) && step.marks == old {
                        Move { marks: new, ..step }
                    } else {
                        step
                    })
                }
            };
            for old in kinds(&self.best) {
                for new in kinds(&self.best).into_iter().filter(|&new| new != old) {
                    if self.attempt(replace(old, new))? {
                        break;
                    }
                }
            }
            for mut marks in kinds(&self.best) {
                for set in Vec::from_iter(sets_of(marks)).into_iter().rev() {
                    if self.attempt(replace(marks, marks & !(1 << set)))? {
                        marks &= !(1 << set);
                    }
                }
            }
        }
        Ok(())
    }
}

/// `automaton`, which lies in `class` and has `language`, as tidy as `budget` allows.
pub fn tidy(
    language: &Language,
    automaton: &Coloured,
    class: &FullClass,
    budget: &Budget,
) -> Coloured {
    let with_needed_sets = |automaton: Coloured| match class.rule {
        Rule::Sets(most @ 1..) => Some(with_fewer_sets(&automaton, most))
            .filter(|fewer| class.has_shape_of(fewer))
            .unwrap_or(automaton),
        _ => automaton,
    };
    let mut tidier = Tidier { best: with_needed_sets(automaton.clone()), class, language, budget };
    let _as_far_as_it_got = tidier.run();
    trimmed(&tidier.best)
}
