"""Plant single misprints in claims that hold, and see what the audit makes of them.

The misprints are made on the text with patterns of their own, not with Derive's list of slips.
"""

from __future__ import annotations

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from benchmarks.results import (
    ClaimData,
    Planted,
    end_of,
    holds,
    is_flagged,
    is_raised,
    reason_of,
    rule_of,
    state_of,
)
from benchmarks.subject import Audited, Subject
from benchmarks.truth import left_true
from derive.claims import Verdict
from derive.reading.tokens import Splice, apply_splices

KINDS = ("digit", "sign", "exponent", "symbol")
#: Not part of the mathematics: words, units, comments, layout, limits of integrals, and names.
_SPARED = re.compile(
    r"\\(?:[lr]?intertext|text|mbox|begin|end|phantom|label|tag|hspace|mathcal|mathfrak)"
    r"\*?(?:\{(?:[^{}]|\{[^{}]*\})*\})+(?:\^\d)?"
    r"|<!--.*?-->|%.*|\\int_\S+|\\\\\[[^\]]*\]|_\{[^{}]*\}|_\w|\{\}\^\{[^{}]*\}|\\[A-Za-z]+"
)
_MARKUP = re.compile(r"<[^<>]*>|&#?\w+;")


@dataclass(frozen=True)
class Misprint:
    claim: ClaimData
    kind: str
    edit: Splice


def _options(claim: ClaimData, kind: str, masked: str) -> Iterator[tuple[int, str]]:
    """Each way to plant a misprint of one kind, as a position in the claim and the new character."""
    masked = masked[claim["offset"] : end_of(claim)]
    exponents = {match.end() - 1 for match in re.finditer(r"\^\{?[1-9](?!\d)", masked)}
    letters = {
        m.start(): m[0] for m in re.finditer(r"[A-Za-z](?![\0^'])|[a-z](?=\^\{?[1-9])", masked)
    }
    if "\\int" in claim["printed"] or "{dx}" in claim["printed"]:
        letters = {
            at: letter
            for at, letter in letters.items()
            if "d" not in masked[max(at - 1, 0) : at + 1]
        }
    for at, sign in enumerate(masked):
        if kind == "exponent" and at in exponents:
            yield from ((at, digit) for digit in "2345" if digit != sign)
        elif (
            kind == "digit"
            and sign.isdigit()
            and not re.search(r"\^\{?\d*$", masked[max(at - 4, 0) : at])
        ):
            leading = not re.search(r"[\d.,]$|\d\\[, ]$", masked[max(at - 3, 0) : at])
            yield from ((at, digit) for digit in "0123456789"[leading:] if digit != sign)
        elif (
            kind == "sign"
            and sign in "+-"
            and not re.match(r"\s*0(?![.,]\d*[1-9])", masked[at + 1 :])
        ):
            yield at, "+-".replace(sign, "")
        elif kind == "symbol" and at in letters:
            yield from ((at, other) for other in sorted(set(letters.values()) - {sign}))


def _edits(claim: ClaimData, kind: str, masked: str) -> Iterator[Splice]:
    for at, new in _options(claim, kind, masked):
        yield Splice(claim["offset"] + at, claim["offset"] + at + 1, new)


def _lines(claim: ClaimData) -> range:
    return range(claim["line"], claim["end_line"] + 1)


def _holds_in_value(claim: ClaimData) -> bool:
    return holds(claim) and claim["basis"] != "dimension"


def _masked(subject: Subject) -> str:
    masked, is_markup = subject.content, subject.path.suffix.lower().endswith(("xml", "html"))
    for pattern in (_MARKUP, _SPARED) if is_markup else (_SPARED,):
        masked = pattern.sub(lambda match: "\0" * len(match[0]), masked)
    # A macro may drop an argument, which then is no part of the print.
    document, printed = subject.clean.text.document, ["\0"] * len(masked)
    cells = (cell for table in document.tables for row in table.rows for cell in row)
    for token in (token for each in (*document.formulas, *cells) for token in each.tokens):
        if token.literal and token.end <= len(masked):
            printed[token.start : token.end] = masked[token.start : token.end]
    return "".join(printed)


