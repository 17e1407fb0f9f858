r"""Pounds, shillings and pence are reckoned exactly. A quotient may drop a part of its last coin.

Fails:
    £3 12s. 6d. + £1 9s. 8d. = £5 3s. 2d.

Passes:
    £3 12s. 6d. + £1 9s. 8d. = £5 2s. 2d.
"""

from __future__ import annotations

from dataclasses import replace

from derive.basics.exact import Fraction
from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import Link, judge_link
from derive.computing.dimensions import Mismatch, dimension_of
from derive.computing.numbers.residues import rational
from derive.context.assumptions import MONEY
from derive.context.questions import Answer, Question
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, all_whole
from derive.reading.units import STERLING

_MONEY = STERLING["d"].dimension


def _coins(side: Node) -> list[Fraction]:
    return [p.value.scale for p in side.walk() if p.kind == "unit" and p.value.dimension == _MONEY]


def _is_one_sum(side: Node) -> bool:
    """Its coins fall in size, and it has no number but theirs."""
    coins, parts = _coins(side), list(side.walk())
    counts = sum(p.kind == "num" for p in parts) - 2 * sum(p.kind == "mixed" for p in parts)
    return side.kind == "group" and counts == len(coins) and coins == sorted(set(coins))[::-1]


def _shown(pence: Fraction) -> str:
    pounds, rest = divmod(abs(pence), 240)
    shillings, rest = divmod(rest, 12)
    return f"{'-' * (pence < 0)}{f'£{pounds} ' * bool(pounds)}{shillings}s. {float(rest):.4g}d."


def _pence(side: Node | None) -> Fraction:
    try:
        if side and side.closed and dimension_of(side, lambda _: None, True) == _MONEY:
            return rational(side)
    except Mismatch:
        pass
    raise Undecidable("one of its sides is no sum of money")


def _test(link: Link) -> Finding:
    left, right = link.left.node, link.right.node
    try:
        first, second = _pence(left), _pence(right)
    except Undecidable as error:
        return Finding(Verdict.UNCHECKED, str(error))
    assert left and right
    if first == second:
        return Finding(Verdict.PROVED, "exactly equal", "arithmetic")
    may_round = link.approximate or left.kinds & {"frac", "inv", "percent"} or not all_whole(left)
    last_coin = min(_coins(right)) / (4 if "mixed" in right.kinds else 1)
    if may_round and not _is_one_sum(left) and abs(first - second) < last_coin:
        return Finding(Verdict.CONFIRMED, f"{_shown(first)} gives the printed sum", "arithmetic")
    if link.approximate or not all_whole(right):
        return Finding(Verdict.UNCHECKED, "its sums differ, but may be rounded")
    return Finding(Verdict.ERRATUM, f"recomputed, it is {_shown(first)}", "arithmetic")


def decide(question: Question) -> Answer | None:
    if "unit" not in question.kinds or question.link.sign != "=":
        return None
    if not all(side.closed for side in question.sides) or not all(map(_coins, question.sides)):
        return None
    setting = replace(question.setting, test=_test)
    found, doubt = judge_link(question.link, setting), ""
    if all(map(_is_one_sum, question.sides)):
        doubt = "the sign may say only that the sums correspond"
        is_reduction = set(_coins(question.left)) != set(_coins(question.right))
        if not is_reduction or not (found.holds or len(_coins(question.right)) == 1):
            reason = "two plain sums are compared, so the text means more than the formula says"
            found = Finding(Verdict.UNCHECKED, reason)
    return Answer(found, setting, (replace(MONEY, is_evident=True),), doubt, spares=("factor",))
