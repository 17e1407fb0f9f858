"""Bars on a terminal: one for the files, and one for the pages of each scan that is being read."""

from __future__ import annotations

import os
import sys
from typing import Any

from derive.running.jobs import Job


def _bar(**looks: Any) -> Any:
    from tqdm import tqdm

    return tqdm(leave=False, **looks)


class Progress:
    def __init__(self, files: int) -> None:
        self._is_shown = sys.stderr.isatty()
        if self._is_shown:
            self._files = _bar(total=files, unit="file", desc="checking")
        self._scans: dict[str, Any] = {}

    def count_file(self) -> None:
        if self._is_shown:
            self._files.update()

    def show_pages(self, job: Job, done: int, total: int) -> None:
        bar: Any = self._scans.get(job.path)
        if done >= total:
            if self._scans.pop(job.path, None) is not None:
                bar.close()
        elif bar is not None:
            bar.update(done - bar.n)
        elif self._is_shown:
            name = f"reading {os.path.basename(job.path)}"
            self._scans[job.path] = _bar(total=total, initial=done, unit="page", desc=name)

    def close(self) -> None:
        bars = [*self._scans.values(), self._files] if self._is_shown else []
        self._is_shown, self._scans = False, {}
        for bar in bars:
            bar.close()
