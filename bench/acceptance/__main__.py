"""Compares minima under other acceptance than Büchi's with Spot's, over a table of formulas.

deterministic  Both tools minimize Spot's deterministic automaton for each formula, on one thread.
generalized    We minimize the formula with as many sets as Spot's translation has.

We are timed by the wall clock, as a whole process that writes and checks its certificate. Spot is
charged only the processor time of reading the automaton and minimizing it.

Fails if a certificate does not verify, a minimum differs, or a result is larger than Spot's.
Finished runs are kept in the folder of --out, and are not made again.
"""

import argparse
import sys
import tempfile
from collections import Counter
from pathlib import Path

from .. import cases, markdown, programs
from ..cases import Case
from ..formulas import collection
from ..programs import Record
from ..store import Store, digest
from . import rival

CONDITIONS = ["generalized-Buchi 2", "co-Buchi", "parity min even 3", "Rabin 2"]
# Runs that take neither tool longer than this are left out of the sums of times.
SLOW = 0.1
TRANSLATION_LIMIT = 60.0


def ours(case: Case, timeout: float, *options: str) -> Record:
    """Our whole process, which writes the certificate and checks it. A second check ties it to the
    input and to the bounds that were reported."""
    with tempfile.TemporaryDirectory() as scratch:
        certificate = Path(scratch, "certificate")
        result = programs.minimize(case.path, timeout, *options, "--cert", certificate)
        if result["status"] not in ("minimal", "bounded"):
            return result
        checked = programs.check(case.path, certificate, result)
        fault = {"status": "error", "message": checked["verdict"]}
        return result | checked | ({} if checked["verified"] else fault)


def finds_none(spot: Record) -> bool:
    return spot["status"] == "done" and spot["states"] is None


def disagreement(we: Record, spot: Record) -> str | None:
    """What is wrong, if both answers cannot be true."""
    if spot["status"] != "done" or we["status"] not in ("minimal", "bounded", "impossible"):
        return None
    if spot["states"] is None:
        return "we have a minimum, and Spot finds none" if we["status"] == "minimal" else None
    if we["status"] == "impossible":
        return f"we say that there is none, and Spot has {spot['states']} states"
    if not we["lower_bound"] <= spot["states"] <= we["states"]:
        return f"we certify {we['lower_bound']} to {we['states']}, and Spot has {spot['states']}"
    return None


