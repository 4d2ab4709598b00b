"""Runs buchimin-verified beside buchimin-check on every certificate below some folders.

A certificate that buchimin-check verifies must get the same verdict, within the larger of 10 s and
20 times the time of buchimin-check. Any other counts as a forgery. It must be refused, and honest,
borrowed or corrupted hints must get no false verdict out of it. Fails if they do, if two verdicts
contradict each other, or if too few certificates are verified in time.
"""

import argparse
import hashlib
import os
import random
import statistics
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import markdown, programs

LEAST_SECONDS = 10.0
FACTOR = 20
# A forgery borrows the hints of the true certificates that are most like it.
DONORS = 2
# The lines of a file of hints that can only make buchimin-verified refuse.
REFUSING = ("certificate ", "objection", "unfinished")


@dataclass(frozen=True)
class Answer:
    """What a checker printed."""

    output: str
    seconds: float

    @property
    def verdict(self) -> str:
        last = self.output.splitlines()[-1:]
        return last[0][2:] if last and last[0].startswith("s ") else "no verdict"

    @property
    def verifies(self) -> bool:
        return self.verdict.startswith("VERIFIED")

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, " + " ".join(self.output.splitlines()[-2:])[-300:]


def ask(program: str | Path, *arguments: str | Path, limit: float = programs.CHECK_LIMIT) -> Answer:
    finished = programs.run([program, *arguments], limit)
    return Answer(finished.stdout, finished.wall)


@dataclass(frozen=True)
class Comparison:
    """The two answers on a true certificate. The time of the second includes that of its hints."""

    certificate: Path
    plain: Answer
    proved: Answer

    @property
    def agrees(self) -> bool:
        return self.proved.verdict == self.plain.verdict

    @property
    def in_time(self) -> bool:
        return self.agrees and self.proved.seconds <= allowance(self.plain)


def allowance(plain: Answer) -> float:
    return max(LEAST_SECONDS, FACTOR * plain.seconds)


def lines_of(certificate: Path) -> set[bytes]:
    files = [file for file in certificate.iterdir() if file.is_file() and "proof" not in file.name]
    return {line for file in files for line in file.read_bytes().splitlines()}


def corrupt(hints: list[str], chance: random.Random) -> list[str]:
    """Drops a line, repeats one, or changes a number."""
    place = chance.randrange(len(hints))
    words = hints[place].split()
    number = chance.randrange(len(words))
    if words[number].lstrip("-").isdigit():
        words[number] = str(int(words[number]) + chance.choice([-1, 1]))
    replacement = chance.choice([[], [hints[place]] * 2, [" ".join(words)], [" ".join(words)]])
    return hints[:place] + replacement + hints[place + 1 :]


class Trial:
    """Tries forgeries with hints that raise no objection, so that the proved code decides."""

    def __init__(self, verified: Path, honest: list[Comparison], scratch: Path) -> None:
        self.verified = verified
        self.file = scratch / "hints"
        self.donors = {one.certificate: lines_of(one.certificate) for one in honest}
        self.true_statements = {one.proved.output for one in honest if one.agrees}
        self.hints: dict[Path, list[str]] = {}
        self.runs = 0
        self.faults: list[str] = []
        self.true_after_all: set[Path] = set()
        for one in honest:
            if one.agrees and (one.certificate / "original.hoa").exists():
                # Without this line the verdict is about the input, and true of any original.
                hints = [line for line in self.hints_of(one.certificate) if line != "original"]
                self.true_statements.add(self.ask_with(one.certificate, hints).output)

    def ask_with(self, certificate: Path, hints: list[str]) -> Answer:
        digest = hashlib.sha256((certificate / "certificate.json").read_bytes()).digest()
        self.file.write_text("\n".join([*hints, f"certificate {' '.join(map(str, digest))}\n"]))
        return ask(self.verified, certificate, "--hints", self.file)

    def hints_of(self, certificate: Path) -> list[str]:
        if certificate not in self.hints:
            self.file.write_text("hints 1\n")
            ask(programs.locate("buchimin-check"), certificate, "--hints", self.file)
            lines = self.file.read_text().splitlines()
            self.hints[certificate] = [line for line in lines if not line.startswith(REFUSING)]
        return self.hints[certificate]

    def all_hints(self, forgery: Path) -> Iterator[tuple[str, list[str]]]:
        own = lines_of(forgery)
        nearest = sorted(self.donors, key=lambda donor: len(own ^ self.donors[donor]))[:DONORS]
        sources = [("honest", forgery), *(("borrowed", donor) for donor in nearest)]
        chance = random.Random(forgery.name)
        for kind, source in sources:
            hints = self.hints_of(source)
            yield kind, hints
            if hints:
                yield "corrupted", corrupt(hints, chance)

    def withstands(self, forgery: Path) -> bool:
        """Whether no hints make buchimin-verified say something that is not known to be true."""
        before = len(self.faults)
        self.judge(forgery, "its own", ask(self.verified, forgery), may_be_true=False)
        for kind, hints in self.all_hints(forgery):
            self.judge(forgery, kind, self.ask_with(forgery, hints), may_be_true=True)
        return len(self.faults) == before

    def judge(self, forgery: Path, kind: str, answer: Answer, may_be_true: bool) -> None:
        """Some forgeries claim the truth, and are wrong only in their proof or their conversion.

        Other hints can then get the very output of a true certificate, and that is no fault.
        """
        self.runs += 1
        where = f"{forgery}, with {kind} hints"
        if not answer.verifies:
            if answer.verdict not in ("NOT VERIFIED", "UNKNOWN"):
                self.faults.append(f"{where}: {answer.verdict}")
        elif may_be_true and answer.output in self.true_statements:
            self.true_after_all.add(forgery)
        else:
            self.faults.append(f"{where}: {answer.verdict}")


