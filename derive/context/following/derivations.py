"""The ways in which a line may follow from those before it, the likeliest first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cache, cached_property
from itertools import combinations, islice

from derive.computing.consequence.binders import without_binders
from derive.computing.consequence.differentials import TOTAL, Calculus, letter_of, operators_of
from derive.computing.consequence.equations import Equation
from derive.computing.consequence.prolonging import (
    coefficients,
    instances,
    prolonged,
    varying_with,
    with_equal_values,
    with_primes,
)
from derive.computing.consequence.sampling import Trial, try_on
from derive.computing.consequence.subsets import Subset, subsets
from derive.context import cues
from derive.context.following.instances import at_indices, number_of, with_number
from derive.context.following.lines import Equations, Line
from derive.errors import Undecidable

_MOST_SETS = 7
#: In signs. Premises that are longer together hardly ever lead to the line.
_LONGEST = 75
#: Letters that are parameters or variables by custom.
_PARAMETERS = frozenset("t theta phi varphi s u x".split())


class Way(Enum):
    """Its value follows "it" in a claim's reason."""

    FOLLOWS = "follows from"
    SOLVES = "satisfies"
    COEFFICIENTS = "follows by comparing coefficients in"


@dataclass(frozen=True)
class Derivation:
    """One attempt to get a line from some others."""

    way: Way
    premises: tuple[Line, ...]
    #: Letters that vary besides those that are seen to.
    parameters: frozenset[str] = frozenset()
    #: Letters that stand only once, so that the line can follow only if one is a misprint.
    passed_over: frozenset[str] = frozenset()
    #: A prime is taken to mark a derivative.
    by_primes: bool = False
    #: The cases of the premises that are used in their place.
    cases: tuple[Line, ...] = ()

    def lines(self, target: Line) -> tuple[Line, ...]:
        """The target, and then what it is held against."""
        return target, *(self.cases or self.premises)

    def key(self, target: Line) -> Hashable:
        lines = tuple(line.key for line in (target, *self.premises, *self.cases))
        return self.way, lines, self.parameters, self.passed_over, self.by_primes

    def calculus(self, target: Line) -> Calculus:
        lines = self.lines(target)
        seen = self.parameters.union(*(line.notes.varying for line in lines))
        if not seen and not target.notes.operators:
            return target.calculus
        seen |= target.varying_nearby
        equations = [line.equation for line in lines[self.way != Way.SOLVES :]]
        operators = set().union(*(line.notes.operators for line in lines))
        return target.calculus.with_varying(
            varying_with(seen, operators, equations, target.calculus)
        )

    def problem(self, target: Line, second: bool = False) -> tuple[Equation, list[Equation]]:
        """What must hold, and where."""
        calculus = self.calculus(target)
        goal, *known = (line.read(calculus, second) for line in self.lines(target))
        if self.way == Way.SOLVES:
            goal, known = known[0], [goal, *known[1:]]
        if self.way == Way.COEFFICIENTS:
            known = [*coefficients(known[0], goal.unknowns), *known[1:]]
        known = instances(goal, known, calculus)
        known = (
            with_primes(goal, known, calculus)
            if self.by_primes
            else prolonged(goal, known, calculus)
        )
        return without_binders(goal, with_equal_values(goal, known, calculus), calculus)

    def outcome(self, target: Line) -> Trial:
        try:
            goal, known = self.problem(target)
            outcome = try_on(goal, known)
            # Anything satisfies an identity.
            if outcome.holds and self.way == Way.SOLVES and try_on(goal, []).holds:
                return Trial(False)
            if outcome.holds and any(line.is_double for line in (target, *self.premises)):
                other = try_on(*self.problem(target, second=True))
                # A single value may be one of the two that a premise gives.
                return Trial(other.holds or not target.is_double)
        except Undecidable:
            return Trial(False)
        return outcome


def _order(line: Line, letter: str) -> int:
    names = (name for name in line.equation.unknowns if letter_of(name) == letter)
    return max((len(operators_of(name)) for name in names), default=-1)


