//! Signals, crashes, torn lines and rival runs.

use std::fs;
use std::process::{Child, Command, Stdio};

use serde_json::json;

use super::{checked, has_checkpoint, inputs, journal, json, ring, send, wait_until};
use crate::certified::HARD_COMPLEMENT;
use crate::support::{BUCHIMIN, Scratch, buchimin};

/// A run in the background. It does not outlive a failed test.
struct Running(Child);

impl Running {
    fn start(args: &[&str]) -> Self {
        Self(
            Command::new(BUCHIMIN)
                .args(args)
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        )
    }

    fn code(mut self) -> Option<i32> {
        self.0.wait().unwrap().code()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ended_already = self.0.kill().and_then(|()| self.0.wait());
    }
}

/// A batch that has finished a.ba, has saved bounds for b.ba, and has not begun c.ba.
fn stalled(scratch: &Scratch) -> Running {
    let folder =
        inputs(scratch, &[("a.ba", ring(1)), ("b.ba", HARD_COMPLEMENT.into()), ("c.ba", ring(2))]);
    let out = scratch.path("out");
    let running = Running::start(&["batch", &folder, "--out", &out, "--complement", "--threads=1"]);
    wait_until("a checkpoint", || has_checkpoint(&out));
    running
}

/// Reruns the stalled batch, and expects it to go on from the saved bounds.
fn assert_continues(scratch: &Scratch) {
    let out = scratch.path("out");
    buchimin(&["batch", &scratch.path("in"), "--out", &out, "--complement", "--timeout=5"])
        .exits(3);
    let records = checked(&out);
    let statuses: Vec<_> = records.iter().map(|record| &record["status"]).collect();
    assert_eq!(statuses, ["minimal", "bounded", "minimal"]);
    assert!(records[1]["resumed"].is_array(), "{}", records[1]);
    assert_eq!(journal(&out).iter().filter(|line| line["id"] == records[0]["id"]).count(), 1);
}

#[test]
fn the_termination_signal_leaves_certified_bounds_and_a_rival_is_turned_away() {
    let scratch = Scratch::new();
    let (running, out) = (stalled(&scratch), scratch.path("out"));
    buchimin(&["batch", &scratch.path("in"), "--out", &out, "--complement"]).refuses("another run");
    send(libc::SIGTERM, running.0.id());
    assert_eq!(running.code(), Some(3));
    let records = checked(&out);
    assert_eq!((records.len(), &records[1]["status"]), (2, &json!("bounded")));
    assert!(scratch.read("out/summary.txt").contains("not run"));
    buchimin(&["merge", &out]).refuses("unfinished shards: 0");
    assert_continues(&scratch);
}

#[test]
fn a_kill_keeps_the_saved_bounds_and_leaves_no_worker_behind() {
    let scratch = Scratch::new();
    drop(stalled(&scratch));
    assert_continues(&scratch);
}

#[test]
#[cfg(target_os = "linux")]
fn a_crash_takes_one_automaton_only_and_keeps_its_bounds() {
    let scratch = Scratch::new();
    let running = stalled(&scratch);
    let threads = fs::read_dir(format!("/proc/{}/task", running.0.id())).unwrap().flatten();
    let children: String =
        threads.flat_map(|it| fs::read_to_string(it.path().join("children"))).collect();
    send(libc::SIGKILL, children.trim().parse().expect("the run has one worker"));
    assert_eq!(running.code(), Some(2));
    let records = checked(&scratch.path("out"));
    assert_eq!(
        (&records[1]["status"], &records[2]["status"]),
        (&json!("failed"), &json!("minimal"))
    );
    assert!(records[1]["states"].is_u64() && records[1]["error"].to_string().contains("SIGKILL"));
}

#[test]
fn repeated_kills_lose_no_line_and_repeat_none() {
    let scratch = Scratch::new();
    let out = scratch.path("out");
    let args = ["census", "--states=2", "--letters=3", "--json", "--out", &out];
    let lines = || fs::read_to_string(scratch.path("out/results.jsonl")).unwrap_or_default();
    let mut before = String::new();
    for goal in (1..500).step_by(83) {
        let running = Running::start(&args);
        wait_until("more results", || lines().lines().count() >= goal);
        drop(running);
        assert!(lines().starts_with(&before));
        before = lines().split_inclusive('\n').filter(|line| line.ends_with('\n')).collect();
    }
    assert_eq!(json(&buchimin(&args).exits(0))["sizes"], json!({"1": 4404, "2": 7884}));
    assert_eq!(checked(&out).len(), journal(&out).len());
}

#[test]
fn a_torn_or_damaged_line_costs_only_its_automaton() {
    let scratch = Scratch::new();
    let folder = inputs(&scratch, &[("a.ba", ring(1)), ("b.ba", ring(2))]);
    let out = scratch.path("out");
    let args = ["batch", &folder, "--out", &out, "--threads=1"];
    buchimin(&args).exits(0);
    let whole = scratch.read("out/results.jsonl");
    let first = whole.find('\n').unwrap() + 1;
    for cut in [first, first + 1, first + 40, whole.len() - 1] {
        scratch.write("out/results.jsonl", &whole[..cut]);
        buchimin(&args).exits(0);
        assert!(scratch.read("out/results.jsonl").starts_with(&whole[..first]));
        assert_eq!((journal(&out).len(), checked(&out).len()), (2, 2));
    }
    scratch.write("out/results.jsonl", &whole[5..]);
    let run = buchimin(&args);
    assert!(run.stderr.contains("results.jsonl:1: ignoring a damaged line"), "{run:?}");
    run.exits(0);
    assert_eq!(scratch.read("out/results.jsonl").lines().count(), 3);
}
