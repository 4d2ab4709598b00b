"""The keywords that the searches share."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from ._native import Error

Acceptance = Literal["state", "transition"]
Initial = Literal["one", "many"]
Path = str | os.PathLike[str]
# True or False shows or hides a line, None decides by itself, and a function gets both bounds.
Progress = bool | Callable[[int, int], object] | None


@dataclass(frozen=True)
class Settings:
    acceptance: Acceptance
    initial: Initial
    deterministic: bool
    timeout: float | None
    memory: str | None
    cert: Path | None
    sets: int | None = None
    condition: str | None = None
    complement: bool = False
    words_only: bool = False
    threads: int = 1

    def __post_init__(self) -> None:
        if self.acceptance not in ("state", "transition"):
            raise Error(f"acceptance must be 'state' or 'transition', not {self.acceptance!r}")
        if self.initial not in ("one", "many"):
            raise Error(f"initial must be 'one' or 'many', not {self.initial!r}")
        if self.sets is not None and not 0 <= self.sets < 2**32:
            raise Error(f"sets must be a small natural number, not {self.sets!r}")
        if self.timeout is not None and not self.timeout >= 0:
            raise Error(f"timeout must be a number of seconds, not {self.timeout!r}")
        if self.threads < 1:
            raise Error(f"threads must be at least 1, not {self.threads!r}")


def size(memory: int | str | None) -> str | None:
    """A number of bytes, or a size such as `4G`, as the latter."""
    return f"{memory / 1024}K" if isinstance(memory, int) else memory


def text(condition: object) -> str | None:
    """A condition or its name, or one of Spot's `acc_code` and `acc_cond`, as text."""
    if hasattr(condition, "get_acceptance"):
        condition = condition.get_acceptance()
    return None if condition is None else str(condition)


def cores(threads: int | None) -> int:
    if threads is not None:
        return threads
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
