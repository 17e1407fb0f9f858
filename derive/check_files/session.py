"""The run of one check file, and the faults that it meets."""

from __future__ import annotations

import sys
import traceback
from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path

from derive.check_files.idle import idle_calls
from derive.context.plan import Call, Plan
from derive.errors import DeriveError
from derive.reading.text import Text


@dataclass
class Session:
    """The run of one check file: where its transcriptions are, and the audits that it has made."""

    root: Path
    #: What places in that folder are reported relative to.
    shown_root: str
    defaults: Mapping[str, str]
    overrides: Mapping[str, str]
    audits: list[tuple[Text, Plan]] = field(default_factory=list)
    #: Faults of the check file that do not stop it.
    faults: list[tuple[Call, str]] = field(default_factory=list)
    #: Calls that have no effect, and do no harm.
    notes: list[tuple[Call, str]] = field(default_factory=list)

    def note_idle_calls(self) -> None:
        for audit in self.audits:
            for idle, why, is_fault in idle_calls(*audit):
                (self.faults if is_fault else self.notes).append((idle.call, why))


SESSION: ContextVar[Session | None] = ContextVar("session", default=None)


def this_call() -> Call:
    frames = traceback.walk_stack(sys._getframe())
    return tuple((frame.f_code.co_filename, line) for frame, line in frames)[::-1]


def fault(message: str) -> None:
    """In a run it is reported, and the rest is still checked."""
    session = SESSION.get()
    if session is None:
        raise DeriveError(message)
    session.faults.append((this_call(), message))
