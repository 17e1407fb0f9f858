"""Derive's own sentences with the author's decimal mark."""

from __future__ import annotations

import re

from derive.claims import Claim

#: But for the number of an equation, which stands in brackets.
_DECIMAL = re.compile(r"(?<![\w.,/])(?!(?<=\()\d+\.\d+\))\d+\.\d+(?![.,]?\d)")


def with_mark(text: str, decimal: str, claim: Claim | None = None) -> str:
    """What is quoted from the claim's print stays as it is."""
    prints = [claim.printed, *(each.printed or "" for each in claim.suggestions)] if claim else []
    quotes = set(_DECIMAL.findall(" ".join(prints)))
    return _DECIMAL.sub(lambda n: n[0] if n[0] in quotes else n[0].replace(".", decimal), text)
