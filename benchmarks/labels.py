"""Which reports are real faults and which are false. labels.jsonl is model-labelled."""

from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path

from benchmarks.results import Book, ClaimData, file_of
from derive.errors import DeriveError

LABELS = Path(__file__).with_name("labels.jsonl")
REAL, FALSE, UNLABELLED = "real", "false", "unlabelled"


@dataclass(frozen=True)
class Label:
    file: str
    line: int
    label: str
    why: str
    #: A piece of the formula, to tell two claims on a line apart. Spaces do not count.
    printed: str = ""
    #: For the real errata of a random sample or of a first run: each right form of the claim, or
    #: of its exercise. It is empty where the context shows none, or the fault is not only there.
    corrected: list[str] | None = None

    def matches(self, claim: ClaimData) -> bool:
        return (
            claim["line"] <= self.line <= claim["end_line"]
            and self.file == file_of(claim)
            and "".join(self.printed.split()) in "".join(claim["printed"].split())
        )


def read_labels(path: Path) -> list[Label]:
    labels = []
    for number, line in enumerate(path.read_text(encoding="utf-8").split("\n"), 1):
        if line.strip():
            try:
                label = Label(**json.loads(line))
            except (ValueError, TypeError) as error:
                raise DeriveError(f"{path}:{number}: not a label: {error}") from None
            if label.label not in (REAL, FALSE) or not isinstance(label.line, int):
                raise DeriveError(f'{path}:{number}: a label needs a line, and "real" or "false"')
            labels.append(label)
    return labels


def label_of(claim: ClaimData, labels: list[Label]) -> Label | None:
    """One that quotes the formula comes first; of two that are as close, the false one."""
    matching = (label for label in labels if label.matches(claim))
    return max(matching, key=lambda each: (bool(each.printed), each.label == FALSE), default=None)


def status_of(claim: ClaimData, labels: list[Label]) -> str:
    label = label_of(claim, labels)
    return label.label if label else UNLABELLED


def real_faults(book: Book, labels: list[Label]) -> list[tuple[Label, list[ClaimData]]]:
    """The book's labelled real faults, each with the claims that stand for it."""
    files = {Path(path).name for path in (book.path, *book.parts)}
    return [
        (label, [c for c in book.claims if label.matches(c) and status_of(c, labels) == REAL])
        for label in labels
        if label.label == REAL and label.file in files
    ]
