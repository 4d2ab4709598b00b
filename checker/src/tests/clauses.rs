//! Each family's clauses for two states, spelled out from docs/formula.md.

use super::forge::{Forge, lasso};
use super::solver;
use crate::trusted::graph::Numbering;
use serde_json::{Value, json};

/// Clauses are separated by `;`. A part `pq{…}` stands for one copy per value of `p` and `q`.
fn expand(text: &str) -> String {
    let Some((head, rest)) = text.split_once('{') else { return text.to_owned() };
    let (body, tail) = rest.split_once('}').unwrap();
    let (head, bound) = head.split_at(head.trim_end_matches(['p', 'q']).len());
    let copies = |body: String, name| ["0", "1"].map(|value| body.replace(name, value)).join(";");
    format!("{head}{};{}", bound.chars().rfold(body.to_owned(), copies), expand(tail))
}

/// Letters are a and b. The anchors are two points, a cycle and a pump.
#[track_caller]
pub fn family(class: Value, blocks: Value, expected: &str) {
    let forge = Forge::new("", "", 3)
        .set("/lower_bound", json!(3))
        .set("/blocks", blocks)
        .set("/class", class.clone());
    let is_general = class.get("sets").or(class.get("condition")).is_some();
    let forge = if is_general { forge.with_tours().set("/format", json!(3)) } else { forge };
    let forge = forge.set(
        "/anchors",
        json!([
            {"kind": "point", "stem": [], "tail": lasso(&[], &[0, 1])},
            {"kind": "point", "stem": [0], "tail": lasso(&[1], &[0, 1, 0, 1])},
            {"kind": "cycle", "stem": [], "loop": [0, 1, 0, 1], "power": 1},
            {"kind": "pump", "stem": [], "loop": [0], "power": 1, "tail": lasso(&[], &[1])},
        ]),
    );
    let edges = json!([[2, 0, 1, true], [1, 1, 2, false], [1, 0, 0, true], [0, 0, 0, true]]);
    let forge =
        forge.set("/patterns", json!([{"states": 1, "edges": []}, {"states": 3, "edges": edges}]));
    let one = if class["initial"] == "one" { "-R.0 -R.1" } else { "" };
    let (text, mut names) = (expand(&format!("R.0 R.1; {one}; {expected}")), Numbering::default());
    let mut literal = |word: &str| {
        let number = 1 + names.number(word.trim_start_matches('-').to_owned()) as i32;
        if word.starts_with('-') { -number } else { number }
    };
    let clauses = text
        .split(';')
        .map(|clause| clause.split_whitespace().map(&mut literal).collect::<Vec<_>>());
    let clauses: Vec<_> = clauses.filter(|clause| !clause.is_empty()).collect();
    assert_eq!(crate::formula(&forge.manifest.to_string()).unwrap(), solver::dimacs(&clauses));
}

pub fn class(acceptance: &str, initial: &str, deterministic: bool) -> Value {
    json!({"acceptance": acceptance, "initial": initial, "deterministic": deterministic})
}

#[test]
fn no_states_give_the_empty_clause() {
    assert_eq!(
        crate::formula(&Forge::new("", "", 1).manifest.to_string()).unwrap(),
        "p cnf 0 1\n0\n"
    );
}

#[test]
fn the_families_of_anchors() {
    let [ab, ba] = [[0, 1], [1, 0]].map(|cycle| lasso(&[], &cycle));
    let blocks = json!([
        {"family": "anchor", "anchor": 0}, {"family": "anchor", "anchor": 1},
        {"family": "anchor", "anchor": 2}, {"family": "anchor", "anchor": 3},
        {"family": "order", "anchor": 0}, {"family": "order", "anchor": 2},
        {"family": "step", "word": ab},
        {"family": "marked", "anchor": 2}, {"family": "unmarked", "anchor": 3},
        {"family": "detour", "first": 1, "second": 3}, {"family": "mix", "first": 3, "second": 2},
        {"family": "cross", "prefix": {"anchor": 2}, "node": {"into": [1, 0]}},
        {"family": "cross", "prefix": {"word": [0]}, "node": {"anchor": 3}},
        {"family": "back", "node": {"into": [1, 0]}}, {"family": "back", "node": {"anchor": 0}},
        {"family": "follow", "stem": [0], "tail": ba},
    ]);
    let expected = "A0.0 A0.1; q{-A0.q R.q; -A0.q Xab.q} A1.0 A1.1; q{-A1.q Ra.q; -A1.q Xba.q}
        A2.0 A2.1; q{-A2.q Xab.q} A3.0 A3.1; -A0.1; -A0.0 -A0.1; -A2.1 A0.0 A1.0; -A2.0 -A2.1;
        p{-Xab.p eab.p.0 eab.p.1; -eab.p.0 t.p.a.0; -eab.p.0 Xba.0; -eab.p.1 t.p.a.1; -eab.p.1 Xba.1}
        q{-A2.q f.q} q{-A3.q -f.q} q{-A1.q -A3.q} q{-A3.q -A2.q} q{-A2.q -I.q} q{-Ra.q -A3.q}
        pq{-t.p.b.q -A0.q I.p} q{-Ra.q Xba.q}";
    family(class("state", "one", false), blocks, expected);
}

