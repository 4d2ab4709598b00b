//! The condition of each tour, anchor and block: what makes its clauses true in every automaton
//! that meets the target. docs/formula.md gives the argument for each.

mod acceptance;
mod anchors;
mod letters;
mod nodes;
mod picks;
mod sets;
mod tours;

use super::acceptance::Condition;
use super::buchi::{Buchi, Letter};
use super::class::Initial;
use super::failure::Result;
use super::manifest::{Block, Claim, Lasso, Manifest, Prefix};
use super::searches::Searches;
use super::words::{Word, Words};
use rustc_hash::{FxHashMap, FxHashSet};
use sets::Lassos;

pub struct Conditions<'a> {
    manifest: &'a Manifest,
    /// The acceptance condition of the class.
    condition: Condition,
    words: Words<'a>,
    good: FxHashSet<Word>,
    bad: FxHashSet<Word>,
    /// M over the letters of the manifest.
    result: &'a Buchi,
    searches: &'a dyn Searches,
    /// The states of M to which some word of a prefix leads.
    reached: FxHashMap<Prefix, Vec<usize>>,
    /// The states of M that accept some word of a lasso or a pattern state.
    accepting_node: FxHashMap<Word, FxHashSet<usize>>,
    /// The states of M that accept some word of the Out of an anchor.
    accepting_out: FxHashMap<usize, FxHashSet<usize>>,
    /// The patterns of the `include` blocks so far.
    included: FxHashSet<usize>,
    /// Whether no condition has spoken of the language of M.
    plain: bool,
}

impl<'a> Conditions<'a> {
    /// Checks every tour, anchor and block. Tells whether only plain words are used.
    pub fn check(
        words: Words<'a>,
        good: &[Word],
        bad: &[Word],
        result: &'a Buchi,
        searches: &'a dyn Searches,
    ) -> Result<bool> {
        let manifest = words.manifest;
        let mut this = Self {
            manifest,
            condition: manifest.class.own_condition(),
            words,
            good: good.iter().copied().collect(),
            bad: bad.iter().copied().collect(),
            result,
            searches,
            reached: FxHashMap::default(),
            accepting_node: FxHashMap::default(),
            accepting_out: FxHashMap::default(),
            included: FxHashSet::default(),
            plain: true,
        };
        for (index, tour) in manifest.tours().iter().enumerate() {
            this.tour(tour).map_err(|failure| failure.at(format!("tour {index}")))?;
        }
        for (k, anchor) in manifest.anchors.iter().enumerate() {
            this.anchor(anchor).map_err(|failure| failure.at(format!("anchor {k}")))?;
        }
        for (index, block) in manifest.blocks.iter().enumerate() {
            this.block(block).map_err(|failure| failure.at(format!("block {index}")))?;
        }
        Ok(this.plain)
    }

    fn block(&mut self, block: &Block) -> Result<()> {
        match *block {
            Block::Deterministic { .. } => self.require_determinism("deterministic"),
            Block::Marked { anchor } => self.marked(anchor),
            Block::Unmarked { anchor } => self.unmarked(anchor),
            Block::Detour { first, second } => self.detour(first, second),
            Block::Mix { first, second } => self.mix(first, second),
            Block::Cross { ref prefix, ref node } => self.cross(prefix, node),
            Block::Follow { ref stem, ref tail } => self.follow(stem, tail),
            Block::Include { pattern } => self.include(pattern),
            Block::Progress { .. } => self.require_buchi("progress"),
            Block::Cycle { .. } => self.require_buchi("cycle"),
            Block::Recur { .. } => {
                self.require_buchi("recur").and(self.require_determinism("recur"))
            }
            Block::Stops { first, second } => self.stops(first, second),
            Block::Weave { first, second, with } => self.weave(first, second, with),
            Block::Origin { first, second } => self.origin(first, second),
            Block::Cuts { anchor, ref others } => self.cuts(anchor, others),
            Block::Ring { .. } => self.ring_tour().map(|_| ()),
            Block::Exchange { first, second, ref also } => self.exchange(first, second, also),
            Block::Shortcut { letter } => self.shortcut(letter),
            Block::Sorted { first, second } => self.sorted(first, second),
            Block::Approach { .. } => self.require_sets("approach"),
            Block::Arrive { .. } => self.require_sets("arrive"),
            Block::Loop(ref own) => self.r#loop(own),
            // These hold in every automaton. The encoder checks their shapes and ranges.
            Block::Anchor { .. }
            | Block::Order { .. }
            | Block::Forward { .. }
            | Block::Reach { .. }
            | Block::Step { .. }
            | Block::Back { .. } => Ok(()),
        }
    }

    fn follow(&mut self, stem: &[Letter], tail: &Lasso) -> Result<()> {
        let word = self.join(stem, tail)?;
        require!(self.good.contains(&word), "follow needs its word among the good words");
        let class = &self.manifest.class;
        let one_state = class.deterministic || (stem.is_empty() && class.initial == Initial::One);
        require!(one_state, "follow needs a stem that leads to one state");
        Ok(())
    }

    fn require_determinism(&self, family: &str) -> Result<()> {
        require!(self.manifest.class.deterministic, "{family} needs a deterministic class");
        Ok(())
    }

    /// The word u·x.
    fn join(&mut self, u: &[Letter], x: &Lasso) -> Result<Word> {
        let x = self.words.lasso(x)?;
        self.words.prepend(u, x)
    }

    /// The word u·v^ω.
    fn looping(&mut self, u: &[Letter], v: &[Letter]) -> Result<Word> {
        let x = self.words.periodic(v)?;
        self.words.prepend(u, x)
    }

    /// Every automaton that meets the target has the language of M, unless it only has to separate
    /// the words. A condition that speaks of that language says here what it `needs`.
    fn rely_on_language(&mut self, family: &str, needs: &str) -> Result<()> {
        self.plain = false;
        let separates = self.manifest.claim == Claim::Separates;
        require!(!separates, "{family} needs {needs}, and \"separates\" has none");
        Ok(())
    }

    /// Requires an excluded set, given whether M accepts one of its words.
    fn exclude(&mut self, accepted: bool, family: &str) -> Result<()> {
        self.rely_on_language(family, "an excluded set")?;
        require!(!accepted, "{family} forbids a word that the result accepts");
        Ok(())
    }

    /// Requires that In(k) followed by `words` is excluded.
    fn exclude_after(&mut self, k: usize, words: &Lassos, family: &str) -> Result<()> {
        let states = self.reached(&Prefix::Anchor(k))?;
        let accepted = !words.accepted_from(self.result, &states)?.is_empty();
        self.exclude(accepted, family)
    }
}
