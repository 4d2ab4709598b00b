//! The LBTT format: generalized Büchi automata with guards in prefix notation. A `t` after the
//! number of sets puts the sets on transitions, `st` on both. States and sets have arbitrary
//! numbers.

use super::graph::{Graph, Names, Parsed};
use super::sheet::Sheet;
use super::source::{Source, decode};
use crate::automaton::bdd::{Bdd, FALSE, Func, STEPS_PER_ATOM, TRUE};
use crate::automaton::condition::{Condition, Marks, sets_of};
use crate::automaton::label::Cube;
use crate::automaton::{Alphabet, c_string, limits};
use crate::base::error::{Error, quoted};

/// Whether a line of two numbers comes next.
pub fn recognizes(source: &mut Source) -> bool {
    let from = source.position;
    let mut runs = |wanted: fn(u8) -> bool| !source.run(wanted).is_empty();
    let numbers = runs(|byte| byte.is_ascii_digit())
        && runs(|byte| matches!(byte, b' ' | b'\t'))
        && runs(|byte| byte.is_ascii_digit());
    runs(|byte| matches!(byte, b's' | b't'));
    let found = numbers && source.peek().is_none_or(|byte| byte.is_ascii_whitespace());
    source.position = from;
    found
}

pub fn read(source: &mut Source) -> Result<Parsed, Error> {
    let mut parser = Parser {
        at: source.position,
        source,
        bdd: Bdd::default(),
        propositions: Names::new(limits::PROPOSITIONS),
        sets: Vec::new(),
        graph: Graph::new(),
    };
    let outcome = parser.automaton();
    let Parser { source, at, bdd, propositions, graph, .. } = parser;
    outcome
        .and_then(|()| graph.over_propositions(propositions.list, bdd))
        .map_err(|error| source.locate(at, error))
}

struct Parser<'a> {
    source: &'a mut Source,
    /// Where the last token began.
    at: usize,
    bdd: Bdd,
    propositions: Names,
    sets: Vec<usize>,
    graph: Graph<Func>,
}

impl Parser<'_> {
    fn skip(&mut self) {
        self.source.skip_space();
        self.at = self.source.position;
    }

    fn number(&mut self, wanted: &str) -> Result<usize, Error> {
        self.skip();
        if !self.source.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            return Err(self.source.expected(self.at, wanted));
        }
        self.source.number()
    }

    /// The next member of a list that `-1` ends.
    fn member(&mut self, wanted: &str) -> Result<Option<usize>, Error> {
        self.skip();
        if self.source.eat("-1") { Ok(None) } else { self.number(wanted).map(Some) }
    }

    fn automaton(&mut self) -> Result<(), Error> {
        self.graph.states = self.number("the number of states")?;
        limits::STATES.check(self.graph.states)?;
        self.graph.sets = self.number("the number of acceptance sets")?;
        limits::SETS.check(self.graph.sets)?;
        self.graph.condition = Condition::generalized(self.graph.sets);
        let flags = self.source.run(|byte| matches!(byte, b's' | b't'));
        let on_edges = flags.contains(&b't');
        let on_states = flags.contains(&b's') || !on_edges;

        let mut ids = std::collections::BTreeSet::new();
        let mut places = Vec::new();
        for _ in 0..self.graph.states {
            let state = self.number("a state's number")?;
            if !ids.insert(state) {
                return Err(Error::new(format!("state {state} is defined twice")));
            }
            match self.number("0, or 1 for an initial state")? {
                0 => {}
                1 => self.graph.initial.push(state),
                _ => return Err(self.source.expected(self.at, "0, or 1 for an initial state")),
            }
            let own = if on_states { self.marks()? } else { 0 };
            while let Some(to) = self.member("a target state or `-1`")? {
                places.push(self.at);
                let marks = if on_edges { self.marks()? } else { 0 };
                let guard = self.guard()?;
                self.graph.add(state, guard, to, own | marks)?;
            }
        }
        let ids = Vec::from_iter(ids);
        let rank = |id: usize| ids.partition_point(|&other| other < id);
        self.graph.initial.iter_mut().for_each(|state| *state = rank(*state));
        for (edge, at) in self.graph.transitions.iter_mut().zip(places) {
            if ids.binary_search(&edge.to).is_err() {
                return Err(self.source.error(at, format!("state {} is not defined", edge.to)));
            }
            (edge.from, edge.to) = (rank(edge.from), rank(edge.to));
        }
        Ok(())
    }

    fn marks(&mut self) -> Result<Marks, Error> {
        let mut marks = 0;
        while let Some(id) = self.member("an acceptance set or `-1`")? {
            let set = self.sets.iter().position(|&known| known == id).unwrap_or(self.sets.len());
            if set == self.graph.sets {
                let cause = format!("more acceptance sets than the {set} that the header declares");
                return Err(Error::new(cause));
            } else if set == self.sets.len() {
                self.sets.push(id);
            }
            marks |= 1 << set;
        }
        Ok(marks)
    }

    /// A long conjunction nests deeply in prefix notation, so this keeps a stack of its own:
    /// each operator, with its first operand once that is known.
    fn guard(&mut self) -> Result<Func, Error> {
        let mut waiting: Vec<(u8, Option<Func>)> = Vec::new();
        loop {
            self.skip();
            self.bdd.allow(STEPS_PER_ATOM);
            let word = self.source.run(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
            let word = decode(word).into_owned();
            let sign = match word.as_bytes() {
                [] => b"!&|^".iter().copied().find(|&sign| self.source.eat([sign])),
                &[sign @ (b'i' | b'e')] => Some(sign),
                _ => None,
            };
            if let Some(sign) = sign {
                waiting.push((sign, None));
                limits::PREFIX_NESTING.check(waiting.len())?;
                continue;
            }
            let mut value = self.atom(word)?;
            loop {
                value = match waiting.pop() {
                    None => return Ok(value),
                    Some((b'!', _)) => self.bdd.not(value)?,
                    Some((sign, None)) => break waiting.push((sign, Some(value))),
                    Some((b'&', Some(first))) => self.bdd.and(first, value)?,
                    Some((b'|', Some(first))) => self.bdd.or(first, value)?,
                    Some((b'i', Some(first))) => self.bdd.ite(first, value, TRUE)?,
                    Some((sign, Some(first))) => {
                        let opposite = self.bdd.not(value)?;
                        let same = self.bdd.ite(first, value, opposite)?;
                        if sign == b'e' { same } else { self.bdd.not(same)? }
                    }
                };
            }
        }
    }

    fn atom(&mut self, word: String) -> Result<Func, Error> {
        let name = match word.as_str() {
            "t" => return Ok(TRUE),
            "f" => return Ok(FALSE),
            "" if self.source.peek() == Some(b'"') => self.source.string()?,
            _ if word.starts_with(|c: char| !c.is_ascii_digit()) => word,
            _ => return Err(self.source.expected(self.at, "a guard such as `& p0 ! \"name\"`")),
        };
        Ok(self.bdd.literal(self.propositions.number(&name)?, true))
    }
}

