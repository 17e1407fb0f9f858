"""The shapes that one column may have in terms of others."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

import numpy as np


class Constant(Enum):
    """What is left open in a form, for the numbers to settle."""

    NONE = auto()
    FACTOR = auto()
    OFFSET = auto()
    BOTH = auto()


@dataclass(frozen=True)
class Form:
    #: With {0}, {1} and so on for its operands.
    words: str
    value: Callable[..., Any]
    arity: int
    constant: Constant
    #: How rare it is in tables, in bits.
    cost: float
    #: So many of its first operands may change places.
    symmetric: int = 0
    #: It only adds and subtracts, which takes no slide rule.
    is_additive: bool = False
    #: Its first operand is taken from so many rows further down.
    shift: int = 0
    is_mean: bool = False


def _power(exponent: float, words: str, cost: float) -> Form:
    return Form(words, lambda a: a**exponent, 1, Constant.FACTOR, cost)


def _function(name: str, function: Callable[[Any], Any]) -> Form:
    return Form(f"{name} {{0}}", function, 1, Constant.FACTOR, 7)


def _sum(words: str, value: Callable[..., Any], arity: int, cost: float, swap: int = 0) -> Form:
    return Form(words, value, arity, Constant.NONE, cost, swap, is_additive=True)


def _scaled(words: str, value: Callable[..., Any], arity: int, cost: float, swap: int = 0) -> Form:
    return Form(words, value, arity, Constant.FACTOR, cost, swap)


FORMS = (
    _scaled("{0}", lambda a: a, 1, 1),
    Form("{0}", lambda a: a, 1, Constant.OFFSET, 4, is_additive=True),
    Form("−{0}", lambda a: -a, 1, Constant.OFFSET, 3, is_additive=True),
    Form("{0}", lambda a: a, 1, Constant.BOTH, 6),
    _power(-1, "1 / {0}", 3),
    _power(2, "({0})²", 4),
    _power(3, "({0})³", 5),
    _power(4, "({0})⁴", 7),
    _power(-2, "1 / ({0})²", 7),
    _power(1 / 2, "√({0})", 4),
    _power(1 / 3, "∛({0})", 6),
    _power(3 / 2, "√({0})³", 7),
    _power(-1 / 2, "1 / √({0})", 7),
    _function("log", np.log10),
    _function("sin", lambda a: np.sin(np.radians(a))),
    _function("cos", lambda a: np.cos(np.radians(a))),
    _function("tan", lambda a: np.tan(np.radians(a))),
    _scaled("(100 − {0})", lambda a: 100 - a, 1, 6),
    _sum("{0} + {1}", lambda a, b: a + b, 2, 1, 2),
    _sum("{0} − {1}", lambda a, b: a - b, 2, 1),
    _sum("|{0} − {1}|", lambda a, b: abs(a - b), 2, 3, 2),
    _sum("100 − {0} − {1}", lambda a, b: 100 - a - b, 2, 4, 2),
    _scaled("{0} × {1}", lambda a, b: a * b, 2, 2, 2),
    _scaled("{0} / {1}", lambda a, b: a / b, 2, 2),
    Form("({0} + {1}) / 2", lambda a, b: (a + b) / 2, 2, Constant.NONE, 4, 2, is_mean=True),
    _scaled("({0} − {1})", lambda a, b: a - b, 2, 5),
    _scaled("({0} − {1}) / {1}", lambda a, b: (a - b) / b, 2, 5),
    _scaled("{0} / ({0} + {1})", lambda a, b: a / (a + b), 2, 6),
    _scaled("{0} × ({1})²", lambda a, b: a * b * b, 2, 6),
    _scaled("{0} / ({1})²", lambda a, b: a / b / b, 2, 6),
    _scaled("{0} × (100 − {1})", lambda a, b: a * (100 - b), 2, 7),
    _scaled("{0} / (100 − {1})", lambda a, b: a / (100 - b), 2, 7),
    Form("√(({0})² + ({1})²)", np.hypot, 2, Constant.NONE, 6, 2),
    _sum("{0} + {1} + {2}", lambda a, b, c: a + b + c, 3, 3, 3),
    _sum("{0} + {1} − {2}", lambda a, b, c: a + b - c, 3, 4, 2),
    _sum("{2} − {0} − {1}", lambda a, b, c: c - a - b, 3, 4, 2),
    _scaled("{0} × {1} × {2}", lambda a, b, c: a * b * c, 3, 5, 3),
    _scaled("{0} × {1} / {2}", lambda a, b, c: a * b / c, 3, 5, 2),
    _scaled("{2} / ({0} × {1})", lambda a, b, c: c / (a * b), 3, 5, 2),
    _scaled("({0} − {1}) / {2}", lambda a, b, c: (a - b) / c, 3, 6),
)

#: The first operand is the second's column, a row up or down.
DIFFERENCES = tuple(
    Form(words, value, 2, Constant.NONE, cost, is_additive=True, shift=shift)
    for words, value, cost, shift in (
        ("the rise of {1}", lambda before, now: now - before, 2, -1),
        ("the fall of {1}", lambda before, now: before - now, 2, -1),
        ("the change in {1}", lambda before, now: abs(before - now), 3, -1),
        ("the rise of {1} to the next", lambda after, now: after - now, 2, 1),
        ("the change in {1} to the next", lambda after, now: abs(after - now), 3, 1),
    )
)
#: The first operand is the result's own column, a row earlier.
RUNNING_SUM = Form("the running sum of {1}", lambda a, b: a + b, 2, Constant.NONE, 2, 0, True, -1)
