//! Format 2: true certificates, the clauses of the new families, and a forgery for each condition.

use super::forge::{Forge, lasso};
use super::solver;
use crate::Verdict::{Bounds, Minimal};
use crate::trusted::graph::Numbering;
use serde_json::{Value, json};

/// Infinitely many a and infinitely many b, over the letters a, b, c and d: 0, 1, 2 and 3.
const BOTH: &str = "p\na,p->q\nb,p->p\nc,p->p\nd,p->p\na,q->q\nb,q->r\nc,q->q\nd,q->q\n\
                    a,r->q\nb,r->p\nc,r->p\nd,r->p\nr\n";

/// Anchor 0 starts the tour a b. Anchors 1 and 2 are the stops of the tour that rests on c.
fn both(text: &str) -> Forge {
    let (stop, order) = (
        |leg| json!({"kind": "stop", "tour": 1, "leg": leg}),
        |k| [json!({"family": "anchor", "anchor": k}), json!({"family": "order", "anchor": k})],
    );
    let blocks = [
        json!({"family": "marked", "anchor": 0}),
        json!({"family": "unmarked", "anchor": 1}),
        json!({"family": "unmarked", "anchor": 2}),
        json!({"family": "stops", "first": 1, "second": 2}),
    ];
    Forge::new(text, text, 3)
        .with_tours()
        .set("/alphabet", json!("symbols"))
        .set("/letters", json!(["a", "b", "c", "d"]))
        .set("/lower_bound", json!(3))
        .set("/good", json!([lasso(&[], &[0, 1]), lasso(&[], &[2, 2, 0, 2, 2, 1])]))
        .push("tours", json!({"stem": [], "rest": [], "power": 1, "legs": [[0], [1]]}))
        .push("tours", json!({"stem": [], "rest": [2], "power": 1, "legs": [[0], [1]]}))
        .set("/anchors", json!([{"kind": "start", "tour": 0}, stop(0), stop(1)]))
        .set("/blocks", json!([&blocks[..], &[0, 1, 2].map(order).concat()].concat()))
        .prove()
}

fn with(blocks: &[Value]) -> Forge {
    blocks.iter().fold(both(BOTH), |forge, block| forge.push("blocks", block.clone())).prove()
}

fn ring(anchor: usize) -> Value {
    json!({"family": "ring", "anchor": anchor})
}

fn exchange(first: usize, second: usize, also: Value) -> Value {
    json!({"family": "exchange", "first": first, "second": second, "also": also})
}

#[test]
fn two_legs_and_a_mark_need_three_states() {
    both(BOTH).gives(Minimal(3), "sets of words that the result rejects");
    with(&[ring(0), exchange(0, 1, json!([[2, 3]]))]).gives(Minimal(3), "");
    let on_edges = both(BOTH).set("/class/acceptance", json!("transition"));
    on_edges.is_rejected("block 0: marked needs state acceptance");
    let blocks = on_edges.manifest["blocks"].as_array().unwrap().clone();
    on_edges.clone().set("/blocks", json!(blocks[1..])).is_rejected("unmarked needs state");
    let on_edges = on_edges.set("/blocks", json!(blocks[3..]));
    on_edges.clone().prove().is_rejected("proof.drat: ");
    let on_edges = on_edges.push("good", lasso(&[], &[2, 0, 2, 1])).set("/lower_bound", json!(2));
    on_edges.prove().gives(Bounds(2, 3), "");
}

#[test]
fn format_1_has_nothing_of_format_2() {
    let old = both(BOTH).set("/format", json!(1));
    old.is_unknown("format 1 has no `tours`");
    old.clone().set("/tours", Value::Null).is_unknown("invalid type: null");
    let mut old = old;
    old.manifest.as_object_mut().unwrap().remove("tours");
    old.clone().set("/format", json!(2)).is_unknown("missing field `tours`");
    old.is_unknown("an anchor needs format 2");
    let weave = json!({"family": "weave", "first": 0, "second": 0, "with": "loop"});
    Forge::often().push("blocks", weave).is_unknown("a block needs format 2");
    Forge::often().with_tours().gives(Minimal(2), "plain words only");
}

#[test]
fn each_condition_of_a_tour_is_enforced() {
    let tour = |key: &str, value| both(BOTH).set(&format!("/tours/1/{key}"), value);
    tour("legs", json!([])).is_rejected("tour 1: it has no leg");
    tour("legs", json!([[0], []])).is_rejected("a leg is empty");
    tour("legs", json!([[0], [4]])).is_rejected("there is no letter 4");
    tour("power", json!(0)).is_rejected("its power is 0");
    tour("power", json!(u64::MAX)).is_unknown("letters in the sets of a tour");
    tour("rest", json!([3])).is_rejected("tour 1: its word is not among the good words");
    tour("stem", json!([3])).is_rejected("tour 1: its word is not among the good words");
    // Three legs would prove four states, but d is not needed, and nor is a beside a rest on a.
    let three = tour("legs", json!([[0], [1], [3]]));
    three.push("good", lasso(&[], &[2, 2, 0, 2, 2, 1, 2, 2, 3])).is_rejected("without leg 2");
    let resting = tour("rest", json!([0])).push("good", lasso(&[], &[0, 0, 0, 0, 0, 1]));
    resting.is_rejected("without leg 0");
    let learned = both(BOTH).set("/claim", json!("separates")).without("input.ba");
    learned.is_rejected("tour 0: a tour needs a language");
    both(BOTH).set("/anchors/1/leg", json!(2)).is_rejected("anchor 1: there is no leg 2");
    both(BOTH).set("/anchors/0/tour", json!(2)).is_rejected("anchor 0: there is no tour 2");
}

