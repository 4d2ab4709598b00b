//! The clauses of each block. docs/formula.md gives the variables' meanings and argues, family
//! by family, that every clause is true under them. The order of clauses and literals is part of
//! the certificate format.

use rustsat::types::Lit;

use super::variables::{Group, Variables};
use super::{Anchor, Block, Name, Node, Tour};
use crate::automaton::{Acceptance, Class, Initial, Lasso, Letter, Nba, State};

/// Turns blocks into clauses about an unknown automaton with `states` states.
pub struct Encoder {
    pub states: usize,
    pub class: Class,
    pub anchors: Vec<Anchor>,
    pub tours: Vec<Tour>,
    pub patterns: Vec<Nba>,
    /// Whether the formula has a `ring` block, whose states come before those of the anchors.
    pub has_ring: bool,
    variables: Variables,
}

/// An edge of a ring or of a pattern's component, between positions in it.
pub(super) struct Hop {
    pub from: usize,
    pub letter: Letter,
    pub to: usize,
    pub accepting: bool,
}

impl Encoder {
    pub fn new(states: usize, class: Class) -> Self {
        Self {
            states,
            class,
            anchors: Vec::new(),
            tours: Vec::new(),
            patterns: Vec::new(),
            has_ring: false,
            variables: Variables::default(),
        }
    }

    /// How many variables have been named.
    pub fn variables(&self) -> usize {
        self.variables.count()
    }

    /// The variables of a name that has one per state.
    pub fn vector(&mut self, name: impl Into<Name>) -> Group {
        self.variables.group(name.into(), self.states, 1)
    }

    /// The W or Y of `block`, for each of so many places and each state.
    pub(super) fn paths(&mut self, block: &Block, places: usize) -> Group {
        self.variables.group(Name::Path(block.clone()), places, self.states)
    }

    pub(super) fn matrix(&mut self, name: Name) -> Group {
        self.variables.group(name, self.states, self.states)
    }

    pub fn transitions(&mut self, letter: Letter) -> Group {
        self.matrix(Name::Transition(letter))
    }

    /// m(·,a,·). With marks on states, `at(p, q)` is f(p) for every q.
    pub fn marks(&mut self, letter: Letter) -> Group {
        match self.class.acceptance {
            Acceptance::State => self.vector(Name::Accepting),
            Acceptance::Transition => self.matrix(Name::Mark(letter)),
        }
    }

    pub fn accepts(&mut self, word: &Lasso) -> Group {
        self.vector(Name::Accepts(Node::Word(word.clone())))
    }

    pub fn reached(&mut self, word: &[Letter]) -> Group {
        self.vector(Name::Reached(word.to_vec()))
    }

    /// start: some state is initial; at most one, if the class says so.
    pub fn start(&mut self, out: &mut impl FnMut(&[Lit])) {
        let initial = self.reached(&[]);
        out(&self.each(|q| initial.of(q)));
        if self.class.initial == Initial::One {
            self.at_most_one(|q| initial.of(q), out);
        }
    }

    pub fn emit(&mut self, block: &Block, out: &mut impl FnMut(&[Lit])) {
        match block {
            Block::Deterministic { letter } => {
                let t = self.transitions(*letter);
                (0..self.states).for_each(|p| self.at_most_one(|q| t.at(p, q), out));
            }
            Block::Anchor { anchor } => self.anchor(*anchor, out),
            Block::Order { anchor } => self.order(*anchor, out),
            Block::Marked { anchor } => self.implies(Name::Pick(*anchor), Name::Accepting, out),
            Block::Unmarked { anchor } => self.excludes(Name::Pick(*anchor), Name::Accepting, out),
            Block::Detour { first, second }
            | Block::Mix { first, second }
            | Block::Stops { first, second }
            | Block::Origin { first, second }
            | Block::Weave { first, second, .. } => {
                self.excludes(Name::Pick(*first), Name::Pick(*second), out);
            }
            Block::Cuts { anchor, others } => self.not_all([anchor].into_iter().chain(others), out),
            Block::Cross { prefix, node } => self.excludes(prefix.into(), node.into(), out),
            Block::Follow { stem, tail } => {
                let tail = Name::Accepts(Node::Word(tail.clone()));
                self.implies(Name::Reached(stem.clone()), tail, out);
            }
            Block::Forward { word } => self.forward(word, out),
            Block::Reach { word } => self.reach(word, out),
            Block::Step { word } => self.step(word, None, out),
            Block::Approach { word, set } => self.step(word, Some(*set), out),
            Block::Arrive { word, state, set } => {
                self.progress(block, word, *state, Some(*set), out)
            }
            Block::Loop { .. } => self.looping(block, out),
            Block::Progress { word, state } => self.progress(block, word, *state, None, out),
            Block::Back { node } => self.back(node, out),
            Block::Cycle { node, state } => self.cycle(block, node, *state, out),
            Block::Include { pattern } => self.include(*pattern, out),
            Block::Recur { pattern, from, state } => {
                self.recur(block, *pattern, *from, *state, out)
            }
            Block::Ring { anchor } => self.ring(*anchor, out),
            Block::Exchange { first, second, .. } => self.exchange(*first, *second, out),
            Block::Shortcut { letter } => self.shortcut(*letter, out),
            Block::Sorted { first, second } => self.sorted(*first, *second, out),
        }
    }

