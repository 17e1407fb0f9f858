"""How a work writes its mathematics: what it declares, and what the reader needs of that."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from derive.basics.exact import Fraction, from_digits
from derive.errors import DeriveError
from derive.languages import LANGUAGES
from derive.reading.numerals import RAISED
from derive.reading.units import Dimension, Unit, parse_unit

FORMAT = 1
DECIMAL_MARKS = {"comma": ",", "point": ".", "raised": RAISED}
CHOICES = {
    "decimal": tuple(DECIMAL_MARKS),
    "language": LANGUAGES,
    "imaginary": ("i", "j", "none"),
    "log": ("common", "natural"),
    "base": ("e", "epsilon", "none"),
}
#: The settings that list letters.
LETTER_KINDS = ("functions", "numbers", "whole", "points", "operators", "differentials")
#: The keys of front matter that Derive reads.
KEYS = (
    *CHOICES,
    *"format title citation tolerance symbols aliases functions bare_units units shorthand".split(),
)
_NULL = ("", "~", "null", "Null", "NULL")
_TRUTH = dict.fromkeys(("true", "yes", "on", "y"), True) | dict.fromkeys(
    ("false", "no", "off", "n"), False
)


@dataclass(frozen=True)
class Style:
    """Everything that decides how a string of signs is read."""

    #: Empty where the words of every language count.
    language: str = ""
    decimal: str = "."
    log: str = "natural"
    #: The base of a logarithm is printed as a superscript.
    raised_log_base: bool = False
    #: The letter that is the base of natural logarithms, or "none".
    base: str = "none"
    #: The letter that is √−1, or "none".
    imaginary: str = "none"
    #: Letters that name a line or a figure where they stand together, as in AB.
    points: frozenset[str] = frozenset()
    #: What the user has said letters to be, by kind. No formula's own look overrules that.
    stated: Mapping[str, frozenset[str]] = field(default_factory=dict)
    functions: frozenset[str] = frozenset()
    #: Letters that are functions only where they carry a subscript or a prime, as in J_0(x).
    marked_functions: frozenset[str] = frozenset()
    #: Functions whose argument may follow with no bracket, as in σu.
    unbracketed: frozenset[str] = frozenset()
    #: Declared symbols, which settle superscripts, words and differentials.
    names: frozenset[str] = frozenset()
    #: Pairs such as "M^0" whose superscript is part of the name, whatever the subscript.
    raised_names: frozenset[str] = frozenset()
    #: Declared symbols such as "dx".
    differentials: frozenset[str] = frozenset()
    #: "d" or "delta" where it makes one symbol with any letter after it. For a whole work there are
    #: also pairs such as "d x", from which each formula's own style is settled.
    differential_signs: frozenset[str] = frozenset()
    aliases: Mapping[str, str] = field(default_factory=dict)
    bare_units: frozenset[str] = frozenset()
    #: The units that the text is seen to set as superscripts. If there are any, so may others be.
    raised_units: frozenset[str] = frozenset()
    #: Upright letters such as J, W and A are units of the SI where they follow a number.
    si: bool = False
    #: Departures from the usual reading; see reading.conventions.other_readings.
    variant: str = ""


@dataclass(frozen=True)
class Quantity:
    meaning: str = ""
    unit: Unit | None = None
    positive: bool = False
    #: As the user has written it.
    unit_words: str = field(default="", compare=False)


@dataclass(frozen=True)
class Notation:
    """A transcription's front matter."""

    title: str = ""
    citation: str = ""
    symbols: Mapping[str, Quantity] = field(default_factory=dict)
    aliases: Mapping[str, str] = field(default_factory=dict)
    functions: frozenset[str] = frozenset()
    bare_units: frozenset[str] = frozenset()
    base_units: tuple[Unit, ...] = ()
    #: Pairs of a printed unit's dimension and the dimension that the author uses it for.
    shorthand: frozenset[tuple[Dimension, Dimension]] = frozenset()
    #: decimal, log, base and tolerance, where they are stated.
    settings: Mapping[str, str] = field(default_factory=dict)
    #: Keys that Derive shares with other tools, where the value is plainly theirs.
    foreign: tuple[str, ...] = ()

    @property
    def positive(self) -> frozenset[str]:
        return frozenset(name for name, quantity in self.symbols.items() if quantity.positive)

    def dimension(self, name: str) -> Dimension | None:
        unit = self.symbols[name].unit if name in self.symbols else None
        return unit.dimension if unit else None

    def base_scale(self, dimension: Dimension) -> Fraction | None:
        """The size of the work's own unit of this dimension."""
        scales = {unit.dimension[0][0]: unit.scale for unit in self.base_units}
        scale = Fraction(1)
        for base, exponent in dimension:
            if base not in scales or exponent.denominator != 1:
                return None
            scale *= scales[base] ** int(exponent)
        return scale


