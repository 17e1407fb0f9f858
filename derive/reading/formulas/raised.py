"""Raised signs that are no exponents: the unit of 0ᵐ,23, and the fraction ³/₈ or ᵏᵍ/qcm."""

from __future__ import annotations

from derive.reading.formulas.lexemes import OPERAND_ENDS, RAISED_UNIT, Lexeme, name_of
from derive.reading.notation import Style
from derive.reading.units import parse_unit, raised_unit

_SIMPLE = frozenset(["num", "letter", "words", "point", "sup"])


def settle_raised_unit(out: list[Lexeme], style: Style) -> bool:
    """The last sign is a superscript. Whether it was the unit of the number before it."""
    if not style.raised_units or len(out) < 2 or out[-2].kind != "num":
        return False
    script, name = out[-1], name_of(out[-1].args[0]).rstrip(".")
    # A power of ten or of two is likelier than ten metres, if the exponent is one letter.
    if len(name) == 1 and out[-2].text in ("2", "10") and name not in style.raised_units:
        return False
    if unit := raised_unit(name):
        out[-1] = Lexeme("unit", name, script.start, script.end, RAISED_UNIT)
        out[-1].value = unit
    return unit is not None


def settle_shilling_fraction(out: list[Lexeme]) -> None:
    """The last sign is a subscript, which may be the denominator of a fraction set on a slant."""
    if len(out) < 3 or out[-2].text != "/" or not out[-1].args[0]:
        return
    above, below = out[-3], out[-1]
    before = out[-4].kind if len(out) > 3 else ""
    if above.kind not in ("sup", "unit") or any(x.kind not in _SIMPLE for x in below.args[0]):
        return
    top = above.text if above.kind == "unit" else name_of(above.args[0])
    names = [part.rstrip(".") for part in (top, name_of(below.args[0]))]
    units = [raised_unit(name) or parse_unit(name.lower()) for name in names]
    if units[0] and units[1] and (above.kind == "unit" or before in OPERAND_ENDS):
        whole = Lexeme("unit", "/".join(names), above.start, below.end)
        whole.value = units[0].times(units[1], -1)
    elif above.kind == "sup" and (before not in OPERAND_ENDS - {"num"} or above.spaced):
        whole = Lexeme("frac", "", above.start, below.end)
        whole.args, whole.spaced = (above.args[0], below.args[0]), above.spaced
    else:
        return
    out[-3:] = [whole]
