//! The certificates of a batch must have the class of its plan, with its sets or its condition.

use super::certificates::{co_buchi, generalized};
use crate::tests::forge::Forge;
use crate::{Options, check_tree};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use std::fs;

/// What is wrong with a batch that has this class, the certificate and perhaps an impossible row.
fn faults(forge: &Forge, class: &Value, with_impossible: bool) -> String {
    let (folder, digest) =
        (tempfile::tempdir().unwrap(), Sha256::digest(&forge.files["input.hoa"]));
    let id = &format!("{digest:x}")[..20];
    fs::create_dir(folder.path().join("certs")).unwrap();
    fs::rename(forge.write().path(), folder.path().join("certs").join(id)).unwrap();
    let plan = json!({
        "format": 1, "problem": {"class": class, "complement": false, "words_only": false},
        "shard": "0/2", "inputs": "", "tasks": [[id, 1], ["other", 1]],
    });
    let size = &forge.manifest["size"];
    let mut rows = vec![json!({
        "id": id, "automata": 1, "status": "minimal", "states": size, "lower_bound": size,
        "seconds": 0.0, "certificate": format!("certs/{id}"),
    })];
    rows.extend(with_impossible.then(|| {
        json!({"id": "other", "automata": 1, "status": "impossible", "lower_bound": 1, "seconds": 0.0})
    }));
    fs::write(folder.path().join("run.json"), plan.to_string()).unwrap();
    let journal = String::from_iter(rows.iter().map(|row| format!("{row}\n")));
    fs::write(folder.path().join("results.jsonl"), journal).unwrap();
    let checked = check_tree(&[folder.path().to_owned()], &Options::default());
    checked.into_iter().filter_map(|own| own.report.reason).collect()
}

#[test]
fn a_batch_and_its_certificates_have_the_same_sets_or_condition() {
    for (forge, key, same, other) in [
        (generalized(), "sets", json!(2), json!(3)),
        (co_buchi(), "condition", json!("(Fin( 0 ))"), json!("Fin(1)")),
    ] {
        let mut class = forge.manifest["class"].clone();
        class[key] = same;
        assert_eq!(faults(&forge, &class, false), "");
        class[key] = other;
        assert!(faults(&forge, &class, false).contains("another claim or class than the run"));
        class.as_object_mut().unwrap().remove(key);
        assert!(faults(&forge, &class, false).contains("another claim or class than the run"));
    }
    let mut class = co_buchi().manifest["class"].clone();
    class["sets"] = json!(1);
    assert!(faults(&co_buchi(), &class, false).contains("both `sets` and `condition`"));
}

#[test]
fn only_some_classes_can_lack_an_automaton() {
    let safe = super::certificates::automaton(1, "t", "State: 0 [0] 0");
    let looping = Forge::new(&safe, &safe, 1).among("sets", json!(0));
    for (forge, is_possible) in [(co_buchi(), true), (looping, true), (generalized(), false)] {
        let found = faults(&forge, &forge.manifest["class"], true);
        assert_eq!(found.is_empty(), is_possible, "{found}");
    }
}
