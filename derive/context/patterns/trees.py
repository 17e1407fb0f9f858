"""A formula as a tree of printed parts: rows, statements, sides, terms and factors.

A part is a stretch of the formula's leaves, so two parts align where their shapes are equal.
An ellipsis only parts the terms of its sum, which are then siblings like any others.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import starmap
from operator import itemgetter
from typing import NamedTuple

from derive.basics.regexes import regex
from derive.context.patterns.glyphs import BEGIN, END, NEXT, SIGNS, STOPS, Glyph, Row


class Name(NamedTuple):
    """What is printed at one leaf. A slip changes one of these parts."""

    text: str
    primes: str = ""
    subscript: str = ""
    power: str = ""

    def __str__(self) -> str:
        return "".join(self)

    def having(self, part: int, value: str) -> Name:
        parts = list(self)
        parts[part] = "" if value == _UNPRINTED[part] else ("", "", "_", "^")[part] + value
        return Name(*parts)


POWER = Name._fields.index("power")
#: What each part of a name is where none is printed.
_UNPRINTED = Name("", power="1")
#: A shape has one character for each leaf: a for any letter or number, d for any differential.
_SHAPES = (
    {"letter": "a", "num": "a", "big": "S", "func": "f", "dots": "…", "rel": "=", "op": "*"}
    | {"open": "(", "close": ")", BEGIN: "[", END: "]", "frac": "F", "sup": "^", "sub": "_"}
    | dict.fromkeys([*STOPS, NEXT], ",")
)
_SIGNS = dict.fromkeys(SIGNS, "+") | {"d": "d", "partial": "d", "delta": "d", "\\\\": ";"}
#: The signs between rows, statements, sides and terms, from the widest to the narrowest.
_CUTS = ";,=+"
TERMS, FACTORS = 3, 4
#: A bracket or fraction that holds too little to show a pattern is taken whole.
_SMALL = r"[^()\[\]F^_]{0,4}"
_BRANCHES = regex(rf"([(\[^_]{_SMALL}[)\]]|F{_SMALL},{_SMALL}\])|[;,=+()\[\]F^_]|$")
_PLAIN_POWER = regex(r"(?<=.)\^[ad+*]+\]")
Span = tuple[int, int]
#: What siblings print for one part of one leaf: x, y, z, or the indices 1, 2, n.
Run = tuple[str, ...]


@lru_cache(maxsize=4096)
def _leaf(kind: str, text: str, mark: str) -> tuple[Name, str]:
    shape = _SHAPES.get(text if kind == BEGIN and text in _SHAPES else kind, "?")
    return Name(text, "'" * mark.count("'"), mark.replace("'", "")), _SIGNS.get(text + mark, shape)


class Tree:
    def __init__(self, row: Row) -> None:
        names, kinds = zip(*starmap(_leaf, map(itemgetter(0, 1, 4), row)), strict=True)
        self.glyphs, self.names, shape = list(row), list(names), "".join(kinds)
        # A plain exponent belongs to its leaf, so that a term which has lost it still aligns.
        for start, end in reversed([power.span() for power in _PLAIN_POWER.finditer(shape)]):
            power = "^" + "".join([glyph.name for glyph in row[start + 1 : end - 1]])
            self.names[start - 1 : end] = [self.names[start - 1]._replace(power=power)]
            whole = int(power[1]) if len(power) == 2 and power[1].isdecimal() else 0
            base = Glyph(*row[start - 1][:3], self.glyphs[end - 1].end, row[start - 1].mark, whole)
            self.glyphs[start - 1 : end] = [base]
        self.shape = _PLAIN_POWER.sub("", shape)
        #: The children of each part, with their level.
        self.siblings = _siblings(self.shape)


@lru_cache(maxsize=1024)
def _siblings(shape: str) -> list[tuple[int, list[Span]]]:
    found = []
    # For each bracket that is open: where its parts of each level begin, and those that are done.
    within: list[tuple[int, list[int], list[list[Span]]]] = [(0, [0] * 4, [[], [], [], [], []])]
    for match in _BRANCHES.finditer(shape):
        at, sign, (first, starts, parts) = match.start(), match[0], within[-1]
        if match[1]:
            parts[FACTORS].append(match.span())
            continue
        if sign and sign in "([F^_":
            within.append((at, [at + 1] * 4, [[], [], [], [], []]))
            continue
        cut = _CUTS.find(sign) if sign else -1
        for level in range(FACTORS, cut, -1):
            if level:
                if starts[level - 1] < at:
                    parts[level - 1].append((starts[level - 1], at))
                starts[level - 1] = at + 1
            if parts[level]:
                found.append((level, parts[level]))
                parts[level] = []
        if cut < 0 and len(within) > 1:
            within.pop()
            within[-1][2][FACTORS].append((first, min(at + 1, len(shape))))
    return found


class Family(NamedTuple):
    """Siblings of one shape, and their runs that are not constant, by leaf and part."""

    starts: list[int]
    size: int
    operands: int
    runs: dict[tuple[int, int], Run]


def _family(tree: Tree, shape: str, starts: list[int]) -> Family:
    runs = {}
    for leaf, names in enumerate(
        zip(*(tree.names[at : at + len(shape)] for at in starts), strict=True)
    ):
        if shape[leaf] in "ad)" and len(set(names)) > 1:
            for part, run in enumerate(zip(*names, strict=True)):
                # Coefficients follow no pattern that print could show.
                if len(set(run)) > 1 and not all(name.text[:1].isdigit() for name in names):
                    runs[leaf, part] = tuple([v.lstrip("_^") or _UNPRINTED[part] for v in run])
    return Family(starts, len(shape), shape.count("a"), runs)


def families(tree: Tree) -> Iterator[Family]:
    for spans in (spans for _, spans in tree.siblings if len(spans) > 1):
        alike = defaultdict(list)
        for start, end in spans:
            alike[tree.shape[start:end]].append(start)
        for shape, starts in alike.items():
            if len(starts) == 2 and shape.count("a") < 2:
                continue
            size = len(starts) if len(starts) % 3 else 3
            for first in range(0, len(starts), size) if size > 1 else ():
                yield _family(tree, shape, starts[first : first + size])


def only_change(first: Sequence[str], second: Sequence[str]) -> int | None:
    differs = list(map(str.__ne__, first, second))
    return differs.index(True) if differs.count(True) == 1 else None
