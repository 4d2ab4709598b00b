//! Acceptance conditions in the syntax of HOA.

use super::hoa_tokens::Token::{self, Identifier, Sign};
use super::hoa_tokens::Tokens;
use crate::trusted::acceptance::Condition;
use crate::trusted::failure::Result;
use crate::trusted::limits;
use crate::trusted::source::Inf;

/// Reads a text that holds one condition and nothing else.
pub fn read(text: &str) -> Result<Condition> {
    limits::CONDITION.check(text.len())?;
    let mut tokens = Tokens::new(text, 0);
    tokens.take()?;
    let condition = disjunction(&mut tokens, limits::SETS.0, 0);
    readable!(condition.is_ok() || tokens.token != Token::Eof, "it stops too early");
    let condition = condition?;
    tokens.expect("&, | or the end", |token| (token == Token::Eof).then_some(()))?;
    Ok(condition)
}

/// Reads a condition on the sets below `sets`.
pub fn disjunction(tokens: &mut Tokens, sets: usize, depth: usize) -> Result<Condition> {
    limits::NESTING.check(depth)?;
    let mut disjuncts = Vec::new();
    while disjuncts.is_empty() || tokens.skip(Sign('|'))? {
        let mut conjuncts = Vec::new();
        while conjuncts.is_empty() || tokens.skip(Sign('&'))? {
            conjuncts.push(operand(tokens, sets, depth)?);
        }
        disjuncts.push(Condition::And(conjuncts));
    }
    Ok(if disjuncts.len() == 1 { disjuncts.remove(0) } else { Condition::Or(disjuncts) })
}

fn operand(tokens: &mut Tokens, sets: usize, depth: usize) -> Result<Condition> {
    let start = |token| matches!(token, Identifier("t" | "f" | "Inf" | "Fin") | Sign('('));
    let condition = match tokens.expect("a condition", |t| start(t).then_some(t))? {
        Identifier("t") => return Ok(Condition::And(Vec::new())),
        Identifier("f") => return Ok(Condition::Or(Vec::new())),
        Identifier(word) => {
            tokens.sign('(')?;
            let atom = Inf { inside: !tokens.skip(Sign('!'))?, set: set(tokens, sets)? };
            if word == "Inf" { Condition::Inf(atom) } else { Condition::Fin(atom) }
        }
        _ => disjunction(tokens, sets, depth + 1)?,
    };
    tokens.sign(')')?;
    Ok(condition)
}

/// Reads the number of a set, which must be below `sets`.
pub fn set(tokens: &mut Tokens, sets: usize) -> Result<usize> {
    let set = tokens.int("an acceptance set")?;
    readable!(set < sets, "acceptance set {set} of {sets}");
    Ok(set)
}
