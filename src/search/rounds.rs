//! How much work the rounds of a search get, on how many threads, and within which sizes.

use super::Settings;
use crate::base::budget::Stopped;

/// The first round's share: about 2 ms.
pub const FIRST_SHARE: u64 = 200_000;
/// More workers would only repeat each other, each with a formula in memory.
const MAX_WORKERS: usize = 8;
/// Attempts from above lie this many states apart.
const STRIDE: usize = 3;
/// The survey is cubic in the states of the automaton, and the formula in the size of the fooling set.
pub const MAX_SURVEYED_STATES: usize = 600;
pub const MAX_PINNED: usize = 200;
pub const MAX_BREADTH: usize = 8;

/// The size that the thread of this rank attempts. One far above the lower bound would be out of reach.
pub fn size_above(lower: usize, upper: usize, rank: usize) -> usize {
    (lower + STRIDE * rank).min(upper.saturating_sub(rank)).max(lower)
}

pub fn share(round: u32) -> u64 {
    FIRST_SHARE << round.min(30)
}

/// What one thread does in a round.
pub trait Jobs {
    /// Until this round no thread is started.
    const QUICK_ROUNDS: u32;

    fn work_alone(&mut self, round: u32) -> Result<(), Stopped>;

    fn work_from_below(&mut self, round: u32) -> Result<(), Stopped>;

    /// `rank` counts the threads that work from above, from 1.
    fn work_from_above(&mut self, round: u32, rank: usize) -> Result<(), Stopped>;
}

/// Takes rounds until the workers stop or the settings allow no more. `worker` gets a seed.
pub fn take<W: Jobs>(settings: &Settings, worker: impl Fn(u16) -> W + Sync) {
    let (mut first, rounds) = (worker(0), settings.rounds.unwrap_or(u32::MAX));
    let alone = if settings.threads > 1 { W::QUICK_ROUNDS } else { rounds };
    if (0..alone).try_for_each(|round| first.work_alone(round)).is_err() {
        return;
    }
    std::thread::scope(|scope| {
        for rank in 1..settings.threads.min(MAX_WORKERS) {
            let worker = &worker;
            scope.spawn(move || {
                let mut worker = worker(rank as u16);
                (alone..rounds).try_for_each(|round| worker.work_from_above(round, rank))
            });
        }
        let _stopped = (alone..rounds).try_for_each(|round| first.work_from_below(round));
    });
}
