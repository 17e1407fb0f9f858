"""Corrections inside TeX: the stretch that a command can take, and the form that needs no macro."""

from __future__ import annotations

import html
import re
from collections.abc import Callable, Iterator

from derive.claims import Claim
from derive.fixing.marking.marker import Mark, Marker, Stretch, splices_of
from derive.reading import vocabulary
from derive.reading.tokens import Splice
from derive.reading.typography import SMALL_SPACES

_GROUP = r"\{(?:[^{}]|\{[^{}]*\})*\}"
#: What stands before an argument that has no braces, as in x^2 and \frac12.
_TAKER = re.compile(
    rf"(?:[\^_]|\\[dtc]?(?:frac|binom)\s*(?:{_GROUP}|\\[A-Za-z]+|\w)|\\sqrt\[[^][]*\]"
    r"|(\\[A-Za-z]+))\s*$"
)
_TAKE_NOTHING = {
    *vocabulary.SIGNS, *vocabulary.GREEK, *SMALL_SPACES, "\\quad", "\\qquad", "\\displaystyle",
    *(f"\\{name}" for name in vocabulary.FUNCTIONS),
}  # fmt: skip
_PAIRS = {"{": 1, "}": -1, "\\left": 1, "\\right": -1, "\\begin": 1, "\\end": -1}
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|&#?\w+;|.", re.S)
#: Neither the end of a formula, row or cell nor a comment can stand in an argument.
_DIVIDERS = frozenset(r"$ \( \) \[ \] \\ & &amp; % # \tag \label \over".split())
_UNDERSET = re.compile(r"\\underset(?=\{" + re.escape(vocabulary.SIC) + ")")


def _is_whole(tex: str) -> bool:
    depth = 0
    for token in _TOKEN.findall(tex):
        depth += _PAIRS.get(token, 0)
        if depth < 0 or token in _DIVIDERS:
            return False
    return not depth


def _is_formula(tex: str) -> bool:
    """Whether it can be set on its own: no script lacks its base, and no command its argument."""
    return _is_whole(tex) and not tex.lstrip().startswith(("^", "_", "'")) and not _lacking(tex)


def _lacking(tex: str) -> str:
    """The end of it, if that waits for an argument."""
    found = _TAKER.search(tex)
    return found[0] if found and found[1] not in _TAKE_NOTHING else ""


def tex_stretch(
    marker: Marker, splice: Splice, claim: Claim, form: Callable[[str, str], str]
) -> Stretch | None:
    """The number or the signs that change, or else all of the claim."""
    splices, text = splices_of([claim]), marker.text
    start, end = marker.whole_numbers(splice)
    if text[start - 1 : start] in ("^", "_"):
        if all(len(each) == 1 for each in marker.readings(start, end, splices)):
            return Stretch(start, end, lambda old, new: f"{{{form(old, new)}}}")
    whole = min(claim.offset, start), max(claim.offset + claim.length, end)
    is_elsewhere = claim.places and not claim.offset <= splice.start <= claim.offset + claim.length
    for low, high in [(start, end)] if is_elsewhere else [(start, end), whole]:
        if not _lacking(text[max(low - 200, 0) : low]):
            if all(map(_is_formula, marker.readings(low, high, splices))):
                return Stretch(low, high, form)
    return None


def underset(printed: str, corrected: str) -> str:
    """MathJax, KaTeX, MediaWiki and amsmath all set this with no definition."""
    return f"\\underset{{{vocabulary.SIC}{printed}}}{{{corrected}}}"


def calls(text: str, command: re.Pattern[str]) -> Iterator[Mark]:
    """Of a command with two arguments in braces."""
    for call in command.finditer(text):
        depth, edges = 0, []
        for token in _TOKEN.finditer(text, call.end(), call.end() + 5_000):
            if not depth and token[0].strip() not in ("{", ""):
                break
            depth += (token[0] == "{") - (token[0] == "}")
            edges += [token.start()] * ((token[0], depth) in (("{", 1), ("}", 0)))
            if len(edges) == 4:
                a, b, c, d = edges
                yield Mark(call.start(), d + 1, text[a + 1 : b], text[c + 1 : d])
                break


def undersets(text: str) -> Iterator[Mark]:
    for start, end, printed, corrected in calls(text, _UNDERSET):
        printed = printed.removeprefix(vocabulary.SIC)
        yield Mark(start, end, html.unescape(printed), html.unescape(corrected))
