//! Runs the `console` blocks of the manual, and compares what they print with the page.
//!
//! The commands of a page run in order, in a folder that holds a copy of `examples`. In the
//! expected output `…` stands for any text.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{BUCHIMIN, Scratch, run, tool};

/// Outside programs that the pages use, with an option that makes each succeed.
const OUTSIDE: [(&str, &str); 5] = [
    ("rate", "--version"),
    ("cadical", "--version"),
    ("zip", "-v"),
    ("unzip", "-v"),
    ("sha256sum", "--version"),
];

/// Each command with its output.
fn sessions(page: &str) -> Vec<(&str, String)> {
    let mut steps: Vec<(&str, String)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|&line| line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => steps.push((command, String::new())),
                None => steps.last_mut().expect("a command comes first").1 += &format!("{line}\n"),
            }
        }
    }
    steps
}

fn matches(pattern: &str, text: &str) -> bool {
    let Some((head, tail)) = pattern.split_once('…') else { return pattern == text };
    text.strip_prefix(head).is_some_and(|rest| {
        (0..=rest.len()).filter_map(|skip| rest.get(skip..)).any(|end| matches(tail, end))
    })
}

fn follow(page: &str) {
    let (root, built) =
        (Path::new(env!("CARGO_MANIFEST_DIR")), Path::new(BUCHIMIN).parent().unwrap());
    // Absent when only this package is built.
    if tool(built.join("buchimin-check"), &["--version"]).is_none() {
        return;
    }
    let (scratch, text) = (Scratch::new(), fs::read_to_string(root.join(page)).unwrap());
    run(Command::new("cp").arg("-R").arg(root.join("examples")).arg(scratch.root()), "").exits(0);
    let path = format!("{}:{}", built.display(), std::env::var("PATH").unwrap());
    let (steps, mut status) = (sessions(&text), 0);
    assert!(!steps.is_empty());
    for (command, expected) in steps {
        let mut needed = OUTSIDE.iter().filter(|(name, _)| command.split(' ').any(|w| w == *name));
        if needed.any(|&(name, probe)| tool(name, &[probe]).is_none()) {
            return;
        }
        let script = format!("exec 2>&1; (exit {status}); {command}");
        let mut shell = Command::new("sh");
        let done =
            run(shell.args(["-c", &script]).env("PATH", &path).current_dir(scratch.root()), "");
        assert!(matches(&expected, &done.stdout), "{page}: $ {command}\n{}", done.stdout);
        status = done.code.unwrap();
    }
}

#[test]
fn the_readme() {
    follow("README.md");
}

#[test]
fn the_page_on_minimizing() {
    follow("docs/minimizing.md");
}

#[test]
fn the_page_on_other_acceptance() {
    follow("docs/acceptance.md");
}

#[test]
fn the_page_on_auditing() {
    follow("docs/auditing.md");
}

#[test]
fn the_page_on_archiving() {
    follow("docs/archiving.md");
}

#[test]
fn the_page_on_verifying() {
    follow("docs/verifying.md");
}

#[test]
fn the_page_on_formats() {
    follow("docs/formats.md");
}
