//! Whatever the anchors and blocks, the formula for n is satisfiable if n states suffice.
//!
//! A random automaton labels random words. Random blocks are offered to the checker's conditions,
//! which must agree with an oracle, and those that pass go into the formula.

use super::forge::{Forge, lasso};
use super::oracle::{Matrix, Tiny};
use super::patterns;
use super::random::{Random, rounds};
use super::solver;
use crate::trusted::buchi::Letter;
use crate::trusted::conditions::Conditions;
use crate::trusted::manifest::{Anchor, Block, Lasso, Manifest, Node, Prefix};
use crate::trusted::words::Words;
use crate::untrusted::searcher::Searcher;
use serde_json::{Value, json};
use std::collections::BTreeMap;

fn word(random: &mut Random, least: usize) -> Vec<usize> {
    random.list(least, 2, |random| random.below(2))
}

fn plain(word: &[Letter]) -> Vec<usize> {
    word.iter().map(|letter| letter.0 as usize).collect()
}

struct World {
    hidden: Tiny,
    pattern: Tiny,
    manifest: Value,
}

impl World {
    fn new(random: &mut Random) -> Self {
        let (n, on_states, kind) = (2 + random.below(2), random.one_in(2), random.below(3));
        let (mut hidden, pattern) = (Tiny::random(random, n), Tiny::random(random, 2));
        if random.one_in(2) {
            // Loops in different components are what `detour`, `mix` and `unmarked` keep apart.
            hidden.initial.insert(0, 0);
            for (a, letter) in hidden.letters.iter_mut().enumerate() {
                let entry = |p, q| match q {
                    _ if q == p && p % 2 == a => 1 + random.below(2) as u8,
                    _ => u8::from(q == p + 1 && (p % 2 != a || random.one_in(2))),
                };
                *letter = Matrix::of(n, entry);
            }
        }
        hidden.initial.truncate(if kind == 0 { 2 } else { 1 });
        for p in 0..n {
            let mark = 1 + random.below(2) as u8;
            for letter in &mut hidden.letters {
                let only = letter.0[p].iter().rposition(|&entry| entry > 0);
                for (q, entry) in letter.0[p].iter_mut().enumerate().filter(|x| *x.1 > 0) {
                    *entry = if kind == 2 && Some(q) != only {
                        0
                    } else if on_states {
                        mark
                    } else {
                        *entry
                    };
                }
            }
        }
        let mut manifest = Forge::new("", "", n + 1).set("/lower_bound", json!(n + 1)).manifest;
        let (acceptance, initial) = (
            if on_states { "state" } else { "transition" },
            if kind == 0 { "many" } else { "one" },
        );
        manifest["class"] =
            json!({"acceptance": acceptance, "initial": initial, "deterministic": kind == 2});
        manifest["patterns"] =
            json!([&pattern, &patterns::trimmed(&hidden)].map(patterns::pattern));
        Self { hidden, pattern, manifest }
    }

    fn push(&mut self, key: &str, value: Value) {
        self.manifest[key].as_array_mut().unwrap().push(value);
    }

    /// Puts a word into its list, and tells whether it is good.
    fn label(&mut self, stem: &[&[usize]], cycle: &[usize]) -> bool {
        let good = self.hidden.accepts(&stem.concat(), cycle);
        self.push(if good { "good" } else { "bad" }, lasso(&stem.concat(), cycle));
        good
    }

    fn add_anchors(&mut self, random: &mut Random) {
        let (u, v, y, z) = (word(random, 0), word(random, 1), word(random, 0), word(random, 1));
        let power = 1 + random.below(2);
        match random.below(5) {
            0 if self.label(&[&u, &v, &y], &z) => {
                self.push(
                    "anchors",
                    json!({"kind": "point", "stem": u, "tail": lasso(&[&v[..], &y].concat(), &z)}),
                );
                let (stem, tail) = ([&u[..], &v[..1]].concat(), lasso(&[&v[1..], &y].concat(), &z));
                self.push("anchors", json!({"kind": "point", "stem": stem, "tail": tail}));
            }
            1 | 2 if self.label(&[&u], &v) => {
                self.push("anchors", json!({"kind": "cycle", "stem": u, "loop": v, "power": power}))
            }
            3 | 4 if self.label(&[&u, &v.repeat(self.hidden.states()), &y], &z) => {
                self.label(&[&u], &v);
                self.push("anchors", json!({"kind": "pump", "stem": u, "loop": v, "power": power, "tail": lasso(&y, &z)}));
            }
            _ => {}
        }
    }

