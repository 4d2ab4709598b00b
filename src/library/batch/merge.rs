//! Joins the shards of a run, if each is there once, is about the same inputs, and is through.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::folder::{CSV, JOURNAL, PLAN, SUMMARY, read_journal, read_plan, replace};
use super::{Plan, Record, Summary, Warn};
use crate::base::error::Error;

/// Marks a folder whose tables a merge has written, and may write again.
pub const MERGED: &str = "merged.json";
/// A message lists this many shards.
const MOST_LISTED: usize = 50;

pub struct Merged {
    pub summary: Summary,
    /// The missing and the unfinished shards, as sentences.
    pub gaps: Vec<String>,
    folders: Vec<PathBuf>,
}

/// The shards that each path is, or holds.
fn find(paths: &[PathBuf]) -> Result<Vec<(PathBuf, Plan)>, Error> {
    let mut found = Vec::new();
    for path in paths {
        let entries = fs::read_dir(path).map_err(|error| Error::io(path, "list", &error))?;
        let mut folders: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        folders.sort();
        let before = found.len();
        for folder in [path.clone()].into_iter().chain(folders).filter(|folder| folder.is_dir()) {
            found.extend(read_plan(&folder)?.map(|plan| (folder, plan)));
        }
        if found.len() == before {
            return Err(
                Error::new("no run of `batch` or `census` is there").in_file(path.display())
            );
        }
    }
    Ok(found)
}

fn mismatch(one: &Plan, other: &Plan) -> Option<String> {
    if one.problem != other.problem {
        Some(format!("one is {}, the other {}", one.problem, other.problem))
    } else if one.shard.count != other.shard.count {
        Some(format!("one is shard {}, the other {}", one.shard, other.shard))
    } else {
        (one.inputs != other.inputs).then(|| "their inputs differ".to_owned())
    }
}

/// Spelled as `sbatch --array` takes it.
fn listed(what: &str, mut shards: impl Iterator<Item = usize>) -> Option<String> {
    let list: Vec<String> = shards.by_ref().take(MOST_LISTED).map(|i| i.to_string()).collect();
    let more = if shards.next().is_some() { " and more" } else { "" };
    (!list.is_empty()).then(|| format!("{what} shards: {}{more}", list.join(",")))
}

pub fn merge(paths: &[PathBuf], warn: Warn) -> Result<Merged, Error> {
    let found = find(paths)?;
    let (first_folder, first) = found.first().ok_or_else(|| Error::new("there is no shard"))?;
    let mut shards = BTreeMap::new();
    for (folder, plan) in &found {
        let refusal = |cause: String| Err(Error::new(cause).in_file(folder.display()));
        if let Some(how) = mismatch(first, plan) {
            return refusal(format!("it does not belong with {}: {how}", first_folder.display()));
        }
        if let Some((twin, _)) = shards.insert(plan.shard.index, (folder, plan)) {
            return refusal(format!(
                "duplicate shard {}: it is also in {}",
                plan.shard,
                twin.display()
            ));
        }
    }
    // Sorting by the place within the shard, and then by shard, undoes the split.
    let (mut all, mut unfinished) = (BTreeMap::new(), Vec::new());
    for (&index, (folder, plan)) in &shards {
        let (mut latest, _) = read_journal(folder, warn)?;
        let home = folder.canonicalize().map_err(|error| Error::io(folder, "read", &error))?;
        let mut through = true;
        for (place, (id, automata)) in plan.tasks.iter().enumerate() {
            let mut record = latest.remove(id);
            through &= record.as_ref().is_some_and(|record| !record.outcome.interrupted);
            if let Some(Record { certificate: Some(path), .. }) = &mut record {
                *path = home.join(&path).display().to_string();
            }
            all.insert((place, index), (record, *automata));
        }
        unfinished.extend((!through).then_some(index));
    }
    let mut summary = Summary::new(first.problem.clone());
    all.into_values().for_each(|(record, automata)| summary.add(record, automata));
    let missing = (0..first.shard.count).filter(|index| !shards.contains_key(index));
    let gaps = [listed("missing", missing), listed("unfinished", unfinished.into_iter())];
    let folders = shards.values().map(|(folder, _)| folder.to_path_buf()).collect();
    Ok(Merged { summary, gaps: gaps.into_iter().flatten().collect(), folders })
}

impl Merged {
    /// Writes the joined results to `out`. The certificates stay where they are.
    pub fn write(&mut self, out: &Path) -> Result<(), Error> {
        let ours = |name: &&str| *name != PLAN && out.join(MERGED).exists();
        let names = [PLAN, JOURNAL, CSV, SUMMARY].into_iter();
        if let Some(name) = names.filter(|name| !ours(name)).find(|name| out.join(name).exists()) {
            let error = Error::new(format!("its file `{name}` is not from an earlier merge"));
            return Err(error.in_file(out.display()).with_remedy("give `--out` another folder"));
        }
        let home = fs::create_dir_all(out).and_then(|()| out.canonicalize());
        let home = home.map_err(|error| Error::io(out, "keep results there", &error))?;
        for path in self.summary.records.iter_mut().filter_map(|r| r.certificate.as_mut()) {
            if let Ok(inside) = Path::new(path).strip_prefix(&home) {
                *path = inside.display().to_string();
            }
        }
        let shards: Vec<_> = self.folders.iter().map(|folder| folder.to_string_lossy()).collect();
        replace(
            out,
            MERGED,
            &format!("{}\n", serde_json::json!({"shards": shards, "gaps": self.gaps})),
        )?;
        replace(
            out,
            JOURNAL,
            &self.summary.records.iter().map(Record::to_line).collect::<String>(),
        )?;
        self.summary.write(out)
    }
}
