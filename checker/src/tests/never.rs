//! The rules of docs/never-claims.md, each against an automaton that spells it out.

use super::forge::hoa;
use super::originals::{compare, read};
use crate::trusted::{bdd::Bdd, formats};

#[track_caller]
fn means(claim: &str, states: usize, body: &str) {
    let expected = hoa(states, body).replace("1 \"a\"", "2 \"a\" \"b\"");
    assert_eq!(compare(&format!("never {{ {claim} }}"), &expected), "ok", "{claim}");
}

/// State 1 accepts whatever follows.
const ALL: &str = "State: 1 {0} [t] 1";

#[test]
fn a_statement_takes_one_letter_and_a_jump_none() {
    let a_then_b = format!("State: 0 [0] 2 {ALL} State: 2 [1] 1");
    for claim in ["a; b", "a\nb", "a -> goto L; false; L: b", "{ a; b }", "goto L; L: a; b; skip"] {
        means(claim, 3, &a_then_b);
    }
    let skip_then_b = format!("State: 0 [t] 2 {ALL} State: 2 [1] 1");
    for claim in ["if :: goto L fi; L: b", "do :: break od; b", "progress: goto L; L: b", "L: ; b"]
    {
        means(claim, 3, &skip_then_b);
    }
    means("accept: do :: a :: b -> break od; false", 1, "State: 0 {0} [0] 0");
    means("accept: goto L; L: a -> goto accept", 2, "State: 0 {0} [t] 1 State: 1 [0] 0");
    means("a; end: false", 2, &format!("State: 0 [0] 1 {ALL}"));
}

#[test]
fn assertions_else_and_atomic_are_as_spin_runs_them() {
    let finally = format!("State: 0 [t] 0 [0&1] 1 {ALL}");
    for claim in [
        "do :: assert(!(a && b)) od",
        "do :: else :: a && b -> break od",
        "do :: atomic { a -> assert(!b) } :: true od",
        "do :: atomic { a; if :: b -> goto L :: else fi } :: !a od; L: skip",
        "do :: d_step { a; !b } :: !a od",
    ] {
        means(claim, 2, &finally);
    }
    means("accept: do :: atomic { a; b } od", 1, "State: 0 {0} [0&1] 0");
    means("accept: do :: atomic { a; b } :: else od", 1, "State: 0 {0} [1 | !0] 0");
    // An inner `else` sees the options before it, and not those behind.
    means("accept: do :: a -> false :: if :: else fi :: b -> false od", 1, "State: 0 {0} [!0] 0");
}

#[test]
fn constants_labels_and_last_statements_keep_their_meaning() {
    let just_a = format!("State: 0 [0] 1 {ALL}");
    for claim in [
        "a || 00",
        "L:skip && a",
        "L :a",
        "L:(a)",
        "progress:a",
        "a; L:",
        "atomic { a; assert(true) }",
        "do :: atomic { a; break } od",
    ] {
        means(claim, 2, &just_a);
    }
    means("assert(a || !a); false", 1, "State: 0");
    means("assert(false); false", 1, "State: 0 {0} [t] 0");
    means("accept: do :: a -> skip od", 2, "State: 0 {0} [0] 1 State: 1 [t] 0");
    means("a; L: M: goto N; N: b", 3, &format!("State: 0 [0] 2 {ALL} State: 2 [1] 1"));
}

#[test]
fn a_proposition_is_named_by_its_text() {
    for (guard, names) in [
        ("(x > 1) && !(len(q) == 0)", &["x > 1", "len(q) == 0"][..]),
        ("!x == 1 || flags & 4 || !P[1]@cs", &["!x == 1", "flags & 4", "P[1]@cs"]),
        ("x /* a */ /* b */ > 1\n && q?[m] && (run)", &["x  > 1", "q?[m]", "run"]),
        (
            "(a -> b : c) || P:x || c == ')' || \"a;\\\"\" || 0 || 7",
            &["a -> b : c", "P:x", "c == ')'", "a;\""],
        ),
        ("x +\n1 > 2 || y' || (a) == (b)", &["x +\n1 > 2", "y'", "(a) == (b)"]),
        ("P:x", &["P:x"]),
        ("full && n", &["n + 1 > 3", "n + 1"]),
    ] {
        let text =
            format!("#define n n + 1\n#define full \\\n(n > 3)\nnever x {{ {guard} }} // end");
        let bdd = &mut Bdd::new();
        formats::read(&text, bdd).map_err(|failure| panic!("{guard}: {failure:?}")).unwrap();
        assert_eq!(bdd.names.items, names);
    }
}

