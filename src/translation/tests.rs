//! The translation against the semantics on lasso words, and the sizes that its methods reach.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::choice::each_construction;
use super::translate;
use crate::automaton::{Automaton, Class, Lasso};
use crate::base::budget::Budget;
use crate::base::rng::Rng;
use crate::bounds::upper;
use crate::languages;
use crate::syntax::ltl::{Binary, Node, Tree, Unary, parse};

const NAMES: [&str; 3] = ["a", "b", "c"];
const BINARY: [&str; 9] = ["&", "|", "->", "<->", "xor", "U", "W", "R", "M"];
/// The stacked ones make the eventual, universal and suspendable formulas that rules look for.
const UNARY: [&str; 8] = ["!", "X", "X", "F", "G", "GF", "FG", "XF"];

fn translated(formula: &str) -> Automaton {
    translate(formula, &Budget::unlimited()).unwrap().unwrap().automaton
}

fn random_formula(rng: &mut Rng, size: usize) -> String {
    if size <= 1 {
        let constant = ["true", "false"][rng.below(2)];
        (if rng.chance(0.03) { constant } else { NAMES[rng.below(NAMES.len())] }).to_owned()
    } else if size == 2 || rng.chance(0.45) {
        format!("{} {}", UNARY[rng.below(UNARY.len())], random_formula(rng, size - 1))
    } else {
        let choices = if rng.chance(0.5) { 2 } else { BINARY.len() };
        let (sign, left) = (BINARY[rng.below(choices)], 1 + rng.below(size - 2));
        format!("({} {sign} {})", random_formula(rng, left), random_formula(rng, size - 1 - left))
    }
}

/// The names that are true at each position. After the last, the word returns to `back`.
struct Word {
    letters: Vec<Vec<&'static str>>,
    back: usize,
}

impl Word {
    fn random(rng: &mut Rng) -> Self {
        let length = 1 + rng.below(6);
        let letter = |_| NAMES.into_iter().filter(|_| rng.chance(0.5)).collect();
        Self { letters: (0..length).map(letter).collect(), back: rng.below(length) }
    }

    fn is_accepted_by(&self, automaton: &Automaton) -> bool {
        let letters = self.letters.iter().map(|names| automaton.alphabet.letter(names).unwrap());
        let mut stem: Vec<_> = letters.collect();
        let cycle = stem.split_off(self.back);
        languages::accepts(&automaton.nba, &Lasso::new(stem, cycle))
    }

    fn satisfies(&self, tree: &Tree) -> bool {
        let mut values: Vec<Vec<bool>> = Vec::new();
        for node in &tree.nodes {
            let greatest = matches!(
                node,
                Node::Unary(Unary::Globally, _)
                    | Node::Binary(Binary::WeakUntil | Binary::Release, _)
            );
            let mut own = vec![greatest; self.letters.len()];
            for at in (0..own.len()).rev().cycle().take(2 * own.len()) {
                own[at] = self.value(tree, node, at, &values, &own);
            }
            values.push(own);
        }
        values[values.len() - 1][0]
    }

    /// One step towards the fixed point `own` of a node.
    fn value(
        &self,
        tree: &Tree,
        node: &Node,
        at: usize,
        below: &[Vec<bool>],
        own: &[bool],
    ) -> bool {
        let next = if at + 1 < own.len() { at + 1 } else { self.back };
        match node {
            Node::Constant(value) => *value,
            Node::Proposition(p) => self.letters[at].contains(&tree.propositions[*p].as_str()),
            Node::Unary(Unary::Not, f) => !below[*f][at],
            Node::Unary(Unary::Next, f) => below[*f][next],
            Node::Unary(Unary::Finally, f) => below[*f][at] || own[next],
            Node::Unary(Unary::Globally, f) => below[*f][at] && own[next],
            Node::Binary(operator, operands) => {
                let (a, b) = (below[operands[0]][at], below[operands[1]][at]);
                match operator {
                    Binary::And => operands.iter().all(|&f| below[f][at]),
                    Binary::Or => operands.iter().any(|&f| below[f][at]),
                    Binary::Implies => !a || b,
                    Binary::Iff | Binary::Xnor => a == b,
                    Binary::Xor => a != b,
                    Binary::Until | Binary::WeakUntil => b || (a && own[next]),
                    Binary::Release | Binary::StrongRelease => b && (a || own[next]),
                }
            }
        }
    }
}

