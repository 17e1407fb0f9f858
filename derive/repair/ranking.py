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

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import Link, judge_link
from derive.computing.comparing.rounding import SURE_DIGITS, gives_digits
from derive.computing.degenerate import idle_parts
from derive.computing.slips import rare
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Slip
from derive.computing.trees import numbers_in, symbols_in
from derive.context.book import Book
from derive.context.following.in_force import InForce
from derive.context.following.quoted import Operand, operands
from derive.context.judged import Correction, Judged
from derive.context.judged import Evidence as Support
from derive.reading.formulas.nodes import Node
from derive.reading.numerals import Numeral
from derive.reading.statements import Statement
from derive.reading.tokens import Splice
from derive.repair.certainty import Witnesses, is_certain, is_stray
from derive.repair.instances import Formula
from derive.repair.operands import Above, against_letter, corrections, lost_zero, numbers_below
from derive.repair.search import Candidate, Search, candidates

#: How much cheaper the best repair must be than the next, to count as the only one.
_CLEAR_LEAD = 0.9
_NEARBY = 4_000
_SAME_SIZE = 4
#: What it costs to leave, or make, another link of the chain false.
_BROKEN = {Verdict.ERRATUM: 1.0, Verdict.IMPRECISE: 0.4}
_UNKNOWN = "not known: nothing in the text tells author, printer and OCR apart"
_LOOK_ALIKE = "likely OCR: a letter and a digit that look alike"
_CROSSED = "likely printer or OCR: the rest of the table goes on with the right value"
_IN_THE_ANSWER = "likely the answer: no slip in the exercise fits"
EITHER_PLACE = "either the exercise or its answer may be the wrong one"


@dataclass(frozen=True)
class Ranked:
    splices: list[Splice]
    cause: str
    origin: str
    unique: bool
    certain: bool = False
    #: The other cell of a table that it mends, in place of the claim's own.
    elsewhere: Correction | None = None


