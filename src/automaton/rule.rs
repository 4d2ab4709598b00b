//! Classes with another acceptance than Büchi's.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::condition::{Condition, Sets, Terms};
use super::{Acceptance, Class, Coloured, Initial, Move};

/// Which acceptance the automata of a class have.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Rule {
    #[default]
    Buchi,
    /// Generalized Büchi acceptance with at most so many sets.
    Sets(usize),
    /// This condition. The class is deterministic.
    Condition(Condition),
}

impl Rule {
    /// The rule that the options `sets` and `condition` ask for. Büchi's has only one spelling.
    pub fn new(sets: Option<usize>, condition: Option<Condition>) -> Self {
        match (sets, condition) {
            (_, Some(condition)) if condition == Condition::inf(0) => Self::Buchi,
            (_, Some(condition)) => Self::Condition(condition),
            (None | Some(1), None) => Self::Buchi,
            (Some(sets), None) => Self::Sets(sets),
        }
    }

    /// The arguments that [`Self::new`] takes for it.
    pub fn options(&self) -> (Option<usize>, Option<Condition>) {
        match self {
            Self::Buchi => (None, None),
            Self::Sets(sets) => (Some(*sets), None),
            Self::Condition(condition) => (None, Some(condition.clone())),
        }
    }

    /// The condition of an automaton that uses all of its sets.
    pub fn condition(&self) -> Condition {
        match self {
            Self::Buchi => Condition::inf(0),
            Self::Sets(sets) => Condition::generalized(*sets),
            Self::Condition(condition) => condition.clone(),
        }
    }

    pub fn terms(&self) -> Terms {
        Terms::of(&self.condition()).expect("the options were validated")
    }
}

/// A [`Class`] together with its acceptance.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Keys", into = "Keys")]
pub struct FullClass {
    pub shape: Class,
    pub rule: Rule,
}

/// As JSON, it is a [`Class`] with at most one more key.
#[derive(Serialize, Deserialize)]
struct Keys {
    #[serde(flatten)]
    shape: Class,
    #[serde(skip_serializing_if = "Option::is_none")]
    sets: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    condition: Option<Condition>,
}

impl From<Keys> for FullClass {
    fn from(Keys { shape, sets, condition }: Keys) -> Self {
        let rule = condition.map(Rule::Condition).or(sets.map(Rule::Sets));
        Self { shape, rule: rule.unwrap_or_default() }
    }
}

impl From<FullClass> for Keys {
    fn from(FullClass { shape, rule }: FullClass) -> Self {
        let (sets, condition) = rule.options();
        Self { shape, sets, condition }
    }
}

impl From<Class> for FullClass {
    fn from(shape: Class) -> Self {
        Self { shape, rule: Rule::Buchi }
    }
}

impl FullClass {
    pub fn is_buchi(&self) -> bool {
        self.rule == Rule::Buchi
    }

    /// Whether `automaton` has the initial states, the determinism and the place of marks.
    pub fn has_shape_of(&self, automaton: &Coloured) -> bool {
        let Class { acceptance, initial, deterministic } = self.shape;
        let starts = automaton.initial().len();
        (starts == 1 || (starts > 1 && initial == Initial::Many))
            && (acceptance == Acceptance::Transition || automaton.is_state_based())
            && (!deterministic || automaton.is_deterministic())
    }

    /// The options of the command line that select the class.
    pub fn flags(&self) -> Vec<String> {
        let Class { acceptance, initial, deterministic } = self.shape;
        let rule = match &self.rule {
            Rule::Buchi => None,
            Rule::Sets(sets) => Some(format!("--sets {sets}")),
            Rule::Condition(condition) => {
                Some(format!("--condition '{}'", condition.name().unwrap_or(condition.to_string())))
            }
        };
        let flags = [
            deterministic.then(|| "--deterministic".to_owned()),
            rule,
            (acceptance == Acceptance::Transition).then(|| "--acceptance transition".to_owned()),
            (initial == Initial::Many).then(|| "--initial many".to_owned()),
        ];
        flags.into_iter().flatten().collect()
    }
}

impl Coloured {
    /// The automaton with `Inf(0) & Inf(1) & …`, if its condition is a conjunction of `Inf`, `t` or `f`.
    pub fn as_generalized(&self) -> Option<Self> {
        if *self.condition() == Condition::constant(false) {
            return Some(
                self.recoloured(Condition::inf(0), |_, step| Some(Move { marks: 0, ..step })),
            );
        }
        let atoms = self.condition().as_generalized()?.members();
        let atoms: Vec<Sets> =
            atoms.map(|(set, complemented)| Sets::single(set, complemented)).collect();
        Some(self.recoloured(Condition::generalized(atoms.len()), |_, step| {
            let met = atoms.iter().enumerate().filter(|(_, atom)| atom.hit_by(step.marks));
            Some(Move { marks: met.map(|(set, _)| 1 << set).sum(), ..step })
        }))
    }
}

impl fmt::Display for FullClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Class { acceptance, initial, deterministic } = self.shape;
        let kind = if deterministic { "deterministic" } else { "nondeterministic" };
        let marks = if acceptance == Acceptance::State { "states" } else { "transitions" };
        let starts = match initial {
            Initial::One => "one initial state",
            Initial::Many => "any number of initial states",
        };
        match &self.rule {
            Rule::Buchi => self.shape.fmt(f),
            Rule::Sets(0) => write!(f, "{kind} automata without acceptance sets and with {starts}"),
            Rule::Sets(sets) => write!(
                f,
                "{kind} generalized Büchi automata with at most {sets} sets of {marks} and {starts}"
            ),
            Rule::Condition(condition) => {
                let name = condition.name().map(|name| format!(" ({name})")).unwrap_or_default();
                write!(f, "{kind} automata with the condition {condition}{name} on {marks}")
            }
        }
    }
}
