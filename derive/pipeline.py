"""From a text that has been read to its results: judge, repair, and give each claim its place."""

from __future__ import annotations

import os
import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from derive.basics.sharing import Shared
from derive.claims import (
    FLAGGED,
    IN_OCR,
    IN_PRINT,
    Claim,
    Counterpart,
    Query,
    Repair,
    Verdict,
    Work,
)
from derive.computing.comparing.compare import show
from derive.computing.comparing.findings import Finding
from derive.computing.intervals import middle
from derive.context.judged import Judged, Posed
from derive.context.plan import Plan
from derive.decisions import trial, typed
from derive.errors import Undecidable
from derive.judging.footings import trace
from derive.judging.guards import Guard, T
from derive.judging.judge import Judge
from derive.judging.stretches import FEWEST_TO_SHARE
from derive.judging.tables.surveys import Survey, completed
from derive.looking.origins import Hearing, look_again
from derive.reading.document import Heading, Table
from derive.reading.numerals import significant
from derive.reading.text import Text
from derive.reading.tokens import Splice, apply_splices
from derive.repair.effects import add_effects
from derive.repair.ranking import EITHER_PLACE, Evidence, Ranked
from derive.reports.glossary import listed

#: By claim: the repair that an editor accepted or typed, "" for an error that is left without one,
#: or None where it is to stay as printed.
Choices = Mapping[str, str | None]

_TYPED = "typed by the editor"


def unguarded(key: str, work: Callable[[], T], claims: float = 1) -> T:
    return work()


def _repair(text: Text, start: int, end: int, ranked: Ranked) -> Repair:
    sources, other = text.document.sources, ranked.elsewhere
    start, end = (other.start, other.end) if other else (start, end)
    inside = [splice for splice in ranked.splices if start <= splice.start and splice.end <= end]
    edits = [sources.file_at(start).edit(*splice) for splice in ranked.splices]
    return Repair(
        apply_splices(sources.text(start, end), inside, start),
        ranked.cause,
        [list(edit) for edit in edits if edit and None not in edits],
        ranked.origin,
        ranked.unique,
        ranked.certain,
        place=other.place if other else None,
        line=sources.file_at(start).line_and_column(start)[0] if other else None,
        printed=sources.text(start, end) if other else None,
    )


def _with_mends(splices: list[Splice], judged: Judged) -> list[Splice]:
    """A repair holds for the formula as its check file mends it, so it is printed mended."""
    mends = [
        mend
        for mend in (judged.statement.run.mends if judged.statement else ())
        if judged.start <= mend.start < mend.end <= judged.end
        and not any(each.start < mend.end and mend.start < each.end for each in splices)
    ]
    return sorted([*splices, *mends]) if mends else splices


def _counterpart(text: Text, posed: Posed) -> Counterpart:
    sources = text.document.sources
    file = sources.file_at(posed.start)
    start, end = posed.start, min(posed.end, file.base + len(file.text))
    (line, column), last = file.line_and_column(start), file.line_and_column(max(start, end - 1))
    repairs = [
        _repair(text, start, end, Ranked(list(slip.splices), slip.cause, EITHER_PLACE, False))
        for slip in posed.own_slips
    ]
    return Counterpart(file.name, line, last[0], column, sources.text(start, end), repairs)


def _caveat(judged: Judged) -> str:
    why = "it has no effect here" if judged.lines else "it is zero here"
    return f"; not tested, because {why}: {', '.join(judged.untested)}" * bool(judged.untested)


def _stretch(text: Text, judged: Judged) -> tuple[int, int]:
    file = text.document.sources.file_at(judged.start)
    end = max(judged.start, min(judged.end, file.base + len(file.text)))
    return text.document.sources.balanced(judged.start, end)


def _place(text: Text, start: int, end: int) -> dict[str, int | str]:
    sources = text.document.sources
    file, (start, end) = sources.file_at(start), sources.balanced(start, end)
    (line, column), (low, high) = file.line_and_column(start), file.stretch(start, end)
    printed = sources.text(start, end)
    return {"line": line, "column": column, "offset": low, "length": high - low, "printed": printed}