#[test]
fn the_families_of_prefixes_and_determinism() {
    let blocks = json!([
        {"family": "forward", "word": [0]}, {"family": "reach", "word": [0, 1]},
        {"family": "forward", "word": [0, 1, 0]}, {"family": "forward", "word": [1, 1]},
        {"family": "deterministic", "letter": 1}, {"family": "step", "word": lasso(&[1], &[0])},
    ]);
    let expected = "pq{-R.p -t.p.a.q Ra.q}
        q{-Rab.q r.0.q r.1.q; -r.0.q Ra.0; -r.0.q t.0.b.q; -r.1.q Ra.1; -r.1.q t.1.b.q}
        pq{-Rab.p -t.p.a.q Raba.q} pq{-Rb.p -t.p.b.q Rbb.q} p{-t.p.b.0 -t.p.b.1}
        p{-X.p e.p.0 e.p.1; -e.p.0 t.p.b.0; -e.p.0 Xa.0; -X.p -t.p.b.0 e.p.0;
          -e.p.1 t.p.b.1; -e.p.1 Xa.1; -X.p -t.p.b.1 e.p.1}";
    family(class("state", "one", true), blocks, expected);
}

#[test]
fn the_families_of_rings_and_patterns() {
    let ba = lasso(&[1], &[0, 1]);
    let blocks = json!([
        {"family": "progress", "word": ba, "state": 1}, {"family": "progress", "word": lasso(&[], &[0]), "state": 0},
        {"family": "back", "node": {"word": ba}}, {"family": "cycle", "node": {"word": ba}, "state": 0},
        {"family": "back", "node": {"pattern": [1, 1]}}, {"family": "cycle", "node": {"pattern": [1, 1]}, "state": 1},
    ]);
    let expected = |m: &dyn Fn(&str) -> String| {
        format!(
            "q{{-eba.1.q {} Wab.q}} pq{{-Wba.p -eba.p.q {} Wab.q}} pq{{-Wab.p -eab.p.q {} Wba.q}} -Wba.1;
            q{{-ea.0.q {} V.q}} pq{{-V.p -ea.p.q {} V.q}} -V.0;
            pq{{-t.p.b.q -Xab.q Xba.p}}
            q{{-t.0.b.q -{} Yab.q}} pq{{-Yba.p -t.p.b.q Yab.q}} pq{{-Yab.p -t.p.a.q Yba.q}} -Yba.0 Xba.0;
            pq{{-t.p.b.q -X2.q X1.p}} pq{{-t.p.a.q -X0.q X1.p}}
            q{{-t.1.b.q -{} Z02.q}} pq{{-Z02.p -t.p.a.q Z11.q}} pq{{-Z01.p -t.p.b.q Z02.q}}
            pq{{-Z12.p -t.p.a.q Z11.q}} pq{{-Z11.p -t.p.b.q Z12.q}} -Z11.1 X1.1",
            m("1.b.q"), m("p.b.q"), m("p.a.q"), m("0.a.q"), m("p.a.q"), m("0.b.q"), m("1.b.q"),
        )
    };
    family(
        class("transition", "many", false),
        blocks.clone(),
        &expected(&|edge| format!("m{edge}")),
    );
    family(class("state", "one", false), blocks, &expected(&|edge| format!("f{}", &edge[..1])));
}
