"""The formulas that a table may have been computed from: in its headings, or in the text."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from derive.basics.regexes import regex
from derive.computing.evaluate import Valuation
from derive.computing.floats import compiled
from derive.computing.tables.forms import Constant, Form
from derive.context.book import Book
from derive.reading.document import Formula
from derive.reading.formulas.nodes import CALCULUS, Node
from derive.reading.notation import Style
from derive.reading.statements import Run
from derive.reading.tables.entries import Entry
from derive.reading.tokens import Token, spell

_UNIT_NOTE = regex(r"\s+in\s+\S+$|\s+[\[(][^\[\]()]*[\])]$")
_LETTER = regex(r"(?<![^\W\d_])(?:[^\W\d_]|\\[a-zA-Z]{2,})(?![^\W\d_])")
_LEADING_WORDS = regex(r"(?:[^\W\d_]{4,}[\s.,-]+)*")
_NO_VALUE = CALCULUS | {"opaque", "apply", "alt", "ratio", "pm", "mp"}
#: So many statements before a table, and after it, may give its formula and its constants.
_BEFORE, _AFTER = 40, 6


def _between(tokens: Sequence[Token], low: int, high: int) -> list[Token]:
    kept, length = [], 0
    for token in tokens:
        length += len(token.text)
        if low < length <= high or token.text == "$":
            kept.append(token)
    return kept


def read_heading(entry: Entry, style: Style) -> list[Node]:
    """The sides of the formula or the letter in a heading, without its words and its unit."""
    found = []
    for line in entry.cell.stack or [entry.cell]:
        text = spell(line.tokens)
        note, words = _UNIT_NOTE.search(text), _LEADING_WORDS.match(text)
        is_note = note and ("$" not in note[0] or note[0].lstrip().startswith("in"))
        low, high = words.end() if words else 0, note.start() if note and is_note else len(text)
        if len(text) < 120 and _LETTER.search(text[low:high]):
            tokens = _between(line.tokens, low, high)
            statements = Run([Formula(tokens, line.start, line.end, False)], tokens, style).read()
            found += [side.node for each in statements[:1] for side in each.sides if side.node]
    return found


@dataclass(frozen=True)
class Given:
    """A formula of the text."""

    letter: str
    value: Node
    #: As "formula (4)".
    name: str


def near(book: Book, offset: int) -> tuple[list[Given], dict[str, Node]]:
    """The formulas around a table, and the values that letters have there, the nearest first."""
    at = bisect_left(book.statements, offset, key=lambda each: each.start)
    around = [*book.statements[max(at - _BEFORE, 0) : at][::-1], *book.statements[at : at + _AFTER]]
    formulas, values = [], dict[str, Node]()
    for statement in around:
        letter, *others = (side.node for side in statement.sides)
        if letter is None or letter.kind != "sym":
            continue
        for side in (each for each in others if each and not each.kinds & _NO_VALUE):
            if side.closed:
                values.setdefault(letter.value, side)
            elif side.args and letter.value not in side.symbols:
                name = f"formula ({statement.number})" if statement.number else ""
                formulas.append(
                    Given(letter.value, side, name or f"the formula for {letter.value}")
                )
    return formulas, values


def as_form(
    node: Node, letters: Sequence[str], values: Mapping[str, Node], constant: Constant
) -> Form:
    """With the letters as its operands. Raises Undecidable if it has no value."""
    function = compiled(node, Valuation(values), frozenset(letters))

    def one(*operands: float) -> float:
        try:
            result = function(dict(zip(letters, map(float, operands), strict=True)))
        except (ArithmeticError, ValueError, TypeError):
            return math.nan
        return math.nan if result.imag else float(result.real)

    def value(*operands: Any) -> Any:
        return np.array(list(map(one, *operands))) if np.ndim(operands[0]) else one(*operands)

    is_additive = node.kinds <= {"sym", "add", "pos", "neg", "group"}
    return Form("", value, len(letters), constant, 0, is_additive=is_additive)


def has_value(node: Node) -> bool:
    return bool(node.symbols) and node.kind != "sym" and not node.kinds & _NO_VALUE


def assignments(
    letters: Sequence[str], named: Mapping[str, int], width: int
) -> Iterator[tuple[int, ...]]:
    """A column for each letter: its own if it heads one, and else any that is left."""
    if not letters:
        yield ()
        return
    first = letters[0]
    own = [named[first]] if first in named else [j for j in range(width) if j not in named.values()]
    for rest in assignments(letters[1:], named, width):
        yield from ((column, *rest) for column in own if column not in rest)
