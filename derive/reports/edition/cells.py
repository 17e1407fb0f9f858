"""A table's cell as LaTeX: a number, a formula, words, or words with formulas among them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress

from derive.errors import Unreadable
from derive.reading.document import Cell
from derive.reading.formulas.layout import with_matrices
from derive.reading.formulas.lexer import lex
from derive.reading.notation import Style
from derive.reading.text import read_cell
from derive.reading.tokens import Splice, Token, spell, spliced, tokenize
from derive.reports.safe import tex_text
from derive.reports.typeset import Typesetter

#: What stands for a cell that cannot be set.
UNSET = "\\ldots"
_TEXT = re.compile(r"\\(?:text|mbox)\{([^{}\\]*)\}")
_WORD = re.compile(r"\\[a-zA-Z]+|\{[^{}]*\}|([^\W\d_]{3,}\.?)")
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
        lexemes = [each for each in lex(tokens, style) if each.kind not in ("gap", "row")]
        if any(each.kind == "env" for each in lexemes):
            lexemes = [each for each in with_matrices(lexemes) if each.kind != "row"]
        if not any(
            each.kind in ("cut", "env") or (each.kind == "unknown" and "\\" in each.spelling)
            for each in lexemes
        ):
            return Typesetter(fixes).signs(lexemes)
    return UNSET


def quotation(printed: str, decimal: str) -> str:
    """A stretch of a text that is no longer at hand. As words, if it cannot be read."""
    tex = _formula(list(tokenize(printed, 0)), Style(decimal=decimal), [])
    return tex if tex and tex != UNSET else f"\\text{{{tex_text(printed[:200] or '(nothing)')}}}"


def _unmarked(printed: str, style: Style) -> str:
    """A cell in which no delimiter tells the words from the formulas."""
    plain = _TEXT.sub(r"\1", printed)
    if "\\" not in plain:
        return _words(plain)
    worded = _WORD.sub(lambda found: f"\\text{{ {found[1]} }}" if found[1] else found[0], printed)
    tex = _formula(list(tokenize(worded, 0)), style, [])
    # Words with a command among them that is not known, such as a leader, are still words.
    if tex == UNSET and not re.search(r"[{}]", plain):
        return _words(re.sub(r"\\[a-zA-Z]+|\\", " ", plain))
    return tex


def cell_tex(cell: Cell, style: Style, fixes: list[Splice]) -> str:
    mine = [splice for splice in fixes if cell.start <= splice.start <= cell.end]
    tokens, printed = spliced(cell.tokens, mine), spell(cell.tokens).strip()
    if "$" in printed:
        runs: list[list[Token]] = [[]]
        for token in tokens:
            if token.text == "$":
                runs.append([])
            else:
                runs[-1].append(token)
        parts = [
            _formula(run, style, mine) if index % 2 else _unmarked(spell(run), style)
            for index, run in enumerate(runs)
        ]
        return UNSET if UNSET in parts else " ".join(filter(None, parts))
    side = read_cell(Cell(tokens, cell.start, cell.end), style)
    if side.node and (mine or not any(map(str.isalpha, printed))):
        return Typesetter(mine).signs(side.lexemes)
    if mine:
        return f"\\corrected{{{_unmarked(spell(tokens).strip(), style)}}}"
    return _unmarked(printed, style)


def lines_tex(lines: Sequence[Cell], style: Style, fixes: list[Splice]) -> str:
    """Words run on from one line to the next, so that they can be wrapped anew."""
    parts = [tex for line in lines if (tex := cell_tex(line, style, fixes))]
    words = [found[1].strip() for part in parts if (found := _TEXT.fullmatch(part))]
    is_prose = len(words) == len(parts) > 1
    return f"\\text{{{' '.join(words)}}}" if is_prose else "\\ ".join(parts)