def _choose(
    claims: list[ClaimData],
    masked: str,
    rng: random.Random,
    count: int,
    apart: int,
    used: set[Splice],
) -> list[Misprint]:
    """Up to `count` misprints, so many lines apart that they do not disturb one another. None is
    used twice, or a small book would count the same outcome again and again.
    """
    spoiled = {
        line
        for c in claims
        if is_raised(c) or c["verdict"] == Verdict.INHERITED
        for line in _lines(c)
    }
    holding = [c for c in claims if _holds_in_value(c) and spoiled.isdisjoint(_lines(c))]
    chosen: list[Misprint] = []
    for claim in rng.sample(holding, len(holding)):
        if len(chosen) < count and all(
            abs(claim["line"] - other.claim["line"]) >= apart for other in chosen
        ):
            options = {
                kind: found
                for kind in KINDS
                if (found := [edit for edit in _edits(claim, kind, masked) if edit not in used])
            }
            if options:
                kind = rng.choice(sorted(options))
                chosen.append(Misprint(claim, kind, rng.choice(options[kind])))
    return chosen


def plant(subject: Subject, total: int, seed: int, apart: int) -> list[Planted]:
    """Each round holds as many misprints as the spacing allows, and costs one audit."""
    rng, masked = random.Random(f"{seed} {subject.path.name}"), _masked(subject)
    planted: list[Planted] = []
    used: set[Splice] = set()
    while misprints := _choose(
        subject.clean.claims, masked, rng, total - len(planted), apart, used
    ):
        used.update(misprint.edit for misprint in misprints)
        planted += trial(subject, misprints)
    return planted


def trial(subject: Subject, misprints: list[Misprint]) -> list[Planted]:
    content = apply_splices(subject.content, [misprint.edit for misprint in misprints])
    audited, planted = subject.audit(content), []
    for misprint in misprints:
        result = _result(subject, misprint, content, audited)
        # A check file carries values far, so another misprint may have masked this one.
        alone = subject.plan and len(misprints) > 1 and not (result.flagged or result.left_true)
        planted += trial(subject, [misprint]) if alone else [result]
    return planted


def _result(subject: Subject, misprint: Misprint, content: str, audited: Audited) -> Planted:
    claim, edit, lines = misprint.claim, misprint.edit, _lines(misprint.claim)
    near = sorted(
        (c for c in audited.claims if c["line"] <= lines[-1] and c["end_line"] >= lines[0]),
        key=lambda c: (_distance(misprint, c), holds(c)),
    )
    flagged, raised = list(filter(is_flagged, near)), list(filter(is_raised, near))
    is_true = partial(
        left_true,
        at=edit.start,
        before=subject.clean.text,
        after=audited.text,
        strict=bool(subject.plan),
    )
    held, holding = (
        [c for c in claims if _holds_in_value(c) and not _distance(misprint, c)]
        for claims in (subject.clean.claims, near)
    )
    harmless = all(map(is_true, held))
    upheld = [] if harmless else [c for c in holding if not is_true(c)]
    shown = apply_splices(claim["printed"], [edit._replace(text=f"‹{edit.text}›")], claim["offset"])
    return Planted(
        place=f"{subject.path.name}:{lines[0]}",
        kind=misprint.kind,
        rule=rule_of(claim),
        shown=" ".join(shown.split()),
        left_true=harmless,
        flagged=bool(flagged),
        raised=bool(raised),
        still_holds=bool(upheld),
        restored=bool(flagged) and _restores(flagged[0], misprint, content, subject.content),
        outcome=_outcome((upheld or flagged or raised or near)[0]) if near else "no claim is left",
    )


def _outcome(claim: ClaimData) -> str:
    causes = [repair["cause"] for repair in claim["repairs"][:2]]
    return f"{state_of(claim)}: " + (f"repaired as {causes}" if causes else reason_of(claim))


def _distance(misprint: Misprint, claim: ClaimData) -> int:
    at = misprint.edit.start
    return max(int(claim["offset"]) - at, at + 1 - end_of(claim), 0)


def _restores(claim: ClaimData, misprint: Misprint, planted: str, original: str) -> bool:
    if not claim["repairs"]:
        return False
    edits = [Splice(*edit) for edit in claim["repairs"][0]["edits"]]
    start = min(misprint.edit.start, *(edit.start for edit in edits))
    end = max(misprint.edit.end, *(edit.end for edit in edits))
    repaired, wanted = apply_splices(planted[start:end], edits, start), original[start:end]
    return re.sub(r"[\s+]", "", repaired) == re.sub(r"[\s+]", "", wanted)
