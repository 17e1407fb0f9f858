"""In the words of a scanned page, 12² may stand as 122. What hangs on that is not accused."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice

from derive.basics.regexes import regex
from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import Link, judge_link
from derive.context.judged import Judged
from derive.reading import lost
from derive.reading.statements import Statement
from derive.reading.tokens import Splice, Token, is_digits, spell

#: As in x2 or (a + b)2, but not in 3x4 or log2.
_FLAT = regex(r"(?<![^\W\d_]{3})(?:(?<=[^\W\d_])(?<![\d ]x)|(?<=[^\d ] x)|(?<=^x)|(?<=[)\]]))\d")
_BARE_POWER = regex(r"([\d.,·]+[23]) ?= ?([\d.,·]+)")
#: The words do not show how far its bar reaches.
_ROOT = regex(r"[√∫∑]|\\sqrt")
_MOST_TRIALS = 64


def _tokens(statement: Statement, index: int) -> list[Token]:
    left, right = statement.sides[index : index + 2]
    return [token for token in statement.run.tokens if left.start <= token.start < right.end]


def flat_sign(statement: Statement, index: int) -> Finding | None:
    """A digit that follows a letter or a bracket was an exponent or an index. So was the last of a
    number that is said to be another.
    """
    printed = spell(_tokens(statement, index))
    bare = None if index else _BARE_POWER.fullmatch(printed)
    is_flat = _FLAT.search(printed) or (bare and bare[1] != bare[2])
    return Finding(Verdict.UNREAD, lost.FLAT) if is_flat else None


def _raisings(tokens: Sequence[Token]) -> Iterator[Splice]:
    texts = ["", "", *(token.text for token in tokens), ""]
    for token, far, before, after in zip(tokens, texts, texts[1:], texts[3:], strict=False):
        text, end = token.text, token.end
        if not (is_digits(text) and token.literal):
            continue
        if before in ("-", "−", "–") and far == "10":
            yield Splice(token.start - 1, end, f"^{{-{text}}}")
        if len(text) > 1 and after == "/":
            yield Splice(end - 1, end, f" {text[-1]}")  # 31/2 for 3½
        if len(text) > 2 and text[:2] == "10":
            yield Splice(token.start + 2, end, f"^{{{text[2:]}}}")
        elif len(text) > 1 and text[-1] > "1":
            yield Splice(end - 1, end, f"^{{{text[-1]}}}")


def _choices(splices: Sequence[Splice]) -> Iterator[Sequence[Splice]]:
    yield [each for each in splices if each.text in ("^{2}", "^{3}")]
    for count in range(1, len(splices) + 1):
        yield from combinations(splices, count)


def flat_exponent(statement: Statement, index: int, setting: Setting) -> Finding | None:
    """For a link that is false as read: it is right, or nearly, with last digits as exponents."""
    tokens = _tokens(statement, index)
    splices = list(_raisings(tokens))
    if _ROOT.search(spell(tokens)):
        return Finding(Verdict.UNREAD, lost.FLAT)
    for chosen in islice(filter(None, _choices(splices)), _MOST_TRIALS):
        again = statement.reread(chosen)
        link = Link.of(again, index, index + 1) if again else None
        if link and len(link.trees) == 2:
            found = judge_link(link, setting)
            if found.holds or found.verdict == Verdict.IMPRECISE:
                return Finding(Verdict.UNREAD, lost.FLAT)
    return None


def spare_letters(judged: Sequence[Judged]) -> None:
    """Only plain arithmetic is accused."""
    for each in judged:
        if each.statement and (each.query or each.finding.verdict in FLAGGED):
            sides = (s for s in each.statement.sides if each.start < s.end and s.start < each.end)
            if any(side.node and side.node.symbols for side in sides):
                each.finding, each.query = Finding(Verdict.UNREAD, lost.LETTERS), None


def notes(judged: Sequence[Judged], place_of: Callable[[Judged], str]) -> list[str]:
    found = [each for each in judged if each.finding.reason.endswith(lost.REASONS)]
    return [
        f"{place_of(first)}: formulas whose structure is lost, and so not read: {len(found)}. "
        + lost.TOOLS
        for first in found[:1]
    ]