class Search:
    def __init__(self, target: Line, equations: Equations, is_one_of_several: bool) -> None:
        """`is_one_of_several` tells that the text does not give the line as the only solution."""
        self.target, self.equations, self.is_one_of_several = target, equations, is_one_of_several
        self.cited = [
            line
            for line in equations.cited(target.statement, cues.cites_bare_numbers(target.statement))
            if self._is_usable(line)
        ]
        self.candidates = cache(self._candidates)

    def _is_usable(self, line: Line) -> bool:
        """A line has not been proved if it only repeats another, or what came of that other."""
        form = self.target.form
        return form not in self.equations.forms[line.statement] and form not in line.ancestors

    def _candidates(self, letter: str) -> Sequence[tuple[float, Line]]:
        cited = [(0.3, line) for line in self.cited if letter in line.letters]
        near = self.equations.with_letter(letter, self.target)
        return cited + [e for e in near if e[1] not in self.cited and self._is_usable(e[1])]

    @cached_property
    def near(self) -> list[Line]:
        """What it cites, and the lines just before it."""
        target = self.target
        recent = [
            line
            for line in reversed(self.equations.recent)
            if target.position - line.position <= 6 and self.equations.cost(line, target) < 9
        ]
        usable = (line for line in (*self.cited, *recent) if self._is_usable(line))
        return [line for line in dict.fromkeys(usable) if line.letters & target.letters]

    def _by_differentiating(self) -> Iterator[Derivation]:
        """Constants drop out, so the letters do not tell which lines to try."""
        target = self.target
        defining = {
            letter: [
                line
                for _, line in self.candidates(letter)
                if line.equation.subject == letter and not line.is_value
            ]
            for letter in sorted(target.notes.varying)
        }
        groups = [tuple(dict.fromkeys(lines[0] for lines in defining.values() if lines))]
        groups += [(line,) for lines in defining.values() for line in lines[:2]]
        groups += [(line,) for line in self.near[:4] if line.letters & target.notes.varying]
        for premises in dict.fromkeys(filter(None, groups)):
            yield from self._with_parameters(Derivation(Way.FOLLOWS, premises))

    def _with_parameters(self, derivation: Derivation) -> Iterator[Derivation]:
        yield derivation
        if TOTAL in self.target.notes.operators and not derivation.passed_over:
            letters = frozenset().union(*(line.letters for line in derivation.premises))
            hidden = (letters & _PARAMETERS) - derivation.calculus(self.target).varying
            if hidden:
                yield replace(derivation, parameters=hidden)

    def _by_primes(self) -> Iterator[Derivation]:
        """y' may be the derivative of a y that has just been given."""
        target, subject = self.target, self.target.equation.subject
        plain = {name[:-1] for name in target.equation.unknowns if name.endswith("'")}
        is_asked = cues.speaks_of_differentiating(target.statement)
        if is_asked or (subject.endswith("'") and len(plain) < len(target.equation.unknowns)):
            lines = [line for name in sorted(plain) for _, line in self.candidates(name)[:2]]
            # The same formula with primes is as likely that for another case.
            unprimed = {side.replace("'", "") for side in target.form}
            for line in [e for e in dict.fromkeys(lines) if is_asked or e.form != unprimed][:3]:
                if target.position - line.position <= 8 and target.size > 3:
                    yield Derivation(Way.FOLLOWS, (line,), by_primes=True)

    def _by_functions(self) -> Iterator[Derivation]:
        """With the definitions of the functions whose values it names."""
        atoms = self.equations.calculus.atoms
        names = {atoms[n].function.rstrip("'") for n in self.target.equation.unknowns if n in atoms}
        lines = [
            self.equations.functions[n] for n in sorted(names) if n in self.equations.functions
        ]
        lines = [
            line
            for line in lines
            if self._is_usable(line) and self.equations.cost(line, self.target) < 9
        ]
        if lines:
            yield Derivation(Way.FOLLOWS, tuple(lines))
            yield from (
                Derivation(Way.FOLLOWS, (*lines, o)) for o in self.near[:3] if o not in lines
            )

    def _as_solution(self) -> Iterator[Derivation]:
        """Of a differential equation, or as a root."""
        target, subject = self.target, self.target.equation.subject
        for line in self.near[:8]:
            is_integral = any(
                _order(line, letter) > _order(target, letter) >= 0
                for letter in line.notes.varying & target.letters
            )
            if is_integral and target.size > 3:
                yield Derivation(Way.SOLVES, (line,))
            elif (
                subject in line.equation.unknowns - line.equation.linear
                and not line.notes.operators
            ):
                if (
                    target.letters == line.letters
                    and not line.has_binder
                    and (len(line.letters) == 1 or self.is_one_of_several)
                ):
                    yield Derivation(Way.SOLVES, (line,))

    def _by_index(self) -> Iterator[Derivation]:
        if self.target.size > 3 and any("_" in letter for letter in self.target.letters):
            lines = dict.fromkeys([*self.cited, *self.equations.general_terms(self.target)])
            for line in filter(self._is_usable, lines):
                if cases := at_indices(line, self.target):
                    yield Derivation(Way.FOLLOWS, (line,), cases=cases)

    def _as_numbered_value(self) -> Iterator[Derivation]:
        """x₁ may be a root of an equation in x, and y₁ what another then gives for y."""
        target, subject = self.target, self.target.equation.subject
        letter, number = number_of(subject)
        if not letter:
            return
        recent = [e for e in self.equations.recent if target.position - e.position <= 6]
        values = {
            number_of(each.equation.subject)[0]: each
            for each in recent
            if each.is_value and number_of(each.equation.subject)[1] == number
        }
        for _, line in [each for each in self.candidates(letter) if each[1] in recent][:3]:
            known = [values[name] for name in sorted(line.letters - {letter}) if name in values]
            names = [each.equation.subject for each in (target, *known)]
            for case in with_number(line, names):
                if case.form == target.form or not case.letters <= {*target.letters, *names}:
                    continue
                is_root = subject not in case.equation.linear or line.is_double
                way = Way.SOLVES if is_root else Way.FOLLOWS
                yield Derivation(way, (line, *known), cases=(case, *known))

    def _by_coefficients(self) -> Iterator[Derivation]:
        for line in self.near[:8]:
            is_identical = line.statement.relations[0].sign == "≡"
            if line.letters - self.target.letters and line.size > 5 and not line.notes.operators:
                if is_identical or cues.compares_coefficients(
                    line.statement, self.target.statement
                ):
                    yield Derivation(Way.COEFFICIENTS, (line,))

    def _is_worth_trying(self, subset: Subset[Line]) -> bool:
        lines = subset.premises
        if len(lines) > 1 and sum(line.size for line in lines) > _LONGEST:
            return False
        if subset.passed_over and (len(lines) > 3 or not any(line in self.near for line in lines)):
            return False
        if any(one.is_alternative_to(other) for one, other in combinations(lines, 2)):
            return False
        subjects = Counter(line.subject for line in lines if line.subject)
        # Two expressions for one thing may be equated, but three are of different cases.
        return subjects.total() - len(subjects) <= (self.target.subject not in subjects)

    def __iter__(self) -> Iterator[Derivation]:
        target = self.target
        if target.notes.is_open or (target.has_binder and not target.equation.subject):
            yield Derivation(Way.FOLLOWS, ())
        tried = set()
        found = subsets(target, self.candidates, may_pass_over=target.size > 5 and bool(self.near))
        for subset in islice(filter(self._is_worth_trying, found), _MOST_SETS):
            tried.add(subset.premises)
            yield from self._with_parameters(
                Derivation(Way.FOLLOWS, subset.premises, passed_over=subset.passed_over)
            )
        cited = tuple(line for line in self.cited if line.letters & target.letters)
        letters = frozenset().union(*(line.letters for line in cited))
        # What it cites is tried even if a letter stands only once, for that may be the one lost.
        if target.letters <= letters and len({line.statement for line in cited}) == len(cited):
            if cited and set(cited) not in map(set, tried):
                yield Derivation(Way.FOLLOWS, cited)
        if target.notes.operators:
            yield from (each for each in self._by_differentiating() if each.premises not in tried)
        for line in self.near[:2]:
            # Both sides may have been multiplied or divided by something.
            is_akin = target.letters <= line.letters or line.letters <= target.letters
            if (
                is_akin
                and (line,) not in tried
                and line.equation.subject not in line.letters - target.letters
            ):
                yield Derivation(Way.FOLLOWS, (line,))
        yield from self._by_primes()
        yield from self._by_functions()
        yield from self._by_index()
        yield from self._as_solution()
        yield from self._as_numbered_value()
        yield from self._by_coefficients()
