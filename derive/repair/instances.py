"""Set a damaged line of numbers again, from the formula that it puts them into."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from derive.basics.exact import Fraction
from derive.computing.slips.cases import Case
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.edits import Print, Slip
from derive.computing.slips.probe import Scene
from derive.reading.formulas.nodes import Node
from derive.reading.numerals import significant
from derive.reading.tokens import Splice, apply_splices

#: How far a printed number may lie from the value that it stands for.
_ROUNDING = 0.015


@dataclass(frozen=True)
class Formula:
    """An earlier equation, with the edits that make it true."""

    case: Case
    splices: Sequence[Splice] = ()


def _numbers(side: Node, scene: Scene, source: Print) -> dict[str, float]:
    """The decimals and plain fractions of a side as they are spelled, the commonest first."""
    found = [
        part
        for part in side.walk()
        if (part.kind == "num" and not part.value.whole)
        or (part.kind == "frac" and all(arg.kind == "num" for arg in part.args))
    ]
    values = {source.of(part): scene.value(part) for part in found}
    counts = Counter(source.of(part) for part in found)
    return {text: values[text] for text, _ in counts.most_common()}


@dataclass(frozen=True)
class _Filling:
    scene: Scene
    source: Print
    numbers: Mapping[str, float]
    #: The letters for which the line prints a number, and those that it has multiplied out.
    spelled: Mapping[str, str]
    merged: frozenset[str]
    digits: int

    def _number(self, parts: Sequence[Node]) -> str:
        value = math.prod(self.scene.value(part) for part in parts)
        if not math.isfinite(value):
            return "?"
        rounded = significant(Fraction(value), self.digits).replace(".", self.source.decimal)
        return _printed(value, self.numbers) or rounded

    def _is_merged(self, node: Node) -> bool:
        return bool(node.symbols) and node.symbols <= self.merged

    def splices(self, node: Node, joint: str = "") -> Iterator[Splice]:
        if self._is_merged(node) and node.kind == "sym":
            yield Splice(node.start, node.end, joint + self._number([node]))
        elif node.kind == "sym" and node.value in self.spelled:
            yield Splice(node.start, node.end, joint + self.spelled[node.value])
        elif node.kind == "mul":
            yield from self._factors(node)
        else:
            for index, arg in enumerate(node.args):
                yield from self.splices(arg, joint if node.kind == "pow" and not index else "")

    def _factors(self, node: Node) -> Iterator[Splice]:
        joints = {
            factor: "\\cdot "
            for before, factor in pairwise(node.args)
            if before.kind != "group"
            and not self.source.text(before.end, factor.start).replace("\\,", "").strip()
        }
        for is_merged, group in groupby(node.args, self._is_merged):
            run = list(group)
            if is_merged:
                yield Splice(run[0].start, run[-1].end, joints.get(run[0], "") + self._number(run))
            else:
                for factor in run:
                    yield from self.splices(factor, joints.get(factor, ""))


def _printed(value: float, numbers: Mapping[str, float]) -> str | None:
    return next((t for t, v in numbers.items() if math.isclose(v, value, rel_tol=_ROUNDING)), None)


def _trimmed(splice: Splice, source: Print) -> Splice:
    """An edit that only puts something in front leaves the letters after it in their places."""
    old = source.text(splice.start, splice.end)
    if old and splice.text.endswith(old):
        return Splice(splice.start, splice.start, splice.text.removesuffix(old))
    return splice


def instances(case: Case, scene: Scene, formula: Formula, source: Print) -> Iterator[Slip]:
    """The formula's right side, with this line's numbers for the letters that this line lacks."""
    head, read = formula.case.link.left.node, formula.case.setting.interpret
    if not head or head.kind != "sym" or (read(head) if read else head).key != scene.left.key:
        return
    repair = [_trimmed(splice, source) for splice in formula.splices]
    links = formula.case.reread(repair)
    general = links and links[0].right.node and formula.case.scene(links[0], scene)
    if not general or not (names := general.right.symbols - scene.right.symbols):
        return
    numbers = _numbers(scene.right, scene, source)
    known = {name for name in names if name in case.setting.definitions}
    spelled = {name: text for name in known if (text := _printed(scene.symbol(name), numbers))}
    if len(names - known) > 1:
        return
    side, printed = formula.case.link.right, case.link.right
    # A letter that has no value here may stand for any number of the line.
    for guess in [dict.fromkeys(names - known, n) for n in numbers] if names - known else [{}]:
        for digits in (2, 3):
            merged = frozenset(known - spelled.keys())
            filling = _Filling(scene, source, numbers, spelled | guess, merged, digits)
            splices = sorted([*repair, *filling.splices(general.right)])
            text = apply_splices(source.text(side.start, side.end), splices, side.start)
            yield Slip.of(Cause.SET_AGAIN, (printed.start, printed.end, text))
