"""`pytest --derive`: each claim is a test, and accepted errata are strict expected failures."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from derive.claims import Claim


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


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(
    session: pytest.Session, config: pytest.Config, items: list[pytest.Item]
) -> None:
    if config.getoption("--derive") or config.getoption("--derive-path"):
        items += session.genitems(Audits.from_parent(session, name="derive", nodeid="derive"))


class Audits(pytest.Collector):
    def collect(self) -> Iterator[pytest.Item]:
        from derive.errors import DeriveError
        from derive.reports.totals import Totals
        from derive.running.api import audit
        from derive.running.config import Options

        totals, problems, stale = Totals(), [], []
        try:
            for work in audit(self.config.getoption("--derive-path"), False, Options()):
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
            yield Failure.from_parent(self, name=f"problem-{index}", message=message)


def _safe(text: str) -> str:
    from derive.reports.safe import visible

    return visible(text)


class Failure(pytest.Item):
    def __init__(self, *, message: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.message = message

    def runtest(self) -> None:
        pytest.fail(f"derive: {_safe(self.message)}", pytrace=False)

    def reportinfo(self) -> tuple[os.PathLike[str], int | None, str]:
        return self.path, 0, self.name


class ClaimTest(pytest.Item):
    def __init__(self, *, claim: Claim, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.claim = claim
        if claim.accepted:
            self.add_marker(
                pytest.mark.xfail(reason=f"accepted erratum: {_safe(claim.reason)}", strict=True)
            )
        elif (
            claim.verdict in ("given", "unchecked", "unread", "inherited") and not claim.regression
        ):
            self.add_marker(pytest.mark.skip(reason=f"{claim.verdict}: {_safe(claim.reason)}"))

    def runtest(self) -> None:
        from derive.reports.terminal import diagnostic

        if self.claim.verdict == "erratum" or self.claim.regression:
            pytest.fail(diagnostic(self.claim), pytrace=False)

    def reportinfo(self) -> tuple[os.PathLike[str], int | None, str]:
        return Path(self.claim.file).absolute(), self.claim.line - 1, self.name
