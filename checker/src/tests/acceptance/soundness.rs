//! Whatever the anchors and blocks of format 3, the formula for n is satisfiable if n states
//! suffice.
//!
//! A random automaton of a random class labels all short words. Blocks of every family but those
//! of tours are offered to the checker's conditions, and those that pass go into the formula. It
//! must stay satisfiable even when its transitions and sets are fixed to those of the automaton.

use super::certificates::r#loop;
use super::languages::spelled;
use super::model::{Atom, Formula, Met, Model, SETS, Shape, bit};
use crate::tests::forge::{Forge, lasso};
use crate::tests::oracle::Tiny;
use crate::tests::patterns;
use crate::tests::random::{Random, rounds};
use crate::tests::solver::{self, Clauses};
use crate::trusted::buchi::Buchi;
use crate::trusted::conditions::Conditions;
use crate::trusted::formula;
use crate::trusted::manifest::Manifest;
use crate::trusted::words::Words;
use crate::untrusted::searcher::Searcher;
use serde_json::{Value, json};
use std::collections::BTreeMap;

const STEMS: [&[usize]; 3] = [&[], &[0], &[1]];
const CYCLES: [&[usize]; 4] = [&[0], &[1], &[0, 1], &[1, 0]];

struct World {
    hidden: Model,
    forge: Forge,
}

impl World {
    fn new(random: &mut Random) -> Self {
        let (n, sets) = (1 + random.below(3), random.one_in(2).then(|| random.below(SETS + 1)));
        let deterministic = sets.is_none() || random.one_in(3);
        let many_initial = !deterministic && random.one_in(2);
        let shape = Shape { on_states: random.one_in(3), many_initial, deterministic };
        let condition = sets.map_or_else(|| Formula::random(random, 2), Formula::all_of);
        let forge = Forge::new("", "", n + 1).set("/lower_bound", json!(n + 1));
        let forge = forge.set("/class", shape.class());
        let mut forge = match sets {
            Some(sets) => forge.among("sets", json!(sets)),
            None => forge.among("condition", json!(condition.to_string())),
        };
        for states in [1, 2, 2] {
            forge = forge.push("patterns", patterns::pattern(&Tiny::random(random, states)));
        }
        let mut hidden = Model::random(random, n, shape, condition);
        if random.one_in(2) {
            // Loops in different components are what `detour` and `mix` keep apart.
            for edge in &mut hidden.edges {
                edge.to = edge.from + usize::from(edge.letter != edge.from % 2);
            }
            hidden.edges.retain(|edge| edge.to < n);
        }
        Self { hidden, forge }
    }

    fn push(&mut self, key: &str, value: Value) {
        self.forge.manifest[key].as_array_mut().unwrap().push(value);
    }

    /// Puts a word into its list, and tells whether it is good.
    fn label(&mut self, stem: &[usize], cycle: &[usize]) -> bool {
        let good = self.hidden.accepts(stem, cycle);
        self.push(if good { "good" } else { "bad" }, lasso(stem, cycle));
        good
    }

    /// Labels the words, and gives each good one its anchors.
    fn add_words(&mut self, random: &mut Random) -> Vec<Value> {
        let (mut anchors, mut blocks) = (Vec::new(), Vec::new());
        for (u, v) in STEMS.into_iter().flat_map(|u| CYCLES.map(|v| (u, v))) {
            let (word, tail) = (lasso(u, v), lasso(&[], v));
            if self.label(u, v) {
                anchors.push(json!({"kind": "point", "stem": [], "tail": word}));
                anchors.push(json!({"kind": "cycle", "stem": u, "loop": v, "power": 1}));
            }
            let w = random.pick(&CYCLES);
            if self.label(&[u, &w.repeat(self.hidden.states)].concat(), v) {
                anchors
                    .push(json!({"kind": "pump", "stem": u, "loop": w, "power": 1, "tail": tail}));
            }
            blocks.extend([
                json!({"family": "follow", "stem": u, "tail": tail}),
                json!({"family": "follow", "stem": [], "tail": word}),
                json!({"family": "cross", "prefix": {"word": u}, "node": {"word": tail}}),
                json!({"family": "cross", "prefix": {"word": []}, "node": {"word": word}}),
                json!({"family": "step", "word": word}),
                json!({"family": "back", "node": {"word": word}}),
                json!({"family": "forward", "word": u}),
                json!({"family": "reach", "word": u}),
            ]);
        }
        while !anchors.is_empty() && self.forge.manifest["anchors"].as_array().unwrap().len() < 8 {
            self.push("anchors", anchors.swap_remove(random.below(anchors.len())));
        }
        blocks
    }

