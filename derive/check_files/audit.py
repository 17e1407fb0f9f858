"""The Audit: what a check file uses to tie a transcription to the mechanics."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import sympy

from derive.basics.places import bundled_root, find_transcription
from derive.check_files.modelling import Given, Rounded, build_model, roughness
from derive.check_files.session import SESSION, Session, fault, this_call
from derive.check_files.tables import Grid, Place, by_place, misalignment, value_at
from derive.claims import Verdict
from derive.computing.comparing.links import Link
from derive.computing.trees import substitute
from derive.context.plan import FIGURE, Figure, Index, Model, Plan, Reading, Rule, apply_mend
from derive.context.tables.cells import first_side, letters_as_digits
from derive.context.tables.printed import Printed, printed_rows
from derive.errors import DeriveError
from derive.mechanics.derived import Number, expression
from derive.reading.formulas import nodes
from derive.reading.formulas.nodes import Node
from derive.reading.notation import unit_named
from derive.reading.statements import Side, Statement
from derive.reading.text import load
from derive.reading.to_sympy import (
    from_sympy,
    relation_to_sympy,
    statement_to_sympy,
    symbol,
    to_sympy,
)

__all__ = ["SESSION", "Audit", "Grid", "Session"]


def _valued(value: Number | None) -> Given:
    return {} if value is None else {sympy.Symbol(FIGURE): value}


class Audit:
    """One work, by the name of its transcription or by a path. docs/check-files.md is the guide.

    Formulas are named by printed number or label; a heading's label names all under it;
    "part-b/7" is number 7 under that heading, and "7:2" is its second link alone.

    >>> Audit("landsberg-1899-composite").formula("78")
    Eq(sigma_1, m*sigma)
    """

    def __init__(self, work: str | os.PathLike[str]) -> None:
        session = SESSION.get()
        roots = [session.root] if session else [Path(), bundled_root()]
        path = find_transcription(os.fspath(work), roots)
        if session:
            shown = os.path.normpath(
                os.path.join(session.shown_root, os.path.relpath(path, session.root))
            )
            self._text = load(path, shown, session.defaults, session.overrides)
        else:
            self._text = load(path)
        self._plan = Plan()
        self._workings: dict[str, Node] = {}
        self._notation = self._text.document.notation
        self._index = Index.of(self._text)
        self._tables: dict[tuple[str, bool], list[list[Printed]]] = {}
        if session:
            session.audits.append((self._text, self._plan))

    def symbols(self, names: str) -> Any:
        """The work's symbols, by names with spaces between: one symbol, or a tuple of several."""
        found = tuple(symbol(name, self._notation.positive) for name in names.split())
        return found[0] if len(found) == 1 else found

    def named(
        self,
        names: str,
        values: Iterable[Any] | Callable[[Any], Any],
        over: Iterable[Any] | None = None,
        *,
        times: Number = 1,
    ) -> dict[sympy.Symbol, Any]:
        """Values under the work's names, for `given`. The name _ skips a value. In a single name,
        # stands for each of `over` (or for 1, 2, 3 …), and `values` may be a function of those.

        >>> Audit("loeser-1918").named("X_#", [5, 7], times=-1)
        {X_1: -5, X_2: -7}
        """
        marks = None if over is None else list(over)
        if callable(values) and marks is None:
            raise DeriveError("to take values from a function, say what it runs `over`")
        found = list(map(values, marks or []) if callable(values) else values)
        keys = names.split()
        if "#" in names:
            keys = [names.replace("#", str(mark)) for mark in marks or range(1, len(found) + 1)]
        if len(keys) != len(found):
            raise DeriveError(f"{names!r} makes {len(keys)} names for {len(found)} values")
        return {
            self.symbols(key): value if times == 1 else value * times
            for key, value in zip(keys, found, strict=True)
            if key != "_"
        }

    def formula(self, name: str) -> sympy.Basic:
        """As printed: the relation between the first and the last side of its first statement."""
        statement = self._statements(name)[0]
        first, last = (self._node(side, name) for side in (statement.sides[0], statement.sides[-1]))
        if not statement.relations:
            return to_sympy(first, self._notation.positive)
        sign = Link.of(statement, 0, len(statement.relations)).sign
        return relation_to_sympy(sign, first, last, self._notation.positive)[0]

    def links(self, name: str) -> list[sympy.Basic]:
        """As printed: every link of every statement, and both readings of ± and "bzw."."""
        return [
            link
            for each in self._statements(name)
            for link in statement_to_sympy(each, self._notation.positive)
        ]

    def data(self, name: str, *symbols: sympy.Symbol) -> Any:
        """The values that the text states for these symbols, in the work's units. They count as
        given.
        """
        for each in symbols or (None,):
            statement = self._stating(name, each)
            stem = name.partition(":")[0]
            links = [link for link in self._index.links(stem) if link[1] >= 0]
            if statement.relations and (last := (statement, len(statement.relations) - 1)) in links:
                if not self._node(statement.sides[-2], name).closed:
                    self._plan.rules.append(
                        Rule((f"{stem}:{links.index(last) + 1}",), None, Verdict.GIVEN, "a datum")
                    )
        return self.printed(name, *symbols)

    def stated(self, name: str, *symbols: sympy.Symbol) -> dict[sympy.Symbol, sympy.Expr]:
        """Like `data`, as a mapping for `given`. Without symbols: all that are set to a number."""
        if not symbols:
            sides = [s.sides for s in self._statements(name) if len(s.sides) == 2]
            pairs = [(head.node, last.node) for head, last in sides if head.node and last.node]
            symbols = tuple(self.symbols(h.value) for h, v in pairs if h.kind == "sym" and v.closed)
        if not symbols:
            raise DeriveError(f"{name!r} sets no symbol to a number")
        return {each: self.data(name, each) for each in symbols}

    def printed(self, name: str, *symbols: sympy.Symbol) -> Any:
        """Like `data`, for results: use them in `worked`, never as expected values."""
        values = tuple(
            self._value(self._stating(name, each).sides[-1], name) for each in symbols or (None,)
        )
        return values[0] if len(values) == 1 else values

    def working(self, name: str, cell: tuple[int, int] | None = None) -> sympy.Symbol:
        """For `worked`: a formula's last side, or a table's cell, whose numbers may have been
        rounded.
        """
        side = (
            first_side(self._index.table(name).rows[cell[0] - 1][cell[1] - 1], self._text.style)
            if cell
            else self._statements(name)[0].sides[-1]
        )
        placeholder = sympy.Symbol(f"the working in {name} {cell or ''}")
        self._workings[placeholder.name] = self._node(side, name)
        return placeholder

    def number(self, name: str, position: int = 1) -> sympy.Expr:
        """A datum that stands only inside a formula: its nth printed number, exponents aside."""
        trees = [
            side.node
            for statement in self._statements(name)
            for side in statement.sides
            if side.node
        ]
        parts = [part for tree in trees for part in tree.walk()]
        exponents = [part.args[1] for part in parts if part.kind in ("pow", "root")]
        numbers = [part for part in parts if part.kind == "num" and part not in exponents]
        if not 1 <= position <= len(numbers):
            raise DeriveError(
                f"{name!r} has {len(numbers)} numbers, so none is at position {position}"
            )
        return to_sympy(numbers[position - 1])

    def cells(self, name: str, *, grid: bool = False) -> list[list[sympy.Expr | None]]:
        """A table's printed values, row by row from its heading; None where a cell is no number.
        With `grid`, each line of a stacked cell is a row, and neighbours complete a cell's value.
        """

        def value(printed: Printed) -> sympy.Expr | None:
            node = first_side(printed.cell, self._text.style).node
            if not node or not node.closed:
                return None
            return to_sympy(node) if printed.unit == 1 else to_sympy(node) * printed.unit

        return [[value(printed) for printed in row] for row in self._rows(name, grid)]

    def _rows(self, name: str, grid: bool) -> list[list[Printed]]:
        if (name, grid) not in self._tables:
            self._tables[name, grid] = printed_rows(self._index.table(name), self._text, grid)
        return self._tables[name, grid]

    def matrix(
        self, name: str, at: Place = (1, 1), *, symmetric: bool = False, grid: bool = False
    ) -> sympy.Matrix:
        """The printed numbers from `at` on, with 0 for a blank. `symmetric` takes the upper half."""
        rows = [row[at[1] - 1 :] for row in self.cells(name, grid=grid)[at[0] - 1 :]]
        width = max(map(len, rows), default=0)
        if not width or (symmetric and width != len(rows)):
            raise DeriveError(f"from {at} on, {name!r} has {len(rows)} rows and {width} columns")
        found = sympy.Matrix([[x or 0 for x in row] + [0] * (width - len(row)) for row in rows])
        return found.upper_triangular() + found.upper_triangular(1).T if symmetric else found

    def follows(
        self,
        *names: str,
        given: Given,
        at: Given | None = None,
        integrals: Given | None = None,
        units: Mapping[sympy.Symbol, str] | None = None,
        bound: str = "",
        rounded: Rounded = "",
        worked: Given | None = None,
        after: Sequence[str] = (),
        exact: Given | None = None,
    ) -> None:
        """Hold every link of these formulas against the values `given`. A later call overrides."""
        if bound not in ("", "<", ">"):
            raise DeriveError('bound is "<" for an upper bound or ">" for a lower one')
        self._require(*names)
        model = self._model(given, integrals or {}, worked or {}, exact or {}, after, rounded)
        for case in model.cases:
            case.bound, case.units = bound, model.units
        for each, text in (units or {}).items():
            unit = model.units[each.name] = unit_named(text)
            scale = self._notation.base_scale(unit.dimension)
            if scale is None:
                raise DeriveError(
                    f"to convert {text}, the transcription must state its units, such as units: "
                    f"[kg, cm]"
                )
            if each.name not in model.definitions:
                raise DeriveError(
                    f"{each.name} has a unit of its own, so it needs a value in `given`"
                )
            for case in model.cases:
                case.definitions[each.name] = nodes.product(
                    case.definitions[each.name], nodes.exact(scale / unit.scale)
                )
        call = this_call()
        self._plan.rules.append(Rule(names, model, call=call))
        if at:
            self.follows(
                *names,
                given={**given, **at},
                integrals=integrals,
                units=units,
                bound=bound,
                rounded=rounded,
                worked=worked,
                after=after,
                exact=exact,
            )
            self._plan.rules[-1] = replace(self._plan.rules[-1], numbers_only=True, call=call)

    def equals(
        self, name: str, value: Number, *, worked: Number | None = None, given: Given | None = None
    ) -> None:
        """Hold a number or expression that no symbol introduces against a value."""
        self._require(name)
        first = self._statements(name)[0]
        alone = None if first.relations else first.sides[0].node
        if alone and alone.kind == "sym" and not expression(value).free_symbols:
            fault(f"nothing is judged: {name!r} is the letter {alone.value} alone")
            return
        values = {**(given or {}), **_valued(value)}
        self._plan.figures.append(
            Figure(name, self._model(values, {}, _valued(worked), {}, (), ""))
        )

    def table(
        self,
        name: str,
        rows: Grid,
        *,
        at: Place = (1, 1),
        rounded: Rounded = "",
        worked: Grid | None = None,
        after: Sequence[str] = (),
        exact: Grid | None = None,
        times: Number = 1,
        grid: bool = False,
    ) -> None:
        """Hold the cells from row and column `at` on against `rows`. None passes over a cell."""
        values, true = by_place(rows, at, times), by_place(exact, at, times)
        self._hold(name, values, by_place(worked, at, 1), true, after, rounded, grid)

    def tabulates(
        self,
        name: str,
        results: Mapping[int, Number | Callable[..., Number]],
        *,
        inputs: Mapping[sympy.Symbol, int],
        across: bool = False,
        rounded: Rounded = "",
        grid: bool = False,
    ) -> None:
        """Hold columns against results, in each row that has numbers in the columns of `inputs`.
        With `across`, rows and columns change places.
        """
        rows, numbers = self._rows(name, grid), self._numbers(name, grid)
        values: dict[Place, Number] = {}
        for line in range(1, 1 + max(len(rows), *map(len, rows))):
            places = {k: (k, line) if across else (line, k) for k in (*inputs.values(), *results)}
            if all(places[k] in numbers for k in inputs.values()):
                row = {each: numbers[places[k]] for each, k in inputs.items()}
                values |= {places[k]: value_at(result, row) for k, result in results.items()}
                for r, c in (places[k] for k in inputs.values()):
                    if letters_as_digits(rows[r - 1][c - 1].cell, self._text.style):
                        values[r, c] = numbers[r, c]
        self._hold(name, values, {}, {}, (), rounded, grid)

    def _numbers(self, name: str, grid: bool) -> dict[Place, Number]:
        found = by_place(self.cells(name, grid=grid), (1, 1), 1)
        for r, row in enumerate(self._rows(name, grid), 1):
            for c, printed in enumerate(row, 1):
                if mended := letters_as_digits(printed.cell, self._text.style):
                    found[r, c] = to_sympy(mended[1])
        return found

    def _hold(
        self,
        name: str,
        values: Mapping[Place, Number],
        worked: Mapping[Place, Number],
        exact: Mapping[Place, Number],
        after: Sequence[str],
        rounded: Rounded,
        grid: bool,
    ) -> None:
        cells, figures = self._rows(name, grid), []
        if shift := misalignment(values, self._numbers(name, grid)):
            r, c = min(values)
            fault(
                f"the table {name!r} is misaligned: the values that begin at {(r, c)} "
                f"fit from {(r + shift[0], c + shift[1])} on"
            )
            return
        for (r, c), value in values.items():
            if not 0 < r <= len(cells) or not 0 < c <= max(map(len, cells)):
                raise DeriveError(f"the table {name!r} has no cell in row {r}, column {c}")
            if c <= len(cells[r - 1]) and cells[r - 1][c - 1].cell.tokens:
                his, true = _valued(worked.get((r, c))), _valued(exact.get((r, c)))
                model = self._model(_valued(value), {}, his, true, after, rounded)
                figures.append(Figure(name, model, (r, c), grid))
        if not figures:
            fault(f"nothing is judged: no value meets a printed cell of {name!r}")
        self._plan.figures += figures

    def table_either(
        self, name: str, rows: Grid, others: Grid, *, at: Place = (1, 1), grid: bool = False
    ) -> None:
        """Like `table`, where a cell is right with either of two values. It is held against the
        nearer.
        """
        printed = [row[at[1] - 1 :] for row in self.cells(name, grid=grid)[at[0] - 1 :]]

        def nearer(cell: sympy.Expr | None, *values: Number | None) -> Number | None:
            known = [value for value in values if value is not None]
            return min(known, key=lambda value: abs(expression(value) - (cell or 0)), default=None)

        try:
            lines = [zip(*each, strict=True) for each in zip(printed, rows, others, strict=True)]
            chosen = [[nearer(*each) for each in line] for line in lines]
        except (ValueError, TypeError):
            raise DeriveError(f"both grids must fill {name!r} from {at} on with numbers") from None
        self.table(name, chosen, at=at, grid=grid)

    def given(self, *names: str, why: str) -> None:
        """Definitions, conditions and empirical rules: nothing to check. This outranks `follows`."""
        self._require(*names)
        self._plan.rules.append(Rule(names, None, Verdict.GIVEN, why, call=this_call()))

    def unchecked(self, *names: str, why: str) -> None:
        """Claims that cannot be decided from what is printed. This outranks `follows`."""
        self._require(*names)
        self._plan.rules.append(Rule(names, None, Verdict.UNCHECKED, why, call=this_call()))

    def reads(self, *names: str, symbols: Given, why: str, role: str = "") -> None:
        """In these formulas a letter stands for something else: always, or only as a "term" or
        "factor".
        """
        if role not in ("", "term", "factor"):
            raise DeriveError('role is "term" or "factor"')
        self._require(*names)
        meant = {key.name: from_sympy(value) for key, value in symbols.items()}
        self._plan.readings.append(Reading(names, meant, why, role, this_call()))

    def mends(self, name: str, signs: Mapping[str, str], *, why: str) -> None:
        """Where the OCR has wrecked a formula beyond reading, read some of its signs as others."""
        self._mend((name,), signs, why)

    def assembles(self, *names: str, shape: str, why: str) -> None:
        r"""Read formulas that the OCR tore apart as one, such as shape=r"#1 \frac{#2}{#3}"."""
        self._mend(names, shape, why)

    def _mend(self, names: tuple[str, ...], how: str | Mapping[str, str], why: str) -> None:
        apply_mend(self._text, names, how)
        self._plan.mends.append((names, how, why))
        self._index, self._tables = Index.of(self._text), {}

    def _model(
        self,
        given: Given,
        integrals: Given,
        worked: Given,
        exact: Given,
        after: Sequence[str],
        rounded: Rounded,
    ) -> Model:
        for name in after:
            self._index.items(name)
        model = build_model(given, self._notation.positive, integrals, worked, exact)
        for case in model.cases:
            case.worked = {
                name: substitute(tree, self._workings) for name, tree in case.worked.items()
            }
            case.after, (case.rounded, case.accuracy) = tuple(after), roughness(rounded)
        return model

    def _require(self, *names: str) -> None:
        for name in names:
            self._index.links(name)

    def _statements(self, name: str) -> list[Statement]:
        statements = self._index.statements(str(name))
        if not statements:
            raise DeriveError(f"{name!r} names a link that the formula does not have")
        return statements

    def _stating(self, name: str, wanted: sympy.Symbol | None) -> Statement:
        for statement in self._statements(name):
            heads = [
                side.node.value for side in statement.sides if side.node and side.node.kind == "sym"
            ]
            last = statement.sides[-1].node
            if last and last.closed and (wanted is None or wanted.name in heads):
                return statement
        raise DeriveError(
            f"{name!r} states no number{f' for {wanted}' if wanted is not None else ''}"
        )

    @staticmethod
    def _node(side: Side, name: str) -> Node:
        if side.node is None:
            raise DeriveError(f"{name!r} cannot be read: {side.error or 'a side is missing'}")
        return side.node

    def _value(self, side: Side, name: str) -> sympy.Expr:
        value = to_sympy(self._node(side, name))
        scale = self._notation.base_scale(side.unit.value.dimension) if side.unit else None
        if side.unit and scale:
            return value * to_sympy(nodes.exact(side.unit.value.scale / scale))
        return value
