//! A certificate is reproducible, travels well, and appears whole or not at all.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Instant;

use buchimin_check::Verdict::Minimal;

use crate::certified::{contents, example, hard, json, report_about, verdict};
use crate::support::{BUCHIMIN, Scratch, buchimin, fixture, parse, run, tool};

/// Makes the example's certificate in `cert`, and gives its path.
fn certify(scratch: &Scratch) -> String {
    let cert = scratch.path("cert");
    buchimin(&["minimize", &example("original.hoa"), "--cert", &cert]).exits(0);
    cert
}

/// Runs a shell script in `scratch`, with the minimizer as `$0`.
fn shell(scratch: &Scratch, script: &str) -> crate::support::Run {
    let mut command = Command::new("sh");
    command.env("GIT_CONFIG_GLOBAL", "/dev/null").env_remove("GIT_DIR");
    run(command.args(["-ec", script, BUCHIMIN]).current_dir(scratch.root()), "")
}

#[test]
fn one_thread_gives_the_same_bytes_in_any_place_and_environment() {
    let text = fs::read(example("original.hoa")).unwrap();
    for options in ["", "--complement", "--acceptance transition --initial many"] {
        let (here, there) = (Scratch::new(), Scratch::new());
        here.write("a.hoa", &text);
        there.write("other name", &text);
        let minimize = format!("\"$0\" minimize --threads 1 {options}");
        let first = shell(&here, &format!("{minimize} a.hoa --cert cert")).exits(0);
        let environment = "TZ=Asia/Tokyo LC_ALL=tr_TR.UTF-8 CADICAL_SEED=7 CADICAL_PHASE=0 \
            CADICAL_SHUFFLE=1 CADICAL_VERBOSE=2 CADICAL_API_TRACE=trace CADICALAPITRACE=trace";
        let script =
            format!("{environment} {minimize} \"$PWD/other name\" --cert x/y --timeout 9999");
        assert_eq!(shell(&there, &script).exits(0), first);
        assert_eq!(contents(there.path("x/y")), contents(here.path("cert")), "{options}");
        assert!(!there.root().join("trace").exists());
        // Nor does an earlier certificate in the folder matter.
        shell(&here, &format!("cat a.hoa | {minimize} --cert cert")).exits(0);
        assert_eq!(contents(there.path("x/y")), contents(here.path("cert")), "{options}");
    }
}

#[test]
fn the_versions_of_tool_and_solver_are_recorded() {
    let scratch = Scratch::new();
    certify(&scratch);
    let tool = &json(&scratch.read("cert/certificate.json"))["tool"];
    assert_eq!(tool["buchimin"], env!("CARGO_PKG_VERSION"));
    assert!(tool["solver"].as_str().unwrap().starts_with("cadical-2."), "{tool}");
}

#[test]
fn a_certificate_survives_git_with_either_conversion_of_line_ends() {
    if tool("git", &["--version"]).is_none() {
        return;
    }
    for (input, size, conversion) in
        [(example("original.hoa"), 5, "true"), (fixture("windows.hoa"), 3, "input")]
    {
        let scratch = Scratch::new();
        buchimin(&["minimize", &input, "--cert", &scratch.path("repo/cert")]).exits(0);
        let git = format!("git -c core.autocrlf={conversion} -c user.name=a -c user.email=a@b");
        let script = format!(
            "cd repo; {git} init -q; {git} add .; {git} commit -qm a; {git} clone -q . ../clone"
        );
        shell(&scratch, &script).exits(0);
        let clone = scratch.path("clone/cert");
        assert_ne!(contents(&clone), contents(scratch.path("repo/cert")));
        let report = report_about(&clone, &input);
        assert_eq!(report.verdict, Minimal(size), "{report}");
        assert!(report.to_string().contains("line end"), "{report}");
    }
}

#[test]
fn a_certificate_survives_zip() {
    if tool("zip", &["-v"]).and(tool("unzip", &["-v"])).is_none() {
        return;
    }
    let scratch = Scratch::new();
    certify(&scratch);
    // -l turns line ends into those of Windows.
    let script = "zip -qr a cert; unzip -qd a a.zip; zip -qrl b cert; unzip -qd b b.zip";
    shell(&scratch, script).exits(0);
    assert_eq!(verdict(&scratch.path("a/cert")), Minimal(5));
    assert_eq!(verdict(&scratch.path("b/cert")), Minimal(5));
}

