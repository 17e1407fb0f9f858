"""Reasons not to accuse a link that is false as read: it may be read, or meant, otherwise."""

from __future__ import annotations

import re
from dataclasses import replace

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Print
from derive.context import cues
from derive.judging.unaided import Unaided
from derive.reading.conventions import other_readings
from derive.reading.formulas.layout import TORN, WORDS_BESIDE
from derive.reading.notation import DECIMAL_MARKS
from derive.reading.statements import Statement
from derive.reading.text import Text

_AMBIGUOUS_NUMBER = re.compile(r"(?<![\d.,])[1-9]\d{0,2}\{?[.,]\}?\d{3}(?!\d|[.,]\d)")


class Doubts:
    def __init__(self, text: Text, source: Print, unaided: Unaided) -> None:
        self.text, self.source, self.unaided = text, source, unaided

    def other_reading(
        self, statement: Statement, index: int, setting: Setting, only: tuple[str, ...] = ()
    ) -> Finding | None:
        left, right = statement.sides[index : index + 2]
        printed = "".join(
            t.text for t in statement.run.tokens if left.start <= t.start <= right.end
        )
        for description, style in other_readings(
            printed, statement.run.style, self.text.conventions
        ):
            again = statement.reread(style=style) if not only or description in only else None
            link = Link.of(again, index, index + 1) if again else None
            if link and link.left.node and link.right.node and left.node and right.node:
                if (link.left.node.key, link.right.node.key) != (left.node.key, right.node.key):
                    found = judge_link(link, setting)
                    if found.holds:
                        return replace(
                            found, reason=f"{found.reason} (read so: {description})", result=None
                        )
        return None

    def spared(self, statement: Statement, index: int, model: Setting | None) -> Finding | None:
        """Never guess at a reading and then accuse it. `model` is the check file's setting, if any."""
        doubt = statement.doubt(index)
        if model and doubt.endswith(WORDS_BESIDE):
            # One slip from the check file's value: the words are no part of it.
            if any(Case.of(statement, index, index + 1, model).explanations(self.source)):
                return None
        if doubt and (
            doubt == TORN or not self.unaided.identities.is_beyond_chance(statement, index)
        ):
            return Finding(Verdict.UNCHECKED, f"it does not hold as read, but {doubt}")
        if not model and (
            cues.is_denied(statement)
            or (
                self.unaided.near.is_in_fallacy(statement)
                and not self.unaided.identities.is_beyond_chance(statement, index)
            )
        ):
            return Finding(
                Verdict.UNCHECKED, "it does not hold, but the text may not be asserting it"
            )
        return None

    def about_decimals(
        self, statement: Statement, index: int, setting: Setting, found: Finding
    ) -> Finding | None:
        """Where nothing in the document tells what 1,250 is, a verdict must not depend on it."""
        if self.text.conventions["decimal"].source != "assumed" or not found.basis:
            return None
        number = _AMBIGUOUS_NUMBER.search(
            self.source.text(statement.sides[index].start, statement.sides[index + 1].end)
        )
        if not number:
            return None
        mark = DECIMAL_MARKS["point" if self.text.style.decimal == "," else "comma"]
        again = statement.reread(style=replace(self.text.style, decimal=mark))
        other = judge_link(Link.of(again, index, index + 1), setting) if again else found
        if other.holds == found.holds:
            return None
        reason = f"nothing in the document shows whether {number[0]} is a decimal, and the verdict depends on it; "
        return Finding(Verdict.UNCHECKED, reason + "--decimal comma or --decimal point settles it")
