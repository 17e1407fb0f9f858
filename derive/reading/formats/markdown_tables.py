"""Tab, pipe and HTML tables, and columns that spaces set out."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator

from derive.basics import limits
from derive.basics.regexes import regex
from derive.reading.document import Cell, Formula, Table
from derive.reading.formats.columns import NO_ROW, find_columns
from derive.reading.tokens import Token

Span = tuple[int, int]
_RULE = regex(r"[\s|:+-]*-[\s|:+-]*")
#: Code that says it is a program.
_NO_COLUMNS = regex(r" *(?:```+|~~~+) *(?!te?xt|plain)\w|<(?:script|style|code)")
_NO_ROW = regex(r"<!--.{0,5000}?-->|^ {0,3}(?:#|```|~~~)[^\n]*|</?pre\b[^<>]*>", re.M | re.S)
_BREAK = regex(r"<br ?/?>", re.I)
_HTML = regex(r"<(/?)(table|tr|td|th)\b([^<>]*)>", re.I)


def _masked(text: str, spans: list[Span]) -> str:
    """Hide what is inside formulas and code, where a bar or a tab divides no cells."""
    parts, position = [], 0
    for start, end in sorted(spans):
        parts += [text[position:start], "x" * (end - start)]
        position = end
    return "".join(parts) + text[position:]


def _line_tables(text: str, start: int) -> Iterator[list[list[Span]]]:
    rows: list[list[Span]] = []
    divider = ""
    for line in [*text[start:].split("\n"), ""]:
        body = line.rstrip("\r")
        found = "|" if "|" in body else "\t" if "\t" in body else ""
        # In a tab table, a row that fills only its first cell has no tab.
        found = found or ("\t" if divider == "\t" and body.strip() else "")
        if found != divider:
            if len(rows) > 1:
                yield rows
            rows, divider = [], found
        if divider and not (divider == "|" and _RULE.fullmatch(body)):
            row, position = [], start
            for cell in body.split(divider):
                row.append((position, position + len(cell)))
                position += len(cell) + 1
            if divider == "|":
                row = row[body.lstrip().startswith("|") : len(row) - body.rstrip().endswith("|")]
            rows.append(row)
        start += len(line) + 1


def _span(attributes: str, name: str) -> int:
    match = re.search(rf"{name}\s*=\s*[\"']?(\d{{1,3}})", attributes, re.I)
    return int(match[1]) if match else 1


def _html_tables(text: str) -> Iterator[list[list[Span]]]:
    rows: list[list[Span]] = []
    covered: set[tuple[int, int]] = set()
    cell: re.Match[str] | None = None
    for tag in _HTML.finditer(text):
        if cell and rows:
            row, index = rows[-1], len(rows)
            while (index, len(row)) in covered:
                row.append((cell.start(), cell.start()))
            columns = range(
                len(row), min(len(row) + _span(cell[3], "colspan"), limits.TABLE_COLUMNS)
            )
            covered |= {(index + i, j) for i in range(_span(cell[3], "rowspan")) for j in columns}
            row.append((cell.end(), tag.start()))
        closing, name = tag[1], tag[2].lower()
        cell = tag if name in ("td", "th") and not closing else None
        if name == "tr" and not closing:
            rows.append([])
        elif name == "table":
            if any(rows):
                yield [row for row in rows if row]
            rows, covered = [], set()


def _spaced_text(text: str, formulas: list[Formula], taken: list[Span]) -> str:
    """Without all that is something else."""
    hidden = [(f.start, f.end, NO_ROW if f.display else "x") for f in formulas]
    hidden += [(*span, NO_ROW) for span in taken]
    hidden += [
        (*each.span(), " " if each[0][0] == "<" else NO_ROW) for each in _NO_ROW.finditer(text)
    ]
    parts, position = [], 0
    for start, end, sign in sorted(hidden):
        if end > position:
            parts += [text[position:start], sign * (end - max(start, position))]
            position = end
    return "".join(parts) + text[position:]


def find_tables(
    text: str,
    start: int,
    formulas: list[Formula],
    code: list[Span],
    tokens: Callable[[str, int, int], list[Token]],
) -> list[Table]:
    def cell(first: int, last: int) -> Cell:
        body = re.sub(r"<!--[^>]*-->\s*$", "", text[first:last])
        first, last = first + len(body) - len(body.lstrip()), first + len(body.rstrip())
        edges = [at for each in _BREAK.finditer(text, first, last) for at in each.span()]
        lines = zip([first, *edges[1::2]], [*edges[::2], last], strict=True) if edges else ()
        stack = [line for span in lines if (line := cell(*span)).tokens]
        own = tokens(text, first, last) if first < last else []
        return Cell(own, first, max(first, last), stack if len(stack) > 1 else ())

    masked = _masked(text, [(formula.start, formula.end) for formula in formulas] + code)
    starts = [formula.start for formula in formulas]
    tables = []
    is_marked = "\t" in text or "|" in text or "<t" in text.lower()
    for spans in [*_line_tables(masked, start), *_html_tables(masked)] if is_marked else ():
        rows = [[cell(*span) for span in row[: limits.TABLE_COLUMNS]] for row in spans if row]
        if not rows:
            continue
        tables.append(
            Table(rows, spans[0][0][0] if spans[0] else rows[0][0].start, rows[-1][-1].end)
        )
        for row in rows:
            for index, each in enumerate(row):
                for formula in formulas[
                    bisect_left(starts, each.start) : bisect_left(starts, each.end)
                ]:
                    formula.in_table = True
                    formula.results = [later.tokens for later in row[index + 1 :] if later.tokens]
    taken = [(table.start, table.end) for table in tables]
    taken += [span for span in code if _NO_COLUMNS.match(text, span[0])]
    spaced = find_columns(_spaced_text(text, formulas, taken), start)
    tables += [columns.table(cell) for columns in spaced]
    return sorted(tables, key=lambda table: table.start)
