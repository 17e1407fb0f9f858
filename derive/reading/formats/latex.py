"""Find the formulas and tables of a LaTeX document."""

from __future__ import annotations

import os
import re
from pathlib import Path

from derive import limits
from derive.errors import DeriveError
from derive.reading import typography, vocabulary
from derive.reading.document import Cell, Collector, Document, Formula, Heading, Table
from derive.reading.encodings import read_text
from derive.reading.formats.macros import Expander
from derive.reading.source import SourceFile, Sources
from derive.reading.tokens import (
    BOUNDARY,
    FAULT,
    PARAGRAPH,
    Token,
    TokenStream,
    spell,
    tokenize,
)

_VERBATIM = re.compile(
    r"\\begin\{(verbatim\*?|comment|lstlisting|minted)\}.*?(?:\\end\{\1\}|\Z)"
    r"|\\verb\*?([^\w\s])[^\n]*?\2|\\url\{[^{}]*\}|\\[\\%]|%[^\r\n]*",
    re.S,
)
_LEVELS = {"\\part": 1, "\\chapter": 1, "\\section": 2, "\\subsection": 3, "\\subsubsection": 4}
_TABLES = {"tabular": "om", "tabular*": "mom", "tabularx": "mom", "longtable": "om"}
_CLOSERS = {"$": "$", "$$": "$$", "\\(": "\\)", "\\[": "\\]"}
#: Inside a formula these are passed over; in prose their text is read, with its formulas.
_NOTES = ("\\footnote", "\\footnotetext", "\\marginpar")
_GERMAN_BABEL = re.compile(
    r"^[^%\n]*\\(?:usepackage|documentclass)\s*(?:\[[^\]]*german[^\]]*\]|\{n?german\})", re.M
)
_MOST_INPUTS = 10_000


def _file_tokens(file: SourceFile, is_german: bool) -> list[Token]:
    def blank(match: re.Match[str]) -> str:
        return match[0] if len(match[0]) == 2 or match[0][0] == "%" else " " * len(match[0])

    tokens = list(tokenize(_VERBATIM.sub(blank, file.text), file.base, latex=True))
    return typography.with_german_shorthands(tokens) if is_german and '"' in file.text else tokens


def table_rows(tokens: list[Token]) -> list[list[Cell]]:
    """Cut the body of a tabular or an array into cells."""
    rows: list[list[Cell]] = [[]]
    cell: list[Token] = []
    stream, depth, extra = TokenStream([*tokens, Token("\\\\", 0, 0)]), 0, 0
    while (token := stream.take()) is not None:
        text = token.text
        depth += (text in ("{", "\\begin")) - (text in ("}", "\\end"))
        if depth == 0 and text in ("&", "\\\\"):
            printed = [t for t in cell if t.text not in (" ", PARAGRAPH)]
            span = (printed[0].start, printed[-1].end) if printed else (token.start, token.start)
            rows[-1] += [Cell(cell if printed else [], *span)] + [
                Cell([], span[1], span[1])
            ] * extra
            cell, extra = [], 0
            if text == "\\\\":
                stream.optional()
                rows.append([])
        elif text == "\\multicolumn":
            count = spell(stream.argument() or [])
            extra = int(count) - 1 if re.fullmatch(r"\d\d?", count) else 0
            stream.argument()
        elif text == "\\cline":
            stream.argument()
        elif vocabulary.SIGNS.get(text, ("",))[0] != "rule":
            cell.append(token)
    return [row[: limits.TABLE_COLUMNS] for row in rows if any(cell.tokens for cell in row)]


