"""Results as a compiler would print them."""

from __future__ import annotations

import os
import shutil
from collections import defaultdict
from collections.abc import Iterable
from typing import TextIO

from derive.claims import ACCEPT, Claim, Verdict, Work, by_importance, tally
from derive.reports.safe import visible
from derive.reports.totals import Totals, counted, counts_line

_COLOURS = {
    Verdict.ERRATUM: "1;31",
    Verdict.IMPRECISE: "1;33",
    Verdict.INHERITED: "1;35",
    Verdict.UNREAD: "1;36",
}
#: More imprecise cells than this would push the errata off the screen.
_FEW_CELLS = 5
_CONVENTIONS = {
    "decimal": "decimal {}",
    "log": "log is {}",
    "base": "base of ln: {}",
    "tolerance": "tolerance {}",
}


def _paint(text: str, code: str | None) -> str:
    return f"\x1b[{code}m{text}\x1b[0m" if code else text


def _window(text: str, start: int, width: int) -> tuple[str, int]:
    """At most `width` characters around `start`, and how far the text moved left."""
    shift = max(min(start - width // 3, len(text) - width), 0)
    shown = text[shift : shift + width]
    return ("…" + shown[1:] if shift else shown) + "…" * (shift + width < len(text)), shift


def _excerpt(claim: Claim, width: int, colour: str | None) -> list[str]:
    start, end = claim.fault or (0, 0)
    gutter, lines, offset = len(str(claim.end_line)), [], 0
    rows = claim.printed.replace("\r\n", " \n").replace("\r", "\n").split("\n")
    for number, row in enumerate(rows, claim.line):
        low, high = max(start - offset, 0), min(end - offset, len(row))
        marked = claim.fault is not None and low <= high and (low < high or start == end)
        offset += len(row) + 1
        if not marked and (
            not row.strip() or (len(rows) > 4 and claim.line + 1 < number < claim.end_line)
        ):
            continue
        column, length = len(visible(row[:low])), len(visible(row[low:high]))
        text, shift = _window(visible(row), column if marked else 0, width)
        lines.append(f" {number:>{gutter}} | {text.rstrip()}")
        if marked:
            carets = "^" * max(min(length, width - column + shift), 1)
            lines.append(f" {'':>{gutter}} | {' ' * (column - shift)}{_paint(carets, colour)}")
    return lines


def _remarks(claim: Claim, width: int) -> list[str]:
    remarks = [claim.regression] if claim.regression else []
    is_open = claim.query or (claim.exercise and claim.exercise.repairs)
    repairs, verb = claim.suggestions, "  perhaps" if is_open else "should be"
    if claim.decision == ACCEPT:
        repairs, verb = claim.offers, "  decided"
        remarks += [] if repairs else ["  decided: an error, to be corrected by hand"]
    for rank, repair in enumerate(repairs[: 1 if repairs and repairs[0].unique else 3]):
        changed = len(os.path.commonprefix([claim.printed, repair.latex]))
        text = _window(visible(repair.latex), changed, width - 12)[0]
        text = f"{repair.wording}, line {repair.line}" if repair.place else text
        remarks.append(
            f"{'       or' if rank else verb}: {' '.join(text.split())}   ({repair.cause})"
        )
    if posed := claim.exercise:
        shown = _window(" ".join(posed.printed.split()), 0, 2 * width)[0]
        remarks.append(f"exercise: {shown}   ({posed.file}:{posed.line}:{posed.column})")
        for repair in posed.repairs:
            changed = len(os.path.commonprefix([posed.printed, repair.latex]))
            text = " ".join(_window(repair.latex, changed, width - 12)[0].split())
            remarks.append(f"the exercise may be: {text}   ({repair.cause})")
    if claim.expected and not claim.repairs and not (claim.chosen and claim.chosen.place):
        remarks.append(f"should be: {_window(claim.expected, 0, 3 * width)[0]}")
    if claim.witness and not claim.repairs:
        remarks.append(
            "witness: " + ", ".join(f"{name} = {value}" for name, value in claim.witness.items())
        )
    is_guessed = claim.verdict == Verdict.ERRATUM and not claim.origin
    optional = {
        "places": ", ".join(f"{each['line']}:{each['column']}" for each in claim.places),
        "not borne out": claim.chosen and claim.chosen.doubt,
        "editor's note": claim.note and " ".join(claim.note.split()),
        "origin": claim.origin_words,
        "cause": repairs[0].origin if repairs and is_guessed else None,
        "effect": claim.effect,
        "exact solution": claim.exact_value,
        "inherited from": claim.inherits,
        "reading": claim.reading,
        "premises": ", ".join(claim.premises),
        "rule": claim.rule,
        "in print": claim.printed_place if claim.page or claim.scan_page or claim.volume else None,
        "within": None if claim.sheet_place else claim.member,
        "cell": claim.sheet_place,
    }
    return remarks + [f"{label}: {text}" for label, text in optional.items() if text]


def diagnostic(claim: Claim, width: int = 110, coloured: bool = False) -> str:
    colour = _COLOURS.get(claim.verdict) if coloured else None
    title = ("query" if claim.query else claim.verdict) + (
        " (dismissed)"
        if claim.is_dismissed
        else " (accepted)"
        if claim.accepted
        else " (regression)"
        if claim.regression
        else ""
    )
    pad = " " * len(str(claim.end_line))
    return "\n".join(
        [
            f"{_paint(title, colour)}: {visible((claim.query or claim).reason)}",
            f"{pad}--> {visible(claim.file)}:{claim.line}:{claim.column}  [{visible(claim.id)}]",
            *_excerpt(claim, width, colour),
            *(f" {pad} = {visible(remark)}" for remark in _remarks(claim, width)),
        ]
    )


def _overview(work: Work) -> str:
    conventions = [
        f"{_CONVENTIONS.get(key, key + ': {}').format(value)} ({source})"
        for key, (value, source) in work.conventions.items()
        if source != "assumed" or key == "decimal"
    ]
    counts = counts_line(tally(work.claims), sum(claim.query is not None for claim in work.claims))
    return f"work {visible(work.name)}: {counts}\n     {visible('; '.join(conventions))}"


def _is_slight(claim: Claim) -> bool:
    is_remarked = claim.regression or claim.decision or claim.note
    return claim.verdict == Verdict.IMPRECISE and bool(claim.table) and not is_remarked


def _by_table(cells: list[Claim]) -> str:
    tables = defaultdict[str, list[Claim]](list)
    for claim in cells:
        tables[claim.table or ""].append(claim)
    places = (
        f" --> {visible(own[0].file)}:{own[0].line}  [{visible(name)}] {counted(len(own), 'cell')}\n"
        for name, own in tables.items()
    )
    return f"imprecise: {len(cells)} cells are a little off (-v lists them)\n{''.join(places)}\n"


def write(works: Iterable[Work], totals: Totals, stream: TextIO, verbose: bool) -> None:
    """Errata come first, ordered across all works, so only what will be shown is kept until the
    end.
    """
    listed = {Verdict.ERRATUM, Verdict.IMPRECISE, Verdict.UNREAD} | (
        {Verdict.INHERITED, Verdict.UNCHECKED} if verbose else set()
    )
    shown: list[Claim] = []
    overviews = []
    for work in works:
        shown += [
            claim
            for claim in work.claims
            if (claim.verdict in listed or claim.regression or claim.decision or claim.note)
            and not claim.is_dismissed
        ]
        overviews += [_overview(work)] if work.conventions else []
    coloured = stream.isatty() and not os.environ.get("NO_COLOR")
    width = max(shutil.get_terminal_size((120, 24)).columns - 10, 50)
    slight = [] if verbose else list(filter(_is_slight, shown))
    is_folded = len(slight) > _FEW_CELLS
    shown = [claim for claim in shown if not (is_folded and _is_slight(claim))]
    shown.sort(key=lambda claim: claim.table is not None)
    errata = by_importance([claim for claim in shown if claim.verdict == Verdict.ERRATUM])
    others = sorted(
        (claim for claim in shown if claim.verdict != Verdict.ERRATUM),
        key=lambda claim: list(Verdict).index(Verdict.ERRATUM if claim.query else claim.verdict),
    )
    for claim in (*errata, *others):
        stream.write(diagnostic(claim, width, coloured) + "\n\n")
    stream.write(_by_table(slight) if is_folded else "")
    stream.writelines(
        f"{line}\n" for line in [*(f"note: {visible(note)}" for note in totals.notes), *overviews]
    )
    if overviews:
        hint = " (-v lists the queries)" if totals.queries and not verbose else ""
        stream.write("\n".join(["", *totals.parts(), totals.line(hint), ""]))