/// Whether `name` is one of `p0`, `p1`, …, which need no quotes.
fn is_numbered(name: &str) -> bool {
    name.strip_prefix('p').is_some_and(|n| !n.is_empty() && n.bytes().all(|b| b.is_ascii_digit()))
}

/// Warnings about the names that Spot cannot read.
pub fn caveats(alphabet: &Alphabet) -> Vec<String> {
    let broken = alphabet.names().iter().find(|name| name.contains(['\n', '\r']));
    let warning = |name: &String| format!("Spot cannot read the line break in {}", quoted(name));
    Vec::from_iter(broken.map(warning))
}

/// The condition is generalized Büchi's.
pub fn write(sheet: &Sheet) -> Result<String, Error> {
    let Sheet { alphabet, ref bundles, on_states, .. } = *sheet;
    let prefix = |sign: &str, parts: Vec<String>| sign.repeat(parts.len() - 1) + &parts.join(" ");
    let literal = |&(p, value): &(usize, bool)| {
        let name = &alphabet.names()[p];
        let name = if is_numbered(name) { name.clone() } else { c_string(name) };
        if value { name } else { format!("! {name}") }
    };
    let cube = |cube: &Cube| match cube[..] {
        [] => "t".to_owned(),
        _ => prefix("& ", cube.iter().map(literal).collect()),
    };
    let guards =
        bundles.spelled(alphabet, |cubes| prefix("| ", cubes.iter().map(cube).collect()))?;
    let sets = |here: bool, marks: Marks| match here {
        true => sets_of(marks).map(|set| format!(" {set}")).collect::<String>() + " -1",
        false => String::new(),
    };
    let place = if on_states { "" } else { "t" };
    let mut lines = vec![format!("{} {}{place}", sheet.states(), sheet.condition.sets())];
    for (state, row) in bundles.rows.iter().enumerate() {
        let initial = u8::from(sheet.initial == [state]);
        lines.push(format!("{state} {initial}{}", sets(on_states, sheet.state_marks(state))));
        for edge in row {
            let sets = sets(!on_states, edge.marks);
            lines.push(format!("{}{sets} {}", edge.to, guards[edge.label]));
        }
        lines.push("-1".to_owned());
    }
    Ok(lines.join("\n") + "\n")
}
