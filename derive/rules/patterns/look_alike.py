r"""A letter that occurs nowhere else in its passage is not the look-alike that stands so there.

Fails:
    The curve $(C)$ lies on the surface. The tangent of $(C)$ is normal to the ray, so $(C)$ is
    an involute. Hence the plane of $(c)$ is fixed, and $(C)$ is a circle.

Passes:
    The curve $(C)$ lies on the surface. The tangent of $(C)$ is normal to the ray, so $(C)$ is
    an involute. Its image $(c)$ is plane, and $(c)$ is a circle like $(C)$.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator

from derive.computing.slips.confusions import look_alikes
from derive.context.patterns.formulas import Formulas, Oddity, Printed
from derive.context.patterns.glyphs import Glyph

#: The passage, in characters to each side.
_REACH = 2500
#: So often the look-alike stands there between the same neighbours.
_CUSTOM = 3
#: A letter is foreign to a book that has its look-alike so many times as often.
_FOREIGN = 12
_SAME_IN_BOTH_CASES = frozenset("cosuvwxz")

Use = tuple[Printed, int]


def _neighbours(use: Use, reach: int) -> tuple[str, ...]:
    row, at = use[0].glyphs, use[1]
    before, after = row[max(at - reach, 0) : at], row[at + 1 : at + 1 + reach]
    return (*(g.name for g in before), " " + row[at].mark, *(g.name for g in after))


def _start(use: Use) -> int:
    return use[0].formula.start


def _near(uses: list[Use], start: int) -> list[Use]:
    low, high = (bisect_left(uses, start + step, key=_start) for step in (-_REACH, _REACH))
    return uses[low:high]


def _models(use: Use, twins: list[Use], reach: int) -> list[Glyph]:
    setting = _neighbours(use, reach)
    near = _near(twins, _start(use))
    return [twin[0].glyphs[twin[1]] for twin in near if _neighbours(twin, reach) == setting]


def _is_alone(uses: list[Use], place: int) -> bool:
    beside = uses[max(place - 1, 0) : place + 2]
    return sum(abs(_start(other) - _start(uses[place])) < _REACH for other in beside) == 1


def decide(found: Formulas) -> Iterator[Oddity]:
    uses: defaultdict[str, list[Use]] = defaultdict(list)
    for printed in found.all:
        for at, glyph in enumerate(printed.glyphs):
            if glyph.text and (glyph.kind == "letter" or glyph.text == "0"):
                uses[glyph.text].append((printed, at))
    for letter, own in uses.items():
        for twin in (each for each in look_alikes(letter) if each in uses and letter != "0"):
            is_same_shape = letter.lower() == twin.lower().replace("0", "o") in _SAME_IN_BOTH_CASES
            is_foreign = (
                is_same_shape and letter.islower() and len(own) * _FOREIGN <= len(uses[twin])
            )
            for place, use in enumerate(own):
                printed, wrong = use[0], use[0].glyphs[use[1]]
                if (
                    is_foreign
                    and len(printed.glyphs) > 1
                    and (models := _models(use, uses[twin], 1))
                ):
                    reason = f"the text hardly uses {letter}, and has {twin} in such a place"
                    yield Oddity(printed, wrong, reason, found.exchange(wrong, models[0]))
                elif len(printed.glyphs) > 2 and _is_alone(own, place):
                    if len(models := _models(use, uses[twin], 2)) >= _CUSTOM:
                        reason = f"{letter} occurs nowhere near, and {twin} stands so {len(models)} times"
                        yield Oddity(printed, wrong, reason, found.exchange(wrong, models[0]))
