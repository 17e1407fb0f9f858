"""JSON whose strings and objects know their place in the file."""

from __future__ import annotations

import html
import json
import json.scanner
import math
from bisect import bisect_right
from collections.abc import Callable, Iterator
from typing import Any

from derive.basics import limits
from derive.basics.places import JSON_LINES
from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.reading.formats.marked_up.tree import Characters

_ESCAPE = regex(r"\\(?:u[dD][89abAB]..\\u[dD][c-fC-F]..|u....|.)")
_TWO_LINES = regex(r'\s*\{"[^\n]*\}\s*\n\{"')
_MOST_PROBLEMS = 100
_SURROGATE = regex("[\ud800-\udfff]")


class String(str):
    """`start` and `end` are inside its quotation marks."""

    __slots__ = ("end", "start")
    start: int
    end: int


class Malformed(Exception):
    """A block is not as its tool writes it."""


class Record(dict[str, object]):
    """Its methods take a missing or null field as empty, and refuse one of the wrong type."""

    __slots__ = ("start",)
    start: int

    def _field(self, key: str, kind: type, called: str) -> Any:
        value = self.get(key)
        if value is not None and not isinstance(value, kind):
            raise Malformed(f'"{key}" is not {called}')
        return value

    def string(self, key: str) -> String:
        return self._field(key, String, "a string") or _string("", self.start, self.start)

    def record(self, key: str) -> Record:
        return self._field(key, Record, "an object") or _record({}, self.start)

    def entries(self, key: str) -> list[object]:
        return self._field(key, list, "a list") or []

    def records(self, key: str) -> list[Record]:
        return [record_of(entry, f'an entry of "{key}"') for entry in self.entries(key)]

    def count(self, key: str, default: int = 0) -> int:
        value = self.get(key)
        return int(value) if isinstance(value, float) and 0 <= value < 10**6 else default


def record_of(value: object, called: str = "it") -> Record:
    if not isinstance(value, Record):
        raise Malformed(f"{called} is not an object")
    return value


def listed(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]


def holding(key: str, value: object, wrappers: tuple[str, ...]) -> Iterator[Record]:
    """The objects with that key, out of the lists and the `wrappers` that they may be in."""
    if isinstance(value, list):
        for each in value:
            yield from holding(key, each, wrappers)
    elif isinstance(value, Record):
        inner = [value[name] for name in wrappers if name in value]
        yield from [value] if key in value else holding(key, inner, wrappers)


def numbers(value: object, length: int) -> list[float]:
    """Empty unless it is a list of so many finite numbers."""
    if not isinstance(value, list) or len(value) != length:
        return []
    return value if all(isinstance(n, float) and math.isfinite(n) for n in value) else []


def _string(text: str, start: int, end: int) -> String:
    string = String(text if text.isascii() else _SURROGATE.sub("\ufffd", text))
    string.start, string.end = start, end
    return string


def _record(fields: dict[str, object], start: int) -> Record:
    record = Record(fields)
    record.start = start
    return record


def _decoder() -> json.JSONDecoder:
    """The standard library's scanner in Python tells its hooks where it is. The one in C does not."""
    # Unlike int, float takes any number of digits quickly.
    decoder: Any = json.JSONDecoder(parse_int=float, strict=False)
    parse_string, depth = decoder.parse_string, 0

    def string(content: str, start: int, strict: bool) -> tuple[String, int]:
        text, end = parse_string(content, start, strict)
        return _string(text, start, end - 1), end

    def nested(parse: Callable[..., tuple[Any, int]]) -> Callable[..., tuple[object, int]]:
        def guarded(place: tuple[str, int], *rest: object) -> tuple[object, int]:
            nonlocal depth
            depth += 1
            if depth > limits.NESTING:
                raise json.JSONDecodeError(f"it is nested more than {limits.NESTING} deep", *place)
            value, end = parse(place, *rest)
            depth -= 1
            return _record(value, place[1] - 1) if isinstance(value, dict) else value, end

        return guarded

    decoder.parse_string = string
    decoder.parse_object, decoder.parse_array = map(
        nested, (decoder.parse_object, decoder.parse_array)
    )
    decoder.scan_once = json.scanner.py_make_scanner(decoder)  # type: ignore[attr-defined]
    return decoder  # type: ignore[no-any-return]


def _fault(error: json.JSONDecodeError, name: str, line: int, column: int) -> str:
    is_cut = error.msg.startswith("Unterminated") or not error.doc[error.pos :].strip()
    cause = "it is cut short" if is_cut else error.msg[0].lower() + error.msg[1:]
    return f"{name}:{line}: this JSON cannot be read at column {column}: {cause}"


def _lines(content: str, name: str, problems: list[str]) -> list[object]:
    """Each is tried alone first, so that a broken one does not run on into the next."""
    values, start, decoder = [], 0, _decoder()
    for number, line in enumerate(content.split("\n"), 1):
        try:
            if line.strip() and len(problems) < _MOST_PROBLEMS:
                _decoder().decode(line)
                values.append(
                    decoder.raw_decode(content, start + len(line) - len(line.lstrip()))[0]
                )
        except json.JSONDecodeError as error:
            problems.append(_fault(error, name, number, error.colno))
        start += len(line) + 1
    if not values and problems:
        raise DeriveError(problems[0])
    return values


def load(content: str, name: str, problems: list[str]) -> object:
    """All numbers are floats. JSON Lines give a list, and a broken line one of the `problems`."""
    if sum(map(content.count, ",[{")) > limits.JSON_VALUES:
        raise DeriveError(
            f"{name}:1: this JSON has more than {limits.JSON_VALUES:,} commas and brackets; split it"
        )
    try:
        return _decoder().decode(content)
    except json.JSONDecodeError as error:
        if name.lower().endswith(JSON_LINES) or _TWO_LINES.match(content):
            return _lines(content, name, problems)
        raise DeriveError(_fault(error, name, error.lineno, error.colno)) from None


def escaper(content: str, is_html: bool) -> Callable[[str], str]:
    """Spells new text as the file's strings do."""
    only_ascii = content.isascii()
    return lambda text: json.dumps(
        html.escape(text, quote=False) if is_html else text, ensure_ascii=only_ascii
    )[1:-1]


class Spelling:
    """The way from a string's characters to the file's, past its escapes."""

    def __init__(self, string: String, content: str) -> None:
        self.string = string
        self._escapes: list[int] = []
        self._shifts = [string.start]
        for escape in _ESCAPE.finditer(content, string.start, string.end):
            self._escapes.append(escape.start() - self._shifts[-1])
            self._shifts.append(self._shifts[-1] + len(escape[0]) - 1)

    def offset(self, index: int) -> int:
        return index + self._shifts[bisect_right(self._escapes, index - 1)]

    def characters(self, low: int, high: int) -> Iterator[Characters]:
        first, last = (bisect_right(self._escapes, at - 1) for at in (low, high))
        for cut in [*(at + i for at in self._escapes[first:last] for i in (0, 1)), high]:
            if low < cut:
                yield Characters(self.string[low:cut], self.offset(low), self.offset(cut))
            low = cut
