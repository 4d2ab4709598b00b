//! Scenes keep their parts apart, and TeX's labels fit the room that is made for them.

use std::process::Command;

use super::label::Piece;
use super::scene::{Cubic, Point, RADIUS, Rect, Scene};
use super::{Drawing, svg, tex, tikz};
use crate::automaton::Acceptance;
use crate::base::rng::Rng;
use crate::syntax::format::Reader;

fn random_drawing(rng: &mut Rng, states: usize, degree: usize) -> Drawing {
    const LABELS: [&str; 7] =
        ["t", "0", "!1", "0&!2", "1&2&3", "0&!1&!2&!3", "0&1 | !0&2 | !1&!2&3"];
    let mut text =
        "HOA: v1 AP: 4 \"a\" \"b\" \"request\" \"x > 1\" Acceptance: 1 Inf(0)".to_owned();
    (0..=rng.below(2)).for_each(|_| text += &format!(" Start: {}", rng.below(states)));
    text += &format!(" States: {states} --BODY--");
    for state in 0..states {
        text += &format!(" State: {state}");
        for _ in 0..rng.below(2 * degree + 1) {
            let to = if rng.chance(0.25) { state } else { rng.below(states) };
            let mark = if rng.chance(0.3) { "{0}" } else { "" };
            text += &format!(" [{}] {to} {mark}", LABELS[rng.below(LABELS.len())]);
        }
    }
    let input = Reader::from_bytes("test", text + " --END--").single().unwrap();
    Drawing::of(&crate::syntax::format::Sheet::of(&input.automaton, Acceptance::State))
}

/// Points of `curve` at most two pixels apart, by the polynomial and not by the scene's own code.
fn trace(curve: &Cubic) -> impl Iterator<Item = Point> {
    let [a, b, c, d] = curve.0;
    let longest = [b - a, c - b, d - c].map(Point::length).into_iter().fold(1.0, f64::max);
    let steps = (1.5 * longest).ceil();
    (0..=steps as usize).map(move |step| {
        let (t, s) = (step as f64 / steps, 1.0 - step as f64 / steps);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    })
}

fn assert_tidy(drawing: &Drawing, scene: &Scene, case: &str) {
    let tags = scene.states.iter().filter_map(|state| state.tag);
    let boxes: Vec<Rect> =
        scene.arrows.iter().filter_map(|arrow| arrow.label).chain(tags).collect();
    let centres: Vec<Rect> = scene.states.iter().map(|state| Rect::at(state.centre)).collect();
    for (index, rect) in boxes.iter().enumerate() {
        assert!(boxes[..index].iter().all(|other| rect.distance(*other) > 1.0), "{case}");
        assert!(centres.iter().all(|centre| rect.distance(*centre) > RADIUS + 1.0), "{case}");
    }
    for (index, centre) in centres.iter().enumerate() {
        assert!(centres[..index].iter().all(|c| centre.distance(*c) > 2.0 * RADIUS), "{case}");
    }
    let entries = scene.states.iter().filter_map(|state| state.entry_arrow());
    for curve in scene.arrows.iter().flat_map(|arrow| arrow.curve.clone()).chain(entries) {
        for (rects, reach) in [(&boxes, 1.0), (&centres, RADIUS - 0.01)] {
            for rect in rects.iter().filter(|rect| rect.distance(curve.hull()) <= reach) {
                assert!(trace(&curve).all(|at| rect.distance(Rect::at(at)) > reach), "{case}");
            }
        }
    }
    for (arrow, placed) in drawing.arrows.iter().zip(&scene.arrows) {
        let ends = [placed.curve[0].0[0], placed.curve[placed.curve.len() - 1].0[3]];
        for (state, end) in [arrow.from, arrow.to].into_iter().zip(ends) {
            assert!(((end - scene.states[state].centre).length() - RADIUS).abs() < 0.01, "{case}");
        }
        assert!(placed.curve.windows(2).all(|pair| pair[0].0[3] == pair[1].0[0]), "{case}");
        let is_beside = |label: Rect| placed.curve.iter().any(|curve| curve.nears(label, 8.0));
        assert!(placed.label.is_none_or(is_beside), "{case}");
    }
}

