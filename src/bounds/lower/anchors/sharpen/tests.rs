//! The quick sketches against the candidates that certificates are made from.

use super::{Candidates, Leads, Sketch, Stock, Survey};
use crate::automaton::{Class, Edge, Letter, Nba, random};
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
        let leads = Leads::new(&steps, &survey, class, &mut rng, &Budget::unlimited()).unwrap();
        let stock = Stock::new(&steps, survey, leads, class.acceptance);
        let mut designs = Vec::new();
        for mut design in (0..nba.states()).filter_map(|home| stock.point(home)) {
            for _ in 0..4 {
                design = (0..8).fold(design, |old, _| stock.changed(&old, &mut rng).unwrap_or(old));
                designs.push(design.clone());
            }
        }
        let mut tours = Vec::new();
        let anchors: Vec<Anchor> = designs.iter().map(|own| own.anchor(&mut tours)).collect();
        let mut candidates = Candidates::of(&anchors, &tours, &steps, class);
        // A sketch counts on a lead, which these anchors have not been given.
        let sketches: Vec<Sketch> = (designs.iter().zip(&candidates.list))
            .map(|(own, exact)| Sketch { is_late: exact.is_late, ..stock.sketch(own) })
            .collect();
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

/// A random automaton that starts in a state 0 with many loops, to which it cannot return.
fn with_a_prefix(rng: &mut Rng) -> Nba {
    let (nba, letters) = (random::paper_model(rng, 6, 4, 0.25), Letter::all(4));
    let mut rows: Vec<Vec<Edge>> = (0..6).map(|from| nba.edges(from).to_vec()).collect();
    rows.iter_mut().for_each(|row| row.retain(|edge| edge.to != 0));
    rows[0].iter_mut().for_each(|edge| edge.marked = false);
    let loops = letters.filter(|_| rng.chance(0.9));
    rows[0].extend(loops.map(|letter| Edge { letter, to: 0, marked: false }));
    Nba::new(4, vec![0], rows).trimmed()
}

#[test]
fn a_lead_keeps_the_language_and_an_anchor_at_the_initial_state_is_never_late() {
    let (class, budget) = (Class::default(), &Budget::unlimited());
    let (mut led, mut late) = (0, 0);
    for seed in 0..400 {
        let rng = &mut Rng::new(seed);
        let nba =
            if seed % 4 == 0 { random::in_class(rng, 5, 3, class) } else { with_a_prefix(rng) };
        let (nba, mut tours) = (nba.trimmed(), Vec::new());
        let steps = Steps::new(&nba);
        let survey = Survey::new(&steps, 2, rng, budget).unwrap();
        let leads = Leads::new(&steps, &survey, class, rng, budget).unwrap();
        let stock = Stock::new(&steps, survey, leads, class.acceptance);
        for design in (0..nba.states()).filter_map(|home| stock.point(home)) {
            let design = (0..12).fold(design, |old, _| stock.changed(&old, rng).unwrap_or(old));
            let mut anchor = design.anchor(&mut tours);
            let origin = Anchor::Point { stem: Vec::new(), tail: anchor.word(1, &tours) };
            let lead = stock.lead(anchor.stem(&tours), &stock.sketch(&design)).unwrap_or_default();
            for word in (0..10).map(|_| random::lasso(rng, nba.letters(), 2, 3)) {
                let good = languages::accepts(&nba, &word);
                assert_eq!(languages::accepts(&nba, &word.after(lead)), good, "seed {seed}");
            }
            anchor.stem_mut(&mut tours).splice(..0, lead.iter().copied());
            let is_late = Candidates::of(&[origin, anchor], &tours, &steps, class).list[1].is_late;
            assert!(!is_late || nba.initial() != [design.home], "seed {seed}");
            led += usize::from(is_late && !lead.is_empty());
            late += usize::from(is_late);
        }
    }
    assert!(led >= 10 && late >= led + 10, "{led} of {late}");
}
