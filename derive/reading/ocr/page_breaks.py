"""What a page puts in the middle of a formula: running heads, page numbers, images and rules."""

from __future__ import annotations

import re

from derive.basics.regexes import regex

_MARKUP = regex(
    r"!\[[^\]\n]*\]\([^)\n]*\)|<img\b[^<>]*>|<!--.{0,200}?-->|</?(?:span|div|center)\b[^<>]*>"
    r"|<page_number>[^<>]*</page_number>|\[MISSING_PAGE_POST\]|\\(?:new|clear)page|\\pagebreak"
    r"|\{\d+\}-{3,}|(?:[-*_] ?){3,}|[¶\f]"
)
_PAGE_NUMBER = regex(r"[-–—\[ ]*(?:[A-Z][a-z]{0,4}\.? )?\d{1,4}[-–—\] ]*")
_NUMBERED = regex(r"(\d{1,4})\s+(\D.*)|(.*\D)\s+(\d{1,4})")
_CAPTION = regex(r"[^\W\d_]{3,9}\.? ?\d{1,4}[a-z]?(?:[.:].{0,100})?")


def _is_title(words: str) -> bool:
    long = re.findall(r"[^\W\d_]{4,}", words)
    capitals = sum(word[0].isupper() for word in long)
    return len(words) < 90 and 2 * capitals > len(long) and not re.search(r"[=:,]\s*$|=", words)


def running_head(line: str) -> str:
    """The page number in a line such as "48 STRENGTH OF BEAMS"; empty if it is no such line."""
    match = _NUMBERED.fullmatch(line.strip(" *#\r"))
    if not match:
        return ""
    number, words = (match[1], match[2]) if match[1] else (match[4], match[3])
    # "Beam 2" and "2 Columns" are the names of what is being worked out.
    is_long = int(number) > 20 or (words.isupper() and " " in words) or words.count(" ") > 3
    return number if is_long and _is_title(words) else ""


def is_page_break(gap: str) -> bool:
    """Whether there is something between two formulas, and all of it belongs to the page."""
    if len(gap) >= 600 or "\n" not in gap or not gap.strip():
        return False
    if re.search(r"MISSING_PAGE_(?!POST)", gap):
        return False
    lines = [line for each in _MARKUP.sub("", gap).split("\n") if (line := each.strip(" *#\t"))]
    has_image = "![" in gap or "<img" in gap or "<!-- image" in gap
    others = [
        line
        for line in lines
        if not (
            (_PAGE_NUMBER.fullmatch(line) and (not line[0].isalpha() or line[0] in "PS"))
            or running_head(line)
            or (has_image and _CAPTION.fullmatch(line))
        )
    ]
    if not others:
        return True
    # A head without a number is known by a page number on a line of its own.
    return len(others) == 1 and len(lines) > 1 and not has_image and _is_title(others[0])
