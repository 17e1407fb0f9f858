"""What a check file asks for, as data: which claims are held against which values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

from derive.basics.exact import Fraction
from derive.claims import Verdict
from derive.computing.comparing.rounding import ABOUT, result_of
from derive.errors import DeriveError
from derive.reading.document import Table
from derive.reading.formulas.nodes import Node
from derive.reading.mends import assemble, replace_in_cells, replace_signs
from derive.reading.statements import Statement
from derive.reading.text import Text
from derive.reading.units import Unit

#: Where a check file made a call: each file and line on the way there, the outermost first.
Call = tuple[tuple[str, int], ...]


@dataclass(eq=False)
class Model:
    """The true value of each symbol, in terms of the symbols that are left free."""

    definitions: dict[str, Node] = field(default_factory=dict)
    #: The results of derive.mechanics behind the definitions.
    derived: dict[str, Any] = field(default_factory=dict)
    positive: frozenset[str] = frozenset()
    #: Values from the author's printed intermediate results, and the formulas that those are in.
    worked: dict[str, Node] = field(default_factory=dict)
    after: tuple[str, ...] = ()
    #: Exact solutions, shown beside an author's approximate method.
    exact: dict[str, Node] = field(default_factory=dict)
    units: dict[str, Unit] = field(default_factory=dict)
    #: Works out an integral over one of the check file's structures, with its mechanics result.
    integrate: Callable[[Node], tuple[Node, Any] | None] | None = None
    bound: str = ""
    rounded: str = ""
    accuracy: Fraction = ABOUT
    #: Where the values have cases: what tells this one from the others, and those.
    where: tuple[str, ...] = ()
    others: tuple[Model, ...] = ()

    @property
    def cases(self) -> tuple[Model, ...]:
        return (self, *self.others)


@dataclass(frozen=True)
class Rule:
    """Claims to hold against a model, or to set aside as given or unchecked."""

    names: tuple[str, ...]
    model: Model | None = None
    verdict: Verdict | None = None
    why: str = ""
    #: It covers only the links that end in a computed number.
    numbers_only: bool = False
    call: Call = ()


@dataclass(frozen=True)
class Reading:
    """Symbols that stand for others in some formulas; with a role, only as a term or a factor."""

    names: tuple[str, ...]
    symbols: Mapping[str, Node]
    why: str
    role: str = ""
    call: Call = ()


@dataclass(frozen=True)
class Figure:
    """A number or expression that stands without a relation, and the model's value for it."""

    name: str
    model: Model
    #: Row and column, from 1, where `name` is a table.
    cell: tuple[int, int] | None = None
    #: The rows are those of the grid, in which each line of a stacked cell is one.
    in_grid: bool = False


#: The symbol by which a figure's model defines its value.
FIGURE = "the value"


@dataclass
class Plan:
    rules: list[Rule] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    #: Formulas that are read otherwise than printed: their labels, the shape or replacements, and
    #: why.
    mends: list[tuple[tuple[str, ...], str | Mapping[str, str], str]] = field(default_factory=list)


def _unknown(what: str, name: str, known: Iterable[str]) -> DeriveError:
    by_case = {each.casefold(): each for each in known}
    nearest = [by_case[n] for n in get_close_matches(name.casefold(), by_case, cutoff=0.3)]
    hint = f"; the nearest: {', '.join(map(repr, nearest))}" if nearest else ""
    return DeriveError(f"the transcription has no {what} {name!r}{hint}")


class Index:
    """Finds formulas by printed number, label, heading label or id: "7", "part-b/7", "7:2"."""

    def __init__(
        self, statements: list[Statement], tables: list[Table], text: Text | None = None
    ) -> None:
        self._text = text
        self.tables = {table.label: table for table in tables}
        self._named: dict[str, list[Statement]] = {}
        # A number from the prose yields to a tag or label, which a check file may already name.
        taken = {*self.tables, *(s.number for s in statements if not s.is_numbered_beside)}
        taken.update(*(s.labels + [h.label for h in s.formula.headings] for s in statements))
        for statement in statements:
            yields = statement.is_numbered_beside and statement.number in taken
            own = [name for name in ("" if yields else statement.number, *statement.labels) if name]
            sections = [heading.label for heading in statement.formula.headings if heading.label]
            for name in dict.fromkeys(
                [*own, *sections, *(f"{s}/{n}" for s in sections for n in own)]
            ):
                self._named.setdefault(name, []).append(statement)
        self._add_by_own_names(statements)

    @classmethod
    def of(cls, text: Text) -> Index:
        return cls(text.statements, text.tables, text)

    def _add_by_own_names(self, statements: list[Statement]) -> None:
        """The names that `check` and `transcribe` show. They yield to numbers and labels."""
        taken = {*self._named, *self.tables}
        for statement in statements:
            if statement.name not in taken:
                self._named.setdefault(statement.name, []).append(statement)

    def _find(self, name: str) -> list[Statement]:
        if name not in self._named and self._text:
            self._add_by_own_names(self._text.expressions)
            if name not in self._named:
                name = name.removeprefix(self._text.id_of("") + "/")
        if name not in self._named:
            raise _unknown("formula numbered or labelled", name, self._named)
        return self._named[name]

    def statements(self, name: str) -> list[Statement]:
        return list(dict.fromkeys(statement for statement, _ in self.links(name)))

    def items(self, name: str) -> list[Statement | Table]:
        return [self.tables[name]] if name in self.tables else [*self.statements(name)]

    def links(self, name: str) -> list[tuple[Statement, int]]:
        """Each link as its statement and position. An expression on its own has position -1."""
        stem, _, ordinal = name.partition(":")
        links = [(s, i) for s in self._find(stem) for i in range(len(s.relations)) or [-1]]
        if not ordinal:
            return links
        if not ordinal.isdecimal() or int(ordinal) < 1:
            raise DeriveError(f"in {name!r}, a number from 1 must follow the colon")
        # A formula that lost a link is reported as unread; that must not stop the rest.
        return [link for link in links if link[1] >= 0][int(ordinal) - 1 : int(ordinal)]

    def table(self, name: str) -> Table:
        if name not in self.tables:
            raise _unknown("table labelled", name, self.tables)
        return self.tables[name]


def _prints_number(side: Node | None) -> bool:
    return side is not None and (side.closed or result_of(side) is not None)


def links_of(rule: Rule, index: Index) -> list[tuple[Statement, int]]:
    return [
        (statement, at)
        for name in rule.names
        for statement, at in index.links(name)
        if at >= 0 and (not rule.numbers_only or _prints_number(statement.sides[at + 1].node))
    ]


def rules_in_force(plan: Plan, index: Index) -> dict[tuple[Statement, int], Rule]:
    """A later rule overrides an earlier one, and one that sets aside outranks a model."""
    ranked = sorted(plan.rules, key=lambda rule: rule.verdict is not None)
    return {link: rule for rule in ranked for link in links_of(rule, index)}


def apply_mend(text: Text, names: tuple[str, ...], how: str | Mapping[str, str]) -> None:
    index = Index.of(text)
    if names[0] in index.tables and not isinstance(how, str):
        replace_in_cells(text, index.tables[names[0]], how)
        return
    parts = [index.statements(name)[0] for name in names]
    if isinstance(how, str):
        assemble(text, parts, how)
    else:
        replace_signs(text, parts[0], how)
