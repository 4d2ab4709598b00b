//! Batches, censuses and their shards.

mod batch;
mod census;
mod kills;
mod shards;
mod slurm;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use buchimin_check::Verdict;
use serde_json::Value;

use crate::support::Scratch;

/// The word (a^(n−1)·b)^ω, which needs n states.
fn ring(states: usize) -> String {
    let steps: String = (1..states).map(|q| format!("a,[{}]->[{q}]\n", q - 1)).collect();
    format!("[0]\n{steps}b,[{}]->[0]\n[0]\n", states - 1)
}

/// Michel's automaton. No test waits for any complement of M9.
fn michel(m: usize) -> String {
    let mut text = "[0]\n".to_owned();
    for i in 1..=m {
        text += &format!("{i},[0]->[{i}]\n{i},[{i}]->[0]\n");
        text.extend((0..=m).map(|a| format!("{a},[{i}]->[{i}]\n")));
    }
    text + "[0]\n"
}

/// A folder `in` with the given files.
fn inputs(scratch: &Scratch, files: &[(&str, String)]) -> String {
    for (name, text) in files {
        let path = scratch.root().join("in").join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    scratch.path("in")
}

fn json(line: &str) -> Value {
    serde_json::from_str(line).unwrap()
}

fn journal(out: &str) -> Vec<Value> {
    fs::read_to_string(format!("{out}/results.jsonl")).unwrap().lines().map(json).collect()
}

/// The last record about each automaton, after the checker has confirmed each one's bounds.
fn checked(out: &str) -> Vec<Value> {
    let keyed = |record: Value| (record["id"].to_string(), record);
    let latest: BTreeMap<String, Value> = journal(out).into_iter().map(keyed).collect();
    for record in latest.values().filter(|record| !record["states"].is_null()) {
        let [lower, upper] =
            ["lower_bound", "states"].map(|k| record[k].as_u64().unwrap() as usize);
        let folder = Path::new(out).join(record["certificate"].as_str().unwrap());
        let report = buchimin_check::check(&folder, &Default::default());
        let claim =
            if lower == upper { Verdict::Minimal(upper) } else { Verdict::Bounds(lower, upper) };
        assert_eq!(report.verdict, claim, "{record}\n{report}");
    }
    let mut records: Vec<Value> = latest.into_values().collect();
    records.sort_by_key(|record| (record["file"].to_string(), record["index"].as_u64()));
    records
}

#[track_caller]
fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let patience = Instant::now() + Duration::from_secs(180);
    while !holds() {
        assert!(Instant::now() < patience, "waited in vain for {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// Whether a running search has saved its state.
fn has_checkpoint(out: &str) -> bool {
    let folders = fs::read_dir(format!("{out}/certs")).into_iter().flatten().flatten();
    let mut shown = folders.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    shown.any(|entry| entry.path().join("search-words.json").exists())
}

fn send(signal: i32, process: u32) {
    // SAFETY: `kill` takes no pointer.
    assert_eq!(unsafe { libc::kill(process.cast_signed(), signal) }, 0);
}
