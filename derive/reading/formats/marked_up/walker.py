"""Set a tree down on a sheet. Each kind of markup says only which element plays which role."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import ClassVar

from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.reading.document import Document
from derive.reading.formats.marked_up.mathml import Setter, tag_for
from derive.reading.formats.marked_up.parsing import (
    BROKEN,
    GAP,
    attribute_span,
    parse,
)
from derive.reading.formats.marked_up.remarks import Remarks
from derive.reading.formats.marked_up.tree import (
    Characters,
    Element,
    characters_of,
    escape,
    made,
    spelled,
)
from derive.reading.formats.sheet import Sheet

_DELIMITERS = (("$$", "$$"), ("\\[", "\\]"), ("$", "$"), ("\\(", "\\)"))
_COMMON_ROLES = {GAP: "unknown_sign", BROKEN: "broken"}
_TEX = regex(r"tex\b", re.I)
_ORDERED = regex(r"order|enumerated|numbered|alpha|roman")
_ANNOTATIONS = ("annotation", "annotation-xml")


def _body_of(tex: str) -> tuple[int, int, bool]:
    """Where the formula is within its preamble and delimiters, and whether they display it."""
    before, begin, rest = tex.partition("\\begin{document}")
    low = len(before + begin) if begin else 0
    body = rest.partition("\\end{document}")[0] if begin else tex
    low, body = low + len(body) - len(body.lstrip()), body.strip()
    for opener, closer in _DELIMITERS:
        if body.startswith(opener) and body[len(opener) :].endswith(closer):
            return low + len(opener), low + len(body) - len(closer), opener in ("$$", "\\[")
    return low, low + len(body), False


def roles(**tags: str) -> dict[str, str]:
    """Each keyword is a method of the walker, with the tags that it takes."""
    return {tag: role for role, listed in tags.items() for tag in listed.split()}


def count_of(element: Element, *attributes: str) -> int:
    values = (element.get(attribute).strip() for attribute in attributes)
    return next((max(int(v), 1) for v in values if re.fullmatch("[0-9]{1,3}", v)), 1)


def _numbered_items(element: Element) -> dict[Element, int]:
    """The items of an ordered list that print no label of their own."""
    kind = " ".join(map(element.get, ("type", "list-type", "rend")))
    if element.tag == "list" and not _ORDERED.search(kind):
        return {}
    numbers, number = {}, count_of(element, "start", "start-value")
    for child in element.elements:
        if child.tag in ("li", "item", "list-item") and not child.child("label"):
            number = (
                count_of(child, "value", "n") if child.get("value") + child.get("n") else number
            )
            numbers[child], number = number, number + 1
    return numbers


class Walker:
    #: An element that is not listed only passes on what it holds.
    ROLES: ClassVar[dict[str, str]] = {}

    IS_HTML: ClassVar[bool] = False

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.remarks = Remarks()
        self.content = ""
        #: How many sections are open.
        self.depth = 0
        self._notes: list[tuple[Element, str | None]] = []
        #: The numbers of the items, for each list that is open.
        self._lists: list[dict[Element, int]] = []

    @classmethod
    def read(cls, content: str, name: str) -> Document:
        sheet = Sheet(name)
        cls(sheet).set_down(content)
        return sheet.finish()

    def set_down(self, content: str, member: str = "") -> None:
        """A whole file, or a member of an archive, which `fix` does not edit."""
        name = f"{self.sheet.name}:{member}" if member else self.sheet.name
        self.content, self.remarks = content, Remarks()
        root = parse(content, name, self.remarks, self.IS_HTML)
        self.sheet.begin(content, None if member else escape, member)
        try:
            self.whole(root)
        except RecursionError:
            raise DeriveError(f"{name}:1: elements are nested too deep to be read") from None
        self.remarks.hand_over(self.sheet)

    def whole(self, root: Element) -> None:
        self.section(root)

    def visit(self, element: Element) -> None:
        name = self.ROLES.get(element.tag) or _COMMON_ROLES.get(element.tag, "inline")
        role: Callable[[Element], None] = getattr(self, name)
        if self._lists and element in self._lists[-1]:
            self.sheet.item(self._lists[-1][element], is_part=any(self._lists[:-1]))
        if element.tag in ("ol", "list"):
            self._lists.append(_numbered_items(element))
            role(element)
            self._lists.pop()
        else:
            role(element)

    def inline(self, element: Element) -> None:
        for child in element.children:
            if isinstance(child, Characters):
                self.sheet.text(*child)
            else:
                self.visit(child)

    def unprinted(self, element: Element) -> None:
        """Such as a header of metadata."""

    def block(self, element: Element) -> None:
        self.sheet.paragraph()
        self.inline(element)
        self.sheet.paragraph()

    def passage(self, element: Element) -> None:
        """An example or the like, whose values hold only within it."""
        self.sheet.boundary()
        self.inline(element)
        self.sheet.boundary()

    def section(self, element: Element) -> None:
        self.depth += 1
        self.block(element)
        self.depth -= 1
        self.set_notes()

    def heading(self, element: Element) -> None:
        with self.sheet.heading(self.depth):
            self.inline(element)

    def line_break(self, element: Element) -> None:
        self.sheet.line_break()
        self.inline(element)

    def italic(self, element: Element) -> None:
        with self.sheet.italic():
            self.inline(element)

    def subscript(self, element: Element) -> None:
        with self.sheet.script("_", element.start):
            self.inline(element)

    def superscript(self, element: Element) -> None:
        with self.sheet.script("^", element.start):
            self.inline(element)

    def unknown_sign(self, element: Element) -> None:
        """A glyph or a gap, which may be an operand, so that what stands beside it is not whole."""
        self.sheet.markup("\ufffd", element.start, element.end)

    def broken(self, element: Element) -> None:
        self.sheet.unreadable("its end tag is missing", element.start, element.end)

    def pictured(self, element: Element) -> None:
        """A formula that is only an image."""
        self.remarks.note(element.start, "a formula that is only an image is not read")
        self.unknown_sign(element)

    def also_pictured(self, element: Element) -> None:
        self.remarks.note(
            element.start, "a formula is read from the source of its image; fix leaves the image"
        )

    def table(self, element: Element) -> None:
        with self.sheet.table():
            self.inline(element)

    def row(self, element: Element) -> None:
        self.sheet.row()
        self.inline(element)

    def cell(self, element: Element) -> None:
        spans = count_of(element, "cols", "colspan"), count_of(element, "rows", "rowspan")
        with self.sheet.cell(*spans):
            self.inline(element)

    def note(self, element: Element) -> None:
        """It is set after its section, so that it parts neither a sentence nor a derivation."""
        self._notes.append((element, self.sheet.current_page))

    def set_notes(self) -> None:
        page = self.sheet.current_page
        notes, self._notes = self._notes, []
        for element, own_page in notes:
            self.sheet.boundary()
            self.sheet.page(own_page)
            self.section(element)
        if notes:
            self.sheet.boundary()
            self.sheet.page(page)

    def tex(self, element: Element, display: bool = False) -> None:
        """An element that holds TeX, with or without a preamble and dollar signs around it."""
        parts = list(element.characters())
        low, high, is_display = _body_of(spelled(parts))
        with self.sheet.formula(display or is_display, element.start):
            for text, start, end in parts:
                shown = text[max(low, 0) : max(high, 0)]
                if len(text) == end - start:
                    self.sheet.tex(shown, start + max(low, 0))
                else:
                    self.sheet.tex(shown, start, end)
                low, high = low - len(text), high - len(text)

    def tex_attribute(self, element: Element, name: str, display: bool = False) -> None:
        start, end = attribute_span(self.content, element, name)
        quote = self.content[start - 1 : start]
        if quote != '"':
            self.remarks.bar_edits(start, end, "'" if quote == "'" else r"[\s'=]")
        self.tex(made("", element, characters_of(self.content, start, end)), display)

    def mathml(self, element: Element, display: bool = False) -> None:
        """What it shows is read. Its TeX is read only if it shows nothing, or an error."""
        display = display or element.get("display") == "block" or element.get("mode") == "display"
        annotations = list(element.find(*_ANNOTATIONS))
        source = next((each for each in annotations if _TEX.search(each.get("encoding"))), None)
        shows = bool(element.words(_ANNOTATIONS))
        if shows + len(annotations) + bool(element.get("alttext")) > 1:
            self.remarks.bar_edits(element.start, element.end)
        elif element.get("altimg"):
            self.also_pictured(element)
        is_sound = shows and not any(element.find("merror"))
        if not is_sound and source:
            self.tex(source, display)
        elif not is_sound and element.get("alttext"):
            self.tex_attribute(element, "alttext", display)
        elif not element.elements:
            self.tex(element, display)
        else:
            with self.sheet.formula(display, element.start):
                Setter(self.sheet).row([element])

    def numbered(self, element: Element, label: str) -> None:
        """All that it holds is one displayed formula."""
        self.sheet.line_break()
        with self.sheet.formula(True, element.start):
            self.inline(element)
            self.sheet.markup(tag_for(label))
        self.sheet.line_break()
