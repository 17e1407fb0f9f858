"""Equation numbers that stand in the prose beside a formula: "$…$ (2)" and "1 . . . $…$"."""

from __future__ import annotations

from derive.basics.regexes import regex
from derive.reading.document import Formula

_NUMBER = r"(\d{1,4}(?:\.\d{1,3})? ?[a-z]?'?)"
_LEADER = r"(?:(?:\.[ \t]?){3,60}|…+)"
_LINE_END = r"[ \t]*(?:\n|\Z)"
_AFTER = regex(
    rf"[ \t.,;…]{{0,120}}\({_NUMBER}\)[.,]?{_LINE_END}"
    rf"|[ \t,;]{{0,9}}{_LEADER}[ \t]{{0,9}}{_NUMBER}[.)]?{_LINE_END}"
)
_BELOW = regex(rf"[ \t]*\n\s{{0,9}}\({_NUMBER}\)[ \t]*(?:\n[ \t]*\n|\s*\Z)")
_BEFORE = regex(rf"[ \t]*\(?{_NUMBER}\)?[ \t]*{_LEADER}[ \t]*")
_BEFORE_DISPLAY = regex(rf"[ \t]*\({_NUMBER}\)[ \t]*")


def number_beside(first: Formula, last: Formula, ends_text: bool) -> str:
    """The number of the formulas from `first` to `last`, or ""."""
    line = first.before.rpartition("\n")[2]
    match = None
    if line.strip():
        match = _BEFORE.fullmatch(line) or (
            _BEFORE_DISPLAY.fullmatch(line) if first.display else None
        )
    if not match and (match := _AFTER.match(last.after)):
        # At the end of a sentence, "(2)." cites an equation. Before a formula it counts an item.
        is_cited = line.strip() and not last.display and match[0].rstrip().endswith(").")
        match = None if is_cited or not (ends_text or match[0].endswith("\n")) else match
    if not match and last.display and (match := _BELOW.match(last.after)):
        match = match if ends_text or "\n\n" in match[0][match.end(1) :] else None
    return next(filter(None, match.groups())).replace(" ", "") if match else ""
