//! The clauses of the families of format 3, spelled out from docs/formula-acceptance.md.

use super::certificates::r#loop;
use crate::tests::clauses::{class, family};
use crate::tests::forge::{Forge, lasso};
use serde_json::{Value, json};

/// Compares them in each class with two sets. `expected` is given the variable m(c,p,a,q).
fn in_each_class(blocks: &Value, expected: impl Fn(&dyn Fn(&str) -> String) -> String) {
    // The arguments are written `c.p.a.q`. The class says how many of them count.
    for (acceptance, deterministic, length) in
        [("transition", false, 7), ("transition", true, 5), ("state", false, 3), ("state", true, 3)]
    {
        let mut class = class(acceptance, "one", deterministic);
        class["sets"] = json!(2);
        family(class, blocks.clone(), &expected(&|own| format!("m{}", &own[..length])));
    }
}

#[test]
fn the_moves_towards_a_set() {
    let (ba, a) = (lasso(&[1], &[0, 1]), lasso(&[], &[0]));
    let blocks = json!([
        {"family": "approach", "word": ba, "set": 1}, {"family": "approach", "word": ba, "set": 0},
        {"family": "arrive", "word": ba, "state": 1, "set": 1},
        {"family": "arrive", "word": a, "state": 0, "set": 0},
    ]);
    let approach = |c| {
        format!(
            "p{{-Xba.p e{c}ba.p.0 e{c}ba.p.1; -e{c}ba.p.0 t.p.b.0; -e{c}ba.p.0 Xab.0;
                -e{c}ba.p.1 t.p.b.1; -e{c}ba.p.1 Xab.1}}"
        )
    };
    in_each_class(&blocks, |m| {
        let [first, b, a, own, any] =
            ["1.1.b.q", "1.p.b.q", "1.p.a.q", "0.0.a.q", "0.p.a.q"].map(m);
        format!(
            "{} {} q{{-e1ba.1.q {first} Wab.q}} pq{{-Wba.p -e1ba.p.q {b} Wab.q}}
            pq{{-Wab.p -e1ab.p.q {a} Wba.q}} -Wba.1;
            q{{-e0a.0.q {own} V.q}} pq{{-V.p -e0a.p.q {any} V.q}} -V.0",
            approach(1),
            approach(0),
        )
    });
}

#[test]
fn a_loop_that_meets_two_sets() {
    let back = json!({"family": "back", "node": {"word": lasso(&[], &[1, 0])}});
    let own = r#loop(&back["node"], 1, true, &[], &[(1, true), (0, true)]);
    in_each_class(&json!([back, own]), |m| {
        let [b1, a1, b0, a0] = ["1.p.b.q", "1.p.a.q", "0.p.b.q", "0.p.a.q"].map(m);
        format!(
            "pq{{-t.p.b.q -Xab.q Xba.p}} q{{-t.1.b.q Y0ab.q}}
            pq{{-Y0ba.p -t.p.b.q Y0ab.q; -Y0ba.p -t.p.b.q -{b1} Y1ab.q}}
            pq{{-Y0ab.p -t.p.a.q Y0ba.q; -Y0ab.p -t.p.a.q -{a1} Y1ba.q}}
            pq{{-Y1ba.p -t.p.b.q Y1ab.q; -Y1ba.p -t.p.b.q -{b0} Y2ab.q}}
            pq{{-Y1ab.p -t.p.a.q Y1ba.q; -Y1ab.p -t.p.a.q -{a0} Y2ba.q}}
            pq{{-Y2ba.p -t.p.b.q Y2ab.q}} pq{{-Y2ab.p -t.p.a.q Y2ba.q}} -Y2ba.1 Xba.1"
        )
    });
}

#[test]
fn loops_that_avoid_atoms_or_reject() {
    let (word, pattern) =
        (json!({"word": lasso(&[], &[0])}), |state| json!({"pattern": [1, state]}));
    let blocks = json!([
        {"family": "back", "node": word}, {"family": "back", "node": pattern(2)},
        r#loop(&word, 0, false, &[(5, true), (0, false)], &[(5, false)]),
        r#loop(&pattern(2), 1, false, &[(0, true)], &[]),
        r#loop(&pattern(1), 0, true, &[], &[]),
    ]);
    let expected = "pq{-t.p.a.q -Xa.q Xa.p} pq{-t.p.a.q -X1.q X2.p}
        q{-t.0.a.q m5.0.a -m0.0.a Y0.q}
        pq{-Y0.p -t.p.a.q m5.p.a -m0.p.a Y0.q; -Y0.p -t.p.a.q m5.p.a -m0.p.a m5.p.a Y1.q}
        pq{-Y1.p -t.p.a.q m5.p.a -m0.p.a Y1.q} -Y1.0 -Xa.0;
        q{-t.1.a.q m0.1.a U1.q} pq{-U2.p -t.p.a.q m0.p.a U1.q} pq{-U1.p -t.p.b.q m0.p.b U2.q}
        -U2.1 -Z2.1;
        pq{-V2.p -t.p.a.q V1.q} pq{-V1.p -t.p.b.q V2.q} -V1.0 X1.0";
    let mut class = class("transition", "one", true);
    class["condition"] = json!("Fin(0) & Inf(5)");
    family(class, blocks, expected);
}

#[test]
fn the_size_of_the_new_families_is_estimated_before_they_are_built() {
    let (x, n) = (lasso(&[], &[0, 1, 1]), 99_999u64);
    let own = r#loop(&json!({"word": x}), 0, true, &[(0, false)], &[(0, true), (1, true)]);
    for (block, per_pair) in [
        (json!({"family": "approach", "word": x, "set": 0}), 5),
        (json!({"family": "arrive", "word": x, "state": 0, "set": 0}), 3 * 4),
        (own, 3 * 5 * 5),
    ] {
        let forge = Forge::new("", "", 100_000).set("/lower_bound", json!(100_000));
        let manifest = forge.among("sets", json!(2)).push("blocks", block).manifest;
        let reason = crate::formula(&manifest.to_string()).unwrap_err();
        assert!(
            reason.starts_with(&format!("about {} literals", (1 + per_pair) * n * n)),
            "{reason}"
        );
    }
}
