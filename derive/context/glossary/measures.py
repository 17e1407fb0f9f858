"""The unit that the prose gives a letter, and what a unit or a rate makes of an ambiguous name."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import cache, partial

from derive.basics.exact import from_digits
from derive.basics.regexes import regex
from derive.context.glossary.entries import Entry, dimension_of, stem_of
from derive.languages.quantities import Names
from derive.reading.units import Unit, abbreviated_unit, parse_unit, raised_unit, unit_at_start

_RAISED = regex(r"\^\{(\w{1,4})\}")
_SLANTED = regex(r"\^\{(\w+)\}/_\{([\w.]+)\}")
_GOES_ON = regex(r"\.?\s*/|[\w-]")
#: For each rate, the kinds that are such a rate, and those that others become by it.
_RATES = {
    "per_area": ("pressure strength modulus shear_modulus", {"force": "pressure strength"}),
    "per_volume": ("density", {"force": "density"}),
    "per_length": ("intensity per_unit spring_rate", {"force": "intensity per_unit"}),
    "per_time": (
        "power revolutions frequency flow velocity angular_velocity acceleration gravity",
        {"work": "power", "volume": "flow", "travel": "velocity", "distance": "velocity"},
    ),
}
#: What a name of several meanings means with this letter, in every author.
_CUSTOMARY = {"sigma": {"strength"}, "tau": {"strength"}, "gamma": {"density"}}
_ANGLES = ("alpha", "beta", "theta", "vartheta", "phi", "varphi", "psi", "chi")
_LONGEST_UNIT = 48


@cache
def _spelled_unit(names: Names, word: str) -> Unit | None:
    if word in names.units:
        size, _, name = names.units[word].partition(" ")
        unit = parse_unit(name) or parse_unit(name, si=True)
        return unit.times(Unit(from_digits(size))) if unit else None
    # Only a noun is cut short, and "Mil" or "Ton" may be anything.
    is_name = word[0].isupper() and len(word) > 4
    return abbreviated_unit(word.removesuffix("n")) if is_name else None


def unit_at(prose: str, names: Names, si: bool) -> tuple[Unit | None, str]:
    """The unit that the prose begins with, and its words. Half of a unit is none."""
    prose = _SLANTED.sub(r"\1/\2", prose[: 2 * _LONGEST_UNIT])
    if raised := _RAISED.match(prose):
        unit = raised_unit(raised[1])
        return (unit, raised[1]) if unit and not rate_in(prose[:24], names) else (None, "")
    printed = " ".join(prose[:_LONGEST_UNIT].split("\n\n")[0].split("\t")[0].split())
    rate = r"\.? <per> (?=<per_length>\b|<per_area>\b|<per_volume>\b|<per_time>\b)"
    printed = names.pattern(rate).sub("/", printed)
    # Within a sentence "in" and "at" are words, but a full stop makes them units.
    found = unit_at_start(printed + ".", si, partial(_spelled_unit, names))
    if not found or _GOES_ON.match(printed, found[1]) or not found[0].dimension:
        return None, ""
    is_half = re.match(r"\.? (?:per|pro|je|par|für 1|carrés?|cubes?)\b", printed[found[1] :])
    return (None, "") if is_half else (found[0], printed[: found[1]])


def unit_in(clause: str, names: Names, si: bool) -> tuple[Unit | None, str]:
    """As in "the length in cm", and "the length (cm)"."""
    found = names.pattern(r"[(\[]|\b<before_unit>\s+|,\s*(?=\S\S+\s*\Z)").finditer(clause)
    units = (unit_at(clause[each.end() :], names, si) for each in found)
    return next((each for each in units if each[0]), (None, ""))


def unit_counted(clause: str, names: Names, si: bool) -> tuple[Unit | None, str]:
    """The hours of "the number of hours"."""
    found = names.pattern(r"\b<counting>\s+(?:<genitive>(?:\s+|(?<=['’])))?").search(clause)
    return unit_at(clause[found.end() :], names, si) if found else (None, "")


def rate_in(words: str, names: Names) -> str:
    """That of "per unit of length"; "" if the words have none."""
    # With "in" alone it is a unit: "Länge in Meter".
    rates = "|".join(f"(?P<{rate}><{rate}>)" for rate in _RATES)
    pattern = rf"\b(?!<before_unit> (?!<article> ))<per> (?:{rates})(?!\w)"
    found = names.pattern(pattern).search(" ".join(words.split()))
    return found.lastgroup or "" if found else ""


def at_rate(kinds: frozenset[str], rate: str) -> frozenset[str]:
    if not rate or not kinds or kinds & {"coefficient", "point"}:
        return kinds
    own, made = _RATES[rate]
    found = kinds.intersection(own.split())
    found = found or frozenset(new for old in kinds for new in made.get(old, "").split())
    return (found | {"per_unit"} if "intensity" in found else found) or frozenset(["amount"])


def by_custom(kinds: frozenset[str], letter: str) -> frozenset[str]:
    """A load P is a force, a pressure p is none, and a tension σ is a stress."""
    stem = stem_of(letter)
    if "total" in kinds and len(stem) == 1 and stem.isupper():
        return kinds & {"force", "total", "whole"}
    if kinds == {"distance"} and stem in _ANGLES:
        return kinds | {"angle"}  # A co-ordinate or an arc.
    if stem in ("p", "k") and "total" not in kinds and "pressure" in kinds:
        return kinds & {"pressure", "strength"}
    return kinds & _CUSTOMARY.get(stem, kinds) or kinds


def measured_in(kinds: frozenset[str], unit: Unit) -> frozenset[str]:
    """The kinds that can have the unit."""
    dimensions = unit.dimension, unit.with_masses().dimension
    exact = frozenset(kind for kind in kinds if dimension_of(kind) in dimensions)
    if unit.weights and "mass" in kinds:
        return frozenset(["mass"])
    return exact or frozenset(k for k in kinds if dimension_of(k) is None and k != "point")


def is_short_for(unit: Unit, kinds: frozenset[str]) -> bool:
    """Authors give a velocity in m and a stress in kg, and printers lose an exponent."""
    bases = {base for base, _ in unit.dimension}
    return any(bases <= {base for base, _ in dimension_of(kind) or ()} for kind in kinds)


def reconciled(entry: Entry) -> Entry:
    """The unit narrows the name. Where they clash, the unit is only short, or the name another's."""
    unit, usual = entry.unit, by_custom(entry.kinds, entry.letter)
    if not unit or not usual:
        return replace(entry, kinds=usual)
    if fitting := measured_in(usual, unit):
        return replace(entry, kinds=fitting)
    if is_short_for(unit, usual):
        return replace(entry, kinds=usual, unit=None, unit_words="")
    kinds = measured_in(entry.kinds, unit)
    return replace(entry, kinds=kinds, words=entry.words * bool(kinds))
