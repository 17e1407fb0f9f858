"""Set a tree down on a sheet. Each kind of markup says only which element plays which role."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import ClassVar

from derive.reading.document import Document
from derive.reading.formats.marked_up.tree import Characters, Element, escape, parse
from derive.reading.formats.sheet import Sheet

_DELIMITED = re.compile(r"\s*(?:\$\$?|\\[(\[])(.*?)(?:\$\$?|\\[)\]])\s*", re.S)


def roles(**tags: str) -> dict[str, str]:
    """Each keyword is a method of the walker, with the tags that it takes."""
    return {tag: role for role, listed in tags.items() for tag in listed.split()}


def count_of(element: Element, *attributes: str) -> int:
    values = (element.get(attribute).strip() for attribute in attributes)
    return next((max(int(v), 1) for v in values if re.fullmatch("[0-9]{1,3}", v)), 1)


class Walker:
    #: An element that is not listed only passes on what it holds.
    ROLES: ClassVar[dict[str, str]] = {}

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        #: How many sections are open.
        self.depth = 0
        self._notes: list[tuple[Element, str | None]] = []

    @classmethod
    def read(cls, content: str, name: str) -> Document:
        sheet = Sheet(name)
        sheet.begin(content, escape)
        cls(sheet).section(parse(content, name))
        return sheet.finish()

    def visit(self, element: Element) -> None:
        role: Callable[[Element], None] = getattr(self, self.ROLES.get(element.tag, "inline"))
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
        """An element that holds TeX, with or without dollar signs around it."""
        parts = list(element.characters())
        whole = "".join(part.text for part in parts)
        delimited = _DELIMITED.fullmatch(whole)
        low, high = delimited.span(1) if delimited else (0, len(whole))
        with self.sheet.formula(display, element.start):
            for text, start, end in parts:
                shown = text[max(low, 0) : max(high, 0)]
                if len(text) == end - start:
                    self.sheet.tex(shown, start + max(low, 0))
                else:
                    self.sheet.tex(shown, start, end)
                low, high = low - len(text), high - len(text)

    def mathml(self, element: Element) -> None:
        raise NotImplementedError