class Benchmark:
    def __init__(self, args: argparse.Namespace) -> None:
        self.args = args
        self.store = Store(args.out / "runs.jsonl")
        self.version = digest(Path(programs.locate("buchimin")))
        self.faults: list[str] = []

    def generalized(self, formulas: list[Case]) -> None:
        timeout = self.args.timeout

        def translate(case: Case) -> Record:
            return rival.ask(TRANSLATION_LIMIT, lambda: rival.generalized(case.path.read_text()))

        def minimize(case: Case) -> Record:
            sets = f"--sets={theirs[case]['sets']}"
            return ours(case, timeout, sets, "--acceptance=transition", f"--threads={threads}")

        threads = self.args.threads
        theirs = self.store.measure("translate", translate, formulas)
        known = [case for case in formulas if theirs[case]["status"] == "done"]
        found = self.store.measure(f"sets {self.version} {timeout} {threads}", minimize, known)
        counts: Counter[tuple[str, str]] = Counter()
        self.faults += [
            f"{case}: Spot gives no translation" for case in theirs if case not in found
        ]
        for case, record in found.items():
            states, spot = record.get("states"), theirs[case]["states"]
            for row in (str(theirs[case]["sets"]), "all"):
                counts[row, "Formulas"] += 1
                counts[row, "Proved minimal"] += record["status"] == "minimal"
                counts[row, "Smaller than Spot's"] += states is not None and states < spot
                counts[row, "Larger"] += states is None or states > spot
            if states is None or states > spot:
                self.faults.append(f"{case}: {states} states against Spot's {spot}")
        columns = ["Formulas", "Proved minimal", "Smaller than Spot's", "Larger"]
        rows = [
            [sets, *(counts[sets, c] for c in columns)] for sets in sorted({k for k, _ in counts})
        ]
        print(markdown.table(["Sets", *columns], rows))
        gaps = [(case, r) for case, r in found.items() if r["status"] == "bounded"]
        print(
            markdown.listing("Open", (f"{c}: {r['lower_bound']} to {r['states']}" for c, r in gaps))
        )

    def automata(self, formulas: list[Case]) -> list[Case]:
        def determinize(case: Case) -> Record:
            text, path = case.path.read_text(), case.path.with_suffix(".hoa")
            return rival.ask(TRANSLATION_LIMIT, lambda: rival.determinize(text, path))

        made = self.store.measure("determinize", determinize, formulas)
        return [Case(c.path.with_suffix(".hoa")) for c in formulas if made[c]["status"] == "done"]

    def compare(self, automata: list[Case], condition: str) -> Counter[str]:
        timeout, marks, jobs = self.args.timeout, self.args.marks, self.args.jobs
        options = ["--deterministic", f"--condition={condition}", f"--acceptance={marks}"]

        def ask_spot(case: Case) -> Record:
            return rival.ask(timeout, lambda: rival.sat_minimize(case.path, condition, marks))

        def ask_spot_again(case: Case) -> Record:
            most = found[case]["states"] + 1
            return rival.ask(timeout, lambda: rival.sat_minimize(case.path, condition, marks, most))

        def minimize(case: Case) -> Record:
            return ours(case, timeout, *options, "--threads=1")

        run = f"{condition} {marks} {timeout}"
        theirs = self.store.measure(f"spot {run}", ask_spot, automata, jobs)
        found = self.store.measure(f"{self.version} {run}", minimize, automata, jobs)
        # Where our minimum exceeds Spot's input, Spot is asked again. That run is not timed.
        missed = [c for c in automata if finds_none(theirs[c]) and found[c]["status"] == "minimal"]
        again = self.store.measure(f"spot again {run}", ask_spot_again, missed, jobs)
        counts: Counter[str] = Counter()
        for case in automata:
            we, spot = found[case], theirs[case]
            counts["Our minima"] += we["status"] == "minimal"
            counts["No automaton"] += we["status"] == "impossible"
            counts["Spot's minima"] += spot.get("states") is not None
            counts["Spot finds none"] += finds_none(spot)
            counts["Spot fails"] += spot["status"] == "failed"
            if max(we["wall"], spot["wall"]) > SLOW:
                counts["Slow runs"] += 1
                counts["Our ms"] += round(1000 * we["wall"])
                counts["Spot's ms"] += round(1000 * spot["wall"])
            spot = again.get(case, spot)
            counts["Equal"] += we["status"] == "minimal" and we["states"] == spot.get("states")
            if fault := disagreement(we, spot):
                self.faults.append(f"{case}, {condition}: {fault}")
        return counts

    def deterministic(self, formulas: list[Case]) -> None:
        automata = self.automata(formulas)
        rows = {condition: self.compare(automata, condition) for condition in self.args.conditions}
        rows["all"] = sum(rows.values(), Counter())
        columns = [
            "Our minima",
            "No automaton",
            "Spot's minima",
            "Spot finds none",
            "Spot fails",
            "Equal",
            "Slow runs",
        ]
        cells = [
            [name, *(row[c] for c in columns), row["Our ms"] / 1000, row["Spot's ms"] / 1000]
            for name, row in rows.items()
        ]
        print(f"{len(automata)} automata, with marks on {self.args.marks}s:\n")
        print(markdown.table(["Condition", *columns, "Our seconds", "Spot's seconds"], cells))
        if not rows["all"]["Equal"]:
            self.faults.append("no minimum could be compared with Spot's")


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add, parts = parser.add_argument, ["generalized", "deterministic"]
    add("table", type=Path, help="a table of formulas, or a folder with formulas.tsv")
    add("--out", type=Path, required=True, help="the folder for the inputs and the finished runs")
    add("--suite", default="patterns", help="the formulas to take [patterns]")
    add("--parts", nargs="+", choices=parts, default=parts)
    add("--conditions", nargs="+", default=CONDITIONS, help="for the deterministic part")
    add("--marks", choices=["transition", "state"], default="transition", help="likewise")
    add("--jobs", type=int, default=2, help="runs at a time in the deterministic part [2]")
    add("--threads", type=int, default=2, help="ours in the generalized part [2]")
    add("--timeout", type=float, default=10, help="seconds for each run of either tool [10]")
    add("--limit", type=int, metavar="N", help="use only a seeded sample of N formulas")
    args = parser.parse_args()
    folder = args.out / args.suite
    folder.mkdir(parents=True, exist_ok=True)
    formulas = []
    for formula in collection.read(args.table):
        if formula.suite == args.suite:
            formulas.append(Case(folder / f"{formula.name}.ltl"))
            formulas[-1].path.write_text(formula.text + "\n")
    if not formulas:
        raise SystemExit(f"{args.table}: no formula is in the suite {args.suite}")
    benchmark = Benchmark(args)
    for part in args.parts:
        getattr(benchmark, part)(cases.sample(formulas, args.limit, seed=1))
    faults = [*benchmark.faults, *benchmark.store.failures]
    print(markdown.listing("Faults", faults) or "No result contradicts Spot's.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