def _claim(text: Text, judged: Judged, repairs: list[Ranked]) -> Claim:
    sources, found = text.document.sources, judged.finding
    file = sources.file_at(judged.start)
    start, end = _stretch(text, judged)
    line, column = file.line_and_column(start)
    printed = sources.text(start, end)
    low, high = file.stretch(start, end)
    claim = Claim(
        id=text.id_of(judged.name),
        file=file.name,
        line=line,
        end_line=bisect_right(file.line_starts, max(high - 1, low)),
        printed=printed,
        verdict=found.verdict,
        basis=found.basis,
        reason=found.reason + (_caveat(judged) if found.holds else ""),
        expected=found.expected,
        work=text.work,
        column=column,
        offset=low,
        length=high - low,
        member=(file.origin and file.origin.member) or None,
        witness=found.witness,
        inherits=text.id_of(found.inherits) if found.inherits else None,
        dimension=judged.dimension,
        reading=judged.reading,
        rule=judged.rule,
        confidence=judged.confidence,
        untested=list(judged.untested) if found.holds else [],
        premises=[text.id_of(name) for name in judged.premises if judged.fault.basis],
        query=Query(judged.query.reason) if judged.query else None,
    )
    # An inherited claim is put right at its origin; on its own, no edit of it is a repair.
    for each in repairs if found.verdict != Verdict.INHERITED else []:
        unique = each.unique and not claim.query
        splices = _with_mends(each.splices, judged)
        whole = replace(each, unique=unique, certain=each.certain and unique, splices=splices)
        claim.suggestions.append(_repair(text, start, end, whole))
    claim.exercise = _counterpart(text, judged.posed) if judged.posed else None
    claim.places = [_place(text, *each) for each in judged.places]
    found = judged.fault
    if found.verdict in (Verdict.ERRATUM, Verdict.IMPRECISE, Verdict.INHERITED):
        blamed = (
            [each for each in repairs[0].splices if not judged.places or start <= each.start <= end]
            if claim.suggestions and not repairs[0].elsewhere
            else [found.result.node]
            if found.result
            else [judged.case.link.right]
            if judged.case
            else []
        )
        if blamed:
            claim.fault = [
                max(min(x.start for x in blamed) - start, 0),
                min(max(x.end for x in blamed), end) - start,
            ]
    _add_values(claim, judged)
    _add_landmarks(claim, text, judged)
    _add_origin(claim, text, judged)
    return claim


def _add_origin(claim: Claim, text: Text, judged: Judged) -> None:
    if judged.fault.verdict not in FLAGGED:
        return
    for page, _ in text.document.scan.words_at(judged.start, judged.end)[:1]:
        if page.image:
            # On Windows no relative path leads to another drive.
            is_near = page.image.drive in ("", Path.cwd().drive)
            path = os.path.relpath(page.image) if is_near else str(page.image)
            claim.image = {"path": path, "frame": page.frame, "turn": page.turn}
    if judged.origin:
        claim.origin, claim.seen = judged.origin
        for repair in claim.suggestions:
            repair.origin = claim.origin_words
            # OCR that is true to the print is not changed unasked.
            repair.certain &= claim.origin == IN_OCR
            if claim.origin == IN_PRINT:
                repair.cause = re.sub(r"^(\S+) read as (\S+)$", r"\2 printed for \1", repair.cause)


def _add_landmarks(claim: Claim, text: Text, judged: Judged) -> None:
    landmarks = text.document.landmarks
    owner = judged.statement.formula if judged.statement else text.table_at(judged.start)
    claim.table = text.id_of(owner.label) if isinstance(owner, Table) else None
    article, headings = landmarks.articles.at(judged.start), owner.headings if owner else ()
    claim.title = (article and article.title) or _chapter(headings)
    claim.volume, claim.page = landmarks.volume or None, landmarks.pages.at(judged.start)
    if address := landmarks.addresses.at(judged.start):
        claim.cell = address.name
    if box := landmarks.boxes.at(judged.start):
        claim.scan_page, claim.box = box.page, list(box.edges) if box.edges else None


def _add_cells(
    claims: list[Claim], judged: list[Judged], surveys: list[Survey], text: Text
) -> None:
    by_id = {text.id_of(survey.grid.table.label): survey for survey in surveys}
    raised = {name: table for table, survey in by_id.items() for name in survey.raised}
    for each, claim in zip(judged, claims, strict=True):
        if claim.table in by_id and each.name != by_id[claim.table].grid.table.label:
            claim.cell = claim.cell or by_id[claim.table].place(each.start, each.end)
        # A number in the prose counts with the table that it quotes.
        claim.table = claim.table or raised.get(each.name)


def _chapter(headings: tuple[Heading, ...]) -> str | None:
    """The outermost heading may be the whole book's, so the next is named too."""
    return ": ".join(heading.title for heading in headings[:2] if heading.title) or None


def _add_values(claim: Claim, judged: Judged) -> None:
    result = judged.finding.result
    if result and judged.true is not None:
        true, number = middle(judged.true), result.node.value
        claim.true_value = show(result.sign * true, max(min(number.digits, 40) + 2, 6))
        if true and abs(number.value / true) < 10**100:
            claim.drift = float(significant(number.value / true - 1, 3))
    if result and judged.exact is not None:
        claim.exact_value = show(result.sign * middle(judged.exact))
    if (
        claim.verdict == Verdict.ERRATUM
        and claim.expected is None
        and judged.case
        and (judged.derived or (judged.case.setting.definitions and not claim.repairs))
    ):
        claim.expected = _derived_form(judged)


def _derived_form(judged: Judged) -> str | None:
    from derive.basics.factoring import tidy
    from derive.reading.to_sympy import to_sympy

    assert judged.case
    try:
        form = to_sympy(judged.case.left_in_model())
    except Undecidable:
        return None
    return str(tidy(form) if form.count_ops() < 40 else form)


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
        offered = zip(ranked, _claim(text, each, ranked).suggestions, strict=False)
        chosen = [found for found, repair in offered if repair.wording == choice][:1]
        if choice and not chosen:
            if splices := typed.splices_for(text.document, *_stretch(text, each), choice):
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
        start, end = _stretch(text, each)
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
    claims = [_claim(text, each, repairs.get(each, [])) for each in judged]
    for each, claim in zip(judged, claims, strict=True):
        if each in own:
            claim.repairs = [own[each]]
    surveys = completed(judge.surveys, text, judged)
    _add_cells(claims, judged, surveys, text)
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
