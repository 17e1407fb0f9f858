"""A long formula in lines, broken where a compositor would break it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, groupby, pairwise

from derive.reports.edition.measuring import (
    DISPLAY,
    PRODUCTS,
    RELATIONS,
    SUMS,
    TEXT,
    Atom,
    atom_width,
    atoms,
    width,
)

#: In em, of each line after the first.
_INDENT = 2.0
#: What a break costs, beside the 10 of one more line.
_AT_RELATION, _AT_SUM, _AT_PRODUCT, _AT_FACTOR, _ANYWHERE, _IN_EACH_BRACKET = 0, 4, 12, 40, 200, 7
_SIZES = {"left": "Bigl", "right": "Bigr", "middle": "Big"}


@dataclass(frozen=True)
class _Piece:
    atom: Atom
    is_corrected: bool


def _pieces(tex: str, is_corrected: bool = False) -> Iterator[_Piece]:
    """With nothing that must be closed on the line where it opens."""
    for atom in atoms(tex):
        if atom.head == r"\corrected":
            yield from _pieces(atom.arguments[0], True)
        elif atom.head == r"\text":
            for word in re.split(r"(?<=\S )(?=\S)", atom.arguments[0]):
                yield _Piece(Atom(atom.head, (word,), f"\\text{{{word}}}"), is_corrected)
        else:
            sized = re.sub(r"^\\(left|right|middle)\b", lambda m: f"\\{_SIZES[m[1]]}", atom.tex)
            yield _Piece(replace(atom, tex=sized), is_corrected)


def _joined(pieces: list[_Piece]) -> str:
    runs = []
    for is_corrected, run in groupby(pieces, key=lambda piece: piece.is_corrected):
        tex = ""
        for piece in run:
            # Digits and their marks stay one number.
            joins = piece.atom.head in "^_'" or all(
                re.search(pattern, text)
                for pattern, text in (
                    (r"([\d.]|\\,|\{,\})$", tex),
                    (r"^([\d.]|\\,|\{,\})", piece.atom.tex),
                )
            )
            tex += piece.atom.tex if joins or not tex else f" {piece.atom.tex}"
        runs.append(f"\\corrected{{{tex}}}" if is_corrected else tex)
    return " ".join(runs)


def stacked(rows: list[str], align: str = "c") -> str:
    if len(rows) == 1:
        return rows[0]
    body = " \\\\ ".join(f"{{}}{row}" for row in rows)
    return f"\\begin{{array}}{{@{{}}{align}@{{}}}}{body}\\end{{array}}"


def _narrowed(atom: Atom, room: float, style: int) -> Atom:
    """A fraction or a root that no line can hold is broken above and below its bar."""
    if atom_width(atom, style) <= room or atom.head not in (r"\frac", r"\sqrt", r"\overline", "{"):
        return atom
    opening = atom.tex.removesuffix("".join(f"{{{each}}}" for each in atom.arguments))
    if opening == atom.tex or room < 4 * _INDENT:
        return atom
    arguments = tuple(stacked(broken(each, room - 1, TEXT)) for each in atom.arguments)
    return Atom(atom.head, arguments, opening + "".join(f"{{{each}}}" for each in arguments))


def _cost(before: Atom, after: Atom, depth: int) -> float | None:
    """Of a break between the two, if one may be made there."""
    if after.head in ("^", "_", "'", r"\limits", ",", ".", ";", "!") or after.nesting < 0:
        return None
    if before.nesting > 0 or before.head in RELATIONS | SUMS | PRODUCTS:
        cost = 2 * _ANYWHERE
    elif after.head in RELATIONS or before.head == after.head == r"\text":
        cost = _AT_RELATION
    elif after.head in SUMS:
        cost = _AT_SUM
    elif after.head in PRODUCTS or r"\text" in (before.head, after.head):
        cost = _AT_PRODUCT
    else:
        cost = _AT_FACTOR if after.nesting or after.head in (r"\frac", "/") else _ANYWHERE
    return cost + _IN_EACH_BRACKET * max(depth, 0)


def broken(tex: str, room: float, style: int = DISPLAY) -> list[str]:
    """Lines of at most `room` em, where that can be done. Each sign begins its line."""
    if width(tex, style) <= room:
        return [tex]
    room -= _INDENT * (style == DISPLAY)
    pieces = [replace(p, atom=_narrowed(p.atom, room - 1.5, style)) for p in _pieces(tex)]
    signs = [piece.atom for piece in pieces]
    ends = [0.0, *accumulate(atom_width(atom, style) for atom in signs)]
    depths = accumulate(atom.nesting for atom in signs)
    costs = [0, *(_cost(a, b, n) for (a, b), n in zip(pairwise(signs), depths, strict=False)), 0]
    #: For each place of a break, the least cost of all before it, and the break before.
    best: dict[int, tuple[float, int]] = {0: (0, 0)}
    for end in range(1, len(signs) + 1):
        if (cost := costs[end]) is None:
            continue
        options: list[tuple[float, int]] = []
        for start in reversed(best):
            spare = 1 - (ends[end] - ends[start]) / room
            if spare < 0 and options:
                break
            options.append((best[start][0] + 10 + cost + 4 * spare**2, start))
        best[end] = min(options)
    cuts = [len(signs)]
    while cuts[-1]:
        cuts.append(best[cuts[-1]][1])
    return [_joined(pieces[start:end]) for start, end in pairwise(reversed(cuts))]


def indented(rows: list[str]) -> list[str]:
    """A line that goes on with a side stands further in than one that begins the next."""
    return rows[:1] + [
        ("\\quad " if next(_pieces(row)).atom.head in RELATIONS else "\\qquad ") + row
        for row in rows[1:]
    ]


def fitted(tex: str, share: float = 0.98) -> str:
    """Shrunk to a share of the line, if TeX finds it wider."""
    return f"\\resizebox{{\\atmost{{{share}}}}}{{!}}{{$\\displaystyle {tex}$}}"


def quoted(tex: str, room: float) -> str:
    """Flush left in a paragraph, and not asserted."""
    rows = indented(broken(tex, room))
    return "\\newline\n".join(f"\\quoted{{{row}}}" for row in rows)
