"""Derive every standard result from its model, and write the file that stores them."""

from __future__ import annotations

import json
import random
from collections.abc import Iterable
from typing import Any

import sympy

from derive.basics.factoring import tidy
from derive.mechanics import Shaft, Shape
from derive.mechanics.machines.gears import Gear
from derive.mechanics.machines.motion import Rotation, inertia_force
from derive.mechanics.machines.vibrations import Vibration, spring_energy
from derive.reports.derivations import steps_of
from derive.standard.letters import CONSTANTS, ROLES
from derive.standard.models import CASES
from derive.standard.models.cases import Case, Stated, symbols
from derive.standard.store import FORMAT, ITSELF

_POINTS, _LONGEST_NUMBER = 3, 30


def _sample(name: str, point: int) -> sympy.Float:
    spread = 1 if name in CONSTANTS else random.Random(f"{name} {point}").uniform(0.85, 1.15)
    return sympy.Float(round(ROLES[name].typical * spread, 3))


_VALUES = [
    {symbols(name)[0]: _sample(name, point) for name, role in ROLES.items() if role.typical}
    for point in range(_POINTS)
]


def _letters_of_machines(own: set[sympy.Symbol]) -> dict[str, sympy.Expr]:
    mass, g, omega, z, pitch, mu, c, x = symbols("mass g omega z pitch mu c x")
    found: dict[str, sympy.Expr] = {}
    if mass in own:
        found |= {"weight": inertia_force(mass, g).expr, "g": g}
    if {mass, omega} <= own:
        found["rpm"] = Rotation(omega).revolutions.expr
    if pitch in own:
        module = Gear(z, pitch).module.expr
        found |= {"module": module, "diametral_pitch": 1 / module}
    if mu in own:
        found["friction_angle"] = sympy.atan(mu)
    if {c, mass} <= own:
        found["omega_k"] = Vibration({x: mass}, spring_energy(c, x)).frequency().expr
    return found


def _other_letters(stated: Stated, own: set[sympy.Symbol]) -> dict[str, sympy.Expr]:
    """What a book may write in the place of the model's letters."""
    l, a, w, d, D, r, R, E, J, A, b, h, nu = symbols("l a w d D r R E J A b h nu")
    tags = " ".join(stated.tags)
    others = {
        "rest": l - a,
        "half": l / 2,
        "total": w * l / (2 if "triangular" in tags else 1),
        "radius": d / 2,
        "outer_radius": D / 2,
        "diameter": 2 * r,
        "outer_diameter": 2 * R,
        "stiffness": E * J,
        "m": 1 / nu,
        "compliance": 1 / E,
    }
    if "plate" in stated.tags:
        t, p = symbols("t p")
        others |= {"rigidity": E * t**3 / (12 * (1 - nu**2)), "total": sympy.pi * r**2 * p}
    if "torsion" in tags and "law?" not in tags:
        others["polar"] = (Shaft(D, bore=d) if D in own else Shaft(d)).polar_moment.expr
    if "section?" in tags and "hollow" not in tags and ("rectangle" in tags or d in own):
        others["area"] = (Shape.circle(d) if d in own else Shape.rectangle(b, h)).area.expr
    found = {name: value for name, value in others.items() if value.free_symbols <= own}
    if J in own and "law?" not in tags:
        found |= {
            "beam_width": b,
            "beam_depth": sympy.cbrt(J / Shape.rectangle(b, 1).second_moment().expr),
            "bar_diameter": sympy.root(J / Shape.circle(1).second_moment().expr, 4),
        }
    if stated.quantity == "buckling" and l in own:
        found |= {"area": A, "gyration": sympy.sqrt(J / A), "slenderness": l / sympy.sqrt(J / A)}
    return found | _letters_of_machines(own) | stated.letters


def _under_one_root(formula: sympy.Expr) -> sympy.Expr:
    factors = sympy.Mul.make_args(formula)
    roots = [each for each in factors if each.is_Pow and getattr(each.exp, "q", 0) == 2]
    if len(roots) < 2:
        return formula
    root = sympy.Pow(sympy.Mul(*roots) ** 2, sympy.S.Half, evaluate=False)
    return sympy.Mul(*(each for each in factors if each not in roots), root, evaluate=False)


def _spelled(formula: sympy.Expr) -> str:
    """With a long coefficient as a decimal."""
    number, rest = formula.as_independent(*formula.free_symbols, as_Add=False)
    return str(
        number.evalf(6) * rest if len(str(number)) > _LONGEST_NUMBER else _under_one_root(formula)
    )


def _entry(stated: Stated) -> dict[str, Any]:
    value = stated.value
    formula = tidy(value.expr)
    letters = {each.name: each for each in sorted(formula.free_symbols, key=str)}
    letters |= _other_letters(stated, formula.free_symbols) | {ITSELF: formula}
    conditions = [each.at(point) for each in value.conditions for point in _VALUES]
    assert not any(each.relation is sympy.false for each in conditions), stated.english
    return {
        "english": stated.english,
        "german": stated.german,
        "quantity": stated.quantity,
        "tags": stated.tags,
        "model": stated.model,
        "formula": _spelled(formula),
        "conditions": list(dict.fromkeys(each.words for each in value.conditions)),
        "samples": {
            name: [float(f"{float(each.xreplace(point)):.11g}") for point in _VALUES]
            for name, each in letters.items()
        },
        "steps": steps_of([value], {}),
    }


def _rows(rows: list[Any]) -> str:
    return ",\n".join(json.dumps(row) for row in rows)


def entries_of(cases: Iterable[Case]) -> list[dict[str, Any]]:
    return [_entry(stated) for case in cases for stated in case.derive()]


def written(entries: list[dict[str, Any]]) -> str:
    """With one result or step to a line. Results share their steps, which they give by number."""
    steps: dict[tuple[str, ...], int] = {}
    rows = [
        each | {"steps": [steps.setdefault(tuple(step), len(steps)) for step in each["steps"]]}
        for each in entries
    ]
    return (
        f'{{"format": {FORMAT},\n"results": [\n{_rows(rows)}\n],\n'
        f'"steps": [\n{_rows(list(steps))}\n]}}\n'
    )


def rederived() -> str:
    return written(entries_of(CASES))
