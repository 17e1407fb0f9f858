"""The ways to give the printed letters of a formula the parts of a standard result."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from itertools import chain, islice

from derive.computing.standard_forms import Comparison
from derive.context.meanings import BLANK, NAMED, Meaning, support
from derive.context.structures import Description
from derive.reading.formulas.nodes import Node
from derive.standard.letters import OF_SHAPE, QUANTITIES, ROLES, Role
from derive.standard.parts import Part, parts_of
from derive.standard.store import ITSELF, Result, results

_MOST_CHOICES = 200
#: A part that a letter may play, and the evidence for that.
_Option = tuple[Part, float]
_Choice = tuple[_Option, ...]


@cache
def _parts(result: Result) -> tuple[Part, ...]:
    return tuple(parts_of(result))


@cache
def _count_of_own(result: Result) -> int:
    return sum(part.is_own for part in _parts(result))


@dataclass(frozen=True, eq=False)
class Casting:
    left: Node
    right: Node
    result: Result
    meanings: Mapping[str, Meaning]
    #: By printed letter.
    parts: Mapping[str, Part]
    supports: tuple[float, ...]

    @property
    def support(self) -> float:
        return sum(self.supports)

    def count(self, least: float) -> int:
        """Of the letters that have so much support."""
        return sum(each >= least for each in self.supports)

    @cached_property
    def subject(self) -> str:
        """The letter of the result's quantity."""
        return next(letter for letter, part in self.parts.items() if part.base == ITSELF)

    @property
    def support_of_subject(self) -> float:
        return self.supports[list(self.parts).index(self.subject)]

    def is_customary(self, letter: str) -> bool:
        return self.meanings[letter].stem in self.parts[letter].role.usual

    @property
    def has_unknown(self) -> bool:
        """Of its letters. A number that the text has given is not unknown."""
        weights = zip(self.parts, self.supports, strict=True)
        return any(weight == BLANK and self.meanings[name].stem for name, weight in weights)

    @property
    def is_head(self) -> bool:
        return self.left.kind == "sym" and self.left.value == self.subject

    @property
    def is_complete(self) -> bool:
        return len(self.parts) >= _count_of_own(self.result)

    @property
    def strangeness(self) -> int:
        """A letter that is neither declared nor usual counts 1, or 2 if it is usual for another."""
        return sum(
            1 + any(self.meanings[letter].stem in role.usual for role in ROLES.values())
            for letter, weight in zip(self.parts, self.supports, strict=True)
            if weight == BLANK and letter != self.subject
        )

    def suits(self, shapes: frozenset[str]) -> bool:
        return all(OF_SHAPE[p.name] in shapes for p in self.parts.values() if p.name in OF_SHAPE)

    @cached_property
    def comparison(self) -> Comparison:
        columns = zip(*(part.values for part in self.parts.values()), strict=True)
        points = [dict(zip(self.parts, each, strict=True)) for each in columns]
        return Comparison(self.left, self.right, points)

    @property
    def bites(self) -> bool:
        """No letter cancels out of the print, and no two stand for the same."""
        is_distinct = len({part.values for part in self.parts.values()}) == len(self.parts)
        return is_distinct and all(map(self.comparison.depends_on, self.parts))


@cache
def _results_by_role() -> dict[Role, list[Result]]:
    found = defaultdict(list)
    for result in results():
        for part in _parts(result):
            found[part.role].append(result)
    return found


