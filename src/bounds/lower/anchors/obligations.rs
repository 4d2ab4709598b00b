//! Which pieces of words are weak: they do little towards acceptance.
//!
//! A set of pieces is *good* when some accepted word consists of them. An *obligation* is the
//! complement of a largest set that is not good, so every accepted word has a piece of it. Under
//! GFa ∧ GFb the obligations are the letters with a and those with b. A piece is the weaker the
//! fewer obligations it meets, and a good word of weak pieces needs many of them.
//!
//! This is all heuristic: it proposes tours, whose conditions are tested afterwards.

use super::paths::{Paths, States};
use crate::automaton::BitSet;
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;

/// Per piece, how many obligations of the words from `sources` it meets. At most `most` are
/// sought. The pieces that meet most are offered first, so that each set tends to miss a new one.
pub fn strengths(
    pieces: &[&Paths],
    sources: States,
    most: usize,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Vec<usize>, Stopped> {
    const PATIENCE: usize = 3;
    let mut strengths = vec![0; pieces.len()];
    let Some(first) = pieces.first() else { return Ok(strengths) };
    let mut order: Vec<usize> = (0..pieces.len()).collect();
    let (mut obligations, mut repeats) = (Vec::new(), 0);
    while obligations.len() < most && repeats < PATIENCE {
        budget.spend(first.work() * pieces.len() as u64 / 2)?;
        rng.shuffle(&mut order);
        order.sort_by_key(|&piece| std::cmp::Reverse(strengths[piece]));
        let mut harmless = Paths::none(first.states());
        let mut obligation = BitSet::new(pieces.len());
        for &piece in &order {
            if !pieces[piece].is_within(&harmless) {
                let more = harmless.or(pieces[piece]);
                if more.accept(sources) { obligation.insert(piece) } else { harmless = more }
            }
        }
        if obligations.contains(&obligation) {
            repeats += 1;
        } else {
            obligation.iter().for_each(|piece| strengths[piece] += 1);
            obligations.push(obligation);
        }
    }
    Ok(strengths)
}

/// The places of some `pieces` that are `good` together and none of which can be missed, as early
/// in the list as possible.
pub fn earliest_needed(
    pieces: &[&Paths],
    good: impl Fn(&Paths) -> bool,
    budget: &Budget,
) -> Result<Option<Vec<usize>>, Stopped> {
    let Some(first) = pieces.first() else { return Ok(None) };
    let mut taken = Paths::none(first.states());
    // The unions of the first pieces, as far as they are needed.
    let mut unions = vec![taken.clone()];
    while !(unions.len().is_power_of_two() && good(&unions[unions.len() - 1])) {
        let Some(piece) = pieces.get(unions.len() - 1) else { break };
        budget.spend(first.work() / 3)?;
        unions.push(unions[unions.len() - 1].or(piece));
    }
    let mut places = Vec::new();
    loop {
        budget.spend(4 * first.work() * u64::from(1 + unions.len().ilog2()))?;
        match unions.partition_point(|union| !good(&union.or(&taken))) {
            0 => return Ok(Some(places)),
            count if count == unions.len() => return Ok(None),
            count => {
                places.push(count - 1);
                taken = taken.or(pieces[count - 1]);
                unions.truncate(count);
            }
        }
    }
}

/// The places of the pieces, those first that are seldom good in turn with a few random others.
/// A tour of such pieces is easily spoilt by the words of another, which keeps the two apart.
pub fn by_fragility(
    pieces: &[&Paths],
    sources: States,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Vec<usize>, Stopped> {
    const TESTS: usize = 12_000;
    let mut good = vec![0; pieces.len()];
    for _ in 0..(TESTS / pieces.len().max(1)).min(6 * pieces.len()).min(96) {
        let mut others = pieces[rng.below(pieces.len())].clone();
        while rng.chance(0.3) {
            others = others.then(pieces[rng.below(pieces.len())]);
        }
        budget.spend(others.work() * pieces.len() as u64)?;
        for (count, piece) in good.iter_mut().zip(pieces) {
            *count += usize::from(piece.then(&others).accept(sources));
        }
    }
    let mut order: Vec<usize> = (0..pieces.len()).collect();
    order.sort_by_cached_key(|&place| (good[place], pieces[place].weight()));
    Ok(order)
}
