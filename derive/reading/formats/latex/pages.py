"""The original's page numbers, as transcriptions such as Project Gutenberg's record them."""

from __future__ import annotations

import re

from derive.basics.regexes import regex
from derive.reading.places.landmarks import Marks
from derive.reading.places.source import SourceFile

#: The number of the scan is not the printed page; only the folio is.
_SEPARATOR = regex(r"---File: ?[\w.-]{1,40}?\.png-*(?: ?Folio:? ?(\w{1,8}))?")
_MACRO = regex(r"\\(?:(?:DP)?PageSep|[oO]rig(?:inal)?[pP]age)(\{[\w.]{0,20}\})?\{([\w.]{0,20})\}")
_NUMBER = regex(r"[1-9][0-9]{0,4}[a-z]?|[ivxlc]+", re.I)


def mark_pages(file: SourceFile, pages: Marks[str]) -> None:
    breaks = [(match.start(), match[1] or "") for match in _SEPARATOR.finditer(file.text)]
    calls = list(_MACRO.finditer(file.text))
    counts_scans = any(call[2].startswith("0") or "." in call[2] for call in calls)
    if calls and not counts_scans and not any(folio for _, folio in breaks):
        breaks = [(call.start(), call[2]) for call in calls]
    if file.base:
        pages.mark(file.base, None)
    last = ""
    for offset, folio in breaks:
        # "xx" is also what is written for a page that has no number.
        is_page = _NUMBER.fullmatch(folio) and (folio.lower() != "xx" or last.lower() == "xix")
        pages.mark(file.base + offset, folio if is_page else None)
        last = folio
