//! The labels of pictures, as pieces that each format spells in its own way.

use crate::automaton::condition::{Marks, sets_of};
use crate::automaton::label::Cube;
use crate::automaton::{Alphabet, Letter, spell_proposition, spell_symbol};
use crate::base::error::printable;

/// From this many propositions on, a valuation with one true proposition reads `only p`.
const MANY_PROPOSITIONS: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    /// The bullet of an accepting transition.
    Mark,
    /// The acceptance sets of the letters that follow, up to the next semicolon.
    Sets(Marks),
    Semicolon,
    True,
    Not,
    And,
    Or,
    Comma,
    Only,
    Proposition(String),
    Symbol(String),
    /// Stands for what is left out.
    Ellipsis,
}

pub type Label = Vec<Piece>;

impl Piece {
    pub fn text(&self) -> String {
        match self {
            Self::Proposition(name) => return printable(&spell_proposition(name)),
            Self::Symbol(name) => return printable(&spell_symbol(name)),
            Self::Sets(marks) => return format!("{{{}}} ", numbers(*marks)),
            Self::Semicolon => "; ",
            Self::Mark => "• ",
            Self::True => "true",
            Self::Not => "!",
            Self::And => " & ",
            Self::Or => " | ",
            Self::Comma => ", ",
            Self::Only => "only ",
            Self::Ellipsis => "…",
        }
        .to_owned()
    }

    /// The piece with its name cut after `most` characters.
    fn shortened(&self, most: usize) -> Self {
        match self {
            Self::Proposition(name) => Self::Proposition(cut(name, most)),
            Self::Symbol(name) => Self::Symbol(cut(name, most)),
            other => other.clone(),
        }
    }
}

/// Such as `0,2`.
pub fn numbers(marks: Marks) -> String {
    sets_of(marks).map(|set| set.to_string()).collect::<Vec<_>>().join(",")
}

pub fn cut(text: &str, most: usize) -> String {
    text.chars().take(most).chain(text.chars().nth(most).map(|_| '…')).collect()
}

pub fn text<'a>(pieces: impl IntoIterator<Item = &'a Piece>) -> String {
    pieces.into_iter().map(Piece::text).collect::<String>().trim_end().to_owned()
}

/// The label for a set of letters. It is an ellipsis if it has too many conjunctions.
pub fn of(alphabet: &Alphabet, letters: &[Letter]) -> Label {
    let names = alphabet.names();
    if alphabet.is_symbols() {
        let symbols = letters.iter().map(|a| vec![Piece::Symbol(names[a.index()].clone())]);
        return symbols.collect::<Vec<_>>().join(&Piece::Comma);
    }
    let name = |p: usize| Piece::Proposition(names[p].clone());
    let literal = |&(p, value): &(usize, bool)| match value {
        true => vec![name(p)],
        false => vec![Piece::Not, name(p)],
    };
    let cube = |cube: &Cube| match cube.iter().filter(|literal| literal.1).collect::<Vec<_>>()[..] {
        _ if cube.is_empty() => vec![Piece::True],
        [&(p, _)] if cube.len() == names.len() && names.len() >= MANY_PROPOSITIONS => {
            vec![Piece::Only, name(p)]
        }
        _ => cube.iter().map(literal).collect::<Vec<_>>().join(&Piece::And),
    };
    match alphabet.label(letters) {
        Ok(cubes) => cubes.iter().map(cube).collect::<Vec<_>>().join(&Piece::Or),
        Err(_) => vec![Piece::Ellipsis],
    }
}

/// How much of a label is shown.
#[derive(Clone, Copy)]
pub struct Room {
    /// The characters after which a line is broken, if it can be.
    pub width: usize,
    pub most_lines: usize,
    pub longest_name: usize,
}

/// `label` in lines, broken between alternatives where possible.
pub fn wrap<'a>(label: impl Iterator<Item = &'a Piece>, room: Room) -> Vec<Label> {
    let most_pieces = room.most_lines.saturating_mul(2 * room.width);
    let pieces: Label = label.take(most_pieces).map(|p| p.shortened(room.longest_name)).collect();
    let length = |pieces: &[Piece]| text(pieces).chars().count();
    let alternatives = pieces
        .split_inclusive(|piece| matches!(piece, Piece::Or | Piece::Comma | Piece::Semicolon));
    let mut lines: Vec<Label> = Vec::new();
    for alternative in alternatives {
        let is_long = length(alternative) > room.width;
        let parts = alternative.split_inclusive(|piece| is_long && *piece == Piece::And);
        for (index, part) in parts.enumerate() {
            let ends_case = lines.last().is_some_and(|line| line.ends_with(&[Piece::Semicolon]));
            let may_join = (index > 0 || !is_long) && !ends_case;
            match lines.last_mut() {
                Some(line) if may_join && length(line) + length(part) < room.width => {
                    line.extend_from_slice(part);
                }
                _ => lines.push(part.to_vec()),
            }
        }
    }
    if lines.len() > room.most_lines {
        lines.truncate(room.most_lines);
        lines[room.most_lines - 1].push(Piece::Ellipsis);
    }
    lines
}
