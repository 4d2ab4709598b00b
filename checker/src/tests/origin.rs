//! The family `origin`: a true certificate, and a forgery for each condition.

use super::forge::{Forge, RARELY, hoa, lasso};
use super::solver;
use crate::Verdict::Minimal;
use serde_json::{Value, json};

/// Finitely many `a`. The way to the cycle has an `a`, so the cycle is not at the initial state.
fn rarely() -> Forge {
    let text = hoa(2, RARELY);
    let anchors = json!([
        {"kind": "point", "stem": [], "tail": lasso(&[], &[0])},
        {"kind": "cycle", "stem": [1], "loop": [0], "power": 1},
    ]);
    let picks = [0, 1].map(|k| json!({"family": "anchor", "anchor": k}));
    Forge::new(&text, &text, 2)
        .with_tours()
        .set("/lower_bound", json!(2))
        .set("/good", json!([lasso(&[], &[0]), lasso(&[1], &[0])]))
        .set("/anchors", anchors)
        .set("/blocks", json!(picks))
        .push("blocks", json!({"family": "origin", "first": 0, "second": 1}))
        .prove()
}

#[test]
fn a_way_that_must_not_recur_keeps_a_cycle_off_the_initial_state() {
    rarely().gives(Minimal(2), "sets of words that the result rejects");
    let stop = json!({"kind": "stop", "tour": 0, "leg": 0});
    let tour = json!({"stem": [1], "rest": [], "power": 1, "legs": [[0]]});
    rarely().push("tours", tour).set("/anchors/1", stop).prove().gives(Minimal(2), "");
    rarely().set("/anchors/1/kind", json!("peak")).prove().gives(Minimal(2), "");
}

#[test]
fn each_condition_of_origin_is_enforced() {
    let forged = |pointer: &str, value: Value| rarely().set(pointer, value).prove();
    forged("/class/initial", json!("many")).is_rejected("origin needs one initial state");
    forged("/anchors/0/stem", json!([1])).is_rejected("a point with an empty stem");
    let cycle = json!({"kind": "cycle", "stem": [], "loop": [0], "power": 1});
    forged("/anchors/0", cycle).is_rejected("a point with an empty stem");
    forged("/anchors/1/stem", json!([])).is_rejected("origin forbids a word that the result");
    let pump =
        json!({"kind": "pump", "stem": [1], "loop": [0], "power": 1, "tail": lasso(&[], &[0])});
    forged("/anchors/1", pump).is_rejected("origin needs a round of its second anchor");
    forged("/claim", json!("separates")).without("input.hoa").is_rejected("an excluded set");
    let mut old = rarely().set("/format", json!(1));
    old.manifest.as_object_mut().unwrap().remove("tours");
    old.is_unknown("a block needs format 2");
}

/// One state accepts `!a` for ever. Two would be proved necessary if the conditions were skipped.
#[test]
fn a_false_bound_by_origin_has_a_proof_and_is_rejected() {
    let padded = hoa(2, "State: 0 {0} [!0] 1 State: 1 {0} [!0] 0");
    let forge = rarely().file("input.hoa", &padded).file("automaton.hoa", &padded);
    let forge = forge.set("/good", json!([lasso(&[], &[0])])).set("/anchors/1/stem", json!([0]));
    let formula = solver::parse(&crate::formula(&forge.manifest.to_string()).unwrap());
    assert!(solver::refute(&formula).is_some(), "the formula is satisfiable");
    forge.prove().is_rejected("origin forbids a word that the result accepts");
}
