//! Witnesses from Safra trees, built only along the runs of A. This search is complete.
//!
//! A state sits in the best branch that one of its predecessors gives it: deeper and older is
//! better, and a mark leads into a new child. Only edges that an accepting run of the product
//! can repeat keep a state in its branch; the others send it back to the root.
//!
//! The slots can be limited, which loses completeness. A child that has no room stays *pending*:
//! its states remain in the parent, as flagged ones.

use super::cycle::{self, Step};
use super::exits::Exits;
use super::pairs::{Pair, Pairs};
use super::simulation::Simulation;
use super::{Fuel, Outcome};
use crate::trusted::graph::Numbering;
use crate::trusted::inclusion::{Member, Node, Witness};
use std::rc::Rc;

/// Branch 0 is the root, which is no slot. The others are the slots in order of age.
#[derive(Default)]
struct Tree {
    /// The state of A.
    state: usize,
    /// The parent of each branch, which is older. The root is its own.
    parents: Vec<u8>,
    /// Each pair with twice the deepest branch that holds it, plus 1 if it is in the pending child
    /// of that branch. They are in order of pairs.
    hosts: Vec<(Pair, u8)>,
}

fn branch(host: u8) -> usize {
    usize::from(host / 2)
}

fn is_pending(host: u8) -> bool {
    host % 2 == 1
}

pub const SLOTS: usize = 64;
const BRANCHES: usize = 2 * SLOTS + 2;
const NOWHERE: u8 = u8::MAX;

impl Tree {
    fn pack(&self, bytes: &mut Vec<u8>) {
        bytes.clear();
        bytes.extend((self.state as u32).to_le_bytes());
        bytes.push(self.parents.len() as u8);
        bytes.extend(&self.parents);
        for &(pair, host) in &self.hosts {
            let [a, b, c, d] = pair.to_le_bytes();
            bytes.extend([a, b, c, d, host]);
        }
    }

    fn unpack(&mut self, bytes: &[u8]) {
        let number = |bytes: &[u8]| u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
        let (parents, hosts) = bytes[5..].split_at(bytes[4].into());
        self.state = number(bytes) as usize;
        parents.clone_into(&mut self.parents);
        self.hosts.clear();
        self.hosts.extend(hosts.chunks(5).map(|host| (number(host), host[4])));
    }

    /// The place of each branch when children come before their parent, and older siblings first.
    fn post_order(&self) -> [u8; SLOTS + 1] {
        let (mut size, mut free) = ([1; SLOTS + 1], [0; SLOTS + 1]);
        let children =
            || self.parents.iter().map(|&parent| usize::from(parent)).enumerate().skip(1);
        children().rev().for_each(|(child, parent)| size[parent] += size[child]);
        for (child, parent) in children() {
            free[child] = free[parent];
            free[parent] += size[child];
        }
        free
    }

    fn view(&self, pairs: &Pairs) -> Vec<Member> {
        let mut slots = [0u64; SLOTS + 1];
        for (i, &parent) in self.parents.iter().enumerate().skip(1) {
            slots[i] = slots[parent as usize] | 1 << (i - 1);
        }
        let member = |&(pair, host): &(Pair, u8)| {
            let (own, above) = (slots[branch(host)], slots[self.parents[branch(host)] as usize]);
            let passed = if is_pending(host) { own } else { above };
            Member { state: pairs.states[pair as usize].1, slots: own, passed }
        };
        self.hosts.iter().map(member).collect()
    }
}

pub struct Search<'a> {
    pairs: &'a Pairs<'a>,
    /// The slots that a tree may have, for each component of A.
    room: Vec<usize>,
    trees: Numbering<Rc<[u8]>>,
    exits: Exits,
    start: Vec<usize>,
    steps: Vec<Vec<Step>>,
    /// The states in all trees, which is what the memory grows with.
    pub size: usize,
    best: Vec<u8>,
    bytes: Vec<u8>,
}

impl<'a> Search<'a> {
    pub fn new(pairs: &'a Pairs, simulation: &Simulation) -> Self {
        Self::within(pairs, simulation, vec![SLOTS; pairs.a.edges().len()])
    }

    pub fn within(pairs: &'a Pairs, simulation: &Simulation, room: Vec<usize>) -> Self {
        let mut search = Self {
            pairs,
            room,
            trees: Numbering::default(),
            exits: Exits::default(),
            start: Vec::new(),
            steps: Vec::new(),
            size: 0,
            best: vec![NOWHERE; pairs.states.len()],
            bytes: Vec::new(),
        };
        for (&state, own) in pairs.a.initial.iter().zip(&pairs.start) {
            let mut hosts: Vec<_> = own.iter().map(|&pair| (pair, 0)).collect();
            hosts.sort_unstable();
            let node = search.number(&Tree { state, parents: vec![0], hosts }, simulation);
            search.start.push(node);
        }
        search
    }

    /// The state of A at a node.
    pub fn state(&self, node: usize) -> usize {
        let mut tree = Tree::default();
        tree.unpack(&self.trees.items[node]);
        tree.state
    }