def speed_row(folder: Path, found: list[Comparison]) -> list[object]:
    agreeing = [one for one in found if one.agrees]
    ratios = [one.proved.seconds / one.plain.seconds for one in agreeing]
    return [
        folder,
        len(found),
        len(agreeing),
        sum(one.in_time for one in found),
        statistics.median(ratios) if ratios else None,
        max((one.proved.seconds for one in agreeing), default=None),
    ]


def arguments() -> argparse.Namespace:
    target = Path(programs.locate("buchimin-check")).parent.parent
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("folders", nargs="+", type=Path)
    add("--require", type=float, default=98, help="percent that must be verified in time [98]")
    add("--forgeries", type=int, default=0, help="forgeries that must be among them [0]")
    add("--program", type=Path, default=target / "verified" / "buchimin-verified")
    args = parser.parse_args()
    if not args.program.is_file():
        parser.error(f"{args.program} is missing: run scripts/build-verified.sh")
    for folder in args.folders:
        if not any(folder.rglob("certificate.json")):
            parser.error(f"there is no certificate in {folder}")
    return args


def main() -> int:
    args = arguments()
    checker = Path(programs.locate("buchimin-check"))
    os.environ["PATH"] = f"{checker.parent}{os.pathsep}{os.environ['PATH']}"
    honest: list[Comparison] = []
    forgeries: list[Path] = []
    rows = []
    for folder in args.folders:
        print(f"Checking the certificates of {folder}", file=sys.stderr)
        found = []
        for certificate in sorted(path.parent for path in folder.rglob("certificate.json")):
            plain = ask(checker, certificate)
            if plain.verifies:
                proved = ask(args.program, certificate, limit=2 * allowance(plain))
                found.append(Comparison(certificate, plain, proved))
            else:
                forgeries.append(certificate)
        honest += found
        rows.append(speed_row(folder, found))
    with tempfile.TemporaryDirectory() as scratch:
        trial = Trial(args.program, honest if forgeries else [], Path(scratch))
        harmless = sum(trial.withstands(forgery) for forgery in forgeries)

    missed = [one for one in honest if not one.in_time]
    faults = trial.faults + [
        f"{one.certificate}: {one.proved.verdict}, but buchimin-check says {one.plain.verdict}"
        for one in missed
        if one.proved.verifies and not one.agrees
    ]
    passed = len(honest) - len(missed)
    if 100 * passed < args.require * len(honest):
        faults.append(f"fewer than {args.require:g}% are verified in time")
    if len(forgeries) < args.forgeries:
        faults.append(f"fewer than {args.forgeries} forgeries were found")
    head = ["Folder", "Certificates", "Same verdict", "In time", "Median ratio", "Longest, s"]
    misses = (
        f"{one.certificate}: {one.proved} against {one.plain.seconds:.1f} s" for one in missed
    )
    print(markdown.table(head, rows), end="")
    print(markdown.listing("Not verified in time", misses), end="")
    print(markdown.listing("Faults", dict.fromkeys(faults)))
    print(f"verified: {passed} of {len(honest)} certificates in time")
    print(
        f"forgeries: {harmless} of {len(forgeries)} gave no false verdict in {trial.runs} runs; "
        f"with edited hints, {len(trial.true_after_all)} gave the output of a true certificate"
    )
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
