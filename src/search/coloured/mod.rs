//! The search among generalized Büchi automata, and among deterministic ones with any condition.
//!
//! It has the anchors, the learner and the teacher of the search among Büchi automata. Its standing
//! keeps a Büchi automaton for the teacher beside the best automaton of the class.

mod attempt;
mod grow;
#[cfg(test)]
mod tests;
mod workers;

pub(super) use workers::run;

use super::Settings;
use crate::automaton::{ANY, Coloured, Condition, FullClass, Move, Nba, Rule};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::Standing;
use crate::bounds::upper::{self, coloured};
use crate::languages::{self, Language};
use crate::syntax::format::buchi_form;

/// A reduced member of the class with the language of `automaton`, if that takes no determinization.
/// In a class without sets, the language must be one that it has.
fn member(automaton: &Coloured, class: &FullClass, budget: &Budget) -> Option<Coloured> {
    if class.shape.deterministic && !automaton.is_deterministic() {
        return None;
    }
    let converted = match &class.rule {
        Rule::Condition(condition) => {
            Some(automaton.clone()).filter(|it| it.condition() == condition)?
        }
        Rule::Sets(0) => unmarked(&automaton.as_generalized()?),
        rule => coloured::with_fewer_sets(&automaton.as_generalized()?, rule.condition().sets()),
    };
    Some(coloured::reshaped(&converted, class.shape, budget))
}

/// The automaton without sets for the least language with no sets that includes that of `automaton`.
fn unmarked(automaton: &Coloured) -> Coloured {
    let trimmed = languages::deterministic::trimmed(automaton);
    trimmed.recoloured(Condition::constant(true), |_, step| Some(Move { marks: 0, ..step }))
}

/// A member of the class for the words on which `nba` has a run, unless no run can accept. `nba` is
/// trimmed, and has the shape of the class.
pub fn without_marks(nba: &Nba, class: &FullClass, budget: &Budget) -> Option<Coloured> {
    let (terms, unlimited) = (class.rule.terms(), Budget::unlimited());
    match class.rule {
        Rule::Condition(_) => {
            let found = coloured::determinized(nba, false, &terms, &unlimited).ok()??;
            Some(coloured::reshaped(&found, class.shape, budget))
        }
        _ => member(&Coloured::of(nba), class, budget),
    }
}

/// As [`super::start`]. Each of `offers` has the language, and any acceptance.
pub fn start(
    input: &Nba,
    offers: &[Coloured],
    settings: &Settings,
    budget: &Budget,
) -> Result<Option<Standing>, Stopped> {
    let (class, reduced) = (settings.full_class(), upper::quick(input, ANY, budget));
    if !class.shape.deterministic {
        let nba =
            if settings.complement { languages::complement(&reduced, budget)? } else { reduced };
        let own = Coloured::of(&nba);
        if class.rule == Rule::Sets(0)
            && languages::missing(&unmarked(&own).counted(), &nba, budget)?.is_some()
        {
            return Ok(None);
        }
        let members = offers.iter().chain([&own]).filter_map(|it| member(it, &class, budget));
        let best = members.min_by_key(Coloured::states).expect("a Büchi automaton has one set");
        return Ok(Some(Standing::beside(nba, best)));
    }
    // Without sets, only determinization tells whether an offer may lose its marks.
    let usable = |offer: &&Coloured| {
        class.rule != Rule::Sets(0) || !offer.condition().has_fin() && offer.condition().sets() == 0
    };
    let mut members: Vec<Coloured> =
        offers.iter().filter(usable).filter_map(|it| member(it, &class, budget)).collect();
    if members.is_empty() {
        let terms = class.rule.terms();
        let Some(found) = coloured::determinized(&reduced, settings.complement, &terms, budget)?
        else {
            return Ok(None);
        };
        members.push(coloured::reshaped(&found, class.shape, budget));
    }
    let best = members.into_iter().min_by_key(Coloured::states).expect("there is one");
    let nba = match settings.complement {
        true => upper::quick(&buchi_form(&best).map_err(|_| Stopped)?, ANY, budget),
        false => reduced,
    };
    Ok(Some(Standing::beside(nba, best)))
}

/// As [`super::tidy`].
pub fn tidy(standing: &mut Standing, class: &FullClass, budget: &Budget) {
    /// About 30 ms.
    const WORK: u64 = 3_000_000;
    let language = Language::of(standing.best.clone());
    let tidy = |best: &Coloured| coloured::tidy(&language, best, class, &budget.limited(WORK));
    standing.coloured = standing.coloured.as_ref().map(tidy);
}
