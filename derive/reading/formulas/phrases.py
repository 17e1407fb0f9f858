"""Upright text inside a formula: units, words used as symbols or operators, and plain words."""

from __future__ import annotations

import re
import unicodedata

from derive.basics.regexes import regex
from derive.languages import words_of
from derive.reading import vocabulary
from derive.reading.formulas.lexemes import OPERAND_ENDS, UPRIGHT, Lexeme
from derive.reading.notation import Style
from derive.reading.numerals import read_numeral
from derive.reading.tokens import Token
from derive.reading.units import DITTO, Unit, parse_unit, unit_at_start

_WORD = regex(r"[^\W\d_]+")
_NUMBERED_WORD = regex(rf"(?:[A-ZÄÖÜ][a-zäöüß]+ )?{vocabulary.ROMAN}\b(?![)'])")
_NUMBER = regex(r"\d+(?:[.,]\d+)*")
_TIMES, _RESPECTIVELY = words_of()["times"], words_of()["respectively"]
_PER_CENT = words_of().pattern(r"<per_cent>\.?")
_ARC = regex(r"arc ?(sin|cos|tan|tg|cotg|ctg|cot)\b")


def extend_unit(unit: Lexeme, more: str, end: int, si: bool = False) -> bool:
    """Take `more` into the unit if together they are one."""
    si = si or parse_unit(unit.text) != unit.value
    longer = parse_unit(unit.text + more, si) if unit.value else None
    if longer:
        unit.text, unit.value, unit.end = unit.text + more, longer, end
    return longer is not None


def add_unit(out: list[Lexeme], text: str, unit: Unit | None, start: int, end: int) -> None:
    """Append a unit (None for a ditto mark), joined to one before it as in "kg für 1 qcm"."""
    for gap in range(3):
        if unit and len(out) > gap and out[-gap - 1].kind == "unit":
            between = [lexeme.text for lexeme in out[len(out) - gap :]]
            more = " ".join(["", *between, text])
            if extend_unit(out[-gap - 1], more, end, si=parse_unit(text) != unit):
                del out[len(out) - gap :]
                return
    out.append(Lexeme("unit", text, start, end))
    out[-1].value = unit


def _ends_in_number(out: list[Lexeme]) -> bool:
    """With a power of ten, it may be."""
    kinds = [lexeme.kind for lexeme in out[-2:]]
    return kinds[-1:] == ["num"] or kinds == ["num", "sup"]


def _is_prefix(out: list[Lexeme], letters: tuple[str, ...]) -> bool:
    return bool(out) and out[-1].text in letters and _ends_in_number(out[-3:-1])


def settle_ohms(out: list[Lexeme]) -> None:
    """The Ω just read is a unit after a number, or after a number and a prefix."""
    ohm, before = out[-1], out[-4:-1]
    prefix = before[-1].text if _is_prefix(before, ("k", "M", "m", "mu")) else ""
    if prefix or _ends_in_number(before):
        name, count = prefix.replace("mu", "μ") + "Ω", 1 + bool(prefix)
        start = out[-count].start
        del out[-count:]
        add_unit(out, name, parse_unit(name, si=True), start, ohm.end)


