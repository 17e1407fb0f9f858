import contextlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

from derive.cli import main
from derive.running.perform import perform
from derive.running.supervisor import Supervisor

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

# The programs there are run by tests, each in its own folder.
collect_ignore = ["data"]

ROOT = Path(__file__).parent.parent
# One cache for the whole run, so that the bundled works are derived once and the user's stays
# clean.
if "PYTEST_XDIST_WORKER" not in os.environ:
    _CACHE = tempfile.TemporaryDirectory(prefix="derive-cache-")
    os.environ["DERIVE_CACHE_DIR"] = _CACHE.name


@pytest.hookimpl(tryfirst=True)
def pytest_sessionstart(session):
    """Each of pytest's workers collects the claims, so they are derived before any starts."""
    if session.config.getoption("--derive") and session.config.getoption("numprocesses", None):
        Folder(ROOT).run("check")


class Folder:
    """A user's folder, with the command line run in it."""

    def __init__(self, path):
        self.path = path

    def write(self, name, content):
        path = self.path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def run(self, *arguments, **environment):
        command = [sys.executable, "-m", "derive", *map(str, arguments)]
        return subprocess.run(
            command,
            cwd=self.path,
            env=os.environ | environment,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=300,
        )

    def claims(self, *arguments, **environment):
        return json.loads(self.run("check", "--format", "json", *arguments, **environment).stdout)[
            "claims"
        ]

    def verdicts(self, *arguments, **environment):
        return [claim["verdict"] for claim in self.claims(*arguments, **environment)]


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


@pytest.fixture
def in_process(monkeypatch, capfd):
    """For tests that are not about workers or the cache: two processes take a second to start."""

    def run_job(supervisor, job):
        done = perform(job)
        reply = {"works": [work.to_json() for work in done.works], "repeatable": False}
        return json.loads(json.dumps(reply | {"inputs": {"read": [job.path, *done.inputs]}}))

    def run(folder, *arguments, **environment):
        if environment:
            return apart(folder, *arguments, **environment)
        capfd.readouterr()
        with contextlib.chdir(folder.path):
            try:
                status = main([*map(str, arguments)])
            except SystemExit as stop:
                status = stop.code
        return subprocess.CompletedProcess(arguments, status, *capfd.readouterr())

    apart = Folder.run
    monkeypatch.setattr(Supervisor, "run", run_job)
    monkeypatch.setattr(Folder, "run", run)


@pytest.fixture(scope="session")
def bundled():
    """The claims of the bundled works, by id."""
    return {claim["id"]: claim for claim in Folder(ROOT).claims()}
