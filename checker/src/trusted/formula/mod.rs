//! The formula for n = `lower_bound` − 1 states, clause for clause as in docs/formula.md
//! and docs/formula-acceptance.md.
//!
//! The clauses are true in every automaton that meets the target, provided that the conditions
//! hold, which `conditions` checks. Here each family has one function of its name, and every
//! index, letter and state is checked for range.

mod anchors;
mod encoder;
mod greatest;
mod loops;
mod nodes;
mod ring;
mod runs;
mod size;

use super::failure::Result;
use super::manifest::{Block, Manifest};
use encoder::Encoder;

/// The clauses, each ended by 0. `bytes` is the size of the manifest, which buys formula size.
pub fn build(manifest: &Manifest, bytes: usize) -> Result<Vec<i32>> {
    let mut encoder = Encoder::new(manifest)?;
    size::check(&mut encoder, bytes)?;
    encoder.start();
    for (index, block) in manifest.blocks.iter().enumerate() {
        emit(&mut encoder, index, block).map_err(|failure| failure.at(format!("block {index}")))?;
    }
    Ok(encoder.into_clauses())
}

/// The variables W and Y belong to one block, and so they are named by its `index`.
fn emit(encoder: &mut Encoder, index: usize, block: &Block) -> Result<()> {
    match *block {
        Block::Deterministic { letter } => encoder.deterministic(letter),
        Block::Anchor { anchor } => encoder.anchor(anchor),
        Block::Order { anchor } => encoder.order(anchor),
        Block::Marked { anchor } => encoder.marked(anchor),
        Block::Unmarked { anchor } => encoder.unmarked(anchor),
        Block::Detour { first, second }
        | Block::Mix { first, second }
        | Block::Stops { first, second }
        | Block::Origin { first, second }
        | Block::Weave { first, second, .. } => encoder.apart(first, second),
        Block::Cuts { anchor, ref others } => encoder.cuts(anchor, others),
        Block::Cross { ref prefix, ref node } => encoder.cross(prefix, node),
        Block::Follow { ref stem, ref tail } => encoder.follow(stem, tail),
        Block::Forward { ref word } => encoder.forward(word),
        Block::Reach { ref word } => encoder.reach(word),
        Block::Step { ref word } => encoder.step(word),
        Block::Progress { ref word, state } => encoder.progress(index, word, state),
        Block::Back { ref node } => encoder.back(node),
        Block::Cycle { ref node, state } => encoder.cycle(index, node, state),
        Block::Include { pattern } => encoder.include(pattern),
        Block::Recur { pattern, from, state } => encoder.recur(index, pattern, from, state),
        Block::Ring { anchor } => encoder.ring(anchor),
        Block::Exchange { first, second, .. } => encoder.exchange(first, second),
        Block::Shortcut { letter } => encoder.shortcut(letter),
        Block::Sorted { first, second } => encoder.sorted(first, second),
        Block::Approach { ref word, set } => encoder.approach(word, set),
        Block::Arrive { ref word, state, set } => encoder.arrive(index, word, state, set),
        Block::Loop(ref own) => encoder.r#loop(index, own),
    }
}
