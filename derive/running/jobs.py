"""What a supervisor asks of a worker."""

from __future__ import annotations

from dataclasses import dataclass, field

from derive.basics import limits


@dataclass(frozen=True)
class Job:
    """All that a worker needs, as plain data. `path` is a document, or a check file if it ends in
    .py.
    """

    path: str
    shown: str
    work: str
    #: The folder of accepted errata, and the stem of their file ("" for each work's own name).
    #: Standard input has none.
    accepted: list[str]
    defaults: dict[str, str] = field(default_factory=dict)
    overrides: dict[str, str] = field(default_factory=dict)
    digits: int = 50
    seconds: float = limits.SECONDS_PER_CLAIM
    details: bool = False
    #: For an edition, by claim: the accepted repair, or None where it is to stay as printed.
    choices: dict[str, str | None] = field(default_factory=dict)
    #: For `fix`, by path: the text to read in place of a file's own.
    drafts: dict[str, str] = field(default_factory=dict)