class _Player:
    """The parts that a letter of one meaning may play."""

    def __init__(self, meaning: Meaning) -> None:
        self._stem, by_role = meaning.stem, _results_by_role()
        weights = ((role, support(meaning, role)) for role in by_role)
        self._weights = {role: weight for role, weight in weights if weight is not None}
        likely = sorted(
            (r for r, w in self._weights.items() if w > 0), key=self._weights.__getitem__
        )
        #: The most evidence that it can give, for each result that has a likely part for it.
        self.bounds = {result: self._weights[role] for role in likely for result in by_role[role]}
        self.options = cache(self._options)

    def _options(self, result: Result, as_quantity: bool = True) -> tuple[_Option, ...]:
        """It takes a part that nothing speaks for only if it has no other."""
        parts = [
            part
            for part in _parts(result)
            if part.role in self._weights and (as_quantity or part.base != ITSELF)
            # Not every angle is an angle of friction.
            if part.is_own or part.role.meaning != "angle" or self._stem in part.role.usual
        ]
        if likely := [part for part in parts if self._weights[part.role] > BLANK]:
            # Of two diameters, D is not the inner.
            usual = [part for part in likely if self._stem in part.role.usual]
            kinds = {part.role.meaning for part in usual}
            parts = [
                p for p in likely if p in usual or p.role.meaning not in kinds or p.base == ITSELF
            ]
        else:
            # A place along the structure must be called so, or a span could pass for a half span.
            parts = [part for part in parts if part.is_own and "x" not in (part.name, self._stem)]
        return tuple((part, self._weights[part.role]) for part in parts)


_player = lru_cache(maxsize=512)(_Player)


def _distinct(options: Sequence[tuple[_Option, ...]], taken: frozenset[str]) -> Iterator[_Choice]:
    if not options:
        yield from [()] * (ITSELF in taken)
        return
    for first in (each for each in options[0] if each[0].base not in taken):
        yield from ((first, *rest) for rest in _distinct(options[1:], taken | {first[0].base}))


def _choices(options: Sequence[tuple[_Option, ...]]) -> Iterator[_Choice]:
    """Each letter with another part, and one of them with the result's quantity."""
    bases = {part.base for own in options for part, _ in own}
    is_possible = all(options) and ITSELF in bases and len(bases) >= len(options)
    return islice(_distinct(options, frozenset()), _MOST_CHOICES * is_possible)


def _casting(
    sides: tuple[Node, Node],
    result: Result,
    meanings: Mapping[str, Meaning],
    chosen: _Choice,
) -> Casting:
    parts, supports = zip(*chosen, strict=True)
    return Casting(*sides, result, meanings, dict(zip(meanings, parts, strict=True)), supports)


def castings(
    left: Node, right: Node, meanings: Mapping[str, Meaning], least: float, unknown: int
) -> Iterator[Casting]:
    """Those for which the letters alone give so much evidence, with so many `unknown` at most."""
    players = list(map(_player, meanings.values()))
    counts = Counter(chain.from_iterable(each.bounds for each in players))
    for result in (each for each in results() if counts.get(each, 0) >= len(players) - unknown):
        # Only a constant such as g, or one letter for E J or for b h³, changes their number.
        if abs(len(players) - _count_of_own(result)) > 2:
            continue
        if sum(each.bounds.get(result, BLANK) for each in players) < least:
            continue
        options = [each.options(result) for each in players]
        for chosen in _choices(options):
            weights = [weight for _, weight in chosen]
            if sum(weights) >= least and weights.count(BLANK) <= unknown:
                yield _casting((left, right), result, meanings, chosen)


def _subjects(
    left: Node, right: Node, meanings: Mapping[str, Meaning], result: Result, words: Description
) -> list[str]:
    """The letters that may be the result's quantity."""
    usual = QUANTITIES[result.quantity].usual
    found = [letter for letter, meaning in meanings.items() if meaning.stem in usual]
    if left.kind == "sym" and left.value not in {*found, *right.symbols}:
        stem = meanings[left.value].stem
        is_other = any(stem in each.usual for each in QUANTITIES.values())
        named = words.announced if is_other else words.own("quantity")
        found += [left.value] * (result.quantity in named)
    return found


def castings_as_named(
    left: Node,
    right: Node,
    meanings: Mapping[str, Meaning],
    among: Iterable[Result],
    words: Description,
) -> Iterator[Casting]:
    """Where the words name the result, any letters will do that the text does not use otherwise."""
    for result in among:
        itself = next(part for part in _parts(result) if part.name == ITSELF)
        others = {name: _player(each).options(result, False) for name, each in meanings.items()}
        for subject in _subjects(left, right, meanings, result, words):
            for chosen in _choices([*(others | {subject: ((itself, NAMED),)}).values()]):
                casting = _casting((left, right), result, meanings, chosen)
                if casting.suits(words.nearest("shape")):
                    yield casting
