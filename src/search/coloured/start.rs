//! The first automaton of the class.

use crate::automaton::condition::{Terms, all_marks};
use crate::automaton::{ANY, Coloured, Condition, FullClass, Move, Nba, Rule};
use crate::base::budget::{Budget, Stopped};
use crate::bounds::Standing;
use crate::bounds::upper::{self, coloured};
use crate::languages;
use crate::languages::deterministic::{complemented, trimmed};
use crate::search::Settings;
use crate::syntax::format::buchi_form;

/// The work for Safra's construction where there is a deterministic automaton already: about 10 ms.
const SECOND_OPINION_WORK: u64 = 1_000_000;

/// A reduced member of the class, if `automaton` becomes one by changing its sets alone. It is
/// deterministic if the class is, and in a class without sets its language is one of that class.
pub fn member(automaton: &Coloured, class: &FullClass, budget: &Budget) -> Option<Coloured> {
    let condition = class.rule.condition();
    let converted = match (&class.rule, condition.sets()) {
        _ if *automaton.condition() == condition && !matches!(class.rule, Rule::Sets(1..)) => {
            automaton.clone()
        }
        (Rule::Sets(0), _) => unmarked(&automaton.as_generalized()?),
        (Rule::Condition(_), sets) if sets == 0 || condition != Condition::generalized(sets) => {
            return None;
        }
        (Rule::Condition(_), sets) => {
            let fewer = coloured::with_fewer_sets(&automaton.as_generalized()?, sets);
            let spare = !all_marks(fewer.condition().sets());
            fewer.recoloured(condition, |_, step| Some(Move { marks: step.marks | spare, ..step }))
        }
        (_, sets) => coloured::with_fewer_sets(&automaton.as_generalized()?, sets),
    };
    Some(coloured::reshaped(&converted, class.shape, budget))
}

/// The automaton for the least language without sets that includes that of `automaton`.
fn unmarked(automaton: &Coloured) -> Coloured {
    trimmed(automaton).recoloured(Condition::constant(true), |_, step| Some(step))
}

/// A reduced member of the deterministic class with the language of the deterministic `automaton`.
/// `None` says that the class has none.
fn deterministic_member(
    automaton: &Coloured,
    class: &FullClass,
    budget: &Budget,
) -> Result<Option<Coloured>, Stopped> {
    let old = Terms::of(automaton.condition()).or(Err(Stopped))?;
    if let Some(direct) =
        (class.rule != Rule::Sets(0)).then(|| member(automaton, class, budget)).flatten()
    {
        return Ok(Some(direct));
    }
    let small = coloured::merged(&trimmed(automaton), budget);
    let recast = coloured::recast(&small, &old, &class.rule.terms(), budget)?;
    Ok(recast.map(|recast| coloured::reshaped(&recast, class.shape, budget)))
}

/// A member of the class for the words on which `nba` has a run, unless no run can accept. `nba` is
/// trimmed, has the shape of the class, and has every edge marked.
pub fn without_marks(nba: &Nba, class: &FullClass, budget: &Budget) -> Option<Coloured> {
    let own = Coloured::of(nba);
    member(&own, class, budget).or_else(|| {
        let (old, new) = (Rule::Buchi.terms(), class.rule.terms());
        let recast = coloured::recast(&trimmed(&own), &old, &new, &Budget::unlimited()).ok()??;
        Some(coloured::reshaped(&recast, class.shape, budget))
    })
}

/// As [`crate::search::start`]. Each of `offers` has the language of the result, and any acceptance.
pub fn start(
    input: &Nba,
    offers: &[Coloured],
    settings: &Settings,
    budget: &Budget,
) -> Result<Option<Standing>, Stopped> {
    let (class, reduced) = (settings.full_class(), upper::quick(input, ANY, budget));
    if class.shape.deterministic {
        return deterministic(reduced, offers, settings, budget);
    }
    let nba = if settings.complement { languages::complement(&reduced, budget)? } else { reduced };
    let own = Coloured::of(&nba);
    if class.rule == Rule::Sets(0)
        && languages::missing(&unmarked(&own).counted(), &nba, budget)?.is_some()
    {
        return Ok(None);
    }
    let members = offers.iter().chain([&own]).filter_map(|it| member(it, &class, budget));
    let best = members.min_by_key(Coloured::states).expect("a Büchi automaton has one set");
    Ok(Some(Standing::beside(nba, best)))
}

fn deterministic(
    input: Nba,
    offers: &[Coloured],
    settings: &Settings,
    budget: &Budget,
) -> Result<Option<Standing>, Stopped> {
    let (class, mut members) = (settings.full_class(), Vec::new());
    for offer in offers.iter().filter(|offer| offer.is_deterministic()) {
        match deterministic_member(offer, &class, budget) {
            Ok(None) => return Ok(None),
            found => members.extend(found.unwrap_or_default()),
        }
    }
    let turn =
        if members.is_empty() { budget.clone() } else { budget.limited(SECOND_OPINION_WORK) };
    let by_safra = coloured::determinized(&input, &turn).and_then(|parity| {
        let parity =
            if settings.complement { complemented(&parity).ok_or(Stopped)? } else { parity };
        deterministic_member(&parity, &class, &turn)
    });
    match by_safra {
        Ok(None) => return Ok(None),
        found => members.extend(found.unwrap_or_default()),
    }
    let best = members.into_iter().min_by_key(Coloured::states).ok_or(Stopped)?;
    let nba = match settings.complement {
        true => upper::quick(&buchi_form(&best).or(Err(Stopped))?, ANY, budget),
        false => input,
    };
    Ok(Some(Standing::beside(nba, best)))
}