    pub(super) fn each(&self, lit: impl Fn(State) -> Lit) -> Vec<Lit> {
        (0..self.states).map(lit).collect()
    }

    #[inline]
    pub(super) fn pairs(&self, mut visit: impl FnMut(State, State)) {
        (0..self.states).for_each(|p| (0..self.states).for_each(|q| visit(p, q)));
    }

    fn at_most_one(&self, lit: impl Fn(State) -> Lit, out: &mut impl FnMut(&[Lit])) {
        for p in 0..self.states {
            (p + 1..self.states).for_each(|q| out(&[!lit(p), !lit(q)]));
        }
    }

    fn implies(&mut self, first: Name, second: Name, out: &mut impl FnMut(&[Lit])) {
        let (first, second) = (self.vector(first), self.vector(second));
        (0..self.states).for_each(|q| out(&[!first.of(q), second.of(q)]));
    }

    fn excludes(&mut self, first: Name, second: Name, out: &mut impl FnMut(&[Lit])) {
        let (first, second) = (self.vector(first), self.vector(second));
        (0..self.states).for_each(|q| out(&[!first.of(q), !second.of(q)]));
    }

    /// No state is picked by all of these anchors.
    fn not_all<'a>(
        &mut self,
        anchors: impl Iterator<Item = &'a usize>,
        out: &mut impl FnMut(&[Lit]),
    ) {
        let picks: Vec<Group> = anchors.map(|&anchor| self.vector(Name::Pick(anchor))).collect();
        for q in 0..self.states {
            out(&Vec::from_iter(picks.iter().map(|pick| !pick.of(q))));
        }
    }

    /// anchor: some α(k,q); α(k,q) → R(u,q) for a point; α(k,q) → X(x,q) for a point or a cycle.
    fn anchor(&mut self, index: usize, out: &mut impl FnMut(&[Lit])) {
        let pick = self.vector(Name::Pick(index));
        out(&self.each(|q| pick.of(q)));
        let anchor = &self.anchors[index];
        let facts = [Name::from(&anchor.prefix(index)), Name::from(&anchor.node(index))];
        let facts = facts.into_iter().filter(|name| *name != Name::Pick(index));
        let facts: Vec<Group> = facts.map(|name| self.vector(name)).collect();
        for q in 0..self.states {
            facts.iter().for_each(|fact| out(&[!pick.of(q), fact.of(q)]));
        }
    }

    /// order: α(k,q) → some earlier anchor picks q−1, or it is on the ring; at most one α(k,q).
    fn order(&mut self, index: usize, out: &mut impl FnMut(&[Lit])) {
        let pick = self.vector(Name::Pick(index));
        let earlier = (0..index).map(Name::Pick).chain(self.has_ring.then_some(Name::OnRing));
        let earlier: Vec<Group> = earlier.map(|name| self.vector(name)).collect();
        for q in 1..self.states {
            let before = earlier.iter().map(|other| other.of(q - 1));
            out(&[!pick.of(q)].into_iter().chain(before).collect::<Vec<_>>());
        }
        self.at_most_one(|q| pick.of(q), out);
    }

    /// R(u,·), t(·,a,·) and R(u·a,·) for the word u·a.
    fn last_step(&mut self, word: &[Letter]) -> (Group, Group, Group) {
        let (&letter, shorter) = word.split_last().expect("the word is not empty");
        (self.reached(shorter), self.transitions(letter), self.reached(word))
    }

    /// forward: R(u,p) ∧ t(p,a,q) → R(u·a,q).
    fn forward(&mut self, word: &[Letter], out: &mut impl FnMut(&[Lit])) {
        let (before, t, after) = self.last_step(word);
        self.pairs(|p, q| out(&[!before.of(p), !t.at(p, q), after.of(q)]));
    }

    /// reach: R(u·a,q) → some r(u·a,p,q); r(u·a,p,q) → R(u,p) ∧ t(p,a,q).
    fn reach(&mut self, word: &[Letter], out: &mut impl FnMut(&[Lit])) {
        let (before, t, after) = self.last_step(word);
        let r = self.matrix(Name::Arrival(word.to_vec()));
        for q in 0..self.states {
            out(&[vec![!after.of(q)], self.each(|p| r.at(p, q))].concat());
            for p in 0..self.states {
                out(&[!r.at(p, q), before.of(p)]);
                out(&[!r.at(p, q), t.at(p, q)]);
            }
        }
    }

    /// step: X(x,p) → some e(x,p,q); e(x,p,q) → t(p,a,q) ∧ X(x′,q). A deterministic automaton has
    /// no choice: X(x,p) ∧ t(p,a,q) → e(x,p,q). With a `set` this is `approach`, which lacks that.
    fn step(&mut self, word: &Lasso, set: Option<usize>, out: &mut impl FnMut(&[Lit])) {
        let (here, next) = (self.accepts(word), self.accepts(&word.suffix(1)));
        let (t, e) = (self.transitions(word.at(0)), self.matrix(Name::Chosen(word.clone(), set)));
        for p in 0..self.states {
            out(&[vec![!here.of(p)], self.each(|q| e.at(p, q))].concat());
            for q in 0..self.states {
                out(&[!e.at(p, q), t.at(p, q)]);
                out(&[!e.at(p, q), next.of(q)]);
                if self.class.deterministic && set.is_none() {
                    out(&[!here.of(p), !t.at(p, q), e.at(p, q)]);
                }
            }
        }
    }

    /// progress: unmarked chosen moves never lead from (x,s) back to (x,s). With a `set` this is `arrive`.
    fn progress(
        &mut self,
        block: &Block,
        ring: &Lasso,
        s: State,
        set: Option<usize>,
        out: &mut impl FnMut(&[Lit]),
    ) {
        let length = ring.positions();
        let w = self.paths(block, length);
        for at in 0..length {
            let e = self.matrix(Name::Chosen(ring.suffix(at), set));
            let m = match set {
                Some(set) => self.colours(set, ring.at(at)),
                None => self.marks(ring.at(at)),
            };
            let next = (at + 1) % length;
            if at == 0 {
                (0..self.states).for_each(|q| out(&[!e.at(s, q), m.at(s, q), w.at(next, q)]));
            }
            self.pairs(|p, q| out(&[!w.at(at, p), !e.at(p, q), m.at(p, q), w.at(next, q)]));
        }
        out(&[!w.at(0, s)]);
    }

    /// back: t(p,a,q) ∧ X(N′,q) → X(N,p), for each edge from N to N′ on a.
    fn back(&mut self, node: &Node, out: &mut impl FnMut(&[Lit])) {
        let edges = match *node {
            Node::Word(ref word) => vec![(word.at(0), Node::Word(word.suffix(1)))],
            Node::Pattern(index, from) => {
                let edges = self.patterns[index].edges(from).iter();
                edges.map(|edge| (edge.letter, Node::Pattern(index, edge.to))).collect()
            }
            Node::Anchor(_) => Vec::new(),
            Node::Into(letter, anchor) => vec![(letter, Node::Anchor(anchor))],
        };
        let here = self.vector(node);
        for (letter, next) in edges {
            let (t, next) = (self.transitions(letter), self.vector(&next));
            self.pairs(|p, q| out(&[!t.at(p, q), !next.of(q), here.of(p)]));
        }
    }

    /// The edges E of the cycle family, the position of `node` among them, and the positions.
    pub(super) fn hops(&self, node: &Node) -> (Vec<Hop>, usize, usize) {
        match *node {
            Node::Word(ref ring) => {
                let length = ring.positions();
                let hop = |from| Hop {
                    from,
                    letter: ring.at(from),
                    to: (from + 1) % length,
                    accepting: true,
                };
                ((0..length).map(hop).collect(), 0, length)
            }
            Node::Pattern(index, head) => {
                let pattern = &self.patterns[index];
                let component = pattern.components();
                let inside = |state: State| component[state] == component[head];
                let edges = pattern.all_edges().filter(|(from, e)| inside(*from) && inside(e.to));
                let hops = edges.map(|(from, edge)| Hop {
                    from,
                    letter: edge.letter,
                    to: edge.to,
                    accepting: edge.marked,
                });
                (hops.collect(), head, pattern.states())
            }
            Node::Anchor(_) | Node::Into(..) => unreachable!("an anchor has no ring"),
        }
    }

    /// cycle: a path from (N,s) to itself that starts with a marked transition and takes an
    /// accepting edge → X(N,s).
    fn cycle(&mut self, block: &Block, node: &Node, s: State, out: &mut impl FnMut(&[Lit])) {
        let (hops, head, positions) = self.hops(node);
        let paths = self.paths(block, 2 * positions);
        let y = |seen: bool, at: usize, q: State| paths.at(2 * at + usize::from(seen), q);
        for hop in hops.iter().filter(|hop| hop.from == head) {
            let (t, m) = (self.transitions(hop.letter), self.marks(hop.letter));
            for q in 0..self.states {
                out(&[!t.at(s, q), !m.at(s, q), y(hop.accepting, hop.to, q)]);
            }
        }
        let all_accepting = hops.iter().all(|hop| hop.accepting);
        for seen in [false, true].into_iter().skip(usize::from(all_accepting)) {
            for hop in &hops {
                let (t, after) = (self.transitions(hop.letter), seen || hop.accepting);
                self.pairs(|p, q| out(&[!y(seen, hop.from, p), !t.at(p, q), y(after, hop.to, q)]));
            }
        }
        out(&[!y(true, head, s), self.vector(node).of(s)]);
    }

    /// include: R(ε,q) → Z(0,q); for each edge from K to K′ on a, Z(K,p) → some t(p,a,q),
    /// and Z(K,p) ∧ t(p,a,q) → Z(K′,q).
    fn include(&mut self, index: usize, out: &mut impl FnMut(&[Lit])) {
        self.implies(Name::Reached(Vec::new()), Name::AcceptsAll(index, 0), out);
        let pattern = self.patterns[index].clone();
        for (from, edge) in pattern.all_edges() {
            let [here, next] =
                [from, edge.to].map(|state| self.vector(Name::AcceptsAll(index, state)));
            let t = self.transitions(edge.letter);
            for p in 0..self.states {
                out(&[vec![!here.of(p)], self.each(|q| t.at(p, q))].concat());
                (0..self.states).for_each(|q| out(&[!here.of(p), !t.at(p, q), next.of(q)]));
            }
        }
    }

    /// recur: Z(K,s) → no unmarked path from (K,s) to itself starts with an accepting edge.
    fn recur(
        &mut self,
        block: &Block,
        index: usize,
        from: State,
        s: State,
        out: &mut impl FnMut(&[Lit]),
    ) {
        let (hops, head, positions) = self.hops(&Node::Pattern(index, from));
        let w = self.paths(block, positions);
        for hop in &hops {
            let (t, m) = (self.transitions(hop.letter), self.marks(hop.letter));
            if hop.from == head && hop.accepting {
                (0..self.states).for_each(|q| out(&[!t.at(s, q), m.at(s, q), w.at(hop.to, q)]));
            }
            self.pairs(|p, q| out(&[!w.at(hop.from, p), !t.at(p, q), m.at(p, q), w.at(hop.to, q)]));
        }
        out(&[!w.at(head, s), !self.vector(Name::AcceptsAll(index, from)).of(s)]);
    }
}
