//! The lanes against the plain membership test, and the search against the teacher.

use super::{Flipper, Lanes, Layout, Mask};
use crate::automaton::{Class, Edge, Nba, random};
use crate::base::budget::Budget;
use crate::base::rng::Rng;
use crate::languages::{self, Language};

fn classes() -> impl Iterator<Item = Class> {
    Class::ALL.into_iter().filter(|class| !class.deterministic)
}

#[test]
fn each_lane_accepts_the_words_of_its_variant() {
    let (mut rng, mut verdicts) = (Rng::new(1), [0; 2]);
    for (class, states) in classes().flat_map(|class| (1..7).map(move |states| (class, states))) {
        let layout = Layout { states, letters: 2, acceptance: class.acceptance };
        let parts: Vec<Mask> =
            (0..layout.parts()).map(|_| rng.next_u64() & rng.next_u64()).collect();
        let mut lanes = Lanes::new(layout);
        lanes.initial = vec![0, rng.below(states)];
        lanes.load(&parts);
        for _ in 0..10 {
            let word = random::lasso(&mut rng, 2, 3, 5);
            let targets = lanes.repeating(word.cycle());
            let accepting = lanes.entering(word.stem(), &targets);
            for lane in 0..Mask::BITS {
                let own: Vec<bool> = parts.iter().map(|part| part >> lane & 1 == 1).collect();
                let accepts = languages::accepts(&layout.automaton(&own, &lanes.initial), &word);
                assert_eq!(accepting >> lane & 1 == 1, accepts, "{class}, {word:?}");
                verdicts[usize::from(accepts)] += 1;
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 1000), "{verdicts:?}");
}

/// `nba` with a twin of its last state, which takes over that state's edges on the first letter.
fn with_a_twin(nba: &Nba) -> Nba {
    let (last, twin) = (nba.states() - 1, nba.states());
    let redirected = |&edge: &Edge| Edge {
        to: if edge.to == last && edge.letter.index() == 0 { twin } else { edge.to },
        ..edge
    };
    let row = |from: usize| nba.edges(from.min(last)).iter().map(redirected).collect();
    Nba::new(nba.letters(), nba.initial().to_vec(), (0..=twin).map(row).collect())
}

#[test]
fn a_needless_state_goes_and_the_language_and_the_class_stay() {
    let budget = Budget::unlimited();
    for (class, seed) in classes().flat_map(|class| (0..15).map(move |seed| (class, seed))) {
        let nba = with_a_twin(&random::in_class(&mut Rng::new(seed), 5, 2, class));
        let mut flipper = Flipper::new(&nba, class, seed).unwrap();
        let smaller =
            flipper.run(&Language::of(nba.clone()), &budget.limited(500_000_000)).unwrap();
        assert!(smaller.states() < nba.states() && class.contains(&smaller), "{class}, {seed}");
        assert_eq!(languages::difference(&nba, &smaller, &budget), Ok(None), "{class}, {seed}");
    }
}