    fn anchor_blocks(&self, random: &mut Random) -> Vec<Value> {
        let count = self.forge.manifest["anchors"].as_array().unwrap().len();
        let mut blocks = Vec::new();
        for k in 0..count {
            let families = ["anchor", "order", "marked", "unmarked"];
            blocks.extend(families.map(|family| json!({"family": family, "anchor": k})));
            for l in 0..count {
                blocks.extend(
                    ["detour", "mix"].map(|own| json!({"family": own, "first": k, "second": l})),
                );
                blocks.push(json!({"family": "weave", "first": k, "second": l, "with": "loop"}));
            }
            let into = json!({"into": [random.below(2), random.below(count)]});
            let nodes = [json!({"anchor": random.below(count)}), json!({"pattern": [1, 0]}), into];
            for node in nodes {
                blocks.push(json!({"family": "cross", "prefix": {"anchor": k}, "node": node}));
                blocks.push(json!({"family": "back", "node": node}));
            }
        }
        blocks
    }

    /// The blocks that speak of acceptance. A few lists of atoms serve all nodes and states.
    fn acceptance_blocks(&self, random: &mut Random) -> Vec<Value> {
        let states = 0..self.hidden.states;
        let mut blocks = Vec::from([0, 1].map(|a| json!({"family": "deterministic", "letter": a})));
        let mut nodes = Vec::new();
        for x in CYCLES.map(|v| lasso(&[], v)) {
            for (set, s) in (0..SETS).flat_map(|set| states.clone().map(move |s| (set, s))) {
                blocks
                    .extend((s == 0).then(|| json!({"family": "approach", "word": x, "set": set})));
                blocks.push(json!({"family": "arrive", "word": x, "state": s, "set": set}));
                blocks.push(json!({"family": "progress", "word": x, "state": s}));
            }
            nodes.push(json!({"word": x}));
        }
        for (index, size) in [1, 2, 2].into_iter().enumerate() {
            blocks.extend(patterns::blocks(index, size, self.hidden.states));
            for node in (0..size).map(|state| json!({"pattern": [index, state]})) {
                blocks.push(json!({"family": "cross", "prefix": {"word": []}, "node": node}));
                blocks.push(json!({"family": "back", "node": node}));
                nodes.push(node);
            }
        }
        let mut lists =
            Vec::from_iter((0..=SETS).map(|k| (vec![], (0..k).map(|c| (c, true)).collect())));
        let atoms = |random: &mut Random| random.list(0, 2, |r| (r.below(SETS), !r.one_in(4)));
        lists.extend((0..6).map(|_| (atoms(random), atoms(random))));
        for (node, s) in nodes.iter().flat_map(|node| states.clone().map(move |s| (node, s))) {
            blocks.push(json!({"family": "cycle", "node": node, "state": s}));
            for (fin, inf) in &lists {
                blocks.extend([true, false].map(|accepts| r#loop(node, s, accepts, fin, inf)));
            }
        }
        blocks
    }

    /// Whether every run that fits the atoms of a `loop` block has its verdict.
    fn has_verdict(&self, block: &Value) -> bool {
        let [fin, inf] = ["fin", "inf"].map(|key| {
            let atoms: Vec<Atom> = serde_json::from_value(block[key].clone()).unwrap();
            atoms.into_iter().fold(0, |met: Met, atom| met | bit(atom))
        });
        let mut runs = (0..1 << (2 * SETS)).filter(|met| met & fin == 0 && met & inf == inf);
        runs.all(|met| block["accepts"] == self.hidden.condition.holds(met))
    }

    /// The formula without `order`, which renames, and with units that give the hidden automaton.
    ///
    /// The numbers of t and m are read off the first clauses of further `loop` blocks, which are
    /// then left out: ¬t(p,a,q) ∨ m(c,p,a,q) ∨ Y for each named set c.
    fn pinned(&self, named: &[usize]) -> Clauses {
        let (Model { states: n, initial, edges, .. }, mut forge) =
            (&self.hidden, self.forge.clone());
        let places = Vec::from_iter((0..*n).flat_map(|p| [(p, 0), (p, 1)]));
        let atoms = Vec::from_iter(named.iter().map(|&c| (c, true)));
        let probe = |&(p, a): &_| r#loop(&json!({"word": lasso(&[], &[a])}), p, true, &atoms, &[]);
        let blocks = forge.manifest["blocks"].as_array_mut().unwrap();
        blocks.retain(|block| block["family"] != "order");
        blocks.splice(..0, places.iter().map(probe));
        let mut clauses = clauses(&forge);

        let start = 1 + usize::from(forge.manifest["class"]["initial"] == "one") * n * (n - 1) / 2;
        let size = n + n * n + 1;
        let probes = Vec::from_iter(clauses.drain(start..start + places.len() * size));
        let mut pin =
            |variable: i32, value| clauses.push(vec![if value { variable } else { -variable }]);
        (0..*n).for_each(|q| pin(q as i32 + 1, initial.contains(&q)));
        for (&(p, a), own) in places.iter().zip(probes.chunks(size)) {
            for (q, clause) in own[..*n].iter().enumerate() {
                let parallel = edges.iter().filter(|e| (e.from, e.letter, e.to) == (p, a, q));
                let sets = parallel.map(|edge| edge.sets).reduce(|x, y| x | y);
                pin(-clause[0], sets.is_some());
                for (sets, (&c, &m)) in sets.into_iter().cycle().zip(named.iter().zip(&clause[1..]))
                {
                    pin(m, sets >> c & 1 == 1);
                }
            }
        }
        clauses
    }
}

fn clauses(forge: &Forge) -> Clauses {
    solver::parse(&crate::formula(&forge.manifest.to_string()).unwrap())
}

fn passes(manifest: &Manifest, hidden: &Buchi) -> bool {
    let mut words = Words::new(manifest).unwrap();
    let mut nodes = |list: &[_]| Vec::from_iter(list.iter().map(|x| words.lasso(x).unwrap()));
    let (good, bad) = (nodes(&manifest.good), nodes(&manifest.bad));
    Conditions::check(words, &good, &bad, hidden, &Searcher::default()).is_ok()
        && formula::build(manifest, 0).is_ok()
}

#[test]
fn the_formula_of_format_3_is_satisfiable_when_an_automaton_of_its_size_labelled_the_words() {
    let mut used: BTreeMap<String, usize> = BTreeMap::new();
    for mut random in rounds(200) {
        let mut world = World::new(&mut random);
        let mut blocks = world.add_words(&mut random);
        blocks.extend(world.anchor_blocks(&mut random));
        blocks.extend(world.acceptance_blocks(&mut random));
        let hidden = spelled(&world.hidden);
        let mut manifest = Manifest::read(&world.forge.manifest.to_string()).unwrap();
        assert!(passes(&manifest, &hidden));
        for block in blocks {
            manifest.blocks = vec![serde_json::from_value(block.clone()).unwrap()];
            if passes(&manifest, &hidden) {
                let family = block["family"].as_str().unwrap();
                assert!(
                    family != "loop" || world.has_verdict(&block),
                    "{block} {:?}",
                    world.hidden
                );
                *used.entry(family.to_owned()).or_default() += 1;
                world.push("blocks", block);
            }
        }
        let named = manifest.class.own_condition().named_sets();
        let named = Vec::from_iter((0..SETS).filter(|set| named >> set & 1 == 1));
        for formula in [clauses(&world.forge), world.pinned(&named)] {
            let is_satisfiable = solver::refute(&formula).is_none();
            assert!(is_satisfiable, "{}{}", world.hidden.hoa(), world.forge.manifest);
        }
    }
    let allowed = "anchor approach arrive back cross deterministic detour follow forward include \
        loop mix order reach step";
    assert!(
        used.keys().eq(allowed.split(' ')) && used.values().all(|&count| count >= 3),
        "{used:?}"
    );
}
