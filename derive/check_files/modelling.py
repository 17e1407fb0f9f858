"""Turn a check file's sympy and mechanics values into the trees that judging works on."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import sympy

from derive.basics.exact import Fraction, from_digits
from derive.computing.comparing.rounding import ABOUT
from derive.context.plan import Model
from derive.errors import DeriveError, MechanicsError, Undecidable
from derive.mechanics.derived import Condition, Derived, expression
from derive.mechanics.splitting import Split, has_cases, split
from derive.reading.formulas.nodes import Node
from derive.reading.to_sympy import from_sympy, to_sympy

#: A number, a sympy expression or a Derived; or a pair of them, for "8 bzw. 10" and for ±.
Given = Mapping[sympy.Symbol, Any]
#: Why a value may be rough; or that, and the share by which it may be off.
Rounded = str | tuple[str, float]


def roughness(rounded: Rounded) -> tuple[str, Fraction]:
    if isinstance(rounded, str):
        return rounded, ABOUT
    match rounded:
        case (str(why), float(share)) if why and 0 < share <= float(ABOUT):
            return why, from_digits(str(share))
    raise DeriveError('rounded is a reason, or a reason and a share up to 0.01: ("why", 0.002)')


def _resolve(given: Given, second: bool) -> tuple[dict[str, sympy.Expr], dict[str, Derived]]:
    """Put the values into one another, until only symbols without a value are left."""
    for key in given:
        if not isinstance(key, sympy.Symbol):
            raise DeriveError(f"{key!r} is not a symbol; take symbols from audit.symbols()")
    values = {
        key.name: value[second] if isinstance(value, tuple) else value
        for key, value in given.items()
    }
    done: dict[str, sympy.Expr] = {}
    derived: dict[str, Derived] = {}

    def visit(name: str, path: tuple[str, ...]) -> sympy.Expr:
        if name in path:
            raise DeriveError(f"the value of {name} depends on itself: {' → '.join((*path, name))}")
        if name not in done:
            value = expression(values[name])
            inner = {
                s: visit(s.name, (*path, name)) for s in value.free_symbols if s.name in values
            }
            done[name] = value.xreplace(inner)
            parents = [
                p
                for p in (values[name], *(derived.get(s.name) for s in sorted(inner, key=str)))
                if isinstance(p, Derived)
            ]
            if parents:
                derived[name] = (
                    values[name] if parents == [values[name]] else Derived.of(done[name], *parents)
                )
        return done[name]

    for name in [
        name
        for name, value in values.items()
        if isinstance(value, sympy.Symbol) and value.name == name
    ]:
        del values[name]
    for name in values:
        visit(name, ())
    return done, derived


def _trees(given: Given) -> tuple[dict[str, Node], dict[str, sympy.Expr], dict[str, Derived]]:
    values, derived = _resolve(given, second=False)
    others = (
        _resolve(given, second=True)[0]
        if any(isinstance(value, tuple) for value in given.values())
        else values
    )
    trees = {}
    for name, value in values.items():
        try:
            trees[name] = from_sympy(value)
            if others[name] != value:
                trees[name] = Node("alt", (trees[name], from_sympy(others[name])))
        except Undecidable as error:
            raise DeriveError(f"the value of {name} is {value}: {error}") from None
    return trees, values, derived


def _integrator(
    values: dict[str, sympy.Expr], over: Mapping[sympy.Symbol, Any], positive: frozenset[str]
) -> Callable[[Node], tuple[Node, Derived] | None]:
    targets = {variable.name: target for variable, target in over.items()}
    done: dict[str, tuple[Node, Derived]] = {}

    def integrate(node: Node) -> tuple[Node, Derived] | None:
        if node.value not in targets:
            return None
        if node.key not in done:
            parts = [to_sympy(arg, positive) for arg in node.args]
            parts = [
                part.xreplace({s: values[s.name] for s in part.free_symbols if s.name in values})
                for part in parts
            ]
            try:
                found = getattr(targets[node.value], "integral", targets[node.value])(*parts)
            except (MechanicsError, TypeError, sympy.PolynomialError) as error:
                raise Undecidable(
                    f"its integral cannot be taken over the structure: {error}"
                ) from None
            done[node.key] = from_sympy(found.expr), found
        return done[node.key]

    return integrate


def _by_case(given: Given) -> list[tuple[Given, tuple[str, ...]]]:
    """The values in each case that they have, and the conditions of that case."""
    parts = (
        p for value in given.values() for p in (value if isinstance(value, tuple) else [value])
    )
    if not any(has_cases(expression(part)) for part in parts):
        return [(given, ())]
    sides = [_resolve(given, second) for second in (False, True)]
    known = sides[0][0]
    keys = [key for key in given if key.name in known]

    def relations(result: Derived) -> Iterator[sympy.Basic]:
        for each in result.conditions:
            inner = {s: known[s.name] for s in each.relation.free_symbols if s.name in known}
            yield each.at(inner).relation

    def valued(key: sympy.Symbol, second: bool, case: Split) -> sympy.Expr | Derived:
        value = case.values[second * len(keys) + keys.index(key)]
        if key.name not in sides[second][1]:
            return value
        result = replace(sides[second][1][key.name], expr=value)
        where = case.where if has_cases(sides[second][0][key.name]) else ()
        return replace(
            result, conditions=(*result.conditions, *(Condition(str(r), r) for r in where))
        )

    values = sympy.Tuple(*(side[key.name] for side, _ in sides for key in keys))
    conditions = {r: None for result in sides[0][1].values() for r in relations(result)}
    return [
        (
            {key: (valued(key, False, case), valued(key, True, case)) for key in keys},
            tuple(map(str, case.where)),
        )
        for case in split(values, list(conditions))
    ]


def build_model(
    given: Given, positive: frozenset[str], integrals: Given, worked: Given, exact: Given
) -> Model:
    first, *others = (
        replace(_one_model(values, positive, integrals, worked, exact), where=where)
        for values, where in _by_case(given)
    )
    return replace(first, others=tuple(others))


def _one_model(
    given: Given, positive: frozenset[str], integrals: Given, worked: Given, exact: Given
) -> Model:
    trees, values, derived = _trees(given)

    def beside(extra: Given) -> dict[str, Node]:
        names = {key.name for key in extra}
        return (
            {name: tree for name, tree in _trees({**given, **extra})[0].items() if name in names}
            if extra
            else {}
        )

    free = {symbol for value in values.values() for symbol in value.free_symbols}
    return Model(
        definitions=trees,
        derived=derived,
        positive=frozenset(symbol.name for symbol in free if symbol.is_positive),
        worked=beside(worked),
        exact=beside(exact),
        integrate=_integrator(values, integrals, positive) if integrals else None,
    )
