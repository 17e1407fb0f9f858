"""One HTML page that needs nothing else: formulas are MathML, drawings are SVG."""

from __future__ import annotations

import re
from functools import lru_cache
from html import escape, unescape
from importlib.resources import files
from xml.etree.ElementTree import Element

from jinja2 import Environment
from latex2mathml.converter import convert_to_element
from markupsafe import Markup

from derive import __version__
from derive.claims import Claim, Verdict, Work, by_importance, chain_behind, tally
from derive.reports.drawings import draw
from derive.reports.safe import from_tex_text, visible

_TEXT = re.compile(r"\\text\{((?:\\.|[^{}\\]|\{(?:\\.|[^{}\\])*\})*)\}")


def _markup(element: Element, texts: list[str]) -> str:
    """Written out here, so that everything but the elements themselves is escaped."""
    text = unescape(element.text or "")
    if element.tag == "mtext" and (slot := re.fullmatch(r"T(\d+)", text)):
        text = texts[int(slot[1])].replace(" ", "\xa0")
    attributes = {name: value for name, value in element.attrib.items() if name != "xmlns"}
    if attributes.pop("mathcolor", None):
        attributes["class"] = "corrected"
    listed = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())
    return f"<{element.tag}{listed}>{escape(text)}{''.join(_markup(child, texts) for child in element)}</{element.tag}>"


@lru_cache(maxsize=4096)
def mathml(tex: str) -> Markup:
    texts: list[str] = []

    def set_aside(text: str) -> str:
        texts.append(text)
        return f"\\text{{T{len(texts) - 1}}}"

    plain = _TEXT.sub(lambda match: set_aside(from_tex_text(match[1])), tex).replace(
        "\\corrected{", "\\textcolor{red}{"
    )
    plain = re.sub(r"\\Big[lr](?=\\[{}])", "", plain)
    # A decimal comma must not be spaced like the comma of a list.
    plain = re.sub(
        r"\d+(?:\{,\}\d+)+", lambda match: set_aside(match[0].replace("{,}", ",")), plain
    )
    try:
        return Markup(_markup(convert_to_element(plain, display="block"), texts))
    except Exception:  # The converter has an exception class for each thing that it lacks.
        return Markup("<code>{}</code>").format(tex)


def _counts(claims: list[Claim]) -> dict[str, int]:
    """The page shows a query as a kind of its own."""
    queries = sum(claim.query is not None for claim in claims)
    return tally([claim for claim in claims if not claim.query]) | (
        {"query": queries} if queries else {}
    )


def page(works: list[Work]) -> str:
    environment = Environment(
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: visible(value) if type(value) is str else value,
    )
    environment.filters["math"] = mathml
    environment.globals["chain_behind"] = chain_behind
    template = environment.from_string(
        files("derive.reports").joinpath("report.html").read_text(encoding="utf-8")
    )
    sections = []
    for work in works:
        errata = by_importance([claim for claim in work.claims if claim.verdict == Verdict.ERRATUM])
        errata += [claim for claim in work.claims if claim.query]
        drawings = [(figure["title"], *draw(figure)) for figure in work.details["figures"]]
        derivations = list(
            dict.fromkeys(
                tuple(map(tuple, each["steps"]))
                for each in work.details["claims"].values()
                if each["steps"]
            )
        )
        sections.append(
            {
                "work": work,
                "by_id": {claim.id: claim for claim in work.claims},
                "counts": _counts(work.claims),
                "errata": errata,
                "others": [
                    claim
                    for claim in work.claims
                    if claim.verdict != Verdict.ERRATUM and not claim.query
                ],
                "drawings": [(title, Markup(svg), caption) for title, svg, caption in drawings],
                "derivations": derivations,
                "derivation_of": {
                    name: derivations.index(tuple(map(tuple, each["steps"])))
                    for name, each in work.details["claims"].items()
                    if each["steps"]
                },
            }
        )
    totals = _counts([claim for work in works for claim in work.claims])
    return template.render(sections=sections, totals=totals, version=__version__)
