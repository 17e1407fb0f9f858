"""Errata and queries as CSV that a spreadsheet shows as it is written."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections.abc import Iterable
from typing import TextIO

from derive.claims import ACCEPT, DISMISS, Claim, Verdict, Work, by_importance
from derive.reports.safe import visible
from derive.reports.totals import Totals

_COLUMNS = (
    "id kind file line title page printed correction alternatives reason cause effect decision note"
)
_DECISIONS = {ACCEPT: "accepted", DISMISS: "not an error"}
#: A formula, also after a semicolon, where a spreadsheet set to German or French begins a cell.
_FORMULA = re.compile(r"(^|;)(?=[\s\"]*[=+\-@])")
#: What would become a number, a date, a time or a percentage: 1,10 is not 1.1, nor 1/2 a day.
_VALUE = re.compile(r"[\d\s.,:/()%$€£'eE+−–-]*\d[\d\s.,:/()%$€£'eE+−–-]*")
#: Excel spills a cell of more than 32,767 characters into the next row.
_LONGEST = 30_000


def cell(text: str) -> str:
    """On one line, behind an apostrophe if a spreadsheet would compute or convert it."""
    text = " ".join(visible(text).split())
    text = text[:_LONGEST] + "…" * (len(text) > _LONGEST)
    # Some spreadsheets take the full-width signs for the plain ones.
    first = unicodedata.normalize("NFKC", text[:1])
    is_converted = _VALUE.fullmatch(text) and not re.fullmatch(r"0|[1-9]\d{0,10}", text)
    text = _FORMULA.sub(r"\1'", text)
    needs_mark = (is_converted or first in tuple("=+-@")) and not text.startswith("'")
    return f"'{text}" if needs_mark else text


def _row(claim: Claim) -> list[str]:
    offers = claim.offers
    best = offers[0] if offers else None
    # The row is about the cell that its correction is for.
    claim = claim.where_mended(best)
    derived = "" if claim.is_dismissed or claim.suggestions else claim.expected or ""
    moved = f"; the correction is for {best.place}" if best and best.place else ""
    doubt = f"not borne out: {best.doubt}" if best and best.doubt else ""
    scan = f"page {claim.scan_page} of the scan" if claim.scan_page else ""
    return [
        claim.id,
        "query" if claim.query else claim.verdict.value,
        f"{claim.file} ({claim.member})" if claim.member else claim.file,
        str(claim.line),
        ", ".join(filter(None, (claim.volume, claim.title))),
        claim.page or scan,
        claim.printed,
        best.latex if best else derived,
        " or ".join(each.wording for each in offers[1:3]) if best and not best.unique else "",
        f"{(claim.query or claim).reason}{moved}",
        "; ".join(filter(None, (best.cause, best.origin, doubt))) if best else "",
        claim.effect or "",
        _DECISIONS.get(claim.decision or "", ""),
        claim.note or "",
    ]


def write(works: Iterable[Work], totals: Totals, stream: TextIO) -> None:
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(encoding="utf-8", errors="replace", newline="")
    # Without the byte order mark, Excel reads the file in the system's code page.
    stream.write("\ufeff" + ",".join(_COLUMNS.split()) + "\r\n")
    writer = csv.writer(stream, quoting=csv.QUOTE_ALL)
    for work in works:
        errata = by_importance([each for each in work.claims if each.verdict == Verdict.ERRATUM])
        others = [
            each
            for each in work.claims
            if each.verdict != Verdict.ERRATUM and (each.query or each.decision == ACCEPT)
        ]
        writer.writerows(map(cell, _row(claim)) for claim in (*errata, *others))
