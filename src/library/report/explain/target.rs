//! What is to be explained: a verified certificate, over one list of letters.

use std::sync::Arc;

use serde_json::Value;

use super::tour::Route;
use crate::automaton::{Alphabet, Automaton, FullClass, Lasso, Letter, Nba};
use crate::bounds::lower::formula::{Anchor, Tour};
use crate::certificate::{Claim, Manifest};
use crate::library::report::words::true_names;
use crate::search::separate::Example;

pub struct Target {
    pub class: FullClass,
    pub lower_bound: usize,
    /// The manifest's letters, and then one for each other letter that the result tells apart.
    pub letters: Vec<Value>,
    /// All letters, those with the fewest true propositions first.
    pub order: Vec<Letter>,
    /// With Büchi acceptance, and in a Büchi class with the states of the picture. Of letters that are the same to the language, one has edges.
    pub result: Nba,
    /// The manifest's good and bad words.
    pub words: Vec<Example>,
    /// The claim is about these words only, and not about the result's whole language.
    pub only_listed: bool,
    /// What the certificate's proof is built on.
    pub anchors: Vec<Anchor>,
    pub routes: Vec<Route>,
}

impl Target {
    /// `manifest` is verified, so its letters are in range. Nothing if the result, as it was read
    /// here, is past a limit or not the one that the manifest describes.
    pub fn new(manifest: &Manifest, input: Option<&Automaton>, result: &Automaton) -> Option<Self> {
        let only_listed = manifest.claim == Claim::Separates;
        let result = if manifest.alphabet == "symbols" {
            let listed =
                || manifest.letters.iter().flat_map(true_names).map(String::from).collect();
            let names = if only_listed { listed() } else { input?.alphabet.names().to_vec() };
            result.over(&Arc::new(Alphabet::symbols(names).ok()?)).ok()?
        } else {
            result.clone()
        };
        let is_as_described =
            result.nba.states() == manifest.size && manifest.class.shape.contains(&result.nba);
        if manifest.class.is_buchi() && !is_as_described {
            return None;
        }
        let alphabet = &result.alphabet;
        let mut letters = manifest.letters.clone();
        let in_result = letters.iter().map(|letter| alphabet.letter(&true_names(letter)));
        let mut meaning: Vec<Letter> = in_result.collect::<Option<_>>()?;
        if !only_listed {
            // A letter of the manifest may have needless propositions, so it is not preferred.
            for letter in Letter::all(alphabet.len()) {
                let plain = alphabet.concrete(letter);
                if !manifest.letters.contains(&plain) {
                    letters.push(plain);
                    meaning.push(letter);
                }
            }
        }
        let mut order = Vec::from_iter(Letter::all(letters.len()));
        order.sort_by_cached_key(|letter| {
            let names = true_names(&letters[letter.index()]);
            (names.len(), names)
        });
        let mut simplest = vec![None; alphabet.len()];
        order.iter().for_each(|&a| _ = simplest[meaning[a.index()].index()].get_or_insert(a));
        let mut kept =
            |a: Letter| simplest[meaning[a.index()].index()].filter(|_| !only_listed).unwrap_or(a);

        let result = result.nba.with_letters(&meaning);
        let result = result.map_edges(|_, edge| (kept(edge.letter) == edge.letter).then_some(edge));
        let labelled = |words: &[Lasso], good: bool| -> Vec<Example> {
            words.iter().map(|word| (word.map(kept), good)).collect()
        };
        let mut words = [labelled(&manifest.good, true), labelled(&manifest.bad, false)].concat();
        words.sort_by(|a, b| (a.0.positions(), a).cmp(&(b.0.positions(), b)));
        words.dedup();
        let mut anchors = manifest.anchors.clone();
        anchors.iter_mut().for_each(|anchor| anchor.rename_letters(&mut kept));
        let spell = |word: &Vec<Letter>| word.iter().copied().map(kept).collect();
        let route = |Tour { stem, rest, power, legs }: &Tour| Route {
            stem: spell(stem),
            rest: spell(rest),
            power: *power,
            legs: legs.iter().map(spell).collect(),
        };
        let routes = manifest.tours.iter().flatten().map(route).collect();
        let (class, lower_bound) = (manifest.class.clone(), manifest.lower_bound);
        Some(Self {
            class,
            lower_bound,
            letters,
            order,
            result,
            words,
            only_listed,
            anchors,
            routes,
        })
    }
}
