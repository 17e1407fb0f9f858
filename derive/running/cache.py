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

from derive.basics.files import load_sealed, store_sealed
from derive.basics.places import engine_digest
from derive.running.inputs import package_folders, stamp, state, states
from derive.running.jobs import Job
from derive.running.supervisor import Reply


def folder() -> Path:
    if chosen := os.environ.get("DERIVE_CACHE_DIR"):
        return Path(chosen)
    base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(base or os.path.expanduser("~/.cache"), "derive")


def _changed_since(path: str, moment: float) -> bool:
    """The time of the last change of status also shows a file that was moved into place."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return False
    return any(moment <= each <= time.time() for each in (status.st_mtime, status.st_ctime))


def _libraries() -> list[str]:
    """Installing, upgrading or removing a package changes the folder that it is in."""
    return [stamp(folder) for folder in package_folders()]


class Entry:
    """The cache's slot for one job, fixed before the job runs."""

    def __init__(self, job: Job) -> None:
        self.started = time.time()
        setting = [engine_digest(), sys.version, _libraries(), asdict(job), state("read", job.path)]
        if job.path.endswith(".py"):
            # These decide which files a check file's names and imports mean.
            setting += [os.getcwd(), os.environ.get("PYTHONPATH", "")]
        self.key = sha256(json.dumps(setting, sort_keys=True).encode()).hexdigest()
        # One slot for each file and kind of run, so that the cache does not grow with every edit.
        kind = (job.details, bool(job.choices), bool(job.drafts))
        slot = sha256(repr((job.path, job.shown, kind)).encode()).hexdigest()[:32]
        self.path = folder() / f"{slot}.json"

    def load(self) -> Reply | None:
        with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
            if body := load_sealed(self.path, self.key):
                reply: Reply = json.loads(body)
                if reply["states"] == states(reply["inputs"]):
                    return reply
        return None

    def store(self, reply: Reply) -> None:
        if not reply["repeatable"] or reply["engine"] != engine_digest():
            return
        with suppress(OSError):
            body = json.dumps(reply | {"states": states(reply["inputs"])}).encode()
            if not any(_changed_since(path, self.started) for path in reply["inputs"]["read"]):
                store_sealed(self.path, self.key, body)
