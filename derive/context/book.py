"""A text as the rules see it: its letters, and what stands around each statement."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache, cached_property
from itertools import pairwise
from typing import Any, TypeVar

from derive.basics.sharing import Shared
from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.computing.slips.edits import Print
from derive.computing.solutions import solutions
from derive.computing.trees import defines, in_angles
from derive.context import cues
from derive.context.glossary.glossary import Glossary
from derive.context.letters import Letters
from derive.context.scopes import Scope, scopes
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, has_branches
from derive.reading.statements import Statement
from derive.reading.text import Text

T = TypeVar("T")
_LONGEST_LIST = 60
#: So much prose between two formulas ends an argument.
_DIGRESSION = 200


def sides_of(statement: Statement, index: int) -> tuple[Node, Node] | None:
    left, right = statement.sides[index].node, statement.sides[index + 1].node
    return (left, right) if left and right else None


def _chooses_sign(side: Node) -> bool:
    return has_branches(side) or (side.kind in ("pos", "neg") and side.args[0].kind == "root")


class Book:
    def __init__(self, text: Text, source: Print, bare: Setting) -> None:
        self.text, self.glossary = text, Glossary(text)
        self.letters = Letters(text, self.glossary)
        self.statements = [statement for statement in text.statements if statement.relations]
        self.positions = {statement: index for index, statement in enumerate(self.statements)}
        self.source = source
        #: The setting with no context in it.
        self.bare = bare
        self.kind = cache(self._classify)
        self.shared = Shared()
        self._plain: dict[tuple[Statement, int], Finding] = {}
        self._surveys: dict[tuple[Any, ...], Any] = {}

    @cached_property
    def scopes(self) -> dict[Statement, Scope]:
        return scopes(self.text, self.glossary)

    def printed(self, parts: Iterable[Node]) -> tuple[str, ...]:
        sources = self.text.document.sources
        stretches = (sources.text(*sources.balanced(part.start, part.end)) for part in parts)
        return tuple(" ".join(stretch.split()) for stretch in stretches)

    def once(self, survey: Callable[..., T], *arguments: Any) -> T:
        """What a rule has worked out about the whole book, kept for its next question."""
        key = survey, *arguments
        if key not in self._surveys:
            self._surveys[key] = survey(self, *arguments)
        found: T = self._surveys[key]
        return found

    def plain(self, statement: Statement, index: int) -> Finding:
        """The link on its own, with no context."""
        key = statement, index
        if key not in self._plain:
            self._plain[key] = self.shared.get(
                ("plain", self.positions.get(statement, statement), index),
                lambda: self._judge_plain(statement, index),
                lambda found: statement in self.positions and not (found.suspected or found).result,
            )
        return self._plain[key]

    def _judge_plain(self, statement: Statement, index: int) -> Finding:
        link = Link.of(statement, index, index + 1)
        found = judge_link(link, self.bare)
        return self._for_whole_numbers(statement, link, found) or found

    def with_whole_numbers(self, statement: Statement, index: int) -> Setting:
        sides = sides_of(statement, index)
        turning = in_angles(*sides) if sides else frozenset()
        return (
            replace(self.bare, whole=turning & self.letters.whole_in(statement))
            if turning
            else self.bare
        )

    def _for_whole_numbers(
        self, statement: Statement, link: Link, found: Finding
    ) -> Finding | None:
        """sin mπ = 0 is no identity, unless m counts something."""
        left, right = link.left.node, link.right.node
        if found.holds or not found.symbolic or not left or not right or defines(left, right):
            return None
        turning = in_angles(left, right)
        known = turning and turning & self.letters.whole_in(statement)
        for names in [known, turning] if known and known != turning else [turning] * bool(turning):
            again = judge_link(link, replace(self.bare, whole=names))
            letters = ", ".join(sorted(names))
            if again.holds and names == known:
                return replace(again, reason=f"{again.reason}, for whole {letters}")
            if again.verdict not in FLAGGED:
                return Finding(
                    Verdict.UNCHECKED, f"it may hold for whole {letters}; --whole says so"
                )
        return None

    @cached_property
    def _passages_with_fallacy(self) -> set[int]:
        return {
            each.formula.passage
            for each in self.statements
            if cues.names_fallacy(each, f"{each.formula.run_up} {each.formula.after}")
        }

    def is_in_fallacy(self, statement: Statement) -> bool:
        """Its argument is announced as a sophism, or called one at its end, and is meant to fail."""
        position, passage = self.positions[statement], statement.formula.passage
        if passage not in self._passages_with_fallacy:
            return False
        for near in (
            self.statements[max(position - 12, 0) : position + 1][::-1],
            self.statements[position : position + 6],
        ):
            for nearer, each in pairwise([statement, *near]):
                gap = max(nearer.start - each.end, each.start - nearer.end)
                if each.formula.passage != passage or gap > _DIGRESSION:
                    break
                words = each.formula.run_up * (each.start <= statement.start) + each.formula.after
                if cues.names_fallacy(each, words):
                    return True
        return False

    def lead_of(self, statement: Statement) -> Statement:
        """The statement whose words introduce this one: itself, or the first item of its list."""
        position = first = self.positions[statement]
        while first > max(position - _LONGEST_LIST, 0) and cues.is_item(self.statements[first]):
            first -= 1
        lead = self.statements[first]
        return lead if cues.begins_list(lead) else statement

    def _after(self, statement: Statement) -> list[Statement]:
        """The next statement, if there is one."""
        position = self.positions[statement]
        return self.statements[position + 1 : position + 2]

    def stands_alone(self, statement: Statement) -> bool:
        """It is all that its display holds."""
        shares = statement.index > 0 or any(o.run is statement.run for o in self._after(statement))
        return statement.formula.display and not shares

    def restricted_later(self, statement: Statement) -> bool:
        """In "y = 4 for x = 2" the value comes after the formula that it is for."""
        return any(
            later.formula.passage == statement.formula.passage
            and len(later.before) < 12
            and cues.is_hypothesis(later)
            and not {".", ";"} & set(later.before)
            for later in self._after(statement)
        )

    def names_a_root(self, statement: Statement) -> bool:
        """It is given as one solution among others, not as the only one."""
        return (
            any(side.node and _chooses_sign(side.node) for side in statement.sides)
            or cues.speaks_of_roots(statement)
            or any(map(cues.follows_or, [statement, *self._after(statement)]))
        )

    def _next(self, statement: Statement) -> Link | None:
        for following in self._after(statement):
            is_equation = sides_of(following, 0) and following.relations[0].sign == "="
            if is_equation and following.formula.passage == statement.formula.passage:
                return None if self.plain(following, 0).holds else Link.of(following, 0, 1)
        return None

    def holds_as_restricted(self, statement: Statement, link: Link) -> bool:
        """It holds in the case that the words after it name, as in "…, when r = a"."""
        case = self._next(statement) if self.restricted_later(statement) else None
        letter, value = (case.left.node, case.right.node) if case else (None, None)
        if not letter or not value or letter.kind != "sym" or letter.value in value.symbols:
            return False
        return judge_link(link, replace(self.bare, definitions={letter.value: value})).holds

    def goes_on(self, statement: Statement, *settings: Setting) -> bool:
        """Whether the next equation holds for a solution of this one, or in one of the settings."""
        following, sides = self._next(statement), sides_of(statement, 0)
        if not following or not sides:
            return False
        try:
            roots = solutions(*sides, {})
        except Undecidable:
            roots = []
        solved = (replace(self.bare, definitions=root) for root in roots)
        return any(judge_link(following, each).holds for each in (*solved, *settings))

    def _classify(self, statement: Statement, index: int) -> int:
        """1 for an identity, -1 for an equation or condition, 0 for anything else."""
        sides = sides_of(statement, index)
        if not sides or statement.relations[index].sign != "=" or defines(*sides):
            return 0
        if (sides[0].closed and sides[1].closed) or "opaque" in sides[0].kinds | sides[1].kinds:
            return 0
        found = self.plain(statement, index)
        return 1 if found.holds else -1 if found.verdict == Verdict.ERRATUM else 0

    def company(self, statement: Statement) -> int:
        """Identities less equations, among the two nearest on either hand."""
        position, total = self.positions[statement], 0
        for near in (
            self.statements[max(position - 6, 0) : position][::-1],
            self.statements[position + 1 : position + 7],
        ):
            kinds = (self.kind(other, len(other.relations) - 1) for other in near)
            total += sum([kind for kind in kinds if kind][:2])
        return total
