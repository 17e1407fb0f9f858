"""Expand a LaTeX document's own macros and \\input files, within limits."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from derive import limits
from derive.reading import vocabulary
from derive.reading.tokens import (
    BOUNDARY,
    FAULT,
    SPACE,
    Token,
    TokenStream,
    is_digits,
    pinned,
    spell,
)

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
_STARTS_PASSAGE = re.compile(
    r"item|exer|examp|problem|section|paragraph|chapter|aufgabe|beisp", re.I
)
_PRIMITIVE = re.compile(
    r"\\(?:.*@|if(?!thenelse|f$|mmode)|expandafter|csname|futurelet|halign|omit)"
)


@dataclass(frozen=True)
class Macro:
    body: list[Token]
    #: For each parameter, the token that ends it, or "" if it is an ordinary argument.
    parameters: tuple[str, ...] = ()
    default: list[Token] | None = None

    @property
    def programmed(self) -> bool:
        """It uses TeX as a programming language, which we do not follow."""
        return any(_PRIMITIVE.match(token.text) for token in self.body)


class Expander:
    """Iterating gives the document's tokens with its macros expanded."""

    def __init__(self, tokens: list[Token], include: Callable[[str, Token], list[Token]]) -> None:
        self._stream = TokenStream(tokens)
        self._include = include
        self._macros: dict[str, Macro] = {}
        self._booleans: dict[str, bool] = {}
        self._undo: list[tuple[int, str, Macro | None]] = []
        self._depth = 0
        self._call_start = -1
        self._call_size = 0
        self._allowance = 10 * limits.MACRO_TOKENS + limits.MACRO_TOKENS_PER_SOURCE_TOKEN * len(
            tokens
        )
        self._runaway: set[str] = set()
        #: Environments of the document's own that set a display.
        self.displays: set[str] = set()
        self._handlers: dict[str, Callable[[Token], None]] = {
            **dict.fromkeys(("\\newcommand", "\\renewcommand", "\\providecommand"), self._command),
            **dict.fromkeys(("\\def", "\\gdef", "\\edef", "\\xdef"), self._def),
            **dict.fromkeys(("\\newenvironment", "\\renewenvironment"), self._environment),
            **dict.fromkeys(("\\input", "\\include"), self._input),
            "\\DeclareRobustCommand": self._command,
            "\\DeclareMathOperator": self._operator,
            "\\let": self._let,
            "\\setboolean": self._set_boolean,
            "\\ifthenelse": self._choose,
            "\\ifmmode": self._first_branch,
            "\\iffalse": self._second_branch,
        }

    def __iter__(self) -> Iterator[Token]:
        take, macros, handlers = self._stream.take, self._macros, self._handlers
        while (token := take()) is not None:
            text = token.text
            if text in macros:
                yield from self._expand(token, macros[text])
            elif text in handlers:
                handlers[text](token)
            else:
                if text == "{":
                    self._depth += 1
                elif text == "}":
                    self._leave_group()
                yield token

    def _leave_group(self) -> None:
        self._depth = max(self._depth - 1, 0)
        while self._undo and self._undo[-1][0] > self._depth:
            _, name, earlier = self._undo.pop()
            self._macros.pop(name, None)
            if earlier:
                self._macros[name] = earlier

    def _define(self, name: str, macro: Macro, local: bool = True) -> None:
        if name in _KEPT or name.endswith("intertext") or not name.startswith("\\"):
            return
        if macro.programmed:
            # Its arguments are most likely printed, so they stay, as words.
            words = "".join(f"\\intertext{{#{i + 1}}}" for i in range(len(macro.parameters)))
            macro = Macro(pinned(words or "\\relax", 0, 0), macro.parameters, macro.default)
        if local and self._depth:
            self._undo.append((self._depth, name, self._macros.get(name)))
        self._macros[name] = macro

    def _expand(self, call: Token, macro: Macro) -> Iterator[Token]:
        stream, arguments = self._stream, []
        for index, closer in enumerate(macro.parameters):
            if index == 0 and macro.default is not None:
                given = stream.optional()
                default = [Token(t.text, call.start, call.end, False) for t in macro.default]
                argument: list[Token] | None = default if given is None else given
            else:
                argument = stream.until(closer, 2_000) if closer else stream.argument()
            if argument is None:
                yield Token(f"{FAULT}{call.text} lacks an argument", call.start, call.end, False)
                return
            arguments.append(argument)
        start, end = call.start, max(call.end, stream.last_end)
        if (call.literal and start > self._call_start) or abs(start - self._call_start) > 100_000:
            self._call_start, self._call_size = start, 0
        expansion: list[Token] = []
        body = iter(macro.body)
        for token in body:
            if token.text == "#" and is_digits((token := next(body, token)).text):
                expansion += (arguments[int(token.text[0]) - 1 :] or [[]])[0] if arguments else []
                expansion += pinned(token.text[1:], start, end)
            else:
                expansion.append(Token(token.text, start, end, False))
            if len(expansion) > limits.MACRO_TOKENS:
                break
        self._call_size += len(expansion) + 10
        self._allowance -= len(expansion) + 10
        if (
            self._call_size > limits.MACRO_TOKENS
            or self._allowance < 0
            or call.text in self._runaway
        ):
            self._runaway.add(call.text)
            while stream.pending and start <= stream.pending[-1].start < end:
                stream.pending.pop()
            yield Token(f"{FAULT}the macro {call.text} expands without end", start, end, False)
            return
        if _STARTS_PASSAGE.search(call.text):
            yield Token(BOUNDARY, start, start, False)
        stream.push(expansion)

    def _name(self) -> str:
        self._stream.accept("*")
        return spell(self._stream.argument() or []).strip()

    def _parameters(self) -> tuple[tuple[str, ...], list[Token] | None]:
        count = spell(self._stream.optional() or []).strip()
        return ("",) * (int(count) if re.fullmatch("[1-9]", count) else 0), self._stream.optional()

    def _command(self, token: Token) -> None:
        name = self._name()
        parameters, default = self._parameters()
        body = self._stream.argument()
        if body is not None and not (token.text == "\\providecommand" and name in self._macros):
            self._define(name, Macro(body, parameters, default))

    def _def(self, token: Token) -> None:
        name = self._name()
        head = self._stream.until("{", 40)
        body = self._stream.until("}", 20_000) if head is not None else None
        if head is not None and body is not None:
            parameters = tuple(part[1:].strip() for part in spell(head).split("#")[1:])
            self._define(name, Macro(body, parameters), local=token.text in ("\\def", "\\edef"))

    def _operator(self, _: Token) -> None:
        name = self._name()
        words = "".join(
            token.text
            for token in self._stream.argument() or []
            if token.text in vocabulary.GREEK or token.text[0] not in "\\{}"
        )
        self._define(name, Macro(pinned(f"\\operatorname{{{words}}}", 0, 0)))

    def _let(self, _: Token) -> None:
        name = self._name()
        self._stream.accept("=")
        target = self._stream.argument() or []
        if spell(target) != name:
            self._define(name, self._macros.get(spell(target), Macro(target)))

    def _environment(self, _: Token) -> None:
        name = self._name()
        self._parameters()
        opening = spell(self._stream.argument() or [])
        self._stream.argument()
        if re.search(
            r"\\\[|\$\$|(?:\\begin\{|\\start@|\\)(?:equation|align|gather|multline)", opening
        ):
            self.displays.add(name)

    def _input(self, token: Token) -> None:
        if self._stream.accept("{"):
            name = self._stream.until("}", 100)
        else:
            self._stream.accept(SPACE)
            name = self._stream.until(SPACE, 30)
        included = self._include(spell(name or []).strip(), token)
        self._allowance += limits.MACRO_TOKENS_PER_SOURCE_TOKEN * len(included)
        self._stream.push(included)

    def _set_boolean(self, _: Token) -> None:
        name = self._name()
        self._booleans[name] = self._name() == "true"

    def _choose(self, _: Token) -> None:
        test, yes, no = (self._stream.argument() or [] for _ in range(3))
        text = spell(test).strip()
        boolean = re.search(r"\\boolean\{(\w+)\}", text)
        equal = re.search(r"\\equal\{(.*)\}\{(.*)\}", text)
        holds = (
            self._booleans.get(boolean[1], False)
            if boolean
            else bool(equal and equal[1] == equal[2])
        )
        self._stream.push(yes if holds != text.startswith("\\not") else no)

    def _branches(self) -> tuple[list[Token], list[Token]]:
        body = self._stream.until("\\fi") or []
        middle = next((i for i, token in enumerate(body) if token.text == "\\else"), len(body))
        return body[:middle], body[middle + 1 :]

    def _first_branch(self, _: Token) -> None:
        self._stream.push(self._branches()[0])

    def _second_branch(self, _: Token) -> None:
        self._stream.push(self._branches()[1])
