"""A letter that means nothing in its text, because it is a subscript that slipped onto the line."""

from __future__ import annotations

import re
from collections import Counter
from functools import cached_property
from itertools import pairwise

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.slips.edits import Slip
from derive.context.neighbourhood import Neighbourhood
from derive.reading.statements import Statement
from derive.reading.tokens import Splice

#: The symbol with the subscript must stand in so many statements.
_ESTABLISHED = 3
_PROSE_REACH = 3_000


class StrayLetters:
    def __init__(self, near: Neighbourhood) -> None:
        self.near = near

    @cached_property
    def _uses(self) -> Counter[str]:
        return Counter(
            name
            for statement in self.near.statements
            for name in {n for side in statement.sides if side.node for n in side.node.symbols}
        )

    def _is_mentioned(self, letter: str, statement: Statement) -> bool:
        text = self.near.source.text
        words = text(max(statement.start - _PROSE_REACH, 0), statement.start)
        words += text(statement.end, statement.end + _PROSE_REACH)
        return bool(
            re.search(rf"(?<![\w\\^])(?<![_^]\{{){re.escape(letter)}(?![^\W\d]|[)_])", words)
        )

    def find(self, statement: Statement, index: int) -> tuple[Finding, Slip] | None:
        side = statement.sides[index + 1].node
        products = [part for part in side.walk() if part.kind == "mul"] if side else []
        for first, second in (pair for part in products for pair in pairwise(part.args)):
            if first.kind != "sym" or second.kind != "sym" or self._uses[second.value] != 1:
                continue
            name = f"{first.value}_{second.value}"
            if (
                self._uses[name] >= _ESTABLISHED
                and not self.near.source.text(first.end, second.start).strip()
                and not self._is_mentioned(second.value, statement)
            ):
                reason = f"{second.value} stands nowhere else in the text, but {name} does"
                splice = Splice(first.end, second.start, "_")
                return (
                    Finding(Verdict.ERRATUM, reason, "algebra", witness={"unknown": second.value}),
                    Slip((splice,), "a subscript read as a factor", 1.1, "symbol"),
                )
        return None
