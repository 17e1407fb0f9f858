"""What a check file asks for, as data: which claims are held against which values."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from derive.claims import Verdict
from derive.errors import DeriveError
from derive.reading.document import Table
from derive.reading.formulas.nodes import Node
from derive.reading.mends import assemble, replace_in_cells, replace_signs
from derive.reading.statements import Statement
from derive.reading.text import Text
from derive.reading.units import Unit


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


@dataclass(frozen=True)
class Rule:
    """Claims to hold against a model, or to set aside as given or unchecked."""

    names: tuple[str, ...]
    model: Model | None = None
    verdict: Verdict | None = None
    why: str = ""
    #: It covers only the links that end in a computed number.
    numbers_only: bool = False


@dataclass(frozen=True)
class Reading:
    """Symbols that stand for others in some formulas; with a role, only as a term or a factor."""

    names: tuple[str, ...]
    symbols: Mapping[str, Node]
    why: str
    role: str = ""


@dataclass(frozen=True)
class Figure:
    """A number or expression that stands without a relation, and the model's value for it."""

    name: str
    model: Model
    #: Row and column, from 1, where `name` is a table.
    cell: tuple[int, int] | None = None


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


class Index:
    """Finds formulas by printed number, label or heading label: "7", "part-b/7", "7:2"."""

    def __init__(self, statements: list[Statement], tables: list[Table]) -> None:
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

    def statements(self, name: str) -> list[Statement]:
        return list(dict.fromkeys(statement for statement, _ in self.links(name)))

    def items(self, name: str) -> list[Statement | Table]:
        return [self.tables[name]] if name in self.tables else [*self.statements(name)]

    def links(self, name: str) -> list[tuple[Statement, int]]:
        """Each link as its statement and position. An expression on its own has position -1."""
        stem, _, ordinal = name.partition(":")
        if stem not in self._named:
            raise DeriveError(f"the transcription has no formula numbered or labelled {stem!r}")
        links = [(s, i) for s in self._named[stem] for i in range(len(s.relations)) or [-1]]
        if not ordinal:
            return links
        if not ordinal.isdecimal() or int(ordinal) < 1:
            raise DeriveError(f"in {name!r}, a number from 1 must follow the colon")
        # A formula that lost a link is reported as unread; that must not stop the rest.
        return [link for link in links if link[1] >= 0][int(ordinal) - 1 : int(ordinal)]

    def table(self, name: str) -> Table:
        if name not in self.tables:
            raise DeriveError(f"the transcription has no table labelled {name!r}")
        return self.tables[name]


def apply_mend(text: Text, names: tuple[str, ...], how: str | Mapping[str, str]) -> None:
    index = Index(text.statements, text.tables)
    if names[0] in index.tables and not isinstance(how, str):
        replace_in_cells(text, index.tables[names[0]], how)
        return
    parts = [index.statements(name)[0] for name in names]
    if isinstance(how, str):
        assemble(text, parts, how)
    else:
        replace_signs(text, parts[0], how)
