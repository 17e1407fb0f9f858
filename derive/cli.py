"""The command line. It imports nothing heavy, so that it starts at once."""

from __future__ import annotations

import argparse
import io
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TextIO

from derive import __version__
from derive.errors import DeriveError
from derive.languages import LANGUAGES

_EXIT_CODES = "exit status: 0 no erratum that is not accepted; 1 there is one, or a regression; 2 could not check"
_ENDING_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]
_LETTERS = {
    "functions": "are functions, such as f,g,phi",
    "numbers": "are ordinary numbers",
    "whole": "are whole numbers",
    "points": "are points, so that AB is a line",
    "operators": "are operators, so that their order matters",
    "differentials": "make a differential of the next, as d does",
}


def _between(low: float, high: float, kind: type = int) -> Callable[[str], float]:
    def number(text: str) -> float:
        value: float = kind(text)
        if not low <= value <= high:
            raise argparse.ArgumentTypeError(f"must lie between {low} and {high}")
        return value

    return number


def _notation(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("notation (otherwise inferred from each document)")
    group.add_argument("--decimal", choices=("point", "comma", "raised"), help="the decimal mark")
    group.add_argument("--encoding", metavar="NAME", help="of files that are not UTF-8, as cp437")
    group.add_argument("--log", choices=("common", "natural"), help="what log means")
    group.add_argument("--base", choices=("e", "epsilon", "none"), help="the letter for 2.718...")
    group.add_argument(
        "--imaginary", choices=("i", "j", "none"), help="the letter for the root of -1"
    )
    group.add_argument("--language", choices=LANGUAGES, help="the language of the prose")
    for kind, meaning in _LETTERS.items():
        group.add_argument(f"--{kind}", metavar="LETTERS", help=f"letters that {meaning}")
    group.add_argument(
        "--trust", metavar="NAMES", help="assumptions that may accuse, whatever their record"
    )
    group.add_argument(
        "--distrust", metavar="NAMES", help="assumptions that do not hold in this text"
    )
    group.add_argument(
        "--tolerance", metavar="PERCENT", help="how far hand work may be off (default 0.5%%)"
    )


def _running(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        nargs="*",
        metavar="PATH",
        help="documents, folders, check files, or - for standard input (default: the project here)",
    )
    parser.add_argument("--bundled", action="store_true", help="the works that ship with Derive")
    decisions = parser.add_mutually_exclusive_group()
    decisions.add_argument(
        "--decisions",
        metavar="FILE",
        help="as saved by the report (default: derive-decisions.json, in the document's folder or above)",
    )
    decisions.add_argument("--no-decisions", action="store_true", help="follow no decisions file")
    _notation(parser)
    group = parser.add_argument_group("running")
    group.add_argument(
        "--jobs",
        type=_between(1, 4096),
        metavar="N",
        help="worker processes (default: one for each core)",
    )
    group.add_argument("--no-cache", action="store_true", help="neither read nor write the cache")
    group.add_argument(
        "--precision",
        type=_between(15, 10_000),
        metavar="DIGITS",
        help="digits to start from (default 50)",
    )
    group.add_argument(
        "--time-limit",
        type=_between(0.1, 3600, float),
        metavar="SECONDS",
        help="for one claim (default 3)",
    )
    group.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="derive",
        description="Audit the mathematics of old technical texts.",
        epilog=_EXIT_CODES,
    )
    top.add_argument("--version", action="version", version=f"derive {__version__}")
    commands = top.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, summary: str) -> argparse.ArgumentParser:
        return commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}."
        )

    check = command("check", "judge every claim, and report the errata")
    check.epilog = _EXIT_CODES
    _running(check)
    check.add_argument(
        "--format", choices=("text", "json", "sarif", "junit", "github", "csv"), default="text"
    )
    check.add_argument(
        "--accept", action="store_true", help="record the errata in checks/ as known"
    )
    check.add_argument(
        "-v", "--verbose", action="store_true", help="also list inherited and unchecked claims"
    )
    explain = command("explain", "show one claim: print, sympy, derivation, witness, repairs")
    explain.add_argument("id", metavar="ID", help="a claim's id, as `derive check` prints it")
    _running(explain)
    transcribe = command("transcribe", "print the formulas as a Python module of sympy expressions")
    transcribe.add_argument("path", metavar="PATH")
    _notation(transcribe)
    latex = command("latex", "write the corrected equations and an errata sheet")
    _running(latex)
    latex.add_argument("--errata-only", action="store_true", help="only the errata sheet")
    latex.add_argument("--fragment", action="store_true", help="without a preamble, for \\input")
    latex.add_argument("--steps", action="store_true", help="with the steps of each derivation")
    report = command("report", "write one self-contained HTML page")
    _running(report)
    for writer in (transcribe, latex, report):
        writer.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
    tables = command("tables", "save the checked tables as CSV, with a list of their faults")
    _running(tables)
    tables.add_argument("-o", "--output", metavar="FOLDER", required=True, help="for the files")
    fix = command("fix", "show the repairs as a diff")
    _running(fix)
    fix.add_argument(
        "--write",
        action="store_true",
        help="apply the accepted repairs; with no decisions, those that are beyond doubt",
    )
    fix.add_argument(
        "--keep-print",
        action="store_true",
        help="record each correction beside the original, as <sic> and <corr> do in TEI",
    )
    init = command("init", "start an audit project from a document")
    init.add_argument("path", metavar="PATH")
    _notation(init)
    formulas = command("formulas", "list the standard formulas, or show how some are derived")
    formulas.add_argument("words", nargs="*", metavar="WORD", help="of a name, as: beam deflection")
    formulas.add_argument(
        "--rederive", action="store_true", help="derive them all anew, and print the stored file"
    )
    return top


