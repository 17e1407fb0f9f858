"""TeX's mouth: expand macros and carry out commands, within limits."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial

from derive.basics import limits
from derive.basics.regexes import regex
from derive.reading.formats.latex.files import Files
from derive.reading.formats.latex.meanings import (
    Alias,
    Macro,
    Meaning,
    Parameter,
    Primitive,
    Register,
    Scopes,
    alike,
)
from derive.reading.tokens import (
    BOUNDARY,
    FAULT,
    PARAGRAPH,
    SPACE,
    Token,
    TokenStream,
    is_digits,
    pinned,
)

#: Marks in the stream, which no document can spell.
DOUBT, END_DOUBT, END_FILE = "\\@ doubt", "\\@ end doubt", "\\@ end file"
MARKS = (DOUBT, END_DOUBT, END_FILE)
#: Twice as fast as Token(...).
_token = partial(tuple.__new__, Token)
_STARTS_PASSAGE = regex(r"item|exer|examp|problem|section|paragraph|chapter|aufgabe|beisp", re.I)


@lru_cache(maxsize=4096)
def _starts_passage(command: str) -> bool:
    return "@" not in command and bool(_STARTS_PASSAGE.search(command))


def placed(tokens: Iterable[Token], call: Token) -> list[Token]:
    return [Token(token.text, call.start, call.end, False) for token in tokens]


class Engine:
    """Iterating gives the tokens that TeX would print. All unread input is `stream.pending`."""

    def __init__(self, files: Files, meanings: Mapping[str, Meaning], unknown_if: Meaning) -> None:
        self.files = files
        self.stream = TokenStream(())
        self.scopes = Scopes(meanings)
        self.meanings = self.scopes.meanings
        #: The meaning of an \if... that some package may define.
        self.unknown_if = unknown_if
        self.open_conditionals = 0
        #: \unless stands before the conditional that comes next.
        self.negating = False
        #: The undecided conditionals that we are in, and what was printed in any of them.
        self.doubts: list[str] = []
        self.doubted: dict[Token, str] = {}
        #: Names that are defined only if an undecided conditional says so.
        self.perhaps: set[str] = set()
        #: \global stands before the command that is being carried out.
        self.globally = False
        #: Whether the next brace opens mathematics or text; None if it changes nothing.
        self.next_mode: bool | None = None
        self.in_document = False
        #: Environments of the document's own that set a display.
        self.displays: set[str] = set()
        self.allowance = 10 * limits.MACRO_TOKENS
        self._nesting = 0
        self._call_start = -1
        self._call_size = 0
        self._runaway: set[str] = set()

    def __iter__(self) -> Iterator[Token]:
        pending, meaning_of = self.stream.pending, self.meanings.get
        files, doubts = self.files, self.doubts
        printed: Iterable[Token]
        while pending:
            token = pending.pop()
            meaning = meaning_of(token.text)
            if meaning is None:
                if not (doubts or files.in_package):
                    yield token
                    continue
                printed = (token,)
            elif type(meaning) is Primitive:
                printed = meaning.run(self, token) or ()
            else:
                printed = self._use(token, meaning)
            if doubts:
                self.doubted.update(dict.fromkeys(printed, doubts[-1]))
            if not files.in_package:
                yield from printed

    def _use(self, token: Token, meaning: Meaning) -> Iterable[Token]:
        printed = []
        if _starts_passage(token.text):
            printed.append(Token(BOUNDARY, token.start, token.start, False))
        if isinstance(meaning, Macro):
            self._call(token, meaning)
        elif isinstance(meaning, Alias):
            printed.append(Token(meaning.text, token.start, token.end, False))
        else:
            return self.run(token, "\\@ register")
        return printed

    def run(self, token: Token, name: str) -> Iterable[Token]:
        primitive = self.meanings[name]
        return (primitive.run(self, token) or ()) if isinstance(primitive, Primitive) else ()

    def feed(self, tokens: Sequence[Token], conditionals: Iterable[str]) -> None:
        """Read a file's tokens next. `conditionals` are the commands in it that begin with \\if."""
        for name in conditionals:
            self.meanings.setdefault(name, self.unknown_if)
        self.allowance += limits.MACRO_TOKENS_PER_SOURCE_TOKEN * len(tokens)
        self.stream.push(tokens)

    def assign(self, name: str, meaning: Meaning | None, globally: bool = False) -> None:
        earlier = self.meanings.get(name)
        if not self.doubts:
            self.perhaps.discard(name)
        elif alike(earlier, meaning):
            return
        elif isinstance(meaning, Register):
            meaning = Register(None)
        elif isinstance(meaning, Primitive) and meaning.kind == "if":
            meaning = self.unknown_if
        elif earlier is None:
            self.perhaps.add(name)
        else:
            # The longer of the two is read, so that neither hides text.
            rivals = [self._as_macro(each) for each in (meaning, earlier)]
            if macros := [macro for macro in rivals if macro]:
                meaning = replace(max(macros, key=lambda m: len(m.body)), doubt=self.doubts[-1])
        self.scopes.assign(name, meaning, globally or self.globally)

    @staticmethod
    def _as_macro(meaning: Meaning | None) -> Macro | None:
        if isinstance(meaning, Alias):
            return Macro([Token(meaning.text, 0, 0)])
        return meaning if isinstance(meaning, Macro) else None

    def push_in_doubt(self, tokens: Sequence[Token], reason: str, call: Token) -> None:
        marks = [Token(text, call.start, call.end, False) for text in (DOUBT, END_DOUBT)]
        self.files.reasons[marks[0]] = reason
        self.stream.push([marks[0], *tokens, marks[1]])

    def drop(self, count: int) -> None:
        """Pass over the next tokens, but for the marks among them."""
        pending = self.stream.pending
        cut = max(len(pending) - count, 0)
        pending[cut:] = [token for token in pending[cut:] if token.text in MARKS]

    def expand(self, token: Token) -> bool:
        """Replace a token just taken by its expansion, if it has one."""
        meaning = self.meanings.get(token.text)
        if self._nesting >= limits.NESTING:
            return False
        if isinstance(meaning, Macro) and not meaning.robust and self.follows(meaning):
            self._call(token, meaning)
            return True
        if not (isinstance(meaning, Primitive) and meaning.expandable):
            return False
        self._nesting += 1
        left = list(meaning.run(self, token) or ())
        self._nesting -= 1
        return not left

    def take_expanded(self) -> Token | None:
        while (token := self.stream.take()) is not None and self.expand(token):
            pass
        return token

    def expanded(self, tokens: Sequence[Token]) -> list[Token]:
        """The tokens as \\edef would store them."""
        if self._nesting >= limits.NESTING or not any(t.text[0] == "\\" for t in tokens):
            return list(tokens)
        outer, self.stream = self.stream, TokenStream(())
        self.stream.push(tokens)
        self._nesting += 1
        result: list[Token] = []
        while (token := self.take_expanded()) is not None:
            if token.text in ("\\noexpand", "\\protect", "\\unexpanded"):
                result += self.stream.argument() or []
            elif token.text in ("\\the", "\\number", "\\arabic"):
                result += self.run(token, "\\@ digits")
            else:
                result.append(token)
        self._nesting -= 1
        self.stream = outer
        return result

    def aside(self, tokens: Sequence[Token]) -> list[Token]:
        """Carry out the tokens, and return what they print instead of printing it."""
        if self._nesting >= limits.NESTING or self.allowance < 0:
            return []
        self.allowance -= 10 * len(tokens) + 100
        outer, self.stream = self.stream, TokenStream(())
        self.stream.push(tokens)
        self._nesting += 1
        printed = list(self)
        self._nesting -= 1
        self.stream = outer
        return printed

    def follows(self, macro: Macro) -> bool:
        """Whether we know all of the inner workings that a macro uses."""
        if not macro.internals:
            return True
        seen, waiting = set(macro.internals), list(macro.internals)
        while waiting:
            meaning = self.meanings.get(waiting.pop())
            self.allowance -= 1
            if meaning is None:
                return self.reaches_input(macro)
            if isinstance(meaning, Macro):
                waiting += meaning.internals - seen
                seen |= meaning.internals
        return True

    def reaches_input(self, macro: Macro) -> bool:
        return any(
            isinstance(meaning := self.meanings.get(name), Primitive) and meaning.kind == "input"
            for name in macro.commands
        )

    def _forget(self, macro: Macro) -> None:
        """What a macro that we do not follow may change is no longer known."""
        counters = (f"\\c@{token.text}" for token in macro.body if token.text.isalpha())
        for name in (*macro.commands, *counters):
            meaning = self.meanings.get(name)
            if isinstance(meaning, Register):
                self.scopes.assign(name, Register(None), globally=True)
            elif isinstance(meaning, Primitive) and meaning.name.startswith("\\if"):
                if meaning.kind == "assign":
                    self.scopes.assign(meaning.name, self.unknown_if, globally=True)

    def _delimited(self, delimiter: Sequence[Token]) -> list[Token] | None:
        pending, depth = self.stream.pending, 0
        wanted = [token.text for token in delimiter]
        for count, token in enumerate(reversed(pending)):
            text = SPACE if token.text == PARAGRAPH and wanted[0] == SPACE else token.text
            if depth == 0 and text == wanted[0]:
                end = len(pending) - count
                following = pending[max(end - len(wanted), 0) : end - 1]
                if [each.text for each in reversed(following)] == wanted[1:]:
                    argument = pending[: end - 1 : -1]
                    del pending[end:]
                    for _ in wanted if text == token.text else ():
                        self.stream.take()
                    return argument
            depth += (text == "{") - (text == "}")
            if depth < 0 or count > 2_000 or text == END_FILE:
                break
        self.allowance -= min(len(pending), 100)
        return None

    def argument(self) -> list[Token] | None:
        """Like the stream's, but a mark is no argument."""
        while (argument := self.stream.argument()) and argument[0].text in MARKS:
            if len(argument) > 1:
                break
            self.run(argument[0], argument[0].text)
        return argument

    def arguments(self, call: Token, parameters: Sequence[Parameter]) -> list[list[Token]] | None:
        stream, arguments = self.stream, []
        for index, (kind, tokens) in enumerate(parameters):
            argument: list[Token] | None
            if index == 0 and kind in "up" and call.text[-1].isalpha():
                stream.accept(SPACE)
            if kind == "m":
                argument = self.argument()
            elif kind == "o":
                argument = placed(tokens, call) if (given := stream.optional()) is None else given
            elif kind == "s":
                argument = [Token(f"\\Boolean{bool(stream.accept('*'))}", *call[1:3], False)]
            elif kind == "u":
                argument = self._delimited(tokens)
            elif all(stream.accept(token.text) for token in tokens):
                continue
            else:
                return None
            if argument is None:
                return None
            arguments.append(argument)
        return arguments

    def _call(self, call: Token, macro: Macro) -> None:
        stream = self.stream
        stream.last_end = call.end
        arguments = self.arguments(call, macro.parameters)
        if arguments is None:
            stream.push(
                [Token(f"{FAULT}{call.text} lacks an argument", call.start, call.end, False)]
            )
            return
        if not self.follows(macro):
            self._forget(macro)
            if not arguments and self.scopes.groups[-1].math:
                # It may print a sign, so it cannot be left out.
                self.meanings.setdefault(f"\\@ as {call.text}", Alias(call.text))
                stream.push([call._replace(text=f"\\@ as {call.text}")])
                return
            # Its arguments are most likely printed, so they stay, as words.
            words = "".join(f"\\intertext{{#{i + 1}}}" for i in range(len(arguments)))
            macro = Macro(pinned(words or "\\relax", 0, 0))
        self.substitute(call, macro, arguments)

    def substitute(self, call: Token, macro: Macro, arguments: list[list[Token]]) -> None:
        stream = self.stream
        start, end = call.start, max(call.end, stream.last_end)
        if end > call.end and self.files.base_of(end) > start:
            end = call.end  # The argument came from another file.
        if (call.literal and start > self._call_start) or abs(start - self._call_start) > 100_000:
            self._call_start, self._call_size = start, 0
        expansion: list[Token] = []
        body = iter(macro.body)
        for token in body:
            if token.text == "#" and is_digits((token := next(body, token)).text):
                expansion += (arguments[int(token.text[0]) - 1 :] or [[]])[0] if arguments else []
                expansion += pinned(token.text[1:], start, end) if len(token.text) > 1 else ()
            else:
                expansion.append(_token((token.text, start, end, False)))
            if len(expansion) > limits.MACRO_TOKENS:
                break
        self._call_size += len(expansion) + 10
        self.allowance -= len(expansion) + 10
        if (
            self._call_size > limits.MACRO_TOKENS
            or self.allowance < 0
            or call.text in self._runaway
        ):
            self._stop(call.text, start, end)
        elif macro.doubt:
            self.push_in_doubt(expansion, macro.doubt, call)
        else:
            stream.push(expansion)

    def _stop(self, name: str, start: int, end: int) -> None:
        self._runaway.add(name)
        self._call_size = 0
        pending = self.stream.pending
        outside = (i for i, t in enumerate(reversed(pending)) if not start <= t.start < end)
        self.drop(next(outside, len(pending)))
        fault = f"the macro {name} expands without end"
        self.stream.push([Token(FAULT + fault, start, end, False)])
        if not self.scopes.groups[-1].math:
            self.files.note(start, f"{fault}, so what it prints was not read")
