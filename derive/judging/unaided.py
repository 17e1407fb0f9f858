"""Judge a link with no check file. The hard part is knowing what the text asserts.

A false link is accused only on evidence that it is meant to be true here: it is all numbers, it
works out a derivative or integral, it is a step of working whose premises are known, or it is one
slip away from an identity and stands where identities stand. docs/any-book.md has the rules.
"""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise

from derive.claims import FLAGGED, Verdict
from derive.judging import cues
from derive.judging.cases import Case, Judged
from derive.judging.dimensions import Mismatch, agree, dimension_of
from derive.judging.findings import Finding, Setting
from derive.judging.intervals import middle
from derive.judging.identity import is_complex
from derive.judging.links import Link, judge_link
from derive.judging.normal_form import Ring
from derive.judging.premises import solutions
from derive.judging.slips import Print
from derive.judging.steps import Premise, Trial, trials
from derive.errors import Undecidable
from derive.reading.nodes import Node, difference, is_bare_number
from derive.reading.statements import Statement
from derive.reading.units import UNITS

_CONDITION = Finding(Verdict.GIVEN, "an equation or a condition; nothing shows that it is meant as an identity")
_DEFINITION = Finding(Verdict.GIVEN, "a definition or a datum")
_NO_CONTEXT = Finding(Verdict.UNCHECKED, "it rests on something that the text nearby does not state")
_CALCULUS = frozenset(("deriv", "int", "sum", "prod"))


def _unchecked(reason: str) -> Finding:
    return Finding(Verdict.UNCHECKED, reason)


def _leaves(node: Node) -> int:
    return sum(not part.args for part in node.walk())


def _weight(left: Node, right: Node) -> int:
    """How unlikely it is that an equation lies one slip from an identity by chance."""
    functions = sum(part.kind in ("call", "root", "int", "deriv") for side in (left, right) for part in side.walk())
    recurs = any(one.kind == "sym" and one.value in other.symbols for one, other in ((left, right), (right, left)))
    plain = not recurs and any(side.closed or _leaves(side) < 3 and not functions for side in (left, right))
    return _leaves(left) + _leaves(right) + 2 * min(functions, 2) - 3 * plain


def _is_solvable(left: Node, right: Node) -> bool:
    return len(left.symbols | right.symbols) == 1 and (left.kinds | right.kinds).isdisjoint(("call", "const", "apply"))


def _names_segments(statement: Statement, index: int) -> bool:
    """AB and PQ are lines between points, not products."""
    lexemes = [lexeme for side in statement.sides[index : index + 2] for lexeme in side.lexemes if lexeme.kind == "letter"]
    return any(a.end == b.start for a, b in pairwise(lexemes)) and all(lexeme.text.isupper() for lexeme in lexemes)


def _defines(left: Node, right: Node) -> bool:
    """One side is a lone symbol or function value that the other does not contain."""
    for one, other in ((left, right), (right, left)):
        if one.kind == "sym" and one.value not in other.symbols or one.kind == "apply" and "apply" not in other.kinds or one.kind == "const" and other.symbols:
            return True
    return False


def _sides(statement: Statement, index: int) -> tuple[Node, Node] | None:
    left, right = statement.sides[index].node, statement.sides[index + 1].node
    return (left, right) if left and right else None


