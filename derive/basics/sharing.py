"""Spare cores work ahead in forked copies of this process, and send back what they find.

Only results that depend on nothing but their key are shared. One that has not arrived is worked
out as usual, so the output is the same on any number of cores.
"""

from __future__ import annotations

import os
import signal
import sys
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

T = TypeVar("T")
#: Elsewhere, a process that has threads cannot fork safely.
CAN_FORK = sys.platform == "linux"


class Shared:
    def __init__(self) -> None:
        self.is_active = False
        self._known: dict[Hashable, Any] = {}
        self._sources: list[Connection] = []
        self._sink: Connection | None = None

    def get(
        self, key: Hashable, work: Callable[[], T], can_travel: Callable[[T], bool] = lambda _: True
    ) -> T:
        """`can_travel` tells whether a result is plain data."""
        if self._sink is None:
            return self._known[key] if key in self._known else work()
        found = work()
        if can_travel(found):
            self._known[key] = found
        return found

    def exchange(self) -> None:
        """A copy sends what is new. The original takes what has come, and never waits for more."""
        if self._sink and self._known:
            self._sink.send(self._known)
            self._known = {}
        for source in self._sources[:]:
            try:
                while source.poll():
                    self._known.update(source.recv())
            except (EOFError, OSError):
                self._sources.remove(source)

    @contextmanager
    def helped_by(self, tasks: Iterable[Callable[[], object]]) -> Iterator[None]:
        """Each task runs in a copy, until it ends or the block does."""
        with ExitStack() as stack:
            for task in tasks if CAN_FORK else ():
                with suppress(OSError):
                    self._fork(task, stack)
            yield
        self.is_active, self._known, self._sources = False, {}, []

    def _fork(self, task: Callable[[], object], stack: ExitStack) -> None:
        from multiprocessing import Pipe

        source, sink = Pipe(duplex=False)
        self.is_active = True
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            child = os.fork()
        if not child:
            try:
                source.close()
                self._sink, self._sources = sink, []
                task()
                self.exchange()
            finally:
                os._exit(0)
        sink.close()
        self._sources.append(source)
        stack.callback(source.close)
        stack.callback(os.waitpid, child, 0)
        stack.callback(os.kill, child, signal.SIGKILL)
