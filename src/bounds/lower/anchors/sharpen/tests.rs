//! The quick sketches against the candidates that certificates are made from.

use super::{Candidates, Sketch, Stock, Survey};
use crate::automaton::{Class, random};
use crate::base::budget::Budget;
use crate::base::rng::Rng;
use crate::bounds::lower::formula::Anchor;
use crate::bounds::lower::profile::Steps;
use crate::languages;

#[test]
fn designs_have_good_words_and_are_apart_exactly_when_their_anchors_are() {
    let (mut kinds, mut verdicts) = (rustc_hash::FxHashSet::default(), [0; 2]);
    let classes = Class::ALL.into_iter().filter(|class| !class.deterministic);
    for (class, seed) in classes.flat_map(|class| (0..25).map(move |seed| (class, seed))) {
        let mut rng = Rng::new(seed);
        let nba = random::in_class(&mut rng, 7, 3, class).trimmed();
        let steps = Steps::new(&nba);
        let survey = Survey::new(&steps, 2, &mut rng, &Budget::unlimited()).unwrap();
        let stock = Stock::new(&steps, survey, class.acceptance);
        let mut designs = Vec::new();
        for mut design in (0..nba.states()).filter_map(|home| stock.point(home)) {
            for _ in 0..4 {
                design = (0..8).fold(design, |old, _| stock.changed(&old, &mut rng).unwrap_or(old));
                designs.push(design.clone());
            }
        }
        let mut tours = Vec::new();
        let anchors: Vec<Anchor> = designs.iter().map(|own| own.anchor(&mut tours)).collect();
        let sketches: Vec<Sketch> = designs.iter().map(|own| stock.sketch(own)).collect();
        let mut candidates = Candidates::of(&anchors, &tours, &steps, class);
        for (k, anchor) in anchors.iter().enumerate() {
            kinds.insert(std::mem::discriminant(anchor));
            assert!(
                (1..4).all(|n| languages::accepts(&nba, &anchor.word(n, &tours))),
                "{anchor:?}"
            );
            for l in 0..k {
                let apart = candidates.apart(k, l).is_some();
                assert_eq!(
                    sketches[k].is_apart(&sketches[l]),
                    apart,
                    "{anchor:?} {:?}",
                    anchors[l]
                );
                assert!(
                    !apart || designs[k].home != designs[l].home,
                    "{anchor:?} {:?}",
                    anchors[l]
                );
                verdicts[usize::from(apart)] += 1;
            }
        }
    }
    assert_eq!(kinds.len(), 5);
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}
