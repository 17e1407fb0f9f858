"""Units as old technical books print them.

The table is our own because a general library reads these books wrongly: here kg and t are forces,
qcm is an area, and mt is a moment rather than a millitonne. The SI's letters, such as J, W and A,
are units only in a text that is seen to use them so.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from derive.basics.exact import Fraction, from_digits
from derive.basics.regexes import regex
from derive.reading.vocabulary import SUPERSCRIPTS

Dimension = tuple[tuple[str, Fraction], ...]


def combine(first: Dimension, second: Dimension, power: Fraction | int = 1) -> Dimension:
    """The dimension of first * second ** power."""
    exponents = dict(first)
    for base, exponent in second:
        exponents[base] = exponents.get(base, Fraction(0)) + exponent * power
    return tuple(sorted((base, exponent) for base, exponent in exponents.items() if exponent))


def describe(dimension: Dimension) -> str:
    return "·".join(b if e == 1 else f"{b}^{e}" for b, e in dimension) or "a pure number"


@dataclass(frozen=True)
class Unit:
    """`scale` is the size in kilograms, metres and seconds."""

    scale: Fraction = Fraction(1)
    dimension: Dimension = ()
    #: The power of its factors such as kg, which may be masses as well as forces.
    weights: int = field(default=0, compare=False, repr=False)

    def times(self, other: Unit, power: int = 1) -> Unit:
        return Unit(
            self.scale * other.scale**power,
            combine(self.dimension, other.dimension, power),
            self.weights + other.weights * power,
        )

    def with_masses(self) -> Unit:
        """The same, where kg is the mass that weighs so much."""
        return replace(self.times(_GRAVITY, -self.weights), weights=0)


_GRAVITY = Unit(Fraction("9.80665"), (("length", Fraction(1)), ("time", Fraction(-2))))


def _family(base: str, power: int, sizes: dict[str, str]) -> dict[str, Unit]:
    dimension = ((base, Fraction(power)),)
    return {
        n: Unit(from_digits(size), dimension)
        for names, size in sizes.items()
        for n in names.split()
    }


_LENGTHS = _family("length", 1, {
    "mm Millimeter": "0.001", "cm Zentimeter Centimeter": "0.01", "dm dcm": "0.1",
    "m Meter metre metres meter meters lfdm": "1", "km Kilometer": "1000",
    "in inch inches": "0.0254", "ft foot feet": "0.3048", "yd yds yard yards": "0.9144",
    "rod rods": "5.0292", "furlong furlongs": "201.168", "mi mile miles": "1609.344",
})  # fmt: skip
_FORCES = _family("force", 1, {
    "mg": "0.000001", "g Gramm gram grams": "0.001", "kg kp Kilogramm": "1", "dz": "100",
    "t Mp Tonne Tonnen": "1000", "N": "20000/196133", "kN": "20000000/196133",
    "oz ounce ounces": "0.028349523125", "lb lbs": "0.45359237",
})  # fmt: skip
_FORCES |= {n: replace(_FORCES[n], weights=1) for n in _FORCES.keys() - {"kp", "Mp", "N", "kN"}}
STERLING = _family("sterling", 1, {"£": "240", "s": "12", "d": "1"})
UNITS = (
    _LENGTHS
    | _FORCES
    | _family("length", 2, {"qmm": "1e-6", "qcm": "1e-4", "qdm": "0.01", "qm": "1", "qkm": "1e6"})
    | _family("length", 2, {"ha Hektar": "1e4", "Ar": "100", "acre acres": "4046.8564224"})
    | _family("length", 3, {"cmm": "1e-9", "ccm cbcm": "1e-6", "cdm cbdm": "0.001", "cbm": "1"})
    | _family("length", 3, {"Liter litre litres": "0.001", "hl": "0.1"})
    | _family(
        "time",
        1,
        {
            "s sec Sec Sek sek Sekunden Secunden second seconds": "1",
            "min Min Minuten minutes": "60",
        },
    )
    | _family("time", 1, {"h hr hrs Std Stunde Stunden hour hours": "3600"})
    | _family("time", 1, {"Tage days": "86400"})
    | _family("temperature", 1, {"°C": "1"})
    # These differ from country to country, so they convert only within their own family.
    | _family("Fuß", 1, {"Zoll": "1/12", "Fuß Fuss": "1"})
    | _family("ton", 1, {"cwt": "1/20", "ton tons": "1"})
    | _family("gallon", 1, {"pt pint pints": "1/8", "qt quart quarts": "1/4", "gal gallons": "1"})
    | _family("Pfund", 1, {"Pfund Pfd": "1", "Zentner Ztr Centner": "100"})
    | _family("Mark", 1, {"Pf Pfg Pfennig": "0.01", "Mark Mk": "1"})
)
UNITS["at"] = UNITS["kg"].times(UNITS["qcm"], -1)
UNITS["psi"] = UNITS["lb"].times(UNITS["in"], -2)
#: Moments written as one word. An exponent belongs to the length: mt² and tm² are both t·m².
_MOMENTS = {
    spelling: (_FORCES[force], _LENGTHS[length])
    for force in ("kg", "t", "kp", "N", "kN")
    for length in ("m", "cm", "mm")
    for spelling in (force + length, length + force)
}


def _si_units() -> dict[str, Unit]:
    metre, second, newton = UNITS["m"], UNITS["s"], UNITS["N"]
    ampere, kelvin, mole = (_family(b, 1, {b: "1"})[b] for b in ("current", "kelvin", "amount"))
    joule, coulomb = newton.times(metre), ampere.times(second)
    volt = joule.times(coulomb, -1)
    weber = volt.times(second)
    named = {
        "m": metre, "s": second, "g": UNITS["g"], "L": UNITS["Liter"], "A": ampere, "K": kelvin,
        "mol": mole, "N": newton, "J": joule, "W": joule.times(second, -1),
        "Pa": newton.times(metre, -2), "Hz": Unit().times(second, -1), "C": coulomb, "V": volt,
        "Ω": volt.times(ampere, -1), "F": coulomb.times(volt, -1), "Wb": weber,
        "T": weber.times(metre, -2), "H": weber.times(ampere, -1),
        "Wh": joule.times(Unit(Fraction(3600))),
        "eV": joule.times(Unit(Fraction("1.602176634e-19"))),
    }  # fmt: skip
    prefixes = {"": 0, "G": 9, "M": 6, "k": 3, "m": -3, "μ": -6, "µ": -6, "n": -9, "p": -12}
    return {
        prefix + name: unit.times(Unit(Fraction(10) ** power))
        for name, unit in named.items()
        for prefix, power in prefixes.items()
        if prefix + name not in ("pm", "pH", "ps")
    } | {
        "hPa": named["Pa"].times(Unit(Fraction(100))),
        "THz": Unit(Fraction(10**12)).times(second, -1),
    }


_SI = _si_units()
_UPRIGHT = regex(r"(?:\\(?:text|mathrm|textrm) ?\{|\{\\rm )([ ~]*)([A-Za-zΩμµ]{1,3})(?![A-Za-z])")
_AFTER_NUMBER = regex(r"\d\}*([ ~]*)\{*$")


def uses_si(maths: str) -> bool:
    """Its upright J, W, Pa and the like stand apart after numbers, and seldom anywhere else."""
    as_units = as_letters = 0
    for match in _UPRIGHT.finditer(maths):
        if match[2] in _SI and match[2] not in UNITS:
            before = maths[max(match.start() - 12, 0) : match.start()]
            number = _AFTER_NUMBER.search(before)
            if number and (number[1] or match[1]):
                as_units += 1
            elif len(match[2]) == 1 and not re.search(r"(?:[_^/·]|cdot|mu|circ|\})[ {]*$", before):
                as_letters += 1
    return as_units > as_letters


#: As superscripts of a number these are units too. Some are of no fixed size.
_RAISED_ONLY = (
    {"k": UNITS["kg"], "l": UNITS["Liter"], "qc": UNITS["qcm"], "cc": UNITS["ccm"]}
    | {"mk": UNITS["kg"].times(UNITS["m"]), "gr": UNITS["g"], "q": UNITS["qm"]}
    | _family("heat", 1, {"c cal Cal": "1"})
    | _family("power", 1, {"e": "1"})
    | _family("franc", 1, {"f fr": "1"})
)
DITTO = regex(r"\s*(?:„|,,|\"|”|“|〃|»)")
_FACTOR = regex(
    r"(?:\.(?=-|\s*/|\s+per\b))?\s*(?P<joint>/|·|-|per\b|pro\b|für 1\b|je\b)?\s*(?P<size>(?:sq|cu|square|cubic)\b\.?\s*)?"
    r"(?P<name>°\s*C|[^\W\d_²³⁴]+)(?:\.?\^\{?(?P<power>-?\d)\}?|(?P<raised>[²³⁴]))?"
)
_ALSO_WORDS = frozenset(["in", "at", "second"])


def unit_at_start(
    text: str, si: bool = False, more: Callable[[str], Unit | None] | None = None
) -> tuple[Unit, int] | None:
    """The unit that `text` begins with, and where it ends. `more` knows further names."""
    unit, end = Unit(), 0
    while (match := _FACTOR.match(text, end)) and (end or not match["joint"]):
        name = match["name"].replace(" ", "")
        power = int(match["power"] or SUPERSCRIPTS.get(match["raised"], "1"))
        if match["size"]:
            power *= 2 if match["size"].startswith("s") else 3
        if si and name in _SI:
            factor = Unit().times(_SI[name], power)
        elif name in _MOMENTS:
            force, length = _MOMENTS[name]
            factor = force.times(length, power)
        elif name in UNITS:
            factor = Unit().times(UNITS[name], power)
        elif more and (other := more(name)):
            factor = Unit().times(other, power)
        else:
            break
        is_prose = re.match(r"\s+\w|\s+$", text[match.end() :])
        if name in _ALSO_WORDS and is_prose and not match["joint"] and not (more and more(name)):
            break
        unit = unit.times(factor, 1 if match["joint"] in (None, "·", "-") else -1)
        end = match.end()
    return (unit, end) if end else None


def parse_unit(text: str, si: bool = False) -> Unit | None:
    """The unit that is the whole of `text`; "1" is a pure number."""
    text = text.strip().replace("*", "·")
    if text == "1":
        return Unit()
    if text.startswith("1/"):
        below = parse_unit(text[2:], si)
        return Unit().times(below, -1) if below else None
    found = unit_at_start(text, si)
    return found[0] if found and found[1] == len(text) else None


_SIZE = regex(r"(?i)(?:(quadrat)|([kc]ubi[kc]))?(.*)")


def abbreviated_unit(word: str) -> Unit | None:
    """The unit that a word of the prose such as Millim or Quadratcentim is short for."""
    match = _SIZE.fullmatch(word)
    assert match
    stem = {"grm": "gramm"}.get(match[3].lower(), match[3].lower())
    units = {unit for name, unit in UNITS.items() if name.lower().startswith(stem)}
    if len(stem) < 3 or len(units) != 1:
        return None
    return Unit().times(units.pop(), 2 if match[1] else 3 if match[2] else 1)


def raised_unit(name: str) -> Unit | None:
    """The unit that `name` is as a superscript, as in 15ᵏ."""
    return _RAISED_ONLY.get(name) or (parse_unit(name) if name[:1].isalpha() else None)
