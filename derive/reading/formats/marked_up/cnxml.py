"""CNXML, in which OpenStax writes its textbooks."""

from __future__ import annotations

from derive.reading.document import ANSWER, NEXT
from derive.reading.formats.marked_up.tree import Element, is_blank
from derive.reading.formats.marked_up.walker import Walker, roles


class _Cnxml(Walker):
    ROLES = roles(
        unprinted="metadata label media colspec",
        section="section content glossary",
        exercise="exercise",
        solution="solution",
        aside="example note rule definition",
        block="para list item caption problem quote meaning statement proof",
        note="footnote figure",
        heading="title",
        line_break="newline",
        emphasis="emphasis",
        subscript="sub",
        superscript="sup",
        link="link",
        equation="equation",
        mathml="math",
        table="tgroup",
        row="row",
        entry="entry",
    )

    def aside(self, element: Element) -> None:
        self.depth += 1
        self.passage(element)
        self.depth -= 1

    def exercise(self, element: Element) -> None:
        self.sheet.item(NEXT)
        self.aside(element)

    def solution(self, element: Element) -> None:
        self.sheet.item(ANSWER)
        self.block(element)

    def emphasis(self, element: Element) -> None:
        (self.italic if element.get("effect") == "italics" else self.inline)(element)

    def link(self, element: Element) -> None:
        """An empty one prints the name of its target."""
        if element.children:
            self.inline(element)
        else:
            self.sheet.markup("[link]", element.start, element.end)

    def equation(self, element: Element) -> None:
        parts = [child for child in element.children if not is_blank(child)]
        shown = [p for p in parts if not (isinstance(p, Element) and p.tag in ("label", "title"))]
        if len(shown) == 1 and (math := element.child("math")):
            self.sheet.line_break()
            self.mathml(math, display=True)
            self.sheet.line_break()
        elif element.child("media") and not element.words():
            self.pictured(element)
        else:
            self.block(element)

    def entry(self, element: Element) -> None:
        first, last = (element.get(name).lstrip("col_") for name in ("namest", "nameend"))
        if all(name.isdecimal() and len(name) < 4 for name in (first, last)):
            element.attributes["cols"] = str(int(last) - int(first) + 1)
        if (more := element.get("morerows")).isdecimal() and len(more) < 4:
            element.attributes["rows"] = str(int(more) + 1)
        self.cell(element)


read = _Cnxml.read
