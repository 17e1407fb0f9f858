"""XML and HTML to a tree, in one pass. Nothing is fetched, and a fault costs only its own part.

An XML parser stops at the first fault and tells no offsets, and the standard library's HTML
tokenizer takes quadratic time on unclosed markup.
"""

from __future__ import annotations

import html
import re
from collections import Counter

from derive.basics import limits
from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.reading.formats.marked_up.entities import REFERENCE, Entities, Refused
from derive.reading.formats.marked_up.remarks import Remarks
from derive.reading.formats.marked_up.tree import (
    Characters,
    Element,
    Node,
    characters_of,
    is_blank,
    made,
)

#: Stands where something is missing, and where a formula is whose end is unknown.
GAP, BROKEN = "#gap", "#broken"

_NAME = r"[^\W\d][\w:.-]*+"
_XML_ATTRIBUTE = rf"""\s*+{_NAME}\s*+=\s*+(?:"(?:[^"<]++|<(?!/))*+"|'[^'<]*+'|[\w#.-]++)"""
_HTML_ATTRIBUTE = r"""[\s;,"]*+[\w:@][\w:.-]*+(?:\s*+=\s*+(?:"[^"]*+"|'[^']*+'|[^\s<>]*+))?+"""
_XML_TAG = regex(rf"<(/?)({_NAME})((?:{_XML_ATTRIBUTE}){{0,100}}+)\s*+(/?)>")
_HTML_TAG = regex(rf"""<(/?)({_NAME})((?:{_HTML_ATTRIBUTE}){{0,100}}+)[\s;"]*+(/?)>""")
_ATTRIBUTE = regex(r"""([\w:.@-]++)(?:\s*+=\s*+(?:"([^"]*+)"|'([^']*+)'|([^\s<>]*+)))?""")
_DECLARATION = regex(r"""<!(?:[^<>"'\[]++|"[^"]*+"|'[^']*+'){0,50}+[>\[]""")
_SHORT_MARKUP = regex(r"<\?[^<>]*+>|<!\[[^<>]*+>")
_IN_SUBSET = regex(r"[^<%\]]*+(?:(%[\w.:-]*+;?)|(\]\s*+>?)|(?=<))")


def _set(names: str) -> frozenset[str]:
    return frozenset(names.split())


_FORMULAS = _set("formula math tex-math inline-formula omath")
MATHML = _set(
    """mi mn mo ms mtext mspace mrow mfrac msqrt mroot mstyle merror mpadded mphantom mfenced
    menclose msub msup msubsup munder mover munderover mmultiscripts mtable semantics apply"""
)
#: What follows in the parent may as well be part of these, so one that is left open stays whole.
_CONTAINERS = _set(
    """p para div div1 div2 div3 sec section body text front back list item table row cell tr td
    th tbody content article"""
)
_SCRIPTS = _set("hi sub sup")
_VOID = _set("area base basefont br col embed frame hr img input link meta param source track wbr")
_RAW = _set("script style")
_OPTIONAL_END = _set("html head body p li dt dd tr td th thead tbody tfoot colgroup caption option")
HTML_BLOCKS = _set(
    """p div address article aside blockquote center details dl dd dt fieldset figure figcaption
    footer form h1 h2 h3 h4 h5 h6 header hr li main nav ol pre section table ul"""
)
_CELLS = _set("td th caption")
#: The open elements that a start tag ends, and those past which it does not look for them.
_IMPLIED = {
    "li": (_set("li"), _set("ul ol table")),
    "a": (_set("a"), _CELLS | HTML_BLOCKS),
    "option": (_set("option"), _set("select")),
    **dict.fromkeys(("dd", "dt"), (_set("dd dt"), _set("dl table"))),
    **dict.fromkeys(("td", "th"), (_CELLS, _set("table"))),
    "tr": (_CELLS | _set("tr colgroup"), _set("table")),
    **dict.fromkeys(
        ("thead", "tbody", "tfoot"), (_CELLS | _set("tr colgroup thead tbody tfoot"), _set("table"))
    ),
}
_ENDED_BY_BLOCK = _set("p head title h1 h2 h3 h4 h5 h6")


