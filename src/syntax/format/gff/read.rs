//! Reading GFF. Tags match in any case and order, and text is trimmed.

use roxmltree::{Document, Node, ParsingOptions};

use crate::automaton::Condition;
use crate::automaton::bdd::{Bdd, FALSE, Func, STEPS_PER_ATOM, TRUE};
use crate::automaton::{Alphabet, Letter, State, limits};
use crate::base::error::{Error, quoted};
use crate::syntax::format::graph::{Graph, Names, Parsed};

const MOST_NODES: u32 = 8_000_000;

/// Whether `text` begins as XML does, and not as a BA state such as `<0>`.
pub fn recognizes(text: &str) -> bool {
    let start: String = text.trim_start().chars().take(10).collect();
    ["<?", "<!", "<structure", "<logic"].iter().any(|tag| start.to_lowercase().starts_with(tag))
}

pub fn read(text: &str) -> Result<Parsed, Error> {
    let xml = text.trim_start();
    let skipped = text.len() - xml.len();
    let options = ParsingOptions { nodes_limit: MOST_NODES, ..ParsingOptions::default() };
    let document = Document::parse_with_options(xml, options).map_err(|error| {
        let (row, column) = (error.pos().row as usize, error.pos().col as usize);
        let start: usize = xml.split_inclusive('\n').take(row - 1).map(str::len).sum();
        let within: usize = xml[start..].chars().take(column - 1).map(char::len_utf8).sum();
        let unclosed = matches!(
            error,
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream
        );
        let offset = if unclosed { text.trim_end().len() } else { skipped + start + within };
        Error::new(format!("this is not well-formed XML: {error}")).at_offset(text, offset)
    })?;
    let root = Element { node: document.root_element(), text, skipped };
    structure(root).map_err(|error| root.locate(error))
}

#[derive(Clone, Copy)]
struct Element<'a> {
    node: Node<'a, 'a>,
    text: &'a str,
    skipped: usize,
}

impl<'a> Element<'a> {
    fn locate(self, error: Error) -> Error {
        error.at_offset(self.text, self.skipped + self.node.range().start)
    }

    fn error(self, cause: impl Into<String>) -> Error {
        self.locate(Error::new(cause))
    }

    fn is(self, tags: &[&str]) -> bool {
        tags.iter().any(|tag| self.node.tag_name().name().eq_ignore_ascii_case(tag))
    }

    fn children(self) -> impl Iterator<Item = Self> {
        self.node.children().filter(Node::is_element).map(move |node| Self { node, ..self })
    }

    /// The children, all of which must have one of `tags`.
    fn list(self, tags: &[&str]) -> Result<Vec<Self>, Error> {
        match self.children().find(|child| !child.is(tags)) {
            Some(other) => Err(other.error(format!("expected <{}> here", tags[0]))),
            None if !self.content().is_empty() => {
                Err(self.error(format!("expected <{}> in this element, found text", tags[0])))
            }
            None => Ok(self.children().collect()),
        }
    }

    /// The only child with one of `tags`.
    fn child(self, tags: &[&str]) -> Result<Self, Error> {
        let mut found = self.children().filter(|child| child.is(tags));
        match (found.next(), found.next()) {
            (Some(child), None) => Ok(child),
            (None, _) => Err(self.error(format!("this element has no <{}>", tags[0]))),
            (_, Some(second)) => Err(second.error(format!("<{}> is given twice", tags[0]))),
        }
    }

    fn attribute(self, name: &str) -> Option<&'a str> {
        self.node.attributes().find(|a| a.name().eq_ignore_ascii_case(name)).map(|a| a.value())
    }

    /// An attribute's letters in lower case, since its spelling varies.
    fn keyword(self, name: &str) -> String {
        let value = self.attribute(name).unwrap_or_default().to_lowercase().replace('ü', "u");
        value.chars().filter(|c| c.is_alphabetic()).collect()
    }

    fn content(self) -> String {
        let pieces = self.node.children().filter(Node::is_text).filter_map(|node| node.text());
        pieces.collect::<String>().trim().to_owned()
    }

    fn lookup(self, names: &Names, name: &str, kind: &str) -> Result<usize, Error> {
        let missing = || self.error(format!("the {kind} {} is not declared", quoted(name)));
        names.get(name).ok_or_else(missing)
    }

    fn state(self, states: &Names) -> Result<State, Error> {
        self.lookup(states, &self.content(), "state")
    }

    fn declare(self, names: &mut Names, name: &str) -> Result<(), Error> {
        if name.is_empty() || names.get(name).is_some() {
            return Err(self.error("this name is missing, or declared twice"));
        }
        names.number(name).map(drop).map_err(|error| self.locate(error))
    }
}

