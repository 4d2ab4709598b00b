use super::*;
use crate::automaton::{Alphabet, Class, random};
use crate::base::rng::Rng;

fn random_sample(seed: u64) -> Sample {
    let rng = &mut Rng::new(seed);
    let words: std::collections::BTreeSet<_> =
        (0..9).map(|_| random::lasso(rng, 2, 3, 3)).collect();
    let words = words.into_iter().map(|word| (word, rng.chance(0.5))).collect();
    Sample { alphabet: Arc::new(Alphabet::symbols(["a", "b"]).unwrap()), words }
}

#[test]
fn anchors_do_not_change_the_minimum() {
    let budget = Budget::unlimited();
    for (seed, class) in
        (0..120).zip(Class::ALL.into_iter().collect::<Vec<_>>().into_iter().cycle())
    {
        let mut sample = random_sample(seed);
        let start = sample.start(&class.into(), &budget).unwrap();
        let found = separate(&mut sample, start.clone(), &class.into(), &budget, &|_| ());
        for nba in [&start.best, &found.best] {
            assert!(class.contains(nba), "seed {seed}");
            let fits = |(word, good): &Example| languages::accepts(nba, word) == *good;
            assert!(sample.words.iter().all(fits), "seed {seed}");
        }
        let plain = (1..).find(|&states| {
            let learner = Learner::new(states, 2, class, 0);
            let proposal =
                settle(learner, &Rule::Buchi, &mut sample.words, &budget, &mut |_| Ok(None));
            matches!(proposal, Ok(Proposal::Fits(_)))
        });
        assert_eq!((Some(found.lower()), Some(found.upper())), (plain, plain), "seed {seed}");
    }
}

#[test]
fn suffixes_have_one_number_exactly_when_they_are_equal() {
    let (rng, mut table) = (&mut Rng::new(0), suffixes::Suffixes::default());
    let words: Vec<Lasso> = (0..200).map(|_| random::lasso(rng, 2, 3, 4)).collect();
    let numbers: Vec<usize> = words.iter().map(|word| table.number(word)).collect();
    for (word, &number) in words.iter().zip(&numbers) {
        assert_eq!(table.step(number), (word.at(0), table.number(&word.suffix(1))));
        assert!(words.iter().zip(&numbers).all(|(other, &its)| (other == word) == (its == number)));
    }
}
