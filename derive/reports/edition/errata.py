"""The list of errata: for each its place, the print, the correction and the reason."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from derive.claims import Claim, Verdict, Work, by_importance
from derive.reports.decimals import with_mark
from derive.reports.edition.breaking import quoted
from derive.reports.edition.cells import quotation
from derive.reports.edition.contents import Block, as_guess, tag_of
from derive.reports.edition.made import Made
from derive.reports.edition.measuring import width
from derive.reports.edition.prose import message, words
from derive.reports.edition.tables import column_heading

Row = tuple[str, str]

#: Of the line, beside the column of labels.
_SHARE = 0.83
#: In em. A longer heading would not help to find a cell.
_LONGEST_LABEL = 14
#: Begins a new page unless 60 mm are left, so that the heading is not parted from the list.
_ROOM_FOR_AN_ENTRY = (
    r"\par\penalty0\ifdim\pagetotal<\pagegoal"
    r"\ifdim\dimexpr\pagegoal-\pagetotal\relax<60mm \newpage\fi\fi"
)


def _cell(name: str, block: Block) -> Iterator[str]:
    rows, (row, column) = block["rows"], block["cells"][name]
    # Where the first column holds results, as in a matrix, it names no row.
    has_stub = column and all(each for _, each in block["cells"].values())
    stubs = [each[0] if has_stub else "" for each in rows]
    headings = [column_heading(rows, each) for each in range(len(rows[row]))]
    for kind, labels, count in (("row", stubs, row), ("column", headings, column)):
        label = labels[count]
        if label and labels.count(label) == 1 and width(label) <= _LONGEST_LABEL:
            # A whole number as a heading could be taken for a count.
            yield f"{kind}{' headed' * label.isdigit()} \\quoted{{{label.removesuffix('=')}}}"
        else:
            yield f"{kind} no.~{count + 1}"


def _place(made: Made, work: Work, block: Block | None, scan_page: int | None = None) -> str:
    """First what a reader of the print can find. The line is for those who have the file."""
    line = words(f"line {made.line}" + f" of {made.file}" * (made.file != work.file))
    page = f"p. {made.page}" if made.page else f"page {scan_page} of the scan" * bool(scan_page)
    parts = [words(page) or line]
    if block and block.get("number"):
        parts.append(words(f"equation {tag_of(block)}"))
    if block and made.id in block.get("cells", {}):
        parts += _cell(made.id, block)
    elif made.cell:
        parts.append(words(made.cell))
    title = f"“{made.title.rstrip('.')}”" * bool(made.title and page)
    aside = "; ".join(filter(None, (words(title), line * bool(page), words(made.id))))
    return f"{{\\bfseries {', '.join(parts)}}} \\quad {{\\footnotesize {aside}}}"


def _rows(claim: Claim, detail: dict[str, Any], derived: str, room: float) -> Iterator[Row]:
    def say(text: str) -> str:
        return message(with_mark(text, detail.get("decimal", "."), claim))

    is_settled = detail.get("settled", False)
    yield (
        "Printed",
        quoted(detail.get("other", detail["tex"]), room) if detail else words(claim.printed[:300]),
    )
    best = next(iter(claim.repairs), None)
    repairs = detail.get("repairs", [])[: 1 if best and (best.unique or best.certain) else 3]
    for rank, tex in enumerate(dict.fromkeys(repairs)):
        label = "or" if rank else "Corrected" if is_settled else "Perhaps"
        yield (
            label,
            quoted(tex, room)
            if is_settled
            else "read " * (not rank) + quoted(as_guess(tex), room - 3),
        )
    if not repairs and derived:
        yield "Derived", quoted(derived, room)
    elif not repairs and re.fullmatch(r"-?\d{1,8}(\.\d{1,8})?", claim.expected or ""):
        yield "Derived", say(claim.expected or "")
    elif not repairs:
        yield "Repair", "\\emph{no correction in the author's own terms was found}"
    yield "Why", say(claim.reason)
    if best:
        yield (
            "Cause" if is_settled else "If so",
            say("; ".join(filter(None, (best.cause, best.origin)))),
        )
    if best and best.doubt:
        yield "Doubt", say(f"Derive cannot bear this correction out: {best.doubt}")
    if claim.note:
        yield "Note", words(claim.note)
    if claim.effect and is_settled:
        yield "Effect", say(claim.effect)
    if claim.reading:
        yield "Reading", message(claim.reading)


def _made_rows(made: Made, detail: dict[str, Any], decimal: str, room: float) -> Iterator[Row]:
    decimal = detail.get("decimal", decimal)
    printed, corrected = (quotation(each, decimal) for each in (made.printed, made.corrected))
    yield "Printed", quoted(printed, room)
    yield "Corrected", quoted(corrected, room)
    if made.is_part and detail and detail["tex"] != corrected:
        yield "In", quoted(detail["tex"], room)
    if made.cause:
        yield "Cause", message(made.cause)
    if made.note:
        yield "Note", words(made.note)


def _table(entries: list[list[Row]]) -> Iterator[str]:
    yield f"\\begin{{longtable}}{{@{{}}l >{{\\raggedright\\arraybackslash}}p{{{_SHARE}\\linewidth}}@{{}}}}"
    for rows in entries:
        body = " \\\\*[1pt]\n".join(f"{label} & {text}" for label, text in rows)
        yield f"\\hline\\rule{{0pt}}{{3ex}}{body} \\\\[5pt]"
    yield "\\hline\n\\end{longtable}"


def errata_list(work: Work, derived: Mapping[str, str], room: float) -> Iterator[str]:
    errata = by_importance([claim for claim in work.claims if claim.verdict == Verdict.ERRATUM])
    errata = [claim.where_mended(next(iter(claim.repairs), None)) for claim in errata]
    made: list[Made] = work.details.get("made", [])
    yield _ROOM_FOR_AN_ENTRY * bool(errata or made) + "\\subsection*{Errata}"
    if not errata and not made:
        yield "No erratum was found."
        return
    blocks = {name: block for block in work.details["blocks"] for name in block["claims"]}
    details, room = work.details["claims"], _SHARE * room
    marks = (each.get("decimal") for each in (*details.values(), *work.details["blocks"]))
    decimal = next(filter(None, marks), ".")
    yield f"Lines are those of {words(work.file)}."
    if any(each.cell for each in errata) or any(each.cell for each in made):
        yield "The rows of a table are counted from its top, headings included."
    if errata:
        yield "Errata that change a result come first."
        yield from _table(
            [
                [
                    ("Place", _place(Made.at(c, "", ""), work, blocks.get(c.id), c.scan_page)),
                    *_rows(c, details.get(c.id, {}), derived.get(c.id, ""), room),
                ]
                for c in errata
            ]
        )
    if made:
        yield _ROOM_FOR_AN_ENTRY * bool(errata) + " These are already corrected in the file."
        yield from _table(
            [
                [
                    ("Place", _place(each, work, blocks.get(each.id))),
                    *_made_rows(each, details.get(each.id, {}), decimal, room),
                ]
                for each in made
            ]
        )
