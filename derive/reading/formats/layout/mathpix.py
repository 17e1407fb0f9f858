"""Mathpix: the lines of a PDF's pages, and the response for one image, with or without its lines."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from derive.basics import limits
from derive.basics.regexes import regex
from derive.reading.formats.layout.blocks import (
    Block,
    Grid,
    Kind,
    Part,
    box_of,
    each_alone,
    labelled,
)
from derive.reading.formats.layout.located_json import Record, String, numbers
from derive.reading.places.landmarks import Box

_TYPES = {
    Kind.HEADING: "title section_header",
    Kind.DISPLAY: "math",
    Kind.MARGIN: "page_info",
    Kind.FOOTNOTE: "footnote",
    Kind.FLOAT: "figure_label",
}
_KINDS = {name: kind for kind, names in _TYPES.items() for name in names.split()}
#: They hold a program, or the words in a picture.
_NOT_PROSE = regex(r"diagram.*|chart.*|.*code|.*_axis_.*|legend_label|model_label")
_TABULAR = regex(
    r"\\begin\{tabular\}(?:\[\w\])?\{(?:[^{}]|\{[^{}]*\})*\}(.*)\\end\{tabular\}", re.S
)
_IN_TABULAR = regex(r"\\(?:begin|end)\{|\\\\|\\.|&", re.S)
_CELL = regex(
    r"(?:\s|\\hline|\\cline *\{[^{}]*\})*+"
    r"(?P<columns>\\multicolumn *\{(?P<span>\d{1,3})\}\{[^{}]*\}\{\s*)?"
    r"(?P<rows>\\multirow *(?:\[\w\])?\{[^{}]*\}\{[^{}]*\}\{)?"
)


def _pages(root: object) -> list[object]:
    if not isinstance(root, Record):
        return []
    pages = root.get("pages")
    is_image = "line_data" in root or ("text" in root and "confidence_rate" in root)
    return pages if isinstance(pages, list) else [root] * is_image


def wrote(root: object) -> bool:
    return any(isinstance(p, Record) and ("lines" in p or p is root) for p in _pages(root))


def _box(line: Record, page: int, size: Sequence[float]) -> Box:
    region = [*map(line.record("region").get, ("top_left_x", "top_left_y", "width", "height"))]
    if found := numbers(region, 4):
        return box_of(page, [*found[:2], found[0] + found[2], found[1] + found[3]], size)
    points = [point for each in line.entries("cnt") if (point := numbers(each, 2))]
    axes = list(zip(*points, strict=True))
    return box_of(page, [*map(min, axes), *map(max, axes)], size)


def _cells(text: String, low: int, high: int) -> list[list[Part]]:
    """One, and an empty one for each further column that it spans."""
    found = _CELL.match(text, low, high)
    assert found
    for _ in filter(None, found.group("columns", "rows")):
        high = max(text.rfind("}", found.end(), high), found.end())
    spanned = min(int(found["span"] or 1), limits.TABLE_COLUMNS)
    return [[Part(text, low=found.end(), high=high)], *([] for _ in range(spanned - 1))]


def _grid(text: String, low: int, high: int) -> Grid:
    rows: list[list[list[Part]]] = [[]]
    depth = 0
    for sign in _IN_TABULAR.finditer(text, low, high):
        depth += (sign[0] == "\\begin{") - (sign[0] == "\\end{")
        if not depth and sign[0] in ("&", "\\\\"):
            rows[-1] += _cells(text, low, sign.start())
            rows += [[]] * (sign[0] != "&")
            low = sign.end()
    rows[-1] += _cells(text, low, high)
    return rows


def _from_cells(cells: list[Record], page: int, size: Sequence[float]) -> Grid:
    rows: dict[int, dict[int, list[Part]]] = {}
    for cell in cells:
        part = Part(cell.string("text"), box=_box(cell, page, size))
        rows.setdefault(cell.count("cell_row"), {})[cell.count("cell_column")] = [part]
    width = min(max(map(max, rows.values())) + 1, limits.TABLE_COLUMNS)
    return [[rows[row].get(column, []) for column in range(width)] for row in sorted(rows)]


def _line(
    page: int, size: Sequence[float], cells: dict[str, list[Record]], line: Record
) -> Iterator[Block]:
    name, box = line.string("type"), _box(line, page, size)
    text = line.string("text") or line.string("text_display")
    is_left_out = line.get("conversion_output", line.get("included")) is False
    if _NOT_PROSE.fullmatch(name) or name.endswith("_cell"):
        return
    if table := _TABULAR.search(text[: limits.BLOCK_CHARACTERS]):
        yield Block(Kind.PROSE, text.start, box, [Part(text, high=table.start())])
        yield Block(Kind.FLOAT, text.start, box, grid=_grid(text, *table.span(1)))
        yield Block(Kind.PROSE, text.start, box, [Part(text, low=table.end())])
    elif own := cells.pop(line.string("id"), None):
        yield Block(Kind.FLOAT, text.start, box, grid=_from_cells(own, page, size))
    elif name in ("table", "page_info", "equation_number") or (text and not is_left_out):
        block = labelled(_KINDS.get(name, Kind.PROSE), text, box, name == "table")
        yield replace(block, parts=[replace(part, box=box) for part in block.parts])


def _page(index: int, page: Record) -> Iterator[Block]:
    keys = (f"{kind}_{side}" for kind in ("page", "image") for side in ("width", "height"))
    size = numbers([page[key] for key in keys if key in page], 2)
    lines = page.entries("lines") or page.entries("line_data") or [page]
    cells: dict[str, list[Record]] = {}
    for line in lines:
        if isinstance(line, Record) and "cell_row" in line:
            cells.setdefault(str(line.get("parent_id")), []).append(line)
    read = partial(_line, page.count("page", index), size, cells)
    paragraph: list[Block] = []
    # The lines of a paragraph are one block, since a sum may run from one to the next.
    for block in [*each_alone(lines, page.start, read), None]:
        is_line = block and block.kind == Kind.PROSE and block.parts[0].box is not None
        is_line = is_line and block and not re.fullmatch(r"\(\S+\)", block.words)
        if paragraph and not (is_line and block and block.parts[0].string[:1] != "\n"):
            yield replace(paragraph[0], parts=[each.parts[0] for each in paragraph])
            paragraph = []
        if block and is_line:
            paragraph.append(block)
        elif block:
            yield block


def blocks(root: object) -> Iterator[Block]:
    for index, page in enumerate(_pages(root), 1):
        yield from each_alone([page], 0, partial(_page, index))