fn structure(root: Element) -> Result<Parsed, Error> {
    let kind = root.keyword("type");
    if !root.is(&["Structure"]) || !["", "fa", "finitestateautomaton"].contains(&kind.as_str()) {
        return Err(root.error("expected a <Structure> of type FiniteStateAutomaton"));
    }
    if root.keyword("label-on") == "state" {
        let error = root.error("labels on states are not supported in GFF");
        return Err(error.with_remedy("convert it to labels on transitions in GOAL"));
    }
    let alphabet = root.child(&["Alphabet"])?;
    let propositional = match alphabet.keyword("type").as_str() {
        "propositional" => true,
        "classical" => false,
        _ => return Err(alphabet.error("the alphabet's type is Classical or Propositional")),
    };
    let mut ids = Names::new(if propositional { limits::PROPOSITIONS } else { limits::LETTERS });
    let mut names = Vec::new();
    for entry in alphabet.list(&["Proposition", "Symbol", "prop"])? {
        entry.declare(&mut ids, &entry.content())?;
        names.push(entry.attribute("name").map_or_else(|| entry.content(), str::to_owned));
    }
    // Real names must differ too.
    Alphabet::symbols(&names).map_err(|error| alphabet.locate(error))?;
    let mut parsed = if propositional {
        let mut bdd = Bdd::default();
        graph(root, |label| conjunction(label, &ids, &mut bdd))?.over_propositions(names, bdd)?
    } else {
        let symbol =
            |label: Element| label.lookup(&ids, &label.content(), "symbol").map(Letter::new);
        graph(root, symbol)?.over_symbols(names)?
    };
    let name = root.children().find(|child| child.is(&["Name"])).map(Element::content);
    parsed.automaton.name = name.filter(|name| !name.is_empty());
    Ok(parsed)
}

fn conjunction(label: Element, ids: &Names, bdd: &mut Bdd) -> Result<Func, Error> {
    let mut parts = Vec::new();
    for word in label.content().split_whitespace() {
        bdd.allow(STEPS_PER_ATOM);
        let negated = word.strip_prefix(['~', '!', '¬']).filter(|_| ids.get(word).is_none());
        let (name, value) = (negated.unwrap_or(word), negated.is_none());
        let constant = name.to_lowercase().parse::<bool>().ok().filter(|_| ids.get(name).is_none());
        parts.push(match constant {
            Some(constant) if constant == value => TRUE,
            Some(_) => FALSE,
            None => bdd.literal(label.lookup(ids, name, "proposition")?, value),
        });
    }
    if parts.is_empty() {
        return Err(label.error("this label is empty").with_remedy("`True` is any letter"));
    }
    bdd.all(parts)
}

fn graph<L: Copy>(
    root: Element,
    mut label: impl FnMut(Element) -> Result<L, Error>,
) -> Result<Graph<L>, Error> {
    let mut states = Names::new(limits::STATES);
    for state in root.child(&["StateSet"])?.list(&["State"])? {
        state.declare(&mut states, state.attribute("sid").unwrap_or_default().trim())?;
    }
    let members = |set: Element| -> Result<Vec<State>, Error> {
        set.list(&["StateID"])?.into_iter().map(|id| id.state(&states)).collect()
    };
    let initial = members(root.child(&["InitialStateSet"])?)?;
    let mut graph = Graph { states: states.list.len(), initial, ..Graph::new() };
    for edge in root.child(&["TransitionSet"])?.list(&["Transition"])? {
        let [from, to] = ["From", "To"].map(|tag| edge.child(&[tag])?.state(&states));
        graph.add(from?, label(edge.child(&["Label", "read"])?)?, to?, 0)?;
    }
    let acc = root.child(&["Acc"])?;
    let mut sets = vec![acc];
    match acc.keyword("type").as_str() {
        "buchi" => {}
        "cobuchi" => graph.condition = Condition::fin(0),
        "generalizedbuchi" => {
            sets = acc.list(&["AccSet"])?;
            limits::SETS.check(sets.len()).map_err(|error| acc.locate(error))?;
            (graph.sets, graph.condition) = (sets.len(), Condition::generalized(sets.len()));
        }
        _ => {
            let error = acc.error("GFF acceptance must be Buchi, CoBuchi or GeneralizedBuchi");
            return Err(error.with_remedy("HOA may have any acceptance condition"));
        }
    }
    let mut marks = vec![0; graph.states];
    for (number, set) in sets.into_iter().enumerate() {
        members(set)?.into_iter().for_each(|state| marks[state] |= 1 << number);
    }
    graph.mark_states(|state| marks[state]);
    Ok(graph)
}
