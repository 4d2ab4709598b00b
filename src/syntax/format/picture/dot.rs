//! Graphviz's DOT language.

use super::Drawing;
use super::label::{self, Room};
use crate::syntax::format::sheet::Sheet;

const ROOM: Room = Room { width: 40, most_lines: usize::MAX, longest_name: usize::MAX };

pub fn write(sheet: &Sheet) -> String {
    let drawing = Drawing::of(sheet);
    let Drawing { name, condition, initial, accepting, arrows, .. } = &drawing;
    let mut lines = vec!["rankdir=LR".to_owned(), "node [shape=circle]".to_owned()];
    let heading = Vec::from_iter(name.iter().chain(condition).cloned());
    if !heading.is_empty() {
        lines.push(format!("labelloc=t\n  label={}", string(&heading)));
    }
    for (state, &accepting) in accepting.iter().enumerate() {
        lines.push(format!("{state}{}", if accepting { " [peripheries=2]" } else { "" }));
    }
    for state in initial {
        lines.push(format!("start{state} [label=\"\", style=invis, width=0]"));
        lines.push(format!("start{state} -> {state}"));
    }
    for arrow in arrows {
        let wrapped = label::wrap(drawing.label(arrow), ROOM);
        let label = string(&wrapped.iter().map(label::text).collect::<Vec<_>>());
        lines.push(format!("{} -> {} [label={label}]", arrow.from, arrow.to));
    }
    format!("digraph automaton {{\n  {}\n}}\n", lines.join("\n  "))
}

/// Graphviz expands backslash escapes and HTML entities even in a quoted string.
fn string(lines: &[String]) -> String {
    let escape = |line: &String| {
        let line = line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        line.replace("&amp; ", "& ")
    };
    format!("\"{}\"", lines.iter().map(escape).collect::<Vec<_>>().join("\\n"))
}
