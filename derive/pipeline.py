"""From a text that has been read to its results: judge, repair, and give each claim its place."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

from derive.basics.sharing import Shared
from derive.claims import (
    FLAGGED,
    IN_OCR,
    Repair,
    Verdict,
    Work,
)
from derive.computing.comparing.findings import Finding
from derive.context.judged import Judged
from derive.context.plan import Plan
from derive.decisions import trial, typed
from derive.errors import Undecidable
from derive.judging.footings import trace
from derive.judging.guards import Guard, T
from derive.judging.judge import Judge
from derive.judging.stretches import FEWEST_TO_SHARE
from derive.judging.tables.surveys import Survey, completed
from derive.looking.origins import Hearing, look_again
from derive.reading.text import Text
from derive.reading.tokens import Splice, apply_splices
from derive.repair.effects import add_effects
from derive.repair.ranking import Evidence, Ranked
from derive.reports.claims import add_cells, claim_of, stretch_of
from derive.reports.glossary import listed

#: By claim: the repair that an editor accepted or typed, "" for an error that is left without one,
#: or None where it is to stay as printed.
Choices = Mapping[str, str | None]

_TYPED = "typed by the editor"


def unguarded(key: str, work: Callable[[], T], claims: float = 1) -> T:
    return work()


def _choose(
    choices: Choices,
    text: Text,
    judged: list[Judged],
    repairs: dict[Judged, list[Ranked]],
    trying: Callable[[Text], Judge],
) -> dict[Judged, Repair]:
    """Leave each accepted claim the one repair that the editor means, and give those that were
    typed. They are judged in the text with all accepted repairs made.
    """
    written: dict[Judged, list[Splice]] = {}
    accepted: list[Splice] = []
    for each in judged:
        choice, ranked = choices.get(text.id_of(each.name)), repairs.get(each, [])
        if choice is None or not (choice or each.fault.verdict in FLAGGED):
            continue
        offered = zip(ranked, claim_of(text, each, ranked).suggestions, strict=False)
        chosen = [found for found, repair in offered if repair.wording == choice][:1]
        if choice and not chosen:
            if splices := typed.splices_for(text.document, *stretch_of(text, each), choice):
                written[each], chosen = splices, [Ranked(splices, _TYPED, "", True)]
        repairs[each] = [replace(found, unique=True, certain=True) for found in chosen]
        new = [splice for found in chosen for splice in found.splices if splice not in accepted]
        if not any(a.start <= b.end and b.start <= a.end for a in new for b in accepted):
            accepted += new
    if not written:
        return {}
    judge = trying(trial.corrected(text, accepted))
    after = judge.run()
    found: dict[Judged, Repair] = {}
    for each, splices in written.items():
        start, end = stretch_of(text, each)
        is_made = all(splice in accepted for splice in splices)
        found[each] = Repair(
            apply_splices(text.document.sources.text(start, end), splices, start),
            _TYPED,
            [list(edit) for edit in typed.edits_for(text.document, start, end, splices)],
            unique=True,
            certain=True,
            typed=True,
            doubt=trial.doubt_about(each, splices, judged, after, judge.surveys)
            if is_made
            else "it touches another accepted repair",
        )
    return found


def _follow(
    choices: Choices, text: Text, judged: list[Judged], repairs: dict[Judged, list[Ranked]]
) -> None:
    """For an edition: what was accepted is an erratum, and what was dismissed is no finding, nor
    is what inherits from it.
    """
    dismissed = {name for name, repair in choices.items() if repair is None}
    for each in judged:
        name, origin = text.id_of(each.name), each.finding.inherits
        choice = choices.get(name)
        if choice or (choice == "" and each.fault.verdict in FLAGGED):
            each.finding, each.query = replace(each.fault, verdict=Verdict.ERRATUM), None
        elif name in dismissed or (origin and text.id_of(origin) in dismissed):
            each.finding, each.query = Finding(Verdict.UNCHECKED, "not an error"), None
            repairs.pop(each, None)


def heard(
    text: Text, plan: Plan | None = None, digits: int = 50, guard: Guard = unguarded, cores: int = 1
) -> Hearing:
    """Judged, with a second look where there are page images. That may mend the text."""

    def hear(text: Text) -> Hearing:
        judge = Judge(text, plan, digits, guard)
        return Hearing(judge, judge.run(cores))

    has_images = any(page.image for page in text.document.scan.pages)
    return look_again(hear(text), hear, cores) if has_images else hear(text)


def audit_text(
    text: Text,
    plan: Plan | None = None,
    digits: int = 50,
    guard: Guard = unguarded,
    details: bool = False,
    choices: Choices | None = None,
    cores: int = 1,
) -> Work:
    hearing = heard(text, plan, digits, guard, cores)
    judge, judged, text = hearing.judge, hearing.judged, hearing.judge.text
    evidence = Evidence(judged, judge.book)
    wrong = [
        each
        for each in judged
        if each.fault.verdict in FLAGGED
        or (details and each.finding.verdict == Verdict.INHERITED and evidence.needs_repair(each))
    ]
    repairs: dict[Judged, list[Ranked]] = {}
    for each in wrong:
        with suppress(Undecidable):
            guard(f"repair {each.name}", partial(evidence.search, each))
    for each in wrong:
        with suppress(Undecidable):
            repairs[each] = guard(f"ranking {each.name}", partial(evidence.repairs, each))
    # What follows is not the work of any one claim.
    guard("", lambda: None)
    own: dict[Judged, Repair] = {}
    if choices:
        trying = partial(Judge, plan=plan, digits=digits, guard=partial(_within, "typed", guard))
        own = _choose(choices, text, judged, repairs, trying)
        guard("", lambda: None)
        _follow(choices, text, judged, repairs)
    claims = [claim_of(text, each, repairs.get(each, [])) for each in judged]
    for each, claim in zip(judged, claims, strict=True):
        if each in own:
            claim.repairs = [own[each]]
    surveys = completed(judge.surveys, text, judged)
    add_cells(claims, judged, surveys, text)
    add_effects(claims, judged, evidence, repairs)
    trace(claims)
    document = text.document
    conventions = {
        key: [convention.value, convention.source] for key, convention in text.conventions.items()
    }
    work = Work(
        text.work,
        document.sources.files[0].name,
        document.notation.title,
        document.notation.citation,
        claims,
        conventions,
        list(document.problems),
        [*document.notes, *judge.notes],
    )
    work.tables = [survey.summary(text) for survey in surveys]
    try:
        work.glossary = guard(
            "glossary", partial(listed, text, judge.book.glossary), len(judged) + 1
        )
    except Undecidable as error:
        work.notes.append(f"{work.file}: the glossary is left out: {error}")
    guard("", lambda: None)
    work.digests = document.sources.digests
    if details:
        from derive.reports.details import collect

        work.details = collect(text, judged, claims, repairs, surveys, judge.book.glossary, guard)
        work.details["rows"] = _rows(text, judged, surveys)
    return work


def _rows(text: Text, judged: list[Judged], surveys: list[Survey]) -> dict[str, list[list[str]]]:
    """Of each table with numbers, as it is printed: so with the OCR's misreadings mended."""
    from derive.reports.saved_tables import rows_of

    misread = (each for each in judged if each.origin and each.origin[0] == IN_OCR)
    splices = [splice for each in misread for splice in each.corrections[0].splices]
    labels = {survey.grid.table.label for survey in surveys if survey.grid.numbers}
    tables = (trial.corrected(text, splices) if splices else text).tables
    return {
        text.id_of(t.label): rows_of(t, text.style.decimal) for t in tables if t.label in labels
    }


