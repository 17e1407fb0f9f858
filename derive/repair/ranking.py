"""Rank the repairs of an erratum by the evidence in the rest of the text, and name the likely
cause.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.links import Link, judge_link
from derive.computing.oddities import idle_parts
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Print, Slip
from derive.context.judged import Judged
from derive.exact import Fraction
from derive.reading.formulas.nodes import Node
from derive.reading.statements import Statement
from derive.reading.tokens import Splice
from derive.repair.instances import Formula
from derive.repair.search import Candidate, candidates

#: How much cheaper the best repair must be than the next, to count as the only one.
_CLEAR_LEAD = 0.9
_NEARBY = 4_000
EITHER_PLACE = "either the exercise or its answer may be the wrong one"


@dataclass(frozen=True)
class Ranked:
    splices: list[Splice]
    cause: str
    origin: str
    unique: bool


class Evidence:
    """Where the text prints each number and each expression."""

    def __init__(self, judged: list[Judged], source: Print) -> None:
        self.judged, self.source = judged, source
        self._found: dict[Judged, list[Candidate]] = {}
        self._alike: defaultdict[tuple[str, ...], float] = defaultdict(float)
        self.heirs: defaultdict[str, list[Judged]] = defaultdict(list)
        self._chains: defaultdict[Statement | None, list[Judged]] = defaultdict(list)
        for each in judged:
            if each.statement:
                self._chains[each.statement].append(each)
            if each.finding.inherits:
                self.heirs[each.finding.inherits].append(each)

    @cached_property
    def _places(self) -> dict[object, list[int]]:
        places: defaultdict[object, set[int]] = defaultdict(set)
        for each in self.judged:
            for side in each.case.sides if each.case else ():
                for node in side.walk():
                    if node.kind == "num" and node.value.digits > 1:
                        places[node.value.value].add(node.start)
                    elif node.kind == "sym":
                        places[node.key].add(node.start)
                if side.symbols and side.args:
                    places[side.key].add(side.start)
        return {key: sorted(starts) for key, starts in places.items()}

    def _elsewhere(self, key: object, judged: Judged, reach: int) -> tuple[int, int]:
        """How often it is printed before the claim, and after it."""
        starts = self._places.get(key, [])
        before = bisect_left(starts, judged.start) - bisect_left(starts, judged.start - reach)
        return before, bisect_right(starts, judged.end + reach) - bisect_right(starts, judged.end)

    def _number(
        self, slip: Slip, judged: Judged, link: Link
    ) -> tuple[tuple[int, int], tuple[int, int]]:
        """Where else the printed number stands, and where else the corrected one."""
        start = slip.splices[0].start
        numbers = (
            n
            for side in (link.left, link.right)
            if side.node
            for n in side.node.walk()
            if n.kind == "num"
        )
        new: Fraction | None = next(
            (n.value.value for n in numbers if n.start <= start + 1 and n.end >= start), None
        )
        assert slip.node
        return self._elsewhere(slip.node.value.value, judged, _NEARBY), self._elsewhere(
            new, judged, _NEARBY
        )

    def weigh(self, candidate: Candidate, judged: Judged, case: Case) -> tuple[float, str]:
        """The candidate's cost in the light of the text, and its likely origin."""
        cost = candidate.cost
        link = candidate.links[0]
        settings = [
            each.case.setting
            for each in self._chains.get(judged.statement, [])
            if each.case and each is not judged
        ]
        others = zip(
            candidate.links[1:],
            settings if len(settings) == len(candidate.links) - 1 else repeat(case.setting),
            strict=False,
        )
        cost += sum(judge_link(other, setting).verdict in FLAGGED for other, setting in others)
        cost -= 0.4 * min(
            self._alike[self._setting_of(candidate)] - 1 / len(self._found[judged]), 1.5
        )
        cost -= 0.3 * (candidate.finding.verdict == Verdict.PROVED)
        if (
            link.left.node
            and link.right.node
            and link.left.node.key == link.right.node.key
            and not link.left.node.closed
        ):
            cost += 1.5
        if link.left.node and link.right.node and case.link.left.node and case.link.right.node:
            printed = idle_parts(case.link.left.node, case.link.right.node)
            cost += 1.5 * (
                candidate.finding.symbolic and idle_parts(link.left.node, link.right.node) > printed
            )
        ocr = all("read as" in slip.cause for slip in candidate.slips)
        origin = (
            "likely OCR: the glyphs look alike"
            if ocr
            else "likely OCR or printer; only a scan can tell"
        )
        for slip in candidate.slips:
            if slip.kind in ("symbol", "shape", "factor") and not candidate.finding.symbolic:
                cost += 0.4  # Among numbers, another symbol can fit by chance.
            if slip.kind == "digit" and slip.value == 0 and link.left.node and link.right.node:
                # A coefficient of 0 only makes the trouble vanish.
                cost += slip.node not in case.sides and bool(
                    link.left.node.symbols | link.right.node.symbols
                )
            if slip.kind == "value":
                origin = "likely the author"
            if slip.kind in ("digit", "value") and slip.node:
                old, new = self._number(slip, judged, link)
                is_result = (
                    judged.fault.result is not None and slip.node is judged.fault.result.node
                )
                cost -= (
                    0.4 * is_result
                    + 0.9 * any(new)
                    - 0.5 * (any(old) and not (is_result and not old[0]))
                )
                if is_result and slip.kind == "value" and judged.fault.basis == "mechanics":
                    cost -= 0.5
                if new[1] and not old[1]:
                    origin = "likely printer or OCR: later lines go on with the right value"
                elif new[0] and not old[1]:
                    origin = "likely printer or OCR: the right value stands earlier in the text"
        for old_side, new_side in ((case.link.left, link.left), (case.link.right, link.right)):
            if old_side.node and new_side.node:
                strange = new_side.node.symbols - {
                    name for side in case.sides for name in side.symbols
                }
                cost += 0.4 * sum(
                    not any(self._elsewhere(f"<{name}>", judged, _NEARBY // 8)) for name in strange
                )
            if (
                _changed(old_side.node, new_side.node)
                and new_side.node
                and any(self._elsewhere(new_side.node.key, judged, 10**9))
            ):
                cost -= 0.6
                origin = "likely printer or OCR: the corrected form stands elsewhere in the text"
        if any(
            heir.finding.result
            or (heir.statement is not judged.statement and self.needs_repair(heir))
            for heir in self.heirs.get(judged.name, [])
        ):
            origin = "likely the author: later lines go on with the wrong value"
        return cost, origin

    def needs_repair(self, heir: Judged) -> bool:
        """Not where it fails only through a side that its erratum's own repair puts right."""
        return not heir.finding.shares_slip

    def search(self, judged: Judged) -> None:
        """Find an erratum's candidates. All are found before any is ranked, since each is evidence
        for its like.
        """
        if judged.case and not judged.remedy and judged.fault.basis != "dimension":
            found = self._found[judged] = candidates(
                judged.case,
                judged.fault,
                self.source,
                judged.result_is_sound,
                self._formulas(judged),
            )
            for candidate in found if judged.fault.verdict != Verdict.INHERITED else []:
                self._alike[self._setting_of(candidate)] += 1 / len(found)

    def _formulas(self, judged: Judged) -> Iterator[Formula]:
        """The equations of the mechanics before a claim, the nearest first, each put right."""
        for each in reversed(self.judged):
            if each.case and each.end <= judged.start and each.finding.basis == "mechanics":
                if each.finding.holds:
                    yield Formula(each.case)
                elif found := self._found.get(each):
                    yield Formula(each.case, min(found, key=lambda one: one.cost).splices)

    def _setting_of(self, candidate: Candidate) -> tuple[str, ...]:
        return tuple(
            f"{self.source.text(max(start - 12, 0), end)}→{text}"
            for start, end, text in candidate.splices
        )

    def repairs(self, judged: Judged) -> list[Ranked]:
        if posed := judged.posed:
            origin = (
                EITHER_PLACE
                if posed.own_slips
                else "likely the answer: no slip in the exercise fits"
            )
            is_alone = len(posed.answer_slips) == 1 and not posed.own_slips
            return [Ranked(list(s.splices), s.cause, origin, is_alone) for s in posed.answer_slips]
        if judged.remedy:
            return [
                Ranked(
                    list(judged.remedy.splices),
                    judged.remedy.cause,
                    "likely OCR or printer; only a scan can tell",
                    True,
                )
            ]
        case, found = judged.case, self._found.get(judged)
        if case is None or not found:
            return []
        weighed = sorted(
            ((*self.weigh(each, judged, case), each) for each in found),
            key=lambda entry: (round(entry[0], 6), -entry[2].splices[0].start),
        )
        weighed = [entry for entry in weighed if entry[0] <= weighed[0][0] + 2][:5]
        alone = len(weighed) == 1 or weighed[1][0] - weighed[0][0] >= _CLEAR_LEAD
        return [
            Ranked(
                each.splices,
                "; ".join(dict.fromkeys(slip.cause for slip in each.slips)),
                origin,
                alone and rank == 0,
            )
            for rank, (_, origin, each) in enumerate(weighed)
        ]


def _changed(old: Node | None, new: Node | None) -> bool:
    return old is not None and new is not None and old.key != new.key
