"""Counters and the whole numbers that conditionals compare. None stands for an unknown value."""

from __future__ import annotations

import re
from collections.abc import Sequence

from derive.basics.exact import Fraction, from_digits
from derive.basics.regexes import regex
from derive.reading.formats.latex.engine import Engine
from derive.reading.formats.latex.meanings import Macro, Primitive, Register, primitives, text_of
from derive.reading.tokens import SPACE, Token, TokenStream, is_digits, pinned

_LARGEST = 2**31 - 1
_DEEPEST = 20
_LENGTH = regex(r"\s*([+-]?(?:\d{1,9}\.?\d{0,9}|\.\d{1,9}))\s*([a-z]{2})\s*", re.A)
_POINTS = {"pt": "1", "pc": "12", "in": "72.27", "bp": "803/800", "sp": "1/65536"} | {
    "cm": "7227/254",
    "mm": "7227/2540",
}
#: \z@ is left out, as it is mostly a length in macros that only lay out the page.
CONSTANTS = {"\\@ne": 1, "\\tw@": 2, "\\thr@@": 3, "\\m@ne": -1}
#: With a number after it, a token that sets the count of a list's items.
ITEM_COUNT = "\\@ items "


def length(text: str) -> Fraction | None:
    match = _LENGTH.fullmatch(text)
    return (
        from_digits(match[1]) * from_digits(_POINTS[match[2]])
        if match and match[2] in _POINTS
        else None
    )


def next_token(engine: Engine, level: int) -> Token | None:
    """The next token, expanded. The \\else or \\fi of the test that is being read is left alone."""
    while (token := engine.stream.take()) is not None:
        meaning = engine.meanings.get(token.text)
        closes = isinstance(meaning, Primitive) and meaning.kind in ("else", "or", "fi")
        if (closes and engine.open_conditionals <= level) or not engine.expand(token):
            break
    return token


def next_sign(engine: Engine, signs: str, level: int) -> str:
    """Take one of these signs if it comes next."""
    while (token := next_token(engine, level)) is not None and token.text == SPACE:
        pass
    if token and len(token.text) == 1 and token.text in signs:
        return token.text
    engine.stream.push([token] if token else [])
    return ""


def _counter(engine: Engine) -> str:
    return "\\c@" + text_of(engine.expanded(engine.argument() or [])).strip()


def _value(engine: Engine, name: str) -> int | None:
    meaning = engine.meanings.get(name)
    return meaning.value if isinstance(meaning, Register) else None


def number(engine: Engine, level: int, depth: int = 0) -> int | None:
    """Take a number as TeX does. `level` is how many conditionals were open before it."""
    factor = 1
    while sign := next_sign(engine, "+-", level):
        factor *= -1 if sign == "-" else 1
    value = _unsigned(engine, level, depth) if depth < _DEEPEST else None
    return None if value is None or abs(value) > _LARGEST else factor * value


def _unsigned(engine: Engine, level: int, depth: int) -> int | None:
    stream, digits = engine.stream, ""
    while (token := next_token(engine, level)) is not None and is_digits(token.text):
        digits += token.text
    if digits:
        stream.push([token] if token and token.text != SPACE else [])
        return int(digits) if len(digits) < 12 else None
    if token is None:
        return None
    if token.text == "`":
        letter = stream.take()
        return ord(letter.text[-1]) if letter else None
    if token.text in ("\\value", "\\arabic"):
        return _value(engine, _counter(engine))
    if token.text in ("\\the", "\\number"):
        return number(engine, level, depth + 1)
    if token.text == "\\numexpr":
        value = _sum(engine, level, depth + 1)
        stream.accept("\\relax")
        return value
    if token.text[0] != "\\" or isinstance(engine.meanings.get(token.text), Primitive):
        stream.push([token])
    return 0 if token.text == "\\z@" else _value(engine, token.text)


def _operate(left: int | None, sign: str, right: int | None) -> int | None:
    if left is None or right is None or abs(left) > _LARGEST:
        return None
    if sign == "/":
        rounded = (2 * abs(left) + abs(right)) // (2 * abs(right)) if right else None
        return rounded and rounded * (-1 if left * right < 0 else 1)
    return {"+": left + right, "-": left - right, "*": left * right}[sign]


