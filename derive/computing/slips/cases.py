"""A link, with all that is needed to judge it again after an edit."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link, on_branch, prepare
from derive.computing.evaluate import Valuation
from derive.computing.floats import estimate
from derive.computing.identity import is_complex, points
from derive.computing.slips.edits import Print, Slip, Slips
from derive.computing.slips.probe import Probe, Scene
from derive.computing.trees import substitute
from derive.errors import Undecidable
from derive.reading.formulas.nodes import CALCULUS, Node, branch
from derive.reading.statements import Statement
from derive.reading.tokens import Splice

_MOST_BLIND_TRIES = 80
_MOST_ESTIMATES = 400


@dataclass(frozen=True)
class Case:
    link: Link
    setting: Setting
    #: The link after an edit, followed by the other links of its chain; None if it falls apart.
    reread: Callable[[Sequence[Splice]], list[Link] | None]
    #: Only the right side may be edited, because the left is known to be sound.
    right_only: bool = False

    @classmethod
    def of(cls, statement: Statement, first: int, second: int, setting: Setting) -> Case:
        def reread(splices: Sequence[Splice]) -> list[Link] | None:
            again = statement.reread(splices) if splices else statement
            if again is None:
                return None
            others = [
                Link.of(again, i, i + 1)
                for i in range(len(again.relations))
                if not first <= i < second
            ]
            return [Link.of(again, first, second), *others]

        return cls(Link.of(statement, first, second), setting, reread, second > first + 1)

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
        return (
            like.with_sides(left, right)
            if like
            else Scene.where_defined(left, right, on_branch(self.setting, False))
        )

    @property
    def sides(self) -> tuple[Node, ...]:
        nodes = (
            (self.link.right.node,)
            if self.right_only
            else (self.link.left.node, self.link.right.node)
        )
        return tuple(node for node in nodes if node is not None)

    @cached_property
    def pool(self) -> list[str]:
        """The symbols that a wrong one may stand for."""
        read = (not self.setting.mechanical and self.setting.interpret) or (lambda side: side)
        own = {
            name
            for side in (self.link.left, self.link.right)
            if side.node
            for name in side.node.symbols | read(side.node).symbols
        }
        model = {name for value in self.setting.definitions.values() for name in value.symbols}
        return sorted(own) + sorted((model | set(self.setting.definitions)) - own)

    def slips(self, source: Print, scene: Scene | None) -> Iterator[Slip]:
        """Single slips that may explain why the link is false."""
        if self.setting.blind:
            unsifted = Slips(self.sides, source, self.pool, None)
            yield from sorted(unsifted, key=lambda slip: slip.cost)[: 2 * _MOST_BLIND_TRIES]
            return
        found = None
        if scene and not self.setting.definitions and not scene.is_defined:
            scene = None
        if scene:
            for found in Slips(
                (scene.right,) if self.right_only else (scene.left, scene.right),
                source,
                self.pool,
                Probe(scene),
            ):
                yield found
        if (scene and not any(side.kinds & CALCULUS for side in self.sides)) or (
            found and self.setting.definitions
        ):
            return
        own = sorted(
            {p.value for side in self.sides for p in side.walk() if p.kind in ("sym", *CALCULUS)}
        )
        every = sorted(Slips(self.sides, source, own, None), key=lambda slip: slip.cost)
        try:
            if self.setting.interpret:
                raise Undecidable("its integrals are over a structure")
            yield from self._estimated(every)
        except Undecidable:
            hidden = [p for side in self.sides for p in side.walk() if p.kind in CALCULUS]
            inside = (
                slip
                for slip in every
                if any(p.start <= slip.splices[0].start <= p.end for p in hidden)
            )
            yield from islice(inside, _MOST_BLIND_TRIES)

    def _estimated(self, slips: list[Slip]) -> Iterator[Slip]:
        """Sift slips one by one in floating point, where calculus or complex numbers defeat the
        probe.
        """
        assert self.link.left.node and self.link.right.node
        sides = [branch(side, False) for side in (self.link.left.node, self.link.right.node)]
        variable = next(
            (
                p.value
                for side in sides
                for p in side.walk()
                if p.kind == "int" and len(p.args) == 1
            ),
            "",
        )
        definitions = on_branch(self.setting, False).definitions
        is_closed = all(side.closed for side in sides)
        drawn = islice(
            points(sides[0], sides[1], self.setting.positive, self.setting.whole),
            1 if is_closed else 16,
        )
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
                    if cmath.isclose(
                        estimate(edited, valuation, variable),
                        values[1 - index],
                        rel_tol=1e-2 if "int" in edited.kinds else 1e-3,
                        abs_tol=1e-9,
                    ):
                        pending.remove(slip)
                        yield slip

    def left_in_model(self) -> Node:
        """The left side with the context's values put in: what the right side should be."""
        return substitute(prepare(self.link, self.setting)[0], self.setting.definitions)

    def mended(self, splices: Sequence[Splice]) -> tuple[Finding, list[Link]] | None:
        """The finding and the chain after an edit, if the link then holds."""
        key = tuple(splices)
        if key not in self._tried:
            self._tried[key] = self._mended(splices)
        return self._tried[key]

    @cached_property
    def _tried(self) -> dict[tuple[Splice, ...], tuple[Finding, list[Link]] | None]:
        """The rule, the weighing of evidence and the repair all try the same edits."""
        return {}

    def _mended(self, splices: Sequence[Splice]) -> tuple[Finding, list[Link]] | None:
        links = self.reread(splices)
        if not links:
            return None
        found = judge_link(links[0], replace(self.setting, spoiled={}))
        return (found, links) if found.holds or found.inherits else None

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

    @cached_property
    def _found(self) -> dict[Print, list[Slip]]:
        return {}

    def explanations(
        self, source: Print, factors: bool = True
    ) -> Iterator[tuple[Slip, Finding, Link]]:
        """Single slips that do explain it. A factor too many explains so much that it is no
        evidence of a misprint, and can be left out.
        """
        for slip in self.own_slips(source):
            if (factors or slip.kind != "factor") and (mended := self.mended(slip.splices)):
                yield slip, mended[0], mended[1][0]
