//! Faults of the machine: allocations and writes that fail, and too little memory.

#![cfg(target_os = "linux")]

use std::fs;
use std::process::{Command, Stdio};

use buchimin_check::Verdict::{Bounds, Minimal};

use crate::certified::{bounds, contents, example, json, verdict};
use crate::support::{BUCHIMIN, Run, Scratch, buchimin, fixture, run};

/// Compiles a library for `LD_PRELOAD`. The solver's own build needs the same compiler.
fn shim(scratch: &Scratch, source: &str) -> String {
    let library = scratch.path("shim.so");
    let language = if source.ends_with(".cc") { "c++" } else { "c" };
    let mut compiler = Command::new("c++");
    run(compiler.args(["-shared", "-fPIC", "-o", &library, "-x", language, source]), "").exits(0);
    library
}

fn under(shim: &str, args: &[&str]) -> Run {
    run(Command::new(BUCHIMIN).env("LD_PRELOAD", shim).args(args), "")
}

#[test]
fn a_failed_allocation_gives_true_bounds() {
    let scratch = Scratch::new();
    let library = shim(&scratch, &fixture("shims/failed-new.cc"));
    let mut stopped = 0;
    for call in (1..=40).map(|step| step * step * 47) {
        let mut command = Command::new(BUCHIMIN);
        command.env("LD_PRELOAD", &library).env("FAIL_AT", call.to_string());
        command.args(["minimize", "--ltl", "GF(a <-> XXb)", "--threads=1", "--json"]);
        let ended = run(&mut command, "");
        // Where the solver's binding catches no exception, the process ends without a result.
        if let Some(line) = ended.stdout.lines().next() {
            let (lower, upper) = bounds(&json(line));
            assert!(lower <= 4 && 4 <= upper, "FAIL_AT={call}: {ended:#?}");
            assert_eq!(ended.stderr.contains("memory ran out"), lower < upper, "{ended:#?}");
            stopped += usize::from(lower < upper);
        } else {
            assert_ne!(ended.code, Some(0));
        }
    }
    assert!(stopped >= 10, "only {stopped} runs met the fault and survived it");
}

#[test]
fn an_error_that_only_closing_or_flushing_reports_is_an_error() {
    let both = fs::read_to_string(fixture("shims/late-write-error.c")).unwrap();
    let without = |function: &str| both.replace(&format!("int {function}("), "int unused(");
    for source in [without("fdatasync"), without("close")] {
        let scratch = Scratch::new();
        let library = shim(&scratch, &scratch.write("shim.c", source));
        let (input, cert, out) =
            (example("original.hoa"), scratch.path("cert"), scratch.path("out"));
        under(&library, &["minimize", &input, "--cert", &cert]).refuses("quota");
        assert!(!scratch.root().join("cert").exists());
        under(&library, &["learn", "--good", "cycle{a}", "--cert", &cert]).refuses("quota");
        under(&library, &["audit", &input, "--cert", &cert]).refuses("quota");
        under(&library, &["batch", &input, "--out", &out]).refuses("quota");
        assert_eq!(json(&scratch.read("out/results.jsonl"))["status"], "failed");
    }
}

#[test]
fn a_certificate_that_is_lost_without_an_error_is_no_success_and_replaces_nothing() {
    let scratch = Scratch::new();
    let source = fs::read_to_string(fixture("shims/late-write-error.c")).unwrap();
    let silent = source.replace("errno = EDQUOT; return -1;", "return 0;");
    let library = shim(&scratch, &scratch.write("shim.c", silent));
    let (input, cert) = (example("original.hoa"), scratch.path("cert"));
    let refused = under(&library, &["minimize", &input, "--cert", &cert, "--json"]);
    assert_eq!(refused.stdout, "");
    refused.refuses("the checker refuses it");
    assert!(!scratch.root().join("cert").exists());
}

#[test]
fn a_rerun_of_a_batch_replaces_a_damaged_certificate() {
    let scratch = Scratch::new();
    let args = ["batch", &example("original.hoa"), "--out", &scratch.path("out"), "--threads=1"];
    buchimin(&args).exits(0);
    let record = json(&scratch.read("out/results.jsonl"));
    assert_eq!(record["verified"], true);
    let cert = scratch.path(&format!("out/{}", record["certificate"].as_str().unwrap()));
    let whole = contents(&cert);
    fs::write(format!("{cert}/proof.drat"), "").unwrap();
    buchimin(&args).exits(0);
    assert_eq!(contents(&cert), whole);
}

#[test]
fn a_batch_works_where_limits_cannot_be_set() {
    let scratch = Scratch::new();
    let refusing = "#include <errno.h>\n\
        int setrlimit(int resource, const void *limit) { errno = EINVAL; return -1; }\n\
        int setrlimit64(int resource, const void *limit) { errno = EINVAL; return -1; }\n";
    let library = shim(&scratch, &scratch.write("shim.c", refusing));
    under(&library, &["batch", &example("original.hoa"), "--out", &scratch.path("out")]).exits(0);
}

#[test]
fn the_memory_of_a_batch_follows_slurm() {
    let scratch = Scratch::new();
    for (name, value, bytes) in
        [("SLURM_MEM_PER_NODE", "500", 250u64 << 20), ("SLURM_MEM_PER_CPU", "100", 150 << 20)]
    {
        let mut command = Command::new(BUCHIMIN);
        command.env_remove("SLURM_MEM_PER_NODE").env(name, value).env("SLURM_CPUS_ON_NODE", "3");
        command.args([
            "batch",
            &example("original.hoa"),
            "--threads=2",
            "--out",
            &scratch.path(name),
        ]);
        run(&mut command, "").exits(0);
        assert_eq!(json(&scratch.read(&format!("{name}/results.jsonl")))["memory"], bytes);
    }
}

#[test]
fn a_search_stops_with_certified_bounds_before_it_passes_its_memory() {
    let scratch = Scratch::new();
    let (input, cert) = (crate::certified::hard(&scratch), scratch.path("cert"));
    let mut command = Command::new(BUCHIMIN);
    command.args(["minimize", &input, "--complement", "--memory=80M", "--cert", &cert]);
    let errors = fs::File::create(scratch.path("errors")).unwrap();
    #[allow(clippy::zombie_processes, reason = "`wait4` reaps it")]
    let child = command.stdout(Stdio::null()).stderr(errors).spawn().unwrap();
    let mut status = 0;
    // SAFETY: `rusage` is plain data, and both pointers outlive the call.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id().cast_signed(), &mut status, 0, &mut usage);
        usage
    };
    assert_eq!(libc::WEXITSTATUS(status), 3);
    assert!(scratch.read("errors").contains("memory ran out"));
    assert!(usage.ru_maxrss < 80 << 10, "{} KiB", usage.ru_maxrss);
    assert!(matches!(verdict(&cert), Bounds(2.., _)));
    buchimin(&["minimize", &example("original.hoa"), "--memory=80M", "--cert", &cert]).exits(0);
    assert_eq!(verdict(&cert), Minimal(5));
}
