//! The conditions that say how an automaton for the language can be changed into another one.

use super::Conditions;
use crate::trusted::buchi::{Buchi, Edge, Letter};
use crate::trusted::failure::Result;
use crate::trusted::inclusion;
use rustc_hash::FxHashMap;

impl Conditions<'_> {
    /// One more transition for any two in a row on a would keep the language of an automaton, and make
    /// its transitions lexicographically greater.
    pub(super) fn shortcut(&mut self, a: Letter) -> Result<()> {
        self.require_free_choice("shortcut")?;
        require!(!self.manifest.class.deterministic, "shortcut needs a nondeterministic class");
        self.require_kept(&self.result.with_shortcuts(a)?, "two of a letter shortened to one")
    }

    /// If b had the greater transitions, exchanging the two letters would make the whole greater.
    pub(super) fn sorted(&mut self, a: Letter, b: Letter) -> Result<()> {
        self.require_free_choice("sorted")?;
        require!(a < b, "sorted needs its letters in increasing order");
        self.require_exchangeable(&FxHashMap::from_iter([(a, b), (b, a)]))
    }

    /// The automaton with the greatest transitions is chosen for fixed names of the states, which `order`
    /// and `ring` would change. Both need an anchor.
    fn require_free_choice(&mut self, family: &str) -> Result<()> {
        self.require_buchi(family)?;
        require!(self.manifest.anchors.is_empty(), "{family} needs a manifest without anchors");
        self.rely_on_language(family, "a language")
    }

    /// M accepts its words with each letter replaced by its `partner`, if it has one.
    pub(super) fn require_exchangeable(&self, partner: &FxHashMap<Letter, Letter>) -> Result<()> {
        let rename = |edge: &Edge| Edge {
            letter: *partner.get(&edge.letter).unwrap_or(&edge.letter),
            ..*edge
        };
        let edges = self.result.edges().iter().map(|edges| edges.iter().map(rename).collect());
        let exchanged = Buchi::new(self.result.initial.clone(), edges.collect());
        self.require_kept(&exchanged, "the letters exchanged")
    }

    /// M accepts all that it does after a `change`.
    fn require_kept(&self, changed: &Buchi, change: &str) -> Result<()> {
        let place = format!("showing that the result accepts its words with {change}");
        let spell = |Letter(c)| format!("letter {c}");
        inclusion::include(changed, self.result, &spell, self.searches).map_err(|f| f.at(place))
    }
}
