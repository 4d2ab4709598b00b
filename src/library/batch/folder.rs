//! The folder of a run: its plan, its journal, and the lock that admits one run at a time.
//!
//! The journal only grows, by whole lines, and the last line about an automaton counts. A kill
//! can tear only the last line, which the next run cuts off.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rustix::fs::{FlockOperation, flock};
use rustix::io::{Errno, FdFlags, fcntl_setfd};

use super::plan::{FORMAT, Plan, Problem};
use super::worker::ORPHAN_GRACE;
use super::{Record, Summary, Warn};
use crate::base::disk;
use crate::base::error::Error;
use crate::certificate::MANIFEST;

pub const PLAN: &str = "run.json";
pub const JOURNAL: &str = "results.jsonl";
pub const CSV: &str = "results.csv";
pub const SUMMARY: &str = "summary.txt";
const LOCK: &str = ".lock";
const CERTIFICATES: &str = "certs";
/// A kill loses nothing that was written. Against a power failure, it is flushed this often.
const SYNC: Duration = Duration::from_secs(5);

pub struct Folder {
    path: PathBuf,
    journal: File,
    synced: Instant,
    latest: HashMap<String, Record>,
    _lock: File,
}

/// Puts a file in place, whole or not at all.
pub fn replace(folder: &Path, name: &str, text: &str) -> Result<(), Error> {
    let write = || {
        let mut builder = tempfile::Builder::new();
        builder.prefix(".buchimin-").permissions(fs::Permissions::from_mode(0o666));
        let mut staged = builder.tempfile_in(folder)?;
        staged.write_all(text.as_bytes())?;
        let (file, staged) = staged.into_parts();
        disk::finish(file)?;
        staged.persist(folder.join(name)).map_err(|refusal| refusal.error)
    };
    write().map_err(|error| Error::io(folder.join(name), "write", &error))
}

fn read_if_there(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        read => read.map(Some).map_err(|error| Error::io(path, "read", &error)),
    }
}

pub fn read_plan(folder: &Path) -> Result<Option<Plan>, Error> {
    let path = folder.join(PLAN);
    let Some(text) = read_if_there(&path)? else { return Ok(None) };
    let cause = match serde_json::from_slice::<Plan>(&text) {
        Ok(plan) if plan.format == FORMAT => return Ok(Some(plan)),
        Ok(plan) => format!("this version does not read format {}", plan.format),
        Err(error) => format!("this is not the plan of a run: {error}"),
    };
    Err(Error::new(cause).in_file(path.display()))
}

/// The last record about each automaton, and the length of the journal's whole lines.
pub fn read_journal(folder: &Path, warn: Warn) -> Result<(HashMap<String, Record>, usize), Error> {
    let path = folder.join(JOURNAL);
    let text = read_if_there(&path)?.unwrap_or_default();
    let whole = text.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    let mut latest = HashMap::new();
    for (number, line) in (1..).zip(text[..whole].split_inclusive(|&byte| byte == b'\n')) {
        match serde_json::from_slice::<Record>(line) {
            Ok(record) => _ = latest.insert(record.id.clone(), record),
            Err(_) => warn(&format!("{}:{number}: ignoring a damaged line", path.display())),
        }
    }
    Ok((latest, whole))
}

/// Workers inherit the lock, so it lasts until those of a killed run have saved their state.
fn lock(folder: &Path, warn: Warn) -> Result<File, Error> {
    let failed = |error: io::Error| Error::io(folder, "keep results there", &error);
    fs::create_dir_all(folder).map_err(failed)?;
    let file = File::options().create(true).append(true).open(folder.join(LOCK)).map_err(failed)?;
    let patience = Instant::now() + ORPHAN_GRACE + Duration::from_millis(500);
    loop {
        match flock(&file, FlockOperation::NonBlockingLockExclusive) {
            Ok(()) => break,
            Err(Errno::WOULDBLOCK) if Instant::now() < patience => {
                std::thread::sleep(Duration::from_millis(20));
            }
            Err(Errno::WOULDBLOCK) => {
                let error =
                    Error::new("another run is using this folder").in_file(folder.display());
                return Err(error.with_remedy("wait for it, or share the work with `--shard I/N`"));
            }
            Err(Errno::NOSYS | Errno::NOLCK | Errno::OPNOTSUPP) => {
                warn("warning: this file system has no locks; start only one run on the folder");
                break;
            }
            Err(error) => return Err(failed(error.into())),
        }
    }
    fcntl_setfd(&file, FdFlags::empty()).map_err(|error| failed(error.into()))?;
    Ok(file)
}

