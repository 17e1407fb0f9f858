"""What opens and closes a group: braces, mathematics, environments and the cells of a table."""

from __future__ import annotations

import re

from derive.basics.regexes import regex
from derive.reading import typography, vocabulary
from derive.reading.formats.latex import inclusion
from derive.reading.formats.latex.definitions import latex_parameters, xparse_parameters
from derive.reading.formats.latex.engine import END_FILE, Engine, placed
from derive.reading.formats.latex.meanings import (
    BRACES,
    INLINE,
    Group,
    Macro,
    Primitive,
    primitives,
    text_of,
)
from derive.reading.tokens import PARAGRAPH, SPACE, Token, spell

_OPENS_DISPLAY = regex(r"\\\[|\$\$|(?:\\begin\{|\\start@|\\)(?:equation|align|gather|multline)")
_HAS_CELLS = regex("tabular|longtable|array|align|matrix|cases|gather|split")
_USES_BOX = regex(r"\\(?:use|un[hv])?(?:box|copy)")
_TEXT_BOXES = [name[1:] for name in typography.TEXT if not name.startswith(("\\math", "\\oper"))]


def _open_brace(engine: Engine, token: Token) -> tuple[Token]:
    groups, mode = engine.scopes.groups, engine.next_mode
    groups.append(BRACES[groups[-1].math if mode is None else mode])
    engine.next_mode = None
    return (token,)


def _close_brace(engine: Engine, token: Token) -> tuple[Token]:
    scopes = engine.scopes
    if scopes.groups[-1].opener == "{" and len(scopes.groups) not in scopes.saved:
        scopes.groups.pop()
    else:
        scopes.leave("{")
    return (token,)


def _dollar(engine: Engine, token: Token) -> tuple[Token, ...]:
    scopes, pending = engine.scopes, engine.stream.pending
    inside = scopes.groups[-1].opener
    if token.text == "$" and any(group.opener == "alltt" for group in scopes.groups):
        return (Token("\\$", token.start, token.end, False),)  # There it is only money.
    is_double = inside != "$" and bool(pending) and pending[-1].text == "$"
    if inside == "$" and len(scopes.groups) not in scopes.saved:
        scopes.groups.pop()
    elif inside in ("$", "$$"):
        scopes.leave(inside)
    else:
        scopes.groups.append(Group("$$", True) if is_double else INLINE)
    if token.text != "$":
        token = Token("$", token.start, token.end, False)
    return (token, pending.pop()) if is_double else (token,)


def _paragraph(engine: Engine, token: Token) -> tuple[Token]:
    """Mathematics that was left open ends here."""
    if token.literal and (inside := engine.scopes.groups[-1].opener) in ("$", "$$", "\\["):
        engine.scopes.leave(inside)
    return (token,)


def _cell(engine: Engine, token: Token) -> tuple[Token]:
    group = engine.scopes.groups[-1]
    if len(engine.scopes.groups) in engine.scopes.saved and _HAS_CELLS.search(group.opener):
        engine.scopes.leave(group.opener)
        engine.scopes.enter(group.opener, group.math)
    return (token,)


def _enter(engine: Engine, call: Token) -> tuple[Token]:
    opener = {"\\bgroup": "{", "\\(": "\\["}.get(call.text, call.text)
    engine.scopes.enter(opener, opener == "\\[" or None)
    return (call,)


def _leave(engine: Engine, call: Token) -> tuple[Token]:
    engine.scopes.leave({"\\egroup": "{", "\\endgroup": "\\begingroup"}.get(call.text, "\\["))
    return (call,)


def _box(engine: Engine, call: Token) -> tuple[Token]:
    if any(token.text == "{" for token in engine.stream.pending[-2:]):
        engine.next_mode = call.text == "\\ensuremath"
    return (call,)


def _named(engine: Engine, call: Token) -> tuple[str, list[Token]]:
    """The environment's name, and the tokens that print the whole command."""
    opener = engine.stream.accept("{")
    name = engine.stream.until("}", 50) if opener else None
    if opener is None or name is None:
        engine.stream.push([opener] if opener else [])
        return "", [call]
    end = engine.stream.last_end
    closer = Token("}", end - 1 if opener.literal else opener.start, end, opener.literal)
    name = engine.expanded(name)
    return spell(name), [call, opener, *name, closer]


