"""One table in each format. A row is its cells with "|" between, or "---" for a rule.

In a cell, ";" parts stacked lines, "<" is covered by the cell to its left and "^" by the one above,
and "{5}" is set small.
"""

import re
from itertools import takewhile

RULE = ["---"]


def _cells(rows, index):
    """Those that are not covered, each with the columns and rows that it spans."""
    for at, text in enumerate(rows[index]):
        if text not in ("<", "^"):
            across = takewhile("<".__eq__, rows[index][at + 1 :])
            down = takewhile(lambda row, at=at: row[at : at + 1] == ["^"], rows[index + 1 :])
            yield text, 1 + len(list(across)), 1 + len(list(down))


def _spans(across, down, names=("colspan", "rowspan")):
    return "".join(f' {n}="{k}"' for n, k in zip(names, (across, down), strict=True) if k > 1)


def _inner(text, line_break="<br>", small=r"<sub>\1</sub>"):
    return re.sub(r"\{(\d+)\}", small, text).replace(";", line_break)


def _ruled(rows):
    return [["–––––"] * len(rows[0]) if row == RULE else row for row in rows]


def _unstacked(rows):
    for row in rows:
        cells = [[""] if text in ("<", "^") else text.split(";") for text in row]
        for line in range(max(map(len, cells))):
            yield [lines[line] if line < len(lines) else "" for lines in cells]


def markdown(rows):
    rows = [rows[0], RULE, *rows[1:]]
    rows = [RULE * len(rows[0]) if row == RULE else row for row in rows]
    return "".join(
        "| " + " | ".join("" if text in ("<", "^") else _inner(text) for text in row) + " |\n"
        for row in rows
    )


def html(rows):
    rows = _ruled(rows)
    lines = (
        "".join(f"<td{_spans(*spans)}>{_inner(text)}</td>" for text, *spans in _cells(rows, i))
        for i in range(len(rows))
    )
    return "<table>\n" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>\n"


def tei(rows):
    rows, small = _ruled(rows), r'<hi rendition="#sub">\1</hi>'
    lines = (
        "".join(
            f"<cell{_spans(*spans, ('cols', 'rows'))}>{_inner(text, '<lb/>', small)}</cell>"
            for text, *spans in _cells(rows, i)
        )
        for i in range(len(rows))
    )
    return "<table>\n" + "".join(f"<row>{line}</row>\n" for line in lines) + "</table>\n"


def wikitext(rows):
    rows = _ruled(rows)
    lines = (
        "".join(
            f"|{_spans(*spans)}{' |' * (spans != [1, 1])} {_inner(text)}\n"
            for text, *spans in _cells(rows, i)
        )
        for i in range(len(rows))
    )
    return '{| class="wikitable"\n' + "|-\n".join(lines) + "|}\n"


def latex(rows):
    def cell(text, across):
        text = _inner(text.replace("%", r"\%"), r"\\", r"$_{\1}$")
        text = rf"\shortstack{{{text}}}" if r"\\" in text else text
        return rf"\multicolumn{{{across}}}{{c}}{{{text}}}" if across > 1 else text

    rows = [["" if text == "^" else text for text in row] for row in rows]
    lines = (
        "\\hline" if row == RULE else " & ".join(cell(*c[:2]) for c in _cells(rows, i)) + r" \\"
        for i, row in enumerate(rows)
    )
    return f"\\begin{{tabular}}{{{'r' * len(rows[0])}}}\n" + "\n".join(lines) + "\n\\end{tabular}\n"


def spaced(rows):
    small = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
    rows = [[_inner(t, ";", lambda m: m[1].translate(small)) for t in row] for row in rows]
    rows = list(_unstacked(rows))
    widths = [max(len(row[j]) for row in rows if row != RULE) for j in range(len(rows[0]))]
    lines = (
        "-" * (sum(widths) + 3 * len(widths))
        if row == RULE
        else "   ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
        for row in rows
    )
    return "\n".join(lines) + "\n"


_LATEX = "\\documentclass{article}\n\\begin{document}\n%s\\end{document}\n"
_HTML = "<html><body>\n%s</body></html>\n"
_TEI = '<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>\n%s</body></text></TEI>\n'
#: By file name: how a table is set, and the document around the tables.
FORMATS = {
    "pipes.md": (markdown, "%s"),
    "table.html": (html, _HTML),
    "table.xml": (tei, _TEI),
    "tabular.tex": (latex, _LATEX),
    "table.wiki": (wikitext, "%s"),
    "plain.txt": (spaced, "%s"),
    "spaced.md": (spaced, "%s"),
    "indented.md": (lambda rows: re.sub(r"(?m)^(?=.)", "    ", spaced(rows)), "%s"),
    "fenced.md": (lambda rows: f"```\n{spaced(rows)}```\n", "%s"),
    "pre.html": (lambda rows: f"<pre>\n{spaced(rows)}</pre>\n", _HTML),
    "verbatim.tex": (
        lambda rows: f"\\begin{{verbatim}}\n{spaced(rows)}\\end{{verbatim}}\n",
        _LATEX,
    ),
}


def typeset(name, tables):
    """An empty line parts two tables."""
    setter, document = FORMATS[name]
    parts = (
        setter([[cell.strip() for cell in line.split("|")] for line in table.strip().split("\n")])
        for table in tables.strip().split("\n\n")
    )
    return document % "\nThe table goes on after a few words of the text.\n\n".join(parts)
