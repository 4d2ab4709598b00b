"""Writes small certificates, and runs the three programs of the checkout's target folder."""

import hashlib
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

TOP = Path(__file__).resolve().parents[3]
TARGET = TOP / os.environ.get("CARGO_TARGET_DIR", "target")
VERIFIED = TARGET / "verified/buchimin-verified"
INPUTS = TOP / "checker/tests/inputs"
HEAD = 'HOA: v1\nStart: 0\nAP: 1 "a"\nAcceptance: 1 Inf(0)\n'
BODY = "--BODY--\nState: 0 {0}\n[t] 0\n--END--\n"
EVERYTHING = HEAD + BODY

Finished = subprocess.CompletedProcess[str]


def run(*command: str | Path, path: Path = TARGET / "release") -> Finished:
    environment = {**os.environ, "PATH": str(path)}
    return subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)


def last_line(finished: Finished) -> str:
    return finished.stdout.split("\n")[-2]


def printed_back(finished: Finished, title: str) -> str:
    """The indented lines under the line that begins with the title."""
    lines = finished.stdout.split(f"\nc {title}", 1)[1].split("\n")[1:]
    end = next(i for i, line in enumerate(lines) if not line.startswith("c   "))
    return "".join(line[4:] + "\n" for line in lines[:end])


class ProgramTest(unittest.TestCase):
    def setUp(self) -> None:
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def written(self, files: dict[str, str], **keys: Any) -> Path:
        """A certificate that one state is minimal, by default for the language of all words."""
        directory = Path(tempfile.mkdtemp(dir=self.scratch))
        extension = "ba" if "input.ba" in files else "hoa"
        everything = "a,p->p\n" if extension == "ba" else EVERYTHING
        roles = {f"{role}.{extension}": everything for role in ("input", "automaton")}
        files = {**roles, "proof.drat": "0\n", **files}
        for name, text in files.items():
            (directory / name).write_bytes(text.encode())
        manifest = {
            "format": 1,
            "tool": {},
            "claim": "equivalent",
            "class": {"acceptance": "state", "initial": "one", "deterministic": False},
            "size": 1,
            "lower_bound": 1,
            "alphabet": "symbols" if extension == "ba" else "propositions",
            **{key: [] for key in ("letters", "good", "bad", "patterns", "anchors", "blocks")},
            "sha256": {name: hashlib.sha256(t.encode()).hexdigest() for name, t in files.items()},
            **keys,
        }
        (directory / "certificate.json").write_text(json.dumps(manifest))
        return directory

    def minimized(self, *arguments: str | Path) -> Finished | None:
        """Has the minimizer certify an input, and requires the verdict of buchimin-check."""
        directory = Path(tempfile.mkdtemp(dir=self.scratch)) / "certificate"
        options = ["--threads=1", "--timeout=10", f"--cert={directory}"]
        run(TARGET / "release/buchimin", "minimize", *arguments, *options)
        if not (directory / "certificate.json").exists():
            return None
        finished = run(VERIFIED, directory)
        self.assertIn(finished.returncode, (0, 3), finished.stdout)
        expected = run(TARGET / "release/buchimin-check", directory)
        self.assertEqual(last_line(finished), last_line(expected))
        return finished

    def assert_refused(self, directory: Path, code: int, reason: str) -> None:
        """The program must refuse by itself, without hints and without buchimin-check."""
        finished = run(VERIFIED, directory, path=self.scratch)
        self.assertEqual((finished.returncode, finished.stderr), (code, ""), finished.stdout)
        self.assertIn(reason, finished.stdout)
