//! `--sets` and `--condition`, in every command that takes a class.

use buchimin::{Automaton, Condition, Format, Options, Status};
use buchimin_check::Verdict::{Bounds, Minimal};

use crate::certified::{bounds, json, verdict};
use crate::support::{Run, Scratch, assert_spot_equates, buchimin, fixture, python_with_spot, run};

const ON_EDGES: &str = "--acceptance=transition";
const DETERMINISTIC: &str = "--deterministic";

const TWO_SETS: &str = "HOA: v1 States: 1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 2 Inf(0)&Inf(1) \
    --BODY-- State: 0 [0&1] 0 {0 1} [0&!1] 0 {0} [!0&1] 0 {1} [!0&!1] 0 --END--\n";
/// GFa -> GFb, with its conjuncts in another order than `Streett 1` has them.
const STREETT: &str = "HOA: v1 States: 1 Start: 0 AP: 2 \"a\" \"b\" Acceptance: 2 Inf(1)|Fin(0) \
    --BODY-- State: 0 [0&1] 0 {0 1} [0&!1] 0 {0} [!0&1] 0 {1} [!0&!1] 0 --END--\n";
/// FGa, with a state too many.
const PADDED: &str = "HOA: v1 States: 2 Start: 0 AP: 1 \"a\" Acceptance: 1 Fin(0) \
    --BODY-- State: 0 [0] 1 [!0] 0 {0} State: 1 [0] 0 [!0] 1 {0} --END--\n";

fn with(command: &[&str], class: &[&str]) -> Run {
    buchimin(&[command, class].concat())
}

#[test]
fn minima_are_certified_and_have_the_language() {
    let cases: [(&str, &[&str], usize); 12] = [
        ("GFa & GFb & GFc", &["--sets=3", ON_EDGES], 1),
        ("GFa & GFb & GFc", &["--sets=2", ON_EDGES], 2),
        ("GFa & GFb", &["--sets=2"], 2),
        ("GFa & GFb & !c & G(a <-> !b)", &["--sets=2", "--initial=many"], 3),
        ("G(a -> XXb)", &["--sets=0"], 4),
        ("G(a -> Fb) & GFc", &["--sets=2", DETERMINISTIC, ON_EDGES], 2),
        ("FGa | FGb", &[DETERMINISTIC, "--condition=co-Buchi", ON_EDGES], 2),
        ("FGa | FGb", &[DETERMINISTIC, "--condition=Rabin 2", ON_EDGES], 1),
        ("GFa -> GFb", &[DETERMINISTIC, "--condition=parity min even 3"], 3),
        ("GFa <-> GFb", &[DETERMINISTIC, "--condition=Streett 2", ON_EDGES], 1),
        ("GFa & GF!a", &[DETERMINISTIC, "--condition=1 Inf(0) & Inf(!0)", ON_EDGES], 1),
        ("Ga", &[DETERMINISTIC, "--condition=t"], 1),
    ];
    let (scratch, mut pairs) = (Scratch::new(), Vec::new());
    for (number, (formula, class, size)) in cases.into_iter().enumerate() {
        let cert = scratch.path(&number.to_string());
        let result = with(&["minimize", "--ltl", formula, "--cert", &cert], class).exits(0);
        assert_eq!(verdict(&cert), Minimal(size), "{formula} {class:?}");
        assert_eq!(json(&scratch.read(&format!("{number}/certificate.json")))["format"], 3);
        let own = scratch.write("result.hoa", &result);
        with(&["audit", &own, "--ltl", formula], class).exits(0);
        pairs.push((result, format!("ltl:{formula}")));
    }
    assert_spot_equates(&pairs);
}

#[test]
fn one_set_is_the_buchi_class_and_needs_no_new_format() {
    let scratch = Scratch::new();
    for class in [&["--sets=1"][..], &[DETERMINISTIC, "--condition=Buchi"]] {
        let line = with(&["minimize", "--ltl=GFa", "--json", "--cert", &scratch.path("c")], class);
        assert_eq!(json(&line.exits(0))["class"].as_object().unwrap().len(), 3);
        assert_eq!(json(&scratch.read("c/certificate.json"))["format"], 1);
    }
}

#[test]
fn a_class_without_an_automaton_is_an_answer_of_its_own() {
    let cases: [(&str, &[&str]); 5] = [
        ("GFa", &[DETERMINISTIC, "--condition=co-Buchi"]),
        ("FGa", &[DETERMINISTIC, "--sets=5"]),
        ("GFa -> GFb", &[DETERMINISTIC, "--condition=Rabin 1"]),
        ("Fa", &["--sets=0"]),
        ("Ga", &[DETERMINISTIC, "--condition=f"]),
    ];
    for (formula, class) in cases {
        let ended = with(&["minimize", "--ltl", formula, "--json"], class);
        assert!(ended.stderr.contains("recognizes this language"), "{ended:#?}");
        assert_eq!(json(&ended.exits(1))["status"], "impossible");
    }
    with(&["learn", "--good=cycle{a}"], cases[4].1).refuses("no run satisfies f");
}

