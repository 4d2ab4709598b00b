//! Acceptance conditions: positive Boolean formulas over `Inf` and `Fin`, as they are written.

mod names;
mod terms;

use std::fmt;

pub(crate) use terms::{Term, Terms};

/// The acceptance sets of an edge: bit `i` for set `i`.
pub type Marks = u64;

/// A choice of acceptance sets and of complements of sets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sets {
    pub complemented: Marks,
    pub plain: Marks,
}

impl Sets {
    pub const NONE: Self = Self { plain: 0, complemented: 0 };
    pub const ALL: Self = Self { plain: Marks::MAX, complemented: Marks::MAX };

    pub fn single(set: usize, complemented: bool) -> Self {
        let bit = |wanted: bool| Marks::from(wanted) << set;
        Self { plain: bit(!complemented), complemented: bit(complemented) }
    }

    /// All that an edge with `marks` lies in.
    pub fn around(marks: Marks) -> Self {
        Self { plain: marks, complemented: !marks }
    }

    /// Whether an edge with `marks` lies in one of them.
    #[inline]
    pub fn hit_by(self, marks: Marks) -> bool {
        self.plain & marks | self.complemented & !marks != 0
    }

    pub fn with(self, other: Self) -> Self {
        Self {
            plain: self.plain | other.plain,
            complemented: self.complemented | other.complemented,
        }
    }

    pub fn without(self, other: Self) -> Self {
        let complemented = self.complemented & !other.complemented;
        Self { plain: self.plain & !other.plain, complemented }
    }

    pub fn includes(self, other: Self) -> bool {
        other.without(self) == Self::NONE
    }

    /// Each member, as its set and whether that is complemented.
    pub fn members(self) -> impl Iterator<Item = (usize, bool)> {
        let plain = sets_of(self.plain).map(|set| (set, false));
        plain.chain(sets_of(self.complemented).map(|set| (set, true)))
    }
}

/// The numbers of the sets in `marks`, in increasing order.
pub fn sets_of(marks: Marks) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(marks), |&rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

/// The marks of an edge that lies in each of the first `sets` sets.
pub fn all_marks(sets: usize) -> Marks {
    (0..sets).map(|set| 1 << set).sum()
}

/// An acceptance condition, such as `Fin(0) & Inf(1)`.
///
/// It parses from the text of HOA's `Acceptance:`, or from a name of its `acc-name:`.
///
/// ```
/// let rabin: buchimin::Condition = "Rabin 2".parse()?;
/// assert_eq!(rabin.to_string(), "(Fin(0) & Inf(1)) | (Fin(2) & Inf(3))");
/// # Ok::<(), buchimin::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition(pub(crate) Shape);

/// A chain has two or more parts, and none of them is a chain of the same kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Constant(bool),
    /// `Inf` of a single set or complement if `recurs`, and else `Fin`.
    Atom {
        recurs: bool,
        sets: Sets,
    },
    Chain {
        conjunction: bool,
        parts: Vec<Condition>,
    },
}

impl Condition {
    pub(crate) fn constant(value: bool) -> Self {
        Self(Shape::Constant(value))
    }

    pub(crate) fn atom(recurs: bool, sets: Sets) -> Self {
        Self(Shape::Atom { recurs, sets })
    }

    pub(crate) fn inf(set: usize) -> Self {
        Self::atom(true, Sets::single(set, false))
    }

    pub(crate) fn fin(set: usize) -> Self {
        Self::atom(false, Sets::single(set, false))
    }

