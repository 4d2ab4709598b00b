//! The tableau against the definition of LTL, with tests that could refute each of its prunings.

use super::formulas::{Lasso, Tree};
use super::{letters, prepare};
use crate::tests::outcome;
use crate::tests::random::{Random, rounds};
use crate::trusted::bdd::{Bdd, FALSE};
use crate::trusted::ltl::moves::Moves;
use crate::trusted::ltl::normal::Id;
use crate::trusted::ltl::set::Set;
use crate::trusted::ltl::tableau::{Guide, GuideEdge, Tableau};
use crate::trusted::source::{Inf, Label, Source, Transition};
use crate::untrusted::tableau::keep;
use std::collections::BTreeSet;

/// Accepts the one word.
fn guide(word: &Lasso) -> Guide {
    let guards = letters(&mut Bdd::new());
    let edge = |(i, &letter): (usize, &usize)| {
        vec![GuideEdge { guard: guards[letter], to: word.place(i + 1), marked: true }]
    };
    Guide { initial: vec![0], edges: word.letters.iter().enumerate().map(edge).collect() }
}

fn whole(term: Id, guide: &Guide, moves: &mut Moves) -> Tableau {
    Tableau::build(term, guide, &mut |_, all| all.clone(), moves).unwrap()
}

/// Whether the tableaux of the formula and of its negation accept the word.
pub fn accept(text: &str, word: &Lasso) -> [bool; 2] {
    let (mut moves, root) = prepare(text);
    let guide = guide(word);
    [root.holds, root.fails].map(|term| !whole(term, &guide, &mut moves).is_empty())
}

#[track_caller]
fn agrees_with_the_definition(formula: &Tree, random: &mut Random) -> usize {
    let mut models = 0;
    for _ in 0..8 {
        let word = Lasso::random(random);
        let holds = formula.values(&word)[0];
        assert_eq!(accept(&formula.text(), &word), [holds, !holds], "{} {word:?}", formula.text());
        models += usize::from(holds);
    }
    models
}

#[test]
fn the_tableau_accepts_exactly_the_models() {
    let (mut models, mut words) = (0, 0);
    for mut random in rounds(600) {
        let size = 1 + random.below(7);
        models += agrees_with_the_definition(&Tree::random(&mut random, size), &mut random);
        words += 8;
    }
    assert!((words / 4..3 * words / 4).contains(&models), "{models} of {words}");
}

/// `F G h` waits until it is awaited, `f R g` brings the parts of g along, and a late move is
/// subsumed but subsumes no timely one. Each needs several untils at once to go wrong.
#[test]
fn conjunctions_of_fairness_keep_their_models() {
    let mut models = 0;
    for mut random in rounds(300) {
        let small = |random: &mut Random| {
            let size = random.below(2);
            Box::new(Tree::random(random, size))
        };
        let parts = random.list(2, 3, |random| {
            let (f, g) = (small(random), small(random));
            let range = |operator, f| Box::new(Tree::Range(operator, 0, None, f));
            let binary = |operator, f, g| Box::new(Tree::Binary(operator, f, g));
            match random.below(7) {
                0 => range('F', range('G', f)),
                1 => range('G', range('F', f)),
                2 => binary("U", f, range('G', g)),
                3 => range('F', binary("R", f, g)),
                4 => range('G', Box::new(Tree::Next(1, binary("U", f, g)))),
                5 => binary("R", f, binary("&", range('F', g), range('F', small(random)))),
                _ => range('G', binary("|", f, range('F', range('G', g)))),
            }
        });
        let all = parts.into_iter().reduce(|f, g| Box::new(Tree::Binary("&", f, g))).unwrap();
        models += agrees_with_the_definition(&all, &mut random);
    }
    assert!(models >= 200, "{models}");
}

#[test]
fn a_search_that_lies_about_the_terms_to_keep_hides_no_model() {
    let mut models = 0;
    for mut random in rounds(400) {
        let (formula, word) = (Tree::random(&mut random, 5), Lasso::random(&mut random));
        let (mut moves, root) = prepare(&formula.text());
        let term = if formula.values(&word)[0] { root.holds } else { root.fails };
        let (guide, count) = (guide(&word), moves.terms().all().len());
        let mut lie = |_, _: &Set| (0..count).filter(|_| !random.one_in(4)).collect();
        let tableau = Tableau::build(term, &guide, &mut lie, &mut moves).unwrap();
        assert!(!tableau.is_empty(), "{} {word:?}", formula.text());
        for state in tableau.nodes.iter().map(|node| &node.state) {
            assert!(state.awaited.is_none_or(|until| state.terms.contains(until)));
        }
        models += usize::from(tableau.nodes.iter().any(|node| node.state.awaited.is_some()));
    }
    assert!(models >= 100, "{models}");
}

