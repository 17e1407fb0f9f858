"""TEI, as digitising libraries write it."""

from __future__ import annotations

import re

from derive.basics.regexes import regex
from derive.reading.formats.marked_up.tei_looks import Renditions
from derive.reading.formats.marked_up.tei_text import settle
from derive.reading.formats.marked_up.tree import Characters, Element
from derive.reading.formats.marked_up.walker import Walker, roles

_ARTICLE = regex("article|essay|paper|review|letter", re.I)
_NOT_IN_TITLES = ("note", "fw", "corr")


def _title(element: Element) -> str:
    """With a space for each line break."""
    breaks = [
        Characters(" ", each.start, each.end)
        for each in element.find("lb")
        if each.get("break") != "no"
    ]
    parts = sorted([*element.characters(_NOT_IN_TITLES), *breaks], key=lambda part: part.start)
    return " ".join("".join(part.text for part in parts).split())


class _Tei(Walker):
    ROLES = roles(
        header="teiheader",
        unprinted="fw figdesc facsimile standoff index divgen desc",
        article="text",
        division="div div1 div2 div3 div4 div5 div6 div7",
        captioned="figure list",
        block="p ab l lg item titlepart byline opener closer trailer sp",
        heading="head",
        line="lb",
        page="pb",
        highlighted="hi emph seg num c w pc abbr unit measure add supplied unclear",
        space="space",
        formula="formula",
        mathml="math",
        choice="choice",
        glyph="g gap",
        label="label",
        note="note",
        table="table",
        row="row",
        cell="cell",
    )

    def whole(self, root: Element) -> None:
        self.renditions = Renditions(root)
        settle(root, self.renditions)
        self.section(root)

    def header(self, element: Element) -> None:
        statement = next(element.find("titlestmt"), element)
        titles = [title.words().rstrip(".") for title in statement.find("title")]
        landmarks = self.sheet.document.landmarks
        landmarks.volume = landmarks.volume or ", ".join(filter(None, titles[:2]))[:200]

    def article(self, element: Element) -> None:
        parts = [
            part
            for each in element.elements
            if each.tag != "group"
            for part in (each, *each.elements)
        ]
        titles = [p for p in parts if p.tag == "titlepart"] or [p for p in parts if p.tag == "head"]
        titles = titles or [t for p in parts if p.tag == "titlepage" for t in p.find("titlepart")]
        titles.sort(key=lambda title: title.get("type") not in ("main", ""))
        title = _title(titles[0]) if titles else ""
        self.set_notes()
        self.sheet.article(element.get("xml:id") or element.get("n"), title[:200])
        self.section(element)

    def division(self, element: Element) -> None:
        (self.article if _ARTICLE.search(element.get("type")) else self.section)(element)

    def line(self, element: Element) -> None:
        """Outside a table, it is only where the printer's line was full."""
        if element.get("break") != "no":
            self.sheet.line_end(element.start)

    def page(self, element: Element) -> None:
        number, pages = element.get("n"), self.sheet.document.landmarks.pages
        # An article that is cut from its volume may begin in the middle of a page.
        if pages.at(0) is None is self.sheet.current_page and re.fullmatch(
            "[1-9][0-9]{0,4}", number
        ):
            pages.mark(-1, str(int(number) - 1) if number != "1" else None)
        self.sheet.page(number or None)

    def captioned(self, element: Element) -> None:
        """The head of a figure or a list begins no section."""
        for child in element.elements:
            child.tag = "p" if child.tag == "head" else child.tag
        self.block(element)

    def highlighted(self, element: Element) -> None:
        looks = self.renditions.of(element)
        if looks & {"struck", "hidden"}:
            return
        if "raised" in looks:
            self.superscript(element)
        elif "lowered" in looks:
            self.subscript(element)
        elif "italic" in looks:
            self.italic(element)
        else:
            self.inline(element)

    def space(self, element: Element) -> None:
        self.sheet.text(" ", element.start, element.start)

    def formula(self, element: Element) -> None:
        if math := next(element.find("math"), None):
            self.mathml(math)
        elif not element.words():
            self.sheet.unreadable("the formula is not transcribed", element.start, element.end)
        elif any(element.find("hi")):
            with self.sheet.formula(start=element.start):
                self.inline(element)
        else:
            self.tex(element, display="display" in element.get("rend"))

    def choice(self, element: Element) -> None:
        """The editors' correction, where they give one: what it mends is known already."""
        options = sorted(
            element.elements, key=lambda each: each.tag not in ("corr", "orig", "abbr")
        )
        if options:
            self.visit(options[0])

    def glyph(self, element: Element) -> None:
        (self.inline if element.tag == "g" and element.words() else self.unknown_sign)(element)

    def label(self, element: Element) -> None:
        self.inline(element)
        self.sheet.markup(" ")


read = _Tei.read
