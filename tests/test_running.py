"""Limits, workers, the cache and the cluster."""

import json
import os
import py_compile
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

from benchmarks.equalities import as_document, equalities
from derive.errors import DeriveError
from derive.running import cluster
from derive.running.api import audit
from derive.running.cache import Entry
from derive.running.config import Options
from derive.running.project import select
from tests.helpers import claims

AFTER = "\n\n$$2 + 2 = 5$$\n"


@pytest.mark.parametrize(
    "latex",
    [
        "9^{9^{9^{9^9}}} = 1",
        "99999999999! = 1",
        "(" * 20_000 + "1" + ")" * 20_000 + " = 1",
        "{" * 20_000 + "1" + "}" * 20_000 + " = 1",
        "\\sqrt" * 5_000 + "2 = 1",
        "\\frac{1}{0} = 1",
        "\\frac{1}{2 = 1",
        "1" * 5_000 + " = 1 + 1",
        "(a + b + c + d + x + y)^{900} = (y + x + d + c + b + a)^{900} + 0 a^{9^{9^9}}",
        "\\sum_{k=1}^{10^{12}} k = 1",
        "\\frac{d}{dx} x^{9^{9^{9}}} = x",
    ],
    ids=lambda latex: latex[:20],
)
def test_a_bad_claim_costs_only_itself(folder, latex):
    folder.write("book.md", f"$${latex}$${AFTER}")
    first, second = folder.claims("book.md")
    assert first["verdict"] in ("unchecked", "unread") and "please report" not in first["reason"]
    assert second["verdict"] == "erratum"


@pytest.mark.parametrize(
    "macros",
    [r"\def\a{\a}", r"\def\a{\a\a}", r"\def\a{\b x}\def\b{\a\a}", r"\newcommand{\a}[1]{\a{#1#1}}"],
)
def test_a_recursive_macro_costs_one_claim(macros):
    found = claims(f"{macros}\n$\\a{{1}} = 1${AFTER}", "book.tex")
    assert [claim.verdict for claim in found] == ["unread", "erratum"] and "\\" in found[0].reason


def project_with(folder, body):
    """A check file whose integral does what `body` says, while a claim is being judged."""
    folder.write("transcriptions/book.md", "$$\\int x \\, dx = 1 \\quad (1)$$" + AFTER)
    folder.write(
        "checks/book.py",
        f"import os\nfrom derive import Audit\ndef integral(*_):\n    {body}\nA = "
        f"Audit('book')\nA.follows('1', given={{}}, integrals={{A.symbols('x'): integral}})",
    )


@pytest.mark.parametrize(
    "body", ["while True: pass", "sum(range(10**13))"], ids=["python", "native"]
)
def test_the_time_limit_gives_unchecked(folder, body):
    project_with(folder, body)
    first, second = folder.claims("--time-limit", 0.5)
    assert (first["verdict"], "time limit" in first["reason"], second["verdict"]) == (
        "unchecked",
        True,
        "erratum",
    )


def test_a_crash_is_placed_and_loses_nothing_else(folder):
    project_with(folder, "os._exit(11)")
    done = folder.run("check")
    assert done.returncode == 2 and "transcriptions/book.md:1: the worker crashed" in done.stderr
    assert "2 + 2 = 5" in done.stdout


def library(folder, count, size=12):
    for index in range(count):
        folder.write(f"books/{index:02}.md", as_document(equalities(size, index)))


def test_output_does_not_depend_on_the_number_of_workers(folder):
    library(folder, 9)
    one, three = (
        folder.run("check", "books", "--no-cache", "--format", "json", "--jobs", jobs).stdout
        for jobs in (1, 3)
    )
    assert one == three and len(json.loads(one)["claims"]) == 108


COUNTING = """import os, pathlib
from derive import Audit
from _helper import FACTOR
os.mkdir(f"run-{os.getpid()}")
A = Audit("book")
A.follows("1", given={A.symbols("x"): FACTOR * int(pathlib.Path("checks/value.txt").read_text())})
"""


