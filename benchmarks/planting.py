"""Plant single misprints in claims that hold, and see what the audit makes of them.

The misprints are made on the text with patterns of their own, not with Derive's list of slips.
"""

from __future__ import annotations

import random
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from derive import limits
from derive.claims import FLAGGED, HOLDS, Claim, Verdict, Work
from derive.context.plan import Plan, apply_mend
from derive.errors import Undecidable
from derive.judging.judge import T
from derive.pipeline import audit_text
from derive.reading.source import read_text
from derive.reading.text import interpret, read_document
from derive.reading.to_sympy import to_sympy
from derive.reading.tokens import Splice, apply_splices
from derive.running.guard import TimeGuard

KINDS = ("digit", "sign", "exponent", "symbol")
#: Not part of the mathematics: words, units, comments, layout, limits of integrals, and names.
_SPARED = re.compile(
    r"\\(?:[lr]?intertext|text|mbox|begin|end|phantom|label|tag|hspace|mathcal|mathfrak)"
    r"\*?(?:\{(?:[^{}]|\{[^{}]*\})*\})+(?:\^\d)?"
    r"|<!--.*?-->|%.*|\\int_\S+|\\\\\[[^\]]*\]|_\{[^{}]*\}|_\w|\{\}\^\{[^{}]*\}|\\[A-Za-z]+"
)


@dataclass(frozen=True)
class Misprint:
    claim: Claim
    kind: str
    edit: Splice


@dataclass
class Score:
    planted: Counter[str] = field(default_factory=Counter)
    flagged: Counter[str] = field(default_factory=Counter)
    restored: Counter[str] = field(default_factory=Counter)
    #: Edits that leave the claim true, as in a term that is zero. They are no misprints.
    harmless: Counter[str] = field(default_factory=Counter)
    #: What was missed or wrongly repaired, for a person to read.
    misses: list[str] = field(default_factory=list)

    def add(self, other: Score) -> None:
        for mine, theirs in zip(vars(self).values(), vars(other).values(), strict=True):
            mine += theirs

    def line(self, kind: str | None = None) -> str:
        counts = (self.planted, self.harmless, self.flagged, self.restored)
        planted, harmless, flagged, restored = (
            count[kind] if kind else count.total() for count in counts
        )
        share = 100 / max(planted - harmless, 1)
        return (
            f"{planted} planted, {harmless} left the claim true; of the rest "
            f"{flagged * share:.1f}% flagged "
            f"({flagged / max(planted, 1):.1%} of all), {restored * share:.1f}% restored by the "
            f"first repair"
        )


def _options(claim: Claim, kind: str, masked: str) -> Iterator[tuple[int, str]]:
    """Each way to plant a misprint of one kind, as a position in the claim and the new character."""
    masked = masked[claim.offset : claim.offset + len(claim.printed)]
    exponents = {match.end() - 1 for match in re.finditer(r"\^\{?[1-9](?!\d)", masked)}
    letters = {
        m.start(): m[0] for m in re.finditer(r"[A-Za-z](?![\0^'])|[a-z](?=\^\{?[1-9])", masked)
    }
    if "\\int" in claim.printed or "{dx}" in claim.printed:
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


def choose(
    claims: list[Claim], masked: str, rng: random.Random, count: int, apart: int
) -> list[Misprint]:
    """Up to `count` misprints, so many lines apart that they do not disturb one another."""
    spoiled = {
        line
        for c in claims
        if c.verdict in (*FLAGGED, Verdict.INHERITED)
        for line in range(c.line, c.end_line + 1)
    }
    holding = [
        c
        for c in claims
        if c.verdict in HOLDS
        and c.basis != "dimension"
        and c.file == claims[0].file
        and c.line not in spoiled
    ]
    chosen: list[Misprint] = []
    for claim in rng.sample(holding, len(holding)):
        if len(chosen) < count and all(
            abs(claim.line - other.claim.line) >= apart for other in chosen
        ):
            options = {
                kind: found for kind in KINDS if (found := list(_options(claim, kind, masked)))
            }
            if options:
                kind = rng.choice(sorted(options))
                at, new = rng.choice(options[kind])
                chosen.append(
                    Misprint(claim, kind, Splice(claim.offset + at, claim.offset + at + 1, new))
                )
    return chosen


