//! The smallest automaton that separates good words from bad ones.

use super::job::Job;
use super::keeper::Keeper;
use super::solution::About;
use super::watch::Watch;
use super::{Options, Solution, Word};
use crate::base::error::Error;
use crate::search::separate::{self, Sample};
use crate::syntax::format;

/// Finds an automaton with the fewest states that accepts the `good` words and rejects the `bad`.
///
/// Letters are symbols, unless `&` or `!` occurs in some word.
///
/// ```
/// let good = ["cycle{a}".parse()?, "cycle{b}".parse()?];
/// let bad = ["cycle{a; b}".parse()?];
/// let solution = buchimin::separate(&good, &bad, &buchimin::Options::default())?;
/// assert!(solution.is_minimal() && !solution.automaton().accepts(&bad[0])?);
/// # Ok::<(), buchimin::Error>(())
/// ```
///
/// # Errors
/// If there is no word, one has over 1,000 letters or is in both sets, or the class is both
/// deterministic and has many initial states. Also if a certificate is asked for, and its folder is
/// unusable or the checker rejects it.
pub fn separate(good: &[Word], bad: &[Word], options: &Options) -> Result<Solution, Error> {
    let parsed = |words: &[Word]| words.iter().map(|word| word.parsed.clone()).collect();
    Job::start(options)?.separate(&Words { good: parsed(good), bad: parsed(bad) })
}

/// Good and bad words, as they were typed.
#[derive(Default)]
pub struct Words {
    good: Vec<format::Word>,
    bad: Vec<format::Word>,
}

impl Words {
    pub fn parse(good: &[String], bad: &[String]) -> Result<Self, Error> {
        let parse = |texts: &[String]| -> Result<Vec<_>, Error> {
            texts.iter().map(|text| format::Word::parse(text)).collect()
        };
        Ok(Self { good: parse(good)?, bad: parse(bad)? })
    }

    pub fn is_empty(&self) -> bool {
        self.good.is_empty() && self.bad.is_empty()
    }

    /// Adds the lines `good WORD` and `bad WORD` of a file.
    pub fn read(&mut self, path: &std::path::Path) -> Result<(), Error> {
        let name = super::source::name_of(path);
        let text = super::source::read_text(path)?;
        for (number, line) in (1..).zip(text.lines()) {
            let entry = line.trim_start();
            if entry.is_empty() || entry.starts_with('#') {
                continue;
            }
            let (label, word) = entry.split_at(entry.find([' ', '\t']).unwrap_or(entry.len()));
            let words = match label {
                "good" | "+" => &mut self.good,
                "bad" | "-" => &mut self.bad,
                _ => {
                    let error = Error::new("expected `good` or `bad`, and then a word");
                    let indent = &line[..line.len() - entry.len()];
                    return Err(error.at(number, indent, entry).in_file(name));
                }
            };
            // The label is blanked, so that an error has the column of the file.
            let blanked = " ".repeat(line.chars().count() - word.chars().count()) + word;
            words.push(format::Word::parse_at(&blanked, Some(&name), number)?);
        }
        Ok(())
    }
}

impl Job {
    /// See [`separate`]. Bounds in the certificate's folder are kept if they hold for these words.
    pub fn separate(&self, words: &Words) -> Result<Solution, Error> {
        let (class, sample) = (self.options.full_class(), Sample::new(&words.good, &words.bad)?);
        let mut keeper = Keeper::open(self)?;
        let mut start = sample.start(&class, &self.budget)?;
        let blank = sample.automaton(start.best.clone());
        let subject = Sample::subject(&blank, &class);
        let mut earlier = keeper.as_mut().and_then(|keeper| keeper.take_up(self, &subject));
        // A finished certificate is made afresh, and only stands in if that fails.
        let unfinished = earlier.take_if(|earlier| !earlier.is_minimal());
        let adopted = unfinished.is_some_and(|unfinished| sample.adopt(&mut start, unfinished));
        let resumed = adopted.then(|| (start.lower(), start.upper()));

        let watch = Watch::new(&self.options.progress);
        let (mut own, budget, shown) = (sample.clone(), self.budget.clone(), watch.clone());
        watch.publish(start.clone());
        let within = class.clone();
        let found = self.search(move || {
            separate::separate(&mut own, start, &within, &budget, &|now| shown.observe(now))
        });
        let mut found = found.or_else(|| watch.latest()).expect("the start is published");
        if let Some(earlier) = earlier {
            sample.adopt(&mut found, earlier);
        }
        let keep = |keeper: Keeper| keeper.keep(self, &found, sample.certify(&found, &class));
        let certificate = keeper.map(keep).transpose()?;
        Ok(Solution::new(self, About::Words(sample), found, resumed, certificate, Vec::new()))
    }
}
