"""Numbers that OCR spells out, as in 1 2 . 5, told from products (2 . 3) and lists (1 , 2)."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

from derive.basics.regexes import regex
from derive.languages import likeliest
from derive.reading.tokens import SPACE, Token, is_digits, spell
from derive.reading.vocabulary import BINOMIALS, FRACTIONS, RELATIONS

_MAY_BE_SPACED = regex(r"\d(?: (?:[.,] ?|\{ ?[.,] ?\} ?)?|[.,] )\d|[=(+-] ?\. \d")
_SPLIT = regex(r"(?<![\d^_])(?<!frac )(?<!frac)(?<![\^_] )\d \d(?![\d/])")
_TIGHT = regex(r"\d\d|\d[.,]\d")
_LABELS = regex(r"\\(?:tag|text\w*|label)\*? ?\{[^{}]*\}|_ ?\{[^{}]*\}")
_COMMA_DECIMAL = regex(r"\d\{?,\}?(?:\d\d?|\d{4,})(?![\d,)])|(?<!\d)(?<!\d )0 , \d(?! [,)])")
_POINT_DECIMAL = regex(r"\d\.(?:\d\d?|\d{4,})(?![\d.])|(?<!\d)(?<!\d )0 ?\. \d")
_POINT_PRODUCT = regex(r"[A-Za-z)] ?\. ?[A-Za-z\d(]|\d ?\. ?[A-Za-z(]|\d ?\. ?\d+ ?\. ?\d")
_MULTIPLIES = regex(r"\\times|\\cdot(?!s)|[×·*]")
#: A nought that no one would multiply by, or a result that would be no result as a product.
_PLAINLY_DECIMAL = regex(r"(?<![\d.,])0 ?\. \d(?!.*= ?0\W*$)|=.*\d ?\. 0\W*$")
_DECIMAL_RESULT = regex(r"[-+].*= ?-? ?\d ?\. \d\W*$")
_GROUPED = regex(r"[1-9]\d{0,2}(?:([.,])\d{3})(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
_LIST_GOES_ON = regex(r", ?(?:\\[lc]?dots|…|\. ?\.)")
_TAKES = {"^": 1, "_": 1, "\\sqrt": 1} | dict.fromkeys(FRACTIONS | BINOMIALS, 2)


def may_be_spaced(printed: str) -> bool:
    return bool(_MAY_BE_SPACED.search(printed))


@dataclass
class Habit:
    """How a document writes its numbers. Few documents are ever asked."""

    formulas: list[str]
    prose: list[str]
    language: str
    stated_mark: str

    @cached_property
    def _maths(self) -> list[str]:
        return [_LABELS.sub(" ", formula) for formula in self.formulas]

    @cached_property
    def spaces_digits(self) -> bool | None:
        """None where it has no number of two digits."""
        split = sum(bool(_SPLIT.search(each)) and not _TIGHT.search(each) for each in self._maths)
        tight = sum(bool(_TIGHT.search(each)) for each in self._maths)
        return split > 0 and 4 * split >= tight if split or tight else None

    @cached_property
    def shown_mark(self) -> str:
        """The decimal mark that is stated or in use; empty where there is none."""
        if self.stated_mark:
            return self.stated_mark
        maths = "\n".join(self._maths)
        commas, points = (len(each.findall(maths)) for each in (_COMMA_DECIMAL, _POINT_DECIMAL))
        return "" if commas == points else "," if commas > points else "."

    @cached_property
    def likely_mark(self) -> str:
        language = self.language or likeliest(" ".join(self.prose))[0]
        return self.shown_mark or ("." if language == "english" else ",")

    @cached_property
    def multiplies_with_point(self) -> bool:
        return any(_POINT_PRODUCT.search(each) for each in self._maths)


@dataclass(frozen=True)
class _Look:
    """What one formula shows of its own spelling."""

    printed: str
    habit: Habit
    is_padded: bool

    @cached_property
    def is_tight(self) -> bool:
        return bool(_TIGHT.search(self.printed))

    @cached_property
    def is_spaced(self) -> bool:
        if self.is_tight:
            return bool(self.habit.spaces_digits and _SPLIT.search(self.printed))
        return bool(_SPLIT.search(self.printed) or self.is_padded or self.habit.spaces_digits)

    @cached_property
    def multiplies_otherwise(self) -> bool:
        return bool(_MULTIPLIES.search(self.printed))

    @cached_property
    def point_is_decimal(self) -> bool | None:
        """None where nothing tells."""
        habit, printed = self.habit, self.printed
        if habit.shown_mark == ",":
            return False
        if self.is_spaced:
            is_english = habit.likely_mark == "."
            return True if is_english or self.multiplies_otherwise else None
        if self.is_tight or habit.spaces_digits is False:
            # A tool that writes 12. 5 or 0 . 25 here and there.
            if self.multiplies_otherwise and not re.search(r"\d\.\d", printed):
                is_slip = not habit.multiplies_with_point and habit.likely_mark == "."
                return (True if " ." not in printed else None) if is_slip else False
            return False
        if _PLAINLY_DECIMAL.search(printed):
            return True
        if habit.multiplies_with_point:
            return False
        if self.multiplies_otherwise:
            return True
        if habit.likely_mark == ",":
            return False
        return True if _DECIMAL_RESULT.search(printed) else None


def _joined_digits(tokens: list[Token], unclear: list[int]) -> list[Token]:
    out: list[Token] = []
    texts = [token.text for token in tokens] + ["", ""]
    #: The digits still to come that are arguments, as in \frac 1 2 and x ^ 2 3.
    arguments, is_open = 0, False
    for at, token in enumerate(tokens):
        text = token.text
        if is_digits(text) and len(text) == 1 and not arguments:
            if is_open and out[-1].text == SPACE:
                if texts[at + 1] == "/" and is_digits(texts[at + 2]) and text < texts[at + 2]:
                    unclear.append(token.start)  # 2 1/2
                out[-2:] = [Token(out[-2].text + text, out[-2].start, token.end, False)]
                continue
            is_open = True
        elif text != SPACE:
            is_open = False
            arguments = max(arguments - len(text), 0) if text.isalnum() else _TAKES.get(text, 0)
        out.append(token)
    return out


def _next_part(tokens: list[Token], at: int) -> tuple[int, int] | None:
    """The positions of the mark and of the digits after the digits at `at`."""
    ahead = [k for k in range(at + 1, min(at + 9, len(tokens))) if tokens[k].text != SPACE]
    texts = [tokens[k].text for k in ahead] + [""] * 4
    if texts[0] in (".", ",") and is_digits(texts[1]):
        return ahead[0], ahead[1]
    if texts[0] == "{" and texts[1] in (".", ",") and texts[2] == "}" and is_digits(texts[3]):
        return ahead[1], ahead[3]
    return None


def _comma_is_decimal(tokens: list[Token], first: int, last: int, look: _Look) -> bool:
    habit, whole = look.habit, tokens[first].text
    before = spell(tokens[max(first - 6, 0) : first]).replace("\\left", "").rstrip()
    after = spell(tokens[last + 1 : last + 7]).replace("\\right", "").lstrip()
    if before.endswith(("_{", ",")) or _LIST_GOES_ON.match(after) or habit.shown_mark == ".":
        return False
    if before.endswith(("(", "[", "\\{")) and after.startswith((")", "]", "\\}")):
        is_factor = before[:-1].rstrip().endswith(("\\cdot", "\\times"))
        return after[1:2] == "^" or (is_factor and habit.likely_mark == ",")
    is_operand = bool(re.match(r"[-+/]|\\(?:times|cdot|div)\b", after))
    # No list stands between two operators, or begins a formula and goes on with one.
    if is_operand and not any(token.text in RELATIONS for token in tokens[:first]):
        if not look.is_tight and "(" not in spell(tokens[:first]):
            return True
    if habit.likely_mark != ",":
        return False
    is_set_off = tokens[first + 1].text == SPACE and habit.spaces_digits is not False
    return look.is_spaced or is_set_off or (whole == "0" and not look.is_tight and is_operand)


def _number(
    tokens: list[Token], parts: list[int], look: _Look, unclear: list[int]
) -> list[Token] | None:
    """One number from digits and marks at `parts`, or None if they are several."""
    signs = [tokens[k] for k in parts]
    text, marks = spell(signs), [sign.text for sign in signs[1::2]]
    first, last = parts[0], parts[-1]
    if look.is_spaced and _GROUPED.fullmatch(text):
        return signs
    if marks == ["."]:
        is_sure = signs[0].text == "0" and signs[2].text != "0" and look.is_spaced
        has_nought = len(signs[2].text) > 1 and "0" in (signs[0].text, signs[2].text[0])
        if is_sure or has_nought or look.point_is_decimal:
            return signs
        if look.point_is_decimal is None:
            unclear.append(signs[1].start)
    elif marks == [","]:
        is_braced = any(token.text == "{" for token in tokens[first:last])
        if is_braced or _comma_is_decimal(tokens, first, last, look):
            return signs
    elif look.is_spaced and ".." not in "".join(marks) and ",," not in "".join(marks):
        # 2 , 5 . 4 is a product of decimals, and 0 . 5 , 1 . 5 a list of them.
        mark = look.habit.likely_mark
        out = signs[:1]
        for sign, digits in zip(signs[1::2], signs[2::2], strict=True):
            space = [] if sign.text == mark else [Token(SPACE, sign.end, sign.end, False)]
            out += [sign, *space, digits]
        return out
    return None


def close_numbers(
    tokens: list[Token], habit: Habit, is_padded: bool, unclear: list[int]
) -> list[Token]:
    """`unclear` gets the places where one number and several are equally likely."""
    look = _Look(_LABELS.sub(" ", spell(tokens)), habit, is_padded)
    if look.is_spaced:
        tokens = _joined_digits(tokens, unclear)
    out: list[Token] = []
    at = 0
    while at < len(tokens):
        parts, before = [at], spell(out[-3:]).rstrip()
        if is_digits(tokens[at].text) and not before.endswith(("^", "_")):
            while following := _next_part(tokens, parts[-1]):
                parts += following
            if look.is_spaced and re.search(r"(?:^|[-+=({]|\\times) ?\.$", before):
                out = out[:-1] if out[-1].text == SPACE else out  # = . 5
        stretch = tokens[at : parts[-1] + 1]
        is_apart = any(token.text == SPACE for token in stretch[1:])
        out += (is_apart and _number(tokens, parts, look, unclear)) or stretch
        at = parts[-1] + 1
    return out
