"""Put the values in force into a formula, in each system of units that they suggest."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from derive.basics.exact import Fraction
from derive.computing.angles import with_given_angles
from derive.computing.comparing.findings import Setting
from derive.computing.comparing.rounding import DEFAULT_TOLERANCE
from derive.computing.evaluate import Valuation
from derive.computing.floats import estimate
from derive.computing.solutions import solutions
from derive.computing.trees import numbers_in
from derive.context.following.in_force import Formula, InForce, Value, size_of
from derive.errors import Undecidable
from derive.reading.formulas import nodes
from derive.reading.formulas.nodes import Node
from derive.reading.notation import Notation
from derive.reading.numerals import numeral
from derive.reading.units import UNITS, Unit

#: How many formulas deep a letter without a value is worked out on the way.
_DEPTH = 2
_METRIC, _IMPERIAL = ("m", "cm", "mm"), ("ft", "in")
_GRAVITY = Value("g", Node("num", (), numeral("9.81")), None, 0)
_System = Mapping[str, Fraction]


@dataclass(frozen=True)
class Working:
    """What gives every letter of an expression a value."""

    values: tuple[Value, ...] = ()
    #: For the letters that are worked out on the way, each after those that it needs.
    steps: tuple[Formula, ...] = ()


def _gather(
    letters: frozenset[str],
    lookup: Callable[[str], Value | None],
    formulas: Callable[[str], list[Formula]],
    busy: frozenset[str],
) -> Working | None:
    values: dict[str, Value] = {}
    steps: dict[str, Formula] = {}
    for letter in sorted(letters):
        if letter in busy:
            return None
        if value := lookup(letter):
            values[letter] = value
            continue
        for formula in formulas(letter)[:2] if len(busy) <= _DEPTH else ():
            if inner := _gather(formula.right.symbols, lookup, formulas, busy | {letter}):
                values |= {each.letter: each for each in inner.values}
                steps |= {e.subject: e for e in (*inner.steps, formula) if e.subject not in steps}
                break
        else:
            if letter != _GRAVITY.letter:
                return None
            values[letter] = _GRAVITY
    return Working(tuple(values.values()), tuple(steps.values()))


def workings(letters: frozenset[str], sought: str, position: int, force: InForce) -> list[Working]:
    """With the values before that statement, with those of its own list, and with the prose's."""

    def before(letter: str) -> Value | None:
        return force.value(letter, position)

    def listed(letter: str) -> Value | None:
        return force.listed_later(letter, position) or before(letter)

    def named(letter: str) -> Value | None:
        return before(letter) or force.named(letter, position)

    found = (
        _gather(letters, lookup, lambda each: force.giving(each, position), frozenset([sought]))
        for lookup in (before, listed, named)
    )
    return list(dict.fromkeys(filter(None, found)))


def _systems(units: Sequence[Unit]) -> Iterator[_System | None]:
    """First none, for a formula that takes its values as they are printed."""
    yield None
    if not units:
        return
    lengths = [unit for unit in units if "length" in dict(unit.dimension)]
    is_metric = all(abs((math.log10(unit.scale) + 0.5) % 1 - 0.5) < 1e-9 for unit in lengths)
    forces = {unit.scale for unit in units if unit.dimension == UNITS["kg"].dimension}
    for length, force in product(
        _METRIC if is_metric else _IMPERIAL, sorted(forces) or [Fraction(1)]
    ):
        yield {"length": UNITS[length].scale, UNITS["kg"].dimension[0][0]: force}


def _factor(unit: Unit | None, system: _System | None) -> Fraction:
    """What turns a number in that unit into one of the system."""
    if unit is None or system is None:
        return Fraction(1)
    factor = unit.scale
    for base, power in unit.dimension:
        factor /= system.get(base, Fraction(1)) ** int(power)
    return factor


def _times(tree: Node, factor: Fraction) -> Node:
    return tree if factor == 1 else nodes.product(tree, nodes.exact(factor))


