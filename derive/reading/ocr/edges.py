"""The first and last signs of a formula, which show whether it is whole."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import filterfalse

from derive.reading.document import Formula
from derive.reading.tokens import Token, texts_of
from derive.reading.typography import SMALL_SPACES
from derive.reading.vocabulary import SIGNS

_INVISIBLE = SMALL_SPACES | set(r"& { } \quad \qquad \displaystyle \text \\ \!".split())


def _inside(tokens: list[Token]) -> list[Token]:
    """Without the environment that OCR wraps around a whole formula."""
    if len(tokens) < 9 or "\\begin" not in texts_of(tokens):
        return tokens
    texts = [token.text for token in tokens if token.text != " "]
    if texts[0] != "\\begin" or texts[-4] != "\\end" or texts[2] not in ("array", "aligned"):
        return tokens
    signs = [token for token in tokens if token.text != " "]
    first = texts.index("}", 4) + 1 if texts[2] == "array" else 4
    return signs[first:-4]


def visible(tokens: Iterable[Token]) -> list[str]:
    return [token.text for token in tokens if token.text not in _INVISIBLE]


def edge_signs(formula: Formula) -> tuple[str, str]:
    """The first and last visible token. The sign in x^+ ends nothing."""
    tokens = formula.tokens
    if tokens and (tokens[0].text in _INVISIBLE or tokens[0].text == "\\begin"):
        tokens = _inside(tokens)
    elif len(tokens) > 2 and tokens[-1].text.isalnum():
        return tokens[0].text, tokens[-1].text
    forwards, backwards = (
        filterfalse(_INVISIBLE.__contains__, texts_of(each)) for each in (tokens, reversed(tokens))
    )
    last = next(backwards, "")
    return next(forwards, ""), "" if next(backwards, "") in ("^", "_") else last


def kind(sign: str) -> str:
    return "script" if sign in ("^", "_") else SIGNS.get(sign, ("",))[0]


def is_arithmetic(sign: str) -> bool:
    """An operator that cannot also be punctuation."""
    return kind(sign) == "op" and SIGNS[sign][1] in "+-±∓·×/÷" and sign != "*"


def is_sign_of_number(sign: str) -> bool:
    return kind(sign) == "op" and SIGNS[sign][1] in "+-±∓"
