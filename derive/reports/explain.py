"""Everything that is known about one claim."""

from __future__ import annotations

from derive.claims import Claim, Work, chain_behind
from derive.reports.listings.terminal import diagnostic
from derive.reports.safe import visible


def explanation(claim: Claim, work: Work) -> str:
    details = work.details["claims"].get(claim.id, {})
    drift = f" (drift {claim.drift:+.2%})" if claim.drift else ""
    sections = {
        "printed": [claim.printed],
        "sympy": details.get("sympy", []),
        "basis": [claim.basis],
        "dimension": [claim.dimension],
        "premises": [
            f"{'  ' * (depth - 1)}{' '.join(each.printed.split())}   (line {each.line}, {each.verdict})"
            for depth, each in chain_behind(claim, {other.id: other for other in work.claims})
        ],
        "derivation": [
            f"{number}. {title}{': ' * bool(plain)}{plain}"
            for number, (title, plain, _) in enumerate(details.get("steps", []), 1)
        ],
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
