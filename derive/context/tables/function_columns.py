"""Headings of mathematical tables, which name a function and leave its argument out."""

from __future__ import annotations

import re

from derive.basics.exact import from_digits
from derive.computing.angles import in_radians
from derive.languages import words_of
from derive.reading.formulas.nodes import Node, exact
from derive.reading.vocabulary import FUNCTIONS, TRIGONOMETRIC

#: The symbol that stands for the argument in the formulas given here.
ARGUMENT = "argument"
_X = Node("sym", (), ARGUMENT)


def named_function(heading: str) -> list[Node]:
    """What a heading such as "Sine" or "Square root" may stand for; nothing if it is another."""
    word = re.sub(r"\\text\w*|\\var|[\W_]", "", heading.lower()).removesuffix("10")
    names = (
        words_of().function_named(w) or FUNCTIONS.get(w) for w in (word, word.removesuffix("s"))
    )
    name = next(filter(None, names), "")
    if name[-1:].isdigit():
        return [Node("pow", (_X, exact(from_digits(name))))]
    if name in ("log", "lg"):
        return [Node("call", (_X, exact(10)), "log"), Node("call", (_X,), "ln")]
    # A cell with a degree sign is turned into radians when it is put in; one without may be either.
    arguments = [_X, in_radians(_X)] if name in TRIGONOMETRIC else [_X] if name else []
    return [Node("call", (argument,), name) for argument in arguments]
