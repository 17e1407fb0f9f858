"""What stands off the line: raised and lowered signs, and the parts of a built-up formula."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from derive.basics.regexes import regex
from derive.reading.formats.boxes.structure.placed import Placed, Row, level_of, text_of
from derive.reading.formats.boxes.words import Edges
from derive.reading.formats.page_ends import ends_loose, starts_loose

_SCRIPT = regex(r"(?:[-+−–/]|\d|(?<![a-z])[a-z]|[α-ω]){1,6}")
_RELATION = regex(r"[=≈≤≥<>]")
_TALL_SIGN = regex(r"[∑∫∏]")


def _script(base: str, under: Edges, sign: str, box: Edges) -> str:
    """Old-style figures rise and fall too, but by less, and then keep their size or their top."""
    height = under[3] - under[1]
    if height <= 0 or not (base.isalnum() or base in ")]"):
        return ""
    top, bottom = (under[1] - box[1]) / height, (under[3] - box[3]) / height
    is_smaller = box[3] - box[1] < 0.85 * height
    if bottom > 0.55 and top > -0.25 and (sign.isalnum() or top > 0):
        return "^"
    if is_smaller and bottom > (0.45 if base in "34579" else 0.25) and top > 0.08:
        return "^"
    is_lowered = top < -0.4 and bottom < -0.12
    return "_" if base.isalpha() and sign.isdigit() and is_lowered else ""


def _by_glyphs(word: Placed, content: str) -> Iterator[Placed]:
    text, glyphs = word.text, word.word.glyphs
    scripts, base = [""] * len(text), 0
    for at in range(1, len(text)) if len(glyphs) == len(text) and not text.isalpha() else ():
        is_minus = text[at] in "-−–" and text[at + 1 : at + 2].isdigit()
        if text[at].isdigit() or is_minus or (text[at].islower() and not text[base].isalpha()):
            judged = at + is_minus
            scripts[at] = _script(text[base], glyphs[base], text[judged], glyphs[judged])
        base = base if scripts[at] else at
    if not any(scripts):
        yield word
        return
    runs = [list(run) for _, run in groupby(range(len(text)), scripts.__getitem__)]
    parts = word.cut([(run[0], run[-1] + 1) for run in runs], content)
    for run, part in zip(runs, parts, strict=True):
        yield replace(part, word=replace(part.word, script=scripts[run[0]]))


def with_scripts(row: Row, size: float, content: str) -> Iterator[tuple[Placed, bool]]:
    """Each word or part of one, with its `script` set, and whether it touches the one before."""
    last = base = None
    for word in row:
        is_close = bool(last and word.left - last.right < 0.35 * size)
        if last and is_close and not word.word.script and _SCRIPT.fullmatch(word.text):
            base = base if last.word.script and base else last
            under = (base.word.glyphs or [base.word.edges])[-1]
            script = _script(base.text[-1], under, word.text[-1], word.word.edges)
            word = replace(word, word=replace(word.word, script=script))
        is_after_script = last and last.word.script and word.left - last.right < 0.15 * size
        parts = [word] if word.word.script else _by_glyphs(word, content)
        for index, part in enumerate(parts):
            yield part, bool(index or is_after_script or (last and part.word.script))
        last = word


def _hangs_on(row: Row, main: Row, size: float) -> bool:
    """Whether it is no line of its own, but numerators, denominators or limits of the other."""
    distance, text = abs(level_of(row) - level_of(main)) / size, text_of(row)
    if distance > 2 or row[0].left > main[-1].right + 4 * size or len(row) > 60:
        return False
    over = [
        [b for b in main if min(a.right, b.right) - max(a.left, b.left) > 0.2 * size] for a in row
    ]
    if all(any(_TALL_SIGN.search(each.text) for each in own) for own in over) and len(row) < 7:
        return True
    if _RELATION.search(text) and distance > 0.8:
        return False
    level = next(each.y for each in main if _RELATION.search(each.text))
    side = 1 if level_of(row) > level else -1
    if len(row) < 7 and all(own and (level - own[0].y) * side > 0.35 * size for own in over):
        return True
    if distance < 0.85 or (distance < 1.15 and 2 * sum(map(bool, over)) < len(row)):
        return True
    # The engine may have taken the other half of the fraction into the line.
    is_wrapped = ends_loose(text) or starts_loose(text) or ends_loose(text_of(main))
    is_short = sum(each.right - each.left for each in row) < 0.6 * (main[-1].right - main[0].left)
    is_inside = row[0].left > main[0].left - size and not any(each.is_word for each in row)
    is_flush = abs(row[0].left - main[0].left) < size and main[0].is_word
    return (
        distance < 1.6
        and is_short
        and is_inside
        and not (is_wrapped or is_flush or text.endswith((".", ")")))
    )


def gathered(rows: Sequence[Row], size: float) -> Iterator[tuple[Row, bool]]:
    """The lines, and whether each is built up. Then it has the words above and below it too."""
    mains = [at for at, row in enumerate(rows) if _RELATION.search(text_of(row))]
    taken: set[int] = set()
    parts: dict[int, list[int]] = {}
    for at in sorted(mains, key=lambda at: -len(rows[at])):
        near = (i for i in range(max(at - 2, 0), min(at + 3, len(rows))) if i != at)
        if at not in taken:
            parts[at] = [i for i in near if i not in parts and _hangs_on(rows[i], rows[at], size)]
            taken.update(parts[at])
    written: set[int] = set()
    for at, row in enumerate(rows):
        if at not in taken:
            own = [each for i in parts.get(at, ()) if i not in written for each in rows[i]]
            written.update(parts.get(at, ()))
            yield sorted([*row, *own], key=lambda each: each.left), bool(parts.get(at))
