"""Time Derive as whole processes, beside its peers: python -m benchmarks.speed [--book FILE]"""

from __future__ import annotations

import argparse
import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks.equalities import as_document, equalities
from benchmarks.revisions import REPOSITORY, unpack

DERIVE = [sys.executable, "-m", "derive"]
CHECK = [*DERIVE, "check", "--format", "json"]


@dataclass(frozen=True)
class Run:
    seconds: float
    output: str
    #: The most that the command's processes held together, sampled every 20 ms.
    megabytes: float


def _resident(pid: int) -> int:
    try:
        own = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        children = " ".join(
            path.read_text() for path in Path(f"/proc/{pid}/task").glob("*/children")
        )
    except OSError:
        return 0
    return own + sum(_resident(int(child)) for child in children.split())


def run(command: list[str], cores: int, repeats: int = 1, checkout: Path | None = None) -> Run:
    """The fastest of `repeats` runs, on so many cores, of this Derive or another. Needs Linux."""
    runs = []
    for _ in range(repeats):
        with tempfile.TemporaryFile("w+") as output:
            pin = partial(os.sched_setaffinity, 0, sorted(os.sched_getaffinity(0))[:cores])
            start, peak = time.perf_counter(), 0
            process = subprocess.Popen(
                command,
                stdout=output,
                preexec_fn=pin,
                cwd=checkout,
                env=os.environ | ({"PYTHONPATH": str(checkout)} if checkout else {}),
            )
            while process.poll() is None:
                peak = max(peak, _resident(process.pid))
                time.sleep(0.002 if time.perf_counter() - start < 0.2 else 0.02)
            seconds = time.perf_counter() - start
            if process.returncode not in (0, 1):
                raise SystemExit(f"{' '.join(command)} failed")
            output.seek(0)
            runs.append(Run(seconds, output.read(), peak / 1e6))
    return min(runs, key=lambda each: each.seconds)


def against_peers(count: int, folder: Path, python: str | None, earlier: Path | None) -> float:
    cases = equalities(count)
    (folder / "cases.json").write_text(json.dumps(cases))
    (folder / "cases.md").write_text(as_document(cases))
    command = [*CHECK, "--no-cache", "--jobs", "1", str(folder / "cases.md")]
    ours = run(command, 1, 3)
    verdicts = {"proved": True, "confirmed": True, "erratum": False, "imprecise": False}
    found = [verdicts.get(claim["verdict"]) for claim in json.loads(ours.output)["claims"]]

    def score(answers: list[bool | None]) -> str:
        right = sum(answer == true for answer, (_, _, true) in zip(answers, cases, strict=True))
        return f"{right} right, {count - right - answers.count(None)} wrong, {answers.count(None)} undecided"

    print(f"{count} equalities, Derive: {ours.seconds:.2f} s; {score(found)}")
    if earlier:
        print(f"  the other commit: {run(command, 1, 3, earlier).seconds:.2f} s")
    if python:
        peer = Path(__file__).with_name("peers.py")
        theirs = run([python, str(peer), str(folder / "cases.json")], 1)
        print(
            f"  Math-Verify: {theirs.seconds:.1f} s, {theirs.seconds / ours.seconds:.1f} times as "
            f"long; {score(json.loads(theirs.output))}"
        )
    return ours.seconds


def on_two_cores(target: str, earlier: Path | None) -> None:
    first, again = run([*CHECK, target], 2), run([*CHECK, target], 2)
    print(
        f"{Path(target).name}: {first.seconds:.1f} s, {first.megabytes:.0f} MB; from the cache "
        f"{again.seconds:.2f} s"
    )
    if target != "--bundled":
        alone = run([*CHECK, "--no-cache", target], 1)
        same = "the same" if alone.output == first.output else "ANOTHER"
        print(f"  on one core: {alone.seconds:.1f} s, with {same} output")
        if earlier and target.endswith((".tex", ".md")):
            other = run([*CHECK, "--no-cache", target], 2, 1, earlier)
            print(f"  the other commit: {other.seconds:.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--book", action="append", default=[], help="a large file to time")
    parser.add_argument("--since", metavar="REV", help="also time another commit")
    parser.add_argument(
        "--peers", metavar="PYTHON", help="a Python that has math-verify[antlr4_11_0]"
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["DERIVE_CACHE_DIR"] = str(folder / "cache")
        # As in an installed package, the bytecode is there before anything is timed.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        earlier = folder / "earlier" if arguments.since else None
        if earlier:
            earlier.mkdir()
            unpack(arguments.since, earlier)
        for checkout in filter(None, (REPOSITORY, earlier)):
            compileall.compile_dir(checkout / "derive", quiet=1)
        print(f"--help: {run([*DERIVE, '--help'], 2, 5).seconds:.3f} s")
        for target in ("--bundled", *map(os.path.abspath, arguments.book)):
            on_two_cores(target, earlier)
        small, large = (against_peers(n, folder, arguments.peers, earlier) for n in (600, 6000))
        print(f"ten times the text takes {large / small:.1f} times the time")
        for count in (20, 200):
            (library := folder / f"library-{count}").mkdir()
            for index in range(count):
                (library / f"{index}.md").write_text(as_document(equalities(100, index)))
            result = run([*CHECK, "--no-cache", str(library)], 2)
            print(f"{count} files: {result.seconds:.1f} s, {result.megabytes:.0f} MB")


if __name__ == "__main__":
    main()
