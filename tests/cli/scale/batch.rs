//! What a batch reads, writes, and does again.

use std::fs;

use serde_json::{Value, json};

use super::{checked, inputs, journal, json, michel, ring};
use crate::support::{Scratch, buchimin, fixture, piped};

fn column(records: &[Value], key: &str) -> Value {
    records.iter().map(|record| record[key].clone()).collect()
}

#[test]
fn folders_are_walked_and_a_bad_file_stays_alone() {
    let scratch = Scratch::new();
    let files = [
        ("a.ba", ring(2)),
        ("b.hoa", "HOA: v1 States: x".to_owned()),
        ("deep/c.ba", ring(3)),
        ("deep/twin.ba", ring(2)),
        ("notes.txt", "no automaton".to_owned()),
    ];
    let (folder, out) = (inputs(&scratch, &files), scratch.path("in/out"));
    // The second time, the input folder holds certificates.
    for _ in 0..2 {
        let run = buchimin(&["batch", &folder, "--out", &out, "--json"]);
        assert!(run.stderr.contains("notes.txt"), "{run:?}");
        let line = json(&run.exits(2));
        assert_eq!((&line["sizes"], &line["invalid"]), (&json!({"2": 2, "3": 1}), &json!(1)));
        assert_eq!(journal(&out).len(), 4);
    }
    let records = checked(&out);
    assert_eq!(column(&records, "states"), json!([2, null, 3, 2]));
    assert!(records[1]["error"].as_str().unwrap().contains("b.hoa:1:"));
    assert!(scratch.read("in/out/summary.txt").contains("invalid"));
}

#[test]
fn every_format_and_streams_give_what_minimize_gives() {
    let scratch = Scratch::new();
    let names = ["stream.hoa", "utf16.hoa", "spot.never", "spot.lbtt", "propositional.gff"];
    let (files, out) = (names.map(fixture), scratch.path("out"));
    let paths: Vec<&str> = files.iter().map(String::as_str).chain(["-"]).collect();
    let stream = fs::read(&files[0]).unwrap();
    let options = ["--complement", "--acceptance", "transition", "--threads", "1"];
    let alone = piped(&[&["minimize", "--json"], &options[..], &paths].concat(), &stream).exits(0);
    piped(&[&["batch", "--out", &out], &options[..], &paths].concat(), &stream).exits(0);
    let alone: Vec<Value> = alone.lines().map(json).collect();
    for key in ["file", "index", "status", "input_states", "states"] {
        assert_eq!(column(&journal(&out), key), column(&alone, key), "{key}");
    }
    assert_eq!(checked(&out).len(), alone.len());
}

#[test]
fn a_rerun_notices_changed_inputs_lost_certificates_and_other_options() {
    let scratch = Scratch::new();
    let folder = inputs(&scratch, &[("a.ba", ring(2)), ("b.ba", ring(3)), ("c.ba", ring(4))]);
    let out = scratch.path("out");
    let args = ["batch", &folder, "--out", &out, "--json", "--threads", "1"];
    buchimin(&args).exits(0);
    scratch.write("in/a.ba", ring(5));
    fs::rename(scratch.path("in/b.ba"), scratch.path("in/moved.ba")).unwrap();
    let first = journal(&out);
    fs::remove_dir_all(format!("{out}/{}", first[2]["certificate"].as_str().unwrap())).unwrap();
    let run = buchimin(&args);
    assert!(run.stderr.contains("changed or gone"), "{run:?}");
    assert_eq!(json(&run.exits(0))["sizes"], json!({"3": 1, "4": 1, "5": 1}));
    let second = journal(&out);
    assert_eq!(column(&second, "states"), json!([2, 3, 4, 3, 5, 4]));
    assert_eq!(second[3]["seconds"], first[1]["seconds"]);
    assert_eq!(checked(&out).len(), 4, "the result for the old a.ba is kept");

    for option in ["--complement", "--words-only", "--deterministic"] {
        buchimin(&[&args[..], &[option]].concat()).refuses("it holds the results of");
    }
    assert_eq!(journal(&out), second);
}

#[test]
fn more_time_continues_an_open_case_and_the_same_time_does_not() {
    let scratch = Scratch::new();
    // It is complemented at once, and its minimum takes far longer than these runs.
    let file = format!("{}/certs/inputs/census-3-2-606916.ba", env!("CARGO_MANIFEST_DIR"));
    let out = scratch.path("out");
    let tries = |more: &[&str]| {
        let args = ["batch", &file, "--out", &out, "--complement", "--threads", "1", "--timeout"];
        buchimin(&[&args, more].concat()).exits(3);
        journal(&out).len()
    };
    assert_eq!([tries(&["0.7"]), tries(&["0.7"]), tries(&["0.1"]), tries(&["0.8"])], [1, 1, 1, 2]);
    assert_eq!(tries(&["0.1", "--retry"]), 3);
    for pair in journal(&out).windows(2) {
        assert_eq!(pair[1]["resumed"], json!([pair[0]["lower_bound"], pair[0]["states"]]));
    }
    assert_eq!(checked(&out)[0]["status"], "bounded");
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_memory_takes_one_automaton_only() {
    let scratch = Scratch::new();
    let folder = inputs(&scratch, &[("a.ba", ring(1)), ("b.ba", michel(9)), ("c.ba", ring(2))]);
    let out = scratch.path("out");
    let tries = |memory: &str| {
        let args =
            ["batch", &folder, "--out", &out, "--complement", "--threads=1", "--timeout=100"];
        buchimin(&[&args[..], &["--memory", memory]].concat()).exits(2);
        journal(&out).len()
    };
    assert_eq!([tries("20M"), tries("20M"), tries("21M")], [3, 3, 4]);
    let records = checked(&out);
    assert_eq!(column(&records, "status"), json!(["minimal", "failed", "minimal"]));
    assert_eq!(records[1]["error"], "out of memory");
}

#[test]
fn a_file_name_is_text_in_the_csv() {
    let scratch = Scratch::new();
    let names = ["=1+1.ba", " @x;-y.ba", "a,\"b\"\n.ba"];
    names.iter().for_each(|name| _ = scratch.write(name, ring(1)));
    let mut command = std::process::Command::new(crate::support::BUCHIMIN);
    command.current_dir(scratch.root()).args(["batch", "--out", "out"]).args(names);
    crate::support::run(&mut command, "").exits(0);
    let csv = scratch.read("out/results.csv");
    let cells = [",'=1+1.ba,1,", ",' @x;'-y.ba,1,", r#","a,""b"" .ba",1,"#];
    assert_eq!(csv.lines().count(), 4);
    assert!(csv.lines().skip(1).zip(cells).all(|(line, cell)| line.contains(cell)), "{csv}");
}

#[test]
fn bad_usage_is_refused_and_destroys_nothing() {
    let scratch = Scratch::new();
    let (folder, out) = (inputs(&scratch, &[("a.ba", ring(1))]), scratch.path("out"));
    buchimin(&["batch", &scratch.path("absent"), "--out", &out]).refuses("absent");
    buchimin(&["batch", &folder, "--out", &folder]).refuses("input folder itself");
    buchimin(&["batch", &folder, "--out", &out, "--memory", "100"]).refuses("with a unit");
    buchimin(&["batch", &folder, "--out", &out, "--shard", "2/2"]).refuses("I < N");
    fs::create_dir(&out).unwrap();
    buchimin(&["batch", &out, "--out", &folder]).refuses("no automaton");
    scratch.write("out/results.csv", "mine");
    buchimin(&["batch", &folder, "--out", &out]).refuses("results.csv");
    assert_eq!(scratch.read("out/results.csv"), "mine");
}
