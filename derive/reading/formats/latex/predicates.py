"""The tests of conditionals. Each takes its arguments and answers True, False or None for
"TeX would know, but we cannot".
"""

from __future__ import annotations

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from derive.basics.exact import Fraction
from derive.basics.regexes import regex
from derive.reading import typography, vocabulary
from derive.reading.formats.latex import numbers
from derive.reading.formats.latex.engine import MARKS, Engine
from derive.reading.formats.latex.meanings import Alias, Macro, Meaning, Primitive, alike, text_of
from derive.reading.tokens import SPACE, Token, TokenStream

Answer = bool | None
RELAX = Alias("\\relax")
NEVER_DEFINED = regex(r"\\@*(?:un|not)@*def(?:ined)?@*", re.I)
#: Packages whose commands we carry out ourselves.
_FOLLOWED = frozenset("import subfiles standalone comment environ".split())


@cache
def _latex_names() -> dict[str, frozenset[str]]:
    lists = tomllib.loads(Path(__file__).with_name("names.toml").read_text(encoding="utf-8"))
    return {key: frozenset(names.split()) for key, names in lists.items()}


def is_standard(name: str) -> bool:
    return name[1:] in _latex_names()["always"] or name[1:] in _latex_names()["sometimes"]


def negated(answer: Answer) -> Answer:
    return None if answer is None else not answer


def is_defined(engine: Engine, name: str) -> Answer:
    meaning = engine.meanings.get(name)
    if name in engine.perhaps:
        return None
    if meaning is not None and meaning is not engine.unknown_if:
        return True
    if NEVER_DEFINED.fullmatch(name):
        return False
    names = _latex_names()
    if name[1:] in names["always"] or not name[1:2].replace("@", "a").isalpha():
        return True
    if name[1:] in names["sometimes"]:
        return None
    surveyed = names["surveyed"] | _FOLLOWED
    loaded = engine.files.loaded
    if "@" not in name and all(read or each[:-4] in surveyed for each, read in loaded.items()):
        return False
    # A name that the book defines somewhere, if only in a comment, is its own and no package's.
    own = re.compile(rf"(?:def|let|command\*?|newif)\s*\{{?{re.escape(name)}(?![A-Za-z@])")
    sources = engine.files.document.sources.files
    engine.allowance -= sum(len(file.text) for file in sources) // 100
    return False if engine.allowance > 0 and any(own.search(f.text) for f in sources) else None


def is_usable(engine: Engine, name: str) -> Answer:
    """LaTeX counts a name that means \\relax as undefined."""
    return False if engine.meanings.get(name) == RELAX else is_defined(engine, name)


def one_token(engine: Engine) -> Token | None:
    """The next token unexpanded: a brace too, and one letter of a word."""
    stream = engine.stream
    stream.accept(SPACE)
    if stream.pending and stream.pending[-1].text.isalnum():
        return next(iter(stream.argument() or []), None)
    return stream.take() if stream.pending and stream.pending[-1].text not in MARKS else None


def _meaning(engine: Engine, name: str) -> Meaning | None:
    if name == "\\space":
        return Macro([Token(SPACE, 0, 0)])
    meaning = engine.meanings.get(name)
    if meaning is None or meaning is engine.unknown_if:
        return Alias(name) if is_defined(engine, name) else None
    return meaning


def same_meaning(engine: Engine) -> Answer:
    tokens = [one_token(engine), one_token(engine)]
    first, second = (token.text if token else "" for token in tokens)
    if first == second:
        return True
    meanings = [_meaning(engine, name) for name in (first, second)]
    if any(isinstance(each, Macro) and each.doubt for each in meanings):
        return None
    if is_defined(engine, first) is None or is_defined(engine, second) is None:
        # No package makes its command a copy of a letter.
        return False if "\\" not in first or "\\" not in second else None
    if alike(*meanings):
        return True
    # What LaTeX's own commands stand for is not known, except that they are defined.
    foreign = [isinstance(m, Alias) and m != RELAX and m.text[1:].isalpha() for m in meanings]
    return None if any(foreign) and any(isinstance(m, Macro) for m in meanings) else False


def _character(engine: Engine) -> str | None:
    """For \\if, all commands that cannot be expanded are the same character."""
    engine.stream.accept(SPACE)
    token = engine.take_expanded()
    engine.stream.push([token] if token else [])
    token = one_token(engine) if token and token.text != SPACE else engine.stream.take()
    if token and token.text == "\\noexpand":
        token = one_token(engine)
        return token and token.text[0]
    if token and token.text[0] == "\\":
        return "\\" if token.text == "\\relax" or token.text in engine.meanings else None
    return token and token.text


def same_character(engine: Engine) -> Answer:
    # \if\relax\detokenize{...}\relax is the usual test for an empty argument.
    pending = engine.stream.pending
    if [token.text for token in pending[-2:]] == ["\\detokenize", "\\relax"]:
        del pending[-2:]
        argument = engine.argument()
        engine.stream.accept("\\relax")
        return not argument
    first, second = _character(engine), _character(engine)
    return None if first is None or second is None else first == second


