//! Certificates whose formula, input or result is not what it claims to be.

use crate::tests::forge::{Forge, OFTEN, RARELY, expect, hoa};
use crate::{Options, Original, Verdict, check};
use serde_json::json;

const ALL: &str = "State: 0 {0} [t] 0";
const ALWAYS: &str = "State: 0 {0} [0] 0";
const NEVER: &str = "State: 0 {0} [!0] 0";

fn about(formula: &str, claim: &str, input: &str, result: &str) -> Forge {
    let size = |body: &str| body.matches("State:").count();
    let forge = Forge::new(&hoa(size(input), input), &hoa(size(result), result), size(result));
    forge.set("/claim", json!(claim)).file("original.ltl", format!("{formula}\n"))
}

#[test]
fn a_true_certificate_is_checked_from_its_formula() {
    for forge in [Forge::often(), Forge::complement()] {
        let cases = [
            ("[]<> a", r#"(G (F "a"))"#),
            ("G F a &\r\n (b -> b)", r#"((G (F "a")) & ("b" -> "b"))"#),
        ];
        for (text, understood) in cases {
            let forge = forge.clone().file("original.ltl", text);
            forge.gives(Verdict::Minimal(2), understood);
            assert_eq!(forge.report().original, Some(Original::Checked));
        }
    }
}

#[test]
fn each_step_of_an_equivalence_is_needed() {
    let forge = |formula, input, result| about(formula, "equivalent", input, result);
    forge("GFa", ALWAYS, OFTEN)
        .is_rejected("input.hoa accepts each word that satisfies the formula: this fails for the");
    forge("GFa", OFTEN, ALL).is_rejected(
        "automaton.hoa accepts no word that violates the formula: this fails for the word ",
    );
    forge("GFa", OFTEN, ALWAYS).is_rejected("automaton.hoa accepts all that input.hoa does");
    forge("GFa", ALL, OFTEN).is_rejected("automaton.hoa accepts all that input.hoa does");
    // A swapped formula, a mistranslation each way, and a proposition that the input lacks.
    forge("FGa", OFTEN, OFTEN).is_rejected("accepts no word that violates");
    forge("Fa", OFTEN, OFTEN).is_rejected("accepts each word that satisfies");
    forge("Ga", ALL, ALL).is_rejected("the word !a; cycle{!a}");
    forge("Ga & !b", ALWAYS, ALWAYS).is_rejected("the word a&b; cycle{a&!b}");
}

#[test]
fn a_very_large_input_and_result_are_each_compared_with_the_formula() {
    let large = |body: &str| body.to_owned() + &" [f] 0".repeat(9000);
    let forge = |claim, input, result| about("GFa", claim, &large(input), &large(result));
    forge("equivalent", OFTEN, OFTEN).gives(Verdict::Bounds(1, 2), "");
    forge("complement", OFTEN, RARELY).gives(Verdict::Bounds(1, 2), "");
    let wrong = [
        (ALWAYS, OFTEN, "input.hoa accepts each word that satisfies"),
        (ALL, OFTEN, "input.hoa accepts no word that violates"),
        (OFTEN, ALWAYS, "automaton.hoa accepts each word that satisfies"),
        (OFTEN, ALL, "automaton.hoa accepts no word that violates"),
    ];
    for (input, result, reason) in wrong {
        forge("equivalent", input, result).is_rejected(reason);
    }
    let with_via = forge("equivalent", OFTEN, OFTEN).file("via-1.hoa", hoa(1, ALWAYS));
    with_via.is_rejected("via-1.hoa accepts all that input.hoa does");
    let two_sets =
        hoa(1, &large("State: 0 [0] 0 {0 1} [!0] 0")).replace("1 Inf(0)", "2 Inf(0) & Inf(1)");
    forge("equivalent", OFTEN, OFTEN).file("input.hoa", two_sets).gives(Verdict::Bounds(1, 2), "");
}

#[test]
fn each_step_of_a_complement_is_needed() {
    let forge = |formula, input, result| about(formula, "complement", input, result);
    forge("GFa", OFTEN, RARELY).gives(Verdict::Bounds(1, 2), "");
    forge("GFa", ALWAYS, RARELY).is_rejected("input.hoa accepts each word that satisfies");
    forge("GFa", OFTEN, NEVER).is_rejected("automaton.hoa accepts each word that violates");
    forge("GFa", ALL, RARELY).is_rejected("accept a common word");
    forge("GFa", OFTEN, ALL).is_rejected("accept a common word");
    forge("FG!a", OFTEN, RARELY).is_rejected("this fails for the word");
}

#[test]
fn via_automata_must_have_the_language_too() {
    for (claim, result) in [("equivalent", OFTEN), ("complement", RARELY)] {
        let with =
            |states, via| about("GFa", claim, OFTEN, result).file("via-1.hoa", hoa(states, via));
        with(2, OFTEN).gives(Verdict::Bounds(1, 2), "");
        with(1, ALWAYS).is_rejected("via-1.hoa accepts all that input.hoa does");
        with(1, ALL).is_rejected("via-1.hoa");
    }
}

#[test]
fn a_formula_must_be_whole_and_about_propositions() {
    about("Ga\nGb", "equivalent", ALWAYS, ALWAYS).is_unknown("expected a binary operator");
    let symbols = about("FGa", "equivalent", ALL, ALL).set("/alphabet", json!("symbols"));
    symbols.set("/letters", json!(["a"])).is_rejected("\"propositions\"");
}

#[test]
fn the_readers_formula_needs_an_input_over_propositions() {
    let options = Options { ltl: Some("Ga".to_owned()), ..Options::default() };
    let report = |forge: Forge| check(forge.write().path(), &options);
    let always = Forge::new(&hoa(1, ALWAYS), &hoa(1, ALWAYS), 1);
    expect(&report(always.clone()), Verdict::Minimal(1), r#"(G "a")"#);
    let separates = always.without("input.hoa").set("/claim", json!("separates"));
    expect(&report(separates), Verdict::NotVerified, "the certificate has no input");
    let symbols = Forge::new("a,p->p", "a,p->p", 1).set("/alphabet", json!("symbols"));
    let symbols = symbols.set("/letters", json!(["a"]));
    expect(&report(symbols), Verdict::NotVerified, "a formula needs the alphabet");
}

#[test]
fn the_reading_of_the_first_release_is_taken_only_where_it_was_made() {
    let forge = |formula: &str, name: &str| {
        let always = hoa(1, ALWAYS).replace("\"a\"", &format!("\"{name}\""));
        Forge::new(&always, &always, 1).set("/letters", json!([])).file("original.ltl", formula)
    };
    for name in ["x>1 and y>1", "not x>1", "x>1 or"] {
        let old = forge(&format!("G({name})"), name);
        old.gives(Verdict::Minimal(1), "for one proposition, as buchimin 0.1 did");
        old.gives(Verdict::Minimal(1), &format!("(G \"{name}\")"));
    }
    let new = forge("G(x>1 and x>1)", "x>1").report();
    assert!(new.reason.is_none() && !new.to_string().contains("0.1"), "{new}");
    forge("G(x>1 U y>1)", "x>1 U y>1").is_rejected("this fails for the word");
    forge("G(a and b)", "a and b").is_rejected("this fails for the word");
    let quoted = forge("G\"x>1 or y\" & ((x>1 or y) | !y)", "x>1 or y").report();
    assert!(quoted.reason.is_none() && !quoted.to_string().contains("0.1"), "{quoted}");
}
