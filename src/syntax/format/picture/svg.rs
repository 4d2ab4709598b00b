//! SVG on a ground of its own, and without identifiers or style sheets, so that several pictures
//! can share a page of any colour. Every arrow has its label as a tooltip.

use super::label::{self, Room, cut};
use super::scene::{self, Cubic, Point, RADIUS, Rect, Scene, Sizes, point};
use super::{Arrow, Drawing};
use crate::syntax::format::markup::escape;
use crate::syntax::format::sheet::Sheet;

const INK: &str = "#1c2330";
const GREY: &str = "#5c6575";
const BLUE: &str = "#1a5fb4";

const FONT_SIZE: f64 = 13.0;
const LINE_HEIGHT: f64 = 15.0;
/// The width of a character of a monospaced font.
const CHARACTER_WIDTH: f64 = 0.61 * FONT_SIZE;
const MARGIN: f64 = 10.0;
const ARROWHEAD: f64 = 8.0;

const ROOM: Room = Room { width: 26, most_lines: 5, longest_name: 52 };
const MOST_IN_TOOLTIP: usize = 1000;

/// The picture with the short text `tags[q]`, if there is one, beside each state `q`.
pub fn write(sheet: &Sheet, tags: &[String]) -> String {
    let drawing = Drawing::of(sheet);
    let (scene, labels) = lay_out(&drawing, tags);
    let unlabelled = (!scene.has_labels()).then_some("Too large for labels: point at an arrow.");
    let note = drawing.condition.as_deref().into_iter().chain(unlabelled);
    let note: Vec<String> = note.map(str::to_owned).collect();
    let mut bounds = scene.bounds();
    let note_place = point(bounds.centre().x, bounds.high.y + LINE_HEIGHT);
    if !note.is_empty() {
        bounds = bounds.union(Rect::around(note_place, size(&note)));
    }
    let margin = point(MARGIN, MARGIN);
    let Point { x, y } = bounds.low - margin;
    let Point { x: width, y: height } = bounds.size() + margin * 2.0;
    let extent = format!("width=\"{width:.0}\" height=\"{height:.0}\"");
    let kind = if sheet.is_buchi() { "Büchi automaton" } else { "Automaton" };
    let mut lines = vec![
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" {extent} \
             viewBox=\"{x:.0} {y:.0} {width:.0} {height:.0}\" \
             font-family=\"monospace\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\">"
        ),
        format!("<title>{}</title>", escape(drawing.name.as_deref().unwrap_or(kind))),
        format!("<rect x=\"{x:.0}\" y=\"{y:.0}\" {extent} rx=\"6\" fill=\"white\"/>"),
    ];
    for (index, (edge, placed)) in drawing.arrows.iter().zip(&scene.arrows).enumerate() {
        let Arrow { from, to, marked, .. } = *edge;
        let whole = cut(&label::text(drawing.label(edge).take(MOST_IN_TOOLTIP)), MOST_IN_TOOLTIP);
        let (stroke, ink) = if marked { (BLUE, BLUE) } else { (GREY, INK) };
        lines.push(format!(
            "<g class=\"edge\" data-from=\"{from}\" data-to=\"{to}\">\
             <title>{from} → {to}: {}</title>{}{}</g>",
            escape(&whole),
            arrow(&placed.curve, stroke),
            placed.label.map(|at| text(at.centre(), &labels[index], ink)).unwrap_or_default(),
        ));
    }
    for (number, state) in scene.states.iter().enumerate() {
        lines.extend(state.entry_arrow().map(|entry| arrow(&[entry], INK)));
        let parts = [
            circles(state.centre, drawing.accepting[number]),
            text(state.centre, &[number.to_string()], INK),
            state.tag.map(|place| badge(place, &tags[number])).unwrap_or_default(),
        ];
        lines.push(format!("<g class=\"state\" data-state=\"{number}\">{}</g>", parts.concat()));
    }
    if !note.is_empty() {
        lines.push(text(note_place, &note, INK));
    }
    lines.join("\n") + "\n</svg>\n"
}

/// The scene, and the lines of each label that it has room for.
pub(super) fn lay_out(drawing: &Drawing, tags: &[String]) -> (Scene, Vec<Vec<String>>) {
    let lines = |arrow| label::wrap(drawing.label(arrow), ROOM).iter().map(label::text).collect();
    let labelled = drawing.arrows.iter().filter(|_| scene::may_have_labels(drawing));
    let labels: Vec<Vec<String>> = labelled.map(lines).collect();
    let tag = |tag: &String| {
        (!tag.is_empty()).then(|| size(std::slice::from_ref(tag)) + point(10.0, 2.0))
    };
    let sizes = Sizes {
        labels: labels.iter().map(|lines| size(lines)).collect(),
        tags: tags.iter().map(tag).collect(),
    };
    (Scene::of(drawing, &sizes), labels)
}

fn size(lines: &[String]) -> Point {
    // Beyond Latin, Greek and Cyrillic, a character may come from a font of square ones.
    let cells = |c: char| if c < '\u{530}' || "•…".contains(c) { 1.0 } else { 2.0 };
    let longest = lines.iter().map(|line| line.chars().map(cells).sum()).fold(0.0, f64::max);
    point(longest * CHARACTER_WIDTH, lines.len() as f64 * LINE_HEIGHT)
}

fn circles(Point { x, y }: Point, accepting: bool) -> String {
    let (fill, radii): (&str, &[f64]) =
        if accepting { ("#dceafc", &[RADIUS, RADIUS - 3.5]) } else { ("white", &[RADIUS]) };
    let circle = |r: &f64| {
        format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{r}\" fill=\"{fill}\" stroke=\"{INK}\"/>")
    };
    radii.iter().map(circle).collect()
}

fn badge(place: Rect, tag: &str) -> String {
    let (Point { x, y }, Point { x: width, y: height }) = (place.low, place.size());
    format!(
        "<rect class=\"tag\" x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
         rx=\"8\" fill=\"#ffe9a8\"/>{}",
        text(place.centre(), &[tag.to_owned()], INK)
    )
}

fn arrow(curve: &[Cubic], colour: &str) -> String {
    let spell = |points: &[Point]| -> String {
        points.iter().map(|point| format!(" {:.1},{:.1}", point.x, point.y)).collect()
    };
    let [.., before, tip] = curve[curve.len() - 1].0;
    let back = (before - tip).unit() * ARROWHEAD;
    let (base, side) = (tip + back, back.turned() * 0.38);
    format!(
        "<path d=\"M{} C{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.2\"/>\
         <path d=\"M{}Z\" fill=\"{colour}\"/>",
        spell(&curve[0].0[..1]),
        curve.iter().map(|cubic| spell(&cubic.0[1..])).collect::<String>(),
        spell(&[tip, base + side, base - side]),
    )
}

fn text(centre: Point, lines: &[String], colour: &str) -> String {
    let top = centre.y - (lines.len() as f64 - 1.6) * LINE_HEIGHT / 2.0;
    let line = |(index, line): (usize, &String)| {
        let (x, y) = (centre.x, top + index as f64 * LINE_HEIGHT);
        format!("<text x=\"{x:.1}\" y=\"{y:.1}\" fill=\"{colour}\">{}</text>", escape(line))
    };
    lines.iter().enumerate().map(line).collect()
}
