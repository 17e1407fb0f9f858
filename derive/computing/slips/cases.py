"""A link, with all that is needed to judge it again after an edit."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import islice

from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link, on_branch, prepare
from derive.computing.evaluate import Valuation
from derive.computing.floats import estimate
from derive.computing.identity import is_complex, points
from derive.computing.programs import NOISE
from derive.computing.slips.edits import Print, Slip, Slips
from derive.computing.slips.probe import Probe, Scene
from derive.computing.trees import nodes_in, of_kind, substitute, symbols_in
from derive.errors import Undecidable
from derive.reading.formulas.nodes import CALCULUS, Node, branch
from derive.reading.statements import Statement
from derive.reading.tokens import Splice

_MOST_BLIND_TRIES = 80
_MOST_ESTIMATES = 400
_Mended = tuple[Finding, list[Link]] | None
#: Each set of premises, and each rule, tries the same edits.
_reread = lru_cache(maxsize=256)(Statement.reread)


@dataclass(frozen=True)
class Case:
    link: Link
    setting: Setting
    #: The link after an edit, followed by the other links of its chain; None if it falls apart.
    reread: Callable[[Sequence[Splice]], list[Link] | None]
    #: Only the right side may be edited, because the left is known to be sound.
    right_only: bool = False
    #: The rule, the weighing of evidence and the repair all try the same edits.
    _tried: dict[tuple[Splice, ...], _Mended] = field(default_factory=dict, init=False)
    _found: dict[Print, list[Slip]] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, statement: Statement, first: int, second: int, setting: Setting) -> Case:
        def reread(splices: Sequence[Splice]) -> list[Link] | None:
            again = _reread(statement, tuple(splices)) if splices else statement
            if again is None:
                return None
            others = (i for i in range(len(again.relations)) if not first <= i < second)
            return [Link.of(again, first, second), *(Link.of(again, i, i + 1) for i in others)]

        return cls(Link.of(statement, first, second), setting, reread, second > first + 1)

    @classmethod
    def across(cls, working: Statement, result: Statement, setting: Setting) -> Case:
        """The last side of one statement, against the value that the next gives to the same letter."""

        def joined(first: Statement, second: Statement) -> Link:
            return replace(Link.of(second, 0, 1), left=first.sides[-1])

        def edited(statement: Statement, splices: Sequence[Splice]) -> Statement | None:
            own = tuple(each for each in splices if statement.start <= each.start <= statement.end)
            return _reread(statement, own) if own else statement

        def reread(splices: Sequence[Splice]) -> list[Link] | None:
            first, second = edited(working, splices), edited(result, splices)
            return [joined(first, second)] if first and second else None

        return cls(joined(working, result), setting, reread)

    def scene(self, link: Link | None = None, like: Scene | None = None) -> Scene | None:
        """The equation for probing, unless calculus hides its parts."""
        if self.setting.blind:
            return None
        try:
            left, right = (branch(side, False) for side in prepare(link or self.link, self.setting))
        except Undecidable:
            return None
        if "int" in left.kinds | right.kinds or is_complex(left) or is_complex(right):
            return None
        if like:
            return like.with_sides(left, right)
        return Scene.where_defined(left, right, on_branch(self.setting, False))

    def editable(self, scene: Scene) -> tuple[Node, ...]:
        return (scene.right,) if self.right_only else (scene.left, scene.right)

    @property
    def sides(self) -> tuple[Node, ...]:
        sides = (self.link.right,) if self.right_only else (self.link.left, self.link.right)
        return tuple(side.node for side in sides if side.node)

    @cached_property
    def pool(self) -> list[str]:
        """The symbols that a wrong one may stand for."""
        read = (not self.setting.mechanical and self.setting.interpret) or (lambda side: side)
        own = symbols_in(*self.link.trees, *map(read, self.link.trees))
        model = symbols_in(*self.setting.definitions.values())
        return sorted(own) + sorted((model | set(self.setting.definitions)) - own)

    def slips(self, source: Print, scene: Scene | None) -> Iterator[Slip]:
        """Single slips that may explain why the link is false."""
        if self.setting.blind:
            yield from Slips(self.sides, source, self.pool, None).by_cost()[: 2 * _MOST_BLIND_TRIES]
            return
        found = None
        if scene and not self.setting.definitions and not scene.is_defined:
            scene = None
        if scene:
            for found in Slips(self.editable(scene), source, self.pool, Probe(scene)):
                yield found
        hidden = [part for part in nodes_in(*self.sides) if part.kind in CALCULUS]
        if (scene and not hidden) or (found and self.setting.definitions):
            return
        own = sorted({part.value for part in of_kind("sym", *self.sides) + hidden})
        every = Slips(self.sides, source, own, None).by_cost()
        try:
            if self.setting.interpret:
                raise Undecidable("its integrals are over a structure")
            yield from self._estimated(every)
        except Undecidable:
            inside = (
                s for s in every if any(p.start <= s.splices[0].start <= p.end for p in hidden)
            )
            yield from islice(inside, _MOST_BLIND_TRIES)

    def _estimated(self, slips: list[Slip]) -> Iterator[Slip]:
        """Sift slips one by one in floating point, where calculus or complex numbers defeat the
        probe.
        """
        left, right = sides = [branch(side, False) for side in self.link.trees]
        variable = next((p.value for p in of_kind("int", *sides) if len(p.args) == 1), "")
        definitions = on_branch(self.setting, False).definitions
        count = 1 if left.closed and right.closed else 16
        drawn = islice(points(left, right, self.setting.positive, self.setting.whole), count)
        valuations = [Valuation(definitions, point) for point in drawn if not point.signed]
        estimates = [
            (valuation, [estimate(side, valuation, variable, rough=False) for side in sides])
            for valuation in valuations
        ]
        estimates.sort(key=lambda entry: -sum(cmath.isfinite(v) + (not v.imag) for v in entry[1]))
        # At one point an integral may converge too slowly, or lie on another branch.
        is_fickle = any("int" in side.kinds and side.symbols for side in sides)
        pending = slips[:_MOST_ESTIMATES]
        for valuation, values in estimates[: 1 + 3 * is_fickle]:
            for slip in pending[:]:
                index = int(slip.splices[0].start >= self.link.right.start)
                if cmath.isfinite(values[1 - index]) and (edited := slip.undone_in(sides[index])):
                    value = estimate(edited, valuation, variable)
                    slack = 1e-2 if "int" in edited.kinds else 1e-3
                    if cmath.isclose(value, values[1 - index], rel_tol=slack, abs_tol=NOISE):
                        pending.remove(slip)
                        yield slip

    def left_in_model(self) -> Node:
        """The left side with the context's values put in: what the right side should be."""
        return substitute(prepare(self.link, self.setting)[0], self.setting.definitions)

    def mended(self, splices: Sequence[Splice]) -> _Mended:
        """The finding and the chain after an edit, if the link then holds."""
        key = tuple(splices)
        if key not in self._tried:
            mended = None
            if links := self.reread(splices):
                found = judge_link(links[0], replace(self.setting, spoiled={}, brief=True))
                mended = (found, links) if found.holds or found.inherits else None
            self._tried[key] = mended
        return self._tried[key]

    def own_slips(self, source: Print) -> Iterator[Slip]:
        """`slips` in its own scene. Once they have all been found, they are kept."""
        if source in self._found:
            yield from self._found[source]
            return
        found = []
        for slip in self.slips(source, self.scene()):
            found.append(slip)
            yield slip
        self._found[source] = found

    def explanations(
        self, source: Print, factors: bool = True
    ) -> Iterator[tuple[Slip, Finding, Link]]:
        """Single slips that do explain it. A factor too many explains so much that it is no
        evidence of a misprint, and can be left out.
        """
        for slip in self.own_slips(source):
            if (factors or slip.kind != "factor") and (mended := self.mended(slip.splices)):
                yield slip, mended[0], mended[1][0]