class Evidence:
    """Where the text prints each number and each expression."""

    def __init__(self, judged: list[Judged], book: Book) -> None:
        self.judged, self.source, self._sources = judged, book.source, book.text.document.sources
        self._book = book
        self._quoted: dict[Judged, dict[int, Operand]] = {}
        self._above: dict[Judged, Above] = {}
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

    def weigh(self, candidate: Candidate, judged: Judged, case: Case) -> tuple[float, str]:
        """The candidate's cost in the light of the text, and its likely origin."""
        cost = candidate.cost
        link = candidate.links[0]
        others = self._other_links(candidate.links[1:], judged, case)
        cost += sum(_BROKEN.get(found.verdict, 0) for found in others)
        cost -= 0.4 * min(
            self._alike[self._setting_of(candidate)] - 1 / len(self._found[judged]), 1.5
        )
        cost -= 0.3 * (candidate.finding.verdict == Verdict.PROVED)
        left, right = link.trees
        cost += 1.5 * (left.key == right.key and not left.closed)
        if candidate.finding.symbolic:
            is_read = len(case.link.trees) == 2
            cost += 1.5 * (is_read and idle_parts(left, right) > idle_parts(*case.link.trees))
            # A slip brings a stray letter in, so of two repairs that with fewer letters is right.
            cost += 0.05 * len(symbols_in(left, right))
        origin = _LOOK_ALIKE if all(map(_is_misread, candidate.slips)) else _UNKNOWN
        for slip in candidate.slips:
            if slip.kind in ("symbol", "shape", "factor") and not candidate.finding.symbolic:
                cost += 0.4  # Among numbers, another symbol can fit by chance.
            if slip.kind == "digit" and slip.value == 0:
                # A coefficient of 0 only makes the trouble vanish.
                cost += slip.node not in case.sides and bool(symbols_in(left, right))
            if slip.kind in ("digit", "value") and (new := _new_number(slip, link)):
                weight, shown = self._weigh_number(slip, new, candidate, judged)
                cost, origin = cost + weight, shown or origin
                if slip.node and (operand := self._operands(judged).get(slip.node.start)):
                    cost += against_letter(operand, new)
        for old_side, new_side in _changed(case.link, link):
            strange = new_side.symbols - symbols_in(*case.sides)
            cost += 0.4 * sum(
                not any(self._elsewhere(f"<{name}>", judged, _NEARBY // 8)) for name in strange
            )
            # Later lines that go on from a side as it is printed bear it out.
            cost += 0.5 * bool(self._elsewhere(old_side.key, judged, _NEARBY)[1])
            if any(self._elsewhere(new_side.key, judged, 10**9)):
                cost -= 0.6
                origin = "likely printer or OCR: the corrected form stands elsewhere in the text"
        if self._has_heirs(judged):
            origin = (
                "likely printer or OCR: later lines go on with the result of the right working"
                if mends_working(judged, candidate.splices)
                else "likely the author: later lines go on with the wrong value"
            )
        return cost, origin

    def _other_links(self, links: list[Link], judged: Judged, case: Case) -> list[Finding]:
        settings = [
            each.case.setting
            for each in self._chains.get(judged.statement, [])
            if each.case and each is not judged
        ]
        fitting = settings if len(settings) == len(links) else repeat(case.setting)
        return list(map(judge_link, links, fitting))

    def _has_heirs(self, judged: Judged) -> bool:
        return any(
            heir.finding.result
            or (heir.statement is not judged.statement and self.needs_repair(heir))
            for heir in self.heirs.get(judged.name, [])
        )

    def _witnesses(self, candidate: Candidate, judged: Judged, case: Case) -> Witnesses:
        slip, link = candidate.slips[0], candidate.links[0]
        printed = self._other_links((case.reread(()) or [])[1:], judged, case)
        edited = self._other_links(candidate.links[1:], judged, case)
        number = _new_number(slip, link) if slip.kind == "digit" else None
        changed = _changed(case.link, link)

        def recurs(side: Node) -> bool:
            return bool(side.args) and any(self._elsewhere(side.key, judged, _NEARBY))

        below = numbers_below(self._sources, judged.end, self.source.decimal)
        return Witnesses(
            chain=list(zip(printed, edited, strict=False)),
            numbers=(slip.node.value, number) if slip.node and number else None,
            nearby=[*self._near(judged).numbers, *below],
            old_form_recurs=any(recurs(old) for old, _ in changed),
            new_form_recurs=any(recurs(new) for _, new in changed),
            has_heirs=self._has_heirs(judged) and not mends_working(judged, candidate.splices),
            next_line_follows=judged.evidence == Support.BORNE_OUT,
            has_check_file=judged.rule == "model",
            is_stray=judged.evidence >= Support.TELLING and is_stray(candidate, case),
        )

    def _weigh_number(
        self, slip: Slip, number: Numeral, candidate: Candidate, judged: Judged
    ) -> tuple[float, str]:
        """What speaks for or against one number in place of another, and the origin that it shows."""
        assert slip.node
        printed, result, near = slip.node.value, judged.fault.result, self._near(judged)
        old = self._elsewhere(printed.value, judged, _NEARBY)
        new = self._elsewhere(number.value, judged, _NEARBY)
        is_result = result is not None and slip.node is result.node
        cost = 0.5 * (any(old) and not (is_result and not old[0])) - 0.4 * is_result
        if judged.fault.basis == "mechanics":
            cost -= 0.9 * any(new) + 0.5 * (is_result and slip.kind == "value")
        elif is_result:
            fit = candidate.finding.result
            cost += 0.8 * bool(fit and not gives_digits(fit.local, number)) - 0.9 * any(new)
            cost += self._weigh_size(printed, number, judged)
        else:
            # An operand is copied from above, where it may stand in the prose or in another unit.
            support = max(any(new), near.support(number))
            cost += 0.5 * (not any(old) and near.support(printed) == 1)
            if _only_moves_mark(printed, number) and support < 1:
                # Its digits speak for the printed number as much as for the new one.
                support *= 0.5 * (near.support(printed) < 1)
                cost += 0.6 * (not number.whole and number.plain.endswith("0"))  # 5,0 for 0,5
                # A lone digit is mostly a constant of the formula.
                cost += 0.5 * (len(printed.plain) == 1)
            cost -= 0.9 * support
        cost -= 0.5 * _only_adds_zero(printed, number) * (not _only_moves_mark(printed, number))
        if number.digits >= SURE_DIGITS and not old[1]:
            if new[1]:
                return cost, "likely printer or OCR: later lines go on with the right value"
            if new[0] or near.support(number) == 1:
                return cost, "likely printer or OCR: the right value stands earlier in the text"
        return cost, ""

    def _weigh_size(self, printed: Numeral, number: Numeral, judged: Judged) -> float:
        """An author goes on with a wrong digit, but hardly with a result that is ten times too
        large. Nor do the values of one letter differ so much.
        """
        if not number.value or 1 / _SAME_SIZE < printed.value / number.value < _SAME_SIZE:
            return 0
        below = numbers_below(self._sources, judged.end, self.source.decimal)
        recurs = len(printed.figures) > 1 and printed in (*below, *self._near(judged).numbers)
        head = judged.case.link.head if judged.case else ""
        own = self._book.once(InForce).values.get(head, [])
        sizes = [abs(each.size) for each in own if each.statement is not judged.statement]
        old, new = (
            any(1 / _SAME_SIZE < size / float(each.value or 1) < _SAME_SIZE for size in sizes)
            for each in (printed, number)
        )
        return 1.0 * recurs + 0.6 * (old - new)

    def _chance(self, candidate: Candidate, judged: Judged) -> float:
        """Some digit of some operand will give any short result. So the text must speak for it."""
        slip, result = candidate.slips[0], judged.fault.result
        if result is None or judged.fault.basis == "mechanics" or slip.kind != "digit":
            return 0
        number = _new_number(slip, candidate.links[0])
        if not number or not slip.node or slip.node is result.node or slip.node.value.digits < 2:
            return 0
        is_supported = (
            _only_moves_mark(slip.node.value, number)
            or any(self._elsewhere(number.value, judged, _NEARBY))
            or self._near(judged).support(number)
        )
        return 0.8 * (result.node.value.digits <= SURE_DIGITS and not is_supported)

    def _near(self, judged: Judged) -> Above:
        if judged not in self._above:
            self._above[judged] = Above.of(self._sources, judged.start, self.source.decimal)
        return self._above[judged]

    def _operands(self, judged: Judged) -> dict[int, Operand]:
        """Those that stand for a part of a formula in letters, by their places."""
        if judged not in self._quoted:
            statement, found = judged.statement, []
            if statement and judged.case and judged.rule != "model":
                force, sides = (
                    self._book.once(InForce),
                    (judged.case.link.left, judged.case.link.right),
                )
                position = self._book.positions.get(statement, 0)
                for each in self._book.statements[max(position - 1, 0) : position + 1]:
                    own = (at for at, side in enumerate(each.sides) if side in sides)
                    found += [operand for at in own for operand in operands(each, at, force)]
            self._quoted[judged] = {each.node.start: each for each in found}
        return self._quoted[judged]

    def needs_repair(self, heir: Judged) -> bool:
        """Not where it fails only through a side that its erratum's own repair puts right."""
        return not heir.finding.shares_slip

    def search(self, judged: Judged) -> None:
        """Find an erratum's candidates. All are found before any is ranked, since each is evidence
        for its like.
        """
        case, fault = judged.case, judged.fault
        if not case or judged.remedy or fault.basis == "dimension":
            return
        found = candidates(case, fault, self.source, judged.result_is_sound, self._formulas(judged))
        self._found[judged] = found
        if fault.verdict != Verdict.INHERITED:
            found += [] if fault.symbolic else self._among_numbers(judged, case, found)
            for candidate in found:
                self._alike[self._setting_of(candidate)] += 1 / len(found)

    def _among_numbers(self, judged: Judged, case: Case, found: list[Candidate]) -> list[Candidate]:
        """Operands that stand above, and decimal marks that were read as signs."""
        search = Search(case, self.source)
        sound = case.link.right.node if judged.result_is_sound else None
        sides = [side for side in case.sides if side is not sound]
        slips = list(rare.decimal_marks(sides, self.source))
        if search.scene and judged.fault.basis != "mechanics":
            slips += lost_zero(judged.fault, self.source)
            slips += corrections(self._operands(judged).values(), self.source)
            slips += self._near(judged).operands(sides, judged.fault, self.source, search.scene)
        known = [each.splices for each in found]
        return search.singly(slip for slip in slips if sorted(slip.splices) not in known)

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
            origin = EITHER_PLACE if posed.own_slips else _IN_THE_ANSWER
            is_alone = len(posed.answer_slips) == 1 and not posed.own_slips
            return [Ranked(list(s.splices), s.cause, origin, is_alone) for s in posed.answer_slips]
        if judged.corrections:
            return [
                Ranked(
                    list(each.splices),
                    each.cause,
                    _CROSSED if each.is_borne_out else _UNKNOWN,
                    each.is_singled_out,
                    each.is_borne_out and judged.finding.verdict == Verdict.ERRATUM,
                    each if each.start != judged.start else None,
                )
                for each in judged.corrections
            ]
        if slip := judged.remedy:
            return [Ranked(list(slip.splices), slip.cause, _UNKNOWN, True, not judged.assumptions)]
        case, found = judged.case, self._found.get(judged)
        if case is None or not found:
            return []
        plain = [(*self.weigh(each, judged, case), each) for each in found]
        weighed = sorted(
            ((cost + self._chance(each, judged), origin, each) for cost, origin, each in plain),
            key=lambda entry: (round(entry[0], 6), -entry[2].splices[0].start),
        )
        weighed = [entry for entry in weighed if entry[0] <= weighed[0][0] + 2][:5]
        # That a rival may fit by chance puts it second, but does not rule it out.
        rivals = (cost for cost, _, each in plain if each is not weighed[0][2])
        alone = all(cost - weighed[0][0] >= _CLEAR_LEAD for cost in rivals)
        best, file = weighed[0][2], self._sources.file_at(judged.start)
        # A check file bears out every repair that fits, so the best must also stand alone.
        certain = (
            alone
            and not any(file.is_repeated(start, end) for start, end, _ in best.splices)
            and is_certain(best, self._witnesses(best, judged, case))
        )
        return [
            Ranked(
                each.splices,
                "; ".join(dict.fromkeys(slip.cause for slip in each.slips)),
                origin,
                alone and rank == 0,
                certain and rank == 0,
            )
            for rank, (_, origin, each) in enumerate(weighed)
        ]


def mends_working(judged: Judged, splices: list[Splice]) -> bool:
    """The edit leaves the printed result as it is, and puts right the numbers that lead to it."""
    result, case = judged.fault.result, judged.case
    if result is None or case is None or judged.derived or judged.fault.basis == "mechanics":
        return False
    left, right = case.link.left, case.link.right
    working = right if result.node.start < right.start else left
    return all(working.start <= each.start and each.end <= working.end for each in splices)


def _new_number(slip: Slip, link: Link) -> Numeral | None:
    start, nodes = slip.splices[0].start, numbers_in(*link.trees) if slip.node else []
    numbers = (node.value for node in nodes if node.start <= start + 1 and node.end >= start)
    return next(numbers, None)


def _changed(printed: Link, mended: Link) -> list[tuple[Node, Node]]:
    pairs = (printed.left.node, mended.left.node), (printed.right.node, mended.right.node)
    return [(old, new) for old, new in pairs if old and new and old.key != new.key]


def _only_moves_mark(printed: Numeral, number: Numeral) -> bool:
    return printed.figures == number.figures


def _only_adds_zero(printed: Numeral, number: Numeral) -> bool:
    """Of all digits, a zero is the one most often lost."""
    plain = number.plain
    return printed.plain in (plain[:at] + plain[at + 1 :] for at, e in enumerate(plain) if e == "0")


def _is_misread(slip: Slip) -> bool:
    """A compositor takes one digit for another as OCR does, but hardly a letter for a digit."""
    right, _, printed = slip.cause.partition(" read as ")
    return len(right) == len(printed) == 1 and right.isdigit() != printed.isdigit()