#[test]
fn the_terms_that_the_search_forgets_change_no_answer() {
    let (mut empty, mut smaller) = (0, 0);
    for mut random in rounds(1500) {
        let formula = Tree::random(&mut random, 6);
        let (mut moves, root) = prepare(&formula.text());
        let guards = letters(&mut Bdd::new());
        let edge = |random: &mut Random, from: usize| GuideEdge {
            guard: random.pick(&guards),
            to: (from + random.below(3)).saturating_sub(random.below(2)).min(3),
            marked: random.one_in(2) && from > 0,
        };
        let edges = (0..4).map(|from| random.list(1, 4, |random| edge(random, from))).collect();
        let guide = Guide { initial: vec![0], edges };
        let all = whole(root.holds, &guide, &mut moves);
        let mut keep = keep(root.holds, &guide, &mut moves).unwrap();
        let part = Tableau::build(root.holds, &guide, &mut keep, &mut moves).unwrap();
        assert_eq!(part.is_empty(), all.is_empty(), "{}", formula.text());
        assert!(all.edges.iter().flatten().all(|edge| edge.guard != FALSE));
        empty += usize::from(all.is_empty());
        smaller += usize::from(part.nodes.len() < all.nodes.len());
    }
    assert!(empty >= 200 && smaller >= 200, "{empty} {smaller}");
}

#[test]
fn long_conjunctions_of_fairness_have_small_tableaux() {
    let joined = |prefix: &str| Vec::from_iter((1..=30).map(|i| format!("{prefix}p{i}"))).join("&");
    let nested = (0..30).rev().fold("p".to_owned(), |rest, i| format!("p{i} & XF({rest})"));
    let inside = format!("G({})", joined("F"));
    for formula in [joined("GF"), joined("FG"), inside, format!("G({nested})")] {
        let (mut moves, root) = prepare(&formula);
        let states = whole(root.holds, &Guide::universal(), &mut moves).nodes.len();
        assert!((30..=32).contains(&states), "{states} states for {formula}");
    }
}

/// The tableau is built with no guide here, as for an inclusion, and must share no word with that
/// of the negation.
#[test]
fn dropping_implied_terms_adds_no_word() {
    let mut smaller = 0;
    for mut random in rounds(300) {
        let [trigger, goal] = [0, random.below(3)].map(|size| Tree::random(&mut random, size));
        let range = Tree::Range(random.pick(&['F', 'G']), random.below(2), Some(3), goal.into());
        let body = Tree::Binary(random.pick(&["|", "U", "<->"]), trigger.into(), range.into());
        let formula = Tree::Range('G', 0, None, body.into());
        let ((mut moves, root), all) = (prepare(&formula.text()), Guide::universal());
        let mut keep = keep(root.holds, &all, &mut moves).unwrap();
        let part = Tableau::build(root.holds, &all, &mut keep, &mut moves).unwrap();
        smaller += usize::from(part.nodes.len() < whole(root.holds, &all, &mut moves).nodes.len());
        let automaton = Guide::of(&part.source()).unwrap();
        let violates = whole(root.fails, &automaton, &mut moves);
        assert!(violates.is_empty(), "{}", formula.text());
    }
    assert!(smaller >= 100, "{smaller}");
}

#[test]
fn long_deadlines_have_small_tableaux() {
    for formula in ["G(a -> F[0:200] b)", "G(a -> G[0:200] b)", "G(a -> F[1:100] (b & Xc))"] {
        let ((mut moves, root), all) = (prepare(formula), Guide::universal());
        let mut keep = keep(root.holds, &all, &mut moves).unwrap();
        let states = Tableau::build(root.holds, &all, &mut keep, &mut moves).unwrap().nodes.len();
        assert!((100..=210).contains(&states), "{states} states for {formula}");
    }
}

#[test]
fn xnor_holds_where_its_operands_are_equal() {
    for letter in 0..4 {
        let (word, equal) = (Lasso { letters: vec![letter], stem: 0 }, letter % 3 == 0);
        assert_eq!(accept("a xnor b", &word), [equal, !equal]);
    }
}

/// With two sets, the mark of a guide's edge depends on the run so far.
#[test]
fn a_guide_is_degeneralized_and_has_no_symbols() {
    let guide = |sets: usize, label| {
        let own = [0b01, 0b10].map(|marks| Transition { label, to: 1, marks }).to_vec();
        let (initial, transitions) = (vec![1], vec![Vec::new(), own]);
        let acceptance = Some((0..sets).map(|set| Inf { set, inside: true }).collect());
        Guide::of(&Source { initial, transitions, acceptance, ..Source::default() })
    };
    let Guide { initial, edges } = guide(2, Label::Formula(FALSE)).unwrap();
    let moves = |state: usize| Vec::from_iter(edges[state].iter().map(|own| (own.to, own.marked)));
    assert_eq!((initial, edges.len()), (vec![2], 4));
    assert_eq!([moves(2), moves(3)], [[(3, false), (2, false)], [(3, false), (2, true)]]);
    assert_eq!(outcome(guide(1, Label::Symbol(0))), "rejected: it reads symbols");
}

#[test]
fn sets_of_terms_behave_as_sets() {
    for mut random in rounds(200) {
        let pool = random.list(1, 4, |random| random.pick(&[0, 1, 62, 63, 64, 65, 127, 128, 300]));
        let lists = [(); 2].map(|()| random.list(0, 4, |random| random.pick(&pool)));
        let [x, y] = lists.clone().map(Set::from_iter);
        let [p, q] = lists.map(BTreeSet::from_iter);
        assert!(x.union(&y).iter().eq(p.union(&q).copied()));
        assert_eq!(x.union(&y), Set::from_iter(&p | &q));
        assert_eq!((x.is_subset(&y), x == y), (p.is_subset(&q), p == q));
        assert_eq!(x.count() as usize, p.len());
        assert!((0..400).all(|i| x.contains(i) == p.contains(&i)));
        assert_eq!(x.clone().insert(pool[0]), !p.contains(&pool[0]));
    }
}
