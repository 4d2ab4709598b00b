//! Removal of the edges that the language does not need.
//!
//! Removing edges can only lose words, so the teacher is asked in that direction alone. It is
//! spared most questions by words that the edge in question is known to serve.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::draft::{Draft, Part};
use super::marks;
use super::probes::Witnesses;
use crate::automaton::{Class, Nba, State};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::languages::Language;

/// The work for one call, and for one question to the teacher.
const CALL_WORK: u64 = 40_000_000;
const QUESTION_WORK: u64 = 2_000_000;
/// With more letters, taking single ones off an edge would only make its label longer.
const FEW_LETTERS: usize = 16;

/// An automaton of the class for `language`, made from `nba`, which is one too, by dropping useless
/// edges and marks. Its states are numbered breadth first. It takes at most about half a second.
pub fn tidy(language: &Language, nba: &Nba, class: Class, budget: &Budget) -> Nba {
    let mut nba = nba.trimmed();
    // A trimmed deterministic automaton needs all its edges.
    if !nba.is_deterministic() {
        let budget = budget.limited(CALL_WORK);
        if let Ok(sparse) = rebuilt(language, &nba, class, 0, &budget.limited(CALL_WORK / 2)) {
            nba = sparse;
        }
        let mut draft = Draft::new(nba.clone(), class.acceptance);
        // Being stopped is no failure: `nba` changes only after a confirmation.
        let _ = drop_parts(language, &mut nba, &mut draft, &budget);
    }
    marks::on_cycles(&nba.trimmed(), class.acceptance)
}

/// Keeps the bundles on the runs of some words of the language, adding words until the teacher finds
/// none missing. That takes one proof, however many edges go. `nba` is trimmed and has an edge.
pub fn rebuilt(
    language: &Language,
    nba: &Nba,
    class: Class,
    seed: u64,
    budget: &Budget,
) -> Result<Nba, Stopped> {
    budget.spend(20 * nba.edge_count() as u64)?;
    let draft = Draft::new(nba.clone(), class.acceptance);
    let mut words = Witnesses::new(nba, budget)?.per_bundle(nba, &mut Rng::new(seed));
    // Each run through a dense automaton is expensive, and most of them would add nothing.
    Rng::new(seed).shuffle(&mut words);
    words.truncate(8 * nba.states());
    let mut used = FxHashSet::default();
    loop {
        while let Some(word) = words.pop() {
            let run = draft.run(&word, |part| used.contains(&part.bundle()), budget)?;
            used.extend(run.ok_or(Stopped)?.into_iter().map(Part::bundle));
        }
        let is_mark = |part| matches!(part, Part::EdgeMark(..) | Part::StateMark(_));
        budget.spend(3 * nba.edge_count() as u64)?;
        let candidate = draft.select(|part| is_mark(part) || used.contains(&part.bundle()));
        match language.wrongly_rejected(&candidate, budget)? {
            Some(word) => words.push(word),
            None => return Ok(candidate.trimmed()),
        }
    }
}

fn drop_parts(
    language: &Language,
    nba: &mut Nba,
    draft: &mut Draft,
    b: &Budget,
) -> Result<(), Stopped> {
    if nba.edge_count() == 0 {
        return Ok(());
    }
    let witnesses = Witnesses::new(nba, b)?;
    let mut bundles: BTreeMap<(State, State), Vec<Part>> = BTreeMap::new();
    for (from, edge) in nba.all_edges() {
        bundles.entry((from, edge.to)).or_default().push(Part::Edge(from, edge.letter, edge.to));
    }
    // Edges on few letters go first, and of those the ones far from the start.
    let mut groups: Vec<Vec<Part>> = bundles.into_values().rev().collect();
    groups.sort_by_key(Vec::len);
    if nba.initial().len() > 1 {
        groups.splice(..0, nba.initial().iter().rev().map(|&q| vec![Part::Start(q)]));
    }
    if nba.letters() <= FEW_LETTERS {
        let shared = groups.iter().filter(|group| group.len() > 1).flatten();
        groups.extend(shared.map(|&part| vec![part]).collect::<Vec<_>>());
    }
    let mut learned = Vec::new();
    for group in groups {
        if !group[0].is_in(nba) {
            continue;
        }
        group.iter().for_each(|&part| draft.switch(part, false));
        let through = |&part: &Part| match part {
            Part::Edge(from, letter, to) => Some(witnesses.through(from, letter, to)),
            _ => None,
        };
        let own: Vec<_> = group.iter().filter_map(through).collect();
        let mut needed = false;
        for word in own.iter().chain(learned.iter().rev().take(30)) {
            needed = needed || !draft.accepts(word, b)?;
        }
        if !needed {
            let candidate = draft.select(|_| true);
            match language.wrongly_rejected(&candidate, &b.limited(QUESTION_WORK)) {
                Ok(None) => {
                    *nba = candidate;
                    continue;
                }
                Ok(Some(word)) => learned.push(word),
                Err(Stopped) => b.check()?,
            }
        }
        group.iter().for_each(|&part| draft.switch(part, true));
    }
    Ok(())
}
