//! Finds the automata and formulas of a batch in files, folders and streams.
//!
//! An automaton's id is a digest of its text. So a changed automaton is a new one, whose results
//! replace none, and one that has only moved keeps its results.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::Task;
use crate::base::error::Error;
use crate::certificate::digest;
use crate::library::source::{Content, Source};

pub const EXTENSIONS: [&str; 8] = ["hoa", "ba", "gff", "never", "pml", "spin", "lbtt", "ltl"];
/// 80 bits.
const ID_DIGITS: usize = 20;

/// The files to read, in an order that is the same on every machine.
#[derive(Default)]
pub struct Files {
    pub found: Vec<PathBuf>,
    /// What the folders hold besides.
    pub skipped: Vec<PathBuf>,
}

impl Files {
    /// The named files, and those in or below the named folders but not below `out`.
    pub fn find(paths: &[PathBuf], out: &Path) -> Result<Self, Error> {
        let (mut files, out) = (Self::default(), out.canonicalize().ok());
        for path in paths {
            let about = || path.metadata().map_err(|error| Error::io(path, "read", &error));
            if path == Path::new("-") || !about()?.is_dir() {
                files.found.push(path.clone());
            } else if path.canonicalize().ok() == out {
                let error = Error::new("the results cannot go into the input folder itself");
                return Err(error
                    .in_file(path.display())
                    .with_remedy("use a subfolder for `--out`"));
            } else {
                files.walk(path, out.as_deref())?;
            }
        }
        Ok(files)
    }

    fn walk(&mut self, folder: &Path, out: Option<&Path>) -> Result<(), Error> {
        let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let mut entries = entries.map_err(|error| Error::io(folder, "list", &error))?;
        entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        entries.sort_by_key(fs::DirEntry::file_name);
        for path in entries.iter().map(fs::DirEntry::path) {
            let extension = path.extension().unwrap_or_default();
            let known = EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known));
            let results = || {
                path.join(super::folder::PLAN).exists()
                    && path.join(super::folder::JOURNAL).exists()
            };
            if path.is_dir() && path.canonicalize().ok().as_deref() == out {
                continue;
            } else if path.is_dir() && !path.is_symlink() && !results() {
                self.walk(&path, out)?;
            } else if known && (path.is_file() || !path.exists()) {
                self.found.push(path);
            } else {
                self.skipped.push(path);
            }
        }
        Ok(())
    }
}

/// How to read the file at `path`.
pub fn content(path: &Path) -> Content {
    let formulas = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ltl"));
    if formulas { Content::Formulas } else { Content::Any }
}

#[derive(Default)]
pub struct Tasks {
    pub list: Vec<Task>,
    /// How often each digest has occurred.
    seen: HashMap<String, usize>,
}

impl Tasks {
    /// Adds what was read as automaton number `index` of `file`.
    pub fn add(&mut self, file: &str, index: usize, source: Result<Source, Error>) {
        let name = source.as_ref().ok().and_then(Source::name).map(str::to_owned);
        let (text, line) = match source {
            // The user's own text is the last of the files.
            Ok(Source::Automaton(input)) => {
                (Ok(input.files.last().expect("an input has a file").1.clone()), None)
            }
            Ok(Source::Formula(formula)) => (Ok(formula.text.into_bytes()), formula.line),
            Err(error) => (Err(error), None),
        };
        let cause = text.as_ref().err().map(|error| error.cause().to_owned()).unwrap_or_default();
        let (file, index) = (Some(file.to_owned()), Some(index));
        let text = text.map_err(|error| error.to_string());
        let mut task = Task { id: String::new(), file, index, name, line, automata: 1, text };
        task.id = match task.digest() {
            Some(own) => own[..ID_DIGITS].to_owned(),
            None => format!("invalid-{}", &digest(cause.as_bytes())[..ID_DIGITS]),
        };
        let count = self.seen.entry(task.id.clone()).and_modify(|count| *count += 1).or_insert(1);
        if *count > 1 {
            task.id += &format!("-{count}");
        }
        self.list.push(task);
    }
}
