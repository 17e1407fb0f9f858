"""Names that are set upright before an argument: the functions that Derive knows, and all others."""

from __future__ import annotations

import re

from derive.basics.regexes import regex
from derive.languages import words_of
from derive.reading import vocabulary
from derive.reading.formulas.lexemes import Lexeme
from derive.reading.tokens import Token, TokenStream
from derive.reading.typography import LAYOUT, SMALL_SPACES

#: The `value` of a function of which only the name is known.
UNKNOWN = "unknown"
HYPERBOLIC = frozenset("sinh cosh tanh coth sech csch".split())
#: Spellings that are a function only where they are set as an operator: ch may be a product.
_KNOWN = vocabulary.FUNCTIONS | {
    spelling: name
    for name, spellings in {
        "cot": "ctn cotan cotng",
        "sec": "séc",
        "csc": "coséc",
        "sinh": "sh sinhyp",
        "cosh": "ch coshyp",
        "tanh": "th tgh tangh tnh tanghyp tghyp",
        "coth": "cth ctgh ctnh cotgh cotanh",
        "sech": "sech",
        "csch": "csch cosech",
        "vers": "vers versin sinvers",
        "covers": "covers coversin",
        "hav": "hav haversin",
        "colog": "colog",
        "erf": "erf",
        "erfc": "erfc",
        "ln": "loghyp hyplog lgnat",
    }.items()
    for spelling in spellings.split()
}
#: Commands that name an operator although no document defines them.
COMMANDS = frozenset(
    f"\\{name}"
    for name in [*_KNOWN, *"max min sup inf arg Re Im det gcd deg dim ker hom Pr sgn".split()]
    + "arcsec arccsc arsinh arcosh artanh arcoth arcsinh arccosh arctanh".split()
)
_LIMIT = regex(r"[Ll](?:im(?:it|es|sup|inf)?|t)")
_PROSE = words_of().pattern(
    "<common>|<consequence>|<connective>|<preposition>|<operator>|<qualifier>|<remark>"
    "|<respectively>|<times>"
)
_STARTS_ARGUMENT = (
    {"(", "[", "\\{", "\\left", "\\sqrt", "\\operatorname", "\\mathrm", "\\begin", "\\nabla"}
    | {sizer for sizer in vocabulary.SIZERS if not sizer.endswith(("r", "right", "m", "middle"))}
    | {"\\lvert", "\\sum", "\\prod", "\\int"}
    | vocabulary.FRACTIONS
    | vocabulary.GREEK.keys()
    | vocabulary.DECORATIONS.keys()
    | {f"\\{name}" for name in vocabulary.FUNCTIONS}
    | COMMANDS
)


def known_function(name: str) -> str:
    """Derive's own name for a function, or "".

    >>> [known_function(name) for name in ("cosech", "argsh", "arcsec", "Arcsin")]
    ['csch', 'asinh', 'asec', '']
    """
    if name in _KNOWN:
        return _KNOWN[name]
    for cut in range(1, 5):
        prefix, direct = name[:cut], _KNOWN.get(name[cut:], "")
        if direct in HYPERBOLIC and prefix in ("a", "ar", "Ar", "arc", "arg", "Arg", "area"):
            return f"a{direct}"
        if direct in vocabulary.TRIGONOMETRIC and prefix in ("a", "arc"):
            return f"a{direct}"
    return ""


def fraktur_function(name: str) -> str:
    """German books set the hyperbolic functions as Sin, Cos and Tg in Fraktur."""
    match = re.fullmatch(r"(Ar(?:ea|c)?)?([A-Z][a-z]+)", name)
    circular = _KNOWN.get(match[2].lower().replace("cof", "cos"), "") if match else ""
    if not match or circular not in vocabulary.TRIGONOMETRIC:
        return ""
    return f"{'a' * bool(match[1])}{circular}h"


