//! What has been established, in plain words.

use super::bdd::{Bdd, Name};
use super::class::{Acceptance, Class, Initial};
use super::directory::Directory;
use super::manifest::Claim;

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn class(class: &Class) -> String {
    let kind = if class.deterministic { "deterministic" } else { "nondeterministic" };
    let marks = if class.acceptance == Acceptance::State { "state" } else { "transition" };
    let initial = match class.initial {
        Initial::One => "one initial state",
        Initial::Many => "any number of initial states",
    };
    let rest = format!("{marks}-based acceptance and {initial}");
    match acceptance(class) {
        None => format!("{kind} Büchi automata with {rest}"),
        Some(own) if class.sets.is_some() => {
            format!("{kind} generalized Büchi automata with {own}, {rest}")
        }
        Some(own) => format!("{kind} automata with {own}, {rest}"),
    }
}

/// What a class has in place of Büchi acceptance.
fn acceptance(class: &Class) -> Option<String> {
    let sets = class.sets.map(|sets| match sets {
        0 => "no acceptance set".to_owned(),
        _ => format!("at most {}", count(sets, "acceptance set")),
    });
    sets.or(class.condition.as_ref().map(|condition| format!("the condition {condition}")))
}

/// Tools differ on what a missing transition means once the acceptance is not Büchi.
pub fn accepting_runs(class: &Class) -> Option<String> {
    let runs = match (&class.condition, class.sets) {
        (Some(condition), _) => format!("an infinite run accepts if it satisfies {condition}"),
        (None, Some(0)) => "every infinite run accepts".to_owned(),
        (None, Some(_)) => "a run accepts if it meets each set infinitely often".to_owned(),
        (None, None) => return None,
    };
    let missing =
        "A missing transition rejects, so an automaton needs no state for a rejecting sink";
    Some(format!("In this class, {runs}. {missing}."))
}

/// What an automaton does when it meets the target.
pub fn target(directory: &Directory) -> String {
    let input = directory.chain.first().map_or("", |file| &file.name);
    match directory.manifest.claim {
        Claim::Equivalent => format!("accepts exactly the words that {input} accepts"),
        Claim::Complement => {
            format!("accepts exactly the words that {input} rejects (its complement)")
        }
        Claim::Separates => "accepts every good word and no bad word".to_owned(),
    }
}

pub fn alphabet(names: &[Name], symbols: bool, bdd: &Bdd) -> String {
    let shown = names.iter().take(8).map(|&name| format!("{:?}", bdd.names.items[name]));
    let list: Vec<_> = shown.chain((names.len() > 8).then(|| "…".to_owned())).collect();
    let (start, noun) =
        if symbols { ("", "symbol") } else { ("all valuations of ", "proposition") };
    format!("The alphabet is {start}{} {{{}}}.", count(names.len(), noun), list.join(", "))
}

pub fn checked_conversion(original: &str, input: &str) -> String {
    if original == "original.ltl" {
        format!(
            "{input} accepts exactly the words that satisfy the formula, so the claim is about the formula."
        )
    } else {
        format!(
            "{input} accepts exactly the words that {original} accepts, so the claim is about {original}."
        )
    }
}

pub fn unchecked_conversion(original: &str) -> String {
    let work =
        if original == "original.ltl" { "translation of the LTL formula" } else { "conversion of" };
    format!("The {work} {original} to the input was NOT checked: the claim is about the input.")
}

/// How a claim differs from the usual one: an equivalence within the default class.
pub fn peculiarities(claim: Claim, class: &Class) -> Vec<String> {
    let all = [
        (claim == Claim::Complement, "complement"),
        (claim == Claim::Separates, "separates words"),
        (class.deterministic, "deterministic"),
        (class.acceptance == Acceptance::Transition, "transition-based"),
        (class.initial == Initial::Many, "many initial states"),
    ];
    let own = all.into_iter().filter(|&(applies, _)| applies).map(|(_, words)| words.to_owned());
    own.chain(acceptance(class)).collect()
}

pub fn words(claim: Claim, good: usize, bad: usize) -> String {
    let (good, bad) = (count(good, "good word"), count(bad, "bad word"));
    match claim {
        Claim::Equivalent => format!("The input accepts the {good} and rejects the {bad}."),
        Claim::Complement => format!("The input rejects the {good} and accepts the {bad}."),
        Claim::Separates => format!("The result accepts the {good} and rejects the {bad}."),
    }
}

pub fn formula(n: usize, clauses: usize, plain: bool) -> String {
    let uses = if plain {
        "plain words only"
    } else {
        "sets of words that the result rejects or accepts, too"
    };
    let (n, clauses) = (count(n, "state"), count(clauses, "clause"));
    format!("The formula for {n} is rebuilt ({clauses}) and its conditions hold. It uses {uses}.")
}

/// A symbol, or a valuation as Spot spells it.
pub fn letter(valuation: &[Name], is_symbol: bool, bdd: &Bdd) -> String {
    let names = &bdd.names.items;
    if is_symbol {
        return names[valuation[0]].clone();
    }
    let literal = |(index, name): (Name, &String)| {
        let sign = if valuation.contains(&index) { "" } else { "!" };
        let plain = name.starts_with(char::is_lowercase) && name.chars().all(char::is_alphanumeric);
        if plain { format!("{sign}{name}") } else { format!("{sign}{name:?}") }
    };
    let literals: Vec<_> = names.iter().enumerate().map(literal).collect();
    if literals.is_empty() { "1".to_owned() } else { literals.join("&") }
}
