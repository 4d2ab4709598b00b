//! Reduced ordered decision diagrams over propositions.
//!
//! A diagram maps valuations to numbers; a Boolean function is one that maps them to 0 and 1.
//! Nodes are unique, so equal functions are equal handles. Propositions are ordered by first
//! use, which keeps those that a label mentions together close to each other. Every step is
//! counted, so a label whose diagram explodes ends in an error.

use rustc_hash::FxHashMap;

use crate::base::error::Error;

/// A diagram in a [`Bdd`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Func(u32);

pub const FALSE: Func = Func(0);
pub const TRUE: Func = Func(1);

/// The level of a constant: below every proposition.
const LEAF: u32 = u32::MAX;
/// The steps allowed before any input has earned more.
const FREE_STEPS: usize = 2_000_000;
/// The steps that each atom of a label earns.
pub const STEPS_PER_ATOM: usize = 16;
const MOST_NODES: usize = 7_000_000;
const MOST_CACHED: usize = 200_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Node {
    level: u32,
    low: Func,
    high: Func,
}

/// A store of diagrams.
#[derive(Clone, Debug)]
pub struct Bdd {
    nodes: Vec<Node>,
    unique: FxHashMap<Node, Func>,
    cache: FxHashMap<[Func; 3], Func>,
    /// The proposition at each level, and the level of each proposition.
    order: Vec<usize>,
    levels: FxHashMap<usize, u32>,
    steps_left: usize,
}

impl Default for Bdd {
    fn default() -> Self {
        Self::with_order(&[])
    }
}

impl Bdd {
    /// A store in which the propositions of `order` come first.
    pub fn with_order(order: &[usize]) -> Self {
        let leaf = |value| Node { level: LEAF, low: value, high: value };
        Self {
            nodes: vec![leaf(FALSE), leaf(TRUE)],
            unique: FxHashMap::default(),
            cache: FxHashMap::default(),
            order: order.to_vec(),
            levels: order.iter().copied().zip(0..).collect(),
            steps_left: FREE_STEPS,
        }
    }

    /// Allows `steps` more steps. Readers call it, so that the limit grows with the input.
    pub fn allow(&mut self, steps: usize) {
        self.steps_left = self.steps_left.saturating_add(steps);
    }

    pub fn steps_left(&self) -> usize {
        self.steps_left
    }

    pub fn step(&mut self) -> Result<(), Error> {
        if self.steps_left == 0 || self.nodes.len() >= MOST_NODES {
            return Err(Error::new(
                "the labels are too complex: their decision diagram is past the limit",
            ));
        }
        self.steps_left -= 1;
        Ok(())
    }

    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// A constant that differs from every other one.
    pub fn new_leaf(&mut self) -> Func {
        let leaf = Func(self.nodes.len() as u32);
        self.nodes.push(Node { level: LEAF, low: leaf, high: leaf });
        leaf
    }

    /// The level of the first test of `f`, or a larger number than any level.
    pub fn level(&self, f: Func) -> u32 {
        self.nodes[f.0 as usize].level
    }

    /// The first proposition that `f` tests, and what remains when it is false and true.
    pub fn split(&self, f: Func) -> Option<(usize, Func, Func)> {
        let Node { level, low, high } = self.nodes[f.0 as usize];
        (level != LEAF).then(|| (self.order[level as usize], low, high))
    }

    /// `f` with the proposition at `level`, which is not below its own, false and true.
    pub fn cofactors(&self, f: Func, level: u32) -> (Func, Func) {
        let node = self.nodes[f.0 as usize];
        if node.level == level { (node.low, node.high) } else { (f, f) }
    }

    /// The diagram that tests `level` and goes on with `low` or `high`, which lie below it.
    pub fn node(&mut self, level: u32, low: Func, high: Func) -> Func {
        if low == high {
            return low;
        }
        let node = Node { level, low, high };
        *self.unique.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Func(self.nodes.len() as u32 - 1)
        })
    }

    pub fn literal(&mut self, proposition: usize, value: bool) -> Func {
        let level = *self.levels.entry(proposition).or_insert_with(|| {
            self.order.push(proposition);
            self.order.len() as u32 - 1
        });
        if value { self.node(level, FALSE, TRUE) } else { self.node(level, TRUE, FALSE) }
    }

    /// `then` where `test` holds, and `other` elsewhere.
    pub fn ite(&mut self, test: Func, then: Func, other: Func) -> Result<Func, Error> {
        match (test, then, other) {
            (TRUE, ..) => return Ok(then),
            (FALSE, ..) => return Ok(other),
            (_, TRUE, FALSE) => return Ok(test),
            _ if then == other => return Ok(then),
            _ => {}
        }
        let key = [test, then, other];
        if let Some(&known) = self.cache.get(&key) {
            return Ok(known);
        }
        self.step()?;
        let level = self.level(test).min(self.level(then)).min(self.level(other));
        let [a, b, c] = key.map(|f| self.cofactors(f, level));
        let low = self.ite(a.0, b.0, c.0)?;
        let high = self.ite(a.1, b.1, c.1)?;
        let result = self.node(level, low, high);
        if self.cache.len() >= MOST_CACHED {
            self.cache.clear();
        }
        self.cache.insert(key, result);
        Ok(result)
    }

    pub fn not(&mut self, f: Func) -> Result<Func, Error> {
        self.ite(f, FALSE, TRUE)
    }

    pub fn and(&mut self, f: Func, g: Func) -> Result<Func, Error> {
        self.ite(f, g, FALSE)
    }

    pub fn or(&mut self, f: Func, g: Func) -> Result<Func, Error> {
        self.ite(f, TRUE, g)
    }

    /// The conjunction. Built from the bottom up, it takes one step per literal.
    pub fn all(&mut self, mut parts: Vec<Func>) -> Result<Func, Error> {
        parts.sort_by_key(|&f| self.level(f));
        parts.into_iter().try_rfold(TRUE, |rest, f| self.and(f, rest))
    }

    /// The disjunction.
    pub fn any(&mut self, mut parts: Vec<Func>) -> Result<Func, Error> {
        parts.sort_by_key(|&f| self.level(f));
        parts.into_iter().try_rfold(FALSE, |rest, f| self.or(f, rest))
    }

    /// The conjunction of (proposition, value) pairs.
    pub fn cube(
        &mut self,
        literals: impl IntoIterator<Item = (usize, bool)>,
    ) -> Result<Func, Error> {
        let parts = literals.into_iter().map(|(p, value)| self.literal(p, value)).collect();
        self.all(parts)
    }
}
