"""OpenDocument spreadsheets, which store the text that each cell shows beside its value."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from derive.basics import limits
from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.reading.document import Document
from derive.reading.formats.marked_up.archive import Archive
from derive.reading.formats.marked_up.tree import Characters, Element
from derive.reading.formats.spreadsheets.cells import (
    UNKNOWN,
    Budget,
    Kind,
    Shown,
    Worksheet,
    general,
    scientific,
    stored_number,
    with_places,
)
from derive.reading.formats.spreadsheets.setting import HIDDEN, NO_VALUE, read_workbook

_CONTENT, _MANIFEST = "content.xml", "META-INF/manifest.xml"
_SPACES = {"s": " ", "tab": " ", "line-break": "\n"}
_FIGURES = regex(r"[0-9](?:[0-9.,'’\s]*[0-9])?")
_SCIENTIFIC = regex(r"([0-9][0-9.,]*)[Ee][+-]?[0-9]")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def _get(element: Element, name: str) -> str:
    """The prefix of an attribute is the writer's choice."""
    return next((v for key, v in element.attributes.items() if key.endswith(f":{name}")), "")


def _repeats(element: Element, what: str) -> int:
    count = _get(element, f"number-{what}-repeated")
    return max(int(count), 1) if re.fullmatch("[0-9]{1,12}", count) else 1


def _text(node: Element | Characters, raised: set[str]) -> str:
    if isinstance(node, Characters):
        return node.text
    text = _SPACES.get(node.tag) or "".join(_text(child, raised) for child in node.children)
    return text.translate(_RAISED) if _get(node, "style-name") in raised else text


def _number(value: Decimal, text: str) -> Shown:
    """The value tells which of the text's marks is the decimal one, in any language.

    >>> _number(Decimal("-1234.5"), "(1.234,50 €)").text
    '-1234.50'
    """
    if not (figures := _FIGURES.search(text)):
        return Shown(general(value), Kind.NUMBER)
    if found := _SCIENTIFIC.search(text):
        return scientific(value, len(re.sub(r"\D", "", found[1])))
    if re.fullmatch(r"-?(?:\d+ +)?\d+/\d+", text.strip()):
        return Shown(text, Kind.NUMBER)
    digits = re.sub(r"\D", "", figures[0]).lstrip("0")
    last = re.search(r"[.,]([0-9]+)$", text[: figures.end()])
    for places in (len(last[1]) if last else 0, 0):
        for power, unit in ((2, "%"), (0, ""))["%" not in text :]:
            plain = with_places(value.scaleb(power), places)
            if re.sub(r"\D", "", plain).lstrip("0") == digits:
                too_long = len(digits) > 12 and places
                return Shown(
                    (general(value.scaleb(power)) if too_long else plain) + unit, Kind.NUMBER
                )
    return Shown(text)


def _cell(element: Element, raised: set[str]) -> Shown:
    kind = _get(element, "value-type")
    text = "\n".join(_text(each, raised) for each in element.elements if each.tag == "p")
    if kind in ("date", "time") or "error" in element.attributes.values():
        return Shown(text or _get(element, f"{kind}-value"), Kind.NO_NUMBER)
    value = stored_number(_get(element, "value"))
    if kind in ("float", "percentage", "currency") and value is not None:
        return _number(value, text[:200])
    is_blank = text or kind == "string" or element.child("p") or not _get(element, "formula")
    return Shown(text) if is_blank else UNKNOWN


def _lines(group: Element, is_hidden: bool = False) -> Iterator[tuple[Element, bool]]:
    """Its rows, out of the groups that they may be in."""
    for each in group.elements:
        if each.tag == "table-row":
            yield each, is_hidden or _get(each, "visibility") in ("collapse", "filter")
        elif "row" in each.tag:
            yield from _lines(each, is_hidden or _get(each, "display") == "false")


def _worksheet(table: Element, raised: set[str], budget: Budget) -> Worksheet:
    worksheet, top = Worksheet(_get(table, "name")), 0
    for line, is_hidden in _lines(table):
        left, height = 0, _repeats(line, "rows")
        for element in line.elements:
            width = _repeats(element, "columns")
            # A cell that a merged one covers has another tag.
            if element.tag == "table-cell" and (cell := _cell(element, raised)).text.strip():
                for row in range(top, top + height):
                    for column in range(left, left + width):
                        budget.put(worksheet, row, column, cell)
                        for words in [NO_VALUE] * (cell is UNKNOWN) + [HIDDEN] * is_hidden:
                            worksheet.remark(words, row, column)
            left += width
        top = min(top + height, limits.SPREADSHEET_ROWS + 1)
    return worksheet


def read_archive(path: Path, name: str) -> Document:
    archive, budget = Archive.at(path, name), Budget(name)
    if _MANIFEST in archive.members and any(archive.tree(_MANIFEST).find("encryption-data")):
        raise DeriveError(f"{name}:1: it is encrypted; save it without a password")
    root = archive.tree(_CONTENT)
    raised = {
        _get(style, "name")
        for style in root.find("style")
        for each in style.find("text-properties")
        if re.match("super|[1-9]", _get(each, "text-position"))
    }
    tables = [t for body in root.find("spreadsheet") for t in body.elements if t.tag == "table"]
    if not tables:
        raise DeriveError(f"{name}:1: this archive holds no OpenDocument spreadsheet")
    return read_workbook([_worksheet(table, raised, budget) for table in tables], name, [])
