"""What a command can mean, and for how long: a definition lasts until its group ends."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from derive.basics.regexes import regex
from derive.reading.tokens import SPACE, Token

_INTERNAL = regex(r"\\(?:.+@|@[A-Za-z]|(?:futurelet|halign|omit)$)")
#: Takes the engine and a command's token, and returns what is to be printed.
Run = Callable[[Any, Token], Iterable[Token] | None]


class Parameter(NamedTuple):
    #: "m" is an ordinary argument, "o" one in brackets, "s" a star, "u" runs until `tokens`,
    #: and "p" is no argument but text that must follow the macro's name.
    kind: str = "m"
    #: The default of an optional argument, or the delimiter.
    tokens: tuple[Token, ...] = ()


@dataclass(frozen=True)
class Macro:
    body: list[Token]
    parameters: tuple[Parameter, ...] = ()
    #: The undecided conditional on which this definition depends.
    doubt: str = ""
    #: \edef leaves it as it is.
    robust: bool = False

    @cached_property
    def commands(self) -> frozenset[str]:
        return frozenset(token.text for token in self.body if token.text[0] == "\\")

    @cached_property
    def internals(self) -> frozenset[str]:
        """The commands from LaTeX's inner workings that it uses but does not itself define."""
        texts = [token.text for token in self.body if token.text != SPACE]
        own = {name for definer, name in pairwise(texts) if definer.endswith(("def", "\\let"))}
        used = (text for i, text in enumerate(texts) if i < 2 or texts[i - 2] != "\\let")
        return frozenset(filter(_INTERNAL.match, used)) - own


@dataclass(frozen=True)
class Primitive:
    """A command that we carry out ourselves."""

    run: Run
    #: "if", "else", "or", "fi" and "expand" are expandable, as are macros. The others are
    #: "assign", "input", "mark" and "print".
    kind: str
    #: The command's own name. For a switch such as \drafttrue, the flag that it sets.
    name: str = ""

    @property
    def expandable(self) -> bool:
        return self.kind in ("if", "else", "or", "fi", "expand")


@dataclass(frozen=True)
class Alias:
    """\\let to a token that the book has not defined."""

    text: str


@dataclass(frozen=True)
class Register:
    #: None once it is changed in a way that we do not follow.
    value: int | None


Meaning = Macro | Primitive | Alias | Register


def primitives(table: Iterable[tuple[Run, str, str]]) -> dict[str, Primitive]:
    """From rows of a function, its kind, and the names of the commands that it carries out."""
    return {
        f"\\{name}": Primitive(_under_name(run, f"\\{name}"), kind, f"\\{name}")
        for run, kind, names in table
        for name in names.split()
    }


def _under_name(run: Run, name: str) -> Run:
    """A copy made by \\let behaves as the original, whatever it is called."""

    def named(engine: Any, call: Token) -> Iterable[Token] | None:
        return run(engine, call if call.text == name else Token(name, call.start, call.end, False))

    return named


def significant(tokens: Iterable[Token]) -> list[Token]:
    """Without the spaces that only end a command's name."""
    kept: list[Token] = []
    for token in tokens:
        last = kept[-1].text if kept else ""
        if not (token.text == SPACE and last[:1] == "\\" and last[-1].isalpha()):
            kept.append(token)
    return kept


def text_of(tokens: Iterable[Token]) -> str:
    return "".join(token.text for token in significant(tokens))


def alike(one: Meaning | None, other: Meaning | None) -> bool:
    if isinstance(one, Macro) and isinstance(other, Macro):
        return text_of(one.body) == text_of(other.body) and (
            [(p.kind, text_of(p.tokens)) for p in one.parameters]
            == [(p.kind, text_of(p.tokens)) for p in other.parameters]
        )
    return one == other


class Group(NamedTuple):
    #: "{", "$", "$$", "\\[", "\\begingroup", or the name of an environment.
    opener: str
    math: bool


#: A book opens a hundred thousand of these, so they are made once.
BRACES = (Group("{", False), Group("{", True))
INLINE = Group("$", True)


class Scopes:
    def __init__(self, meanings: Mapping[str, Meaning]) -> None:
        self.meanings = dict(meanings)
        self.groups = [Group("", False)]
        #: For each depth of grouping, the meanings to bring back when that group ends.
        self.saved: dict[int, dict[str, Meaning | None]] = {}
        self._depths: dict[str, list[int]] = {}

    def assign(self, name: str, meaning: Meaning | None, globally: bool = False) -> None:
        if globally:
            for depth in self._depths.pop(name, ()):
                del self.saved[depth][name]
        elif name not in (saved := self.saved.setdefault(len(self.groups), {})):
            saved[name] = self.meanings.get(name)
            self._depths.setdefault(name, []).append(len(self.groups))
        self._set(name, meaning)

    def _set(self, name: str, meaning: Meaning | None) -> None:
        if meaning is None:
            self.meanings.pop(name, None)
        else:
            self.meanings[name] = meaning

    def enter(self, opener: str, math: bool | None = None) -> None:
        self.groups.append(Group(opener, self.groups[-1].math if math is None else math))

    def leave(self, opener: str) -> None:
        """End the innermost group of this kind, and any that were left open inside it."""
        groups = self.groups
        for depth in range(len(groups) - 1, max(len(groups) - 20, 0), -1):
            if groups[depth].opener == opener:
                while len(groups) > depth:
                    for name, meaning in self.saved.pop(len(groups), {}).items():
                        self._depths[name].pop()
                        self._set(name, meaning)
                    groups.pop()
                return