class _Phrase:
    def __init__(self, out: list[Lexeme], tokens: list[Token], command: str, style: Style) -> None:
        self.out, self.style = out, style
        self.upright_maths = command in ("\\mathrm", "\\operatorname")
        self.text = ""
        self.spans: list[tuple[int, int]] = []
        for token in tokens:
            for offset, sign in enumerate(token.text):
                exact = token.literal and token.text.isalnum()
                span = (token.start + offset, token.start + offset + 1) if exact else token[1:3]
                composed = unicodedata.normalize("NFC", self.text[-1:] + sign)
                if self.text and len(composed) == 1:
                    self.text = self.text[:-1] + composed
                else:
                    self.text += sign
                    self.spans.append((span[0], span[1]))
        self.is_formula = bool(re.search(r"=|\bmal\b|^[\s\d.,]+$", self.text))

    def _span(self, position: int, length: int) -> tuple[int, int]:
        return self.spans[position][0], self.spans[position + length - 1][1]

    def _emit(self, kind: str, meaning: str, position: int, length: int) -> int:
        spelling = self.text[position : position + length]
        self.out.append(Lexeme(kind, meaning, *self._span(position, length), spelling))
        self.out[-1].spaced = True
        return length

    def read(self) -> None:
        position = 0
        while position < len(self.text):
            if self.text[position] == " ":
                position += 1
            else:
                readers = self._and_so_on, self._unit, self._name, self._rest
                position += next(filter(None, (read(position) for read in readers)))

    def _and_so_on(self, position: int) -> int:
        """As a term, "etc." is an ellipsis."""
        is_term = self.out and self.out[-1].text in ("+", "-")
        found = is_term and words_of().pattern(r"<and_so_on>\.?").match(self.text, position)
        return self._emit("dots", "…", position, len(found[0])) if found else 0

    def _unit(self, position: int) -> int:
        out, rest, si = self.out, self.text[position:], self.style.si
        previous = out[-1] if out else None
        if previous is None:
            return 0
        if previous.kind in ("num", "close", "frac") and (sign := _PER_CENT.match(rest)):
            return self._emit("percent", "%", position, sign.end())
        if previous.kind == "degree" and re.match(r"C\b", rest):
            add_unit(out, "°C", parse_unit("°C"), out.pop().start, self.spans[position][1])
            return 1
        if previous.kind == "unit" and (longer := unit_at_start(f"{previous.text} {rest}", si)):
            length = longer[1] - len(previous.text) - 1
            if length > 0 and extend_unit(
                previous, f" {rest[:length]}", self._span(position, length)[1], si
            ):
                return length
        continues = previous.text in ("/", "·") and len(out) > 1 and out[-2].kind == "unit"
        if previous.kind not in OPERAND_ENDS and not continues:
            return 0
        if ditto := DITTO.match(rest):
            add_unit(out, "„", None, *self._span(position, ditto.end()))
            return ditto.end()
        if si and _is_prefix(out, ("mu",)) and (micro := unit_at_start(f"μ{rest}", si)):
            end = self._span(position, micro[1] - 1)[1]
            add_unit(out, f"μ{rest[: micro[1] - 1]}", micro[0], out.pop().start, end)
            return micro[1] - 1
        found = unit_at_start(rest, si)
        follows_number = previous.kind in ("num", "op") or (si and _ends_in_number(out))
        is_variable = self.upright_maths and len(self.text) == 1 and not follows_number
        if found is None or is_variable:
            return 0
        add_unit(out, rest[: found[1]], found[0], *self._span(position, found[1]))
        return found[1] + rest[found[1] :].startswith(".")

    def _name(self, position: int) -> int:
        rest = self.text[position:]
        if numbered := _NUMBERED_WORD.match(rest):
            return self._emit("letter", numbered[0].replace(" ", "_"), position, numbered.end())
        if arc := _ARC.match(rest):
            return self._emit("func", vocabulary.FUNCTIONS[f"arc{arc[1]}"], position, arc.end())
        word = _WORD.match(rest)
        if word is None:
            return 0
        name, length = word[0], word.end()
        if name in vocabulary.FUNCTIONS:
            return self._emit("func", vocabulary.FUNCTIONS[name], position, length) + (
                rest[length:] == "."
            )
        if _TIMES.fullmatch(name) and (self.is_formula or name == self.text.strip()):
            return self._emit("op", "·", position, length)
        if vocabulary.CONNECTIVE.fullmatch(name) and _NUMBERED_WORD.match(rest[length + 1 :]):
            return self._emit("words", name, position, length)
        if _RESPECTIVELY.fullmatch(name):
            return self._emit("alt", name, position, length + rest[length:].startswith("."))
        if (name in self.style.names and length > 1) or (name == self.text.strip() and length == 1):
            self._emit("letter", vocabulary.GREEK.get(name, name), position, length)
            self.out[-1].value = UPRIGHT if self.upright_maths else None
            return length
        if self.upright_maths and name == self.text and not vocabulary.CONNECTIVE.fullmatch(name):
            return self._emit("letter", name, position, length)
        if self.is_formula and length == 1 and re.match(r".\s*=", rest):
            return self._emit("letter", name, position, 1)
        return 0

    def _rest(self, position: int) -> int:
        rest = self.text[position:]
        number = _NUMBER.match(rest)
        if self.is_formula and number and (found := read_numeral(number[0], self.style.decimal)):
            length = self._emit("num", number[0], position, number.end())
            self.out[-1].value = found[0]
            return length
        kind, meaning = vocabulary.SIGNS.get(rest[0], ("", ""))
        # Converters from MathML set a lone minus or stroke as text.
        is_lone = self.text in ("−", "/")
        if (
            kind in ("sep", "point", "percent")
            or is_lone
            or (self.is_formula and kind in ("rel", "op"))
        ):
            return self._emit(kind, meaning, position, 1)
        phrase = re.match(
            r"[^=]+?(?=\s*(?:=|$|\bmal\b))" if self.is_formula else r".+?(?=\s*$)", rest, re.S
        )
        length = phrase.end() if phrase else 1
        return self._emit("words", rest[:length], position, length)


def add_phrase(out: list[Lexeme], tokens: list[Token], command: str, style: Style) -> None:
    if tokens:
        _Phrase(out, tokens, command, style).read()
