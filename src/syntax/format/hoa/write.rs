//! Writing HOA. Every property in the header is computed from the automaton.

use std::collections::{BTreeMap, BTreeSet};

use crate::automaton::bdd::{Bdd, FALSE, Func, TRUE};
use crate::automaton::condition::{Marks, sets_of};
use crate::automaton::label::{Cube, Notation};
use crate::automaton::partition::Partition;
use crate::automaton::{Alphabet, Letter, c_string, limits};
use crate::base::error::Error;
use crate::syntax::format::bundle::Bundles;
use crate::syntax::format::sheet::Sheet;

const NOTATION: Notation = Notation { truth: "t", not: "!", and: "&", or: " | " };

/// With more symbols than this, each one's valuation is spelled once, in an alias.
const MOST_INLINE_SYMBOLS: usize = 8;

pub fn write(sheet: &Sheet) -> Result<String, Error> {
    let Sheet { name, alphabet, initial, bundles, condition, on_states } = sheet;
    limits::PROPOSITIONS.check(alphabet.names().len()).map_err(|error| {
        error.with_remedy("HOA needs a proposition for each symbol: use BA or GFF")
    })?;
    let (aliases, labels) = labels(alphabet, bundles)?;

    let mut lines = vec!["HOA: v1".to_owned()];
    lines.extend(name.iter().map(|name| format!("name: {}", c_string(name))));
    lines.push(format!("States: {}", sheet.states()));
    lines.extend(initial.iter().map(|state| format!("Start: {state}")));
    let names: String = alphabet.names().iter().map(|n| format!(" {}", c_string(n))).collect();
    lines.push(format!("AP: {}{names}", alphabet.names().len()));
    lines.extend(alphabet.notes.controllable.iter().map(|outputs| {
        format!("controllable-AP:{}", outputs.iter().map(|p| format!(" {p}")).collect::<String>())
    }));
    lines.extend(aliases);
    lines.extend(condition.name().map(|name| format!("acc-name: {name}")));
    lines.push(format!("Acceptance: {} {condition}", condition.sets()));
    // Spot takes `complete` to promise a run on every word, and so an initial state.
    let complete = !alphabet.is_symbols() && !initial.is_empty() && sheet.reads_every_letter();
    lines.push(format!(
        "properties: trans-labels explicit-labels {}{}{}",
        if *on_states { "state-acc" } else { "trans-acc" },
        if sheet.is_deterministic() { " deterministic" } else { "" },
        if complete { " complete" } else { "" },
    ));
    lines.push("--BODY--".to_owned());
    for (state, row) in bundles.rows.iter().enumerate() {
        lines.push(format!("State: {state}{}", braces(sheet.state_marks(state))));
        for edge in row {
            let marks = braces(if *on_states { 0 } else { edge.marks });
            lines.push(format!("[{}] {}{marks}", labels[edge.label], edge.to));
        }
    }
    lines.push("--END--\n".to_owned());
    Ok(lines.join("\n"))
}

fn braces(marks: Marks) -> String {
    let sets: Vec<String> = sets_of(marks).map(|set| set.to_string()).collect();
    if sets.is_empty() { String::new() } else { format!(" {{{}}}", sets.join(" ")) }
}

/// The `Alias:` lines, and the text of each label.
fn labels(alphabet: &Alphabet, bundles: &Bundles) -> Result<(Vec<String>, Vec<String>), Error> {
    let sets = &bundles.labels;
    let sum = |cubes: &[Cube]| NOTATION.sum(cubes, |p| p.to_string());
    if alphabet.is_symbols() && alphabet.len() > MOST_INLINE_SYMBOLS {
        let used: BTreeSet<Letter> = sets.iter().flatten().copied().collect();
        let alias =
            |a: Letter| Ok(format!("Alias: @s{} {}", a.index(), sum(&alphabet.label(&[a])?)));
        let label = |set: &Vec<Letter>| {
            set.iter().map(|a| format!("@s{}", a.index())).collect::<Vec<_>>().join(NOTATION.or)
        };
        let aliases = used.into_iter().map(alias).collect::<Result<_, Error>>()?;
        return Ok((aliases, sets.iter().map(label).collect()));
    }
    match (bundles.spelled(alphabet, sum), alphabet.classes()) {
        (Err(_), Some(classes)) => as_diagrams(classes, sets),
        (labels, _) => Ok((Vec::new(), labels?)),
    }
}

/// Labels whose sums of products are too long, such as parities: one alias per diagram node.
fn as_diagrams(
    classes: &Partition,
    sets: &[Vec<Letter>],
) -> Result<(Vec<String>, Vec<String>), Error> {
    let mut bdd = Bdd::with_order(classes.order());
    let roots = sets.iter().map(|set| classes.function(set, &mut bdd, |p| p));
    let roots: Vec<Func> = roots.collect::<Result<_, _>>()?;
    // A node is made after its children, so handles sort into an order of definition.
    let mut nodes = BTreeMap::new();
    let mut open = roots.clone();
    while let Some(f) = open.pop() {
        if let Some(test @ (_, low, high)) = bdd.split(f)
            && nodes.insert(f, test).is_none()
        {
            open.extend([low, high]);
        }
    }
    let mut names = BTreeMap::from([(FALSE, "f".to_owned()), (TRUE, "t".to_owned())]);
    let mut aliases = Vec::new();
    for (f, (p, low, high)) in nodes {
        let name = format!("@n{}", aliases.len());
        aliases.push(format!("Alias: {name} !{p}&{} | {p}&{}", names[&low], names[&high]));
        names.insert(f, name);
    }
    Ok((aliases, roots.iter().map(|root| names[root].clone()).collect()))
}