    /// Blocks for all suffixes of a random lasso and of each anchor's tail, and others at random.
    fn blocks(&mut self, random: &mut Random) -> Vec<Value> {
        let anchors = self.manifest["anchors"].as_array().unwrap().clone();
        let (u, y, z) = (word(random, 0), word(random, 0), word(random, 1));
        self.label(&[&u, &y], &z);
        let mut blocks = vec![json!({"family": "follow", "stem": u, "tail": lasso(&y, &z)})];
        let (mut prefixes, mut nodes) =
            (vec![json!({"word": u})], vec![json!({"word": lasso(&y, &z)})]);
        let mut cyclic = vec![json!({"pattern": [0, 0]}), json!({"pattern": [0, 1]})];
        nodes.extend(cyclic.clone());
        for v in [&[0][..], &[1], &[0, 1], &[1, 0]] {
            cyclic.push(json!({"word": lasso(&[], v)}));
            blocks.extend(["forward", "reach"].map(|family| json!({"family": family, "word": v})));
            blocks.extend(
                (0..self.hidden.states())
                    .map(|s| json!({"family": "progress", "word": lasso(&[], v), "state": s})),
            );
        }
        blocks.extend([0, 1].map(|letter| json!({"family": "deterministic", "letter": letter})));
        for (index, states) in [2, patterns::trimmed(&self.hidden).states()].into_iter().enumerate()
        {
            blocks.extend(patterns::blocks(index, states, self.hidden.states()));
        }
        let mut tails: Vec<_> = (0..y.len()).map(|i| lasso(&y[i..], &z)).collect();
        for (k, anchor) in anchors.iter().enumerate() {
            tails.extend(anchor.get("tail").cloned());
            prefixes.push(json!({"anchor": k}));
            nodes.extend([json!({"anchor": k}), json!({"into": [random.below(2), k]})]);
            blocks.extend(
                ["anchor", "order", "marked", "unmarked"]
                    .map(|family| json!({"family": family, "anchor": k})),
            );
            for l in (0..anchors.len()).filter(|&l| anchors[l]["kind"] != "point") {
                blocks.extend(
                    ["detour", "mix"]
                        .map(|family| json!({"family": family, "first": k, "second": l})),
                );
            }
        }
        for node in &cyclic {
            blocks.extend(
                (0..self.hidden.states())
                    .map(|s| json!({"family": "cycle", "node": node, "state": s})),
            );
        }
        blocks.extend(
            tails
                .iter()
                .chain(cyclic.iter().filter_map(|node| node.get("word")))
                .map(|x| json!({"family": "step", "word": x})),
        );
        let suffixes = tails.iter().map(|x| json!({"word": x}));
        blocks.extend(
            suffixes
                .chain(cyclic.into_iter().skip(2))
                .chain(nodes.clone())
                .map(|node| json!({"family": "back", "node": node})),
        );
        for node in &nodes {
            blocks.extend(
                [&prefixes[0], &random.pick(&prefixes)]
                    .map(|p| json!({"family": "cross", "prefix": p, "node": node})),
            );
        }
        blocks
    }

