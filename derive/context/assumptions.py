"""What a reading takes for granted. The book's own record decides whether each may be trusted."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import compress, pairwise

from derive.computing.slips.edits import Print
from derive.computing.trees import leaves, of_kind
from derive.reading.formulas.nodes import Node, unsigned
from derive.reading.statements import Side, Statement
from derive.reading.tokens import JOINT, texts_of


@dataclass(frozen=True)
class Assumption:
    #: As the options --trust and --distrust take it.
    name: str
    #: What is assumed, to follow "that". {} stands for the subject.
    wording: str
    #: It may accuse before the book has shown anything.
    has_credit: bool = False
    #: It is about what the signs mean, so a proof rests on it as much as an accusation does.
    is_notation: bool = True
    #: A line may differ from its neighbour by one sign on purpose, so a repair alone shows nothing.
    is_intent: bool = False
    #: The letter, function or table that has a record of its own.
    subject: str = ""
    #: This one claim leaves no doubt of it, so here it has credit.
    is_evident: bool = field(default=False, compare=False)

    def of(self, subject: str) -> Assumption:
        return replace(self, subject=subject)

    def __str__(self) -> str:
        return self.wording.format(self.subject)


ARITHMETIC = Assumption("arithmetic", "numbers are reckoned in the ordinary way", True, False)
ALGEBRA = Assumption("algebra", "letters stand for ordinary numbers", True, False)
DECIMALS = Assumption("decimals", "the digits after the mark are tenths and hundredths", True)
BRACKETED_NUMBER = Assumption("bracketed-number", "a number in brackets is a factor")
RELATION = Assumption("relation", "{} means that the sides are equal")
BRACKETED_FRACTION = Assumption("bracketed-fraction", "a fraction in brackets is only a fraction")
STROKE = Assumption("stroke", "{} between letters divides")
FACTOR = Assumption("factor", "{} multiplies the bracket after it")
ORDER = Assumption("order", "the order of factors does not matter")
ROOT = Assumption("root", "a root of letters is the positive one")
EXPONENT = Assumption("exponent", "a raised letter is an exponent")
FUNCTION = Assumption("function", "{} has its usual meaning")
ANY_FUNCTION = Assumption("any-function", "{} has no properties of its own", False, False, True)
CONSTANT = Assumption("constant", "{} is the constant of that name")
CALCULUS = Assumption("calculus", "the other letters are constants in {}")
DEGREES = Assumption("degrees", "a raised circle means degrees")
CONGRUENCE = Assumption("congruence", "the sides differ by a multiple of the modulus")
NUMBER_FUNCTION = Assumption("number-function", "{} is the usual function of whole numbers")
MATRIX = Assumption("matrix", "arrays are matrices of ordinary numbers")
MONEY = Assumption("money", "a pound has 20 shillings, and a shilling 12 pence")
CONTINUATION = Assumption("continuation", "a line continues the one above it", is_notation=False)
STEP = Assumption(
    "step", "a line follows from those just before it", is_notation=False, is_intent=True
)
CONSEQUENCE = Assumption(
    "consequence", "a line follows from earlier equations", is_notation=False, is_intent=True
)
VALUES = Assumption(
    "values", "a value stated earlier still holds", is_notation=False, is_intent=True
)
DEFINITION = Assumption(
    "definition", "a definition stated earlier still holds", is_notation=False, is_intent=True
)
EXAMPLE = Assumption(
    "example", "a value is worked out from those before it", is_notation=False, is_intent=True
)
UNITS = Assumption("units", "a letter keeps its unit", is_notation=False)
FACTOR_OF_UNITS = Assumption("conversion", "two units keep one factor", is_notation=False)
TABLE = Assumption("table", "the cells of {} follow one rule", is_notation=False)
ANSWER = Assumption("answer", "each answer is that of its exercise as read", is_notation=False)
PATTERN = Assumption("pattern", "a formula keeps to the usual forms of print", is_notation=False)
STANDARD = Assumption("standard", "the words near a formula name its structure", is_notation=False)
NAMES = tuple(each.name for each in list(globals().values()) if isinstance(each, Assumption))

#: So many cases in a book show what its custom is.
CUSTOM = 3
#: Letters that are no numbers obey short laws of their own, such as ii = -1.
_LONGEST_LAW = 11
_CALCULUS = {
    "int": "an integral",
    "between": "an integral",
    "deriv": "a derivative",
    "sum": "a sum",
    "prod": "a product",
}


def _in_product(node: Node) -> Iterator[Assumption]:
    bases = [arg.args[0] if arg.kind == "pow" else arg for arg in node.args]
    letters = [base.value for base in bases if base.kind == "sym"]
    if len(set(letters)) < len(letters):
        yield ORDER
    for first, second in pairwise(node.args):
        if first.kind == "sym" and second.kind == "group" and first.end >= second.start - 1:
            yield FACTOR.of(first.value)
        if first.kind != "group" and second.kind == "group" and second.args[0].kind == "num":
            yield BRACKETED_NUMBER


def _at(node: Node, parent: Node | None, source: Print) -> Iterator[Assumption]:
    kind = node.kind
    if kind == "num" and not node.value.whole:
        yield DECIMALS
    elif kind == "mul":
        yield from _in_product(node)
    elif kind == "group" and node.args[0].kind == "frac":
        # A power or a function needs the brackets; elsewhere they may be part of a symbol.
        if not (parent and parent.kind in ("pow", "call", "apply") and parent.args[0] is node):
            yield BRACKETED_FRACTION
    elif (
        kind == "inv" and node.symbols and (sign := source.text(node.start, node.start + 1)) in "/:"
    ):
        yield STROKE.of("a stroke" if sign == "/" else "a colon")
    elif kind == "root" and node.symbols:
        yield ROOT
    elif kind == "pow" and node.args[1].symbols and unsigned(node.args[0])[1].kind == "sym":
        yield EXPONENT
    elif kind == "call":
        yield FUNCTION.of({"det": "a determinant", "abs": "|x|"}.get(node.value, node.value))
    elif kind == "const" and node.value != "pi":
        yield CONSTANT.of(node.value)
    elif kind == "angle":
        yield DEGREES
    elif kind in _CALCULUS and (node.symbols - {node.value} or kind != "deriv"):
        yield CALCULUS.of(_CALCULUS[kind])


def _is_broken(side: Side, statement: Statement) -> bool:
    tokens = statement.run.tokens
    breaks = compress(tokens, map(("\\\\", JOINT).__contains__, texts_of(tokens)))
    return any(side.start < token.start < side.end for token in breaks)


def _resolves_a_number(trees: list[Node]) -> bool:
    """As in 40 sin 30° = 20. A sine that stands alone may be a logarithm, or have a radius."""
    calls = of_kind("call", *trees)
    return (
        bool(calls)
        and not any(tree.symbols or tree.kind == "call" for tree in trees)
        and all(c.value in ("sin", "cos", "tan") and "const" in c.args[0].kinds for c in calls)
    )


def of_notation(statement: Statement, index: int, source: Print) -> tuple[Assumption, ...]:
    """What reading one link as Derive does takes for granted."""
    sides = statement.sides[index : index + 2]
    trees = [side.node for side in sides if side.node]
    found = [ALGEBRA if any(tree.symbols for tree in trees) else ARITHMETIC]
    pending: list[tuple[Node, Node | None]] = [(tree, None) for tree in trees]
    while pending:
        node, parent = pending.pop()
        found += _at(node, parent, source)
        pending += [(arg, node) for arg in node.args if arg.kind != "sym"] if node.args else ()
    if any(_is_broken(side, statement) for side in sides):
        found.append(CONTINUATION)
    # Where both sides have the same values of a function, these are only names.
    values = [{p.key: p.value for p in of_kind("apply", tree)} for tree in trees]
    if len(values) == 2 and any(values):
        both = values[0] | values[1]
        found += [ANY_FUNCTION.of(both[key]) for key in sorted(values[0].keys() ^ values[1].keys())]
    if (sign := statement.relations[index].sign) in "≡~":
        found.append(RELATION.of(sign))
    if _resolves_a_number(trees):
        found = [replace(a, is_evident=a.name == FUNCTION.name) for a in found]
    is_short = leaves(*trees) <= _LONGEST_LAW
    return tuple(each for each in dict.fromkeys(found) if each != ORDER or is_short)
