"""Watch what a job takes from outside, and keep one check file's imports from reaching the next.

A check file is any Python, so its inputs can only be seen while it runs.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cache
from importlib import invalidate_caches
from importlib.machinery import ExtensionFileLoader, SourceFileLoader
from types import FrameType
from typing import Any

from derive.running.inputs import Inputs, is_engine, is_installed

_READING = {
    "open": "read",
    "sqlite3.connect": "read",
    "os.listdir": "listed",
    "os.scandir": "listed",
}
#: After these, nobody can tell what was read.
_OPAQUE = frozenset(
    "subprocess.Popen os.system os.exec os.fork os.spawn os.posix_spawn socket.connect".split()
)
#: Every check file imports these, and they read none of the user's files.
_SHARED = frozenset({"derive", "sympy", "mpmath"})


@dataclass
class Seen:
    names: dict[str, set[str]] = field(
        default_factory=lambda: {
            "read": set(),
            "listed": set(),
            "probed": set(),
            "variables": set(),
        }
    )
    #: False if the job may have read what is not in `names`.
    is_complete: bool = True
    #: Whether it imported a module that cannot be unloaded, so that the next job needs a new process.
    leaves_state: bool = False

    def note(self, kind: str, path: object) -> None:
        if isinstance(path, str | bytes | os.PathLike):
            name = os.fsdecode(path)
            # Not normalised: ".." after a symbolic link is not the folder before it.
            self.names[kind].add(name if os.path.isabs(name) else os.path.join(os.getcwd(), name))

    def inputs(self, also_read: Iterable[str]) -> Inputs:
        def matters(kind: str, name: str) -> bool:
            if kind == "variables":
                return True
            is_known = is_engine if kind == "read" else is_installed
            return not (is_known(name) or _is_bytecode(name))

        kept = {kind: {n for n in names if matters(kind, n)} for kind, names in self.names.items()}
        kept["read"].update(also_read)
        return {kind: sorted(names) for kind, names in kept.items()}


_watched: list[Seen] = []


def _is_bytecode(path: str) -> bool:
    return "__pycache__" in path.split(os.sep) or path.startswith(sys.pycache_prefix or "\0")


@cache
def _listen() -> None:
    """An audit hook cannot be removed, so there is one for all jobs."""

    def hook(event: str, arguments: tuple[Any, ...]) -> None:
        if event in _READING and _watched:
            _watched[-1].note(_READING[event], "." if arguments[0] is None else arguments[0])
        elif event in _OPAQUE and _watched:
            _watched[-1].is_complete = False

    sys.addaudithook(hook)


def _wrap(stack: ExitStack, owner: object, name: str, before: Callable[..., None]) -> None:
    original = getattr(owner, name)

    def wrapper(*arguments: Any, **options: Any) -> Any:
        if arguments:
            before(*arguments)
        return original(*arguments, **options)

    setattr(owner, name, wrapper)
    stack.callback(setattr, owner, name, original)


def _importer_is_installed() -> bool:
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").startswith(
        (__name__, "importlib", "_frozen_importlib")
    ):
        frame = frame.f_back
    path = frame.f_code.co_filename if frame else ""
    return path.startswith("<frozen") or is_installed(path)


def _watch_imports(seen: Seen, stack: ExitStack) -> None:
    def note(loader: SourceFileLoader | ExtensionFileLoader) -> None:
        if loader.name.partition(".")[0] in _SHARED or is_engine(loader.path):
            return
        seen.note("read", loader.path)
        stays = isinstance(loader, ExtensionFileLoader) or is_installed(loader.path)
        seen.leaves_state |= stays and not _importer_is_installed()

    def get_code(loader: SourceFileLoader, name: str) -> Any:
        note(loader)
        if is_installed(loader.path):
            return from_bytecode(loader, name)
        # Bytecode passes for current if the source has the same size and the same second.
        return loader.source_to_code(loader.get_data(loader.path), loader.path)

    from_bytecode = SourceFileLoader.get_code
    SourceFileLoader.get_code = get_code  # type: ignore[assignment,method-assign]
    stack.callback(delattr, SourceFileLoader, "get_code")
    _wrap(stack, ExtensionFileLoader, "create_module", lambda loader, *_: note(loader))
    # So that each job lists the folders that it imports from.
    invalidate_caches()


def _is_helper(module: object) -> bool:
    attributes = getattr(module, "__dict__", {})
    places = [attributes["__file__"]] if attributes.get("__file__") else attributes.get("__path__")
    return any(not is_installed(str(place)) for place in places or ())


def _restore(modules: set[str], folder: str, environment: dict[str, str]) -> None:
    for name in [n for n in sys.modules.keys() - modules if _is_helper(sys.modules[n])]:
        del sys.modules[name]
    os.chdir(folder)
    if os.environ != environment:
        os.environ.clear()
        os.environ.update(environment)


@contextmanager
def watching(runs_code: bool) -> Iterator[Seen]:
    """For a worker process only: it replaces functions of the standard library meanwhile."""
    seen = Seen()
    with ExitStack() as stack:
        if runs_code:
            stack.callback(_restore, set(sys.modules), os.getcwd(), dict(os.environ))
            _listen()
            _watched.append(seen)
            stack.callback(_watched.pop)
            _watch_imports(seen, stack)
            variables = seen.names["variables"]
            _wrap(stack, type(os.environ), "__getitem__", lambda _, name: variables.add(name))
        # No audit event tells of these.
        for name in ("stat", "readlink", "access"):
            _wrap(stack, os, name, lambda path, *_: seen.note("probed", path))
        yield seen