def _sum(engine: Engine, level: int, depth: int) -> int | None:
    def factor() -> int | None:
        if depth < _DEEPEST and next_sign(engine, "(", level):
            inner = _sum(engine, level, depth + 1)
            return inner if next_sign(engine, ")", level) else None
        return number(engine, level, depth)

    def product() -> int | None:
        value = factor()
        while sign := next_sign(engine, "*/", level):
            value = _operate(value, sign, factor())
        return value

    total = product()
    while sign := next_sign(engine, "+-", level):
        total = _operate(total, sign, product())
    return total


def evaluate(engine: Engine, tokens: Sequence[Token]) -> int | None:
    """The value of a whole argument."""
    tokens = engine.expanded(tokens)
    outer, engine.stream = engine.stream, TokenStream(())
    engine.stream.push(tokens)
    value = _sum(engine, engine.open_conditionals, 0)
    rest, engine.stream = engine.stream.pending, outer
    return None if any(token.text not in (SPACE, "\\relax") for token in rest) else value


def _digits(engine: Engine, call: Token) -> list[Token]:
    """\\the, \\number or \\arabic in an \\edef. An unknown value leaves the command standing."""
    if call.text == "\\arabic":
        value = _value(engine, _counter(engine))
    else:
        value = number(engine, engine.open_conditionals)
    return pinned("\\number\\relax" if value is None else str(value), call.start, call.end)


def _new_counter(engine: Engine, call: Token) -> None:
    name = _counter(engine)
    # We do not count chapters, so we cannot tell when one resets a counter.
    if engine.stream.optional() is None:
        engine.assign(name, Register(0), globally=True)
        shown = pinned(f"\\arabic{{{name[3:]}}}", 0, 0)
        engine.assign(f"\\the{name[3:]}", Macro(shown), globally=True)


def _change_counter(engine: Engine, call: Token) -> list[Token]:
    name = _counter(engine)
    value = 1 if "step" in call.text else evaluate(engine, engine.argument() or [])
    if name in engine.meanings:
        if call.text != "\\setcounter":
            value = _operate(_value(engine, name), "+", value)
        engine.assign(name, Register(value), globally=True)
    if (name, call.text) == ("\\c@enumi", "\\setcounter") and value is not None:
        return [Token(f"{ITEM_COUNT}{value}", call.start, call.end, False)]
    return []


def _give_up_counter(engine: Engine, call: Token) -> None:
    engine.assign(_counter(engine), None, globally=True)


def _new_count(engine: Engine, _: Token) -> None:
    engine.assign(text_of(engine.argument() or []).strip(), Register(0), globally=True)


def _set_register(engine: Engine, call: Token) -> list[Token]:
    pending = engine.stream.pending
    following = next((token.text for token in pending[:-3:-1] if token.text != SPACE), "")
    # In mathematics a register is more likely shown, by \the, than set.
    is_set = following == "=" or is_digits(following)
    if not is_set or call.text in CONSTANTS or engine.scopes.groups[-1].math:
        return [call]
    engine.stream.accept("=")
    engine.assign(call.text, Register(number(engine, engine.open_conditionals)))
    return []


def _arithmetic(engine: Engine, call: Token) -> list[Token]:
    name = engine.stream.argument() or []
    if not name or not isinstance(engine.meanings.get(name[0].text), Register):
        engine.stream.push(name)
        return [call]
    engine.stream.accept("by")
    old, by = _value(engine, name[0].text), number(engine, engine.open_conditionals)
    if call.text == "\\divide":
        new = int(Fraction(old, by)) if old is not None and by else None
    else:
        new = _operate(old, "+" if call.text == "\\advance" else "*", by)
    engine.assign(name[0].text, Register(new))
    return []


COMMANDS = {
    "\\@ digits": Primitive(_digits, "mark"),
    "\\@ register": Primitive(_set_register, "mark"),
    **{name: Register(value) for name, value in CONSTANTS.items()},
    **primitives(
        [
            (_new_counter, "assign", "newcounter"),
            (_change_counter, "assign", "setcounter addtocounter stepcounter refstepcounter"),
            (_give_up_counter, "assign", "usecounter counterwithin numberwithin @addtoreset"),
            (_new_count, "assign", "newcount"),
            (_arithmetic, "assign", "advance multiply divide"),
        ]
    ),
}
