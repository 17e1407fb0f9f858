"""The block structure of Markdown, by CommonMark's rules, as places in the text.

OCR tools do not write clean CommonMark. So the lines of a formula start no blocks, and an indented
display or table is no code.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from derive.basics.regexes import regex

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_ITEM = r"(?:[-+*]|\d{1,9}[.)])[ \t]"
#: Without one of these a text has only paragraphs, plain lists and # headings.
_STRUCTURE = regex(
    rf"\n(?: {{0,3}}\t| {{4}}| *(?:{_ITEM} *){{0,20}}(?:>|```|~~~)| *{_ITEM}(?:\t| {{4}}| *#)"
    r"| *[-=*_][-=*_ \t]*\r?$)",
    re.M,
)
_QUOTE_MARK = regex(rf"[ \t]*(?:{_ITEM}[ \t]*)*>")
_IN_PARAGRAPH = r"(?:[^$`\n\\]|\\[^\[($`\n]|\\(?=\n)|\n(?![ \t>]*(?:\r?\n|~~~))){1,5000}?"
_FORMULA = regex(
    rf"`[^`\n]*`|\\[\\$]|\$\${_IN_PARAGRAPH}\$\$|\$(?![\s\d]){_IN_PARAGRAPH}\$|\$[^$\n]+\$"
    rf"|\\\[{_IN_PARAGRAPH}\\\]|\\\({_IN_PARAGRAPH}\\\)"
    rf"|\\begin\{{(\w+\*?)\}}{_IN_PARAGRAPH}\\end\{{\1\}}"
)
_DISPLAY = regex(r"\$\$|\\\[|\\begin\{")
_INDENTED_TEXT = regex(rf"\s*(?:{_DISPLAY.pattern}|\\\(|</?t[rdhab]|\|)|\t.*\S\t")
#: Admonitions, footnotes and definitions indent their paragraphs.
_INDENTS_ITS_BODY = regex(r" *(?:!!!|\?\?\?|=== \"|\[\^[^\]]+\]:|: )")
_WORD = regex(r"[^\W\d_]{2}|§")


class Block(NamedTuple):
    #: "code", "math", "heading" or "rule".
    kind: str
    start: int
    end: int
    #: Where the formula of a math fence, or the title of a heading, stands.
    body: tuple[int, int] = (0, 0)
    level: int = 0
    #: What made it code, where the writer may not have meant that.
    surprise: str = ""


@dataclass
class Structure:
    #: The text with spaces for the marks of its quotations, so that every place stays.
    text: str
    blocks: list[Block] = field(default_factory=list)


@cache
def _parser() -> MarkdownIt:
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark").disable(["inline", "text_join", "reference"])


def _with_plain_formulas(text: str) -> str:
    """Put a letter at the start of each line that continues a formula."""

    def plain(match: re.Match[str]) -> str:
        if "\n" not in match[0]:
            return match[0]
        position, depth = text.rfind("\n", 0, match.start()) + 1, 0
        while mark := _QUOTE_MARK.match(text, position, match.start()):
            position, depth = mark.end(), depth + 1
        return re.sub(rf"(\n(?:[ \t]*>){{0,{depth}}}+[ \t]*+)\S", r"\1x", match[0])

    return _FORMULA.sub(plain, text)


def _unquoted(line: str, depth: int) -> str:
    position = 0
    while depth and (mark := _QUOTE_MARK.match(line, position)):
        position, depth = mark.end(), depth - 1
    return line[:position].replace(">", " ") + line[position:]


def _is_title(title: str) -> bool:
    """A line of dashes under figures, a display or a row of cells is a bar or a rule."""
    return bool(_WORD.search(_FORMULA.sub("", title))) and not (
        "\t" in title.strip() or _DISPLAY.search(title)
    )


def read_structure(text: str, start: int) -> Structure:
    body = text[start:]
    if not _STRUCTURE.search("\n" + body):
        return Structure(text)
    tokens = _parser().parse(_with_plain_formulas(body))
    lines = body.split("\n")
    starts, depths = [start], [0] * len(lines)
    for line in lines:
        starts.append(starts[-1] + len(line) + 1)
    for token in tokens:
        if token.type == "blockquote_open" and token.map:
            for number in range(*token.map):
                depths[number] += 1
    lines = [_unquoted(line, depth) for line, depth in zip(lines, depths, strict=True)]
    text = text[:start] + "\n".join(lines)
    blocks, takes_indent = [], False
    for token in (token for token in tokens if token.map):
        first, last = token.map or (0, 0)
        begin, end, last_line = starts[first], starts[last] - 1, starts[last - 1]
        if token.type == "paragraph_open":
            takes_indent = bool(_INDENTS_ITS_BODY.match(lines[first]))
        elif token.type == "hr":
            blocks.append(Block("rule", begin, end))
        elif token.type == "code_block":
            if not takes_indent and not _INDENTED_TEXT.match(lines[first]):
                blocks.append(Block("code", begin, end, surprise="it is indented"))
        elif token.type == "fence":
            is_closed = last - first > 1 and lines[last - 1].strip().startswith(token.markup)
            if token.info.strip() in ("math", "{math}"):
                inside = (min(starts[first + 1], end), last_line if is_closed else end)
                blocks.append(Block("math", text.find(token.markup, begin), end, inside))
            else:
                surprise = "" if is_closed else f"its {token.markup} is never closed"
                blocks.append(Block("code", begin, end, surprise=surprise))
        elif token.type == "heading_open":
            level = int(token.tag[1])
            if token.markup[0] == "#":
                title = text.find("#", begin) + level
                blocks.append(Block("heading", begin, end, (title, end), level))
            elif _is_title(text[begin:last_line]):
                blocks.append(Block("heading", begin, end, (begin, last_line - 1), level))
    return Structure(text, blocks)
