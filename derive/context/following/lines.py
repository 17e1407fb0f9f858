"""The equations that a text has stated so far, and how near each is to the line at hand."""

from __future__ import annotations

import math
from collections import defaultdict, deque
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from derive.basics.regexes import regex
from derive.computing.consequence.differentials import BOUND, INDEX, TOTAL, Calculus, letter_of
from derive.computing.consequence.equations import Equation, canonical
from derive.computing.consequence.unknowns import Flattener
from derive.computing.slips.edits import Print
from derive.computing.trees import leaves
from derive.context.scopes import Scope
from derive.errors import Undecidable
from derive.reading.formulas.lexemes import Lexeme
from derive.reading.formulas.nodes import Node, branch, has_branches
from derive.reading.statements import Side, Statement
from derive.reading.units import Unit

_KEPT, _TRIED = 12, 5
#: By how many signs a line has: how many statements back it may draw on an equation that it does
#: not cite. A short one would follow from something or other by chance.
_REACH = ((4, 5), (6, 15), (9, 80), (math.inf, 400))
_HAS_INDEX = regex(r"^\w+_\d?[a-z](?![a-z])")
_CITED = regex(r"\(\s*(\d{1,4}(?:\.\d+)? ?[a-z]?'?)\s*\)|\b(\d{1,3} ?[a-z]?)\b")


def _partials(lexemes: list[Lexeme]) -> Iterator[int]:
    for lexeme in lexemes:
        if lexeme.kind == "frac" and lexeme.args[0] and lexeme.args[0][0].text == "partial":
            yield lexeme.start
        for inner in lexeme.args:
            yield from _partials(inner)