def _body_length(engine: Engine, name: str) -> tuple[int, int] | None:
    """How many tokens come before the environment's \\end, and how many that has."""
    pending, depth = engine.stream.pending, 0
    for count, token in enumerate(reversed(pending)):
        engine.allowance -= 1
        if token.text == END_FILE or engine.allowance < 0:
            break
        if token.text in ("\\begin", "\\end"):
            at = len(pending) - count
            ahead = [each.text for each in reversed(pending[max(at - 12, 0) : at])]
            size = ahead.index("}") + 1 if "}" in ahead else 0
            if "".join(ahead[1:size]).lstrip(SPACE) == f"{{{name}}}":
                depth += 1 if token.text == "\\begin" else -1
                if depth < 0:
                    return count, size
    return None


def _code(engine: Engine, call: Token, macro: Macro, arguments: list[list[Token]]) -> list[Token]:
    pending = engine.stream.pending
    size = len(pending)
    engine.substitute(call, macro, arguments)
    code = pending[size:][::-1]
    del pending[size:]
    return code


def _run_code(engine: Engine, call: Token, macro: Macro) -> str:
    """Carry out an environment's code for what it defines, and return what it would print.

    That is mostly layout, and the arguments stay in the text, unless the code takes in a file.
    """
    pending = engine.stream.pending
    if engine.reaches_input(macro):
        engine.substitute(call, macro, engine.arguments(call, macro.parameters) or [])
        return ""
    kept = max(len(pending) - 2_000, 0) if macro.parameters else len(pending)
    unread = pending[kept:]
    arguments = engine.arguments(call, macro.parameters)
    if len(pending) < kept:
        # So long an argument is text, and sets nothing.
        engine.stream.push([token for argument in arguments or [] for token in argument])
        return ""
    pending[kept:] = unread
    return spell(engine.aside(_code(engine, call, macro, arguments or [])))


def _hide(engine: Engine, call: Token, name: str, is_certain: bool) -> None:
    if found := _body_length(engine, name):
        if is_certain:
            engine.drop(found[0])
        else:
            body = [engine.stream.pending.pop() for _ in range(found[0])]
            reason = f"the environment {name} at {engine.files.place(call.start)}"
            engine.push_in_doubt(body, reason, call)


def _begin(engine: Engine, call: Token) -> list[Token]:
    name, printed = _named(engine, call)
    if name == "document":
        return _begin_document(engine, call, printed)
    is_math = vocabulary.DISPLAY_ENVIRONMENT.search(name) or name in engine.displays
    engine.scopes.enter(name, bool(is_math) or None)
    meanings = engine.meanings
    if isinstance(whole := meanings.get(f"\\@ around {name}"), Macro):
        _around(engine, call, name, whole)
    elif isinstance(opening := meanings.get(f"\\@ begin {name}"), Macro) and not is_math:
        closing = meanings.get(f"\\@ end {name}")
        undecided = len(engine.files.reasons)
        code = _run_code(engine, call, opening)
        is_boxed = re.search(r"\\setbox.*\\bgroup|\\begin\{lrbox\}", code, re.S)
        is_shown = not isinstance(closing, Macro) or any(
            _USES_BOX.fullmatch(each) or isinstance(meanings.get(each), Macro)
            for each in closing.commands
        )
        if re.search(r"\\comment(?![A-Za-z])", code) or (is_boxed and not is_shown):
            _hide(engine, call, name, is_certain=len(engine.files.reasons) == undecided)
    return printed


def _around(engine: Engine, call: Token, name: str, macro: Macro) -> None:
    """An environment of the environ package, whose code gets the body as \\BODY."""
    arguments = engine.arguments(call, macro.parameters) or []
    if found := _body_length(engine, name):
        body = [engine.stream.pending.pop() for _ in range(found[0])]
        code = _code(engine, call, macro, arguments)
        if not any(token.text == "\\BODY" for token in code) and not engine.follows(macro):
            code = body
        parts = [body if token.text == "\\BODY" else [token] for token in code]
        engine.allowance -= sum(map(len, parts))
        engine.stream.push([t for part in parts for t in part] if engine.allowance > 0 else body)