def tolerance(text: str) -> Fraction:
    """A relative tolerance from "0.5%" or "0.005"."""
    try:
        if len(text) > 20 or "e" in text.lower():
            raise ValueError(text)
        value = from_digits(text.rstrip("% ")) / (100 if text.endswith("%") else 1)
    except (ValueError, ZeroDivisionError):
        raise DeriveError(f"tolerance is {text!r}; write it like 0.5%") from None
    if not 0 <= value <= Fraction(1, 5):
        raise DeriveError(f"tolerance is {text!r}; it must lie between 0% and 20%")
    return value


def checked_setting(key: str, value: object) -> str:
    text = str(value).strip().lower()
    if key == "tolerance":
        tolerance(text)
    elif text not in CHOICES[key]:
        raise DeriveError(f"{key} is {text!r}; it must be one of {', '.join(CHOICES[key])}")
    return text


def unit_named(text: object) -> Unit:
    unit = parse_unit(text) if isinstance(text, str) else None
    if unit is None:
        raise DeriveError(f"{text!r} is not a unit that Derive knows; write it like kg/cm^2")
    return unit


def _entries(mapping: Any) -> dict[str, Any]:
    """A mapping with YAML's merge keys carried out. The first to give a key has the word."""
    merged: dict[str, Any] = {}
    pending, seen = [mapping], set()
    while pending:
        each = pending.pop()
        if id(each) in seen or each in _NULL:
            continue
        seen.add(id(each))
        if isinstance(each, list) and each is not mapping:
            pending += reversed(each)
            continue
        for key, entry in each.items():
            if key == "<<":
                pending.append(entry)
            else:
                merged.setdefault(key, entry)
    return merged


def _filled(mapping: Any) -> dict[str, Any]:
    return {key: entry for key, entry in _entries(mapping).items() if entry not in _NULL}


def _quantity(entry: Any) -> Quantity:
    if isinstance(entry, str):
        return Quantity("" if entry in _NULL else entry)
    entry = _filled(entry)
    unknown = sorted(set(entry) - {"meaning", "unit", "positive"})
    if unknown:
        raise DeriveError(f"a symbol has a meaning, a unit and positive, but no {unknown[0]!r}")
    positive = _TRUTH.get(entry.get("positive", "false").lower())
    if positive is None:
        raise DeriveError("positive must be true or false")
    unit = unit_named(entry["unit"].strip()) if "unit" in entry else None
    return Quantity(entry.get("meaning", "").strip(), unit, positive, entry.get("unit", "").strip())


def _is_foreign(key: str, entry: Any) -> bool:
    """Whether another tool wrote this, as in `units: metric`. A slip of the pen is still ours."""
    from difflib import get_close_matches

    if key in ("base", "log"):
        return not (isinstance(entry, str) and get_close_matches(entry.lower(), CHOICES[key]))
    if key == "units":
        names = entry.replace(",", " ").split() if isinstance(entry, str) else entry
        return not any(isinstance(name, str) and parse_unit(name) for name in names)
    if key == "aliases":
        return not isinstance(entry, dict)
    is_switch = isinstance(entry, str) and len(entry) > 1 and entry.lower() in _TRUTH
    return is_switch and key in ("symbols", "functions", "shorthand")


