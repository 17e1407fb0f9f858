"""What the program that reads a book gives to its OCR."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Means:
    cores: int = os.cpu_count() or 1
    #: Where pages are kept once they are read.
    cache: Path | None = None
    #: Is told how many pages are done, and of how many.
    report: Callable[[int, int], object] = lambda done, total: None


MEANS = ContextVar[Means]("means")
