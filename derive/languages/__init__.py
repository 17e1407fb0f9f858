"""The words of each language, as data. A further language needs only a file beside these."""

from __future__ import annotations

import re
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any, NamedTuple

from derive.basics.regexes import regex

_FOLDER = Path(__file__).parent
LANGUAGES = tuple(sorted(path.stem for path in _FOLDER.glob("*.toml")))
#: A text is in one language if that has so many of its common words, and this share of all.
_TELLING, _SHARE = 5, 0.8
_ENTRY = regex(r"(?<!\?P)<([a-z_]+)>")


@cache
def data_of(language: str) -> dict[str, Any]:
    import tomllib

    return tomllib.loads((_FOLDER / f"{language}.toml").read_text(encoding="utf-8"))


class Words:
    """The entries of some languages together.

    >>> Words("french")["consequence"].search("On en déduit")[0]
    'déduit'
    """

    def __init__(self, *languages: str) -> None:
        self._names = languages
        self._compiled: dict[str, re.Pattern[str]] = {}

    @cached_property
    def _languages(self) -> list[dict[str, Any]]:
        return [data_of(language) for language in self._names]

    def _entry(self, name: str) -> str:
        if not self._languages:
            return "(?!)"
        kind = next(k for k in ("words", "stems", "capitals") if name in self._languages[0][k])
        lines = [line for data in self._languages for line in data[kind][name].strip().split("\n")]
        ending = "" if kind == "stems" else r"(?!\w)"
        return rf"(?<!\w)(?{'-i' if kind == 'capitals' else 'i'}:{'|'.join(lines)}){ending}"

    def pattern(self, template: str) -> re.Pattern[str]:
        """A regular expression in which `<name>` stands for that entry."""
        if template not in self._compiled:
            self._compiled[template] = regex(
                partial(_ENTRY.sub, lambda match: f"(?:{self._entry(match[1])})", template)
            )
        return self._compiled[template]

    def __getitem__(self, name: str) -> re.Pattern[str]:
        return self.pattern(f"<{name}>")

    def function_named(self, heading: str) -> str:
        """The function, or the exponent, that a table's heading names; "" if it names none."""
        tables = (data["functions"] for data in self._languages)
        return next(
            (name for table in tables for name in table if heading in table[name].split()), ""
        )


NO_WORDS = Words()


@cache
def words_of(language: str = "") -> Words:
    """With no language, those of all."""
    return Words(*([language] if language else LANGUAGES))


class Ladder(NamedTuple):
    """Measures from the largest down, and how many of each may make the one before it."""

    names: tuple[frozenset[str], ...]
    radices: tuple[tuple[int, ...], ...]


@cache
def ladders() -> list[Ladder]:
    return [
        Ladder(
            tuple(frozenset(names.casefold().split()) for names in each["names"]),
            tuple(map(tuple, each["radices"])),
        )
        for each in data_of("measures/ladders").values()
    ]


@cache
def measures() -> dict[str, tuple[int, ...]]:
    """For each name of a measure, in any language, how many of a smaller one may make it."""
    found: dict[str, tuple[int, ...]] = {}
    for rungs, radices in ladders():
        for at, parts in enumerate(radices):
            skipping = [parts[0] * each[0] for each in radices[at + 1 : at + 2]]
            # Outside a table's heading, a letter or a short word is seldom a measure.
            for name in (n for n in rungs[at] if not (n.isalpha() and len(n) < 2) and n != "in"):
                found[name] = tuple(dict.fromkeys([*found.get(name, ()), *parts, *skipping]))
    for language in LANGUAGES:
        for names, parts in data_of(language)["measures"].items():
            for name in (n.casefold() if len(n) > 1 else n for n in names.split()):
                found[name] = tuple(dict.fromkeys([*found.get(name, ()), *parts]))
    return found


class MechanicalWords:
    """The words of structural mechanics, in all languages. Few texts need them."""

    def __init__(self) -> None:
        tables: dict[str, dict[str, list[str]]] = {}
        for path in sorted((_FOLDER / "mechanics").glob("*.toml")):
            for table, entries in data_of(f"mechanics/{path.stem}").items():
                for name, lines in entries.items():
                    tables.setdefault(table, {}).setdefault(name, []).extend(lines.splitlines())
        cues = {name: _either(lines) for name, lines in tables.pop("cue").items()}
        #: For each facet, such as the load, the pattern of each of its concepts.
        self.concepts = {
            facet: {name: regex(rf"\b{_either(lines)}", re.I) for name, lines in table.items()}
            for facet, table in tables.items()
        }
        self.cues = {
            "joint": re.compile(rf";|\b{cues['joint']}", re.I),
            "hedge": re.compile(rf"\b{cues['hedge']}", re.I),
        }


def _either(lines: list[str]) -> str:
    return f"(?:{'|'.join(lines)})".replace("@", r"(?: \$[^$]+\$| [a-z]\b| \d[\d.,]* \w+)?")


@cache
def mechanical_words() -> MechanicalWords:
    return MechanicalWords()


def likeliest(prose: str) -> tuple[str, bool]:
    """The language of most of the prose, and whether that leaves no doubt."""
    counts = {name: len(words_of(name)["common"].findall(prose)) for name in LANGUAGES}
    best = max(counts, key=counts.__getitem__)
    return best, counts[best] >= max(_TELLING, _SHARE * sum(counts.values()))
