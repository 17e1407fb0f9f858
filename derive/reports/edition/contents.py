"""What is worth printing: formulas that mean something alone, and corrections that can be read."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from derive.claims import FLAGGED, HOLDS, Claim, Verdict
from derive.reading.vocabulary import GREEK
from derive.reports.edition.cells import UNSET
from derive.reports.edition.measuring import RELATIONS, atoms, width
from derive.reports.edition.tables import heading_rows

Block = dict[str, Any]

_SCRIPTS = r"(?:[_^]\{(?:[^{}]|\{[^{}]*\})*\}|\{\}|'|\s)*"
_DIGIT_RUN = r"(?:[\d.]|\\,|\{,\}|\{\\cdot\})+"
_NUMBER = re.compile(
    r"(?:[-+]|\\pm)? ?(?:\\infty|\\pi|N(?: (?:/|,|\\dots) N)*|\\frac\{N\}\{N\})".replace(
        "N", _DIGIT_RUN
    )
    + rf"{_SCRIPTS}(?:(?:\\text\{{[^{{}}]*\}}|\\%|/){_SCRIPTS})*"
)
#: One letter, or what is used as one, such as EJ.
_LETTER = rf"(?:- )?(?:\{{\}}\^\{{[^{{}}]*\}} )?(?:\\Delta )?(?:[A-Z] [A-Z]|[a-zA-Z]|\\[a-zA-Z]+(?:\{{[\w ]+\}})?){_SCRIPTS}"
_NAME = re.compile(_LETTER)
_RATIO = re.compile(rf"{_LETTER}/ {_LETTER}|\\frac\{{{_LETTER}\}}\{{{_LETTER}\}}")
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


def is_bare_value(block: Block) -> bool:
    """Such as e = 200 mm, l/i > 105 or n > m, with no working."""
    sides = _sides(block)
    if len(sides) != 2 or max(map(len, sides)) > 80:
        return False
    numbers = [bool(_NUMBER.fullmatch(side)) for side in sides]
    return all(
        is_number or _NAME.fullmatch(side) or (any(numbers) and _RATIO.fullmatch(side))
        for side, is_number in zip(sides, numbers, strict=True)
    )


def _is_changed(block: Block, claims: list[Claim]) -> bool:
    cells = [cell for row in block.get("rows", []) for cell in row]
    return any(claim.verdict in FLAGGED for claim in claims) or (
        any("\\corrected" in each for each in block.get("parts", cells))
        and ("rows" in block or len(_sides(block)) == len(block["parts"]))
    )


def _stands_alone(block: Block, claims: list[Claim]) -> bool:
    if "rows" in block:
        rows = block["rows"]
        headings = [
            *(row[0] for row in rows if row),
            *(c for row in rows[: heading_rows(rows)] for c in row),
        ]
        return UNSET not in headings and sum(row.count(UNSET) for row in rows) < 3
    sides = _sides(block)
    if block["number"]:
        return bool(sides)
    if len(sides) < 2 or any(claim.verdict == Verdict.UNREAD for claim in claims):
        return False
    held = [claim for claim in claims if claim.verdict in HOLDS]
    if is_bare_value(block):
        # A value that the mechanics gives is a result, and no datum.
        return not _NUMBER.fullmatch(sides[0]) and any(claim.rule == "model" for claim in held)
    return bool(held) or len(sides) == len(block["parts"])


def worth_printing(blocks: list[Block], claims: Mapping[str, Claim]) -> Iterator[Block]:
    """Without fragments, what a printed table already shows, and repetitions under one heading."""
    seen, table_end = set(), -1
    for block in blocks:
        own = [claims[name] for name in block["claims"]]
        key = (*block["headings"], block.get("number"), *block.get("parts", [block["start"]]))
        is_shown = key in seen or ("parts" in block and block["start"] <= table_end)
        if _is_changed(block, own) or (not is_shown and _stands_alone(block, own)):
            seen.add(key)
            table_end = block.get("end", table_end)
            yield block


def tag_of(block: Block) -> str:
    """Its number as printed, with its brackets."""
    return block["tag"] or f"({block['number']})" if block.get("number") else ""


def as_guess(tex: str) -> str:
    """Red is for what is settled."""
    return tex.replace("\\corrected", "\\underline")


def formula_of(block: Block) -> str:
    """Without a blank side at either end, where the print goes on from words or into them."""
    parts = list(block["parts"])
    if len(_sides(block)) > 1:
        if len(atoms(parts[-1])) == 2 and parts[-1].endswith("\\dots"):
            parts.pop()
        if parts[0] == "\\dots":
            parts[:2] = [parts[1].removeprefix("= ")]
    return " ".join(parts)


def _names(tex: str) -> set[str]:
    """Its letters, and the words that stand for quantities."""
    found = set()
    for atom in atoms(tex):
        if atom.head == r"\text":
            found.add(atom.arguments[0].strip())
        elif atom.arguments and atom.head != r"\operatorname":
            found.update(*map(_names, atom.arguments))
        elif atom.head.isalpha() or atom.head in GREEK:
            found.add(atom.head.replace("\\var", "\\"))
    return found


def is_fit_to_print(derived: str, printed: str) -> bool:
    """Whether a derived form is in the letters of the print, and about as long."""
    if not derived:
        return False
    digits = max([_DIGITS, *map(len, re.findall(r"\d+", printed))])
    return (
        _names(derived) <= _names(printed) | {"\\pi"}
        and not re.search(rf"\d{{{digits + 1}}}", derived)
        and width(derived) <= max(1.5 * width(printed), 30)
    )