class _Scanner:
    def __init__(self, document: Document, path: Path | None) -> None:
        self.document = document
        self.path = path
        self.collector = Collector(document)
        main = document.sources.files[0]
        self._is_german = bool(_GERMAN_BABEL.search(main.text.partition("\\begin{document}")[0]))
        self.expander = Expander(_file_tokens(main, self._is_german), self._include)
        self.stream = TokenStream(self.expander)
        self._chains = {0: [path.resolve()] if path else []}
        self._table_end = -1

    def _include(self, name: str, call: Token) -> list[Token]:
        sources = self.document.sources
        caller = sources.file_at(call.start)
        place = f"{caller.name}:{caller.line_and_column(call.start)[0]}: \\input{{{name}}}"
        try:
            if self.path is None or not name or "\0" in name:
                raise DeriveError("there is no such file")
            folder, chain = self.path.resolve().parent, self._chains[caller.base]
            spellings = [name] if name.endswith(".tex") else [f"{name}.tex", name]
            candidates = [(folder / spelling).resolve() for spelling in spellings]
            if not all(candidate.is_relative_to(folder) for candidate in candidates):
                raise DeriveError("it lies outside the document's folder")
            self.document.inputs += map(str, candidates)
            target = next((each for each in candidates if each.is_file()), candidates[0])
            if target in chain:
                raise DeriveError("the file includes itself")
            if len(chain) > limits.INPUT_DEPTH or len(sources.files) > _MOST_INPUTS:
                raise DeriveError("too many files are included")
            if sources.files[-1].base > limits.FILE_BYTES:
                raise DeriveError("the document has outgrown the limit on file size")
            shown = os.path.join(os.path.dirname(sources.files[0].name), target.relative_to(folder))
            file = sources.add(shown, read_text(target, shown)[0])
        except (DeriveError, OSError, RuntimeError) as error:
            if len(self.document.problems) < 100:
                self.document.problems.append(f"{place} was not read: {error}")
            return []
        self._chains[file.base] = [*chain, target]
        return _file_tokens(file, self._is_german)

    def scan(self) -> None:
        stream, prose = self.stream, self.collector.prose
        while (token := stream.take()) is not None:
            text = token.text
            if text[0] not in "\\${}~":
                prose.append(text)
            elif text in _CLOSERS:
                if text == "$" and self._second_dollar():
                    text = "$$"
                self._formula(token, _CLOSERS[text], display=text in ("$$", "\\["))
            elif text == "\\begin":
                self._begin(token)
            elif text == "\\end":
                if spell(stream.argument() or []) == "document":
                    break
                prose.append("\n\n")
            elif text in _LEVELS:
                stream.skip("so")
                title = "".join(t.text for t in stream.argument() or [] if t.text[0] not in "\\{}$")
                self.collector.heading(Heading(_LEVELS[text], " ".join(title.split())))
            elif text in (BOUNDARY, "\\item", "\\paragraph"):
                self.collector.boundary()
            elif text == PARAGRAPH:
                prose.append("\n\n")
            elif text in ("\\\\", "~", "\\ ", "\\quad", "\\qquad"):
                prose.append(" ")
            elif text in typography.SPELLINGS:
                prose.append(typography.spelled_letter(token, stream))
            elif text not in _NOTES:
                stream.skip(typography.LAYOUT.get(text) or typography.TEXT.get(text, ""))
        self.collector.flush()

    def _second_dollar(self) -> bool:
        token = self.stream.take()
        if token and token.text != "$":
            self.stream.push([token])
        return bool(token and token.text == "$")

    def _begin(self, token: Token) -> None:
        name = spell(self.stream.argument() or [])
        if vocabulary.DISPLAY_ENVIRONMENT.search(name) or name in self.expander.displays:
            option = self.stream.optional()
            if option and len(option) > 1:
                self.stream.push([token._replace(text="["), *option, option[-1]._replace(text="]")])
            if "alignat" in name:
                self.stream.argument()
            self._formula(token, name, display=name != "math")
        elif name in _TABLES:
            self.stream.skip(_TABLES[name])
            body, closing = self._until_end(name)
            if closing:
                self._table(body, token.start, closing[-1].end)
                self._table_end = closing[-1].end
            self.stream.push(body)
        elif name == "document":
            self.document.formulas.clear()
            self.document.tables.clear()
        elif re.search("exer|examp|problem|theorem|enumerate", name, re.I):
            self.collector.boundary()

    def _table(self, body: list[Token], start: int, end: int) -> None:
        if rows := table_rows(body):
            self.document.tables.append(Table(rows, start, end, "", self.collector.headings))

    def _until_end(self, name: str) -> tuple[list[Token], list[Token]]:
        """An environment's body and its closing tokens, which are missing if it stays open."""
        body: list[Token] = []
        depth = 0
        while len(body) < 20 * limits.FORMULA_TOKENS and (token := self.stream.take()) is not None:
            body.append(token)
            if token.text == "}" and len(body) > 3:
                tail = spell(body[-6:])
                depth += tail.endswith(f"\\begin{{{name}}}") - tail.endswith(f"\\end{{{name}}}")
                if depth < 0:
                    cut = max(i for i in range(-min(6, len(body)), 0) if body[i].text == "\\end")
                    return body[:cut], body[cut:]
            elif token.text == PARAGRAPH and token.literal and name not in _TABLES:
                break
        return body, []

    def _until(self, closer: str) -> tuple[list[Token], list[Token]]:
        """Dollar signs inside \\text{...} do not close the formula around them."""
        body: list[Token] = []
        depth, inner, first_inner = 0, 0, -1
        while (token := self.stream.take()) is not None:
            text = token.text
            if text == closer or (text == "$" and closer == "$$"):
                if depth <= 0 or closer[0] != "$":
                    if closer == "$$" and self._second_dollar():
                        token = token._replace(end=token.end + 1)
                    return body, [token]
                first_inner = len(body) if first_inner < 0 else first_inner
            # TeX allows a blank line inside an array, though not in the display around it.
            elif (text == PARAGRAPH and token.literal and inner <= 0) or text == "\\[":
                self.stream.push([token])
                break
            inner += (text == "\\begin") - (text == "\\end")
            depth += (text == "{") - (text == "}")
            body.append(token)
        if first_inner >= 0:
            self.stream.push(body[first_inner + len(closer) :])
            return body[:first_inner], [body[first_inner]]
        return body, []

    def _formula(self, opener: Token, closer: str, display: bool) -> None:
        body, closing = (
            self._until(closer) if closer in _CLOSERS.values() else self._until_end(closer)
        )
        end = (closing or body or [opener])[-1].end
        if not closing:
            body.insert(
                0, Token(f"{FAULT}the formula is never closed", opener.start, opener.end, False)
            )
        formula = Formula(body, opener.start, end, display, in_table=opener.start < self._table_end)
        self.collector.add(formula)


def array_tables(formula: Formula) -> list[Table]:
    """The arrays and matrices inside a formula, as tables."""
    tables = []
    if any(token.text == "\\begin" for token in formula.tokens):
        stream = TokenStream(formula.tokens)
        while (token := stream.take()) is not None:
            if token.text == "\\begin" and re.fullmatch(
                "array|[pb]?matrix", name := spell(stream.argument() or [])
            ):
                stream.skip("om" if name == "array" else "")
                if rows := table_rows(stream.until("\\end") or []):
                    tables.append(Table(rows, token.start, stream.last_end, "", formula.headings))
    return tables


def read_latex(text: str, name: str, path: Path | None = None) -> Document:
    """`path` is needed only to follow \\input."""
    document = Document(Sources())
    document.sources.add(name, text)
    _Scanner(document, path).scan()
    return document
