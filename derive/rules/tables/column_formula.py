"""A column or row whose heading is a formula, or names a function, is recomputed from the others.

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

import re
from collections.abc import Iterator
from dataclasses import replace

from derive.computing.slips.edits import Print
from derive.computing.trees import numbers_in
from derive.context.assumptions import TABLE
from derive.context.judged import Judged
from derive.context.tables.function_columns import ARGUMENT, named_function
from derive.context.tables.grids import TOTAL, Grid
from derive.reading.document import Cell, Formula
from derive.reading.formulas.nodes import Node
from derive.reading.statements import Run
from derive.reading.tokens import spell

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
    judged, rule = [], TABLE.of(grid.line_name(column))
    for index, row in enumerate(grid.rows[first:], first):
        inputs = {name: grid.values.get(row[sources[name]]) for name in formula.symbols}
        if (
            row[column] in grid.values
            and all(inputs.values())
            and not TOTAL.match(spell(row[0].tokens))
        ):
            known = {name: node for name, node in inputs.items() if node}
            setting = replace(grid.setting, definitions=known)
            judged.append(
                grid.judged(index, column, formula, setting, "by the formula in its heading", rule)
            )
    # A column that mostly disagrees means something other than its heading seems to say.
    holding = [each.case.link.right.node for each in judged if each.finding.holds and each.case]
    digits = sum(n.value.digits for node in holding if node for n in numbers_in(node))
    is_telling = len(holding) >= 2 and digits > len(holding)
    return judged if is_telling and 3 * len(holding) >= 2 * len(judged) - 1 else []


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


def decide(grid: Grid, neighbours: list[Grid], source: Print) -> Iterator[Judged]:
    yield from _columns(grid)
    yield from _columns(grid.transposed())