#[test]
fn wrong_options_are_refused_with_their_cause() {
    let cases: [(&[&str], &str); 10] = [
        (&["--condition=Rabin 2"], "add `--deterministic`"),
        (&["--condition=Inf(0)&Inf(1)"], "or use `--sets 2`"),
        (&[DETERMINISTIC, "--condition=Rabin 2", "--sets=2"], "drop `--sets`"),
        (&[DETERMINISTIC, "--condition=Fin(0) &"], "<condition>:1:9"),
        (&[DETERMINISTIC, "--condition=Fin(0) Inf(1)"], "<condition>:1:8"),
        (&[DETERMINISTIC, "--condition=Rabin"], "`Rabin 2`"),
        (&[DETERMINISTIC, "--condition=Streett 9"], "more than 256"),
        (&["--sets=33"], "more than 32"),
        (&["--sets=2", "--method=paper"], "drop `--method paper`"),
        (&["--sets=2", "--to=never"], "cannot express"),
    ];
    for (class, cause) in cases {
        with(&["minimize", "--ltl=a"], class).refuses(cause);
    }
}

#[test]
fn names_of_conditions_mean_what_they_do_to_spot() {
    let Some(mut python) = python_with_spot() else { return };
    let mut names = vec!["Buchi".to_owned(), "co-Buchi".into(), "generalized-Rabin 2 3 1".into()];
    let parities = ["min even", "min odd", "max even", "max odd"].map(|it| format!("parity {it}"));
    let kinds = ["generalized-Buchi", "generalized-co-Buchi", "Rabin", "Streett"].map(String::from);
    names.extend(
        kinds.iter().chain(&parities).flat_map(|it| (0..6).map(move |n| format!("{it} {n}"))),
    );
    let script = "import spot, sys\nfor name in sys.stdin: print(spot.acc_code(name.strip()))";
    let theirs = run(python.args(["-c", script]), names.join("\n")).exits(0);
    assert_eq!(theirs.lines().count(), names.len());
    for (name, text) in names.iter().zip(theirs.lines()) {
        assert_eq!(name.parse::<Condition>().unwrap(), text.parse().unwrap(), "{name}");
    }
}

#[test]
fn an_audit_names_the_options_that_fit_and_they_do() {
    let scratch = Scratch::new();
    let cases = [
        (
            TWO_SETS,
            "`--deterministic --sets 2 --acceptance transition`",
            vec![DETERMINISTIC, "--sets=2"],
        ),
        (TWO_SETS, "`--sets 2 --acceptance transition`", vec!["--sets=2"]),
        (
            STREETT,
            "--condition 'parity max odd 2' --acceptance",
            vec![DETERMINISTIC, "--condition=Inf(1) | Fin(0)"],
        ),
        (STREETT, "--deterministic", vec![DETERMINISTIC, "--condition=Streett 1"]),
    ];
    for (number, (text, advice, class)) in cases.into_iter().enumerate() {
        let (file, cert) = (scratch.write("claimed.hoa", text), scratch.path(&number.to_string()));
        buchimin(&["audit", &file]).refuses(advice);
        with(&["audit", &file], &class).refuses("outside the class");
        with(&["audit", &file, ON_EDGES, "--cert", &cert], &class).exits(0);
        assert_eq!(verdict(&cert), Minimal(1));
        assert_eq!(scratch.read(&format!("{number}/automaton.hoa")) == text, number < 3);
    }
    let file = scratch.write("claimed.hoa", STREETT.replace("[!0&!1]", "[t]"));
    buchimin(&["audit", &file]).refuses("it is nondeterministic and has the condition");
}

#[test]
fn an_audit_refutes_with_a_smaller_automaton_of_the_class() {
    let scratch = Scratch::new();
    let (file, cert) = (scratch.write("padded.hoa", PADDED), scratch.path("cert"));
    let class = [DETERMINISTIC, "--condition=co-Buchi", ON_EDGES];
    let smaller = with(&["audit", &file, "--ltl=FGa", "--cert", &cert], &class).exits(1);
    assert!(smaller.contains("States: 1\n") && smaller.contains("acc-name: co-Buchi"), "{smaller}");
    assert_eq!(verdict(&cert), Minimal(1));
    with(&["audit", &file, "--ltl=GF!a", "--complement"], &class).exits(1);
}

#[test]
fn symbols_and_complements_work_in_these_classes_too() {
    let (scratch, mut sizes) = (Scratch::new(), Vec::new());
    for class in [&["--sets=2"][..], &[DETERMINISTIC, "--condition=parity min even 3"]] {
        for complement in [&[][..], &["--complement"]] {
            let (file, cert) = (fixture("plain.ba"), scratch.path("cert"));
            let line = with(
                &["minimize", &file, "--json", "--cert", &cert],
                &[class, complement].concat(),
            );
            let (lower, upper) = bounds(&json(&line.exits(0)));
            assert_eq!((verdict(&cert), lower), (Minimal(upper), upper));
            sizes.push(upper);
        }
    }
    assert!(sizes[2].abs_diff(sizes[3]) <= 1, "{sizes:?}");
}

