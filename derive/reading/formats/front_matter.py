"""Tell YAML front matter from text that stands between two rules."""

from __future__ import annotations

import re

from derive.basics.regexes import regex
from derive.reading.notation import KEYS

_FENCED = regex(
    r"\s*---[^\S\n]*\n((?:#.*\n|[^\S\n]*\n)*[\w\"'-][\w\"'. -]*:(?:.*\n)*?)"
    r"(?:---|\.\.\.)[^\S\n]*(?:\n|\Z)"
)
_KEY = regex(rf"^[\"']?(?:{'|'.join(KEYS)})[\"']? *:", re.M)
_MATHS = regex(r"(?:\$|\\[(\[]|\d) ?[^$\n]{0,200}=|\$\$")


def front_matter(text: str) -> re.Match[str] | None:
    """The first group is the YAML. With none of Derive's keys it must not hide a formula."""
    match = _FENCED.match(text, 0, 200_000)
    return match if match and (_KEY.search(match[1]) or not _MATHS.search(match[1])) else None


def has_settings(yaml: str) -> bool:
    return bool(_KEY.search(yaml))
