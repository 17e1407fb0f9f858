"""Tabulars, arrays and matrices, cut into cells."""

from __future__ import annotations

import re
from itertools import groupby

from derive.basics import limits
from derive.reading import vocabulary
from derive.reading.document import Cell, Formula, Heading, Table
from derive.reading.formats.columns import find_columns
from derive.reading.formats.plain_maths import plain_tokens
from derive.reading.places.source import SourceFile
from derive.reading.tokens import FAULT, PARAGRAPH, Token, TokenStream, spell, texts_of

_STACKS = ("\\shortstack", "\\makecell", "\\thead")


def _cell(tokens: list[Token], empty_at: int) -> Cell:
    printed = [token for token in tokens if token.text not in (" ", PARAGRAPH)]
    if not printed:
        return Cell([], empty_at, empty_at)
    cell = Cell(tokens, printed[0].start, printed[-1].end)
    if printed[0].text in _STACKS:
        stream = TokenStream(tokens[tokens.index(printed[0]) + 1 :])
        stream.optional()
        parts = groupby(stream.argument() or [], lambda token: token.text == "\\\\")
        lines = [_cell(list(line), empty_at) for is_break, line in parts if not is_break]
        cell.stack = [line for line in lines if line.tokens]
    return cell


def _decimal_marks(preamble: list[Token]) -> dict[int, str]:
    """By column, the mark that r@{.}l sets after it, so that a number takes two cells."""
    stream, marks, column = TokenStream(preamble), {}, -1
    while column < limits.TABLE_COLUMNS and (token := stream.take()) is not None:
        if token.text == "*":
            count, body = spell(stream.argument() or []), stream.argument() or []
            stream.push(
                body * int(count)
                if re.fullmatch(r"\d\d?", count) and "*" not in spell(body)
                else []
            )
        elif token.text in ("@", "!", ">", "<", "{"):
            stream.push([token] * (token.text == "{"))
            if (sign := spell(stream.argument() or [stream.take() or token]).strip("{}$ ")) in (
                ".",
                ",",
            ):
                marks[column] = sign
        elif token.text.isalpha():
            column += len(token.text)
    return marks


def _join_decimals(row: list[Cell], marks: dict[int, str]) -> None:
    for column, mark in marks.items():
        if 0 <= column < len(row) - 1:
            whole, decimals = row[column : column + 2]
            if (
                spell(whole.tokens).rstrip()[-1:].isdigit()
                and spell(decimals.tokens).lstrip()[:1].isdigit()
            ):
                left = [token for token in whole.tokens if token.start < whole.end]
                right = [token for token in decimals.tokens if token.end > decimals.start]
                sign = Token(mark, whole.end, decimals.start, False)
                row[column] = Cell([*left, sign, *right], whole.start, decimals.end)
                row[column + 1] = Cell([], decimals.end, decimals.end)


def table_of(
    preamble: list[Token], tokens: list[Token], start: int, end: int, headings: tuple[Heading, ...]
) -> Table | None:
    """Cut the body of a tabular or an array into cells."""
    ruled: set[int] = set()
    rows: list[list[Cell]] = [[]]
    cell: list[Token] = []
    stream, depth, extra = TokenStream([*tokens, Token("\\\\", 0, 0)]), 0, 0
    while (token := stream.take()) is not None:
        text = token.text
        depth += (text in ("{", "\\begin")) - (text in ("}", "\\end"))
        if depth == 0 and text in ("&", "\\\\"):
            own = _cell(cell, token.start)
            rows[-1] += [own] + [Cell([], own.end, own.end)] * extra
            cell, extra = [], 0
            if text == "\\\\":
                stream.optional()
                rows.append([])
        elif text == "\\multicolumn":
            count = spell(stream.argument() or [])
            extra = int(count) - 1 if re.fullmatch(r"\d\d?", count) else 0
            stream.argument()
        elif text == "\\cline" or vocabulary.SIGNS.get(text, ("",))[0] == "rule":
            stream.skip("m" * (text == "\\cline"))
            ruled.add(len(rows) - 1)
        else:
            cell.append(token)
    kept = [index for index, row in enumerate(rows) if any(cell.tokens for cell in row)]
    marked = frozenset(at for at, index in enumerate(kept) if index in ruled and at > 1)
    # Where most rows have a rule, it marks none of them.
    marked = marked if 2 * len(marked) < len(kept) else frozenset()
    filled = [rows[index][: limits.TABLE_COLUMNS] for index in kept]
    marks = _decimal_marks(preamble)
    for row in filled:
        _join_decimals(row, marks)
    return Table(filled, start, end, "", headings, marked) if filled else None


def verbatim_tables(file: SourceFile, start: int, end: int) -> list[Table]:
    def cell(low: int, high: int) -> Cell:
        tokens = plain_tokens(file.text, low, high, file.base)
        return Cell(tokens, file.base + low, file.base + high)

    first = file.text.find("}", start - file.base) + 1
    last = file.text.rfind("\\end", first, end - file.base)
    return [columns.table(cell) for columns in find_columns(file.text, first, max(first, last))]


def array_tables(formula: Formula) -> list[Table]:
    """The arrays and matrices inside a formula, as tables."""
    tables = []
    is_sound = formula.tokens and not formula.tokens[0].text.startswith(FAULT)
    if is_sound and "\\begin" in texts_of(formula.tokens):
        stream = TokenStream(formula.tokens)
        while (token := stream.take()) is not None:
            if token.text == "\\begin" and re.fullmatch(
                "array|[pb]?matrix", name := spell(stream.argument() or [])
            ):
                stream.skip("o" if name == "array" else "")
                preamble = (stream.argument() or []) if name == "array" else []
                body = stream.until("\\end") or []
                if table := table_of(
                    preamble, body, token.start, stream.last_end, formula.headings
                ):
                    table.is_matrix = name in ("pmatrix", "bmatrix")
                    tables.append(table)
    return tables
