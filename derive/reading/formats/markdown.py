"""Find the formulas, tables, headings and labels of Markdown as OCR tools write it.

CommonMark parsers give no offsets inside a paragraph and know no tab tables, hence this scanner.
"""

from __future__ import annotations

import html
import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence

from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.reading.document import Collector, Document, Formula, Heading, Table
from derive.reading.formats.front_matter import front_matter, has_settings
from derive.reading.formats.markdown_blocks import Block, read_structure
from derive.reading.formats.markdown_pages import mark_pages
from derive.reading.formats.markdown_tables import find_tables
from derive.reading.formulas.money import SUM_OF_MONEY
from derive.reading.notation import read_notation
from derive.reading.places.origins import Origin
from derive.reading.places.source import Sources
from derive.reading.tokens import FAULT, Token, pinned, tokenize
from derive.reading.vocabulary import DISPLAY_ENVIRONMENT

_MARK = regex(
    r"^ {0,3}(?P<hashes>#{1,6})[^\S\n]+(?P<title>[^\n]*)"
    r"|(?P<comment><!--)|(?P<tag><(?:pre|code|script|style)\b)|(?P<ticks>`+)"
    r"|\\begin\{(?P<environment>[A-Za-z]+\*?)\}"
    r"|(?P<opener>\$\$?|\\\(|\\\[)|\\[\\$`]",
    re.M,
)
_CLOSER = {"$$": "$$", "$": "$", "\\(": "\\)", "\\[": "\\]"}
_BLANK_LINE = regex(r"\n[^\S\n]*\n")
_EQUATION = regex(r"(?:\$|\\[(\[])[^$\n]{0,500}=[^$\n]{0,500}(?:\$|\\[)\]])|^\s*\$\$\s*$", re.M)
_LABELS = regex(r"<!--\s*label:\s*([^\n]*?)\s*-->")
#: All of a recorded correction but the corrected reading.
_SIC = regex(r"<del\b[^<>]*>[^<>]*</del><ins\b[^<>]*>|</ins>")
_MARKUP = regex(
    rf"{_SIC.pattern}|"
    r"<!--[^>]{0,500}-->|<(sub|sup)>|(</su[bp]>)|&#?\w{1,8};|</?(?:b|i|em|strong|br|span)"
    r"\b[^<>]*>|\*\*"
)
_TERM = r"[-−(]{0,3}\d[\d.,]{0,30}(?<![.,])\){0,3}(?:<sup>-?\d{1,3}</sup>|[²³])?"
#: A sum may be wrapped after a sign, and may have the letter x for times.
_SIGN = r"(?:[ \xa0]?[-−+×·÷/=][ \xa0]?| [-−+×·÷=x] ?\r?\n(?=\d)| x )"
_OPERAND = rf"(?:{SUM_OF_MONEY}|{_TERM})"
#: A character of a script that sets no spaces, unless it is part of a number, as 万 is.
_UNSPACED = r"(?:(?![十百千万萬亿億兆分割倍负負之십백천만억])[ぁ-ヿ一-鿿가-힣])"
_PLAIN_SUM = regex(
    rf"(?:^|(?<=[^\W\d_]{{2}} )|(?<=: )|(?<={_UNSPACED}{{2}})|(?<=[：，。]))"
    rf"{_OPERAND}(?:{_SIGN}{_OPERAND}){{1,40}}"
    rf"(?=[.,;]?[^\S\n]*$|[.,;] | [^\W\d_]{{2}}|[。；]|，(?!\d)|{_UNSPACED}{{2}})",
    re.M,
)


def markdown_tokens(text: str, start: int, end: int) -> list[Token]:
    """Tokens of a stretch, with HTML entities and sub and sup tags turned into TeX."""
    tokens: list[Token] = []
    for match in _MARKUP.finditer(text, start, end):
        tokens += tokenize(text[start : match.start()], start)
        start = match.end()
        if match[1] or match[2]:
            tex = "}" if match[2] else "^{" if match[1] == "sup" else "_{"
        else:
            tex = (
                html.unescape(match[0]) if match[0][0] == "&" else " " * (not _SIC.match(match[0]))
            )
        tokens += pinned(tex, *match.span())
    tokens += tokenize(text[start:end], start)
    return tokens


def _plain_sums(text: str, start: int, end: int) -> Iterator[tuple[str, int, int]]:
    """Each in its corrected reading, with its stretch."""
    hidden = {at for mark in _SIC.finditer(text, start, end) for at in range(*mark.span())}
    if not hidden:
        yield from ((found[0], *found.span()) for found in _PLAIN_SUM.finditer(text, start, end))
        return
    first = max(start - 3, 0)
    places = [at for at in range(first, end) if at not in hidden]
    for found in _PLAIN_SUM.finditer("".join(text[at] for at in places), start - first):
        yield found[0], places[found.start()], places[found.end() - 1] + 1


