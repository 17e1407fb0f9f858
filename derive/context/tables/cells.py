"""One cell of a table as a claim."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Slip
from derive.context.judged import Judged
from derive.reading.document import Cell, Formula, Table
from derive.reading.formulas.nodes import Node, is_bare_number
from derive.reading.notation import Style
from derive.reading.statements import Run, Side
from derive.reading.text import read_cell
from derive.reading.tokens import Splice, spliced, tokenize

_AS_DIGIT = {"l": "1", "I": "1", "O": "0", "o": "0", "S": "5", "B": "8"}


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


def in_digits(cell: Cell) -> str:
    return "".join(
        _AS_DIGIT.get(sign, sign) for token in cell.tokens for sign in token.text
    ).strip()


def letters_as_digits(cell: Cell, style: Style) -> tuple[list[Splice], Node] | None:
    """For a cell such as l,10: the edits that make a number of it, and that number."""
    words = [token for token in cell.tokens if token.text.isalpha()]
    if not words or not any(token.text.isdigit() for token in cell.tokens):
        return None
    if not all(token.literal and set(token.text) <= _AS_DIGIT.keys() for token in words):
        return None
    splices = [Splice(t.start, t.end, "".join(map(_AS_DIGIT.__getitem__, t.text))) for t in words]
    tokens = list(tokenize(in_digits(cell), cell.tokens[0].start))
    node = read_cell(Cell(tokens, cell.start, cell.end), style).node
    return (splices, node) if node and is_bare_number(node) else None


def accuse_letters(judged: Judged, cell: Cell, style: Style) -> None:
    """A letter for a digit is an erratum. The digit is its repair if the cell then holds."""
    mended = letters_as_digits(cell, style)
    if not mended or not judged.case:
        return
    (splices, number), link = mended, judged.case.link
    side = Side([], cell.start, cell.end, number)
    found = judge_link(replace(link, right=side), judged.case.setting)
    reason = "a letter stands for a digit"
    if found.holds or found.verdict == Verdict.IMPRECISE:
        judged.finding = Finding(Verdict.ERRATUM, reason, found.basis, in_digits(cell))
        judged.remedy = Slip(tuple(splices), "a digit read as a letter", 1.0, "digit")
    else:
        reason += f", and {found.reason}"
        judged.finding = Finding(Verdict.ERRATUM, reason, found.basis, found.expected)
    judged.start, judged.end, judged.case = cell.tokens[0].start, cell.tokens[-1].end, None


def cell_name(table: Table, row: int, column: int, line: int = 0) -> str:
    return f"{table.label}:r{row + 1}c{column + 1}" + f".{line + 1}" * bool(line)
