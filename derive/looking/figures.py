"""A number as it is printed, apart from the way in which OCR spells it."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from derive.basics.regexes import regex

_DASHES = "-–—−‒―_"
_MARKS = ".,·•∙⋅'’‘`:°˙*"
_LOOK_ALIKES = str.maketrans("lIi|ıOo", "1111100")
_SAME_SIGNS = str.maketrans("–—−xX*,·•", "---×××...")
#: Letters that pass for digits, where they are no part of a word.
_NO_WORD = regex(r"(?<![^\W\d_])[\dlIi|ıOo]++(?![^\W\d_])")
_NUMBER = regex(
    rf"(?P<sign>[{_DASHES}]+ ?)?(?P<body>(?:(?<![\w{_MARKS}])[{_MARKS}])?\d(?:[{_MARKS} -]{{0,2}}\d)*)"
)
_SOLE = regex(rf"[{_DASHES}+ ]*[{_MARKS}]?\d(?:[{_MARKS} -]{{0,2}}\d)*")


@dataclass(frozen=True)
class Figures:
    digits: str
    #: For each decimal or other mark, the number of digits before it.
    marks: tuple[int, ...] = ()
    is_negative: bool = False

    def spelled(self, mark: str) -> str:
        return "".join(mark * (at in self.marks) + digit for at, digit in enumerate(self.digits))


def _in_digits(text: str) -> str:
    """Of the same length, so that places in it are places in the text."""
    plain = "".join(unicodedata.normalize("NFKC", sign)[:1] for sign in text)
    return _NO_WORD.sub(lambda run: run[0].translate(_LOOK_ALIKES), plain)


def is_bare(text: str) -> bool:
    """Only digits, marks and a sign, so that each blot of ink is one of them."""
    return bool(_SOLE.fullmatch(_in_digits(text)))


def is_range(text: str) -> bool:
    """Or a number whose raised point was read as a hyphen, which other readings must show."""
    return bool(re.search(rf"\d ?[{_DASHES}] ?\d", _in_digits(text)))


def may_be_number(text: str) -> bool:
    """OCR may have made this of a number."""
    plain = _in_digits(text)
    return len(text) <= 16 and sum(map(str.isalpha, plain)) <= max(sum(map(str.isdigit, plain)), 1)


def figures_in(text: str) -> Figures | None:
    """None unless it holds just one number."""
    found = list(_NUMBER.finditer(_in_digits(text)))
    if len(found) != 1:
        return None
    body = found[0]["body"].replace(" ", "")
    marks = {sum(map(str.isdigit, body[:at])) for at, sign in enumerate(body) if not sign.isdigit()}
    return Figures(re.sub(r"\D", "", body), tuple(sorted(marks)), bool(found[0]["sign"]))


def respelled(text: str, figures: Figures, usual_mark: str) -> str:
    """The text with that number in place of its own, and all else as it is."""
    found = list(_NUMBER.finditer(_in_digits(text)))
    if len(found) != 1:
        return "-" * figures.is_negative + figures.spelled(usual_mark)
    number, old = found[0], figures_in(text)
    head, body = text[: number.start()], figures.spelled(usual_mark)
    if old and (old.marks, len(old.digits)) == (figures.marks, len(figures.digits)):
        digits = iter(figures.digits)
        body = re.sub(r"\d", lambda _: next(digits), number["body"])
        body = re.sub(r"[^\d.,·'’ ]", usual_mark, body)
    if figures.is_negative:
        head = head + number["sign"] if number["sign"] else head.rstrip("+ ") + "-"
    return head + body + text[number.end() :]


def signs_of(text: str) -> str:
    """Without spaces, and with one sign for those that OCR takes for one another."""
    return re.sub(r"[\s^{}]", "", _in_digits(text)).translate(_SAME_SIGNS).rstrip(".")


def with_digits_of(text: str, signs: str) -> str:
    """The text with the digits of `signs`, if they differ from it in nothing else."""
    runs = iter(re.findall(r"\d+", signs))
    found = re.sub(r"\d+", lambda own: next(runs, own[0]), _in_digits(text))
    return found if signs_of(found) == signs != signs_of(text) else text
