"""What the documents need beyond the claims: typeset formulas, derivations and figures, as plain
data.
"""

from __future__ import annotations

import re
from collections import defaultdict
from contextlib import suppress
from functools import cache, partial
from typing import Any

from derive.basics.factoring import tidy
from derive.basics.limits import CELLS_PER_CLAIM
from derive.claims import FLAGGED, HOLDS, Claim, Verdict
from derive.context.glossary.glossary import Glossary
from derive.context.judged import Judged
from derive.context.spellings import source_of
from derive.errors import Undecidable, Unreadable
from derive.judging.guards import Guard
from derive.judging.tables.surveys import Survey
from derive.reading.document import Table
from derive.reading.formulas.lexer import lex
from derive.reading.statements import Statement
from derive.reading.text import Text
from derive.reading.to_sympy import relation_to_sympy, to_sympy
from derive.reading.tokens import Splice, apply_splices
from derive.repair.ranking import Ranked
from derive.reports.corrections import corrections, settled
from derive.reports.derivations import steps_of, tex_of
from derive.reports.desk.surroundings import Surroundings
from derive.reports.desk.tables import Sheet
from derive.reports.edition.cells import lines_tex
from derive.reports.figures import figures
from derive.reports.glossary import cited, typeset
from derive.reports.layout import layout_of
from derive.reports.safe import tex_text
from derive.reports.typeset import Typesetter

Data = dict[str, Any]

#: LaTeX's command, and the line in the header of a book of Project Gutenberg.
_TITLE = re.compile(r"^[ \t]*\\title\{((?:[^{}]|\{[^{}]*\})*)\}|^(?:% *)?Title: ([^%\r\n]+)", re.M)
_MINUS = re.compile(r"^[-–−]\s*(?=\d)")


def _titles(text: Text) -> list[str]:
    """Those in the head of a LaTeX or plain file, whose readers take none."""
    file = text.document.sources.files[0]
    found = _TITLE.finditer((file.origin.text if file.origin else file.text)[:50_000])
    titles = (re.sub(r"\\\\(?:\[[^][]*\])?|~", " ", each[1] or each[2] or "") for each in found)
    plain = (" ".join(re.sub(r"\\[A-Za-z]+|\\.|[{}$]", "", each).split()) for each in titles)
    return [each[:200] for each in plain if each]


def _printed_tag(statement: Statement) -> str:
    """Its number keeps only letters and digits, for the sake of ids. This has the rest too."""
    signs = []
    with suppress(Unreadable):
        signs = lex(statement.run.tokens, statement.run.style) if statement.number else []
    tags = (each.spelling for each in signs if each.kind == "tag" and each.text == statement.number)
    tag = re.sub(r"\\[,;: ]|~", " ", next(tags, "")).replace("\\S", "§").replace("\\prime", "'")
    return " ".join(re.sub(r"\\[A-Za-z]+|[\\{}$^_]", "", tag).split())


