"""Plant single misprints in claims that hold, and see what the audit makes of them.

The misprints are made on the text with patterns of their own, not with Derive's list of slips.
"""

from __future__ import annotations

import random
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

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
from benchmarks.truth import in_file, left_true
from derive.claims import Verdict
from derive.reading.tokens import Splice, apply_splices

KINDS = ("digit", "sign", "exponent", "symbol")
#: For derived lines, in equal shares.
DERIVED_KINDS = (*KINDS, "factor")
#: Not part of the mathematics: words, units, comments, layout, limits of integrals, and names.
_SPARED = re.compile(
    r"\\(?:[lr]?intertext|text|mbox|begin|end|phantom|label|tag|hspace|mathcal|mathfrak)"
    r"\*?(?:\{(?:[^{}]|\{[^{}]*\})*\})+(?:\^\d)?"
    r"|<!--.*?-->|%.*|\\int_\S+|\\\\\[[^\]]*\]|_\{[^{}]*\}|_\w|\{\}\^\{[^{}]*\}|\\[A-Za-z]+"
)
_ONE_FACTOR = re.compile(r"\d+|(?:\\[A-Za-z]+|\w)'*(?:_\w|_\{\w+\})?")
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


def _lost_factors(claim: ClaimData, subject: Subject) -> Iterator[Splice]:
    """A letter or a coefficient of a product gives way to blanks, so that no offset moves."""
    text, start, end = subject.clean.text, claim["offset"], end_of(claim)
    spans = ((s, in_file(text, s.start, s.end)) for s in text.statements)
    near = (s for s, span in spans if span.start < end and start < span.stop)
    parts = (p for s in near for side in s.sides if side.node for p in side.node.walk())
    for part in (p for p in parts if p.kind == "mul" and p.start >= 0):
        gaps = (text.document.sources.text(a.end, b.start) for a, b in pairwise(part.args))
        if "inv" not in part.kinds and not any(gap.replace("\\,", "").strip() for gap in gaps):
            for factor in (each for each in part.args if each.kind in ("sym", "num")):
                span = in_file(text, factor.start, factor.end)
                printed = subject.content[span.start : span.stop]
                is_own = start <= span.start and span.stop <= end
                if is_own and printed not in ("d", "1") and _ONE_FACTOR.fullmatch(printed):
                    yield Splice(span.start, span.stop, " " * len(printed))


def _edits(claim: ClaimData, kind: str, masked: str, subject: Subject) -> Iterator[Splice]:
    if kind == "factor":
        yield from _lost_factors(claim, subject)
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
        for at in in_file(subject.clean.text, token.start, token.end) if token.literal else ():
            printed[at] = masked[at]
    return "".join(printed)


def _holding(claims: list[ClaimData]) -> list[ClaimData]:
    spoiled = {
        line
        for c in claims
        if is_raised(c) or c["verdict"] == Verdict.INHERITED
        for line in _lines(c)
    }
    return [c for c in claims if _holds_in_value(c) and spoiled.isdisjoint(_lines(c))]


def is_derived(claim: ClaimData) -> bool:
    return holds(claim) and rule_of(claim) == "consequence"


def _disturb(one: ClaimData, other: ClaimData, apart: int) -> bool:
    is_used = one["id"] in other.get("premises", ()) or other["id"] in one.get("premises", ())
    return is_used or abs(one["line"] - other["line"]) < apart


def rounds(
    subject: Subject, total: int, seed: int, apart: int, derived: bool
) -> Iterator[list[Misprint]]:
    """Misprints so many lines apart that they do not disturb one another. None is used twice, or
    a small book would count the same outcome again and again.
    """
    rng, masked = random.Random(f"{seed} {subject.path.name}"), _masked(subject)
    claims = [c for c in _holding(subject.clean.claims) if is_derived(c) or not derived]
    used: set[Splice] = set()
    counts: Counter[str] = Counter()
    while True:
        chosen: list[Misprint] = []
        for claim in rng.sample(claims, len(claims)):
            if len(used) == total or any(_disturb(claim, e.claim, apart) for e in chosen):
                continue
            fewest = min(counts[kind] for kind in DERIVED_KINDS)
            kinds = [k for k in DERIVED_KINDS if counts[k] == fewest] if derived else KINDS
            options = {
                kind: found
                for kind in kinds
                if (found := [e for e in _edits(claim, kind, masked, subject) if e not in used])
            }
            if options:
                kind = rng.choice(sorted(options))
                chosen.append(Misprint(claim, kind, rng.choice(options[kind])))
                used.add(chosen[-1].edit)
                counts[kind] += 1
        if not chosen:
            return
        yield chosen


def plant(
    subject: Subject, total: int, seed: int, apart: int, derived: bool = False
) -> list[Planted]:
    """Each round costs one audit. With `derived`, only in lines that follow from others."""
    batches = rounds(subject, total, seed, apart, derived)
    return [planted for misprints in batches for planted in trial(subject, misprints)]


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
    if not claim["repairs"] or not claim["repairs"][0]["edits"]:
        return False
    edits = [Splice(*edit) for edit in claim["repairs"][0]["edits"]]
    start = min(misprint.edit.start, *(edit.start for edit in edits))
    end = max(misprint.edit.end, *(edit.end for edit in edits))
    repaired, wanted = apply_splices(planted[start:end], edits, start), original[start:end]
    return re.sub(r"[\s+]", "", repaired) == re.sub(r"[\s+]", "", wanted)
