"""Judge a text as it will stand once the editor's corrections are made."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from derive.claims import FLAGGED, Verdict
from derive.context.judged import Judged
from derive.judging.tables.surveys import Survey
from derive.reading.document import Cell, Formula
from derive.reading.statements import Statement
from derive.reading.text import Text
from derive.reading.tokens import Splice, Token, spliced


def _edited(tokens: list[Token], splices: list[Splice]) -> list[Token]:
    if not tokens:
        return tokens
    start, end = min(token.start for token in tokens), max(token.end for token in tokens)
    return spliced(tokens, [each for each in splices if each.start <= end and start <= each.end])


def _cell(cell: Cell, splices: list[Splice]) -> Cell:
    stack = [_cell(line, splices) for line in cell.stack]
    return replace(cell, tokens=_edited(cell.tokens, splices), stack=stack)


def _statements(
    text: Text, splices: list[Splice], formulas: dict[int, Formula]
) -> Iterator[Statement]:
    """They keep their names, by which a check file knows them."""
    for run, group in groupby(text.statements, key=lambda statement: statement.run):
        old, tokens = list(group), _edited(run.tokens, splices)
        if tokens == run.tokens:
            yield from old
            continue
        own = [formulas.get(id(each), each) for each in run.formulas]
        for index, new in enumerate(replace(run, tokens=tokens, formulas=own).read()):
            namesake = old[min(index, len(old) - 1)]
            yield replace(new, name=namesake.name, labels=namesake.labels)


def corrected(text: Text, splices: list[Splice]) -> Text:
    """Every place in it is still that of the print."""
    tables = [
        replace(
            table,
            rows=[[_cell(cell, splices) for cell in row] for row in table.rows],
        )
        for table in text.tables
    ]
    formulas = {
        id(each): each if tokens == each.tokens else replace(each, tokens=tokens)
        for each in text.document.formulas
        for tokens in [_edited(each.tokens, splices)]
    }
    return replace(
        text,
        document=replace(text.document, formulas=list(formulas.values())),
        statements=list(_statements(text, splices, formulas)),
        tables=tables,
    )


def _doubt_about_term(claim: Judged, were_false: set[str], after: list[Judged]) -> str:
    """A term of a table's relation is no claim of its own once the relation holds."""
    table = claim.name.partition(":")[0]
    for each in after:
        is_new = each.name not in were_false and each.name.partition(":")[0] == table
        is_named = any(c.start < claim.end and claim.start < c.end for c in each.corrections)
        if each.fault.verdict in FLAGGED and (is_new or is_named):
            return f"as corrected, {each.fault.reason}"
    return ""


def doubt_about(
    claim: Judged,
    splices: list[Splice],
    before: list[Judged],
    after: list[Judged],
    surveys: list[Survey],
) -> str:
    """Why the corrected text does not bear the correction out; "" if it does."""
    were_false = {each.name for each in before if each.fault.verdict in FLAGGED}
    touched = [
        each
        for each in after
        if each.name == claim.name
        or any(each.start <= splice.end and splice.start <= each.end for splice in splices)
    ]
    own = next((each for each in touched if each.name == claim.name), None)
    if own is None and any(each.number_at(claim.start, claim.end) in each.tied for each in surveys):
        return _doubt_about_term(claim, were_false, after)
    if own is None:
        return "as corrected, it is nothing that Derive tests"
    if own.fault.verdict in (*FLAGGED, Verdict.INHERITED):
        return f"as corrected, {own.fault.reason}"
    for each in touched:
        if each.fault.verdict in FLAGGED and each.name not in were_false:
            return f"it makes the link beside it false: {each.fault.reason}"
    known = {each.name for each in before}
    for each in (own, *(each for each in touched if each.name not in known)):
        if not each.finding.holds:
            part = "it" if each is own else "a part of it"
            return f"as corrected, {part} is {each.finding.verdict}: {each.finding.reason}"
    return ""
