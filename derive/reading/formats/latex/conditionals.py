"""Choose a conditional's branch. Where we cannot, all its branches are read, but in doubt."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from derive.reading import typography
from derive.reading.formats.latex import numbers, predicates
from derive.reading.formats.latex.engine import DOUBT, END_DOUBT, END_FILE, Engine
from derive.reading.formats.latex.meanings import Alias, Macro, Primitive, Run, primitives, text_of
from derive.reading.formats.latex.predicates import Answer, negated
from derive.reading.tokens import SPACE, Token, TokenStream

_DEFINERS = ("\\newif", "\\def", "\\gdef", "\\let", "\\newcommand", "\\renewcommand")
_PICKERS = {"\\expandafter\\@firstoftwo": 0, "\\expandafter\\@secondoftwo": 1}


def printing(tokens: Sequence[Token]) -> list[Token]:
    """Without the tokens that only lay out the page."""
    stream, kept = TokenStream(tokens), []
    while (token := stream.take()) is not None:
        if token.text in typography.LAYOUT:
            stream.skip(typography.LAYOUT[token.text])
        elif token.text not in typography.SMALL_SPACES and token.text not in ("{", "}", "\\hfill"):
            kept.append(token)
    return kept


def _differ_in_looks(engine: Engine, call: Token, branches: Sequence[Sequence[Token]]) -> bool:
    """A macro that sets its argument in one way or another prints it either way."""
    if call.literal or engine.scopes.groups[-1].math:
        return False
    given = {tuple(token for token in branch if token.literal) for branch in branches}
    own = {token.text for branch in branches for token in branch if not token.literal}
    acts = any(
        isinstance(meaning := engine.meanings.get(text), Primitive) and meaning.kind != "print"
        for text in own
    )
    return len(given) == 1 and given != {()} and not acts and not own & {"$", "\\[", "\\("}


def undecided(engine: Engine, call: Token, branches: Sequence[Sequence[Token]]) -> None:
    engine.allowance -= sum(map(len, branches))
    if len({text_of(branch) for branch in branches}) == 1 or _differ_in_looks(
        engine, call, branches
    ):
        engine.stream.push(branches[-1])
        return
    reason = f"{call.text} at {engine.files.place(call.start)}"
    for branch in reversed(branches):
        if branch:
            engine.push_in_doubt(branch, reason, call)


def choose(engine: Engine, call: Token, holds: Answer, yes: list[Token], no: list[Token]) -> None:
    if holds is None:
        undecided(engine, call, [yes, no])
    else:
        engine.stream.push(yes if holds else no)


def _takes_branches(pending: list[Token], at: int) -> bool:
    """Whether two braced arguments follow the \\if... at this place, which then needs no \\fi."""
    depth = 0
    for index in range(at - 1, max(at - 2_000, -1), -1):
        text = pending[index].text
        if depth == 0 and text not in ("{", SPACE):
            return False
        if depth == 0 and text == "{" and index < at - 2:
            return True
        depth += (text == "{") - (text == "}")
    return False


def _ends(engine: Engine, depth: int, first_only: bool, guess: bool = True) -> list[int] | None:
    """Where this conditional's \\or, \\else and \\fi are in the unread input."""
    pending, meanings, ends = engine.stream.pending, engine.meanings, []
    inner, guessed, at = depth, False, len(pending)
    while (at := at - 1) >= 0 and pending[at].text != END_FILE and engine.allowance > 0:
        engine.allowance -= 1
        meaning = meanings.get(pending[at].text)
        if not isinstance(meaning, Primitive):
            continue
        if meaning is engine.unknown_if:
            is_named = any(token.text in _DEFINERS for token in pending[at + 1 : at + 3])
            if guess and not is_named and not _takes_branches(pending, at):
                inner, guessed = inner + 1, True
        elif meaning.kind == "if":
            inner += 1
        elif meaning.kind == "fi" and inner:
            inner -= 1
        elif meaning.kind in ("or", "else", "fi") and not inner:
            ends.append(at)
            if meaning.kind == "fi" or first_only:
                return ends
    return _ends(engine, depth, first_only, guess=False) if guessed else None


