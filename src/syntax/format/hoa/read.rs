//! Reading one HOA automaton. `acc-name:` and `properties:` are skipped, never trusted.

use std::collections::BTreeSet;

use super::formula::{Conditions, Grammar, Labels};
use super::lexer::{Lexer, Token, declared};
use crate::automaton::bdd::Func;
use crate::automaton::condition::Marks;
use crate::automaton::{Notes, State, limits};
use crate::base::error::{Error, quoted};
use crate::syntax::format::graph::{Graph, Names, Parsed};
use crate::syntax::format::source::Source;

/// Without its colon, one of these would pass for a value of the header before it.
const BINDING_HEADERS: [&str; 6] = ["States", "Start", "AP", "Alias", "Acceptance", "State"];

/// Reads up to `--END--`, or up to `--ABORT--`, which gives `None`.
pub fn read(source: &mut Source) -> Result<Option<Parsed>, Error> {
    let mut parser = Parser {
        lexer: Lexer::new(source)?,
        labels: Labels::default(),
        propositions: Names::new(limits::PROPOSITIONS),
        graph: Graph::new(),
        declared_states: None,
        name: None,
        controllable: None,
        checkable: true,
        warnings: Vec::new(),
    };
    match parser.header().and_then(|()| parser.body()) {
        Err(_) if parser.lexer.token == Token::Abort => return Ok(None),
        outcome => outcome?,
    }
    let notes = Notes { controllable: parser.controllable(), ..Notes::default() };
    let Parser { lexer, labels, propositions, graph, name, checkable, warnings, .. } = parser;
    let mut parsed = lexer.here(graph.over_propositions(propositions.list, labels.bdd))?;
    parsed.automaton.name = name;
    Ok(Some(Parsed { checkable, warnings, ..parsed.with_notes(notes) }))
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    labels: Labels,
    propositions: Names,
    graph: Graph<Func>,
    declared_states: Option<usize>,
    name: Option<String>,
    controllable: Option<BTreeSet<usize>>,
    checkable: bool,
    warnings: Vec<String>,
}