#[test]
fn each_condition_that_keeps_stops_apart_is_enforced() {
    let stops = |k, l| with(&[json!({"family": "stops", "first": k, "second": l})]);
    stops(0, 1).is_rejected("stops needs two stops");
    stops(1, 1).is_rejected("stops needs different legs");
    let elsewhere = json!({"kind": "stop", "tour": 0, "leg": 1});
    stops(1, 3).push("anchors", elsewhere.clone()).is_rejected("stops of one tour");
    let twice = both(BOTH).set("/tours/1/legs", json!([[0], [0], [1]]));
    twice.push("good", lasso(&[], &[2, 2, 0, 2, 2, 0, 2, 2, 1])).is_rejected("different legs");

    let one = |family, k| with(&[json!({"family": family, "anchor": k})]);
    one("marked", 3).push("anchors", elsewhere).is_rejected("the start of a letter tour");
    let start = json!({"kind": "start", "tour": 1});
    one("marked", 3).push("anchors", start).is_rejected("the start of a letter tour");
    one("unmarked", 0).is_rejected("unmarked needs a tour with a rest");
    let resting = both(BOTH).set("/tours/1/rest", json!([0, 1])).set("/tours/1/legs", json!([[2]]));
    let resting =
        resting.push("good", lasso(&[], &[0, 1, 0, 1, 2])).set("/anchors/2/leg", json!(0));
    resting.is_rejected("block 1: unmarked forbids a word that the result accepts");

    let two = |family, k, l| with(&[json!({"family": family, "first": k, "second": l})]);
    two("mix", 0, 1).is_rejected("mix needs a cycle, and a cycle or a pump");
    two("detour", 0, 1).is_rejected("detour forbids a word that the result accepts");
    let point = json!({"kind": "point", "stem": [], "tail": lasso(&[], &[0, 1])});
    for set in ["loop", "round"] {
        let weave = |k, l| {
            let block = json!({"family": "weave", "first": k, "second": l, "with": set});
            with(&[block]).push("anchors", point.clone())
        };
        weave(1, 2).is_rejected("weave forbids a word that the result accepts");
        weave(3, 1).is_rejected("weave needs a round of its first anchor");
        weave(1, 3).is_rejected("weave needs a way back to its second anchor");
    }
}

/// As [`both`], with a peak on this loop in place of the start.
fn peaked(cycle: &[usize]) -> Forge {
    both(BOTH).set("/anchors/0", json!({"kind": "peak", "stem": [], "loop": cycle, "power": 1}))
}

#[test]
fn each_condition_of_a_peak_is_enforced() {
    peaked(&[0, 1]).gives(Minimal(3), "");
    peaked(&[0, 2]).is_rejected("anchor 0: its word is not among the good words");
    peaked(&[]).is_rejected("the loop is empty or its power is 0");
    peaked(&[0, 1]).set("/anchors/0/power", json!(0)).is_rejected("its power is 0");
    peaked(&[0, 1].repeat(200)).is_unknown("letters");
    peaked(&[0, 1]).set("/class/acceptance", json!("transition")).is_rejected("marked needs state");
    let with = |block| peaked(&[0, 1]).push("blocks", block).prove();
    with(json!({"family": "unmarked", "anchor": 0})).is_rejected("unmarked needs a pump");
    with(json!({"family": "mix", "first": 0, "second": 0})).is_rejected("mix needs a cycle");
    with(json!({"family": "weave", "first": 0, "second": 1, "with": "loop"}))
        .is_rejected("weave forbids a word that the result accepts");
    let old = Forge::often().push("anchors", peaked(&[0]).manifest["anchors"][0].clone());
    old.is_unknown("an anchor needs format 2");
}