def _is_inline_formula(body: str, following: str) -> bool:
    """Tell a pair of dollar signs around a formula from two prices."""
    if not body.strip():
        return False
    if body[0].isspace() or body[-1].isspace() or following.isdigit():
        words = re.search(r"(?<![\\\w])[^\W\d_]{3,}", re.sub(r"\{[^{}]*\}", "", body))
        return not following.isdigit() and (not words or "\\" in body)
    return True


class _Scanner:
    def __init__(self, document: Document, text: str, blocks: list[Block]) -> None:
        self.collector = Collector(document)
        self.document = document
        self.text = text
        self.code: list[tuple[int, int]] = []
        self.labels: list[tuple[int, list[str]]] = []
        self.heading_starts: list[tuple[int, tuple[Heading, ...]]] = [(0, ())]
        self.blocks = blocks
        #: Code that holds formulas, and may not be meant as code.
        self.passed_over: list[Block] = []
        self._paragraph_ends = sorted(
            [match.start() for match in _BLANK_LINE.finditer(text)]
            + [block.start for block in blocks if block.kind in ("code", "math")]
        )

    def scan(self, position: int) -> None:
        for block in self.blocks:
            position = self._inline(position, block.start)
            if position <= block.start:
                position = self._block(block)
        self._inline(position, len(self.text))
        self.collector.flush()

    def _block(self, block: Block) -> int:
        """Gives the place where the text goes on."""
        if block.kind == "heading":
            self._heading(block.level, self.text[slice(*block.body)], block.start)
            return max(self._inline(*block.body), block.end)
        if block.kind == "math":
            tokens = markdown_tokens(self.text, *block.body)
            self.collector.add(Formula(tokens, block.start, block.end, display=True))
        elif block.kind == "rule":
            self.collector.boundary()
        else:
            self.code.append((block.start, block.end))
            if block.surprise and _EQUATION.search(self.text, block.start, block.end):
                self.passed_over.append(block)
        return block.end

    def _inline(self, position: int, end: int) -> int:
        """Scan up to `end`, or to the end of a formula that runs over it, and give that place."""
        prose_start = position
        while position < end and (match := _MARK.search(self.text, position, end)):
            position = match.end()
            if match["hashes"]:
                self._prose(prose_start, match.start())
                self._heading(len(match["hashes"]), match["title"], match.start())
                position = prose_start = match.start("title")
            elif (stop := self._verbatim_end(match)) is not None:
                self._prose(prose_start, match.start())
                position = prose_start = stop
            elif formula := self._formula(match):
                self._prose(prose_start, match.start())
                self.collector.add(formula)
                position = prose_start = formula.end
        if prose_start < end:
            self._prose(prose_start, end)
        return max(prose_start, end)

    def _heading(self, level: int, line: str, start: int) -> None:
        label = _LABELS.search(line)
        title = line.partition("<!--")[0].strip(" *#\r\t").replace("\r", "").replace("\n", " ")
        self.collector.heading(Heading(level, title, label[1] if label else ""))
        self.heading_starts.append((start, self.collector.headings))

    def _prose(self, start: int, end: int) -> None:
        """Prose can hold arithmetic that the OCR did not mark as a formula."""
        if self.text.find("=", start, end) >= 0:
            line_end = self.text.find("\n", end, end + 3)
            for shown, low, high in _plain_sums(self.text, start, max(end, line_end)):
                cut_short = high > end - 2 and line_end < 0 and end < len(self.text)
                if "=" in shown and re.search(r"[-−+×·÷/²³<x]", shown[1:]) and not cut_short:
                    self.collector.prose.append(self.text[start:low])
                    tokens = markdown_tokens(self.text, low, high)
                    tokens = [t._replace(text="×") if t.text == "x" else t for t in tokens]
                    self.collector.add(Formula(tokens, low, high, display=False, is_marked=False))
                    start = high
        self.collector.prose.append(self.text[start:end])

    def _paragraph_end(self, position: int) -> int:
        index = bisect_left(self._paragraph_ends, position)
        return self._paragraph_ends[index] if index < len(self._paragraph_ends) else len(self.text)

    def _verbatim_end(self, match: re.Match[str]) -> int | None:
        """Where code or a comment ends, if one starts here."""
        text, position = self.text, match.end()
        if match["comment"]:
            end = text.find("-->", position, position + 100_000)
            labels = _LABELS.match(text, match.start())
            if labels and text[text.rfind("\n", 0, position) + 1] != "#":
                self.labels.append((match.start(), labels[1].split()))
            return end + 3 if end >= 0 else None
        if not match["tag"] and not match["ticks"]:
            return None
        closing = match["ticks"] or f"</{match['tag'][1:]}>"
        limit = self._paragraph_end(position) if match["ticks"] else position + 100_000
        end = text.find(closing, position, limit)
        if end < 0:
            return None
        end += len(closing)
        self.code.append((match.start(), end))
        return end

    def _formula(self, match: re.Match[str]) -> Formula | None:
        text, start, body_start = self.text, match.start(), match.end()
        environment = match["environment"]
        if environment and not DISPLAY_ENVIRONMENT.search(environment):
            return None
        closer = f"\\end{{{environment}}}" if environment else _CLOSER.get(match["opener"])
        if not closer:
            return None
        display = closer not in ("$", "\\)")
        limit = self._paragraph_end(body_start)
        end = text.find(closer, body_start, limit)
        while closer == "$" and end > 0 and text[end - 1] == "\\":
            end = text.find(closer, end + 1, limit)
        if end < 0 and display:
            end = self._closer_after_blank_lines(closer, body_start, limit)
        if closer == "$$" and end > body_start and self._opens_next_display(body_start, end):
            limit, end = end - 1, -1
        following = text[end + len(closer) : end + len(closer) + 1]
        if closer == "$" and (end < 0 or not _is_inline_formula(text[body_start:end], following)):
            return None
        if end < 0:
            fault = Token(f"{FAULT}{match[0].strip()} is never closed", start, body_start, False)
            return Formula(
                [fault, *markdown_tokens(text, body_start, limit)], start, limit, display
            )
        stop = end + len(closer)
        body = (start, stop) if environment else (body_start, end)
        return Formula(markdown_tokens(text, *body), start, stop, display)

    def _closer_after_blank_lines(self, closer: str, start: int, limit: int) -> int:
        """A display may hold blank lines if its closer cannot be the opener of another."""
        end = self.text.find(closer, limit, limit + 5_000)
        if end < 0 or re.search(r"\$|\\\[|```|~~~", self.text[start:end]):
            return -1
        ends_paragraph = not self.text[end + len(closer) : self._paragraph_end(end)].strip()
        return end if closer != "$$" or ends_paragraph else -1

    def _opens_next_display(self, start: int, end: int) -> bool:
        at_line_start = self.text[end - 1] == "\n"
        return at_line_start and bool(
            re.match(r"[^\s.,;][^\n]*\$\$", self.text[end + 2 : end + 2000])
        )

    def assign_labels(self) -> Iterator[str]:
        """Labels name the formulas of their line in order, or else the table below."""
        formulas, tables = self.document.formulas, self.document.tables
        ends = [formula.end for formula in formulas]
        previous = 0
        for position, names in self.labels:
            # The formulas before an earlier comment on the line are that comment's.
            line_start, previous = max(self.text.rfind("\n", 0, position) + 1, previous), position
            beside = formulas[bisect_right(ends, line_start) : bisect_right(ends, position)]
            near = [t for t in tables if 0 < t.start - position < 200]
            below = sorted(near, key=lambda table: table.is_spaced)[:1]
            targets: Sequence[Formula | Table] = beside or below
            if len(names) > len(targets):
                file = self.document.sources.files[0]
                line = file.line_and_column(position)[0]
                yield f"{file.name}:{line}: the label {names[len(targets)]!r} has no formula before it on its line, and no table below"
            for name, target in zip(names, targets, strict=False):
                target.label = "" if name == "_" else name


