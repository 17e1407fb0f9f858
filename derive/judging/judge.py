"""Walk a text from its first statement to its last, and judge every claim."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from heapq import merge
from typing import Any

from derive.basics import limits
from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.ledger import Ledger
from derive.computing.comparing.links import Link, judge_link
from derive.computing.comparing.rounding import DEFAULT_TOLERANCE
from derive.computing.comparing.vanishing import vanishing_terms
from derive.computing.intervals import Value
from derive.computing.slips.cases import Case
from derive.computing.trees import free_symbols
from derive.context.assumptions import UNITS
from derive.context.book import Book
from derive.context.judged import Judged
from derive.context.patterns.formulas import Irregularity
from derive.context.plan import FIGURE, Figure, Index, Model, Plan
from derive.context.premises import Premises
from derive.context.spellings import source_of
from derive.context.tables.cells import accuse_letters, cell_case, cell_name
from derive.context.tables.printed import Printed, printed_rows
from derive.errors import Undecidable
from derive.judging import answers, chains, flat_text, patterns, standard_formulas
from derive.judging.asking import ask_rules, doubt_modelled, name_of
from derive.judging.confidence import weigh_by_record
from derive.judging.conversions import with_conversions
from derive.judging.guards import Guard
from derive.judging.homogeneity import query_inhomogeneous
from derive.judging.stretches import stretches_ahead
from derive.judging.tables.surveys import Survey
from derive.judging.verdicts import pronounce, release_heirs
from derive.judging.witnesses import within_conditions
from derive.reading.document import Cell
from derive.reading.formulas.nodes import Node, exact, product
from derive.reading.notation import tolerance
from derive.reading.statements import Statement
from derive.reading.text import Text
from derive.rules import dimension, model, unit, unit_exponent

#: Without a check file, how many passages back an operand is recognised as an earlier result.
_LEDGER_REACH = 3
_NOT_YET = Finding(Verdict.UNCHECKED, "")


def _value_with(definitions: dict[str, Node], link: Link, setting: Setting) -> Value | None:
    result = judge_link(link, replace(setting, definitions=definitions, printed={})).result
    return result.carried if result else None


class Judge:
    def __init__(self, text: Text, plan: Plan | None, digits: int, guard: Guard) -> None:
        self.text, self.plan, self.guard = text, plan or Plan(), guard
        self.notation = text.document.notation
        self.source = source_of(text)
        self.ledger = Ledger(None if plan else _LEDGER_REACH)
        stated = text.conventions.get("tolerance")
        slack = tolerance(stated.value) if stated else DEFAULT_TOLERANCE
        self.base = Setting(
            self.notation, self.notation.positive, slack, digits, ledger=self.ledger
        )
        self._latest = self.base
        self.index = Index.of(text)
        self.book = Book(text, self.source, self.base)
        self.premises = Premises(self.book)
        self.modelled = model.Modelled(self.plan, self.index, self.source)
        self.mended = {
            s: why for names, _, why in self.plan.mends for s in self.index.items(names[0])
        }
        #: What the book shows to be misread.
        self.notes: list[str] = []
        self._rows = cache(lambda name, grid: printed_rows(self.index.table(name), text, grid))
        self._names: Counter[str] = Counter()
        self.surveys: list[Survey] = []

    def run(self, cores: int = 1) -> list[Judged]:
        items: list[tuple[float, Statement | Figure]] = [
            (s.start, s) for s in self.text.statements if s.relations
        ]
        items += [(self._cell(figure).start + 0.5, figure) for figure in self.plan.figures]
        judged: list[Judged] = []
        ahead = enumerate(stretches_ahead(self.book.statements, cores))
        with self.book.shared.helped_by(partial(self._look_ahead, *each) for each in ahead):
            for _, item in sorted(items, key=lambda entry: entry[0]):
                if isinstance(item, Statement):
                    judged += self._statement(item)
                else:
                    judged += self._figure(item, judged)
            self.guard("", lambda: None)
            irregularities = self._irregularities()
        self.guard("", lambda: None)
        self._pronounce(judged)
        judged, notes = answers.judge_exercises(self.book, judged, self.guard, self._place)
        self.notes += notes
        standard_formulas.recognise(self.book, judged, self.guard)
        judged = self._with_cells(patterns.query_irregularities(irregularities, judged))
        judged = with_conversions(self.book, judged, self.guard)
        query_inhomogeneous(self.book, judged, self.guard)
        if self.text.document.is_flat:
            flat_text.spare_letters(judged)
            self.notes += flat_text.notes(judged, self._place)
        self._weigh_by_record(judged)
        return judged

    def _pronounce(self, judged: list[Judged]) -> None:
        stated = self.text.stated
        self.notes += pronounce(judged, stated("trust"), stated("distrust"), self._place)

    def _weigh_by_record(self, judged: list[Judged]) -> None:
        trusted = self.text.stated("trust")
        for each in (e for e in judged if e.query or e.finding.verdict == Verdict.ERRATUM):
            with suppress(Undecidable):
                self.guard(
                    f"record {each.name}", partial(weigh_by_record, each, self.source, trusted)
                )
        self.guard("", lambda: None)
        release_heirs(judged)

    def _with_cells(self, judged: list[Judged]) -> list[Judged]:
        """The claims of the tables that no check file speaks of, each after its table's formulas."""
        checked = {figure.name for figure in self.plan.figures}
        chosen = [
            table
            for table in self.text.tables
            if table.label not in checked and not table.is_matrix
        ]
        if not chosen:
            return judged
        from derive.judging.tables.walk import judge_tables

        cells, self.surveys = judge_tables(self.book, chosen, self.guard, judged)
        self.guard("", lambda: None)
        self._pronounce(cells)
        self.notes += [
            f"{self._line(each.grid.table.start)}: this table has more than "
            f"{limits.TABLE_SEARCH_WIDTH} columns of numbers, so only near ones were held against "
            f"one another"
            for each in self.surveys
            if each.is_cut
        ]
        return list(merge(judged, cells, key=lambda each: each.start))

    def _irregularities(self) -> list[tuple[str, Irregularity]]:
        return self.book.shared.get(
            "irregularities", lambda: patterns.irregularities(self.book, self.guard)
        )

    def _look_ahead(self, copy: int, stretches: list[list[Statement]]) -> None:
        if not copy:
            self._irregularities()
        for statements in stretches:
            self.premises = Premises(self.book)
            for statement in statements:
                self._statement(statement)

    def _place(self, judged: Judged) -> str:
        return self._line(judged.start)

    def _line(self, offset: int) -> str:
        file = self.text.document.sources.file_at(offset)
        return f"{file.name}:{file.line_and_column(offset)[0]}"

    def _name(self, stem: str) -> str:
        self._names[stem] += 1
        return stem if self._names[stem] == 1 else f"{stem}:{self._names[stem]}"

    def _setting(self, passage: int = 0) -> Setting:
        if (self._latest.results, self._latest.passage) != (self.ledger.count, passage):
            self._latest = replace(self.base, results=self.ledger.count, passage=passage)
        return self._latest

    def _statement(self, statement: Statement) -> list[Judged]:
        self.book.shared.exchange()
        setting = self._setting(statement.formula.passage)
        judged = []
        for index in range(len(statement.relations)):
            left, right = statement.sides[index : index + 2]
            last = statement.run.formulas[-1]
            end = right.node.end if right.node and right.end > last.end else right.end
            if right.unit and right.unit.end > last.end > right.unit.start:
                end = max(token.end for token in last.tokens)
            name = self._name(statement.name)
            each = Judged(name, min(left.start, end), end, _NOT_YET, statement=statement)
            try:
                self.guard(each.name, partial(self._link, each, statement, index, setting))
            except Undecidable as error:
                each.finding, each.case = Finding(Verdict.UNCHECKED, str(error)), None
            judged.append(each)
        try:
            return judged + self.guard(
                f"chain {judged[0].name}", lambda: self._chain(statement, judged)
            )
        except Undecidable:
            return judged

    def _link(self, judged: Judged, statement: Statement, index: int, setting: Setting) -> None:
        if (statement, index) not in self.modelled.rules:
            ask_rules(judged, statement, index, setting, self.premises)
            return
        found, setting = self.modelled.decide(statement, index, setting)
        integrals = list(self.modelled.integrals)
        judged.rule, judged.case = name_of(model), Case.of(statement, index, index + 1, setting)
        judged.finding = doubt_modelled(judged.case, statement, index, found, self.book)
        judged.remedy = self.modelled.remedy
        if values := self.modelled.models.get((statement, index)):
            self._annotate(judged, values, integrals)
            whys = [reading.why for reading in self.modelled.readings.get(statement, [])]
            judged.reading = "; ".join(filter(None, [self.mended.get(statement), *whys])) or None
            if judged.finding.holds:
                judged.untested = self.book.printed(vanishing_terms(judged.case.link, setting))

    def _annotate(self, judged: Judged, values: Model, integrals: list[Any]) -> None:
        assert judged.case
        interpret = judged.case.setting.interpret or (lambda node: node)
        sides = tuple(interpret(side) for side in judged.case.link.trees if "int" not in side.kinds)
        used = free_symbols(sides, values.definitions)[1]
        judged.derived = [values.derived[name] for name in sorted(used & values.derived.keys())]
        judged.derived += integrals
        judged.finding = within_conditions(judged)

    def _chain(self, statement: Statement, judged: list[Judged]) -> list[Judged]:
        """Settle the links, remember the statement, and give its claims that are no links."""
        if len(judged) > 1:
            chains.settle(statement, judged, self.source)
        chains.record(statement, judged, self.ledger, self.source)
        self.premises.observe(statement, judged)
        if values := self.modelled.models.get((statement, len(judged) - 1)):
            self.modelled.observe(statement, judged)
            link, case = Link.of(statement, 0, len(judged)), judged[-1].case
            if case and link.left.node and link.left.node.symbols & values.exact.keys():
                judged[-1].exact = _value_with(
                    values.definitions | values.exact, link, case.setting
                )
        for each in judged if self.notation.symbols else []:
            dimension.review(each, self.notation)
        return list(self._units(statement, judged))

    def _units(self, statement: Statement, judged: list[Judged]) -> Iterator[Judged]:
        # `derive init` lists the symbols with their units left blank.
        symbols = self.notation.symbols.values()
        is_stated = any(self.notation.base_units or quantity.unit for quantity in symbols)
        for position, side in ((at, side) for at, side in enumerate(statement.sides) if side.unit):
            outcome = (
                unit.decide(statement, judged, position, self.notation, self.source)
                if is_stated
                else unit_exponent.decide(statement, position, self.book)
            )
            doubt = ""
            if not outcome and not is_stated:
                outcome = unit_exponent.against_name(statement, position, self.book)
                doubt = "the words may name something else"
            if outcome:
                yield Judged(
                    self._name(f"{statement.name}:unit"),
                    side.start,
                    side.end,
                    outcome[0],
                    statement=statement,
                    rule=name_of(unit if is_stated else unit_exponent),
                    assumptions=() if is_stated else (UNITS,),
                    doubt=doubt,
                    remedy=outcome[1],
                )

    def _printed(self, figure: Figure) -> Printed | None:
        if not figure.cell:
            return None
        return self._rows(figure.name, figure.in_grid)[figure.cell[0] - 1][figure.cell[1] - 1]

    def _cell(self, figure: Figure) -> Cell:
        if printed := self._printed(figure):
            return printed.cell
        statement = self.index.statements(figure.name)[0]
        side = next((side for side in statement.sides if side.lexemes), statement.sides[0])
        start, end = self.text.document.sources.balanced(side.start, side.end)
        tokens = [token for token in statement.run.tokens if start <= token.start < end]
        return Cell(tokens, side.start, side.end)

    def _figure_case(self, figure: Figure, values: Model) -> Case:
        cell, expected = self._cell(figure), Node("sym", (), FIGURE)
        setting = self.modelled.setting(values, None, self._setting())
        if figure.cell and sum(len(token.text) for token in cell.tokens) < 3:
            # So short a number meets its like in a table by chance, not by being copied.
            setting = replace(setting, results=0)
        if (place := self._printed(figure)) and place.unit != 1:
            expected = product(expected, exact(1 / place.unit))
        sides = [] if figure.cell else self.index.statements(figure.name)[0].sides
        printed = next((side.unit.value for side in sides if side.unit), None)
        scale = self.notation.base_scale(printed.dimension) if printed else None
        if scale and printed:
            expected = product(expected, exact(scale / printed.scale))
        return cell_case(expected, cell, self.text.style, setting)

    def _figure(self, figure: Figure, earlier: list[Judged]) -> list[Judged]:
        cell, case = self._cell(figure), self._figure_case(figure, figure.model)
        place = self._printed(figure)
        name, side = figure.name.partition(":")[0], case.link.right
        if place:
            name = cell_name(self.index.table(figure.name), *place.address)
        judged = Judged(self._name(name), side.start, side.end, _NOT_YET, case, rule=name_of(model))

        def decide() -> tuple[Model, Finding]:
            cases = {each: self._figure_case(figure, each) for each in figure.model.others}
            cases[figure.model] = case
            judge = cache(lambda each: judge_link(cases[each].link, cases[each].setting))
            values, remark = model.best_case(
                figure.model, judge, lambda each: any(cases[each].explanations(self.source))
            )
            judged.case = cases[values]
            if place and place.unit != 1:
                remark += f" (counted in {place.unit} of its first unit)"
            return values, replace(judge(values), reason=judge(values).reason + remark)

        values = figure.model
        try:
            values, judged.finding = self.guard(judged.name, decide)
        except Undecidable as error:
            judged.finding = Finding(Verdict.UNCHECKED, str(error))
        around = (each for each in earlier[-8:] if each.start <= side.start < each.end)
        overlapping = (each for each in around if each.finding.verdict in FLAGGED)
        if judged.finding.verdict in FLAGGED and (first := next(overlapping, None)):
            chains.share_slip(judged, first)
        self._annotate(judged, values, [])
        if figure.cell and not all(token.literal for token in cell.tokens):
            judged.reading = self.mended.get(self.index.table(figure.name))
        chains.record(None, [judged], self.ledger, self.source)
        if place and place.is_spelled:
            judged.case = None
        elif place and not judged.finding.holds:
            accuse_letters(judged, cell, self.text.style)
        if judged.finding.verdict in (Verdict.ERRATUM, Verdict.INHERITED):
            self.modelled.origins.setdefault(
                self.index.items(figure.name)[0], judged.finding.inherits or judged.name
            )
        if figure.model.exact:
            judged.exact = _value_with(figure.model.exact, case.link, case.setting)
        return [judged]
