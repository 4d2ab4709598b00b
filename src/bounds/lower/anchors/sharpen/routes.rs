//! Random changes to a word that keep it a loop at one state.

use std::collections::{BTreeMap, VecDeque};

use super::super::paths::{Paths, States};
use crate::automaton::{Letter, State};
use crate::base::rng::Rng;
use crate::bounds::lower::profile::Steps;

/// A change replaces at most so many letters, and wanders at most so far, unless it is drastic.
const LONGEST_CUT: usize = 4;
const LONGEST_DETOUR: usize = 4;
const DRASTIC: f64 = 0.15;

/// The letters that lead from one state to another of its component, those with few edges first.
struct Link {
    to: State,
    letters: Vec<Letter>,
}

pub struct Routes {
    pub letters: Vec<Paths>,
    links: Vec<Vec<Link>>,
    /// By target and source: the length of a shortest path inside a component.
    distances: Vec<Vec<usize>>,
}

fn random_member(states: States, rng: &mut Rng) -> State {
    let skipped = rng.below(states.count_ones() as usize);
    (0..skipped).fold(states, |rest, _| rest & (rest - 1)).trailing_zeros() as usize
}

impl Routes {
    pub fn new(steps: &Steps) -> Self {
        let (nba, component) = (steps.nba(), steps.nba().components());
        let links_from = |from: State| {
            let mut by_target = BTreeMap::<State, Vec<Letter>>::new();
            for edge in nba.edges(from).iter().filter(|e| component[e.to] == component[from]) {
                by_target.entry(edge.to).or_default().push(edge.letter);
            }
            by_target.values_mut().for_each(|own| own.sort_by_key(|&a| steps.edges_on(a).len()));
            by_target.into_iter().map(|(to, letters)| Link { to, letters }).collect()
        };
        let links: Vec<Vec<Link>> = (0..nba.states()).map(links_from).collect();
        let mut distances = vec![vec![usize::MAX; nba.states()]; nba.states()];
        let mut queue: VecDeque<_> = (0..nba.states()).map(|source| (source, source, 0)).collect();
        while let Some((source, state, distance)) = queue.pop_front() {
            if distances[state][source] == usize::MAX {
                distances[state][source] = distance;
                queue.extend(links[state].iter().map(|link| (source, link.to, distance + 1)));
            }
        }
        let paths = |letter| Paths::of(&steps.profile(&[letter]));
        Self { letters: Letter::all(nba.letters()).map(paths).collect(), links, distances }
    }

    pub fn is_on_a_cycle(&self, state: State) -> bool {
        !self.links[state].is_empty()
    }

    pub fn paths(&self, word: &[Letter]) -> Paths {
        let mut letters = word.iter().map(|letter| &self.letters[letter.index()]);
        let Some(first) = letters.next() else { return Paths::identity(self.links.len()) };
        letters.fold(first.clone(), |so_far, next| so_far.then(next))
    }

    /// `word`, which leads from `home` back to it, with another way between two places of a run.
    pub fn changed(&self, word: &[Letter], home: State, rng: &mut Rng) -> Vec<Letter> {
        let drastic = rng.chance(DRASTIC);
        let cut = rng.below(1 + if drastic { word.len() } else { LONGEST_CUT.min(word.len()) });
        // The ends of a loop decide most about its anchor.
        let start = match rng.below(4) {
            0 => 0,
            1 => word.len() - cut,
            _ => rng.below(1 + word.len() - cut),
        };
        let run = self.run(word, home, rng);
        let detour = rng.below(1 + LONGEST_DETOUR * (1 + 2 * usize::from(drastic)));
        let mut changed = word[..start].to_vec();
        self.walk(&mut changed, [run[start], run[start + cut]], detour, rng);
        changed.extend(&word[start + cut..]);
        changed
    }

    /// The states of a random run on `word` from `home` to `home`.
    fn run(&self, word: &[Letter], home: State, rng: &mut Rng) -> Vec<State> {
        let mut reached: Vec<States> = vec![1 << home];
        for letter in word {
            reached.push(self.letters[letter.index()].post(reached[reached.len() - 1]));
        }
        let mut run = vec![home; word.len() + 1];
        for (place, letter) in word.iter().enumerate().rev() {
            let sources = self.letters[letter.index()].pre(reached[place], 1 << run[place + 1]);
            run[place] = random_member(sources, rng);
        }
        run
    }

    /// Appends `detour` random steps from one state, and then a shortest way to the other.
    fn walk(
        &self,
        word: &mut Vec<Letter>,
        [mut at, goal]: [State; 2],
        detour: usize,
        rng: &mut Rng,
    ) {
        let (end, distance) = (word.len() + detour, &self.distances[goal]);
        while word.len() < end || at != goal {
            let free = word.len() < end;
            let mut links = self.links[at].iter().filter(|l| free || distance[l.to] < distance[at]);
            let link = links.nth(rng.below(links.clone().count())).expect("it is on a cycle");
            let among = 1 + rng.below(link.letters.len());
            word.push(link.letters[rng.below(among)]);
            at = link.to;
        }
    }
}