def test_the_cache_is_used_and_never_changes_a_verdict(folder):
    cache = {"DERIVE_CACHE_DIR": str(folder.path / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
    files = {
        "transcriptions/book.md": "$$x = 600 \\quad (1)$$",
        "checks/book.py": COUNTING,
        "checks/_helper.py": "FACTOR = 20",
        "checks/value.txt": "30",
    }
    for name, content in files.items():
        folder.write(name, content)
    assert folder.verdicts(**cache) == folder.verdicts(**cache) == ["proved"]
    assert len(list(folder.path.glob("run-*"))) == 1
    for name, content in files.items():
        folder.write(
            name,
            content.replace("600", "900")
            .replace("20", "25")
            .replace("30", "35")
            .replace("FACTOR *", "2 * FACTOR *"),
        )
        assert folder.verdicts(**cache) == ["erratum"], name
        folder.write(name, content)
        assert folder.verdicts(**cache) == ["proved"]
    (entry,) = (folder.path / "cache").iterdir()
    for damage in (entry.read_bytes().replace(b"proved", b"unread"), b"", b"\x80\x04junk"):
        entry.write_bytes(damage)
        assert folder.verdicts(**cache) == ["proved"]
    assert folder.verdicts(DERIVE_CACHE_DIR=str(folder.write("a-file", "") / "cache")) == ["proved"]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def started(folder, stack, *arguments, **options):
    process = subprocess.Popen(
        [sys.executable, "-m", *arguments],
        cwd=folder.path,
        text=True,
        # A shell starts a job in the background with SIGINT ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **{"stderr": subprocess.DEVNULL} | options,
    )
    stack.enter_context(process)
    stack.callback(process.kill)
    return process


def test_an_interrupted_run_resumes(folder, monkeypatch):
    cache = folder.path / "cache"
    monkeypatch.setenv("DERIVE_CACHE_DIR", str(cache))
    library(folder, 12, size=70)
    with ExitStack() as stack:
        process = started(
            folder, stack, "derive", "report", "books", "-o", "out.html", stderr=subprocess.PIPE
        )
        wait_for(lambda: list(cache.glob("*.json")))
        process.send_signal(signal.SIGINT)
        assert process.wait() == 130 and "Traceback" not in process.stderr.read()
    assert not (folder.path / "out.html").exists()
    kept = {path: path.stat().st_mtime_ns for path in cache.glob("*.json")}
    folder.run("latex", "books", "-o", "out.tex")
    assert (
        kept == {path: path.stat().st_mtime_ns for path in kept}
        and len(list(cache.glob("*.json"))) == 12
    )


def is_running(pid):
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    return False


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(("name", "status"), [("SIGTERM", 2), ("SIGHUP", 2), ("SIGKILL", -9)])
def test_a_signal_leaves_no_worker(folder, name, status):
    folder.write("busy.py", "import os\nprint(os.getpid(), flush=True)\nsum(range(10**11))")
    with ExitStack() as stack:
        process = started(folder, stack, "derive", "check", "busy.py", stderr=subprocess.PIPE)
        worker = int(process.stderr.readline())
        process.send_signal(getattr(signal, name))
        assert process.wait() == status
        wait_for(lambda: not is_running(worker))
        assert status < 0 or process.stderr.read().startswith(f"error: stopped by {name}")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("command", ["check", "fix"])
def test_a_full_disk_gives_a_message(folder, command):
    folder.write("book.md", "$$6,5 \\cdot 0,297 = 1,39$$")
    with ExitStack() as stack:
        streams = {"stdout": stack.enter_context(open("/dev/full", "w")), "stderr": subprocess.PIPE}
        process = started(folder, stack, "derive", command, "book.md", **streams)
        message = "error: the output cannot be written: No space left on device\n"
        assert (process.stderr.read(), process.wait()) == (message, 2)


def test_helpers_and_data_anywhere_reach_every_check_file(folder, monkeypatch):
    """With bytecode that passes for current, and with one worker for both check files."""
    monkeypatch.chdir(folder.path)
    monkeypatch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
    model = (
        "import glob, os\nK = 3 + int(open('data/k.txt').read()) + len(glob.glob('more/*'))"
        " + os.path.exists('flag') + int(os.environ.get('EXTRA', 0))"
    )
    helper = folder.write("lib/model.py", model)
    py_compile.compile(helper)
    folder.write("data/k.txt", "0")
    for name in "ab":
        folder.write(f"transcriptions/{name}.md", "$$B = 3 p \\tag{1}$$")
        folder.write(
            f"checks/{name}.py",
            "import sys\nsys.path.insert(0, 'lib')\nfrom model import K\nfrom derive import Audit\n"
            f"a = Audit('{name}')\nB, p = a.symbols('B p')\na.follows('1', given={{B: K * p}})",
        )
    jobs = select([], False, Options()).jobs

    def verdicts():
        return [work.claims[0].verdict for work in audit([], False, Options(jobs=1))]

    def cached():
        return [Entry(job).load() is not None for job in jobs]

    assert verdicts() == ["proved"] * 2 and cached() == [True] * 2
    for name in ("data/k.txt", "more/one", "flag"):
        path = folder.write(name, "1")
        assert cached() == [False] * 2, name
        folder.write(name, "0") if name == "data/k.txt" else path.unlink()
        shutil.rmtree("more", ignore_errors=True)
        assert cached() == [True] * 2, name
    with monkeypatch.context() as patch:
        patch.setenv("EXTRA", "1")
        assert cached() == [False] * 2
    before = helper.stat()
    helper.write_text(model.replace("3", "4"))
    os.utime(helper, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert verdicts() == ["erratum"] * 2


def test_a_check_file_that_runs_a_program_is_not_cached(folder):
    book = folder.write("book.md", "$$2 + 2 = 4$$")
    check = folder.write(
        "check.py", f"import os\nfrom derive import Audit\nos.system('exit')\nAudit({str(book)!r})"
    )
    (work,) = audit([str(check)], False, Options())
    (job,) = select([str(check)], False, Options()).jobs
    assert not work.problems and Entry(job).load() is None


def test_a_cluster_that_loses_a_worker(folder, monkeypatch):
    distributed = pytest.importorskip("distributed")
    library(folder, 8, size=60)
    options = ["check", "books", "--no-cache", "--format", "json"]
    local, file = ["--host", "127.0.0.1", "--no-dashboard"], folder.path / "scheduler.json"
    with ExitStack() as stack:
        started(
            folder,
            stack,
            "distributed.cli.dask_scheduler",
            *local,
            "--port",
            "0",
            "--dashboard-address",
            "127.0.0.1:0",
            "--scheduler-file",
            str(file),
        )
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        workers = [
            started(
                folder,
                stack,
                "distributed.cli.dask_worker",
                address,
                *local,
                "--nthreads",
                "1",
                "--no-nanny",
            )
            for _ in range(2)
        ]
        client = stack.enter_context(distributed.Client(address))
        client.wait_for_workers(2, timeout=120)
        run = started(
            folder, stack, "derive", *options, "--scheduler", address, stdout=subprocess.PIPE
        )
        wait_for(lambda: all(client.processing().values()))
        workers[0].kill()
        assert run.communicate(timeout=200)[0] == folder.run(*options).stdout
        assert run.returncode == 1
        # The test's own process is the client from here on, so that it can differ and be brief.
        with monkeypatch.context() as patch, pytest.raises(DeriveError, match="another Derive"):
            patch.setattr(cluster, "engine_digest", lambda: "another")
            cluster.connect(address, 1, stack)
        monkeypatch.setattr(cluster, "_SECONDS_TO_RETURN", 0)
        remote, _ = cluster.connect(address, 1, stack)
        workers[1].kill()
        (job,) = select([str(folder.path / "books/00.md")], False, Options()).jobs
        reply = remote(job)
        assert "has no worker left" in reply["works"][0]["problems"][0] and not reply["repeatable"]
