"""Excel's workbooks. A formula counts by the value that is stored with it, and is never evaluated.

The libraries for this format open the archive themselves, past its guards, and apply no format.
"""

from __future__ import annotations

import posixpath
import re
from dataclasses import dataclass
from pathlib import Path

from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.reading.document import Document
from derive.reading.formats.marked_up.archive import Archive, Damaged
from derive.reading.formats.marked_up.tree import Element, spelled
from derive.reading.formats.spreadsheets.cells import (
    UNKNOWN,
    Budget,
    Kind,
    Shown,
    Worksheet,
    stored_number,
)
from derive.reading.formats.spreadsheets.number_formats import BUILT_IN, displayed
from derive.reading.formats.spreadsheets.setting import HIDDEN, NO_VALUE, read_workbook

_ADDRESS = regex(r"([A-Z]{1,3})([1-9][0-9]{0,6})")
_ESCAPE = regex(r"_x([0-9A-Ca-c][0-9A-Fa-f]{3})_")
_SCRIPTS = {
    "superscript": str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"),
    "subscript": str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"),
}
_TRUE = ("1", "true")


def _links(archive: Archive, member: str) -> dict[str, tuple[str, str]]:
    """By id, the kind and the member of each part that this one refers to."""
    folder, name = posixpath.split(member)
    links = archive.tree(posixpath.join(folder, "_rels", f"{name}.rels")).find("relationship")
    return {
        each.get("id"): (
            each.get("type").rpartition("/")[2],
            archive.resolved(each.get("target"), member),
        )
        for each in links
    }


def _string(item: Element) -> str:
    """Raised digits stay raised, so that the mark of a note joins no number."""
    parts = []
    for run in (each for each in item.elements if each.tag in ("t", "r")):
        text = "".join(spelled(t.characters()) for t in (run, *run.elements) if t.tag == "t")
        level = next((each.get("val") for each in run.find("vertalign")), "")
        parts.append(text.translate(_SCRIPTS.get(level, {})))
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), "".join(parts))


def _formats(styles: Element) -> list[str]:
    own = (each for group in styles.find("numfmts") for each in group.elements)
    codes = BUILT_IN | {each.get("numfmtid"): each.get("formatcode") for each in own}
    used = (each for group in styles.find("cellxfs") for each in group.elements)
    return [codes.get(each.get("numfmtid"), "General") for each in used]


def _index(text: str, default: int) -> int:
    return int(text) if re.fullmatch("[0-9]{1,9}", text) else default


def _address(text: str) -> tuple[int, int] | None:
    if not (found := _ADDRESS.fullmatch(text)):
        return None
    column = sum((ord(letter) - 64) * 26**at for at, letter in enumerate(found[1][::-1]))
    return int(found[2]) - 1, column - 1


def _clear_merged(root: Element, worksheet: Worksheet) -> None:
    """Some programs keep the values that a merged cell covers."""
    work = 0
    for merged in root.find("mergecell"):
        first, _, last = map(_address, merged.get("ref").partition(":"))
        if not first or not last:
            continue
        for row in range(first[0], last[0] + 1):
            cells = worksheet.rows.get(row, {})
            if (work := work + 1 + len(cells)) > 5_000_000:
                return
            for column in [c for c in cells if first[1] <= c <= last[1] and (row, c) != first]:
                del cells[column]


@dataclass(frozen=True)
class _Workbook:
    strings: list[str]
    formats: list[str]
    budget: Budget

    def cell(self, element: Element) -> Shown:
        kind, stored = element.get("t"), element.child("v")
        text = stored.words() if stored else ""
        if inline := element.child("is"):
            return Shown(_string(inline))
        if not text:
            return UNKNOWN if element.child("f") and kind != "str" else Shown("")
        if kind == "s":
            index = _index(text, len(self.strings))
            return Shown(self.strings[index]) if index < len(self.strings) else UNKNOWN
        if kind == "str":
            return Shown(text)
        if kind == "b":
            return Shown("TRUE" if text in _TRUE else "FALSE")
        if kind in ("d", "e") or (value := stored_number(text)) is None:
            return Shown(text, Kind.NO_NUMBER)
        style = _index(element.get("s"), 0)
        return displayed(value, self.formats[style] if style < len(self.formats) else "General")

    def worksheet(self, root: Element, name: str, is_hidden: bool) -> Worksheet:
        worksheet, row = Worksheet(name), -1
        hidden = [
            range(_index(each.get("min"), 1) - 1, _index(each.get("max"), 0))
            for group in root.find("cols")
            for each in group.elements
            if each.get("hidden") in _TRUE
        ][:200]
        formulas: list[tuple[int, int, bool]] = []
        for line in root.find("row"):
            row, column = max(_index(line.get("r"), row + 2) - 1, 0), -1
            for element in (each for each in line.elements if each.tag == "c"):
                column = (_address(element.get("r")) or (row, column + 1))[1]
                if not (cell := self.cell(element)).text:
                    continue
                self.budget.put(worksheet, row, column, cell)
                if cell is UNKNOWN:
                    worksheet.remark(NO_VALUE, row, column)
                elif element.child("f"):
                    formulas.append((row, column, not cell.text.strip("0.%")))
                if is_hidden or line.get("hidden") in _TRUE or any(column in h for h in hidden):
                    worksheet.remark(HIDDEN, row, column)
        # A program that cannot calculate stores 0 for every formula.
        for row, column, _ in formulas if all(each[2] for each in formulas) else ():
            worksheet.rows[row][column] = UNKNOWN
            worksheet.remark(NO_VALUE, row, column)
        _clear_merged(root, worksheet)
        return worksheet


def read_archive(path: Path, name: str) -> Document:
    archive = Archive.at(path, name)
    main = dict(_links(archive, "").values()).get("officeDocument", "")
    listed = list(archive.tree(main).find("sheet")) if main.endswith(".xml") else []
    if not listed:
        raise DeriveError(f"{name}:1: this archive holds no Excel workbook; save it as .xlsx")
    links = _links(archive, main)
    parts = dict(links.values())
    strings = archive.tree(parts["sharedStrings"]).find("si") if "sharedStrings" in parts else ()
    formats = _formats(archive.tree(parts["styles"])) if "styles" in parts else []
    workbook = _Workbook([*map(_string, strings)], formats, Budget(name))
    worksheets, problems = [], []
    for each in listed:
        link = next((value for key, value in each.attributes.items() if key.endswith(":id")), "")
        kind, member = links.get(link, ("worksheet", each.get("name")))
        try:
            if kind == "worksheet":
                is_hidden = each.get("state") not in ("", "visible")
                root = archive.tree(member)
                worksheets.append(workbook.worksheet(root, each.get("name"), is_hidden))
        except Damaged as error:
            problems.append(f"{error}, so the sheet {each.get('name')[:80]!r} is left out")
    return read_workbook(worksheets, name, problems)
