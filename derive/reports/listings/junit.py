"""Results as JUnit XML: a suite for each work, a test for each claim."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TextIO
from xml.etree.ElementTree import Element, SubElement, tostring

from derive.claims import HOLDS, Verdict, Work
from derive.reports.safe import visible
from derive.reports.totals import Totals, fails, lines_in_file, message


def _suite(work: Work) -> str:
    suite = Element("testsuite", name=visible(work.name or "derive"))
    for claim in work.claims:
        case = SubElement(
            suite,
            "testcase",
            classname=visible(work.name),
            name=visible(claim.id),
            file=visible(claim.file),
            line=str(lines_in_file(claim)[0]),
        )
        if fails(claim):
            SubElement(case, "failure", message=visible(message(claim)), type=claim.verdict.value)
        elif claim.verdict not in (*HOLDS, Verdict.IMPRECISE):
            state = "dismissed " if claim.is_dismissed else "accepted " * claim.accepted
            SubElement(
                case,
                "skipped",
                message=visible(f"{state}{claim.verdict}: {claim.reason}"),
            )
    for number, problem in enumerate(work.problems, 1):
        SubElement(
            SubElement(suite, "testcase", classname=visible(work.name), name=f"problem-{number}"),
            "error",
            message=visible(problem),
        )
    for attribute, path in (
        ("tests", "testcase"),
        ("failures", "*/failure"),
        ("errors", "*/error"),
        ("skipped", "*/skipped"),
    ):
        suite.set(attribute, str(len(suite.findall(path))))
    data: bytes = tostring(suite, encoding="us-ascii")
    return data.decode() + "\n"


def write(works: Iterable[Work], totals: Totals, stream: TextIO) -> None:
    stream.write('<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="derive">\n')
    stream.writelines(_suite(work) for work in works if work.name or work.problems)
    if totals.checked_nothing:
        stream.write(
            _suite(Work("", "", problems=[f"nothing could be checked: {totals.why_nothing()}"]))
        )
    stream.write("</testsuites>\n")