def compare(left: Fraction | int | None, sign: str, right: Fraction | int | None) -> Answer:
    if left is None or right is None:
        return None
    return {"<": left < right, "=": left == right, ">": left > right}.get(sign)


def compare_numbers(engine: Engine) -> Answer:
    level = engine.open_conditionals
    left, sign = numbers.number(engine, level), numbers.next_sign(engine, "<=>", level)
    return compare(left, sign, numbers.number(engine, level)) if sign else None


def compare_lengths(engine: Engine) -> Answer:
    pending = engine.stream.pending
    ahead = pending[:-31:-1]
    cut = next((i for i, token in enumerate(ahead) if token.text in ("<", "=", ">")), None)
    if cut is None:
        return None
    engine.drop(cut + 1)
    before = len(pending)
    engine.stream.skip("d")
    right = ahead[cut + 1 : cut + 1 + before - len(pending)]
    lengths = [numbers.length(text_of(engine.expanded(side))) for side in (ahead[:cut], right)]
    return compare(lengths[0], ahead[cut].text, lengths[1])


def is_odd(value: int | None) -> Answer:
    return None if value is None else value % 2 == 1


def flag(engine: Engine, name: str) -> Answer:
    """The state of a \\newif, a boolean or a toggle."""
    meaning = engine.meanings.get(f"\\if{name}")
    if name == "mmode":
        return engine.scopes.groups[-1].math
    if isinstance(meaning, Primitive):
        return {"\\iftrue": True, "\\iffalse": False}.get(meaning.name)
    return None


def same_text(engine: Engine, first: Sequence[Token], second: Sequence[Token]) -> Answer:
    """\\equal compares its arguments once they are expanded."""
    sides = [engine.expanded(side) for side in (first, second)]
    if text_of(sides[0]) == text_of(sides[1]):
        return True
    if not all(sides) and any(token.text[0] != "\\" for token in sides[0] + sides[1]):
        return False
    plain = (typography.TEXT, typography.SPELLINGS, vocabulary.SIGNS, vocabulary.GREEK)
    commands = {t.text for side in sides for t in side if t.text[0] == "\\" and len(t.text) > 2}
    return False if all(any(name in each for each in plain) for name in commands) else None


def _joined(left: Answer, is_and: bool, right: Answer) -> Answer:
    if (not is_and) in (left, right):
        return not is_and
    return None if None in (left, right) else is_and


def proposition(engine: Engine, stream: TokenStream, depth: int = 0) -> Answer:
    """The test of \\ifthenelse or \\ifboolexpr. Both work from left to right."""
    answer = _atom(engine, stream, depth)
    while True:
        stream.accept(SPACE)
        if (token := stream.take()) is None or token.text in ("\\)", ")"):
            return answer
        word = token.text.lstrip("\\").lower()
        if word not in ("and", "or"):
            return None
        answer = _joined(answer, word == "and", _atom(engine, stream, depth))


def _atom(engine: Engine, stream: TokenStream, depth: int) -> Answer:
    stream.accept(SPACE)
    if (token := stream.take()) is None or depth > 20:
        return None
    word = token.text.lstrip("\\")
    if word.lower() == "not":
        return negated(_atom(engine, stream, depth + 1))
    if word == "(":
        return proposition(engine, stream, depth + 1)
    if word == "{":
        return proposition(engine, TokenStream(stream.until("}") or []), depth + 1)
    if word == "equal":
        return same_text(engine, stream.argument() or [], stream.argument() or [])
    if word in ("boolean", "bool", "togl", "isodd", "isundefined", "isempty", "lengthtest", "test"):
        return _applied(engine, word, stream.argument() or [])
    sides: list[list[Token]] = [[]]
    sign = ""
    stream.push([token])
    while (token := stream.take()) is not None:
        if token.text.lower() in ("\\and", "\\or", "\\)"):
            stream.push([token])
            break
        if token.text in ("<", "=", ">"):
            sign = token.text
            sides.append([])
        else:
            sides[-1].append(token)
    if len(sides) != 2:
        return None
    return compare(numbers.evaluate(engine, sides[0]), sign, numbers.evaluate(engine, sides[1]))


def _applied(engine: Engine, word: str, argument: list[Token]) -> Answer:
    if word == "isundefined":
        return negated(is_defined(engine, text_of(argument).strip()))
    if word == "isempty":
        return not argument
    if word == "isodd":
        return is_odd(numbers.evaluate(engine, argument))
    if word == "test":
        branches = [Token(text, 0, 0) for text in "{T}{F}"]
        return {"T": True, "F": False}.get(text_of(engine.expanded(argument + branches)).strip())
    text = text_of(engine.expanded(argument)).strip()
    if word == "lengthtest":
        left, sign, right = [*re.split("([<=>])", text), "", ""][:3]
        return compare(numbers.length(left), sign, numbers.length(right))
    return flag(engine, f"@toggle@{text}" if word == "togl" else text)
