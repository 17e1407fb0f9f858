"""What is set over, under and around signs: bars, accents, typefaces, braces and scripts."""

from __future__ import annotations

from derive.reading.formulas.lexemes import FENCE, OPERAND_ENDS, Lexeme, name_of
from derive.reading.formulas.operators import argument_ahead
from derive.reading.formulas.phrases import extend_unit
from derive.reading.tokens import Token
from derive.reading.vocabulary import DECORATIONS

_IN_NAME = frozenset(("letter", "prime", "sub"))
_IN_TERM = _IN_NAME | {"num", "sup", "frac", "sqrt", "func", "degree"}
_OVER_ARC = ("\\frown", "\\smallfrown", "⌒")
_DIRECTION = "a direction written as an angle"


def is_name(lexemes: list[Lexeme]) -> bool:
    return bool(lexemes) and all(lexeme.kind in _IN_NAME for lexeme in lexemes)


def _bracketed(inner: list[Lexeme], start: int, end: int, spelling: str = "") -> list[Lexeme]:
    return [
        Lexeme("open", "(", start, start, spelling),
        *inner,
        Lexeme("close", ")", end, end, spelling),
    ]


def _marked(command: str, reason: str, inner: list[Lexeme], start: int, end: int) -> list[Lexeme]:
    lexeme = Lexeme("marked", command, start, end)
    lexeme.args, lexeme.value = (inner,), reason
    return [lexeme]


def decorated(command: str, inner: list[Lexeme], start: int, end: int) -> list[Lexeme]:
    """The signs that an accent or a typeface makes of `inner`."""
    suffix = DECORATIONS[command]
    if is_name(inner):
        # The bar over AB only holds its letters together, so it is the same line as without.
        points = [lexeme.text for lexeme in inner if lexeme.kind == "letter"]
        suffix = (
            "" if suffix == "bar" and len(points) > 1 and all(map(str.isupper, points)) else suffix
        )
        name = f"arc_{name_of(inner)}" if suffix == "arc" else name_of(inner) + suffix
        return [Lexeme("letter", name, start, end, f"{command}{{{name_of(inner)}}}")]
    if command == "\\overline" and len(inner) > 1 and inner[-1].text == "/":
        return _marked(command, _DIRECTION, inner, start, end)
    if command == "\\overline" and any(lexeme.kind == "op" for lexeme in inner):
        return _bracketed(inner, start, end)
    if inner and suffix not in ("cal", "frak", "bb"):
        return _marked(command, "a bar or accent over an expression", inner, start, end)
    return [Lexeme("unknown", command, start, end)]


def underlined(inner: list[Lexeme], start: int, end: int) -> list[Lexeme]:
    """A rule that meets a stroke on its left is an angle, or the old sign of the factorial."""
    strokes = [lexeme.text for lexeme in inner if lexeme.text in ("|", "⌊", "⌋")]
    if len(inner) > 1 and inner[0].text == "/":
        return _marked("\\underline", _DIRECTION, inner, start, end)
    if len(inner) > 1 and strokes == [inner[0].text]:
        return [*_bracketed(inner[1:], start, end), Lexeme("bang", "!", end, end)]
    return inner


def stacked(remark: str, inner: list[Lexeme], start: int, end: int) -> list[Lexeme]:
    """What is set over or under a letter makes another letter; over a relation it is a remark."""
    if is_name(inner):
        if any(sign in remark for sign in _OVER_ARC):
            return decorated("\\overarc", inner, start, end)
        mark = "".join(sign for sign in remark if sign not in "\\{} ")
        return [Lexeme("letter", f"{name_of(inner)}^({mark})", start, end)] if mark else inner
    # Of two signs before a root, the one in brackets is set aside.
    if (sign := remark.strip()) in ("+", "-") and name_of(inner) == f"({'+-'.replace(sign, '')})":
        return [Lexeme("op", sign, start, end)]
    if "?" in remark and inner:
        inner[0].doubt = "the relation is printed as a question"
    return inner


def fenced(group: list[Lexeme]) -> list[Lexeme]:
    """The contents of braces, with brackets round a function whose argument they end."""
    first = len(group)
    while first and group[first - 1].kind in _IN_TERM:
        first -= 1
        if group[first].kind == "func":
            call = group[first:]
            if any(lexeme.kind not in ("sup", "sub") for lexeme in call[1:]):
                while first and group[first - 1].kind == "func":
                    first -= 1
                call = group[first:]
                return group[:first] + _bracketed(call, call[0].start, call[-1].end, FENCE)
            break
    return group


def belongs_to_the_left(out: list[Lexeme], pending: list[Token]) -> bool:
    """Whether the script on an empty group is that of a'{}^2, rather than that of {}^n C."""
    if len(out) < 2 or out[-2].kind not in OPERAND_ENDS:
        return False
    previous, script = out[-2:]
    touches = previous.end >= script.start
    is_power = script.kind == "sup" and name_of(script.args[0]).isdigit()
    if touches and (previous.kind == "prime" or (previous.kind == "sub" and is_power)):
        return True
    return not argument_ahead(pending)[0].lstrip("\\").isalpha()


def settle_superscript(out: list[Lexeme]) -> None:
    """The last sign is a superscript, which may be a prime, a degree or part of a unit."""
    script = out[-1]
    inner = script.args[0]
    kinds = {lexeme.kind for lexeme in inner}
    if name_of(inner) == "circ":  # The command has lost its backslash.
        out[-1] = Lexeme("degree", "°", script.start, script.end)
    elif kinds in ({"prime"}, {"degree"}):
        out[-1] = Lexeme(inner[0].kind, name_of(inner), script.start, script.end)
    elif name_of(inner) in ("×", "×)") and len(out) > 1 and out[-2].kind == "num":
        out.pop()  # A footnote mark.
    elif len(inner) > 1 and inner[0].kind == "prime":
        out.insert(-1, Lexeme("prime", inner.pop(0).text, script.start, script.start))
    elif len(out) > 1 and out[-2].kind == "words":
        out.pop()
        out[-1].text, out[-1].end = f"{out[-1].text}^{name_of(inner)}", script.end
    elif len(out) > 1 and out[-2].kind == "unit":
        if extend_unit(out[-2], f"^{name_of(inner)}", script.end):
            out.pop()
