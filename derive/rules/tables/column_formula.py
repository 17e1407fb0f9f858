"""A column or row is recomputed from the others, by the formula or function in its heading, or by a
formula of the text with the constants that the text gives.

Fails:
    | No. | Cubes |
    |---|---|
    | 11 | 1331 |
    | 12 | 1278 |
    | 13 | 2197 |
    | 14 | 2744 |

Passes:
    | $d$ | $d^2$ |
    |---|---|
    | 11 | 121 |
    | 12 | 144 |
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice

import numpy as np

from derive.computing.tables.figures import (
    SLACK,
    Figures,
    Relation,
    Spread,
    Strength,
    Tie,
    constant,
)
from derive.computing.tables.fitting import Fit, fit
from derive.computing.tables.forms import Constant, Form
from derive.computing.tables.search import MARGIN
from derive.computing.trees import leaves
from derive.context.book import Book
from derive.context.tables.formulas import as_form, assignments, has_value, near, read_heading
from derive.context.tables.function_columns import ARGUMENT, named_function
from derive.context.tables.views import View, crossed
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node

_MOST_TRIALS, _MOST_FORMULAS = 150, 12


def _may_fit(figures: Figures, form: Form, columns: tuple[int, ...], is_named: bool) -> bool:
    """By three rows, of which two must give the values, or all in the same proportion."""
    values = figures.values[:, columns]
    values = values[np.isfinite(values).all(axis=1)]
    if len(values) < 3:
        return is_named and len(values) == 2
    y, *operands = values[[len(values) // 4, len(values) // 2, -1]].T
    ratios = np.log10(np.abs(y / form.value(*operands)))
    offs = ratios - (np.roll(ratios, 1) if is_named else np.round(ratios))
    return bool((np.abs(offs) < 0.05).sum() >= 2 - is_named)


def _held(
    figures: Figures,
    node: Node,
    letters: Sequence[str],
    values: Mapping[str, Node],
    columns: tuple[int, ...],
    cost: float,
) -> Fit | None:
    """As it is stated, or failing that but for a factor."""
    forms = [as_form(node, letters, values, each) for each in (Constant.NONE, Constant.FACTOR)]
    if not _may_fit(figures, forms[0], columns, not cost):
        return None
    spread = Spread.of(figures.values)
    return fit(figures, spread, forms[0], columns, cost) or fit(
        figures, spread, forms[1], columns, cost + MARGIN
    )


def _ties(figures: Figures, found: Fit, source: str, is_named: bool) -> Iterator[Tie]:
    words = f"{figures.columns[found.columns[0]].name} by {source}"
    power = math.log10(abs(found.factor))
    if found.factor > 0 and abs(power - round(power)) < SLACK:
        yield from found.ties(figures, words + f", × {found.factor:g}" * (found.factor != 1))
    elif is_named:
        words = f"{words}: every value is {found.factor:.4g} times what that gives"
        relation = Relation(words, found.bits, 0, Strength.THROUGHOUT)
        expected = float(found.expected[0] / found.factor)
        yield Tie(
            relation, tuple(found.cells[:, 0].tolist()), constant(expected), 0, expected, False
        )


def _by_heading(view: View, headings: list[list[Node]], values: dict[str, Node]) -> Iterator[Tie]:
    named = [named_function(entries[-1].text) if entries else [] for entries in view.headings]
    for column, nodes in enumerate(headings):
        # A long table repeats its headings side by side, so the nearest to the left counts.
        others = [*range(len(headings) - 1, column, -1), *range(column)]
        sources = {node.value: j for j in others for node in headings[j] if node.kind == "sym"}
        formulas = [n for n in nodes if has_value(n) and n.symbols <= {*sources, *values}][:1]
        if named[column] and (plain := [j for j in range(column) if not named[j]]):
            formulas, sources = named[column], {ARGUMENT: plain[-1]}
        fits: list[Fit] = []
        for node in formulas:
            letters = sorted(node.symbols & sources.keys())
            columns = (column, *(sources[letter] for letter in letters))
            with suppress(Undecidable):
                if letters and (found := _held(view.figures, node, letters, values, columns, 0)):
                    fits.append(found)
        if best := max(fits, key=lambda each: each.bits, default=None):
            # A word may name a function to another base, or with its argument in other units.
            is_stated = not named[column]
            yield from _ties(view.figures, best, "the formula in its heading", is_stated)


def _by_text(view: View, named: dict[str, int], book: Book) -> Iterator[Tie]:
    figures, width = view.figures, len(view.figures.columns)
    formulas, values = near(book, view.grid.table.start)
    formulas.sort(key=lambda given: given.letter not in named)
    best: dict[int, tuple[Fit, str, bool]] = {}
    for given in formulas[:_MOST_FORMULAS]:
        symbols = sorted(given.value.symbols)
        letters = [each for each in symbols if each in named or each not in values] or symbols
        unnamed = sum(letter not in named for letter in (given.letter, *letters))
        # Any a/b fits any column of quotients, if no heading has one of its letters.
        is_bare_shape = unnamed > len(letters) and leaves(given.value) <= 2
        if is_bare_shape or len(letters) >= width or width**unnamed > _MOST_TRIALS:
            continue
        cost = unnamed * math.log2(width) + MARGIN * bool(unnamed)
        for columns in islice(assignments([given.letter, *letters], named, width), _MOST_TRIALS):
            with suppress(Undecidable):
                found = _held(figures, given.value, letters, values, columns, cost)
                rival = best.get(columns[0])
                if found and (not rival or found.bits > rival[0].bits):
                    best[columns[0]] = found, given.name, not unnamed
    for each in best.values():
        yield from _ties(figures, *each)


def ties(view: View, book: Book) -> Iterator[Tie]:
    height, width = view.figures.values.shape
    if height < 2 or width < 2 or view.is_joined:
        return
    style = book.text.style
    headings = [
        [n for e in entries[-2:] for n in read_heading(e, style)] for entries in view.headings
    ]
    named = {n.value: j for j in reversed(range(width)) for n in headings[j] if n.kind == "sym"}
    yield from _by_heading(view, headings, near(book, view.grid.table.start)[1] if named else {})
    if height >= 4:
        yield from _by_text(view, named, book)
    if long := crossed(view):
        yield from _by_text(long, {}, book)
