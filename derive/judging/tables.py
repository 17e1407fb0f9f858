"""What a table shows by itself: columns with a formula in their heading, totals, and symmetry."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

from derive.claims import FLAGGED, Verdict
from derive.judging.cases import Case, Judged
from derive.judging.confusions import digit_slip
from derive.judging.findings import Finding, Setting
from derive.judging.links import Link, judge_link
from derive.judging.slips import Print
from derive.reading.document import Cell, Formula, Table
from derive.reading.nodes import Node, is_bare_number, unsigned
from derive.reading.notation import Style
from derive.reading.statements import Run, Side
from derive.reading.text import read_cell
from derive.reading.tokens import Splice, spell, spliced

_TOTAL = re.compile(
    r"\W*(?:\\\w+\W*)*?(?:totals?|sum|summe|summa|zusammen|insgesamt|gesamt\w*|Σ|sigma)\b", re.I
)
_UNIT_NOTE = re.compile(r"\s+in\s+\S+$|\s+[\[(][^\[\]()]*[\])]$")


def cell_case(expected: Node, cell: Cell, style: Style, setting: Setting) -> Case:
    """A cell, held against a value that is not printed beside it."""
    left = Side([], cell.start, cell.start, expected)

    def link(splices: Sequence[Splice]) -> list[Link]:
        return [
            Link(left, first_side(Cell(spliced(cell.tokens, splices), cell.start, cell.end), style))
        ]

    return Case(link(())[0], setting, link, right_only=True)


def first_side(cell: Cell, style: Style) -> Side:
    """A cell's expression, or the first side of the chain in it."""
    side = read_cell(cell, style)
    if side.error and any(token.text == "=" for token in cell.tokens):
        statements = Run(
            [Formula(cell.tokens, cell.start, cell.end, False)], cell.tokens, style
        ).read()
        return statements[0].sides[0] if statements else side
    return side


def cell_name(table: Table, row: int, column: int) -> str:
    return f"{table.label}:r{row + 1}c{column + 1}"


