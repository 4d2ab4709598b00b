//! Arguments that hold for Büchi automata only, and the conditions of the families of format 3.
//!
//! Most of these certificates claim two states where one is enough, with a correct refutation of
//! their formula. Nothing but the condition at hand keeps them from being verified.

use super::certificates::{BOTH, BY_LETTER, automaton, co_buchi, generalized, r#loop};
use super::model::Atom;
use crate::Verdict::Minimal;
use crate::tests::forge::{Forge, RARELY, hoa, lasso};
use crate::tests::solver;
use serde_json::{Value, json};

/// Claims two states, after showing that the one state of `body` is enough.
fn padded(input: &str, condition: &str, body: &str, key: &str, value: Value) -> Forge {
    let honest = Forge::new(input, &automaton(1, condition, body), 1).on_transitions();
    let honest = honest.among(key, value);
    honest.gives(Minimal(1), "none with fewer than 1 state");
    let forge = honest.file("automaton.hoa", automaton(2, condition, body));
    forge.set("/size", json!(2)).set("/lower_bound", json!(2))
}

/// Each letter infinitely often, with two sets.
fn both() -> Forge {
    padded(&automaton(1, BOTH, BY_LETTER), BOTH, BY_LETTER, "sets", json!(2))
}

/// Finitely many `a`, with a co-Büchi condition.
fn rarely() -> Forge {
    padded(&hoa(2, RARELY), "Fin(0)", BY_LETTER, "condition", json!("Fin(0)"))
}

#[track_caller]
fn is_refuted_but_rejected(forge: Forge, reason: &str) {
    let formula = solver::parse(&crate::formula(&forge.manifest.to_string()).unwrap());
    assert!(solver::refute(&formula).is_some(), "the formula is satisfiable");
    forge.prove().is_rejected(reason);
}

fn two_anchors(forge: Forge, anchors: Value, apart: &str) -> Forge {
    let picks = [0, 1].map(|k| json!({"family": "anchor", "anchor": k}));
    let apart = json!({"family": apart, "first": 0, "second": 1});
    forge.set("/anchors", anchors).blocks(picks).push("blocks", apart)
}

/// A cycle on letter 0, and a pump on letter 1 before it.
fn cycle_and_pump(forge: Forge, apart: &str) -> Forge {
    let anchors = json!([
        {"kind": "cycle", "stem": [], "loop": [0], "power": 1},
        {"kind": "pump", "stem": [], "loop": [1], "power": 1, "tail": lasso(&[], &[0])},
    ]);
    two_anchors(forge.set("/good", json!([lasso(&[], &[0]), lasso(&[1], &[0])])), anchors, apart)
}

#[test]
fn two_loops_do_not_mix_under_fin() {
    is_refuted_but_rejected(cycle_and_pump(rarely(), "mix"), "mix is not allowed under Fin");
    let buried = "Inf(2) | Inf(1) & Fin(0)";
    let forge = padded(&hoa(2, RARELY), buried, BY_LETTER, "condition", json!(buried));
    is_refuted_but_rejected(cycle_and_pump(forge, "mix"), "mix is not allowed under Fin");

    // Without Fin, the same argument is right.
    let own = automaton(2, "Inf(0) & Inf(!1)", RARELY);
    let honest = Forge::new(&hoa(2, RARELY), &own, 2).on_transitions().among("sets", json!(2));
    let honest = cycle_and_pump(honest.set("/lower_bound", json!(2)), "mix");
    honest.prove().gives(Minimal(2), "sets of words that the result rejects");
}

#[test]
fn a_round_does_not_weave_in_format_3() {
    let mut forge = cycle_and_pump(rarely(), "weave");
    forge.manifest["blocks"][2]["with"] = json!("loop");
    is_refuted_but_rejected(forge, "weave is not allowed in format 3");
}

#[test]
fn origin_is_no_family_of_format_3() {
    let forge = cycle_and_pump(rarely(), "origin");
    is_refuted_but_rejected(forge, "origin is not allowed in format 3");
}

#[test]
fn cuts_is_no_family_of_format_3() {
    let mut forge = cycle_and_pump(rarely(), "cuts");
    forge.manifest["blocks"][2] = json!({"family": "cuts", "anchor": 0, "others": [1]});
    is_refuted_but_rejected(forge, "cuts is not allowed in format 3");
}

#[test]
fn two_sets_need_no_simple_cycle() {
    let tour = json!({"stem": [], "rest": [], "power": 1, "legs": [[0], [1]]});
    let forge = both().push("tours", tour).push("good", lasso(&[], &[0, 1]));
    let stops = [0, 1].map(|leg| json!({"kind": "stop", "tour": 0, "leg": leg}));
    let reason = "tour 0: a tour is not allowed in format 3";
    is_refuted_but_rejected(two_anchors(forge.clone(), json!(stops), "stops"), reason);
    let ringed = forge.push("anchors", json!({"kind": "start", "tour": 0}));
    is_refuted_but_rejected(ringed.push("blocks", json!({"family": "ring", "anchor": 0})), reason);

    two_anchors(both(), json!(stops), "stops").is_rejected("there is no tour 0");
    let exchange = json!({"family": "exchange", "first": 0, "second": 1, "also": []});
    both().push("blocks", exchange).is_rejected("there is no ring");
}

#[test]
fn the_families_of_one_set_are_not_allowed_in_format_3() {
    let as_buchi = both().words(&[(&[], &[0, 1])], &[(&[], &[0]), (&[], &[1])]);
    is_refuted_but_rejected(as_buchi, "progress is not allowed in format 3");
    let as_buchi = rarely().words(&[], &[(&[], &[0, 1])]).words(&[(&[1], &[0])], &[]);
    is_refuted_but_rejected(as_buchi, "cycle is not allowed in format 3");

    let all = json!({"states": 1, "edges": [[0, 0, 0, true], [0, 1, 0, true]]});
    let recur = json!({"family": "recur", "pattern": 0, "from": 0, "state": 0});
    for forge in [both().set("/class/deterministic", json!(true)), rarely()] {
        let forge = forge.push("patterns", all.clone()).push("blocks", recur.clone());
        forge.is_rejected("recur is not allowed in format 3");
    }
    for (anchor, family) in ["marked", "unmarked"].into_iter().enumerate() {
        let block = json!([{"family": family, "anchor": anchor}]);
        let own = automaton(2, BOTH, &RARELY.replace("{0}", "{0 1}"));
        let with_sets = Forge::new(&hoa(2, RARELY), &own, 2).among("sets", json!(2));
        for forge in [with_sets.set("/lower_bound", json!(2)), co_buchi()] {
            let forge = cycle_and_pump(forge.push("bad", lasso(&[], &[1])), "mix");
            let reason = format!("block 0: {family} is not allowed in format 3");
            forge.set("/blocks", block.clone()).is_rejected(&reason);
        }
    }
}

/// Says that the good word, on one letter, is accepted from the one state, by its loop.
fn accepting(forge: Forge, letter: usize) -> Forge {
    let word = lasso(&[], &[letter]);
    let follow = json!({"family": "follow", "stem": [], "tail": word});
    forge.blocks([follow, json!({"family": "step", "word": word})]).push("good", word)
}

fn on(letter: usize, accepts: bool, fin: &[Atom], inf: &[Atom]) -> Value {
    r#loop(&json!({"word": lasso(&[], &[letter])}), 0, accepts, fin, inf)
}

#[test]
fn moves_towards_a_set_need_a_class_with_that_set() {
    let word = lasso(&[], &[0]);
    let approach = |set| json!({"family": "approach", "word": word, "set": set});
    let arrive = |set| json!({"family": "arrive", "word": word, "state": 0, "set": set});
    let spoilt = accepting(rarely(), 0).push("blocks", on(0, false, &[], &[(0, true)]));
    let forge = spoilt.clone().blocks([approach(0), arrive(0)]);
    is_refuted_but_rejected(forge, "approach needs a class with \"sets\"");
    spoilt.push("blocks", arrive(0)).is_rejected("arrive needs a class with \"sets\"");
    for block in [approach(2), arrive(2), on(0, true, &[], &[(0, true), (1, true), (2, true)])] {
        both().push("blocks", block).is_rejected("the class has no set 2");
    }
    both().push("blocks", approach(256)).is_rejected("the class has no set 256");
    rarely().push("blocks", on(0, true, &[(0, true), (1, false)], &[])).is_rejected("no set 1");
    let with_stem = json!({"family": "arrive", "word": lasso(&[1], &[0]), "state": 0, "set": 0});
    both().push("blocks", with_stem).is_rejected("the word is not periodic");
}

#[test]
fn the_atoms_of_a_loop_must_imply_its_verdict() {
    let unconditional = accepting(rarely(), 0).push("blocks", on(0, false, &[], &[]));
    is_refuted_but_rejected(unconditional, "do not imply rejection");
    let both_ways = [on(0, false, &[], &[(0, true)]), on(0, false, &[(0, true)], &[])];
    is_refuted_but_rejected(accepting(rarely(), 0).blocks(both_ways), "do not imply rejection");
    for (fin, inf) in [(&[][..], &[][..]), (&[], &[(0, false)]), (&[(0, false)], &[(0, true)])] {
        rarely().push("blocks", on(1, true, fin, inf)).is_rejected("do not imply acceptance");
    }
    // One set of the two would do for a Büchi automaton.
    let mut half = generalized().on_transitions();
    let cross =
        json!({"family": "cross", "prefix": {"word": []}, "node": {"word": lasso(&[], &[1])}});
    half = half.push("bad", lasso(&[], &[1])).push("blocks", cross);
    let half = half.blocks([0, 1].map(|letter| on(letter, true, &[], &[(0, true)])));
    is_refuted_but_rejected(half, "do not imply acceptance");
}

#[test]
fn a_loop_speaks_of_all_runs_only_in_a_deterministic_class() {
    let all = [(0, true), (1, true)];
    for block in [
        on(0, false, &[(0, true)], &[]),
        on(0, true, &[(0, false)], &all),
        on(0, true, &[], &[(0, true), (1, true), (1, false)]),
    ] {
        let forge = both().push("blocks", block);
        forge.is_rejected("loop needs a deterministic class");
        // With determinism the block passes, and only the proof is missing.
        forge.set("/class/deterministic", json!(true)).is_rejected("proof.drat: ");
    }
}

#[test]
fn a_loop_needs_a_periodic_node_and_a_state() {
    let anchored = cycle_and_pump(rarely(), "mix").set("/blocks", json!([]));
    for (node, state, reason) in [
        (json!({"word": lasso(&[1], &[0])}), 0, "the word is not periodic"),
        (json!({"anchor": 0}), 0, "needs a word or a pattern"),
        (json!({"pattern": [0, 0]}), 0, "there is no state 0 of pattern 0"),
        (json!({"word": lasso(&[], &[0])}), 1, "there is no state 1"),
    ] {
        let block = r#loop(&node, state, true, &[(0, true)], &[]);
        anchored.clone().push("blocks", block).is_rejected(reason);
    }
    for (key, value, reason) in [
        ("set", json!(0), "unknown field `set`"),
        ("fin", json!([0]), "invalid type"),
        ("fin", json!([{"set": 0, "inside": true}]), "invalid type"),
        ("fin", json!([[0, true, 1]]), "invalid length"),
    ] {
        let mut block = on(0, true, &[(0, true)], &[]);
        block[key] = value;
        rarely().push("blocks", block).is_unknown(reason);
    }
}
