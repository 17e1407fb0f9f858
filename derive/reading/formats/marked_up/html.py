"""HTML, as Project Gutenberg, publishers, wikis and renderers of TeX write it."""

from __future__ import annotations

import re
from collections.abc import Callable

from derive.basics.regexes import regex
from derive.reading import vocabulary
from derive.reading.formats.columns import find_columns
from derive.reading.formats.marked_up.html_drawn import drawn_lines, is_drawn
from derive.reading.formats.marked_up.html_looks import Looks
from derive.reading.formats.marked_up.html_signs import COMMAND, SOURCE, gathered, stacked_fraction
from derive.reading.formats.marked_up.mathml import set_name, set_signs, tag_for
from derive.reading.formats.marked_up.parsing import HTML_BLOCKS
from derive.reading.formats.marked_up.tree import (
    Characters,
    Element,
    Node,
    is_blank,
    letters_of,
    made,
    spelled,
)
from derive.reading.formats.marked_up.walker import Walker, roles
from derive.reading.formats.sheet import Sheet
from derive.reading.units import parse_unit

#: Each holds several renderings of one formula.
_RENDERED = regex(r"(?:^|\s)(?:katex|mwe-math-element|MathJax(?:_\w+)?)(?:\s|$)")
_TEX_ATTRIBUTES = ("data-tex", "data-latex", "data-equation-content", "data-formula", "data-math")
_OF_MATHS = regex(r"(?<![a-z])(?:math|(?:la)?tex(?![a-z])|equation|formula|eqn?(?![a-z]))", re.I)
_OF_FIGURES = regex(r"fig|illus|cover|logo|icon|photo|plate|drop-?cap|thumb", re.I)
_TEX_SIGNS = regex(r"\\[A-Za-z(\[]|[\^_]\{|^\$.*\$$", re.S)
_LONG_WORD = regex(r"(?<![\\A-Za-z{])[A-Za-z]{4,}")
_NAME = regex(r"[^\W\d_Α-ϵ¹²³¼-¾ƒ]{2,}")
_EQUATION_NUMBER = regex(r"\(\d{1,3}(?:\.\d{1,3})?[a-z]?\)\.?")
_PAGE = regex(r"(?:^|[^a-z\d]|p|pg|page)0*(\d{1,5}|[ivxlc]{1,8})\W*$", re.I)
_NUMBER = "#number"