def _names(entry: Any) -> list[str]:
    return (
        entry.replace(",", " ").split()
        if isinstance(entry, str)
        else [name.strip() for name in entry]
    )


def read_yaml(text: str, name: str, first_line: int) -> dict[str, Any]:
    """The keys that have a value. The text begins in that line of its file."""
    import yaml

    try:
        # The base loader makes strings only, so that "N" or "no" stays a symbol.
        data = (
            yaml.load(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
            if _shallow(text)
            else None
        )
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = getattr(error, "problem", None) or "it has a character that YAML forbids"
        raise DeriveError(
            f"{name}:{first_line + (mark.line if mark else 0)}: bad front matter: {cause}"
        ) from None
    try:
        return _filled(data) if isinstance(data, dict) else {}
    except AttributeError:
        raise DeriveError(
            f"{name}:{first_line}: bad front matter: << must name a mapping"
        ) from None


def read_notation(text: str, name: str) -> Notation:
    """Read front matter. Keys of other tools are left alone, so OCR output needs no cleaning."""
    return notation_of(read_yaml(text, name, 2), text, name, 2)


def notation_of(data: Mapping[str, Any], text: str, name: str, first_line: int) -> Notation:
    fields: dict[str, Any] = {"settings": {}, "foreign": ()}
    for key, entry in data.items():
        at = key
        try:
            if entry and _is_foreign(key, entry):
                fields["foreign"] += (key,)
                continue
            if (
                key == "format"
                and isinstance(entry, str)
                and entry.isdigit()
                and entry != str(FORMAT)
            ):
                raise DeriveError(f"format {entry} needs a newer Derive; this one reads {FORMAT}")
            if key in ("title", "citation") and isinstance(entry, str):
                fields[key] = entry
            elif key == "language":
                # Other tools write a code here, such as en-GB.
                if isinstance(entry, str) and entry.strip().lower() in LANGUAGES:
                    fields["settings"][key] = checked_setting(key, entry)
            elif key in (*CHOICES, "tolerance"):
                fields["settings"][key] = checked_setting(key, entry.strip())
            elif key == "symbols":
                fields[key] = {}
                for at, quantity in _entries(entry or {}).items():
                    fields[key] |= dict.fromkeys(at.split(), _quantity(quantity))
            elif key == "aliases":
                fields[key] = {
                    glyph: symbol.strip() for glyph, symbol in _filled(entry or {}).items()
                }
            elif key in ("functions", "bare_units"):
                fields[key] = frozenset(_names(entry))
            elif key == "units":
                fields["base_units"] = tuple(map(unit_named, _names(entry)))
                if any([e for _, e in u.dimension] != [1] for u in fields["base_units"]):
                    raise DeriveError("units are the work's simple units, such as [kg, cm]")
            elif key == "shorthand":
                fields[key] = frozenset(
                    (unit_named(short).dimension, unit_named(full).dimension)
                    for short, full in _filled(entry).items()
                )
        except (DeriveError, AttributeError, TypeError) as error:
            cause = error if isinstance(error, DeriveError) else f"{at!r} has the wrong shape"
            line = text[: max(text.find(f"{at}:"), 0)].count("\n") + first_line
            raise DeriveError(f"{name}:{line}: bad front matter: {cause}") from None
    return Notation(**fields)


def _shallow(text: str) -> bool:
    """libyaml recurses in C, where deep nesting would end the process."""
    depth = 0
    for sign in text:
        depth += (sign in "[{") - (sign in "]}")
        if depth > 50:
            return False
    return True
