#!/usr/bin/env python3
"""Mutation testing of the trusted part, with one build for all mutants.

A mutant ignores a failed check, skips a statement, fixes a condition or one of its
operands, or moves the boundary of a comparison. A copy of the crate under SCRATCH gets
a switch for each. One run of the unit tests shows in which of them a mutant would
change a value. Only those are run for it, until one fails.

The output lists the mutants that no test caught. A rerun skips those that were caught.
"""

import argparse
import json
import os
import re
import resource
import shutil
import signal
import subprocess
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from mutations import File, Site, wrap

CRATE = Path(__file__).resolve().parent
# These need other programs, forbid the switches in the trusted folder, or test searches.
SKIPPED = ["--skip=peers", "--skip=ltl::spot", "--skip=layout", "--skip=untrusted::"]
MEMORY = 3 << 30
# Unoptimized code with switches has larger frames than the tests of nesting allow for.
ENVIRONMENT = {"RUST_MIN_STACK": str(16 << 20), "RUST_BACKTRACE": "0"}


@dataclass
class Mutant:
    module: str
    line: int
    site: Site
    # Says what it does, and is the same after lines have moved.
    name: str
    tests: list[str] = field(default_factory=list)


@dataclass
class Run:
    status: int
    seconds: float


def path_of(module: str) -> str:
    return "src/lib.rs" if module == "lib" else f"src/trusted/{module}.rs"


def find(module: str) -> list[Mutant]:
    code = (CRATE / path_of(module)).read_text()
    mutants, seen = [], Counter[str]()
    for site in File(code).sites():
        name = f"{site.wrapper} {' '.join(code[site.start : site.end].split())}"
        seen[name] += 1
        line = code.count("\n", 0, site.start) + 1
        mutants.append(Mutant(module, line, site, f"{module} {seen[name]} {name}"))
    return mutants


def prepare(copy: Path) -> None:
    """Copies the library and its unit tests, as a quickly built crate of its own."""
    for part in ["src", "tests"]:
        shutil.rmtree(copy / part, ignore_errors=True)
        shutil.copytree(CRATE / part, copy / part, copy_function=shutil.copyfile)
    shutil.copy(CRATE / "mutants.rs", copy / "src")
    shutil.copy(CRATE.parent / "Cargo.lock", copy)
    manifest = (CRATE / "Cargo.toml").read_text()
    manifest = manifest.replace("edition.workspace = true", 'edition = "2024"')
    manifest = re.sub(r"(?m)^(.*workspace = true|clap .*)\n", "", manifest)
    profile = "[profile.dev]\ndebug = false\n"
    profile += '[profile.dev.package."*"]\nopt-level = 2\n'
    (copy / "Cargo.toml").write_text(f"{manifest}[workspace]\n{profile}")


def write_switches(copy: Path, modules: list[str], mutants: list[Mutant]) -> None:
    for module in {*modules, "lib"}:
        own = {i: mutant.site for i, mutant in enumerate(mutants) if mutant.module == module}
        code = wrap((CRATE / path_of(module)).read_text(), own)
        if module == "lib":
            code = code.replace("pub mod cli;", "mod mutants;")
        (copy / path_of(module)).write_text(code)


def build(copy: Path, modules: list[str], mutants: list[Mutant]) -> str:
    """Gives the test program. Mutants on a line that does not compile are removed."""
    command = ["cargo", "test", "-q", "--lib", "--no-run", "--message-format=json"]
    while True:
        write_switches(copy, modules, mutants)
        cargo = subprocess.run(command, cwd=copy, text=True, stdout=subprocess.PIPE, check=False)
        records = [json.loads(line) for line in cargo.stdout.splitlines()]
        if cargo.returncode == 0:
            return next(str(own["executable"]) for own in records if own.get("executable"))
        messages = [own["message"] for own in records if "message" in own]
        errors = [own for own in messages if own["level"] == "error"]
        spans = [span for error in errors for span in error["spans"]]
        lines = {(span["file_name"], span["line_start"]) for span in spans}
        broken = [own for own in mutants if (path_of(own.module), own.line) in lines]
        if not broken:
            raise SystemExit("".join(error["rendered"] for error in errors))
        for mutant in broken:
            print(f"left out {path_of(mutant.module)}:{mutant.line}", flush=True)
            mutants.remove(mutant)