#[test]
fn every_construction_accepts_the_lassos_on_which_the_formula_holds() {
    let rounds = std::env::var("BUCHIMIN_ROUNDS").map_or(1, |text| text.parse().unwrap());
    let mut rng = Rng::new(2);
    for index in 0..1500 * rounds {
        let formula = random_formula(&mut rng, 3 + index % 16);
        let tree = parse(&formula).unwrap();
        let mut automata = each_construction(&tree);
        automata.push(translated(&formula));
        for _ in 0..24 {
            let word = Word::random(&mut rng);
            let holds = word.satisfies(&tree);
            for (number, automaton) in automata.iter().enumerate() {
                let (letters, back) = (&word.letters, word.back);
                assert_eq!(
                    word.is_accepted_by(automaton),
                    holds,
                    "automaton {number} for {formula} on {letters:?}, back to {back}"
                );
            }
        }
    }
}

#[test]
fn the_negation_accepts_the_other_lassos_over_the_letters_of_the_formula() {
    let mut rng = Rng::new(3);
    for index in 0..600 {
        let formula = random_formula(&mut rng, 3 + index % 16);
        let (tree, own) = (parse(&formula).unwrap(), translated(&formula));
        let nba = super::negation(&formula, &own.alphabet, &Budget::unlimited()).unwrap();
        let negated = Automaton { nba, ..own };
        for word in (0..24).map(|_| Word::random(&mut rng)) {
            let (letters, back) = (&word.letters, word.back);
            let holds = word.satisfies(&tree);
            assert_ne!(word.is_accepted_by(&negated), holds, "{formula} on {letters:?}, {back}");
        }
    }
}

/// The size with marks on states, before any search.
fn start_size(formula: &str) -> usize {
    let (nba, budget) = (translated(formula).nba, Budget::unlimited());
    let on_states = upper::into_class(&nba, Class::default(), &budget).unwrap().unwrap();
    upper::quick(&on_states, Class::default(), &budget).states()
}

#[test]
fn each_method_keeps_its_formulas_small() {
    for (method, formula, most) in [
        ("merging", "FGa & FGb & FGc", 2),
        ("merging", "Fa | Fb | Fc", 2),
        ("absorption", "G((a -> F!a) & (!a -> Fa))", 3),
        ("weak until", "G((a & XFb) -> XF(b & Fc))", 4),
        ("deadlines", "G(a -> F[0:30] b)", 31),
        ("deadlines", "G(a -> G[0:30] b)", 31),
        ("limits", "G(a & XF(b & XF(c & XF(d & XFe))))", 5),
        ("limits", "F(a | XG(b | XG(c | XGd)))", 5),
        ("suspension", "(a U (b U c)) & GFd & GFe", 5),
        ("shared wait", "F(a & G!b) | FGc | FGd", 4),
        ("waiting in place", "(GFa & GFb) -> GFc", 4),
        ("scenarios", "(GFa | FGb) & (GFb | FGc) & (GFc | FGd)", 13),
        ("resolved scenarios", "GFa & GFb & (GFc -> GFc)", 3),
        ("merged scenarios", "(GFa & GFb) | GFc", 3),
        ("ring", "GF(a <-> X[8]a)", 18),
        ("ring", "GF(a & XXXb) & GF(c & XXXd)", 9),
        ("weak", "GF(a -> XXXa)", 1),
        ("weak", "Fa & Fb & Fc", 8),
    ] {
        let states = start_size(formula);
        assert!(states <= most, "{method}: {formula} has {states} states");
    }
}

#[test]
fn marks_stay_on_edges_where_that_costs_nothing() {
    assert_eq!(translated("GFa & GFb & GFc & GFd").nba.states(), 4);
}

#[test]
fn a_budget_that_has_ended_stops_the_translation_without_an_error() {
    let ended = Budget::unlimited().or_flag(Arc::new(AtomicBool::new(true)));
    assert!(translate("G(a -> X[40]b)", &ended).unwrap().is_none());
    assert!(ended.spent() < 100_000, "{} units", ended.spent());
}
