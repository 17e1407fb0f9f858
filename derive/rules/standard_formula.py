r"""A formula is the standard result for the structure, load and quantity that its words name.

One that is a single slip from it is queried. Where the words leave the structure open, or allow
another result that the print is, nothing is said.

Fails:
    A simply supported beam under a uniform load deflects by $$f = \frac{5 p l^4}{348 E J}$$

Passes:
    A simply supported beam under a uniform load deflects by $$f = \frac{5 p l^4}{384 E J}$$
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from derive.computing.slips.edits import Print, Slip
from derive.computing.standard_forms import Comparison, readings
from derive.context.structures import Description
from derive.languages import mechanical_words
from derive.reading.formulas.nodes import Node
from derive.standard.letters import OF_SHAPE, QUANTITIES, ROLES
from derive.standard.store import ITSELF, Result, results

#: Of these, all that the nearest words name must fit the result.
_STRICT = ("support", "load", "shape")
#: These tell the results of one structure apart, so only the formula's own clause counts.
_LOCAL = ("place", "sense")
#: These give way to a more definite word: the greatest moment at the middle is that at the middle.
_VAGUE = {"greatest", "axial"}
#: The narrower meaning of a letter rules out the wider.
_RULES_OUT = {
    "half_span": {"length"},
    "whole": {"intensity"},
    "per_unit": {"total", "force"},
    "gyration": {"radius"},
    "shear_modulus": {"modulus"},
}


@dataclass(frozen=True)
class Recognition:
    result: Result
    #: For each printed letter, that of the result.
    letters: dict[str, str]
    is_rounded: bool = False
    #: The edit that would make it the result, if it is not.
    slip: Slip | None = None


def _stem(letter: str) -> str:
    return letter.partition("_")[0].rstrip("'′0123456789")


def _is_allowed(result: Result, words: Description) -> bool:
    """Nothing that the words name speaks against it."""
    facets = mechanical_words().concepts
    for facet in _STRICT:
        if result.concepts & facets[facet].keys() and words.nearest(facet) - result.concepts:
            return False
    for facet in _LOCAL:
        named, own = words.own(facet), result.concepts & facets[facet].keys()
        if named - _VAGUE and (own - _VAGUE or facet == "sense"):
            named -= _VAGUE
        if named and own and not named & own:
            return False
    if "other_shape" in words.nearest("shape"):
        return False
    bodies = words.nearest("body")
    return not bodies or "section" in result.concepts or bool(bodies & result.concepts)


def _is_named(result: Result, words: Description) -> bool:
    facets = mechanical_words().concepts
    named = words.anywhere("body").union(*map(words.nearest, (*_STRICT, "sense")))
    return all(each & named or each <= facets["place"].keys() for each in result.required)


class _Letters:
    """What each printed letter may stand for, by the words beside it and by custom."""

    def __init__(self, printed: frozenset[str], words: Description) -> None:
        self.printed, self.words = sorted(printed), words
        self.declared = cache(words.meanings)

    def _is_declared(self, letter: str, name: str) -> bool | None:
        """None if the words say nothing of the letter."""
        declared = self.declared(letter)
        meanings = declared.difference(*(_RULES_OUT.get(each, ()) for each in declared))
        if name == "total" and "whole" not in meanings and not letter[0].isupper():
            return False
        if name == "total" and "whole" in meanings:
            return True
        return ROLES[name].meaning in meanings if declared else None

    def options(self, letter: str, result: Result) -> list[str]:
        shapes = self.words.nearest("shape") | {""}
        names = [n for n in result.samples if n != ITSELF and OF_SHAPE.get(n, "") in shapes]
        said = {name: self._is_declared(letter, name) for name in names}
        usual = [name for name in names if _stem(letter) in ROLES[name].usual]
        if any(said.values()):
            declared = [name for name in names if said[name]]
            return [name for name in declared if name in usual or not self._is_rival(name, usual)]
        if usual or _stem(letter) == "x":
            return [name for name in usual if said[name] is None]
        # A place along the structure must be called so, or a span could pass for a half span.
        return [n for n in names if said[n] is None and ROLES[n].typical and n != "x"]

    @staticmethod
    def _is_rival(name: str, usual: list[str]) -> bool:
        """Of two diameters, D is not the inner."""
        return any(ROLES[other].meaning == ROLES[name].meaning for other in usual)

    def strangeness(self, letters: dict[str, str]) -> int:
        """A letter that is neither declared nor usual counts 1, or 2 if it is usual for another."""
        total = 0
        for letter, name in letters.items():
            stem = _stem(letter)
            if name != ITSELF and stem not in ROLES[name].usual and not self.declared(letter):
                total += 1 + any(stem in role.usual for role in ROLES.values())
        return total

    def _subjects(self, left: Node, right: Node, result: Result) -> list[str]:
        """The letters that may be the result's quantity."""
        usual = QUANTITIES[result.quantity].usual
        found = [letter for letter in self.printed if _stem(letter) in usual]
        if left.kind == "sym" and left.value not in {*found, *right.symbols}:
            is_other = any(_stem(left.value) in each.usual for each in QUANTITIES.values())
            named = self.words.announced if is_other else self.words.own("quantity")
            found += [left.value] * (result.quantity in named)
        return found

    def readings(self, left: Node, right: Node, result: Result) -> Iterator[dict[str, str]]:
        for subject in self._subjects(left, right, result):
            others = {each: self.options(each, result) for each in self.printed if each != subject}
            yield from readings(others | {subject: [ITSELF]})


