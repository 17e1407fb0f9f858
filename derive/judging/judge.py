"""Walk a text from its first statement to its last, and judge every claim."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any, Protocol, TypeVar

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.ledger import Ledger
from derive.computing.comparing.links import Link, judge_link
from derive.computing.comparing.rounding import DEFAULT_TOLERANCE
from derive.computing.slips.cases import Case, Judged
from derive.computing.slips.edits import Print
from derive.computing.trees import free_symbols
from derive.context import chains
from derive.context.grids import Grid, cell_case, cell_name
from derive.context.plan import FIGURE, Figure, Index, Model, Plan
from derive.errors import Undecidable
from derive.judging.doubts import Doubts
from derive.judging.excuses import PLAIN
from derive.judging.unaided import Unaided
from derive.reading.conventions import OTHER_I
from derive.reading.document import Cell, Table
from derive.reading.formulas.nodes import Node, exact, product
from derive.reading.notation import tolerance
from derive.reading.statements import Statement
from derive.reading.text import Text
from derive.rules.inferred_units import InferredUnits
from derive.rules.modelled import Modelled
from derive.rules.side_values import side_values
from derive.rules.stray_letters import StrayLetters
from derive.rules.tables import judge_table
from derive.rules.unit_claims import judge_unit, note_dimensions

T = TypeVar("T")
_PLAIN_NAME = re.compile(r"\[[A-Za-z]\]|[A-Za-z](?:_[A-Za-z0-9])?")
#: Without a check file, how many passages back an operand is recognised as an earlier result.
_LEDGER_REACH = 3


class Guard(Protocol):
    """Runs one piece of work within the time limit; raises Undecidable where it cannot."""

    def __call__(self, key: str, work: Callable[[], T]) -> T: ...


def source_of(text: Text) -> Print:
    sources = text.document.sources
    seen: dict[str, Counter[str]] = {}
    for statement in text.statements:
        for node in (
            part
            for side in statement.sides
            if side.node and side.node.symbols
            for part in side.node.walk()
        ):
            if (
                node.kind == "sym"
                and node.end - node.start < 60
                and seen.setdefault(node.value, Counter()).total() < 5
            ):
                spelling = sources.text(node.start, node.end)
                if spelling.count("{") == spelling.count("}") and (
                    len(spelling) == 1 or len(node.value) > 1
                ):
                    seen[node.value][spelling] += 1
    spellings = {name: counts.most_common(1)[0][0] for name, counts in seen.items() if counts}
    # A misprint may have taken the only place where a declared symbol stood.
    plain = filter(_PLAIN_NAME.fullmatch, text.document.notation.symbols)
    spellings = {name: name for name in plain} | spellings
    return Print(sources.text, spellings, text.style.decimal)


class Judge:
    def __init__(self, text: Text, plan: Plan | None, digits: int, guard: Guard) -> None:
        self.text, self.plan, self.guard = text, plan or Plan(), guard
        self.notation = text.document.notation
        self.source = source_of(text)
        self.ledger = Ledger(None if plan else _LEDGER_REACH)
        stated = text.conventions.get("tolerance")
        self.base = Setting(
            self.notation,
            self.notation.positive,
            tolerance(stated.value) if stated else DEFAULT_TOLERANCE,
            digits,
            ledger=self.ledger,
        )
        self._latest = self.base
        self.index = Index(text.statements, text.tables)
        self.unaided = Unaided(text.statements, self.source, self.base)
        self.doubts = Doubts(text, self.source, self.unaided)
        self.modelled = Modelled(self.plan, self.index, self.source)
        self.mended = {
            s: why for names, _, why in self.plan.mends for s in self.index.statements(names[0])
        }
        self.strays = StrayLetters(self.unaided.near)
        self.units = InferredUnits(self.unaided.near, self.source)
        self._names: Counter[str] = Counter()
        self._grid = lru_cache(maxsize=3)(lambda table: Grid(table, text.style, self.base))

    def run(self) -> list[Judged]:
        checked = {figure.name for figure in self.plan.figures}
        items: list[tuple[float, Statement | Table | Figure]] = [
            (s.start, s) for s in self.text.statements if s.relations
        ]
        items += [(table.end, table) for table in self.text.tables if table.label not in checked]
        items += [(self._cell(figure).start + 0.5, figure) for figure in self.plan.figures]
        judged: list[Judged] = []
        for _, item in sorted(items, key=lambda entry: entry[0]):
            if isinstance(item, Statement):
                judged += self._statement(item)
            else:
                judged += (
                    self._figure(item, judged) if isinstance(item, Figure) else self._table(item)
                )
        return judged

    def _name(self, stem: str) -> str:
        self._names[stem] += 1
        return stem if self._names[stem] == 1 else f"{stem}:{self._names[stem]}"

    def _setting(self, passage: int = 0) -> Setting:
        if (self._latest.results, self._latest.passage) != (self.ledger.count, passage):
            self._latest = replace(self.base, results=self.ledger.count, passage=passage)
        return self._latest

    def _statement(self, statement: Statement) -> list[Judged]:
        setting = self._setting(statement.formula.passage)
        judged = []
        for index in range(len(statement.relations)):
            left, right = statement.sides[index : index + 2]
            end = (
                right.end
                if right.end <= statement.run.formulas[-1].end or right.node is None
                else right.node.end
            )
            if right.unit and right.unit.end > statement.run.formulas[-1].end > right.unit.start:
                end = max(token.end for token in statement.run.formulas[-1].tokens)
            each = Judged(
                self._name(statement.name),
                min(left.start, end),
                end,
                Finding(Verdict.UNCHECKED, ""),
                None,
                statement,
            )
            try:
                self.guard(each.name, lambda: self._link(each, statement, index, setting))  # noqa: B023
            except Undecidable as error:
                each.finding, each.case = Finding(Verdict.UNCHECKED, str(error)), None
            judged.append(each)
        try:
            if len(judged) == 1 and judged[0].finding.holds and not self.plan.rules:
                return judged + self._chain(statement, judged)
            return judged + self.guard(
                f"chain {judged[0].name}", lambda: self._chain(statement, judged)
            )
        except Undecidable:
            return judged

    def _link(self, judged: Judged, statement: Statement, index: int, setting: Setting) -> None:
        ruled = (statement, index) in self.modelled.rules
        found, setting = (self.modelled if ruled else self.unaided).decide(
            statement, index, setting
        )
        integrals = list(self.modelled.integrals) if ruled else []
        if found.verdict in FLAGGED:
            found = (
                self.doubts.other_reading(statement, index, setting)
                or self.doubts.spared(statement, index, setting if ruled else None)
                or found
            )
        elif (
            found.verdict in (Verdict.GIVEN, Verdict.UNCHECKED)
            and not ruled
            and self.unaided.near.is_refuted(statement, index)
        ):
            other = self.doubts.other_reading(
                statement,
                index,
                self.base,
                (
                    "no functions",
                    OTHER_I,
                    "superscripts are powers",
                    "e is the base of natural logarithms",
                ),
            )
            found = other if other and other.holds else found
        judged.finding = self.doubts.about_decimals(statement, index, setting, found) or found
        judged.case = Case.of(statement, index, index + 1, setting)
        if found.verdict == Verdict.GIVEN and not ruled and not self.notation.symbols:
            judged.finding, judged.remedy = self.strays.find(statement, index) or (found, None)
        if model := self.modelled.models.get((statement, index)):
            self._annotate(judged, model, integrals)
            whys = [reading.why for reading in self.modelled.readings.get(statement, [])]
            judged.reading = "; ".join(filter(None, [self.mended.get(statement), *whys])) or None

    def _annotate(self, judged: Judged, model: Model, integrals: list[Any]) -> None:
        assert judged.case
        interpret = judged.case.setting.interpret or (lambda node: node)
        sides = tuple(
            interpret(side.node)
            for side in (judged.case.link.left, judged.case.link.right)
            if side.node and "int" not in side.node.kinds
        )
        used = free_symbols(sides, model.definitions)[1]
        judged.derived = [
            *(model.derived[name] for name in sorted(used) if name in model.derived),
            *integrals,
        ]

    def _chain(self, statement: Statement, judged: list[Judged]) -> list[Judged]:
        """Settle the links, remember the statement, and give its claims that are no links."""
        if len(judged) > 1:
            chains.settle(statement, judged, self.source)
        chains.record(statement, judged, self.ledger, self.source)
        self.unaided.observe(statement, judged)
        if model := self.modelled.models.get((statement, len(judged) - 1)):
            self.modelled.observe(statement, judged)
            self._exact_value(statement, judged[-1], model)
        for each in judged if self.notation.symbols else []:
            note_dimensions(each, self.notation)
        return self._values(statement, judged) + self._units(statement, judged)

    def _values(self, statement: Statement, judged: list[Judged]) -> list[Judged]:
        is_plain = judged[0].finding.reason == PLAIN
        return [
            Judged(self._name(f"{statement.name}:value"), side.start, side.end, found, case)
            for found, case in (side_values(statement, self.unaided.near) if is_plain else [])
            for side in [case.link.right]
        ]

    def _units(self, statement: Statement, judged: list[Judged]) -> list[Judged]:
        units = []
        for position, side in enumerate(statement.sides):
            if not side.unit:
                continue
            outcome = (
                judge_unit(statement, judged, position, self.notation, self.source)
                if self.notation.symbols
                else self.units.judge(statement, position)
            )
            if outcome:
                name = self._name(f"{statement.name}:unit")
                units.append(
                    Judged(
                        name, side.start, side.end, outcome[0], None, statement, remedy=outcome[1]
                    )
                )
        return units

    @staticmethod
    def _exact_value(statement: Statement, judged: Judged, model: Model) -> None:
        link = Link.of(statement, 0, len(statement.relations))
        if judged.case and link.left.node and link.left.node.symbols & model.exact.keys():
            setting = replace(
                judged.case.setting, definitions=model.definitions | model.exact, printed={}
            )
            result = judge_link(link, setting).result
            judged.exact = result.carried if result else None

    def _cell(self, figure: Figure) -> Cell:
        if figure.cell:
            return self.index.table(figure.name).rows[figure.cell[0] - 1][figure.cell[1] - 1]
        statement = self.index.statements(figure.name)[0]
        side = next((side for side in statement.sides if side.lexemes), statement.sides[0])
        start, end = self.text.document.sources.balanced(side.start, side.end)
        return Cell(
            [token for token in statement.run.tokens if start <= token.start < end],
            side.start,
            side.end,
        )

    def _figure(self, figure: Figure, earlier: list[Judged]) -> list[Judged]:
        cell, expected = self._cell(figure), Node("sym", (), FIGURE)
        setting = self.modelled.setting(figure.model, None, self._setting())
        sides = [] if figure.cell else self.index.statements(figure.name)[0].sides
        unit = next((side.unit.value for side in sides if side.unit), None)
        scale = self.notation.base_scale(unit.dimension) if unit else None
        case = cell_case(
            product(expected, exact(scale / unit.scale)) if scale and unit else expected,
            cell,
            self.text.style,
            setting,
        )
        name = (
            cell_name(self.index.table(figure.name), figure.cell[0] - 1, figure.cell[1] - 1)
            if figure.cell
            else figure.name.partition(":")[0]
        )
        side = case.link.right
        judged = Judged(
            self._name(name), side.start, side.end, Finding(Verdict.UNCHECKED, ""), case
        )
        try:
            judged.finding = self.guard(judged.name, lambda: judge_link(case.link, setting))
        except Undecidable as error:
            judged.finding = Finding(Verdict.UNCHECKED, str(error))
        overlapping = (
            j
            for j in earlier[-8:]
            if j.start <= side.start < j.end and j.finding.verdict in FLAGGED
        )
        if judged.finding.verdict in FLAGGED and (first := next(overlapping, None)):
            judged.finding = replace(
                judged.finding,
                verdict=Verdict.INHERITED,
                inherits=first.name,
                reason=chains.SHARED_SLIP[1],
            )
        self._annotate(judged, figure.model, [])
        chains.record(None, [judged], self.ledger, self.source)
        if judged.finding.verdict in (Verdict.ERRATUM, Verdict.INHERITED):
            self.modelled.origins.setdefault(
                self.index.items(figure.name)[0], judged.finding.inherits or judged.name
            )
        if figure.model.exact:
            result = judge_link(
                case.link, replace(setting, definitions=figure.model.exact, printed={})
            ).result
            judged.exact = result.carried if result else None
        return [judged]

    def _table(self, table: Table) -> list[Judged]:
        position = self.text.tables.index(table)
        beside = self.text.tables[max(position - 1, 0) : position + 2]

        def work() -> list[Judged]:
            others = [self._grid(other) for other in beside if other is not table]
            return judge_table(self._grid(table), others, self.source)

        try:
            return self.guard(table.label, work)
        except Undecidable as error:
            found = Finding(Verdict.UNCHECKED, str(error))
            return [Judged(table.label, table.start, table.end, found)]
