"""From a correction that the editor typed to the smallest edits of the print and of the file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import accumulate, groupby, pairwise
from os.path import commonprefix

from derive.basics.regexes import regex
from derive.reading import vocabulary
from derive.reading.document import Document
from derive.reading.formats import format_of
from derive.reading.places.source import SourceFile
from derive.reading.tokens import Splice, apply_splices

Edit = tuple[int, int, str]

_SIGN = regex(r"\\[A-Za-z]+|\\.|&#?\w+;|\d+(?:(?:[.,]|\{,\})\d+)*|\S", re.S)
#: The print keeps its own delimiters, alignment and line breaks, whether they are typed or not.
_LAYOUT = frozenset(["$", "&", "\\\\", "\\(", "\\)", "\\[", "\\]"])
_COMMANDS = frozenset(
    [
        *vocabulary.SIGNS,
        *vocabulary.GREEK,
        *vocabulary.FUNCTIONS,
        *vocabulary.FRACTIONS,
        *vocabulary.BINOMIALS,
        *vocabulary.DECORATIONS,
        *vocabulary.SIZERS,
        *r"\sqrt \text \mathrm \operatorname \circ \prime \quad \, \; \: \! \% \{ \} \|".split(),
    ]
)
_TAG = r"<[A-Za-z/!?]"
#: What an edit of TeX may neither bring nor take away.
_STRUCTURE = regex(r"(?<!\\)[$&%#]|\\[][()\\]|\\(?:begin|end|label|tag)\b|\*\*|`|\^\^|</")
#: What would be markup outside a formula, in one format or another.
_MARKUP = regex(r"[][\\{}^_*|`~#$]|''|!!")
_UNFINISHED = regex(r"[_^]\s*(?:$|[_^}])|(?<!\\)\\$")


def _signs(text: str) -> list[re.Match[str]]:
    return [sign for sign in _SIGN.finditer(text) if sign[0] not in _LAYOUT]


def _fuses(left: str, right: str) -> bool:
    """Side by side they would make one command or one number."""
    return _SIGN.findall(left + right) != _SIGN.findall(left) + _SIGN.findall(right)


def _stand_apart(signs: list[re.Match[str]]) -> bool:
    return all(first.end() < second.start() for first, second in pairwise(signs))


def _changes(printed: str, typed: str) -> Iterator[Splice]:
    old, new = _signs(printed), _signs(typed)
    if not new:  # Nothing would be left between the formula's delimiters.
        return
    matcher = SequenceMatcher(None, [s[0] for s in old], [s[0] for s in new], autojunk=False)
    for kind, i, j, k, m in matcher.get_opcodes():
        text = " ".join(typed[new[k].start() : new[m - 1].end()].split()) if k < m else ""
        if kind == "insert" and i:
            gap = " " * typed[new[k].start() - 1].isspace()
            yield Splice(old[i - 1].end(), old[i - 1].end(), gap + text)
        elif kind == "insert":
            at = old[0].start() if old else 0
            yield Splice(at, at, text + " " * typed[new[m - 1].end() :][:1].isspace())
        elif kind == "replace" and j - i == m - k and _stand_apart(old[i:j]):
            # One by one, since markup may lie between them.
            for was, now in zip(old[i:j], new[k:m], strict=True):
                yield Splice(was.start(), was.end(), now[0])
        elif kind != "equal":
            start, end = old[i].start(), old[j - 1].end()
            is_between_spaces = not text and printed[start - 1 : start] == printed[end:][:1] == " "
            yield Splice(start, end + is_between_spaces, text)


def splices_for(document: Document, start: int, end: int, typed: str) -> list[Splice]:
    """What turns this stretch into `typed`, spacing and layout aside. Numbers change whole."""
    sources, found = document.sources, []
    first = sources.file_at(start).base
    for low, high, text in _changes(sources.text(start, end), typed):
        low, high = low + start, high + start
        before, after = sources.text(max(low - 30, first), low), sources.text(high, high + 2)
        text += " " * _fuses(text, after)
        found.append(Splice(low, high, " " * _fuses(before, text or after) + text))
    return found


def _unpaired(tex: str) -> list[tuple[int, int]]:
    """Where braces, or \\left and \\right, do not pair up within a formula or a cell of its
    alignment: the lowest depth, and the depth at the end.
    """
    parts = [list(part) for _, part in groupby(_SIGN.findall(tex), key=_LAYOUT.__contains__)]
    depths = (
        list(accumulate(((sign == opener) - (sign == closer) for sign in signs), initial=0))
        for signs in parts
        for opener, closer in (("{", "}"), ("\\left", "\\right"))
    )
    return [(min(each), each[-1]) for each in depths if min(each) or each[-1]]


def _narrowed(file: SourceFile, splice: Splice) -> Splice:
    """Only the characters that differ, for a number that has markup inside it."""
    old, new = file.text[splice.start - file.base : splice.end - file.base], splice.text
    head = len(commonprefix([old, new]))
    tail = len(commonprefix([old[head:][::-1], new[head:][::-1]]))
    return Splice(splice.start + head, splice.end - tail, new[head : len(new) - tail])


def _is_safe(document: Document, splice: Splice, written: str, printed: str) -> bool:
    """`written` is the new text as the file's own format has escaped it."""
    file, new = document.sources.file_at(splice.start), splice.text
    old = document.sources.text(splice.start, splice.end)
    if not new.isprintable():
        return False
    if "<" in written and re.search(_TAG, new + document.sources.text(splice.end, splice.end + 1)):
        return False
    if file.origin and file.edit(splice.start, splice.end, "{") is None:
        return not _MARKUP.search(new) and not re.search(r"&#?\w+;", new)
    if _STRUCTURE.search(old) or _STRUCTURE.search(new) or re.search(f"{_TAG}[^<>]*>", old):
        return False
    if not file.origin and format_of(file.text, file.name) == "latex":
        line = file.text[: splice.start - file.base].rpartition("\n")[2]
        # pdflatex stops at a character that it has not been told of.
        if re.search(r"(?<!\\)%", line) or any(not c.isascii() and c not in printed for c in new):
            return False
    formula = next((f for f in document.formulas if f.start <= splice.start <= f.end), None)
    if formula is None:
        return not _MARKUP.search(new)
    commands = {sign for sign in _SIGN.findall(new) if sign[0] == "\\"}
    is_known = commands <= _COMMANDS | set(_SIGN.findall(printed))
    return is_known and not (formula.in_table and "|" in new)


def edits_for(document: Document, start: int, end: int, splices: list[Splice]) -> list[Edit]:
    """The splices in the file's own offsets and spelling; none if any could spoil its markup."""
    file, printed = document.sources.file_at(start), document.sources.text(start, end)
    corrected = apply_splices(printed, splices, start)
    if _unpaired(corrected) != _unpaired(printed) or _UNFINISHED.search(corrected):
        return []
    edits = []
    for whole in splices:
        splice = whole if file.edit(*whole) else _narrowed(file, whole)
        edit = file.edit(*splice)
        if edit is None or not _is_safe(document, splice, edit[2], printed):
            return []
        edits.append(edit)
    return edits
