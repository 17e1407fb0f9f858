"""The slips without which a line would have followed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from derive.computing.analysis.laws import has_ellipsis
from derive.computing.comparing.findings import Setting
from derive.computing.comparing.links import Link
from derive.computing.consequence.differentials import Calculus
from derive.computing.degenerate import degenerate_parts, idle_parts
from derive.computing.programs import FAILURES
from derive.computing.slips.cases import Case
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.edits import Print, Slip
from derive.computing.slips.probe import Probe
from derive.computing.slips.terms import sifted, unsifted
from derive.context import cues
from derive.context.equation_forms import is_vacuous
from derive.context.following.attempts import Attempt
from derive.context.following.derivations import Derivation, Way
from derive.context.following.lines import Line
from derive.errors import Undecidable
from derive.reading.formulas.nodes import all_whole

_MOST_SIFTED, _MOST_UNSIFTED = 8, 150
_AGREED = 1e-8


@lru_cache(maxsize=256)
def _without(target: Line, slip: Slip) -> Line | None:
    """As it would be read but for the slip, if the trees alone tell. Each attempt asks again."""
    left, right = (replace(s, node=s.node and slip.undone_in(s.node)) for s in target.sides)
    return replace(target, sides=(left, right)) if left.node and right.node else None


def _holds_at_point(attempt: Attempt, calculus: Calculus, case: Case, slip: Slip) -> bool:
    """One evaluation, where the premises hold, spares nearly all of the full tests."""
    target, point = attempt.target, attempt.point or {}
    try:
        line = _without(target, slip)
        # The value of a function is known by its print, and a factor made 1 is still in the tree.
        if not line or (slip.kind == "factor" and not line.read(calculus).unknowns <= point.keys()):
            links = case.reread(slip.splices)
            if not links or not (links[0].left.node and links[0].right.node):
                return False
            line = replace(target, sides=(links[0].left, links[0].right))
        equation = attempt.derivation.problem(line)[0] if line.has_binder else line.read(calculus)
        if not equation.unknowns <= point.keys():
            # The point has no value for a differential that the print has lost.
            return slip.cause == Cause.DIFFERENTIAL_LOST.words
        value, size = equation.residual(point)
    except (Undecidable, *FAILURES):
        return False
    return abs(value) <= _AGREED * size


def _candidates(
    attempt: Attempt, case: Case, source: Print, dearest: float, is_wanted: Callable[[Slip], bool]
) -> Iterator[Slip]:
    target, lines = attempt.target, attempt.derivation.premises

    def listed() -> Iterator[Slip]:
        pool = sorted(target.symbols.union(*(line.symbols for line in lines)))
        return (each for each in unsifted(case.sides, source, pool) if each.cost <= dearest)

    if attempt.derivation.way == Way.SOLVES:
        if lines[0].notes.operators and cues.gives_solution(target.statement):
            yield from filter(is_wanted, islice(listed(), _MOST_UNSIFTED))
        return
    scene = case.scene() if case.setting.definitions else None
    if scene:
        scene.slack = _AGREED if all_whole(scene.left, scene.right) else scene.slack
        found = sifted(source, case.pool, Probe(scene))[:_MOST_SIFTED]
        yield from (each for each in found if each.cost <= dearest and is_wanted(each))
    # The probe sees a derivative or an ellipsis as one letter, and knows no complex values.
    # The terms that an ellipsis leaves out can only come of a premise that has such terms.
    is_dotted = any(map(has_ellipsis, target.trees)) and any(
        line.has_binder or any(map(has_ellipsis, line.trees)) for line in lines
    )
    if is_dotted or ((not scene or target.notes.operators) and not target.has_binder):
        slips = filter(is_wanted, islice(listed(), _MOST_UNSIFTED // 3))
        calculus = attempt.derivation.calculus(target)
        yield from (each for each in slips if _holds_at_point(attempt, calculus, case, each))


def _is_plausible(slip: Slip, attempt: Attempt, printed: Link, mended: Link) -> bool:
    before, after = attempt.target.trees, (mended.left.node, mended.right.node)
    assert after[0] and after[1]
    return not (
        is_vacuous(slip, printed, mended)
        or (slip.only_scales and any(line.unit for line in attempt.derivation.premises))
        or idle_parts(after[0], after[1]) > idle_parts(*before)
        or degenerate_parts(after[0], after[1]) > degenerate_parts(*before)
    )


def premise_at_fault(
    attempt: Attempt, setting: Setting, source: Print
) -> Iterator[tuple[Line, Case, Line]]:
    """Each premise that one slip would reconcile with the line: as printed, to repair, and mended."""
    lines = attempt.derivation.premises
    for line in lines if attempt.derivation.way == Way.FOLLOWS else ():
        if line.ancestors or line.corrects:
            continue
        index = line.statement.sides.index(line.sides[0])
        if line.statement.sides[index + 1 : index + 2] != [line.sides[1]]:
            continue
        others = (attempt.target, *(each for each in lines if each is not line))
        turned = Derivation(Way.FOLLOWS, others)
        if point := turned.outcome(line).point:
            reverse = replace(attempt, target=line, derivation=turned, point=point)
            case = Case.of(line.statement, index, index + 1, reverse.setting(setting))
            found = explanations(reverse, case, source, Cause.FACTOR_LOST.cost)
            yield from ((line, case, mended) for _, mended in found)


def explanations(
    attempt: Attempt,
    case: Case,
    source: Print,
    dearest: float,
    is_wanted: Callable[[Slip], bool] = bool,
) -> Iterator[tuple[Slip, Line]]:
    """Those up to some cost, each with the line as it would be without the slip."""
    target = attempt.target
    for slip in _candidates(attempt, case, source, dearest, is_wanted):
        if (mended := case.mended(slip.splices)) and _is_plausible(
            slip, attempt, case.link, mended[1][0]
        ):
            line = replace(target, sides=(mended[1][0].left, mended[1][0].right))
            if not Derivation(Way.FOLLOWS, ()).outcome(line).holds:
                yield slip, line
