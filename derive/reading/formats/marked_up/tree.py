"""XML and HTML as a tree in which all text keeps its place in the file."""

from __future__ import annotations

import html
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from derive.reading.formats.marked_up.entities import REFERENCE, standard


class Characters(NamedTuple):
    """A stretch of the file as it stands, or one entity."""

    text: str
    start: int
    end: int


@dataclass(eq=False, slots=True)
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

    def child(self, *tags: str) -> Element | None:
        return next((each for each in self.elements if each.tag in tags), None)

    def characters(self, without: tuple[str, ...] = ()) -> Iterator[Characters]:
        pending = self.children[::-1]
        while pending:
            node = pending.pop()
            if isinstance(node, Characters):
                yield node
            elif node.tag not in without:
                pending += node.children[::-1]

    def words(self, without: tuple[str, ...] = ()) -> str:
        return " ".join("".join(each.text for each in self.characters(without)).split())


Node = Element | Characters


def escape(text: str) -> str:
    return html.escape(text, quote='"' in text)


def characters_of(content: str, start: int, end: int) -> Iterator[Characters]:
    """An entity that is not a standard one is given as it stands."""
    for entity in REFERENCE.finditer(content, start, end):
        if start < entity.start():
            yield Characters(content[start : entity.start()], start, entity.start())
        meaning = standard(entity[0])
        yield Characters(entity[0] if meaning is None else meaning, *entity.span())
        start = entity.end()
    if start < end:
        yield Characters(content[start:end], start, end)


def is_blank(node: Node) -> bool:
    return isinstance(node, Characters) and not node.text.strip()


def letters_of(parts: Iterable[Characters]) -> list[Characters]:
    """One by one, each with the place of its entity if it comes from one."""
    letters: list[Characters] = []
    for text, start, end in parts:
        if len(text) == end - start:
            letters += [Characters(sign, at, at + 1) for at, sign in enumerate(text, start)]
        else:
            letters += [Characters(sign, start, end) for sign in text]
    return letters


def spelled(parts: Iterable[Characters]) -> str:
    return "".join(part.text for part in parts)


def made(tag: str, at: Node, children: Iterable[Node] = (), **attributes: str) -> Element:
    """An element that is not in the file, in the place of something that is."""
    return Element(tag, attributes, at.start, at.end, list(children))
