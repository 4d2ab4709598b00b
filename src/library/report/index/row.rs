//! One row of the index. Its sizes come from a certificate that was verified just now, and never
//! from the run's own files.

use buchimin_check::Verdict;

use super::entries::Entry;
use crate::automaton::FullClass;
use crate::base::error::Error;
use crate::certificate::Claim;
use crate::library::batch::{Problem, Record, Status};
use crate::library::report::checked::Checked;

/// How a row stands, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Minimal,
    Bounds,
    /// The run says that the class has no automaton. No certificate can say that.
    Impossible,
    NoResult,
    Invalid,
    Failed,
    /// The checker could not read the certificate, or gave up.
    Undecided,
    /// The certificate is false or missing, or does not say what the run's results say.
    NotVerified,
}

impl Standing {
    pub fn name(self) -> &'static str {
        match self {
            Self::Minimal => "minimal",
            Self::Bounds => "bounds only",
            Self::Impossible => "no automaton (not certified)",
            Self::NoResult => "no result",
            Self::Invalid => "invalid input",
            Self::Failed => "failed",
            Self::Undecided => "not verified (unknown)",
            Self::NotVerified => "not verified",
        }
    }
}

/// Verified sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sizes {
    pub input: Option<usize>,
    pub lower: usize,
    pub upper: usize,
}

impl Sizes {
    /// The minimum, or its bounds with `dash` between them.
    pub fn range(self, dash: &str) -> String {
        let Self { lower, upper, .. } = self;
        if lower == upper { upper.to_string() } else { format!("{lower}{dash}{upper}") }
    }
}

/// What a size is the minimum of.
#[derive(Clone, PartialEq, Eq)]
pub struct Question {
    pub claim: Claim,
    pub class: FullClass,
}

impl Question {
    fn of(checked: &Checked) -> Self {
        Self { claim: checked.manifest.claim, class: checked.manifest.class.clone() }
    }
}

impl From<&Problem> for Question {
    fn from(problem: &Problem) -> Self {
        let claim = if problem.complement { Claim::Complement } else { Claim::Equivalent };
        Self { claim, class: problem.class.clone() }
    }
}

impl std::fmt::Display for Question {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let target = match self.claim {
            Claim::Equivalent => "the language of the input",
            Claim::Complement => "the complement of the input",
            Claim::Separates => "the good and bad words",
        };
        write!(f, "the fewest states for {target}, among {}", self.class)
    }
}

/// All text is as the user wrote it.
pub struct Row {
    /// Counted from 1.
    pub number: usize,
    /// The formula or the automaton's name, or else where it is from.
    pub title: String,
    /// Where it is from, unless the title says so.
    pub origin: Option<String>,
    pub standing: Standing,
    pub sizes: Option<Sizes>,
    pub question: Option<Question>,
    /// The verdict is about a conversion of the user's formula or file, which was not checked.
    pub unchecked_original: bool,
    pub seconds: Option<f64>,
    pub remarks: Vec<String>,
    pub has_page: bool,
}

fn origin(entry: &Entry) -> String {
    match &entry.record {
        Some(Record { file: Some(file), index: Some(index @ 2..), .. }) => {
            format!("{file}, no. {index}")
        }
        Some(Record { file: Some(file), .. }) => file.clone(),
        Some(Record { id, automata, .. }) => format!("group {id} ({automata} automata)"),
        None => entry.shown.clone().unwrap_or_default(),
    }
}

