r"""A long formula that is quoted again is quoted as it was.

An author changes a letter on purpose far oftener than a printer does by mistake. So a change is
raised only under the same equation number, or where it makes two look-alike letters one.

Fails:
    $$T = p_{12} p_{34} + p_{13} p_{42} + p_{14} p_{23} + k r^2 \tag{1}$$
    We had found
    $$T = p_{12} p_{34} + p_{13} p_{42} + p_{14} p_{24} + k r^2 \tag{1}$$

Passes:
    $$T = p_{12} p_{34} + p_{13} p_{42} + p_{14} p_{23} + k r^2 \tag{1}$$
    and in the other case
    $$T = p_{12} p_{34} + p_{13} p_{42} + p_{14} p_{23} - k r^2 \tag{2}$$
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator

from derive.computing.slips.confusions import look_alikes
from derive.context.patterns.formulas import Formulas, Oddity, Printed
from derive.context.patterns.glyphs import Row, shape, sides
from derive.reading.tokens import spell

Names = tuple[str, ...]
#: Shorter formulas are alike by chance.
_GLYPHS = 9
#: Only so many rival forms are looked at, which keeps the work linear.
_RIVALS = 50
#: (3′) numbers another equation than (3).
_PRIMED_NUMBER = re.compile(r"\\(?:tag|l?eqno)[^}]{0,20}(?:'|\\prime|\d\W*\*)")


def _names(row: Row) -> Names:
    return tuple([glyph.name for glyph in row])


def _only_change(first: Names, second: Names) -> int | None:
    places = [at for at, (a, b) in enumerate(zip(first, second, strict=True)) if a != b]
    return places[0] if len(places) == 1 else None


def _oddity(found: Formulas, printed: Printed, row: Row, model: Row, at: int) -> Oddity:
    wrong, right = row[at], model[at]
    reason = f"line {found.line_of(right)} has the same with {right.name} for {wrong.name}"
    return Oddity(printed, wrong, reason, found.exchange(wrong, right))


def _under_one_number(found: Formulas) -> Iterator[Oddity]:
    """Numbers may begin anew at any place, so only the last formula of that number counts."""
    last: dict[str, Printed] = {}
    for printed in found.all:
        tags = [glyph.text for glyph in printed.glyphs if glyph.kind == "tag"]
        if not tags or _PRIMED_NUMBER.search(spell(printed.formula.tokens)):
            continue
        earlier = last.get(tags[0])
        last |= dict.fromkeys(tags, printed)
        if not earlier or not len(tags) == len(printed.clauses) == len(earlier.clauses) == 1:
            continue
        row, model = printed.clauses[0], earlier.clauses[0]
        if (
            len(row) == len(model) >= _GLYPHS
            and earlier.formula.headings == printed.formula.headings
        ):
            at = _only_change(_names(row), _names(model))
            if at is not None and row[at].kind == model[at].kind:
                yield _oddity(found, printed, row, model, at)


def _merging_letters(found: Formulas) -> Iterator[Oddity]:
    forms: defaultdict[Names, dict[Names, list[tuple[Printed, Row]]]] = defaultdict(dict)
    for printed in found.all:
        for clause in printed.clauses if len(printed.glyphs) >= _GLYPHS else ():
            parts = sides(clause)
            for row in (clause, *parts) if len(parts) > 1 else (clause,):
                if len(row) >= _GLYPHS:
                    forms[shape(row)].setdefault(_names(row), []).append((printed, row))
    for alike in forms.values():
        usual = [names for names, places in alike.items() if len(places) > 1][:_RIVALS]
        for names, places in alike.items():
            for other in usual if len(places) == 1 else ():
                at = _only_change(names, other)
                if at is None or names[at] not in other:
                    continue
                (printed, row), model = places[0], alike[other][0][1]
                is_alike = model[at].text in look_alikes(row[at].text or " ")
                if is_alike and row[at].mark == model[at].mark:
                    yield _oddity(found, printed, row, model, at)


def decide(found: Formulas) -> Iterator[Oddity]:
    yield from _under_one_number(found)
    yield from _merging_letters(found)