    /// The conjunction or the disjunction of `parts`, in their order.
    pub(crate) fn chain(conjunction: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part.0 {
                Shape::Chain { conjunction: own, parts } if own == conjunction => {
                    flat.extend(parts)
                }
                other => flat.push(Self(other)),
            }
        }
        match flat.len() {
            0 => Self::constant(conjunction),
            1 => flat.remove(0),
            _ => Self(Shape::Chain { conjunction, parts: flat }),
        }
    }

    /// Generalized Büchi acceptance: each of the first `sets` sets infinitely often.
    pub(crate) fn generalized(sets: usize) -> Self {
        Self::chain(true, (0..sets).map(Self::inf))
    }

    pub(crate) fn negated(&self) -> Self {
        match &self.0 {
            Shape::Constant(value) => Self::constant(!value),
            Shape::Atom { recurs, sets } => Self::atom(!recurs, *sets),
            Shape::Chain { conjunction, parts } => {
                Self::chain(!conjunction, parts.iter().map(Self::negated))
            }
        }
    }

    /// Replaces each `Inf(i)` by `replace(i, true)`, and each `Fin(i)` by `replace(i, false)`. No set
    /// may be complemented.
    pub(crate) fn substituted(&self, replace: &impl Fn(usize, bool) -> Self) -> Self {
        match &self.0 {
            Shape::Constant(_) => self.clone(),
            Shape::Atom { recurs, sets } => replace(sets.plain.trailing_zeros() as usize, *recurs),
            Shape::Chain { conjunction, parts } => {
                Self::chain(*conjunction, parts.iter().map(|part| part.substituted(replace)))
            }
        }
    }

    /// Whether a run accepts that meets just the sets `recurring` infinitely often.
    pub(crate) fn holds(&self, recurring: Sets) -> bool {
        match &self.0 {
            Shape::Constant(value) => *value,
            Shape::Atom { recurs, sets } => recurring.includes(*sets) == *recurs,
            Shape::Chain { conjunction: true, parts } => parts.iter().all(|it| it.holds(recurring)),
            Shape::Chain { parts, .. } => parts.iter().any(|part| part.holds(recurring)),
        }
    }

    /// What stands under `Inf` if `recurs`, and else what stands under `Fin`.
    fn under(&self, wanted: bool) -> Sets {
        match &self.0 {
            Shape::Atom { recurs, sets } if *recurs == wanted => *sets,
            Shape::Chain { parts, .. } => {
                parts.iter().fold(Sets::NONE, |all, part| all.with(part.under(wanted)))
            }
            _ => Sets::NONE,
        }
    }

    pub(crate) fn has_fin(&self) -> bool {
        self.under(false) != Sets::NONE
    }

    /// The sets and complements that occur.
    pub(crate) fn atoms(&self) -> Sets {
        self.under(true).with(self.under(false))
    }

    /// The sets that occur, complemented or not.
    pub(crate) fn named(&self) -> Marks {
        let atoms = self.atoms();
        atoms.plain | atoms.complemented
    }

    /// How many sets an automaton with this condition declares.
    pub(crate) fn sets(&self) -> usize {
        (Marks::BITS - self.named().leading_zeros()) as usize
    }

    /// What must recur, if this is `t` or a conjunction of `Inf`.
    pub(crate) fn as_generalized(&self) -> Option<Sets> {
        let is_inf = |part: &Self| matches!(part.0, Shape::Atom { recurs: true, .. });
        let is_generalized = match &self.0 {
            Shape::Constant(value) => *value,
            Shape::Chain { conjunction, parts } => *conjunction && parts.iter().all(is_inf),
            Shape::Atom { recurs, .. } => *recurs,
        };
        is_generalized.then(|| self.atoms())
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Shape::Constant(value) => f.write_str(if *value { "t" } else { "f" }),
            Shape::Atom { recurs, sets } => sets.members().try_for_each(|(set, complemented)| {
                let kind = if *recurs { "Inf" } else { "Fin" };
                write!(f, "{kind}({}{set})", if complemented { "!" } else { "" })
            }),
            Shape::Chain { conjunction, parts } => {
                let operand = |part: &Self| match part.0 {
                    Shape::Chain { .. } => format!("({part})"),
                    _ => part.to_string(),
                };
                let parts: Vec<String> = parts.iter().map(operand).collect();
                f.write_str(&parts.join(if *conjunction { " & " } else { " | " }))
            }
        }
    }
}

impl serde::Serialize for Condition {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
