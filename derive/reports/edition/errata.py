"""The list of errata: for each its place, the print, the correction and the reason."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from derive.claims import Claim, Verdict, Work, by_importance
from derive.reports.edition.breaking import quoted
from derive.reports.edition.contents import Block
from derive.reports.edition.measuring import width
from derive.reports.edition.prose import message, words
from derive.reports.edition.tables import column_heading, heading_rows

#: Of the line, beside the column of labels.
_SHARE = 0.83
#: In em. A longer heading would not help to find a cell.
_LONGEST_LABEL = 14
#: Begins a new page unless 60 mm are left, so that the heading is not parted from the list.
_ROOM_FOR_AN_ENTRY = r"\par\penalty0\ifdim\dimexpr\pagegoal-\pagetotal\relax<60mm \newpage\fi"


def _cell(name: str, block: Block) -> Iterator[str]:
    rows, (row, column) = block["rows"], block["cells"][name]
    # Where the first column holds results, as in a matrix, it names no row.
    has_stub = column and all(each for _, each in block["cells"].values())
    for kind, label, count in (
        ("row", rows[row][0] if has_stub else "", row - heading_rows(rows)),
        ("column", column_heading(rows, column), column),
    ):
        if label and width(label) <= _LONGEST_LABEL:
            yield f"{kind} \\quoted{{{label.removesuffix('=')}}}"
        elif count >= 0:
            yield f"{kind} no.~{count + 1}"


def _place(claim: Claim, work: Work, block: Block | None) -> str:
    parts = [words(f"line {claim.line}" + f" of {claim.file}" * (claim.file != work.file))]
    if block and block.get("number"):
        parts.append(words(f"equation ({block['number']})"))
    if block and claim.id in block.get("cells", {}):
        parts += _cell(claim.id, block)
    # Without a page, the id names the section already.
    has_page = claim.page or claim.scan_page
    aside = words(f"{claim.printed_place}; {claim.id}" if has_page else claim.id)
    return f"{{\\bfseries {', '.join(parts)}}} \\quad {{\\footnotesize {aside}}}"


def _rows(
    claim: Claim, detail: dict[str, Any], derived: str, room: float
) -> Iterator[tuple[str, str]]:
    yield "Printed", quoted(detail["tex"], room) if detail else words(claim.printed[:300])
    repairs = detail.get("repairs", [])[: 1 if claim.repairs and claim.repairs[0].unique else 3]
    for rank, tex in enumerate(dict.fromkeys(repairs)):
        yield "or" if rank else "Corrected", quoted(tex, room)
    if not repairs and derived:
        yield "Derived", quoted(derived, room)
    elif not repairs and re.fullmatch(r"-?\d{1,8}(\.\d{1,8})?", claim.expected or ""):
        yield "Derived", words(claim.expected or "")
    elif not repairs:
        yield "Corrected", "\\emph{no correction in the author's own terms was found}"
    yield "Why", message(claim.reason)
    if claim.repairs:
        yield (
            "Cause",
            message("; ".join(filter(None, (claim.repairs[0].cause, claim.repairs[0].origin)))),
        )
    if claim.effect:
        yield "Effect", message(claim.effect)
    if claim.reading:
        yield "Reading", message(claim.reading)


def errata_list(work: Work, derived: Mapping[str, str], room: float) -> Iterator[str]:
    errata = by_importance([claim for claim in work.claims if claim.verdict == Verdict.ERRATUM])
    yield _ROOM_FOR_AN_ENTRY * bool(errata) + "\\subsection*{Errata}"
    if not errata:
        yield "No erratum was found."
        return
    blocks = {name: block for block in work.details["blocks"] for name in block["claims"]}
    yield f"Lines are those of {words(work.file)}. Errata that change a result come first."
    yield f"\\begin{{longtable}}{{@{{}}l >{{\\raggedright\\arraybackslash}}p{{{_SHARE}\\linewidth}}@{{}}}}"
    for claim in errata:
        detail = work.details["claims"].get(claim.id, {})
        rows = [
            ("Place", _place(claim, work, blocks.get(claim.id))),
            *_rows(claim, detail, derived.get(claim.id, ""), _SHARE * room),
        ]
        body = " \\\\*[1pt]\n".join(f"{label} & {text}" for label, text in rows)
        yield f"\\hline\\rule{{0pt}}{{3ex}}{body} \\\\[5pt]"
    yield "\\hline\n\\end{longtable}"
