"""Tests how buchimin-verified reads, prints back and enforces the classes of format 3."""

import random
import re
import unittest
from pathlib import Path
from typing import Any

import spot  # type: ignore[import-untyped]
from harness import TARGET, VERIFIED, Finished, ProgramTest, last_line, printed_back, run

NOT_IN_CLASS = "the result was not shown to lie in the class"
# One loop for each letter, in sets that no two share.
LOOPS = "[!0&!1] 0 [0&!1] 0 {0} [!0&1] 0 {1} [0&1] 0 {0 1 2}"


def one_state(condition: str, edges: str = LOOPS) -> str:
    head = f'HOA: v1\nStart: 0\nAP: 2 "a" "b"\nAcceptance: 3 {condition}\n'
    return f"{head}--BODY--\nState: 0 {edges}\n--END--\n"


def spot_reading(text: str) -> Any:
    """Spot crashes on some conditions with complements, so it gets !i as the set i + 3."""

    def with_complements(edge: re.Match[str]) -> str:
        inside = edge[1] or ""
        return "] 0 {" + " ".join(str(i if str(i) in inside else i + 3) for i in range(3)) + "}"

    text = re.sub(r"\(!(\d)\)", lambda atom: f"({int(atom[1]) + 3})", text)
    text = re.sub(r"Acceptance: \d", "Acceptance: 6", text)
    return spot.automaton(re.sub(r"\] 0( \{.*?\})?", with_complements, text))


def random_condition(chance: random.Random, depth: int) -> str:
    if depth == 0:
        atom = chance.choice(["", "", "!"]) + chance.choice("012")
        return chance.choice([f"Inf({atom})", f"Fin({atom})"] * 4 + ["t", "f"])
    operands = (random_condition(chance, chance.randrange(depth)) for _ in range(2))
    return "(" + chance.choice([" & ", " | "]).join(operands) + ")"


class Classes(ProgramTest):
    def claimed(self, result: str, **kind: Any) -> Path:
        """A certificate that the result is minimal for its own language, as Spot converts it."""
        kind = {"acceptance": "transition", "initial": "one", "deterministic": True, **kind}
        target = spot.postprocess(spot_reading(result), "generalizedbuchi").to_str("hoa")
        files = {"input.hoa": target + "\n", "automaton.hoa": result}
        return self.written(files, format=3, tours=[], **{"class": kind})

    def assert_verified(self, directory: Path) -> Finished:
        finished = run(VERIFIED, directory)
        self.assertEqual(last_line(finished), "s VERIFIED MINIMAL 1", finished.stdout)
        return finished

    def assert_outside(self, directory: Path, reason: str = NOT_IN_CLASS) -> None:
        """The proved code must name the flaw, and buchimin-check must refuse as well."""
        finished = run(VERIFIED, directory)
        self.assertEqual(finished.returncode, 1, finished.stdout)
        self.assertIn(reason, finished.stdout)
        self.assertEqual(run(TARGET / "release/buchimin-check", directory).returncode, 1)

    def test_any_condition_is_read_and_printed_back_as_spot_reads_it(self) -> None:
        chance = random.Random(3)
        for _ in range(60):
            condition = random_condition(chance, 3)
            with self.subTest(condition):
                result = one_state(condition)
                finished = self.assert_verified(self.claimed(result, condition=condition))
                printed = spot_reading(printed_back(finished, "The result"))
                self.assertTrue(spot.are_equivalent(printed, spot_reading(result)))
                shown = finished.stdout.split("with the condition ")[1].split(",")[0]
                self.assertIn(f" {shown}\n", printed_back(finished, "The result"))

    def test_only_blanks_and_brackets_may_differ(self) -> None:
        result = one_state("(Fin(0) & Inf(1)) & Inf(!2) | (Inf(0) | f)")
        same = "((Fin(0)&(Inf(1)&Inf(!2))) /* or */ | Inf(0)) | f"
        finished = self.assert_verified(self.claimed(result, condition=same))
        self.assertIn("the condition Fin(0)&Inf(1)&Inf(!2) | Inf(0) | f, ", finished.stdout)
        for other in (
            "Inf(1) & Fin(0) & Inf(!2) | Inf(0) | f",
            "Fin(0) & Inf(1) & Inf(2) | Inf(0) | f",
            "Fin(0) & Inf(1) & (Inf(!2) | Inf(0)) | f",
            "Fin(0) & Inf(1) & Inf(!2) | Inf(0)",
        ):
            self.assert_outside(self.claimed(result, condition=other))

    def test_distinct_sets_are_counted(self) -> None:
        needed = {"t": 0, "f & Inf(0) & Inf(1)": 1, "Inf(0) & t & Inf(0)": 1, "Inf(0) & Inf(!0)": 2}
        for condition, sets in needed.items():
            with self.subTest(condition):
                finished = self.assert_verified(self.claimed(one_state(condition), sets=sets))
                self.assertIn(f"generalized Büchi automata with at most {sets} ", finished.stdout)
                self.assert_verified(self.claimed(one_state(condition), sets=64))
                if sets > 0:
                    self.assert_outside(self.claimed(one_state(condition), sets=sets - 1))

    def test_edges_must_agree_on_the_named_sets(self) -> None:
        both = "Inf(0) & Inf(1)"
        on_state = one_state(both, "[0] 0 {0 1} [!0] 0 {0 1 2}")
        self.assert_verified(self.claimed(on_state, sets=2, acceptance="state"))
        on_edges = one_state(both, "[0] 0 {0} [!0] 0 {1}")
        self.assert_outside(self.claimed(on_edges, sets=2, acceptance="state"))
        parallel = one_state(both, "[0] 0 {0} [0] 0 {1}")
        self.assert_verified(self.claimed(parallel, sets=2, deterministic=False))
        self.assert_outside(self.claimed(parallel, sets=2))
        self.assert_outside(self.claimed(parallel, condition=both))

    def test_a_condition_needs_a_deterministic_class(self) -> None:
        directory = self.claimed(one_state("Fin(0)"), condition="Fin(0)", deterministic=False)
        self.assert_outside(directory, "are malformed")

    def test_malformed_classes_are_unreadable(self) -> None:
        cases: list[tuple[dict[str, Any], str]] = [
            ({}, '"condition" is missing'),
            ({"sets": 1, "condition": "t"}, '"condition" has no meaning'),
            ({"sets": 65}, "at most 64"),
            ({"sets": "1"}, "expected a number"),
            ({"condition": "Fin(64)"}, "too large for an acceptance set"),
            ({"condition": "Fin(0) Inf(1)"}, "expected the end"),
            ({"condition": "!Inf(0)"}, "expected a condition"),
        ]
        for kind, reason in cases:
            self.assert_refused(self.claimed(one_state("t"), **kind), 2, reason)
        self.assert_refused(self.claimed(one_state("Fin(0)"), sets=1), 2, "conjunction of Inf")
        older = {"acceptance": "state", "initial": "one", "deterministic": False, "sets": 1}
        self.assert_refused(self.written({}, **{"class": older}), 2, '"sets" has no meaning')

    def test_too_many_terms_are_past_a_limit(self) -> None:
        condition = " & ".join(["(Fin(0) | Inf(1))"] * 40)
        finished = run(VERIFIED, self.claimed(one_state(condition), condition=condition))
        self.assertEqual(finished.returncode, 2, finished.stdout)
        self.assertIn("more than 1024 terms", finished.stdout)


if __name__ == "__main__":
    unittest.main()
