//! HOA v1 without alternation.
//!
//! Only `States:`, `Start:`, `AP:`, `Alias:` and `Acceptance:` bear on the language.
//! In particular `acc-name:` and `properties:` are never believed.

use super::hoa_tokens::Token::{self, Header, Identifier, Int, Sign};
use super::hoa_tokens::Tokens;
use super::text::unquote;
use super::{Automaton, Format, hoa_condition};
use crate::trusted::acceptance::Condition;
use crate::trusted::bdd::{Bdd, FALSE, Formula, Operator, TRUE};
use crate::trusted::failure::Result;
use crate::trusted::limits;
use crate::trusted::source::{Label, Source, Transition};
use rustc_hash::{FxHashMap, FxHashSet};

/// Among the values of another header, one of these words has lost its colon.
const KEYWORDS: [&str; 6] = ["States", "Start", "AP", "Alias", "Acceptance", "State"];

pub enum Outcome {
    Whole(Automaton),
    /// `--ABORT--` discards the automaton.
    Aborted {
        end: usize,
    },
}

struct Reader<'a, 'b> {
    tokens: Tokens<'a>,
    bdd: &'b mut Bdd,
    source: Source,
    title: Option<String>,
    declared_states: Option<usize>,
    sets: usize,
    aliases: FxHashMap<&'a str, Formula>,
}

/// An edge as it is written. Without a label it has the implicit one.
struct Edge {
    label: Option<Formula>,
    to: usize,
    marks: u64,
}

pub fn read(text: &str, start: usize, bdd: &mut Bdd) -> Result<Outcome> {
    let declared = bdd.names.items.len();
    let mut reader = Reader {
        tokens: Tokens::new(text, start),
        bdd,
        source: Source::default(),
        title: None,
        declared_states: None,
        sets: 0,
        aliases: FxHashMap::default(),
    };
    let condition = reader.automaton();
    let Reader { tokens, source, title, .. } = reader;
    if tokens.token == Token::Abort {
        // Its propositions are no part of the alphabet.
        for name in bdd.names.items.split_off(declared) {
            bdd.names.numbers.remove(&name);
        }
        return Ok(Outcome::Aborted { end: tokens.end });
    }
    let condition = condition.map_err(|failure| failure.at(tokens.line()))?;
    let automaton = Automaton::new(Format::Hoa, start..tokens.end, source, condition);
    Ok(Outcome::Whole(Automaton { title, ..automaton }))
}

impl Reader<'_, '_> {
    /// Stops with `--END--` as the current token, as what follows need not be HOA.
    fn automaton(&mut self) -> Result<Condition> {
        self.tokens.take()?;
        let condition = self.header()?;
        let mut listed = FxHashSet::default();
        while self.tokens.skip(Header("State"))? {
            self.state_and_edges(&mut listed)?;
        }
        if self.tokens.token != Token::End {
            return Err(self.tokens.unexpected("State: or --END--"));
        }
        Ok(condition)
    }

    fn header(&mut self) -> Result<Condition> {
        self.tokens.take()?;
        let is_v1 = |token| matches!(token, Identifier(v) if v == "v1" || v.starts_with("v1."));
        self.tokens.expect("v1", |token| is_v1(token).then_some(()))?;
        let (mut seen, mut condition) = (FxHashSet::from_iter(["HOA"]), None);
        // These depend on `AP:` and `States:`, which may come later.
        let mut postponed = Vec::new();
        while let Header(name) = self.tokens.token {
            let single = matches!(name, "HOA" | "States" | "AP" | "Acceptance");
            readable!(seen.insert(name) || !single, "a second {name}:");
            readable!(name != "State", "expected --BODY-- before State:");
            readable!(name != "Alphabet", "Alphabet: is not supported");
            self.tokens.take()?;
            match name {
                "States" => {
                    let count = self.tokens.int("the number of states")?;
                    limits::STATES.check(count)?;
                    self.declared_states = Some(count);
                    self.source.transitions.resize_with(count, Vec::new);
                }
                "AP" => self.propositions()?,
                "Acceptance" => {
                    self.sets = self.tokens.int("the number of acceptance sets")?;
                    limits::SETS.check(self.sets)?;
                    condition = Some(hoa_condition::disjunction(&mut self.tokens, self.sets, 0)?);
                }
                "Start" | "Alias" => {
                    postponed.push((name, self.tokens.clone()));
                    while !matches!(
                        self.tokens.token,
                        Header(_) | Token::Body | Token::End | Token::Abort | Token::Eof
                    ) {
                        self.tokens.take()?;
                    }
                }
                _ => self.other_header(name)?,
            }
        }
        self.tokens.expect("a header or --BODY--", |token| (token == Token::Body).then_some(()))?;
        let condition = condition.ok_or_else(|| unknown!("the header has no Acceptance:"))?;
        let body = self.tokens.clone();
        for (name, tokens) in postponed {
            self.tokens = tokens;
            self.postponed_header(name)?;
        }
        self.tokens = body;
        Ok(condition)
    }

    fn postponed_header(&mut self, name: &str) -> Result<()> {
        if name == "Start" {
            let state = self.state()?;
            self.source.initial.push(state);
        } else {
            let alias = |token| if let Token::Alias(name) = token { Some(name) } else { None };
            let (alias, formula) = (self.tokens.expect("@name", alias)?, self.disjunction(0)?);
            readable!(self.aliases.insert(alias, formula).is_none(), "{alias} is redefined");
        }
        match self.tokens.token {
            Header(_) | Token::Body => Ok(()),
            _ => Err(self.tokens.unexpected("a header or --BODY--")),
        }
    }

