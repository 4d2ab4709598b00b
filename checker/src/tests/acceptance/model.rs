//! Tiny automata with any condition on three sets, decided by listing their paths and nothing of
//! the checker's.

use crate::tests::random::Random;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::fmt::{self, Display, Write};

pub const SETS: usize = 3;

/// A set, and whether the atom is the set itself. This is its shape in a manifest.
pub type Atom = (usize, bool);

/// The atoms that some transitions meet: bit c for c, and bit `SETS` + c for !c.
pub type Met = u8;

pub fn bit((set, inside): Atom) -> Met {
    1 << if inside { set } else { SETS + set }
}

#[derive(Clone, Debug)]
pub enum Formula {
    Constant(bool),
    Inf(Atom),
    Fin(Atom),
    And(Box<Formula>, Box<Formula>),
    Or(Box<Formula>, Box<Formula>),
}

impl Formula {
    pub fn all_of(sets: usize) -> Self {
        let each = (0..sets).map(|set| Self::Inf((set, true)));
        each.reduce(|a, b| Self::And(a.into(), b.into())).unwrap_or(Self::Constant(true))
    }

    pub fn random(random: &mut Random, depth: usize) -> Self {
        let atom = (random.below(SETS), !random.one_in(4));
        let operand = |random: &mut Random| Box::new(Self::random(random, depth - 1));
        match random.below(if depth == 0 { 11 } else { 30 }) {
            0 => Self::Constant(random.one_in(2)),
            1..=5 => Self::Inf(atom),
            6..=10 => Self::Fin(atom),
            11..=20 => Self::And(operand(random), operand(random)),
            _ => Self::Or(operand(random), operand(random)),
        }
    }

    /// Whether a run satisfies it that meets just these atoms infinitely often.
    pub fn holds(&self, met: Met) -> bool {
        match self {
            Self::Constant(value) => *value,
            Self::Inf(atom) => met & bit(*atom) != 0,
            Self::Fin(atom) => met & bit(*atom) == 0,
            Self::And(a, b) => a.holds(met) && b.holds(met),
            Self::Or(a, b) => a.holds(met) || b.holds(met),
        }
    }
}

impl Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let atom = |&(set, inside): &Atom| format!("{}{set}", if inside { "" } else { "!" });
        match self {
            Self::Constant(value) => out.write_str(if *value { "t" } else { "f" }),
            Self::Inf(own) => write!(out, "Inf({})", atom(own)),
            Self::Fin(own) => write!(out, "Fin({})", atom(own)),
            Self::And(a, b) => write!(out, "({a}&{b})"),
            Self::Or(a, b) => write!(out, "({a}|{b})"),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: usize,
    pub letter: usize,
    pub to: usize,
    /// Bit c for set c.
    pub sets: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    from: usize,
    to: usize,
    met: Met,
}

fn join(first: &BTreeSet<Path>, second: &BTreeSet<Path>) -> BTreeSet<Path> {
    let pairs = first.iter().flat_map(|a| second.iter().map(move |b| (a, b)));
    let joined = |(a, b): (&Path, &Path)| Path { from: a.from, to: b.to, met: a.met | b.met };
    pairs.filter(|(a, b)| a.to == b.from).map(joined).collect()
}

/// The shape of an automaton, apart from its condition.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub on_states: bool,
    pub many_initial: bool,
    pub deterministic: bool,
}

impl Shape {
    pub fn class(self) -> Value {
        json!({
            "acceptance": if self.on_states { "state" } else { "transition" },
            "initial": if self.many_initial { "many" } else { "one" },
            "deterministic": self.deterministic,
        })
    }
}

/// Letter 1 is the proposition `a`, and letter 0 its negation.
#[derive(Clone, Debug)]
pub struct Model {
    pub states: usize,
    pub initial: Vec<usize>,
    pub edges: Vec<Edge>,
    pub condition: Formula,
}

impl Model {
    /// It may lack transitions. Unless it is deterministic, it may have parallel edges.
    pub fn random(random: &mut Random, states: usize, shape: Shape, condition: Formula) -> Self {
        let mut edges = Vec::new();
        for from in 0..states {
            let own = random.below(1 << SETS);
            for letter in 0..2 {
                let count = if shape.deterministic { 1 } else { 1 + random.below(3) };
                for _ in 0..count - usize::from(random.one_in(6)) {
                    let sets = if shape.on_states { own } else { random.below(1 << SETS) };
                    edges.push(Edge { from, letter, to: random.below(states), sets: sets as u8 });
                }
            }
        }
        let initial = (0..states).filter(|&q| q == 0 || shape.many_initial && random.one_in(2));
        Self { states, initial: initial.collect(), edges, condition }
    }

    fn paths(&self, word: &[usize]) -> BTreeSet<Path> {
        let path = |&Edge { from, to, sets, .. }: &Edge| Path {
            from,
            to,
            met: sets | (!sets % (1 << SETS)) << SETS,
        };
        let on = |letter| self.edges.iter().filter(|own| own.letter == letter).map(path).collect();
        let empty = (0..self.states).map(|q| Path { from: q, to: q, met: 0 }).collect();
        word.iter().fold(empty, |paths, &letter| join(&paths, &on(letter)))
    }

    /// Some path on a power of the cycle returns to its start and satisfies the condition.
    pub fn accepts(&self, stem: &[usize], cycle: &[usize]) -> bool {
        let mut powers = self.paths(cycle);
        while !join(&powers, &powers).is_subset(&powers) {
            powers.extend(join(&powers, &powers));
        }
        let reached = join(&self.paths(stem), &powers);
        let is_reached = |q| reached.iter().any(|to| to.to == q && self.initial.contains(&to.from));
        let mut loops = powers.iter().filter(|path| path.from == path.to);
        loops.any(|path| is_reached(path.from) && self.condition.holds(path.met))
    }

    pub fn hoa(&self) -> String {
        let mut text = format!("HOA: v1 States: {} AP: 1 \"a\"", self.states);
        self.initial.iter().for_each(|state| write!(text, " Start: {state}").unwrap());
        write!(text, " Acceptance: {SETS} {} --BODY--", self.condition).unwrap();
        for state in 0..self.states {
            write!(text, "\nState: {state}").unwrap();
            for edge in self.edges.iter().filter(|edge| edge.from == state) {
                let sets = (0..SETS).filter(|set| edge.sets >> set & 1 == 1);
                let sets = Vec::from_iter(sets.map(|set| set.to_string())).join(" ");
                write!(text, " [{}] {} {{{sets}}}", ["!0", "0"][edge.letter], edge.to).unwrap();
            }
        }
        text + "\n--END--\n"
    }
}
