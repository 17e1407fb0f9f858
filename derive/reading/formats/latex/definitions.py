"""Commands that give other commands their meaning, and those that build or reorder tokens."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace

from derive.reading import vocabulary
from derive.reading.formats.latex import conditionals, predicates
from derive.reading.formats.latex.engine import Engine
from derive.reading.formats.latex.meanings import (
    Alias,
    Macro,
    Meaning,
    Parameter,
    Primitive,
    Register,
    primitives,
    significant,
    text_of,
)
from derive.reading.tokens import SPACE, Token, TokenStream, pinned

#: A book may restyle these, but they keep their meaning.
_KEPT = (
    {"\\sqrt", "\\begin", "\\end", "\\item", "\\\\", "\\par", "\\[", "\\]", "\\tag", "\\left"}
    | {"\\right", "\\section", "\\subsection", "\\chapter", "\\part", "\\text"}
    | vocabulary.FRACTIONS
    | vocabulary.BINOMIALS
    | {f"\\{name}" for name in vocabulary.FUNCTIONS}
    | {name for name, (kind, _) in vocabulary.SIGNS.items() if kind in ("gap", "big", "dots")}
    | vocabulary.RELATIONS.keys()
    | {"\\angle", "\\triangle", "\\phantomsection"}
)


def define(engine: Engine, name: str, meaning: Meaning | None, globally: bool = False) -> None:
    if name in _KEPT or name.endswith("intertext") or not name.startswith("\\"):
        return
    if isinstance(meaning, Macro):
        # A class that rebuilds one of LaTeX's commands from its inner workings only restyles it.
        earlier = engine.meanings.get(name)
        is_ours = isinstance(earlier, Primitive) and earlier is not engine.unknown_if
        if is_ours and meaning.internals:
            return
        if engine.files.in_package and meaning.internals and predicates.is_standard(name):
            return
    engine.assign(name, meaning, globally)


def defined_name(engine: Engine) -> str:
    engine.stream.accept("*")
    return text_of(engine.argument() or []).strip()


def _spelled_name(engine: Engine) -> str:
    return text_of(engine.expanded(engine.argument() or [])).strip()


def latex_parameters(engine: Engine) -> tuple[Parameter, ...]:
    count = text_of(engine.stream.optional() or []).strip()
    parameters = [Parameter()] * (int(count) if re.fullmatch("[1-9]", count) else 0)
    if (default := engine.stream.optional()) is not None and parameters:
        parameters[0] = Parameter("o", tuple(default))
    return tuple(parameters)


def xparse_parameters(engine: Engine) -> tuple[Parameter, ...] | None:
    """None if there is a kind of argument that we do not follow."""
    stream, parameters = TokenStream(engine.argument() or []), []
    while letter := text_of(stream.argument() or []):
        if letter in ("o", "O"):
            default = stream.argument() if letter == "O" else pinned("\\NoValue", 0, 0)
            parameters.append(Parameter("o", tuple(default or ())))
        elif letter in ("m", "s"):
            parameters.append(Parameter(letter))
        elif letter not in ("+", "!"):
            return None
    return tuple(parameters)


def _command(engine: Engine, call: Token) -> None:
    name, is_xparse = defined_name(engine), "Document" in call.text
    parameters = xparse_parameters(engine) if is_xparse else latex_parameters(engine)
    body = engine.argument()
    if call.text.lower().startswith("\\provide"):
        if engine.meanings.get(name) not in (None, engine.unknown_if, predicates.RELAX):
            return
    if body is not None:
        robust = is_xparse or "robust" in call.text.lower()
        define(engine, name, None if parameters is None else Macro(body, parameters, robust=robust))


def _plain_parameters(head: list[Token]) -> tuple[Parameter, ...]:
    parts: list[list[Token]] = [[]]
    tokens = iter(significant(head))
    for token in tokens:
        if token.text == "#":
            parts.append(pinned(next(tokens, token).text[1:], 0, 0))
        else:
            parts[-1].append(token)
    prefix = tuple(token for token in parts[0] if token.text != SPACE)
    parameters = [Parameter("u" if part else "m", tuple(part)) for part in parts[1:]]
    return (*[Parameter("p", prefix)] * bool(prefix), *parameters)


def _def(engine: Engine, call: Token) -> None:
    by_name = call.text.startswith(("\\cs", "\\@name"))
    name = f"\\{_spelled_name(engine)}" if by_name else defined_name(engine)
    head = engine.stream.until("{", 40)
    body = engine.stream.until("}", 20_000) if head is not None else None
    if head is not None and body is not None:
        kind = call.text.removesuffix("namedef")[-4:]
        if kind in ("edef", "xdef"):
            body = engine.expanded(body)
        define(engine, name, Macro(body, _plain_parameters(head)), kind in ("gdef", "xdef"))


def _append(engine: Engine, call: Token) -> None:
    name, more = defined_name(engine), engine.argument() or []
    macro = engine.meanings.get(name, Macro([]))
    if isinstance(macro, Macro) and (name in engine.meanings or not predicates.is_standard(name)):
        body = more + macro.body if "pre" in call.text else macro.body + more
        engine.allowance -= len(body)
        if engine.allowance > 0:
            define(engine, name, replace(macro, body=body), call.text[1] == "g")


def _operator(engine: Engine, _: Token) -> None:
    name = defined_name(engine)
    words = "".join(
        token.text
        for token in engine.argument() or []
        if token.text in vocabulary.GREEK or token.text[0] not in "\\{}"
    )
    define(engine, name, Macro(pinned(f"\\operatorname{{{words}}}", 0, 0)))


def _let(engine: Engine, call: Token) -> None:
    name = defined_name(engine)
    if call.text == "\\let":
        engine.stream.accept("=")
        target = token.text if (token := predicates.one_token(engine)) else name
    else:
        target = defined_name(engine)
    if target == name:
        return
    meaning = engine.meanings.get(target)
    if meaning is None and not predicates.NEVER_DEFINED.fullmatch(target):
        meaning = Alias(target)
    define(engine, name, None if meaning == Alias(name) else meaning)


def _set_flag(engine: Engine, flag: str, state: str) -> None:
    known = conditionals.COMMANDS.get(f"\\if{state}") if state in ("true", "false") else None
    engine.assign(flag, known or engine.unknown_if)


def _switch(flag: str, state: str) -> Primitive:
    return Primitive(lambda engine, _: _set_flag(engine, flag, state), "assign", flag)


def _new_flag(engine: Engine, call: Token) -> None:
    if call.text == "\\newif":
        name = defined_name(engine)[3:]
    else:
        name = "@toggle@" * ("toggle" in call.text) + _spelled_name(engine)
    flag = f"\\if{name}"
    is_new = engine.meanings.get(flag, engine.unknown_if) is engine.unknown_if
    if name and (is_new or "provide" not in call.text):
        if is_new and f"\\{name}true" not in engine.meanings:
            engine.scopes.assign(flag, conditionals.COMMANDS["\\iffalse"], engine.globally)
        _set_flag(engine, flag, "false")
        for state in ("true", "false"):
            engine.scopes.assign(f"\\{name}{state}", _switch(flag, state), engine.globally)


def _set_named_flag(engine: Engine, call: Token) -> None:
    flag = "\\if" + "@toggle@" * ("toggle" in call.text) + _spelled_name(engine)
    if call.text.startswith("\\set"):
        _set_flag(engine, flag, _spelled_name(engine).lower())
    else:
        _set_flag(engine, flag, "true" if call.text.endswith("true") else "false")


def _global(engine: Engine, _: Token) -> Iterable[Token] | None:
    while (token := engine.take_expanded()) is not None:
        if token.text not in (SPACE, "\\long", "\\protected", "\\outer", "\\relax", "\\global"):
            break
    meaning = engine.meanings.get(token.text) if token else None
    if isinstance(meaning, Register):
        meaning = engine.meanings["\\@ register"]
    elif not (isinstance(meaning, Primitive) and meaning.kind == "assign") or engine.globally:
        engine.stream.push([token] if token else [])
        return None
    engine.globally = True
    printed = meaning.run(engine, token) if token and isinstance(meaning, Primitive) else None
    engine.globally = False
    return printed


def _expand_after(engine: Engine, _: Token) -> None:
    held = predicates.one_token(engine)
    if held and held.text[-1].isalpha() and held.text[0] == "\\":
        engine.stream.accept(SPACE)
    if (token := engine.stream.take()) is not None and not engine.expand(token):
        engine.stream.push([token])
        if token.text in ("\\the", "\\number"):
            engine.stream.pending.pop()
            engine.stream.push(list(engine.run(token, "\\@ digits")))
    engine.stream.push([held] if held else [])


def _command_name(engine: Engine, call: Token) -> None:
    if call.text != "\\csname":
        name = [*(engine.argument() or []), call._replace(text="\\endcsname")]
        engine.stream.push(name)
    text = conditionals.command_name(engine) or "\\csname?"
    if text not in engine.meanings and text != "\\csname?":
        if predicates.is_defined(engine, text) is False:
            engine.scopes.assign(text, predicates.RELAX)
    end = max(engine.stream.last_end if call.literal else 0, call.end)
    engine.stream.push([Token(text, call.start, end, False)])


COMMANDS = primitives(
    [
        (_command, "assign", "newcommand renewcommand providecommand DeclareRobustCommand"),
        (_command, "assign", "newrobustcmd renewrobustcmd providerobustcmd"),
        (_command, "assign", "NewDocumentCommand RenewDocumentCommand"),
        (_command, "assign", "ProvideDocumentCommand DeclareDocumentCommand"),
        (_def, "assign", "def gdef edef xdef protected@edef protected@xdef"),
        (_def, "assign", "csdef csgdef csedef csxdef @namedef"),
        (_append, "assign", "appto gappto preto gpreto g@addto@macro"),
        (_operator, "assign", "DeclareMathOperator"),
        (_let, "assign", "let NewCommandCopy RenewCommandCopy LetLtxMacro"),
        (_new_flag, "assign", "newif newboolean provideboolean newbool providebool"),
        (_new_flag, "assign", "newtoggle providetoggle"),
        (_set_named_flag, "assign", "setboolean setbool booltrue boolfalse"),
        (_set_named_flag, "assign", "settoggle toggletrue togglefalse"),
        (_global, "assign", "global"),
        (_expand_after, "expand", "expandafter"),
        (_command_name, "expand", "csname csuse @nameuse"),
    ]
)
#: LaTeX's small helpers, as macros.
HELPERS = {
    f"\\{name}": Macro(pinned(body, 0, 0), (Parameter(),) * count)
    for name, count, body in [
        ("empty", 0, ""),
        ("@empty", 0, ""),
        ("@gobble", 1, ""),
        ("@gobbletwo", 2, ""),
        ("@firstofone", 1, "#1"),
        ("@firstoftwo", 2, "#1"),
        ("@secondoftwo", 2, "#2"),
    ]
}
