"""JATS articles and BITS books."""

from __future__ import annotations

from derive.reading.formats.marked_up.tree import Element, is_blank, made
from derive.reading.formats.marked_up.walker import Walker, roles

_IMAGES = ("graphic", "inline-graphic", "media")
_NOT_PRINTED = ("label", "alt-text", "long-desc", "object-id")


class _Jats(Walker):
    ROLES = roles(
        article="article sub-article response",
        front="front front-stub book-meta book-part-meta",
        unprinted="ref-list alt-text long-desc object-id index-term strike graphic media",
        section="sec app book-part abstract ack notes",
        passage="statement boxed-text question answer",
        block="p label list list-item def-item disp-quote caption speech verse-line table-wrap-foot",
        note="fn fig table-wrap",
        heading="title",
        line_break="break",
        italic="italic",
        subscript="sub",
        raised="sup",
        reference="xref",
        target="target",
        formula="inline-formula disp-formula",
        alternatives="alternatives",
        mathml="math",
        tex="tex-math",
        pictured="inline-graphic",
        unknown_sign="private-char",
        table="table",
        row="tr row",
        cell="td th entry",
    )

    def article(self, element: Element) -> None:
        front = element.child("front", "front-stub") or made("front", element)
        title = next((each.words(("xref", "fn")) for each in front.find("article-title")), "")
        self.set_notes()
        self.sheet.article(element.get("id"), title[:200])
        first, last = (next(front.find(tag), None) for tag in ("fpage", "lpage"))
        self.sheet.page(first.words() if first and last and first.words() == last.words() else None)
        self.section(element)

    def front(self, element: Element) -> None:
        landmarks = self.sheet.document.landmarks
        names = [each.words() for each in element.find("journal-title", "book-title", "volume")]
        landmarks.volume = landmarks.volume or ", ".join(names[:2])[:200]
        if element.tag == "book-part-meta" and (title := next(element.find("title"), None)):
            self.heading(title)
        for abstract in element.find("abstract"):
            self.section(abstract)

    def raised(self, element: Element) -> None:
        if not element.child("xref"):
            self.superscript(element)

    def reference(self, element: Element) -> None:
        """The mark of a note or a citation is neither a factor nor a power."""
        if element.get("ref-type") not in ("fn", "table-fn", "bibr") and not element.child("sup"):
            self.inline(element)

    def target(self, element: Element) -> None:
        if "page" in element.get("target-type"):
            self.sheet.page(element.words() or element.get("id").lstrip("page_-") or None)
        else:
            self.inline(element)

    def alternatives(self, element: Element) -> None:
        sources = [each for each in element.elements if each.tag not in _IMAGES + _NOT_PRINTED]
        sources.sort(key=lambda each: (each.tag != "math", each.tag != "tex-math"))
        if len(sources) > 1:
            self.remarks.bar_edits(element.start, element.end)
        elif sources and element.child(*_IMAGES):
            self.also_pictured(element)
        if sources:
            self.visit(sources[0])
        elif element.child("inline-graphic"):
            self.pictured(element)

    def formula(self, element: Element) -> None:
        label = element.child("label")
        parts = [
            child
            for child in element.children
            if not (isinstance(child, Element) and child.tag in _NOT_PRINTED)
        ]
        body = made("", element, parts)
        tags = [
            part.tag if isinstance(part, Element) else "" for part in parts if not is_blank(part)
        ]
        # Older files list the renderings side by side.
        if len(set(tags)) == len(tags) > 1 and set(tags) <= {"math", "tex-math", *_IMAGES}:
            body = made("", element, [made("alternatives", element, parts)])
        if not body.words(_NOT_PRINTED) and not any(body.find("math")):
            self.pictured(element)
        elif element.tag == "inline-formula":
            self.inline(body)
        elif len(body.elements) == 1 and "" not in tags:
            self.numbered(body, label.words() if label else "")
        else:
            self.block(body)


read = _Jats.read
