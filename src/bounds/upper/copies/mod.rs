//! Chooses the accepting states anew.
//!
//! With marks on edges an automaton often has fewer states. To get back to marks on states, each
//! state of that *skeleton* that a marked edge enters needs an accepting *copy*. But the marks can sit
//! in many other places. So the skeleton loses all marks, and a copy gets every entry that lets in no
//! bad word, also where the skeleton goes to another state. Each good word is then accepted through
//! some of the copies, and the fewest that serve all words are a hitting set. The teacher supplies the
//! words, and confirms the result.

mod skeleton;

use super::class::reshape;
use super::quick;
use crate::automaton::{BitSet, Class, Lasso, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::languages::Language;
use crate::languages::table::Indexed;
use skeleton::Skeleton;

/// An automaton for `language` with fewer states than its own, if a choice of copies gives one. The
/// class is nondeterministic and has its marks on states. Some `good` words spare the teacher questions.
pub fn fewer_copies(
    language: &Language,
    class: Class,
    good: &[Lasso],
    budget: &Budget,
) -> Result<Option<Nba>, Stopped> {
    let states = language.nba().states();
    let Some(skeleton) = Skeleton::of(language, budget)? else { return Ok(None) };
    let entries = skeleton.entries(budget)?;
    // Per copy, the automaton that has no other.
    let mut alone = Vec::new();
    for own in &entries {
        let nba = skeleton.with(own);
        budget.spend(40 * nba.edge_count() as u64)?;
        alone.push(Indexed::new(nba));
    }
    // A copy that takes over all entries of its state costs nothing.
    let is_free = |&q: &usize| !skeleton.plainly_entered(&alone[q].nba).contains(q);
    let free = Vec::from_iter((0..alone.len()).filter(is_free));
    let serving = |word: &Lasso| {
        let mut copies = BitSet::new(alone.len());
        for (q, own) in alone.iter().enumerate() {
            if own.accepts(word.stem(), word.cycle(), budget)? {
                copies.insert(q);
            }
        }
        Ok(copies)
    };

    // Per good word, the copies through which it is accepted.
    let mut needs: Vec<BitSet> = good.iter().map(serving).collect::<Result<_, _>>()?;
    for count in 0..states - alone.len() {
        while let Some(chosen) = hitting_set(&needs, free.clone(), count, budget)? {
            let all = chosen.iter().flat_map(|&q| entries[q].iter().copied()).collect();
            let joint = skeleton.with(&skeleton.harmless(all, budget)?);
            let candidate = quick(&reshape(joint.trimmed(), class), class, budget);
            let Some(word) = language.wrongly_rejected(&candidate, budget)? else {
                let is_right = language.wrongly_accepted(&candidate, budget)?.is_none();
                return Ok((is_right && candidate.states() < states).then_some(candidate));
            };
            // A chosen copy may have lost entries that were harmless only without the others.
            let mut others = serving(&word)?;
            chosen.iter().for_each(|&q| others.remove(q));
            needs.push(others);
        }
    }
    Ok(None)
}

/// `chosen` and at most `more` others, so that each of the `sets` has one of them.
fn hitting_set(
    sets: &[BitSet],
    chosen: Vec<usize>,
    more: usize,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Stopped> {
    budget.spend((10 + sets.len() * chosen.len() / 2) as u64)?;
    let open = sets.iter().filter(|set| !chosen.iter().any(|&own| set.contains(own)));
    let Some(smallest) = open.min_by_key(|set| set.len()) else { return Ok(Some(chosen)) };
    for next in smallest.iter().filter(|_| more > 0) {
        if let Some(found) = hitting_set(sets, [&chosen[..], &[next]].concat(), more - 1, budget)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}