impl Parser<'_> {
    fn header(&mut self) -> Result<(), Error> {
        self.version()?;
        let mut seen: Vec<String> = Vec::new();
        let mut starts = Vec::new();
        while self.lexer.token != Token::Body {
            let header = match &self.lexer.token {
                Token::Header(name) if name != "HOA" && name != "State" => name.clone(),
                _ => return Err(self.lexer.expected("a header or `--BODY--`")),
            };
            if ["States", "AP", "Acceptance"].contains(&header.as_str()) {
                if seen.contains(&header) {
                    return Err(self.lexer.error(format!("`{header}:` is given twice")));
                }
                seen.push(header.clone());
            }
            if header == "Alphabet" {
                let error = self.lexer.error("`Alphabet:` is not part of HOA v1");
                return Err(error.with_remedy("use `AP:`, or the BA format for named symbols"));
            }
            self.lexer.advance()?;
            match header.as_str() {
                "States" => {
                    let check = |count| limits::STATES.check(count);
                    self.graph.states = self.lexer.number("the number of states", check)?;
                    self.declared_states = Some(self.graph.states);
                }
                "Start" => starts.push((self.lexer.at, self.target()?)),
                "AP" => self.declare_propositions()?,
                "Alias" => self.alias()?,
                "Acceptance" => self.acceptance()?,
                _ => self.other_header(&header)?,
            }
        }
        if !seen.iter().any(|header| header == "Acceptance") {
            let error = self.lexer.error("the header has no `Acceptance:`");
            return Err(error.with_remedy("for Büchi acceptance add `Acceptance: 1 Inf(0)`"));
        }
        for (at, state) in starts {
            let check = declared(state, self.graph.states, "state", "States:");
            check.map_err(|error| self.lexer.source.locate(at, error))?;
            self.graph.initial.push(state);
        }
        self.labels.check_range(&self.lexer, self.propositions.list.len())?;
        self.lexer.advance()
    }

    fn version(&mut self) -> Result<(), Error> {
        self.lexer.advance()?;
        match &self.lexer.token {
            Token::Word(version) if version == "v1" => {}
            Token::Word(version) if version.starts_with("v1.") => self.checkable = false,
            _ => return Err(self.lexer.expected("the version `v1`")),
        }
        self.lexer.advance()
    }

    fn declare_propositions(&mut self) -> Result<(), Error> {
        let at = self.lexer.at;
        let check = |count| limits::PROPOSITIONS.check(count);
        let count = self.lexer.number("the number of propositions", check)?;
        while let Token::Text(name) = &self.lexer.token {
            if self.propositions.get(name).is_some() {
                let cause = format!("the proposition {} is declared twice", quoted(name));
                return Err(self.lexer.error(cause));
            }
            self.lexer.here(self.propositions.number(name))?;
            self.lexer.advance()?;
        }
        let names = self.propositions.list.len();
        if names != count {
            let cause = format!("`AP:` announces {count} propositions but names {names}");
            let error = self.lexer.source.error(at, cause);
            return Err(error.with_remedy("each name stands in plain double quotes"));
        }
        Ok(())
    }

    fn alias(&mut self) -> Result<(), Error> {
        let Token::Alias(name) = self.lexer.token.clone() else {
            return Err(self.lexer.expected("an alias such as `@a`"));
        };
        if self.labels.aliases.contains_key(&name) {
            return Err(self.lexer.error("this alias is defined twice"));
        }
        self.lexer.advance()?;
        let meaning = self.labels.formula(&mut self.lexer, 0)?;
        self.labels.aliases.insert(name, meaning);
        Ok(())
    }

    fn acceptance(&mut self) -> Result<(), Error> {
        let mut grammar = Conditions::default();
        grammar.sets = self.lexer.number("the number of sets", |sets| limits::SETS.check(sets))?;
        self.graph.sets = grammar.sets;
        self.graph.condition = grammar.formula(&mut self.lexer, 0)?;
        self.checkable &= grammar.is_generalized_buchi();
        Ok(())
    }

    fn other_header(&mut self, header: &str) -> Result<(), Error> {
        if header == "name" {
            self.name = self.lexer.text()?;
        } else if header == "controllable-AP" {
            let outputs = self.controllable.get_or_insert_default();
            while let Token::Number(proposition) = self.lexer.token {
                outputs.insert(proposition);
                self.lexer.advance()?;
            }
        } else if header.starts_with(char::is_uppercase) && self.warnings.len() < 10 {
            let header = quoted(&format!("{header}:"));
            self.warnings.push(format!("ignoring the unknown header {header}, which may matter"));
        }
        loop {
            match &self.lexer.token {
                Token::Word(word) if BINDING_HEADERS.contains(&word.as_str()) => {
                    return Err(self.lexer.error(format!("`{word}` lacks its colon")));
                }
                Token::Number(_) | Token::Text(_) | Token::Word(_) => {}
                // Version 1.1 negates properties.
                Token::Sign(b'!') if header == "properties" => self.checkable = false,
                _ => return Ok(()),
            }
            self.lexer.advance()?;
        }
    }

    /// The propositions of `controllable-AP:`, unless one of them is not declared.
    fn controllable(&mut self) -> Option<BTreeSet<usize>> {
        let outputs = self.controllable.take()?;
        let Some(stray) = outputs.range(self.propositions.list.len()..).next() else {
            return Some(outputs);
        };
        self.warnings.push(format!("ignoring `controllable-AP:`: there is no proposition {stray}"));
        None
    }

    fn state(&mut self) -> Result<State, Error> {
        let state = self.lexer.number("a state's number", |state| match self.declared_states {
            Some(count) => declared(state, count, "state", "States:"),
            None => limits::STATES.check(state + 1),
        })?;
        self.graph.states = self.graph.states.max(state + 1);
        Ok(state)
    }

    /// A state where the format allows a conjunction of states.
    fn target(&mut self) -> Result<State, Error> {
        let state = self.state()?;
        if self.lexer.token == Token::Sign(b'&') {
            let cause = "universal branching: alternating automata are not supported";
            let remedy = "convert it first, for example with `autfilt --remove-alternation`";
            return Err(self.lexer.error(cause).with_remedy(remedy));
        }
        Ok(state)
    }

    fn label(&mut self) -> Result<Option<Func>, Error> {
        if !self.lexer.eat(b'[')? {
            return Ok(None);
        }
        let label = self.labels.formula(&mut self.lexer, 0)?;
        self.labels.check_range(&self.lexer, self.propositions.list.len())?;
        self.lexer.expect(b']')?;
        Ok(Some(label))
    }

    fn marks(&mut self) -> Result<Marks, Error> {
        let mut marks = 0;
        if self.lexer.eat(b'{')? {
            while !self.lexer.eat(b'}')? {
                let check = |set| declared(set, self.graph.sets, "acceptance set", "Acceptance:");
                marks |= 1 << self.lexer.number("an acceptance set or `}`", check)?;
            }
        }
        Ok(marks)
    }

    fn body(&mut self) -> Result<(), Error> {
        let mut defined = rustc_hash::FxHashSet::default();
        while self.lexer.token != Token::End {
            if !matches!(&self.lexer.token, Token::Header(name) if name == "State") {
                return Err(self.lexer.expected("`State:` or `--END--`"));
            }
            self.lexer.advance()?;
            let label = self.label()?;
            let at = self.lexer.at;
            let state = self.state()?;
            if !defined.insert(state) {
                return Err(self.lexer.source.error(at, format!("state {state} is defined twice")));
            }
            self.lexer.text()?;
            let marks = self.marks()?;
            self.edges(state, at, label, marks)?;
        }
        Ok(())
    }

    fn edges(
        &mut self,
        from: State,
        state_at: usize,
        state_label: Option<Func>,
        state_marks: Marks,
    ) -> Result<(), Error> {
        let (mut explicit, mut implicit) = (false, Vec::new());
        while matches!(self.lexer.token, Token::Number(_) | Token::Sign(b'[')) {
            let at = self.lexer.at;
            let own = self.label()?;
            explicit |= own.is_some();
            if explicit && state_label.is_some() {
                let cause = "this edge has a label, but so has its state";
                return Err(self.lexer.source.error(at, cause));
            } else if explicit && (own.is_none() || !implicit.is_empty()) {
                let cause = "a state has edges with labels and edges without";
                return Err(self.lexer.source.error(at, cause));
            }
            let (to, marks) = (self.target()?, self.marks()? | state_marks);
            match own.or(state_label) {
                Some(label) => self.lexer.here(self.graph.add(from, label, to, marks))?,
                None => implicit.push((to, marks)),
            }
            self.lexer.here(limits::EDGES.check(implicit.len()))?;
        }
        let placed = self.implicit_edges(from, &implicit);
        placed.map_err(|error| self.lexer.source.locate(state_at, error))
    }

    /// Edge `i` reads the valuation whose proposition `j` is bit `j` of `i`.
    fn implicit_edges(&mut self, from: State, edges: &[(State, Marks)]) -> Result<(), Error> {
        let (count, bits) = (edges.len(), self.propositions.list.len());
        if count > 0 && 1usize.checked_shl(bits as u32) != Some(count) {
            let cause = format!("state {from} has {count} edges without labels, not 2^{bits}");
            let remedy = "give each edge a label such as `[0&!1]`, or list one per valuation";
            return Err(Error::new(cause).with_remedy(remedy));
        }
        for (index, &(to, marks)) in edges.iter().enumerate() {
            self.labels.bdd.allow(4 * bits);
            let label = self.labels.bdd.cube((0..bits).map(|bit| (bit, index >> bit & 1 == 1)))?;
            self.graph.add(from, label, to, marks)?;
        }
        Ok(())
    }
}
