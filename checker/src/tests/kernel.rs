//! The kernel against hints that lie.

use crate::tests::{outcome, random::rounds, solver};
use crate::trusted::kernel::{Clause, Kernel, Reason};

fn start(clauses: &[Vec<i32>]) -> (Kernel, Vec<Clause>, Clause) {
    let literals: Vec<i32> =
        clauses.iter().flat_map(|clause| clause.iter().copied().chain([0])).collect();
    Kernel::new(&literals).unwrap()
}

fn lemma(kernel: &mut Kernel, clause: &[i32]) -> Clause {
    let mut literals = clause.iter().map(|&number| kernel.literal(number)).collect();
    kernel.add(&mut literals).unwrap()
}

const UNJUSTIFIED: &str = "rejected: the proof leaves a lemma unjustified";

#[test]
fn hints_must_be_units_up_to_a_conflict() {
    let (mut kernel, c, goal) = start(&[vec![1, 2], vec![1, -2, 1], vec![-1, 2], vec![-1, -2]]);
    let one = lemma(&mut kernel, &[1]);
    for hints in [&[][..], &[c[0]], &[one], &[one, c[2]], &[c[2], one, c[3]], &[one, c[0], c[3]]] {
        assert_eq!(
            outcome(kernel.justify(goal, &Reason::Rup(hints))),
            "rejected: the hints do not imply the lemma"
        );
        assert_eq!(outcome(kernel.finish()), UNJUSTIFIED);
    }
    kernel.justify(goal, &Reason::Rup(&[one, c[2], c[3]])).unwrap();
    assert_eq!(outcome(kernel.finish()), UNJUSTIFIED);
    kernel.justify(one, &Reason::Rup(&[c[0], c[1]])).unwrap();
    assert_eq!(outcome(kernel.finish()), "ok");
}

#[test]
fn lemmas_cannot_justify_themselves_or_each_other() {
    let (mut kernel, _, goal) = start(&[vec![1]]);
    let copy = lemma(&mut kernel, &[]);
    for (lemma, hint) in [(goal, goal), (goal, copy), (copy, goal), (copy, goal)] {
        kernel.justify(lemma, &Reason::Rup(&[hint])).unwrap();
        assert_eq!(outcome(kernel.finish()), UNJUSTIFIED);
    }
}

#[test]
fn a_tautology_needs_no_hints() {
    let (mut kernel, _, _) = start(&[vec![1, 2]]);
    let tautology = lemma(&mut kernel, &[1, -1]);
    assert_eq!(outcome(kernel.justify(tautology, &Reason::Rup(&[]))), "ok");
}

#[test]
fn rat_needs_its_pivot_and_each_case_once() {
    let (mut kernel, c, goal) = start(&[vec![-1, 2], vec![-1, -2], vec![2], vec![-1, 2], vec![-2]]);
    let one = lemma(&mut kernel, &[1]);
    kernel.justify(goal, &Reason::Rup(&[one, c[0], c[1]])).unwrap();
    let [pivot, fresh] = [1, 3].map(|number| kernel.literal(number));
    let mut rat = |pivot, cases: &[(Clause, Clause)]| {
        let cases: Vec<_> = cases.iter().map(|&(other, hint)| (other, vec![hint])).collect();
        (outcome(kernel.justify(one, &Reason::Rat(pivot, &cases))), outcome(kernel.finish()))
    };
    let fails = |reason: &str| (format!("rejected: {reason}"), UNJUSTIFIED.to_owned());
    assert_eq!(rat(fresh, &[]), fails("the pivot is not in the lemma"));
    assert_eq!(rat(pivot, &[]), fails("a RAT case is missing"));
    assert_eq!(rat(pivot, &[(c[0], c[2])]), fails("a RAT case is missing"));
    assert_eq!(rat(pivot, &[(c[0], c[2]), (c[3], c[2])]), fails("a RAT case is missing"));
    assert_eq!(rat(pivot, &[(c[0], c[2]), (one, one)]), fails("a RAT case is missing"));
    assert_eq!(rat(pivot, &[(c[0], c[2]), (c[0], c[2])]), fails("a RAT case is repeated"));
    assert_eq!(
        rat(pivot, &[(c[0], c[2]), (c[1], c[2])]),
        fails("the hints do not imply a resolvent")
    );
    assert_eq!(rat(pivot, &[(c[0], c[2]), (c[1], one)]), ("ok".to_owned(), UNJUSTIFIED.to_owned()));
    assert_eq!(rat(pivot, &[(c[0], c[2]), (c[1], c[4])]), ("ok".to_owned(), "ok".to_owned()));
}

#[test]
fn no_sequence_of_random_steps_refutes_a_satisfiable_formula() {
    let mut accepted = 0;
    for mut random in rounds(40) {
        let formula = random.list(2, 4, |random| random.clause(1, 2, 2));
        if solver::refute(&formula).is_some() {
            continue;
        }
        let (mut kernel, mut clauses, goal) = start(&formula);
        let mut lemmas = vec![goal];
        lemmas.extend([1, -1, 2, -2, 3, -3].map(|unit| lemma(&mut kernel, &[unit])));
        clauses.extend(&lemmas[1..]);
        for _ in 0..300 {
            let needed: Vec<_> =
                lemmas.iter().copied().filter(|&own| kernel.is_needed(own)).collect();
            let hints = random.list(0, 3, |random| random.pick(&clauses));
            let (pivot, cases) = (
                kernel.literal(random.clause(1, 1, 3)[0]),
                [(random.pick(&clauses), hints.clone())],
            );
            let reason = if random.one_in(2) {
                Reason::Rup(&hints)
            } else {
                Reason::Rat(pivot, &cases[..random.below(2)])
            };
            accepted += usize::from(kernel.justify(random.pick(&needed), &reason).is_ok());
            assert!(kernel.finish().is_err(), "{formula:?}");
        }
    }
    assert!(accepted > 200, "{accepted}");
}
