"""Read a wrecked formula as a check file says, without touching the transcription."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from derive.errors import DeriveError
from derive.reading.document import Table
from derive.reading.statements import Run, Statement
from derive.reading.text import Text, name_statements
from derive.reading.tokens import Splice, Token, pinned, spliced


def _reread(text: Text, old: Sequence[Run], new: Run) -> None:
    kept = [statement for statement in text.statements if statement.run not in old]
    text.statements = sorted(
        [*kept, *new.read()], key=lambda statement: statement.run.formulas[0].start
    )
    name_statements(text.statements)


def _splices(text: Text, start: int, end: int, replacements: Mapping[str, str]) -> list[Splice]:
    printed = text.document.sources.text(start, end)
    return [
        Splice(start + match.start(), start + match.end(), new)
        for old, new in replacements.items()
        for match in re.finditer(re.escape(old), printed)
    ]


def replace_signs(text: Text, statement: Statement, replacements: Mapping[str, str]) -> None:
    """Signs that are no longer there need no mending, so a corrected transcription still works."""
    run = statement.run
    splices = _splices(text, run.formulas[0].start, run.formulas[-1].end, replacements)
    _reread(
        text, [run], replace(run, tokens=spliced(run.tokens, splices), mends=(*run.mends, *splices))
    )


def replace_in_cells(text: Text, table: Table, replacements: Mapping[str, str]) -> None:
    for cell in (cell for row in table.rows for cell in row):
        if splices := _splices(text, cell.start, cell.end, replacements):
            cell.tokens = spliced(cell.tokens, splices)


def assemble(text: Text, parts: Sequence[Statement], shape: str) -> None:
    """Set formulas into `shape`, where #1, #2 … stand for them in the order of the text."""
    runs = [statement.run for statement in parts]
    pieces = re.split(r"#(\d)", shape)
    if [int(number) for number in pieces[1::2]] != list(range(1, len(runs) + 1)):
        raise DeriveError(f"the shape must use #1 to #{len(runs)} once each, in order")
    tokens: list[Token] = []
    for glue, run in zip(pieces[::2], runs, strict=False):
        tokens += [*pinned(glue, run.tokens[0].start, run.tokens[0].start), *run.tokens]
    while tokens[-1].text in ",. ":
        tokens.pop()
    tokens += pinned(pieces[-1], tokens[-1].end, tokens[-1].end)
    _reread(
        text,
        runs,
        replace(runs[0], formulas=[f for run in runs for f in run.formulas], tokens=tokens),
    )