    fn number(&mut self, tree: &Tree, simulation: &Simulation) -> usize {
        let own = tree.hosts.iter().map(|host| host.0);
        self.exits.find(tree.state, own, self.pairs, simulation).unwrap_or_else(|| {
            tree.pack(&mut self.bytes);
            self.trees.numbers.get(&self.bytes[..]).copied().unwrap_or_else(|| {
                self.size += tree.hosts.len() + 8;
                self.trees.number(self.bytes[..].into())
            })
        })
    }

    /// Explores further while the fuel lasts, and then looks for a cycle that spoils the witness.
    pub fn resume(&mut self, simulation: &Simulation, fuel: &mut Fuel) -> Outcome {
        let (mut tree, mut next) = (Tree::default(), Tree::default());
        while let Some(bytes) = self.trees.items.get(self.steps.len()) {
            tree.unpack(bytes);
            let edges = &self.pairs.a.edges()[tree.state];
            if fuel.burn(edges.len() * (24 + 3 * tree.hosts.len())).is_none() {
                break;
            }
            let order = tree.post_order();
            let room = self.room[self.pairs.component[tree.state]];
            let mut steps = Vec::with_capacity(edges.len());
            for (index, edge) in edges.iter().enumerate() {
                next.state = edge.to;
                self.advance(&tree, &order, index, room, &mut next.hosts);
                let priority = Self::tidy(&tree, &mut next, room);
                let to = self.number(&next, simulation) as u32;
                steps.push(Step { to, letter: edge.letter, priority, marked: edge.marked });
            }
            self.size += steps.len();
            self.steps.push(steps);
        }
        if let Some(lasso) = cycle::find(&self.start, &self.steps) {
            Outcome::Suspect(lasso)
        } else if self.steps.len() < self.trees.items.len() {
            Outcome::Unfinished
        } else {
            let node = |(bytes, steps): (&Rc<[u8]>, &Vec<Step>)| {
                tree.unpack(bytes);
                let next = steps.iter().map(|step| step.to as usize).collect();
                Node { state: tree.state, view: tree.view(self.pairs), next }
            };
            let nodes = self.trees.items.iter().zip(&self.steps).map(node).collect();
            let witness = Witness { nodes, start: self.start.clone() };
            Outcome::Proved(std::mem::take(&mut self.exits).complete(witness, simulation))
        }
    }

    /// Gives each successor its best branch. With k branches, k + i is a new youngest child of i.
    fn advance(
        &mut self,
        tree: &Tree,
        order: &[u8],
        edge: usize,
        room: usize,
        hosts: &mut Vec<(Pair, u8)>,
    ) {
        let count = tree.parents.len();
        let mut branch_at = [0u8; BRANCHES];
        for (i, &place) in order[..count].iter().enumerate() {
            branch_at[2 * place as usize] = (count + i) as u8;
            branch_at[2 * place as usize + 1] = i as u8;
        }
        hosts.clear();
        for &(pair, host) in &tree.hosts {
            // A scarce slot must not be spent on the few runs that take a mark just now.
            let descends = is_pending(host) || (host == 0 && room < SLOTS);
            for answer in self.pairs.answers(pair, edge) {
                let kept = 2 * order[branch(host)] + u8::from(!(descends || answer.marked));
                let best = &mut self.best[answer.to as usize];
                if *best == NOWHERE {
                    hosts.push((answer.to, 0));
                }
                *best = (*best).min(if answer.recurs { kept } else { 2 * order[0] + 1 });
            }
        }
        hosts.sort_unstable();
        for (pair, host) in hosts {
            *host = branch_at[std::mem::replace(&mut self.best[*pair as usize], NOWHERE) as usize];
        }
    }

    /// Drops empty branches, and merges into a branch the children that hold all of it, which is
    /// a flash. Gives the priority of the step.
    fn tidy(old: &Tree, new: &mut Tree, room: usize) -> u16 {
        let count = old.parents.len();
        let parent = |i: usize| if i < count { old.parents[i] as usize } else { i - count };
        let (mut hosting, mut alive) = ([false; BRANCHES], [false; BRANCHES]);
        new.hosts.iter().for_each(|&(_, host)| hosting[host as usize] = true);
        for i in (1..2 * count).rev() {
            alive[i] |= hosting[i];
            alive[parent(i)] |= alive[i];
        }
        let (mut renamed, mut merged) = ([0u8; BRANCHES], [false; BRANCHES]);
        let mut priority = 2 * SLOTS as u16;
        new.parents.clear();
        new.parents.push(0);
        for i in 1..2 * count {
            let dropped = !alive[i] || merged[parent(i)];
            merged[i] = dropped || !hosting[i];
            if dropped {
                renamed[i] = renamed[parent(i)];
            } else if new.parents.len() > room {
                // Only a new child can lack room, and the root has no flags.
                renamed[i] = renamed[parent(i)] + u8::from(parent(i) != 0);
            } else {
                renamed[i] = 2 * new.parents.len() as u8;
                new.parents.push(renamed[parent(i)] / 2);
            }
            if merged[i] && i < count {
                priority = priority.min(2 * (i as u16 - 1) + u16::from(!dropped));
            }
        }
        new.hosts.iter_mut().for_each(|(_, host)| *host = renamed[*host as usize]);
        priority
    }
}