#[test]
fn a_kill_at_any_moment_leaves_the_old_certificate_or_the_new_one() {
    const MOMENTS: u32 = 60;
    let scratch = Scratch::new();
    let cert = certify(&scratch);
    scratch.write("cert/notes.txt", "mine");
    let start = |formula| {
        let args = ["minimize", "--threads", "1", "--ltl", formula, "--cert", &cert];
        Command::new(BUCHIMIN).args(args).stdout(Stdio::null()).spawn().unwrap()
    };
    let began = Instant::now();
    assert!(start("Ga").wait().unwrap().success());
    let whole_run = began.elapsed();
    for moment in 0..MOMENTS {
        let mut child = start(if verdict(&cert) == Minimal(1) { "Fa" } else { "Ga" });
        std::thread::sleep(whole_run * moment / MOMENTS);
        child.kill().and_then(|()| child.wait()).unwrap();
        assert_eq!(scratch.read("cert/notes.txt"), "mine");
        assert!(matches!(verdict(&cert), Minimal(1 | 2)), "moment {moment}");
    }
    // What the killed runs left beside it has no manifest, or is whole.
    for name in contents(scratch.root()).keys() {
        if let Some(folder) = name.strip_suffix("certificate.json") {
            assert!(matches!(verdict(&scratch.path(folder)), Minimal(1 | 2)), "{folder}");
        }
    }
}

#[test]
fn a_full_disk_changes_nothing_and_the_result_is_still_printed() {
    let scratch = Scratch::new();
    fs::copy(example("original.hoa"), scratch.path("a.hoa")).unwrap();
    buchimin(&["minimize", "--ltl", "Ga", "--cert", &scratch.path("cert")]).exits(0);
    scratch.write("cert/notes.txt", "mine");
    let before = contents(scratch.root());
    // With no block the first file fails, and with one the manifest.
    for (blocks, folder) in [(0, "cert"), (1, "cert"), (1, "new")] {
        let script = format!("ulimit -f {blocks}; exec \"$0\" minimize a.hoa --cert {folder}");
        let run = shell(&scratch, &script);
        assert!(run.stderr.contains("cannot write a certificate"), "{run:#?}");
        assert_eq!(parse(run.exits(2)).states(), 5);
        assert_eq!(contents(scratch.root()), before);
    }
}

#[test]
fn a_bad_destination_is_reported_before_the_search_and_left_alone() {
    let scratch = Scratch::new();
    hard(&scratch);
    let setup =
        "echo a >file; mkdir -p mine tree/sub; echo b >mine/automaton.hoa; echo c >tree/sub/c";
    shell(&scratch, setup).exits(0);
    let before = contents(scratch.root());
    for (folder, cause) in [
        ("file", "file: cannot write"),
        ("file/below", "file/below: cannot write"),
        ("mine", "would be lost"),
        ("tree", "holds the folder"),
        (".", "working directory"),
    ] {
        for command in ["minimize --complement", "audit"] {
            let script = format!("\"$0\" {command} hard.ba --json --timeout 60 --cert {folder}");
            let run = shell(&scratch, &script);
            // A search would have printed its line.
            assert_eq!(run.stdout, "");
            run.refuses(cause);
        }
    }
    assert_eq!(contents(scratch.root()), before);
}

#[test]
fn a_new_certificate_replaces_all_of_the_old_one_and_nothing_else() {
    let scratch = Scratch::new();
    let (cert, link) = (certify(&scratch), scratch.path("link"));
    scratch.write("cert/notes.txt", "mine");
    std::os::unix::fs::symlink(&cert, &link).unwrap();
    buchimin(&["minimize", &fixture("plain.ba"), "--cert", &link]).exits(0);
    assert_eq!(verdict(&cert), Minimal(3));
    assert!(contents(&cert).keys().all(|name| !name.ends_with(".hoa")));
    assert_eq!(scratch.read("cert/notes.txt"), "mine");
    assert_eq!(fs::read_dir(scratch.root()).unwrap().count(), 2);
}
