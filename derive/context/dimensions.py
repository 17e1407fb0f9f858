"""The dimensions of the letters around a statement, from the glossary and the equations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain, islice, pairwise, product

from derive.computing.homogeneity.conditions import (
    BASE,
    Condition,
    Powers,
    Reading,
    alike,
    letter,
    measured,
)
from derive.computing.homogeneity.consensus import (
    CERTAIN,
    Consensus,
    Outcome,
    in_order,
    tied,
    widest,
)
from derive.computing.trees import symbols_in
from derive.context.book import Book
from derive.context.glossary.entries import Entry
from derive.context.glossary.glossary import stem_of
from derive.reading.formulas.nodes import Node
from derive.reading.statements import Statement
from derive.reading.units import UNITS, Dimension, combine

#: Letters are reused, so a block of so many lines is held only against half as many on either hand.
#: In the narrow one the glossary has no say: it shows what a wrong name or a reused letter may hide.
_WIDE, _NARROW = 40, 10
#: Beside 1 for each line that sets a condition: the glossary's word; that l_1 is what l is; and a
#: line whose numbers may carry units.
_NAMED, _KIN, _LOOSE = 1.2, 0.4, 0.1
_MOST_CHOICES = 48
_MAJORITY, _SEVERAL = 3, 3
#: The share of its quantities that a technical text measures in more than lengths, and so few
#: quantities that they do not tell.
_PHYSICAL, _FEW = 0.15, 20
#: What a unit may be short for, with "per second" or "per square centimetre" understood.
_UNDERSTOOD = {
    UNITS[unit]: [combine(UNITS[unit].dimension, UNITS[per].dimension, -n) for n in (1, 2)]
    for unit, per in (("m", "s"), ("ft", "s"), ("kg", "m"), ("t", "m"), ("lb", "m"))
}


def trees_of(statement: Statement) -> list[Node]:
    """The sides in letters. One with a unit after it holds for that unit alone."""
    sides = (side for side in statement.sides if not (side.doubt or side.unit))
    return [side.node for side in sides if side.node and side.node.symbols]


def allowed_by(entry: Entry) -> frozenset[Dimension] | None:
    """Authors print m for a speed, and kg for a stress, so a name outranks a unit."""
    if entry.is_stated or not entry.unit:
        return entry.dimensions
    named, printed = replace(entry, unit=None).dimensions, entry.unit.dimension
    if named:
        return named & {printed} or named
    return frozenset([printed, *_UNDERSTOOD.get(entry.unit, ())])


def _having(name: str, dimension: Dimension) -> Powers | None:
    term = measured(dimension)
    return alike(letter(name), term).powers if term else None


def is_outvoted(condition: Condition, outcome: Outcome, others: Consensus) -> bool:
    """No other line sets it, and they agree far oftener than they clash.

    Where no unit is at stake, several of them must agree.
    """
    if not outcome.flattened or others.trust.get(condition.powers, 0) >= 1:
        return False
    agreeing, dissenting = others.votes(condition.powers, outcome)
    return agreeing >= _MAJORITY * dissenting + _SEVERAL * (BASE not in outcome.flattened)


class Neighbourhood:
    """Lines among which a letter keeps its meaning, unless the glossary gives it another."""

    def __init__(self, book: Book, lines: Sequence[Statement], heeds_words: bool) -> None:
        self._glossary, self.heeds_words = book.glossary, heeds_words
        #: For each letter, the dimensions that the glossary allows in each of its meanings.
        self._meanings: defaultdict[str, list[frozenset[Dimension]]] = defaultdict(list)
        self.readings: dict[Statement, Reading] = {}
        for line in lines:
            self.readings[line] = self.read(line, trees_of(line))
        #: The lines that set each condition.
        self.lines: defaultdict[Powers, dict[Statement, Condition]] = defaultdict(dict)
        for line, reading in self.readings.items():
            for condition in reading.conditions:
                self.lines[condition.powers].setdefault(line, condition)
        self._without: dict[Statement, tuple[set[str], Consensus]] = {}

    def _meaning(self, offset: int, name: str) -> str:
        entry, known = self._glossary.at(name, offset), self._meanings[name]
        if not entry or not (allowed := allowed_by(entry)):
            return name
        number = next((at for at, each in enumerate(known) if each & allowed), len(known))
        known[number : number + 1] = [allowed.intersection(*known[number : number + 1])]
        return f"{name} {number}" if number else name

    def allowed(self, unknown: str) -> frozenset[Dimension]:
        """Empty if the glossary does not tell."""
        name, _, number = unknown.rpartition(" ")
        name, at = (name, int(number)) if name and number.isdigit() else (unknown, 0)
        return next(iter(self._meanings.get(name, [])[at:]), frozenset())

    def read(self, line: Statement, sides: Sequence[Node]) -> Reading:
        return Reading(sides, partial(self._meaning, line.start), self.readings.get(line))

    @cached_property
    def letters(self) -> set[str]:
        return {name for powers in self.lines for name, _ in powers} - {BASE}

    def _said(self, letters: set[str]) -> dict[Powers, float]:
        """What the glossary and the letters' own names say."""
        found: dict[Powers, float] = {}
        for one, other in pairwise(sorted(letters, key=lambda name: (stem_of(name), name))):
            if stem_of(one) == stem_of(other) and " " not in one + other:
                found[alike(letter(one), letter(other)).powers] = _KIN
        for name in sorted(letters):
            allowed = self.allowed(name)
            if self.heeds_words and len(allowed) == 1 and (powers := _having(name, min(allowed))):
                stated = self._glossary.stated.get(name)
                is_certain = (stated and stated.unit) or not min(allowed)
                found[powers] = CERTAIN if is_certain else _NAMED
        return found

    def _is_plainly_pure(self, condition: Condition) -> bool:
        """As φ is in sin φ, and ε in 1 + ε."""
        if len(condition.powers) > 1 or condition.is_loose:
            return False
        name = condition.powers[0][0]
        is_bare = len(symbols_in(*condition.parts)) == 1 and any(
            not part.symbols or (len(condition.parts) == 1 and part.kind != "frac")
            for part in condition.parts
        )
        return is_bare and () in (self.allowed(name) or [()]) and stem_of(name) != "l"

    def _trust(self, letters: set[str], without: Statement | None = None) -> dict[Powers, float]:
        found = self._said(letters)
        for powers, lines in self.lines.items():
            for line, each in lines.items():
                if line is not without:
                    worth = CERTAIN if self._is_plainly_pure(each) else 1
                    found[powers] = found.get(powers, 0) + (_LOOSE if each.is_loose else worth)
        return found

    @cached_property
    def consensus(self) -> Consensus:
        return widest(tied(self._trust(self.letters)))

    def without(self, line: Statement, reading: Reading) -> Consensus:
        """What the others agree on, as far as it bears on a reading of the line."""
        own = self.readings.get(line, reading).conditions
        used = {name for each in (*own, *reading.conditions) for name, _ in each.powers} - {BASE}
        known = self._without.get(line)
        if not known or not used <= known[0]:
            used |= known[0] if known else set()
            whole, trust = self.consensus, tied(self._trust(self.letters | used, line), used)
            for powers in (p for p in trust if whole.trust.get(p, 0) >= CERTAIN):
                trust[powers] += CERTAIN * (trust[powers] < CERTAIN)
            order = [powers for powers in (*whole.outcomes, *trust) if powers in trust]
            self._without[line] = used, in_order(dict.fromkeys(order), trust, used)
        return self._without[line][1]

    def outcomes(self, line: Statement, reading: Reading) -> list[Outcome]:
        """Of each condition of a reading of the line, held against the other lines."""
        trial = self.without(line, reading).copy()
        return [trial.take(c.powers, self._is_plainly_pure(c)) for c in reading.conditions]

    def choices(self, line: Statement, reading: Reading) -> Iterator[Consensus]:
        """With each dimension in turn that the glossary allows the letters which are still open."""
        names = sorted({name for each in reading.conditions for name, _ in each.powers})
        others, options = self.without(line, reading), []
        for name in (name for name in names if len(self.allowed(name)) > 1):
            each = [_having(name, dimension) for dimension in sorted(self.allowed(name))]
            fitting = [p for p in each if p and not others.copy().take(p, True).flattened]
            options += [fitting] if fitting and None not in each else []
        for chosen in islice(product(*options), _MOST_CHOICES):
            trial = others.copy()
            if not any(trial.take(powers, True).flattened for powers in chosen):
                yield trial