class _Stopped(BaseException):
    """A signal to end. Not an Exception, so that no library can swallow it."""


def _stop(number: int, _frame: object) -> None:
    # A second signal must not cut short the ending of workers, or the restoring of a file.
    for each in _ENDING_SIGNALS:
        signal.signal(each, signal.SIG_IGN)
    raise KeyboardInterrupt if number == signal.SIGINT else _Stopped(signal.Signals(number).name)


@contextmanager
def _signals_as_exceptions() -> Iterator[None]:
    """A signal that is ignored, as SIGHUP is under nohup, stays so."""
    is_main = threading.current_thread() is threading.main_thread()
    before = {
        number: signal.signal(number, _stop)
        for number in _ENDING_SIGNALS
        if is_main and signal.getsignal(number) not in (signal.SIG_IGN, None)
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _prepare_streams() -> None:
    if sys.stderr is None:
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115
    if sys.stdout is None:
        raise DeriveError("standard output is closed")
    if isinstance(raw := getattr(sys.stdout, "buffer", None), io.FileIO) and raw.name == "<stdout>":
        # Unbuffered, a write that the disk takes only in part would pass for complete.
        buffered = io.BufferedWriter(io.FileIO(raw.fileno(), "w", closefd=False))
        sys.stdout = io.TextIOWrapper(buffered, sys.stdout.encoding, line_buffering=True)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")


def _discard(stream: TextIO) -> None:
    """Python flushes at exit, which would fail again or block."""
    with suppress(OSError, ValueError, AttributeError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _end(message: str, status: int = 2) -> int:
    from derive.reports.safe import visible

    for stream, text in ((sys.stdout, ""), (sys.stderr, message and f"{visible(message)}\n")):
        try:
            stream.write(text)
            stream.flush()
        except (OSError, AttributeError):
            _discard(stream)
    return status


def _run(argv: Sequence[str] | None) -> int:
    _prepare_streams()
    try:
        arguments = parser().parse_args(argv)
    except SystemExit:
        sys.stdout.flush()
        raise
    from derive import commands

    status: int = getattr(commands, arguments.command)(arguments)
    sys.stdout.flush()
    return status


def main(argv: Sequence[str] | None = None) -> int:
    with _signals_as_exceptions():
        try:
            return _run(argv)
        except DeriveError as error:
            return _end(f"error: {error}")
        except KeyboardInterrupt:
            _discard(sys.stdout)
            return _end("interrupted; the next run resumes from the cache", 130)
        except _Stopped as name:
            _discard(sys.stdout)
            return _end(f"error: stopped by {name}; the next run resumes from the cache")
        except BrokenPipeError:
            # The reader has seen enough, as `head` does, and wants no message.
            return _end("")
        except OSError as error:
            place = error.filename or "the output cannot be written"
            return _end(f"error: {place}: {error.strerror or error}")
