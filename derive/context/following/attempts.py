"""Try the derivations of a line, and judge it by one of them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from derive.basics.exact import Fraction
from derive.claims import Verdict
from derive.computing.comparing.compare import compare
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link
from derive.computing.consequence.equations import Point
from derive.computing.consequence.reduction import reduces_to_zero, solved
from derive.computing.consequence.sampling import Trial, is_real, try_on
from derive.context import cues
from derive.context.book import Book
from derive.context.following.biting import untested
from derive.context.following.derivations import Derivation, Search, Way
from derive.context.following.lines import Equations, Line
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, all_whole, branch, exact

_ALONE = Derivation(Way.FOLLOWS, ())


@dataclass(frozen=True)
class Attempt:
    target: Line
    derivation: Derivation
    finding: Finding
    #: Where the premises hold and the line does not.
    point: Point | None
    is_cited: bool
    #: Where it holds, the parts of the line in which a slip would not have shown.
    untested: tuple[Node, ...] = ()

    @property
    def needs_no_stroke(self) -> bool:
        """It holds even if a/b is no quotient but a name, as in a calculus of probabilities."""
        lines = (self.target, *self.derivation.premises)
        if self.derivation.way != Way.FOLLOWS or any(
            line.has_binder or line.notes.operators for line in lines
        ):
            return False
        if self.derivation.cases:
            return False
        goal, *known = (line.with_strokes_bound() for line in lines)
        return try_on(goal, known).holds

    def setting(self, base: Setting) -> Setting:
        """In which any link is judged by this derivation, and can be probed at its point."""
        test = partial(_judged, self.derivation, self.target, base)
        if (
            not self.point
            or self.target.has_binder
            or not is_real(self.point)
            or self.derivation.way == Way.SOLVES
        ):
            return replace(base, test=test)
        flattener = self.target.flattener(self.derivation.calculus(self.target))
        values = {name: exact(Fraction(value.real)) for name, value in self.point.items()}
        return replace(
            base,
            test=test,
            definitions=values,
            interpret=lambda side: flattener.flat(branch(side, False)),
        )


def sources(derivation: Derivation) -> str:
    titles = [line.title for line in sorted(derivation.premises, key=lambda line: line.position)]
    numbered, others = list(dict.fromkeys(filter(None, titles))), titles.count("")
    rest = ["an equation before it" if others == 1 else f"{others} equations before it"] * bool(
        others
    )
    return (
        " and ".join([", ".join(numbered)] * bool(numbered) + rest) or "the rules of the calculus"
    )


def _within_rounding(derivation: Derivation, target: Line, setting: Setting) -> bool:
    if target.is_double or all_whole(*target.trees):
        return False
    # Some values of its letters will come near to fitting any formula.
    if len(target.letters) > 1 and all(line.is_value for line in derivation.premises):
        return False
    goal, known = derivation.problem(target)
    (values, *others) = solved(goal, known)
    found = compare(goal.left, goal.right, replace(setting, definitions=values))
    return found.holds and not others and (not found.result or found.result.node.value.digits > 2)


def _finding(derivation: Derivation, target: Line, outcome: Trial, setting: Setting) -> Finding:
    reason = f"it {derivation.way.value} {sources(derivation)}"
    try:
        if outcome.holds:
            zeros = [] if target.is_double else reduces_to_zero(*derivation.problem(target))
            is_exact = bool(zeros) and all(zeros)
            is_polynomial = all(line.is_rational for line in (target, *derivation.premises))
            if (
                zeros
                and not is_exact
                and (is_polynomial or any(zeros))
                and not target.equation.has_branches
            ):
                return Finding(
                    Verdict.UNCHECKED, f"it is only one of the cases of {sources(derivation)}"
                )
            verdict = Verdict.PROVED if is_exact else Verdict.CONFIRMED
            return Finding(
                verdict, reason + ", at random points" * (not is_exact), "algebra", symbolic=True
            )
        if outcome.is_near and _within_rounding(derivation, target, setting):
            return Finding(
                Verdict.CONFIRMED, f"{reason}, within rounding", "algebra", symbolic=True
            )
    except Undecidable:
        pass
    verb = "satisfy" if derivation.way == Way.SOLVES else "follow from"
    return Finding(
        Verdict.ERRATUM, f"it does not {verb} {sources(derivation)}", "algebra", symbolic=True
    )


def _judged(derivation: Derivation, target: Line, setting: Setting, link: Link) -> Finding:
    try:
        if not link.left.node or not link.right.node:
            raise Undecidable("one of its sides was not read")
        line = replace(target, sides=(link.left, link.right))
    except Undecidable as error:
        return Finding(Verdict.UNCHECKED, str(error))
    return _finding(derivation, line, derivation.outcome(line), setting)


def _could_agree_by_chance(derivation: Derivation, target: Line) -> bool:
    """Where the premises leave no letter free, the next exercise may well have the same solution."""
    lines, statement = derivation.premises, target.statement
    if not lines or len(lines) < len(frozenset().union(*(line.letters for line in lines))):
        return False
    is_concluded = any(map(cues.is_consequence, (statement, target.scope.head)))
    if any(line.scope.passage != target.scope.passage for line in lines):
        return not is_concluded
    is_offered = is_concluded or cues.is_alternative(statement) or target.equation.subject
    is_listed = cues.begins_list(statement) or (
        not statement.formula.display or "," in statement.lead
    )
    return is_listed and not is_offered and target.sides[0] is target.statement.sides[0]


def _is_own_use(derivation: Derivation, target: Line) -> bool:
    """A definition or a hypothesis agrees with the lines that use it. It may only restate one."""
    is_first = target.sides[0] is target.statement.sides[0]
    statements = {line.statement for line in derivation.premises}
    return is_first and len(statements) > 1 and target.scope.is_supposed


def _is_put_forward(target: Line) -> bool:
    """The text gives it as a step of the working, and does not merely mention it."""
    head = target.scope.head
    is_continued = target.sides[0] is not target.statement.sides[0]
    return is_continued or cues.is_consequence(head) or cues.is_wordless(head)


def _is_far_fetched(derivation: Derivation, target: Line) -> bool:
    """Lines of different problems can be made to agree: by equating two curves that are both
    called y, by reaching into another passage, or at a point that the text has only named.
    """
    lines = derivation.premises
    if _is_put_forward(target):
        return False
    if len(lines) != 1:
        subjects = [line.subject for line in lines if line.subject]
        return len(set(subjects)) < len(subjects)
    (line,) = lines
    names_point = all(tree.kind == "sym" for tree in line.trees) and line.letters == target.letters
    return names_point or target.position - line.position > target.reach


def _holds_only_at_a_point(derivation: Derivation, target: Line) -> bool:
    """Two branches of a function agree where they meet, and so do other unrelated lines. A value
    that is put in on purpose is gone from the result, or is announced.
    """
    lines = derivation.premises
    functions = [line.equation.subject for line in lines if line.trees[0].kind == "apply"]
    if len(set(functions)) < len(functions):
        return True
    # Where a derivative is given a number, that is mostly its value at one point.
    if len(lines) == 1 and lines[0].trees[0].kind == "deriv" and lines[0].trees[1].closed:
        if target.trees[0].kind == "deriv" and target.trees[1].key == "0":
            return True
    kept = [line for line in lines if line.is_value and line.letters <= target.letters]
    if not kept or derivation.cases:
        return False
    zeros = [line for line in kept if line.equation.value.key == "0"]
    if any(target.position - line.position > 3 for line in zeros):
        return target.equation.right.key != "0"
    is_verified = not functions and all(line.is_value for line in lines)
    if is_verified or target.sides[0] is not target.statement.sides[0]:
        return False
    return bool(zeros) or not cues.is_consequence(target.statement)


def attempts(target: Line, equations: Equations, setting: Setting, book: Book) -> list[Attempt]:
    """Up to the first in which the line holds."""
    search, done = Search(target, equations, book.names_a_root(target.statement)), list[Attempt]()
    # dy = (dy/dx) dx is true by the way that derivatives are written here.
    if not target.notes.is_open and target.notes.operators and _ALONE.outcome(target).holds:
        return done
    for derivation in search:
        if _could_agree_by_chance(derivation, target) or _holds_only_at_a_point(derivation, target):
            continue
        is_cited = any(line in search.cited for line in derivation.premises)
        if _is_own_use(derivation, target) or (
            not is_cited and _is_far_fetched(derivation, target)
        ):
            continue
        key = book.shared.is_active and derivation.key(target)
        outcome = book.shared.get(key, partial(derivation.outcome, target))
        if outcome.holds or outcome.point:
            found = _finding(derivation, target, outcome, setting)
            idle = untested(derivation, target, is_cited) if found.holds else []
            if idle is None:
                continue
            if found.basis:
                done.append(
                    Attempt(target, derivation, found, outcome.point, is_cited, tuple(idle))
                )
            if found.holds:
                break
    return done