def is_physical(book: Book) -> bool:
    """Not pure mathematics, where a letter is a number and x + x² is as good a sum as any."""
    every = chain(book.glossary.stated.values(), *book.glossary.entries.values())
    named = [each for each in every if each.kinds or each.unit]
    physical = sum(
        any(base != "length" for dimension in each.dimensions or () for base, _ in dimension)
        for each in named
    )
    return physical >= _PHYSICAL * (len(named) - _FEW)


def _lines(book: Book) -> tuple[list[Statement], dict[Statement, int]]:
    """The lines in letters, and how many of them stand before each statement."""
    lines: list[Statement] = []
    places = {}
    for each in book.text.statements:
        places[each] = len(lines)
        trees = trees_of(each)
        if len(trees) > 1 or any(not tree.kinds.isdisjoint(("add", "call")) for tree in trees):
            lines.append(each)
    return lines, places


def _around(book: Book, block: int, size: int) -> Neighbourhood:
    start = block * size - size // 2
    lines = book.once(_lines)[0][max(start, 0) : start + 2 * size]
    return Neighbourhood(book, lines, size == _WIDE)


def neighbourhood(book: Book, statement: Statement, is_narrow: bool = False) -> Neighbourhood:
    size = _NARROW if is_narrow else _WIDE
    return book.once(_around, book.once(_lines)[1][statement] // size, size)


def is_homogeneous(
    book: Book, statement: Statement, sides: Sequence[Node] | None = None
) -> bool | None:
    """Whether the statement, or these sides in its place, agree with the glossary and other lines.

    None where they leave it open, or a number in it may carry a unit.
    """
    near = neighbourhood(book, statement)
    reading = near.read(statement, trees_of(statement) if sides is None else sides)
    found: set[bool | None] = set()
    for trial in near.choices(statement, reading) if reading.conditions else ():
        outcomes = [(each, trial.take(each.powers)) for each in reading.conditions]
        others = near.without(statement, reading)
        if any(is_outvoted(*each, others) and not each[0].is_loose for each in outcomes):
            found.add(False)
        else:
            found.add(all(outcome.follows for _, outcome in outcomes) or None)
    return True if True in found else False if found == {False} else None
