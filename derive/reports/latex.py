"""The corrected equations and the errata sheet, for pdflatex."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from derive.claims import Claim, Verdict, Work, by_importance
from derive.reports.safe import tex_text

_PREAMBLE = r"""\documentclass[a4paper,10pt]{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage{lmodern,textcomp,amsmath,amssymb,graphicx,xcolor,array,longtable}
\usepackage[margin=22mm]{geometry}
\setlength{\parindent}{0pt}
\allowdisplaybreaks
"""
_MACROS = r"""% Needs amsmath, amssymb, graphicx, xcolor, array and longtable, and T1 fonts.
\providecommand{\corrected}[1]{\begingroup\color{red!75!black}#1\endgroup}
\providecommand{\atmost}[1]{\ifdim\width>#1\linewidth #1\linewidth\else\width\fi}
% Formulas on the errata sheet and in derivations are quoted, not asserted.
\providecommand{\quoted}[1]{\resizebox{\atmost{0.98}}{!}{\ensuremath{\displaystyle #1}}}
"""
#: The width of a line, in widths of a digit.
_LINE = 80
_ROWS_TO_A_PAGE = 36


def _fitted(tex: str, size: float) -> str:
    """What may be too wide is shrunk to the line, if TeX finds that it is."""
    return (
        tex
        if size <= 0.7 * _LINE
        else f"\\resizebox{{\\atmost{{0.9}}}}{{!}}{{$\\displaystyle {tex}$}}"
    )


def _equation(block: dict[str, Any]) -> str:
    parts, widths = block["parts"], block["widths"]
    tag = f" \\tag{{{tex_text(block['number'])}}}" if block["number"] else ""
    if sum(widths) + 3 * len(widths) <= _LINE or len(parts) == 1:
        return (
            f"\\begin{{equation*}} {_fitted(' '.join(parts), sum(widths))}{tag} \\end{{equation*}}"
        )
    rows = [f"& {_fitted(part, size)}" for part, size in zip(parts, widths, strict=True)]
    return "\\begin{align*}\n" + " \\\\\n".join(rows) + f"{tag}\n\\end{{align*}}"


def _array(rows: list[list[str]], columns: int) -> str:
    body = "".join("{}" + " & ".join(row) + " \\\\\n" for row in rows)
    array = f"\\renewcommand{{\\arraystretch}}{{1.4}}\\begin{{array}}{{{'r' * columns}}}\n{body}\\end{{array}}"
    return f"\\[ {_fitted(array, _LINE)} \\]"


def _table(block: dict[str, Any]) -> str:
    """An array cannot break across pages, so a long table is set as several."""
    rows, columns = block["rows"], max(map(len, block["rows"]))
    starts = range(0, len(rows), _ROWS_TO_A_PAGE)
    return "\n".join(_array(rows[i : i + _ROWS_TO_A_PAGE], columns) for i in starts)


def _quoted(tex: str) -> str:
    return f"\\quoted{{{tex}}}"


def _edition(work: Work, steps: bool) -> Iterator[str]:
    claims, details = {claim.id: claim for claim in work.claims}, work.details["claims"]
    headings: list[str] = []
    shown: set[tuple[str, ...]] = set()
    for block in work.details["blocks"]:
        if block["headings"] != headings:
            fresh = [
                (i, title)
                for i, title in enumerate(block["headings"])
                if headings[: i + 1] != block["headings"][: i + 1]
            ]
            yield from (
                f"\\{'subsubsection' if i > 1 else 'subsection'}*{{{tex_text(title)}}}"
                for i, title in fresh
                if i or not work.title
            )
            headings, shown = block["headings"], set()
        broken = [
            claims[name]
            for name in block["claims"]
            if claims[name].verdict == Verdict.ERRATUM and not claims[name].repairs
        ]
        if broken and "parts" in block:
            number = f"({tex_text(block['number'])}) " * bool(block["number"])
            yield f"\\par\\medskip {number}\\emph{{No small repair makes this true. As printed:}}\\par\\smallskip"
            yield _quoted(" ".join(block["parts"])) + "\\par\\smallskip"
            yield from (
                f"\\emph{{As derived:}}\\par\\smallskip {_quoted(details[c.id]['derived'])}\\par\\medskip"
                for c in broken
                if details[c.id].get("derived")
            )
        else:
            yield _equation(block) if "parts" in block else _table(block)
        new = (
            [tuple(step) for name in block["claims"] for step in details[name]["steps"]]
            if steps and "parts" in block
            else []
        )
        items = [
            f"\\item {tex_text(title)}" + (f": {_quoted(tex)}" if tex else ".")
            for title, _, tex in (step for step in dict.fromkeys(new) if step not in shown)
        ]
        shown.update(new)
        if items:
            yield (
                "\\begin{itemize}\\footnotesize\\raggedright\\setlength{\\itemsep}{0pt}\n"
                + "\n".join(items)
                + "\n\\end{itemize}"
            )


def _entry(claim: Claim, detail: dict[str, Any]) -> str:
    rows = [("Printed", _quoted(detail["tex"]) if detail else tex_text(claim.printed[:300]))]
    repairs = detail.get("repairs", [])[: 1 if claim.repairs and claim.repairs[0].unique else 3]
    rows += [("or" if rank else "Corrected", _quoted(tex)) for rank, tex in enumerate(repairs)]
    if not repairs:
        rows.append(
            (
                "Derived",
                _quoted(detail["derived"])
                if detail.get("derived")
                else tex_text((claim.expected or claim.reason)[:300]),
            )
        )
    cause = (
        f"{claim.repairs[0].cause}; {claim.repairs[0].origin}"
        if claim.repairs
        else "no small repair fits"
    )
    rows += [
        ("Why", tex_text(claim.reason)),
        ("Cause", tex_text(cause)),
        ("Effect", tex_text(claim.effect or "no printed result changes")),
    ]
    rows += [("Reading", tex_text(claim.reading))] if claim.reading else []
    place = f"\\hline\\rule{{0pt}}{{3ex}}\\textbf{{Place}} & \\textbf{{line {claim.line}}}, {tex_text(claim.id)} \\\\*[3pt]\n"
    return place + "\\\\*[4pt]\n".join(f"{label} & {text} " for label, text in rows) + "\\\\[6pt]"


def _sheet(work: Work) -> Iterator[str]:
    errata = by_importance([claim for claim in work.claims if claim.verdict == Verdict.ERRATUM])
    yield "\\subsection*{Errata}"
    if not errata:
        yield "No erratum was found."
        return
    yield f"Lines are those of {tex_text(work.file)}. Errata that change a result come first."
    yield "\\begin{longtable}{@{}l >{\\raggedright\\arraybackslash}p{0.84\\textwidth}@{}}"
    yield from (_entry(claim, work.details["claims"].get(claim.id, {})) for claim in errata)
    yield "\\hline\n\\end{longtable}"


def document(works: list[Work], errata_only: bool, fragment: bool, steps: bool) -> str:
    body = []
    for index, work in enumerate(works):
        body += ["\\clearpage"] * bool(index and not errata_only)
        body += [
            f"\\section*{{{tex_text(work.title or work.name)}}}",
            f"{tex_text(work.citation)}\\par",
        ]
        if not errata_only:
            body += [
                "The formulas as printed, with what is corrected in \\corrected{red}.",
                *_edition(work, steps),
            ]
        body += _sheet(work)
    text = "\n".join(body) + "\n"
    return (
        _MACROS + text
        if fragment
        else f"{_PREAMBLE}{_MACROS}\\begin{{document}}\n{text}\\end{{document}}\n"
    )
