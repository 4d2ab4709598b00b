//! Adds moves and marks to a generalized Büchi candidate for as long as it accepts no bad word.
//! [`crate::search::grow`] says why.

use crate::automaton::condition::{Marks, Term, sets_of};
use crate::automaton::{Acceptance, Coloured, Lasso, Letter, Move, State};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::bounds::lower::lasso_automaton;
use crate::languages::Language;
use crate::languages::pairs::{Hop, Pairs};

/// How many bad words are remembered.
const MAX_WORDS: usize = 400;

pub struct Grower {
    marks: Acceptance,
    /// Bad words that stopped earlier growth, the most useful first.
    words: Vec<Lasso>,
    rng: Rng,
}

/// A move of a run, and the marks that the candidate has on it unless it lacks the move.
#[derive(Clone, Copy)]
struct Used {
    from: State,
    step: Move,
    old: Option<Marks>,
}

fn old_marks(candidate: &Coloured, from: State, letter: Letter, to: State) -> Option<Marks> {
    candidate.moves_on(from, letter).iter().find(|step| step.to == to).map(|step| step.marks)
}

impl Grower {
    pub fn new(marks: Acceptance, seed: u64) -> Self {
        Self { marks, words: Vec::new(), rng: Rng::new(seed) }
    }

    /// `candidate` accepts no bad word, and `draft` has all of its parts and those worth trying.
    pub fn grow(
        &mut self,
        language: &Language,
        candidate: &Coloured,
        mut draft: Coloured,
        budget: &Budget,
    ) -> Result<Coloured, Stopped> {
        let (mut useful, mut idle) = (Vec::new(), Vec::new());
        for word in self.words.clone() {
            let accepted = self.reject(&mut draft, candidate, &word, budget)?;
            if accepted { &mut useful } else { &mut idle }.push(word);
        }
        useful.sort_by_key(Lasso::positions);
        idle.truncate(MAX_WORDS.saturating_sub(useful.len()));
        self.words = [useful, idle].concat();
        while let Some(word) = language.wrongly_accepted(&draft.counted(), budget)? {
            self.reject(&mut draft, candidate, &word, budget)?;
            self.words.insert(0, word);
        }
        Ok(draft)
    }

    /// Gives up new parts until `word` is rejected. Returns whether it was accepted.
    fn reject(
        &mut self,
        draft: &mut Coloured,
        candidate: &Coloured,
        word: &Lasso,
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        let reader = Coloured::of(&lasso_automaton(word, draft.letters()));
        let all = Term { inf: draft.condition().atoms(), ..Term::default() };
        let mut accepted = false;
        loop {
            let pairs = Pairs::new(&reader, draft);
            budget.spend(4 * pairs.work())?;
            let Some(run) = pairs.cycles([Term::BUCHI, all]).run() else { return Ok(accepted) };
            let used = |hop: &Hop| {
                let [from, to] = [hop.from, hop.to].map(|node| pairs.nodes[node][1]);
                let step = Move { letter: hop.letter, to, marks: hop.marks[1] };
                Used { from, step, old: old_marks(candidate, from, hop.letter, to) }
            };
            let [stem, cycle] =
                [run.stem, run.cycle].map(|hops| Vec::from_iter(hops.iter().map(used)));
            self.spoil(draft, candidate, &stem, &cycle);
            accepted = true;
        }
    }

    /// Takes a set off the cycle that only new marks give it, or else removes a new move.
    fn spoil(&mut self, draft: &mut Coloured, candidate: &Coloured, stem: &[Used], cycle: &[Used]) {
        let on_states = self.marks == Acceptance::State;
        let old = |used: &Used| match on_states {
            true => candidate.moves(used.from).first().map(|step| step.marks),
            false => used.old,
        };
        let lent =
            cycle.iter().filter_map(old).fold(draft.condition().named(), |lent, old| lent & !old);
        let lent = Vec::from_iter(sets_of(lent));
        if lent.is_empty() {
            let new = Vec::from_iter(stem.iter().chain(cycle).filter(|used| used.old.is_none()));
            let gone = new[self.rng.below(new.len())];
            return draft.retain(gone.from, |step| *step != gone.step);
        }
        let set = lent[self.rng.below(lent.len())];
        for used in cycle {
            draft.retain(used.from, |step| {
                if on_states || (step.letter, step.to) == (used.step.letter, used.step.to) {
                    step.marks &= !(1 << set);
                }
                true
            });
        }
    }
}
