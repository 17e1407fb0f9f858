"""The words by which a text says what a letter stands for."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import Any

from derive.basics.regexes import regex
from derive.languages import LANGUAGES, data_of

_SOFT_C, _HARD_C = regex(r"c(?=[eiäy])"), regex(r"c(?![hk])")
_ELISION = regex(r"\b([dl]['’])(?=\w)")
_ROLES = ("conjunction", "article", "genitive", "preposition", "then_letter", "filler")
#: A shorter name ends a longer word by chance.
_SHORTEST_PART = 4
_ENTRY = regex(r"(?<!\?P)<([a-z_]+)>")


def _folded(word: str) -> str:
    """Old and new spellings alike."""
    plain = word.casefold().replace("th", "t").replace("’", "'").replace("ë", "e")
    for old, new in ("ue", "ü"), ("ae", "ä"), ("oe", "ö"):
        plain = new + plain[2:] if plain.startswith(old) else plain
    return _HARD_C.sub("k", _SOFT_C.sub("z", plain))


def _apart(words: str) -> list[str]:
    return _ELISION.sub(r"\1 ", words).split()


@cache
def units_of_kinds() -> dict[str, str]:
    """A unit for each kind, which shows its dimension; "" if it has no fixed one."""
    table = data_of("quantities/kinds")
    return {kind: unit for unit, kinds in table.items() for kind in kinds.split()}


class Names:
    """The names of quantities in some languages.

    >>> sorted(Names("german").kinds_of(["Elasticitätsmoduls"]))
    ['modulus']
    """

    def __init__(self, *languages: str) -> None:
        tables = [data_of(f"quantities/{language}") for language in languages]
        self._grammars: list[dict[str, Any]] = [table["grammar"] for table in tables]
        self._kinds: defaultdict[tuple[str, ...], set[str]] = defaultdict(set)
        self._parts: set[str] = set()
        for table in tables:
            for kind, names in table["names"].items():
                for name in names.split(","):
                    words = tuple(map(_folded, _apart(name)))
                    self._kinds[words].add(kind)
                    self._parts.update(words[-1:] * table["grammar"]["compounds"])
        self._known = {word for words in self._kinds for word in words}
        self._endings = ["", *(e for each in self._grammars for e in each["endings"].split())]
        self.longest = max(map(len, self._kinds))
        #: Letters that are words too.
        self.words = frozenset(w for each in self._grammars for w in each["words"].split())
        self.head: str = self._grammars[0]["head"]
        #: Spellings of units, each with its size in a unit that formulas know.
        self.units: dict[str, str] = {
            name: size
            for t in tables
            for names, size in t["units"].items()
            for name in names.split()
        }
        self._stems, self.pattern = cache(self._find_stems), cache(self._pattern)
        self.is_a, self.role = cache(self._is_a), cache(self._role)
        self._kinds_of = cache(self._find_kinds)

    def _pattern(self, template: str) -> re.Pattern[str]:
        """A regular expression in which `<name>` stands for that entry of the grammar."""

        def entry(match: re.Match[str]) -> str:
            lines = (line for each in self._grammars for line in each[match[1]].strip().split("\n"))
            return f"(?{'' if match[1] == 'example' else 'i'}:{'|'.join(lines)})"

        return re.compile(_ENTRY.sub(entry, template))

    def _is_a(self, entry: str, word: str) -> bool:
        return bool(self.pattern(f"<{entry}>").fullmatch(word.replace("ſ", "s")))

    def _role(self, word: str) -> str:
        """The entry of the grammar that has this small word; "" for any other word."""
        return next((role for role in _ROLES if self.is_a(role, word)), "")

    def _find_stems(self, word: str) -> tuple[str, ...]:
        """The known words that it is, or else the longest that it ends in."""
        folded = _folded(word)
        stems = [folded.removesuffix(e) for e in self._endings if folded.endswith(e)]
        if whole := tuple(stem for stem in stems if stem in self._known):
            return whole
        if "-" in word.strip("-") and self._parts:
            return self._stems(word.rpartition("-")[2])
        for at in range(2, len(folded) - _SHORTEST_PART + 1):
            parts = (stem[at:] for stem in stems if len(stem) - at >= _SHORTEST_PART)
            if found := tuple(part for part in parts if part in self._parts):
                return () if self.is_a("prefix", folded[:at]) else found
        return ()

    def may_begin(self, word: str) -> bool:
        """It is a word of some name."""
        return bool(self._stems(word))

    def kinds_of(self, words: Sequence[str]) -> frozenset[str]:
        """The kinds of which the words together are a name."""
        return self._kinds_of(" ".join(words))

    def _find_kinds(self, words: str) -> frozenset[str]:
        readings = product(*map(self._stems, _apart(words)))
        return frozenset(next((self._kinds[e] for e in readings if e in self._kinds), ()))


@cache
def names_of(language: str = "") -> Names:
    """With no language, those of all."""
    return Names(*([language] if language else LANGUAGES))
