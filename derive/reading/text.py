"""A document, read: its statements and tables with their names, and its conventions."""

from __future__ import annotations

import gc
import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from derive.errors import Unreadable
from derive.reading.conventions import Convention, infer
from derive.reading.document import Cell, Document, Heading, Table
from derive.reading.formats import open_document
from derive.reading.formats.latex.tables import array_tables
from derive.reading.formulas.lexemes import Lexeme
from derive.reading.formulas.lexer import lex
from derive.reading.notation import Style
from derive.reading.ocr.passes import mend_ocr
from derive.reading.runs import find_runs, settled
from derive.reading.statements import Run, Side, Statement, has_proportion, has_relation, read_side
from derive.reading.tokens import FAULT, Token, spell


@dataclass
class Text:
    work: str
    document: Document
    style: Style
    conventions: dict[str, Convention]
    statements: list[Statement]
    tables: list[Table]
    #: Its name, if it is one of several in its file.
    article: str = ""
    #: The runs that assert nothing, which are read only when something names them.
    idle_runs: list[Run] = field(default_factory=list)
    #: What the user set for its notation.
    settings: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def expressions(self) -> list[Statement]:
        found = [each for run in self.idle_runs for each in settled(run, self.document).read()]
        name_statements(found)
        return found

    def id_of(self, name: str) -> str:
        return "/".join(filter(None, (self.work, self.article, name)))

    def table_at(self, offset: int) -> Table | None:
        last = bisect_right(self.tables, offset, key=lambda table: table.start)
        # A table may stand inside another.
        return next(
            (t for t in self.tables[max(last - 20, 0) : last][::-1] if offset <= t.end), None
        )

    def stated(self, setting: str) -> frozenset[str]:
        """The names that a setting lists, such as the letters that are whole numbers."""
        convention = self.conventions.get(setting)
        return frozenset(convention.value.split() if convention else ())


def _slug(headings: tuple[Heading, ...]) -> str:
    if not headings:
        return "formula"
    return (
        headings[-1].label
        or "-".join(re.findall(r"\w+", headings[-1].title.lower())[:4])
        or "formula"
    )


def _asserts(run: Run) -> bool:
    return (
        has_relation(run.tokens)
        or FAULT in spell(run.tokens)
        or has_proportion(run.tokens)
        or any(formula.label for formula in run.formulas)
    )


def name_statements(statements: list[Statement]) -> None:
    """Name each by its label, its printed number, or its position under its heading."""
    positions: Counter[str] = Counter()
    runs = {statement.run for statement in statements}
    proportions = {r for r in runs if has_proportion(r.tokens) and not has_relation(r.tokens)}
    for statement in statements:
        formulas = statement.run.formulas
        statement.labels = [
            f.label
            for f in formulas
            if f.label and f.start <= statement.end and statement.start <= f.end
        ]
        statement.name = next(iter(statement.labels), statement.number)
        # A number from the prose still takes up a position, so that it shifts no other id.
        if not statement.labels and (not statement.number or statement.is_numbered_beside):
            section = _slug(statement.formula.headings)
            if statement.run in proportions:
                section += "-proportion"  # Counted apart, so that they shift no equation's id.
            elif not statement.relations and not _asserts(statement.run):
                section += "-expression"
            positions[section] += 1
            statement.name = statement.name or f"{section}-{positions[section]}"


def _hides_relation(lexemes: list[Lexeme]) -> bool:
    """A relation in a script only gives the limits of a sum, or the like."""
    return any(
        lexeme.kind == "rel" or any(map(_hides_relation, lexeme.args))
        for lexeme in lexemes
        if lexeme.kind not in ("sub", "sup")
    )


def _statements(run: Run) -> list[Statement]:
    statements = run.read()
    if (
        not any(statement.relations for statement in statements)
        and has_relation(run.tokens)
        and _hides_relation(lex(run.tokens, run.style))
    ):
        first = run.tokens[0]
        fault = Token(
            f"{FAULT}a relation sign stands inside an expression", first.start, first.end, False
        )
        return Run(run.formulas, [fault, *run.tokens], run.style).read()
    return statements


def interpret(
    document: Document, work: str, overrides: Mapping[str, str], everything: bool = False
) -> Text:
    """Parse the formulas that assert something or carry a label; with `everything`, all of them."""
    mend_ocr(document, overrides)
    style, conventions = infer(document, overrides)
    statements: list[Statement] = []
    idle: list[Run] = []
    unit_above = None
    for run in find_runs(document, style):
        if run.tokens and not (everything or _asserts(run)):
            idle.append(run)
        elif run.tokens:
            run = settled(run, document)
            run.unit_above = unit_above
            for statement in _statements(run):
                statements.append(statement)
                unit_above = next(
                    (s.unit.value for s in statement.sides[::-1] if s.unit), unit_above
                )
    name_statements(statements)
    arrays = [table for formula in document.formulas for table in array_tables(formula)]
    tables = sorted([*document.tables, *arrays], key=lambda table: table.start)
    for stem, is_spaced in (("table", False), ("columns", True)):
        for position, table in enumerate((t for t in tables if t.is_spaced == is_spaced), 1):
            table.label = table.label or f"{stem}-{position}"
    return Text(
        work, document, style, conventions, statements, tables, idle_runs=idle, settings=overrides
    )


@contextmanager
def _without_collection() -> Iterator[None]:
    """A book is a million small objects that all stay, so a search for garbage only costs time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _open(
    path: Path, shown: str, defaults: Mapping[str, str], overrides: Mapping[str, str]
) -> tuple[Document, dict[str, str]]:
    """Front matter outranks `defaults`, and `overrides` outrank both."""
    defaults, overrides = dict(defaults), dict(overrides)
    encoding = overrides.pop("encoding", defaults.pop("encoding", None))
    document = open_document(path, shown or str(path), encoding)
    settings = {k: v for k, v in defaults.items() if k not in document.notation.settings}
    return document, {**settings, **overrides}


def load(
    path: Path,
    shown: str = "",
    defaults: Mapping[str, str] | None = None,
    overrides: Mapping[str, str] | None = None,
    everything: bool = False,
) -> Text:
    """The whole file as one text. Places name it as `shown`."""
    with _without_collection():
        document, settings = _open(path, shown, defaults or {}, overrides or {})
        return interpret(document, path.stem, settings, everything)


def interpret_articles(document: Document, work: str, settings: Mapping[str, str]) -> list[Text]:
    """One text for each article, so that no convention or premise crosses to the next."""
    return [
        replace(interpret(part, work, settings), article=name)
        for name, part in (document.articles() or {"": document}).items()
    ]


def load_articles(
    path: Path, shown: str, work: str, defaults: Mapping[str, str], overrides: Mapping[str, str]
) -> list[Text]:
    with _without_collection():
        document, settings = _open(path, shown, defaults, overrides)
        return interpret_articles(document, work, settings)


def read_cell(cell: Cell, style: Style) -> Side:
    """A table cell as one expression. A footnote mark after a number is not part of it."""
    tokens = (
        [token for token in cell.tokens if token.text != "*"]
        if len(cell.tokens) < 12
        else cell.tokens
    )
    if len(tokens) < len(cell.tokens) and tokens and tokens[-1].text == ")":
        tokens = tokens[:-1]
    elif any(t.text == "*" for t in cell.tokens[1:-1]) and cell.tokens[0].text != "*":
        tokens = cell.tokens
    try:
        return read_side([x for x in lex(tokens, style) if x.kind != "gap"], style, cell.start)
    except Unreadable as error:
        return Side([], cell.start, cell.end, error=str(error))
