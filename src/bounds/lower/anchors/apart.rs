//! The reasons for which two candidates cannot pick the same state.
//!
//! Each reason is the condition of a clause family in docs/formula.md, decided on sets of states:
//! the words U·X are all bad exactly when no state reached by U accepts a word of X.

use super::candidates::Candidates;
use super::paths::{Paths, states_of};
use super::survey::Entry;
use crate::automaton::Lasso;
use crate::bounds::lower::formula::{Anchor, Return};

/// Why a first and a second anchor pick different states.
pub enum Apart {
    Cross,
    Marks,
    Detour,
    Mix,
    Stops,
    Weave(Return),
    Origin,
    /// In a deterministic class: this tail is good after the second stem and bad after the first.
    Residual(Lasso),
}

impl Candidates {
    /// A reason that keeps two candidates apart, and whether it takes them in the other order.
    pub fn apart(&mut self, first: usize, second: usize) -> Option<(Apart, bool)> {
        let (a, b) = (&self.list[first], &self.list[second]);
        for (a, b, swapped) in [(a, b, false), (b, a, true)] {
            if !a.reached.intersects(&b.accepting) {
                return Some((Apart::Cross, swapped));
            }
        }
        if a.marked.zip(b.marked).is_some_and(|(a, b)| a != b) {
            return Some((Apart::Marks, false));
        }
        for (a, b, swapped) in [(a, b, false), (b, a, true)] {
            if b.is_late && a.anchor.is_origin() {
                return Some((Apart::Origin, swapped));
            }
        }
        if let (Anchor::Stop { tour, leg }, Anchor::Stop { tour: other, leg: another }) =
            (&a.anchor, &b.anchor)
            && tour == other
        {
            return (leg != another).then_some((Apart::Stops, false));
        }
        if first == second || (a.home.is_some() && a.home == b.home) {
            return None;
        }
        let forwards = self.costly_reason(first, second).map(|reason| (reason, false));
        forwards.or_else(|| self.costly_reason(second, first).map(|reason| (reason, true)))
    }

    fn costly_reason(&mut self, first: usize, second: usize) -> Option<Apart> {
        let (a, b) = (&self.list[first], &self.list[second]);
        let Some(other) = b.cycle else {
            let separates = |x: &&Entry<Lasso>| {
                a.is_point() && x.states.intersects(&b.reached) && !x.states.intersects(&a.reached)
            };
            self.work += self.separators.len() as u64 / 2;
            return self.separators.iter().find(separates).map(|x| Apart::Residual(x.word.clone()));
        };
        let after = self.detours.entry((first, other)).or_insert_with(|| {
            self.work += 10;
            self.loops[other].post(&a.reached)
        });
        if !after.intersects(&a.accepting) {
            return Some(Apart::Detour);
        }
        let (own, options) = if a.anchor.is_of_format_2() || b.anchor.is_of_format_2() {
            let round = b.round.filter(|&round| round != other);
            let with_round = round.map(|round| (round, Apart::Weave(Return::Round)));
            (a.round?, [Some((other, Apart::Weave(Return::Loop))), with_round])
        } else {
            (a.cycle.filter(|_| a.round.or(b.round).is_some())?, [Some((other, Apart::Mix)), None])
        };
        let spoils = |(other, _): &(usize, Apart)| !self.accepts_in_turn(first, own, *other);
        options.into_iter().flatten().find(spoils).map(|(_, reason)| reason)
    }

    /// Whether some word is good that leads to a candidate, and then takes two loops in turn.
    fn accepts_in_turn(&mut self, candidate: usize, own: usize, other: usize) -> bool {
        let reached = &self.list[candidate].reached;
        let Some(small) = &mut self.small_loops else {
            return reached.intersects(self.mixes.entry((own, other)).or_insert_with(|| {
                self.work += 100 + 2 * self.profile_work;
                self.loops[own].then(&self.loops[other]).omega()
            }));
        };
        small.extend(self.loops[small.len()..].iter().map(Paths::of));
        self.work += 4 + small[own].work() / 6;
        small[own].accept_in_turn(&small[other], states_of(reached))
    }
}
