"""What a reader has to say of a file. A remark that recurs is made once, with its count."""

from __future__ import annotations

from derive.reading.formats.sheet import Sheet

_MOST_KINDS = 40


class Remarks:
    def __init__(self) -> None:
        #: The first offset and the count, by whether part of the file is lost and by the words.
        self._said: dict[tuple[bool, str], tuple[int, int]] = {}
        self._barred: list[tuple[int, int, str]] = []

    def _say(self, is_loss: bool, words: str, offset: int) -> None:
        first, count = self._said.get((is_loss, words), (offset, 0))
        self._said[is_loss, words] = min(first, offset), count + 1

    def problem(self, offset: int, cause: str) -> None:
        self._say(True, cause, offset)

    def note(self, offset: int, remark: str) -> None:
        self._say(False, remark, offset)

    def bar_edits(self, start: int, end: int, pattern: str = "") -> None:
        self._barred.append((start, end, pattern))

    def first_loss(self) -> tuple[int, str] | None:
        losses = ((at[0], words) for (is_loss, words), at in self._said.items() if is_loss)
        return min(losses, default=None)

    def hand_over(self, sheet: Sheet) -> None:
        for is_loss, say in ((True, sheet.problem), (False, sheet.note)):
            said = sorted(
                (at, words) for (loss, words), at in self._said.items() if loss == is_loss
            )
            for (offset, count), words in said[:_MOST_KINDS]:
                say(max(offset, 0), words + f" (the first of {count})" * (count > 1))
            if rest := said[_MOST_KINDS:]:
                say(rest[0][0][0], f"the markup has {len(rest)} more kinds of fault from here on")
        for barred in self._barred:
            sheet.bar_edits(*barred)
