"""Formulas that are drawn as tables, with the rule of each fraction as a border or an image."""

from __future__ import annotations

import re
from collections.abc import Iterator

from derive.basics import limits
from derive.basics.regexes import regex
from derive.reading.formats.marked_up.html_looks import Looks
from derive.reading.formats.marked_up.html_signs import command
from derive.reading.formats.marked_up.tree import Element, Node, is_blank, made
from derive.reading.formats.marked_up.walker import count_of

_DASHES = regex(r"[-–_]{2,}|[—―─]+")
_RELATION = regex("[=≤≥≈]")


def _rows(table: Element) -> Iterator[list[Element]]:
    for child in table.elements:
        for row in [child] if child.tag == "tr" else child.elements:
            if row.tag == "tr":
                yield [cell for cell in row.elements if cell.tag in ("td", "th")]


def _is_rule(node: Node) -> bool:
    if not isinstance(node, Element):
        return bool(_DASHES.fullmatch(node.text.strip()))
    if node.tag == "img":
        return node.get("alt") == "/" or bool(
            re.search(r"(?<!-)height: ?[12]px", node.get("style"))
        )
    shown = [child for child in node.children if not is_blank(child)]
    return node.tag == "hr" or (bool(shown) and all(map(_is_rule, shown)))


def _lines(cell: Element) -> list[list[Node]]:
    lines: list[list[Node]] = [[]]
    for child in cell.children:
        if isinstance(child, Element) and child.tag in ("br", "hr"):
            lines += [[child], []] if child.tag == "hr" else [[]]
        else:
            lines[-1].append(child)
    return [line for line in lines if not all(map(is_blank, line))]


def _column(cells: list[Element], looks: Looks) -> tuple[list[Node], bool] | None:
    """What cells that stand above each other say, and whether it is a fraction."""
    parts = [(cell, line) for cell in cells for line in _lines(cell)]
    if len(parts) < 2:
        return (parts[0][1] if parts else []), False
    (upper, above), (lower, below) = parts[0], parts[-1]

    def has(look: str, cell: Element, line: list[Node]) -> bool:
        shown = [node for node in line if not is_blank(node)]
        spans = [shown[0]] if len(shown) == 1 and isinstance(shown[0], Element) else []
        return any(look in looks.of(each) for each in spans + [cell] * (upper is not lower))

    if len(parts) == 2:
        is_ruled = has("ruled_below", upper, above) or has("ruled_above", lower, below)
    else:
        is_ruled = len(parts) == 3 and _is_rule(made("", upper, parts[1][1]))
    if not is_ruled or _RELATION.search(made("", upper, above + below).words()):
        return None
    return [command("\\frac", above[0], above, below)], True


def _line(rows: list[list[Element]], looks: Looks) -> list[tuple[list[Node], bool]] | None:
    """The columns of rows that together draw one line of print."""
    columns: dict[int, list[Element]] = {}
    covered: set[tuple[int, int]] = set()
    for index, row in enumerate(rows):
        place = 0
        for cell in row:
            while (index, place) in covered:
                place += 1
            if count_of(cell, "colspan") > 1 or place >= limits.TABLE_COLUMNS:
                return None
            columns.setdefault(place, []).append(cell)
            covered.update((index + i, place) for i in range(min(count_of(cell, "rowspan"), 3)))
    read = [_column(columns[place], looks) for place in sorted(columns)]
    return None if None in read else [column for column in read if column and column[0]]


def drawn_lines(table: Element, looks: Looks) -> list[Element] | None:
    """Its lines of print, or None if it is a table of data."""
    rows, lines, fractions = list(_rows(table)), [], 0
    is_maths = bool(
        re.search("math|frac|eq[nu]|formula", table.get("class") + table.get("summary"))
    )
    index = 0
    while index < len(rows):
        spanned = max((count_of(cell, "rowspan") for cell in rows[index]), default=1)
        choices = [spanned] if spanned > 1 else [3, 2, 1] if is_maths or len(rows) <= 3 else [1]
        for height in choices:
            columns = _line(rows[index : index + height], looks) if height <= 3 else None
            count = sum(is_fraction for _, is_fraction in columns or [])
            if columns is not None and (count or height == 1):
                break
        else:
            return None
        # Ruled cells with no sign between them are a table's head, or a sum in columns.
        if count == len(columns) > 1 and not is_maths:
            return None
        line: list[Node] = []
        for place, (nodes, is_fraction) in enumerate(columns):
            if place and is_fraction and columns[place - 1][1] and not is_maths:
                line.append(made("#apart", nodes[0]))
            line += nodes
        if line:
            lines.append(Element("", {}, line[0].start, line[-1].end, line))
        index, fractions = index + height, fractions + count
    return lines if fractions else None


def is_drawn(table: Element, looks: Looks) -> bool:
    """Whether it has a fraction's rule beside a sign that is centred on it."""
    cells = [cell for row in _rows(table) for cell in row]
    return any(looks.of(cell) & {"ruled_above", "ruled_below"} for cell in cells) and any(
        count_of(cell, "rowspan") > 1 and _RELATION.search(cell.words()) for cell in cells
    )