/// The only word is (ab)^ω, and either state of the cycle may be the accepting one. A cycle anchor
/// picks the state before a, but a peak may be anywhere.
#[test]
fn a_peak_may_lie_at_any_place_of_its_loop() {
    let text = "p\na,p->q\nb,q->p\nq\n";
    let with = |kind: &str, block: &Value| {
        Forge::new(text, text, 2)
            .with_tours()
            .set("/alphabet", json!("symbols"))
            .set("/letters", json!(["a", "b"]))
            .set("/lower_bound", json!(1))
            .set("/good", json!([lasso(&[], &[0, 1])]))
            .push("anchors", json!({"kind": kind, "stem": [], "loop": [0, 1], "power": 1}))
            .push("anchors", json!({"kind": "cycle", "stem": [0], "loop": [1, 0], "power": 1}))
            .push("blocks", block.clone())
            .prove()
    };
    // These rest on In, Out, Loop and Round.
    for block in [
        json!({"family": "cross", "prefix": {"anchor": 0}, "node": {"anchor": 1}}),
        json!({"family": "cross", "prefix": {"anchor": 1}, "node": {"anchor": 0}}),
        json!({"family": "detour", "first": 1, "second": 0}),
        json!({"family": "weave", "first": 1, "second": 0, "with": "round"}),
    ] {
        with("cycle", &block).gives(Bounds(1, 2), "");
        with("peak", &block).is_rejected("forbids a word that the result accepts");
    }
}

#[test]
fn each_condition_of_the_ring_is_enforced() {
    with(&[ring(1)]).is_rejected("ring needs the start of a tour");
    let start = json!({"kind": "start", "tour": 1});
    with(&[ring(3)]).push("anchors", start).is_rejected("ring needs a letter tour");
    with(&[ring(0), ring(0)]).is_rejected("there is a second ring");
    with(&[exchange(0, 1, json!([]))]).is_rejected("there is no ring");
    let exchanging = |first, second, also| with(&[ring(0), exchange(first, second, also)]);
    exchanging(1, 0, json!([])).is_rejected("in increasing order");
    exchanging(0, 2, json!([])).is_rejected("two legs of the ring");
    let first_is_no_leg = exchanging(0, 1, json!([]))
        .set("/letters", json!(["c", "a", "b", "d"]))
        .set("/good", json!([lasso(&[], &[1, 2]), lasso(&[], &[0, 0, 1, 0, 0, 2])]))
        .set("/tours/0/legs", json!([[1], [2]]))
        .set("/tours/1", json!({"stem": [], "rest": [0], "power": 1, "legs": [[1], [2]]}));
    first_is_no_leg.is_rejected("two legs of the ring");
    exchanging(0, 1, json!([[2, 0]])).is_rejected("moves a third leg");
    exchanging(0, 1, json!([[2, 2]])).is_rejected("names a letter twice");
    exchanging(0, 1, json!([[2, 4]])).is_rejected("there is no letter 4");
    let late = exchanging(0, 1, json!([[2, 3]])).set("/tours/0/stem", json!([3]));
    late.push("good", lasso(&[3], &[0, 1])).is_rejected("exchange moves the stem");
    // Here no d may come between an a and the next b.
    let uneven = both(&BOTH.replace("d,q->q\n", "")).push("blocks", ring(0)).prove();
    uneven.gives(Minimal(3), "");
    uneven.push("blocks", exchange(0, 1, json!([]))).is_rejected("with the letters exchanged");
}

#[test]
fn the_clauses_of_format_2() {
    let blocks = json!([
        {"family": "order", "anchor": 1}, ring(0), exchange(0, 1, json!([])),
        {"family": "anchor", "anchor": 2}, {"family": "stops", "first": 1, "second": 2},
        {"family": "weave", "first": 2, "second": 0, "with": "round"},
        {"family": "cuts", "anchor": 2, "others": [0, 1]}, {"family": "sorted", "first": 0, "second": 1},
    ]);
    let forge = both(BOTH).set("/blocks", blocks).set("/class/acceptance", json!("transition"));
    let expected = "R0 R1; -R0 -R1; -A1.1 A0.0 O0; -A1.0 -A1.1; A0.0; L0a L1a; L0b L1b;
        -O0 L0a L0b;
        -L0a O0; -L0a -O1 t0a1; -L0a O1 t0a0; -L0a -O1 m0a1; -L0a O1 m0a0; -L0a -L0b;
        -L0b O0; -L0b -O1 t0b1; -L0b O1 t0b0; -L0b -O1 m0b1; -L0b O1 m0b0;
        -O1 L1a L1b; -O1 O0; -L1a O1; -L1a t1a0; -L1a -L1b; -L1b O1; -L1b t1b0;
        -L0b; -L1b L0a; A2.0 A2.1; -A1.0 -A2.0; -A1.1 -A2.1; -A2.0 -A0.0; -A2.1 -A0.1;
        -A2.0 -A0.0 -A1.0; -A2.1 -A0.1 -A1.1; R0; C0;
        -C0 -t0b1 t0a1; -C0 -t0b1 C1; -C0 t0a1 C1; -C1 -t1b0 t1a0; -C1 -t1b0 C2; -C1 t1a0 C2";
    let mut names = Numbering::default();
    let mut literal = |word: &'static str| {
        let number = 1 + names.number(word.trim_start_matches('-')) as i32;
        if word.starts_with('-') { -number } else { number }
    };
    let clauses: Vec<Vec<i32>> = expected
        .split(';')
        .map(|text| text.split_whitespace().map(&mut literal).collect())
        .collect();
    assert_eq!(crate::formula(&forge.manifest.to_string()).unwrap(), solver::dimacs(&clauses));
}
