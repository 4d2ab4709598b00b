//! The two kinds of formula in HOA: labels and acceptance conditions.

use std::collections::HashMap;

use super::lexer::{Lexer, Token, declared};
use crate::automaton::bdd::{Bdd, FALSE, Func, STEPS_PER_ATOM, TRUE};
use crate::automaton::condition::{Condition, Sets};
use crate::automaton::limits;
use crate::base::error::{Error, quoted};

/// Formulas in which `&` binds more tightly than `|`, and parentheses group.
pub trait Grammar {
    type Value;

    fn atom(&mut self, lexer: &mut Lexer, depth: usize) -> Result<Self::Value, Error>;
    fn join(&mut self, conjunction: bool, parts: Vec<Self::Value>) -> Result<Self::Value, Error>;

    fn formula(&mut self, lexer: &mut Lexer, depth: usize) -> Result<Self::Value, Error> {
        lexer.here(limits::NESTING.check(depth))?;
        let (mut sum, mut product) = (Vec::new(), Vec::new());
        loop {
            product.push(self.operand(lexer, depth)?);
            if !lexer.eat(b'&')? {
                sum.push(lexer.here(self.join(true, std::mem::take(&mut product)))?);
                if !lexer.eat(b'|')? {
                    return lexer.here(self.join(false, sum));
                }
            }
        }
    }

    fn operand(&mut self, lexer: &mut Lexer, depth: usize) -> Result<Self::Value, Error> {
        if !lexer.eat(b'(')? {
            return self.atom(lexer, depth);
        }
        let inner = self.formula(lexer, depth + 1)?;
        lexer.expect(b')')?;
        Ok(inner)
    }
}

/// Labels become diagrams at once, so an alias is never expanded.
#[derive(Default)]
pub struct Labels {
    pub bdd: Bdd,
    pub aliases: HashMap<String, Func>,
    /// The highest proposition so far and its place. Aliases may come before `AP:`.
    highest: Option<(usize, usize)>,
}

impl Labels {
    pub fn check_range(&self, lexer: &Lexer, count: usize) -> Result<(), Error> {
        let Some((number, at)) = self.highest else { return Ok(()) };
        declared(number, count, "proposition", "AP:").map_err(|e| lexer.source.locate(at, e))
    }
}

impl Grammar for Labels {
    type Value = Func;

    fn atom(&mut self, lexer: &mut Lexer, depth: usize) -> Result<Func, Error> {
        self.bdd.allow(STEPS_PER_ATOM);
        let value = match &lexer.token {
            Token::Sign(b'!') => {
                lexer.here(limits::NESTING.check(depth + 1))?;
                lexer.advance()?;
                let inner = self.operand(lexer, depth + 1)?;
                return lexer.here(self.bdd.not(inner));
            }
            &Token::Number(number) => {
                if self.highest.is_none_or(|(highest, _)| number > highest) {
                    self.highest = Some((number, lexer.at));
                }
                // A number past the limit is refused by `check_range`.
                self.bdd.literal(number.min(limits::PROPOSITIONS.most), true)
            }
            Token::Word(word) if word == "t" => TRUE,
            Token::Word(word) if word == "f" => FALSE,
            Token::Alias(name) => *self.aliases.get(name).ok_or_else(|| {
                lexer
                    .error(format!("the alias {} is not defined", quoted(&format!("@{name}"))))
                    .with_remedy("define it with `Alias:` before its first use")
            })?,
            _ => return Err(lexer.expected("a proposition's number, an alias, `t` or `f`")),
        };
        lexer.advance()?;
        Ok(value)
    }

    fn join(&mut self, conjunction: bool, parts: Vec<Func>) -> Result<Func, Error> {
        if conjunction { self.bdd.all(parts) } else { self.bdd.any(parts) }
    }
}

/// Reads the condition of an `Acceptance:` line that declares `sets` sets.
#[derive(Default)]
pub struct Conditions {
    pub sets: usize,
    atoms: usize,
    infs: usize,
    has_fin_or_choice: bool,
}

impl Conditions {
    /// Whether what was read is written as `t`, `f` or a conjunction of `Inf`.
    pub fn is_generalized_buchi(&self) -> bool {
        !self.has_fin_or_choice && (self.atoms == 1 || self.atoms == self.infs)
    }
}

impl Grammar for Conditions {
    type Value = Condition;

    fn atom(&mut self, lexer: &mut Lexer, _: usize) -> Result<Condition, Error> {
        let word = match &lexer.token {
            Token::Word(word) if ["t", "f", "Inf", "Fin"].contains(&word.as_str()) => word.clone(),
            _ => return Err(lexer.expected("`Inf`, `Fin`, `t` or `f`")),
        };
        self.atoms += 1;
        lexer.here(limits::ATOMS.check(self.atoms))?;
        lexer.advance()?;
        if word.len() == 1 {
            return Ok(Condition::constant(word == "t"));
        }
        lexer.expect(b'(')?;
        let complemented = lexer.eat(b'!')?;
        let check = |set| declared(set, self.sets, "acceptance set", "Acceptance:");
        let sets = Sets::single(lexer.number("an acceptance set", check)?, complemented);
        lexer.expect(b')')?;
        self.infs += usize::from(word == "Inf");
        self.has_fin_or_choice |= word == "Fin";
        Ok(Condition::atom(word == "Inf", sets))
    }

    fn join(&mut self, conjunction: bool, parts: Vec<Condition>) -> Result<Condition, Error> {
        self.has_fin_or_choice |= !conjunction && parts.len() > 1;
        Ok(Condition::chain(conjunction, parts))
    }
}
