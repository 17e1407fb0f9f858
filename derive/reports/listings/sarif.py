"""Results as SARIF 2.1.0, for code scanning."""

from __future__ import annotations

import json
import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any, TextIO
from urllib.parse import quote

from derive import __version__
from derive.claims import Claim, Work
from derive.errors import DeriveError
from derive.reports.checked_files import checked_file
from derive.reports.listings.fingerprints import line_hashes
from derive.reports.safe import visible
from derive.reports.totals import Totals, message

#: The level, what it means, and what to do.
_RULES = {
    "erratum": (
        "error",
        "The claim is false.",
        "Correct it, or record it as known with `derive check --accept`.",
    ),
    "regression": (
        "error",
        "The claim held when the errata were accepted, and can no longer be checked.",
        "Undo the change, or record it with `derive check --accept`.",
    ),
    "imprecise": (
        "warning",
        "The digits are wrong, by no more than hand work explains.",
        "Correct the digits, or leave them as the author's. It fails no run.",
    ),
    "inherited": (
        "note",
        "The claim is wrong because of an earlier erratum.",
        "Correct the erratum that the message names first.",
    ),
    "query": (
        "note",
        "The claim is false as read, but the reading is not certain.",
        "Compare it with the print; `derive explain` shows how it was read.",
    ),
    "unread": (
        "note",
        "The formula was not understood.",
        "Compare the transcription with the print. It fails no run.",
    ),
}


def _text(text: str) -> dict[str, str]:
    """In a SARIF message, square brackets can make a link, and braces a placeholder."""
    return {"text": visible(text).replace("](", "] (").replace("{", "{{").replace("}", "}}")}


def _uri(name: str) -> str:
    """GitHub shows no result in a file that is named through a symbolic link."""
    path, real = Path(name), Path(os.path.realpath(name))
    if real.is_relative_to(Path.cwd()):
        path = real.relative_to(Path.cwd())
    return path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))


def _rule(claim: Claim) -> str:
    if claim.regression and claim.verdict != "erratum":
        return "regression"
    return "query" if claim.query else claim.verdict.value


def _as_checked(work: Work, name: str) -> tuple[str, bytes]:
    """The file's text and bytes, or nothing if it is no longer what was checked."""
    with suppress(DeriveError, OSError):
        file = checked_file(work, name)
        return file.read()[0], file.path.read_bytes()
    return "", b""


def _region(claim: Claim, text: str) -> dict[str, Any]:
    if claim.member:
        return {"startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 1}
    region: dict[str, Any] = {
        "startLine": claim.line,
        "startColumn": claim.column,
        "endLine": claim.end_line,
    }
    if not text and claim.length != len(claim.printed):
        return region
    stretch = text[claim.offset : claim.offset + claim.length] if text else claim.printed
    *above, last = re.split(r"\r\n?|\n", stretch)
    return region | {
        "endLine": claim.line + len(above),
        "endColumn": len(last) + (1 if above else claim.column),
        "snippet": {"text": stretch},
    }


def _other_cells(claim: Claim) -> Iterator[dict[str, Any]]:
    others = [] if claim.member else [each for each in claim.offers if each.place]
    for number, repair in enumerate(others, 1):
        place = {
            "artifactLocation": {"uri": _uri(claim.file)},
            "region": {"startLine": repair.line},
        }
        yield {"id": number, "physicalLocation": place, "message": _text(repair.wording)}


def _same_slips(claim: Claim) -> Iterator[dict[str, Any]]:
    for number, each in enumerate([] if claim.member else claim.places, 1):
        region = {"startLine": each["line"], "startColumn": each["column"]}
        place = {"artifactLocation": {"uri": _uri(claim.file)}, "region": region}
        yield {"id": number, "physicalLocation": place, "message": _text(each["printed"])}


def _related(claim: Claim) -> dict[str, Any]:
    if cells := list(_other_cells(claim)) or list(_same_slips(claim)):
        return {"relatedLocations": cells}
    posed = claim.exercise
    if posed is None or claim.member:
        return {}
    region = {"startLine": posed.line, "startColumn": posed.column, "endLine": posed.end_line}
    place = {"artifactLocation": {"uri": _uri(posed.file)}, "region": region}
    remark = _text(f"the exercise: {' '.join(posed.printed.split())}")
    return {"relatedLocations": [{"id": 1, "physicalLocation": place, "message": remark}]}


def _results(work: Work, name: str, claims: list[Claim]) -> Iterator[dict[str, Any]]:
    text, data = ("", b"") if claims[0].member else _as_checked(work, name)
    hashes = line_hashes(data, {claim.line for claim in claims}) if data else {}
    artifact, seen = {"uri": _uri(name)}, Counter[object]()
    for claim in claims:
        rule, region = _rule(claim), _region(claim, text)
        printed = sha256("".join(claim.printed.split()).encode(errors="replace")).hexdigest()
        seen.update([(rule, claim.line), printed])
        # Results of one rule with one hash would be one alert, so only the first has the line's.
        line_hash = hashes.get(claim.line) if seen[rule, claim.line] == 1 else None
        places = {key: getattr(claim, key) for key in ("volume", "title", "page", "member")}
        excuse = "dismissed as no error" if claim.is_dismissed else "accepted" * claim.accepted
        justification = excuse if claim.is_dismissed else "an accepted erratum"
        yield {
            "ruleId": rule,
            # GitHub ignores suppressions, and would fail a pull request on an error.
            "level": "note" if excuse else _RULES[rule][0],
            "message": _text(message(claim) + f"; it is {excuse}" * bool(excuse)),
            "locations": [{"physicalLocation": {"artifactLocation": artifact, "region": region}}],
            **_related(claim),
            "partialFingerprints": {
                "printed/v1": printed,
                "primaryLocationLineHash": line_hash or f"{printed[:16]}:{seen[printed]}",
            },
            "suppressions": [{"kind": "external", "justification": justification}] * bool(excuse),
            "properties": {"id": claim.id, "rule": claim.rule}
            | {key: value for key, value in places.items() if value},
        }


def write(works: Iterable[Work], totals: Totals, stream: TextIO) -> None:
    results, problems = list[dict[str, Any]](), []
    for work in works:
        problems += work.problems
        by_file = defaultdict(list)
        for claim in work.claims:
            if _rule(claim) in _RULES:
                by_file[claim.file].append(claim)
        for name, claims in by_file.items():
            results += _results(work, name, claims)
    rules = [
        {
            "id": name,
            "shortDescription": {"text": meaning},
            "fullDescription": {"text": f"{meaning} {advice}"},
            "help": {"text": advice},
            "defaultConfiguration": {"level": level},
        }
        for name, (level, meaning, advice) in _RULES.items()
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
