"""Everything that is known about one claim."""

from __future__ import annotations

from collections.abc import Sequence

from derive.claims import Claim, Meaning, Work, chain_behind
from derive.reports.listings.terminal import diagnostic
from derive.reports.safe import visible


def _cited(claim: Claim) -> str:
    return f"{' '.join(claim.printed.split())}   (line {claim.line}, {claim.verdict})"


def _derivation(claim: Claim, work: Work) -> list[str]:
    steps = work.details["claims"].get(claim.id, {}).get("steps", [])
    return [
        f"{number}. {title}{': ' * bool(plain)}{plain}"
        for number, (title, plain, _) in enumerate(steps, 1)
    ]


def _footing(claim: Claim, claims: dict[str, Claim], work: Work) -> dict[str, list[str]]:
    """What it rests on, down to the steps of each model."""
    if not claim.rests_on:
        return {}
    results = [claims[name] for name in claim.rests_on.mechanics if name != claim.id]
    return {
        "rests on": [claim.rests_on.words],
        "only given": [_cited(claims[name]) for name in claim.rests_on.assumed],
        "from the mechanics": [
            line
            for each in results
            for line in (_cited(each), *(f"  {e}" for e in (each.reason, *_derivation(each, work))))
        ],
    }


def explanation(claim: Claim, work: Work) -> str:
    details = work.details["claims"].get(claim.id, {})
    drift = f" (drift {claim.drift:+.2%})" if claim.drift else ""
    claims = {other.id: other for other in work.claims}
    letters = [Meaning(**each) for each in details.get("letters", [])]
    sections: dict[str, Sequence[str | None]] = {
        "printed": [claim.printed],
        "sympy": details.get("sympy", []),
        "basis": [claim.basis],
        "dimension": [claim.dimension],
        "letters": [f"{each.letter}: {each.words}   ({each.place})" for each in letters],
        "premises": [
            "  " * (depth - 1) + _cited(each) for depth, each in chain_behind(claim, claims)
        ],
        **_footing(claim, claims, work),
        "derivation": _derivation(claim, work),
        "expected": [claim.expected],
        "witness": [f"{name} = {value}" for name, value in (claim.witness or {}).items()],
        "from the givens, with no rounding": [claim.true_value and claim.true_value + drift],
        "repairs": [
            f"{number}. {r.wording}   ({'; '.join(filter(None, (r.cause, r.origin)))})"
            for number, r in enumerate(claim.suggestions, 1)
        ],
        "inherited by": [
            f"{other.id}, line {other.line}" for other in work.claims if other.inherits == claim.id
        ],
    }
    lines = [diagnostic(claim), ""]
    for title, entries in sections.items():
        if any(entries):
            lines += [f"{title}:", *(f"  | {visible(entry)}" for entry in entries if entry)]
    return "\n".join(lines)
