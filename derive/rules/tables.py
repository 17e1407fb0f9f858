"""What a table shows by itself: columns with a formula in their heading, and totals."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.slips.cases import Judged
from derive.computing.slips.edits import Print
from derive.context.function_columns import ARGUMENT, named_function
from derive.context.grids import Grid
from derive.languages import words_of
from derive.reading.document import Cell, Formula
from derive.reading.formulas.nodes import Node
from derive.reading.statements import Run
from derive.reading.tokens import spell
from derive.rules.matrices import inversion, symmetry

_TOTAL = words_of().pattern(r"\W*(?:\\\w+\W*)*?(?:<total>|(?i:Σ|sigma)\b)")
_UNIT_NOTE = re.compile(r"\s+in\s+\S+$|\s+[\[(][^\[\]()]*[\])]$")


def _heading(grid: Grid, cell: Cell) -> list[Node]:
    note = _UNIT_NOTE.search(spell(cell.tokens))
    tokens, length = [], 0
    for token in cell.tokens:
        length += len(token.text)
        if (
            not note
            or length <= note.start()
            or ("$" in note[0] and not note[0].lstrip().startswith("in"))
        ):
            tokens.append(token)
    if not tokens or cell in grid.values:
        return []
    statements = Run([Formula(tokens, cell.start, cell.end, False)], tokens, grid.style).read()
    return [side.node for statement in statements[:1] for side in statement.sides if side.node]


def _column(
    grid: Grid, first: int, column: int, formula: Node, sources: dict[str, int]
) -> list[Judged]:
    """Its cells from row `first` on; `sources` has the column of each symbol in the formula."""
    judged = []
    for index, row in enumerate(grid.rows[first:], first):
        inputs = {name: grid.values.get(row[sources[name]]) for name in formula.symbols}
        if (
            row[column] in grid.values
            and all(inputs.values())
            and not _TOTAL.match(spell(row[0].tokens))
        ):
            known = {name: node for name, node in inputs.items() if node}
            setting = replace(grid.setting, definitions=known)
            judged.append(
                grid.judged(index, column, formula, setting, "by the formula in its heading")
            )
    # A column that mostly disagrees means something other than its heading seems to say.
    holding = sum(each.finding.holds for each in judged)
    return judged if holding >= 2 and 3 * holding >= 2 * len(judged) - 1 else []


def _columns(grid: Grid) -> Iterator[Judged]:
    first = next(
        (i for i, row in enumerate(grid.rows) if sum(cell in grid.values for cell in row) > 1),
        0,
    )
    tops = [
        [row[j] for row in grid.rows[max(first - 2, 0) : first]] for j in range(len(grid.rows[0]))
    ]
    headings = [[node for cell in cells for node in _heading(grid, cell)] for cells in tops]
    named = [named_function(spell(cells[-1].tokens)) if cells else [] for cells in tops]
    for column, nodes in enumerate(headings):
        # A long table repeats its headings side by side, so the nearest to the left counts.
        others = [*range(len(headings) - 1, column, -1), *range(column)]
        sources = {node.value: j for j in others for node in headings[j] if node.kind == "sym"}
        formulas = [
            n for n in nodes if n.symbols and n.symbols <= sources.keys() and n.kind != "sym"
        ][:1]
        if named[column] and (plain := [j for j in range(column) if not named[j]]):
            formulas, sources = named[column], {ARGUMENT: plain[-1]}
        yield from next(
            filter(None, (_column(grid, first, column, f, sources) for f in formulas)), []
        )


def _totals(grid: Grid, source: Print) -> Iterator[Judged]:
    marks = [
        i
        for i, row in enumerate(grid.rows)
        if any(_TOTAL.match(spell(cell.tokens)) for cell in row[:2] if cell not in grid.values)
    ]
    for count, index in enumerate(marks):
        since = range(marks[count - 1] + 1 if count else 0, index)
        choices = [
            since,
            [i for i in range(index) if i not in marks],
            [*marks[count - 1 : count], *since],
            since[1:],
        ]
        judged = []
        for column, cell in enumerate(grid.rows[index]):
            options = (
                [_total(grid, index, column, rows) for rows in choices]
                if cell in grid.values
                else []
            )
            found = [option for option in options if option]
            if found:
                best = next(
                    (option for option in found if option.finding.holds),
                    found[-1] if _has_heading(grid) and options[-1] and not count else found[0],
                )
                judged.append(best)
        for each in judged:
            # A row of totals can hold means or rates too, which are no sums.
            if each.finding.verdict in FLAGGED and len(judged) > 1 and each.case:
                near = (
                    each.finding.result
                    and 0.8
                    < float(each.finding.expected or 0)
                    / float(each.finding.result.node.value.value or 1)
                    < 1.25
                )
                if not near and not any(each.case.explanations(source)):
                    each.finding = Finding(Verdict.UNCHECKED, "it may not be the sum of its column")
            yield each


def _has_heading(grid: Grid) -> bool:
    first = grid.rows[0]
    return not first[0].tokens or bool(
        re.fullmatch(r"(?:\D*(?:1[5-9]|20)\d\d)+\D*", " ".join(spell(c.tokens) for c in first))
    )


def _total(grid: Grid, index: int, column: int, rows: Sequence[int]) -> Judged | None:
    cells = [grid.rows[row][column] for row in rows]
    while cells and cells[0] not in grid.values:
        cells.pop(0)
    if sum(cell in grid.values for cell in cells) < 2:
        return None
    if any(cell not in grid.values and re.search(r"\w", spell(cell.tokens)) for cell in cells):
        return None
    terms = tuple(grid.values[cell] for cell in cells if cell in grid.values)
    return grid.judged(index, column, Node("add", terms), grid.setting, "as the total")


def judge_table(grid: Grid, neighbours: list[Grid], source: Print) -> list[Judged]:
    """`neighbours` are the tables just before and after it."""
    if len(grid.values) < 3:
        return []
    found: dict[str, Judged] = {}
    across = grid.transposed()
    for each in [
        *_columns(grid),
        *_totals(grid, source),
        *(each for other in neighbours for each in inversion(grid, other)),
        *symmetry(grid),
        *_columns(across),
        *_totals(across, source),
    ]:
        found.setdefault(each.name, each)
    return list(found.values())
