//! True certificates of format 3, for each claim, alphabet and kind of class.

use super::model::Atom;
use crate::Verdict::{Bounds, Minimal, NotVerified};
use crate::tests::forge::{Forge, OFTEN, RARELY, expect, hoa, lasso};
use crate::{Options, check};
use serde_json::{Value, json};

/// Over the proposition `a`, with up to three sets.
pub fn automaton(states: usize, condition: &str, body: &str) -> String {
    hoa(states, body).replace("1 Inf(0)", &format!("3 {condition}"))
}

pub const BOTH: &str = "Inf(0) & Inf(1)";
/// Set 0 has the letter `a`, and set 1 the other.
pub const BY_LETTER: &str = "State: 0 [0] 0 {0} [!0] 0 {1}";
/// The same with marks on states.
pub const BY_STATE: &str = "State: 0 {0} [0] 0 [!0] 1 State: 1 {1} [0] 0 [!0] 1";
/// Finally the same letter for ever, which is the complement of `BY_LETTER` under `BOTH`.
const SETTLES: &str = "State: 0 [t] 0 [0] 1 [!0] 2 State: 1 {0} [0] 1 State: 2 {0} [!0] 2";

pub fn r#loop(node: &Value, state: usize, accepts: bool, fin: &[Atom], inf: &[Atom]) -> Value {
    json!({"family": "loop", "node": node, "state": state, "accepts": accepts, "fin": fin, "inf": inf})
}

impl Forge {
    /// Makes it a certificate of format 3, whose class has this further key.
    pub fn among(mut self, key: &str, value: Value) -> Self {
        self.manifest["class"][key] = value;
        let deterministic = key == "condition" || self.manifest["class"]["deterministic"] == true;
        self.with_tours().set("/format", json!(3)).set("/class/deterministic", json!(deterministic))
    }

    pub fn on_transitions(self) -> Self {
        self.set("/class/acceptance", json!("transition"))
    }

    pub fn blocks(self, blocks: impl IntoIterator<Item = Value>) -> Self {
        blocks.into_iter().fold(self, |forge, block| forge.push("blocks", block))
    }

    /// Claims two states by periodic words. `more` gives the blocks about acceptance for a
    /// rotation of a good or a bad word.
    fn two_states(
        mut self,
        words: &[(&[usize], bool)],
        more: impl Fn(&Value, bool) -> Vec<Value>,
    ) -> Self {
        for &(cycle, is_good) in words {
            let word = lasso(&[], cycle);
            let start = if is_good {
                json!({"family": "follow", "stem": [], "tail": word})
            } else {
                json!({"family": "cross", "prefix": {"word": []}, "node": {"word": word}})
            };
            self = self.push(if is_good { "good" } else { "bad" }, word).push("blocks", start);
            for shift in 0..cycle.len() {
                let x = lasso(&[], &[&cycle[shift..], &cycle[..shift]].concat());
                let step = json!({"family": "step", "word": x});
                self = self.push("blocks", step).blocks(more(&x, is_good));
            }
        }
        self.set("/lower_bound", json!(2)).prove()
    }
}

