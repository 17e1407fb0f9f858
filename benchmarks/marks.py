r"""Put back the misprints that proofreaders marked, as in \DPtypo{printed}{corrected}."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from benchmarks.results import Marked, end_of, is_raised
from benchmarks.subject import Audited, Subject
from derive.reading.text import Text
from derive.reading.tokens import Splice, apply_splices

_NAME = r"\\(DPtypo|Typo|Erratum|Errata|Err)(?![A-Za-z])"
_DEFINITION = re.compile(rf"(?:command\*?\s*\{{?|\\[ge]?def)\s*{_NAME}\}}?\s*(?:\[2\]|#1#2)")
_OPENING = re.compile(r"\s*\{")
_BRACES = re.compile(r"\\.|[{}]", re.S)
_COMMENT = re.compile(r"\\.|(%[^\r\n]*)")


class Span(NamedTuple):
    start: int
    end: int

    def meets(self, other: Span) -> bool:
        return self.start < other.end and other.start < self.end


class Mark(NamedTuple):
    whole: Span
    printed: Span
    corrected: Span


def _argument(content: str, at: int) -> Span | None:
    """What the braces that follow hold."""
    if opening := _OPENING.match(content, at):
        depth = 1
        for brace in _BRACES.finditer(content, opening.end()):
            depth += {"{": 1, "}": -1}.get(brace[0], 0)
            if not depth:
                return Span(opening.end(), brace.start())
    return None


def _corrected_first(content: str) -> set[str]:
    """The marks that this book defines to show their first argument, which is then the correction."""
    bodies: dict[str, str] = {}
    for definition in _DEFINITION.finditer(content):
        if body := _argument(content, definition.end()):
            bodies[definition[1]] = bodies.get(definition[1], "") + content[slice(*body)]
    turned = {name for name, body in bodies.items() if "#1" in body and "#2" not in body}
    for name, body in bodies.items():
        if passed := re.search(rf"{_NAME}\{{#([12])\}}\{{#[12]\}}", body):
            if (passed[1] in turned) != (passed[2] == "2"):
                turned.add(name)
    return turned


def find_marks(content: str) -> list[Mark]:
    """In the order of the text, without those in comments and definitions."""
    content = _COMMENT.sub(lambda match: " " * len(match[0]) if match[1] else match[0], content)
    turned, marks = _corrected_first(content), []
    for name in re.finditer(_NAME, content):
        first = _argument(content, name.end())
        second = _argument(content, first.end + 1) if first else None
        if first and second and not re.search(r"(?<!\\)#\d", content[first.start : second.end]):
            arguments = (second, first) if name[1] in turned else (first, second)
            marks.append(Mark(Span(name.start(), second.end + 1), *arguments))
    return marks


def _outermost(marks: list[Mark]) -> Iterator[Mark]:
    end = 0
    for mark in marks:
        if mark.whole.start >= end:
            end = mark.whole.end
            yield mark


def as_printed(content: str, marks: list[Mark]) -> str:
    """Each mark's arguments change places, so nothing outside a mark changes its line or offset."""
    for mark in reversed(marks):
        start, end = mark.whole
        swaps = [
            Splice(*mark.printed, content[slice(*mark.corrected)]),
            Splice(*mark.corrected, content[slice(*mark.printed)]),
        ]
        content = (
            content[:start]
            + apply_splices(content[start:end], sorted(swaps), start)
            + content[end:]
        )
    return content


def _formulas(text: Text) -> list[Span]:
    return [Span(formula.start, formula.end) for formula in text.document.formulas]


def _raised(audited: Audited) -> list[Span]:
    return [Span(c["offset"], end_of(c)) for c in audited.claims if is_raised(c)]


def try_marks(subject: Subject) -> list[Marked]:
    """The marks that lie inside a formula or hold one, as corrected or as printed."""
    content, marks = subject.content, find_marks(subject.content)
    if not marks:
        return []
    restored = subject.audit(as_printed(content, marks))
    formulas = _formulas(subject.clean.text) + _formulas(restored.text)
    before, now, results = _raised(subject.clean), _raised(restored), []
    for mark in _outermost(marks):
        if own := [formula for formula in formulas if formula.meets(mark.whole)]:
            was, raised = ([c for c in spans if any(map(c.meets, own))] for spans in (before, now))
            caught = bool(raised) and not was
            line = subject.clean.text.document.sources.files[0].line_and_column(mark.whole.start)[0]
            results.append(
                Marked(
                    f"{subject.path.name}:{line}",
                    " ".join(content[slice(*mark.printed)].split()),
                    " ".join(content[slice(*mark.corrected)].split()),
                    caught,
                    caught and any(map(mark.whole.meets, raised)),
                )
            )
    return results