def _begin_document(engine: Engine, call: Token, printed: list[Token]) -> list[Token]:
    files = engine.files
    if engine.in_document:
        files.open[-1].is_subdocument = len(files.open) > 1
        engine.scopes.enter("document", False)
        return []
    engine.in_document = True
    engine.scopes.groups[:] = [group._replace(math=False) for group in engine.scopes.groups]
    hook = Macro(files.hooks.pop("\\AtBeginDocument", []))
    if engine.reaches_input(hook):
        engine.stream.push(placed(hook.body, call))
    else:
        engine.aside(placed(hook.body, call))
    return printed


def _end_document(engine: Engine, call: Token, printed: list[Token]) -> list[Token]:
    file = engine.files.open[-1]
    if engine.doubts and len(engine.doubts) > file.doubts:
        inclusion.end_input(engine, call)
    elif file.is_subdocument or (len(engine.files.open) > 1 and not engine.files.main_is_whole):
        engine.scopes.leave("document")
        engine.in_document = file.is_subdocument
        engine.drop(inclusion.rest_of_file(engine))
    elif not engine.doubts:
        engine.stream.pending.clear()
        engine.stream.push(placed(engine.files.hooks.pop("\\AtEndDocument", []), call))
    return [Token(PARAGRAPH, call.start, printed[-1].end, False)]


def _end(engine: Engine, call: Token) -> list[Token]:
    name, printed = _named(engine, call)
    if name == "document":
        return _end_document(engine, call, printed)
    closing = engine.meanings.get(f"\\@ end {name}")
    if isinstance(closing, Macro) and name not in engine.displays:
        _run_code(engine, call, closing)
    engine.scopes.leave(name)
    return printed


def _new_environment(engine: Engine, call: Token) -> None:
    engine.stream.accept("*")
    name = text_of(engine.expanded(engine.argument() or [])).strip()
    parameters = xparse_parameters(engine) if "Document" in call.text else latex_parameters(engine)
    opening = Macro(engine.argument() or [], parameters or ())
    if call.text.endswith("Environ"):
        engine.stream.optional()
        engine.assign(f"\\@ around {name}", opening)
        return
    engine.assign(f"\\@ around {name}", None)
    engine.assign(f"\\@ begin {name}", opening)
    engine.assign(f"\\@ end {name}", Macro(engine.argument() or []))
    if _OPENS_DISPLAY.search(spell(opening.body)):
        engine.displays.add(name)


def _comment_environment(engine: Engine, call: Token) -> None:
    name = text_of(engine.argument() or []).strip()
    code = [Token("\\comment", 0, 0)] if "exclude" in call.text else []
    engine.assign(f"\\@ begin {name}", Macro(code))


def _hook(engine: Engine, call: Token) -> None:
    code = engine.argument() or []
    if engine.doubts:
        size = len(engine.stream.pending)
        engine.push_in_doubt(code, engine.doubts[-1], call)
        code = [engine.stream.pending.pop() for _ in range(len(engine.stream.pending) - size)]
    name = call.text.replace("EndPreamble", "BeginDocument")
    if engine.in_document and name == "\\AtBeginDocument":
        engine.stream.push(code)
    else:
        engine.files.hooks.setdefault(name, []).extend(code)


COMMANDS = {
    "{": Primitive(_open_brace, "print"),
    "}": Primitive(_close_brace, "print"),
    "$": Primitive(_dollar, "print"),
    "&": Primitive(_cell, "print"),
    **primitives(
        [
            (_paragraph, "print", "par"),
            (_cell, "print", "\\"),
            (_enter, "print", "begingroup bgroup [ ("),
            (_leave, "print", "endgroup egroup ] )"),
            (_box, "print", " ".join([*_TEXT_BOXES, "ensuremath"])),
            (_begin, "print", "begin"),
            (_end, "print", "end"),
            (_new_environment, "assign", "newenvironment renewenvironment NewEnviron RenewEnviron"),
            (_new_environment, "assign", "NewDocumentEnvironment RenewDocumentEnvironment"),
            (_comment_environment, "assign", "includecomment excludecomment"),
            (_comment_environment, "assign", "includeversion excludeversion"),
            (_hook, "assign", "AtBeginDocument AtEndPreamble AtEndDocument"),
        ]
    ),
}
