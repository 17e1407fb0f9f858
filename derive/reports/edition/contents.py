"""What is worth printing: formulas that mean something alone, and corrections that can be read."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from derive.claims import FLAGGED, HOLDS, Claim, Verdict
from derive.reading.vocabulary import GREEK
from derive.reports.edition.measuring import RELATIONS, atoms, width

Block = dict[str, Any]

_SCRIPT = r"(?:[_^]\{(?:[^{}]|\{[^{}]*\})*\}|\{\}|'|\s)"
_UNIT = rf"(?:\\text\{{[^{{}}]*\}}|\\%|{_SCRIPT})"
_NUMBER = re.compile(
    rf"(?:[-+\d.,/()]|\\pm|\\infty|\\pi|\\,|\{{,\}}|\{{\\cdot\}}|\\frac\{{\d+\}}\{{\d+\}}|{_UNIT})+"
)
_NAME = re.compile(rf"(?:[-/]|[a-zA-Z]|\\[a-zA-Z]+(?:\{{\\?[\w ]+\}})?(?![a-zA-Z{{])|{_SCRIPT})+")
#: In em. What is no wider than this is a name, though it be written as EJ or l/i.
_LONGEST_NAME = 4.5
#: A derived form may have so many digits in a row, even where the print has fewer.
_DIGITS = 8


def _sides(block: Block) -> list[str]:
    """Those that are not blank, without their relations or marks."""
    sides = []
    for part in block["parts"]:
        part = re.sub(r"\\corrected\{((?:[^{}]|\{[^{}]*\})*)\}", r"\1", part)
        first = atoms(part)[:1]
        sides.append(
            part.removeprefix(first[0].tex).strip()
            if first and first[0].head in RELATIONS
            else part
        )
    return [side for side in sides if side not in ("", "\\dots")]


def _is_name(side: str) -> bool:
    return width(side) <= _LONGEST_NAME and bool(_NAME.fullmatch(side))


def is_bare_value(block: Block) -> bool:
    """Such as e = 200 mm or n > m, with no working."""
    sides = _sides(block)
    return len(sides) == 2 and all(
        _is_name(side) or (len(side) < 60 and _NUMBER.fullmatch(side)) for side in sides
    )


def _stands_alone(block: Block, claims: list[Claim]) -> bool:
    if "rows" in block or any("\\corrected" in part for part in block["parts"]):
        return True
    if any(claim.verdict in FLAGGED for claim in claims):
        return True
    sides = _sides(block)
    if len(sides) < 2 or any(claim.verdict == Verdict.UNREAD for claim in claims):
        return bool(block["number"] and sides)
    if block["number"]:
        return True
    if is_bare_value(block):
        return _is_name(sides[0]) and any(_is_result(claim) for claim in claims)
    return any(claim.verdict in HOLDS for claim in claims) or len(sides) == len(block["parts"])


def _is_result(claim: Claim) -> bool:
    return claim.verdict in HOLDS and claim.rule == "model"


def worth_printing(blocks: list[Block], claims: Mapping[str, Claim]) -> Iterator[Block]:
    """Without fragments, what a printed table already shows, and repetitions under one heading."""
    tables = [(block["start"], block["end"]) for block in blocks if "rows" in block]
    seen = set()
    for block in blocks:
        own = [claims[name] for name in block["claims"]]
        if "parts" in block:
            key = (*block["headings"], block["number"], *block["parts"])
            is_shown = key in seen or any(start <= block["start"] <= end for start, end in tables)
            is_changed = any("\\corrected" in part for part in block["parts"])
            if is_shown and not is_changed and not any(c.verdict in FLAGGED for c in own):
                continue
            seen.add(key)
        if _stands_alone(block, own):
            yield block


def names_in(tex: str) -> set[str]:
    """Its letters, and the words that stand for quantities."""
    found = set()
    for atom in atoms(tex):
        if atom.head == r"\text":
            found.add(atom.arguments[0].strip())
        elif atom.arguments and atom.head != r"\operatorname":
            found.update(*map(names_in, atom.arguments))
        elif atom.head.isalpha() or atom.head in GREEK:
            found.add(atom.head.replace("\\var", "\\"))
    return found


def is_fit_to_print(derived: str, printed: str, names: set[str]) -> bool:
    """Whether a derived form is in the author's `names`, and about as long as what he printed."""
    digits = max([_DIGITS, *map(len, re.findall(r"\d+", printed))])
    return (
        bool(derived)
        and names_in(derived) <= names
        and not re.search(rf"\d{{{digits + 1}}}", derived)
        and width(derived) <= max(1.5 * width(printed), 30)
    )