    /// The stem and the Loop of an anchor.
    fn parts(&self, anchor: &Anchor) -> (Matrix, Option<Matrix>) {
        let of = |word: &[Letter]| self.hidden.word(&plain(word));
        match anchor {
            Anchor::Point { stem, .. } => (of(stem), None),
            Anchor::Cycle { stem, r#loop: v, power }
            | Anchor::Pump { stem, r#loop: v, power, .. } => {
                (of(stem), Some(of(&v.repeat(*power)).then(&of(v).star())))
            }
            Anchor::Peak { .. } | Anchor::Stop { .. } | Anchor::Start { .. } => {
                unreachable!("circuits.rs has format 2")
            }
        }
    }

    fn reached(&self, prefix: &Prefix, anchors: &[Anchor]) -> Vec<usize> {
        let (stem, powers) = match prefix {
            Prefix::Word(u) => (self.hidden.word(&plain(u)), None),
            Prefix::Anchor(k) => self.parts(&anchors[*k]),
        };
        powers.map_or(stem.clone(), |powers| stem.then(&powers)).after(&self.hidden.initial)
    }

    fn accepts(&self, states: &[usize], node: &Node, anchors: &[Anchor]) -> bool {
        let of = |word: &[Letter]| self.hidden.word(&plain(word));
        let lasso = |states: &[usize], x: &Lasso| of(&x.r#loop).repeats(&of(&x.stem).after(states));
        match node {
            Node::Word(x) => lasso(states, x),
            Node::Into(a, k) => self.accepts(&of(&[*a]).after(states), &Node::Anchor(*k), anchors),
            Node::Anchor(k) => match &anchors[*k] {
                Anchor::Point { tail, .. } => lasso(states, tail),
                Anchor::Cycle { r#loop, .. } => of(r#loop).repeats(states),
                pump @ Anchor::Pump { tail, .. } => {
                    lasso(&self.parts(pump).1.unwrap().after(states), tail)
                }
                Anchor::Peak { .. } | Anchor::Stop { .. } | Anchor::Start { .. } => {
                    unreachable!("this is format 1")
                }
            },
            Node::Pattern(_, start) => {
                // The product, with the marks of the hidden automaton and the pattern's marked edges.
                let product = |least: u8| {
                    let (own, other) = (&self.hidden.letters, &self.pattern.letters);
                    let entry = |i: usize, j: usize, a: usize| {
                        own[a].0[i / 2][j / 2] * u8::from(other[a].0[i % 2][j % 2] >= least)
                    };
                    Matrix::of(2 * self.hidden.states(), |i, j| entry(i, j, 0).max(entry(i, j, 1)))
                };
                let states: Vec<_> = states.iter().map(|q| 2 * q + start).collect();
                product(1).star().then(&product(2)).repeats(&states)
            }
        }
    }

    /// Whether the condition holds, for the blocks that ask for an excluded set.
    fn excludes(&self, block: &Block, anchors: &[Anchor]) -> Option<bool> {
        Some(!match *block {
            Block::Cross { ref prefix, ref node } => {
                self.accepts(&self.reached(prefix, anchors), node, anchors)
            }
            Block::Detour { first, second } => {
                let states = self
                    .parts(&anchors[second])
                    .1?
                    .after(&self.reached(&Prefix::Anchor(first), anchors));
                self.accepts(&states, &Node::Anchor(first), anchors)
            }
            Block::Mix { first, second } => {
                let turn = self.parts(&anchors[first]).1?.then(&self.parts(&anchors[second]).1?);
                let pumps =
                    [first, second].iter().all(|&k| matches!(anchors[k], Anchor::Pump { .. }));
                pumps || turn.repeats(&self.reached(&Prefix::Anchor(first), anchors))
            }
            _ => return None,
        })
    }
}

fn conditions_hold(manifest: &Manifest, hidden: &Tiny) -> bool {
    let mut words = Words::new(manifest).unwrap();
    let [good, bad] = [&manifest.good, &manifest.bad]
        .map(|list| Vec::from_iter(list.iter().map(|x| words.lasso(x).unwrap())));
    Conditions::check(words, &good, &bad, &hidden.buchi(), &Searcher::default()).is_ok()
}

#[test]
fn the_formula_is_satisfiable_when_an_automaton_of_its_size_labelled_the_words() {
    let mut used: BTreeMap<String, usize> = BTreeMap::new();
    for mut random in rounds(40) {
        let mut world = World::new(&mut random);
        for _ in 0..40 {
            if world.manifest["anchors"].as_array().unwrap().len() < 6 {
                world.add_anchors(&mut random);
            }
        }
        let blocks = world.blocks(&mut random);
        let mut manifest = Manifest::read(&world.manifest.to_string()).unwrap();
        assert!(conditions_hold(&manifest, &world.hidden));
        for block in blocks {
            manifest.blocks = vec![serde_json::from_value(block.clone()).unwrap()];
            let family = block["family"].as_str().unwrap();
            let free = matches!(
                family,
                "anchor" | "order" | "forward" | "reach" | "step" | "progress" | "back" | "cycle"
            );
            let holds = free || conditions_hold(&manifest, &world.hidden);
            let expected = world.excludes(&manifest.blocks[0], &manifest.anchors);
            assert_eq!(holds, expected.unwrap_or(holds), "{block} in {}", world.manifest);
            if holds {
                *used.entry(family.to_owned()).or_default() += 1;
                world.push("blocks", block);
            }
        }
        let formula = solver::parse(&crate::formula(&world.manifest.to_string()).unwrap());
        assert!(solver::refute(&formula).is_none(), "{:?} {}", world.hidden, world.manifest);
    }
    assert!(used.len() == 17 && used.values().all(|&count| count >= 3), "{used:?}");
}

#[test]
fn two_lassos_share_a_node_exactly_when_they_are_the_same_word() {
    let manifest = Manifest::read(&Forge::new("", "", 1).manifest.to_string()).unwrap();
    let (mut words, mut seen) = (Words::new(&manifest).unwrap(), BTreeMap::new());
    for mut random in rounds(1500) {
        let mut letters =
            |least, most| random.list(least, most, |random| Letter(random.below(2) as u32));
        let x = Lasso { stem: letters(0, 3), r#loop: letters(1, 8) };
        let start: Vec<_> =
            x.stem.iter().chain(x.r#loop.iter().cycle()).copied().take(24).collect();
        let node = words.lasso(&x).unwrap();
        let edges =
            std::iter::successors(Some(words.edges[node][0]), |edge| Some(words.edges[edge.to][0]));
        assert!(edges.map(|edge| edge.letter).take(24).eq(start.clone()));
        assert_eq!(*seen.entry(start).or_insert(node), node);
    }
}
