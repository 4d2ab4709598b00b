//! Cutting an automaton that accepts too much down to one for the language, guided by words.
//!
//! While a bad word is accepted, a part of its run is switched off that no good word needs. What
//! remains of the preferred parts, with the others that good words use, goes to the teacher. Only
//! its confirmation counts, so nothing else here bears on correctness.

use rustc_hash::FxHashSet;

use super::draft::{Draft, Part};
use crate::automaton::{Class, Lasso, Nba};
use crate::base::budget::{Budget, Stopped};
use crate::base::rng::Rng;
use crate::languages::Language;

/// The work for one attempt, and for a first look by the teacher.
pub const ATTEMPT_WORK: u64 = 15_000_000;
const GLANCE_WORK: u64 = 100_000;

pub struct Repair<'a> {
    given: &'a Language,
    /// The same language from a smaller automaton, which makes the teacher's work easier.
    own: Option<Language>,
    class: Class,
    rng: Rng,
    /// Whether an attempt may end after the teacher's first look. Its result is then unconfirmed.
    pub hasty: bool,
    /// The word that last decided an attempt comes last, and is tried first.
    pub good: Vec<Lasso>,
    pub bad: Vec<Lasso>,
}

impl<'a> Repair<'a> {
    pub fn new(given: &'a Language, class: Class, rng: Rng) -> Self {
        Self { given, own: None, class, rng, hasty: false, good: Vec::new(), bad: Vec::new() }
    }

    fn language(&self) -> &Language {
        self.own.as_ref().unwrap_or(self.given)
    }

    /// Takes note of an automaton that is known to have the language.
    pub fn adopt(&mut self, nba: &Nba) {
        if nba.states() < self.language().nba().states() {
            self.own = Some(self.given.with_nba(nba.clone()));
        }
    }

    /// A part of `widest` that has the language, made mostly of the parts of `preferred`.
    pub fn attempt(
        &mut self,
        widest: Nba,
        preferred: &Nba,
        b: &Budget,
    ) -> Result<Option<Nba>, Stopped> {
        let limited = b.limited(ATTEMPT_WORK);
        // A good word that is learned too late is a reason to start again.
        for _ in 0..4 {
            let known = self.good.len();
            match self.cut_down(&widest, preferred, &limited) {
                Ok(None) if self.good.len() > known => {}
                Ok(found) => return Ok(found),
                Err(Stopped) => break,
            }
        }
        b.check().map(|()| None)
    }

    fn cut_down(
        &mut self,
        widest: &Nba,
        preferred: &Nba,
        b: &Budget,
    ) -> Result<Option<Nba>, Stopped> {
        b.spend(200 + 10 * widest.edge_count() as u64)?;
        let mut draft = Draft::new(widest.clone(), self.class.acceptance);
        for index in (0..self.good.len()).rev() {
            if !draft.accepts(&self.good[index], b)? {
                self.good[index..].rotate_left(1);
                return Ok(None);
            }
        }
        let mut runs = Vec::new();
        let mut refuted = 0;
        loop {
            for word in &self.good[runs.len()..] {
                let Some(run) = draft.run(word, |part| part.is_in(preferred), b)? else {
                    return Ok(None);
                };
                runs.push(run);
            }
            for index in (refuted..self.bad.len()).rev() {
                if !self.refute(index, &mut draft, &mut runs, preferred, b)? {
                    self.bad[index..].rotate_left(1);
                    return Ok(None);
                }
            }
            refuted = self.bad.len();
            let used: FxHashSet<Part> = runs.iter().flatten().map(|part| part.bundle()).collect();
            b.spend((10 * widest.edge_count() + 20 * runs.len()) as u64)?;
            let whole = self.class.deterministic;
            let candidate = draft
                .select(|part| whole || used.contains(&part.bundle()) || part.is_in(preferred));
            if self.confirm(&candidate, self.hasty, b)? {
                return Ok(Some(candidate.trimmed()));
            }
        }
    }

    /// Switches parts off until the bad word `index` is rejected. Tells whether that can be done
    /// while each good word keeps a run.
    fn refute(
        &mut self,
        index: usize,
        draft: &mut Draft,
        runs: &mut [Vec<Part>],
        preferred: &Nba,
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        'runs: while draft.accepts(&self.bad[index], budget)? {
            let mut parts = draft
                .run(&self.bad[index], |part| part.is_in(preferred), budget)?
                .unwrap_or_default();
            self.rng.shuffle(&mut parts);
            parts.sort_by_key(|part| part.is_in(preferred));
            'parts: for part in parts {
                draft.switch(part, false);
                budget.spend(10 + runs.len() as u64)?;
                for (word, run) in self.good.iter().zip(&mut *runs).rev() {
                    if run.binary_search(&part).is_ok() {
                        let Some(other) = draft.run(word, |part| part.is_in(preferred), budget)?
                        else {
                            draft.switch(part, true);
                            continue 'parts;
                        };
                        *run = other;
                    }
                }
                continue 'runs;
            }
            return Ok(false);
        }
        Ok(true)
    }

    /// Whether `candidate` has the language or, if `hasty`, seems to. If not, a word that shows it
    /// is added to the sample. Both directions get more work in turn, as either may be the hard one.
    pub fn confirm(
        &mut self,
        candidate: &Nba,
        hasty: bool,
        budget: &Budget,
    ) -> Result<bool, Stopped> {
        let mut open = vec![false, true];
        let glance = GLANCE_WORK + 100 * candidate.edge_count() as u64;
        for work in [glance, 8 * glance, u64::MAX] {
            for good in std::mem::take(&mut open) {
                let ask =
                    if good { Language::wrongly_rejected } else { Language::wrongly_accepted };
                match ask(self.language(), candidate, &budget.limited(work)) {
                    Ok(Some(word)) => {
                        if good { &mut self.good } else { &mut self.bad }.push(word);
                        return Ok(false);
                    }
                    Ok(None) => {}
                    Err(Stopped) => open.push(good),
                }
                budget.check()?;
            }
            if hasty || open.is_empty() {
                return Ok(true);
            }
        }
        Err(Stopped)
    }
}
