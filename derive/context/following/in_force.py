"""The values and the formulas of a whole text, and which of them are in force at a place."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice, pairwise

from derive.computing.comparing.links import Link
from derive.computing.evaluate import Valuation
from derive.computing.floats import Function, compiled
from derive.computing.programs import FAILURES
from derive.context.book import Book
from derive.context.glossary.amounts import Amount, amounts
from derive.errors import Undecidable
from derive.reading.formulas.nodes import CALCULUS, Node, is_bare_number, unsigned
from derive.reading.numerals import Numeral
from derive.reading.statements import Statement
from derive.reading.units import Unit

NO_VALUE = CALCULUS | {"opaque", "apply", "alt", "ratio", "pm", "mp"}
#: In statements: how long a value and a formula stay in mind, and how long a list of values is.
_VALUE_REACH, _FORMULA_REACH, _LIST = 150, 400, 12
_MOST_FORMULAS = 6
#: In signs: how far back a value that has only a name may stand.
_PROSE = 1_200


@lru_cache(maxsize=1024)
def _function(tree: Node) -> Function:
    return compiled(tree, Valuation(), tree.symbols)


def size_of(tree: Node, place: Mapping[str, float] | None = None) -> float:
    """In floating point; NaN where it has no real value."""
    try:
        value = complex(_function(tree)(dict(place or {})))
    except (*FAILURES, KeyError, Undecidable):
        return math.nan
    return math.nan if value.imag else value.real


@dataclass(frozen=True, eq=False)
class Value:
    letter: str
    tree: Node
    unit: Unit | None
    #: Of its statement, or of the next one where the prose gives it.
    position: int
    statement: Statement | None = None

    @cached_property
    def size(self) -> float:
        return size_of(self.tree)

    @property
    def number(self) -> Numeral | None:
        is_plain = is_bare_number(self.tree) and "angle" not in self.tree.kinds
        return unsigned(self.tree)[1].value if is_plain else None


@dataclass(frozen=True, eq=False)
class Formula:
    """An equation in letters."""

    left: Node
    right: Node
    position: int
    statement: Statement

    @property
    def subject(self) -> str:
        """The letter that it gives outright, or ""."""
        is_given = self.left.kind == "sym" and self.left.value not in self.right.symbols
        return self.left.value if is_given else ""

    @property
    def symbols(self) -> frozenset[str]:
        return self.left.symbols | self.right.symbols

    @property
    def title(self) -> str:
        number, subject = self.statement.number, self.subject
        name = f"the formula for {subject}" if subject else "an earlier equation"
        return f"({number})" if number else name


def _position(entry: Value | Formula) -> int:
    return entry.position


class InForce:
    """It rests on the print alone, so a line may also ask what is stated after it."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.values: defaultdict[str, list[Value]] = defaultdict(list)
        self._giving: defaultdict[str, list[Formula]] = defaultdict(list)
        self._having: defaultdict[str, list[Formula]] = defaultdict(list)
        self._amounts: dict[int, list[Amount]] = {}
        for position, statement in enumerate(book.statements):
            is_plain = all(relation.sign in "=~" for relation in statement.relations)
            if is_plain and not statement.is_doubted:
                self._enter(statement, position)

    def _enter(self, statement: Statement, position: int) -> None:
        trees = [side.node for side in statement.sides if side.node]
        last, unit = statement.sides[-1].node, Link.of(statement, 0, len(statement.relations)).unit
        is_value = last is not None and last.closed and not last.kinds & (NO_VALUE | {"unit"})
        lettered = [tree for tree in trees if tree.symbols and not tree.kinds & NO_VALUE]
        for tree in lettered if is_value else ():
            if last and tree.kind == "sym":
                self.values[tree.value].append(Value(tree.value, last, unit, position, statement))
        pairs = [(lettered[0], each) for each in lettered[2:]] + list(pairwise(lettered))
        if last and is_value and lettered and lettered[-1].kind != "sym":
            pairs.append((lettered[-1], last))
        for pair in pairs:
            left, right = pair[::-1] if pair[1].kind == "sym" != pair[0].kind else pair
            formula = Formula(left, right, position, statement)
            for letter in formula.symbols:
                (self._giving if letter == formula.subject else self._having)[letter].append(
                    formula
                )

    def value(self, letter: str, position: int) -> Value | None:
        """The latest before that statement."""
        own = self.values.get(letter, [])
        count = bisect_left(own, position, key=_position)
        is_near = count and position - own[count - 1].position <= _VALUE_REACH
        return own[count - 1] if is_near else None

    def listed_later(self, letter: str, position: int) -> Value | None:
        """A list gives its values in any order, and "for x = 2" may follow its result."""
        own, statements = self.values.get(letter, []), self.book.statements
        count = bisect_left(own, position + 1, key=_position)
        if count == len(own) or own[count].position > position + _LIST:
            return None
        between = statements[position + 1 : own[count].position + 1]
        # One that has a working of its own is a result, and may come of the value in question.
        is_datum = len(between[-1].relations) == 1 and own[count].number
        is_listed = all(len(each.before.split()) <= 6 for each in between)
        return own[count] if is_datum and is_listed else None

    def named(self, letter: str, position: int) -> Value | None:
        """What the prose last gave to the quantity that the glossary has for the letter."""
        if position not in self._amounts:
            prose = self.book.glossary.prose
            end = prose.position(self.book.statements[position].start)
            found = amounts(prose, end - _PROSE, end, self.book.text.style)
            self._amounts[position] = [each for each in found if each.unit and each.kinds]
        if not self._amounts[position]:
            return None
        entry = self.book.glossary.at(letter, self.book.statements[position].start)
        own = [each for each in self._amounts[position][::-1] if entry and each.kinds & entry.kinds]
        if not entry or not own:
            return None
        # Of several diameters, that one which has the same name.
        best = max(own, key=lambda each: each.words.casefold() in entry.words.casefold())
        return Value(letter, Node("num", (), best.number), best.unit, position)

    def _latest(self, own: list[Formula], position: int) -> Iterator[Formula]:
        seen: set[tuple[str, str]] = set()
        count = bisect_left(own, position, key=_position)
        for formula in own[max(count - 4 * _MOST_FORMULAS, 0) : count][::-1]:
            key = formula.left.key, formula.right.key
            if key not in seen and position - formula.position <= _FORMULA_REACH:
                seen.add(key)
                yield formula

    def giving(self, letter: str, position: int) -> list[Formula]:
        """The formulas for it before that statement, the latest first."""
        return list(islice(self._latest(self._giving.get(letter, []), position), _MOST_FORMULAS))

    def having(self, letter: str, position: int) -> list[Formula]:
        """Likewise the others in which it stands."""
        return list(islice(self._latest(self._having.get(letter, []), position), _MOST_FORMULAS))

    def numbered(self, letter: str, statements: set[Statement]) -> list[Formula]:
        """Its formulas in those statements, however far back."""
        own = [*self._giving.get(letter, ()), *self._having.get(letter, ())] if statements else []
        return [formula for formula in own if formula.statement in statements]