class _Collector:
    def __init__(
        self, text: Text, claims: dict[Judged, Claim], repairs: dict[Judged, list[Ranked]]
    ) -> None:
        self.text, self.claims, self.repairs = text, claims, repairs
        self.source = source_of(text)
        self.surroundings = Surroundings(text)
        self.layout = cache(partial(layout_of, decimal=text.style.decimal))
        self.steps: dict[int, list[str]] = {}

    def _as_text(self, start: int, end: int, splices: list[Splice]) -> str:
        """What cannot be set as a formula, such as a number with a letter in it."""
        inside = [s for s in splices if start <= s.start and s.end <= end]
        mended = apply_splices(self.source.text(start, end), inside, start)
        unsigned = _MINUS.sub("", mended)
        tex = f"\\text{{{tex_text(unsigned.replace('{,}', ',')[:200])}}}"
        tex = "-" * (unsigned != mended) + tex
        return f"\\corrected{{{tex}}}" if inside else tex

    def _repaired(self, judged: Judged, ranked: Ranked) -> str:
        if other := ranked.elsewhere:
            return self._as_text(other.start, other.end, ranked.splices)
        return self._excerpt(judged, ranked.splices)

    def _excerpt(self, judged: Judged, splices: list[Splice]) -> str:
        """The claim's own stretch, typeset."""
        if judged.places:
            splices = [each for each in splices if judged.start <= each.start <= judged.end]
        setter = Typesetter(splices)
        statement = judged.statement
        if statement is None:
            links = judged.case.reread(splices) if judged.case else None
            lexemes = links[0].right.lexemes if links else []
            return setter.signs(lexemes) or self._as_text(
                *self.text.document.sources.balanced(judged.start, judged.end), splices
            )
        inside = [
            i
            for i, side in enumerate(statement.sides)
            if judged.start <= side.end and side.start <= judged.end
        ]
        again = (statement.reread(splices) if splices else None) or statement
        if not any(side.lexemes for side in again.sides) or not inside:
            return self._as_text(
                *self.text.document.sources.balanced(judged.start, judged.end), splices
            )
        return " ".join(setter.chain(again, inside[0], inside[-1]))

    def claim(self, judged: Judged, fixes: list[Splice], is_settled: bool) -> Data:
        data: Data = {
            "tex": self._excerpt(judged, []),
            "steps": judged.steps or steps_of(judged.derived, self.steps),
            "decimal": self.text.style.decimal,
            "settled": is_settled,
        }
        verdict, case = judged.finding.verdict, judged.case
        if (mended := self._mended(judged)) != (judged.start, judged.end):
            data["other"] = self._as_text(*mended, [])
        if _is_finding(judged):
            best = self.repairs.get(judged)
            data["passage"] = self.surroundings.of(judged, best[0].splices if best else [])
            if not data["passage"] and judged.rule == "stray-letter":
                data["passage"] = self.surroundings.words_around(judged.start, judged.end)
            spans = [(judged.start, judged.end), *((c.start, c.end) for c in judged.corrections)]
            quoted = [span for span in spans if not self.text.table_at(span[0])]
            if quoted and self.claims[judged].table:
                data |= {"is_quoted": True, "passage": self.surroundings.words_around(*quoted[0])}
        if verdict == Verdict.INHERITED:
            data["repairs"] = (
                [self._excerpt(judged, fixes)]
                if any(judged.start <= s.start <= judged.end for s in fixes)
                else []
            )
        else:
            data["repairs"] = [
                self._repaired(judged, each) for each in self.repairs.get(judged, [])
            ]
        if case and case.link.left.node and case.link.right.node:
            with suppress(Undecidable):
                relations = relation_to_sympy(
                    case.link.sign, case.link.left.node, case.link.right.node, case.setting.positive
                )
                data["sympy"] = [str(each)[:2000] for each in relations]
                if verdict == Verdict.ERRATUM and not data["repairs"]:
                    data["derived"] = self._derived(judged)
        return data

    def _derived(self, judged: Judged) -> str:
        """What the left side should be equal to, where no small repair fits."""
        assert judged.case
        left = Typesetter().signs(judged.case.link.left.lexemes)
        if not judged.finding.symbolic:
            number = (judged.finding.expected or "").replace(
                ".", "{,}" if self.text.style.decimal == "," else "."
            )
            return (
                f"{left} = \\corrected{{{number}}}" if number and "e" not in number and left else ""
            )
        if not judged.derived:
            return ""
        value = to_sympy(judged.case.left_in_model())
        tex = min(
            (tex_of(form, 4000) for form in (value, tidy(value))),
            key=lambda text: len(text) or 10**9,
        )
        return f"{left} = \\corrected{{{tex}}}" if tex else ""

    def equation(self, statement: Statement, links: list[Judged], fixes: list[Splice]) -> Data:
        again = (statement.reread(fixes) if fixes else None) or statement
        readable = any(side.lexemes for side in again.sides)
        parts = (
            Typesetter(fixes).chain(again)
            if readable
            else [f"\\text{{{tex_text(self.source.text(statement.start, statement.end)[:200])}}}"]
        )
        return {
            "start": statement.start,
            "headings": [heading.title for heading in statement.formula.headings],
            "number": statement.number
            or next((label for label in statement.labels if label.isdigit()), ""),
            "tag": _printed_tag(statement),
            "parts": parts,
            "claims": [self.claims[each].id for each in links],
        }

    def table(self, table: Table, cells: list[Judged], fixes: list[Splice]) -> Data:
        layout, style = self.layout(table), self.text.style
        starts = {self.claims[each].id: self._mended(each)[0] for each in cells}
        return {
            "start": table.start,
            "headings": [heading.title for heading in table.headings],
            "end": table.end,
            "decimal": style.decimal,
            "rows": [[lines_tex(lines, style, fixes) for lines in row] for row in layout.rows],
            "cells": {
                name: list(position)
                for name, start in starts.items()
                if table.start <= start <= table.end and (position := layout.position(start))
            },
            "claims": list(starts),
        }

    def _mended(self, judged: Judged) -> tuple[int, int]:
        """The claim's stretch, or that of the other cell which the editor has chosen."""
        best = self.repairs.get(judged, [])[:1]
        other = best[0].elsewhere if best and best[0].certain else None
        return (other.start, other.end) if other else (judged.start, judged.end)

    def sheet(self, survey: Survey, findings: list[Judged]) -> Data:
        table = survey.grid.table
        by_id = {self.claims[each].id: each for each in findings}
        data = Sheet(survey, self.layout(table)).data(
            by_id, self.surroundings.cell, self.text.style.decimal
        )
        if survey.raised:
            # It needs numpy, for which a text with no table need not wait.
            from derive.reports.desk.curves import plot_of

            for name, each in by_id.items():
                data["findings"][name]["plot"] = each.name in survey.raised and plot_of(
                    survey, each
                )
        return data | {"page": self.text.document.landmarks.pages.at(table.start)}


