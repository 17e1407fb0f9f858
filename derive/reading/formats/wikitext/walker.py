"""Set wikitext down on a sheet."""

from __future__ import annotations

import re
from contextlib import ExitStack
from itertools import groupby

from derive.basics.regexes import regex
from derive.reading.document import NEXT, Document
from derive.reading.formats.marked_up.tree import Characters, Element, made
from derive.reading.formats.marked_up.walker import Walker, roles
from derive.reading.formats.page_ends import bare_number, ends_loose, starts_loose
from derive.reading.formats.sheet import Sheet
from derive.reading.formats.wikitext import templates
from derive.reading.formats.wikitext.syntax import TAGS, attributes_of, parse
from derive.reading.formats.wikitext.templates import Call, call_of, split_at_bars, without_start

_PICTURE = regex(r"\w+ ?:.*\.(?:png|jpe?g|gif|svg|tiff?|webp|djvu|pdf)$", re.I)
_RELATION = regex("[=<>≤≥≈]")
_TRANSCLUDED = regex(r"\{\{(?:\{\w+[|}]|#|[A-Za-z][\w -]+[|}:])")
_MARKUP = regex(r"</?[A-Za-z][^<>]*>|''+")


def _holds_maths(element: Element) -> bool:
    return bool(_RELATION.search(element.words()) or any(element.find("math")))


def _is_margin(child: Element | Characters) -> bool:
    """Whether it is a running head or a footer."""
    if isinstance(child, Characters):
        return False
    if child.tag == "template":
        return templates.ROLES.get(call_of(child).name) == "page"
    return child.tag == "noinclude" and not _holds_maths(child)


def _is_blank(child: Element | Characters) -> bool:
    if isinstance(child, Characters):
        return not child.text.strip()
    return child.tag in ("newline", "comment") or _is_margin(child)


