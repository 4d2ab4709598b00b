"""Automata, and the ways in which callers hand them over."""

from __future__ import annotations

import errno
import importlib
import os
import re
import warnings
from typing import Any, Protocol

from . import _native

# A picture with more states is of no use, and slow to lay out.
MOST_DRAWN = 100


class SpotAutomaton(Protocol):
    """What is used of Spot's `twa_graph`."""

    def num_states(self) -> int: ...
    def to_str(self, format: str, /) -> str: ...


class Automaton:
    """A Büchi automaton over propositions or named symbols. It draws itself in Jupyter.

    `source` is an automaton of ours or of Spot, a path, or text in HOA, BA, GFF, never claim or
    LBTT format.
    """

    def __init__(self, source: AutomatonLike) -> None:
        self._native: _native.Automaton = to_native(source)

    @classmethod
    def from_ltl(cls, formula: object) -> Automaton:
        """Translates a formula, given as text or as one of Spot's."""
        return cls(translate(formula))

    @property
    def states(self) -> int:
        """The number of states. An automaton that was read is first given Büchi acceptance."""
        return self._native.states()

    @property
    def name(self) -> str | None:
        """The formula that it was made from, or the name that its file gives it."""
        return self._native.name()

    def to_str(self, format: str = "hoa") -> str:
        """The automaton as `hoa`, `ba`, `gff`, `never`, `lbtt`, `dot`, `tikz` or `svg`."""
        return self._native.to_text(format)

    def to_spot(self) -> Any:
        """The automaton as a `spot.twa_graph`. Only this method needs Spot."""
        try:
            spot = importlib.import_module("spot")
        except ImportError as error:
            raise ImportError("to_spot() needs Spot; try `pip install spottl`") from error
        return spot.automaton(self.to_str())

    def accepts(self, word: object) -> bool:
        """Whether it accepts a word such as `a; cycle{b}` or `p&!q; cycle{q}`."""
        return self._native.accepts(str(word))

    def difference(self, other: AutomatonLike) -> str | None:
        """A word that exactly one of the two accepts, or None if they are equivalent."""
        return self._native.difference(to_native(other))

    def __str__(self) -> str:
        return self.to_str()

    def __repr__(self) -> str:
        name = "" if self.name is None else f" for {self.name!r}"
        return f"<buchimin.Automaton with {count_states(self.states)}{name}>"

    def _repr_svg_(self) -> str | None:
        return self.to_str("svg") if self.states <= MOST_DRAWN else None


AutomatonLike = Automaton | SpotAutomaton | _native.Automaton | os.PathLike[str] | str


def count_states(states: int) -> str:
    return "1 state" if states == 1 else f"{states} states"


def to_native(source: AutomatonLike) -> _native.Automaton:
    if isinstance(source, Automaton):
        return source._native
    if isinstance(source, _native.Automaton):
        return source
    if isinstance(source, os.PathLike):
        return _warned(_native.Automaton.read(source))
    if isinstance(source, str):
        return _warned(_from_path_or_text(source))
    if hasattr(source, "num_states") and hasattr(source, "to_str"):
        return _warned(_native.Automaton.parse(source.to_str("hoa") + "\n"))
    raise TypeError(
        f"expected an automaton, a path or text, not {type(source).__name__}; "
        "a formula goes to ltl=…"
    )


def translate(formula: object) -> _native.Automaton:
    if not isinstance(formula, str) and not hasattr(formula, "is_ltl_formula"):
        raise TypeError(f"expected a formula as text or from Spot, not {type(formula).__name__}")
    return _warned(_native.Automaton.from_ltl(str(formula)))


def _from_path_or_text(source: str) -> _native.Automaton:
    if "\n" not in source and os.path.exists(source):
        return _native.Automaton.read(source)
    # A mistyped path must not pass for an automaton or a formula.
    if re.fullmatch(r"[\w./~-]+|[^\n]*\.[A-Za-z]+", source):
        raise FileNotFoundError(errno.ENOENT, "No such file (a formula goes to ltl=…)", source)
    return _native.Automaton.parse(source)


def _warned(automaton: _native.Automaton) -> _native.Automaton:
    for warning in automaton.warnings():
        warnings.warn(warning, stacklevel=4)
    return automaton
