"""Word documents (.docx), as they read with all tracked changes accepted."""

from __future__ import annotations

import re
from collections import Counter
from itertools import groupby
from pathlib import Path

from derive.basics.regexes import regex
from derive.reading.document import NEXT, Document
from derive.reading.formats.marked_up.archive import Archive, Damaged
from derive.reading.formats.marked_up.omml import UNPRINTED, as_mathml, setting
from derive.reading.formats.marked_up.tree import Element, letters_of, made
from derive.reading.formats.marked_up.walker import Walker, roles
from derive.reading.formats.sheet import Sheet

#: What the Symbol font shows for each code.
_SYMBOL = dict(zip(b"abcdefghijklmnpqrstuwxyz", "αβχδεφγηιϕκλμνπθρστυωξψζ", strict=True))
_SYMBOL |= zip(b"DFGLPQSWXY", "ΔΦΓΛΠΘΣΩΞΨ", strict=True)
_SYMBOL |= zip(
    b"-\xa2\xa3\xa5\xb0\xb1\xb3\xb4\xb6\xb8\xb9\xba\xbb\xd6\xd7", "−′≤∞°±≥×∂÷≠≡≈√⋅", strict=True
)
_SYMBOL |= {code: chr(code) for code in b" 0123456789+=<>()[]/.,:;!%"}
_HALF_POINTS = {"": 1, "pt": 2, "pc": 24, "pi": 24, "in": 144, "cm": 56.7, "mm": 5.67}
_LENGTH = regex(rf"(-?[0-9]{{1,6}}(?:\.[0-9]{{1,6}})?)({'|'.join(_HALF_POINTS)})")
_OLD_EQUATION = (
    "an equation of MathType, Equation Editor 3 or an EQ field is not read; "
    "convert it to a Word equation"
)


def _attribute(element: Element | None, name: str) -> str:
    pairs = element.attributes.items() if element else ()
    return next((value for key, value in pairs if key.rpartition(":")[2] == name), "")


