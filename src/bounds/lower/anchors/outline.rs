//! The plainest automaton that does what a fooling set says: a state for each anchor, which waits
//! in a self-loop, and a transition from each stop to the next.

use super::Anchors;
use crate::automaton::{Edge, Letter, State};
use crate::base::rng::Rng;
use crate::bounds::lower::formula::Anchor;

/// A guess at part of a smallest automaton. Anchor k of the fooling set is state k.
pub struct Outline {
    pub edges: Vec<(State, Edge)>,
    /// The pairs of a stop and the next. The way from the last back to the first is left open.
    pub links: Vec<(State, State)>,
    /// The states that may be initial, the likeliest first.
    pub starts: Vec<State>,
    /// The letters on which tours rest.
    pub rests: Vec<Letter>,
}

impl Anchors {
    /// The stops of a tour come in the order of its legs, or in a random one if `shuffled`.
    pub fn outline(&self, shuffled: bool, rng: &mut Rng) -> Outline {
        let mut outline =
            Outline { edges: Vec::new(), links: Vec::new(), starts: Vec::new(), rests: Vec::new() };
        let mut chains = vec![Vec::new(); self.tours.len()];
        for (state, member) in self.fooling_set().iter().enumerate() {
            match member.anchor {
                Anchor::Cycle { ref cycle, .. } => outline.add(state, cycle, state, true),
                Anchor::Pump { ref cycle, .. } => outline.add(state, cycle, state, false),
                Anchor::Stop { tour, leg } => {
                    outline.add(state, &self.tours[tour].rest, state, false);
                    outline.rests.extend(&self.tours[tour].rest);
                    chains[tour].push((leg, state));
                }
                Anchor::Point { .. } | Anchor::Peak { .. } | Anchor::Start { .. } => {}
            }
        }
        let mut ranks = vec![0; self.pinned];
        for (tour, mut chain) in self.tours.iter().zip(chains) {
            chain.sort_unstable();
            if shuffled {
                rng.shuffle(&mut chain);
            }
            for (place, pair) in chain.windows(2).enumerate() {
                let ((leg, from), (_, to)) = (pair[0], pair[1]);
                outline.add(from, &tour.legs[leg], to, false);
                outline.links.push((from, to));
                ranks[to] = place + 1;
            }
        }

        // A run may leave the last stop of a long chain for anywhere, as the way back is long.
        outline.starts = (0..self.pinned).collect();
        outline.starts.retain(|&q| outline.links.iter().all(|&(from, _)| from != q));
        rng.shuffle(&mut outline.starts);
        let is_initial = |&q: &State| self.members[q].anchor.is_origin();
        outline.starts.sort_by_key(|&q| {
            let member = &self.members[q];
            let accepts_more = std::cmp::Reverse((self.reaches_early(q), ranks[q]));
            (member.marked == Some(true), accepts_more)
        });
        if let Some(initial) = (0..self.pinned).find(is_initial) {
            outline.starts = vec![initial];
        }
        outline
    }

    /// Whether the words that lead to an anchor's state can end in an initial state.
    fn reaches_early(&self, anchor: usize) -> bool {
        self.steps.nba().initial().iter().any(|&q| self.members[anchor].reached.contains(q))
    }

    /// Whether the fooling set leaves room for a transition between two states.
    pub fn allow(&self, from: State, letter: Letter, to: State) -> bool {
        let pinned = self.fooling_set();
        pinned.get(from).zip(pinned.get(to)).is_none_or(|(from, to)| {
            let mut edges = from.reached.iter().flat_map(|q| self.steps.nba().edges_on(q, letter));
            edges.any(|edge| to.accepting.contains(edge.to))
        })
    }
}

impl Outline {
    fn add(&mut self, from: State, word: &[Letter], to: State, marked: bool) {
        if let &[letter] = word {
            self.edges.push((from, Edge { letter, to, marked }));
        }
    }
}