def _kind(engine: Engine, at: int) -> str:
    meaning = engine.meanings.get(engine.stream.pending[at].text)
    return meaning.kind if isinstance(meaning, Primitive) else ""


def _never_closed(engine: Engine, call: Token) -> None:
    engine.files.note(call.start, f"{call.text} has no \\fi, so the rest of the file is in doubt")
    reason = f"{call.text} at {engine.files.place(call.start)}"
    engine.doubts.insert(min(engine.files.open[-1].doubts, len(engine.doubts)), reason)


def _branch(engine: Engine, call: Token, case: int | None, level: int, cases: bool = False) -> None:
    """Go to branch number `case`. A test may have left conditionals open above `level`."""
    inner, pending = max(engine.open_conditionals - level, 0), engine.stream.pending
    if case == 0:
        engine.open_conditionals += 1
        return
    engine.open_conditionals -= inner
    if case is None:
        _all_branches(engine, call, _ends(engine, inner, first_only=False))
        return
    while ends := _ends(engine, inner, first_only=True):
        kind, inner = _kind(engine, ends[0]), 0
        engine.drop(len(pending) - ends[0])
        case -= kind == "or" and cases
        if kind != "or" or case == 0:
            engine.open_conditionals += kind != "fi"
            return
    _never_closed(engine, call)


def _all_branches(engine: Engine, call: Token, ends: list[int] | None) -> None:
    if ends is None:
        _never_closed(engine, call)
        return
    pending = engine.stream.pending
    starts = [len(pending), *ends]
    branches = [pending[end + 1 : start][::-1] for start, end in zip(starts, ends, strict=False)]
    if not any(_kind(engine, end) == "else" for end in ends):
        branches.append([])
    del pending[ends[-1] :]
    if {text_of(branch).strip() for branch in branches} == _PICKERS.keys():
        branches = [engine.argument() or [], engine.argument() or []]
    undecided(engine, call, branches)


def _primitive(test: Callable[[Engine], Answer]) -> Run:
    def run(engine: Engine, call: Token) -> None:
        level = engine.open_conditionals
        holds = test(engine)
        if engine.negating:
            engine.negating, holds = False, negated(holds)
        _branch(engine, call, None if holds is None else int(not holds), level)

    return run


def _unless(engine: Engine, _: Token) -> None:
    engine.stream.accept(SPACE)
    engine.negating = bool(engine.stream.pending) and _kind(engine, -1) == "if"


def _case(engine: Engine, call: Token) -> None:
    level = engine.open_conditionals
    _branch(engine, call, numbers.number(engine, level), level, cases=True)


def _unknown(engine: Engine, call: Token) -> list[Token]:
    """An \\if... of some package, with \\fi or with its branches as arguments."""
    pending, engine.negating = engine.stream.pending, False
    if _takes_branches(pending, len(pending)):
        arguments: list[list[Token]] = []
        while len(arguments) < 5 and pending and engine.stream.accept("{"):
            arguments.append(engine.stream.until("}") or [])
        undecided(engine, call, arguments[-2:])
    elif (ends := _ends(engine, 0, first_only=False)) or engine.allowance <= 0:
        _all_branches(engine, call, ends)
    else:
        engine.meanings.pop(call.text, None)  # It is no conditional, whatever its name.
        return [call]
    return []


def _close(engine: Engine, call: Token) -> None:
    """The chosen branch ends here."""
    if engine.open_conditionals:
        engine.open_conditionals -= 1
        if call.text == "\\fi":
            return
        if ends := _ends(engine, 0, first_only=False):
            engine.drop(len(engine.stream.pending) - ends[-1])
        else:
            _never_closed(engine, call)


def _loop(engine: Engine, call: Token) -> None:
    """How often a loop runs is not followed."""
    if call.text == "\\loop":
        if (body := engine.stream.until("\\repeat", 2_000)) is None:
            return
        body.append(Token("\\fi", call.start, call.end, False))
    else:
        engine.argument()
        body = engine.argument() or []
    undecided(engine, call, [body, []])


