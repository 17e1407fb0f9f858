"""A document that is audited again and again with edits, in this process."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypeVar

from benchmarks.results import ClaimData, is_flagged
from derive.basics import limits
from derive.context.plan import Plan, apply_mend
from derive.errors import Undecidable
from derive.pipeline import audit_text
from derive.reading.formats import read_document
from derive.reading.places.encodings import read_text
from derive.reading.text import Text, interpret
from derive.running.config import configured
from derive.running.guard import TimeGuard

T = TypeVar("T")


@cache
def time_limit() -> TimeGuard:
    """One for each process, since it keeps a thread."""
    guard = TimeGuard(lambda _: None)
    guard.seconds = limits.SECONDS_PER_CLAIM
    return guard


@dataclass(frozen=True)
class Audited:
    text: Text
    #: Those of the document's own file: offsets in a file that it reads in mean other places.
    claims: list[ClaimData]


class Subject:
    """A document, with its check file's plan if it has one. The mechanics is derived only once.

    `claims` spares the first audit where it has been made already.
    """

    def __init__(
        self, path: Path, plan: Plan | None = None, claims: list[ClaimData] | None = None
    ) -> None:
        self.path, self.plan = path, plan
        self.content = read_text(path)[0]
        self._spared: set[str] = set()
        self.clean = (
            self.audit(self.content)
            if claims is None
            else Audited(self.read(self.content), self._own(claims))
        )
        if plan:
            # Most of the time goes on the work's own errata, whose repairs are known by now.
            errata = filter(is_flagged, self.clean.claims)
            self._spared = {f"repair {claim['id'].partition('/')[2]}" for claim in errata}

    def _guard(self, key: str, work: Callable[[], T], claims: float = 1) -> T:
        if key in self._spared:
            raise Undecidable("not needed")
        return time_limit()(key, work, claims)

    def _own(self, claims: list[ClaimData]) -> list[ClaimData]:
        return [claim for claim in claims if claim["file"] == str(self.path)]

    def read(self, content: str) -> Text:
        document = read_document(content, str(self.path), self.path)
        defaults = {} if self.plan else configured(self.path.parent)
        settled = {"precision", *document.notation.settings}
        settings = {key: value for key, value in dict(defaults).items() if key not in settled}
        text = interpret(document, self.path.stem, settings)
        for names, how, _ in self.plan.mends if self.plan else []:
            apply_mend(text, names, how)
        return text

    def audit(self, content: str) -> Audited:
        text = self.read(content)
        work = audit_text(text, self.plan, guard=self._guard)
        return Audited(text, self._own([claim.to_json() for claim in work.claims]))
