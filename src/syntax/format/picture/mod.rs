//! Pictures of automata: DOT, TikZ and SVG.

pub mod dot;
mod label;
mod scene;
pub mod svg;
#[cfg(test)]
mod tests;
pub mod tex;
pub mod tikz;

use super::bundle::Bundle;
use super::sheet::Sheet;
use crate::automaton::State;
use crate::base::error::printable;
use label::{Label, Piece};

/// What is drawn, before it has a place.
struct Drawing {
    name: Option<String>,
    /// The acceptance condition, unless it is Büchi's.
    condition: Option<String>,
    /// Sorted.
    initial: Vec<State>,
    /// Per state, whether it has a double circle.
    accepting: Vec<bool>,
    /// Sorted by source.
    arrows: Vec<Arrow>,
    /// The distinct labels, without marks.
    labels: Vec<Label>,
}

struct Arrow {
    from: State,
    to: State,
    marked: bool,
    label: usize,
}

impl Drawing {
    fn of(sheet: &Sheet) -> Self {
        let Sheet { bundles, on_states, .. } = sheet;
        let accepting = |state| sheet.is_buchi() && sheet.state_marks(state) != 0;
        let mut this = Self {
            name: sheet.name.map(printable),
            condition: (!sheet.is_buchi()).then(|| sheet.condition.to_string()),
            initial: sheet.initial.to_vec(),
            accepting: (0..sheet.states()).map(accepting).collect(),
            arrows: Vec::new(),
            labels: bundles.labels.iter().map(|set| label::of(sheet.alphabet, set)).collect(),
        };
        for (from, row) in bundles.rows.iter().enumerate() {
            if sheet.is_buchi() {
                this.arrows.extend(row.iter().map(|&Bundle { to, marks, label }| Arrow {
                    from,
                    to,
                    marked: marks != 0 && !on_states,
                    label,
                }));
            } else {
                row.chunk_by(|a, b| a.to == b.to).for_each(|edges| this.add_joined(from, edges));
            }
        }
        this
    }

    /// One arrow for parallel edges, whose label lists each with its sets.
    fn add_joined(&mut self, from: State, edges: &[Bundle]) {
        let case = |edge: &Bundle| -> Label {
            let sets = (edge.marks != 0).then_some(Piece::Sets(edge.marks));
            sets.into_iter().chain(self.labels[edge.label].iter().cloned()).collect()
        };
        let label = edges.iter().map(case).collect::<Vec<_>>().join(&Piece::Semicolon);
        self.arrows.push(Arrow { from, to: edges[0].to, marked: false, label: self.labels.len() });
        self.labels.push(label);
    }

    fn states(&self) -> usize {
        self.accepting.len()
    }

    fn is_initial(&self, state: State) -> bool {
        self.initial.binary_search(&state).is_ok()
    }

    /// The label of `arrow`, which begins with a bullet if that is marked.
    fn label(&self, arrow: &Arrow) -> impl Iterator<Item = &Piece> {
        arrow.marked.then_some(&Piece::Mark).into_iter().chain(&self.labels[arrow.label])
    }
}
