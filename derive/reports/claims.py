"""What the judge found, as a claim with its places in the user's files."""

from __future__ import annotations

import os
import re
from bisect import bisect_right
from dataclasses import replace
from pathlib import Path

from derive.claims import (
    FLAGGED,
    IN_OCR,
    IN_PRINT,
    Claim,
    Counterpart,
    Query,
    Repair,
    Verdict,
)
from derive.computing.comparing.compare import show
from derive.computing.intervals import middle
from derive.context.judged import Judged, Posed
from derive.errors import Undecidable
from derive.judging.tables.surveys import Survey
from derive.reading.document import Heading, Table
from derive.reading.numerals import significant
from derive.reading.text import Text
from derive.reading.tokens import Splice, apply_splices
from derive.repair.ranking import EITHER_PLACE, Ranked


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


def stretch_of(text: Text, judged: Judged) -> tuple[int, int]:
    file = text.document.sources.file_at(judged.start)
    end = max(judged.start, min(judged.end, file.base + len(file.text)))
    return text.document.sources.balanced(judged.start, end)


def _place(text: Text, start: int, end: int) -> dict[str, int | str]:
    sources = text.document.sources
    file, (start, end) = sources.file_at(start), sources.balanced(start, end)
    (line, column), (low, high) = file.line_and_column(start), file.stretch(start, end)
    printed = sources.text(start, end)
    return {"line": line, "column": column, "offset": low, "length": high - low, "printed": printed}


def claim_of(text: Text, judged: Judged, repairs: list[Ranked]) -> Claim:
    sources, found = text.document.sources, judged.finding
    file = sources.file_at(judged.start)
    start, end = stretch_of(text, judged)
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


def add_cells(claims: list[Claim], judged: list[Judged], surveys: list[Survey], text: Text) -> None:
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
