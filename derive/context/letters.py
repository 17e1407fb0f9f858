"""What each letter is, from the book's own use.

Reading has already settled the letters that change how a formula is parsed: functions, the
imaginary unit, points and differentials. Here are those that change what is true of it.
What the words say of a letter comes from the glossary.
"""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise

from derive.basics.regexes import regex
from derive.computing.trees import adjacent_factors, nodes_in, symbols_in, whole_symbols
from derive.context.glossary.glossary import Glossary
from derive.context.glossary.traits import Trait
from derive.reading.document import Heading
from derive.reading.formulas.nodes import Node, unsigned
from derive.reading.statements import Side, Statement
from derive.reading.text import Text
from derive.reading.tokens import spell

_VECTOR_MARKS = {"\\mathbf", "\\boldsymbol", "\\bm", "\\vec"}
_UPRIGHT_OPERATOR = regex(r"\\mathrm\{[A-Z]\}(?:\\,)?[A-Za-z(]")
#: A letter that counts something in so many statements is a whole number.
_COUNTING = 2


def _swapped_factors(left: Node, right: Node, sign: str) -> list[str]:
    """The letters of ab = -ba, ab ≠ ba or ab - ba = 1, which say that their order matters."""
    is_commutator = left.kind == "add" and len(left.args) == 2 and right.key != "0"
    (first_sign, first), (second_sign, second) = map(
        unsigned, left.args if is_commutator else (left, right)
    )
    if first.kind != "mul" or second.kind != "mul" or (first_sign == second_sign and sign == "="):
        return []
    one, other = (
        [arg.value for arg in term.args if arg.kind in ("sym", "const")] for term in (first, second)
    )
    return one if len(one) == len(first.args) and one == other[::-1] != other else []


def _spells_digits(side: Side) -> bool:
    """2bc8 is a numeral, and a_11 has lost the braces of its subscript."""
    before = ("letter",) if any(x.text == "log" for x in side.lexemes) else ("letter", "sub")
    return any(
        a.kind in before and b.kind == "num" and a.end == b.start for a, b in pairwise(side.lexemes)
    )


def _takes_values(left: Node, right: Node) -> bool:
    """E(1/2) and f(0) are values of a function."""
    return ("apply" in left.kinds | right.kinds and not left.symbols | right.symbols) or any(
        a.kind == "sym"
        and b.kind == "group"
        and b.args[0].kind in ("num", "frac", "mul")
        and b.closed
        for a, b in adjacent_factors(left, right)
    )


def _has_circle_as_mark(left: Node, right: Node) -> bool:
    """As in S = S°, where a letter stands both with it and without."""
    parts = list(nodes_in(left, right))
    marked = Counter(p.args[0].key for p in parts if p.kind == "angle" and p.args[0].kind == "sym")
    return any(sum(p.key == key for p in parts) > count for key, count in marked.items())


def may_be_no_product(statement: Statement, index: int) -> bool:
    """What stands side by side in the link may be a numeral, or a function and its argument."""
    sides = statement.sides[index : index + 2]
    assert sides[0].node and sides[1].node
    return any(map(_spells_digits, sides)) or _takes_values(sides[0].node, sides[1].node)


def is_quantified(statement: Statement) -> bool:
    """In (y).y = y the bracket says "for every y": nobody brackets one letter to multiply by it."""
    signs = statement.sides[0].lexemes
    texts = [sign.text for sign in signs]
    is_prefix = texts[:1] == ["("] and texts[2:4] in ([")", "."], [")", ":"])
    return is_prefix and signs[1].kind == "letter" and texts[1] in texts[4:]


@dataclass(frozen=True)
class Applied:
    """The sides of a link, in which each value of a function is a symbol of its own."""

    letter: str
    left: Node
    right: Node
    #: The text leaves no doubt that it is no product.
    is_sure: bool