    /// Skips the values of a header, and nothing that could be the remains of another header.
    fn other_header(&mut self, name: &str) -> Result<()> {
        if name.starts_with(char::is_uppercase) {
            self.source.warnings.push(format!("the header {name}: is ignored"));
        } else if let ("name", Token::Text(title)) = (name, self.tokens.token) {
            self.title = Some(unquote(title));
        }
        loop {
            match self.tokens.token {
                Identifier(word) => readable!(!KEYWORDS.contains(&word), "{word} lacks its colon"),
                Int(_) | Token::Text(_) => {}
                Sign('!') if name == "properties" => {}
                _ => return Ok(()),
            }
            self.tokens.take()?;
        }
    }

    fn propositions(&mut self) -> Result<()> {
        let count = self.tokens.int("the number of propositions")?;
        limits::PROPOSITIONS.check(count)?;
        for _ in 0..count {
            let text = |token| if let Token::Text(text) = token { Some(text) } else { None };
            let text = self.tokens.expect("a proposition in quotes", text)?;
            let name = self.bdd.names.number(unquote(text));
            readable!(!self.source.names.contains(&name), "{text} is declared twice");
            self.source.names.push(name);
        }
        Ok(())
    }

    fn marks(&mut self) -> Result<u64> {
        let mut marks = 0;
        if self.tokens.skip(Sign('{'))? {
            while !self.tokens.skip(Sign('}'))? {
                marks |= 1 << hoa_condition::set(&mut self.tokens, self.sets)?;
            }
        }
        Ok(marks)
    }

    fn state(&mut self) -> Result<usize> {
        if let (Int(state), Some(count)) = (self.tokens.token, self.declared_states) {
            readable!(state < count, "state {state} of {count}");
        }
        let state = self.tokens.int("a state")?;
        readable!(self.tokens.token != Sign('&'), "alternation is not supported");
        limits::STATES.check(state + 1)?;
        let count = self.source.transitions.len().max(state + 1);
        self.source.transitions.resize_with(count, Vec::new);
        Ok(state)
    }

    fn state_and_edges(&mut self, listed: &mut FxHashSet<usize>) -> Result<()> {
        let (state_label, from) = (self.label()?, self.state()?);
        readable!(listed.insert(from), "state {from} is listed twice");
        if let Token::Text(_) = self.tokens.token {
            self.tokens.take()?;
        }
        let state_marks = self.marks()?;
        let mut edges = Vec::new();
        while matches!(self.tokens.token, Sign('[') | Int(_)) {
            let label = self.label()?;
            readable!(label.and(state_label).is_none(), "both a state and its edge have a label");
            let (to, marks) = (self.state()?, state_marks | self.marks()?);
            edges.push(Edge { label: label.or(state_label), to, marks });
        }
        let implicit = edges.iter().filter(|edge| edge.label.is_none()).count();
        let valuations = 1usize.checked_shl(self.source.names.len() as u32);
        readable!(
            implicit == 0 || (implicit == edges.len() && Some(implicit) == valuations),
            "state {from} needs a label on every edge, or one edge per valuation"
        );
        for (index, Edge { label, to, marks }) in edges.into_iter().enumerate() {
            let label = Label::Formula(label.map_or_else(|| self.implicit_label(index), Ok)?);
            self.source.transitions[from].push(Transition { label, to, marks });
        }
        Ok(())
    }

    /// The valuation in which proposition i has bit i of `index`.
    fn implicit_label(&mut self, index: usize) -> Result<Formula> {
        let literal = |(i, &name)| self.bdd.literal(name, index >> i & 1 == 1);
        let literals = self.source.names.iter().enumerate().map(literal).collect();
        self.bdd.fold(Operator::And, literals)
    }

    fn label(&mut self) -> Result<Option<Formula>> {
        if !self.tokens.skip(Sign('['))? {
            return Ok(None);
        }
        let formula = self.disjunction(0)?;
        self.tokens.sign(']').map(|()| Some(formula))
    }

    fn disjunction(&mut self, depth: usize) -> Result<Formula> {
        let mut disjuncts = Vec::new();
        while disjuncts.is_empty() || self.tokens.skip(Sign('|'))? {
            let mut conjuncts = Vec::new();
            while conjuncts.is_empty() || self.tokens.skip(Sign('&'))? {
                conjuncts.push(self.atom(depth)?);
            }
            disjuncts.push(self.bdd.fold(Operator::And, conjuncts)?);
        }
        self.bdd.fold(Operator::Or, disjuncts)
    }

    fn atom(&mut self, depth: usize) -> Result<Formula> {
        limits::NESTING.check(depth)?;
        let start =
            |t| matches!(t, Identifier("t" | "f") | Int(_) | Token::Alias(_) | Sign('!' | '('));
        match self.tokens.expect("a label", |token| start(token).then_some(token))? {
            Identifier(constant) => Ok(if constant == "t" { TRUE } else { FALSE }),
            Int(index) => {
                let count = self.source.names.len();
                readable!(index < count, "proposition {index} of {count}");
                Ok(self.bdd.literal(self.source.names[index], true))
            }
            Token::Alias(alias) => {
                self.aliases.get(alias).copied().ok_or_else(|| unknown!("{alias} is not defined"))
            }
            Sign('!') => self.atom(depth + 1).and_then(|f| self.bdd.apply(Operator::Xor, TRUE, f)),
            _ => self.disjunction(depth + 1).and_then(|f| self.tokens.sign(')').map(|()| f)),
        }
    }
}
