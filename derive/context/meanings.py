"""How far what a text says of a letter speaks for its playing a role in a standard result."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from functools import cache, cached_property

from derive.context.glossary.amounts import Amount
from derive.context.glossary.entries import Entry
from derive.context.glossary.glossary import Glossary, stem_of
from derive.languages.quantities import units_of_kinds
from derive.reading.units import Unit
from derive.standard.letters import Role
from derive.standard.parts import Part

#: The weights of the evidence: the text names the letter so; it says something of the sort; custom
#: uses the letter so; and nothing speaks for or against it.
NAMED, HINTED, USUAL, BLANK = 2.0, 1.5, 1.0, -1.0
#: The narrower meaning of a letter rules out the wider.
_RULES_OUT = {
    "half_span": {"length"},
    "whole": {"intensity"},
    "per_unit": {"total", "force"},
    "gyration": {"radius"},
    "shear_modulus": {"modulus"},
}
#: An author may call a quantity by the name of another of its family.
_FAMILIES = [
    frozenset(family.split())
    for family in (
        "length distance depth rise settlement deflection extension travel arm eccentricity",
        "length width side depth thickness",
        "radius distance arm deflection",
        "diameter thickness",
        "force whole shear_force",
        "strength pressure",
        "couple torque",
        "acceleration gravity",
        "number teeth",
        "number revolutions frequency",
        "angular_velocity velocity",
        "angular_velocity frequency",
        "spring_rate stiffness bedding",
        "spring_rate force",
    )
]
#: Custom is so firm about these that it says as much as the text's name would.
_FIRM = {
    "g": "gravity",
    "E": "modulus",
    "I": "inertia",
    "J": "inertia",
    "omega": "angular_velocity",
    "sigma": "strength",
}
#: These tell nothing of what a letter measures.
_VAGUE = frozenset({"point", "coefficient"})
#: Whatever else is said of a letter, one of these is not another.
_EXCLUSIVE = frozenset({"radius", "diameter", "half_span", "gyration", "whole", "per_unit"})


@dataclass(frozen=True)
class Meaning:
    """What is known of one printed letter, or of a number that is put in for one."""

    #: Without its index and primes; "" for a number.
    stem: str
    named: frozenset[str] = frozenset()
    #: By its unit, by what it or its like is called elsewhere, or by a result that it stood in.
    hinted: frozenset[str] = frozenset()


def support(meaning: Meaning, role: Role) -> float | None:
    """None if the text speaks against it."""
    kind, named = role.meaning, meaning.named
    usual = USUAL * (meaning.stem in role.usual)
    if kind == "total" and "whole" not in named and not meaning.stem[:1].isupper():
        return None
    if kind in named or (kind == "total" and "whole" in named):
        return NAMED + usual
    if usual and any(kind in family and named & family for family in _FAMILIES):
        return HINTED + usual if not named & _EXCLUSIVE - {"radius", "whole"} else None
    if meaning.stem in _FIRM and not usual:
        return None
    if kind in meaning.hinted and (not named or (usual and not named & _EXCLUSIVE)):
        return usual + (USUAL if named else HINTED)
    if named:
        # The words beside such a letter may well belong to its neighbour.
        return USUAL if _FIRM.get(meaning.stem) == kind else None
    return NAMED if _FIRM.get(meaning.stem) == kind else usual or BLANK


@cache
def _measured(unit: Unit | None) -> frozenset[str]:
    """The kinds that a unit allows."""
    if not unit:
        return frozenset()
    kinds = (Entry("", 0, 0, kinds=frozenset([kind])) for kind in units_of_kinds())
    return frozenset().union(
        *(each.kinds for each in kinds if unit.dimension in (each.dimensions or ()))
    )


def _narrowed(kinds: frozenset[str]) -> frozenset[str]:
    return kinds.difference(_VAGUE, *(_RULES_OUT.get(each, ()) for each in kinds))


class Meanings:
    """Of the letters of one text."""

    def __init__(self, glossary: Glossary) -> None:
        self.glossary = glossary
        self._learnt: dict[str, str] = {}
        #: The letter that last played each part of a result.
        self.players: dict[Part, str] = {}

    @cached_property
    def _anywhere(self) -> dict[str, set[str]]:
        """By stem, all that the text calls such a letter."""
        found = defaultdict[str, set[str]](set)
        for letter, entries in self.glossary.entries.items():
            found[stem_of(letter)].update(*(_narrowed(each.kinds) for each in entries))
        return found

    def learn(self, letter: str, part: Part) -> None:
        """It played that part in a result that was recognised."""
        self._learnt[stem_of(letter)], self.players[part] = part.role.meaning, letter

    @staticmethod
    def of_data(data: list[Amount]) -> Meaning:
        """Of a number that the text has given in these places."""
        named = frozenset[str]().union(*(_narrowed(each.kinds) for each in data))
        unnamed = (_measured(each.unit) for each in data if not named)
        return Meaning("", named, frozenset[str]().union(*unnamed) - {"radius", "diameter"})

    def of(self, letter: str, offset: int) -> Meaning:
        stem = stem_of(letter)
        named = _narrowed(self.glossary.kinds_at(letter, offset))
        entry = self.glossary.at(letter, offset)
        measured = _measured(entry and entry.unit)
        hinted = set(self._anywhere.get(stem, ()))
        # A text that calls a letter many things has told little by that.
        hinted = hinted if len({units_of_kinds()[each] for each in hinted}) <= 4 else set()
        hinted.update(measured, [self._learnt[stem]] if stem in self._learnt else [])
        custom = letter.partition("_")[0].rstrip("'′0123456789")
        return Meaning(custom, named & measured or named, frozenset(hinted))
