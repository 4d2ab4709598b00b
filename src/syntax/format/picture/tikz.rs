//! A `tikzpicture` for the TikZ library `automata`, laid out as the SVG is.

use super::label::{self, Room, cut};
use super::scene::{self, Cubic, ENTRY, LEFT, Point, RADIUS, Scene, Sizes, point};
use super::{Arrow, Drawing, tex};
use crate::syntax::format::sheet::Sheet;

/// TeX points to a pixel.
const SCALE: f64 = 0.6;
/// The size of the labels and the distance of their lines, in points. They are fixed, so that a
/// label fits its place in any document.
pub const FONT_SIZE: f64 = 9.0;
const LINE_HEIGHT: f64 = 10.5;
/// A larger picture is scaled down to this many points. TeX computes with at most 16,383, and a
/// page of PDF has at most 14,400.
const LARGEST: f64 = 12_000.0;

const ROOM: Room = Room { width: 26, most_lines: 100, longest_name: 200 };
const LONGEST_COMMENT: usize = 1000;

pub fn write(sheet: &Sheet) -> String {
    let drawing = Drawing::of(sheet);
    let (scene, labels) = lay_out(&drawing);
    let bounds = scene.bounds();
    let shrink = (LARGEST / SCALE / bounds.size().x.max(bounds.size().y)).min(1.0);
    let place = |at: Point| {
        let Point { x, y } = (at - point(bounds.low.x, bounds.centre().y)) * (SCALE * shrink);
        format!("({x:.1},{:.1})", 0.0 - y)
    };
    let mut lines = vec![r"% Needs \usepackage{tikz} and \usetikzlibrary{automata}.".to_owned()];
    lines.extend(drawing.name.iter().map(|name| comment(name)));
    if !scene.has_labels() {
        lines.push("% The automaton is too large for labels. They are in the comments.".to_owned());
    }
    lines.push(format!("\\begin{{tikzpicture}}[{}]", options(shrink).join(",\n    ")));
    for (number, state) in scene.states.iter().enumerate() {
        let initial = match state.entry {
            None => "",
            Some(way) if (way - LEFT).length() < 0.8 => ", initial",
            Some(way) if way.x > way.y.abs() => ", initial right",
            Some(way) if way.y > 0.0 => ", initial below",
            Some(_) => ", initial above",
        };
        let accepting = if drawing.accepting[number] { ", accepting" } else { "" };
        // TikZ overflows on the rim of a scaled node far from the origin, so only its text is scaled.
        let text = match shrink < 1.0 {
            true => format!("\\scalebox{{{shrink:.4}}}{{${number}$}}"),
            false => format!("${number}$"),
        };
        let at = place(state.centre);
        lines.push(format!("  \\node[state{initial}{accepting}] (q{number}) at {at} {{{text}}};"));
    }
    for (index, (arrow, placed)) in drawing.arrows.iter().zip(&scene.arrows).enumerate() {
        let path = path(arrow, &placed.curve, place);
        lines.push(match placed.label {
            Some(room) => {
                let (at, text) = (place(room.centre()), &labels[index]);
                format!("  \\draw[->] {path};\n  \\node[guard] at {at} {{{text}}};")
            }
            None => {
                let text = label::text(drawing.label(arrow).take(LONGEST_COMMENT));
                format!("  \\draw[->] {path}; {}", comment(&text))
            }
        });
    }
    if let Some(condition) = &drawing.condition {
        let (at, text) =
            (place(point(bounds.centre().x, bounds.high.y)), tex::typewriter(condition));
        lines.push(format!("  \\node[below] at {at} {{{text}}};"));
    }
    lines.join("\n") + "\n\\end{tikzpicture}\n"
}

/// The scene, and the text of each label that it has room for.
pub(super) fn lay_out(drawing: &Drawing) -> (Scene, Vec<String>) {
    let (mut labels, mut sizes) = (Vec::new(), Sizes { labels: Vec::new(), tags: Vec::new() });
    for arrow in drawing.arrows.iter().filter(|_| scene::may_have_labels(drawing)) {
        let lines = label::wrap(drawing.label(arrow), ROOM);
        let lines: Vec<tex::Math> = lines.iter().map(|line| tex::line(line)).collect();
        let width = lines.iter().map(|line| line.width).fold(0.0, f64::max);
        sizes
            .labels
            .push(point(width * FONT_SIZE, lines.len() as f64 * LINE_HEIGHT) * SCALE.recip());
        let lines: Vec<String> = lines.iter().map(|line| format!("${}$", line.source)).collect();
        labels.push(lines.join(r" \\ "));
    }
    (Scene::of(drawing, &sizes), labels)
}

fn options(shrink: f64) -> Vec<String> {
    let mut options = vec![
        format!(
            "x=1pt, y=1pt, >=stealth, font=\\fontsize{{{FONT_SIZE}}}{{{LINE_HEIGHT}}}\\selectfont"
        ),
        format!("initial text=, initial distance={:.1}pt", ENTRY * SCALE * shrink),
        format!(
            "every state/.style={{minimum size={:.1}pt, inner sep=0pt}}",
            2.0 * RADIUS * SCALE * shrink
        ),
        "guard/.style={align=center, inner sep=0pt}".to_owned(),
    ];
    if shrink < 1.0 {
        options.push(format!("guard/.append style={{scale={shrink:.4}}}, very thin"));
    }
    options
}

/// TikZ finds the same points on the rims, since the curve points at the centres.
fn path(arrow: &Arrow, curve: &[Cubic], place: impl Fn(Point) -> String) -> String {
    let mut path = format!("(q{})", arrow.from);
    for (index, &Cubic([start, first, second, end])) in curve.iter().enumerate() {
        let target = if index + 1 == curve.len() { format!("(q{})", arrow.to) } else { place(end) };
        let detour = (first - start).length() + (second - first).length() + (end - second).length();
        path += &match curve.len() == 1 && detour < (end - start).length() + 1e-6 {
            true => format!(" -- {target}"),
            false => format!(" .. controls {} and {} .. {target}", place(first), place(second)),
        };
    }
    path
}

/// TeX skips a comment whatever it holds, as long as that is one line that fits its buffer.
fn comment(text: &str) -> String {
    format!("% {}", cut(text, LONGEST_COMMENT))
}