def _is_finding(judged: Judged) -> bool:
    return judged.finding.verdict in FLAGGED or judged.query is not None


def _is_only_tinted(judged: Judged) -> bool:
    """A cell that a relation confirms has nothing to show but its table."""
    is_bare = not (judged.case or judged.statement or judged.derived or judged.steps)
    return is_bare and judged.finding.holds and judged.finding.basis == "table"


def _findings_by_table(
    text: Text, judged: list[Judged], surveys: list[Survey]
) -> dict[Table, list[Judged]]:
    raised = {name: survey.grid.table for survey in surveys for name in survey.raised}
    found = defaultdict[Table, list[Judged]](list)
    for each in filter(_is_finding, judged):
        # The equations of an array are a passage, though its cells make a table too.
        is_array = each.statement and not each.statement.formula.in_table
        if not is_array and (table := raised.get(each.name) or text.table_at(each.start)):
            found[table].append(each)
    return found


def collect(
    text: Text,
    judged: list[Judged],
    claims: list[Claim],
    repairs: dict[Judged, list[Ranked]],
    surveys: list[Survey],
    glossary: Glossary,
    guard: Guard,
) -> Data:
    collector = _Collector(text, dict(zip(judged, claims, strict=True)), repairs)
    groups: defaultdict[Statement | Table | None, list[Judged]] = defaultdict(list)
    for each in judged:
        groups[each.statement or text.table_at(each.start)].append(each)
    data: Data = {"claims": {}, "blocks": [], "figures": [], "tables": {}}
    names, sure = {each.name for each in judged}, settled(judged, repairs)

    best = {each: repairs[each][0] for each in judged if each.name in sure and repairs.get(each)}
    moved = [s for each, one in best.items() if one.elsewhere or each.places for s in one.splices]

    def add(owner: Statement | Table | None, members: list[Judged]) -> None:
        statement = owner if isinstance(owner, Statement) else None
        links = [each for each in members if each.finding.verdict not in HOLDS or statement]
        corrected = partial(corrections, statement, links, repairs, collector.source)
        # The report shows what each guess would lead to, and the edition only what is settled.
        guesses = corrected(names)
        fixes = corrected(sure) if guesses else []
        if owner:
            # A finding may be mended elsewhere, or at several places.
            here = {each for each in moved if owner.start <= each.start <= owner.end}
            fixes = sorted(here.union(each for each in fixes if each not in moved))
        data["claims"] |= {
            collector.claims[each].id: collector.claim(each, guesses, each.name in sure)
            for each in members
            if not _is_only_tinted(each)
        }
        letters = [vars(each) for each in cited(text, glossary, statement)] if statement else []
        for each in members if letters else ():
            data["claims"][collector.claims[each].id]["letters"] = letters
        if owner:
            data["blocks"].append(
                collector.equation(owner, members, fixes)
                if isinstance(owner, Statement)
                else collector.table(owner, members, fixes)
            )

    for owner, members in groups.items():
        with suppress(Undecidable):
            guard(
                f"details {members[0].name}",
                partial(add, owner, members),
                1 + len(members) / CELLS_PER_CLAIM,
            )
    findings = _findings_by_table(text, judged, surveys)
    for survey in surveys:
        table = survey.grid.table
        if findings[table] or not survey.indices.issuperset(survey.grid.numbers):
            with suppress(Undecidable):
                show = partial(collector.sheet, survey, findings[table])
                allowance = 1 + len(survey.grid.numbers) / CELLS_PER_CLAIM
                data["tables"][text.id_of(table.label)] = guard(
                    f"sheet {table.label}", show, allowance
                )
    guard("", lambda: None)
    data["blocks"].sort(key=lambda block: block["start"])
    data["figures"] = figures(judged)
    data["titles"] = _titles(text)
    starts = [each.start for each in judged[:1]] + [table.start for table in text.tables[:1]]
    article = text.document.landmarks.articles.at(starts[0]) if starts else None
    data["articles"] = [
        {
            "name": text.article,
            "title": article.title if article else "",
            "claims": [claim.id for claim in claims],
            "tables": list(data["tables"]),
            "letters": typeset(text, glossary) if text.statements else {},
        }
    ]
    return data
