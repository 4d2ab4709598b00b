//! The class of automata that a certificate speaks of, as docs/certificate.md defines it.

use super::acceptance::Condition;
use super::failure::Result;
use super::limits;
use super::manifest::present;
use serde::{Deserialize, Serialize};

/// With neither `sets` nor `condition`, it is a class of Büchi automata, of format 1 or 2.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Class {
    pub acceptance: Acceptance,
    pub initial: Initial,
    pub deterministic: bool,
    /// Generalized Büchi automata with at most so many sets.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub sets: Option<usize>,
    /// Deterministic automata with this condition.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub condition: Option<Condition>,
}

#[derive(Deserialize, Serialize, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Acceptance {
    State,
    Transition,
}

#[derive(Deserialize, Serialize, Clone, Copy, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Initial {
    One,
    Many,
}

impl Class {
    /// Requires keys that fit together.
    pub fn check(&self) -> Result<()> {
        readable!(
            self.sets.is_none() || self.condition.is_none(),
            "the class has both `sets` and `condition`"
        );
        limits::SETS.check(self.sets.unwrap_or(0))?;
        require!(
            !self.deterministic || self.initial == Initial::One,
            "a deterministic class has one initial state"
        );
        require!(
            self.deterministic || self.condition.is_none(),
            "a class with a condition must be deterministic"
        );
        Ok(())
    }

    /// Whether it has the rules of formats 1 and 2. A class with `"sets": 1` has not.
    pub fn is_buchi(&self) -> bool {
        self.sets.is_none() && self.condition.is_none()
    }

    /// The condition C of its automata.
    pub fn own_condition(&self) -> Condition {
        let conjunction = || Condition::generalized_buchi(self.sets.unwrap_or(1));
        self.condition.clone().unwrap_or_else(conjunction)
    }
}