def bare_name(tokens: list[Token]) -> str:
    """The letters of a name such as "arc\\,tg."; "" if there is more in it than a name."""
    texts = [t.text for t in tokens if t.text not in SMALL_SPACES and LAYOUT.get(t.text) != ""]
    name = "".join(text for text in texts if text not in ("{", "}", "."))
    return name if name.isalpha() else ""


def take_name(stream: TokenStream, opener: str) -> list[Token]:
    """Take `opener`, a name and its closing brace, as in {\\rm sn}; or else take nothing."""
    if not stream.pending or stream.pending[-1].text != opener:
        return []
    depth, name = 0, list[Token]()
    for count, token in enumerate(stream.pending[-2:-18:-1], 2):
        depth += (token.text == "{") - (token.text == "}")
        if depth < 0:
            if not bare_name(name):
                break
            del stream.pending[-count:]
            stream.last_end = token.end
            return name
        is_blank = token.text == " " and not name
        if token.text not in ("{", "}", "\\rm", "\\mathrm", "\\text") and not is_blank:
            name.append(token)
    return []


def argument_ahead(pending: list[Token]) -> tuple[str, bool]:
    """The token that would begin an argument, or "", and whether it is set close."""
    is_close, depth, in_script = True, 0, False
    for token in pending[:-60:-1]:
        text = token.text
        if in_script:
            depth += (text == "{") - (text == "}")
            in_script = depth > 0 or text == " "
            if not in_script and len(text) > 1 and text.isalpha():
                return text, is_close
        elif text in ("^", "_"):
            in_script = True
        elif text in SMALL_SPACES:
            is_close &= text in (" ", "\\,")
        elif text == "|":
            opens = sum(each.text == "|" for each in pending) % 2 == 0
            return text * opens, is_close
        elif text not in ("{", "'") and LAYOUT.get(text) != "":
            return (text if text.isalnum() or text in _STARTS_ARGUMENT else ""), is_close
    return "", is_close


def names_operator(command: str, tokens: list[Token], pending: list[Token]) -> bool:
    """Whether the argument of `command` is the name of something that acts on what follows."""
    name = bare_name(tokens)
    if len(name) < 2 or "intertext" in command:
        return False
    argument, is_close = argument_ahead(pending)
    if not argument:
        return False
    if command in ("\\operatorname", "\\operatornamewithlimits"):
        return name != "mod"
    if name == "arc" or _LIMIT.fullmatch(name) or (len(name) > 2 and known_function(name)):
        return True
    printed = "".join(token.text for token in tokens).strip()
    if name.isupper() or printed != name or _PROSE.fullmatch(name):
        return False
    if command in ("\\mathrm", "\\mathup"):
        return True
    # A word of the prose is set off by a space; the name of a function is short, and set close.
    is_short = len(name) <= 4 and (name.islower() or argument in ("(", "\\left"))
    return is_close and is_short and tokens[-1].text not in SMALL_SPACES


def add_operator(out: list[Lexeme], name: str, start: int, end: int, known: str = "") -> None:
    """Append a named operator, joined to a prefix before it as in "arc" "sin"."""
    known = known or known_function(name)
    last = out[-1] if out else None
    if last and last.kind in ("func", "figure", "letter", "words"):
        prefix = last.text.removesuffix("frak").strip(" .")
        whole = known_function(prefix + name) or known_function(prefix + known)
        if len(prefix) > 1 and whole:
            out[-1] = Lexeme("func", whole, last.start, end)
            out[-1].spaced = last.spaced
            return
    if known and [x.text for x in out[-3:]] == [*"arc"] and (whole := known_function(f"arc{name}")):
        out[-3:] = [Lexeme("func", whole, out[-3].start, end, f"arc{name}")]
    elif known:
        out.append(Lexeme("func", known, start, end, name))
    elif name == "arc":
        out.append(Lexeme("figure", name, start, end))
    elif _LIMIT.fullmatch(name):
        out.append(Lexeme("big", "lim", start, end, name))
    else:
        out.append(Lexeme("func", name, start, end))
        out[-1].value = UNKNOWN
