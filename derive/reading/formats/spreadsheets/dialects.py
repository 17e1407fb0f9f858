"""How a file of delimited text is written: its delimiter, its quotation mark and its decimal mark.

The standard library's reader tells no offsets, and its sniffer takes decimal commas for delimiters.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from derive.basics.regexes import regex

#: Of two that part the lines equally well, the earlier is less likely to stand in a cell.
_DELIMITERS = "\t;|,: "
_STATED = regex(r'"?sep=([^\r\n])"?[,;\t]*(?:\r\n?|\n)', re.I)
_SINGLY_QUOTED = regex(r"(?:^|[,;\t|]) *'[^'\r\n]*' *(?=[,;\t|\r\n]|\Z)", re.M)
_SAMPLE = 100_000
_PLAIN = regex(r"[^\w.,]{0,3}(\d[\d.,'’ \xa0\u202f]*|[.,]\d+)(?:[Ee][+-]?\d+)?[^\d]{0,12}")
_EITHER = regex(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = regex(r"[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})+")
_DECIMAL = regex(r"(?:\d*|\d{1,3}(?:[.,'’ \xa0\u202f]\d{3})+)([.,])\d+")


class Field(NamedTuple):
    row: int
    column: int
    #: Within its quotation marks.
    start: int
    end: int
    is_quoted: bool


@dataclass(frozen=True)
class Dialect:
    delimiter: str
    quote: str = '"'
    #: Where the first row begins.
    start: int = 0
    #: Nothing shows whether its commas part cells or stand in numbers.
    is_in_doubt: bool = False

    @cached_property
    def _field(self) -> re.Pattern[str]:
        parts, quote = re.escape(self.delimiter), self.quote
        pad, run = ("", "+") if self.delimiter == " " else (" *+", "")
        quoted = rf"{quote}((?:[^{quote}\\]++|{quote}{quote}|\\{quote}(?![{parts}\r\n]|\Z)|\\)*+)"
        return re.compile(
            rf" *+(?:{quoted}{quote}{pad}|([^{parts}\r\n]*+))(?:([{parts}]{run})|\r*\n|\r|\Z)"
        )

    def fields(self, content: str) -> Iterator[Field]:
        """Those that are not empty. A quotation mark that closes no field is an ordinary sign."""
        row = column = 0
        for found in self._field.finditer(content, self.start):
            start, end = found.span(2 if found[1] is None else 1)
            if start < end:
                yield Field(row, column, start, end, found[1] is not None)
            row, column = (row, column + 1) if found[3] else (row + 1, 0)


def _fitness(dialect: Dialect, sample: str) -> float:
    """How many lines it parts into cells that are each one number or words."""
    clean: Counter[int] = Counter()
    widths: Counter[int] = Counter()
    for field in dialect.fields(sample):
        text = sample[field.start : field.end].strip()
        is_torn = not field.is_quoted and re.search(r'[\t;|]|^"|"$', text)
        is_list = re.search(r"\d[, ]+\d|\S,\S", text) and not _is_number(text)
        clean[field.row] += field.is_quoted or not (is_torn or is_list)
        widths[field.row] += 1
    return sum(clean[row] / width for row, width in widths.items() if width > 1)


def _is_number(text: str) -> bool:
    found = _PLAIN.fullmatch(text)
    figures = found[1].strip() if found else ""
    is_spaced = re.fullmatch(r"\d{1,3}(?: \d{3})+", figures)
    return bool(is_spaced or _DECIMAL.fullmatch(figures) or _GROUPED.fullmatch(figures))


def _may_be_one_column(sample: str) -> bool:
    """Of numbers with decimal commas."""
    return all(_is_number(line.strip('" ')) for line in sample.splitlines() if "," in line)


def dialect_of(content: str, is_tsv: bool) -> Dialect:
    stated = _STATED.match(content)
    start, sample = stated.end() if stated else 0, content[:_SAMPLE]
    quote = "'" if 4 * len(_SINGLY_QUOTED.findall(sample)) > max(sample.count('"'), 7) else '"'
    if stated:
        return Dialect(stated[1], quote, start)
    if is_tsv and "\t" in sample:
        return Dialect("\t", quote)
    scores = {
        sign: _fitness(Dialect(sign, quote), sample) for sign in _DELIMITERS if sign in sample
    }
    if scores.get(",") and _may_be_one_column(sample):
        has_heading = "," not in sample.lstrip().splitlines()[0]
        return Dialect(",;"[has_heading], quote, is_in_doubt=True)
    if scores.get(" ") and not re.search(
        r"\d +-?\d+\S* +-?\d|\d  +-?\d|\d\.\d+ -?\d|\d -?\d\d?\.\d", sample
    ):
        del scores[" "]
    best = max(scores.values(), default=0)
    # Spaces and colons stand in any prose, so they must do far better than the others.
    enough = {sign: best * (0.5 if sign in "\t;|," else 1) for sign in scores}
    if any(scores[sign] >= enough[sign] > 0 for sign in scores if sign not in ": "):
        scores = {sign: score for sign, score in scores.items() if sign not in ": "}
        best = max(scores.values())
    return Dialect(next((s for s in scores if scores[s] >= 0.8 * best > 0), ";"), quote)


def decimal_mark(cells: Iterable[str], delimiter: str) -> tuple[str, str]:
    """The file's decimal mark, and a number that it leaves in doubt if nothing shows it.

    >>> decimal_mark(["1.234", "0,5"], ";"), decimal_mark(["1,234", "12"], "\\t")
    ((',', ''), ('.', '1,234'))
    """
    votes: Counter[str] = Counter()
    either = ""
    for figures in (found[1].strip() for text in cells if (found := _PLAIN.fullmatch(text))):
        if _EITHER.fullmatch(figures):
            either = either or figures
        elif grouped := _GROUPED.fullmatch(figures):
            votes[",."[grouped[1] == ","]] += 1
        elif decimal := _DECIMAL.fullmatch(figures):
            votes[decimal[1]] += 1
    if votes["."] != votes[","]:
        return votes.most_common(1)[0][0], ""
    mark = "," if delimiter == ";" and "," in either else "."
    return mark, "" if delimiter == "," and "." in either else either
