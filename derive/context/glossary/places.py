"""A letter or a list of letters in its sentence, and what follows a letter at once."""

from __future__ import annotations

import re
from collections.abc import Sequence

from derive.basics.regexes import regex
from derive.context.glossary import measures
from derive.context.glossary.entries import stem_of
from derive.context.glossary.prose import FORMULA, LETTER, Mention, Prose
from derive.languages.quantities import Names
from derive.reading.formulas.nodes import Node, unsigned
from derive.reading.units import Unit

#: In characters of prose: so far from a letter may its name stand.
WINDOW = 140
_SENTENCE_START = regex(rf"(?s).*(?:¶|(?:\w{{3}}|[{LETTER}{FORMULA})])\.\s+(?=[A-ZÄÖÜÉ]))")
_SENTENCE_END = regex(r"\w{3}\.\s+[A-ZÄÖÜÉ]|¶")
_LINE_START = regex(
    rf"(?:\A|\n\s*\n|\t\n|¶|[:;,.]\s*\n|\n\W*{LETTER}[^\n\t]*\n|\n *[-*•])[ \t|]*\Z"
)
_MAY_BE_UNIT = regex(r"\^|\n? ?[^\W\d]")


def are_alike(group: Sequence[Mention]) -> bool:
    """As r, R and r_1 are."""
    return len({stem_of(each.letter).lower() for each in group}) == 1


class Place:
    """As it reads in one language."""

    def __init__(self, group: Sequence[Mention], prose: Prose, names: Names, si: bool) -> None:
        self.group, self.prose, self.names, self.si = group, prose, names, si
        self.before, self.after = prose.before(group[0], WINDOW), self.following(group[-1])
        #: It begins a line, as in a list of notation.
        self.is_listed = not group[0].statement and _begins_line(self.before)

    def following(self, mention: Mention) -> str:
        return self.prose.words[mention.at + 1 : mention.at + WINDOW]

    def _sentence_start(self, mention: Mention, length: int) -> int:
        low = max(mention.at - length, 0)
        found = _SENTENCE_START.match(self.prose.words, low, mention.at + 1)
        return found.end() if found else low

    def has_verb(self, verbs: str) -> bool:
        """Its sentence has one of that entry of the grammar."""
        last = self.group[-1]
        sentence = self.prose.words[self._sentence_start(last, 3 * WINDOW) : last.at]
        sentence += _SENTENCE_END.split(self.after)[0]
        return bool(self.names.pattern(rf"\b<{verbs}>\b").search(sentence))

    def since(self, mention: Mention) -> int:
        """A name holds from the start of its sentence, or from the formula that it explains."""
        words, start = self.prose.words, self._sentence_start(mention, 6 * WINDOW)
        if not self.names.pattern(r"\s*<here>\b").match(words, start):
            return start
        low = max(mention.at - 6 * WINDOW, 0)
        return max(words.rfind(FORMULA, low, start), self.prose.last_equation(start), low)

    def value(self, mention: Mention) -> Node | None:
        statement = mention.statement
        node = statement.sides[-1].node if statement and statement.is_equation else None
        if not node or unsigned(node)[1].kind != "num":
            return None
        goes_on = self.names.pattern(r" ?\d| <range> \d").match(self.following(mention))
        return None if goes_on else node

    def unit(self, mention: Mention) -> tuple[Unit | None, str]:
        """The unit that follows the letter or its value, and its words."""
        statement, after, names = mention.statement, self.following(mention), self.names
        if statement and not (statement.is_equation and statement.sides[-1].node):
            return None, ""
        if statement and (unit := statement.sides[-1].unit):
            if re.match(r"\.?\s*/", after) or measures.rate_in(after[:24].split(",")[0], names):
                return measures.unit_at(unit.text + after, names, self.si)
            return unit.value, unit.text.rstrip(".")
        if not _MAY_BE_UNIT.match(after):
            return None, ""
        after = self.prose.spelled(mention.at + 1, mention.at + 60).lstrip()
        word = "".join(after.split(maxsplit=1)[:1]).rstrip(",.;")
        # In "l g" the second letter is rather a factor than grams.
        is_letter = len(word) == 1 and not statement and word not in "mt"
        return (
            (None, "") if names.role(word) or is_letter else measures.unit_at(after, names, self.si)
        )


def _begins_line(before: str) -> bool:
    last = before.rstrip(" \t|")[-1:]
    return last in "\n¶-*•" and bool(_LINE_START.search(before[-100:]))
