//! Tabu search for a large set of candidates that are pairwise apart.

use super::candidates::Candidates;
use crate::automaton::BitSet;
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;

pub struct Clique<'a> {
    candidates: &'a mut Candidates,
    /// Per candidate, those that could share its state; computed when it first becomes a member.
    compatible: Vec<Option<BitSet>>,
    /// Per candidate, the number of members that could share its state. A member counts itself.
    conflicts: Vec<u32>,
    members: Vec<usize>,
    budget: &'a Budget,
}

impl<'a> Clique<'a> {
    pub fn new(candidates: &'a mut Candidates, budget: &'a Budget) -> Self {
        let count = candidates.list.len();
        let (compatible, conflicts) = (vec![None; count], vec![0; count]);
        Self { candidates, compatible, conflicts, members: Vec::new(), budget }
    }

    pub fn add(&mut self, member: usize) -> Result<(), Stopped> {
        let count = self.conflicts.len();
        let row = self.compatible[member].get_or_insert_with(|| {
            self.candidates.work += 2 * count as u64;
            let compatible = |&other: &usize| self.candidates.apart(member, other).is_none();
            BitSet::from_members(count, (0..count).filter(compatible))
        });
        row.iter().for_each(|other| self.conflicts[other] += 1);
        self.members.push(member);
        self.budget.spend(std::mem::take(&mut self.candidates.work) + 10 + count as u64 / 4)
    }

    /// Removes the members for which `leaves` holds, given their compatible candidates.
    fn remove(&mut self, mut leaves: impl FnMut(usize, &BitSet) -> bool) {
        self.members.retain(|&member| {
            let row = self.compatible[member].as_ref().expect("members have rows");
            let leaves = leaves(member, row);
            if leaves {
                row.iter().for_each(|other| self.conflicts[other] -= 1);
            }
            !leaves
        });
    }

    /// Takes up to `moves` steps among the first `pool` candidates, and ends on the largest clique
    /// seen, or as soon as one has `enough` members.
    pub fn improve(
        &mut self,
        pool: usize,
        moves: usize,
        enough: usize,
        rng: &mut Rng,
    ) -> Result<(), Stopped> {
        let mut best = self.members.clone();
        let mut banned_until = vec![0; pool];
        let mut options = Vec::new();
        for step in 0..moves {
            if best.len() >= enough || pool == 0 {
                break;
            }
            // Grow if possible, else swap one member, and now and then break out.
            options.clear();
            options.extend((0..pool).filter(|&v| self.conflicts[v] == 0));
            if options.is_empty() && !rng.chance(0.02) {
                options.extend(
                    (0..pool).filter(|&v| self.conflicts[v] == 1 && banned_until[v] <= step),
                );
            }
            let next = match options.len() {
                0 => rng.below(pool),
                count => options[rng.below(count)],
            };
            self.remove(|member, row| {
                if row.contains(next) {
                    banned_until[member] = step + 5 + rng.below(10);
                }
                row.contains(next)
            });
            banned_until[next] = usize::MAX;
            self.add(next)?;
            if self.members.len() > best.len() {
                best.clone_from(&self.members);
            }
        }
        self.remove(|_, _| true);
        best.into_iter().try_for_each(|member| self.add(member))
    }

    /// Replaces each member by the cheapest candidate that is apart from all the others.
    pub fn simplify(&mut self, cost: &[usize]) -> Result<(), Stopped> {
        for member in self.members.clone() {
            self.remove(|other, _| other == member);
            let free = (0..cost.len()).filter(|&v| self.conflicts[v] == 0);
            self.add(free.min_by_key(|&v| cost[v]).unwrap_or(member))?;
        }
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// The members, then up to `extra` more candidates, each of which could share a state with as
    /// few as possible of those before it.
    pub fn extended(mut self, extra: usize, cost: &[usize]) -> Result<Vec<usize>, Stopped> {
        self.members.sort_unstable();
        for _ in 0..extra {
            let outside = (0..cost.len()).filter(|v| !self.members.contains(v));
            let Some(next) = outside.min_by_key(|&v| (self.conflicts[v], cost[v])) else { break };
            self.add(next)?;
        }
        Ok(self.members)
    }
}
