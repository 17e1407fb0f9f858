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

_OLD_SPELLING = str.maketrans({"c": "k", "z": "k", "’": "'"})
#: A shorter name ends a longer word by chance.
_SHORTEST_PART = 4
_ENTRY = regex(r"(?<!\?P)<([a-z_]+)>")


def _folded(word: str) -> str:
    return word.casefold().replace("th", "t").translate(_OLD_SPELLING)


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
                    words = tuple(map(_folded, name.split()))
                    self._kinds[words].add(kind)
                    self._parts.update(words[-1:] * table["grammar"]["compounds"])
        self._known = {word for words in self._kinds for word in words}
        self._endings = ["", *(e for each in self._grammars for e in each["endings"].split())]
        self.longest = max(map(len, self._kinds))
        #: Letters that are words too.
        self.words = frozenset(w for each in self._grammars for w in each["words"].split())
        self._stems, self.pattern = cache(self._find_stems), cache(self._pattern)

    def _pattern(self, template: str) -> re.Pattern[str]:
        """A regular expression in which `<name>` stands for that entry of the grammar."""

        def entry(match: re.Match[str]) -> str:
            flag = "" if match[1] == "noun" else "i"
            return f"(?{flag}:{'|'.join(each[match[1]] for each in self._grammars)})"

        return re.compile(_ENTRY.sub(entry, template))

    def _find_stems(self, word: str) -> tuple[str, ...]:
        """The known words that it is, or else the longest that it ends in."""
        folded = _folded(word)
        stems = [folded.removesuffix(e) for e in self._endings if folded.endswith(e)]
        if whole := tuple(stem for stem in stems if stem in self._known):
            return whole
        for at in range(2, len(folded) - _SHORTEST_PART + 1):
            parts = (stem[at:] for stem in stems if len(stem) - at >= _SHORTEST_PART)
            if found := tuple(part for part in parts if part in self._parts):
                return found
        return ()

    def kinds_of(self, words: Sequence[str]) -> frozenset[str]:
        """The kinds of which the words together are a name."""
        readings = product(*map(self._stems, words))
        return frozenset(next((self._kinds[e] for e in readings if e in self._kinds), ()))


@cache
def names_of(language: str = "") -> Names:
    """With no language, those of all."""
    return Names(*([language] if language else LANGUAGES))
