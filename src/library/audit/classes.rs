//! What an audit says about classes. "Minimal" depends on the class, and a claim seldom names one.

use crate::automaton::{Acceptance, Class, Coloured, FullClass, Initial, Rule};
use crate::base::error::Error;
use crate::bounds::Standing;
use crate::library::job::Job;
use crate::search::{self, Settings};
use crate::syntax::format::Input;

/// A wider class is searched for so many rounds and units of work: a fraction of a second.
const WIDER_ROUNDS: u32 = 4;
const WIDER_WORK: u64 = 10_000_000;

/// Every class, and none before one that it contains.
fn narrowest_first() -> impl Iterator<Item = Class> {
    let shapes = [(true, Initial::One), (false, Initial::One), (false, Initial::Many)];
    shapes.into_iter().flat_map(|(deterministic, initial)| {
        [Acceptance::State, Acceptance::Transition].map(|acceptance| Class {
            acceptance,
            initial,
            deterministic,
        })
    })
}

/// The class with the most restrictions that the file's automaton meets.
fn narrowest(input: &Input) -> Option<FullClass> {
    if let Some(class) = narrowest_first().find(|&class| input.in_class(class)) {
        return Some(class.into());
    }
    let own = input.unconverted()?.automaton;
    let rule = match own.as_generalized() {
        Some(generalized) => Rule::Sets(generalized.condition().sets().max(2)),
        None => Rule::Condition(own.condition().clone()),
    };
    let shapes =
        narrowest_first().filter(|shape| shape.deterministic || matches!(rule, Rule::Sets(_)));
    let mut classes = shapes.map(|shape| FullClass { shape, rule: rule.clone() });
    classes.find(|class| class.has_shape_of(&own))
}

/// Why no class has the file's automaton.
fn without_class(input: &Input) -> String {
    match input.unconverted().map(|file| file.automaton) {
        Some(own) if own.initial().is_empty() => "it has no initial state".to_owned(),
        Some(own) => format!(
            "it is nondeterministic and has the condition {}, but minima with `Fin` or `|` are \
             certified only among deterministic automata",
            own.condition()
        ),
        None => "it is past a limit".to_owned(),
    }
}

fn is_wider(wide: Class, narrow: Class) -> bool {
    wide != narrow
        && (narrow.deterministic || !wide.deterministic)
        && (narrow.acceptance == Acceptance::State || wide.acceptance == Acceptance::Transition)
        && (narrow.initial == Initial::One || wide.initial == Initial::Many)
}

/// The options that select a class.
fn flags(class: &FullClass) -> String {
    let flags = class.flags();
    if flags.is_empty() { "no class option".to_owned() } else { format!("`{}`", flags.join(" ")) }
}

/// How the size of `claimed` compares with the bounds.
pub fn reason(claimed: &Input, class: &FullClass, standing: &Standing, smaller: bool) -> String {
    let (lower, upper, size) = (standing.lower(), standing.upper(), claimed.states);
    let range = match standing.is_minimal() {
        true => format!("the minimum is {upper}"),
        false => format!("the minimum is between {lower} and {upper}"),
    };
    let plural = if size == 1 { "" } else { "s" };
    let mut reason = format!("it has {size} state{plural}, and {range} among {class}");
    let has_best = |own: &FullClass| {
        let best = standing.coloured.clone().unwrap_or_else(|| Coloured::of(&standing.best));
        let has_sets = matches!(own.rule, Rule::Condition(_))
            || best.condition().sets() <= own.rule.condition().sets();
        own.has_shape_of(&best) && has_sets
    };
    if let Some(own) = narrowest(claimed).filter(|own| smaller && !has_best(own)) {
        reason += &format!(
            ". That class is wider than the claimed automaton's form suggests: it may still be \
             minimal among {own}, which a run with {} decides",
            flags(&own)
        );
    }
    reason
}

impl Job {
    /// An automaton outside the class cannot be its smallest member, whatever its size.
    pub(super) fn outside_class(&self, claimed: &Input) -> Error {
        let remedy = match narrowest(claimed) {
            None => format!(
                "it lies in no class that buchimin knows, as {}; `buchimin minimize` gives the \
                 smallest Büchi automaton for its language",
                without_class(claimed)
            ),
            Some(own) if !own.is_buchi() => {
                let shape = Class { deterministic: false, ..own.shape };
                let wider = (shape != own.shape && matches!(own.rule, Rule::Sets(_))).then(|| {
                    let flags = flags(&FullClass { shape, ..own.clone() });
                    format!(", or with {flags} to compare it with nondeterministic automata too")
                });
                format!(
                    "to audit it in its own class, run with {}{}",
                    flags(&own),
                    wider.unwrap_or_default()
                )
            }
            Some(own) => {
                let wider = self.smaller_in_wider_class(claimed, own.shape);
                let wider = wider.map(|remark| format!("; but {remark}")).unwrap_or_default();
                format!("to audit it in its own class, run with {}{wider}", flags(&own))
            }
        };
        let cause =
            format!("the claimed automaton is outside the class of {}", self.options.full_class());
        Error::new(cause).in_file(&claimed.origin).with_remedy(remedy)
    }

    /// Says so if a brief search finds a smaller automaton than `claimed` in a class around `class`.
    pub(super) fn smaller_in_wider_class(&self, claimed: &Input, class: Class) -> Option<String> {
        let (nba, budget) = (claimed.automaton.nba.clone(), self.budget.clone());
        let search = move || {
            narrowest_first().filter(|&wide| is_wider(wide, class)).find_map(|class| {
                let settings =
                    Settings { class, rounds: Some(WIDER_ROUNDS), ..Settings::default() };
                let start = search::start(&nba, &settings, &budget.fork().limited(WIDER_WORK));
                let found = search::improve(&nba, &start.ok()??, &settings, &budget, &|_| ());
                (found.upper() < nba.states()).then(|| (class, found.upper()))
            })
        };
        let (wide, states) = self.search(search)??;
        let plural = if states == 1 { "" } else { "s" };
        Some(format!(
            "a wider class has a smaller automaton, with {states} state{plural}: that of {wide}, \
             which {} selects",
            flags(&wide.into())
        ))
    }
}
