//! The families about the automaton whose transitions are lexicographically greatest.

use super::encoder::Variable::{C, R, T};
use super::encoder::{EMPTY, Encoder, pairs};
use crate::trusted::buchi::Letter;
use crate::trusted::failure::Result;

fn distinct_pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    pairs(n).filter(|(p, q)| p != q)
}

impl Encoder<'_> {
    pub fn shortcut(&mut self, a: Letter) -> Result<()> {
        self.manifest.check_word(&[a])?;
        for (p, r) in distinct_pairs(self.n) {
            for q in (0..self.n).filter(|&q| q != p && q != r) {
                self.implies(&[T(p, a, q), T(q, a, r)], [T(p, a, r)]);
            }
        }
        Ok(())
    }

    pub fn sorted(&mut self, a: Letter, b: Letter) -> Result<()> {
        self.manifest.check_word(&[a, b])?;
        self.check_state(0)?;
        self.implies(&[], [R(EMPTY, 0)]);
        self.implies(&[], [C(a, b, 0)]);
        for (i, (p, q)) in distinct_pairs(self.n).enumerate() {
            self.implies(&[C(a, b, i), T(p, b, q)], [T(p, a, q)]);
            self.implies(&[C(a, b, i), T(p, b, q)], [C(a, b, i + 1)]);
            self.implies(&[C(a, b, i)], [T(p, a, q), C(a, b, i + 1)]);
        }
        Ok(())
    }
}