#[test]
fn no_arrow_passes_through_a_label_or_a_state() {
    for seed in 0..300 {
        let mut rng = Rng::new(seed);
        let states = 1 + rng.below(if seed % 20 == 0 { 40 } else { 9 });
        let degree = 1 + rng.below(3);
        let drawing = random_drawing(&mut rng, states, degree);
        let tags: Vec<String> = (0..states).map(|_| "A, B, C"[..3 * rng.below(3)].into()).collect();
        for scene in [svg::lay_out(&drawing, &tags).0, tikz::lay_out(&drawing).0] {
            assert!(scene.has_labels());
            assert_tidy(&drawing, &scene, &format!("seed {seed}"));
        }
    }
}

#[test]
fn a_large_automaton_has_no_labels_and_no_arrow_through_a_state() {
    let drawing = random_drawing(&mut Rng::new(1), 150, 6);
    let (scene, _) = svg::lay_out(&drawing, &[]);
    assert!(!scene.has_labels());
    assert_tidy(&drawing, &scene, "the ring");
}

#[test]
fn tex_sets_every_name_within_its_bound() {
    if Command::new("pdflatex").arg("--version").output().is_err() {
        assert!(std::env::var_os("BUCHIMIN_REQUIRE_TOOLS").is_none(), "pdflatex is missing");
        return;
    }
    let characters = ('\0'..'\u{180}').chain('\u{390}'..'\u{400}').chain('\u{2020}'..'\u{22b0}');
    let mut names: Vec<String> = characters
        .filter(|&c| {
            c < '\u{400}' || !tex::line(&[Piece::Symbol(c.into())]).source.contains("langle")
        })
        .flat_map(|c| [c.to_string(), c.to_string().repeat(6), format!("{c}1"), format!("x {c}")])
        .collect();
    names.extend(["", "req_1", "p12", "größe", "--<<,,''``!`", "中文", "😀"].map(String::from));
    let mut lines: Vec<Vec<Piece>> =
        names.into_iter().map(|n| vec![Piece::Proposition(n)]).collect();
    let digit = || Piece::Symbol("0".to_owned());
    for sign in [Piece::Mark, Piece::True, Piece::Not, Piece::And, Piece::Or, Piece::Comma] {
        lines.push((0..4).flat_map(|_| [digit(), sign.clone()]).collect());
    }
    lines.push(vec![Piece::Only, digit(), Piece::Ellipsis]);
    let checks: String = lines.iter().map(|line| {
        let tex::Math { source, width } = tex::line(line);
        assert!(source.is_ascii(), "{source}");
        let bound = width * tikz::FONT_SIZE;
        format!("\\sbox0{{${source}$}}\\ifdim\\wd0>{bound:.2}pt\\errmessage{{wide: \\the\\wd0}}\\fi\n")
    }).collect();
    let folder = tempfile::tempdir().unwrap();
    let size = tikz::FONT_SIZE;
    let start = format!(
        "\\documentclass{{article}}\\begin{{document}}\\fontsize{{{size}}}{{10}}\\selectfont"
    );
    std::fs::write(folder.path().join("a.tex"), format!("{start}\n{checks}\\end{{document}}"))
        .unwrap();
    let mut pdflatex = Command::new("pdflatex");
    let run =
        pdflatex.args(["-interaction=nonstopmode", "a.tex"]).current_dir(&folder).output().unwrap();
    let log = std::fs::read(folder.path().join("a.log")).unwrap();
    let log = String::from_utf8_lossy(&log);
    assert!(run.status.success() && !log.contains("Missing character"), "{log}");
}
