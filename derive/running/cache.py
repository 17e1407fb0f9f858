"""Results by content. Entries are checksummed JSON in the user's own cache folder, never code."""

from __future__ import annotations

import json
import os
import sys
import time
from contextlib import suppress
from dataclasses import asdict
from hashlib import sha256
from pathlib import Path

from derive import limits
from derive.files import write_atomically
from derive.places import engine_digest
from derive.running.project import Job
from derive.running.supervisor import Reply


def folder() -> Path:
    if chosen := os.environ.get("DERIVE_CACHE_DIR"):
        return Path(chosen)
    base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(base or os.path.expanduser("~/.cache"), "derive")


def _digest(path: str) -> str:
    try:
        if not os.path.isfile(path) or os.path.getsize(path) > limits.FILE_BYTES:
            return ""
        return sha256(Path(path).read_bytes()).hexdigest()
    except (OSError, ValueError):
        return ""


def _changed_since(path: str, moment: float) -> bool:
    return os.path.exists(path) and moment <= os.path.getmtime(path) <= time.time()


class Entry:
    """The cache's slot for one job, fixed before the job runs."""

    def __init__(self, job: Job) -> None:
        self.job, self.started = job, time.time()
        self.key = sha256(
            json.dumps(
                [engine_digest(), sys.version, asdict(job), _digest(job.path)], sort_keys=True
            ).encode()
        ).hexdigest()
        # One slot for each file and kind of run, so that the cache does not grow with every edit.
        self.path = (
            folder()
            / f"{sha256(repr((job.path, job.shown, job.details)).encode()).hexdigest()[:32]}.json"
        )

    def _seal(self, body: bytes) -> bytes:
        return sha256(self.key.encode() + body).hexdigest().encode()

    def load(self) -> Reply | None:
        with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
            seal, _, body = self.path.read_bytes().partition(b"\n")
            if seal == self._seal(body):
                reply: Reply = json.loads(body)
                if all(_digest(path) == digest for path, digest in reply["inputs"].items()):
                    return reply
        return None

    def store(self, reply: Reply) -> None:
        with suppress(OSError):
            if reply["repeatable"] and not any(
                _changed_since(path, self.started) for path in (self.job.path, *reply["inputs"])
            ):
                body = json.dumps(
                    reply | {"inputs": {path: _digest(path) for path in reply["inputs"]}}
                ).encode()
                self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                write_atomically(self.path, self._seal(body) + b"\n" + body)
