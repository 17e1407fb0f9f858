"""A number put into a formula with one wrong digit, too slightly off to show in the result."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, partial

from derive.basics.exact import Fraction
from derive.computing.comparing import rounding
from derive.computing.comparing.findings import Setting
from derive.computing.comparing.rounding import SURE_DIGITS
from derive.computing.evaluate import Valuation, certain
from derive.computing.intervals import Value, absolute, gap
from derive.computing.trees import numbers_in
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node
from derive.reading.numerals import Numeral, fixed


def _model_values(setting: Setting) -> dict[str, Value]:
    values = {}
    for name, tree in setting.definitions.items():
        try:
            values[name] = absolute(certain(tree, Valuation(setting.definitions)))
        except Undecidable:
            continue
    return values


def _originals(
    number: Numeral, setting: Setting, model_values: Callable[[], dict[str, Value]]
) -> Iterator[tuple[Fraction, str]]:
    """What `number` may be a misquotation of: an earlier result, or a datum of the check file."""
    if earlier := setting.ledger.misquoted(number, setting.results, setting.passage):
        yield earlier.number.value, f"the text computed {earlier.number.plain}"
    if number.digits < SURE_DIGITS or setting.ledger.find(number, setting.results, setting.passage):
        return
    values = model_values()
    if any(rounding.gives_digits(value, number) for value in values.values()):
        return
    for name, value in values.items():
        if isinstance(value, Fraction) and not value % number.step:
            plain = fixed(value, number.places)
            differing = sum(a != b for a, b in zip(plain, number.plain, strict=False))
            if differing == 1 and rounding.about_equal(value, number.value):
                yield value, f"{name} is {plain}"


def misquotation(side: Node, true: Value, setting: Setting) -> str | None:
    """Why `side`, which is all numbers and near its true value, is not what was meant.

    Numbers are alike by chance, so the original must also fit better.
    """

    def error(replaced: dict[Node, Fraction]) -> Fraction:
        valuation = Valuation({}, None, lambda n: replaced.get(n, n.value.value), setting.digits)
        return gap(true, certain(side, valuation))

    model_values = cache(partial(_model_values, setting))
    for node in numbers_in(side):
        for value, source in _originals(node.value, setting, model_values):
            if error({node: value}) < error({}):
                return f"it puts in {node.value.plain}, but {source}"
    return None
