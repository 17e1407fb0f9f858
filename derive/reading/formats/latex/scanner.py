"""Find the formulas and tables of a LaTeX document."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from derive.basics import limits
from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.reading import typography, vocabulary
from derive.reading.document import Collector, Document, Formula, Heading
from derive.reading.formats.latex import conditionals, definitions, groups, inclusion, numbers
from derive.reading.formats.latex.engine import Engine
from derive.reading.formats.latex.files import Files
from derive.reading.formats.latex.lists import Lists
from derive.reading.formats.latex.meanings import Meaning
from derive.reading.formats.latex.pages import mark_pages
from derive.reading.formats.latex.tables import table_of, verbatim_tables
from derive.reading.places.encodings import read_text
from derive.reading.places.source import Sources
from derive.reading.tokens import (
    BOUNDARY,
    FAULT,
    PARAGRAPH,
    Token,
    TokenStream,
    spell,
)

_LEVELS = {"\\part": 1, "\\chapter": 1, "\\section": 2, "\\subsection": 3, "\\subsubsection": 4}
_TABLES = {"tabular": "om", "tabular*": "mom", "tabularx": "mom", "longtable": "om"}
_CLOSERS = {"$": "$", "$$": "$$", "\\(": "\\)", "\\[": "\\]"}
#: Inside a formula these are passed over; in prose their text is read, with its formulas.
_NOTES = ("\\footnote", "\\footnotetext", "\\marginpar")
_PACKAGE_IN_FOLDER = regex(r"\\(?:usepackage|documentclass)[^{}]{0,200}\{[^{}/]{0,200}/")
_JOINING_SIGNS = vocabulary.RELATIONS.keys() | vocabulary.OPERATORS.keys() | vocabulary.PROPORTION
_SCAN_NAME = regex(r"\d\.(?:png|jpg|tif)\s*$")
_COMMANDS: dict[str, Meaning] = {
    **conditionals.COMMANDS,
    **definitions.COMMANDS,
    **definitions.HELPERS,
    **groups.COMMANDS,
    **inclusion.COMMANDS,
    **numbers.COMMANDS,
}


def _engine(files: Files) -> Engine:
    engine = Engine(files, _COMMANDS, conditionals.UNKNOWN_IF)
    inclusion.start(engine, files.open[0])
    return engine


class _Scanner:
    def __init__(self, files: Files) -> None:
        self.document = files.document
        self.collector = Collector(self.document)
        self.engine = _engine(files)
        #: By offset, 1 where a token begins that was printed.
        self._seen = bytearray()
        self._printed = self._noting_repeats()
        self.stream = TokenStream(self._printed)
        self._table_end = -1
        self._lists = Lists(self.stream, self.engine.meanings)
        #: By position, the formulas that an undecided conditional touches, with the reason.
        self._unsure: dict[int, tuple[Formula, str]] = {}
        #: How many formulas and tables came before the preamble.
        self._before_preamble = (0, 0)

    def _noting_repeats(self) -> Iterator[Token]:
        """An edit of what a macro prints twice would change a place that nobody has looked at."""
        seen = self._seen
        for token in self.engine:
            if token.literal:
                if (start := token.start) >= len(seen):
                    seen += bytes(start + 1)
                if seen[start]:
                    self.document.sources.file_at(start).repeated.append(token[1:3])
                seen[start] = 1
            yield token

    def scan(self) -> None:
        stream, prose = self.stream, self.collector.prose
        pending, printed = stream.pending, self._printed
        # This is stream.take() without the call, as most of a book passes through here.
        while (token := pending.pop() if pending else next(printed, None)) is not None:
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
                self._lists.end(spell(stream.argument() or []))
                prose.append("\n\n")
            elif text == "\\documentclass":
                self._before_preamble = len(self.document.formulas), len(self.document.tables)
            elif text in _LEVELS:
                stream.skip("so")
                title = "".join(t.text for t in stream.argument() or [] if t.text[0] not in "\\{}$")
                self.collector.heading(Heading(_LEVELS[text], " ".join(title.split())))
            elif text in (BOUNDARY, "\\item", "\\paragraph"):
                self.collector.boundary()
                if text == "\\item" and (item := self._lists.item(token)):
                    self.collector.mark(item)
            elif text.startswith(numbers.ITEM_COUNT):
                self._lists.count_from(int(text.removeprefix(numbers.ITEM_COUNT)))
            elif text == PARAGRAPH:
                prose.append("\n\n")
            elif text in ("\\\\", "~", "\\ ", "\\quad", "\\qquad"):
                prose.append(" ")
            elif text in typography.SPELLINGS:
                prose.append(typography.spelled_letter(token, stream))
            elif text == "\\marginpar":
                stream.optional()
                # The name of a scan would look like the number of a new paragraph.
                if not _SCAN_NAME.search(spell(note := stream.argument() or [])):
                    stream.push(note)
            elif text not in _NOTES:
                stream.skip(typography.LAYOUT.get(text) or typography.TEXT.get(text, ""))
        self.collector.flush()
        self._mark_unsure()
        self._verbatim()

    def _verbatim(self) -> None:
        """Only blocks whose white space TeX came to: none in a skipped branch or after the end."""
        for start, end in self.engine.files.verbatim.items():
            file = self.document.sources.file_at(start)
            blank = start - file.base
            while blank and file.text[blank - 1].isspace():
                blank -= 1
            if 1 in self._seen[max(file.base + blank - 1, 0) : end + 3]:
                self.document.tables += verbatim_tables(file, start, end)

    def _second_dollar(self) -> bool:
        token = self.stream.take()
        if token and token.text != "$":
            self.stream.push([token])
        return bool(token and token.text == "$")

    def _begin(self, token: Token) -> None:
        name = spell(self.stream.argument() or [])
        self._lists.begin(name)
        if vocabulary.DISPLAY_ENVIRONMENT.search(name) or name in self.engine.displays:
            option = self.stream.optional()
            if option and len(option) > 1:
                self.stream.push([token._replace(text="["), *option, option[-1]._replace(text="]")])
            if "alignat" in name:
                self.stream.argument()
            self._formula(token, name, display=name != "math")
        elif name in _TABLES:
            self.stream.skip(_TABLES[name].removesuffix("m"))
            preamble = (self.stream.argument() or []) if _TABLES[name].endswith("m") else []
            body, closing = self._until_end(name)
            if closing:
                self._table(preamble, body, token.start, closing[-1].end)
                self._table_end = closing[-1].end
            self.stream.push(body)
        elif name == "document":
            del self.document.formulas[self._before_preamble[0] :]
            del self.document.tables[self._before_preamble[1] :]
        elif re.search("exer|examp|problem|theorem|enumerate", name, re.I):
            self.collector.boundary()

    def _table(self, preamble: list[Token], body: list[Token], start: int, end: int) -> None:
        if doubt := self._doubt(body):
            self.engine.files.note(start, f"this table was not checked as a whole: {doubt}")
        elif table := table_of(preamble, body, start, end, self.collector.headings):
            self.document.tables.append(table)

    def _doubt(self, tokens: list[Token]) -> str:
        """Why TeX may not print these tokens as they are."""
        doubted = self.engine.doubted
        if doubted.keys().isdisjoint(tokens):
            return ""
        if unsure := conditionals.printing([t for t in tokens if t in doubted]):
            return f"what TeX prints here depends on {doubted[unsure[0]]}, which cannot be decided"
        return ""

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
        pending, printed = self.stream.pending, self._printed
        while (token := pending.pop() if pending else next(printed, None)) is not None:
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
        if closing and self.engine.doubted and (doubt := self._doubt([opener, *body])):
            self._unsure[len(self.document.formulas)] = formula, doubt
        self.collector.add(formula)

    def _mark_unsure(self) -> None:
        """A lone letter or number in the prose claims nothing, unless a neighbour leads to it."""
        formulas = self.document.formulas
        for index, (formula, doubt) in self._unsure.items():
            if formula not in formulas[index : index + 1]:
                continue
            before, after = formulas[max(index - 1, 0) : index], formulas[index + 1 : index + 2]
            edges = [conditionals.printing(f.tokens)[-1:] for f in before]
            edges += [conditionals.printing(f.tokens)[:1] for f in after]
            signs = {token.text for tokens in (formula.tokens, *edges) for token in tokens}
            if formula.display or signs & _JOINING_SIGNS:
                start = formula.start
                formula.tokens.insert(0, Token(FAULT + doubt, start, start + 1, False))


def read_latex(
    text: str, name: str, path: Path | None = None, encoding: str | None = None
) -> Document:
    """`path` and `encoding` are needed only for the files that it takes in."""
    document = Document(Sources())
    document.sources.add(name, text)
    _Scanner(Files(document, path, encoding)).scan()
    for file in document.sources.files:
        mark_pages(file, document.landmarks.pages)
    return document


def included_files(path: Path) -> set[Path]:
    """The resolved paths of all that a main file takes in, and of what \\includeonly leaves out.

    A file that cannot be read takes in nothing: its fault is reported when it is checked.
    """
    try:
        text = read_text(path)[0]
        has_package = any(each.suffix in (".sty", ".cls") for each in path.parent.iterdir())
    except (DeriveError, OSError):
        return set()
    if not (has_package or inclusion.TAKES_IN.search(text) or _PACKAGE_IN_FOLDER.search(text)):
        return set()
    document = Document(Sources())
    document.sources.add(str(path), text)
    files = Files(document, path, None)
    files.skimming = True
    for _ in _engine(files):
        pass
    return files.taken