class _Grid:
    """A table, or its transpose, with the value of each cell that is all numbers."""

    def __init__(
        self,
        table: Table,
        values: dict[Cell, Node],
        style: Style,
        setting: Setting,
        transposed: bool,
    ) -> None:
        width = max(map(len, table.rows))
        rows = [[*row, *(Cell([], 0, 0) for _ in range(width - len(row)))] for row in table.rows]
        self.rows = [list(column) for column in zip(*rows, strict=True)] if transposed else rows
        self.table, self.values, self.style, self.setting, self.transposed = (
            table,
            values,
            style,
            setting,
            transposed,
        )

    def _judged(
        self, row: int, column: int, expected: Node, setting: Setting, source: str
    ) -> Judged:
        cell = self.rows[row][column]
        case = cell_case(expected, cell, self.style, setting)
        found = judge_link(case.link, setting)
        found = replace(
            found, basis="table" if found.basis else None, reason=f"{source}: {found.reason}"
        )
        if found.verdict in FLAGGED and case.link.right.doubt:
            found = Finding(Verdict.UNCHECKED, case.link.right.doubt)
        name = cell_name(self.table, *((column, row) if self.transposed else (row, column)))
        return Judged(name, case.link.right.start, case.link.right.end, found, case)

    def _heading(self, cell: Cell) -> list[Node]:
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
        if not tokens or cell in self.values:
            return []
        statements = Run([Formula(tokens, cell.start, cell.end, False)], tokens, self.style).read()
        return [side.node for statement in statements[:1] for side in statement.sides if side.node]

    def columns(self) -> Iterator[Judged]:
        first = next(
            (i for i, row in enumerate(self.rows) if sum(cell in self.values for cell in row) > 1),
            0,
        )
        headings = [
            [node for row in self.rows[max(first - 2, 0) : first] for node in self._heading(row[j])]
            for j in range(len(self.rows[0]))
        ]
        variables: dict[str, int] = {}
        for column, nodes in enumerate(headings):
            variables |= {
                node.value: column
                for node in nodes
                if node.kind == "sym" and node.value not in variables
            }
        for column, nodes in enumerate(headings):
            known = {name for name, other in variables.items() if other != column}
            formula = next(
                (n for n in nodes if n.symbols and n.symbols <= known and n.kind != "sym"), None
            )
            if formula is None:
                continue
            judged = []
            for index, row in enumerate(self.rows[first:], first):
                inputs = {name: self.values.get(row[variables[name]]) for name in formula.symbols}
                if (
                    row[column] in self.values
                    and all(inputs.values())
                    and not _TOTAL.match(spell(row[0].tokens))
                ):
                    setting = replace(
                        self.setting,
                        definitions={name: node for name, node in inputs.items() if node},
                    )
                    judged.append(
                        self._judged(
                            index, column, formula, setting, "by the formula in its heading"
                        )
                    )
            # A column that mostly disagrees means something other than its heading seems to say.
            holding = sum(each.finding.holds for each in judged)
            if holding >= 2 and 3 * holding >= 2 * len(judged) - 1:
                yield from judged

    def totals(self, source: Print) -> Iterator[Judged]:
        marks = [
            i
            for i, row in enumerate(self.rows)
            if any(_TOTAL.match(spell(cell.tokens)) for cell in row[:2] if cell not in self.values)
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
            for column, cell in enumerate(self.rows[index]):
                options = (
                    [self._total(index, column, rows) for rows in choices]
                    if cell in self.values
                    else []
                )
                found = [option for option in options if option]
                if found:
                    best = next(
                        (option for option in found if option.finding.holds),
                        found[-1]
                        if self._has_heading() and options[-1] and not count
                        else found[0],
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
                        each.finding = Finding(
                            Verdict.UNCHECKED, "it may not be the sum of its column"
                        )
                yield each

    def _has_heading(self) -> bool:
        first = self.rows[0]
        return not first[0].tokens or bool(
            re.fullmatch(r"(?:\D*(?:1[5-9]|20)\d\d)+\D*", " ".join(spell(c.tokens) for c in first))
        )

    def _total(self, index: int, column: int, rows: Sequence[int]) -> Judged | None:
        cells = [self.rows[row][column] for row in rows]
        while cells and cells[0] not in self.values:
            cells.pop(0)
        if sum(cell in self.values for cell in cells) < 2:
            return None
        if any(cell not in self.values and re.search(r"\w", spell(cell.tokens)) for cell in cells):
            return None
        terms = tuple(self.values[cell] for cell in cells if cell in self.values)
        return self._judged(index, column, Node("add", terms), self.setting, "as the total")

    def symmetry(self) -> Iterator[Judged]:
        rows = [i for i, row in enumerate(self.rows) if any(cell in self.values for cell in row)]
        columns = [
            j for j in range(len(self.rows[0])) if any(self.rows[i][j] in self.values for i in rows)
        ]
        if len(rows) != len(columns) or len(rows) < 3:
            return
        numbers = {
            cell: unsigned(node)
            for cell, node in self.values.items()
            if is_bare_number(node) and unsigned(node)[1].kind == "num"
        }
        pairs = [
            ((rows[i], columns[j]), (rows[j], columns[i]))
            for i, j in combinations(range(len(rows)), 2)
        ]
        pairs = [(a, b) for a, b in pairs if self._cell(a) in numbers and self._cell(b) in numbers]
        signed = {cell: sign * node.value.value for cell, (sign, node) in numbers.items()}
        broken = [(a, b) for a, b in pairs if signed[self._cell(a)] != signed[self._cell(b)]]
        telling = sum(
            min(numbers[self._cell(a)][1].value.digits, 3) for a, b in pairs if (a, b) not in broken
        )
        if telling < 4 or len(broken) > max(1, len(pairs) // 5):
            return
        counts = Counter(signed.values())
        for pair in pairs:
            sound, suspect = sorted(pair, key=lambda place: -counts[signed[self._cell(place)]])
            each = self._judged(
                *suspect, self.values[self._cell(sound)], self.setting, "by symmetry"
            )
            if pair in broken:
                plain = [numbers[self._cell(place)][1].value.plain for place in pair]
                if telling < 9 and plain[0] != plain[1] and not digit_slip(*plain):
                    continue
                mirror = spell(self._cell(sound).tokens).strip("$ ")
                reason = f"the matrix is otherwise symmetric, and the mirror cell is {mirror}"
                if counts[signed[self._cell(sound)]] == counts[signed[self._cell(suspect)]]:
                    reason += "; nothing shows which of the two is wrong"
                    each.start = self._cell(pair[0]).start
                    each.case = None
                rounded = each.finding.holds and len(plain[0]) != len(plain[1])
                if not rounded:
                    each.finding = replace(
                        each.finding,
                        verdict=Verdict.ERRATUM,
                        reason=reason,
                        expected=str(float(signed[self._cell(sound)])).removesuffix(".0"),
                    )
            yield each

    def _cell(self, place: tuple[int, int]) -> Cell:
        return self.rows[place[0]][place[1]]


def judge_table(table: Table, style: Style, setting: Setting, source: Print) -> list[Judged]:
    cells = [
        cell
        for row in table.rows
        for cell in row
        if any(token.text.isdigit() for token in cell.tokens)
    ]
    sides = {cell: first_side(cell, style) for cell in cells}
    values = {cell: side.node for cell, side in sides.items() if side.node and side.node.closed}
    if len(values) < 3:
        return []
    found: dict[str, Judged] = {}
    for transposed in (False, True):
        grid = _Grid(table, values, style, setting, transposed)
        for each in [
            *grid.columns(),
            *grid.totals(source),
            *([] if transposed else grid.symmetry()),
        ]:
            found.setdefault(each.name, each)
    return list(found.values())
