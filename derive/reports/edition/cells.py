"""A table's cell as LaTeX: a number, a formula, words, or words with formulas among them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress

from derive.errors import Unreadable
from derive.reading.document import Cell
from derive.reading.formulas.lexer import lex
from derive.reading.notation import Style
from derive.reading.text import read_cell
from derive.reading.tokens import Splice, Token, spell, spliced
from derive.reports.safe import tex_text
from derive.reports.typeset import Typesetter

_SCRIPT = re.compile(r"\s*([_^])(?:\{([^{}]*)\}|(\w))")


def _words(text: str) -> str:
    parts, at = [], 0
    for script in _SCRIPT.finditer(text):
        raised = tex_text(script[2] or script[3] or "")
        parts.append(
            f"\\text{{{tex_text(text[at : script.start()])}}}{script[1]}{{\\text{{{raised}}}}}"
        )
        at = script.end()
    return "".join(parts) + f"\\text{{{tex_text(text[at:])}}}" * bool(text[at:])


def _formula(tokens: Sequence[Token], style: Style, fixes: list[Splice]) -> str:
    with suppress(Unreadable):
        lexemes = [each for each in lex(tokens, style) if each.kind != "gap"]
        if not any(each.kind == "unknown" and "\\" in each.spelling for each in lexemes):
            return Typesetter(fixes).signs(lexemes)
    return "\\dots"


def cell_tex(cell: Cell, style: Style, fixes: list[Splice]) -> str:
    mine = [splice for splice in fixes if cell.start <= splice.start <= cell.end]
    tokens, printed = spliced(cell.tokens, mine), spell(cell.tokens)
    side = read_cell(Cell(tokens, cell.start, cell.end), style)
    is_marked_up = "$" in printed or "\\" in printed
    if (
        side.node
        and "$" not in printed
        and (mine or is_marked_up or not any(map(str.isalpha, printed)))
    ):
        return Typesetter(mine).signs(side.lexemes)
    runs: list[list[Token]] = [[]]
    for token in tokens:
        if token.text == "$":
            runs.append([])
        else:
            runs[-1].append(token)
    return " ".join(
        "{}" * bool(index) + _formula(run, style, mine)
        if index % 2 or "\\" in spell(run)
        else _words(spell(run) if len(runs) > 1 else spell(run).strip())
        for index, run in enumerate(runs)
        if run
    ).removeprefix("{}")
