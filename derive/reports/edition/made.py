"""A correction that the text already has, for the errata sheet."""

from __future__ import annotations

from dataclasses import dataclass

from derive.claims import Claim


@dataclass(frozen=True)
class Made:
    printed: str
    corrected: str
    line: int
    #: Of the claim that it is in, if that is known.
    id: str = ""
    page: str = ""
    title: str = ""
    cause: str = ""
    file: str = ""
    #: The editor's.
    note: str = ""
    #: The two readings are only the part of the claim that differs.
    is_part: bool = False
    #: Its place in a table.
    cell: str = ""

    @classmethod
    def at(cls, claim: Claim, printed: str, corrected: str, cause: str = "") -> Made:
        page, title = claim.page or "", claim.title or ""
        return cls(
            printed,
            corrected,
            claim.line,
            claim.id,
            page,
            title,
            cause,
            claim.file,
            claim.note or "",
            cell=claim.cell or "",
        )
