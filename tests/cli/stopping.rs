//! A search that ends early leaves verified bounds, and a later one goes on from them.

use std::io::Read;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use buchimin_check::Verdict::{Bounds, Minimal};

use crate::certified::{bounds, contents, example, hard, json, verdict};
use crate::support::{BUCHIMIN, Scratch, buchimin, parse};

/// A search that does not end by itself. It is killed if its test fails.
struct Endless(Child);

impl Endless {
    /// Returns once the search has saved a lower bound above 1.
    fn start(input: &str, cert: &str) -> Self {
        let mut command = Command::new(BUCHIMIN);
        command.args(["minimize", input, "--complement", "--json", "--cert", cert]);
        let search = Self(command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap());
        let began = Instant::now();
        while !matches!(verdict(cert), Bounds(2.., _)) {
            // Only a hang takes this long.
            assert!(began.elapsed() < Duration::from_secs(300), "nothing is saved");
            std::thread::sleep(Duration::from_millis(100));
        }
        search
    }

    /// Sends a signal, and gives the exit code and standard output.
    fn end(mut self, signal: &str) -> (Option<i32>, String) {
        let kill = format!("kill -{signal} {}", self.0.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        let mut output = String::new();
        self.0.stdout.take().unwrap().read_to_string(&mut output).unwrap();
        (self.0.wait().unwrap().code(), output)
    }
}

impl Drop for Endless {
    fn drop(&mut self) {
        let _already_ended = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn a_timeout_gives_the_best_automaton_and_verified_bounds() {
    let scratch = Scratch::new();
    let (input, cert) = (hard(&scratch), scratch.path("cert"));
    let run = buchimin(&["minimize", &input, "--complement", "--timeout", "2", "--cert", &cert]);
    let Bounds(lower, upper) = verdict(&cert) else { panic!("{run:#?}") };
    assert!(run.stderr.contains(&format!("between {lower} and {upper} states")), "{run:#?}");
    assert_eq!(parse(run.exits(3)).states(), upper);
}

#[test]
fn no_time_at_all_still_gives_a_certificate_which_a_later_run_completes() {
    let scratch = Scratch::new();
    let (input, cert) = (example("original.hoa"), scratch.path("cert"));
    let args = ["minimize", &input, "--json", "--cert", &cert];
    let hurried = [&args[..], &["--timeout", "0"]].concat();
    let line = json(&buchimin(&hurried).exits(3));
    assert_eq!(line["status"], "bounded");
    assert_eq!(verdict(&cert), Bounds(1, bounds(&line).1));
    buchimin(&args).exits(0);
    assert_eq!(verdict(&cert), Minimal(5));
    assert!(!contents(&cert).contains_key("search-words.json"));
    // The proof is not given up for less.
    buchimin(&hurried).exits(0);
    assert_eq!(verdict(&cert), Minimal(5));
}

#[test]
fn ctrl_c_and_termination_give_verified_bounds() {
    for signal in ["INT", "TERM"] {
        let scratch = Scratch::new();
        let cert = scratch.path("cert");
        let (code, output) = Endless::start(&hard(&scratch), &cert).end(signal);
        assert_eq!(code, Some(3), "{signal}");
        let (lower, upper) = bounds(&json(&output));
        assert!(lower > 1);
        assert_eq!(verdict(&cert), Bounds(lower, upper));
    }
}

#[test]
fn a_proved_bound_survives_a_kill() {
    let scratch = Scratch::new();
    let (input, cert) = (hard(&scratch), scratch.path("cert"));
    assert_eq!(Endless::start(&input, &cert).end("KILL"), (None, String::new()));
    let Bounds(lower @ 2.., upper) = verdict(&cert) else { panic!("the bound is lost") };
    let args = ["minimize", &input, "--complement", "--json", "--timeout", "5", "--cert", &cert];
    let run = buchimin(&args);
    assert!(run.stderr.contains(&format!("saved bounds {lower} and {upper}")), "{run:#?}");
    let (higher, smaller) = bounds(&json(&run.exits(3)));
    assert!(higher >= lower && smaller <= upper);
    assert_eq!(verdict(&cert), Bounds(higher, smaller));
}

#[test]
fn a_saved_search_that_cannot_be_verified_within_the_limits_stays() {
    let scratch = Scratch::new();
    let (input, cert) = (hard(&scratch), scratch.path("cert"));
    Endless::start(&input, &cert).end("KILL");
    let saved = contents(&cert);
    let run = buchimin(&["minimize", &input, "--complement", "--memory=1K", "--cert", &cert]);
    assert!(!run.stderr.contains("continued"), "{run:#?}");
    run.exits(3);
    assert_eq!(contents(&cert), saved);
}

#[test]
fn a_forged_or_foreign_saved_state_is_not_believed() {
    let scratch = Scratch::new();
    let (input, cert) = (example("original.hoa"), scratch.path("cert"));
    let hurried = ["minimize", &input, "--json", "--timeout", "0", "--cert", &cert];
    buchimin(&hurried).exits(3);
    let manifest = scratch.read("cert/certificate.json");
    let forged = manifest.replace("\"lower_bound\": 1,", "\"lower_bound\": 7,");
    assert_ne!(forged, manifest);
    scratch.write("cert/certificate.json", forged);
    assert_eq!(bounds(&json(&buchimin(&hurried).exits(3))).0, 1);
    buchimin(&["minimize", &input, "--acceptance", "transition", "--cert", &cert]).exits(0);
    assert_eq!(bounds(&json(&buchimin(&hurried).exits(3))).0, 1);
}
