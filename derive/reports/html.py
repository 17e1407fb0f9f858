"""One HTML page that needs nothing else: formulas are MathML, drawings are SVG."""

from __future__ import annotations

import gzip
import json
import shlex
from base64 import b64encode
from collections import Counter
from collections.abc import Callable, Mapping
from hashlib import sha256
from importlib.resources import files

from jinja2 import Environment, FunctionLoader
from markupsafe import Markup

from derive import __version__
from derive.claims import Claim, Work, chain_behind
from derive.reports.decimals import with_mark
from derive.reports.desk.mathml import mathml
from derive.reports.desk.scans import Crop
from derive.reports.desk.sections import FINDINGS, KINDS, Section, kind_of, sections_of
from derive.reports.drawings import draw
from derive.reports.safe import visible
from derive.reports.totals import Totals, counted, ties_line


def _part(name: str) -> str:
    return files("derive.reports.desk").joinpath(name).read_text(encoding="utf-8")


def _allowed(source: str) -> Markup:
    """The policy names the page's own style and script by digest, so that no other can run."""
    return Markup(f"'sha256-{b64encode(sha256(source.encode()).digest()).decode()}'")


def _packed(
    section: Section, card: Callable[[Claim, Section], str], sheet: Callable[[str, Section], str]
) -> str:
    """The claims that are no findings, and the tables with none. The browser reads them only when they are asked for."""
    cards = [[claim.id, kind_of(claim), card(claim, section)] for claim in section.others]
    cards += [[table, "tables", sheet(table, section)] for table in section.quiet_tables]
    return b64encode(gzip.compress(json.dumps(cards).encode(), 6, mtime=0)).decode()


def _drawings(section: Section) -> list[tuple[str, Markup, str]]:
    figures = section.work.details["figures"] if section.is_first else []
    drawn = [(figure["title"], *draw(figure)) for figure in figures]
    return [(title, Markup(svg), caption) for title, svg, caption in drawn]


def _next_step(works: list[Work]) -> dict[str, str]:
    """Where to save the decisions, and the commands that then follow them."""
    step = works[0].details.get("next", {}) if works else {}
    arguments = step.get("arguments", [work.file for work in works])
    # Neither the bundled works nor standard input can be written to.
    write = [] if {"--bundled", "-"} & set(arguments) else ["--write"]
    return {
        "file": step.get("file", ""),
        "fix": shlex.join(["derive", "fix", *arguments, *write]),
        "latex": shlex.join(["derive", "latex", *arguments]),
    }


def page(works: list[Work], crops: Mapping[str, Crop] | None = None) -> str:
    environment = Environment(
        loader=FunctionLoader(_part),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: visible(value) if type(value) is str else value,
    )
    environment.filters |= {"math": mathml, "packed": _packed, "drawings": _drawings}
    environment.globals |= {"chain_behind": chain_behind, "kind_of": kind_of, "FINDINGS": FINDINGS}
    environment.globals |= {"with_mark": with_mark, "ties_line": ties_line, "counted": counted}
    sections = sections_of(works)
    counts = sum((section.counts for section in sections), Counter[str]())
    totals = Totals()
    for work in works:
        totals.add(work)
    style, script = (
        _part("report.css"),
        "".join(map(_part, ("decisions.js", "tables.js", "desk.js"))),
    )
    return environment.get_template("report.html").render(
        works=works,
        sections=sections,
        totals={kind: counts[kind] for kind in KINDS if counts[kind]},
        summary=totals.line(),
        parts=totals.parts(),
        next_step=_next_step(works),
        crops=crops or {},
        version=__version__,
        style=Markup(style),
        script=Markup(script),
        allowed=_allowed,
    )