def attribute_span(content: str, element: Element, name: str) -> tuple[int, int]:
    """Where the value of one of its attributes stands."""
    tag = _HTML_TAG.match(content, element.start)
    for found in _ATTRIBUTE.finditer(content, *tag.span(3)) if tag else ():
        if found[1].lower() == name and found.lastindex:
            return found.span(found.lastindex)
    return element.start, element.start


class _Parser:
    def __init__(self, content: str, remarks: Remarks, is_html: bool) -> None:
        self.content, self.remarks, self.is_html = content, remarks, is_html
        self.open = [Element("", {}, 0, len(content))]
        self.position = 0
        self._counts: Counter[str] = Counter()
        self._entities = Entities()
        self._next: dict[str, int] = {}
        self._tag = _HTML_TAG if is_html else _XML_TAG
        #: The place of the entity whose markup is being read, which all its parts are given.
        self._entity: tuple[int, int] | None = None

    @property
    def offset(self) -> int:
        return self._place(self.position, self.position)[0]

    def run(self) -> None:
        content = self.content
        while (start := content.find("<", self.position)) >= 0:
            if self.position < start:
                self._text(self.position, start)
            self.position = start
            self.position = self._markup(start)
        self._text(self.position, len(content))

    def _find(self, closer: str, start: int) -> int:
        """The last answer is kept, so that many openers do not each search the whole file."""
        if 0 <= self._next.get(closer, 0) <= start:
            self._next[closer] = self.content.find(closer, start)
        return self._next[closer]

    def _place(self, start: int, end: int) -> tuple[int, int]:
        return self._entity or (start, end)

    def _add(self, text: str, start: int, end: int) -> None:
        self.open[-1].children.append(Characters(text, *self._place(start, end)))

    def _gap(self, start: int, end: int) -> None:
        gap = Element(GAP, {}, *self._place(start, end))
        gap.children.append(Characters("\ufffd", gap.start, gap.end))
        self.remarks.bar_edits(gap.start, gap.end)
        self.open[-1].children.append(gap)

    def _problem(self, offset: int, cause: str) -> None:
        self.remarks.problem(self._place(offset, offset)[0], cause)

    def _text(self, start: int, end: int) -> None:
        if self.content.find("&", start, end) < 0:
            if start < end:
                self._add(self.content[start:end], start, end)
            return
        for text, low, high in characters_of(self.content, start, end):
            if len(text) != high - low or not REFERENCE.fullmatch(text):
                self._add(text, low, high)
            elif text in self._entities.internal and not self._entity:
                self._expand(text, low, high)
            elif text in self._entities.external:
                self._problem(low, f"the external entity {text} is refused: nothing is fetched")
                self._gap(low, high)
            elif self.is_html or self.open[-1].tag in _FORMULAS:
                self._add(text, low, high)  # Such as "&c;", or a column of TeX.
            else:
                self.remarks.note(
                    self._place(low, high)[0], "an entity is not declared in the file"
                )
                self._gap(low, high)

    def _expand(self, reference: str, start: int, end: int) -> None:
        self.position = start
        value = self._entities.expand(reference)
        self.remarks.bar_edits(start, end)
        outer = self.content, self._next
        self.content, self._next, self._entity, self.position = value, {}, (start, end), 0
        self.run()
        (self.content, self._next), self._entity = outer, None

    def _markup(self, start: int) -> int:
        """Take what begins with the "<" here, and tell where it ends."""
        content = self.content
        if tag := self._tag.match(content, start):
            name = tag[2].rpartition(":")[2].lower() or "_"
            if not tag[1]:
                return self._start(name, tag)
            self._end(name, *tag.span())
            return tag.end()
        if content.startswith("<!--", start):
            return self._comment(start)
        if content.startswith("<![CDATA[", start):
            first = start + len("<![CDATA[")
            end = self._find("]]>", first)
            if end < 0 or 0 <= self._find("<![CDATA[", first) < end:
                self._problem(start, "a CDATA section is never closed")
                return first
            self._raw(first, end)
            return end + len("]]>")
        if content.startswith("<?", start) and (end := self._find("?>", start + 1)) >= 0:
            if not 0 <= self._find("<?", start + 1) < end:
                return end + len("?>")
        if other := _SHORT_MARKUP.match(content, start) or _DECLARATION.match(content, start):
            has_subset = other[0].endswith("[") and not self._entity
            return self._subset(other.end()) if has_subset else other.end()
        if not self.is_html:
            self.remarks.note(
                self._place(start, start)[0], 'a "<" begins no tag, and is read as text'
            )
        self._add("<", start, start + 1)
        return start + 1

    def _raw(self, start: int, end: int) -> None:
        self._add(self.content[start:end], start, end)
        self.remarks.bar_edits(*self._place(start, end), '[<>&"]')

    def _comment(self, start: int) -> int:
        end = self._find("-->", start + 2)
        # In XML no comment holds another, so that end belongs to the later one.
        if end >= 0 and (self.is_html or not 0 <= self._find("<!--", start + 3) < end - 2):
            if 0 <= self._find("<!--", start + 3) < end - 2:
                self.remarks.note(start, "a comment runs on to the end of a later one")
            return end + len("-->")
        self._problem(start, "a comment is never closed; it is taken to end at the next tag")
        following = self._find("<", start + 1)
        return len(self.content) if following < 0 else following

    def _subset(self, position: int) -> int:
        """The declarations within a DOCTYPE."""
        while found := _IN_SUBSET.match(self.content, position):
            position = found.end()
            if found[2]:
                break
            if found[1]:
                self._parameter(found[1], found.start(1))
            elif self.content.startswith("<!--", position):
                position = self._comment(position)
            elif declaration := _DECLARATION.match(self.content, position) or _SHORT_MARKUP.match(
                self.content, position
            ):
                self._entities.declare(declaration[0])
                position = declaration.end()
            else:
                self._problem(position, "the DOCTYPE is never closed")
                break
        return position

    def _parameter(self, reference: str, offset: int) -> None:
        if self._entities.external.get(reference) == "SYSTEM":
            self._problem(offset, f"the external entity {reference} is refused: nothing is fetched")
        else:  # Such as a public set of characters, whose names are mostly known anyway.
            self.remarks.note(offset, "a parameter entity is not expanded")

    def _start(self, name: str, tag: re.Match[str]) -> int:
        start, end = tag.span()
        attributes = {
            key.lower(): html.unescape(double or single or bare)
            for key, double, single, bare in reversed(_ATTRIBUTE.findall(tag[3]))
        }
        if name == "include" and ("href" in attributes or "xpointer" in attributes):
            self._problem(start, "XInclude is refused: give Derive the included file itself")
            self._gap(start, end)
        if name in _FORMULAS and self._counts[name] and not self._counts["mtext"]:
            self._close_through(frozenset([name]), frozenset(), start)
        if self.is_html:
            if name in HTML_BLOCKS or name == "body":
                self._close_through(_ENDED_BY_BLOCK, _CELLS, start)
            if name in _IMPLIED:
                self._close_through(*_IMPLIED[name], start)
        element = Element(name, attributes, *self._place(start, end))
        self.open[-1].children.append(element)
        if tag[4] or (self.is_html and name in _VOID):
            return end
        if len(self.open) > limits.MARKUP_DEPTH:
            raise Refused(f"elements are nested more than {limits.MARKUP_DEPTH} deep")
        self.open.append(element)
        self._counts[name] += 1
        if self.is_html and name in _RAW:
            closer = self._find(f"</{tag[2]}", end)
            if closer < 0:
                self._problem(start, f"<{name}> is never closed")
                self._pop(end)
                return end
            self._raw(end, closer)
            return closer
        return end

    def _close_through(self, tags: frozenset[str], fence: frozenset[str], offset: int) -> None:
        if not any(map(self._counts.get, tags)):
            return
        outermost = len(self.open)
        for depth in range(len(self.open) - 1, 0, -1):
            if self.open[depth].tag in tags:
                outermost = depth
            elif self.open[depth].tag in fence:
                break
        while len(self.open) > outermost:
            self._abandon(offset)

    def _end(self, name: str, start: int, end: int) -> None:
        if self._counts[name]:
            while self.open[-1].tag != name:
                self._abandon(start)
            self._pop(end)
        elif not self.is_html:
            self.remarks.note(self._place(start, end)[0], "an end tag has no start tag")

    def _pop(self, end: int) -> Element:
        element = self.open.pop()
        element.end = self._place(end, end)[1]
        self._counts[element.tag] -= 1
        return element

    def _abandon(self, offset: int) -> None:
        """End the innermost element, which has no end tag."""
        opening_end = self.open[-1].end
        element = self._pop(offset)
        tag, parent = element.tag, self.open[-1]
        formula = next((each for each in self.open[-1:0:-1] if each.tag in _FORMULAS), None)
        freed: list[Node] = []
        if parent is formula and len(tag) == 1 and opening_end - element.start == len("<b>"):
            # The TeX "a<b>c".
            self.remarks.note(element.start, 'a "<" begins no tag, and is read as text')
            source = self.content[element.start : opening_end]
            parent.children[-1:] = [Characters(source, element.start, opening_end)]
            freed = element.children
        elif tag in _FORMULAS:
            self.remarks.problem(
                element.start, f"<{tag}> is never closed, so its formula is unread"
            )
            freed = _break_off(element)
        elif formula and tag != "br":
            self.remarks.note(element.start, f"<{tag}> is never closed")
            parent.children[-1:] = [made(GAP, element, [Characters("\ufffd", offset, offset)])]
            freed = element.children
        elif tag in _SCRIPTS:
            self.remarks.note(element.start, f"<{tag}> is never closed")
            parent.children[-1:] = [Element(GAP, {}, element.start, opening_end)]
            freed = element.children
        elif not self.is_html:
            self.remarks.note(element.start, f"<{tag}> is never closed")
            if tag not in _CONTAINERS:
                freed, element.children = element.children, []
        elif tag not in _OPTIONAL_END and (tag not in HTML_BLOCKS or element.attributes):
            self.remarks.note(element.start, f"<{tag}> is never closed")
            if tag in ("span", "a", "del", "s", "title"):
                freed, element.children = element.children, []
        parent.children += freed

    def finish(self) -> None:
        end = len(self.content)
        unclosed = [each for each in self.open[1:] if each.tag not in _OPTIONAL_END]
        is_page = self._counts["html"] or self._counts["body"]
        ends_well = self.content.endswith("\n") or self.content.rstrip().endswith(">")
        if self.is_html and (ends_well or not (unclosed or is_page)):
            if is_page:
                self.remarks.note(end - 1, "there is no </html>, so the file may be cut off")
        elif len(self.open) > 1:
            self._problem(end - 1, f"the file is cut off inside <{self.open[-1].tag}>")
            self._gap(end, end)
            while any(map(self._counts.get, _FORMULAS)):
                self._abandon(end)
            while len(self.open) > 1:
                self._pop(end)
        while len(self.open) > 1:
            self._abandon(end)


def _break_off(formula: Element) -> list[Node]:
    """Keep in it what is surely part of it, and give back the rest."""
    holds_elements = formula.tag in ("math", "omath")
    count = 0
    for child in formula.children:
        if isinstance(child, Element):
            if child.tag not in MATHML and child.tag != GAP:
                break
        elif holds_elements and not is_blank(child):
            break
        count += 1
    freed, formula.children, formula.tag = formula.children[count:], [], BROKEN
    formula.end = freed[0].start if freed else formula.end
    return freed


def count_signs(content: str) -> int:
    return content.count("<") + content.count("&")


def parse(content: str, name: str, remarks: Remarks, is_html: bool = False) -> Element:
    """An element with no tag, which holds all of the file."""
    parser = _Parser(content, remarks, is_html)
    try:
        if count_signs(content) > limits.MARKUP_SIGNS:
            raise Refused(
                f"there are more than {limits.MARKUP_SIGNS:,} tags and entities; split it"
            )
        parser.run()
    except Refused as cause:
        line = content.count("\n", 0, parser.offset) + 1
        raise DeriveError(f"{name}:{line}: {cause}") from None
    parser.finish()
    return parser.open[0]