@dataclass(eq=False)
class Line:
    """Two sides that a statement sets equal."""

    statement: Statement
    sides: tuple[Side, Side]
    position: int
    scope: Scope
    calculus: Calculus
    source: Print
    #: The claims that assert it.
    names: tuple[str, ...] = ()
    #: The erratum that it is, or follows from.
    origin: str | None = None
    #: It is not in print, but is the repair of this claim.
    corrects: str = ""
    #: The forms of the lines that it was shown to follow from, however indirectly.
    ancestors: frozenset[frozenset[str]] = frozenset()
    #: Its letter has since been given another value, or another definition.
    is_superseded: bool = False
    #: The supposed lines that it holds for, such as the instant at which a value is taken.
    suppositions: frozenset[Line] = frozenset()
    #: It would have followed but for a slip.
    is_doubted: bool = False
    #: Its statement ends in it, so the working may go on from it.
    is_result: bool = False
    #: A rule has borne out its statement's first link.
    is_verified: bool = False
    #: The letters that the lines before it differentiate as it does.
    varying_nearby: frozenset[str] = frozenset()
    letters: frozenset[str] = field(init=False)
    needed: frozenset[str] = field(init=False)

    def __post_init__(self) -> None:
        """Raises Undecidable if it is no equation between quantities."""
        self.equation, self.notes = self._flattened(self.calculus, second=False)
        for one, other in (self.trees, self.trees[::-1]):
            if one.kind == "sym" and other.kind == "mul" and one.key in (f.key for f in other.args):
                raise Undecidable("v(a) = v and AEF = E give names, and are no products")
        left, right = (self._letters(side) for side in (self.equation.left, self.equation.right))
        dummies = {
            p.value[0]
            for s in (self.equation.left, self.equation.right)
            if BOUND in s.kinds
            for p in s.walk()
            if p.kind == BOUND
        }
        atoms = (self.calculus.atoms.get(letter_of(name)) for name in self.equation.unknowns)
        inside = [atom.letters for atom in atoms if atom and atom.arguments]
        letters = left.union(right, self.notes.operators - {TOTAL}, *inside)
        # The printed terms speak for those that an ellipsis leaves out.
        self.letters = frozenset(name for name in letters if INDEX not in name)
        self.needed = ((left ^ right) & self.letters) - dummies

    def _letters(self, side: Node) -> frozenset[str]:
        """f'(a) counts as f, since it may come of f(x)."""
        atoms, names = self.calculus.atoms, map(letter_of, side.symbols)
        return frozenset(
            atoms[name].function.rstrip("'") + "()"
            if name in atoms and atoms[name].function
            else name
            for name in names
        )

    @property
    def trees(self) -> tuple[Node, Node]:
        assert self.sides[0].node and self.sides[1].node
        return self.sides[0].node, self.sides[1].node

    @cached_property
    def is_double(self) -> bool:
        return any(map(has_branches, self.trees))

    def flattener(self, calculus: Calculus) -> Flattener:
        is_calculus = any("deriv" in tree.kinds for tree in self.trees)
        starts = (
            {at for side in self.sides for at in _partials(side.lexemes)} if is_calculus else ()
        )
        return Flattener(self.source.text, starts, calculus)

    def _flattened(self, calculus: Calculus, second: bool) -> tuple[Equation, Flattener]:
        notes = self.flattener(calculus)
        left, right = (notes.flat(branch(tree, second)) for tree in self.trees)
        return Equation(left, right), notes

    def read(self, calculus: Calculus, second: bool = False) -> Equation:
        """Where those letters vary, and with the first or second of its double signs."""
        if self.notes.is_open or (second and self.is_double):
            if (calculus, second) not in self._readings:
                self._readings[calculus, second] = self._flattened(calculus, second)[0]
            return self._readings[calculus, second]
        return self.equation

    @cached_property
    def _readings(self) -> dict[tuple[Calculus, bool], Equation]:
        """One equation for each, so that its derivatives and points are worked out once."""
        return {}

    def with_strokes_bound(self) -> Equation:
        notes = replace(self.flattener(self.calculus), strokes_bind=True)
        return Equation(*(notes.flat(branch(tree, False)) for tree in self.trees))

    @cached_property
    def form(self) -> frozenset[str]:
        """The same for two lines of which one only repeats the other."""
        return frozenset(map(canonical, (self.equation.left, self.equation.right)))

    @cached_property
    def size(self) -> int:
        calls = sum(p.kind in ("call", "root", "deriv") for tree in self.trees for p in tree.walk())
        return leaves(*self.trees) + calls

    @cached_property
    def key(self) -> Hashable:
        """Plain data that tells it from any other line of its text."""
        return self.position, *(tree.key for tree in self.trees), self.varying_nearby

    @cached_property
    def reach(self) -> int:
        return next(reach for size, reach in _REACH if self.size <= size)

    def replaces(self, earlier: Line) -> bool:
        """It gives the same letter another value, or supposes something else of it."""
        if earlier.equation.subject != self.equation.subject or earlier.statement is self.statement:
            return False
        if self.form == earlier.form or self.origin or self.is_value != earlier.is_value:
            return False
        # A letter may well be supposed equal to two others.
        is_defined = self.equation.value.kind != "sym" and earlier.equation.value.kind != "sym"
        return self.is_value or (
            is_defined and self.scope.is_supposed and earlier.scope.is_supposed
        )

    def is_alternative_to(self, other: Line) -> bool:
        """One list gives both for the same letter, as it does roots or limits."""
        is_listed = self.scope.head is other.scope.head and self.statement is not other.statement
        return is_listed and bool(self.subject) and self.subject == other.subject

    def holds_in(self, scope: Scope) -> bool:
        """It is of no other case, and nothing that it supposes has been given up."""
        is_ended = any(line.is_superseded for line in self.suppositions)
        return not is_ended and not self.scope.is_rival_of(scope)

    @cached_property
    def is_value(self) -> bool:
        return len(self.equation.unknowns) == 1 and bool(self.equation.subject)

    @property
    def subject(self) -> str:
        """The letter or the derivative that it gives outright, or ""."""
        left, right = self.trees
        is_slope = left.kind == "deriv" and "deriv" not in right.kinds
        return left.key if is_slope else self.equation.subject

    @property
    def states_value(self) -> bool:
        """It is printed as a letter, and then its value."""
        return self.trees[0].kind == "sym" and self.trees[1].closed

    @property
    def symbols(self) -> frozenset[str]:
        return self.trees[0].symbols | self.trees[1].symbols

    @property
    def unit(self) -> Unit | None:
        return self.sides[1].unit.value if self.sides[1].unit else None

    @cached_property
    def has_binder(self) -> bool:
        return BOUND in self.equation.left.kinds | self.equation.right.kinds

    @property
    def is_rational(self) -> bool:
        kinds = self.equation.left.kinds | self.equation.right.kinds
        return kinds.isdisjoint(("call", "const", BOUND)) and not self.equation.has_branches

    @property
    def title(self) -> str:
        return f"({self.statement.number})" if self.statement.number else ""


