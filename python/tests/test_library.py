"""The installed package, used from Python."""

import os
import pathlib
import signal
import subprocess
import sys
import threading

import pytest

import buchimin

EXAMPLES = pathlib.Path(__file__).parents[2] / "examples"
ORIGINAL = EXAMPLES / "original.hoa"

# The minimum for its complement is far out of reach.
HARD = EXAMPLES.parent / "tests" / "fixtures" / "own" / "hard-complement.ba"


@pytest.mark.parametrize(
    "given", [ORIGINAL, str(ORIGINAL), ORIGINAL.read_text(), buchimin.Automaton(ORIGINAL)]
)
def test_an_automaton_in_any_form_gets_a_verified_minimum(given, tmp_path):
    result = buchimin.minimize(given, timeout=100, cert=tmp_path / "out")
    assert (result.states, result.lower_bound, result.minimal) == (5, 5, True)
    assert (result.certificate, result.verified) == (tmp_path / "out", True)
    assert result.automaton.difference(given) is None
    assert buchimin.check(tmp_path / "out", input=ORIGINAL).verdict == "VERIFIED MINIMAL 5"


def test_a_certificate_is_about_its_formula(tmp_path):
    result = buchimin.minimize(ltl="GFa & GFb")
    result.write_certificate(tmp_path / "out")
    report = buchimin.check(tmp_path / "out", ltl="GFa & GFb")
    assert (result.name, report.verdict, report.original) == (
        "GFa & GFb",
        "VERIFIED MINIMAL 3",
        "checked",
    )
    other = buchimin.check(tmp_path / "out", ltl="GFa")
    assert (bool(other), other.verdict, other.exit_code) == (False, "NOT VERIFIED", 1)
    assert not buchimin.check(tmp_path / "absent")


def test_the_worst_certificate_of_a_tree_decides(tmp_path):
    for name, formula in [("a", "Fa"), ("b", "GFa & GFb")]:
        buchimin.minimize(ltl=formula, cert=tmp_path / name)
    report = buchimin.check(tmp_path)
    assert [part.verdict for part in report.parts] == ["VERIFIED MINIMAL 2", "VERIFIED MINIMAL 3"]
    assert (report.verdict, report.original) == ("VERIFIED", "checked")
    (tmp_path / "b" / "original.ltl").write_text("GFa\n")
    assert buchimin.check(tmp_path).verdict == "NOT VERIFIED"


def test_the_manual_s_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    page = (EXAMPLES.parent / "docs" / "python.md").read_text()
    exec(page.split("```python\n")[1].split("```")[0], {})
    assert capsys.readouterr().out.startswith("never")


def test_the_keywords_choose_the_class_and_the_language():
    assert buchimin.minimize(ltl="Ga | Gb", initial="many").states == 2
    assert buchimin.minimize(ltl="GFa", acceptance="transition").states == 1
    assert buchimin.minimize(ltl="Ga", complement=True).states == 2
    none = buchimin.minimize(ltl="FGa", deterministic=True)
    assert (none.status, none.automaton, none.minimal) == ("impossible", None, False)


def test_an_audit_confirms_and_refutes():
    assert buchimin.audit(EXAMPLES / "claimed.hoa", original=ORIGINAL).status == "confirmed"
    assert buchimin.audit(EXAMPLES / "claimed.hoa", timeout=0).status == "undecided"
    large = buchimin.audit(ORIGINAL)
    assert (large.status, large.smaller.states) == ("refuted", 5)
    wrong = buchimin.audit(EXAMPLES / "mistaken.hoa", original=ORIGINAL)
    assert (wrong.status, wrong.word_accepted) == ("refuted", True)
    assert not buchimin.Automaton(ORIGINAL).accepts(wrong.word)
    with pytest.warns(UserWarning, match="propositions differ"):
        assert buchimin.audit(buchimin.minimize(ltl="Fa").automaton, ltl="Fb").status == "refuted"


def test_learning_separates_the_words(tmp_path):
    result = buchimin.learn(["cycle{a}", "cycle{b}"], "cycle{a; b}", cert=tmp_path / "out")
    assert result.automaton.accepts("cycle{b}") and not result.automaton.accepts("cycle{a; b}")
    assert buchimin.check(tmp_path / "out").verdict == f"VERIFIED MINIMAL {result.states}"