def _notes_on_code(document: Document, blocks: list[Block]) -> Iterator[str]:
    file = document.sources.files[0]
    for cause, count in Counter(block.surprise for block in blocks).items():
        first = next(block for block in blocks if block.surprise == cause)
        yield (
            f"{file.name}:{file.line_and_column(first.start)[0]}: a block with formulas is code, "
            f"since {cause}, and is not checked" + f" (and {count - 1} more like it)" * (count > 1)
        )


def read_markdown(text: str, name: str, origin: Origin | None = None) -> Document:
    """With an `origin`, the text is one that a file of another kind holds."""
    document = Document(Sources())
    document.sources.add(name, text, origin)
    text = re.sub(r"\r(?!\n)", "\n", text)
    front = front_matter(text)
    if front and has_settings(front[1]):
        try:
            document.notation = read_notation(front[1].replace("\xa0", " "), name)
        except DeriveError as error:
            document.problems.append(str(error))
    document.notes += [
        f"{name}:1: `{key}` in the front matter is taken for another tool's, and is not used"
        for key in document.notation.foreign
    ]
    start = front.end() if front else 0
    structure = read_structure(text, start)
    text = structure.text
    scanner = _Scanner(document, text, structure.blocks)
    scanner.scan(start)
    document.notes += _notes_on_code(document, scanner.passed_over)
    mark_pages(document, text)
    document.tables = find_tables(text, start, document.formulas, scanner.code, markdown_tokens)
    for table in document.tables:
        index = bisect_right(scanner.heading_starts, table.start, key=lambda entry: entry[0])
        table.headings = scanner.heading_starts[index - 1][1]
    document.problems += scanner.assign_labels()
    return document
