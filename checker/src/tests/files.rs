//! The directory of a certificate, and its manifest.

use super::forge::{Forge, OFTEN, expect, hoa};
use crate::Verdict::{self, Minimal, NotVerified, Unknown};
use crate::{Options, check};
use serde_json::json;
use std::fs;
use std::io::Write;

/// Checks a certificate after one of its files is edited behind the back of its digest.
#[track_caller]
fn edited(forge: &Forge, name: &str, [old, new]: [&str; 2], verdict: Verdict, words: &str) {
    let directory = forge.write();
    let path = directory.path().join(name);
    fs::write(&path, fs::read_to_string(&path).unwrap_or_default().replace(old, new)).unwrap();
    expect(&check(directory.path(), &Options::default()), verdict, words);
}

#[test]
fn damage_is_told_from_converted_line_ends() {
    let forge = Forge::often();
    edited(
        &forge,
        "input.hoa",
        ["v1", "v1 "],
        NotVerified,
        "input.hoa: the file does not match its digest",
    );
    for name in ["input.hoa", "proof.drat"] {
        edited(
            &forge,
            name,
            ["\n", "\r\n"],
            Minimal(2),
            &format!("line ends of {name} were converted"),
        );
    }
    edited(&forge, "certificate.json", ["\n", "\r\n"], Minimal(2), "");
    let windows = forge.file("input.hoa", hoa(2, OFTEN).trim_end().replace('\n', "\r\n"));
    edited(
        &windows,
        "input.hoa",
        ["\r\n", "\n"],
        Minimal(2),
        "line ends of input.hoa were converted",
    );
}

#[test]
fn only_the_listed_files_of_the_directory_count() {
    let forge = Forge::often();
    for name in ["notes.txt", "README", "via-x.hoa", "input.txt", "proof.lrat"] {
        edited(&forge, name, ["", "x"], Minimal(2), "");
    }
    for name in ["input.ba", "original.ltl", "via-7.hoa", "proof.drat.gz"] {
        edited(&forge, name, ["", "x"], NotVerified, &format!("{name} is not listed"));
    }
    for name in [
        "../input.hoa",
        "/input.hoa",
        "original./../../x",
        "original.\\..\\x",
        "via-1/../../x.hoa",
        "x",
    ] {
        forge.clone().set("/sha256", json!({name: "0"})).is_rejected("no file of a certificate");
    }
    forge.clone().file("input.ba", "a,p->p").is_rejected("more than one input file");
    forge.clone().without("proof.drat").is_rejected("no proof file");
    forge.clone().without("automaton.hoa").is_rejected("no automaton file");
    forge.clone().set("/sha256", json!({"via-1.hoa": "0"})).is_unknown("via-1.hoa: ");
    forge.file("input.hoa", "a,p->p").is_unknown("input.hoa is not in the format of its name");
}

#[cfg(unix)]
#[test]
fn a_link_is_not_followed() {
    let (directory, other) = (Forge::often().write(), Forge::often().write());
    let [link, target] = [&directory, &other].map(|own| own.path().join("input.hoa"));
    fs::remove_file(&link).and_then(|()| std::os::unix::fs::symlink(target, link)).unwrap();
    expect(
        &check(directory.path(), &Options::default()),
        NotVerified,
        "input.hoa: not a regular file",
    );
}

#[test]
fn the_manifest_is_read_strictly() {
    for (edit, reason) in [
        (["\"format\": 1", "\"format\": 4, \"new\": 0"], "reads formats 1 to 3, not format 4"),
        (["\"size\"", "\"extra\": 0, \"size\""], "unknown field `extra`"),
        (["\"size\"", "\"size\": 1, \"size\""], "duplicate field `size`"),
        (["\"patterns\": [],", ""], "missing field `patterns`"),
        (["\"state\": 0", "\"state\": 0, \"state\": 0"], "duplicate field `state`"),
        (["\"family\": \"step\"", "\"family\": \"step\", \"state\": 0"], "unknown field `state`"),
        (["\"family\": \"step\"", "\"family\": \"clause\""], "unknown variant `clause`"),
        (["\"proof.drat\"", "\"proof.drat\": \"\", \"proof.drat\""], "listed twice"),
        (["\"sha256\": {", "\"sha256\": 0, \"x\": {"], "expected an object of digests"),
        (["\"size\": 2", "\"size\": -2"], "invalid value"),
    ] {
        edited(&Forge::often(), "certificate.json", edit, Unknown, reason);
    }
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).unwrap()
}

#[test]
fn a_proof_may_be_compressed() {
    let packed = gzip(&Forge::often().files["proof.drat"]);
    let forge = Forge::often().without("proof.drat");
    forge.clone().file("proof.drat.gz", &packed).gives(Minimal(2), "");
    forge.file("proof.drat.gz", &packed[..12]).is_unknown("proof.drat.gz: ");
}

#[test]
fn text_from_a_file_cannot_print_a_verdict() {
    let report =
        Forge::often().set("/claim", json!("x\ns VERIFIED MINIMAL 1\n")).report().to_string();
    assert_eq!(
        report.lines().filter(|line| !line.starts_with("c ")).collect::<Vec<_>>(),
        ["s UNKNOWN"]
    );
}

#[test]
fn an_ignored_header_is_stated() {
    let input = hoa(2, OFTEN).replace("Start:", "Odd: 1 even: \"x\" Start:");
    let forge = Forge::often().file("input.hoa", input);
    forge.gives(Minimal(2), "Warning: in input.hoa, the header Odd: is ignored.\nThe alphabet");
}

#[test]
fn no_file_passes_for_a_part_of_the_certificate() {
    let forge = Forge::often();
    for name in ["automaton.hoa ", "Input.hoa", "certificate.json\u{200b}", "original.pml"] {
        edited(&forge, name, ["", "x"], NotVerified, "is not listed");
    }
    edited(&forge, "automaton.never", ["", "x"], Minimal(2), "\"automaton.never\" is no part");
    for name in ["original.txt", "original.gff to the input was checked. The"] {
        forge.clone().file(name, "").is_rejected("which is no file of a certificate");
    }
}

#[test]
fn the_manifest_has_one_spelling() {
    let word = json!([[], [0, 1]]);
    for (pointer, value, reason) in [
        ("/class", json!(["state", "one", false]), "class must be an object"),
        ("/claim", json!({"equivalent": null}), "claim must be a string"),
        ("/class/initial", json!({"one": null}), "initial must be a string"),
        ("/good/0", word.clone(), "each of good must be an object"),
        ("/anchors/0/tail", word.clone(), "tail must be an object"),
        ("/blocks/0", json!(["anchor", 0]), "each of blocks must be an object"),
        ("/blocks/1/word", word, "word must be an object"),
    ] {
        Forge::often().set(pointer, value).is_unknown(reason);
    }
}