impl Folder {
    /// Takes the folder for a run on `problem`. Call this before any long work.
    pub fn open(path: &Path, problem: &Problem, warn: Warn) -> Result<Self, Error> {
        let _lock = lock(path, warn)?;
        let refusal = |cause: String| {
            Error::new(cause)
                .in_file(path.display())
                .with_remedy("give this run a folder of its own")
        };
        match read_plan(path)? {
            Some(earlier) if earlier.problem != *problem => {
                return Err(refusal(format!("it holds the results of {}", earlier.problem)));
            }
            Some(_) => {}
            None => {
                let filled = |name: &&str| path.join(name).metadata().is_ok_and(|m| m.len() > 0);
                if let Some(name) = [JOURNAL, CSV, SUMMARY].into_iter().find(filled) {
                    return Err(refusal(format!("its file `{name}` is not from an earlier run")));
                }
            }
        }
        let (latest, whole) = read_journal(path, warn)?;
        let journal = File::options().create(true).append(true).open(path.join(JOURNAL));
        let journal = journal.and_then(|file| file.set_len(whole as u64).map(|()| file));
        let journal = journal.map_err(|error| Error::io(path.join(JOURNAL), "write", &error))?;
        let this = Self { path: path.to_owned(), journal, synced: Instant::now(), latest, _lock };
        this.sweep();
        Ok(this)
    }

    /// Removes the half-written certificates of a killed run.
    fn sweep(&self) {
        for entry in fs::read_dir(self.certificates()).into_iter().flatten().flatten() {
            let staged = entry.file_name().as_encoded_bytes().starts_with(b".buchimin-");
            if staged && !entry.path().join(MANIFEST).exists() {
                let _only_clutter = fs::remove_dir_all(entry.path());
            }
        }
    }

    /// Stores the plan. Returns how many automata of the last one have results but are gone.
    pub fn adopt(&self, plan: &Plan) -> Result<usize, Error> {
        let earlier = read_plan(&self.path)?.map_or_else(Vec::new, |earlier| earlier.tasks);
        let now: std::collections::HashSet<_> = plan.tasks.iter().map(|(id, _)| id).collect();
        replace(&self.path, PLAN, &(serde_json::to_string(plan).expect("a plan is JSON") + "\n"))?;
        Ok(earlier.iter().filter(|(id, _)| !now.contains(id) && self.latest(id).is_some()).count())
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn certificates(&self) -> PathBuf {
        self.path.join(CERTIFICATES)
    }

    pub fn latest(&self, id: &str) -> Option<&Record> {
        self.latest.get(id)
    }

    pub fn append(&mut self, record: Record) -> Result<(), Error> {
        let mut written = self.journal.write_all(record.to_line().as_bytes());
        if self.synced.elapsed() > SYNC {
            written = written.and_then(|()| self.journal.sync_data());
            self.synced = Instant::now();
        }
        written.map_err(|error| Error::io(self.path.join(JOURNAL), "write", &error))?;
        self.latest.insert(record.id.clone(), record);
        Ok(())
    }

    /// Writes the tables about the automata of `plan`.
    pub fn close(mut self, plan: &Plan) -> Result<Summary, Error> {
        let synced = disk::finish(self.journal);
        synced.map_err(|error| Error::io(self.path.join(JOURNAL), "write", &error))?;
        let mut summary = Summary::new(plan.problem.clone());
        plan.tasks.iter().for_each(|(id, automata)| summary.add(self.latest.remove(id), *automata));
        summary.write(&self.path)?;
        Ok(summary)
    }
}
