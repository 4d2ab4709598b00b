//! Acceptance conditions in a normal form, in which an `Inf` or a `Fin` is about a union of sets.

use crate::automaton::condition::{Condition, Marks, Sets, Shape};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Simplified {
    Constant(bool),
    Inf(Sets),
    Fin(Sets),
    All(Vec<Simplified>),
    Any(Vec<Simplified>),
}

impl From<&Condition> for Simplified {
    fn from(condition: &Condition) -> Self {
        match &condition.0 {
            &Shape::Constant(value) => Self::Constant(value),
            &Shape::Atom { recurs: true, sets } => Self::Inf(sets),
            &Shape::Atom { sets, .. } => Self::Fin(sets),
            Shape::Chain { conjunction, parts } => {
                Self::join(*conjunction, parts.iter().map(Self::from))
            }
        }
    }
}

impl Simplified {
    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(true, parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::join(false, parts)
    }

    /// A flat conjunction or disjunction without constants. Fin(a) & Fin(b) becomes Fin(a ∪ b),
    /// and Inf(a) | Inf(b) becomes Inf(a ∪ b).
    fn join(conjunction: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut open: Vec<Self> = parts.into_iter().collect();
        let (mut kept, mut union) = (Vec::new(), Sets::NONE);
        while let Some(part) = open.pop() {
            match (part, conjunction) {
                (Self::Constant(value), _) if value == conjunction => {}
                (absorbing @ Self::Constant(_), _) => return absorbing,
                (Self::All(inner), true) | (Self::Any(inner), false) => open.extend(inner),
                (Self::Fin(sets), true) | (Self::Inf(sets), false) => union = union.with(sets),
                (other, _) => kept.push(other),
            }
        }
        if union != Sets::NONE {
            kept.push(if conjunction { Self::Fin(union) } else { Self::Inf(union) });
        }
        kept.sort_unstable();
        kept.dedup();
        match kept.len() {
            0 => Self::Constant(conjunction),
            1 => kept.remove(0),
            _ if conjunction => Self::All(kept),
            _ => Self::Any(kept),
        }
    }

    /// The condition for runs that end among edges with the given `marks`.
    pub fn within(&self, marks: &[Marks]) -> Self {
        match self {
            Self::Constant(_) => self.clone(),
            Self::All(parts) => Self::all(parts.iter().map(|part| part.within(marks))),
            Self::Any(parts) => Self::any(parts.iter().map(|part| part.within(marks))),
            Self::Inf(sets) | Self::Fin(sets) => {
                let hits = marks.iter().filter(|&&edge| sets.hit_by(edge)).count();
                if hits == 0 || hits == marks.len() {
                    Self::Constant((hits > 0) == matches!(self, Self::Inf(_)))
                } else {
                    self.clone()
                }
            }
        }
    }

    /// The conjuncts.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Constant(true) => &[],
            Self::All(parts) => parts,
            other => std::slice::from_ref(other),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::All(parts) | Self::Any(parts) => 1 + parts.iter().map(Self::size).sum::<usize>(),
            _ => 1,
        }
    }
}
