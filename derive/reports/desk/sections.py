"""The report's sections, one for each work or article, in the order in which to work at them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from derive.claims import FLAGGED, HOLDS, Claim, Meaning, TableSummary, Verdict, Work, by_importance

#: What an editor decides on, the surest first. An inherited number is put right at its origin.
FINDINGS = ("erratum", "query", "imprecise")
KINDS = (*FINDINGS, *(verdict.value for verdict in Verdict if verdict not in FLAGGED))


def kind_of(claim: Claim) -> str:
    """The page shows a query as a kind of its own."""
    return "query" if claim.query else claim.verdict.value


def _sureness(claim: Claim) -> tuple[int, float]:
    """A check file leaves least doubt, and a class that has not been measured comes last."""
    return FINDINGS.index(kind_of(claim)), -(claim.confidence or (claim.rule == "model"))


def _unspaced(printed: str) -> str:
    return "".join(printed.split())


@dataclass(frozen=True)
class Section:
    work: Work
    title: str
    #: What the ids of its claims begin with.
    name: str
    claims: list[Claim]
    #: The first of a work's sections shows what concerns the whole file.
    is_first: bool
    #: The ids of its tables.
    tables: list[str]

    @cached_property
    def by_id(self) -> dict[str, Claim]:
        return {claim.id: claim for claim in self.claims}

    @cached_property
    def counts(self) -> Counter[str]:
        return Counter(map(kind_of, self.claims))

    @cached_property
    def findings(self) -> list[Claim]:
        found = by_importance([claim for claim in self.claims if kind_of(claim) in FINDINGS])
        return sorted(found, key=_sureness)

    @cached_property
    def others(self) -> list[Claim]:
        """A cell that is only tinted in its table has no details, and gets no card."""
        return [
            claim
            for claim in self.claims
            if kind_of(claim) not in FINDINGS
            and not (claim.table and claim.verdict in HOLDS and not self.detail(claim))
        ]

    @cached_property
    def folds(self) -> Counter[str]:
        return Counter(map(kind_of, self.others))

    @cached_property
    def summaries(self) -> dict[str, TableSummary]:
        return {table.id: table for table in self.work.tables}

    @cached_property
    def _article(self) -> dict[str, Any]:
        articles = self.work.details["articles"]
        own = (each for each in articles if self.name == f"{self.work.name}/{each['name']}")
        found: dict[str, Any] = next(own, articles[0] if articles else {})
        return found

    @cached_property
    def glossary(self) -> list[Meaning]:
        name = self._article.get("name") or None
        return [each for each in self.work.glossary if each.article == name]

    def letters(self, claim: Claim) -> list[Meaning]:
        return [Meaning(**each) for each in self.detail(claim).get("letters", ())]

    def tex_of(self, letter: str) -> str:
        return str(self._article.get("letters", {}).get(letter, ""))

    def sheet(self, table: str) -> dict[str, Any]:
        found: dict[str, Any] = self.work.details["tables"][table]
        return found

    @cached_property
    def groups(self) -> list[tuple[str | None, list[Claim]]]:
        """A table with all its findings, where the first of them belongs; any other finding alone."""
        tables = {name: table for table in self.tables for name in self.sheet(table)["findings"]}
        found: dict[tuple[str | None, str], list[Claim]] = {}
        for claim in self.findings:
            table = tables.get(claim.id)
            found.setdefault((table, table or claim.id), []).append(claim)
        return [(table, claims) for (table, _), claims in found.items()]

    @cached_property
    def quiet_tables(self) -> list[str]:
        return [table for table in self.tables if not self.sheet(table)["findings"]]

    @cached_property
    def changes(self) -> list[float]:
        """For each erratum that changes a printed result, by what share; the largest first."""
        return [claim.change for claim in self.findings if claim.change]

    @cached_property
    def derivations(self) -> dict[tuple[tuple[str, ...], ...], int]:
        """Each once, with its number, since many claims share one."""
        found = dict.fromkeys(filter(None, map(self.steps, self.claims)))
        return {steps: number for number, steps in enumerate(found)}

    @cached_property
    def _prints(self) -> Counter[str]:
        return Counter(_unspaced(claim.printed) for claim in self.work.claims)

    def detail(self, claim: Claim) -> dict[str, Any]:
        found: dict[str, Any] = self.work.details["claims"].get(claim.id, {})
        return found

    def steps(self, claim: Claim) -> tuple[tuple[str, ...], ...]:
        return tuple(map(tuple, self.detail(claim).get("steps", ())))

    def heirs(self, claim: Claim) -> list[Claim]:
        return [other for other in self.claims if other.inherits == claim.id]

    def entry(self, claim: Claim) -> dict[str, Any]:
        """What the script needs to write a decision on the claim, and to know one again."""
        readings = [repair.wording for repair in claim.suggestions]
        is_typed = claim.chosen is not None and claim.chosen.typed
        written = {"correction": is_typed and claim.chosen_repair, "note": claim.note}
        return {
            "work": claim.work,
            "id": claim.id,
            "line": claim.line,
            "printed": claim.printed,
            "repairs": [repair.wording for repair in claim.suggestions if not repair.typed],
            # A twin that has been repaired counts too, or its decision would pass to this one.
            "twins": sum(self._prints[p] for p in set(map(_unspaced, [claim.printed, *readings]))),
            "filed": {
                "decision": claim.decision,
                "repair": None if is_typed else claim.chosen_repair,
            }
            | {key: value for key, value in written.items() if value},
        }


def _of_work(work: Work) -> Iterator[Section]:
    articles = [
        article for article in work.details["articles"] if article["claims"] or article["tables"]
    ]
    if len(work.details["articles"]) == 1 or not articles:
        title = work.title or (articles[0]["title"] if articles else "") or work.name
        yield Section(work, title, work.name, work.claims, True, list(work.details["tables"]))
        return
    by_id = {claim.id: claim for claim in work.claims}
    for article in articles:
        name = f"{work.name}/{article['name']}"
        claims = [by_id[each] for each in article["claims"] if each in by_id]
        yield Section(
            work, article["title"] or name, name, claims, article is articles[0], article["tables"]
        )


def _consequence(section: Section) -> tuple[float, ...]:
    largest = max(map(abs, section.changes), default=0)
    counts = [section.counts[kind] for kind in FINDINGS]
    return len(section.changes), largest, *counts, len(section.work.problems) * section.is_first


def sections_of(works: list[Work]) -> list[Section]:
    """First by the errata that change a result, then by the largest change, then by the findings."""
    found = [section for work in works for section in _of_work(work)]
    return sorted(found, key=_consequence, reverse=True)
