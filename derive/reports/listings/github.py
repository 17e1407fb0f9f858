"""Results as annotations for GitHub Actions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TextIO

from derive.claims import Verdict, Work
from derive.reports.safe import visible
from derive.reports.totals import Totals, fails, lines_in_file, message


def _data(text: str) -> str:
    return visible(text).replace("%", "%25").replace("::", ": :")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")


def write(works: Iterable[Work], totals: Totals, stream: TextIO) -> None:
    for work in works:
        for claim in work.claims:
            level = (
                "error"
                if fails(claim)
                else "notice"
                if claim.accepted
                else "warning"
                if claim.verdict == Verdict.IMPRECISE
                else ""
            )
            if level and not claim.is_dismissed:
                first, last = lines_in_file(claim)
                place = f"file={_property(claim.file)},line={first},endLine={last},title={_property(claim.id)}"
                stream.write(f"::{level} {place}::{_data(message(claim))}\n")
        stream.writelines(f"::error::{_data(problem)}\n" for problem in work.problems)
        stream.writelines(f"::notice::{_data(note)}\n" for note in work.notes + work.stale)
    stream.write(
        "derive: "
        + (
            ", ".join(f"{count} {verdict}" for verdict, count in totals.summary.items())
            or "no claims"
        )
        + f"; {totals.dismissed} dismissed as no error" * bool(totals.dismissed)
        + "\n"
    )
