"""Regular expressions that are compiled on first use. Derive has hundreds, and a text needs few."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cached_property
from typing import Any, cast


class _Deferred:
    def __init__(self, source: str | Callable[[], str], flags: int) -> None:
        self._source, self._flags = source, flags

    @cached_property
    def pattern(self) -> str:
        return self._source if isinstance(self._source, str) else self._source()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        # Kept as an attribute, so that later calls go straight to the compiled expression.
        found = vars(self)[name] = getattr(re.compile(self.pattern, self._flags), name)
        return found


def regex(source: str | Callable[[], str], flags: int = 0) -> re.Pattern[str]:
    """Use it by its methods: the functions of `re` do not take it.

    >>> regex("[a-z]+", re.I).findall("2 Sin x")
    ['Sin', 'x']
    """
    return cast("re.Pattern[str]", _Deferred(source, flags))