class _Wikitext(Walker):
    ROLES = roles(
        unprinted="comment switch address pre source syntaxhighlight code score timeline graph "
        "templatedata includeonly s del",
        unknown_sign="chem ce",
        block="div p center blockquote poem ul ol dl dd dt hr caption h1 h2 h3 h4 h5 h6",
        passage="li",
        line_break="br",
        italic="i em var",
        subscript="sub",
        superscript="sup",
        note="ref",
        table="table",
        row="tr",
        cell="td th",
        literal="bar bang",
        **{
            tag: tag for tag in "math template link wikitable title item quotes stray pages".split()
        },
    )

    def __init__(self, sheet: Sheet, content: str) -> None:
        super().__init__(sheet)
        self.content = content
        #: Holds the italics that two apostrophes began, which last at most to the end of the line.
        self._italics: ExitStack | None = None
        self._is_in_list = False

    def inline(self, element: Element) -> None:
        for is_blank, group in groupby(element.children, _is_blank):
            children = list(group)
            if is_blank:
                self._gap(children)
            for child in children:
                if isinstance(child, Element) and not is_blank:
                    self.visit(child)
                elif isinstance(child, Characters) and not is_blank:
                    self.sheet.text(*child)

    def _gap(self, children: list[Element | Characters]) -> None:
        """White space, perhaps with the end of a page in it."""
        start, end = children[0].start, children[-1].end
        elements = [child for child in children if isinstance(child, Element)]
        breaks = [self.content[e.start : e.end] for e in elements if e.tag == "newline"]
        margins = [each for each in elements if _is_margin(each)]
        if breaks:
            self._end_italics()
            before = _MARKUP.sub("", self.content[max(start - 40, 0) : start])
            after = _MARKUP.sub("", self.content[end : end + 40])
            is_wrapped = ends_loose(before) or starts_loose(after)
            is_paragraph = any(each.count("\n") > 1 for each in breaks) and not margins
            if is_paragraph:
                self.sheet.paragraph()
            elif is_wrapped and not self._is_in_list:
                self.sheet.line_end(start)
            else:
                self.sheet.line_break()
            self._is_in_list = False
        elif spaces := [child for child in children if isinstance(child, Characters)]:
            self.sheet.text(*spaces[0])
        elif margins:
            self.sheet.line_end(start)
        for margin in margins:
            self.turn_page(margin)

    def turn_page(self, margin: Element) -> None:
        for each in [margin, *margin.find("template")]:
            if each.tag == "template" and _is_margin(each):
                values = call_of(each).arguments.values()
                texts = (split_at_bars(v.elements[0] if v.elements else v)[-1] for v in values)
                if number := next(filter(None, (bare_number(t.words()) for t in texts)), None):
                    self.sheet.page(number)

    def _end_italics(self) -> None:
        if self._italics:
            self._italics.close()
        self._italics = None

    def quotes(self, element: Element) -> None:
        length = element.end - element.start
        if length in (2, 5, 6) and self._italics:
            self._end_italics()
        elif length in (2, 5, 6):
            self._italics = ExitStack()
            self._italics.enter_context(self.sheet.italic())
        if length in (4, 6):
            self.sheet.text("'", element.start)

    def literal(self, element: Element) -> None:
        self.sheet.text(self.content[element.start : element.end], element.start)

    def stray(self, element: Element) -> None:
        if element.get("of") in ("sub", "sup"):
            self.unknown_sign(element)
        elif element.get("of") in ("title", "link", "template"):
            self.literal(element)

    def math(self, element: Element) -> None:
        is_called = "called" in element.attributes
        if is_called:
            self.sheet.bar_edits(element.start, element.end, r"\||\{\{|\}\}")
        if is_called and _TRANSCLUDED.search(element.words()):
            self.sheet.unreadable("a template gives part of it", element.start, element.end)
        elif element.children and "chem" not in element.attributes:
            self.tex(element, display=element.get("display") == "block")
        elif not is_called and self.content.find("</", element.start, element.end) < 0:
            self.sheet.unreadable("<math> is never closed", element.start, element.end)

    def pages(self, element: Element) -> None:
        self.sheet.note(element.start, "the text that <pages> takes in is not in this file")

    def title(self, element: Element) -> None:
        self.set_notes()
        signs = self.content[element.start : element.start + 6]
        with self.sheet.heading(len(signs) - len(signs.lstrip("="))):
            self.inline(element)

    def item(self, element: Element) -> None:
        self._is_in_list = True
        is_indent = self.content[element.end - 1] == ":"
        (self.sheet.line_break if is_indent else self.sheet.boundary)()
        signs = self.content[element.start : element.end]
        if signs in ("#", "##"):
            self.sheet.item(NEXT, is_part=signs == "##")

    def link(self, element: Element) -> None:
        parts = split_at_bars(element)
        if not _PICTURE.match(parts[0].words()[:300]):
            self.inline(parts[-1])
        elif any(part.words() in ("thumb", "frame", "right", "left") for part in parts):
            if _holds_maths(parts[-1]):
                self.note(parts[-1])
        else:
            self.unknown_sign(element)

    def wikitable(self, element: Element) -> None:
        # Each is a row mark, a caption or a cell, with what follows it.
        parts = [Element("", {}, element.start, element.end)]
        is_line_start, last_bar = False, -1
        for child in element.children:
            tag = child.tag if isinstance(child, Element) else ""
            if tag == "bar" and child.start == last_bar:
                continue
            is_double = self.content.startswith(("||", "!!"), child.start)
            if tag in ("bar", "bang") and (is_line_start or is_double):
                sign = self.content[child.end : child.end + 1] if is_line_start else ""
                name = {"-": "tr", "+": "caption"}.get(sign, "td")
                parts.append(Element(name, {}, child.end, child.end))
                last_bar = -1 if is_line_start else child.end
            else:
                parts[-1].children.append(child)
            is_line_start = tag == "newline" or (is_line_start and not tag and _is_blank(child))
        for part in parts:
            if part.tag == "caption":
                self.block(split_at_bars(without_start(part, 1))[-1])
        with self.sheet.table():
            for part in parts:
                if part.tag == "tr":
                    self.sheet.row()
                elif part.tag == "td":
                    self.cell(self._cell(part))

    def _cell(self, cell: Element) -> Element:
        """Its attributes stand before a single bar."""
        head, *rest = split_at_bars(cell)
        attributes = attributes_of(head.words()) if rest else {}
        children = cell.children[len(head.children) + 1 :] if rest else cell.children
        while children and _is_blank(children[-1]):
            children.pop()
        return Element("td", attributes, cell.start, cell.end, children)

    def template(self, element: Element) -> None:
        call = call_of(element)
        if not any(element.find("math")):
            # There these would name or part its arguments.
            self.sheet.bar_edits(element.start, element.end, "[=|]")
        if call.name.startswith("#tag:"):
            # All of its first argument is content, whatever signs it holds.
            content = [child for part in split_at_bars(element)[1:2] for child in part.children]
            tag = call.name.removeprefix("#tag:").strip()
            self.visit(made(tag if tag in TAGS else "", element, content))
        elif call.name in templates.SIGNS:
            self.sheet.markup(templates.SIGNS[call.name], call.start, call.end)
        elif call.name in templates.ROLES:
            getattr(self, "_" + templates.ROLES[call.name])(call)
        elif shown := [value for value in call.arguments.values() if _holds_maths(value)]:
            for value in shown if "cite" not in call.name else []:
                self.block(value)
        else:
            self.unknown_sign(element)

    def _command(self, call: Call, tex: str, *arguments: Element) -> None:
        """Each # of the TeX stands for an argument."""
        first, *rest = tex.split("#")
        with self.sheet.formula(start=call.start):
            self.sheet.markup(first, call.start)
            for argument, after in zip(arguments, rest, strict=True):
                self.inline(argument)
                self.sheet.markup(after, *([call.end] if argument is arguments[-1] else []))

    def _maths(self, call: Call) -> None:
        self._command(call, "#", call[1])

    def _variable(self, call: Call) -> None:
        self.italic(call[1])

    def _fraction(self, call: Call) -> None:
        parts = call.unnamed[:3]
        shapes = ("/", r"\frac{1}{#}", r"\frac{#}{#}", r"#\frac{#}{#}")
        self._command(call, shapes[len(parts)], *parts)

    def _root(self, call: Call) -> None:
        if call[2].children:
            self._command(call, r"\sqrt[#]{#}", call[2], call[1])
        else:
            self._command(call, r"\sqrt{#}", call[1])

    def _raised(self, call: Call) -> None:
        self.superscript(call[1])

    def _lowered(self, call: Call) -> None:
        self.subscript(call[1])

    def _scripts(self, call: Call) -> None:
        self.subscript(call["b"])
        self.superscript(call["p"])

    def _power_of_ten(self, call: Call, key: str = "1") -> None:
        self.sheet.markup("×10" if call[key].children else "" if key == "e" else "e", call.start)
        self.superscript(call[key])

    def _value(self, call: Call) -> None:
        self.inline(call[1])
        if call[2].children:
            self.sheet.markup("±")
            self.inline(call[2])
        self._power_of_ten(call, "e")
        if call["u"].children:
            self._space(call)
            self.inline(call["u"])

    def _overlined(self, call: Call) -> None:
        self._command(call, r"\overline{#}", call[1])

    def _absolute(self, call: Call) -> None:
        self._command(call, "|#|", call[1])

    def _tex_argument(self, call: Call) -> None:
        start = call[1].children[0].start if call[1].children else call.end
        with self.sheet.formula(start=call.start):
            self.sheet.tex(self.content[start : call.end - 2], start)

    def _numbered(self, call: Call) -> None:
        self.sheet.line_break()
        number = re.search(r"\d[\w.]{0,9}", call[3].words())
        formulas = [each for each in call[2].children if not _is_blank(each)]
        if number and len(formulas) == 1:
            with self.sheet.formula(display=True, start=call.start):
                self.inline(call[2])
                self.sheet.markup(f"\\tag{{{number[0]}}}")
        else:
            self.inline(call[2])
        self.sheet.line_break()

    def _corrected(self, call: Call) -> None:
        """The editors' correction, where they give one: what it mends is known already."""
        self.inline(call[2] if call[2].children else call[1])

    def _wrapper(self, call: Call) -> None:
        self.inline(call[1])

    def _set_off(self, call: Call) -> None:
        self.block(call["text"] if call["text"].children else call[1])

    def _footnote(self, call: Call) -> None:
        self.note(call[1])

    def _space(self, call: Call) -> None:
        self.sheet.markup(" ", call.start)

    def _nothing(self, call: Call) -> None:
        """Such as an anchor or a citation."""


def read(content: str, name: str) -> Document:
    sheet = Sheet(name)
    sheet.begin(content, str)
    walker, root = _Wikitext(sheet, content), parse(content, sheet)
    # One page of Wikisource may have its number at the foot.
    margins = [child for child in root.elements if _is_margin(child)]
    if len(margins) <= 2 and all(margin.tag == "noinclude" for margin in margins):
        for margin in margins:
            walker.turn_page(margin)
    walker.section(root)
    return sheet.finish()
