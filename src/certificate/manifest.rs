//! `certificate.json`.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::ser::{Formatter, Serializer};

use crate::automaton::{Edge, FullClass, Lasso, Letter, Nba, State};
use crate::bounds::lower::formula::{Anchor, Block, Tour};

/// What the result is claimed to accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Claim {
    /// The input's language.
    Equivalent,
    /// The words that the input rejects.
    Complement,
    /// The good words, and none of the bad ones.
    Separates,
}

#[derive(Serialize, Deserialize)]
pub struct Pattern {
    states: usize,
    edges: Vec<(State, Letter, State, bool)>,
}

impl From<&Nba> for Pattern {
    fn from(nba: &Nba) -> Self {
        let edges = nba.all_edges().map(|(from, edge)| (from, edge.letter, edge.to, edge.marked));
        Self { states: nba.states(), edges: edges.collect() }
    }
}

impl Pattern {
    /// The automaton, unless it would list the edges in another order.
    pub fn to_nba(&self, letters: usize) -> Option<Nba> {
        let mut rows = vec![Vec::new(); self.states];
        for &(from, letter, to, marked) in &self.edges {
            rows.get_mut(from)?.push(Edge { letter, to, marked });
        }
        Some(Nba::new(letters, Vec::new(), rows)).filter(|nba| Self::from(nba).edges == self.edges)
    }
}

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    pub tool: BTreeMap<String, String>,
    pub claim: Claim,
    pub class: FullClass,
    pub size: usize,
    pub lower_bound: usize,
    pub alphabet: String,
    pub letters: Vec<Value>,
    pub good: Vec<Lasso>,
    pub bad: Vec<Lasso>,
    pub patterns: Vec<Pattern>,
    /// Format 1 has no such key.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tours: Option<Vec<Tour>>,
    pub anchors: Vec<Anchor>,
    pub blocks: Vec<Block>,
    pub sha256: BTreeMap<String, String>,
}

impl Manifest {
    /// JSON with one line per key, word, anchor and block.
    pub fn to_text(&self) -> Vec<u8> {
        let mut text = Vec::new();
        let mut serializer = Serializer::with_formatter(&mut text, Lines::default());
        self.serialize(&mut serializer).expect("a manifest is JSON");
        text.push(b'\n');
        text
    }
}

/// Breaks lines in the two outer levels only.
#[derive(Default)]
struct Lines {
    depth: usize,
    /// Whether the innermost open bracket has an item.
    filled: bool,
}

impl Lines {
    const BROKEN_LEVELS: usize = 2;

    fn open<W: ?Sized + Write>(&mut self, out: &mut W, bracket: &str) -> io::Result<()> {
        (self.depth, self.filled) = (self.depth + 1, false);
        write!(out, "{bracket}")
    }

    fn item<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.filled = true;
        out.write_all(if first { b"" } else { b"," })?;
        if self.depth <= Self::BROKEN_LEVELS {
            write!(out, "\n{}", "  ".repeat(self.depth))?;
        }
        Ok(())
    }

    fn close<W: ?Sized + Write>(&mut self, out: &mut W, bracket: &str) -> io::Result<()> {
        self.depth -= 1;
        if std::mem::replace(&mut self.filled, true) && self.depth < Self::BROKEN_LEVELS {
            write!(out, "\n{}", "  ".repeat(self.depth))?;
        }
        write!(out, "{bracket}")
    }
}

impl Formatter for Lines {
    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, "[")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.item(out, first)
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, "]")
    }

    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, "{")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.item(out, first)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(if self.depth <= Self::BROKEN_LEVELS { b": " } else { b":" })
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, "}")
    }
}
