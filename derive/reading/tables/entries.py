"""One line of a cell: a number with what stands around it, a sign for nothing, or words."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from derive.basics.regexes import regex
from derive.languages import words_of
from derive.reading.document import Cell
from derive.reading.tokens import PARAGRAPH, Token, TokenStream


class Kind(Enum):
    NUMBER = auto()
    EMPTY = auto()
    #: A dash or a trace, which adds nothing to a sum.
    NIL = auto()
    DITTO = auto()
    RULE = auto()
    WORDS = auto()
    #: Figures that are not one quantity, such as a range. A sum through them cannot be checked.
    OTHER = auto()


class Digits(NamedTuple):
    """A run of digits with its marks, and its stretch of the text."""

    text: str
    start: int
    end: int
    #: As it is read, with "." for the decimal mark.
    plain: str = ""
    #: What one of its units counts for in the entry's value: 1/60 for minutes.
    weight: float = 1.0


@dataclass(eq=False, slots=True)
class Entry:
    cell: Cell
    #: Its row and column in the table as it is marked up, and its line in that cell, all from 0.
    address: tuple[int, int, int]
    text: str
    kind: Kind
    digits: tuple[Digits, ...] = ()
    value: float = 0.0
    #: One unit of its last digit; 0 for what is exact, as √2 is.
    step: float = 0.0
    #: What its leading digits, which the print leaves out, add to it.
    implied: float = 0.0
    sign: Digits | None = None
    #: The words or signs after its number.
    unit: str = ""
    #: A rule stands above it.
    is_ruled: bool = False
    #: Its stack is shorter than its neighbours', so it may belong to another of their lines.
    is_loose: bool = False
    #: The minus sign of a number above it holds for it too.
    is_under_minus: bool = False
    #: A logarithm below 0, as 0,98171 – 1 is: its digits count against `implied`, with weight -1.
    is_complement: bool = False

    @property
    def is_negative(self) -> bool:
        return self.is_under_minus or (
            self.is_complement or (self.sign is not None and self.sign.text != "+")
        )

    @property
    def span(self) -> tuple[int, int]:
        if not self.digits:
            return self.cell.start, self.cell.end
        return (self.sign or self.digits[0]).start, self.digits[-1].end


_SHOWN = {
    "\\cdot": "·", "\\circ": "°", "\\degree": "°", "\\%": "%", "\\prime": "'", "\\dag": "†",
    "\\dagger": "†", "\\pounds": "£", "\\$": "$", "\\dots": "…", "\\ldots": "…", "\\cdots": "…",
    "\\textquotedbl": '"', "\\Sigma": "Σ", "\\sum": "Σ", "$": "", "~": " ", PARAGRAPH: " ",
    "\\,": " ", "\\;": " ", "\\ ": " ", "\\:": " ", "\\!": "", "\\quad": " ", "\\qquad": " ",
}  # fmt: skip
_LOOKS = regex(
    r"\\(?:text\w*|math(?:rm|bf|it|sf)|[mh]box|rm|bf|it|\w*style|h?fill?|dotfill|\w*size|small"
    r"|emph|(?:under|over)line|[lr]lap|\w*strut|centering|relax|@ \w+)"
)
_UNPRINTED = ("\\phantom", "\\hphantom", "\\vphantom", "\\hspace", "\\footnote", "\\tnote")
_DASH = "\\-–—−‒―"
_DITTO = '„“”"〃»«'
_VULGAR = "¼-¾⅐-⅞"
#: A season such as 1838/39 counts as its first year.
_SEASON = regex(r"[12]\d{3}/\d\d\.?")
_BARE = regex(r"\d{1,15}(?:[.,]\d{1,15})?")
#: What is passed over in reading: the group `gone` of each.
_PASSED_OVER = [
    regex(pattern)
    for pattern in (
        r"(?P<gone>\^\{(?:\(?\w{1,2}\)|[*†‡§]+\)?)\}|[*†‡§]+\)?|[¹²³⁴-⁹⁰]+[)⁾])",
        r"\d[.,]\d+ ?(?P<gone>\^\{\d\}|[¹²³⁴-⁹])$",
        r"\d(?P<gone>\^\{[^{}\d]{1,6}\}|\^?°|'{1,3})(?=\{?[.,]\}?\d)",  # 9^k,20
        r"\d[.,]?\d* ?(?P<gone>(?<=[\d.,]) ?_\{|(?<=[.,])\^\{)(?=\d+\})",  # Small last digits.
        r"(?P<gone>\^)(?=\{?[°'])",
        r"(?P<gone>(?<![_^])\{)(?=[^{}]*\})",
        r"[\d}](?P<gone> ?\(\?\)| : ?1$)",
        # In brackets, but not the number of a column or of a note.
        rf"^ ?(?P<gone>[(\[])(?=[+{_DASH}]?(?:\d[\d.,·]{{2,}}|[.·]\d+)\??[)\]]$)",
        r"^(?P<gone>\()(?=\d*·\d+$)",
        rf"^(?P<gone>(?:\+ ?[{_DASH}]|±) ?)(?=0(?![\d.,·]))",
        r"^ ?[^(\[]*\d\??(?P<gone>\])$",
    )
]
_SMALL_DIGITS = regex(r"(?<=\d[.,])(?:\d*[₀-₉]+|[⁰¹²³⁴-⁹]+(?![)⁾]))")
_STRAY_BRACE = regex(r"[_^]\{[^{}]*\}|(?P<gone>\})")
_NUMBER = (
    r"(?P<number>\d{1,3}(?: \d{3})+(?:[.,]\d+)?(?![\d/])|\d+[.,·]\d+(?: \d{2,5})+(?![\d/.,])"
    r"|\d+(?:[.,·'’]\d+)*(?![\d/])|[.,·]\d+)?"
    rf"(?: ?(?P<vulgar>[{_VULGAR}])|(?:(?<!\d)| )(?P<above>\d{{1,3}})/(?P<below>\d{{1,4}}))?"
)
_QUANTITY = words_of().pattern(
    rf"(?:1 : ?|1: |1:(?!\d\d$)|(?:[^\W\d_]{{1,2}}(?:_\{{\w+\}})? ?)?[=≈~] ?|[{_DITTO}] |[£$] ?|[A-Z]\. "
    r"|(?:<roughly>|<total>|<mean>)[.:]? ?)*"
    rf"(?P<sign>[+{_DASH}])? ?(?=[\d{_VULGAR}]|[.,·]\d){_NUMBER}(?P<unit>(?:\D|\^\{{\d\}}){{0,32}})"
)
_NIL = words_of().pattern(rf"(?:[{_DASH}]{{1,2}}|\.{{2,4}}|…|<trace>)[\s.,;{_DITTO}{_DASH}]*")
_RULE = regex(rf"[{_DASH}_=─━]{{3,}}[\s{_DASH}_=]*")
_DITTOS = words_of().pattern(rf"(?:[{_DITTO}]|,,|''|<ditto>)[\s.{_DITTO}]*")
_FIGURES = words_of().pattern(rf"(?:[^\w]|[\d{_VULGAR}]|<range>)*[\d{_VULGAR}?][^\d]{{0,12}}")
_ENDS_A_QUANTITY = regex(r"[_(\\]|[A-Z][a-z]?(?:[A-Z_₀-₉]|$)")
_LETTER_FOR_DECIMAL = regex(r"[.,][lIOoSB]+")
_BAR = "\u0304"
#: With fewer decimals it is a range.
_LOGARITHM = regex(
    rf"(?P<number>\d[.,·]\d{{4,12}}) ?[{_DASH}] ?(?P<less>[1-9]|10)"
    rf"|(?P<barred>[1-9])[{_BAR}\u0305](?P<mantissa>[.,·]\d{{1,12}})"
)
_RUN = regex(r"\d+(?:[.,]\d+)*")


def _shown(tokens: Sequence[Token]) -> tuple[str, list[int]]:
    """What the tokens print, and where in the text each character begins."""
    pieces: list[str] = []
    starts: list[int] = []
    stream = TokenStream(tokens)

    def put(text: str, token: Token) -> None:
        if text != " " or (pieces and pieces[-1] != " "):
            pieces.append(text)
            is_verbatim = token.literal and text == token.text
            starts.extend(token.start + i * is_verbatim for i in range(len(text)))

    while (token := stream.take()) is not None:
        if token.text in _UNPRINTED:
            stream.skip("sm")
        elif token.text == "\\rule":
            stream.skip("omm")
        elif token.text.endswith("frac"):
            above, below = stream.argument() or [], stream.argument() or []
            stream.push([token._replace(text=" "), *above, token._replace(text="/"), *below])
        elif token.text in ("\\bar", "\\overline"):
            under = stream.argument() or []
            is_digit = len(under) == 1 and len(under[0].text) == 1 and under[0].text.isdigit()
            stream.push([*under, *[token._replace(text=_BAR, literal=False)] * is_digit])
        elif token.text[0] != "\\" or not _LOOKS.fullmatch(token.text):
            put(_SHOWN.get(token.text, token.text), token)
    return "".join(pieces), starts


def _without(pattern: re.Pattern[str], text: str, starts: list[int]) -> tuple[str, list[int]]:
    for match in reversed(list(pattern.finditer(text))):
        low, high = match.span("gone")
        if low >= 0:
            text, starts = text[:low] + text[high:], starts[:low] + starts[high:]
    return text, starts


def _printed(tokens: Sequence[Token]) -> tuple[str, list[int]]:
    if len(tokens) <= 3 and all(token.literal for token in tokens):
        text = "".join(token.text for token in tokens)
        if _BARE.fullmatch(text) and tokens[-1].end - tokens[0].start == len(text):
            return text, list(range(tokens[0].start, tokens[-1].end))
    text, starts = _shown(tokens)
    text = _SMALL_DIGITS.sub(lambda small: unicodedata.normalize("NFKC", small[0]), text.rstrip())
    for pattern in (*_PASSED_OVER, _STRAY_BRACE):
        text, starts = _without(pattern, text, starts)
    text = re.sub(rf"(?<=\d){_BAR}(?!\}}?[.,·]\d)", " ", text)  # A rule over a total.
    lead = len(text) - len(text.lstrip())
    return text.strip(), starts[lead:]


def _kind_of(text: str) -> Kind:
    for kind, pattern in ((Kind.RULE, _RULE), (Kind.NIL, _NIL), (Kind.DITTO, _DITTOS)):
        if pattern.fullmatch(text):
            return kind
    is_figures = text[0].isdigit() and len(_RUN.findall(text)) > 1 and "_" not in text
    return Kind.OTHER if is_figures or _FIGURES.fullmatch(text) else Kind.WORDS


def read_entry(cell: Cell, address: tuple[int, int, int]) -> Entry:
    """Its marks are not yet told apart, so a number has its digits but not its value."""
    text, starts = _printed(cell.tokens) if cell.tokens else ("", [])
    if not text.strip("�{}"):
        return Entry(cell, address, "", Kind.EMPTY)

    if cell.is_no_number:
        return Entry(cell, address, text, Kind.OTHER)

    def run(low: int, high: int) -> Digits:
        return Digits(text[low:high], starts[low], starts[high - 1] + 1)

    if _BARE.fullmatch(text):
        return Entry(cell, address, text, Kind.NUMBER, (run(0, len(text)),))
    if _SEASON.fullmatch(text):
        return Entry(cell, address, text, Kind.NUMBER, (run(0, 4),), unit=text[4:])
    if (match := _LOGARITHM.fullmatch(text)) and (
        match["barred"] or int(match["less"]) > int(text[0])
    ):
        digits = run(*match.span("mantissa" if match["barred"] else "number"))
        entry = Entry(cell, address, text, Kind.NUMBER, (digits._replace(weight=-1.0),))
        entry.implied, entry.is_complement = int(match["barred"] or match["less"]), True
        return entry
    match = _QUANTITY.fullmatch(text) if len(text) < 80 else None
    if not match or not any(match.group("number", "vulgar", "above")):
        runs = tuple(run(*each.span()) for each in _RUN.finditer(text[:80]))
        return Entry(cell, address, text, _kind_of(text), runs)
    if _ENDS_A_QUANTITY.match(match["unit"]) or "\\" in match["unit"]:
        return Entry(cell, address, text, Kind.WORDS)
    if _LETTER_FOR_DECIMAL.fullmatch(match["unit"]):
        return Entry(cell, address, text, Kind.OTHER)
    entry = Entry(cell, address, text, Kind.NUMBER, unit=match["unit"].strip(" .,;:").rstrip("?)"))
    entry.sign = run(*match.span("sign")) if match["sign"] else None
    entry.digits = (run(*match.span("number")),) if match["number"] else ()
    if match["vulgar"]:
        entry.implied, entry.step = unicodedata.numeric(match["vulgar"]), 1 / 8
    elif match["above"]:
        above, below = int(match["above"]), int(match["below"])
        if not below:
            return Entry(cell, address, text, Kind.OTHER)
        entry.implied, entry.step = above / below, 1 / max(below, 8)
    return entry
