"""Set down one string of a layout file: prose with TeX between delimiters, and some HTML."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from derive.basics import limits
from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.reading.formats.layout.located_json import Spelling, String
from derive.reading.formats.marked_up.parsing import parse
from derive.reading.formats.marked_up.tree import Characters, Element, characters_of
from derive.reading.formats.marked_up.walker import Walker, roles
from derive.reading.formats.sheet import Sheet

# Each body stops at the next opener, so that openers without an end cost no more than their length.
_FORMULA = regex(
    r"""\\[\\$]
    |<(?:math|eq)\b[^<>]*+>(?P<tagged>(?:(?!</?(?:math|eq)\b).)*+)</(?:math|eq)>
    |\$\$(?P<display>(?:\\.|[^$\\]|\$(?!\$))++)\$\$
    |\\\[(?P<bracketed>(?:(?!\\[][])\\?.)*+)\\\]
    |\\\((?P<round>(?:(?!\\[()])\\?.)*+)\\\)
    |\$(?P<inline>(?:\\.|(?!</t[dh]>)[^$\\])++)\$(?!\d)""",
    re.X | re.S,
)
_WORD = regex(r" [^\W\d_]{3}")
_WORDS = regex(r"(?<!\w)[^\W\d_]{3,} [^\W\d_]{2}")
_DELIMITERS = regex(r"^\s*(?:\$\$?|\\\[)|(?:\$\$?|\\\])\s*$")
_TAGS = (
    "a b i u s p em strong sub sup br span div ul ol li html body table thead tbody tr td th img"
)
_NO_TAG = regex(rf"<(?!/?(?:{'|'.join(_TAGS.split())})(?:\s+[\w-]+=[^<>]*|\s*/?)>)")
EQUATION_NUMBER = regex(r"\((\d[\d.]{0,7}[a-z]?)\)")
_NUMBER_AFTER = regex(rf"\s*+{EQUATION_NUMBER.pattern}(?=\s*+(?:<|$))")
_LINE_END = regex(r"<br ?/?>")
#: Markdown's backslash before a sign, and the ligatures of a PDF.
_RESPELLED = regex(r"\\(?=[*_`~$#%&])|[ﬀ-ﬆ]")


class _Formula(NamedTuple):
    start: int
    end: int
    body: tuple[int, int]
    display: bool
    number: str = ""


def _is_prose(body: str) -> bool:
    words = _WORD if body[-1].isspace() or body[0].isdigit() else _WORDS
    return bool(words.search(body)) and not re.search(r"[\\{]", body)


def _formulas(text: str, low: int, high: int) -> Iterator[_Formula]:
    while match := _FORMULA.search(text, low, high):
        low, kind = match.end(), match.lastgroup
        if kind == "inline" and _is_prose(match[kind]):
            low = match.start() + 1  # The dollar sign of a price.
        elif kind:
            opener = text[match.start() : match.start(kind)]
            display = kind in ("display", "bracketed") or "block" in opener
            number = _NUMBER_AFTER.match(text, low, high) if display else None
            low = number.end() if number else low
            yield _Formula(
                match.start(), low, match.span(kind), display, number[1] if number else ""
            )


def has_formula(text: str) -> bool:
    return any(_formulas(text, 0, min(len(text), limits.BLOCK_CHARACTERS)))


class StringWalker(Walker):
    """Its offsets are those of the string."""

    ROLES = roles(
        unprinted="pre code script style",
        block="p div li blockquote caption h1 h2 h3 h4 h5 h6",
        line="br",
        italic="i em",
        subscript="sub",
        superscript="sup",
        table="table",
        row="tr",
        cell="td th",
    )

    def __init__(self, sheet: Sheet, string: String, content: str, number: str) -> None:
        """`number` is that of its display, if another block holds it."""
        super().__init__(sheet)
        self.number = number
        self.string, self.spelling = string, Spelling(string, content)
        self._formulas: list[_Formula] = []

    def formula(self, display: bool) -> None:
        """All of the string is one formula, with or without delimiters."""
        low, high = 0, len(self.string)
        found = list(_formulas(self.string, low, high))
        if found and not self.string[: found[0].start].strip():
            self.prose(low, high, is_html=False)
            return
        for delimiter in _DELIMITERS.finditer(self.string.rstrip()):
            low, high = (low, delimiter.start()) if delimiter.start() else (delimiter.end(), high)
        self._formula(_Formula(0, len(self.string), (low, max(low, high)), display))

    def prose(self, low: int, high: int, is_html: bool) -> None:
        self._formulas = list(_formulas(self.string, low, high))
        # TeX is full of < and &, so the HTML parser gets to see none of it.
        parts, position = [" " * low], low
        for formula in self._formulas:
            parts += [self.string[position : formula.start], "·" * (formula.end - formula.start)]
            position = formula.end
        masked = "".join(parts) + self.string[position:high]
        masked = masked if is_html else _NO_TAG.sub("·", masked)
        self._low = low
        if "<" not in masked:
            children: list[Element | Characters] = [*characters_of(masked, low, high)]
            self.inline(Element("", {}, low, high, children))
            return
        try:
            root = parse(masked, "", self.remarks, is_html=True)
        except DeriveError as error:
            cause = str(error).partition(": ")[2]
            self.sheet.problem(self.string.start, f"this block is left out: {cause}")
            return
        if loss := self.remarks.first_loss():
            self.sheet.problem(self.spelling.offset(max(loss[0], 0)), loss[1])
        # A lone paragraph is the block itself, which may go on from the page before.
        blocks = [each for each in root.elements if each.words()]
        if len(blocks) == 1 and self.ROLES.get(blocks[0].tag) == "block":
            blocks[0].tag = "span"
        self.inline(root)

    def inline(self, element: Element) -> None:
        for child in element.children:
            if isinstance(child, Element):
                self.visit(child)
            elif len(child.text) != child.end - child.start:
                self.sheet.text(child.text, *map(self.spelling.offset, child[1:]))
            else:
                self._stretch(max(child.start, self._low), child.end)

    def _stretch(self, low: int, high: int) -> None:
        first, last = (bisect_left(self._formulas, (at,)) for at in (low, high))
        for formula in self._formulas[first:last]:
            self._text(low, formula.start)
            self._formula(formula)
            low = formula.end
        self._text(low, high)

    def _text(self, low: int, high: int) -> None:
        for cut in [*(m.start() for m in _RESPELLED.finditer(self.string, low, high)), high]:
            for characters in self.spelling.characters(low, cut):
                self.sheet.text(*characters)
            low = cut + 1
            if cut < high and self.string[cut] != "\\":
                letters = unicodedata.normalize("NFKC", self.string[cut])
                self.sheet.text(letters, self.spelling.offset(cut), self.spelling.offset(low))

    def _formula(self, formula: _Formula) -> None:
        offset, (low, high) = self.spelling.offset, formula.body
        body = self.string[low:high]
        if not body.strip():
            reason = "the formula is not transcribed"
            self.sheet.unreadable(reason, offset(formula.start), offset(formula.end))
            return
        low, high = high - len(body.lstrip()), low + len(body.rstrip())
        if formula.display:
            self.sheet.line_break()
        with self.sheet.formula(formula.display, offset(formula.start)):
            for line_end in _LINE_END.finditer(self.string, low, high):
                self._tex(low, line_end.start())
                self.sheet.markup(" ")
                low = line_end.end()
            self._tex(low, high)
            if number := formula.number or self.number:
                self.sheet.markup(f"\\tag{{{number}}}")

    def _tex(self, low: int, high: int) -> None:
        for text, start, end in characters_of(self.string, low, high):
            if len(text) != end - start:
                self.sheet.tex(text, self.spelling.offset(start), self.spelling.offset(end))
                continue
            for characters in self.spelling.characters(start, end):
                self.sheet.tex(*characters)

    def unknown_sign(self, element: Element) -> None:
        self.sheet.markup("\ufffd", *map(self.spelling.offset, (element.start, element.end)))

    broken = unknown_sign

    def line(self, element: Element) -> None:
        self.sheet.line_end(self.spelling.offset(element.start))
        self.inline(element)

    def subscript(self, element: Element) -> None:
        with self.sheet.script("_", self.spelling.offset(element.start)):
            self.inline(element)

    def superscript(self, element: Element) -> None:
        with self.sheet.script("^", self.spelling.offset(element.start)):
            self.inline(element)
