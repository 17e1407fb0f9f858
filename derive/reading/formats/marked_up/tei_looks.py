"""What a TEI element looks like, by its own attributes and the renditions of the header."""

from __future__ import annotations

from collections.abc import Iterator

from derive.basics.regexes import regex
from derive.reading.formats.marked_up.html_looks import styled
from derive.reading.formats.marked_up.tree import Element

_BY_NAME = {
    look: regex(rf"(?<![a-z])(?:{names})(?![a-z])")
    for look, names in {
        "raised": "sup|super|su(?:per|p)scr[a-z]*|superior|supra[a-z]*|raised|hochgestellt",
        "lowered": "sub|subscr[a-z]*|inferior|lowered|tiefgestellt",
        "italic": "it?|[a-z]*ital(?:ics?|ique)?|[a-z]*kursiv[a-z]*",
        "struck": "strike(?:through|out)?|line-through|overstrike|durchgestrichen",
    }.items()
}
_SELECTOR = regex(r"""(\w*)(?:\[([\w:]+)~?=["']?([^]"']*)["']?\])?""")


def _named(names: str) -> set[str]:
    return {look for look, pattern in _BY_NAME.items() if pattern.search(names.lower())}


class Renditions:
    def __init__(self, root: Element) -> None:
        self._declared: dict[str, set[str]] = {}
        #: The looks that elements have by default: by tag, attribute and value, any of them empty.
        self._defaults: list[tuple[str, str, str, set[str]]] = []
        for declaration in root.find("tagsdecl"):
            for rendition in declaration.find("rendition"):
                self._declare(rendition)
            for usage in declaration.find("tagusage"):
                if looks := set(self._pointed(f"{usage.get('render')} {usage.get('rendition')}")):
                    self._defaults.append((usage.get("gi").lower(), "", "", looks))

    def _declare(self, rendition: Element) -> None:
        name, words = rendition.get("xml:id"), rendition.words()
        is_css = rendition.get("scheme") in ("css", "") and ":" in words
        looks = styled(words.lower()) if is_css else _named(f"{name} {words}")
        # One with a scope styles what is put before or after the element, or only its start.
        self._declared[name] = looks = set() if rendition.get("scope") else looks
        for selector in rendition.get("selector").split(","):
            if looks and (found := _SELECTOR.fullmatch(selector.strip())) and found[0]:
                tag, attribute, value = found.groups("")
                self._defaults.append((tag.lower(), attribute.lower(), value, looks))

    def _pointed(self, pointers: str) -> Iterator[str]:
        """Where a rendition is declared in another file, only its name tells."""
        for pointer in pointers.split():
            name = pointer.rpartition("#")[2]
            yield from self._declared[name] if name in self._declared else _named(name)

    def of(self, element: Element) -> set[str]:
        looks = {"italic"} if element.tag == "emph" else set()
        if element.attributes:
            looks |= _named(element.get("rend")) | styled(element.get("style").lower())
            looks.update(self._pointed(element.get("rendition")))
        for tag, attribute, value, default in self._defaults:
            if tag in ("", element.tag) and (not value or value in element.get(attribute).split()):
                looks |= default
        return looks
