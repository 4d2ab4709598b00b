//! The families about the states that anchors pick.

use super::encoder::Variable::{Alpha, F, O};
use super::encoder::{Column, Encoder};
use crate::trusted::failure::Result;
use crate::trusted::manifest::Anchor;

impl Encoder<'_> {
    pub fn anchor(&mut self, k: usize) -> Result<()> {
        let facts = match self.manifest.anchor(k)? {
            Anchor::Point { stem, tail } => {
                vec![Column::Reached(self.stem(stem)?), Column::Accepts(self.words.lasso(tail)?)]
            }
            Anchor::Cycle { r#loop, .. } => vec![Column::Accepts(self.words.periodic(r#loop)?)],
            Anchor::Pump { .. }
            | Anchor::Peak { .. }
            | Anchor::Stop { .. }
            | Anchor::Start { .. } => Vec::new(),
        };
        self.implies(&[], (0..self.n).map(|q| Alpha(k, q)));
        for q in 0..self.n {
            for fact in &facts {
                self.implies(&[Alpha(k, q)], [fact.at(q)]);
            }
        }
        Ok(())
    }

    pub fn order(&mut self, k: usize) -> Result<()> {
        let picked = self.picked(k)?;
        for q in 1..self.n {
            let picked_earlier = (0..k).map(|l| Alpha(l, q - 1));
            let on_the_ring = self.has_ring.then_some(O(q - 1));
            self.implies(&[picked.at(q)], picked_earlier.chain(on_the_ring));
        }
        self.at_most_one(|q| picked.at(q));
        Ok(())
    }

    pub fn marked(&mut self, k: usize) -> Result<()> {
        let picked = self.picked(k)?;
        for q in 0..self.n {
            self.implies(&[picked.at(q)], [F(q)]);
        }
        Ok(())
    }

    pub fn unmarked(&mut self, k: usize) -> Result<()> {
        let picked = self.picked(k)?;
        for q in 0..self.n {
            self.implies(&[picked.at(q), F(q)], []);
        }
        Ok(())
    }

    /// The clauses of `detour`, `mix`, `stops`, `weave` and `origin`.
    pub fn apart(&mut self, k: usize, l: usize) -> Result<()> {
        let (first, second) = (self.picked(k)?, self.picked(l)?);
        for q in 0..self.n {
            self.implies(&[first.at(q), second.at(q)], []);
        }
        Ok(())
    }

    pub fn cuts(&mut self, k: usize, others: &[usize]) -> Result<()> {
        let picks =
            [k].iter().chain(others).map(|&l| self.picked(l)).collect::<Result<Vec<_>>>()?;
        for q in 0..self.n {
            self.clause(picks.iter().map(|picked| picked.at(q).fails()));
        }
        Ok(())
    }
}
