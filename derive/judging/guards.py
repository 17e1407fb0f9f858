"""How judging is kept within the time limit."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol, TypeVar

T = TypeVar("T")


class Guard(Protocol):
    """Runs one piece of work within the time of so many claims; raises Undecidable where it cannot."""

    def __call__(self, key: str, work: Callable[[], T], claims: float = 1) -> T: ...
