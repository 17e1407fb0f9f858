"""XML and HTML as a tree in which all text keeps its place in the file.

The standard library's HTML tokenizer reads both. Unlike an XML parser it survives malformed
markup, tells offsets, and neither expands declared entities nor fetches anything.
"""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser
from typing import NamedTuple

from derive import limits
from derive.errors import DeriveError

_ENTITY = re.compile(r"&(?:#\d{1,8};?|#[xX][0-9a-fA-F]{1,7};?|[A-Za-z][A-Za-z0-9]{1,31};)")


class Characters(NamedTuple):
    """A stretch of the file as it stands, or one entity."""

    text: str
    start: int
    end: int


@dataclass(eq=False)
class Element:
    #: In lower case, without the prefix of its namespace.
    tag: str
    attributes: dict[str, str]
    start: int
    end: int
    children: list[Element | Characters] = field(default_factory=list)

    def get(self, attribute: str) -> str:
        return self.attributes.get(attribute, "")

    @property
    def elements(self) -> list[Element]:
        return [child for child in self.children if isinstance(child, Element)]

    def find(self, *tags: str) -> Iterator[Element]:
        """Its descendants with one of these tags, in the file's order."""
        pending = self.elements[::-1]
        while pending:
            element = pending.pop()
            if element.tag in tags:
                yield element
            pending += element.elements[::-1]

    def characters(self, without: tuple[str, ...] = ()) -> Iterator[Characters]:
        for child in self.children:
            if isinstance(child, Characters):
                yield child
            elif child.tag not in without:
                yield from child.characters(without)

    def words(self, without: tuple[str, ...] = ()) -> str:
        return " ".join("".join(each.text for each in self.characters(without)).split())


def escape(text: str) -> str:
    return html.escape(text, quote='"' in text)


def characters_of(content: str, start: int, end: int) -> Iterator[Characters]:
    for entity in _ENTITY.finditer(content, start, end):
        if start < entity.start():
            yield Characters(content[start : entity.start()], start, entity.start())
        yield Characters(html.unescape(entity[0]), *entity.span())
        start = entity.end()
    if start < end:
        yield Characters(content[start:end], start, end)


class _Builder(HTMLParser):
    def __init__(self, content: str, name: str) -> None:
        super().__init__()
        self.content, self.name = content, name
        self.open = [Element("", {}, 0, len(content))]
        self._lines = [0, *(match.end() for match in re.finditer("\n", content))]
        self._text_start: int | None = None

    def _here(self) -> int:
        """The offset of the markup at hand. The text before it is then complete."""
        line, column = self.getpos()
        offset = self._lines[line - 1] + column
        if self._text_start is not None:
            self.open[-1].children += characters_of(self.content, self._text_start, offset)
            self._text_start = None
        return offset

    def handle_data(self, data: str) -> None:
        self._text_start = self._here()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        start = self._here()
        attributes = {key: value or "" for key, value in attrs}
        end = start + len(self.get_starttag_text() or "")
        element = Element(tag.rpartition(":")[2], attributes, start, end)
        self.open[-1].children.append(element)
        self.open.append(element)
        if len(self.open) > limits.MARKUP_DEPTH:
            raise DeriveError(
                f"{self.name}:{self.getpos()[0]}: elements are nested more than "
                f"{limits.MARKUP_DEPTH} deep"
            )

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_starttag(tag, attrs)
        self.open.pop()

    def handle_endtag(self, tag: str) -> None:
        end = self.content.find(">", self._here()) + 1
        tags = [element.tag for element in reversed(self.open)]
        if (tag := tag.rpartition(":")[2]) and tag in tags:
            for _ in range(tags.index(tag) + 1):
                self.open.pop().end = end

    def handle_comment(self, data: str) -> None:
        self._here()

    handle_decl = handle_pi = handle_comment  # type: ignore[assignment]

    def unknown_decl(self, data: str) -> None:
        start = self._here() + len("<![CDATA[")
        if data.startswith("CDATA["):
            text = data[len("CDATA[") :]
            self.open[-1].children.append(Characters(text, start, start + len(text)))


def parse(content: str, name: str) -> Element:
    """An element with no tag, which holds all of the file."""
    builder = _Builder(content, name)
    builder.feed(content)
    builder.close()
    builder.handle_comment("")
    return builder.open[0]
