//! The keys of a class of format 3, and each rule that puts a result into it.

use super::certificates::{BOTH, BY_LETTER, BY_STATE, automaton, co_buchi, generalized};
use crate::Verdict::Minimal;
use crate::tests::forge::{Forge, OFTEN, hoa, lasso};
use serde_json::json;

/// Claims only that the result lies in the class, with marks on transitions.
fn member(condition: &str, body: &str) -> Forge {
    let states = body.matches("State:").count();
    let forge = Forge::new("", &automaton(states, condition, body), states).without("input.ba");
    forge.set("/claim", json!("separates")).on_transitions()
}

#[test]
fn formats_1_and_2_have_nothing_of_format_3() {
    let word = lasso(&[], &[0]);
    for old in [Forge::often(), Forge::often().with_tours()] {
        for (key, value) in [("sets", json!(1)), ("condition", json!("Inf(0)"))] {
            let mut forge = old.clone().set("/class/deterministic", json!(true));
            forge.manifest["class"][key] = value;
            forge.is_unknown("has no `sets` and no `condition`");
        }
        for block in [
            json!({"family": "approach", "word": word, "set": 0}),
            json!({"family": "arrive", "word": word, "state": 0, "set": 0}),
            super::certificates::r#loop(&json!({"word": word}), 0, true, &[], &[(0, true)]),
        ] {
            old.clone().push("blocks", block).is_unknown("a block needs format 3");
        }
        let co_buchi = automaton(2, "Fin(!0)", OFTEN);
        old.file("automaton.hoa", co_buchi).is_unknown("automaton.hoa: acceptance must be");
    }
}

#[test]
fn a_class_of_format_3_has_one_further_key() {
    Forge::often().with_tours().set("/format", json!(3)).is_unknown("needs `sets` or `condition`");
    co_buchi().among("sets", json!(1)).is_unknown("both `sets` and `condition`");
    let mut untoured = co_buchi();
    untoured.manifest.as_object_mut().unwrap().remove("tours");
    untoured.is_unknown("missing field `tours`");
    co_buchi().set("/class/deterministic", json!(false)).is_rejected("must be deterministic");
    co_buchi().set("/class/initial", json!("many")).is_rejected("has one initial state");
    for (sets, reason) in [
        (json!(65), "past the limit of 64 acceptance sets"),
        (json!(null), "invalid type: null"),
        (json!("2"), "invalid type: string"),
        (json!(-1), "invalid value"),
    ] {
        generalized().set("/class/sets", sets).is_unknown(reason);
    }
    for (condition, reason) in [
        (json!(null), "invalid type: null"),
        (json!(""), "the condition: it stops too early"),
        (json!("Fin(0) &"), "the condition: it stops too early"),
        (json!("Fin(0) Inf(1)"), "expected &, | or the end, found Inf"),
        (json!("Fin(0) --END--"), "expected &, | or the end, found --END--"),
        (json!("1 Fin(0)"), "expected a condition, found 1"),
        (json!("!Inf(0)"), "expected a condition, found !"),
        (json!("Fin(64)"), "acceptance set 64 of 64"),
    ] {
        co_buchi().set("/class/condition", condition).is_unknown(reason);
    }
}

#[test]
fn a_result_has_the_very_condition_of_its_class() {
    let wanted = "Fin(0) & Inf(1) & Inf(!2) | Fin(1) | Inf(0)";
    let claim = |own| member(own, BY_LETTER).among("condition", json!(wanted));
    for same in [wanted, "((Fin(0)&(Inf(1)&Inf(!2)))|((Fin(1))|Inf(0)))"] {
        claim(same).gives(Minimal(1), "(Fin(0) & Inf(1) & Inf(!2)) | Fin(1) | Inf(0), transition");
    }
    for other in [
        "Fin(0) & Inf(1) & (Inf(!2) | Fin(1) | Inf(0))",
        "Fin(0) & Inf(1) & Inf(2) | Fin(1) | Inf(0)",
        "Fin(0) & Inf(1) & Inf(!2) | Fin(1) | Fin(0)",
        "Fin(0) & Inf(1) & Inf(!2) | Fin(2) | Inf(0)",
        "Fin(0) & Inf(1) & Inf(!2) | Inf(0) | Fin(1)",
        "Fin(0) & Inf(1) & Inf(!2) | Fin(1) | Inf(0) | f",
        "Inf(0)",
    ] {
        claim(other).is_rejected("its condition is ");
    }
    let ba = Forge::new("a,p->p", "a,p->p", 1).among("condition", json!("Inf(0)"));
    let ba = ba.set("/alphabet", json!("symbols")).set("/letters", json!([]));
    ba.is_rejected("needs a result in HOA");
}

#[test]
fn a_result_has_no_more_sets_than_its_class() {
    for (condition, least) in
        [("t & t", 0), ("f", 1), ("Inf(0) & Inf(0)", 1), ("Inf(0) & Inf(!0)", 2), (BOTH, 2)]
            .into_iter()
            .chain([("Inf(0) & Inf(1) & f", 1), ("Inf(0) & Inf(2) & Inf(1)", 3)])
    {
        let claim = |sets: usize| member(condition, BY_LETTER).among("sets", json!(sets));
        claim(least).gives(Minimal(1), "generalized Büchi");
        claim(64).gives(Minimal(1), "at most 64 acceptance sets");
        if least > 0 {
            claim(least - 1).is_rejected("it has more than ");
        }
    }
    for other in ["Fin(0)", "Inf(0) | Inf(1)"] {
        member(other, BY_LETTER).among("sets", json!(2)).is_rejected("is not generalized Büchi");
    }
}

#[test]
fn the_sets_of_a_result_are_where_its_class_wants_them() {
    for (key, value, condition) in
        [("sets", json!(2), BOTH), ("condition", json!("Fin(0) | Inf(1)"), "Fin(0) | Inf(1)")]
    {
        let claim = |body| {
            member(condition, body)
                .set("/class/deterministic", json!(true))
                .among(key, value.clone())
        };
        claim("State: 0 [t] 0 {0} [0] 0 {1}").is_rejected("parallel edges in different sets");
        claim("State: 0 [t] 0 {0} [0] 0 {0 1}").is_rejected("parallel edges in different sets");
        claim("State: 0 [t] 0 [0] 1 State: 1").is_rejected("state 0 is not deterministic");
        // No letter takes the last edge, and the condition does not name set 2.
        let harmless = "State: 0 [t] 0 {0} [0] 0 {0 2} [0 & !0] 0 {1}";
        claim(harmless).gives(Minimal(1), "deterministic");

        let on_states = |body| claim(body).set("/class/acceptance", json!("state"));
        on_states(harmless).gives(Minimal(1), "state-based");
        on_states(BY_LETTER).is_rejected("leave state 0 are not all in the same sets");
        let second = format!("{BY_STATE} {{0}}");
        on_states(&second).is_rejected("leave state 1 are not all in the same sets");
    }
    // Without determinism, parallel edges may differ, unless the sets are on states.
    let parallel = member(BOTH, "State: 0 [t] 0 {0} [t] 0 {1}").among("sets", json!(2));
    parallel.gives(Minimal(1), "nondeterministic");
    parallel.set("/class/acceptance", json!("state")).is_rejected("not all in the same sets");
    // One set has the rules of format 3 too.
    let merged = hoa(1, "State: 0 [t] 0 {0} [t] 0");
    let old =
        Forge::new(&merged, &merged, 1).on_transitions().set("/class/deterministic", json!(true));
    old.gives(Minimal(1), "deterministic Büchi");
    old.among("sets", json!(1)).is_rejected("parallel edges in different sets");
}