@dataclass(frozen=True)
class Trial:
    """One way to arrive at a printed value."""

    #: The letter, or the expression, that is said to have it.
    subject: Node
    printed: float
    #: None where the subject is itself an expression.
    formula: Formula | None
    working: Working
    #: What each value is multiplied by as it is put in, and what the outcome is divided by.
    factors: tuple[Fraction, ...]
    scale: Fraction

    @property
    def is_explicit(self) -> bool:
        return self.formula is None or self.formula.subject == self.subject.value

    @property
    def stated(self) -> list[Value]:
        return [each for each in self.working.values if each is not _GRAVITY]

    @property
    def wording(self) -> str:
        shown = (f"{each.letter} = {each.size:.6g}" for each in self.working.values)
        values = ", ".join(shown)
        if any(factor != 1 for factor in (*self.factors, self.scale)):
            values += ", in another unit"
        return " with ".join(filter(None, [self.formula.title if self.formula else "", values]))

    def _read(self, tree: Node) -> Node:
        return with_given_angles(tree, {each.letter: each.tree for each in self.working.values})

    def outcome(self, changed: Value | None = None, size: float = math.nan) -> float:
        """Perhaps with another size for one of its values."""
        place = {
            each.letter: (size if each is changed else each.size) * float(factor)
            for each, factor in zip(self.working.values, self.factors, strict=True)
        }
        for step in self.working.steps:
            place[step.subject] = size_of(self._read(step.right), place)
        formula, scale = self.formula, float(self.scale)
        if not formula or self.is_explicit:
            return size_of(self._read(formula.right if formula else self.subject), place) / scale
        # One step of the secant method, which is enough where the printed value is near a root.
        near = [{**place, self.subject.value: self.printed * scale * k} for k in (1, 1.001)]
        left, right = self._read(formula.left), self._read(formula.right)
        first, second = (size_of(left, at) - size_of(right, at) for at in near)
        return self.printed * (1 - 0.001 * first / ((second - first) or math.nan))

    @cached_property
    def size(self) -> float:
        return self.outcome()

    @cached_property
    def spread(self) -> float:
        """By how much the rounding of its values may move it."""
        rounded = (
            (each, float(number.step))
            for each in self.working.values
            if (number := each.number) and number.digits > 1 + number.whole
        )
        moves = (
            abs(self.outcome(each, each.size + step / 2) - self.size) for each, step in rounded
        )
        return min(sum(filter(math.isfinite, moves)), 0.02 * abs(self.size))

    def is_near(self, step: float) -> bool:
        """As near as hand work comes."""
        slack = step + self.spread + float(DEFAULT_TOLERANCE) * abs(self.size)
        return abs(self.size - self.printed) <= slack

    def setting(self, base: Setting) -> Setting | None:
        """The same for exact arithmetic, with the subject in the unit of its printed value."""
        known = {
            each.letter: _times(each.tree, factor)
            for each, factor in zip(self.working.values, self.factors, strict=True)
        }
        known |= {step.subject: self._read(step.right) for step in self.working.steps}
        # The units are converted already.
        base = replace(base, notation=Notation(), results=max(base.results, 1))
        if not self.formula:
            scaled = None if self.scale == 1 else self._scaled
            return replace(base, definitions=known, interpret=scaled)
        sides = self._read(self.formula.left), self._read(self.formula.right)
        try:
            roots = solutions(*sides, known)
        except Undecidable:
            return None
        trees = [root[self.subject.value] for root in roots if self.subject.value in root]
        sizes = {name: estimate(tree, Valuation(known)).real for name, tree in known.items()}
        wanted = self.printed * float(self.scale)
        for tree in sorted(trees, key=lambda each: abs(size_of(each, sizes) - wanted))[:1]:
            known[self.subject.value] = _times(tree, 1 / self.scale)
            return replace(base, definitions=known)
        return None

    def _scaled(self, side: Node) -> Node:
        return _times(side, 1 / self.scale) if side.symbols else side

    @property
    def formulas(self) -> tuple[Formula, ...]:
        return (*self.working.steps, *filter(None, [self.formula]))


def trials(
    subject: Node, printed: Value, force: InForce, cited: Sequence[Formula] = ()
) -> list[Trial]:
    """Those that differ, the likeliest first."""
    if "angle" in printed.tree.kinds:
        return []
    position, letter = printed.position, subject.value if subject.kind == "sym" else ""
    formulas: list[Formula | None] = [None]
    if letter:
        formulas = [*cited, *force.giving(letter, position), *force.having(letter, position)]
    found: dict[str, Trial] = {}
    for formula in dict.fromkeys(formulas):
        if formula and not (formula.left.args or formula.right.args):
            continue
        letters = formula.symbols - {letter} if formula else subject.symbols
        is_explicit = not formula or formula.subject == letter
        for working in workings(letters, letter, position, force):
            # A value that was worked out from this one cannot bear it out.
            if not is_explicit and any(each.position > position for each in working.values):
                continue
            units = [each.unit for each in (*working.values, printed) if each.unit]
            for system in _systems(units):
                factors = tuple(_factor(each.unit, system) for each in working.values)
                scale = _factor(printed.unit, system)
                trial = Trial(subject, printed.size, formula, working, factors, scale)
                if math.isfinite(trial.size):
                    found.setdefault(f"{trial.size:.9g}", trial)
    return list(found.values())


def figures_of(tree: Node) -> int:
    """The digits of its numbers, without the zeros that only place them."""
    return sum(len(each.value.figures) for each in numbers_in(tree))
