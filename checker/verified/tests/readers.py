"""Tests the unproved part of buchimin-verified: what it reads, prints back and refuses.

Spot reads the same files independently. Needs the three programs in the checkout's target folder.
"""

import shutil
import unittest

import spot  # type: ignore[import-untyped]
from harness import (
    BODY,
    EVERYTHING,
    HEAD,
    INPUTS,
    TARGET,
    TOP,
    VERIFIED,
    ProgramTest,
    last_line,
    printed_back,
    run,
)

# Spot crashes on the first once it knows its propositions, and refuses the second.
NOT_FOR_SPOT = ("alias-first.hoa", "false-properties.hoa")


class Readers(ProgramTest):
    def test_formulas_are_read_as_the_table_says(self) -> None:
        table = (TOP / "tests/fixtures/ltl-readings.tsv").read_text(encoding="utf-8")
        rows = [row.rsplit("\t", 1) for row in table.split("\n") if "\t" in row]
        self.assertGreater(len(rows), 50)
        for formula, reading in rows:
            with self.subTest(formula):
                if reading == "refuse":
                    self.assert_refused(
                        self.written({"original.ltl": formula}), 2, "original.ltl: "
                    )
                    continue
                finished = self.minimized(f"--ltl={formula}")
                assert finished is not None
                printed = printed_back(finished, "The target")
                self.assertTrue(spot.are_equivalent(printed, reading), printed)

    def test_automata_are_printed_back_with_the_language_that_spot_reads(self) -> None:
        compared = 0
        for path in sorted(INPUTS.glob("*.hoa")):
            with self.subTest(path.name):
                finished = self.minimized(path)
                if finished is None or "is not checked" in finished.stdout:
                    continue
                data = path.read_bytes()
                text = data.decode("utf-16" if data[:2] == b"\xff\xfe" else "utf-8-sig")
                if "Start:" not in text or path.name in NOT_FOR_SPOT:
                    continue
                for title in ("The target", "The result"):
                    printed = spot.automaton(printed_back(finished, title))
                    self.assertTrue(spot.are_equivalent(printed, spot.automaton(text + "\n")))
                compared += 1
        self.assertGreater(compared, 12)

    def test_ba_files_and_complements_are_verified(self) -> None:
        for path in sorted(INPUTS.glob("*.ba")):
            for options in ([], ["--complement"]):
                with self.subTest(path.name):
                    finished = self.minimized(path, *options)
                    self.assertEqual(finished is None, path.name == "two-initial.ba")
        for formula in ("GFa & GFb", "a U (b W Xa)"):
            self.assertIsNotNone(self.minimized("--ltl", formula, "--complement"))

    def test_a_conjunction_of_many_propositions_is_one_test(self) -> None:
        formula = "G(" + " & ".join(f"p{i}" for i in range(40)) + ")"
        self.assertIsNotNone(self.minimized("--ltl", formula))

    def test_a_ba_file_is_printed_back(self) -> None:
        directory = self.written({"input.ba": "[q]\nb,[p]->[q]\na,[q]->[p]\n[p]\n"})
        printed = printed_back(run(VERIFIED, directory), "The target")
        self.assertIn('AP: 2 "b" "a"\n', printed)
        self.assertIn("Start: 0\n", printed)
        self.assertIn("State: 0 [1] 1\nState: 1 [0] 0 {0}\n", printed)

    def test_another_original_gets_the_notice(self) -> None:
        finished = self.minimized(TOP / "tests/fixtures/spot.never")
        assert finished is not None
        self.assertIn("right conversion of original.never is not checked", finished.stdout)

    def test_the_verdict_is_about_an_original_with_fin(self) -> None:
        for name in ("co-buchi.hoa", "streett.hoa"):
            for options in ([], ["--complement"]):
                finished = self.minimized(INPUTS / name, *options)
                assert finished is not None
                self.assertIn("this automaton, from original.hoa:", finished.stdout)
                self.assertNotIn("is not checked", finished.stdout)

    def test_hints_can_ask_for_the_original_but_not_vouch_for_it(self) -> None:
        always = EVERYTHING.replace("Inf(0)", "Fin(!0)")
        directory, hints = self.written({"original.hoa": always}), self.scratch / "hints"
        run(TARGET / "release/buchimin-check", directory, "--hints", hints)
        honest = hints.read_text()
        self.assertIn("from original.hoa:", run(VERIFIED, directory, "--hints", hints).stdout)
        hints.write_text(honest.replace("\noriginal\n", "\n"))
        finished = run(VERIFIED, directory, "--hints", hints)
        self.assertIn("right conversion of original.hoa is not checked", finished.stdout)
        self.assertEqual(finished.returncode, 0)
        hints.write_text(honest)
        never = self.written({"original.hoa": always.replace("!0", "0")})
        finished = run(VERIFIED, never, "--hints", hints)
        self.assertIn("not shown to have the language of the target", finished.stdout)

    def test_malformed_automata_are_unreadable(self) -> None:
        cases = {
            "Start lacks its colon": HEAD + "properties: state-acc\nStart : 1\n" + BODY,
            "expected the end of the file": EVERYTHING + EVERYTHING,
            "there is no proposition 1": EVERYTHING.replace("[t]", "[1]"),
            "there is no state 1": HEAD + "States: 1\n" + BODY.replace("] 0", "] 1"),
            "expected a header": HEAD + "Start: 0&0\n" + BODY,
            "expected --END--": EVERYTHING.replace("] 0", "] 0&0"),
            "AP: is out of place": HEAD + 'AP: 1 "b"\n' + BODY,
            "listed twice": EVERYTHING.replace("--END--", "State: 0 --END--"),
            "one edge per valuation": EVERYTHING.replace("[t] ", ""),
            "too large for an acceptance set": EVERYTHING.replace("{0}", "{1}"),
            "conjunction of Inf": EVERYTHING.replace("Inf", "Fin"),
            "@x is not defined": EVERYTHING.replace("[t]", "[@x]"),
            "expected v1": EVERYTHING.replace("v1\n", "v1"),
            "never closed": EVERYTHING + "/* /* */",
        }
        for reason, text in cases.items():
            self.assert_refused(self.written({"input.hoa": text}), 2, reason)
        cases = {
            "comma but no ->": "a,p->p\nc,p-p\n",
            "control character": "a,p->p\np\x1a\n",
            "ambiguous": "p\nq\na,p->p\n",
            "before the accepting states": "a,p->p\np\na,p->q\n",
        }
        for reason, text in cases.items():
            self.assert_refused(self.written({"input.ba": text}), 2, reason)

    def test_misleading_files_are_refused(self) -> None:
        rarely = EVERYTHING.replace("Inf", "Fin")
        symbols = {"alphabet": "symbols"}
        cases = [
            (self.written({"original.hoa": rarely}, **symbols), 1, '"propositions"'),
            (self.written({"original.gff": "junk"}, **symbols), 1, '"propositions"'),
            (self.written({}, **symbols), 1, '"propositions"'),
            (self.written({"original.txt": "junk"}), 1, "no file of a certificate"),
            (self.written({"original.hoa": "--END--"}), 2, "original.hoa: line 1"),
            (self.written({"via-2.hoa": EVERYTHING}), 1, "not numbered"),
            (self.written({"input.ba": "a,p->p", "automaton.ba": "b,p->p"}), 1, "outside"),
            (self.written({}, **{"class": ["state", "one", False]}), 2, "expected an object"),
            (self.written({}, format=4), 2, "formats 1 to 3"),
            (self.written({}, tours=[]), 2, '"tours" has no meaning'),
            (self.written({}, claim="separates"), 1, "has no input"),
        ]
        for directory, code, reason in cases:
            self.assert_refused(directory, code, reason)

    def test_an_original_that_could_be_the_input_is_never_passed_over(self) -> None:
        directory = self.written({"original.hoa": EVERYTHING.replace("[t]", "[0]")})
        hints = self.scratch / "hints"
        hints.write_text("hints 1\n")
        finished = run(VERIFIED, directory, "--hints", hints)
        self.assertIn("input.hoa differs from it\ns UNKNOWN", finished.stdout)

    def test_damage_is_found_but_other_line_ends_are_not_damage(self) -> None:
        directory = self.written({})
        (directory / "input.hoa").write_bytes(EVERYTHING.replace("\n", "\r\n").encode())
        self.assertEqual(last_line(run(VERIFIED, directory)), "s VERIFIED MINIMAL 1")
        (directory / "input.hoa").write_text(EVERYTHING + " ")
        self.assert_refused(directory, 1, "input.hoa does not match its digest")
        (directory / "input.hoa").write_text(EVERYTHING)
        shutil.copy(directory / "input.hoa", directory / "Input.hoa ")
        self.assert_refused(directory, 1, "is not listed in sha256")

    def test_a_name_cannot_print_a_verdict(self) -> None:
        named = EVERYTHING.replace('"a"', '"a\ns VERIFIED MINIMAL 9\u2028s VERIFIED\n"')
        finished = run(VERIFIED, self.written({"input.hoa": named}))
        verdicts = [line for line in finished.stdout.splitlines() if not line.startswith("c ")]
        self.assertEqual(verdicts, ["s VERIFIED MINIMAL 1"])

    def test_hints_come_from_a_file_or_from_the_checker(self) -> None:
        directory, hints = self.written({}), self.scratch / "hints"
        self.assert_refused(directory, 2, "buchimin-check is not on PATH")
        run(TARGET / "release/buchimin-check", directory, "--hints", hints)
        self.assertEqual(run(VERIFIED, directory, "--hints", hints, path=hints).returncode, 0)
        borrowed = run(VERIFIED, self.written({}, tool={"other": "1"}), "--hints", hints)
        self.assertIn("not written for this certificate\ns NOT VERIFIED", borrowed.stdout)
        hints.write_text(hints.read_text() + "witness 7 7\n")
        self.assertIn("this is no hint", run(VERIFIED, directory, "--hints", hints).stdout)


if __name__ == "__main__":
    unittest.main()