def _comparison(left: Node, right: Node, result: Result, letters: dict[str, str]) -> Comparison:
    columns = zip(*(result.samples[name] for name in letters.values()), strict=True)
    return Comparison(left, right, [dict(zip(letters, each, strict=True)) for each in columns])


def _may_query(left: Node, found: Recognition, letters: _Letters) -> bool:
    """The words and the letters leave no doubt that this result was meant."""
    words, result = letters.words, found.result
    subject = next(letter for letter, name in found.letters.items() if name == ITSELF)
    is_usual = _stem(subject) in QUANTITIES[result.quantity].usual
    is_head = left.kind == "sym" and left.value == subject
    strangeness = letters.strangeness(found.letters)
    if strangeness > is_head or words.is_hedged or not _is_named(result, words.near):
        return False
    circumstances = words.own("load") | words.own("place") & {"anywhere", "quarter"}
    if circumstances - result.concepts and "polar" not in result.concepts:
        return False
    is_announced = is_head and result.quantity in words.announced
    return is_announced or (is_usual and result.quantity in words.subjects)


def decide(left: Node, right: Node, words: Description, source: Print) -> Recognition | None:
    stems = {_stem(letter) for letter in left.symbols | right.symbols}
    if left.kind != "sym" and not any(stems & each.usual for each in QUANTITIES.values()):
        return None
    quantities = words.quantities
    if not quantities:
        return None
    allowed = [r for r in results() if r.quantity in quantities and _is_allowed(r, words)]
    named = [result for result in allowed if _is_named(result, words)]
    if not named:
        return None
    letters = _Letters(left.symbols | right.symbols, words)

    def compared(among: list[Result]) -> Iterator[tuple[Result, dict[str, str], Comparison]]:
        for result in among:
            for reading in letters.readings(left, right, result):
                yield result, reading, _comparison(left, right, result, reading)

    trials = sorted(compared(named), key=lambda trial: letters.strangeness(trial[1]))
    for is_rounded, test in enumerate((Comparison.holds, Comparison.is_rounded)):
        for result, reading, comparison in trials:
            if test(comparison):
                return Recognition(result, reading, bool(is_rounded))
    if any(each.holds() or each.is_close() for _, _, each in compared(allowed)):
        return None
    misses = [
        Recognition(result, reading, slip=slip)
        for result, reading, comparison in trials
        if _may_query(left, Recognition(result, reading), letters)
        for slip in comparison.slips(source)
    ]
    return min(misses, key=_unlikeliness, default=None)


def _unlikeliness(miss: Recognition) -> tuple[float, int]:
    assert miss.slip
    others = sum(name != ITSELF and not ROLES[name].typical for name in miss.letters.values())
    return miss.slip.cost, others