class Equations:
    def __init__(self, source: Print) -> None:
        self.source, self.calculus = source, Calculus()
        self.recent: deque[Line] = deque(maxlen=_KEPT)
        self._passage: deque[Line] = deque(maxlen=_KEPT * _TRIED)
        self._with_letter: defaultdict[str, deque[Line]] = defaultdict(lambda: deque(maxlen=_KEPT))
        self._defining: dict[str, Line] = {}
        self._general: deque[Line] = deque(maxlen=_TRIED)
        self._numbered: dict[str, list[Line]] = {}
        #: The latest line that defines each function for all values of its arguments.
        self.functions: dict[str, Line] = {}
        #: The forms of each statement's lines.
        self.forms: defaultdict[Statement, set[frozenset[str]]] = defaultdict(set)
        self._made: dict[tuple[Side, Side], Line | None] = {}

    def line(
        self, statement: Statement, first: Side, second: Side, position: int, scope: Scope
    ) -> Line | None:
        """None if the sides are no quantities."""
        key = first, second
        if key not in self._made:
            if len(self._made) > 50:
                self._made.clear()
            try:
                is_read = first.node is not None and second.node is not None
                made = (
                    Line(statement, key, position, scope, self.calculus, self.source)
                    if is_read
                    else None
                )
            except Undecidable:
                made = None
            if made and made.notes.operators:
                alike = (e.notes for e in self.recent if e.notes.operators & made.notes.operators)
                made.varying_nearby = scope.varying.union(*(notes.varying for notes in alike))
            self._made[key] = made if made and made.equation.unknowns else None
        return self._made[key]

    def add(self, line: Line) -> None:
        subject = line.equation.subject
        if subject and not line.corrects:
            for earlier in self._with_letter[
                min(line.needed, default="") if line.is_value else subject
            ]:
                earlier.is_superseded |= line.replaces(earlier)
        if self._passage and self._passage[-1].scope.passage != line.scope.passage:
            self._passage.clear()
        self._passage.append(line)
        self.recent.append(line)
        self.forms[line.statement].add(line.form)
        for letter in line.letters:
            self._with_letter[letter].append(line)
        if subject and not line.is_value and not line.corrects:
            self._defining[subject] = line
        if any(map(_HAS_INDEX.search, line.letters)) and not line.corrects:
            self._general.append(line)
        head = line.trees[0]
        if head.kind == "apply" and all(arg.kind == "sym" for arg in head.args):
            if "apply" not in line.trees[1].kinds or (subject and not line.trees[1].closed):
                self.functions[head.value] = line
        if number := line.statement.number:
            known = self._numbered.get(number, [])
            same = [each for each in known if each.statement.run is line.statement.run]
            self._numbered[number] = [*same, line]

    def in_passage(self, scope: Scope) -> list[Line]:
        """The lines of the passage that still hold there, the latest first."""
        lines = (line for line in reversed(self._passage) if line.scope.passage == scope.passage)
        return [line for line in lines if line.holds_in(scope)]

    def results(self, scope: Scope) -> list[Line]:
        """What the working has arrived at."""
        return [
            line for line in self.in_passage(scope) if line.is_result and not line.is_superseded
        ][:_KEPT]

    def general_terms(self, target: Line) -> list[Line]:
        """The latest lines with a letter for an index, as far as the target may draw on them."""
        return [line for line in reversed(self._general) if self.cost(line, target) < math.inf]

    def cited(self, statement: Statement, is_citing: bool) -> list[Line]:
        """Those whose numbers stand in the words before it. Bare numbers count only if `is_citing`."""
        words = f"{statement.formula.run_up[-160:]} {statement.lead}"
        numbers = [
            (bracketed or bare).replace(" ", "")
            for bracketed, bare in _CITED.findall(words)
            if bracketed or is_citing
        ]
        lines = [
            line
            for number in dict.fromkeys(numbers[::-1])
            for line in self._numbered.get(number, ())
        ]
        return [line for line in lines if line.statement is not statement][:8]

    def cost(self, line: Line, target: Line) -> float:
        """Infinite if the target cannot be drawing on it unsaid."""
        distance, size = target.position - line.position, target.size
        is_definition = size > 6 and self._defining.get(line.equation.subject) is line
        if line.is_superseded or distance > target.reach * (5 if is_definition else 1):
            return math.inf
        is_apart = target.scope.passage != line.scope.passage
        if not line.holds_in(target.scope):
            return math.inf
        if is_apart and (size <= 4 or (distance > 8 and line.is_value)):
            return math.inf
        return 0.6 + 0.4 * math.log2(1 + distance) + 0.3 * is_apart + 0.2 * bool(line.corrects)

    def with_letter(self, letter: str, target: Line) -> list[tuple[float, Line]]:
        """The nearest first, and each form once."""
        lines = [*reversed(self._with_letter.get(letter, ()))]
        defining = self._defining.get(letter)
        found: dict[frozenset[str], tuple[float, Line]] = {}
        for line in [*lines, defining] if defining else lines:
            if len(found) >= _TRIED and line is not defining:
                continue
            if (cost := self.cost(line, target)) < math.inf and not any(
                line.form in e.ancestors
                and e.letters == line.letters
                and len(e.ancestors - line.ancestors) == 1
                for _, e in found.values()
            ):
                found.setdefault(line.form, (cost, line))
        return list(found.values())