def run(program: str, test: str, setting: dict[str, str], seconds: float) -> Run:
    """Limits CPU time, so that a busy machine catches no mutant. 0 is no limit."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        signal.setitimer(signal.ITIMER_PROF, seconds)

    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    environment = {**os.environ, **ENVIRONMENT, **setting}
    command = [program, "--exact", test]
    process = subprocess.run(
        command, env=environment, capture_output=True, preexec_fn=limit, check=False
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    spent = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Run(process.returncode, spent)


def survey(program: str, changes: Path, mutants: list[Mutant]) -> dict[str, float]:
    """Gives each mutant the tests that could catch it, and returns each test's time."""
    listing = subprocess.check_output([program, "--list", *SKIPPED], text=True)
    times = {}
    for test in re.findall(r"(?m)^(\S+): test$", listing):
        changes.write_text("")
        outcome = run(program, test, {"CHANGES": str(changes)}, 0)
        if outcome.status:
            raise SystemExit(f"{test} fails without a mutant")
        times[test] = outcome.seconds
        for number in set(changes.read_text().split()):
            mutants[int(number)].tests.append(test)
    return times


def catcher(program: str, number: int, tests: dict[str, float], seconds: float) -> str | None:
    """The first test that fails, or that takes several times as long as it should."""
    left = seconds
    for test, usual in tests.items():
        endless = 0.25 + 4 * usual
        allowed = min(endless, seconds / 2)
        outcome = run(program, test, {"MUTANT": str(number)}, allowed)
        if outcome.status and (outcome.status != -signal.SIGPROF or allowed == endless):
            return test
        left -= outcome.seconds
        if left <= 0:
            break
    return None


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("scratch", type=Path, metavar="SCRATCH")
    parser.add_argument(
        "modules", nargs="*", metavar="MODULE", help="a file or folder below src/trusted, or lib"
    )
    parser.add_argument("--checks", action="store_true", help="only ignore failed checks")
    parser.add_argument("--seconds", type=float, default=30, help="of tests for a mutant [30]")
    return parser.parse_intermixed_args()


def main() -> None:
    args = arguments()
    scratch, trusted = args.scratch.resolve(), CRATE / "src/trusted"
    every = [str(path.relative_to(trusted))[:-3] for path in sorted(trusted.rglob("*.rs"))]
    named = tuple(f"{name}/" for name in args.modules) or ""
    modules = [own for own in [*every, "lib"] if f"{own}/".startswith(named)]
    mutants = [mutant for module in modules for mutant in find(module)]
    mutants = [mutant for mutant in mutants if mutant.site.is_check or not args.checks]
    prepare(scratch / "crate")
    program = build(scratch / "crate", modules, mutants)
    times = survey(program, scratch / "changes.txt", mutants)

    record = scratch / "caught.txt"
    record.touch()
    caught = set(record.read_text().splitlines())
    catches = {module: Counter[str]() for module in modules}
    for number, mutant in enumerate(mutants):
        if mutant.name in caught:
            continue
        # A test is promising if it is quick, or has caught mutants of this module.
        own = catches[mutant.module]
        promise = {test: (1 + 10 * own[test]) / times[test] for test in mutant.tests}
        order = sorted(promise, key=promise.__getitem__, reverse=True)
        test = catcher(program, number, {test: times[test] for test in order}, args.seconds)
        if test:
            own[test] += 1
            caught.add(mutant.name)
            with record.open("a") as file:
                print(mutant.name, file=file)
        else:
            what = "MISSED" if mutant.tests else "UNTOUCHED"
            text = mutant.name.split(" ", 2)[2][:100]
            print(f"{what} {path_of(mutant.module)}:{mutant.line} {text}", flush=True)
    for kind, is_check in [("checks", True), ("other mutants", False)]:
        names = [mutant.name for mutant in mutants if mutant.site.is_check == is_check]
        print(f"{sum(name in caught for name in names)} of {len(names)} {kind} caught")


if __name__ == "__main__":
    main()