def _name(engine: Engine, argument: Sequence[Token]) -> str:
    return text_of(engine.expanded(argument)).strip()


def command_name(engine: Engine) -> str | None:
    """The command that \\csname spells, or None if part of its name is not known."""
    name, known = "\\", True
    engine.stream.accept(SPACE)
    while (token := engine.take_expanded()) is not None and token.text != "\\endcsname":
        if token.text in ("\\the", "\\number", "\\arabic"):
            engine.stream.push([token])
            value = numbers.number(engine, engine.open_conditionals)
            name, known = name + str(value), known and value is not None
        elif token.text == "\\string":
            name += (engine.stream.take() or token).text
        elif token.text in (END_FILE, "\\par") or len(name) > 300:
            engine.stream.push([token])
            return None
        else:
            if token.text[0] == "\\":
                known = False
            name += token.text
        if token.text[0] == "\\":
            engine.stream.accept(SPACE)
    return name if known and not name.startswith("\\@ ") else None


def _is_command_defined(engine: Engine) -> Answer:
    return None if (name := command_name(engine)) is None else predicates.is_defined(engine, name)


def _is_token_defined(engine: Engine) -> Answer:
    token = predicates.one_token(engine)
    return predicates.is_defined(engine, token.text) if token else None


def _is_pdftex(engine: Engine) -> Answer:
    """A book is taken to be set by pdflatex, unless its packages need another engine."""
    others = ("fontspec.sty", "unicode-math.sty", "polyglossia.sty")
    return None if any(name in engine.files.loaded for name in others) else True


def _body(engine: Engine, name: str) -> str | None:
    meaning = engine.meanings.get(name)
    return text_of(meaning.body) if isinstance(meaning, Macro) and not meaning.doubt else None


def _has_body(engine: Engine, name: str, text: str) -> Answer:
    body = _body(engine, name)
    return predicates.is_defined(engine, name) and None if body is None else body == text


def _is_void(engine: Engine, name: str) -> Answer:
    return predicates.is_usable(engine, name) is False or _has_body(engine, name, "")


def _compared(engine: Engine, left: list[Token], sign: str, right: list[Token]) -> Answer:
    return predicates.compare(numbers.evaluate(engine, left), sign, numbers.evaluate(engine, right))


def _with_branches(count: int, test: Callable[..., Answer], branches: str = "TF") -> Run:
    """A conditional that takes `count` arguments for its test, and then its branches."""

    def run(engine: Engine, call: Token) -> None:
        arguments = [engine.argument() or [] for _ in range(count)]
        given = {branch: engine.argument() or [] for branch in branches}
        choose(engine, call, test(engine, *arguments), given.get("T", []), given.get("F", []))

    return run


def _next_is(engine: Engine, wanted: Sequence[Token], takes: bool = False) -> Answer:
    meaning = engine.meanings.get(text := text_of(wanted).strip())
    text = meaning.text if isinstance(meaning, Alias) else text.replace("\\bgroup", "{")
    engine.stream.accept(SPACE)
    pending = engine.stream.pending
    found = bool(pending) and text in (pending[-1].text, pending[-1].text[0])
    if found and takes:
        pending.pop()
    return found


def _begin_doubt(engine: Engine, mark: Token) -> None:
    reasons = engine.files.reasons
    engine.doubts.append(reasons.get(mark) or f"a conditional at {engine.files.place(mark.start)}")


def _end_doubt(engine: Engine, _: Token) -> None:
    del engine.doubts[-1:]


