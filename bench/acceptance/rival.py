"""Spot's side. Spot cannot be interrupted, so each question runs in a child that an alarm ends."""

import importlib
import multiprocessing
import os
import signal
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..programs import Record

spot: Any = importlib.import_module("spot")


def ask(limit: float, question: Callable[[], Record]) -> Record:
    """The answer. Its "wall" and the limit count only the processor time of the question itself."""
    context = multiprocessing.get_context("fork")
    answers = context.SimpleQueue()

    def answer() -> None:
        signal.setitimer(signal.ITIMER_PROF, limit)
        began = time.process_time()
        found = question()
        signal.setitimer(signal.ITIMER_PROF, 0)
        answers.put({"status": "done", "wall": time.process_time() - began, **found})
        # The usual exit would wait for the threads of the parent.
        os._exit(0)

    child = context.Process(target=answer)
    child.start()
    child.join()
    record: Record = {"status": "timeout", "wall": limit} if answers.empty() else answers.get()
    if child.exitcode not in (0, -signal.SIGPROF):
        record = {"status": "failed", "wall": 0.0}
    answers.close()
    return record


def generalized(formula: str) -> Record:
    """The states and sets of Spot's default translation."""
    automaton = spot.translate(formula)
    return {"states": automaton.num_states(), "sets": automaton.num_sets()}


def determinize(formula: str, path: Path) -> Record:
    path.write_text(spot.translate(formula, "deterministic", "generic").to_str("hoa") + "\n")
    return {}


def sat_minimize(path: Path, condition: str, marks: str, at_most: int = 0) -> Record:
    """Spot's minimum, without a rejecting sink, or None. It tries no more states than the input
    has, unless `at_most` allows it, so None does not say that there is no automaton."""
    automaton = spot.automaton(str(path))
    options = {"acc": condition, "state_based": marks == "state", "max_states": at_most}
    result = spot.sat_minimize(automaton, **options)
    return {"states": result and max(1, spot.scc_filter_states(result).num_states())}
