"""What an equation asks of the dimensions of its letters: each sum is a linear condition."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from derive.basics.regexes import regex
from derive.computing.trees import as_fraction, as_integer
from derive.reading.formulas.nodes import Node, unsigned
from derive.reading.units import Dimension
from derive.reading.vocabulary import TRIGONOMETRIC

#: A product of powers of letters, in their order.
Powers = tuple[tuple[str, float], ...]
#: All base dimensions are powers of this one, and no small multiples of those powers cancel.
BASE = ""
_BASES = {"length": 1.0, "force": 2**0.5, "time": -(0.3**0.5), "temperature": 0.7**0.5}
#: Numbers that come of integrating. Any other may be g, a horsepower, or a value put in.
_PURE = frozenset([*range(1, 13), 15, 16, 18, 24, 27, 32, 48, 64, 96, 128, 192, 256, 384, 768])
_CHANGE = regex(r"(?:d(?!elta)|partial\d?_|Delta_)([A-Za-z].*)")
_RATE = regex(r"([A-Za-z]+?)(d?dot)((?:_.*)?)")
_AS_FIRST = frozenset(("pos", "neg", "pm", "mp", "group", "about", "sum", "between"))


@dataclass(frozen=True)
class Term:
    powers: Powers = ()
    #: A number in it may carry a unit.
    is_loose: bool = False

    def times(self, other: Term, power: float = 1) -> Term:
        if not other.powers and not other.is_loose:
            return self
        found = dict(self.powers)
        for name, exponent in other.powers:
            found[name] = found.get(name, 0) + exponent * power
        powers = sorted(each for each in found.items() if abs(each[1]) > 1e-9)
        return Term(tuple(powers), self.is_loose or other.is_loose)


@dataclass(frozen=True)
class Condition:
    """This product is a pure number."""

    powers: Powers
    is_loose: bool = False
    #: The two terms that must agree, or the one that must be a pure number.
    parts: tuple[Node, ...] = field(default=(), compare=False)


_Part = tuple[Term | None, list[Condition], list[Powers]]


def alike(first: Term, second: Term, *parts: Node) -> Condition:
    ratio = first.times(second, -1)
    scale = next((exponent for name, exponent in ratio.powers if name != BASE), 1)
    powers = tuple((name, round(exponent / scale, 12)) for name, exponent in ratio.powers)
    return Condition(powers, ratio.is_loose, parts)


def letter(name: str) -> Term:
    return Term(((name, 1),))


def measured(dimension: Dimension) -> Term | None:
    if any(base not in _BASES for base, _ in dimension):
        return None
    return Term().times(letter(BASE), sum(_BASES[base] * float(power) for base, power in dimension))


def _exponent(node: Node) -> float | None:
    """A decimal one is empirical."""
    sign, inner = unsigned(node)
    parts = [unsigned(arg)[1] for arg in inner.args] if inner.kind == "frac" else [inner]
    whole = [each for part in parts if (each := as_integer(part)) and abs(each) < 20]
    if len(whole) < len(parts):
        return None
    return sign * whole[0] / (whole[1] if len(whole) > 1 else 1)


class Reading:
    """The terms and conditions of an equation. `meaning` gives the unknown that a letter is."""

    def __init__(
        self, sides: Sequence[Node], meaning: Callable[[str], str], printed: Reading | None = None
    ) -> None:
        """What the sides share with a `printed` reading is not worked out again."""
        self._meaning = meaning
        self._parts: dict[Node, _Part] = {}
        self._known = printed._parts if printed else {}
        self.conditions: list[Condition] = []
        #: Every side and summand that has letters.
        self.terms: list[Powers] = []
        self._agree([side for side in sides if side.symbols])

    def _agree(self, nodes: Sequence[Node]) -> Term | None:
        known = [(node, term) for node in nodes if (term := self._summand(node))]
        self.terms += [term.powers for _, term in known if term.powers]
        known.sort(key=lambda each: each[1].is_loose)
        for (one, first), (other, second) in pairwise(known):
            if (condition := alike(first, second, one, other)).powers:
                self.conditions.append(condition)
        return known[0][1] if known else None

    def _summand(self, node: Node) -> Term | None:
        """A number alone, other than 1, may be a value in any unit."""
        inner = unsigned(node)[1]
        return None if inner.kind == "num" and as_fraction(inner) != 1 else self._term(node)

    def _pure(self, node: Node) -> Term:
        if (term := self._term(node)) and term.powers:
            self.conditions.append(alike(term, Term(), node))
        return Term()

    def _letter(self, name: str) -> Term:
        if change := _CHANGE.fullmatch(name):
            return self._letter(change[1])
        if rate := _RATE.fullmatch(name):
            order = len(rate[2]) - 2
            return self._letter(rate[1] + rate[3]).times(letter(BASE), -order * _BASES["time"])
        return letter(self._meaning(name))

    def _power(self, node: Node) -> Term | None:
        base, exponent = node.args
        if base.kind == "const":
            return self._pure(exponent)
        term, power = self._term(base), _exponent(exponent)
        if term and power:
            return Term().times(term, power if node.kind == "pow" else 1 / power)
        return term if term and not term.powers else None

    def _product(self, node: Node) -> Term | None:
        found, terms = Term(), [self._term(arg) for arg in node.args]
        for index, term in enumerate(terms):
            if term is None:
                return None
            is_below = node.kind == "inv" or (node.kind == "frac" and index)
            found = found.times(term, -1 if is_below else 1)
        return found

    def _calculus(self, node: Node) -> Term | None:
        body, variable = self._term(node.args[0]), self._letter(node.value)
        order = as_integer(node.args[1]) if node.kind == "deriv" else -1
        for limit in node.args[1:] if node.kind == "int" else ():
            if (term := self._summand(limit)) and (same := alike(variable, term, limit)).powers:
                self.conditions.append(same)
        return body.times(variable, -order) if body and order else None

    def _term(self, node: Node) -> Term | None:
        """None where anything may stand."""
        if node in self._known:
            term, conditions, terms = self._known[node]
            self.conditions += conditions
            self.terms += terms
            return term
        before = len(self.conditions), len(self.terms)
        term = self._worked_out(node)
        self._parts[node] = term, self.conditions[before[0] :], self.terms[before[1] :]
        return term

    def _worked_out(self, node: Node) -> Term | None:
        kind = node.kind
        if kind == "sym":
            return self._letter(node.value)
        if kind == "num":
            is_pure = node.value.whole and as_integer(node) in _PURE
            return Term((), not is_pure) if node.value.value else None
        if kind in ("exact", "const"):
            return Term()
        if kind in _AS_FIRST or (kind == "call" and node.value == "abs"):
            return self._term(node.args[0])
        if kind in ("add", "alt"):
            return self._agree(node.args)
        if kind in ("mul", "frac", "inv"):
            return self._product(node)
        if kind in ("pow", "root"):
            return self._power(node)
        if kind in ("int", "deriv"):
            return self._calculus(node)
        if kind == "call" and node.value in (*TRIGONOMETRIC, "exp", "sinh", "cosh", "tanh"):
            return self._pure(node.args[0])
        # Authors take the logarithm of a pressure without scruple.
        return Term() if kind == "call" and node.value in ("log", "ln", "lg") else None
