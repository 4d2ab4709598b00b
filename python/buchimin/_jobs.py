"""The searches."""

from __future__ import annotations

import time
import warnings
from collections.abc import Iterable

from . import _native
from ._automaton import Automaton, AutomatonLike, to_native, translate
from ._results import Audit, Result
from ._settings import Acceptance, Initial, Path, Progress, Settings, cores, size, text
from ._waiting import follow


def minimize(
    automaton: AutomatonLike | None = None,
    *,
    ltl: object = None,
    timeout: float | None = None,
    cert: Path | None = None,
    complement: bool = False,
    acceptance: Acceptance = "state",
    initial: Initial = "one",
    deterministic: bool = False,
    sets: int | None = None,
    condition: object = None,
    start_from: AutomatonLike | None = None,
    words_only: bool = False,
    threads: int | None = None,
    memory: int | str | None = None,
    progress: Progress = None,
) -> Result:
    """Finds an automaton with the fewest states for `automaton`, or for the formula `ltl`.

    An automaton is one of ours or of Spot, a path, or text. The keywords mean what the options of
    `buchimin minimize` do. With `cert`, the certificate is written there and verified, and an
    unfinished search in that folder is continued. After `timeout` seconds or an interrupt, the
    result has the best bounds so far.

    `sets=K` minimizes among generalized Büchi automata with at most K sets. With `deterministic`,
    `condition` is an acceptance condition such as `"Fin(0) & Inf(1)"`, a name such as `"Rabin 2"`,
    or one of Spot's.

    `progress` shows or hides a status line, or is a function that gets the lower and the upper
    bound five times a second. By default the line shows on a terminal and in Jupyter.
    """
    began = time.monotonic()
    settings = Settings(
        acceptance, initial, deterministic, timeout, size(memory), cert, sets, text(condition),
        complement=complement, words_only=words_only, threads=cores(threads),
    )  # fmt: skip
    search = _native.Search(settings)
    given = _one_of(automaton, ltl)
    if given is None:
        raise TypeError("minimize() needs an automaton, or ltl=…")
    start = None if start_from is None else to_native(start_from)
    (solution, impossible), interrupted = follow(
        search, lambda: search.minimize(given, start), progress
    )
    if solution is not None:
        return _result(solution, given.name(), began, interrupted)
    seconds = time.monotonic() - began
    return Result(
        "impossible" if impossible else "unknown", None, 1, given.name(), seconds, interrupted
    )


def audit(
    claimed: AutomatonLike,
    original: AutomatonLike | None = None,
    *,
    ltl: object = None,
    timeout: float | None = None,
    cert: Path | None = None,
    complement: bool = False,
    acceptance: Acceptance = "state",
    initial: Initial = "one",
    deterministic: bool = False,
    sets: int | None = None,
    condition: object = None,
    words_only: bool = False,
    threads: int | None = None,
    memory: int | str | None = None,
    progress: Progress = None,
) -> Audit:
    """Decides whether `claimed` is minimal, and has the language of `original` or of `ltl`.

    The keywords are those of `minimize`.
    """
    settings = Settings(
        acceptance, initial, deterministic, timeout, size(memory), cert, sets, text(condition),
        complement=complement, words_only=words_only, threads=cores(threads),
    )  # fmt: skip
    search = _native.Search(settings)
    own, other = to_native(claimed), _one_of(original, ltl)
    found, interrupted = follow(search, lambda: search.audit(own, other), progress)
    certified = _told(found["certified"], found["remarks"])
    return Audit(
        status=found["status"],
        reason=found["reason"],
        lower_bound=found["lower_bound"],
        states=found["states"],
        smaller=None if found["smaller"] is None else Automaton(found["smaller"]),
        word=found["word"],
        word_accepted=found["word_accepted"],
        interrupted=interrupted,
        certificate=certified["certificate"],
        verified=certified["verified"],
        remarks=tuple(found["remarks"]),
    )


def learn(
    good: Iterable[object] = (),
    bad: Iterable[object] = (),
    *,
    timeout: float | None = None,
    cert: Path | None = None,
    acceptance: Acceptance = "state",
    initial: Initial = "one",
    deterministic: bool = False,
    sets: int | None = None,
    condition: object = None,
    memory: int | str | None = None,
    progress: Progress = None,
) -> Result:
    """Finds a smallest automaton that accepts the `good` words and rejects the `bad` ones.

    A word is text such as `a; cycle{b}`, or one of Spot's. The keywords are those of `minimize`.
    """
    began = time.monotonic()
    settings = Settings(
        acceptance, initial, deterministic, timeout, size(memory), cert, sets, text(condition)
    )
    search = _native.Search(settings)
    accepted, rejected = _words(good), _words(bad)
    solution, interrupted = follow(search, lambda: search.separate(accepted, rejected), progress)
    return _result(solution, None, began, interrupted)


def _one_of(automaton: AutomatonLike | None, ltl: object) -> _native.Automaton | None:
    if automaton is None:
        return None if ltl is None else translate(ltl)
    if ltl is not None:
        raise TypeError("give an automaton or ltl=…, not both")
    return to_native(automaton)


def _words(words: Iterable[object]) -> list[str]:
    return [words] if isinstance(words, str) else [str(word) for word in words]


def _told(certified: _native.Certified, remarks: list[str]) -> _native.Certified:
    """Warns where the command line would print an error or a warning. The result stands."""
    if certified["unwritten"] is not None:
        warnings.warn(certified["unwritten"], stacklevel=3)
    for remark in remarks:
        if remark.startswith("warning: "):
            warnings.warn(remark.removeprefix("warning: "), stacklevel=3)
    return certified


def _result(
    solution: _native.Solution, name: str | None, began: float, interrupted: bool
) -> Result:
    automaton, lower_bound = Automaton(solution.automaton()), solution.lower_bound()
    certified = _told(solution.certified(), solution.remarks())
    return Result(
        status="minimal" if lower_bound == automaton.states else "bounded",
        automaton=automaton,
        lower_bound=lower_bound,
        name=name,
        seconds=time.monotonic() - began,
        interrupted=interrupted,
        certificate=certified["certificate"],
        verified=certified["verified"],
        remarks=tuple(solution.remarks()),
        _solution=solution,
    )
