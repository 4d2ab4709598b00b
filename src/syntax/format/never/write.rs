//! Writing an automaton with marks on states and one initial state as a never claim.

use super::names;
use crate::automaton::label::{Cube, Notation};
use crate::automaton::{Automaton, State};
use crate::base::error::{Error, printable};
use crate::syntax::format::bundle::Bundles;

const NOTATION: Notation = Notation { truth: "1", not: "!", and: " && ", or: " || " };

pub fn write(automaton: &Automaton) -> Result<String, Error> {
    let Automaton { name, alphabet, nba } = automaton;
    let bundles = Bundles::of(nba);
    bundles.check_symbols(alphabet)?;
    let names: Vec<String> =
        (0..alphabet.names().len()).map(|p| names::spell(alphabet, p)).collect();
    let guards = bundles.spelled(alphabet, |cubes| {
        let cube = |cube: &Cube| format!("({})", NOTATION.cube(cube, |p| names[p].clone()));
        let sum = cubes.iter().map(cube).collect::<Vec<_>>().join(NOTATION.or);
        if cubes.len() > 1 { format!("({sum})") } else { sum }
    })?;

    let start = nba.initial()[0];
    let accepts_all = |&state: &State| match bundles.rows[state][..] {
        [only] => only.marks != 0 && only.to == state && guards[only.label] == "(1)",
        _ => false,
    };
    // As the final `skip` it ends the claim, which Spin reports even without a search for cycles.
    let sink = (0..nba.states()).filter(|&q| q != start || nba.states() == 1).find(accepts_all);
    // Spin refuses a label that is also the name of a variable.
    let mut suffix = String::new();
    while names.iter().any(|name| looks_like_label(name, &suffix)) {
        suffix.push('_');
    }
    let label = |state: State| {
        let kind = if nba.is_accepting(state) { "accept" } else { "T0" };
        match state {
            _ if Some(state) == sink => format!("accept_all{suffix}"),
            _ if state == start => format!("{kind}_init{suffix}"),
            _ => format!("{kind}_S{state}{suffix}"),
        }
    };

    // Comments nest in Spot, and not in Spin.
    let comment = |name: &String| {
        format!(" /* {} */", printable(name).replace("*/", "* /").replace("/*", "/ *"))
    };
    let mut lines = vec![format!("never {{{}", name.as_ref().map(comment).unwrap_or_default())];
    let order = [start].into_iter().chain((0..nba.states()).filter(|&q| q != start));
    for state in order.filter(|&q| Some(q) != sink) {
        lines.push(format!("{}:", label(state)));
        let row = &bundles.rows[state];
        if row.is_empty() {
            lines.push("  false;".to_owned());
            continue;
        }
        lines.push("  if".to_owned());
        lines.extend(
            row.iter().map(|e| format!("  :: {} -> goto {}", guards[e.label], label(e.to))),
        );
        lines.push("  fi;".to_owned());
    }
    lines.extend(sink.map(|sink| format!("{}:\n  skip", label(sink))));
    Ok(lines.join("\n") + "\n}\n")
}

/// Whether a word of `guard` could be one of the labels that end in `suffix`.
fn looks_like_label(guard: &str, suffix: &str) -> bool {
    let is_label = |word: &str| {
        let rest = word.strip_suffix(suffix)?;
        let rest = rest.strip_prefix("accept_").or(rest.strip_prefix("T0_"))?;
        let numbered = rest.strip_prefix('S').is_some_and(|n| n.parse::<State>().is_ok());
        Some(numbered || rest == "init" || rest == "all")
    };
    let mut words = guard.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    words.any(|word| is_label(word) == Some(true))
}
