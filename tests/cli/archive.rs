//! The stored certificates: each has the verdict that its index claims.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use buchimin_check::{Options, check};
use serde_json::Value;

use crate::support::fixture;

fn certificates(folder: &Path) -> Vec<PathBuf> {
    if folder.join("certificate.json").exists() {
        return vec![folder.to_owned()];
    }
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.filter(|path| path.is_dir()).flat_map(|path| certificates(&path)).collect()
}

/// Checks the certificates under `root` against the table of its README.md, in which a row names a
/// certificate, or a folder of them, and gives their verdicts.
fn check_against_index(root: &Path) -> Vec<PathBuf> {
    let index = fs::read_to_string(root.join("README.md")).unwrap();
    let mut claims = BTreeSet::new();
    for row in index.lines().filter(|line| line.starts_with("| `")) {
        let code: Vec<&str> = row.split('`').skip(1).step_by(2).collect();
        let verdicts = code.iter().filter(|text| text.starts_with("VERIFIED"));
        claims.extend(verdicts.map(|verdict| (root.join(code[0]), verdict.to_string())));
    }
    let (found, mut met) = (certificates(root), BTreeSet::new());
    for folder in &found {
        let report = check(folder, &Options::default());
        let verdict = report.verdict.to_string();
        let claim =
            claims.iter().find(|(row, claimed)| folder.starts_with(row) && *claimed == verdict);
        let claim = claim.unwrap_or_else(|| panic!("no row for {}:\n{report}", folder.display()));
        met.insert(claim.clone());
    }
    assert_eq!(met, claims, "a row has no certificate");
    found
}

fn manifest(folder: &Path) -> Value {
    serde_json::from_slice(&fs::read(folder.join("certificate.json")).unwrap()).unwrap()
}

#[test]
fn the_archive_proves_what_its_index_claims() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("certs");
    assert!(check_against_index(&root).len() >= 11);
    let michel = |m| (format!("michel-{m}"), format!("michel-{m}.ba"));
    for (name, input) in (1..=5).map(michel).chain([("michel-1-complement".into(), michel(1).1)]) {
        let mut options = Options::default();
        options.input = Some(root.join("inputs").join(input));
        assert_eq!(check(&root.join(&name), &options).reason, None);
        assert_eq!(manifest(&root.join(&name))["patterns"], Value::Array(Vec::new()));
    }
}

#[test]
fn the_frozen_certificates_verify_and_cover_the_format() {
    let frozen = check_against_index(Path::new(&fixture("format-1")));
    let manifests: Vec<Value> = frozen.iter().map(|folder| manifest(folder)).collect();
    let kinds =
        |values: Vec<&Value>| BTreeSet::from_iter(values.iter().map(|v| v.to_string())).len();
    let of = |key: &str| manifests.iter().map(|manifest| &manifest[key]).collect::<Vec<_>>();
    let items = |key| of(key).into_iter().flat_map(|list| list.as_array().unwrap());
    assert_eq!([kinds(of("class")), kinds(of("claim")), kinds(of("alphabet"))], [6, 3, 2]);
    assert_eq!(kinds(items("anchors").map(|anchor| &anchor["kind"]).collect()), 3);
    assert_eq!(kinds(items("blocks").map(|block| &block["family"]).collect()), 17);
}

#[test]
fn the_frozen_certificates_of_format_2_verify_and_cover_what_is_new() {
    let frozen = check_against_index(Path::new(&fixture("format-2")));
    let manifests: Vec<Value> = frozen.iter().map(|folder| manifest(folder)).collect();
    assert!(manifests.iter().all(|manifest| manifest["format"] == 2));
    let anchors = ["stop", "start", "peak"].map(|kind| ("anchors", "kind", kind));
    let families = ["stops", "weave", "origin", "cuts", "ring", "exchange", "shortcut", "sorted"];
    let blocks = families.map(|family| ("blocks", "family", family));
    for (list, key, name) in anchors.into_iter().chain(blocks) {
        let mut items = manifests.iter().flat_map(|manifest| manifest[list].as_array().unwrap());
        assert!(items.any(|item| item[key] == name), "{name}");
    }
}

#[test]
fn the_frozen_certificates_of_format_3_verify_and_cover_what_is_new() {
    let frozen = check_against_index(Path::new(&fixture("format-3")));
    let manifests: Vec<Value> = frozen.iter().map(|folder| manifest(folder)).collect();
    assert!(manifests.iter().all(|manifest| manifest["format"] == 3));
    let blocks = || manifests.iter().flat_map(|manifest| manifest["blocks"].as_array().unwrap());
    for family in ["approach", "arrive", "mix", "include"] {
        assert!(blocks().any(|block| block["family"] == family), "{family}");
    }
    let loops = blocks().filter(|block| block["family"] == "loop");
    let kinds = loops.map(|it| (it["accepts"].as_bool(), it["node"].get("pattern").is_some()));
    assert_eq!(BTreeSet::from_iter(kinds).len(), 4);
    assert!(blocks().any(|block| block["inf"].to_string().contains("false")));
}
