"""The time limit on one claim, inside the worker. It needs no signals, so it works on Windows.

A thread interrupts Python code that overruns. Native code cannot be interrupted that way, so the
worker also tells its supervisor which claim it is on, and the supervisor kills it if need be.
"""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Mapping
from typing import TypeVar

from derive.errors import DeriveError, Undecidable

T = TypeVar("T")


class _Overrun(BaseException):
    """Not an Exception, so that no library can swallow it."""


def overrun(seconds: float) -> str:
    return f"it ran into the time limit of {seconds:g} s; --time-limit raises it"


class TimeGuard:
    def __init__(self, announce: Callable[[str], None]) -> None:
        self._announce = announce
        self._thread = threading.get_ident()
        self._lock = threading.Lock()
        #: Stands for the piece of work in hand, if there is one.
        self._turn: object = None
        self.seconds, self._claims = 0.0, 1.0
        #: Claims that stopped an earlier attempt at this job, with the reason to give for each.
        self.skipped: Mapping[str, str] = {}
        #: Whether a result depended on the machine, and so must not be cached.
        self.intervened = False
        threading.Thread(target=self._watch, daemon=True).start()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._in_copy)

    def _in_copy(self) -> None:
        """A copy that works ahead has no limit and no supervisor: the original never waits for it."""
        self._announce, self._lock = lambda _: None, threading.Lock()

    def _watch(self) -> None:
        """By processor time, so that a busy machine does not change a verdict."""
        seen, since = None, 0.0
        while True:
            time.sleep(0.05)
            with self._lock:
                if self._turn is not seen:
                    seen, since = self._turn, time.process_time()
                elif seen is not None and time.process_time() - since > self.seconds * self._claims:
                    import ctypes

                    self._turn = None
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(
                        ctypes.c_ulong(self._thread), ctypes.py_object(_Overrun)
                    )

    def __call__(self, key: str, work: Callable[[], T], claims: float = 1) -> T:
        """Work that counts as many claims, such as a long table, has the time of them all."""
        if key in self.skipped:
            self.intervened = True
            raise Undecidable(self.skipped[key])
        self._announce(key if claims < 1.5 else "")
        self._claims = claims
        try:
            try:
                self._turn = object()
                return work()
            finally:
                with self._lock:
                    self._turn = None
        except _Overrun:
            self.intervened = True
            raise Undecidable(overrun(self.seconds)) from None
        except (MemoryError, RecursionError, OverflowError):
            raise Undecidable("it is too large to judge") from None
        except DeriveError:
            raise
        except Exception as error:
            raise Undecidable(
                f"Derive failed on it ({type(error).__name__}: {error}); please report this"
            ) from None
