//! The report on many certificates: an index, a page for each row, and the table for LaTeX.

mod entries;
mod latex;
mod overview;
mod plot;
mod row;
mod site;

use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::checked::Checked;
use super::page::{self, Place};
use crate::base::error::Error;
use crate::certificate::Claim;
use crate::library::batch::Warn;
use crate::syntax::format::markup::escape;
use entries::Entries;
pub use row::Standing;
use row::{Question, Row, Sizes};
pub use site::Site;

const WIDER_INPUTS: &str = "An input outside that class, such as a formula's translation with \
    accepting transitions, can have fewer states.";

/// The checked results of a folder.
pub struct Index {
    name: String,
    rows: Vec<Row>,
    /// What the sizes are minima of. There are several only outside a run.
    questions: Vec<Question>,
    gaps: Vec<String>,
}

/// How to report on a folder.
pub struct Survey<'a> {
    /// Where to write. Without it there are no pages.
    pub site: Option<&'a Site>,
    pub threads: NonZeroUsize,
    pub warn: Warn<'a>,
    /// Gets how many rows are done, and how many there are.
    pub observer: &'a (dyn Fn(usize, usize) + Sync),
}

fn row(entries: &Entries, place: usize, site: Option<&Site>) -> Result<Row, Error> {
    let entry = &entries.list[place];
    let checked = entry.certificate.as_deref().map(Checked::load);
    let row = Row::new(place + 1, entry, entries.problem.as_ref(), checked.as_ref());
    if let (Some(Ok(checked)), Some(site)) = (&checked, site) {
        let mut navigation = format!(
            "<nav><a href=\"{}\">All results</a> › Row {}</nav>\n",
            site.index_link(),
            row.number
        );
        if checked.verified() && row.sizes.is_none() {
            navigation += &format!(
                "<p class=\"alarm\">This row is not verified: {}. The rest of this page is about the \
                 certificate alone.</p>\n",
                escape(row.remarks.last().map_or("", String::as_str)),
            );
        }
        let place = Place { navigation, folder: entry.shown.clone() };
        site.write_page(row.number, &page::write(checked, &place))?;
    }
    Ok(row)
}

impl Survey<'_> {
    /// Checks every certificate of the run in `folder`, or else every one below it.
    pub fn run(&self, folder: &Path) -> Result<Index, Error> {
        let entries = Entries::find(folder, self.warn)?;
        let (site, observer, all) = (self.site, self.observer, entries.list.len());
        site.map(Site::prepare).transpose()?;
        let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let work = || -> Result<Vec<Row>, Error> {
            let places = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
            let rows =
                places.take_while(|&place| place < all).map(|place| row(&entries, place, site));
            rows.inspect(|_| observer(done.fetch_add(1, Relaxed) + 1, all)).collect()
        };
        let parts: Result<Vec<Vec<Row>>, Error> = std::thread::scope(|scope| {
            // This thread works too, so one that cannot be started costs only time.
            let start = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
            let helpers: Vec<_> = (1..self.threads.get().min(all)).filter_map(start).collect();
            let own = work();
            let joined = helpers.into_iter().map(|helper| helper.join());
            let theirs =
                joined.map(|part| part.unwrap_or_else(|bug| std::panic::resume_unwind(bug)));
            theirs.chain([own]).collect()
        });
        let mut rows: Vec<Row> = parts?.into_iter().flatten().collect();
        rows.sort_by_key(|row| row.number);
        let mut questions = Vec::from_iter(entries.problem.as_ref().map(Question::from));
        for question in rows.iter().filter_map(|row| row.question.clone()) {
            if !questions.contains(&question) {
                questions.push(question);
            }
        }
        let index = Index { name: entries.name, rows, questions, gaps: entries.gaps };
        site.map(|site| site.finish(&index)).transpose()?;
        Ok(index)
    }
}

impl Index {
    /// The worst standing of a row. What a run has left undone counts as a row without a result.
    pub fn worst(&self) -> Standing {
        let least = if self.gaps.is_empty() { Standing::Minimal } else { Standing::NoResult };
        self.rows.iter().map(|row| row.standing).fold(least, Standing::max)
    }

    /// "14 minimal, 1 bounds only".
    pub fn tally(&self) -> String {
        let mut counts = std::collections::BTreeMap::new();
        self.rows.iter().for_each(|row| *counts.entry(row.standing).or_insert(0) += 1);
        let parts = counts.iter().map(|(standing, count)| format!("{count} {}", standing.name()));
        if counts.is_empty() { "no rows".to_owned() } else { parts.collect::<Vec<_>>().join(", ") }
    }

    /// The table as a LaTeX file, which compiles on its own and can be included with `\input`.
    pub fn latex(&self) -> String {
        latex::write(self)
    }

    /// Where the rows have several questions, the letter that names the one of `row`.
    fn question_mark(&self, row: &Row) -> Option<char> {
        let place =
            self.questions.iter().position(|question| Some(question) == row.question.as_ref())?;
        ('a'..).nth(place).filter(|_| self.questions.len() > 1)
    }

    /// What the column of the minima holds, as sentences.
    fn meaning(&self) -> String {
        let sentence = |(mark, question): (char, &Question)| match self.questions.len() {
            1 => format!("The minimum is {question}."),
            _ => format!("A minimum marked ({mark}) is {question}."),
        };
        let mut sentences: Vec<String> = ('a'..).zip(&self.questions).map(sentence).collect();
        let grows = |sizes: Sizes| sizes.input.is_some_and(|input| input < sizes.upper);
        let is_equivalent =
            |row: &&Row| row.question.as_ref().is_some_and(|q| q.claim == Claim::Equivalent);
        if self.rows.iter().filter(is_equivalent).filter_map(|row| row.sizes).any(grows) {
            sentences.push(WIDER_INPUTS.to_owned());
        }
        sentences.join(" ")
    }
}
