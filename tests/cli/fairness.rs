//! Minima under fairness, which need the tours of format 2.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use buchimin_check::Verdict::{Bounds, Minimal};
use serde_json::Value;

use crate::certified::{json, verdict};
use crate::support::{Scratch, buchimin, fixture};

fn manifest(cert: &str) -> Value {
    json_file(&Path::new(cert).join("certificate.json"))
}

fn json_file(path: &Path) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

fn families(cert: &str) -> BTreeSet<String> {
    let blocks = manifest(cert)["blocks"].as_array().unwrap().clone();
    blocks.iter().map(|block| block["family"].as_str().unwrap().to_owned()).collect()
}

fn minimize(scratch: &Scratch, name: &str, args: &[&str]) -> String {
    let cert = scratch.path(name);
    buchimin(&[&["minimize", "--threads", "1", "--cert", &cert], args].concat()).exits(0);
    cert
}

#[test]
fn each_fairness_condition_needs_a_state() {
    let (scratch, formula) = (Scratch::new(), "GFa & GFb & GFc & GFd & GFe & GFf");
    for (class, size) in [
        (&["--initial", "one"][..], 7),
        (&["--initial", "many"], 7),
        (&["--acceptance", "transition"], 6),
    ] {
        let cert = minimize(&scratch, class[1], &[&["--ltl", formula], class].concat());
        assert_eq!(verdict(&cert), Minimal(size), "{class:?}");
        assert!(manifest(&cert)["format"] == 2 && families(&cert).contains("stops"), "{class:?}");
    }
}

#[test]
fn the_bounds_of_components_add_up_and_states_are_shared() {
    let scratch = Scratch::new();
    let cert = minimize(&scratch, "cert", &["--ltl", "(GFa & GFb & GFc) -> (GFd & GFe & GFf)"]);
    assert_eq!(verdict(&cert), Minimal(6));
    let cert = minimize(&scratch, "other", &["--ltl", "(GFa | FGb) & (GFc | FGd)"]);
    assert_eq!(verdict(&cert), Minimal(5));
    assert!(families(&cert).contains("weave"));
}

#[test]
fn each_set_of_open_requests_has_its_own_stops() {
    let formula = "G(a -> Fb) & G(c -> Fd) & GFe";
    let scratch = Scratch::new();
    let cert = minimize(&scratch, "cert", &["--ltl", formula]);
    assert_eq!(verdict(&cert), Minimal(10));
    assert!(manifest(&cert)["tours"].as_array().unwrap().len() >= 3);
}

#[test]
fn tours_share_as_few_accepting_states_as_they_can() {
    let (scratch, input) = (Scratch::new(), fixture("format-2/cuts/original.ltl"));
    let formula = fs::read_to_string(input).unwrap();
    let cert = minimize(&scratch, "cert", &["--ltl", formula.trim()]);
    assert_eq!(verdict(&cert), Minimal(15));
    assert!(families(&cert).contains("cuts"));
}

#[test]
fn the_initial_state_is_counted_beside_the_components_that_it_leads_to() {
    let (scratch, input) = (Scratch::new(), fixture("format-2/origin/original.ltl"));
    let formula = fs::read_to_string(input).unwrap();
    let cert = minimize(&scratch, "cert", &["--ltl", formula.trim()]);
    assert_eq!(verdict(&cert), Minimal(7));
    assert!(families(&cert).contains("origin"));
}

#[test]
fn accepting_states_inside_long_loops_are_counted() {
    let (scratch, input) = (Scratch::new(), fixture("format-2/peak/input.hoa"));
    let cert = minimize(&scratch, "cert", &[&input]);
    assert_eq!(verdict(&cert), Minimal(9));
    let anchors = manifest(&cert)["anchors"].as_array().unwrap().clone();
    assert!(anchors.iter().any(|anchor| anchor["kind"] == "peak"));
}

#[test]
fn exchangeable_letters_are_put_in_order() {
    let (scratch, input) = (Scratch::new(), fixture("format-2/ring/input.ba"));
    let cert = minimize(&scratch, "cert", &[&input]);
    assert_eq!(verdict(&cert), Minimal(7));
    assert!(families(&cert).contains("ring") && families(&cert).contains("exchange"));
}

#[test]
fn four_states_cannot_tell_whether_one_of_thirteen_letters_lasts() {
    let (scratch, letters) = (Scratch::new(), 0..13);
    let pairs = letters.clone().flat_map(|a| letters.clone().map(move |b| (a, b)));
    let next = pairs.map(|(a, b)| match a == b {
        true => format!("x{a},changed->q{a}\nx{a},q{a}->q{a}\n"),
        false => format!("x{b},q{a}->changed\n"),
    });
    let input = scratch.path("changing.ba");
    fs::write(&input, format!("changed\n{}changed\n", String::from_iter(next))).unwrap();
    let cert = minimize(&scratch, "cert", &[&input]);
    assert_eq!(verdict(&cert), Minimal(5));
    assert!(families(&cert).contains("sorted") && families(&cert).contains("shortcut"));
}

#[test]
fn a_certificate_that_needs_no_tour_has_format_1() {
    let scratch = Scratch::new();
    for (name, formula) in [("two", "GFa & GFb"), ("loops", "FGa | FGb | FGc | GFd")] {
        let written = manifest(&minimize(&scratch, name, &["--ltl", formula]));
        assert!(written["format"] == 1 && written.get("tours").is_none(), "{formula}");
    }
}

#[test]
fn a_search_goes_on_from_format_2() {
    let (scratch, frozen) = (Scratch::new(), fixture("format-2/gap"));
    let cert = scratch.path("cert");
    fs::create_dir(&cert).unwrap();
    for file in fs::read_dir(&frozen).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), Path::new(&cert).join(file.file_name())).unwrap();
    }
    let Bounds(lower, upper) = verdict(&cert) else { panic!("the fixture has a gap") };
    let input = format!("{frozen}/input.hoa");
    // With no time to search, the tours can only come from the stored certificate.
    let run = buchimin(&["minimize", &input, "--json", "--timeout", "0", "--cert", &cert]);
    assert_eq!(json(&run.exits(3))["lower_bound"], lower);
    assert_eq!(verdict(&cert), Bounds(lower, upper));
    assert_eq!(manifest(&cert)["tours"], manifest(&frozen)["tours"]);
    buchimin(&["minimize", &input, "--threads", "1", "--cert", &cert]).exits(0);
    assert_eq!(verdict(&cert), Minimal(lower));
    assert_eq!(manifest(&cert)["blocks"], manifest(&frozen)["blocks"]);
}