#[test]
fn a_saved_search_goes_on_in_its_own_class_only() {
    let (scratch, formula) = (Scratch::new(), "GFa & GFb & GFc & GFd & GFe & GFf & GFg & GFh");
    let cert = scratch.path("cert");
    let command = ["minimize", "--ltl", formula, "--cert", &cert, "--timeout=2", DETERMINISTIC];
    with(&command, &["--condition=Rabin 1"]).exits(3);
    let Bounds(lower, upper) = verdict(&cert) else { panic!("the search is unfinished") };
    let again = with(&command, &["--condition=Rabin 1"]);
    assert!(again.stderr.contains(&format!("saved bounds {lower} and {upper}")), "{again:#?}");
    let other = with(&command, &["--sets=8", ON_EDGES]);
    assert!(!other.stderr.contains("saved bounds"), "{other:#?}");
    assert_eq!(verdict(&cert), Minimal(1));
}

#[test]
fn words_are_separated_within_the_class() {
    let scratch = Scratch::new();
    let cert = scratch.path("cert");
    let command =
        ["learn", "--good", "cycle{a}", "cycle{b}", "--bad", "cycle{a; b}", "--cert", &cert];
    let cases: [(&[&str], usize); 3] = [
        (&[DETERMINISTIC, ON_EDGES, "--condition=generalized-co-Buchi 2"], 1),
        (&[DETERMINISTIC, ON_EDGES, "--condition=co-Buchi"], 2),
        (&["--sets=0"], 2),
    ];
    for (class, size) in cases {
        with(&command, class).exits(0);
        assert_eq!(verdict(&cert), Minimal(size), "{class:?}");
    }
}

#[test]
fn a_batch_and_its_report_keep_to_the_class() {
    let scratch = Scratch::new();
    let (list, out) =
        (scratch.write("some.ltl", "FGa | FGb\nGFa\nG(a -> XXb)\n"), scratch.path("out"));
    let command = ["batch", &list, "--out", &out, "--json", DETERMINISTIC];
    let summary = json(&with(&command, &["--condition=co-Buchi"]).exits(1));
    assert_eq!(summary["class"]["condition"], "Fin(0)");
    with(&command, &["--condition=Rabin 1"]).refuses("it holds the results of");
    let checked = buchimin(&["report", &out, "-o", &scratch.path("site")]);
    assert!(scratch.read("site/index.html").contains("the condition Fin(0)"), "{checked:#?}");

    let cert = scratch.path("cert");
    with(
        &["minimize", "--ltl=FGa | FGb", "--cert", &cert],
        &[DETERMINISTIC, "--condition=co-Buchi"],
    )
    .exits(0);
    let page = buchimin(&["report", &cert, "-o", "-"]).exits(0);
    for part in ["acceptance condition <code>Fin(0)</code>", "A missing transition rejects", "{0}"]
    {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains("both loops in turn"));
}

#[test]
fn results_are_written_with_their_sets() {
    let command = ["minimize", "--ltl=GFa & GFb", "--sets=2", ON_EDGES];
    let lbtt = with(&command, &["--to=lbtt"]).exits(0);
    assert!(lbtt.starts_with("1 2t\n"), "{lbtt}");
    assert_spot_equates(&[(lbtt, "ltl:GFa & GFb".to_owned())]);
    for (format, sets) in [("dot", "{0,1}"), ("svg", "{0,1}"), ("tikz", r"\{0,1\}")] {
        let picture = with(&command, &["--to", format]).exits(0);
        assert!(picture.contains(sets) && picture.contains("Inf(1)"), "{picture}");
    }
}

#[test]
fn the_library_audits_its_own_results() {
    let mut options = Options::default();
    options.class.deterministic = true;
    options.condition = Some("co-Buchi".parse().unwrap());
    let over_symbols = "p\na,p->p\nb,p->p\na,p->q\na,q->q\nq".parse().unwrap();
    for input in [Automaton::from_ltl("FGa").unwrap(), over_symbols] {
        let scratch = Scratch::new();
        options.certificate = None;
        let solution = buchimin::minimize(&input, &options).unwrap().solution().unwrap();
        let result = solution.automaton();
        assert_eq!((result.states(), solution.lower_bound()), (2, 2));
        assert!(result.difference(&input).unwrap().is_none());
        assert!(result.to_text(Format::Never).is_err());
        options.certificate = Some(scratch.path("cert").into());
        let audit = buchimin::audit(result, None, &options).unwrap();
        assert_eq!(audit.status, Status::Confirmed);
        assert!(audit.certificate.unwrap().is_verified());
    }
}
