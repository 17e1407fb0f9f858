"""Pounds, shillings and pence: £3 12s. 6d. is one sum, and its s and d are no letters."""

from __future__ import annotations

import re
from collections.abc import Sequence

from derive.basics.regexes import regex
from derive.reading.formulas.lexemes import FENCE, Lexeme
from derive.reading.tokens import Token, texts_of
from derive.reading.units import STERLING

_PENCE = r"(?:\d{1,7}[¼½¾]?|[¼½¾])d\b\.?"
_SHILLINGS = rf"\d{{1,7}}s\b\.?(?:,? {_PENCE})?"
#: A sum as ordinary text prints it.
SUM_OF_MONEY = (
    rf"(?:£ ?\d{{1,9}}(?:,\d{{3}})*(?![.,]?\d)(?:,? (?:{_SHILLINGS}|{_PENCE}))?"
    rf"|(?=\d+[¼½¾]?[sd]\.)(?:{_SHILLINGS}|{_PENCE}))"
)
_POUND_SIGNS = frozenset(["£", "\\pounds", "\\textsterling"])
#: In these patterns each lexeme is one letter; see `_shape`.
_SUM = regex(r"(?:(?:£|nl\.?)(?:,?ns\.?)?|ns\.?)(?:,?nf?d\.?)?|(?:nf?|f)d\.?")
_SHILLINGS_AND_PENCE = regex(r"ns\.,?nf?d\.")


def _shape(lexemes: list[Lexeme], pounds: dict[int, int]) -> str:
    def letter(lexeme: Lexeme) -> str:
        if lexeme.kind == "num":
            return "£" if lexeme.start in pounds else "n"
        if lexeme.kind in ("letter", "unit", "words"):
            return lexeme.text[0] if lexeme.text in ("l", "s", "d", "l.", "s.", "d.") else "x"
        return {"point": ".", "sep": ",", "frac": "f"}.get(lexeme.kind, "-")

    return "".join(map(letter, lexemes))


def _unit(name: str, start: int, end: int) -> Lexeme:
    unit = Lexeme("unit", name, start, end)
    unit.value = STERLING[name]
    return unit


def _sum(lexemes: list[Lexeme], shape: str, pounds: dict[int, int]) -> list[Lexeme]:
    first, end = lexemes[0].start, lexemes[-1].end
    out = [Lexeme("open", "(", pounds.get(first, first), first, FENCE)]
    for lexeme, letter in zip(lexemes, shape, strict=True):
        if letter in "£nf":
            out.append(lexeme)
        if letter == "£":
            out.append(_unit("£", lexeme.end, lexeme.end))
        elif letter in "lsd":
            out.append(_unit("£" if letter == "l" else letter, lexeme.start, lexeme.end))
    return [*out, Lexeme("close", ")", end, end, FENCE)]


def _settle(lexemes: list[Lexeme], pounds: dict[int, int]) -> list[Lexeme]:
    out, shape = list(lexemes), _shape(lexemes, pounds)
    for lexeme in lexemes:
        lexeme.args = tuple(_settle(arg, pounds) for arg in lexeme.args)
    for match in reversed(list(_SUM.finditer(shape))):
        out[match.start() : match.end()] = _sum(lexemes[slice(*match.span())], match[0], pounds)
    return out


def _shapes(lexemes: list[Lexeme], pounds: dict[int, int]) -> str:
    inner = (_shapes(arg, pounds) for lexeme in lexemes for arg in lexeme.args)
    return " ".join([_shape(lexemes, pounds), *inner])


def with_money(lexemes: list[Lexeme], tokens: Sequence[Token]) -> list[Lexeme]:
    """Only where the formula shows that it is in old money. Pounds alone are plain numbers."""
    texts = set(texts_of(tokens))
    if texts.isdisjoint(_POUND_SIGNS) and not texts >= {"s", "d", "."}:
        return lexemes
    pounds = {
        number.start: token.start
        for at, token in enumerate(tokens)
        if token.text in _POUND_SIGNS
        and (number := next((t for t in tokens[at : at + 5] if t.text.isdigit()), None))
    }
    shape = _shapes(lexemes, pounds)
    has_parts = "£" in shape and re.search(r"[nf][sd]", shape)
    if has_parts or ("x" not in shape and _SHILLINGS_AND_PENCE.search(shape)):
        return _settle(lexemes, pounds)
    return lexemes