/// How the run's record departs from its verified certificate, if it does.
fn departure(
    record: &Record,
    problem: Option<&Problem>,
    checked: &Checked,
    sizes: Sizes,
) -> Option<&'static str> {
    let (manifest, outcome) = (&checked.manifest, &record.outcome);
    let own_file = checked.original().or(checked.input.as_ref().map(|file| file.name.as_str()));
    let digest = own_file.and_then(|name| manifest.sha256.get(name));
    let id = record.id.split('-').next().filter(|id| !id.is_empty());
    let same_input = digest.zip(id).is_some_and(|(digest, id)| digest.starts_with(id));
    let names = record.name.as_ref().zip(checked.formula.as_ref());
    let status = if sizes.lower == sizes.upper { Status::Minimal } else { Status::Bounded };
    // A census names its groups by number, and has no files.
    let is_census = problem.map_or(record.file.is_none(), |problem| problem.census.is_some());
    if problem.is_some_and(|problem| Question::from(problem) != Question::of(checked)) {
        Some("its certificate is about another class or claim than the run")
    } else if !(same_input || is_census) || names.is_some_and(|(a, b)| a.trim() != b) {
        Some("its certificate is about another input")
    } else if outcome.status == Status::Failed {
        // It keeps the bounds that it had saved, which its record need not have caught up with.
        None
    } else if (outcome.status, outcome.states, outcome.lower_bound)
        != (status, Some(sizes.upper), sizes.lower)
    {
        Some("the run's results have other sizes than its certificate")
    } else {
        None
    }
}

impl Row {
    /// The row of an entry, with what was made of its certificate if it has one.
    pub fn new(
        number: usize,
        entry: &Entry,
        problem: Option<&Problem>,
        checked: Option<&Result<Checked, Error>>,
    ) -> Self {
        let outcome = entry.record.as_ref().map(|record| &record.outcome);
        let messages =
            outcome.iter().flat_map(|outcome| outcome.error.iter().chain(&outcome.warnings));
        let standing = match outcome.map(|outcome| outcome.status) {
            Some(Status::Impossible) => Standing::Impossible,
            Some(Status::Unknown) => Standing::NoResult,
            Some(Status::Invalid) => Standing::Invalid,
            Some(Status::Failed) => Standing::Failed,
            Some(Status::Minimal | Status::Bounded) | None => Standing::NotVerified,
        };
        let mut row = Self {
            number,
            title: origin(entry),
            origin: None,
            standing,
            sizes: None,
            question: None,
            unchecked_original: false,
            seconds: outcome.map(|outcome| outcome.seconds),
            remarks: messages
                .filter_map(|message| message.lines().next())
                .map(String::from)
                .collect(),
            has_page: false,
        };
        let mut name = entry.record.as_ref().and_then(|record| record.name.clone());
        match checked {
            None if standing == Standing::NotVerified => {
                row.remarks.push("it has no certificate".into())
            }
            None => {}
            Some(Err(error)) => {
                row.standing = Standing::NotVerified;
                row.remarks
                    .push(format!("its certificate is missing or damaged: {}", error.cause()));
            }
            Some(Ok(checked)) => {
                row.judge(entry.record.as_ref(), problem, checked);
                let input = checked.input.as_ref().and_then(|file| file.automaton());
                let own = checked.formula.clone().or_else(|| input?.name.clone());
                name = if row.sizes.is_some() { own } else { name.or(own) };
            }
        }
        if let Some(name) = name.filter(|name| !name.trim().is_empty()) {
            row.origin = Some(std::mem::replace(&mut row.title, name));
        }
        row
    }

    fn judge(&mut self, record: Option<&Record>, problem: Option<&Problem>, checked: &Checked) {
        self.has_page = true;
        if !checked.verified() {
            let is_false = checked.check.verdict == Verdict::NotVerified;
            self.standing = if is_false { Standing::NotVerified } else { Standing::Undecided };
            return self.remarks.extend(checked.check.reason.clone());
        }
        let manifest = &checked.manifest;
        let sizes = Sizes {
            input: checked.given_states(),
            lower: manifest.lower_bound,
            upper: manifest.size,
        };
        if let Some(how) = record.and_then(|record| departure(record, problem, checked, sizes)) {
            self.standing = Standing::NotVerified;
            return self.remarks.push(how.to_owned());
        }
        if self.standing != Standing::Failed {
            self.standing =
                if sizes.lower == sizes.upper { Standing::Minimal } else { Standing::Bounds };
        }
        self.sizes = Some(sizes);
        self.question = Some(Question::of(checked));
        self.unchecked_original = checked.original().is_some() && !checked.original_is_checked();
    }
}
