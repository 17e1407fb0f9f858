"""The one differentiator. The derivatives of letters that vary are further unknowns.

All total derivatives are taken along one parameter, so dy/dx is the quotient of two unknowns and the
chain rule needs no statement.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from derive.basics.exact import Fraction
from derive.computing.programs import TRANSPARENT
from derive.computing.trees import as_fraction, determinant, substitute
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, difference, exact, product

#: The operator d. Any other is the variable of a partial derivative.
TOTAL = "d/"
#: Letters that are constants by custom.
CONSTANTS = frozenset("a b c k m n A B C alpha beta lambda".split())
#: The kind of a sum or definite integral. Its value is the variable, if it has one, and the limits.
BOUND = "bound"
#: The index of the terms that an ellipsis leaves out. No text has this letter.
INDEX = "ĸ"
_MARK = "\x1f"
_ONE = exact(1)


def unknown(name: str) -> Node:
    return Node("sym", (), name)


def jet(name: str, *operators: str) -> str:
    """The name of a derivative of `name`, which may be one itself."""
    letter, *earlier = name.split(_MARK)
    return _MARK.join([letter, *sorted([*earlier, *operators])])


def letter_of(name: str) -> str:
    return name.partition(_MARK)[0]


def operators_of(name: str) -> list[str]:
    return name.split(_MARK)[1:]


def _stem(name: str) -> str:
    return name.rpartition("_")[0]


def _call(name: str, argument: Node) -> Node:
    return Node("call", (argument,), name)


def _power(base: Node, exponent: Fraction | int) -> Node:
    return Node("pow", (base, exact(exponent)))


def _negated(node: Node) -> Node:
    return Node("neg", (node,))


def _sum(terms: Iterable[Node | None]) -> Node | None:
    found = tuple(term for term in terms if term)
    return Node("add", found) if len(found) > 1 else next(iter(found), None)


def _of_reciprocal(name: str, argument: Node) -> Node:
    """The slope of that function of 1/u."""
    return _negated(product(_SLOPES[name](_power(argument, -1)), _power(argument, -2)))


_HALF = Fraction(-1, 2)
_SLOPES: dict[str, Callable[[Node], Node]] = {
    "sin": lambda u: _call("cos", u),
    "cos": lambda u: _negated(_call("sin", u)),
    "tan": lambda u: _power(_call("cos", u), -2),
    "cot": lambda u: _negated(_power(_call("sin", u), -2)),
    "sec": lambda u: product(_call("sec", u), _call("tan", u)),
    "csc": lambda u: _negated(product(_call("csc", u), _call("cot", u))),
    "sinh": lambda u: _call("cosh", u),
    "cosh": lambda u: _call("sinh", u),
    "tanh": lambda u: _power(_call("cosh", u), -2),
    "coth": lambda u: _negated(_power(_call("sinh", u), -2)),
    "sech": lambda u: _negated(product(_call("sech", u), _call("tanh", u))),
    "csch": lambda u: _negated(product(_call("csch", u), _call("coth", u))),
    "exp": lambda u: _call("exp", u),
    "ln": lambda u: _power(u, -1),
    "asin": lambda u: _power(difference(_ONE, _power(u, 2)), _HALF),
    "acos": lambda u: _negated(_power(difference(_ONE, _power(u, 2)), _HALF)),
    "atan": lambda u: _power(Node("add", (_ONE, _power(u, 2))), -1),
    "acot": lambda u: _negated(_power(Node("add", (_ONE, _power(u, 2))), -1)),
    "asinh": lambda u: _power(Node("add", (_ONE, _power(u, 2))), _HALF),
    "acosh": lambda u: _power(difference(_power(u, 2), _ONE), _HALF),
    "atanh": lambda u: _power(difference(_ONE, _power(u, 2)), -1),
    "acoth": lambda u: _power(difference(_ONE, _power(u, 2)), -1),
    "asec": lambda u: _of_reciprocal("acos", u),
    "acsc": lambda u: _of_reciprocal("asin", u),
    "asech": lambda u: _of_reciprocal("acosh", u),
    "acsch": lambda u: _of_reciprocal("asinh", u),
    "abs": lambda u: Node("frac", (u, _call("abs", u))),
}
ELEMENTARY = frozenset([*_SLOPES, "log"])
_SLOPES["erf"] = lambda u: product(
    exact(2), _power(Node("const", (), "pi"), _HALF), _call("exp", _negated(_power(u, 2)))
)
_SLOPES["erfc"] = lambda u: _negated(_SLOPES["erf"](u))


@dataclass(frozen=True)
class Atom:
    """What an unknown stands for, if it is more than a letter."""

    letters: frozenset[str]
    #: The name of an unknown function, with its arguments; or else an integrand, with its variable.
    function: str = ""
    arguments: tuple[Node, ...] = ()
    variable: str = ""


@dataclass(frozen=True)
class Calculus:
    #: Shared by all equations of a text.
    atoms: dict[str, Atom] = field(default_factory=dict, compare=False)
    varying: frozenset[str] = frozenset()

    def with_varying(self, more: Iterable[str]) -> Calculus:
        return replace(self, varying=self.varying.union(more))

    def letters(self, node: Node) -> frozenset[str]:
        """Those of its unknowns, and of what its atoms stand for."""
        names = map(letter_of, node.symbols)
        return frozenset().union(
            *(self.atoms[n].letters if n in self.atoms else (n,) for n in names)
        )

    def atom(self, key: str, letters: frozenset[str]) -> Node:
        self.atoms[f"[{key}]"] = Atom(letters)
        return unknown(f"[{key}]")

    def value_of(self, function: str, arguments: tuple[Node, ...]) -> Node:
        name = f"{function}({' '.join(argument.key for argument in arguments)})".replace(_MARK, ";")
        if name not in self.atoms:
            letters = frozenset().union(*map(self.letters, arguments))
            self.atoms[name] = Atom(letters, function, arguments)
        return unknown(name)

    def integral(self, integrand: Node, variable: str) -> Node:
        name = f"∫{integrand.key} {variable}".replace(_MARK, ";")
        self.atoms[name] = Atom(self.letters(integrand) | {variable}, "", (integrand,), variable)
        return unknown(name)

    def _varies(self, letter: str) -> bool:
        """The terms that an ellipsis leaves out vary if a printed one does."""
        if INDEX in letter:
            return any(_stem(each) == _stem(letter) for each in self.varying)
        return letter in self.varying

    def _of_unknown(self, name: str, operator: str) -> Node | None:
        atom = self.atoms.get(letter_of(name))
        if atom is None:
            if name == operator:
                return _ONE
            return unknown(jet(name, operator)) if self._varies(letter_of(name)) else None
        if atom.variable and name in self.atoms:
            step = self._of_unknown(atom.variable, operator)
            return step and product(atom.arguments[0], step)
        if atom.function and len(atom.arguments) == 1 and name in self.atoms:
            inner = self.derivative(atom.arguments[0], operator)
            return inner and product(self.value_of(atom.function + "'", atom.arguments), inner)
        is_constant = atom.letters and not any(
            letter == operator or self._varies(letter) for letter in atom.letters
        )
        return None if is_constant else unknown(jet(name, operator))

    def _of_integral(self, node: Node, operator: str) -> Node | None:
        body, *limits = node.args
        if node.value == operator and not limits:
            return body
        if node.value != operator and self.derivative(body, operator):
            raise Undecidable("it has a derivative under an integral sign")
        # A limit may be the variable itself, so that is renamed first.
        body = substitute(body, {node.value: Node("sym", (), _MARK)})
        low, high = (
            (slope := self.derivative(limit, operator))
            and product(substitute(body, {_MARK: limit}), slope)
            for limit in limits or (_ONE, _ONE)
        )
        return _sum([high, low and _negated(low)])

    def derivative(self, node: Node, operator: str) -> Node | None:
        """None stands for zero."""
        kind, args = node.kind, node.args
        if kind == "sym":
            return self._of_unknown(node.value, operator)
        if kind == "int":
            return self._of_integral(node, operator)
        if kind == BOUND and _stem(operator) in {*map(_stem, self.letters(node))} - {""}:
            # The variable may be one of its terms.
            return self.atom(f"{node.key} {operator}".replace(_MARK, ";"), self.letters(node))
        slopes = [self.derivative(arg, operator) for arg in args]
        if not any(slopes) and not (kind == BOUND and node.value[2]):
            return None
        first = slopes[0]
        if kind in ("add", "mixed", *TRANSPARENT):
            return _sum(slopes)
        if kind == BOUND and first and not node.value[2] and node.value[0] != operator:
            return node.with_args((first,))
        if kind == "mul":
            return _sum(s and product(*args[:i], s, *args[i + 1 :]) for i, s in enumerate(slopes))
        if kind in ("neg", "percent") and first:
            return Node(kind, (first,))
        if kind == "inv" and first:
            return _negated(product(first, _power(args[0], -2)))
        if kind == "frac":
            below = slopes[1] and _negated(product(args[0], slopes[1], _power(args[1], -2)))
            return _sum([first and Node("frac", (first, args[1])), below])
        if kind == "root":
            return self.derivative(Node("pow", (args[0], Node("inv", (args[1],)))), operator)
        if kind == "pow":
            return _of_power(node, *slopes)
        if kind == "call" and node.value == "log":
            return self.derivative(Node("frac", tuple(_call("ln", arg) for arg in args)), operator)
        if kind == "call" and node.value == "det":
            return self.derivative(determinant(args), operator)
        if kind == "call" and node.value in _SLOPES and first:
            return product(_SLOPES[node.value](args[0]), first)
        if kind == "apply":
            raise Undecidable("it takes the derivative of a function that is not known here")
        raise Undecidable("it has a part that Derive cannot differentiate")


def _of_power(node: Node, of_base: Node | None, of_exponent: Node | None) -> Node | None:
    base, exponent = node.args
    is_number = exponent.kind in ("num", "exact")
    lowered = exact(as_fraction(exponent) - 1) if is_number else difference(exponent, _ONE)
    logarithm = _ONE if base.key == "const[e]()" else _call("ln", base)
    return _sum(
        [
            of_base and product(exponent, Node("pow", (base, lowered)), of_base),
            of_exponent and product(node, logarithm, of_exponent),
        ]
    )