def _within(article: str, guard: Guard, key: str, work: Callable[[], T], claims: float = 1) -> T:
    return guard(key and f"{article}/{key}", work, claims)


def _audit_each(texts: list[Text], audit: Callable[[Text], Work], cores: int) -> list[Work]:
    """Spare cores begin at the last article, and meet this one on its way."""
    shared = Shared()

    def obtain(numbers: Iterable[int]) -> list[Work]:
        works = []
        for number in numbers:
            shared.exchange()
            works.append(shared.get(number, partial(audit, texts[number])))
        return works

    spare = cores - 1 if sum(len(text.statements) for text in texts) >= FEWEST_TO_SHARE else 0
    backwards = (range(len(texts) - 1 - n, 0, -spare) for n in range(spare))
    with shared.helped_by(partial(obtain, numbers) for numbers in backwards):
        return obtain(range(len(texts)))


def audit_articles(
    texts: list[Text],
    digits: int = 50,
    guard: Guard = unguarded,
    details: bool = False,
    choices: Choices | None = None,
    cores: int = 1,
) -> Work:
    """The articles of one file, each judged on its own, as one work."""
    if len(texts) == 1:
        return audit_text(texts[0], None, digits, guard, details, choices, cores)

    def audit(text: Text) -> Work:
        within = partial(_within, text.article, guard)
        return audit_text(text, None, digits, within, details, choices)

    parts = _audit_each(texts, audit, cores)
    work = replace(
        parts[0],
        claims=[claim for part in parts for claim in part.claims],
        notes=list(dict.fromkeys(note for part in parts for note in part.notes)),
        conventions={},
        tables=[table for part in parts for table in part.tables],
        glossary=[each for part in parts for each in part.glossary],
    )
    for key in parts[0].conventions:
        found = Counter(tuple(part.conventions[key]) for part in parts if key in part.conventions)
        work.conventions[key] = list(found.most_common(1)[0][0])
    work.conventions.pop("functions", None)
    for part in parts[1:]:
        for key, value in part.details.items():
            whole = work.details[key]
            (whole.update if isinstance(whole, dict) else whole.extend)(value)
    return work
