//! Tours, the ring, exchanged letters and `order` together leave room for a real automaton.
//!
//! Random tours, anchors and blocks are offered to the checker's conditions, and those that pass
//! go into the formula. It must then have a model whose transitions, marks and initial states are
//! exactly those of the hidden automaton, after renaming its states, and its letters in a way that
//! keeps the language.

use super::forge::{Forge, lasso};
use super::oracle::Matrix;
use super::random::{Random, rounds};
use super::solver::{self, Clauses};
use crate::trusted::buchi::{Buchi, Edge, Letter};
use crate::trusted::conditions::Conditions;
use crate::trusted::manifest::Manifest;
use crate::trusted::words::Words;
use crate::untrusted::searcher::Searcher;
use serde_json::{Value, json};
use std::collections::BTreeMap;

const LETTERS: usize = 4;

fn permutations(count: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |shorter, new| {
        let longer = |old: &Vec<usize>, at| [&old[..at], &[new], &old[at..]].concat();
        shorter.iter().flat_map(|old| (0..=new).rev().map(move |at| longer(old, at))).collect()
    })
}

/// All words with at most `most` letters.
fn words(most: u32) -> Vec<Vec<usize>> {
    let word = |length, code: usize| (0..length).map(|i| code / LETTERS.pow(i) % LETTERS).collect();
    (0..=most).flat_map(|l| (0..LETTERS.pow(l)).map(move |code| word(l, code))).collect()
}

struct World {
    /// State 0 is initial.
    letters: Vec<Matrix>,
    on_states: bool,
    manifest: Value,
}

impl World {
    /// A cycle that takes some letters in turn and can wait on others, with a state to spare and a
    /// few changes. Its language is often symmetric where the automaton is not.
    fn new(random: &mut Random) -> Self {
        let (n, on_states) = (3 + random.below(2), random.one_in(2));
        let (order, length) = (random.pick(&permutations(LETTERS)), n - random.below(2));
        let (place, patient) = (random.pick(&permutations(n)), !random.one_in(4));
        let mut letters = vec![Matrix::of(n, |_, _| 0); LETTERS];
        for i in 0..length {
            let (here, next) = (place[i], place[(i + 1) % length]);
            for (a, letter) in letters.iter_mut().enumerate() {
                if i == 0 && (on_states || a == order[0]) {
                    letter.0[here][next] = 2;
                } else if a == order[i] {
                    letter.0[here][next] = 1;
                } else if patient || random.one_in(2) {
                    letter.0[here][here] = 1;
                }
            }
        }
        for &spare in &place[length..] {
            letters[random.below(LETTERS)].0[spare][spare] = 1 + random.below(2) as u8;
            letters[random.below(LETTERS)].0[place[1]][spare] = 1;
            letters[random.below(LETTERS)].0[spare][place[random.below(length)]] =
                random.below(2) as u8;
        }
        for _ in 0..random.below(3) {
            letters[random.below(LETTERS)].0[random.below(n)][random.below(n)] =
                random.below(2) as u8;
        }
        for p in (0..n).filter(|_| on_states) {
            let mark = letters.iter().flat_map(|letter| letter.0[p].clone()).max().unwrap();
            let entries = letters.iter_mut().flat_map(|letter| &mut letter.0[p]);
            entries.filter(|entry| **entry > 0).for_each(|entry| *entry = mark);
        }
        let forge = Forge::new("", "", n + 1).with_tours().set("/lower_bound", json!(n + 1));
        let acceptance = if on_states { "state" } else { "transition" };
        let forge = forge.set("/class/acceptance", json!(acceptance));
        let manifest = forge.set("/letters", json!(["a", "b", "c", "d"])).manifest;
        Self { letters, on_states, manifest }
    }

    fn states(&self) -> usize {
        self.letters[0].0.len()
    }

    fn accepts(&self, stem: &[usize], cycle: &[usize]) -> bool {
        let identity = Matrix::of(self.states(), |p, q| u8::from(p == q));
        let of =
            |word: &[usize]| word.iter().fold(identity.clone(), |m, &a| m.then(&self.letters[a]));
        of(cycle).repeats(&of(stem).after(&[0]))
    }

    fn buchi(&self) -> Buchi {
        let mut edges = vec![Vec::new(); self.states()];
        for (a, letter) in self.letters.iter().enumerate() {
            for (p, row) in letter.0.iter().enumerate() {
                for (to, &entry) in row.iter().enumerate().filter(|(_, entry)| **entry > 0) {
                    edges[p].push(Edge { letter: Letter(a as u32), to, marked: entry == 2 });
                }
            }
        }
        Buchi::new(vec![0], edges)
    }

    fn list(&mut self, key: &str) -> &mut Vec<Value> {
        self.manifest[key].as_array_mut().unwrap()
    }

    fn label(&mut self, stem: &[usize], cycle: &[usize]) {
        let key = if self.accepts(stem, cycle) { "good" } else { "bad" };
        self.list(key).push(lasso(stem, cycle));
    }

