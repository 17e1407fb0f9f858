"""How a model is stated: a structure under its load, and the results that are read from it."""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Callable, Generator, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import sympy

from derive.mechanics import Derived
from derive.mechanics.derived import Number, expression
from derive.standard.letters import QUANTITIES, ROLES

#: Each result as its quantity and the concepts that tell it from the others, and its value.
Results: TypeAlias = Generator[tuple[str, Derived], None, None]

#: What a concept adds to a result's name, in English and German.
_QUALIFIERS = {
    "greatest": ("greatest {}", "{} (Größtwert)"),
    "per_area": ("{} per area", "{} je Fläche"),
    "least": ("least {}", "{} (Kleinstwert)"),
    "per_length": ("{} per length", "{} je Längeneinheit"),
    "bending": ("bending {}", "{} (Biegung)"),
    "polar": ("polar {}", "{} (polar)"),
    "shearing": ("shear {}", "{} (Schub)"),
    "hoop": ("hoop {}", "{} (tangential)"),
    "radial": ("radial {}", "{} (radial)"),
    "longitudinal": ("longitudinal {}", "{} (längs)"),
    "middle": ("{} at the middle", "{} in der Mitte"),
    "support": ("{} at the support", "{} am Auflager"),
    "far": ("{} at the far support", "{} am anderen Auflager"),
    "wall": ("{} at the fixed end", "{} an der Einspannung"),
    "prop": ("{} at the prop", "{} an der Stütze"),
    "inner": ("{} at the inner support", "{} an der Innenstütze"),
    "free_end": ("{} at the free end", "{} am freien Ende"),
    "field": ("{} in the span", "{} im Feld"),
    "at_load": ("{} at the load", "{} unter der Last"),
    "anywhere": ("{} at x", "{} an der Stelle x"),
    "from_tip": ("{} from the tip", "{} vom freien Ende"),
    "quarter": ("{} at the quarter point", "{} im Viertelspunkt"),
    "foot": ("{} at the foot", "{} am Fuß"),
    "corner": ("{} at the corner", "{} an der Ecke"),
    "edge": ("{} at the edge", "{} am Rand"),
    "inside": ("{} at the inner face", "{} innen"),
    "outside": ("{} at the outer face", "{} außen"),
    "side": ("{} at the side", "{} an der Seite"),
    "base": ("{} from the base", "{} bezogen auf die Grundlinie"),
    "apex": ("{} from the apex", "{} bezogen auf die Spitze"),
    "chord": ("{} in the chord", "{} im Gurt"),
    "diagonal": ("{} in the diagonal", "{} in der Strebe"),
    "steel": ("{} in the steel", "{} im Eisen"),
    "in_concrete": ("{} in the concrete", "{} im Beton"),
}


def _bare(tag: str) -> str:
    return tag.rstrip("?")


def symbols(names: str) -> list[Any]:
    assert all(ROLES[name].typical for name in names.split())
    return [sympy.Symbol(name, positive=True) for name in names.split()]


@dataclass(frozen=True)
class Stated:
    english: str
    german: str
    quantity: str
    tags: list[str]
    model: list[str]
    value: Derived
    letters: dict[str, sympy.Expr]


@dataclass(frozen=True)
class Case:
    tags: str
    english: str
    german: str
    model: Callable[[], Results]
    letters: Mapping[str, Callable[[], Number]]

    def derive(self) -> Iterator[Stated]:
        source, first = inspect.getsourcelines(self.model)
        start = next(at for at, line in enumerate(source) if line.startswith("def ")) + 1
        lines = textwrap.dedent("".join(source[start:])).splitlines()
        results = self.model()
        for label, value in results:
            at = results.gi_frame.f_lineno - first - start  # type: ignore[attr-defined]
            model = [line for line in lines[:at] if not line.startswith("yield")]
            quantity, *concepts = label.split()
            english, german = QUANTITIES[quantity].english, QUANTITIES[quantity].german
            # Of several words for one place, the first names it.
            known = [_QUALIFIERS[each] for each in map(_bare, concepts) if each in _QUALIFIERS]
            known.sort(key=lambda each: each[0].startswith(("greatest", "least")))
            places = [each for each in known if each[0].startswith(("{} at", "{} in the span"))]
            for in_english, in_german in (each for each in known if each not in places[1:]):
                english, german = in_english.format(english), in_german.format(german)
            yield Stated(
                f"{self.english}: {english}",
                f"{self.german}: {german}",
                quantity,
                [*self.tags.split(), *concepts],
                [*model, lines[at].partition('", ')[2]],
                value,
                {name: expression(each()) for name, each in self.letters.items()},
            )


def case(
    tags: str, english: str, german: str, **letters: Callable[[], Number]
) -> Callable[[Callable[[], Results]], Case]:
    """`tags` are the concepts of the language files that a text must name, or with "?" may name.

    "law?" marks what holds for any body, so that only the kinds of its letters tell it.
    `letters` are further roles that a book may write, each in terms of the model's symbols.
    """
    return lambda model: Case(tags, english, german, model, letters)