#[test]
fn what_is_no_automaton_is_refused_by_name() {
    let [blocks, brackets] =
        [["{", "}"], ["(", ")"]].map(|[l, r]| l.repeat(501) + "a" + &r.repeat(501));
    for (claim, reason) in [
        ("", "expected a statement"),
        ("a; fi", "expected a statement, found fi"),
        ("if a fi", "expected ::, found a"),
        ("do :: a fi", "expected od, found fi"),
        ("a;\nx = 1", "line 2: = has an effect"),
        ("q!1", "! has an effect"),
        ("q?x", "? has an effect"),
        ("printf(\"x\")", "printf is no guard"),
        ("(timeout)", "timeout, # and ; cannot"),
        ("a b", "a b is no expression"),
        ("* a", "* a is no expression"),
        ("a +", "a + is no expression"),
        ("(else)", "else is no expression"),
        ("(break)", "break is no expression"),
        ("atomic a", "expected {, found a"),
        ("{ a fi }", "expected }, found fi"),
        ("if :: { else } fi", "else must begin an option"),
        ("if :: a; else fi", "else must begin an option"),
        ("atomic { a; goto L; b }; L: goto M; M: b", "this jump cannot stand inside atomic"),
        ("do :: atomic { if :: break fi } od", "this jump cannot stand inside atomic"),
        ("a &&", "a guard is missing"),
        ("(a]", "a bracket is not opened"),
        ("(a", "a bracket is not closed"),
        ("(a -> b)", "needs the form"),
        ("L: a; L: b", "the label L is defined twice"),
        ("a; goto L", "the label L is not defined"),
        ("if :: L: a fi", "the label L begins an option"),
        ("break", "break outside do"),
        ("a; else", "else must begin an option"),
        ("if :: else :: if :: else fi fi", "two else"),
        ("false; L: goto M; M: goto L", "a cycle of jumps"),
        ("atomic { a; L: b }", "the label L stands inside atomic"),
        ("atomic { do :: a od }", "do stands inside atomic"),
        ("do :: atomic { a; break; b } od", "this jump cannot stand inside atomic"),
        ("L: d_step { a; goto L }", "d_step may hold"),
        ("L: accept: goto L", "a jump has several labels"),
        ("assert(true)", "names no proposition and holds"),
        ("{ a", "the file stops within a claim"),
        (&blocks, "500 levels of nesting"),
        (&brackets, "500 levels of nesting"),
    ] {
        let found = read(&format!("never {{ {claim} }}"));
        assert!(found.contains(reason), "{claim}: {found}");
    }
}

#[test]
fn a_faulty_head_and_endless_macros_are_refused_by_name() {
    let chain = |count, times| -> String {
        (0..count)
            .map(|i| format!("#define m{i} {}\n", format!("m{} ", i + 1).repeat(times)))
            .collect()
    };
    for (before, reason) in [
        ("#define a 1\n#include <x>\n", "the only directive is #define"),
        ("#define f(x) x\n", "a macro with parameters"),
        ("#define\n", "expected the name of a macro"),
        ("#define 1 a\n", "expected the name of a macro"),
        ("#define a 1\nbyte x;\n", "expected never, found byte"),
        ("#define a 1\nnever x y\n", "expected {, found y"),
        (&chain(30, 2), "bytes in an expanded never claim"),
        (&chain(501, 1), "500 levels of nesting"),
    ] {
        let found = read(&format!("{before}never {{ m0 }}"));
        assert!(found.contains(reason), "{before}: {found}");
    }
}
