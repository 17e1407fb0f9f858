"""What an audit gives: claims with their verdicts and repairs, as plain data."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

FORMAT = 1
#: What an editor can decide about a finding.
ACCEPT, DISMISS = "accept", "dismiss"
#: Where a fault is, as the page image shows it.
IN_OCR, IN_PRINT, UNSETTLED = "ocr", "print", "unsettled"
_ORIGINS = {IN_OCR: "a misreading", IN_PRINT: "in the print", UNSETTLED: "not settled"}


class Verdict(StrEnum):
    PROVED = "proved"
    CONFIRMED = "confirmed"
    IMPRECISE = "imprecise"
    ERRATUM = "erratum"
    INHERITED = "inherited"
    GIVEN = "given"
    UNCHECKED = "unchecked"
    UNREAD = "unread"


HOLDS = (Verdict.PROVED, Verdict.CONFIRMED)
FLAGGED = (Verdict.ERRATUM, Verdict.IMPRECISE)
UNDECIDED = (Verdict.UNCHECKED, Verdict.UNREAD)


@dataclass
class Repair:
    """A correction that made the claim hold when it was judged again, or in a query, one that
    restores a pattern of print; or whatever the editor typed.
    """

    #: The claim's stretch of the file, corrected.
    latex: str
    cause: str
    #: Each edit as [start, end, new text], in characters from the start of the decoded file.
    #: There is none where the file cannot be edited safely.
    edits: list[list[Any]] = field(default_factory=list)
    #: Where the fault most likely arose, and the evidence for that.
    origin: str = ""
    #: No other repair fits as well.
    unique: bool = False
    #: It is beyond doubt, so `derive fix --write` makes it without a decision.
    certain: bool = False
    #: The editor typed it. If Derive cannot bear it out, `doubt` says why.
    typed: bool = False
    doubt: str = ""
    #: Where it mends another cell than the claim's: that cell's place, its line, and its print.
    #: `latex` is then that cell, corrected.
    place: str | None = None
    line: int | None = None
    printed: str | None = None

    @property
    def wording(self) -> str:
        """What a decision knows it by. Two cells may have the same correction."""
        return f"{self.latex} for {self.printed} in {self.place}" if self.place else self.latex


@dataclass
class Query:
    """A claim that is false as read, but not safely so: a question for the editor."""

    reason: str
    repairs: list[Repair] = field(default_factory=list)


@dataclass
class Counterpart:
    """The exercise that a claim answers. Its repairs edit its own file, and none is `unique`."""

    file: str
    line: int
    end_line: int
    column: int
    printed: str
    repairs: list[Repair] = field(default_factory=list)


@dataclass
class Footing:
    """Where the premises of a claim end, as the ids of claims."""

    #: Those that are held against the mechanics.
    mechanics: list[str]
    #: Those that nothing bears out: definitions, data and suppositions.
    assumed: list[str]

    @property
    def words(self) -> str:
        count = len(self.assumed)
        given = f"{count} statement{'s' * (count != 1)} that the text only gives"
        if not self.mechanics:
            return given
        return f"the mechanics, and {given}" if count else "the mechanics alone"


@dataclass
class Claim:
    """One thing that the page asserts. docs/output.md describes the fields."""

    id: str
    file: str
    line: int
    end_line: int
    printed: str
    verdict: Verdict
    basis: str | None = None
    reason: str = ""
    expected: str | None = None
    repairs: list[Repair] = field(default_factory=list)
    work: str = ""
    column: int = 1
    offset: int = 0
    fault: list[int] | None = None
    witness: dict[str, str] | None = None
    inherits: str | None = None
    true_value: str | None = None
    drift: float | None = None
    exact_value: str | None = None
    effect: str | None = None
    change: float | None = None
    dimension: str | None = None
    reading: str | None = None
    accepted: bool = False
    regression: str | None = None
    rule: str | None = None
    query: Query | None = None
    length: int = 0
    member: str | None = None
    volume: str | None = None
    title: str | None = None
    page: str | None = None
    scan_page: int | None = None
    box: list[float] | None = None
    premises: list[str] = field(default_factory=list)
    exercise: Counterpart | None = None
    #: Under a check file: printed terms that are zero here, so that they could not be tested.
    untested: list[str] = field(default_factory=list)
    #: From a decisions file: ACCEPT or DISMISS, and the `wording` of the repair that was accepted.
    decision: str | None = None
    chosen_repair: str | None = None
    #: The id of the table whose cell it is.
    table: str | None = None
    #: Of an erratum or a query: the share of its class that was real, on texts new to Derive.
    confidence: float | None = None
    #: The editor's remark, from the decisions file.
    note: str | None = None
    #: Its place in that table, as "row 7, column 3", or in a spreadsheet as "C7".
    cell: str | None = None
    #: Where one slip runs through a text: each place that has it, this claim's own among them, with
    #: its `line`, `column`, `offset`, `length` and what is `printed` there.
    places: list[dict[str, Any]] = field(default_factory=list)
    #: Of a claim that holds by the mechanics or by premises.
    rests_on: Footing | None = None
    #: Of a finding whose page image was looked at: IN_OCR, IN_PRINT or UNSETTLED, and what was seen.
    origin: str | None = None
    seen: str | None = None
    #: The file that shows its page, as `path`, `frame` from 0, and the `turn` before `box` applies.
    image: dict[str, Any] | None = None

    @property
    def origin_words(self) -> str:
        if self.origin == IN_PRINT and self.verdict != Verdict.ERRATUM:
            return f"no misreading: {self.seen}"
        return f"{_ORIGINS[self.origin]}: {self.seen}" if self.origin else ""

    @property
    def is_dismissed(self) -> bool:
        return self.decision == DISMISS

    @property
    def chosen(self) -> Repair | None:
        """The repair that the editor accepted."""
        return next((each for each in self.suggestions if each.wording == self.chosen_repair), None)

    def where_mended(self, repair: Repair | None) -> Claim:
        """If the repair mends another cell, the finding as it then is: about that cell."""
        if repair is None or repair.line is None or repair.printed is None:
            return self
        start = min((edit[0] for edit in repair.edits), default=self.offset)
        return replace(
            self,
            line=repair.line,
            end_line=repair.line,
            offset=start,
            length=max((edit[1] for edit in repair.edits), default=start) - start,
            printed=repair.printed,
            cell=repair.place,
            # The relation stays, without what was concluded from it.
            reason=self.reason.partition("; so ")[0],
            expected=None,
            fault=None,
        )

    @property
    def offers(self) -> list[Repair]:
        """The repairs that a decision has left: the chosen one, or none."""
        if self.decision:
            return [self.chosen] if self.chosen else []
        return self.suggestions

    @property
    def sheet_place(self) -> str:
        """As "Loads!C7", if it is in a spreadsheet."""
        if not self.cell or not self.cell.isalnum():
            return ""
        return f"{self.member}!{self.cell}" if self.member else self.cell

    @property
    def printed_place(self) -> str:
        """Where a reader of the print finds it, as far as the file tells."""
        page = (
            f"p. {self.page}"
            if self.page
            else self.scan_page and f"page {self.scan_page} of the scan"
        )
        title = self.title and f"“{self.title.rstrip('.')}”"
        return ", ".join(part for part in (self.volume, title, page) if part)

    @property
    def suggestions(self) -> list[Repair]:
        """Its repairs, or those of its query."""
        return self.query.repairs if self.query else self.repairs

    def to_json(self) -> dict[str, Any]:
        query = self.query and _repairs_to_json(self.query)
        exercise = self.exercise and _repairs_to_json(self.exercise)
        footing = self.rests_on and vars(self.rests_on)
        return _repairs_to_json(self) | {"query": query, "exercise": exercise, "rests_on": footing}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Claim:
        query = Query(**_repairs_from_json(data["query"])) if data.get("query") else None
        fields = _repairs_from_json(data)
        fields.update(verdict=Verdict(data["verdict"]), query=query)
        if data.get("exercise"):
            fields["exercise"] = Counterpart(**_repairs_from_json(data["exercise"]))
        if data.get("rests_on"):
            fields["rests_on"] = Footing(**data["rests_on"])
        return cls(**fields)


def _repairs_to_json(owner: Claim | Query | Counterpart) -> dict[str, Any]:
    return vars(owner) | {"repairs": [vars(repair) for repair in owner.repairs]}


def _repairs_from_json(data: dict[str, Any]) -> dict[str, Any]:
    return data | {"repairs": [Repair(**repair) for repair in data["repairs"]]}


@dataclass
class TableSummary:
    """How much of one table is checked."""

    id: str
    file: str
    line: int
    #: Its numbers, but for those that only head or count its rows and columns.
    numbers: int
    #: Those of them that some relation ties, and the relations in words.
    tied: int
    relations: list[str]


@dataclass
class Meaning:
    """One entry of the glossary. A letter that changes its meaning has several."""

    letter: str
    #: In the words of the text or of the user; "" where only a unit is given.
    meaning: str
    #: The kinds of quantity that those words may mean.
    kinds: list[str] = field(default_factory=list)
    unit: str | None = None
    values: list[str] = field(default_factory=list)
    positive: bool = False
    #: The front matter says so. Else the text does, at this place.
    stated: bool = False
    file: str | None = None
    line: int | None = None
    article: str | None = None

    @property
    def words(self) -> str:
        return ", ".join(filter(None, (self.meaning, self.unit and f"in {self.unit}")))

    @property
    def place(self) -> str:
        return "front matter" if self.stated else f"line {self.line}"


@dataclass
class Work:
    """The results for one document."""

    name: str
    file: str
    title: str = ""
    citation: str = ""
    claims: list[Claim] = field(default_factory=list)
    #: Each convention as [value, how it came about].
    conventions: dict[str, list[str]] = field(default_factory=dict)
    #: What could not be done, as messages that begin with their place.
    problems: list[str] = field(default_factory=list)
    #: What the reader should know, such as a notation that was given up. None fails a run.
    notes: list[str] = field(default_factory=list)
    #: Accepted errata that are no longer needed.
    stale: list[str] = field(default_factory=list)
    #: Typeset formulas, derivations and figures for the documents. Not part of the public API.
    details: dict[str, Any] = field(default_factory=dict)
    #: Of each file's text as it was checked.
    digests: dict[str, str] = field(default_factory=dict)
    tables: list[TableSummary] = field(default_factory=list)
    glossary: list[Meaning] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        claims = [claim.to_json() for claim in self.claims]
        tables, glossary = (list(map(vars, each)) for each in (self.tables, self.glossary))
        return vars(self) | {"claims": claims, "tables": tables, "glossary": glossary}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Work:
        fields: dict[str, Any] = {**data, "claims": list(map(Claim.from_json, data["claims"]))}
        fields["tables"] = [TableSummary(**each) for each in data.get("tables", [])]
        fields["glossary"] = [Meaning(**each) for each in data.get("glossary", [])]
        return cls(**fields)


def tally(claims: list[Claim]) -> dict[str, int]:
    counts = Counter(claim.verdict for claim in claims)
    return {verdict.value: counts[verdict] for verdict in Verdict if counts[verdict]}


def by_importance(errata: list[Claim]) -> list[Claim]:
    """Those that change a result first, the largest change leading; the rest in the text's order."""
    return sorted(errata, key=lambda claim: -abs(claim.change or 0))


def chain_behind(
    claim: Claim, claims: Mapping[str, Claim], most: int = 30
) -> list[tuple[int, Claim]]:
    """Its premises, each with its depth and followed by its own, back to what the text gives."""
    found: dict[str, tuple[int, Claim]] = {}
    pending = [(1, name) for name in reversed(claim.premises)]
    while pending and len(found) < most:
        depth, name = pending.pop()
        if name in claims and name not in found:
            found[name] = depth, claims[name]
            pending += [(depth + 1, earlier) for earlier in reversed(claims[name].premises)]
    return list(found.values())
