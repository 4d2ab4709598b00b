//! What a run is about. It is stored in the run's folder, so that results of different problems
//! are never mixed, and so that a merge knows what each shard owes.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::Task;
use crate::automaton::FullClass;
use crate::library::census::Shape;

pub const FORMAT: u32 = 1;

/// The options that the meaning of a result depends on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    pub census: Option<Shape>,
    pub class: FullClass,
    pub complement: bool,
    pub words_only: bool,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.census {
            Some(Shape { states, letters }) => {
                write!(f, "`census --states {states} --letters {letters}")?
            }
            None => f.write_str("`batch")?,
        }
        let complement = if self.complement { " --complement" } else { "" };
        let words_only = if self.words_only { " --words-only" } else { "" };
        write!(f, "{complement}{words_only}` among {}", self.class)
    }
}

/// Part `index` of `count`: the tasks whose position leaves that remainder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    pub fn folder_name(self) -> String {
        format!("shard-{}-of-{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
        let shard = numbers.filter(|(i, n)| i < n).map(|(index, count)| Self { index, count });
        shard.ok_or("expected I/N with 0 ≤ I < N, such as 0/4")
    }
}

impl TryFrom<String> for Shard {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Plan {
    pub format: u32,
    pub problem: Problem,
    pub shard: Shard,
    /// A digest of the ids of all shards, in order.
    pub inputs: String,
    /// This shard's tasks: the id, and how many automata each stands for.
    pub tasks: Vec<(String, u64)>,
}

impl Plan {
    /// The plan of one shard, and its tasks.
    pub fn new(problem: Problem, shard: Shard, all: Vec<Task>) -> (Self, Vec<Task>) {
        let ids = all
            .iter()
            .fold(Sha256::new(), |ids, task| ids.chain_update(&task.id).chain_update("\n"));
        let own: Vec<Task> = all.into_iter().skip(shard.index).step_by(shard.count).collect();
        let tasks = own.iter().map(|task| (task.id.clone(), task.automata)).collect();
        let inputs = format!("{:x}", ids.finalize());
        (Self { format: FORMAT, problem, shard, inputs, tasks }, own)
    }
}
