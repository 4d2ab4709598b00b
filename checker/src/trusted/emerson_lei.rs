//! What a certificate asks about an acceptance condition: its value, its sets and its text.

use super::acceptance::Condition;
use super::formats;
use super::source::Inf;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt::{self, Display, Formatter};

impl Condition {
    /// Its value, if each `Inf(A)` has the value `inf(A)` and each `Fin(A)` the value `fin(A)`.
    pub fn value(&self, inf: &impl Fn(Inf) -> bool, fin: &impl Fn(Inf) -> bool) -> bool {
        match self {
            Self::Inf(atom) => inf(*atom),
            Self::Fin(atom) => fin(*atom),
            Self::And(operands) => operands.iter().all(|operand| operand.value(inf, fin)),
            Self::Or(operands) => operands.iter().any(|operand| operand.value(inf, fin)),
        }
    }

    pub fn has_fin(&self) -> bool {
        match self {
            Self::Inf(_) => false,
            Self::Fin(_) => true,
            Self::And(operands) | Self::Or(operands) => operands.iter().any(Self::has_fin),
        }
    }

    /// Bit c says that it names set c, with or without `!`.
    pub fn named_sets(&self) -> u64 {
        match self {
            Self::Inf(atom) | Self::Fin(atom) => 1 << atom.set,
            Self::And(operands) | Self::Or(operands) => {
                operands.iter().fold(0, |sets, operand| sets | operand.named_sets())
            }
        }
    }

    /// `outer` is the operator of the chain that it stands in, if there is one.
    fn write(&self, outer: Option<&str>, out: &mut Formatter) -> fmt::Result {
        let (operator, constant, operands) = match self {
            Self::Inf(atom) => return write!(out, "Inf({atom})"),
            Self::Fin(atom) => return write!(out, "Fin({atom})"),
            Self::And(operands) => (" & ", "t", operands),
            Self::Or(operands) => (" | ", "f", operands),
        };
        match &operands[..] {
            [] => out.write_str(constant),
            [only] => only.write(outer, out),
            [first, others @ ..] => {
                let is_bracketed = outer.is_some_and(|outer| outer != operator);
                out.write_str(if is_bracketed { "(" } else { "" })?;
                first.write(Some(operator), out)?;
                for operand in others {
                    out.write_str(operator)?;
                    operand.write(Some(operator), out)?;
                }
                out.write_str(if is_bracketed { ")" } else { "" })
            }
        }
    }
}

/// As in HOA, with parentheses just where `&` and `|` meet. So two conditions have the same text
/// exactly if they differ only in redundant parentheses and in how chains are grouped.
impl Display for Condition {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.write(None, out)
    }
}

impl Display for Inf {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{}{}", if self.inside { "" } else { "!" }, self.set)
    }
}

impl Serialize for Condition {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Condition {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        formats::read_condition(&String::deserialize(input)?)
            .map_err(|failure| D::Error::custom(failure.at("the condition").reason()))
    }
}

/// The atom c is `[c, true]`, and !c is `[c, false]`.
impl<'de> Deserialize<'de> for Inf {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let (set, inside) = Deserialize::deserialize(input)?;
        Ok(Self { set, inside })
    }
}
