r"""The terms of an equation in differentials are all small of the same order.

Fails:
    $$ds^2 = E\,du^2 + 2F\,du\,dv + G\,dv$$

Passes:
    $$ds^2 = E\,du^2 + 2F\,du\,dv + G\,dv^2$$
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from derive.basics.exact import Fraction
from derive.basics.regexes import regex
from derive.context.patterns.formulas import Formulas, Irregularity, Printed
from derive.context.patterns.glyphs import BEGIN, OPENERS, Row, clauses, closing, sides, terms
from derive.reading.tokens import spell

#: With fewer, d may be a quantity like any other.
_DIFFERENTIALS = 3
#: A greater difference comes of a letter that stands for differentials.
_SLIP = 2
_SIGNS = ("d", "partial")
_CALCULUS = regex(r"\\int|\\partial|frac ?\{ ?d[^{}+-]*\} ?\{ ?d[^{}+-]*\}")
_WITHOUT_ORDER = frozenset(["letter", "num", "func", "prime"])


class _Unknown(Exception):
    """The order cannot be told."""


class _Unequal(Exception):
    def __init__(self, term: Row, order: Fraction, usual: Fraction) -> None:
        self.term, self.order, self.usual = term, order, usual


def _is_zero(row: Row) -> bool:
    return len(row) == 1 and row[0].text == "0"


def _of_sum(parts: list[Row]) -> Fraction:
    orders = [(part, _of_term(part)) for part in parts if not _is_zero(part)]
    if not orders:
        raise _Unknown
    counts = Counter(order for _, order in orders)
    usual = counts.most_common(1)[0][0]
    # An expansion rises by one order from term to term, and x + dx is a neighbour of x.
    is_rising = [order for _, order in orders] == sorted(counts.elements())
    if len(counts) > 2 or (len(counts) == 2 and is_rising):
        raise _Unknown
    for part, order in orders:
        if order != usual:
            raise _Unequal(part, order, usual)
    return usual


def _of_factor(row: Row, at: int) -> tuple[Fraction, int]:
    glyph = row[at]
    if glyph.name in _SIGNS:
        # The d before π is a diameter.
        letter, *rest = row[at + 1 : at + 3] or [glyph]
        is_known = letter.kind == "letter" and letter.name not in (*_SIGNS, "pi")
        if not (is_known and glyph.power * letter.power) or any(g.text == "sup" for g in rest):
            raise _Unknown
        return Fraction(glyph.power * letter.power * (glyph.text == "d")), at + 2
    end = closing(row, at)
    inner = row[at + 1 : end]
    if glyph.text == "frac" and len(halves := clauses(inner)) == 2:
        above, below = halves
        # In q/dT the q is small too, and ϑp/ϑr is a derivative in another type.
        if len(above) == above[0].power == 1 and above[0].kind == "letter" and below[0].name == "d":
            raise _Unknown
        if above[0].name == below[0].name in ("vartheta", "theta", "D"):
            raise _Unknown
        # Du/dt follows a particle.
        if (above[0].name, below[0].name) == ("D", "d") and above[-1].kind == "letter":
            raise _Unknown
        return _of_sum(terms(above)) - _of_sum(terms(below)), end + 1
    if glyph.kind in OPENERS:
        if not any(g.name in ("d", "delta", "Delta") for g in inner):
            return Fraction(0), end + 1
        if glyph.kind == BEGIN and glyph.text != "sqrt":
            raise _Unknown
        if at and row[at - 1].kind == "func":
            raise _Unknown
        is_raised = any(glyph.text == "sup" for glyph in row[end + 1 : end + 2])
        if end == len(row) or not row[end].power or is_raised:
            raise _Unknown
        return _of_sum(terms(inner)) * row[end].power / (2 if glyph.kind == BEGIN else 1), end + 1
    if glyph.name in ("delta", "Delta"):
        raise _Unknown
    if glyph.kind in _WITHOUT_ORDER or glyph.text in ("·", "×", "sum"):
        return Fraction(0), at + 1
    raise _Unknown


def _of_term(row: Row) -> Fraction:
    order, at = Fraction(0), 0
    while at < len(row):
        more, at = _of_factor(row, at)
        order += more
    return order


def _of_equation(clause: Row) -> None:
    every, orders = sides(clause), []
    for side in every:
        with suppress(_Unknown):
            order = _of_sum(terms(side))
            # A letter may name a small quantity, and dS or dV dt an element of any order.
            is_element = all(g.power == 1 and not g.is_sign and g.text != "frac" for g in side)
            orders += [] if is_element else [(side, order)]
    # Zero is of every order.
    for side, order in () if any(map(_is_zero, every)) else orders[1:]:
        if order != orders[0][1] and any(glyph.name == "d" for glyph in side):
            raise _Unequal(side, order, orders[0][1])


def _has_lost_its_sign(found: Formulas, clause: Row) -> bool:
    """The ψ = a dx + b dy + c dz of a book that has no other letter for a small quantity."""
    name, *rest = sides(clause) or [clause]
    parts = [part for side in rest for part in terms(side) if part[0].kind not in ("dots", "words")]
    is_name = len(name) == len(rest) == 1 and name[0].kind == "letter"
    with suppress(_Unknown, _Unequal):
        if is_name and len(parts) >= _DIFFERENTIALS and _of_sum(parts) == 1:
            return len(re.findall(rf"(?m)^{re.escape(name[0].name)}=.*d", found.spelled)) < 2
    return False


def _may_be_coefficient(term: Row, clause: Row) -> bool:
    """The d of c x + d y + e z."""
    return (
        len(term) == 2
        and term[0].power * term[1].power == 1
        and any(side[0].name in "ce" for side in terms(clause))
    )


def _is_plain_d(found: Formulas, printed: Printed) -> bool:
    """The text has named d as a length or the like, and the formula is no calculus."""
    is_calculus = _CALCULUS.search(spell(printed.formula.tokens))
    return not is_calculus and found.glossary.is_quantity("d", printed.formula.start)


def decide(found: Formulas) -> Iterator[Irregularity]:
    for printed in found.aligned:
        is_few = printed.tree.shape.count("d") < _DIFFERENTIALS
        if is_few or sum(glyph.text == "d" for glyph in printed.glyphs) < 2:
            continue
        if any(glyph.kind == "point" for glyph in printed.glyphs[:-1]):
            continue  # It may multiply, and would be taken to end the equation.
        if _is_plain_d(found, printed):
            continue
        for clause in clauses(printed.tree.glyphs):
            if {glyph.text for glyph in clause if glyph.kind == "rel"} != {"="}:
                continue
            if sum(glyph.name in _SIGNS for glyph in clause) < _DIFFERENTIALS:
                continue
            if _has_lost_its_sign(found, clause):
                yield Irregularity(printed, clause[0], f"{clause[0].name} alone is no differential")
            try:
                _of_equation(clause)
            except _Unequal as odd:
                if abs(odd.order - odd.usual) > _SLIP or _may_be_coefficient(odd.term, clause):
                    continue
                reason = (
                    f"in the differentials one term is of order {odd.order}, "
                    f"and another of order {odd.usual}"
                )
                yield Irregularity(printed, odd.term[0], reason)