class _Word(Walker):
    ROLES = roles(
        unprinted="ppr rpr tblpr trpr tcpr sdtpr sectpr del movefrom deltext fallback",
        paragraph="p",
        passage="footnote endnote",
        note="txbxcontent",
        run="r",
        text="t",
        space="tab ptab",
        line_break="br cr",
        hyphen="nobreakhyphen",
        symbol="sym",
        field="instrtext",
        embedded="object pict drawing",
        displayed="omathpara",
        equation="omath",
        unopened="altchunk subdoc",
        table="tbl",
        table_row="tr",
        table_cell="tc",
    )

    def __init__(self, sheet: Sheet, styles: Element | None) -> None:
        super().__init__(sheet)
        listed = styles.find("style") if styles else ()
        self._styles = {_attribute(style, "styleid"): style for style in listed}
        self._items: Counter[str] = Counter()
        #: The paragraph's run that is least shifted, since all of them may be.
        self._on_baseline: Element | None = None

    def _property(self, element: Element, group: str, name: str) -> str | None:
        """Its own, or else that of its style."""
        value, style = setting(element, group, name), setting(element, group, group[0] + "style")
        for _ in range(10):
            if value is not None or style not in self._styles:
                break
            value = setting(self._styles[style], group, name)
            style = setting(self._styles[style], "basedon")
        return value

    def _is_on(self, run: Element, name: str) -> bool:
        return self._property(run, "rpr", name) not in (None, "0", "false", "off")

    def _is_unprinted(self, run: Element) -> bool:
        """Hidden, struck out, or the mark of a note."""
        style = setting(self._styles.get(setting(run, "rpr", "rstyle") or ""), "name") or ""
        return bool(
            any(self._is_on(run, name) for name in UNPRINTED)
            or run.child("footnotereference", "endnotereference")
            or style.lower() in ("footnote reference", "endnote reference")
        )

    def _half_points(self, run: Element, name: str) -> float:
        length = _LENGTH.fullmatch(self._property(run, "rpr", name) or "")
        return float(length[1]) * _HALF_POINTS[length[2] or ""] if length else 0

    def _look(self, node: Element) -> str:
        if node.tag != "r":
            return ""
        place = self._property(node, "rpr", "vertalign") or ""
        if place in ("superscript", "subscript") and not node.child("footnoteref"):
            return place
        if self._on_baseline and node.child("t", "sym"):
            shift, size, usual_shift, usual_size = (
                self._half_points(run, name)
                for run in (node, self._on_baseline)
                for name in ("position", "sz")
            )
            # Type of full size is nudged by a point or so only to line it up.
            if abs(shift - usual_shift) >= (2 if 0 < size < (usual_size or 20) else 4):
                return "superscript" if shift > usual_shift else "subscript"
        return "italic" if self._is_on(node, "i") else ""

    def inline(self, element: Element) -> None:
        """Word splits a run wherever it was edited, even within an exponent."""
        parts: list[Element] = []
        for child in element.elements:
            if child.tag in ("ins", "moveto"):
                parts += child.elements
            elif not child.tag.startswith(("bookmark", "prooferr", "del", "commentrange")):
                parts.append(child)
        parts = [part for part in parts if part.tag != "r" or not self._is_unprinted(part)]
        for look, runs in groupby(parts, self._look):
            if look:
                getattr(self, look)(made("", element, (made("#run", r, [r]) for r in runs)))
            else:
                for run in runs:
                    self.visit(run)

    def visit(self, element: Element) -> None:
        if element.tag == "#run":
            self.run(element.elements[0])
        else:
            super().visit(element)

    def paragraph(self, element: Element) -> None:
        self._on_baseline = min(
            (run for run in element.find("r") if run.child("t")),
            key=lambda run: abs(self._half_points(run, "position")),
            default=None,
        )
        level = self._property(element, "ppr", "outlinelvl") or ""
        style = setting(element, "ppr", "pstyle") or ""
        name = setting(self._styles.get(style), "name") or style
        if named := re.fullmatch(r"(?i)heading ?([1-9])|title", name):
            level = str(int(named[1] or 1) - 1)
        if re.fullmatch("[0-8]", level):
            with self.sheet.heading(int(level) + 1):
                self.inline(element)
        else:
            self._count(element)
            self.inline(element)
            if setting(element, "ppr", "rpr", "del") is None:
                self.sheet.paragraph()

    def _count(self, paragraph: Element) -> None:
        """Each list counts from 1. A list with bullets is counted too, which does no harm."""
        listed, depth = (setting(paragraph, "ppr", "numpr", name) for name in ("numid", "ilvl"))
        if listed and listed != "0":
            if (depth or "0") == "0":
                self._items[listed] += 1
                self.sheet.item(self._items[listed])
            else:
                self.sheet.item(NEXT, is_part=True)

    def run(self, element: Element) -> None:
        properties = element.child("rpr")
        is_symbol = _attribute(properties and properties.child("rfonts"), "ascii") == "Symbol"
        for part in element.elements:
            if is_symbol and part.tag == "t":
                for sign, start, end in letters_of(part.characters()):
                    is_coded = ord(sign) < 0x100 or 0xF000 <= ord(sign) < 0xF100
                    shown = _SYMBOL.get(ord(sign) & 0xFF, "\ufffd") if is_coded else sign
                    self.sheet.text(shown, start, end)
            else:
                self.visit(part)

    def text(self, element: Element) -> None:
        for part in element.characters():
            self.sheet.text(*part)

    def space(self, element: Element) -> None:
        self.sheet.text(" ", element.start, element.end)

    def hyphen(self, element: Element) -> None:
        self.sheet.text("-", element.start, element.end)

    def symbol(self, element: Element) -> None:
        code = re.fullmatch("(?:[Ff0]0)?([0-9A-Fa-f]{2})", _attribute(element, "char"))
        sign = _SYMBOL.get(int(code[1], 16)) if code else None
        is_known = _attribute(element, "font") == "Symbol"
        self.sheet.text(sign if sign and is_known else "\ufffd", element.start, element.end)

    def field(self, element: Element) -> None:
        if element.words().upper().startswith("EQ "):
            self.remarks.note(element.start, _OLD_EQUATION)
            self.unknown_sign(element)

    def embedded(self, element: Element) -> None:
        programs = " ".join(each.get("progid") for each in element.find("oleobject"))
        if re.search("Equation|MathType|DSMT", programs):
            self.remarks.note(element.start, _OLD_EQUATION)
            self.unknown_sign(element)
        elif any(element.find("txbxcontent")):
            self.inline(element)
        elif not element.child("anchor"):
            self.remarks.note(element.start, "an image, which may be a formula, is not read")
            self.unknown_sign(element)

    def unopened(self, element: Element) -> None:
        self.remarks.problem(
            element.start, "an embedded document is not read; save the file in Word"
        )

    def displayed(self, element: Element) -> None:
        for equation in element.find("omath"):
            self.sheet.line_break()
            self.equation(equation, display=True)
        self.sheet.line_break()

    def equation(self, element: Element, display: bool = False) -> None:
        self.mathml(made("math", element, [as_mathml(element)]), display)

    def table_row(self, element: Element) -> None:
        if setting(element, "trpr", "del") is None:
            self.row(element)

    def table_cell(self, element: Element) -> None:
        element.attributes["cols"] = setting(element, "tcpr", "gridspan") or ""
        self.cell(element)


def _related(archive: Archive, member: str) -> dict[str, str]:
    """The members that this one refers to, by their kind."""
    folder, slash, file = member.rpartition("/")
    listing = f"{folder}{slash}_rels/{file}.rels"
    if listing not in archive.members:
        return {}
    return {
        each.get("type").rpartition("/")[2]: archive.resolved(each.get("target"), member)
        for each in archive.tree(listing).find("relationship")
        if each.get("targetmode") != "External"
    }


def read_archive(path: Path, name: str) -> Document:
    return read_package(Archive.at(path, name))


def read_package(archive: Archive) -> Document:
    main = _related(archive, "").get("officeDocument", "word/document.xml")
    usual = {kind: f"word/{kind}.xml" for kind in ("styles", "footnotes", "endnotes")}
    parts = {kind: member for kind, member in usual.items() if member in archive.members}
    parts |= _related(archive, main)
    sheet = Sheet(archive.name)
    has_styles = parts.get("styles") in archive.members
    walker = _Word(sheet, archive.tree(parts["styles"]) if has_styles else None)
    walker.set_down(archive.text(main), main)
    for member in (parts[kind] for kind in ("footnotes", "endnotes") if kind in parts):
        try:
            walker.set_down(archive.text(member), member)
        except Damaged as error:
            sheet.document.problems.append(str(error))
    return sheet.finish()