def _with_values(letter: str, node: Node) -> Node | None:
    if node.kind != "mul":
        return None
    factors = [arg.rewrite(partial(_with_values, letter)) for arg in node.args]
    for at in range(len(factors) - 1)[::-1]:
        factor, argument = factors[at : at + 2]
        base = factor.args[0] if factor.kind == "pow" else factor
        if base.kind == "sym" and base.value == letter and argument.kind in ("sym", "group"):
            value = Node("sym", (), f"{letter}({argument.key})", base.start, argument.end)
            raised = factor.with_args((value, *factor.args[1:])) if factor is not base else value
            factors[at : at + 2] = [raised]
    return node.with_args(tuple(factors)) if factors[1:] else factors[0]


class Letters:
    def __init__(self, text: Text, glossary: Glossary) -> None:
        self._text, self._glossary = text, glossary

    @cached_property
    def whole(self) -> frozenset[str]:
        """Letters that number things, as in a_n, n! and (-1)^n, or that the user calls whole."""
        uses: Counter[str] = Counter()
        for statement in self._text.statements:
            trees = [side.node for side in statement.sides if side.node]
            names = symbols_in(*trees)
            lowered = {
                letter
                for name in names
                for letter in re.findall(r"(?<![a-z])[a-z](?![a-z])", name.partition("_")[2])
            }
            uses.update((lowered & names) | whole_symbols(*trees))
        return self._text.stated("whole").union(
            n for n, count in uses.items() if count >= _COUNTING
        )

    def whole_in(self, statement: Statement) -> frozenset[str]:
        return (self.whole | self._glossary.whole_in(statement)) - self._text.stated("numbers")

    def applied(self, statement: Statement, left: Node, right: Node) -> Applied | None:
        """The sides with su and s²u as values of s, where the text calls s a function."""
        unbracketed, named = (
            self._glossary.having(trait, statement.start) - self._text.stated("numbers")
            for trait in (Trait.UNBRACKETED, Trait.FUNCTION)
        )
        for letter in sorted((unbracketed | named) & (left.symbols | right.symbols)):
            first, second = (side.rewrite(partial(_with_values, letter)) for side in (left, right))
            if letter not in first.symbols | second.symbols:
                pairs = adjacent_factors(left, right)
                is_bracketed = all(b.kind == "group" for a, b in pairs if a.value == letter)
                return Applied(letter, first, second, letter in unbracketed or is_bracketed)
        return None

    @cached_property
    def _operators(self) -> dict[tuple[Heading, ...], set[str]]:
        """By section, since a book of algebra may have one on quaternions."""
        found: dict[tuple[Heading, ...], set[str]] = {}
        for statement in self._text.statements:
            for relation, (left, right) in zip(
                statement.relations, pairwise(statement.sides), strict=True
            ):
                if left.node and right.node and relation.sign in "=≠":
                    if names := _swapped_factors(left.node, right.node, relation.sign):
                        found.setdefault(statement.formula.headings, set()).update(names)
        return found

    def unordinary(self, statement: Statement, left: Node, right: Node) -> str:
        """Why ordinary algebra says nothing about a link, if it does not."""
        if left.closed and right.closed:
            return ""
        # A typeface's command stands just before the place of its letter.
        tokens = [t for t in statement.run.tokens if left.start - 12 <= t.start < right.end]
        printed = {token.text for token in tokens}
        if printed & _VECTOR_MARKS and printed & {"\\cdot", "\\times"}:
            return "it may multiply vectors"
        if "\\mathrm" in printed and _UPRIGHT_OPERATOR.search(spell(tokens)):
            return "an upright capital before other letters may be an operator"
        if "angle" in left.kinds | right.kinds and _has_circle_as_mark(left, right):
            return "a raised circle marks another quantity here"
        stated = self._text.stated("operators")
        inferred = self._operators.get(statement.formula.headings, set()) - self._text.stated(
            "numbers"
        )
        if not stated and not inferred:
            return ""
        own = {p.value for p in nodes_in(left, right) if p.kind in ("sym", "const")}
        if names := own & stated or (own & inferred if len(own & inferred) > 1 else None):
            return f"the order of factors matters for {', '.join(sorted(names))}"
        return ""