class Subject:
    """A document, with its check file's plan if it has one. The mechanics is derived only once."""

    def __init__(self, path: Path, plan: Plan | None = None) -> None:
        self.path, self.plan = path, plan
        self.content = read_text(path)[0]
        self._limit = TimeGuard(lambda _: None)
        self._limit.seconds = limits.SECONDS_PER_CLAIM
        self._known: set[str] | None = None
        self.clean = self.audit(self.content)
        self._known = {c.id.partition("/")[2] for c in self.clean.claims if c.verdict in FLAGGED}

    def _guard(self, key: str, work: Callable[[], T]) -> T:
        """Spare the search for repairs of the text's own errata."""
        if key.startswith("repair ") and (
            self._known is None or key.removeprefix("repair ") in self._known
        ):
            raise Undecidable("not needed")
        return self._limit(key, work)

    def audit(self, content: str) -> Work:
        text = interpret(read_document(content, str(self.path), self.path), self.path.stem, {})
        for names, how, _ in self.plan.mends if self.plan else []:
            apply_mend(text, names, how)
        return audit_text(text, self.plan, guard=self._guard)

    def trial(self, misprints: list[Misprint]) -> Score:
        planted = apply_splices(self.content, [misprint.edit for misprint in misprints])
        claims, score = self.audit(planted).claims, Score()
        for misprint in misprints:
            lines = range(misprint.claim.line, misprint.claim.end_line + 1)
            near = [c for c in claims if c.line <= lines[-1] and c.end_line >= lines[0]]
            flagged = sorted(
                (c for c in near if c.verdict in FLAGGED), key=partial(_distance, misprint)
            )
            if not flagged and len(misprints) > 1 and self.plan:
                # A check file carries values far, so another misprint may have masked this one.
                score.add(self.trial([misprint]))
                continue
            score.planted[misprint.kind] += 1
            restored = bool(flagged) and _restores(flagged[0], misprint, planted, self.content)
            touched = [c for c in near if not _distance(misprint, c)]
            harmless = not flagged and (
                (bool(touched) and all(map(_is_still_true, touched))) or _keeps_value(misprint)
            )
            score.harmless[misprint.kind] += harmless
            score.flagged[misprint.kind] += bool(flagged)
            score.restored[misprint.kind] += restored
            if not restored and not harmless:
                shown = apply_splices(
                    misprint.claim.printed,
                    [misprint.edit._replace(text=f"‹{misprint.edit.text}›")],
                    misprint.claim.offset,
                )
                outcome = (
                    f"repaired as {[r.cause for r in flagged[0].repairs[:2]]}"
                    if flagged
                    else f"MISSED: {min(near, key=partial(_distance, misprint)).reason if near else ''}"
                )
                score.misses.append(
                    f"{self.path.name}:{lines[0]}: {' '.join(shown.split())}: {outcome}"
                )
        return score

    def measure(self, total: int, seed: int, apart: int) -> Score:
        rng, score = random.Random(f"{seed} {self.path.name}"), Score()
        masked = _SPARED.sub(lambda match: "\0" * len(match[0]), self.content)
        while misprints := choose(
            self.clean.claims, masked, rng, total - score.planted.total(), apart
        ):
            score.add(self.trial(misprints))
        return score


def _is_still_true(claim: Claim) -> bool:
    """Exactly so, or its number is still the true value rounded or cut off: 3,67 for 3.675."""
    return claim.verdict == Verdict.PROVED or claim.reason.endswith("gives the printed digits")


def _keeps_value(misprint: Misprint) -> bool:
    """Every side is exactly what it was, as when the edit is in a product with 0."""
    before = misprint.claim.printed
    after = apply_splices(before, [misprint.edit], misprint.claim.offset)
    texts = (interpret(read_document(f"$${each}$$", "x.md"), "x", {}) for each in (before, after))
    old, new = ([side.node for s in text.statements for side in s.sides] for text in texts)
    if len(old) != len(new) or not all([*old, *new]):
        return False
    changed = [(a, b) for a, b in zip(old, new, strict=True) if a and b and a.key != b.key]
    try:
        return bool(changed) and all(to_sympy(a) == to_sympy(b) for a, b in changed)
    except Undecidable:
        return False


def _distance(misprint: Misprint, claim: Claim) -> int:
    at = misprint.edit.start
    return max(claim.offset - at, at - claim.offset - len(claim.printed), 0)


def _restores(claim: Claim, misprint: Misprint, planted: str, original: str) -> bool:
    if not claim.repairs:
        return False
    edits = [Splice(*edit) for edit in claim.repairs[0].edits]
    start = min(misprint.edit.start, *(edit.start for edit in edits))
    end = max(misprint.edit.end, *(edit.end for edit in edits))
    repaired, wanted = apply_splices(planted[start:end], edits, start), original[start:end]
    return re.sub(r"[\s+]", "", repaired) == re.sub(r"[\s+]", "", wanted)
