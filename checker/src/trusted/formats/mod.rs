//! Which format a text has, and where its automata begin and end. Each format has its own reader.
//!
//! A file is one automaton in BA or GFF, or a stream of automata in HOA, LBTT and never claims.
//! Any other text is left to the reader of formulas.

mod ba;
mod gff;
mod hoa;
mod hoa_condition;
mod hoa_tokens;
mod lbtt;
mod never;
pub mod text;

use super::acceptance::Condition;
use super::bdd::Bdd;
use super::failure::Result;
use super::limits;
use super::source::Source;
use std::ops::Range;

pub use hoa_condition::read as read_condition;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Hoa,
    Ba,
    Never,
    Lbtt,
    Gff,
    Ltl,
}

impl Format {
    /// The format that the name of a certificate's file promises.
    pub fn of_name(name: &str) -> Option<Self> {
        match name.split_once('.')?.1 {
            "hoa" => Some(Self::Hoa),
            "ba" => Some(Self::Ba),
            "never" => Some(Self::Never),
            "lbtt" => Some(Self::Lbtt),
            "gff" => Some(Self::Gff),
            "ltl" => Some(Self::Ltl),
            _ => None,
        }
    }

    /// The format of the first automaton of a text.
    pub fn of_text(text: &str) -> Self {
        match next_in_stream(text, 0, false) {
            Ok((_, Some(format))) => format,
            // The reader of HOA will report the comment that is never closed.
            Err(_) => Self::Hoa,
            _ if gff::begins(text) => Self::Gff,
            _ if ba::is_ba(text) => Self::Ba,
            _ => Self::Ltl,
        }
    }
}

/// An automaton as a reader gives it.
pub struct Automaton {
    pub format: Format,
    /// From its first token to its last.
    pub span: Range<usize>,
    /// The states and transitions. Its `acceptance` is not yet set.
    pub graph: Source,
    pub condition: Condition,
    /// Whether it reads symbols, and not valuations.
    pub by_symbols: bool,
    pub title: Option<String>,
}

impl Automaton {
    fn new(format: Format, span: Range<usize>, mut graph: Source, condition: Condition) -> Self {
        graph.is_hoa = format == Format::Hoa;
        graph.initial.sort_unstable();
        graph.initial.dedup();
        Self { format, span, graph, condition, by_symbols: format == Format::Ba, title: None }
    }
}

/// The automata of a text, one after the other.
pub struct Stream<'a> {
    text: &'a str,
    position: usize,
    after_claim: bool,
}

impl<'a> Stream<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, position: 0, after_claim: false }
    }

    /// Gives `None` only when all of the text is read.
    pub fn next(&mut self, bdd: &mut Bdd) -> Result<Option<Automaton>> {
        let text = self.text;
        limits::FILE.check(text.len())?;
        bdd.allowance += 4 * (text.len() - self.position);
        let automaton = match (self.position == 0).then(|| Format::of_text(text)) {
            Some(Format::Ba) => Some(ba::read(text, bdd)?),
            Some(Format::Gff) => Some(gff::read(text, bdd)?),
            _ => self.next_of_several(bdd)?,
        };
        self.position = automaton.as_ref().map_or(text.len(), |automaton| automaton.span.end);
        self.after_claim = automaton.as_ref().is_some_and(|own| own.format == Format::Never);
        Ok(automaton)
    }

    /// After a failure, moves on to the next line that begins a HOA automaton or a never claim.
    /// Gives the text that is skipped.
    pub fn skip_damage(&mut self) -> &'a str {
        let (text, from) = (self.text, self.position);
        let first =
            next_in_stream(text, from, self.after_claim).map_or(text.len(), |(start, _)| start);
        let is_stream = !matches!(Format::of_text(text), Format::Ba | Format::Gff);
        let lines = text[first..].match_indices(['\n', '\r']).map(|(end, _)| first + end + 1);
        let mut starts = lines.filter(|&start| {
            let line = text[start..].trim_start_matches([' ', '\t']);
            is_stream && (line.starts_with("HOA:") || line.starts_with("never"))
        });
        self.position = starts.next().unwrap_or(text.len());
        &text[from..self.position]
    }

    fn next_of_several(&mut self, bdd: &mut Bdd) -> Result<Option<Automaton>> {
        let text = self.text;
        loop {
            let (start, format) = next_in_stream(text, self.position, self.after_claim)?;
            match format {
                Some(Format::Never) => return never::read(text, start, bdd).map(Some),
                Some(Format::Lbtt) => return lbtt::read(text, start, bdd).map(Some),
                Some(_) => match hoa::read(text, start, bdd)? {
                    hoa::Outcome::Whole(automaton) => return Ok(Some(automaton)),
                    hoa::Outcome::Aborted { end } => self.position = end,
                },
                None if start == text.len() => return Ok(None),
                None => {
                    let found = text[start..].split_whitespace().next().unwrap_or_default();
                    let failure = unknown!("expected an automaton, found {found:.40}");
                    return Err(failure.at(text::line(text, start)));
                }
            }
        }
    }
}

/// Reads a text that holds one automaton and nothing else.
pub fn read(text: &str, bdd: &mut Bdd) -> Result<Automaton> {
    let mut stream = Stream::new(text);
    let automaton = stream.next(bdd)?.ok_or_else(|| unknown!("the file holds no automaton"))?;
    readable!(stream.next(&mut Bdd::new())?.is_none(), "the file holds more than one automaton");
    Ok(automaton)
}

/// Refuses a name in UTF-8 in an automaton that is otherwise Latin-1: either reading may be meant.
pub fn check_latin1(automaton: &Automaton, bdd: &Bdd) -> Result<()> {
    let is_utf8 = |&name: &usize| text::as_utf8(&bdd.names.items[name]).is_some();
    let is_whole_file = matches!(automaton.format, Format::Ba | Format::Gff);
    let is_mixed = !is_whole_file && automaton.graph.names.iter().any(is_utf8);
    readable!(!is_mixed, "a name is UTF-8, but other text of the automaton is not");
    Ok(())
}

/// Where the next token of a stream stands, and the format that begins with it, if any.
/// Comments with `//` may only stand beside a never claim.
fn next_in_stream(text: &str, from: usize, after_claim: bool) -> Result<(usize, Option<Format>)> {
    let first = skip_filler(text, from)?;
    let mut start = first;
    while text[start..].starts_with("//") {
        let end = text[start..].find(['\n', '\r']).map_or(text.len(), |length| start + length);
        start = skip_filler(text, end)?;
    }
    let rest = &text[start..];
    Ok(if never::begins(rest) {
        (start, Some(Format::Never))
    } else if start != first && !after_claim {
        (first, None)
    } else if rest.starts_with("HOA:") {
        (start, Some(Format::Hoa))
    } else {
        (start, lbtt::begins(rest).then_some(Format::Lbtt))
    })
}

/// Skips blanks, comments, byte-order marks, and the verdicts that synthesis tools print.
fn skip_filler(text: &str, mut position: usize) -> Result<usize> {
    loop {
        position = text::skip_blanks_and_comments(text, position)
            .map_err(|failure| failure.at(text::line(text, position)))?;
        let rest = &text[position..];
        let word = &rest[..rest.bytes().take_while(u8::is_ascii_alphanumeric).count()];
        if matches!(word, "REALIZABLE" | "UNREALIZABLE") {
            position += word.len();
        } else if rest.starts_with('\u{feff}') {
            position += '\u{feff}'.len_utf8();
        } else {
            return Ok(position);
        }
    }
}