    fn conditions_hold(&self, manifest: &Manifest) -> bool {
        let mut words = Words::new(manifest).unwrap();
        let [good, bad] = [&manifest.good, &manifest.bad]
            .map(|list| Vec::from_iter(list.iter().map(|x| words.lasso(x).unwrap())));
        Conditions::check(words, &good, &bad, &self.buchi(), &Searcher::default()).is_ok()
    }

    /// Keeps a new item of a list if the conditions still hold.
    fn offer(&mut self, key: &str, item: Value) -> bool {
        self.list(key).push(item);
        let holds = self.conditions_hold(&Manifest::read(&self.manifest.to_string()).unwrap());
        if !holds {
            self.list(key).pop();
        }
        holds
    }

    fn try_tour(&mut self, random: &mut Random, of_letters: bool) -> Vec<Value> {
        let mut word = |least, most| random.list(least, most, |random| random.below(LETTERS));
        let (stem, rest) = (word(0, 1), if of_letters { Vec::new() } else { word(0, 1) });
        let longest = if of_letters { 1 } else { 1 + word(0, 1).len() };
        let legs: Vec<_> = word(2, 4).iter().map(|_| word(1, longest)).collect();
        let rests = rest.repeat(self.states());
        let cycle: Vec<usize> = legs.iter().flat_map(|leg| [&rests[..], leg].concat()).collect();
        if !self.accepts(&stem, &cycle) {
            return Vec::new();
        }
        self.label(&stem, &cycle);
        let tour = self.list("tours").len();
        let power = 1 + random.below(2);
        if !self.offer("tours", json!({"stem": stem, "rest": rest, "power": power, "legs": legs})) {
            self.list("good").pop();
            return Vec::new();
        }
        let stops = (0..legs.len()).map(|leg| json!({"kind": "stop", "tour": tour, "leg": leg}));
        stops.chain([json!({"kind": "start", "tour": tour})]).collect()
    }

    /// A tour of letters and another one, their anchors in any order, and some of other kinds.
    fn add_anchors(&mut self, random: &mut Random) {
        let mut anchors = Vec::new();
        for of_letters in [true, false] {
            let tries = (0..60).map(|_| self.try_tour(random, of_letters));
            anchors.extend(tries.into_iter().find(|own| !own.is_empty()).unwrap_or_default());
        }
        for a in 0..LETTERS {
            let stems = (0..20).map(|_| random.list(0, 3, |random| random.below(LETTERS)));
            let stem = stems.into_iter().find(|stem| self.accepts(stem, &[a])).unwrap_or_default();
            let cycle = random.pick(&permutations(LETTERS));
            self.label(&stem, &[a]);
            self.label(&stem, &cycle);
            anchors.push(json!({"kind": "cycle", "stem": stem, "loop": [a], "power": 1}));
            if random.one_in(2) {
                let power = 1 + random.below(2);
                let word = if self.accepts(&stem, &[a]) { &[a, a][..] } else { &cycle };
                anchors.push(json!({"kind": "peak", "stem": stem, "loop": word, "power": power}));
            }
            if random.one_in(2) {
                anchors.push(json!({"kind": "point", "stem": stem, "tail": lasso(&[], &cycle)}));
            }
        }
        if let Some(cycle) = words(3).into_iter().skip(1).find(|cycle| self.accepts(&[], cycle)) {
            self.label(&[], &cycle);
            anchors.push(json!({"kind": "point", "stem": [], "tail": lasso(&[], &cycle)}));
        }
        while !anchors.is_empty() {
            self.offer("anchors", anchors.swap_remove(random.below(anchors.len())));
        }
    }

    fn add_blocks(&mut self, random: &mut Random) {
        let anchors = self.list("anchors").len();
        let mut offers = Vec::new();
        let mut ring = Vec::new();
        for k in 0..anchors {
            let single = ["anchor", "order", "marked", "unmarked"];
            offers.extend(single.map(|family| json!({"family": family, "anchor": k})));
            for l in 0..anchors {
                offers.push(json!({"family": "stops", "first": k, "second": l}));
                offers.push(json!({"family": "origin", "first": k, "second": l}));
                offers
                    .push(json!({"family": "cuts", "anchor": k, "others": [l, (k + l) % anchors]}));
                let with = random.pick(&["loop", "round"]);
                offers.push(json!({"family": "weave", "first": k, "second": l, "with": with}));
                offers.push(match random.below(3) {
                    0 => json!({"family": "detour", "first": k, "second": l}),
                    1 => json!({"family": "mix", "first": k, "second": l}),
                    _ => json!({"family": "cross", "prefix": {"anchor": k}, "node": {"anchor": l}}),
                });
            }
            let block = json!({"family": "ring", "anchor": k});
            if !random.one_in(4) && self.offer("blocks", block.clone()) {
                ring.push(block);
            }
        }
        for order in permutations(LETTERS).into_iter().filter(|order| order[2] < order[3]) {
            let (first, second) = (order[0], order[1]);
            for also in [json!([]), json!([order[2..]])] {
                offers.push(
                    json!({"family": "exchange", "first": first, "second": second, "also": also}),
                );
            }
        }
        let mut manifest = Manifest::read(&self.manifest.to_string()).unwrap();
        for block in offers {
            let blocks = [&ring[..], std::slice::from_ref(&block)].concat();
            manifest.blocks = serde_json::from_value(json!(blocks)).unwrap();
            if self.conditions_hold(&manifest) {
                self.list("blocks").push(block);
            }
        }
    }

