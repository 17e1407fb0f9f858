"""What the documents need beyond the claims: typeset formulas, derivations and figures, as plain
data.
"""

from __future__ import annotations

import re
from collections import defaultdict
from contextlib import suppress
from functools import partial
from typing import Any

from derive.claims import FLAGGED, HOLDS, Claim, Verdict
from derive.context.judged import Judged
from derive.context.spellings import source_of
from derive.errors import Undecidable, Unreadable
from derive.judging.guards import Guard
from derive.mechanics.factoring import tidy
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
from derive.reports.edition.cells import cell_tex, positions
from derive.reports.figures import figures
from derive.reports.safe import tex_text
from derive.reports.typeset import Typesetter

Data = dict[str, Any]

#: LaTeX's command, and the line in the header of a book of Project Gutenberg.
_TITLE = re.compile(r"^[ \t]*\\title\{((?:[^{}]|\{[^{}]*\})*)\}|^(?:% *)?Title: ([^%\r\n]+)", re.M)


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
        self.steps: dict[int, list[str]] = {}

    def _as_text(self, judged: Judged, splices: list[Splice]) -> str:
        """What cannot be set as a formula, such as a number with a letter in it."""
        inside = [s for s in splices if judged.start <= s.start and s.end <= judged.end]
        if not inside:
            return f"\\text{{{tex_text(self.claims[judged].printed[:200])}}}"
        mended = apply_splices(self.source.text(judged.start, judged.end), inside, judged.start)
        return f"\\corrected{{\\text{{{tex_text(mended[:200])}}}}}"

    def _excerpt(self, judged: Judged, splices: list[Splice]) -> str:
        """The claim's own stretch, typeset."""
        setter = Typesetter(splices)
        statement = judged.statement
        if statement is None:
            links = judged.case.reread(splices) if judged.case else None
            lexemes = links[0].right.lexemes if links else []
            return setter.signs(lexemes) or self._as_text(judged, splices)
        inside = [
            i
            for i, side in enumerate(statement.sides)
            if judged.start <= side.end and side.start <= judged.end
        ]
        again = (statement.reread(splices) if splices else None) or statement
        if not any(side.lexemes for side in again.sides) or not inside:
            return self._as_text(judged, splices)
        return " ".join(setter.chain(again, inside[0], inside[-1]))

    def claim(self, judged: Judged, fixes: list[Splice], is_settled: bool) -> Data:
        data: Data = {
            "tex": self._excerpt(judged, []),
            "steps": judged.steps or steps_of(judged.derived, self.steps),
            "decimal": self.text.style.decimal,
            "settled": is_settled,
        }
        verdict, case = judged.finding.verdict, judged.case
        if verdict in FLAGGED or judged.query:
            best = self.repairs.get(judged)
            data |= self.surroundings.of(judged, best[0].splices if best else [])
        if verdict == Verdict.INHERITED:
            data["repairs"] = (
                [self._excerpt(judged, fixes)]
                if any(judged.start <= s.start <= judged.end for s in fixes)
                else []
            )
        else:
            data["repairs"] = [
                self._excerpt(judged, each.splices) for each in self.repairs.get(judged, [])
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
        return {
            "start": table.start,
            "headings": [heading.title for heading in table.headings],
            "end": table.end,
            "rows": [
                [cell_tex(cell, self.text.style, fixes) for cell in row] for row in table.rows
            ],
            "cells": positions(table, {self.claims[each].id: each.start for each in cells}),
            "claims": [self.claims[each].id for each in cells],
        }


def collect(
    text: Text,
    judged: list[Judged],
    claims: list[Claim],
    repairs: dict[Judged, list[Ranked]],
    guard: Guard,
) -> Data:
    collector = _Collector(text, dict(zip(judged, claims, strict=True)), repairs)
    groups: defaultdict[Statement | Table | None, list[Judged]] = defaultdict(list)
    for each in judged:
        groups[each.statement or text.table_at(each.start)].append(each)
    data: Data = {"claims": {}, "blocks": [], "figures": []}
    names, sure = {each.name for each in judged}, settled(judged, repairs)

    def add(owner: Statement | Table | None, members: list[Judged]) -> None:
        statement = owner if isinstance(owner, Statement) else None
        links = [each for each in members if each.finding.verdict not in HOLDS or statement]
        corrected = partial(corrections, statement, links, repairs, collector.source)
        # The report shows what each guess would lead to, and the edition only what is settled.
        guesses = corrected(names)
        fixes = corrected(sure) if guesses else []
        data["claims"] |= {
            collector.claims[each].id: collector.claim(each, guesses, each.name in sure)
            for each in members
        }
        if owner:
            data["blocks"].append(
                collector.equation(owner, members, fixes)
                if isinstance(owner, Statement)
                else collector.table(owner, members, fixes)
            )

    for owner, members in groups.items():
        with suppress(Undecidable):
            guard(f"details {members[0].name}", partial(add, owner, members))
    guard("", lambda: None)
    data["blocks"].sort(key=lambda block: block["start"])
    data["figures"] = figures(judged)
    data["titles"] = _titles(text)
    article = text.document.landmarks.articles.at(judged[0].start) if judged else None
    data["articles"] = [
        {
            "name": text.article,
            "title": article.title if article else "",
            "claims": [claim.id for claim in claims],
        }
    ]
    return data
