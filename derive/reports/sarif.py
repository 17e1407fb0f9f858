"""Results as SARIF 2.1.0, for code scanning."""

from __future__ import annotations

import json
from collections.abc import Iterable
from hashlib import sha256
from pathlib import Path
from typing import Any, TextIO
from urllib.parse import quote

from derive import __version__
from derive.claims import Claim, Work
from derive.reports.safe import visible
from derive.reports.totals import Totals, message

_RULES = {
    "erratum": ("error", "The claim is false."),
    "regression": (
        "error",
        "The claim held when the errata were accepted, and can no longer be checked.",
    ),
    "imprecise": ("warning", "The digits are wrong, by no more than hand work explains."),
    "inherited": ("note", "The claim is wrong because of an earlier erratum."),
    "query": ("note", "The claim is false as read, but the reading is not certain."),
    "unread": ("note", "The formula was not understood."),
}


def _text(text: str) -> dict[str, str]:
    """In a SARIF message, square brackets can make a link."""
    return {"text": visible(text).replace("](", "] (")}


def _result(claim: Claim, rule: str) -> dict[str, Any]:
    path = Path(claim.file)
    uri = path.as_uri() if path.is_absolute() else quote(path.as_posix(), errors="replace")
    region = {
        "startLine": claim.line,
        "startColumn": claim.column,
        "endLine": claim.end_line,
        "snippet": {"text": claim.printed},
    }
    digest = sha256("".join(claim.printed.split()).encode(errors="replace")).hexdigest()
    result = {
        "ruleId": rule,
        "level": _RULES[rule][0],
        "message": _text(message(claim)),
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}],
        "partialFingerprints": {"printed/v1": digest},
        "properties": {"id": claim.id, "rule": claim.rule},
    }
    return result | (
        {"suppressions": [{"kind": "external", "justification": "an accepted erratum"}]}
        if claim.accepted
        else {}
    )


def write(works: Iterable[Work], totals: Totals, stream: TextIO) -> None:
    results, problems = [], []
    for work in works:
        problems += work.problems
        for claim in work.claims:
            rule = (
                "regression"
                if claim.regression and claim.verdict != "erratum"
                else "query"
                if claim.query
                else claim.verdict.value
            )
            results += [_result(claim, rule)] if rule in _RULES else []
    rules = [
        {"id": name, "shortDescription": {"text": text}, "defaultConfiguration": {"level": level}}
        for name, (level, text) in _RULES.items()
    ]
    notifications = [
        {"level": level, "message": _text(text)}
        for level, texts in (("error", problems), ("note", totals.notes))
        for text in texts
    ]
    run = {
        "tool": {"driver": {"name": "Derive", "version": __version__, "rules": rules}},
        "invocations": [
            {"executionSuccessful": totals.status != 2, "toolExecutionNotifications": notifications}
        ],
        "columnKind": "unicodeCodePoints",
        "results": results,
    }
    json.dump(
        {
            "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
            "version": "2.1.0",
            "runs": [run],
        },
        stream,
        indent=1,
    )
    stream.write("\n")
