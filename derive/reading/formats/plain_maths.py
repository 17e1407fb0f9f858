"""Find the formulas that are set as ordinary text, or only partly marked as formulas."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import dropwhile
from typing import NamedTuple

from derive.basics.regexes import regex
from derive.languages import words_of
from derive.reading import vocabulary
from derive.reading.formulas.money import SUM_OF_MONEY
from derive.reading.tokens import Token, pinned, tokenize
from derive.reading.units import unit_at_start

Span = tuple[int, int]

_RELATION_SIGNS = "=<>≤≥≦≧≈≠≡∼~"
_RELATION = regex(f"[{_RELATION_SIGNS}]")
_BRACED = r"\{(?:[^{}\n]|\{[^{}\n]{0,80}\}){0,80}\}"
_ATOM = regex(
    rf"""(?P<space>[^\S\n]+)
    |(?P<decimals>(?:(?<=[a-z]\}})|(?<=\^[a-z])|(?<=[°'′″]))[.,]\d+)
    |(?P<number>(?-x:{SUM_OF_MONEY})|\d+(?:[.,·]\d+)*|[¼-¾⅓-⅞]|(?<![\w.)])\.\d+)
    |(?P<script>[\^_](?:{_BRACED}|\w)|[⁰¹²³⁴-⁹⁺⁻ⁿ₀-₉'′″’°%!]+)
    |(?P<greek>[Α-ϵµ∂∞])
    |(?P<word>[^\W\d_Α-ϵµ¹²³⁰-₉¼-¾⅓-⅞]{{1,60}})
    |(?P<relation>[{_RELATION_SIGNS}])
    |(?P<leader>\.(?:\ ?\.)+|…+)
    |(?P<operator>[-+−–±∓×·⋅∙•*/⁄:÷.√∫∑])
    |(?P<open>[(\[]|\\\{{)|(?P<close>[)\]]|\\\}})
    |(?P<other>.)""",
    re.X | re.S,
)
_OPERANDS = frozenset(["number", "letters", "script", "close", "unit", "marked"])
_BEGINNINGS = frozenset(["number", "letters", "open", "marked", "function"])
_JOINTS = frozenset(["operator", "relation"])
_SHORT_WORD = words_of()["short_word"]
_REFERENCE = words_of().pattern(r"(?:<reference>)\.? ?$")
_PER_CENT = words_of()["per_cent"]
_TAG = regex(r"(?: ?\.)* ?(?<=[ .])\(?\d{1,3} ?[a-z]?\)[., ]*$|(?: ?\.){2,} ?\d{1,3}[a-z]?[. ]*$")
_TIMES_X = regex(r"(?<=\d )x(?= \d)")
_UNIT_AHEAD = regex(r"(?<=[\d¼-¾⅓-⅞)}]) ?(?=[^\W\d_])|^ (?=[^\W\d_])")
#: A group of thousands, or the fraction of a mixed number.
_REST_OF_NUMBER = regex(r"\d{3}(?!\d)|[¼-¾⅓-⅞]|\d\d?/\d")
#: The minutes and seconds of an angle that ends its formula.
_REST_OF_ANGLE = regex(
    rf"[°'′](?: \d\d?(?:[.,]\d+)?['′″]+){{1,2}}(?![^\n\t,;]{{0,12}}[{_RELATION_SIGNS}])"
)
_LONGEST_PRODUCT = 4


class _Atom(NamedTuple):
    kind: str
    text: str
    start: int
    end: int
    #: A space stands before it.
    spaced: bool


def _unit_at(text: str, start: int, end: int) -> tuple[int, str]:
    """The length of the unit that begins here, after a number, and its TeX."""
    ahead = text[start : min(start + 40, end)]
    if per_cent := _PER_CENT.match(ahead):
        return per_cent.end(), "%"
    length = (unit_at_start(ahead) or (None, 0))[1]
    # "kg/PS" is more than kg.
    if re.match(r"\.?/[^\W\d]", ahead[length:]):
        return 0, ""
    return length, f"\\text{{{ahead[:length]}}}"


def plain_tokens(text: str, start: int, end: int, base: int = 0) -> list[Token]:
    """Tokens for a formula in ordinary text, where a unit is not marked and x may mean times."""
    tokens: list[Token] = []
    stretch, position = text[start:end], 0
    changes = [(m.start(), m.end(), "×") for m in _TIMES_X.finditer(stretch)]
    for gap in _UNIT_AHEAD.finditer(stretch):
        at = gap.end()
        length, tex = _unit_at(stretch, at, len(stretch))
        # One letter is a unit only after a space, and at the end of a side.
        ends_side = re.match(rf" *(?:[{_RELATION_SIGNS}.,;]|$)", stretch[at + length :])
        if length > 1 or (length and gap[0] and ends_side and stretch[at] in "mtg"):
            changes.append((at, at + length, tex))
    changes += [
        (m.start(), m.end(), "^{*}") for m in re.finditer(r"(?<=[A-Za-z])\*(?= |$)", stretch)
    ]
    for low, high, tex in sorted(changes):
        if low >= position:
            tokens += tokenize(stretch[position:low], base + start + position)
            tokens += pinned(tex, base + start + low, base + start + high)
            position = high
    return [*tokens, *tokenize(stretch[position:], base + start + position)]


class _Line:
    def __init__(self, text: str, span: Span, marked: Sequence[Span], italic: Sequence[Span]):
        self.text, (self.start, self.end), self.italic = text, span, italic
        tail = max(marked[-1][1] if marked else self.start, self.end - 60)
        tag = _TAG.search(text, tail, self.end)
        if tag and text.count("(", self.start, tag.start()) <= text.count(
            ")", self.start, tag.start()
        ):
            if text[self.start : tag.start()].rstrip()[-1:] not in "=+-−–×·/:":
                self.end = tag.start()
        self.atoms = list(self._atoms(marked))
        for index, atom in enumerate(self.atoms):
            if atom.kind in ("word", "operator"):
                self.atoms[index] = atom._replace(kind=self._kind(index))

    def _atoms(self, marked: Sequence[Span]) -> Iterator[_Atom]:
        text, position, spaced, last = self.text, self.start, False, ""
        for low, high in [*marked, (self.end, self.end)]:
            while position < low and (match := _ATOM.match(text, position, low)):
                kind, end = match.lastgroup or "", match.end()
                kind = "script" if kind == "decimals" else kind
                if kind == "word":
                    end = self._end_of_typeface(position, end)
                if kind == "word" and last in ("number", "marked", "close"):
                    length = _unit_at(text, position, low)[0]
                    if length > 1 and not self._is_italic(position):
                        kind, end = "unit", position + length
                if kind != "space":
                    last = "letters" if kind == "greek" else kind
                    yield _Atom(last, text[position:end], position, end, spaced)
                position, spaced = end, kind == "space"
            if low < high:
                yield _Atom("marked", text[low:high], low, high, spaced)
                position, spaced, last = high, False, "marked"

    def _is_italic(self, offset: int) -> bool:
        index = bisect_right(self.italic, offset, key=lambda span: span[0])
        return bool(index) and offset < self.italic[index - 1][1]

    def _end_of_typeface(self, start: int, end: int) -> int:
        """An italic letter and the upright word that touches it are two things."""
        index = bisect_right(self.italic, start, key=lambda span: span[0])
        stop = self.italic[index - 1][1] if index else 0
        return stop if start < stop < end - 1 else end

    def _neighbours(self, index: int) -> tuple[_Atom, _Atom]:
        edge = _Atom("edge", "", 0, 0, True)
        atoms = self.atoms
        return atoms[index - 1] if index else edge, next(iter(atoms[index + 1 : index + 2]), edge)

    def _kind(self, index: int) -> str:
        atom, (before, after) = self.atoms[index], self._neighbours(index)
        if atom.kind == "operator":
            if atom.text in ".:" and before.kind == "marked" and _RELATION.search(before.text):
                return "other"
            if atom.text == "*" and not atom.spaced and after.spaced:
                return "script"
            if atom.text in ".:" and not atom.spaced and after.spaced:
                # A stop or colon of the sentence, unless the reckoning plainly goes on.
                return (
                    "operator"
                    if before.kind == after.kind == "number" and self._is_in_sum(index)
                    else "other"
                )
            is_hyphen = (
                atom.text == "-"
                and not after.spaced
                and after.kind == "word"
                and len(after.text) > 2
            )
            return "other" if is_hyphen and after.text not in vocabulary.FUNCTIONS else "operator"
        name = atom.text
        if name in vocabulary.FUNCTIONS or name == "arc":
            return "function"
        if not name.isascii() or len(name) > _LONGEST_PRODUCT:
            return "word"
        is_italic = self._is_italic(atom.start)
        bound_left = before.kind in _JOINTS | {"open", "function"} or (
            not atom.spaced and before.kind in _OPERANDS
        )
        bound_right = after.kind in ("relation", "script") or (
            after.kind == "operator" and (after.text != "." or after.spaced)
        )
        if _SHORT_WORD.fullmatch(name):
            if len(name) < 3 and not after.spaced and re.match("[Α-ϵ^_²³]", after.text):
                return "letters"  # Aα, or By²
            is_word = not is_italic or len(name) > 1
            return (
                "word"
                if is_word
                and not ((bound_right and len(name) == 1) or (bound_left and len(name) == 1))
                else "letters"
            )
        # In "= 1,44 M." an upright capital abbreviates a unit.
        is_after_result = (
            before.kind == "number"
            and atom.spaced
            and self._neighbours(index - 1)[0].kind == "relation"
        )
        if (
            is_after_result
            and not is_italic
            and not bound_right
            and after.text == "."
            and name.isupper()
            and not re.match(r"[a-z]\b", self.text[after.end : after.end + 2])
        ):
            return "word"
        if is_italic or len(name) == 1:
            return "letters"
        is_like_word = len(name) > 2 and name[1:].islower() and bool(re.search("[aeiou]", name))
        touches = not atom.spaced and before.kind in _OPERANDS
        return (
            "letters" if touches or ((bound_left or bound_right) and not is_like_word) else "word"
        )

    def _is_in_sum(self, index: int) -> bool:
        """Whether "3,33. 8,2" is a product: an operator or relation follows the second number."""
        following = self.atoms[index + 2 : index + 3]
        return any(atom.kind in _JOINTS and atom.text not in ".:" for atom in following)

    def _parts(self, previous: _Atom, atom: _Atom) -> bool:
        """Whether two neighbours belong to different formulas."""
        if previous.kind not in _OPERANDS or atom.kind not in _BEGINNINGS:
            return False
        if any(a.kind == "marked" and _RELATION.search(a.text) for a in (previous, atom)):
            return True
        if previous.kind == "unit" and atom.kind == "number":  # 4 hours 44 minutes
            return _unit_at(self.text, atom.end + 1, self.end)[0] < 2
        if previous.kind == "unit" or previous.kind == atom.kind == "marked":
            return True
        if previous.kind == "script" and _REST_OF_ANGLE.match(self.text, previous.start, self.end):
            return False
        if atom.kind == "number" and atom.spaced:
            goes_on = _REST_OF_NUMBER.match(self.text, atom.start, self.end)
            return not (previous.kind == "number" and goes_on)
        head = self.text[max(previous.start - 16, 0) : previous.start]
        return previous.kind == "number" and atom.spaced and bool(_REFERENCE.search(head))

    def _stretches(self) -> Iterator[list[_Atom]]:
        run: list[_Atom] = []
        depth = 0
        for atom in self.atoms:
            is_listing = atom.text == "," and depth > 0 and self._closes_soon(atom)
            is_ellipsis = atom.kind == "leader" and bool(run) and run[-1].kind in _JOINTS
            is_foreign = atom.kind in ("word", "other", "leader") and not (
                is_listing or is_ellipsis
            )
            if is_foreign or (run and self._parts(run[-1], atom)):
                yield run
                run, depth = [], 0
            if not is_foreign:
                run.append(atom)
                depth += (atom.kind == "open") - (atom.kind == "close")
        yield run

    def _closes_soon(self, comma: _Atom) -> bool:
        return bool(re.match(r"[^=(]{1,12}\)", self.text[comma.end : comma.end + 13]))

    def formulas(self) -> Iterator[Span]:
        for stretch in self._stretches():
            for run in _balanced(stretch):
                run = self._trimmed(run)
                if self._is_formula(run):
                    yield run[0].start, run[-1].end
                else:
                    yield from ((a.start, a.end) for a in run if a.kind == "marked")

    def _is_formula(self, run: list[_Atom]) -> bool:
        kinds = [atom.kind for atom in run]
        fills_line = len(run) >= max(len(self.atoms) - 1, 2)
        if _OPERANDS.isdisjoint(kinds):
            return False
        if "marked" in kinds:
            return len(run) == len(self.atoms) or any(_RELATION.search(a.text) for a in run)
        # "The speed is = 80" asserts nothing, but a line of its own may go on with the one above.
        return "relation" in kinds[1:-1] or (
            fills_line and not _JOINTS.isdisjoint((kinds[0], kinds[-1]))
        )

    def _trimmed(self, run: list[_Atom]) -> list[_Atom]:
        """Signs that hang loose stay in the prose, where they show that the formula is not whole."""
        kinds = [atom.kind for atom in run]
        # A bracket after a result, as in "= 0,173 (17,3 %)", is a remark on it.
        if "open" in kinds and kinds[-1] == "close":
            at = len(kinds) - 1 - kinds[::-1].index("open")
            before = [kind for kind in kinds[:at] if kind != "unit"]
            is_value = not {"operator", "letters"} & set(kinds[at:])
            if run[at].spaced and before[-2:] == ["relation", "number"] and is_value:
                run = run[:at]
        while run and run[-1].kind in ("operator", "function", "open"):
            if run[-1] is self.atoms[-1] and run[-1].text in "+-−–×":
                break
            run.pop()
        return list(
            dropwhile(lambda a: a.kind in ("script", "close") or a.text in "×·⋅∙•*/:÷.", run)
        )


def _balanced(run: list[_Atom]) -> Iterator[list[_Atom]]:
    """Cut at the brackets of the prose, which have no partner and stand at an end."""
    opened: list[int] = []
    lone: list[int] = []
    for index, atom in enumerate(run):
        if atom.kind == "open":
            opened.append(index)
        elif atom.kind == "close" and opened:
            opened.pop()
        elif atom.kind == "close":
            lone.append(index)
    start = 0
    for index in sorted(opened + lone):
        inside = 0 < index < len(run) - 1 and (
            run[index - 1 if index in opened else index + 1].kind == "operator"
        )
        if not inside:
            yield run[start:index]
            start = index + 1
    yield run[start:]


def find_formulas(text: str, marked: Sequence[Span], italic: Sequence[Span]) -> Iterator[Span]:
    """The `marked` formulas, each with what belongs to it, and those that are not marked at all.

    No formula goes on past a tab or a line end.
    """
    parts, position = [], 0
    for start, end in marked:
        parts += [text[position:start], "=" * (end - start)]
        position = end
    masked = "".join(parts) + text[position:]
    for line in re.finditer(r"[^\n\t]+", masked):
        low, high = (bisect_left(marked, (at, 0)) for at in line.span())
        is_loose_end = len(line[0]) < 200 and re.search(r"^ ?[+−–] ?\S|[+×] ?$", line[0])
        if _RELATION.search(line[0]) or is_loose_end:
            yield from _Line(text, line.span(), marked[low:high], italic).formulas()
