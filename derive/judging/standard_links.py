"""Find the standard result in one link of a statement, in the form that its author gave it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import combinations, islice

from derive.computing.authors_forms import balanced, factors, replacing, summands, with_exponentials
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.confusions import letter_slip, look_alikes
from derive.computing.slips.edits import Slip
from derive.computing.standard_forms import KINDS, coefficients_in
from derive.computing.trees import as_integer, nodes_in, symbols_in, with_parents
from derive.context.book import Book, sides_of
from derive.context.castings import Casting
from derive.context.glossary.amounts import amounts_before
from derive.context.judged import Judged
from derive.context.meanings import NAMED, Meaning, Meanings
from derive.context.structures import Description
from derive.judging.standard_reasons import record
from derive.reading.document import Formula
from derive.reading.formulas.nodes import Node, exact, is_bare_number, unsigned
from derive.reading.statements import Statement
from derive.reading.tokens import Splice
from derive.rules.standard_formula import CLEAR, ENOUGH, Equation, Recognition
from derive.standard.letters import QUANTITIES

_MOST_LETTERS, _MOST_NODES, _MOST_BY_CHANCE, _MOST_TRIALS = 9, 90, 2, 40
#: By such a factor an author allows for what the model leaves out.
_ALLOWANCES = frozenset({"safety", "efficiency"})
_PLACES = frozenset({"distance", "length", "travel", "deflection"})
_HEADS = ("sym", "deriv")
_Found = tuple[Recognition, str]


def _positions(book: Book) -> dict[Formula, int]:
    return {formula: at for at, formula in enumerate(book.text.document.formulas)}


def _meanings(book: Book) -> Meanings:
    return Meanings(book.glossary)


def _mentioned(book: Book) -> set[str]:
    return {each.letter for each in book.glossary.prose.mentions}


def _description(book: Book, statement: Statement, position: int) -> Description:
    return Description(book.text, statement, position)


@dataclass(frozen=True)
class _Link:
    """Each way of finding a result gives it with the words for what the author has changed."""

    left: Node
    right: Node
    statement: Statement
    words: Description
    book: Book
    #: Of the letters that stand in for a longer part of the print.
    stand_ins: Mapping[str, Meaning] = field(default_factory=dict)

    def _meaning(self, letter: str) -> Meaning:
        known = self.stand_ins.get(letter)
        return known or self.book.once(_meanings).of(letter, self.statement.start)

    def _kind_of(self, node: Node, parent: Node | None) -> str:
        """Of a part that is one quantity: dx/dt is a velocity, and α + δ under a sine an angle."""
        if parent and parent.kind == "call" and parent.value in ("sin", "cos", "tan"):
            return "angle" * (node.closed or unsigned(node)[1].kind == "add")
        if node.kind != "deriv" or node.value != "t" or node.args[0].kind != "sym":
            return ""
        meaning, order = self._meaning(node.args[0].value), as_integer(node.args[1]) or 0
        if "velocity" in meaning.named:
            return "acceleration" * (order == 1)
        is_place = meaning.named & _PLACES or (not meaning.named and meaning.stem in "xyzs")
        return {1: "velocity", 2: "acceleration"}.get(order, "") if is_place else ""

    def _with_stand_ins(self) -> Iterator[_Found]:
        kinds = {
            n: kind
            for n, parent in with_parents(*self._sides)
            if (kind := self._kind_of(n, parent))
        }
        left, right = (
            replacing(s, {n: Node("sym", (), n.key) for n in kinds}) for s in self._sides
        )
        if not kinds or self.stand_ins or symbols_in(*kinds) & symbols_in(left, right):
            return
        meanings = {node.key: Meaning("", frozenset([kind])) for node, kind in kinds.items()}
        if found := replace(self, left=left, right=right, stand_ins=meanings).recognised():
            # Any product with a sine would else be some component.
            is_vague = any(kind == "angle" and node.symbols for node, kind in kinds.items())
            if not is_vague or len(found[0].casting.parts) > 3:
                yield found

    def _equation(
        self, left: Node, right: Node, numbers: Mapping[str, Meaning] | None = None
    ) -> Equation | None:
        letters, numbers = sorted(symbols_in(left, right)), numbers or {}
        if not 1 < len(letters) <= _MOST_LETTERS or not left.kinds | right.kinds <= KINDS:
            return None
        if left.kind == right.kind == "sym" or len(nodes_in(left, right)) > _MOST_NODES:
            return None
        meanings = {each: numbers.get(each) or self._meaning(each) for each in letters}
        return Equation(left, right, meanings, self.words, self.book.source)

    def _changed(
        self,
        new: dict[Node, Node],
        least: float = ENOUGH,
        numbers: Mapping[str, Meaning] | None = None,
    ) -> Recognition | None:
        equation = self._equation(replacing(self.left, new), replacing(self.right, new), numbers)
        return equation.recognised(least) if equation else None

    def _as_printed(self) -> Iterator[_Found]:
        if found := self._changed({}):
            yield found, ""

    def _is_added(self, node: Node) -> bool:
        """A factor of safety or of a seam, or what makes a load its component."""
        if node.kind == "call" and node.value in ("sin", "cos"):
            angle = unsigned(node.args[0])[1]
            return angle.kind == "sym" and not self._meaning(angle.value).named - {"angle"}
        return node.kind == "sym" and bool(self._meaning(node.value).named & _ALLOWANCES)

    def _with_a_factor(self) -> Iterator[_Found]:
        for node in filter(self._is_added, (*factors(self.left), *factors(self.right))):
            left, right = (replacing(side, {node: exact(1)}) for side in self._sides)
            equation = self._equation(left, right)
            if not equation or node.symbols & symbols_in(left, right):
                continue
            found = equation.recognised(ENOUGH + 1)
            kinds = {part.role.meaning for part in found.casting.parts.values()} if found else ()
            if found and (node.kind == "sym" or "force" in kinds):
                yield found, f", apart from the author's factor {self.book.source.of(node)}"

    @property
    def _sides(self) -> tuple[Node, Node]:
        return self.left, self.right

    def _summed(self) -> Iterator[_Found]:
        """Work and energy add up over the members of a structure."""
        terms = summands(self.right) if self.left.kind == "sym" else []
        equations = (self._equation(self.left, term) for term in terms)
        found = [each for equation in equations if equation and (each := equation.recognised())]
        is_work = all(QUANTITIES[each.result.quantity].meaning == "work" for each in found)
        if terms and len(found) == len(terms) and is_work:
            if all(each.casting.is_head for each in found):
                others = {each.result.english for each in found} - {found[0].result.english}
                also = "".join(f" and with “{name}”" for name in sorted(others))
                yield found[0], f", summed over the members{also}"

    def _given_numbers(self) -> dict[Node, Meaning]:
        """Those that the text has given as the size of something."""
        numbers, book = coefficients_in(*self._sides), self.book
        letters = symbols_in(self.left) if self.left.kind in ("sym", "call") else ()
        if not numbers or not any(self._meaning(each).named for each in letters):
            return {}
        data = amounts_before(book.glossary, self.statement.start, book.text.style)
        found = {}
        for node in numbers:
            same = [each for each in data if node.value.value in each.sizes]
            # So small a number is in every text.
            if node.key in ("1", "2"):
                same = [each for each in same if node.key == "2" and "teeth" in each.kinds]
            if same:
                found[node] = Meanings.of_data(same)
        return found

    def _with_numbers(self) -> Iterator[_Found]:
        given = self._given_numbers()
        names = {node: f"#{at}" for at, node in enumerate(given)}
        meanings = {names[node]: meaning for node, meaning in given.items()}
        # Some of them may be the result's own constants, which the text has given by chance.
        counts = range(len(given), max(len(given) - _MOST_BY_CHANCE - 1, 0), -1)
        every = (each for count in counts for each in combinations(given, count))
        for chosen in islice(every, _MOST_TRIALS):
            new = {node: Node("sym", (), names[node]) for node in chosen}
            if found := self._changed(new, numbers=meanings):
                parts = found.casting.parts
                kinds = (f"{n.key} for the {parts[names[n]].role.meaning}" for n in chosen)
                yield found, f", with {', '.join(kinds).replace('_', ' ')}"

    def _slip(self, node: Node, letter: str) -> Slip:
        splice = Splice(node.start, node.end, self.book.source.spellings.get(letter, letter))
        return Slip((splice,), *letter_slip(node.key.strip("<>"), letter), "symbol")

    def _wrong_letters(self, casting: Casting) -> Iterator[Slip]:
        """The form is right, but a letter is not the one that the text has for its part."""
        nodes = [node for node in nodes_in(casting.left, casting.right) if node.kind == "sym"]
        letters, known = casting.parts.keys(), self.book.source.spellings
        primed = [each for each in letters if each.endswith("'")]
        # The result for a second system has the primed letters of that system throughout.
        behind = [each for each in letters if f"{each}'" in known and f"{each}'" not in letters]
        behind = [each for each in behind if each not in primed]
        is_second = casting.subject in primed and len(primed) > 1 and len(behind) == 1
        for node in (each for each in nodes if each.start >= 0):
            earlier = self.book.once(_meanings).players.get(casting.parts[node.value], "")
            if is_second and node.value in behind:
                yield self._slip(node, f"{node.value}'")
            elif earlier in look_alikes(node.value) and earlier not in letters:
                slip = self._slip(node, earlier)
                is_new = node.value not in self.book.glossary.entries
                if is_new and slip.cost == Cause.LETTER_MISREAD.cost:
                    yield slip

    def recognised(self) -> _Found | None:
        ways = (
            self._as_printed,
            self._with_a_factor,
            self._summed,
            self._with_numbers,
            self._with_stand_ins,
        )
        for found, changes in (each for way in ways for each in way()):
            return replace(found, slip=next(self._wrong_letters(found.casting), None)), changes
        return None

    def _with_a_look_alike(self) -> Iterator[Recognition]:
        """1 for l, or a for α, where the text names the second and not the first."""
        letters = symbols_in(*self._sides)
        for node in nodes_in(*self._sides):
            is_stray = node.kind == "sym" and node.value not in self.book.once(_mentioned)
            printed = node.value if is_stray else node.key
            for letter in look_alikes(printed) if is_stray else ["l"] * (printed == "1"):
                if letter in letters or not self._meaning(letter).named or node.start < 0:
                    continue
                found = self._changed({node: Node("sym", (), letter)}, CLEAR)
                if found and found.casting.count(NAMED) > 2:
                    yield replace(found, slip=self._slip(node, letter))

    def misprinted(self) -> _Found | None:
        equation = self._equation(*self._sides)
        found = equation and (next(self._with_a_look_alike(), None) or equation.misprinted())
        return (found, "") if found else None


def _link(book: Book, statement: Statement, left: Node, right: Node) -> _Link | None:
    if left.kind == "apply" and left.value == "max" and len(left.args) == 1:
        left = unsigned(left.args[0])[1]
    left, right = map(with_exponentials, (left, right))
    left, right = balanced(*((right, left) if right.kind == "sym" else (left, right)))
    position = book.once(_positions).get(statement.run.formulas[0])
    if position is None or is_bare_number(right) or not left.symbols:
        return None
    return _Link(left, right, statement, book.once(_description, statement, position), book)


def _head(statement: Statement, index: int) -> Node | None:
    """The nearest lone letter or derivative that a later link of a chain is equal to."""
    for at in range(index - 1, -1, -1):
        node = statement.sides[at].node
        if statement.relations[at].sign != "=":
            break
        if node and node.kind in _HEADS:
            return node
    return None


def _agree(first: Recognition, second: Recognition) -> bool:
    """They are one result, with one letter for each of its parts."""
    letters = {part: letter for letter, part in first.casting.parts.items()}
    own = second.casting.parts.items()
    is_same = first.result is second.result and not (first.slip or second.slip)
    return is_same and all(letters.get(p, name) == name for name, p in own)


def judge_link(each: Judged, index: int, book: Book) -> None:
    statement = each.statement
    assert statement
    sides = sides_of(statement, index)
    assert sides
    head = _head(statement, index) if sides[0].kind not in _HEADS else None
    if head and (sides[1].kind in _HEADS or not all(side.symbols for side in sides)):
        return
    link = _link(book, statement, head or sides[0], sides[1])
    found = link and link.recognised()
    if found and head:
        # The link also asserts its left side, so that must be the same result.
        earlier = _link(book, statement, head, sides[0])
        other = earlier and earlier.recognised()
        found = found if other and not found[1] + other[1] and _agree(found[0], other[0]) else None
    elif link and not found and not each.finding.holds:
        is_excused = statement.doubt(index) or book.is_in_fallacy(statement)
        found = None if is_excused else link.misprinted()
    if found:
        record(each, *found)
        for letter, part in () if found[0].slip else found[0].casting.parts.items():
            book.once(_meanings).learn(letter, part)
