//! Refuses a formula that is too large, before any of it is written. No verdict rests on this.

use super::encoder::{Column, Encoder};
use crate::trusted::failure::Result;
use crate::trusted::limits::{self, Limit};
use crate::trusted::manifest::{Block, Loop, Node};

/// Any manifest may have this many literals, and each of its bytes buys some more.
const FREE_LITERALS: usize = 1 << 22;
const LITERALS_PER_BYTE: usize = 2048;

pub fn check(encoder: &mut Encoder, manifest_bytes: usize) -> Result<()> {
    let mut size = encoder.n * encoder.n;
    for (index, block) in encoder.manifest.blocks.iter().enumerate() {
        let more = literals(encoder, block).map_err(|f| f.at(format!("block {index}")))?;
        size = size.saturating_add(more);
    }
    let Limit(most, what) = limits::LITERALS;
    let allowed = Limit(most.min(FREE_LITERALS + LITERALS_PER_BYTE * manifest_bytes), what);
    allowed.check(size).map_err(|failure| failure.at(format!("about {size} literals")))
}

/// Roughly the number of literals of a block.
fn literals(encoder: &mut Encoder, block: &Block) -> Result<usize> {
    let n = encoder.n;
    let per_pair_of_states = match *block {
        Block::Deterministic { .. } => n,
        Block::Order { anchor } => return Ok(n.saturating_mul(anchor.saturating_add(n))),
        Block::Forward { .. } => 3,
        Block::Reach { .. } | Block::Step { .. } | Block::Approach { .. } => 5,
        Block::Progress { ref word, .. } | Block::Arrive { ref word, .. } => 4 * word.r#loop.len(),
        Block::Back { ref node } => match encoder.node(node)? {
            Column::Accepts(x) => 3 * encoder.words.edges[x].len(),
            _ => 3,
        },
        Block::Cycle { ref node, .. } => 3 * encoder.component(node)?.steps.len(),
        Block::Include { pattern } => 1 + 4 * encoder.words.pattern_steps(pattern)?.len(),
        Block::Recur { pattern, from, .. } => {
            4 * encoder.component(&Node::Pattern(pattern, from))?.steps.len()
        }
        Block::Ring { anchor } => {
            let legs = encoder.manifest.ring_tour(anchor)?.legs.len();
            return Ok(n.saturating_mul(legs).saturating_mul(legs + 10));
        }
        Block::Loop(Loop { ref node, ref fin, ref inf, .. }) => {
            let per_edge = (2 * inf.len() + 1) * (fin.len() + 4);
            per_edge.saturating_mul(encoder.component(node)?.steps.len())
        }
        Block::Cuts { ref others, .. } => return Ok(n.saturating_mul(others.len() + 1)),
        Block::Exchange { .. } => 1,
        Block::Shortcut { .. } => 3 * n,
        Block::Sorted { .. } => 9,
        _ => return Ok(2 * n),
    };
    Ok(per_pair_of_states.saturating_mul(n * n))
}
