"""How far what is said of a letter reaches: to the end of its chapter, or of its example."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter

from derive.context.glossary.prose import Prose
from derive.languages.quantities import Names

#: In characters of prose. A letter that has not been named for so long may be another by now.
MEMORY = 20_000


class Reach:
    def __init__(self, prose: Prose, names: Names) -> None:
        self._end = len(prose.words) + 1
        opening = names.pattern(r"(?m)^[\W\d]{0,8}<example>(?!\w)")
        self._examples = {each.start() for each in opening.finditer(prose.words)}
        self._examples |= {at for at, each in prose.headings if opening.match(each.title)}
        self._parts = sorted({at for at, _ in prose.headings} | self._examples)
        levels = Counter(each.level for _, each in prose.headings)
        top = min((level for level, count in levels.items() if count > 1), default=None)
        # The sections of an article share their letters, and the chapters of a book do not.
        is_book = self._end > 3 * MEMORY
        self._chapters = [at for at, each in prose.headings if is_book and each.level == top]

    def _next(self, places: list[int], position: int) -> int:
        count = bisect_right(places, position)
        return places[count] if count < len(places) else self._end

    def end_of_part(self, position: int) -> int:
        """Of its section or its example."""
        return self._next(self._parts, position)

    def end_of_memory(self, position: int) -> int:
        return min(self._next(self._chapters, position), position + MEMORY)

    def start_of_part(self, position: int) -> int:
        count = bisect_right(self._parts, position)
        return self._parts[count - 1] if count else 0

    def is_in_example(self, position: int) -> bool:
        return self.start_of_part(position) in self._examples
