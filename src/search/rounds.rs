//! How much work the rounds of a search get, and on how many threads.

/// The first round's share: about 2 ms.
pub const FIRST_SHARE: u64 = 200_000;
/// More workers would only repeat each other, each with a formula in memory.
pub const MAX_WORKERS: usize = 8;

pub fn share(round: u32) -> u64 {
    FIRST_SHARE << round.min(30)
}
