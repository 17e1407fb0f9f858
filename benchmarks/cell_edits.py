"""Misprints and noise in the cells of tables, made without Derive's list of slips."""

from __future__ import annotations

import random
import re
from collections.abc import Iterator

from derive.reading.places.source import Sources
from derive.reading.tables.entries import Digits, Entry
from derive.reading.tokens import Splice

KINDS = ("digit", "last digit", "swapped", "decimal mark", "lost digit")
#: A value is moved by up to this share, but by so many last digits at least.
_MOST_JITTER, _LEAST_JITTER = 0.04, 3


def _in_file(sources: Sources, digits: Digits, new: str) -> list[Splice]:
    """The edits that print `new`. There is none where a macro or markup is in the way."""
    file = sources.file_at(digits.start)
    old = sources.text(digits.start, digits.end)
    if old == digits.text:
        edits = [file.edit(digits.start, digits.end, new)]
    else:
        places = [digits.start + match.start() for match in re.finditer(r"\d", old)]
        figures = re.findall(r"\d", new)
        if len(places) != len(figures) or re.sub(r"\d", "0", new) != re.sub(
            r"\d", "0", digits.text
        ):
            return []
        edits = [file.edit(at, at + 1, each) for at, each in zip(places, figures, strict=True)]
    made = [Splice(*edit) for edit in edits if edit]
    return made if len(made) == len(edits) and file is sources.files[0] else []


def jittered(sources: Sources, entry: Entry, rng: random.Random) -> list[Splice]:
    """Each of its runs keeps its marks, its decimals and, if it can, its length."""
    edits = []
    for digits in entry.digits:
        figures = re.sub(r"\D", "", digits.text)
        count = int(figures)
        move = rng.randint(_LEAST_JITTER, max(round(count * _MOST_JITTER), 3 * _LEAST_JITTER))
        least = 10 ** (len(figures) - 1) if figures[0] != "0" and len(figures) > 1 else 0
        moved = [n for n in (count - move, count + move) if least <= n < 10 ** len(figures)]
        new = list(str(rng.choice(moved or [(count + move) % 10])).zfill(len(figures)))
        text = "".join(new.pop(0) if sign.isdigit() else sign for sign in digits.text)
        edits += _in_file(sources, digits, text)
    return edits


def _misprinted(digits: Digits, kind: str, is_last: bool) -> Iterator[str]:
    text = digits.text
    places = [at for at, sign in enumerate(text) if sign.isdigit()]
    for at in places:
        head, sign, tail = text[:at], text[at], text[at + 1 :]
        if kind == ("last digit" if is_last and at == places[-1] else "digit"):
            yield from (head + other + tail for other in "0123456789")
        elif kind == "swapped" and at + 1 in places:
            yield head + tail[0] + sign + tail[1:]
        elif kind == "lost digit" and (at - 1 in places or at + 1 in places):
            yield head + tail
    parts = re.fullmatch(r"(\d+)([.,·])(\d+)", text)
    if kind == "decimal mark" and parts and "." in digits.plain:
        whole, mark, figures = parts[1], parts[2], parts[1] + parts[3]
        for at in (len(whole) - 1, len(whole) + 1, len(figures)):
            if at:
                yield (figures[:at] + mark + figures[at:]).rstrip(mark)


def _is_another_number(old: str, new: str) -> bool:
    """And one that a compositor might let pass, as he would not 047."""
    same = [re.sub(r"([.,]\d*?)0+$", r"\1", each).rstrip(".,").lstrip("0") for each in (old, new)]
    return same[0] != same[1] and bool(re.match(r"0\d", old) or not re.match(r"0\d", new))


def misprint(
    sources: Sources, entry: Entry, rng: random.Random
) -> tuple[str, str, list[Splice]] | None:
    """Its kind, the digits before and after, and its edits. Each kind is as likely."""
    for kind in rng.sample(KINDS, len(KINDS)):
        options = [
            (digits, new)
            for digits in entry.digits
            for new in _misprinted(digits, kind, digits is entry.digits[-1])
            if _is_another_number(digits.text, new)
        ]
        if options:
            digits, new = rng.choice(options)
            if edits := _in_file(sources, digits, new):
                return kind, f"{digits.text} -> {new}", edits
    return None
