"""Judge one equation between two trees, with the rules for printed numbers."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from itertools import islice

from derive.basics.exact import Fraction, from_digits
from derive.claims import Verdict
from derive.computing.comparing import rounding
from derive.computing.comparing.findings import Finding, Result, Setting
from derive.computing.comparing.misquotation import misquotation
from derive.computing.comparing.operands import Literal, Operands
from derive.computing.evaluate import Point, Valuation, certain, evaluate
from derive.computing.identity import Identity, identity, points, prove
from derive.computing.intervals import Interval, Value, gap, hull, middle, overlap, reciprocal
from derive.computing.trees import numbers_in
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, all_whole, difference, is_bare_number, unsigned
from derive.reading.numerals import fixed, significant


def compare(left: Node, right: Node, setting: Setting, approximate: bool = False) -> Finding:
    """Raises Undecidable where a side has no value."""
    return _Comparison(left, right, setting, approximate).finding()


def show(value: Value, digits: int = 6) -> str:
    return significant(middle(value), digits)


class _Comparison(Operands):
    def __init__(self, left: Node, right: Node, setting: Setting, approximate: bool) -> None:
        super().__init__(left, right, setting)
        self.approximate = approximate or setting.approximate or "about" in right.kinds
        if not self.used.isdisjoint(setting.mechanical):
            self.basis = "mechanics"
        else:
            self.basis = "algebra" if self.symbolic else "arithmetic"
        self.points: list[Point | None] = [None]

    def _finding(self, verdict: Verdict, reason: str) -> Finding:
        return Finding(verdict, reason, self.basis, symbolic=self.symbolic)

    def finding(self) -> Finding:
        return self._symbolic() if self.symbolic else self._numeric()

    def _symbolic(self) -> Finding:
        setting, numbers = self.setting, numbers_in(self.left, self.right)
        may_be_rounded = (
            self.approximate
            or any(not n.value.whole or setting.earlier(n) for n in numbers)
            or rounding.result_of(self.right)
        )
        is_brief = setting.brief and not may_be_rounded
        found = identity(self.left, self.right, setting, is_brief)
        source = (
            f"it follows from the {'mechanics' if self.basis == 'mechanics' else 'definitions'}"
        )
        if found.status == "proved":
            return self._finding(
                Verdict.PROVED, source if self.used else "both sides have the same normal form"
            )
        if found.status == "sampled":
            return self._finding(Verdict.CONFIRMED, "it holds at random points, but was not proved")
        if found.status == "partly" and (not self.used or (found.point and found.point.signed)):
            return Finding(
                Verdict.UNCHECKED,
                "it holds for some ranges of its symbols and not for others",
                suspected=None if found.point and found.point.signed else self._refuted(found),
            )
        if may_be_rounded:
            drawn = islice(points(self.left, self.right, setting.positive), 8)
            self.points = [point for point in drawn if not point.signed]
            try:
                rounded = self._by_result() or self._by_overlap()
            except Undecidable:
                rounded = None
            if rounded and (rounded.verdict != Verdict.ERRATUM or rounded.result):
                return rounded
        return self._finding(Verdict.ERRATUM, "") if is_brief else self._refuted(found)

    def _refuted(self, found: Identity) -> Finding:
        assert found.point and found.values
        first, second = found.values
        witness = {name: str(found.point.value(name)) for name in sorted(self.free)}
        witness |= {"left side": show(first), "right side": show(second)}
        ratio = None
        try:
            other = Valuation(
                self.setting.definitions, replace(found.point, number=found.point.number + 4)
            )
            here = second * reciprocal(first)
            there = evaluate(self.right, other) * reciprocal(evaluate(self.left, other))
            ratio = middle(here) if overlap(here, there) else None
        except Undecidable:
            pass
        is_modelled = self.basis == "mechanics"
        reason = "it does not follow from the mechanics" if is_modelled else "the sides differ"
        if ratio:
            reason += f": the right side is {significant(ratio, 4)} times the left"
        return replace(self._finding(Verdict.ERRATUM, reason), witness=witness, ratio=ratio)

    def _numeric(self) -> Finding:
        setting = self.setting
        valuation = Valuation(setting.definitions, digits=setting.digits)
        first, second = certain(self.left, valuation), certain(self.right, valuation)
        equal = overlap(first, second)
        if equal and (isinstance(first, Interval) or isinstance(second, Interval)):
            if not prove(self.left, self.right, setting.definitions, frozenset()):
                if overlap(certain(difference(self.left, self.right), valuation), Fraction(0)):
                    return self._finding(
                        Verdict.CONFIRMED, "the sides agree to all the digits computed"
                    )
                equal = False
        if equal and not setting.results:
            return self._finding(Verdict.PROVED, "exactly equal")
        found = self._by_result() or self._by_overlap()
        is_quoted = self.basis == "mechanics" and self.right.closed and not found.result
        if is_quoted and found.verdict == Verdict.CONFIRMED:
            if not equal and (reason := misquotation(self.right, first, setting)):
                return self._finding(Verdict.IMPRECISE, reason)
        if equal and found.verdict != Verdict.INHERITED:
            return replace(
                found, verdict=Verdict.PROVED, reason="exactly equal", expected=None, witness=None
            )
        return found

    def _by_result(self) -> Finding | None:
        """Where one side is a single computed number, judge that number by its digits."""
        side, other = self.right, self.left
        if is_bare_number(other) and not is_bare_number(side):
            side, other = other, side
        located = rounding.result_of(side)
        if located is None:
            return None
        number, power = located

        def implied(
            literal: Literal | None, as_printed: bool = False, point: Point | None = self.points[0]
        ) -> Value:
            rest = self._at(
                side, point, lambda n: Fraction(1) if n is number else n.value.value, as_printed
            )
            value = self._at(other, point, literal, as_printed)
            return value * reciprocal(rest) if power > 0 else rest * reciprocal(value)

        try:
            plain = implied(None)
            if any(not overlap(plain, implied(None, point=point)) for point in self.points[1:]):
                return None
        except Undecidable:
            return None
        candidates, carried = [plain], plain
        try:
            if self.setting.results or any(
                rounding.is_rounded_operand(n.value) for n in numbers_in(other)
            ):
                carried = implied(self._carried) if self.setting.results else plain
                candidates.append(implied(self._rounded))
            if not self.used.isdisjoint(self.setting.printed):
                # What the author had to go on excuses a drift, but only an erratum explains more.
                worked = implied(self._rounded, as_printed=True)
                if self._origin(other) or gap(worked, carried) <= max(
                    2 * rounding.OUTER_TOLERANCE * abs(middle(carried)), 2 * number.value.step
                ):
                    candidates.append(worked)
        except Undecidable:
            pass
        result = Result(number, plain, carried, unsigned(side)[0])
        origin = self._origin(other)
        if (
            origin
            and other.closed
            and rounding.gives_digits(implied(self._corrected), number.value)
        ):
            origin = None
        exact_sum = (
            (self.setting.exact or rounding.is_whole_sum(other))
            and isinstance(candidates[-1], Fraction)
            and number.value.whole
        )
        return self._by_digits(result, candidates, other, exact_sum, origin)

    def _by_digits(
        self,
        result: Result,
        candidates: list[Value],
        other: Node,
        exact_sum: bool,
        origin: str | None,
    ) -> Finding:
        printed = result.node.value
        exact_sum = exact_sum and not self.approximate

        def fits(value: Value) -> bool:
            # A symbol that is said to be 1, or a 1 that a chain starts from, is not 1.4 cut off.
            if (
                (other.symbols or other is self.right)
                and printed.whole
                and printed.digits == 1
                and not self.approximate
                and gap(value, printed.value) * 10 > printed.value
            ):
                return False
            if not printed.value and printed.whole and not self.approximate and all_whole(other):
                return overlap(value, Fraction(0))
            return (
                value == printed.value
                if exact_sum
                else rounding.gives_digits(value, printed, self.approximate, self.setting.accuracy)
            )

        def conclude(
            verdict: Verdict, reason: str, true: Value | None = None, origin: str | None = None
        ) -> Finding:
            expected = None if true is None else _like(result.sign * middle(true), result.node)
            return replace(
                self._finding(verdict, reason),
                expected=expected,
                result=result,
                inherits=origin,
                values=(middle(result.local), printed.value),
            )

        def shown(value: Value) -> str:
            return show(result.sign * middle(value), max(min(printed.digits, 40) + 2, 4))

        def inherited() -> Finding:
            reason = f"the true value is {shown(result.carried)}"
            return conclude(Verdict.INHERITED, reason, result.carried, origin)

        if fits(result.carried):
            return conclude(Verdict.CONFIRMED, f"{shown(result.carried)} gives the printed digits")
        earlier = None if other.closed else self.setting.earlier(result.node)
        repeats = earlier is not None and gap(earlier.true, result.carried) * 10**6 <= abs(
            middle(earlier.true)
        )
        if repeats and earlier:
            origin = earlier.origin
        if repeats or any(map(fits, candidates)):
            if origin:
                return inherited()
            how = "repeats an earlier result" if repeats else "follows from the rounded operands"
            return conclude(Verdict.CONFIRMED, f"it {how}")
        subject = "the mechanics gives" if self.basis == "mechanics" else "recomputed, it is"
        reason = f"{subject} {shown(result.local)}"
        if origin and not other.closed and not rounding.about_equal(candidates[-1], result.local):
            reason += f", and the wrong values before it give {shown(candidates[-1])}"
        near = [
            rounding.within_tolerance(v, printed, self.setting.tolerance, self.approximate)
            for v in [*candidates, result.carried]
        ]
        if origin and any(near) and not near[-1] and not other.closed:
            return inherited()
        is_exact = exact_sum or (
            printed.whole and rounding.is_in_times_table(other) and not self.approximate
        )
        verdict = Verdict.IMPRECISE if not is_exact and any(near) else Verdict.ERRATUM
        return conclude(verdict, reason, result.local)

    def _by_overlap(self) -> Finding:
        """Both sides are compound, so ask whether their roundings can make them meet."""
        loose = self._loose_numbers()

        def rounded(node: Node) -> Value:
            return hull(loose[node], self._rounded(node)) if node in loose else self._rounded(node)

        def either(node: Node) -> Value:
            value = rounded(node)
            return hull(value, self._carried(node)) if self.setting.earlier(node) else value

        def pairs(literal: Literal | None, as_printed: bool = False) -> list[tuple[Value, Value]]:
            try:
                if literal and is_exact and not as_printed:
                    return plain
                at = partial(self._at, literal=literal, as_printed=as_printed)
                return [(at(self.left, p), at(self.right, p)) for p in self.points]
            except Undecidable:
                if literal is None:
                    raise
                return pairs(None)

        numbers = numbers_in(self.left, self.right)
        is_exact = not loose and not any(
            self.setting.earlier(n) or rounding.is_rounded_operand(n.value) for n in numbers
        )
        plain: list[tuple[Value, Value]] = pairs(None)
        close = pairs(rounded)
        first, second = plain[0]
        origin = self._origin(self.left, self.right)
        if all(overlap(*pair) for pair in close) or (
            self.approximate
            and all(rounding.about_equal(*pair, self.setting.accuracy) for pair in close)
        ):
            return self._finding(
                Verdict.CONFIRMED, "the sides agree within the rounding of their numbers"
            )

        def innocent(node: Node) -> Value:
            earlier = self.setting.earlier(node)
            return rounded(node) if earlier and earlier.origin else either(node)

        if origin and all(overlap(*pair) for pair in pairs(innocent)):
            origin = None
        drifting = pairs(either)
        if all(overlap(*pair) for pair in drifting) or (
            self.setting.printed and all(overlap(*pair) for pair in pairs(rounded, True))
        ):
            if origin:
                found = self._finding(Verdict.INHERITED, f"the true value is {show(first)}")
                return replace(
                    found, inherits=origin, expected=None if self.symbolic else show(first)
                )
            return self._finding(Verdict.CONFIRMED, "it follows from the rounded operands")
        irrational = isinstance(first, Interval) or isinstance(second, Interval)
        by_hand = (
            self.approximate
            or ((irrational or self.basis == "mechanics") and not self.symbolic)
            or any(not n.value.whole or isinstance(rounded(n), Interval) for n in numbers)
        )
        tolerance = rounding.OUTER_TOLERANCE if self.approximate else self.setting.tolerance
        near = by_hand and all(
            gap(a, b) <= tolerance * abs(middle(a)) for a, b in (close if origin else drifting)
        )
        digits = next((n for n in (6, 12, 30) if show(first, n) != show(second, n)), 60)
        subject = "the mechanics gives" if self.basis == "mechanics" else "the left side is"
        reason = f"{subject} {show(first, digits)}, but the right side is {show(second, digits)}"
        found = self._finding(Verdict.IMPRECISE if near else Verdict.ERRATUM, reason)
        if self.symbolic:
            return replace(found, reason="a coefficient is off by less than the tolerance")
        return replace(found, expected=show(first, digits), values=(middle(first), middle(second)))


def _like(value: Fraction, printed: Node) -> str:
    """`value` with as many decimals as the printed number, or more where those would hide it."""
    text = fixed(value, min(printed.value.places, 60)) if abs(value) < 10**30 else ""
    if not text or abs(from_digits(text) - value) > rounding.OUTER_TOLERANCE * abs(value):
        return significant(value, max(printed.value.digits, 3) if text else 12)
    return text