class Html(Walker):
    IS_HTML = True
    ROLES = roles(
        block=" ".join(HTML_BLOCKS) + " caption",
        unprinted="style title svg template select textarea button del s strike rt nav",
        section="section article",
        heading="h1 h2 h3 h4 h5 h6",
        rule="hr",
        line_break="br",
        preformatted="pre",
        code="code kbd samp",
        script="script",
        image="img",
        mathml="math",
        rendered="mjx-container",
        tex=SOURCE,
        command=COMMAND,
        apart="#apart",
        table="table",
        row="tr",
        cell="td th",
    )

    def __init__(self, sheet: Sheet) -> None:
        super().__init__(sheet)
        self.looks = Looks()
        self._in_figure = self._in_formula = self._in_italic = self._keeps_lines = False

    def whole(self, root: Element) -> None:
        landmarks = self.sheet.document.landmarks
        for element in root.find("style", "title"):
            if element.tag == "style":
                self.looks.learn(spelled(element.characters()))
            else:
                landmarks.volume = landmarks.volume or element.words()[:200]
        self.section(root)

    def _within(self, flag: str, role: Callable[[Element], None], element: Element) -> None:
        before = getattr(self, flag)
        setattr(self, flag, True)
        role(element)
        setattr(self, flag, before)

    def visit(self, element: Element) -> None:
        tag, classes, looks = element.tag, element.get("class"), self.looks.of(element)
        sources = [name for name in _TEX_ATTRIBUTES if element.get(name).strip()]
        is_inline = tag not in self.ROLES
        if "page" in looks and (is_inline or len(element.words()) < 20):
            self.page(element)
        elif "unseen" in looks or self._is_note_mark(element, looks) or _is_gone(element, looks):
            return
        elif "note" in looks and tag != "a":
            self.note(made("", element, element.children))
        elif _RENDERED.search(classes):
            self.rendered(element)
        elif sources and tag != "math":
            self._source_in(element, sources[0])
        elif not is_inline:
            is_figure = tag == "figure" or _OF_FIGURES.search(classes)
            if is_figure:
                self._within("_in_figure", super().visit, element)
            else:
                super().visit(element)
        elif fraction := stacked_fraction(element, self.looks):
            self.inline(fraction)
        elif "raised" in looks:
            self.superscript(element)
        elif "lowered" in looks:
            self.subscript(element)
        elif "italic" in looks:
            self._within("_in_italic", self.italic, element)
        else:
            super().visit(element)

    def _is_note_mark(self, element: Element, looks: set[str]) -> bool:
        """A raised link is no exponent."""
        if not (looks & {"note_mark", "raised"} or element.get("href")):
            return False
        inner = element.elements
        is_mark = (
            "note_mark" in looks
            or ("raised" in looks and (element.get("href") or any(e.get("href") for e in inner)))
            or ("#" in element.get("href") and any("raised" in self.looks.of(e) for e in inner))
        )
        return bool(is_mark) and len(element.words()) < 8

    def inline(self, element: Element) -> None:
        nodes = gathered(self._arranged(element.children), self.looks)
        text: list[Characters] = []
        for node in nodes:
            if isinstance(node, Characters):
                text.append(node)
            else:
                self._text(text)
                text = []
                self.visit(node)
        self._text(text)

    def _arranged(self, nodes: list[Node]) -> list[Node]:
        """Give an equation the number that follows it, and drop what MathJax made of a script."""
        result: list[Node] = []
        for node in nodes:
            if isinstance(node, Element) and node.tag == "script" and "math/" in node.get("type"):
                if len(result) > 1 and is_blank(result[-1]) and isinstance(result[-2], Element):
                    result[-2:] = (
                        result[:-3:-1] if "MathJax" in result[-2].get("class") else result[-2:]
                    )
                while (
                    result
                    and isinstance(last := result[-1], Element)
                    and "MathJax" in last.get("class")
                ):
                    self.remarks.bar_edits(result.pop().start, node.end)
            elif isinstance(node, Element) and node.tag in ("p", "div") and len(node.children) == 1:
                above = next((each for each in result[:-4:-1] if not is_blank(each)), None)
                if (
                    isinstance(above, Element)
                    and not node.elements
                    and _EQUATION_NUMBER.fullmatch(node.words())
                ):
                    if above.tag == "table":
                        above.attributes[_NUMBER] = node.words()
                        continue
                    if above.tag == "p":
                        above.children += [Characters(" ", node.start, node.start), *node.children]
                        continue
            result.append(node)
        return result

    def _text(self, parts: list[Characters]) -> None:
        if self._in_formula:
            self._signs(letters_of(parts))
            return
        for text, start, end in parts:
            if text == "ƒ":
                self.sheet.text("f", start, end)
            elif self._keeps_lines and len(text) == end - start:
                for line in text.splitlines(keepends=True):
                    self.sheet.text(line.rstrip("\r\n"), start)
                    if line.endswith(("\r", "\n")):
                        self.sheet.line_break()
                    start += len(line)
            else:
                self.sheet.text(text, start, end)

    def _signs(self, letters: list[Characters]) -> None:
        """Text within a formula, where only its spelling tells a word from a product."""
        position, text = 0, spelled(letters)
        for word in _NAME.finditer(text):
            name, start = word[0], word.start()
            is_word = (len(name) > 2 and name[1:].islower() and re.search("[aeiou]", name)) or (
                vocabulary.CONNECTIVE.fullmatch(name)
            )
            follows_number = re.fullmatch(r"\d\s", text[max(start - 2, 0) : start])
            is_unit = follows_number and parse_unit(name)
            if name in vocabulary.FUNCTIONS or ((is_word or is_unit) and not self._in_italic):
                is_function = name in vocabulary.FUNCTIONS and not is_unit
                start -= start > position and text[start - 1] == " "
                set_signs(self.sheet, letters[position:start])
                set_name(
                    self.sheet,
                    letters[start : word.end()],
                    "\\operatorname" if is_function else "\\text",
                )
                position = word.end()
        set_signs(self.sheet, letters[position:])

    def heading(self, element: Element) -> None:
        self.set_notes()
        with self.sheet.heading(int(element.tag[1])):
            self.inline(element)

    def rule(self, element: Element) -> None:
        self.sheet.boundary()

    def preformatted(self, element: Element) -> None:
        if element.child("code"):
            return
        mark, parts = self.sheet.mark, list(element.characters())
        self._within("_keeps_lines", self.block, element)
        places = [
            (start + at, start + at + 1) if len(text) == end - start else (start, end)
            for text, start, end in parts
            for at in range(len(text))
        ]
        found = find_columns("".join(part.text for part in parts))
        self.sheet.columns((columns.moved(places) for columns in found), mark)

    def code(self, element: Element) -> None:
        """A program's "n = n + 1" asserts nothing."""
        if _OF_MATHS.search(element.get("class")):
            self.tex(element)
        else:
            self.sheet.markup("`code`", element.start, element.end)

    def page(self, element: Element) -> None:
        anchors = [each.get(key) for each in (element, *element.elements) for key in ("id", "name")]
        names = (element.words(), element.get("title"), element.get("aria-label"), *anchors)
        number = next(filter(None, (_PAGE.search(name[-40:]) for name in names)), None)
        self.sheet.page(number[1] if number else None)

    def script(self, element: Element) -> None:
        if element.get("type").startswith("math/tex"):
            self.tex(_without_wrapper(element), "display" in element.get("type"))
        elif element.get("type").startswith("math/"):
            self.sheet.unreadable("the script is not TeX", element.start, element.end)

    def rendered(self, element: Element) -> None:
        source = next(element.find("math"), None) or next(element.find("img"), None)
        if source:
            self.remarks.bar_edits(element.start, element.end)
            self.visit(source)
        elif "Preview" not in element.get("class"):
            self.pictured(element)

    def _source_in(self, element: Element, attribute: str) -> None:
        others = [element.get(name) for name in (*_TEX_ATTRIBUTES, "alt") if name != attribute]
        if element.words() or any(re.search(r"[\d=]", other) for other in others):
            self.remarks.bar_edits(element.start, element.end)
        elif element.tag in ("img", "svg") or element.elements:
            self.also_pictured(element)
        is_display = element.tag in HTML_BLOCKS or "display" in element.get("class")
        if is_display:
            self.sheet.line_break()
        self.tex_attribute(element, attribute, is_display)
        if is_display:
            self.sheet.line_break()

    def image(self, element: Element) -> None:
        alt, source = element.get("alt").strip(), element.get("src")[:200]
        is_maths = _OF_MATHS.search(f"{element.get('class')} {element.get('role')} {source}")
        is_figure = self._in_figure or _OF_FIGURES.search(
            f"{element.get('class')} {source} {alt[:5]}"
        )
        is_wordless = not _LONG_WORD.search(alt)
        if _TEX_SIGNS.search(alt) or (
            alt and is_wordless and (is_maths or ("=" in alt and not is_figure))
        ):
            self._source_in(element, "alt")
        elif is_maths:
            self.pictured(element)
        else:
            if not is_figure:
                self.remarks.note(element.start, "an image, which may be a formula, is not read")
            self.unknown_sign(element)

    def command(self, element: Element) -> None:
        with self.sheet.operand():
            self.sheet.markup(element.get("command"), element.start)
            for argument in element.elements:
                self.sheet.markup("{")
                self._within("_in_formula", self.inline, argument)
                self.sheet.markup("}")

    def apart(self, element: Element) -> None:
        self.sheet.markup("\\quad ", element.start)

    def table(self, element: Element) -> None:
        lines = drawn_lines(element, self.looks)
        if lines and self._in_formula and len(lines) == 1:
            self.inline(lines[0])
        elif lines:
            for line in lines:
                self.sheet.paragraph()
                with self.sheet.formula(True, line.start):
                    self._within("_in_formula", self.inline, line)
                    self.sheet.markup(tag_for(element.get(_NUMBER)) if line is lines[-1] else "")
            self.sheet.paragraph()
        elif self._in_formula:
            self.unknown_sign(element)
        elif is_drawn(element, self.looks):
            self.sheet.paragraph()
            self.sheet.unreadable("its table draws more than fractions", element.start, element.end)
            self.sheet.paragraph()
        else:
            super().table(element)


def _is_gone(element: Element, looks: set[str]) -> bool:
    """Struck out, or hidden as a key to sort by is. A hidden block or formula waits to be shown."""
    if element.tag in Html.ROLES or not looks & {"struck", "hidden"}:
        return False
    is_formula = "=" in element.words() or any(element.get(name) for name in _TEX_ATTRIBUTES)
    return "struck" in looks or not (is_formula or any(element.find("math", "script", "img")))


def _without_wrapper(script: Element) -> Element:
    """XHTML hides a script's "<" and "&" in a CDATA section, whose ends are TeX comments."""
    for text, start, _ in script.characters():
        low, high = text.find("<![CDATA["), text.rfind("]]>")
        if 0 <= low < high:
            low += len("<![CDATA[")
            body = text[low:high].rstrip().removesuffix("%")
            return made("", script, [Characters(body, start + low, start + low + len(body))])
    return script


read = Html.read
