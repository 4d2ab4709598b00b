//! The language obligation of a certificate about a formula φ.
//!
//! For an equivalence it shows φ ⊆ input ⊆ result ⊆ φ, so the three languages are equal. For a
//! complement it shows φ ⊆ input and ¬φ ⊆ result, and that the input and the result are disjoint.
//! Then both inclusions are equalities. Any via automata stand in a row after the input.
//!
//! An input and a result that are both very large are first compared with φ alone, in both ways.

use super::moves::Moves;
use super::normal::{Both, Id, Terms};
use super::syntax::Ltl;
use super::tableau::{Guide, Tableau};
use crate::trusted::alphabet::Alphabet;
use crate::trusted::automata::Automata;
use crate::trusted::buchi::Letter;
use crate::trusted::comparison;
use crate::trusted::failure::{Failure, Result};
use crate::trusted::inclusion::include;
use crate::trusted::limits;
use crate::trusted::manifest::Claim;
use crate::trusted::searches::Searches;
use crate::trusted::source::Source;
use crate::trusted::statement;

/// Automata with more pairs of transitions are slower to compare with each other than with φ.
const MANY_PAIRS: usize = 1 << 26;

/// Establishes that the input and the via automata accept exactly the models of the formula, and
/// that the result meets the claim.
pub fn check_language(formula: &Ltl, automata: &Automata, searches: &dyn Searches) -> Result<()> {
    let Automata { files, chain, result, bdd, .. } = automata;
    require!(!chain.is_empty(), "the certificate has no input");
    require!(automata.symbols.is_none(), "a formula needs the alphabet \"propositions\"");
    let complement = files.manifest.claim == Claim::Complement;

    // A copy, as the formula may have further propositions. The automata ignore them.
    let mut guards = bdd.clone();
    guards.allowance += limits::GUARDS;
    let (terms, root) = Terms::of(formula, &mut guards)?;
    let moves = &mut Moves::new(terms, guards);
    accepts_all(&chain[0], root.holds, moves, searches)
        .map_err(|failure| failure.at(place(&files.chain[0].name, "each word that satisfies")))?;
    if complement {
        accepts_all(result, root.fails, moves, searches)
            .map_err(|failure| failure.at(place(&files.result.name, "each word that violates")))?;
    } else {
        accepts_none(result, root.fails, moves, searches)
            .map_err(|failure| failure.at(place(&files.result.name, "no word that violates")))?;
    }
    if !complement && chain.len() == 1 && is_large_pair(&chain[0], result) {
        match check_converse(root, automata, moves, searches) {
            Err(Failure::Limit(_)) => {}
            outcome => return outcome,
        }
    }

    let names = files.chain.iter().chain([&files.result]).map(|file| file.name.as_str());
    let row: Vec<_> = names.zip(chain.iter().chain([result])).collect();
    for second in 1..row.len() {
        let pair = comparison::Pair::new([row[second - 1], row[second]], None, bdd)?;
        if complement && second == chain.len() {
            pair.are_disjoint()?;
        } else {
            pair.first_within_second(searches)?;
        }
    }
    Ok(())
}

fn place(name: &str, what: &str) -> String {
    format!("showing that {name} accepts {what} the formula")
}

fn is_large_pair(input: &Source, result: &Source) -> bool {
    let size = |source: &Source| source.transitions.iter().map(Vec::len).sum::<usize>();
    size(input).saturating_mul(size(result)) > MANY_PAIRS
}

/// Establishes input ⊆ φ ⊆ result.
fn check_converse(
    root: Both,
    Automata { files, chain, result, .. }: &Automata,
    moves: &mut Moves,
    searches: &dyn Searches,
) -> Result<()> {
    accepts_none(&chain[0], root.fails, moves, searches)
        .map_err(|failure| failure.at(place(&files.chain[0].name, "no word that violates")))?;
    accepts_all(result, root.holds, moves, searches)
        .map_err(|failure| failure.at(place(&files.result.name, "each word that satisfies")))
}

/// Establishes that the automaton accepts every model of the term.
pub fn accepts_all(
    automaton: &Source,
    term: Id,
    moves: &mut Moves,
    searches: &dyn Searches,
) -> Result<()> {
    let tableau = tableau(term, &Guide::universal(), moves, searches)?;
    let tableau = tableau.source();
    let alphabet = Alphabet::of_classes(&[&tableau, automaton], &moves.bdd)?;
    let spell = |Letter(a)| statement::letter(&alphabet.letters[a as usize], false, &moves.bdd);
    include(&alphabet.spell(&tableau)?, &alphabet.spell(automaton)?, &spell, searches)
}

/// Establishes that the automaton accepts no model of the term.
pub fn accepts_none(
    automaton: &Source,
    term: Id,
    moves: &mut Moves,
    searches: &dyn Searches,
) -> Result<()> {
    let product = tableau(term, &Guide::of(automaton)?, moves, searches)?;
    require!(product.is_empty(), "this fails for {}", searches.model(&product, &moves.bdd));
    Ok(())
}

pub fn tableau(
    term: Id,
    guide: &Guide,
    moves: &mut Moves,
    searches: &dyn Searches,
) -> Result<Tableau> {
    let mut keep = searches.keep(term, guide, moves)?;
    Tableau::build(term, guide, &mut keep, moves)
}