    /// The renamings of the letters that change the verdict on no short word. The first is none.
    fn symmetries(&self) -> Vec<Vec<usize>> {
        let lassos = words(1)
            .into_iter()
            .flat_map(|u| words(4).split_off(1).into_iter().map(move |v| [u.clone(), v]));
        let good: BTreeMap<_, _> =
            lassos.map(|x| (x.clone(), self.accepts(&x[0], &x[1]))).collect();
        let keeps = |to: &Vec<usize>| {
            let renamed = |word: &Vec<usize>| word.iter().map(|&a| to[a]).collect::<Vec<_>>();
            good.iter().all(|(x, &verdict)| good[&x.each_ref().map(renamed)] == verdict)
        };
        permutations(LETTERS).into_iter().filter(keeps).collect()
    }

    /// The formula, after a `forward` and a `progress` block for each letter. Their clauses show
    /// the numbers of the variables t and m.
    fn formula(&self) -> Clauses {
        let mut manifest = self.manifest.clone();
        let showing = (0..LETTERS).flat_map(|a| {
            let progress = json!({"family": "progress", "word": lasso(&[], &[a]), "state": 0});
            [json!({"family": "forward", "word": [a]}), progress]
        });
        manifest["blocks"].as_array_mut().unwrap().splice(..0, showing);
        solver::parse(&crate::formula(&manifest.to_string()).unwrap())
    }

    /// Whether the formula has this automaton as a model, with its letters and states renamed.
    fn fits(&self, formula: &Clauses, letter: &[usize], state: &[usize]) -> bool {
        let n = self.states();
        let unit =
            |variable: i32, value| vec![if value { variable.abs() } else { -variable.abs() }];
        let mut units: Clauses = (0..n).map(|q| unit(formula[0][state[q]], q == 0)).collect();
        for (a, matrix) in self.letters.iter().enumerate() {
            let forward = 1 + n * (n - 1) / 2 + letter[a] * (2 * n * n + n + 1);
            let progress = forward + n * n + n;
            for (p, q) in (0..n * n).map(|pair| (pair / n, pair % n)) {
                let (entry, pair) = (matrix.0[p][q], state[p] * n + state[q]);
                units.push(unit(formula[forward + pair][1], entry > 0));
                if entry > 0 || !self.on_states {
                    units.push(unit(formula[progress + pair][2], entry == 2));
                }
            }
        }
        solver::refute(&[formula.clone(), units].concat()).is_none()
    }
}

#[test]
fn a_real_automaton_satisfies_tours_exchanges_and_order_together() {
    let mut used: BTreeMap<String, usize> = BTreeMap::new();
    let (mut renamed_letters, mut marked_peaks, mut parted_peaks) = (0, 0, 0);
    for mut random in rounds(60) {
        let mut world = World::new(&mut random);
        world.add_anchors(&mut random);
        world.add_blocks(&mut random);
        let (formula, states) = (world.formula(), permutations(world.states()));
        let fits = |letter: &Vec<usize>| states.iter().any(|q| world.fits(&formula, letter, q));
        let symmetry = world.symmetries().iter().position(fits);
        assert!(symmetry.is_some(), "{:?} {}", world.letters, world.manifest);
        renamed_letters += usize::from(symmetry != Some(0));
        let anchors = world.list("anchors").clone();
        for block in world.list("blocks").iter() {
            let family = block["family"].as_str().unwrap();
            *used.entry(family.to_owned()).or_default() += 1;
            let is_peak =
                |k: &Value| k.as_u64().is_some_and(|k| anchors[k as usize]["kind"] == "peak");
            marked_peaks += usize::from(family == "marked" && is_peak(&block["anchor"]));
            if ["cross", "detour", "weave"].contains(&family) {
                let named = [
                    &block["first"],
                    &block["second"],
                    &block["prefix"]["anchor"],
                    &block["node"]["anchor"],
                ];
                parted_peaks += usize::from(named.into_iter().any(is_peak));
            }
        }
    }
    let older = ["order", "marked", "unmarked", "detour"];
    for family in older.into_iter().chain(["stops", "weave", "origin", "cuts", "ring", "exchange"])
    {
        assert!(used.get(family) >= Some(&3), "{used:?}");
    }
    assert!(marked_peaks >= 3 && parted_peaks >= 3, "{marked_peaks} and {parted_peaks}");
    assert!(renamed_letters >= 3, "only {renamed_letters} automata needed other letters");
}