_TESTS: dict[str, Callable[[Engine], Answer]] = {
    "iftrue": lambda _: True,
    "iffalse": lambda _: False,
    "ifmmode": lambda engine: engine.scopes.groups[-1].math,
    "ifx": predicates.same_meaning,
    "if": predicates.same_character,
    "ifnum": predicates.compare_numbers,
    "ifdim": predicates.compare_lengths,
    "ifodd": lambda engine: predicates.is_odd(numbers.number(engine, engine.open_conditionals)),
    "ifdefined": _is_token_defined,
    "ifcsname": _is_command_defined,
    "ifpdf ifpdftex ifPDFTeX": _is_pdftex,
    "ifxetex ifXeTeX ifluatex ifLuaTeX iftutex": lambda engine: negated(_is_pdftex(engine)),
    "ifcat ifhmode ifvmode ifinner ifvoid ifhbox ifvbox ifeof": lambda _: None,
}
#: For each, how many arguments come before the branches, and the test on them.
_ARGUMENT_TESTS: dict[str, tuple[int, Callable[..., Answer]]] = {
    "ifthenelse ifboolexpr ifboolexpe": (1, lambda e, a: predicates.proposition(e, TokenStream(a))),
    "ifbool": (1, lambda e, a: predicates.flag(e, _name(e, a))),
    "notbool": (1, lambda e, a: negated(predicates.flag(e, _name(e, a)))),
    "iftoggle": (1, lambda e, a: predicates.flag(e, f"@toggle@{_name(e, a)}")),
    "nottoggle": (1, lambda e, a: negated(predicates.flag(e, f"@toggle@{_name(e, a)}"))),
    "ifdef": (1, lambda e, a: predicates.is_defined(e, text_of(a).strip())),
    "ifcsdef": (1, lambda e, a: predicates.is_defined(e, f"\\{_name(e, a)}")),
    "ifundef": (1, lambda e, a: negated(predicates.is_usable(e, text_of(a).strip()))),
    "ifcsundef @ifundefined": (
        1,
        lambda e, a: negated(predicates.is_usable(e, f"\\{_name(e, a)}")),
    ),
    "ifdefempty": (1, lambda e, a: _has_body(e, text_of(a).strip(), "")),
    "ifdefvoid": (1, lambda e, a: _is_void(e, text_of(a).strip())),
    "ifdefstring": (2, lambda e, a, b: _has_body(e, text_of(a).strip(), text_of(b))),
    "ifstrequal": (2, lambda _, a, b: text_of(a) == text_of(b)),
    "ifstrempty": (1, lambda _, a: not a),
    "ifblank": (1, lambda _, a: not text_of(a).strip()),
    "notblank": (1, lambda _, a: bool(text_of(a).strip())),
    "ifnumcomp": (3, lambda e, a, sign, b: _compared(e, a, text_of(sign).strip(), b)),
    "ifnumequal": (2, lambda e, a, b: _compared(e, a, "=", b)),
    "ifnumless": (2, lambda e, a, b: _compared(e, a, "<", b)),
    "ifnumgreater": (2, lambda e, a, b: _compared(e, a, ">", b)),
    "ifnumodd": (1, lambda e, a: predicates.is_odd(numbers.evaluate(e, a))),
    "IfStrEq": (2, predicates.same_text),
    "@ifnextchar": (1, _next_is),
    "@ifstar": (0, lambda e: _next_is(e, [Token("*", 0, 0)], takes=True)),
}
_XPARSE_TESTS: dict[str, Callable[..., Answer]] = {
    "IfNoValue": lambda _, a: text_of(a) == "\\NoValue",
    "IfValue": lambda _, a: text_of(a) != "\\NoValue",
    "IfBoolean": lambda _, a: text_of(a) == "\\BooleanTrue",
}
UNKNOWN_IF = Primitive(_unknown, "if")
COMMANDS = {
    DOUBT: Primitive(_begin_doubt, "mark"),
    END_DOUBT: Primitive(_end_doubt, "mark"),
    **primitives((_primitive(test), "if", names) for names, test in _TESTS.items()),
    **primitives((_with_branches(*row), "expand", names) for names, row in _ARGUMENT_TESTS.items()),
    **primitives(
        (_with_branches(1, test, branches), "expand", name + branches)
        for name, test in _XPARSE_TESTS.items()
        for branches in ("TF", "T", "F")
    ),
    **primitives((_close, name, name) for name in ("else", "or", "fi")),
    **primitives([(_case, "if", "ifcase"), (_unless, "expand", "unless")]),
    **primitives([(_loop, "assign", "loop whiledo")]),
}
