//! What the tests of certificates share.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use buchimin_check::{Options, Report, Verdict, check};
use serde_json::Value;

use crate::support::Scratch;

pub fn example(name: &str) -> String {
    format!("{}/examples/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// A HOA automaton with the `header` lines for its starts and propositions.
pub fn buchi(header: &str, body: &str) -> String {
    format!("HOA: v1\n{header}\nAcceptance: 1 Inf(0)\n--BODY--\n{body}\n--END--\n")
}

/// A random automaton. The minimum for its complement is far out of reach, but bounds come at once.
pub const HARD_COMPLEMENT: &str = include_str!("../fixtures/own/hard-complement.ba");

pub fn hard(scratch: &Scratch) -> String {
    scratch.write("hard.ba", HARD_COMPLEMENT)
}

pub fn verdict(folder: &str) -> Verdict {
    check(folder.as_ref(), &Options::default()).verdict
}

/// The checker's report on a certificate that must be about `input`.
pub fn report_about(folder: &str, input: &str) -> Report {
    let mut options = Options::default();
    options.input = Some(input.into());
    check(folder.as_ref(), &options)
}

#[track_caller]
pub fn json(line: &str) -> Value {
    serde_json::from_str(line).unwrap_or_else(|error| panic!("{error} in {line:?}"))
}

/// The lower bound and the size in a line of JSON.
#[track_caller]
pub fn bounds(line: &Value) -> (usize, usize) {
    let number = |key| line[key].as_u64().unwrap_or_else(|| panic!("no {key} in {line}")) as usize;
    (number("lower_bound"), number("states"))
}

/// Every file below `folder`, by its relative path, with its bytes.
pub fn contents(folder: impl AsRef<Path>) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let (name, path) = (entry.file_name().into_string().unwrap(), entry.path());
        if path.is_dir() {
            files.extend(contents(path).into_iter().map(|(k, v)| (format!("{name}/{k}"), v)));
        } else {
            files.insert(name, fs::read(path).unwrap());
        }
    }
    files
}
