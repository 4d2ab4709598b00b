//! The variables, their numbering by first occurrence, and how a clause is written.

use crate::trusted::buchi::Letter;
use crate::trusted::class::Acceptance;
use crate::trusted::failure::Result;
use crate::trusted::graph::Numbering;
use crate::trusted::manifest::{Block, Manifest, Node, Prefix};
use crate::trusted::words::{Word, Words};

/// A finite word: 0 is the empty one, and 1 + i is item i of `Encoder::stems`.
pub type Stem = usize;
pub const EMPTY: Stem = 0;

/// An acceptance set, which is below 64.
pub type Set = u8;

/// The variables of the specification, with its order of arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Variable {
    T(usize, Letter, usize),
    M(usize, Letter, usize),
    F(usize),
    /// m(c,p,a,q).
    EdgeIn(Set, usize, Letter, usize),
    /// m(c,p,a,·), in a deterministic class.
    MoveIn(Set, usize, Letter),
    /// m(c,p,·,·), with state acceptance.
    StateIn(Set, usize),
    R(Stem, usize),
    /// The small r.
    Via(Stem, usize, usize),
    /// For a lasso or a pattern state.
    X(Word, usize),
    /// X((a,k),p).
    Into(Letter, usize, usize),
    /// e(x,p,q), or with a set e(c,x,p,q).
    E(Option<Set>, Word, usize, usize),
    Alpha(usize, usize),
    Z(Word, usize),
    /// W and Y start with the index of their block.
    W(usize, Word, usize),
    Y(usize, u32, Word, usize),
    O(usize),
    L(usize, Letter),
    C(Letter, Letter, usize),
}

#[derive(Clone, Copy)]
pub struct Literal {
    variable: Variable,
    positive: bool,
}

impl Variable {
    pub fn holds(self) -> Literal {
        Literal { variable: self, positive: true }
    }

    pub fn fails(self) -> Literal {
        Literal { variable: self, positive: false }
    }
}

impl Literal {
    pub fn negated(self) -> Self {
        Self { positive: !self.positive, ..self }
    }
}

/// R(P,·) for a prefix P, or X(N,·) for a node N: one variable for each state.
#[derive(Clone, Copy)]
pub enum Column {
    Reached(Stem),
    Accepts(Word),
    Picked(usize),
    Into(Letter, usize),
}

impl Column {
    pub fn at(self, q: usize) -> Variable {
        match self {
            Self::Reached(u) => Variable::R(u, q),
            Self::Accepts(x) => Variable::X(x, q),
            Self::Picked(k) => Variable::Alpha(k, q),
            Self::Into(a, k) => Variable::Into(a, k, q),
        }
    }
}

pub struct Encoder<'a> {
    pub manifest: &'a Manifest,
    pub words: Words<'a>,
    pub n: usize,
    /// Bit c says that the condition of the class names set c.
    named_sets: u64,
    /// Whether the manifest has a `ring` block.
    pub has_ring: bool,
    /// Each word u·a as the pair of u and a.
    stems: Numbering<(Stem, Letter)>,
    variables: Numbering<Variable>,
    /// The clauses in DIMACS numbering, each ended by 0.
    clauses: Vec<i32>,
}

/// Each p, each q.
pub fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |p| (0..n).map(move |q| (p, q)))
}

impl<'a> Encoder<'a> {
    pub fn new(manifest: &'a Manifest) -> Result<Self> {
        Ok(Self {
            manifest,
            words: Words::new(manifest)?,
            n: manifest.lower_bound - 1,
            named_sets: manifest.class.own_condition().named_sets(),
            has_ring: manifest.blocks.iter().any(|block| matches!(block, Block::Ring { .. })),
            stems: Numbering::default(),
            variables: Numbering::default(),
            clauses: Vec::new(),
        })
    }

    pub fn into_clauses(self) -> Vec<i32> {
        self.clauses
    }

    /// The clause ¬a ∨ ¬b ∨ … ∨ c ∨ d ∨ …, for all a, b, … of `all` and c, d, … of `any`.
    pub fn implies(&mut self, all: &[Variable], any: impl IntoIterator<Item = Variable>) {
        let premises = all.iter().map(|variable| variable.fails());
        self.clause(premises.chain(any.into_iter().map(Variable::holds)));
    }

    pub fn clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        literals.into_iter().for_each(|Literal { variable, positive }| {
            let number = self.number(variable);
            self.clauses.push(if positive { number } else { -number });
        });
        self.clauses.push(0);
    }

    fn number(&mut self, variable: Variable) -> i32 {
        self.variables.number(variable) as i32 + 1
    }

    pub fn at_most_one(&mut self, of: impl Fn(usize) -> Variable) {
        for (p, q) in pairs(self.n).filter(|(p, q)| p < q) {
            self.implies(&[of(p), of(q)], []);
        }
    }

    /// m(p,a,q), which with state acceptance is f(p).
    pub fn mark(&self, p: usize, a: Letter, q: usize) -> Variable {
        match self.manifest.class.acceptance {
            Acceptance::State => Variable::F(p),
            Acceptance::Transition => Variable::M(p, a, q),
        }
    }

    /// m(c,p,a,q). Where the class makes some of them equal, they are one variable.
    pub fn in_set(&self, c: Set, p: usize, a: Letter, q: usize) -> Variable {
        let class = &self.manifest.class;
        match class.acceptance {
            Acceptance::State => Variable::StateIn(c, p),
            Acceptance::Transition if class.deterministic => Variable::MoveIn(c, p, a),
            Acceptance::Transition => Variable::EdgeIn(c, p, a, q),
        }
    }

    /// The class says nothing about a set that its condition does not name.
    pub fn set(&self, c: usize) -> Result<Set> {
        require!(c < 64 && self.named_sets >> c & 1 == 1, "the class has no set {c}");
        Ok(c as Set)
    }

    pub fn check_state(&self, state: usize) -> Result<()> {
        require!(state < self.n, "there is no state {state}");
        Ok(())
    }

    pub fn stem(&mut self, word: &[Letter]) -> Result<Stem> {
        self.manifest.check_word(word)?;
        Ok(word.iter().fold(EMPTY, |u, &a| 1 + self.stems.number((u, a))))
    }

    pub fn picked(&self, k: usize) -> Result<Column> {
        self.manifest.anchor(k)?;
        Ok(Column::Picked(k))
    }

    pub fn prefix(&mut self, prefix: &Prefix) -> Result<Column> {
        match prefix {
            Prefix::Word(u) => Ok(Column::Reached(self.stem(u)?)),
            Prefix::Anchor(k) => self.picked(*k),
        }
    }

    pub fn node(&mut self, node: &Node) -> Result<Column> {
        match *node {
            Node::Word(ref x) => Ok(Column::Accepts(self.words.lasso(x)?)),
            Node::Pattern(index, state) => Ok(Column::Accepts(self.words.pattern(index, state)?)),
            Node::Anchor(k) => self.picked(k),
            Node::Into(a, k) => {
                self.manifest.check_word(&[a])?;
                self.manifest.anchor(k)?;
                Ok(Column::Into(a, k))
            }
        }
    }
}
