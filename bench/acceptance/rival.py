"""Spot's side. Spot cannot be interrupted, so each question runs in a child that an alarm ends."""

import importlib
import multiprocessing
import signal
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..programs import Record

spot: Any = importlib.import_module("spot")


def ask(limit: float, question: Callable[[], Record]) -> Record:
    """The answer with its "wall" time, which leaves out the start of Python and of Spot."""
    context = multiprocessing.get_context("fork")
    answers = context.SimpleQueue()

    def answer() -> None:
        signal.setitimer(signal.ITIMER_REAL, limit)
        began = time.perf_counter()
        found = question()
        signal.setitimer(signal.ITIMER_REAL, 0)
        answers.put({"status": "done", "wall": time.perf_counter() - began, **found})

    child = context.Process(target=answer)
    child.start()
    child.join()
    record: Record = {"status": "timeout", "wall": limit} if answers.empty() else answers.get()
    if child.exitcode not in (0, -signal.SIGALRM):
        record["status"] = "failed"
    answers.close()
    return record


def generalized(formula: str) -> Record:
    """The states and sets of Spot's default translation."""
    automaton = spot.translate(formula)
    return {"states": automaton.num_states(), "sets": automaton.num_sets()}


def determinize(formula: str, path: Path) -> Record:
    path.write_text(spot.translate(formula, "deterministic", "generic").to_str("hoa") + "\n")
    return {}


def sat_minimize(path: Path, condition: str, marks: str, at_most: int = -1) -> Record:
    """Spot's minimum, without a rejecting sink, or None. It tries no more states than the input
    has, unless `at_most` allows it, so None does not say that there is no automaton."""
    automaton = spot.automaton(str(path))
    options = {"acc": condition, "state_based": marks == "state", "max_states": at_most}
    result = spot.sat_minimize(automaton, **options)
    return {
        "states": result and max(1, spot.scc_filter_states(result).num_states()),
        "input_states": automaton.num_states(),
    }
