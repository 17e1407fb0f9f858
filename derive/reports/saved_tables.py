"""The checked tables as CSV: one file for each, and one that lists what is wrong in them."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence

from derive.basics.regexes import regex
from derive.claims import FLAGGED, IN_OCR, Claim, Work
from derive.reading.document import Cell, Table
from derive.reading.tables.entries import Entry, Kind, read_entry
from derive.reading.tables.grid import lay_out
from derive.reports.layout import layout_of
from derive.reports.listings.spreadsheet import cell

FINDINGS = "findings.csv"
COLUMNS = "table file,place,printed,kind,origin,in the file,expected,reason,id"
_PLAIN_NUMBER = regex(r"-?\d*\.?\d+")
_BARE = regex(r"[-+–—−‒― ]*[\d.,·'’ ]+")


def _as_printed(line: Cell, numbers: dict[int, Entry]) -> str:
    entry = numbers.get(line.start)
    shown = read_entry(line, (0, 0, 0))
    if (
        entry
        and len(entry.digits) == 1
        and shown.kind == Kind.NUMBER
        and _BARE.fullmatch(shown.text)
    ):
        return "-" * bool(entry.sign and entry.sign.text != "+") + entry.digits[0].plain
    return shown.text


def rows_of(table: Table, decimal: str) -> list[list[str]]:
    """A cell that is just a number has its printed digits, with a point for the decimal mark."""
    numbers = {entry.cell.start: entry for entry in lay_out(table, decimal).numbers}
    return [
        [" ".join(_as_printed(line, numbers) for line in lines).strip() for lines in row]
        for row in layout_of(table, decimal).rows
    ]


def _written(rows: Iterable[Sequence[str]]) -> bytes:
    """No spreadsheet takes a plain number for a formula, so it needs no apostrophe."""
    stream = io.StringIO()
    csv.writer(stream, quoting=csv.QUOTE_ALL).writerows(
        [text if _PLAIN_NUMBER.fullmatch(text) else cell(text) for text in row] for row in rows
    )
    return stream.getvalue().encode("utf-8-sig", "replace")


def _listed(claim: Claim, name: str) -> list[str]:
    is_mended = claim.origin == IN_OCR
    return [
        name,
        claim.cell or "",
        claim.printed,
        "query" if claim.query else claim.verdict.value,
        claim.origin or "",
        "mended" if is_mended else "as printed",
        claim.expected or next((each.wording for each in claim.suggestions), ""),
        (claim.query or claim).reason,
        claim.id,
    ]


def files_of(works: Iterable[Work]) -> dict[str, bytes]:
    """By their names, which differ in more than their case. There is none without a table."""
    files: dict[str, bytes] = {}
    findings = [COLUMNS.split(",")]
    for work in works:
        names = {}
        for table, rows in work.details["rows"].items():
            stem = re.sub(r"[^\w-]+", "-", table.lower()).strip("-")[-60:]
            choices = (f"{stem}{f'-{n}' * (n > 1)}.csv" for n in range(1, len(files) + 3))
            names[table] = next(name for name in choices if name not in {*files, FINDINGS})
            files[names[table]] = _written(rows)
        findings += [
            _listed(claim, names[claim.table])
            for claim in work.claims
            if claim.table in names and (claim.query or claim.verdict in FLAGGED)
            if not claim.is_dismissed
        ]
    return files | {FINDINGS: _written(findings)} if files else {}
