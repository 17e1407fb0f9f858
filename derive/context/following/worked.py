"""Where the lines before a link fix all its letters, it is arithmetic, and may be rounded."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, product

from derive.basics.exact import Fraction
from derive.claims import Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.computing.solutions import Definitions, is_linear, solutions
from derive.computing.trees import free_symbols, numbers_in
from derive.context.following.lines import Line
from derive.errors import Undecidable
from derive.reading.formulas import nodes
from derive.reading.formulas.nodes import all_whole, branch, has_branches
from derive.reading.units import UNITS, Dimension, Unit

_MOST_CONVERSIONS = 12


@dataclass(frozen=True)
class Worked:
    """A link, judged with the values that some lines give to its letters."""

    finding: Finding
    setting: Setting
    #: The latest first.
    premises: tuple[Line, ...]
    has_several_roots: bool

    @property
    def puts_in_values(self) -> bool:
        return all(line.states_value for line in self.premises)

    @property
    def agrees(self) -> bool:
        return self.finding.holds or self.finding.verdict == Verdict.INHERITED


def _values(link: Link, lines: Sequence[Line]) -> tuple[list[Definitions], tuple[Line, ...]] | None:
    """Solve the lines, the latest first. An older one that conflicts is out of date."""
    assert link.left.node and link.right.node
    sides = link.left.node, link.right.node
    wanted = sides[0].symbols | sides[1].symbols
    pending = [
        line
        for line in lines
        if not (line.states_value and sides[0].key == line.trees[0].key and sides[1].closed)
    ]
    roots: list[Definitions] = [{}]
    used: tuple[Line, ...] = ()
    # A letter that no line has stays free.
    if not wanted <= frozenset().union(*(line.symbols for line in pending)):
        return None
    while line := next((each for each in pending if each.symbols & wanted), None):
        pending.remove(line)
        try:
            extended = [each for known in roots for each in solutions(*line.trees, known)]
        except Undecidable:
            return None
        if extended and len(extended[0]) > len(roots[0]) and len(extended) <= 8:
            roots, used, wanted = extended, (*used, line), wanted | line.symbols
            if not free_symbols(sides, roots[0])[0]:
                return roots, used
    return None


def _distance(found: Finding) -> Fraction:
    """Of several roots, a wrong statement is held against the nearest."""
    return abs(found.values[0] - found.values[1]) if found.values else Fraction(0)


def _judge(link: Link, settings: list[Setting]) -> tuple[Finding, Setting]:
    """A linear statement may name one root of several; any other must keep them all."""
    left, right = link.left.node, link.right.node
    assert left and right
    if len(settings) == 1 and not has_branches(right):
        return judge_link(link, settings[0]), settings[0]
    outcomes = []
    for second in (False, True)[: 1 + (has_branches(left) or has_branches(right))]:
        one = replace(
            link,
            left=replace(link.left, node=branch(left, second)),
            right=replace(link.right, node=branch(right, second)),
        )
        found = [(judge_link(one, each), each) for each in settings]
        found = [pair for pair in found if pair[0].verdict != Verdict.UNCHECKED] or found
        found.sort(key=lambda pair: _distance(pair[0]))
        outcomes.append(
            (max if is_linear(left, right) else min)(found, key=lambda pair: pair[0].holds)
        )
    return min(outcomes, key=lambda pair: pair[0].holds)


def _on(link: Link, lines: Sequence[Line], setting: Setting) -> Worked | None:
    if not (solved := _values(link, lines)):
        return None
    roots, used = solved
    trees = [link.left.node, link.right.node, *(tree for line in used for tree in line.trees)]
    is_algebra = link.unit is None and not all(line.states_value for line in used)
    exact = is_algebra and all_whole(*filter(None, trees))
    settings = [replace(setting, exact=exact, definitions=known) for known in roots]
    return Worked(*_judge(link, settings), used, len(roots) > 1)


def work_out(link: Link, lines: Sequence[Line], setting: Setting) -> Worked | None:
    """With the sound lines, or else with the wrong ones too, whose error it then inherits."""
    sound = [line for line in lines if not line.origin]
    worked = _on(link, sound, setting)
    if not (worked and worked.finding.holds) and len(sound) < len(lines):
        again = _on(link, lines, setting)
        origins = [line.origin for line in again.premises if line.origin] if again else []
        if again and origins and again.finding.holds:
            return replace(
                worked or again, finding=inherited((worked or again).finding, origins[0])
            )
    return worked


def inherited(found: Finding, origin: str) -> Finding:
    reason = "it follows from a step that is wrong"
    return replace(found, verdict=Verdict.INHERITED, reason=reason, inherits=origin)


def _is_unit(scale: Fraction, like: Unit) -> bool:
    if any(unit.dimension == like.dimension and unit.scale == scale for unit in UNITS.values()):
        return True
    power = math.log10(scale / like.scale)
    return len(like.dimension) > 1 and abs(power - round(power)) < 1e-9


def _scales(line: Line, unit: Unit, link: Link) -> Iterator[Fraction]:
    """Of its own unit, and of those in which the link prints its value."""
    yield unit.scale
    value = nodes.unsigned(line.trees[1])[1]
    if value.kind == "num" and value.value.value:
        for side in (link.left.node, link.right.node):
            for number in (n.value.value for n in numbers_in(side)) if side else ():
                if number and _is_unit(scale := value.value.value * unit.scale / number, unit):
                    yield scale


def _scaled(line: Line, factor: Fraction) -> Line:
    value = replace(line.sides[1], node=nodes.product(line.trees[1], nodes.exact(factor)))
    return replace(line, sides=(line.sides[0], value))


def holds_in_other_units(link: Link, worked: Worked, setting: Setting) -> bool:
    """With all values of one dimension in one unit, for some unit that suggests itself."""
    measured = {line: line.unit for line in worked.premises if line.unit and line.states_value}
    scales: dict[Dimension, set[Fraction]] = {}
    for line, unit in measured.items():
        scales.setdefault(unit.dimension, set()).update(_scales(line, unit, link))
    for choice in islice(product(*map(sorted, scales.values())), _MOST_CONVERSIONS):
        chosen = dict(zip(scales, choice, strict=True))
        factors = {line: unit.scale / chosen[unit.dimension] for line, unit in measured.items()}
        if any(factor != 1 for factor in factors.values()):
            lines = [_scaled(e, factors[e]) if e in factors else e for e in worked.premises]
            if (again := _on(link, lines, setting)) and again.finding.holds:
                return True
    return False
