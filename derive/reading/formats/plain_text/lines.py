"""A plain text as paragraphs of lines, without its running heads and page marks."""

from __future__ import annotations

import re
from typing import NamedTuple

from derive.basics.regexes import regex
from derive.languages import words_of
from derive.reading.formats.page_ends import ends_loose, printed_numbers, starts_loose

_LINE = regex(r"([^\S\r\n\f]*+)([^\r\n\f]*+)(\r\n|[\r\n\f]|$)")
PAGE_MARK = rf"[\[{{]{words_of()['page'].pattern}\.?\ ?(?P<page>\d{{1,4}}|[ivxlc]{{1,8}})[\]}}]"
_PAGE_LINE = regex(rf"{PAGE_MARK}|[-—] ?(?P<dashed>\d{{1,4}}) ?[-—]")
WORD = regex(r"[^\W\d_]{3}")
_CHAPTER = words_of().pattern(r"<chapter> (?:[IVXLC]+|\d+)\b(?:\W*$|[.:—-])")


class Line(NamedTuple):
    #: Without the white space around it.
    text: str
    start: int
    indent: int
    #: The printed number of its page, and the page's place among those that form feeds part.
    page: str | None = None
    scan_page: int | None = None

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def part(self, low: int, high: int | None = None) -> Line:
        return self._replace(text=self.text[low:high], start=self.start + low)

    def under(self, left: int, right: int) -> Line:
        """What it has between these columns."""
        part = self.part(max(left - self.indent, 0), max(right - self.indent, 0))
        return part.part(len(part.text) - len(part.text.lstrip()), len(part.text.rstrip()))


def wraps(line: Line, following: Line, width: int) -> bool:
    """Whether the line ends only because it was full."""
    text, ahead = line.text, following.text
    if ends_loose(text):
        # Sums that are left for the reader to finish each end in "=".
        return not (text.endswith("=") and ahead.endswith("="))
    if ahead.startswith("=") and "=" not in text:
        return True
    is_prose = bool(WORD.search(text)) and "   " not in text + ahead
    is_full = line.indent + len(text) + len(ahead.partition(" ")[0]) >= 0.85 * width
    if starts_loose(ahead):
        if "=" in text and "=" in ahead and ahead[0] in "-−–":
            return is_prose and is_full
        return is_full or (("=" in text) != ("=" in ahead)) or ahead[0] in "+×x"
    if text[-1].isdigit() and ahead[0].isdigit():
        return False
    ends_in_word = bool(WORD.fullmatch(text[-3:]))
    return is_prose and (ends_in_word or (is_full and not re.match(r"\S{1,3} ?=", ahead)))


def heading_level(text: str, is_set_off: bool) -> int:
    """0 if it is no heading. Unless its look sets it off, its words or its capitals must."""
    if len(text) > 150 or re.search("[=|]|   ", text):
        return 0
    is_capitals = text.isupper() and re.search(r"[^\W\d_]{4}", text)
    return 1 if _CHAPTER.match(text) else 2 if is_set_off or is_capitals else 0


def _pages(content: str) -> list[list[Line]]:
    pages: list[list[Line]] = [[]]
    for line in _LINE.finditer(content):
        pages[-1].append(Line(line[2].rstrip(), line.start(2), len(line[1].expandtabs())))
        if line[3] == "\f":
            pages.append([])
    return pages


def _without_margins(pages: list[list[Line]]) -> list[list[Line]]:
    margins = {}
    for count, page in enumerate(pages, 1):
        filled = [line for line in page if line.text]
        margins[count] = [
            line
            for line in filled[:1] + filled[1:][-1:]
            if "=" not in line.text and not ends_loose(line.text.strip("-"))
        ]
    numbers = printed_numbers({n: [line.text for line in lines] for n, lines in margins.items()})
    heads = [{line.text for line in margins.get(n, [])} for n in range(len(pages) + 3)]
    result = []
    for count, page in enumerate(pages, 1):
        number, index = numbers.get(count, (None, -1))
        nearby = set().union(*heads[max(count - 2, 0) : count], *heads[count + 1 : count + 3])
        dropped = [m for i, m in enumerate(margins[count]) if i == index or m.text in nearby]
        result.append(
            [line._replace(page=number, scan_page=count) for line in page if line not in dropped]
        )
    return result


def paragraphs(content: str) -> list[list[Line]]:
    """The end of a page parts none that it leaves in the middle of a sentence or a formula."""
    pages = _pages(content)
    result: list[list[Line]] = []
    number = None
    for page in _without_margins(pages) if len(pages) > 1 else pages:
        is_parted = is_new_page = True
        for line in page:
            if mark := _PAGE_LINE.fullmatch(line.text):
                number, is_new_page = mark["page"] or mark["dashed"], True
            elif not line.text:
                is_parted = True
            else:
                goes_on = is_new_page and result and _goes_on(result[-1][-1].text, line.text)
                if is_parted and not goes_on:
                    result.append([])
                result[-1].append(line._replace(page=number or line.page))
                is_parted = is_new_page = False
    return result


def _goes_on(before: str, after: str) -> bool:
    return ends_loose(before) or starts_loose(after) or (before[-1] + after[0]).islower()