/// Each letter infinitely often needs two states, if two sets are on states.
pub fn generalized() -> Forge {
    let blocks = |x: &Value, is_good| match is_good {
        true => Vec::from_iter((0..2).flat_map(|set| {
            let approach = json!({"family": "approach", "word": x, "set": set});
            [approach, json!({"family": "arrive", "word": x, "state": 0, "set": set})]
        })),
        false => vec![r#loop(&json!({"word": x}), 0, true, &[], &[(0, true), (1, true)])],
    };
    Forge::new(&automaton(1, BOTH, BY_LETTER), &automaton(2, BOTH, BY_STATE), 2)
        .among("sets", json!(2))
        .two_states(&[(&[0, 1], true), (&[0], false)], blocks)
}

/// Finitely many `a` needs two states, if the set of a co-Büchi condition is on states.
pub fn co_buchi() -> Forge {
    let blocks = |x: &Value, is_good: bool| {
        let (fin, inf) =
            if is_good { (vec![], vec![(0, true)]) } else { (vec![(0, true)], vec![]) };
        vec![r#loop(&json!({"word": x}), 0, !is_good, &fin, &inf)]
    };
    let forge = Forge::new(&hoa(2, RARELY), &automaton(2, "Fin(0)", BY_STATE), 2);
    // Some `a` is followed by a good word, so a single state has both letters.
    let late = lasso(&[1], &[0]);
    let follow = json!({"family": "follow", "stem": [], "tail": late});
    forge
        .among("condition", json!("Fin(0)"))
        .blocks([follow, json!({"family": "step", "word": late})])
        .push("good", late)
        .two_states(&[(&[0], true), (&[1], false)], blocks)
}

/// Each of the two, for an equivalence, a complement, and as a separation of its words.
fn all_claims() -> Vec<Forge> {
    let kinds = [(generalized(), hoa(3, SETTLES)), (co_buchi(), hoa(2, OFTEN))];
    let claims = |(forge, complement): (Forge, String)| {
        let claiming = |claim| forge.clone().set("/claim", json!(claim));
        let separates = claiming("separates").without("input.hoa");
        [claiming("complement").file("input.hoa", complement), separates, forge]
    };
    kinds.into_iter().flat_map(claims).collect()
}

fn result(forge: &Forge) -> String {
    String::from_utf8(forge.files["automaton.hoa"].clone()).unwrap()
}

#[test]
fn each_claim_verifies_in_format_3_and_withstands_the_common_forgeries() {
    for forge in all_claims() {
        forge.gives(Minimal(2), "plain words only");
        let own = result(&forge);
        let padded = forge.clone().file("automaton.hoa", own.replace("States: 2", "States: 3"));
        padded.is_rejected("it has 3 states, not 2");
        let padded = padded.set("/size", json!(3));
        padded.gives(Bounds(2, 3), "none with fewer than 2 states");
        padded.set("/lower_bound", json!(3)).prove().is_rejected("proof.drat: ");
        // With marks on transitions one state is enough.
        forge.clone().on_transitions().prove().is_rejected("proof.drat: ");
        for changed in [own.replace("{0}", ""), own.replace("{1}", "{0 1}")] {
            forge.clone().file("automaton.hoa", changed).is_rejected("word");
        }
        forge.clone().push("good", lasso(&[], &[1])).is_rejected("s good word");
        let good = forge.manifest["good"][0].clone();
        forge.push("bad", good).is_rejected("s bad word 1");
    }
}

#[test]
fn originals_and_via_files_are_checked_in_format_3() {
    for (forge, formula) in [(generalized(), "GFa & GF!a"), (co_buchi(), "FG!a")] {
        let (own, input) = (result(&forge), forge.files["input.hoa"].clone());
        let about = "so the claim is about";
        forge.clone().file("original.hoa", &own).gives(Minimal(2), about);
        forge.clone().file("original.hoa", own.replace("{0}", "")).is_rejected("cycle{");
        forge.clone().file("via-1.hoa", input).gives(Minimal(2), "automaton.hoa accepts exactly");
        let translated = forge.file("original.ltl", formula);
        translated.gives(Minimal(2), about);
        let larger = own.replace("{0}", if formula == "FG!a" { "" } else { "{0 1}" });
        translated.file("automaton.hoa", larger).is_rejected("no word that violates");
    }
    let claims = all_claims();
    claims[0].clone().file("original.ltl", "FGa | FG!a").gives(Minimal(2), "about the formula");
    claims[3].clone().file("original.ltl", "GFa").gives(Minimal(2), "about the formula");
    let with_fin = automaton(2, "Fin(0)", BY_STATE);
    co_buchi().file("via-1.hoa", &with_fin).is_unknown("via-1.hoa: acceptance must be");
    co_buchi().file("input.hoa", &with_fin).is_unknown("input.hoa: acceptance must be");
}

#[test]
fn over_symbols_the_result_is_hoa() {
    let input = "p\na,p->p\nb,p->p\nb,p->q\nb,q->q\nq\n";
    // The labels overlap only where both propositions are true, which is no symbol.
    let own =
        automaton(2, "Fin(0)", &BY_STATE.replace("!0", "1")).replace("1 \"a\"", "2 \"a\" \"b\"");
    let forge = co_buchi().without("input.hoa").file("input.ba", input).file("automaton.hoa", &own);
    let forge = forge.set("/alphabet", json!("symbols")).set("/letters", json!(["b", "a"]));
    forge.gives(Minimal(2), "2 symbols");
    forge.file("automaton.hoa", own.replace("{0}", "")).is_rejected("cycle{");
}

#[test]
fn the_readers_file_may_be_a_result_with_fin() {
    let forge = co_buchi();
    let directory = forge.write();
    let about = |text: &str| {
        let mine = directory.path().join("mine");
        std::fs::write(&mine, text).unwrap();
        check(directory.path(), &Options { input: Some(mine), ..Options::default() })
    };
    expect(&about(&result(&forge)), Minimal(2), "The certificate's result, automaton.hoa, is");
    expect(&about(&result(&forge).replace("Fin", "Inf")), NotVerified, "about another automaton");
    let gff = crate::tests::originals::often_as_gff();
    expect(&about(&gff.replace("Buchi", "CoBuchi")), Minimal(2), "and the number of states of");
    expect(&about(&gff), NotVerified, "about another automaton");
    for (formula, verdict) in [("!GFa", Minimal(2)), ("G!a", NotVerified)] {
        let options = Options { ltl: Some(formula.to_owned()), ..Options::default() };
        expect(&check(directory.path(), &options), verdict, "--ltl");
    }
}

#[test]
fn the_report_names_the_class_and_what_a_missing_transition_means() {
    let safe = automaton(1, "t", "State: 0 [0] 0");
    let looping = Forge::new(&safe, &safe, 1).among("sets", json!(0));
    let respelled = co_buchi().set("/class/condition", json!(" ((Fin( 0))) /* | t */"));
    for (forge, kind, own, runs) in [
        (
            generalized(),
            "nondeterministic generalized Büchi",
            "at most 2 acceptance sets",
            "each set",
        ),
        (looping, "nondeterministic generalized Büchi", "no acceptance set", "every infinite run"),
        (respelled, "deterministic", "the condition Fin(0)", "if it satisfies Fin(0). "),
    ] {
        let class =
            format!("{kind} automata with {own}, state-based acceptance and one initial state");
        let report = forge.report();
        let lines = &report.lines;
        assert!(lines[1].ends_with(&format!("is among the {class}.")), "{report}");
        assert!(lines[2].contains(runs) && lines[2].contains("A missing transition rejects"));
        assert!(lines[6].starts_with(&format!("The proof refutes it: among {class}, none")));
        assert_eq!(report.peculiarities.last().unwrap(), own);
    }
    for forge in [Forge::often(), generalized(), co_buchi()] {
        assert_eq!(forge.report().class.as_ref(), Some(&forge.manifest["class"]));
    }
}
