"""Search for the edits that make a false claim true: one edit first, then two, then three."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, combinations, islice, pairwise

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import Link, on_branch
from derive.computing.comparing.rounding import OUTER_TOLERANCE
from derive.computing.slips.absurd import is_absurd
from derive.computing.slips.cases import Case
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.confusions import respell
from derive.computing.slips.edits import Print, Slip, Slips
from derive.computing.slips.probe import Probe, Scene
from derive.computing.slips.shapes import reshapings
from derive.computing.slips.terms import (
    coefficients,
    exchanges,
    factors,
    higher_derivatives,
    lost_differentials,
    unknown_factors,
)
from derive.computing.trees import nodes_in
from derive.reading.formulas.nodes import Node, all_whole, unsigned
from derive.reading.tokens import Splice
from derive.repair.fitting import MOST_TERMS, SPARE_POINTS, lost_terms, refitted
from derive.repair.instances import Formula, instances

#: Budgets are counted in nodes visited, not in seconds, so that the outcome is the same everywhere.
_RESHAPING_BUDGET = 6_000
_COMBINING_BUDGET = 20_000
_FITTING_BUDGET = 24_000
_MOST_CANDIDATES = 12
_ROUGH = 0.02
#: A line of fewer nodes is better mended in place than set again.
_SHORT = 35


@dataclass(frozen=True)
class Candidate:
    """Edits after which the claim was judged again, and held."""

    slips: tuple[Slip, ...]
    finding: Finding
    links: list[Link]

    @property
    def cost(self) -> float:
        """A slip that is repeated costs half the second time."""
        costs = {slip.cause: slip.cost for slip in self.slips}
        return (sum(costs.values()) + sum(slip.cost for slip in self.slips)) / 2

    @property
    def splices(self) -> list[Splice]:
        return sorted(splice for slip in self.slips for splice in slip.splices)


class _Everything(Probe):
    """A probe that lets every edit through, to list first edits together with their values."""

    def wanted(self, node: Node) -> None:
        return None

    def fits(self, node: Node, value: float) -> bool:
        return True


def _keys(link: Link) -> list[str]:
    return [side.key for side in link.trees]


def _says_nothing(link: Link, slips: tuple[Slip, ...]) -> bool:
    """Any formula can be edited into M = M."""
    left, right = link.trees
    if not left.symbols & right.symbols:
        return False
    is_lone, is_repeat = "sym" in (left.kind, right.kind), left.key == right.key
    return (is_lone and is_repeat) or (len(slips) > 1 and (is_lone or is_repeat))


def _apart(slips: tuple[Slip, ...]) -> bool:
    spans = sorted(splice[:2] for slip in slips for splice in slip.splices)
    return all(first[1] <= second[0] and first != second for first, second in pairwise(spans))


def _is_off_by_one(slip: Slip) -> bool:
    node = slip.node if slip.kind == "digit" else None
    return node is not None and abs(slip.value - float(node.value.value)) == 1


def recomputed(case: Case, finding: Finding, source: Print) -> Slip | None:
    """Print the right value in place of the result, or of a side that is one number."""
    side, result, expected = case.link.right.node, finding.result, finding.expected
    if not side or not result or not expected or "e" in expected or "°" in result.node.value.plain:
        return None
    node, start = result.node, result.node.start
    text = respell(source.of(node), expected.lstrip("-"), source.decimal)
    if (result.sign < 0) != expected.startswith("-"):
        if unsigned(side)[1] is not node:
            return None
        start, text = side.start, "-" * expected.startswith("-") + text
    cause = "recomputed" if finding.verdict == Verdict.INHERITED else "miscalculated"
    return Slip((Splice(start, node.end, text),), cause, 2.5, "value", node)


class Search:
    def __init__(self, case: Case, source: Print) -> None:
        self.case, self.source = case, source
        self.scene = case.scene()
        self.size = len(nodes_in(*case.sides)) + 10
        self._seen: set[tuple[Splice, ...]] = set()

    def verified(self, attempts: Iterable[tuple[Slip, ...]]) -> list[Candidate]:
        found: list[Candidate] = []
        nodes: set[tuple[object, ...]] = set()
        for slips in islice(attempts, 400):
            key = tuple(sorted(splice for slip in slips for splice in slip.splices))
            # Rounded and cut off are the same repair; the nearer value comes first.
            same = tuple(slip.node if slip.kind in ("digit", "value") else slip for slip in slips)
            if key in self._seen or same in nodes or not _apart(slips):
                continue
            self._seen.add(key)
            mended = self.case.mended(key)
            if (
                mended
                and not _says_nothing(mended[1][0], slips)
                and not is_absurd(self.case.link, mended[1][0], slips, self.source)
                and all(_keys(mended[1][0]) != _keys(other.links[0]) for other in found)
            ):
                found.append(Candidate(slips, *mended))
                nodes.add(same)
                if len(found) >= _MOST_CANDIDATES:
                    break
        return found

    def singly(self, slips: Iterable[Slip]) -> list[Candidate]:
        return self.verified((slip,) for slip in slips)

    def _last_edits(self, probe: Probe) -> Iterator[Slip]:
        sides = self.case.editable(probe.scene)
        return chain(
            Slips(sides, self.source, self.case.pool, probe),
            factors(sides, self.source, self.case.pool, probe),
        )

    def single(self, value: Slip | None) -> list[Candidate]:
        slips = chain(self.case.own_slips(self.source), [value] if value else [])
        if self.scene:
            printed = self.case.editable(self.scene), self.source, Probe(self.scene)
            slips = chain(slips, exchanges(*printed))
        if self.case.setting.test:
            slips = chain(slips, lost_differentials(self.case.sides, self.source))
        found, scene = self.singly(slips), self.scene
        if found or not scene or (scene.left.closed and scene.right.closed and scene.slack > 1e-6):
            return found
        return self.singly(coefficients(self.case.editable(scene), self.source, Probe(scene)))

    @cached_property
    def _shapes(self) -> list[Slip]:
        """The widest first."""
        return sorted(
            reshapings(self.case.sides, self.source),
            key=lambda slip: slip.splices[0].start - slip.splices[-1].end,
        )

    @cached_property
    def _reshapings(self) -> list[tuple[Slip, Scene | None]]:
        return list(self._reshaped(self._shapes[: _RESHAPING_BUDGET // self.size]))

    def _reshaped(self, slips: list[Slip]) -> Iterator[tuple[Slip, Scene | None]]:
        for slip in slips:
            links = self.case.reread(slip.splices)
            if links and links[0].left.node and links[0].right.node:
                yield slip, self._loosened(self.case.scene(links[0], self.scene))

    def _loosened(self, scene: Scene | None) -> Scene | None:
        """Where only rough agreement is asked, the sieve must not ask for more."""
        if scene and self.case.setting.approximate:
            scene.slack = max(scene.slack, _ROUGH)
        return scene

    def reshaped(self, further: bool) -> list[Candidate]:
        """One slip of shape; failing that, with `further`, one of shape and one other."""
        scenes = self._reshapings
        slips = [slip for slip, scene in scenes if scene is None or Probe(scene).balanced]
        if self.scene:
            sides = self.case.editable(self.scene)
            slips += factors(sides, self.source, self.case.pool, Probe(self.scene))
        if found := self.singly(slips):
            return found
        return self.verified(
            (first, last)
            for first, scene in scenes
            if scene and (further or first.cost <= 1)
            for last in self._last_edits(Probe(scene))
        )

    def combined(self) -> list[Candidate]:
        """Two or three slips. Like slips are tried first, because OCR repeats its mistakes."""
        scene = self.scene
        if scene is None:
            return []
        own = [name for name in self.case.pool if name in scene.left.symbols | scene.right.symbols]
        every = Slips(self.case.editable(scene), self.source, self.case.pool, _Everything(scene))

        def is_likely(slip: Slip) -> bool:
            is_own = slip.kind != "symbol" or any(slip.cause.endswith(name) for name in own)
            is_cheap = slip.cost <= 1.4 or (slip.cost <= 1.5 and self.size < 60 and is_own)
            return bool(slip.node) and (is_cheap or _is_off_by_one(slip))

        firsts = sorted(
            filter(is_likely, every),
            key=lambda slip: (slip.kind == "digit" and not _is_off_by_one(slip), slip.cost),
        )
        alike: defaultdict[str, list[Slip]] = defaultdict(list)
        for slip in firsts:
            alike[slip.cause].append(slip)
        pairs = [
            pair for group in sorted(alike.values(), key=len) for pair in combinations(group, 2)
        ]
        throughout = [tuple(group) for group in alike.values() if len(group) > 2]
        tries = min(_COMBINING_BUDGET // self.size, 250)
        for starts in (
            [(slip,) for slip in firsts],
            chain(throughout, pairs, combinations(firsts, 2)),
        ):
            if found := self.verified(self._completed(scene, islice(starts, tries))):
                return found
        return []

    def _completed(
        self, scene: Scene, starts: Iterator[tuple[Slip, ...]]
    ) -> Iterator[tuple[Slip, ...]]:
        for start in starts:
            probe = Probe(scene, {slip.node: slip.value for slip in start if slip.node})
            if probe.balanced:
                yield start
            every = Slips(self.case.editable(scene), self.source, self.case.pool, probe)
            for last in every if self.size > 45 or len(start) > 1 else self._last_edits(probe):
                if all(last.node is not slip.node for slip in start):
                    yield (*start, last)

    @cached_property
    def _points(self) -> list[Scene]:
        assert self.scene
        sides, setting = (self.scene.left, self.scene.right), on_branch(self.case.setting, False)
        # Every fourth point has small positive values.
        return [Scene(*sides, setting, 4 * k) for k in range(MOST_TERMS + 2 * SPARE_POINTS)]

    def _starts(self, scene: Scene) -> Iterator[tuple[tuple[Slip, ...], Scene]]:
        """What a fit of coefficients cannot find: another shape, or another exponent."""
        yield (), scene
        for slip in Slips((scene.right,), self.source, [], _Everything(scene)):
            if slip.kind == "exponent" and slip.node and slip.node.kind == "num":
                if slip.value == int(slip.value) < 7 and not slip.tree:
                    yield (slip,), scene
        # A fit is dear, so the commonest slip of shape comes first.
        likeliest = sorted(self._shapes, key=lambda slip: slip.cause != Cause.BRACKETS_LOST.words)
        yield from (((slip,), other) for slip, other in self._reshaped(likeliest) if other)

    def fitted(self) -> list[Candidate]:
        """Any number of wrong signs and coefficients, with at most one other slip."""
        if self.scene is None:
            return []
        for start, scene in islice(self._starts(self.scene), _FITTING_BUDGET // self.size):
            points = (point.with_sides(scene.left, scene.right) for point in self._points)
            slips = refitted(points, {s.node: s.value for s in start if s.node}, self.source)
            if slips and (found := self.verified([(*start, *slips)])):
                return found
        return self.singly(lost_terms(self._points, self.source))

    def relettered(self) -> list[Candidate]:
        """In a short formula, any letter of the model for a printed one, and one more slip."""
        if self.scene is None or self.size > 45:
            return []
        every = Slips((self.scene.right,), self.source, self.case.pool, _Everything(self.scene))
        starts = ((slip,) for slip in every if slip.kind == "symbol")
        found = self.verified(self._completed(self.scene, islice(starts, 100)))
        return list(filter(self.keeps_left, found))

    def keeps_left(self, candidate: Candidate) -> bool:
        return candidate.splices[0].start >= self.case.link.right.start

    def worked_again(self, formulas: Iterable[Formula]) -> list[Candidate]:
        scene = self.scene
        if scene is None or all_whole(scene.right) or self.size < _SHORT:
            return []
        for formula in formulas:
            for slip in instances(self.case, scene, formula, self.source):
                if found := self.singly([slip]):
                    return found
        return []

    def completed_by_value(self) -> list[Candidate]:
        """Any term of a sum can be made to fit so. Hence it is never offered without a rival."""
        if self.scene is None:
            return []
        found = self.singly(unknown_factors(self.scene.right, self.source, Probe(self.scene)))
        return found if len(found) > 1 else []


def _is_exact(candidate: Candidate) -> bool:
    finding = candidate.finding
    return finding.verdict == Verdict.PROVED or "random points" in finding.reason


def _is_coarse(finding: Finding) -> bool:
    """Cut off, 1.5 is 1; but nobody would correct 12 : 8 = 4 to 12 : 8 = 1."""
    if not finding.result or not finding.values or finding.verdict == Verdict.PROVED:
        return False
    true, printed = finding.values
    return finding.result.node.value.whole and abs(true - printed) > OUTER_TOLERANCE * abs(true)


def candidates(
    case: Case,
    finding: Finding,
    source: Print,
    result_is_sound: bool,
    formulas: Iterable[Formula] = (),
) -> list[Candidate]:
    """Several edits are tried only on equations in symbols: among numbers, they fit by chance."""
    search = Search(case, source)
    value = None if result_is_sound else recomputed(case, finding, source)
    if finding.verdict == Verdict.INHERITED and value:
        return Search(replace(case, right_only=True), source).singly([value])
    is_modelled, is_rough = finding.basis == "mechanics", case.setting.approximate
    # Few to try, whereas under an integral all other slips must be judged one by one.
    if is_modelled and (found := search.singly(higher_derivatives(case.sides, source))):
        return found
    found = [each for each in search.single(value) if not _is_coarse(each.finding)]
    if result_is_sound:
        found = [each for each in found if each.splices[0].start < case.link.right.start]
    # A slip of shape takes longer to look for, and would not outrank a wrong digit or sign.
    if not any(
        each.slips[0].kind in ("digit", "sign", "function")
        or (each.cost <= 1.4 and each.slips[0].kind == "exponent")
        for each in found
    ):
        found += [each for each in search.reshaped(further=False) if not _is_coarse(each.finding)]
    if not found and is_modelled and (found := search.worked_again(formulas)):
        return found
    if finding.symbolic and min((each.cost for each in found), default=9) >= 2:
        several = search.combined() or ([] if found else search.reshaped(further=True))
        found += [
            each for each in several if _is_exact(each) or (is_rough and search.keeps_left(each))
        ]
    if not found and finding.symbolic and is_modelled:
        found = list(filter(_is_exact, search.fitted() or search.relettered()))
    if not found and is_rough and not finding.symbolic:
        found = search.completed_by_value()
    return found
