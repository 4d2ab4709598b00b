//! Changes that keep the language, and may make an automaton larger before it gets smaller.

use super::class::reshape;
use super::moves::Move;
use super::walk::{MAX_WORK, Walk};
use super::{ANY, marks, shrink, size, tidy};
use crate::automaton::{Acceptance, Class};
use crate::base::budget::{Budget, Stopped};
use crate::languages::parity::deterministic_buchi;
use crate::languages::{Language, complement, determinize};

/// A detour's least work, and its work per edge and square root of the states.
const MIN_WORK: u64 = 4_000_000;
const DETOUR_WORK: u64 = 10_000;
/// Determinization may take this much work per edge, and its result so many times more states.
const DETERMINIZE_WORK: u64 = 3000;
const MAX_GROWTH: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detour {
    MostMarks,
    FewestMarks,
    Saturate {
        forward_first: bool,
    },
    /// Reduces with marks on edges and any initial states, and converts back.
    Widen,
    Determinize,
    ComplementTwice,
    ExactLanguages,
    /// The search of `shrink`, without its sideways moves.
    Search,
    /// The whole of that search.
    Wander,
}

impl Walk {
    /// The work for one detour.
    pub fn allowance(&self) -> u64 {
        let size = self.nba.edge_count() * self.nba.states().isqrt();
        (DETOUR_WORK * size as u64).clamp(MIN_WORK, MAX_WORK)
    }

    /// Takes the detour and reduces. If that is stopped, the walk may end outside its class.
    pub fn take(
        &mut self,
        detour: Detour,
        lookahead: usize,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let (class, before) = (self.class, self.nba.states());
        let for_safra = budget.limited(DETERMINIZE_WORK * self.nba.edge_count().min(1000) as u64);
        match detour {
            Detour::MostMarks => self.step(marks::most(&self.nba, class.acceptance)),
            Detour::FewestMarks => {
                self.step(marks::fewest(&marks::on_cycles(&self.nba, class.acceptance), budget)?);
            }
            Detour::Saturate { .. } | Detour::ComplementTwice if class.deterministic => {
                return Ok(());
            }
            Detour::Saturate { forward_first } => {
                self.saturate(forward_first, lookahead, budget)?
            }
            Detour::Search => {
                let smaller = shrink::greedily(&self.nba, class, self.allowance() / 2, budget);
                self.step(smaller.ok_or(Stopped)?);
                return Ok(());
            }
            Detour::Wander => {
                let language = Language::of(self.nba.clone());
                self.step(shrink::shrink(&language, &self.nba, class, budget, 1).ok_or(Stopped)?);
            }
            Detour::Widen => self.widen(lookahead, budget)?,
            Detour::ExactLanguages => {
                self.try_move(Move::Descend { exact: true }, lookahead, budget)?;
            }
            Detour::Determinize | Detour::ComplementTwice => {
                let other = if class.deterministic {
                    deterministic_buchi(&self.nba, &for_safra)?.ok_or(Stopped)?
                } else if detour == Detour::Determinize {
                    determinize(&self.nba, &for_safra)?.accepted(&for_safra)?
                } else {
                    complement(&complement(&self.nba, &for_safra)?, &for_safra)?
                };
                if other.states() > MAX_GROWTH * before {
                    return Err(Stopped);
                }
                self.step(other);
                self.widen(lookahead, budget)?;
            }
        }
        if self.steps.is_empty() { Ok(()) } else { self.settle(lookahead, budget) }
    }

    /// Saturating in one direction makes more states equivalent in the other.
    fn saturate(
        &mut self,
        mut forward: bool,
        lookahead: usize,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        // Merging without the new edges keeps the automaton sparse, so it comes first.
        if self.repeat(&[Move::MergeAsIfSaturated { forward }], lookahead, budget)? {
            return Ok(());
        }
        let (mut idle, before, edges) = (0, self.nba.states(), self.nba.edge_count());
        while idle < 2 {
            let (adding, reducing) = if forward {
                (
                    Move::SaturateForward,
                    [Move::MergeBackward, Move::PruneBackward, Move::PruneBySource],
                )
            } else {
                (
                    Move::SaturateBackward,
                    [Move::MergeForward, Move::PruneForward, Move::PruneByTarget],
                )
            };
            let unsaturated = size(&self.nba);
            self.step(adding.apply(&self.nba, self.class, lookahead, budget)?);
            idle = if size(&self.nba) == unsaturated { idle + 1 } else { 0 };
            let mut side = self.branch();
            side.repeat(&reducing, lookahead, budget)?;
            if side.nba.states() < before {
                self.join(side);
                self.settle(1, budget)?;
                if self.nba.edge_count() > 2 * edges {
                    let language = Language::of(self.nba.clone());
                    self.step(tidy::rebuilt(&language, &self.nba, self.class, 0, budget)?);
                }
                break;
            }
            forward = !forward;
        }
        Ok(())
    }

    /// Reduces without the restrictions of the class, determinism apart, and returns to it.
    fn widen(&mut self, lookahead: usize, budget: &Budget) -> Result<(), Stopped> {
        let class = self.class;
        let free = Class { acceptance: Acceptance::Transition, ..class };
        self.class = if class.deterministic { free } else { ANY };
        self.step(marks::most_inside(&self.nba));
        self.settle(lookahead, budget)?;
        for forwards in [false, true] {
            let mut side = self.branch();
            side.step(marks::most_inside(&marks::shifted(&self.nba, forwards)));
            side.settle(1, budget)?;
            if side.nba.states() < self.nba.states() {
                self.join(side);
            }
        }
        self.class = class;
        self.step(reshape(self.nba.clone(), class));
        Ok(())
    }
}