class Unaided:
    def __init__(self, statements: list[Statement], source: Print, setting: Setting) -> None:
        self.statements = [statement for statement in statements if statement.relations]
        self.positions = {statement: index for index, statement in enumerate(self.statements)}
        self.source = source
        self.bare = setting
        self.premises: list[Premise] = []
        self.passage = -1
        #: Consequences that we could not confirm. They may be the wrong ones, so none is held against the next.
        self._unexplained: set[Statement] = set()
        self._kind = cache(self._classify)
        self._plain: dict[tuple[Statement, int], Finding] = {}

    def plain(self, statement: Statement, index: int) -> Finding:
        """The link on its own, with no context."""
        key = statement, index
        if key not in self._plain:
            self._plain[key] = judge_link(Link.of(statement, index, index + 1), self.bare)
        return self._plain[key]

    def around(self, statement: Statement) -> list[Statement]:
        """The statements near it in its passage."""
        position = self.positions[statement]
        near = self.statements[max(position - 12, 0) : position + 6]
        return [other for other in near if other.formula.passage == statement.formula.passage]

    def is_refuted(self, statement: Statement, index: int) -> bool:
        """Whether the link was tried as an identity, and is none."""
        found = self._plain.get((statement, index))
        return found is not None and found.verdict == Verdict.ERRATUM

    def decide(self, statement: Statement, index: int, setting: Setting) -> tuple[Finding, Setting]:
        if statement.formula.passage != self.passage:
            self.premises, self.passage = [], statement.formula.passage
        link, sides = Link.of(statement, index, index + 1), _sides(statement, index)
        if sides is None:
            if not any(side.lexemes or side.error for side in statement.sides):
                return Finding(Verdict.GIVEN, "a sign on its own"), setting
            return judge_link(link, setting), setting
        left, right = sides
        if link.sign in "→?" or link.sign == "≡" and not left.symbols:
            return _unchecked("Derive judges neither limits, congruences nor this kind of relation"), setting
        if left.closed and right.closed and not (is_complex(left) or is_complex(right)):
            return self._numeric(statement, link, setting), setting
        if "opaque" in left.kinds | right.kinds and not (left.kinds | right.kinds) & {"int"}:
            return _DEFINITION if index == 0 and _defines(left, right) else self.plain(statement, index), setting
        if link.sign not in "=≡":
            return Finding(Verdict.GIVEN, "a condition") if link.sign != "~" else _NO_CONTEXT, setting
        if _defines(left, right):
            return self._in_context(statement, index, setting) or (_DEFINITION, setting)
        found = self.plain(statement, index)
        if found.holds:
            return found, setting
        in_context = self._in_context(statement, index, setting)
        if in_context and in_context[0].verdict != Verdict.GIVEN:
            return in_context
        if found.verdict not in FLAGGED:
            return found, setting
        if not in_context and not link.approximate and self._is_false_identity(statement, index):
            return found, self.bare
        return _CONDITION if index == 0 else _NO_CONTEXT, setting

    def _numeric(self, statement: Statement, link: Link, setting: Setting) -> Finding:
        found = judge_link(link, setting)
        assert link.left.node and link.right.node
        if found.verdict not in FLAGGED:
            return found
        converts = link.left.unit and link.right.unit and link.left.unit.value != link.right.unit.value
        if is_bare_number(link.left.node) and is_bare_number(link.right.node) and not converts:
            if link.sign == "=" and "percent" not in link.right.node.kinds:
                return _unchecked("two plain numbers are compared, so the text means more than the formula says")
        if link.right.unit and not link.left.unit and "unit" not in link.left.node.kinds and found.result and found.result.node.value.value:
            # 12·3 = 1 yd leaves the unit of its left side unsaid.
            unit, number = link.right.unit.value, found.result.node.value
            ratios = {other.scale / unit.scale for other in UNITS.values() if other.dimension == unit.dimension}
            for ratio in ratios & {Fraction(n) ** sign for n in (3, 12, 16, 36, 60, 100, 1000, 10000) for sign in (1, -1)}:
                if abs(middle(found.result.local) * ratio - number.value) < number.step:
                    return _unchecked("it is right if its left side is in another unit")
        return found

    def _in_context(self, statement: Statement, index: int, setting: Setting) -> tuple[Finding, Setting] | None:
        """The verdict from the premises. `given` means that it agrees with them but need not."""
        link = Link.of(statement, index, index + 1)
        sides = _sides(statement, index)
        if not self.premises or not sides or statement.is_case or index == 0 and cues.is_hypothesis(statement):
            return None
        own = sides[0].symbols | sides[1].symbols
        if not own <= frozenset().union(*(premise.symbols for premise in self.premises)):
            return None
        sound = [premise for premise in self.premises if not premise.origin]
        tried = trials(link, sound, setting)
        if not (tried and tried[-1].finding.holds) and len(sound) < len(self.premises):
            again = trials(link, self.premises, setting)
            origin = next((p.origin for p in again[-1].premises if p.origin), None) if again else None
            if origin and again[-1].finding.holds:
                last = tried[-1] if tried else again[-1]
                reason = "it follows from a step that is wrong"
                return replace(last.finding, verdict=Verdict.INHERITED, reason=reason, inherits=origin), last.setting
        if not tried:
            return None
        if tried[-1].finding.holds or tried[-1].finding.verdict == Verdict.INHERITED:
            if not self._is_working(statement, index, tried[-1]):
                return _CONDITION if index == 0 else _NO_CONTEXT, setting
            return self._worded(tried[-1], "it follows from")
        for trial in tried[::-1]:
            if trial.finding.verdict in FLAGGED and self._is_working(statement, index, trial) and self._is_slip(statement, index, trial):
                if trial.finding.symbolic and self._blame_premise(sides, trial, statement):
                    return _CONDITION, setting
                return self._worded(trial, "it does not follow from")
        if cues.is_consequence(statement) and not tried[-1].finding.symbolic:
            self._unexplained.add(statement)
        return None

    def _blame_premise(self, sides: tuple[Node, Node], trial: Trial, statement: Statement) -> bool:
        """Of two forms that disagree, the one whose terms differ in degree is the misprinted one."""
        premise = trial.premises[0]
        judged = premise.judged
        if premise.verified or judged is None or not _is_homogeneous(*sides) or _is_homogeneous(premise.left, premise.right):
            return False
        for known in solutions(*sides, {})[:1]:
            case = Case.of(premise.statement, 0, 1, replace(trial.setting, definitions=known))
            found = judge_link(case.link, case.setting)
            if found.verdict == Verdict.ERRATUM and any(_is_homogeneous(link.left.node, link.right.node) for _, _, link in case.explanations(self.source)):
                judged.finding, judged.case = replace(found, reason="it disagrees with the step after it"), case
                premise.origin = judged.name
                return True
        return False

    def _worded(self, trial: Trial, verb: str) -> tuple[Finding, Setting]:
        values = all(premise.is_value for premise in trial.premises)
        reason = f"{verb} {'the values given' if values else 'the step'} before it"
        if not trial.finding.holds:
            reason += f": {trial.finding.reason}"
        return replace(trial.finding, reason=reason, basis="arithmetic" if values else "algebra"), trial.setting

    def _is_working(self, statement: Statement, index: int, trial: Trial) -> bool:
        """Whether the text offers the link as a consequence of these premises.

        The same test admits a proof and an accusation, so a link that is proved could have failed.
        """
        sides, position = _sides(statement, index), self.positions[statement]
        assert sides
        distances = [position - self.positions[premise.statement] for premise in trial.premises]
        if self._restricted_later(statement):
            return False
        if (sides[0].kinds | sides[1].kinds) & _CALCULUS and any(premise.is_value for premise in trial.premises):
            return False
        if all(premise.is_value for premise in trial.premises):
            substitutes = sides[1].closed and not is_bare_number(sides[1]) and sides[0].kind != "sym"
            if cues.is_wordless(statement) and statement.lead.strip() == "," and any(p.statement.run is statement.run for p in trial.premises):
                return False
            if len(statement.relations) > 1 and sides[1].closed and (substitutes or index > 0):
                return True
            stated = any(cues.is_hypothesis(p.statement) for p in trial.premises)
            follows = cues.is_consequence(statement) and not cues.is_alternative(statement)
            return sides[1].closed and follows and (stated and min(distances) <= 2 or substitutes)
        latest = self.premises[-1]
        if index > 0 or position - self.positions[latest.statement] != 1:
            return False
        if latest not in trial.premises and not latest.origin:
            return False
        if latest.statement in self._unexplained or cues.is_qualified(statement) or len(trial.premises) > 1 and trial.branches > 1:
            return False
        determined = not trial.finding.symbolic
        displayed = statement.formula.display and latest.statement.formula.display
        if not displayed and sides[0].kind == "sym" and sides[0].key == latest.left.key and not latest.right.closed and not sides[1].closed:
            return False
        if cues.is_consequence(statement) and not cues.is_alternative(statement):
            return determined or displayed and len(trial.premises) == 1
        if not displayed or len(trial.premises) > 1 and not latest.verified:
            return False
        if cues.is_alternative(statement):
            return "nd" not in statement.before and not latest.is_value and len(trial.premises) == 1 and sides[0].key != latest.left.key
        if not cues.is_wordless(statement) or not determined or statement.lead.strip() and statement.index:
            return False
        return bool(latest.verified or latest.origin or sides[0].kind == "sym" and not latest.is_value or self._goes_on(statement, trial))

    def _restricted_later(self, statement: Statement) -> bool:
        """In "y = 4 for x = 2" the value comes after the formula that it is for."""
        position = self.positions[statement]
        return any(
            later.formula.passage == self.passage and len(later.before) < 12 and cues.is_hypothesis(later) and "." not in later.before
            for later in self.statements[position + 1 : position + 2]
        )

    def _next(self, statement: Statement) -> Link | None:
        position = self.positions[statement] + 1
        if position < len(self.statements):
            following = self.statements[position]
            if following.formula.passage == self.passage and _sides(following, 0) and following.relations[0].sign == "=":
                return Link.of(following, 0, 1) if not self.plain(following, 0).holds else None
        return None

    def _goes_on(self, statement: Statement, trial: Trial | None = None) -> bool:
        """Whether the next equation follows from this one, or from the trial's premises."""
        following, sides = self._next(statement), _sides(statement, 0)
        if not following or not sides:
            return False
        options = [[Premise(*sides, statement)], *([list(trial.premises[::-1])] if trial else [])]
        return any(done and done[-1].finding.holds for done in (trials(following, each, self.bare) for each in options))

    def _is_slip(self, statement: Statement, index: int, trial: Trial) -> bool:
        if any(premise.has_unit for premise in trial.premises):
            # Values in different units differ by a power of ten when they are put in.
            scene = Case.of(statement, index, index + 1, trial.setting).scene()
            ratio = scene.value(scene.left, {}, {}) / (scene.value(scene.right, {}, {}) or math.nan) if scene else math.nan
            if not ratio > 0 or abs(math.log10(ratio) - round(math.log10(ratio))) < 0.005 and abs(math.log10(ratio)) > 0.5:
                return False
        sides = _sides(statement, index)
        if not trial.finding.symbolic and sides and is_bare_number(sides[1]) and (sides[0].kind == "sym" or all(p.is_value for p in trial.premises)):
            return True
        case = Case.of(statement, index, index + 1, trial.setting)
        return any(_is_more_than_a_repeat(link, trial) for slip, _, link in case.explanations(self.source) if slip.kind != "factor")

    def _is_false_identity(self, statement: Statement, index: int) -> bool:
        sides = _sides(statement, index)
        assert sides
        left, right = sides
        if min(len(left.symbols - right.symbols), len(right.symbols - left.symbols)) > 1 and not left.kinds & _CALCULUS:
            return False
        assumed = index == 0 and cues.is_hypothesis(statement) or self._restricted_later(statement)
        if assumed and _weight(left, right) < 8 and not _has_no_honest_root(left, right) or _names_segments(statement, index):
            return False
        # With a symbol of its own on each side, a short equation relates two different things.
        if left.symbols - right.symbols and right.symbols - left.symbols and _weight(left, right) < 10:
            return False
        integrals = (part for side in sides if "int" in side.kinds for part in side.walk() if part.kind == "int")
        if any(part.value not in part.args[0].symbols and part.args[0].symbols for part in integrals) and (left.closed or right.closed):
            return False
        works_out = bool((left.kinds | right.kinds) & _CALCULUS) and "apply" not in left.kinds | right.kinds
        if works_out and len(left.symbols) <= 1 and right.symbols <= left.symbols | {"C", "c"} and not right.kinds & _CALCULUS:
            if not assumed and not cues.speaks_of_equations(statement) and (right.key != "0" or not left.symbols) and ("int" not in left.kinds or not left.symbols):
                return True
        if not works_out and not self._stands_among_identities(statement, index):
            return False
        # Among identities, a long equation that no number satisfies is one that went wrong.
        if _weight(left, right) >= 10 and self._company(statement) >= 2 and not assumed and _has_no_honest_root(left, right):
            return True
        if not self.is_near_identity(statement, index):
            return False
        is_alone = len(statement.relations) == 1 and not works_out and (_is_solvable(left, right) or _weight(left, right) < 12)
        return not (is_alone and self._goes_on(statement))

    def is_near_identity(self, statement: Statement, index: int) -> bool:
        """One slip away from an identity that says more than a = a."""
        case = Case.of(statement, index, index + 1, self.bare)
        explained = (link for slip, _, link in case.explanations(self.source) if slip.kind != "factor")
        return any(link.left.node and link.right.node and link.left.node.key != link.right.node.key for link in explained)

    def is_beyond_chance(self, statement: Statement, index: int) -> bool:
        """So long, and so near an identity, that the reading must be the right one."""
        sides = _sides(statement, index)
        return sides is not None and bool(sides[0].symbols) and sum(map(_leaves, sides)) >= 10 and self.is_near_identity(statement, index)

    def _classify(self, statement: Statement, index: int) -> int:
        """1 for an identity, -1 for an equation or condition, 0 for anything else."""
        sides = _sides(statement, index)
        if not sides or statement.relations[index].sign != "=" or _defines(*sides):
            return 0
        if sides[0].closed and sides[1].closed or "opaque" in sides[0].kinds | sides[1].kinds:
            return 0
        found = self.plain(statement, index)
        return 1 if found.holds else -1 if found.verdict == Verdict.ERRATUM else 0

    def _company(self, statement: Statement) -> int:
        """Identities less equations, among the two nearest on either hand."""
        position, total = self.positions[statement], 0
        for near in (self.statements[max(position - 6, 0) : position][::-1], self.statements[position + 1 : position + 7]):
            kinds = (self._kind(other, len(other.relations) - 1) for other in near)
            total += sum([kind for kind in kinds if kind][:2])
        return total

    def _stands_among_identities(self, statement: Statement, index: int) -> bool:
        sides = _sides(statement, index)
        assert sides
        left, right = sides
        leaves = _leaves(left) + _leaves(right)
        count = len(statement.relations)
        if count > 1:
            if any(self._kind(statement, other) > 0 for other in range(count) if other != index):
                return not right.closed or self._company(statement) > 0
            bridged = any(0 <= a and b <= count and judge_link(Link.of(statement, a, b), self.bare).holds for a, b in ((index - 1, index + 1), (index, index + 2)))
            if bridged:
                return True
        if statement.is_case:
            return False
        closed = left.closed or right.closed
        # An equation in one unknown can be a slip away from an identity by chance; others hardly can.
        solvable, weight = _is_solvable(left, right), _weight(left, right)
        if not solvable and weight >= 8 and "0" not in (left.key, right.key):
            return True
        company = self._company(statement) + 2 * cues.speaks_of_identities(statement) - 2 * cues.speaks_of_equations(statement)
        if company >= 1 + closed and leaves >= 3:
            return True
        if cues.speaks_of_equations(statement) or leaves < 4 and weight < 5:
            return False
        if _has_no_honest_root(left, right) and (company >= 0 or not solvable and not closed):
            return True
        return weight >= 9 and company >= 0 if solvable else weight >= (5 if company >= 0 else 6) and "0" not in (left.key, right.key)

    def observe(self, statement: Statement, judged: list[Judged]) -> None:
        """Keep what the statement says, as a premise for those after it."""
        if statement.formula.passage != self.passage:
            self.premises, self.passage = [], statement.formula.passage
        first, last = statement.sides[0].node, statement.sides[-1].node
        if not first or not last or first.closed and last.closed or any(r.sign != "=" for r in statement.relations):
            return
        doubted = statement.is_listed or statement.is_case or any(side.doubt for side in statement.sides)
        if doubted or "opaque" in last.kinds:
            self.premises = [p for p in self.premises if p.symbols.isdisjoint(first.symbols)]
            return
        if self._kind(statement, 0) > 0 and len(statement.relations) == 1:
            return
        findings = [each.finding for each in judged]
        origin = next((each.name if each.finding.verdict == Verdict.ERRATUM else each.finding.inherits for each in judged if each.finding.verdict in (Verdict.ERRATUM, Verdict.INHERITED)), None)
        if origin and (len(judged) > 1 or judged[0].case and not judged[0].case.setting.definitions):
            origin = None
            if not last.closed:
                return
        heads = [side.node for side in statement.sides[:-1] if side.node and side.node.kind == "sym"] if last.closed else []
        has_unit = statement.sides[-1].unit is not None
        for head in heads or [first]:
            self.premises.append(Premise(head, last, statement, origin, findings[0].holds, has_unit, judged[0] if len(judged) == 1 else None))
        del self.premises[:-40]


def _is_more_than_a_repeat(link: Link, trial: Trial) -> bool:
    """An edit that merely copies a premise explains nothing: the two are alternatives or a system."""
    assert link.left.node and link.right.node
    keys = {link.left.node.key, link.right.node.key}
    return len(keys) > 1 and all(keys != {premise.left.key, premise.right.key} for premise in trial.premises)


def _has_no_honest_root(left: Node, right: Node) -> bool:
    """Nobody sets an equation whose only solution is 0, or that has none."""
    try:
        return len(Ring(difference(left, right)).numerator) == 1
    except Undecidable:
        return False


def _is_homogeneous(left: Node | None, right: Node | None) -> bool:
    """Whether all terms have the same degree, every symbol counting once."""
    if left is None or right is None:
        return False
    try:
        agree([dimension_of(side, lambda _: (("degree", Fraction(1)),), pure_numbers=True) for side in (left, right)])
    except Mismatch:
        return False
    return True
