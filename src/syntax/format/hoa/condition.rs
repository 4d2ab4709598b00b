//! An acceptance condition on its own, as an option or a manifest gives it.

use std::io::Cursor;
use std::str::FromStr;

use super::formula::{Conditions, Grammar};
use super::lexer::{Lexer, Token};
use crate::automaton::{Condition, limits};
use crate::base::error::Error;
use crate::syntax::format::source::Source;

/// What stands for the text where a message names a file.
const SOURCE: &str = "<condition>";
const REMEDY: &str = "write it as HOA does, such as `Fin(0) & Inf(1)`, or give a name: `co-Buchi`, \
    `generalized-Buchi 2`, `generalized-co-Buchi 2`, `Rabin 2`, `Streett 2`, \
    `generalized-Rabin 2 1 2` or `parity min even 3`";

/// The formula, perhaps after `Acceptance:` and the number of sets.
fn formula(source: &mut Source) -> Result<Condition, Error> {
    let mut lexer = Lexer::new(source)?;
    if matches!(&lexer.token, Token::Header(name) if name == "Acceptance") {
        lexer.advance()?;
    }
    let mut grammar = Conditions::default();
    grammar.sets = match lexer.token {
        Token::Number(_) => lexer.number("the number of sets", |sets| limits::SETS.check(sets))?,
        _ => limits::SETS.most,
    };
    let condition = grammar.formula(&mut lexer, 0)?;
    if lexer.token != Token::Other || lexer.source.peek().is_some() {
        return Err(lexer.expected("`&`, `|` or the end of the condition"));
    }
    Ok(condition)
}

impl FromStr for Condition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.trim().strip_prefix("acc-name:").unwrap_or(text);
        Self::of_name(name).map(Ok).unwrap_or_else(|| {
            let bytes = Cursor::new(text.as_bytes().to_vec());
            let mut source = Source::new(SOURCE.to_owned(), Box::new(bytes));
            formula(&mut source).map_err(|error| error.in_file(SOURCE).with_remedy(REMEDY))
        })
    }
}

impl<'de> serde::Deserialize<'de> for Condition {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let parsed = String::deserialize(deserializer)?.parse();
        parsed.map_err(|error: Error| serde::de::Error::custom(error.cause()))
    }
}
