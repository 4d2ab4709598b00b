"""Finds the places in a Rust file where mutants.py can put a fault, and wraps them.

A wrapped file behaves as before, until an environment variable names one of its
mutants. The search goes by tokens and relies on rustfmt's spacing. A place that it
misjudges does not compile, and mutants.py then leaves that line out.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

TOKEN = re.compile(
    r"""//[^\n]*|b?r(#*)".*?"\1|b?"(?:\\.|[^"\\])*"|b?'(?:\\[^']+|\\'|[^'\\])'"""
    r"|\w+|&&|\|\||::|=>|->|\.\.=?|<<=?|>>=|[-+*/%^&|<>=!]=|\S",
    re.DOTALL,
)
OPENING, CLOSING = ["(", "[", "{"], [")", "]", "}"]
KEYWORDS = ["if", "while", "return", "else", "in", "let", "match", "break", "move"]
ASSIGNMENTS = ["=", "+=", "-=", "|=", "&=", "^="]
BOUNDARIES = [*OPENING, *CLOSING, *KEYWORDS, *ASSIGNMENTS, ",", ";", ":", "=>", "||"]
ITEMS = "use pub const mod type static struct enum fn impl for loop continue # macro_rules"
ORDERS = {"<": "less", "<=": "at_most", ">": "greater", ">=": "at_least"}


@dataclass(frozen=True)
class Site:
    """The text from `start` to `end`, and what its mutant does there."""

    start: int
    end: int
    # The function of mutants.rs that is wrapped around it.
    wrapper: str
    is_check: bool = False
    # Where the operator of a comparison stands.
    operator: int | None = None


class File:
    def __init__(self, code: str) -> None:
        self.code = code
        self.tokens = [own for own in TOKEN.finditer(code) if own[0][:2] != "//"]
        self.words = [token[0] for token in self.tokens]
        # The other bracket of each pair.
        self.partner: dict[int, int] = {}
        opened = []
        for index, word in enumerate(self.words):
            if word in OPENING:
                opened.append(index)
            elif word in CLOSING:
                other = opened.pop()
                self.partner |= {index: other, other: index}

    def is_binary(self, index: int) -> bool:
        start, end = self.tokens[index].span()
        follows_value = self.words[index - 1] not in [*OPENING, *KEYWORDS, ",", "=", ":"]
        return follows_value and self.code[start - 1].isspace() and self.code[end].isspace()

    def reach(self, index: int, step: int, stops: list[str]) -> int:
        """The furthest token before one of `stops`, passing over parentheses."""
        while True:
            index += step
            word = self.words[index]
            ends_closure = word == "|" and not self.is_binary(index)
            if word in (["(", "["] if step > 0 else [")", "]"]):
                index = self.partner[index]
            elif word in stops or ends_closure:
                return index - step

    def site(self, first: int, last: int, wrapper: str, check: bool = False) -> list[Site]:
        if first > last or (wrapper != "runs" and "let" in self.words[first - 1 : last]):
            return []
        return [Site(self.tokens[first].start(), self.tokens[last].end(), wrapper, check)]

    def of_operator(self, index: int) -> list[Site]:
        word = self.words[index]
        stops = BOUNDARIES if word == "||" else [*BOUNDARIES, "&&"]
        first, last = self.reach(index, -1, stops), self.reach(index, 1, stops)
        if word in ORDERS:
            start, end = self.tokens[first].start(), self.tokens[last].end()
            return [Site(start, end, ORDERS[word], operator=self.tokens[index].start())]
        if word in ["==", "!="]:
            return self.site(first, last, "always") + self.site(first, last, "never")
        wrapper = "always" if word == "&&" else "never"
        left = [] if self.words[first - 1] == "=" and self.is_pattern(first) else [first]
        sites = [own for start in left for own in self.site(start, index - 1, wrapper)]
        return sites + self.site(index + 1, last, wrapper)

    def is_pattern(self, index: int) -> bool:
        """Whether the token's line tests a pattern."""
        start = self.code.rfind("\n", 0, self.tokens[index].start())
        line = self.code[start : self.code.index("\n", start + 1)]
        return re.search(r"(if|while|&&) let |matches!", line) is not None

    def of_statement(self, first: int) -> list[Site]:
        if self.words[first] in [*KEYWORDS, *ITEMS.split(), *CLOSING, "require", "readable"]:
            return []
        last = self.reach(first - 1, 1, [";", ",", "=>", "{", *CLOSING])
        while self.words[last + 1] == "|":
            last = self.reach(last + 1, 1, [";", ",", "=>", "{", *CLOSING])
        words = self.words[first : last + 1]
        if self.words[last + 1] != ";" or words[:1] in [[], ["."]] or "poll" in words:
            return []
        if words[-1] == "?" and not any(word in ASSIGNMENTS for word in words):
            return self.site(first, last - 1, "heeded", check=True)
        return self.site(first, last + 1, "runs")

    def sites_at(self, index: int) -> Iterator[Site]:
        word, before = self.words[index], self.words[index - 1]
        if word == "!" and before in ["require", "readable"]:
            last = self.partner[index + 1] - 1
            inner = index + 2
            while inner < last and self.words[inner] != ",":
                inner = self.partner.get(inner, inner) + 1
            yield from self.site(index + 2, inner - 1, "always", check=True)
        elif word == "if":
            last = self.reach(index, 1, ["{", "=>", *CLOSING])
            if self.words[last + 1] in ["{", "=>"]:
                yield from self.site(index + 1, last, "always")
                yield from self.site(index + 1, last, "never")
        elif word in [*ORDERS, "==", "!=", "&&", "||"] and self.is_binary(index):
            yield from self.of_operator(index)
        elif word in ["true", "false"] and not self.is_pattern(index):
            rest = self.code[self.tokens[index].end() :].split("\n", 1)[0]
            if "=>" not in rest:
                yield from self.site(index, index, "never" if word == "true" else "always")
        if before in [";", "{", "}"] and self.code[self.tokens[index].start() - 2] == " ":
            yield from self.of_statement(index)

    def sites(self) -> list[Site]:
        """In order of their places, the outer ones first. A check is listed once."""
        found: dict[tuple[int, int, str], Site] = {}
        for index in range(1, len(self.words) - 1):
            for site in self.sites_at(index):
                found.setdefault((site.start, site.end, site.wrapper), site)
        return sorted(found.values(), key=lambda s: (s.start, -s.end, s.operator or 0))


def wrap(code: str, numbered: dict[int, Site]) -> str:
    """Wraps sites that are in order, and keeps every line where it is."""
    before: dict[int, str] = {}
    after: dict[int, str] = {}
    letters = [*code, ""]
    for number, site in numbered.items():
        opening, closing = f"crate::mutants::{site.wrapper}({number}, ", ")"
        if site.wrapper == "runs":
            opening, closing = f"if crate::mutants::runs({number}) {{ ", " }"
        elif site.operator is not None:
            opening, closing = opening + "&(", "))"
            letters[site.operator : site.operator + 2] = ["), &(", ""]
        before[site.start] = before.get(site.start, "") + opening
        after[site.end] = closing + after.get(site.end, "")
    pieces = (after.get(i, "") + before.get(i, "") + own for i, own in enumerate(letters))
    return "".join(pieces)
