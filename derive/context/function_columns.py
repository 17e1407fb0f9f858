"""Headings of mathematical tables, which name a function and leave its argument out."""

from __future__ import annotations

import re
from fractions import Fraction

from derive.computing.angles import in_radians
from derive.reading.formulas.nodes import Node, exact
from derive.reading.vocabulary import FUNCTIONS, TRIGONOMETRIC

#: The symbol that stands for the argument in the formulas given here.
ARGUMENT = "argument"
_X = Node("sym", (), ARGUMENT)
_LONG_NAMES = {
    "sine": "sin", "sinus": "sin", "cosine": "cos", "cosinus": "cos", "kosinus": "cos",
    "tangent": "tan", "tangens": "tan", "cotangent": "cot", "cotangens": "cot", "kotangens": "cot",
    "logarithm": "log", "logarithmus": "log", "loge": "ln", "logepsilon": "ln", "natlog": "ln",
}  # fmt: skip
_POWERS = {
    **dict.fromkeys(("square", "quadrat"), Fraction(2)),
    **dict.fromkeys(("cube", "kubus", "cubus"), Fraction(3)),
    **dict.fromkeys(("squareroot", "sqroot", "quadratwurzel"), Fraction(1, 2)),
    **dict.fromkeys(("cuberoot", "kubikwurzel"), Fraction(1, 3)),
    **dict.fromkeys(("reciprocal", "kehrwert"), Fraction(-1)),
}


def named_function(heading: str) -> list[Node]:
    """What a heading such as "Sine" or "Square root" may stand for; nothing if it is another."""
    word = re.sub(r"\\text\w*|\\var|[\W_]", "", heading.lower()).removesuffix("10")
    word = word if word in FUNCTIONS | _LONG_NAMES | _POWERS else word.removesuffix("s")
    if word in _POWERS:
        return [Node("pow", (_X, exact(_POWERS[word])))]
    name = _LONG_NAMES.get(word) or FUNCTIONS.get(word)
    if name in ("log", "lg"):
        return [Node("call", (_X, exact(10)), "log"), Node("call", (_X,), "ln")]
    # A cell with a degree sign is turned into radians when it is put in; one without may be either.
    arguments = [_X, in_radians(_X)] if name in TRIGONOMETRIC else [_X] if name else []
    return [Node("call", (argument,), name) for argument in arguments]
