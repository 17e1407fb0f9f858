"""The numbers and signs of the prose that touch a formula, and were not read with it."""

from __future__ import annotations

import re

from derive.context.cues import words
from derive.reading.compounds import measure_at_start, parts_in
from derive.reading.numerals import Numeral, read_numeral
from derive.reading.statements import Statement

_NUMBER = r"\d+(?:[.,]\d+)*"
_QUANTITY = r"(?:\d|[¼-¾⅓-⅞])"
#: A word of the same clause. Only a short one is taken to end in a stop that is its own.
_WORD = r"(?:[^\W\d_]{1,5}\.|[^\W\d_]+\b|[%°'])"
_SIGN = r"(?:[-+−–×·*/÷]|<operator>)"
_REACH = 60

_ENDS_IN_QUANTITY = rf"{_QUANTITY}(?: ?{_WORD}){{1,2}} *$"
_JOINED_BEFORE = (
    rf"{_QUANTITY}(?: ?{_WORD}){{1,2}}(?: ?{_SIGN}| [.:]) *$"
    rf"|{_QUANTITY}(?: ?{_WORD})? (?:<range>|<at_rate>) *$|√ *$"
)
_JOINED_AFTER = rf"(?: ?{_WORD}){{0,2}} ?(?:[+×·*÷]|<operator>|<range>|<at_rate>) ?{_QUANTITY}"


def before(statement: Statement, index: int) -> str:
    """The prose that runs up to the left side of this link, if any does."""
    if index or statement.index:
        return ""
    return re.split(r"\t|\n\s*\n|¶", statement.formula.before[-_REACH:])[-1]


def after(statement: Statement, index: int) -> str:
    """The prose that goes on from its right side, without a unit that was read with it."""
    run, side = statement.run, statement.sides[index + 1]
    last = run.formulas[-1]
    rest = [t for t in last.tokens if t.start >= side.end and t.end > t.start]
    if index + 1 < len(statement.relations) or any(t.text.isdigit() for t in rest):
        return ""
    inside = "".join(t.text for t in rest if t.text[0] not in "\\{}")
    prose = last.after[max(side.end - last.end, 0) :][:_REACH]
    return re.split(r"[\t\n¶]", inside + prose)[0]


def word_after(statement: Statement, index: int) -> str:
    """A word after the result that may be its unit."""
    match = re.match(r" *([^\W\d_]+)", after(statement, index))
    is_plain = match and words(statement).pattern("<short_word>|<common>").fullmatch(match[1])
    return match[1] if match and not is_plain and not statement.sides[index + 1].unit else ""


def is_cut(statement: Statement, index: int) -> bool:
    """A side of numbers is joined to a quantity in the prose, so it was only read in part."""
    known, (left, right) = words(statement), statement.sides[index : index + 2]
    if left.node and left.node.closed:
        prose = before(statement, index).rpartition("\n")[2]
        is_signed = left.lexemes[0].kind == "op" and re.search(_ENDS_IN_QUANTITY, prose)
        larger = re.search(rf"(?<![.,\d])\d+ ?({_WORD}) $", prose)
        is_smaller_part = (
            larger
            and left.lexemes[0].text.isdigit()
            and int(left.lexemes[0].text) < min(parts_in(larger[1].rstrip(".")), default=0)
        )
        if is_signed or is_smaller_part or known.pattern(_JOINED_BEFORE).search(prose):
            return True
    if not right.node or not right.node.closed:
        return False
    prose = after(statement, index)
    has_smaller_part = (
        right.node.kind == "num"
        and right.node.value.whole
        and (measure_at_start(prose) and re.match(rf" ?{_WORD} ?{_QUANTITY}", prose))
    )
    return bool(has_smaller_part or known.pattern(_JOINED_AFTER).match(prose))


def _number(match: re.Match[str] | None, statement: Statement) -> list[Numeral]:
    parts = match[1].split("/") if match else []
    read = [read_numeral(part, statement.run.style.decimal) for part in parts if len(part) < 30]
    return [each[0] for each in read if each and each[0].value]


def number_before(statement: Statement, index: int) -> list[Numeral]:
    """The last number of its clause, or the two terms of a fraction."""
    pattern = rf"({_NUMBER}(?:/\d+)?)(?: ?{_WORD}){{0,3}}[ :]*\n? *$"
    return _number(re.search(pattern, before(statement, index)), statement)


def number_after(statement: Statement, index: int) -> list[Numeral]:
    pattern = rf"(?: ?{_WORD}){{1,3}} ({_NUMBER}(?:/\d+)?)"
    return _number(re.match(pattern, after(statement, index)), statement)
