//! The families about runs on single words: where they start, where they lead, and that they accept.

use super::encoder::Variable::{self, E, R, T, Via, W, X};
use super::encoder::{EMPTY, Encoder, Set, Stem, pairs};
use crate::trusted::buchi::{Edge, Letter};
use crate::trusted::class::Initial;
use crate::trusted::failure::Result;
use crate::trusted::manifest::Lasso;
use crate::trusted::words::Step;

/// A word u·a.
struct Split {
    u: Stem,
    a: Letter,
    ua: Stem,
}

impl Encoder<'_> {
    pub fn start(&mut self) {
        self.implies(&[], (0..self.n).map(|q| R(EMPTY, q)));
        if self.manifest.class.initial == Initial::One {
            self.at_most_one(|q| R(EMPTY, q));
        }
    }

    pub fn deterministic(&mut self, a: Letter) -> Result<()> {
        self.manifest.check_word(&[a])?;
        for p in 0..self.n {
            self.at_most_one(|q| T(p, a, q));
        }
        Ok(())
    }

    pub fn follow(&mut self, stem: &[Letter], tail: &Lasso) -> Result<()> {
        let (u, x) = (self.stem(stem)?, self.words.lasso(tail)?);
        for q in 0..self.n {
            self.implies(&[R(u, q)], [X(x, q)]);
        }
        Ok(())
    }

    fn split(&mut self, word: &[Letter]) -> Result<Split> {
        let (&a, u) = word.split_last().ok_or_else(|| rejected!("the word is empty"))?;
        Ok(Split { u: self.stem(u)?, a, ua: self.stem(word)? })
    }

    pub fn forward(&mut self, word: &[Letter]) -> Result<()> {
        let Split { u, a, ua } = self.split(word)?;
        for (p, q) in pairs(self.n) {
            self.implies(&[R(u, p), T(p, a, q)], [R(ua, q)]);
        }
        Ok(())
    }

    pub fn reach(&mut self, word: &[Letter]) -> Result<()> {
        let Split { u, a, ua } = self.split(word)?;
        for q in 0..self.n {
            self.implies(&[R(ua, q)], (0..self.n).map(|p| Via(ua, p, q)));
            for p in 0..self.n {
                self.implies(&[Via(ua, p, q)], [R(u, p)]);
                self.implies(&[Via(ua, p, q)], [T(p, a, q)]);
            }
        }
        Ok(())
    }

    pub fn step(&mut self, word: &Lasso) -> Result<()> {
        self.choose_moves(None, word)
    }

    pub fn approach(&mut self, word: &Lasso, c: usize) -> Result<()> {
        self.choose_moves(Some(self.set(c)?), word)
    }

    pub fn progress(&mut self, block: usize, word: &Lasso, s: usize) -> Result<()> {
        self.never_return(block, None, word, s)
    }

    pub fn arrive(&mut self, block: usize, word: &Lasso, s: usize, c: usize) -> Result<()> {
        self.never_return(block, Some(self.set(c)?), word, s)
    }

    /// A state that accepts the word has a chosen move, or with a `goal` a move towards that set.
    fn choose_moves(&mut self, goal: Option<Set>, word: &Lasso) -> Result<()> {
        let x = self.words.lasso(word)?;
        let Edge { letter: a, to: rest, .. } = self.words.edges[x][0];
        for p in 0..self.n {
            self.implies(&[X(x, p)], (0..self.n).map(|q| E(goal, x, p, q)));
            for q in 0..self.n {
                self.implies(&[E(goal, x, p, q)], [T(p, a, q)]);
                self.implies(&[E(goal, x, p, q)], [X(rest, q)]);
                if self.manifest.class.deterministic && goal.is_none() {
                    self.implies(&[X(x, p), T(p, a, q)], [E(goal, x, p, q)]);
                }
            }
        }
        Ok(())
    }

    /// Those moves do not lead from s back to s without a mark, or without meeting the `goal`.
    fn never_return(
        &mut self,
        block: usize,
        goal: Option<Set>,
        word: &Lasso,
        s: usize,
    ) -> Result<()> {
        self.check_state(s)?;
        let x = self.words.lasso(word)?;
        let ring = self.words.ring_steps(x)?;
        let Step { letter: a, to: rest, .. } = ring[0];
        for q in 0..self.n {
            self.implies(&[E(goal, x, s, q)], [self.attains(goal, s, a, q), W(block, rest, q)]);
        }
        for Step { from: y, letter: b, to: rest, .. } in ring {
            for (p, q) in pairs(self.n) {
                let there_or_onwards = [self.attains(goal, p, b, q), W(block, rest, q)];
                self.implies(&[W(block, y, p), E(goal, y, p, q)], there_or_onwards);
            }
        }
        self.implies(&[W(block, x, s)], []);
        Ok(())
    }

    fn attains(&self, goal: Option<Set>, p: usize, a: Letter, q: usize) -> Variable {
        goal.map_or(self.mark(p, a, q), |c| self.in_set(c, p, a, q))
    }
}
