//! The witnesses that let `buchimin-verified` speak of an `original.hoa`.
//!
//! That checker unfolds an original with `Fin` or `|` as it does a result. The witnesses for this
//! plain conversion can be far harder to find than those that `buchimin-check` uses. Without them
//! it can still speak of the input, so they get little time.

use super::output::Numbered;
use crate::Options;
use crate::trusted::alphabet::Alphabet;
use crate::trusted::automata::Automata;
use crate::trusted::bdd::Bdd;
use crate::trusted::inclusion::Witness;
use crate::trusted::searches::Searches;
use crate::trusted::source::Source;
use crate::trusted::stop::Stop;
use crate::trusted::unfolding;
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(2);

/// Why the original has the language of the input.
pub struct Equivalence {
    /// It also knows the propositions that only the original has.
    pub bdd: Bdd,
    /// Its letters decide the labels of the original too.
    pub alphabet: Alphabet,
    pub original: Numbered,
    pub within_input: Witness,
    pub covers_input: Witness,
}

pub fn find(
    automata: &Automata,
    searches: &dyn Searches,
    options: &Options,
) -> Option<Equivalence> {
    let file = automata.files.original.as_ref()?;
    if file.name != "original.hoa" || automata.symbols.is_some() {
        return None;
    }
    let mut bdd = automata.bdd.clone();
    let read = file.automaton(&mut bdd, &mut Vec::new()).ok()?;
    if read.condition.is_conjunction() {
        return compare(&Source::as_written(read).ok()?, bdd, automata, searches);
    }
    let soon = Instant::now() + PATIENCE;
    let deadline = Some(options.deadline.map_or(soon, |deadline| deadline.min(soon)));
    Stop { deadline, cancel: options.cancel.clone() }.during(|| {
        compare(&unfolding::unfold(&read.graph, &read.condition).ok()?, bdd, automata, searches)
    })
}

fn compare(
    own: &Source,
    bdd: Bdd,
    automata: &Automata,
    searches: &dyn Searches,
) -> Option<Equivalence> {
    let sources: Vec<_> = automata.chain.iter().chain([&automata.result, own]).collect();
    let alphabet = Alphabet::of_classes(&sources, &bdd).ok()?;
    let original = Numbered::spelled(own, &alphabet).ok()?;
    let input = alphabet.spell(automata.chain.first()?).ok()?;
    let witness = |a, b| searches.inclusion(a, b, &|_| String::new()).ok();
    let within_input = witness(&original.automaton, &input)?;
    let covers_input = witness(&input, &original.automaton)?;
    Some(Equivalence { bdd, alphabet, original, within_input, covers_input })
}
