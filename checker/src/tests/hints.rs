//! The file that `--hints` writes. Whether its hints suffice is tested with `buchimin-verified`.

use super::forge::{Forge, OFTEN, expect, hoa, lasso};
use crate::{Options, Report, Verdict, check};
use serde_json::json;
use std::fs;

struct Hinted {
    report: Report,
    hints: String,
    lrat: String,
}

impl Hinted {
    fn new(forge: &Forge) -> Self {
        let directory = forge.write();
        let [hints, lrat] = ["hints", "lrat"].map(|name| directory.path().join(name));
        let (mut options, read) = (Options::default(), fs::read_to_string);
        (options.hints, options.lrat) = (Some(hints.clone()), Some(lrat.clone()));
        let report = check(directory.path(), &options);
        Self { report, hints: read(hints).unwrap(), lrat: read(lrat).unwrap_or_default() }
    }

    fn count(&self, keyword: &str) -> usize {
        self.hints.lines().filter(|line| line.split(' ').next() == Some(keyword)).count()
    }
}

#[test]
fn hints_are_the_proof_and_a_witness_for_each_inclusion() {
    let with_via = Forge::often().file("via-1.hoa", hoa(2, OFTEN));
    let of_formula = Forge::often().file("original.ltl", "GFa\n");
    let cases = [(Forge::often(), 2, 0), (with_via, 4, 0), (Forge::complement(), 1, 0)];
    for (forge, witnesses, tableaux) in cases.into_iter().chain([(of_formula, 2, 2)]) {
        let hinted = Hinted::new(&forge);
        assert_eq!(hinted.report.to_string(), forge.report().to_string());
        assert!(!hinted.lrat.is_empty());
        assert!(hinted.hints.starts_with(&format!("{}hints 1\ncertificate ", hinted.lrat)));
        let counts = ["letter", "witness", "tableau", "objection"].map(|word| hinted.count(word));
        assert_eq!(counts, [2, witnesses, tableaux, 0]);
    }
}

#[test]
fn a_false_certificate_gets_an_objection_and_the_hints_that_exist() {
    let hinted = Hinted::new(&Forge::often().push("good", lasso(&[], &[0])));
    expect(&hinted.report, Verdict::NotVerified, "good word 1");
    assert!(!hinted.lrat.is_empty() && hinted.hints.starts_with(&hinted.lrat));
    assert_eq!(["objection", "witness", "unfinished"].map(|word| hinted.count(word)), [1, 2, 0]);

    let unreadable = Hinted::new(&Forge::often().set("/format", json!(99)));
    assert_eq!(unreadable.report.verdict, Verdict::Unknown);
    assert!(unreadable.count("unfinished") > 0);
}

#[test]
fn hints_that_cannot_be_written_give_no_verdict() {
    let directory = Forge::often().write();
    let options = Options { hints: Some(directory.path().join("no/hints")), ..Options::default() };
    expect(&check(directory.path(), &options), Verdict::Unknown, "cannot write");
}

#[test]
fn the_tableau_of_a_deadline_keeps_only_the_nearest_one() {
    let waiting = (1..12).map(|state| format!("State: {state} {{0}} [0] 0 [!0] {}\n", state + 1));
    let body =
        format!("State: 0 {{0}} [0] 0 [!0] 1\n{}State: 12 {{0}} [0] 0", String::from_iter(waiting));
    let forge = Forge::new(&hoa(13, &body), &hoa(13, &body), 13);
    let hinted = Hinted::new(&forge.file("original.ltl", "G(!a -> F[0:12] a)"));
    assert_eq!(hinted.report.verdict, Verdict::Bounds(1, 13));
    assert!((13..100).contains(&hinted.count("promise")), "{}", hinted.count("promise"));
}
