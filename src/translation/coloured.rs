//! Translations with several acceptance sets, over given letters: of a formula, as first upper bounds
//! among generalized Büchi automata, and of its negation, for the teacher.

use rustc_hash::FxHashMap;

use super::choice::{CONSTRUCTIONS, store_for};
use super::generalized::{Generalized, Promises};
use super::labels::Outcome;
use super::normal::normal_form;
use super::simulation::reduced;
use crate::automaton::bdd::{Bdd, Func, TRUE};
use crate::automaton::{ANY, Acceptance, Alphabet, Coloured, Condition, Letter, Move, Nba, limits};
use crate::base::budget::Budget;
use crate::languages::quick;
use crate::syntax::ltl::{Node, Tree, Unary, parse};

/// The work for each construction. The Büchi automaton is there to fall back on.
const WORK: u64 = 30_000_000;
/// A product with a larger automaton saves the teacher nothing.
const MAX_NEGATION_EDGES: usize = 200_000;

/// What each construction that finishes makes of `formula`. Each letter of `alphabet` is read as one
/// of its valuations, so the formula must not tell those apart.
pub fn with_sets(formula: &str, alphabet: &Alphabet, budget: &Budget) -> Vec<Coloured> {
    parse(formula).map_or(Vec::new(), |tree| translations(&tree, alphabet, budget))
}

/// A Büchi automaton for the words that violate `formula`, if a small one is found within `budget`.
/// The letters are read as by [`with_sets`].
pub fn negation(formula: &str, alphabet: &Alphabet, budget: &Budget) -> Option<Nba> {
    let mut tree = parse(formula).ok()?;
    tree.nodes.push(Node::Unary(Unary::Not, tree.nodes.len() - 1));
    let edges = |found: &Coloured| found.move_count() * found.condition().sets();
    let smallest = translations(&tree, alphabet, budget).into_iter().min_by_key(edges)?;
    (edges(&smallest) <= MAX_NEGATION_EDGES).then(|| quick(&smallest.counted(), ANY, budget))
}

fn translations(tree: &Tree, alphabet: &Alphabet, budget: &Budget) -> Vec<Coloured> {
    let build = |construction: &super::choice::Construction| -> Outcome<Coloured> {
        let mut store = store_for(tree, budget.limited(WORK));
        let formula = normal_form(tree, &mut store)?;
        let found = construction.apply(&mut store, formula)?;
        let found = reduced(&found, Acceptance::Transition, &mut store.labels)?;
        over_letters(&found, &store.labels.bdd, tree, alphabet)
    };
    CONSTRUCTIONS.iter().filter_map(|construction| build(construction).ok()).collect()
}

fn holds(bdd: &Bdd, mut label: Func, valuation: &[bool]) -> bool {
    while let Some((proposition, low, high)) = bdd.split(label) {
        label = if valuation[proposition] { high } else { low };
    }
    label == TRUE
}

/// Each component numbers the sets that it needs from 0, and has all others on every edge.
fn over_letters(
    automaton: &Generalized,
    bdd: &Bdd,
    tree: &Tree,
    alphabet: &Alphabet,
) -> Outcome<Coloured> {
    let valuation = |letter| {
        let names = alphabet.true_names(letter);
        tree.propositions.iter().map(|name| names.contains(&name.as_str())).collect()
    };
    let valuations: Vec<Vec<bool>> = Letter::all(alphabet.len()).map(valuation).collect();
    let needs = |inner: &Generalized| inner.is_fair().then(|| inner.needed_sets());
    let needed: Vec<Option<Vec<Promises>>> =
        automaton.parts().iter().map(|part| needs(&part.inner)).collect();
    let sets = needed.iter().flatten().map(Vec::len).max().unwrap_or(0).max(1);
    let (component, mut members) = (automaton.components(), FxHashMap::default());
    let (mut rows, mut edges) = (vec![Vec::new(); automaton.states()], 0);
    for (from, row) in automaton.rows.iter().enumerate() {
        for edge in row {
            let letters = members.entry(edge.label).or_insert_with(|| {
                let reads = |letter: &Letter| holds(bdd, edge.label, &valuations[letter.index()]);
                Vec::from_iter(Letter::all(alphabet.len()).filter(reads))
            });
            edges += letters.len();
            limits::EDGES.check(edges)?;
            let marks = needed[component[from]].as_ref().map_or(0, |needed| {
                let pending = needed.iter().enumerate().filter(|&(_, set)| edge.pending & set != 0);
                pending.fold(u64::MAX, |marks, (set, _)| marks & !(1 << set))
            });
            rows[from].extend(letters.iter().map(|&letter| Move { letter, to: edge.to, marks }));
        }
    }
    Ok(Coloured::new(alphabet.len(), vec![0], rows, Condition::generalized(sets)))
}
