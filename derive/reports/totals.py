"""What a run adds up to, and its exit status."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from derive.claims import UNDECIDED, Claim, Verdict, Work
from derive.reading.formats import format_of


def fails(claim: Claim) -> bool:
    is_new = claim.verdict == Verdict.ERRATUM and not claim.accepted
    return (is_new or claim.regression is not None) and not claim.is_dismissed


def lines_in_file(claim: Claim) -> tuple[int, int]:
    """The lines of an archive's member are no lines of the file that a CI system can show."""
    return (1, 1) if claim.member else (claim.line, claim.end_line)


def message(claim: Claim) -> str:
    """A claim in one sentence, for the formats of CI systems."""
    # In Markdown and LaTeX the line is place enough.
    is_plain = format_of("", claim.file) in ("markdown", "latex")
    places = [
        claim.printed_place if claim.page or claim.scan_page or not is_plain else "",
        f"{claim.member}:{claim.line}" if claim.member else "",
    ]
    place = ", ".join(filter(None, places))
    return f"{_finding(claim)}; in {place}" if place else _finding(claim)


def _finding(claim: Claim) -> str:
    best = (claim.suggestions if claim.is_dismissed else claim.offers)[:1]
    if claim.query:
        offers = [f"perhaps {each.latex} ({each.cause})" for each in best]
        return "; ".join([f"query: {claim.printed}: {claim.query.reason}", *offers])
    parts = [f"{claim.verdict}: {claim.printed}: {claim.reason}", claim.regression]
    parts += [
        f"should be {best[0].latex} ({best[0].cause})" if best else None,
        claim.effect,
    ]
    return "; ".join(filter(None, parts))


def counts_line(summary: dict[str, int], queries: int) -> str:
    total = sum(summary.values())
    listed = ", ".join(
        f"{count} {'errata' if verdict == 'erratum' and count > 1 else verdict}"
        for verdict, count in summary.items()
    )
    queried = f"; {queries} {'query' if queries == 1 else 'queries'}" if queries else ""
    return f"{total} claim{'s' * (total != 1)}{': ' * bool(total)}{listed}{queried}"


@dataclass
class Totals:
    verdicts: Counter[Verdict] = field(default_factory=Counter)
    accepted: int = 0
    dismissed: int = 0
    queries: int = 0
    failures: int = 0
    problems: int = 0
    notes: list[str] = field(default_factory=list)

    def add(self, work: Work) -> None:
        self.verdicts.update(claim.verdict for claim in work.claims)
        self.accepted += sum(claim.accepted for claim in work.claims)
        self.dismissed += sum(claim.is_dismissed for claim in work.claims)
        self.failures += sum(map(fails, work.claims))
        self.problems += len(work.problems)
        self.queries += sum(claim.query is not None for claim in work.claims)
        self.notes += work.notes + work.stale

    @property
    def summary(self) -> dict[str, int]:
        return {
            verdict.value: self.verdicts[verdict] for verdict in Verdict if self.verdicts[verdict]
        }

    def line(self, hint: str = "") -> str:
        """As `check` and the report give them."""
        accepted = f" ({self.accepted} of the errata accepted)" if self.accepted else ""
        dismissed = f"; {self.dismissed} dismissed as no error" if self.dismissed else ""
        return f"{counts_line(self.summary, self.queries)}{accepted}{hint}{dismissed}"

    @property
    def decided(self) -> int:
        return sum(
            count
            for verdict, count in self.verdicts.items()
            if verdict not in (*UNDECIDED, Verdict.GIVEN)
        )

    @property
    def checked_nothing(self) -> bool:
        """A query is no verdict, but it is a result, and never fails a run."""
        return not (self.decided or self.queries or self.problems)

    def why_nothing(self) -> str:
        count = self.verdicts.total()
        return (
            f"none of the {count} claims could be decided; -v says why"
            if count
            else "no formula with a relation sign was found"
        )

    @property
    def status(self) -> int:
        return 2 if self.problems else 1 if self.failures else 2 if self.checked_nothing else 0
