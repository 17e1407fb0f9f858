"""Prose and formulas as the report's template sets them, as plain data.

A piece is {"words": …} with an optional `script`, {"paragraph": True}, or a line of a formula:
{"spans": …} with its `number` and whether it is a `display`. A span holds `tex` in parts, or the
`source` of what cannot be typeset, and is `marked` if it is the finding's own.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from derive.errors import Unreadable
from derive.reading.document import Formula
from derive.reading.formulas.layout import with_matrices, without_tag
from derive.reading.formulas.lexemes import Lexeme
from derive.reading.formulas.lexer import lex
from derive.reading.text import Text
from derive.reading.tokens import Splice
from derive.reports.typeset import Typesetter

Piece = dict[str, Any]

_LONGEST_SOURCE = 400
_MARKUP = re.compile(r"<!--.*?-->|!\[[^\]]*\]\([^)]*\)|</?\w+[^<>]*>|\*\*|\$|\\[][()]", re.S)
_EMPHASIS = re.compile(r"(?<![\w*])([*_])(?=\w)([^*_\n]+)(?<=\S)\1(?![\w*])")
_PARAGRAPH = re.compile(r"\s*(?:\n[^\S\n]*[\r\n]|¶)[\s¶]*")
_SCRIPT = re.compile(r"([_^])\{([^{}]*)\}")
_STOP = re.compile(r"[ .,;:]*\(?\d{1,3}[a-z]?\)[ .,]*$| ?[.,;:]+")
_SPACES = {"gap": r"\quad", "cut": r"\quad", "amp": r"\;"}


@dataclass(frozen=True)
class Mark:
    """The stretch that is the finding's own, and the places in it that are at fault."""

    start: int = 0
    end: int = 0
    faults: Sequence[Splice] = ()

    def touches(self, start: int, end: int) -> bool:
        return start < self.end and self.start < end


def tidied(prose: str) -> str:
    """Without markup, and with a line end only between paragraphs."""
    paragraphs = _PARAGRAPH.split(_EMPHASIS.sub(r"\2", _MARKUP.sub("", prose)))
    return "\n".join(re.sub(r"\s+", " ", each) for each in paragraphs)


def prose_pieces(prose: str) -> list[Piece]:
    pieces: list[Piece] = []
    for paragraph in prose.split("\n"):
        parts = _SCRIPT.split(paragraph)
        pieces += [{"paragraph": True}, {"words": parts[0]}]
        for sign, script, words in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
            pieces += [
                {"words": script, "script": "sub" if sign == "_" else "sup"},
                {"words": words},
            ]
    return [piece for piece in pieces[1:] if any(piece.values())]


def with_stops(pieces: list[Piece]) -> list[Piece]:
    """The punctuation or equation number after a formula as its `stop`, so that it never begins a line."""
    joined: list[Piece] = []
    for piece in pieces:
        if joined and "spans" in joined[-1] and (stop := _STOP.match(piece.get("words", ""))):
            joined[-1] = joined[-1] | {"stop": stop[0]}
            piece = piece | {"words": piece["words"][stop.end() :]}
        joined += [piece] if any(piece.values()) else []
    return joined


def _can_be_set(lexemes: Sequence[Lexeme]) -> bool:
    return all(
        x.kind not in ("unknown", "matrix")
        and (x.kind, x.text) != ("rel", "?")
        and all(map(_can_be_set, x.args))
        for x in lexemes
    )


def _parts(lexemes: list[Lexeme], setter: Typesetter) -> list[str]:
    """Cut before each relation, so that a line can break there."""
    chains: list[list[Lexeme]] = [[]]
    for lexeme in lexemes:
        if lexeme.kind == "rel" and chains[-1]:
            chains.append([])
        chains[-1].append(lexeme)
    return [
        " ".join(
            space or setter.signs(list(signs))
            for space, signs in groupby(chain, key=lambda lexeme: _SPACES.get(lexeme.kind))
        )
        for chain in chains
    ]


def _source(text: Text, start: int, end: int, mark: Mark) -> dict[str, Any]:
    source = text.document.sources.text(start, end).strip("$ \n")
    shown = source[:_LONGEST_SOURCE] + "…" * (len(source) > _LONGEST_SOURCE)
    return {"source": shown, "marked": mark.touches(start, end)}


def _spans(text: Text, row: list[Lexeme], mark: Mark) -> Iterator[dict[str, Any]]:
    for is_marked, group in groupby(
        row, key=lambda x: mark.touches(x.start, max(x.end, x.start + 1))
    ):
        lexemes = list(group)
        if _can_be_set(lexemes):
            setter = Typesetter(mark.faults if is_marked else ())
            yield {"tex": _parts(lexemes, setter), "marked": is_marked}
        else:
            yield _source(text, min(x.start for x in lexemes), max(x.end for x in lexemes), mark)


def formula_pieces(text: Text, formula: Formula, mark: Mark) -> list[Piece]:
    """One for each line. It is set from its signs, so the words and stops between equations stay."""
    try:
        lexemes = with_matrices(lex(formula.tokens, text.style))
    except Unreadable:
        return [
            {"spans": [_source(text, formula.start, formula.end, mark)], "display": formula.display}
        ]
    pieces = []
    for is_break, group in groupby(
        lexemes, key=lambda x: x.kind == "row" or (x.kind, x.text) == ("cut", "case")
    ):
        row, number = ([], "") if is_break else without_tag(list(group), formula.display)
        signs = [x for x in row if x.kind != "rule"]
        if any(x.kind not in _SPACES for x in signs):
            pieces.append({"spans": list(_spans(text, signs, mark)), "number": number})
    return [piece | {"display": formula.display or len(pieces) > 1} for piece in pieces]
