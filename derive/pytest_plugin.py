"""`pytest --derive`: each claim is a test, and accepted errata are strict expected failures."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from derive.claims import Claim

#: pytest prints an id as a path from the current folder.
_TEST_ID = re.compile(r"(?:\.\.?[/\\])*derive::(.+)")
_WANTED = pytest.StashKey[list[str]]()


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("derive")
    group.addoption(
        "--derive", action="store_true", help="test each claim of the Derive project here"
    )
    group.addoption(
        "--derive-path",
        action="append",
        default=[],
        metavar="PATH",
        help="test each claim of this document, folder or check file",
    )
    group.addoption(
        "--derive-decisions",
        metavar="FILE",
        help="skip what it dismisses (default: derive-decisions.json, in the document's folder or above)",
    )


def pytest_configure(config: pytest.Config) -> None:
    """Take the ids of claims out of the arguments, where pytest would look for them as files."""
    found = {argument: _TEST_ID.fullmatch(str(argument)) for argument in config.args}
    config.stash[_WANTED] = [match[1] for match in found.values() if match]
    config.args[:] = [argument for argument in config.args if not found[argument]]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(
    session: pytest.Session, config: pytest.Config, items: list[pytest.Item]
) -> None:
    wanted = config.stash[_WANTED]
    if not (wanted or config.getoption("--derive") or config.getoption("--derive-path")):
        return
    tests = list(session.genitems(Audits.from_parent(session, name="derive", nodeid="derive")))
    if wanted:
        tests = [test for test in tests if test.name in wanted or _is_problem(test)]
        missing = set(wanted) - {test.name for test in tests}
        if missing and not any(map(_is_problem, tests)):
            raise pytest.UsageError(
                f"not found: derive::{min(missing)} (give --derive-path as in the first run)"
            )
    items += tests


def _is_problem(test: pytest.Item) -> bool:
    """What could not be checked may be the reason for any claim's result, so it is always told."""
    return isinstance(test, Failure) and not test.is_stale_entry


def _paths(config: pytest.Config) -> list[str]:
    """An id alone is enough where its work is in the project, or a document under that name."""
    from derive.running.project import documents_named

    given: list[str] = config.getoption("--derive-path")
    if given or config.getoption("--derive"):
        return given
    loose = [path for name in config.stash[_WANTED] for path in documents_named(name)]
    return ["."] * Path("transcriptions").is_dir() + loose


class Audits(pytest.Collector):
    def collect(self) -> Iterator[pytest.Item]:
        from derive.decisions.files import Decisions
        from derive.errors import DeriveError
        from derive.reports.totals import Totals
        from derive.running.api import audit
        from derive.running.config import Options

        totals, problems, stale = Totals(), [], []
        decisions = Decisions(self.config.getoption("--derive-decisions"))
        try:
            for work in audit(_paths(self.config), False, Options(), decisions=decisions):
                totals.add(work)
                problems += work.problems
                stale += work.stale
                yield from (
                    ClaimTest.from_parent(self, name=_safe(claim.id), claim=claim)
                    for claim in work.claims
                )
        except DeriveError as error:
            problems.append(str(error))
        if totals.checked_nothing and not problems:
            problems.append(f"nothing could be checked: {totals.why_nothing()}")
        # An accepted erratum that has gone is an unexpected pass, and strictness makes that a
        # failure.
        for index, message in enumerate([*problems, *stale], 1):
            yield Failure.from_parent(
                self, name=f"problem-{index}", message=message, is_stale_entry=index > len(problems)
            )


def _safe(text: str) -> str:
    from derive.reports.safe import visible

    return visible(text)


class Failure(pytest.Item):
    def __init__(self, *, message: str, is_stale_entry: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.message, self.is_stale_entry = message, is_stale_entry

    def runtest(self) -> None:
        pytest.fail(f"derive: {_safe(self.message)}", pytrace=False)

    def reportinfo(self) -> tuple[os.PathLike[str], int | None, str]:
        return self.path, 0, self.name


class ClaimTest(pytest.Item):
    def __init__(self, *, claim: Claim, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.claim = claim
        if claim.is_dismissed:
            self.add_marker(
                pytest.mark.skip(reason=f"dismissed as no error: {_safe(claim.reason)}")
            )
        elif claim.accepted:
            self.add_marker(
                pytest.mark.xfail(reason=f"accepted erratum: {_safe(claim.reason)}", strict=True)
            )
        elif (
            claim.verdict in ("given", "unchecked", "unread", "inherited") and not claim.regression
        ):
            self.add_marker(pytest.mark.skip(reason=f"{claim.verdict}: {_safe(claim.reason)}"))

    def runtest(self) -> None:
        from derive.reports.listings.terminal import diagnostic

        if self.claim.verdict == "erratum" or self.claim.regression:
            pytest.fail(diagnostic(self.claim), pytrace=False)

    def reportinfo(self) -> tuple[os.PathLike[str], int | None, str]:
        return Path(self.claim.file).absolute(), self.claim.line - 1, self.name