def test_spot_s_objects_go_in_and_come_out():
    spot = pytest.importorskip("spot")
    formula = spot.formula("G(a -> Fb) & GFc")
    theirs = spot.translate(formula, "parity", "deterministic")
    ours = buchimin.minimize(theirs)
    assert spot.are_equivalent(ours.automaton.to_spot(), formula)
    assert buchimin.minimize(ltl=formula, start_from=spot.translate(formula)).states == ours.states


def test_spot_is_not_imported():
    code = "import buchimin, sys; buchimin.minimize(ltl='Fa'); sys.exit('spot' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.fixture
def interruptible():
    """A process that a script starts in the background ignores SIGINT."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_an_interrupt_returns_certified_bounds(tmp_path, interruptible):
    def interrupt_once_there_is_a_bound(lower, upper):
        if lower > 1:
            threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT)).start()

    result = buchimin.minimize(
        HARD,
        complement=True,
        timeout=120,
        cert=tmp_path / "out",
        progress=interrupt_once_there_is_a_bound,
    )
    assert result.interrupted and result.status == "bounded" and result.lower_bound > 1
    verdict = f"VERIFIED BOUNDS {result.lower_bound} {result.states}"
    assert buchimin.check(tmp_path / "out").verdict == verdict


def test_progress_shows_on_request_only(capsys):
    buchimin.minimize(HARD, complement=True, timeout=2, progress=True)
    assert "≤ states ≤" in capsys.readouterr().err
    buchimin.minimize(HARD, complement=True, timeout=0.5)
    assert capsys.readouterr().err == ""


def test_results_draw_themselves_and_names_stay_text():
    result = buchimin.minimize(ltl='F "<b>&"')
    assert "<svg" in result.automaton._repr_svg_()
    page = result._repr_html_()
    assert "<svg" in page and "minimal with 2 states" in page and "<b>" not in page


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: buchimin.minimize(ltl="a U (b"), buchimin.Error, "1:"),
        (lambda: buchimin.minimize("HOA: v1\nStates: x\n"), buchimin.Error, "<text>:2:"),
        (lambda: buchimin.minimize("absent.hoa"), FileNotFoundError, "absent.hoa"),
        (lambda: buchimin.minimize(5), TypeError, "not int"),
        (lambda: buchimin.minimize(), TypeError, "needs an automaton"),
        (lambda: buchimin.minimize(ORIGINAL, ltl="a"), TypeError, "not both"),
        (lambda: buchimin.minimize(ORIGINAL, acceptance="edge"), buchimin.Error, "'edge'"),
        (lambda: buchimin.minimize(ORIGINAL, timeout=-1), buchimin.Error, "timeout"),
        (lambda: buchimin.minimize(ORIGINAL, memory="much"), buchimin.Error, "with a unit"),
        (lambda: buchimin.Automaton(ORIGINAL).to_str("pdf"), buchimin.Error, "unknown format"),
    ],
)
def test_bad_input_is_named(call, kind, message):
    with pytest.raises(kind, match=message):
        call()


def test_other_acceptance(tmp_path):
    spot = pytest.importorskip("spot")
    fair = "GFa & GFb & GFc"
    result = buchimin.minimize(ltl=fair, sets=3, acceptance="transition", cert=tmp_path / "sets")
    assert (result.states, result.minimal, result.verified) == (1, True, True)
    assert result.automaton.to_spot().num_sets() == 3
    assert buchimin.check(tmp_path / "sets", ltl=fair).verdict == "VERIFIED MINIMAL 1"

    parity = spot.translate("GFa -> GFb", "deterministic", "parity")
    own = {"deterministic": True, "condition": parity.acc(), "acceptance": "transition"}
    assert buchimin.audit(parity, ltl="GFa -> GFb", **own).status == "confirmed"
    with pytest.raises(buchimin.Error, match="--deterministic --condition"):
        buchimin.audit(parity)
    assert (
        buchimin.minimize(parity, deterministic=True, condition="co-Buchi").status == "impossible"
    )

    words = {"good": ["cycle{a}", "cycle{b}"], "bad": ["cycle{a; b}"]}
    learnt = buchimin.learn(**words, **own | {"condition": "Fin(0) | Fin(1)"})
    assert learnt.states == 1 and not learnt.automaton.accepts("cycle{a; b}")
    for wrong in ({"sets": -1}, {"sets": 99}, {"condition": "Rabin 2"}, own | {"condition": "Fin"}):
        with pytest.raises(buchimin.Error):
            buchimin.minimize(ltl="a", **wrong)
