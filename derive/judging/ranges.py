"""A dash, a tilde or ÷ between two numbers may say "from … to"."""

from __future__ import annotations

from dataclasses import replace

from derive.computing.comparing.findings import Setting
from derive.computing.comparing.links import Link, judge_link
from derive.reading.formulas.lexemes import Lexeme
from derive.reading.statements import Side, Statement, read_side

#: The upper end is at most so many times the lower.
_WIDEST = 4


def _dash(side: Side) -> int | None:
    """Where the first sign stands that may make a range."""
    for at in range(1, len(side.lexemes) - 1):
        low, sign, high = side.lexemes[at - 1 : at + 2]
        if low.kind == high.kind == "num" and sign.text in ("-", "÷"):
            if low.value.value < high.value.value <= _WIDEST * low.value.value:
                return at
    return None


def _ends(side: Side, statement: Statement) -> list[Side]:
    """The side with the lower end in place of its range, and with the upper."""
    at = _dash(side)
    if at is None:
        return [side, side]
    signs: list[Lexeme] = side.lexemes
    return [
        read_side([*signs[: at - 1], signs[end], *signs[at + 2 :]], statement.run.style)
        for end in (at - 1, at + 1)
    ]


def _gives_width(link: Link) -> bool:
    """47 – 54 = 7,0"""
    width = link.right.node
    if _dash(link.left) != 1 or len(link.left.lexemes) != 3 or not width or width.kind != "num":
        return False
    low, sign, high = link.left.lexemes
    is_difference = width.value.value == high.value.value - low.value.value
    return sign.text == "-" and is_difference and not width.value.whole


def ends_in_range(statement: Statement, index: int, setting: Setting) -> bool:
    """Its result is a range that holds the left side, or that is worked from a range there."""
    link = Link.of(statement, index, index + 1)
    if _gives_width(link):
        return True
    if _dash(link.right) is None or not link.left.node or "call" in link.left.node.kinds:
        return False
    if sum(lexeme.kind == "num" for lexeme in link.right.lexemes) != 2:
        return False
    if link.left.node.kind == "num":
        return True  # A value for that range, as two plain numbers may belong together.
    low, high = _ends(link.right, statement)
    is_worked = all(
        judge_link(replace(link, left=left, right=right), setting).holds
        for left, right in zip(_ends(link.left, statement), (low, high), strict=True)
    )
    return is_worked or all(
        judge_link(replace(link, right=end, sign=sign), setting).holds
        or judge_link(replace(link, right=end), setting).holds
        for end, sign in ((low, ">"), (high, "<"))
    )
