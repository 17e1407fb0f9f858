"""A link that is false as read may be read otherwise, or may not be asserted at all."""

from __future__ import annotations

from dataclasses import replace

from derive.basics.regexes import regex
from derive.claims import Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.context.book import Book
from derive.reading.conventions import other_readings
from derive.reading.notation import DECIMAL_MARKS
from derive.reading.statements import Statement

_AMBIGUOUS_NUMBER = regex(r"(?<![\d.,])[1-9]\d{0,2}\{?[.,]\}?\d{3}(?!\d|[.,]\d)")


def other_reading(
    statement: Statement, index: int, setting: Setting, book: Book, only: tuple[str, ...] = ()
) -> tuple[str, Finding] | None:
    """The first other defensible reading in which the link holds, and its finding there."""
    left, right = statement.sides[index : index + 2]
    printed = "".join(t.text for t in statement.run.tokens if left.start <= t.start <= right.end)
    for description, style in other_readings(printed, statement.run.style, book.text.conventions):
        again = statement.reread(style=style) if not only or description in only else None
        link = Link.of(again, index, index + 1) if again else None
        if link and len(link.trees) == 2 and left.node and right.node:
            is_other = [side.key for side in link.trees] != [left.node.key, right.node.key]
            if is_other and (found := judge_link(link, setting)).holds:
                return description, found
    return None


def about_decimals(
    statement: Statement, index: int, setting: Setting, found: Finding, book: Book
) -> Finding | None:
    """Where nothing in the document tells what 1,250 is, a verdict must not depend on it."""
    text = book.text
    if text.conventions["decimal"].source != "assumed" or not found.basis:
        return None
    start, end = statement.sides[index].start, statement.sides[index + 1].end
    number = _AMBIGUOUS_NUMBER.search(
        "".join(token.text for token in statement.run.tokens if start <= token.start < end)
    )
    if not number:
        return None
    mark = DECIMAL_MARKS["point" if text.style.decimal == "," else "comma"]
    again = statement.reread(style=replace(text.style, decimal=mark))
    other = judge_link(Link.of(again, index, index + 1), setting) if again else found
    if other.holds == found.holds:
        return None
    return Finding(
        Verdict.UNCHECKED,
        f"nothing in the document shows whether {number[0]} is a decimal, and the verdict depends "
        "on it; --decimal comma or --decimal point settles it",
    )
