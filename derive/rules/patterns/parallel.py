r"""Three lines or terms that differ only in their letters change each letter in step, or keep it.

Fails:
    $$u = a x' + l x, \quad v = a y' + m y, \quad w = a z' + n y$$

Passes:
    $$u = a x' + l x, \quad v = a y' + m y, \quad w = a z' + n z$$
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import groupby

from derive.context.patterns.formulas import Formulas, Oddity, Printed
from derive.context.patterns.glyphs import Glyph, Row, clauses, enclosed, shape, sides, terms

Column = tuple[Glyph, ...]
Letters = tuple[str, ...]
#: How often the book must run through three letters, for that to be its custom.
_CUSTOM = 3


def _families(printed: Printed) -> Iterator[list[Column]]:
    """For each three neighbours of one shape, the letters that stand in the same place."""
    for row in enclosed(printed.glyphs):
        if len(row) < 5:
            continue
        items = printed.clauses if row is printed.glyphs else clauses(row)
        members = [sides(item) for item in items if len(item) > 6]
        lists = [items, *members, *(terms(s) for each in members for s in each if len(s) > 6)]
        for parts in (parts for parts in lists if len(parts) >= 3):
            for _, group in groupby(parts, shape):
                alike: list[Row] = list(group)
                for first in (
                    range(0, len(alike), 3) if len(alike) % 3 == 0 else [0] * (len(alike) == 4)
                ):
                    columns = zip(*alike[first : first + 3], strict=True)
                    yield [column for column in columns if column[0].kind == "letter"]


def _letters(column: Column) -> Letters:
    return tuple(glyph.text for glyph in column)


def _turns(letters: Letters) -> list[Letters]:
    return [letters[at:] + letters[:at] for at in range(3)]


def _odd_one(values: Letters) -> int | None:
    """The place of the one that differs from the other two."""
    if len(set(values)) != 2:
        return None
    return next(at for at, value in enumerate(values) if values.count(value) == 1)


def _mended_letter(
    column: Column, family: list[Column], usual: Counter[Letters]
) -> tuple[int, str] | None:
    letters = _letters(column)
    if len(set(letters)) == 1 or usual[letters] > 1:
        return None
    here = {turn for other in family if other is not column for turn in _turns(_letters(other))}
    if len(set(letters)) == 3 and (letters in here or any(usual[t] > 1 for t in _turns(letters))):
        return None
    # Three different letters are odd only where all the others are as the book always has them.
    others = [_letters(other) for other in family if other is not column]
    is_regular = all(len(set(each)) == 1 or usual[each] > 1 for each in others)
    known = [each for each in usual if usual[each] >= _CUSTOM]
    for candidates in (sorted(here), sorted(known, key=lambda each: -usual[each])):
        for right in (each for each in candidates if len(set(each)) == 3):
            places = [at for at in range(3) if right[at] != letters[at]]
            if len(places) == 1:
                wrong = letters[places[0]]
                is_twin = wrong.lower() == right[places[0]].lower()
                if len(set(letters)) == 2 or (is_regular and (is_twin or usual[right] > _CUSTOM)):
                    return places[0], right[places[0]]
    return None


def _objections(
    found: Formulas, printed: Printed, family: list[Column], usual: Counter[Letters]
) -> Iterator[Oddity]:
    in_step = [c for c in family if len(set(_letters(c))) == 3]
    broken = [c for c in family if _odd_one(tuple(g.name for g in c)) is not None]
    if not in_step or len(broken) > max(1, len(family) // 4):
        return
    marked = [c for c in family if _odd_one(tuple(g.mark for g in c)) is not None]
    for column in family:
        if len(marked) == 1 and column in marked and column in in_step and len(in_step) > 1:
            at = _odd_one(tuple(g.mark for g in column)) or 0
            wrong, model = column[at], column[at - 1]
            if usual[_letters(column)] >= _CUSTOM or len(in_step) > 2:
                right = found.spelling(model).replace(model.text, wrong.text, 1)
                is_plain = len(wrong.text) == len(model.text) == 1 and right[:1] == wrong.text
                cause = f"{wrong.name} printed for {wrong.text}{model.mark}"
                repair = found.edit(wrong.start, wrong.end, right, cause) if is_plain else None
                yield Oddity(printed, wrong, _reason(column), repair)
        elif len({g.mark for g in column}) == 1 and (mend := _mended_letter(column, family, usual)):
            if any(other is not column for other in in_step):
                wrong, letter = column[mend[0]], mend[1]
                spelled, cause = found.spelling(wrong), f"{wrong.text} printed for {letter}"
                is_plain = len(letter) == 1 and spelled[:1] == wrong.text
                repair = (
                    found.edit(wrong.start, wrong.start + 1, letter, cause) if is_plain else None
                )
                yield Oddity(printed, wrong, _reason(column), repair)


def _exchanged(printed: Printed, family: list[Column], usual: Counter[Letters]) -> Iterator[Oddity]:
    """The x du + v dy + w dz of a book that runs through u, v, w and x, y, z."""
    strange = [c for c in family if len(set(_letters(c))) == 3 and usual[_letters(c)] < _CUSTOM]
    if len(strange) == 2:
        first, second = map(_letters, strange)
        for at in range(3):
            pairs = ((first, second), (second, first))
            if all(usual[(*a[:at], b[at], *a[at + 1 :])] > _CUSTOM for a, b in pairs):
                reason = (
                    f"{first[at]} and {second[at]} have changed places in one of three like parts"
                )
                yield Oddity(printed, strange[0][at], reason)


def _reason(column: Column) -> str:
    names = ", ".join(glyph.name for glyph in column)
    return f"three parts follow one pattern, except where they have {names}"


def decide(found: Formulas) -> Iterator[Oddity]:
    families = [
        (printed, family)
        for printed in found.all
        if len(printed.glyphs) >= 5
        for family in _families(printed)
    ]
    usual = Counter(
        letters
        for _, family in families
        for letters in dict.fromkeys(map(_letters, family))
        if len(set(letters)) > 1
    )
    for printed, family in families:
        # Capitals alone name points, which a figure takes in any order.
        if len(family) > 1 and not all(g.name.isupper() for column in family for g in column):
            yield from _objections(found, printed, family, usual)
            yield from _exchanged(printed, family, usual)
