//! `certificate.json`, as docs/certificate.md defines it.

use super::buchi::Letter;
use super::class::Class;
use super::failure::Result;
use super::limits;
use super::source::Inf;
use serde::Deserialize;
use serde::de::{Error, MapAccess, Visitor};
use std::collections::BTreeMap;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    format: u64,
    #[serde(rename = "tool")]
    _tool: BTreeMap<String, String>,
    pub claim: Claim,
    pub class: Class,
    pub size: usize,
    pub lower_bound: usize,
    pub alphabet: AlphabetKind,
    pub letters: Vec<LetterName>,
    pub good: Vec<Lasso>,
    pub bad: Vec<Lasso>,
    pub patterns: Vec<Pattern>,
    /// Every format but the first has this key.
    #[serde(default, deserialize_with = "present")]
    tours: Option<Vec<Tour>>,
    pub anchors: Vec<Anchor>,
    pub blocks: Vec<Block>,
    pub sha256: Digests,
}

#[derive(Deserialize, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Claim {
    Equivalent,
    Complement,
    Separates,
}

#[derive(Deserialize, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum AlphabetKind {
    Propositions,
    Symbols,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a symbol or a list of propositions")]
pub enum LetterName {
    Symbol(String),
    Valuation(Vec<String>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lasso {
    pub stem: Vec<Letter>,
    pub r#loop: Vec<Letter>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pattern {
    pub states: usize,
    pub edges: Vec<(usize, Letter, usize, bool)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tour {
    pub stem: Vec<Letter>,
    pub rest: Vec<Letter>,
    pub power: usize,
    pub legs: Vec<Vec<Letter>>,
}

impl Tour {
    pub fn leg(&self, place: usize) -> Result<&[Letter]> {
        Ok(self.legs.get(place).ok_or_else(|| rejected!("there is no leg {place}"))?)
    }

    /// Whether each leg of its circuit is a single transition.
    pub fn is_of_letters(&self) -> bool {
        self.rest.is_empty() && self.legs.iter().all(|leg| leg.len() == 1)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "lowercase", tag = "kind")]
pub enum Anchor {
    Point { stem: Vec<Letter>, tail: Lasso },
    Cycle { stem: Vec<Letter>, r#loop: Vec<Letter>, power: usize },
    Pump { stem: Vec<Letter>, r#loop: Vec<Letter>, power: usize, tail: Lasso },
    Peak { stem: Vec<Letter>, r#loop: Vec<Letter>, power: usize },
    Stop { tour: usize, leg: usize },
    Start { tour: usize },
}

/// Which set of an anchor leads from its pick back to it.
#[derive(Deserialize, Clone, Copy)]
#[serde(rename_all = "lowercase")]
pub enum Return {
    Loop,
    Round,
}

#[derive(Deserialize, PartialEq, Eq, Hash, Clone)]
#[serde(rename_all = "lowercase")]
pub enum Prefix {
    Word(Vec<Letter>),
    Anchor(usize),
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Node {
    Word(Lasso),
    Pattern(usize, usize),
    Anchor(usize),
    Into(Letter, usize),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "lowercase", tag = "family")]
pub enum Block {
    Deterministic { letter: Letter },
    Anchor { anchor: usize },
    Order { anchor: usize },
    Marked { anchor: usize },
    Unmarked { anchor: usize },
    Detour { first: usize, second: usize },
    Mix { first: usize, second: usize },
    Cross { prefix: Prefix, node: Node },
    Follow { stem: Vec<Letter>, tail: Lasso },
    Forward { word: Vec<Letter> },
    Reach { word: Vec<Letter> },
    Step { word: Lasso },
    Progress { word: Lasso, state: usize },
    Back { node: Node },
    Cycle { node: Node, state: usize },
    Include { pattern: usize },
    Recur { pattern: usize, from: usize, state: usize },
    Stops { first: usize, second: usize },
    Weave { first: usize, second: usize, with: Return },
    Origin { first: usize, second: usize },
    Cuts { anchor: usize, others: Vec<usize> },
    Ring { anchor: usize },
    Exchange { first: Letter, second: Letter, also: Vec<[Letter; 2]> },
    Shortcut { letter: Letter },
    Sorted { first: Letter, second: Letter },
    Approach { word: Lasso, set: usize },
    Arrive { word: Lasso, state: usize, set: usize },
    Loop(Loop),
}

/// The fields of a `loop` block.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Loop {
    pub node: Node,
    pub state: usize,
    pub accepts: bool,
    pub fin: Vec<Inf>,
    pub inf: Vec<Inf>,
}

impl Block {
    /// The first format that has its family.
    fn format(&self) -> u64 {
        use Block::{
            Approach, Arrive, Cuts, Exchange, Origin, Ring, Shortcut, Sorted, Stops, Weave,
        };
        match self {
            Stops { .. } | Weave { .. } | Origin { .. } | Cuts { .. } => 2,
            Ring { .. } | Exchange { .. } | Shortcut { .. } | Sorted { .. } => 2,
            Approach { .. } | Arrive { .. } | Self::Loop(_) => 3,
            _ => 1,
        }
    }
}

/// Reads a key that may be missing, but may not be `null`.
pub fn present<'de, D: serde::Deserializer<'de>, T: Deserialize<'de>>(
    input: D,
) -> std::result::Result<Option<T>, D::Error> {
    T::deserialize(input).map(Some)
}

/// File names with their digests. Unlike a plain map, it refuses a repeated name.
#[derive(Default)]
pub struct Digests(pub BTreeMap<String, String>);

impl<'de> Deserialize<'de> for Digests {
    fn deserialize<D: serde::Deserializer<'de>>(input: D) -> std::result::Result<Self, D::Error> {
        input.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Digests {
    type Value = Self;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("an object of digests")
    }

    fn visit_map<M: MapAccess<'de>>(mut self, mut map: M) -> std::result::Result<Self, M::Error> {
        while let Some((name, digest)) = map.next_entry()? {
            if self.0.insert(name, digest).is_some() {
                return Err(M::Error::custom("a file is listed twice"));
            }
        }
        Ok(self)
    }
}

impl Manifest {
    pub fn read(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }
        let Version { format } = serde_json::from_str(text).map_err(|error| unknown!("{error}"))?;
        readable!(
            matches!(format, 1..=3),
            "this checker reads formats 1 to 3, not format {format}"
        );
        let manifest: Self = serde_json::from_str(text).map_err(|error| unknown!("{error}"))?;
        manifest.check_format()?;
        let Self { size, lower_bound, .. } = manifest;
        require!((1..=size).contains(&lower_bound), "lower_bound is not between 1 and size");
        limits::STATES.check(size)?;
        limits::LETTERS.check(manifest.letters.len())?;
        manifest.class.check()?;
        Ok(manifest)
    }

    /// Each format is frozen, and has nothing of a later one.
    fn check_format(&self) -> Result<()> {
        let format = self.format;
        readable!(format == 1 || self.tours.is_some(), "missing field `tours`");
        readable!(format > 1 || self.tours.is_none(), "format 1 has no `tours`");
        let is_buchi = self.class.is_buchi();
        readable!(format == 3 || is_buchi, "format {format} has no `sets` and no `condition`");
        readable!(format < 3 || !is_buchi, "the class of format 3 needs `sets` or `condition`");
        let is_old =
            |a| matches!(a, &(Anchor::Point { .. } | Anchor::Cycle { .. } | Anchor::Pump { .. }));
        readable!(format > 1 || self.anchors.iter().all(is_old), "an anchor needs format 2");
        let needed = self.blocks.iter().map(Block::format).fold(1, u64::max);
        readable!(needed <= format, "a block needs format {needed}");
        Ok(())
    }

    /// Requires letters of the manifest, and not too many.
    pub fn check_word(&self, word: &[Letter]) -> Result<()> {
        for &Letter(letter) in word {
            require!((letter as usize) < self.letters.len(), "there is no letter {letter}");
        }
        limits::WORD.check(word.len())
    }

    pub fn anchor(&self, k: usize) -> Result<&Anchor> {
        self.anchors.get(k).ok_or_else(|| rejected!("there is no anchor {k}"))
    }

    pub fn tours(&self) -> &[Tour] {
        self.tours.as_deref().unwrap_or_default()
    }

    pub fn tour(&self, index: usize) -> Result<&Tour> {
        self.tours().get(index).ok_or_else(|| rejected!("there is no tour {index}"))
    }

    /// The tour of a `ring` block that names anchor k.
    pub fn ring_tour(&self, k: usize) -> Result<&Tour> {
        let &Anchor::Start { tour } = self.anchor(k)? else {
            return Err(rejected!("ring needs the start of a tour"));
        };
        let tour = self.tour(tour)?;
        require!(tour.is_of_letters(), "ring needs a letter tour");
        Ok(tour)
    }
}
