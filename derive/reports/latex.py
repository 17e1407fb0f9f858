"""The corrected equations and the list of errata, for pdflatex."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from derive.claims import Claim, Verdict, Work
from derive.reports.edition.breaking import broken, fitted, indented, quoted
from derive.reports.edition.contents import (
    Block,
    as_guess,
    formula_of,
    is_bare_value,
    is_fit_to_print,
    tag_of,
    worth_printing,
)
from derive.reports.edition.errata import errata_list
from derive.reports.edition.measuring import width
from derive.reports.edition.prose import message, settable, words
from derive.reports.edition.tables import table
from derive.reports.safe import tex_text

_PREAMBLE = r"""\documentclass[a4paper,10pt]{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage{lmodern,textcomp,amsmath,amssymb,graphicx,xcolor,array,longtable}
\usepackage[margin=22mm]{geometry}
\setlength{\parindent}{0pt}
\DeclareMathSizes{10}{10}{8}{7}
\allowdisplaybreaks
"""
_MACROS = r"""% Needs amsmath, amssymb, graphicx, xcolor, array and longtable, and T1 fonts.
\providecommand{\corrected}[1]{\begingroup\color{red!75!black}#1\endgroup}
\providecommand{\atmost}[1]{\ifdim\width>#1\linewidth #1\linewidth\else\width\fi}
% Formulas in the list of errata and in derivations are quoted, not asserted.
\providecommand{\quoted}[1]{\raisebox{0pt}[\dimexpr\height+2pt][\dimexpr\depth+2pt]{%
  \resizebox{\atmost{0.98}}{!}{\ensuremath{\displaystyle #1}}}}
"""
_SPACING = r"\raggedright\setlength{\lineskiplimit}{3pt}\setlength{\lineskip}{3pt}"
_FOREWORD = (
    r"The formulas as printed, with what is corrected in \corrected{red}. A guess is only "
    r"offered, and underlined. Left out are data, repetitions, fragments and what could not be read.\par"
)
#: In em: the line of this document, and that of LaTeX's standard classes, for a fragment.
_LINE, _STANDARD_LINE = 46.0, 33.5


@dataclass(frozen=True)
class _Edition:
    claims: Mapping[str, Claim]
    details: Mapping[str, Any]
    #: By id, the derived forms that can stand in for a repair.
    derived: Mapping[str, str]
    room: float

    def unrepaired(self, block: Block) -> list[Claim]:
        """Its errata that stay as printed."""
        return [
            claim
            for claim in (self.claims[name] for name in block["claims"])
            if claim.verdict == Verdict.ERRATUM
            and not (claim.repairs and self.details[claim.id]["settled"])
        ]

    def advice(self, claim: Claim) -> Iterator[str]:
        room = self.room - 5
        for tex in self.details[claim.id]["repairs"][:1]:
            yield f"\\par\\emph{{Perhaps read:}}\\\\*[3pt] {quoted(as_guess(tex), room)}"
        if claim.id in self.derived:
            yield f"\\par\\emph{{As derived:}}\\\\*[3pt] {quoted(self.derived[claim.id], room)}"

    def is_run_in(self, block: Block) -> bool:
        return (
            "parts" in block
            and not block["number"]
            and is_bare_value(block)
            and not self.unrepaired(block)
        )


def _derived_forms(work: Work) -> dict[str, str]:
    return {
        name: (str if each["settled"] else as_guess)(each["derived"].strip().removeprefix("= "))
        for name, each in work.details["claims"].items()
        if is_fit_to_print(each.get("derived", ""), each["tex"])
    }


def _equation(tex: str, number: str, room: float) -> str:
    share = 0.88 if number else 0.97
    rows = indented(broken(tex, share * room))
    rows = [fitted(row, share) if width(row) > 0.6 * room else row for row in rows]
    bare = re.fullmatch(r"\((.*)\)", number)
    tag = f" \\tag{'' if bare else '*'}{{{tex_text(bare[1] if bare else number)}}}" * bool(number)
    if len(rows) == 1:
        return f"\\begin{{equation*}} {rows[0]}{tag} \\end{{equation*}}"
    return (
        "\\begin{align*}\n"
        + " \\\\*\n".join(f"& {row}" for row in rows)
        + f"{tag}\n\\end{{align*}}"
    )


def _formulas(block: Block, edition: _Edition) -> Iterator[str]:
    tex, wrong = formula_of(block), edition.unrepaired(block)
    if not wrong:
        yield _equation(tex, tag_of(block), edition.room)
        return
    number = f" {words(tag_of(block))}" * bool(block["number"])
    yield f"\\begin{{quote}}\\emph{{Wrong as it stands{number}; see the errata:}}\\\\*[3pt]"
    yield quoted(tex, edition.room - 5)
    for claim in wrong:
        yield from edition.advice(claim)
    yield "\\end{quote}"


def _table(block: Block, edition: _Edition) -> Iterator[str]:
    rows = [list(row) for row in block["rows"]]
    wrong = [claim for claim in edition.unrepaired(block) if claim.id in block["cells"]]
    marks = {claim.id: f"{{}}^{{[{count}]}}" for count, claim in enumerate(wrong, 1)}
    for name, mark in marks.items():
        row, column = block["cells"][name]
        rows[row][column] += mark
    yield table(rows, edition.room)
    for claim in wrong:
        yield f"\\begin{{quote}}${marks[claim.id]}$ \\emph{{As printed; see the errata.}}"
        yield from edition.advice(claim)
        yield "\\end{quote}"


def _steps(blocks: list[Block], edition: _Edition, shown: set[tuple[str, ...]]) -> Iterator[str]:
    """Those that are not yet `shown`, to which they are added."""
    names = (name for block in blocks if "parts" in block for name in block["claims"])
    steps = dict.fromkeys(tuple(step) for name in names for step in edition.details[name]["steps"])
    new = [step for step in steps if step not in shown]
    shown.update(new)
    if new:
        yield "\\begin{itemize}\\footnotesize\\setlength{\\itemsep}{0pt}"
        for title, _, tex in new:
            yield f"\\item {message(title)}" + (f": {quoted(tex, edition.room)}" if tex else ".")
        yield "\\end{itemize}"


def _section(blocks: list[Block], edition: _Edition, steps: bool) -> Iterator[str]:
    shown: set[tuple[str, ...]] = set()
    for is_run_in, run in groupby(blocks, key=edition.is_run_in):
        for group in [list(run)] if is_run_in else [[block] for block in run]:
            if is_run_in:
                values = (f"\\mbox{{$\\displaystyle {formula_of(block)} $}}" for block in group)
                yield "\\begin{center}\n" + "; \\quad\n".join(values) + "\n\\end{center}"
            elif "rows" in group[0]:
                yield from _table(group[0], edition)
            else:
                yield from _formulas(group[0], edition)
            if steps:
                yield from _steps(group, edition, shown)


def _headings(block: Block, edition: _Edition) -> list[str]:
    """An article of a journal has its title above its own headings."""
    first = edition.claims[block["claims"][0]]
    own: list[str] = block["headings"]
    return [first.title, *own] if first.volume and first.title and first.title not in own else own


def _sections(work: Work, edition: _Edition, steps: bool) -> Iterator[str]:
    above: list[str] = []
    blocks = list(worth_printing(work.details["blocks"], edition.claims))
    # The one heading over all of a work that has a title would only say it again.
    tops = {tuple(each["headings"][:1]) for each in blocks}
    first = int(len(tops) == 1 and (bool(work.title) or tops == {_title(work)[:1]}))
    for headings, section in groupby(blocks, key=lambda block: _headings(block, edition)):
        for level, title in enumerate(headings[first:]):
            if above[: first + level + 1] != headings[: first + level + 1]:
                yield f"\\{'subsubsection' if level else 'subsection'}*{{{words(title)}}}"
        above = headings
        yield from _section(list(section), edition, steps)


def _title(work: Work) -> tuple[str, str]:
    """And the line below it. The file's name serves only where the text gives no title."""
    volume = next((claim.volume for claim in work.claims if claim.volume), "")
    articles = {each["title"] for each in work.details["articles"] if each["claims"]}
    headings = {next(iter(block["headings"]), "") for block in work.details["blocks"]}
    article, heading = (each.pop() if len(each) == 1 else "" for each in (articles, headings))
    stated = next(iter(work.details["titles"]), "")
    title = work.title or article or volume or stated or heading or work.name
    return title, work.citation or volume * (volume != title)


def document(works: list[Work], errata_only: bool, fragment: bool, steps: bool) -> str:
    body, room = [f"\\begingroup{_SPACING}"], _STANDARD_LINE if fragment else _LINE
    for index, work in enumerate(works):
        claims = {claim.id: claim for claim in work.claims}
        edition = _Edition(claims, work.details["claims"], _derived_forms(work), room)
        title, source = _title(work)
        body += ["\\clearpage"] * bool(index and not errata_only)
        body += [
            f"\\section*{{{words(title)}}}",
            f"{words(source)}\\par",
        ]
        if not errata_only:
            body += [_FOREWORD, *_sections(work, edition, steps)]
        body += errata_list(work, edition.derived, room)
    text = settable("\n".join([*body, "\\par\\endgroup\n"]))
    return (
        _MACROS + text
        if fragment
        else f"{_PREAMBLE}{_MACROS}\\begin{{document}}\n{text}\\end{{document}}\n"
    )
