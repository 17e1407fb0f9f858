"""Presentation MathML, set down as the TeX that prints the same."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from derive.basics.regexes import regex
from derive.reading import vocabulary
from derive.reading.formats.marked_up.content_mathml import CONTENT, TEX, presented
from derive.reading.formats.marked_up.tree import Characters, Element, letters_of, spelled
from derive.reading.formats.sheet import Sheet

#: The attribute that holds the typeface in force.
_FACE = "#face"
_LEAVES = ("mi", "mn", "mo", "mtext", "ms")
_ROWS = ("math", "mrow", "mstyle", "mpadded", "mtd")
_UNSEEN = ("mphantom", "annotation", "annotation-xml", "none", "maligngroup", "malignmark")
_ARITIES = dict.fromkeys(("mfrac", "mroot", "msub", "msup", "munder", "mover"), 2)
_ARITIES |= {"msubsup": 3, "munderover": 3}
_APPLIED, _TIMES, _SEPARATOR, _PLUS = "\u2061\u2062\u2063\u2064"
_FACES = {"script": "\\mathcal", "fraktur": "\\mathfrak", "double-struck": "\\mathbb"}
_ACCENTS = {
    sign: command
    for command, signs in {
        "\\overline": "¯‾―—_−-\u0304\u0305\u0332ˉ",
        "\\hat": "^ˆ\u0302",
        "\\tilde": "~˜∼\u0303",
        "\\vec": "→⇀⟶\u20d7\u20d1",
        "\\dot": "˙.·⋅\u0307",
        "\\ddot": "¨\u0308",
        "\\dddot": "\u20db",
        "\\check": "ˇ\u030c",
        "\\breve": "˘\u0306",
        "\\overparen": "⌢⏜⌒",
    }.items()
    for sign in signs
}
_BRACES = frozenset("⏞⏟︷︸⎴⎵")
#: Signs for which the lexer knows another spelling, or which mean something else to TeX.
_RESPELLED = {
    "∘": "\\circ ",
    "‴": "'''",
    "〈": "⟨",
    "〉": "⟩",
    "\u2329": "⟨",
    "\u232a": "⟩",
    "ƒ": "f",
}
_RESPELLED |= {"_": "\\_", "^": "\\wedge ", "~": "∼", "⋮": "…", "⋱": "…", "―": "-", "—": "-"}
_RESPELLED |= {"ⅆ": "\\mathrm{d}", "ⅇ": "\\mathrm{e}", "ⅈ": "\\mathrm{i}", "\u2003": "\\quad "}
_RESPELLED |= {"⟹": "⇒", "⟺": "⇔", "⟶": "→", "≔": "=", "˚": "°"}
_RESPELLED |= dict.fromkeys(f"{_APPLIED}{_TIMES}{_SEPARATOR}{_PLUS}\u200b\u2060〖〗", "")
_OPERATOR_NAMES = frozenset([*vocabulary.FUNCTIONS, "lim"])
#: Words or a unit. A number before them, and a sign between them, is mathematics.
_PHRASE = regex(r"[^\S\u2003]?[^\W\d_º](?:[^=+×≈<>≤≥−()\[\]\u2003]|\([^\W\d][^()=]{0,40}\))*")
_UPRIGHT = regex("[A-Za-zµμΩ\u2126Å]+")
_WIDTH = regex(r"(\d{0,4}\.?\d{1,6}) ?([a-z]*)")
_PER_EM = {"em": 1, "ex": 2, "pt": 10, "px": 16, "mu": 18, "mm": 3.5, "cm": 0.35, "in": 0.14}


def set_signs(sheet: Sheet, letters: Sequence[Characters]) -> None:
    """Characters of a formula, given one by one."""
    for letter in letters:
        if letter.text in _RESPELLED:
            sheet.markup(_RESPELLED[letter.text], letter.start, letter.end)
        else:
            sheet.text(*letter)


def set_name(sheet: Sheet, letters: Sequence[Characters], command: str) -> None:
    """Upright letters within a formula."""
    name = spelled(letters).strip()
    if name in _OPERATOR_NAMES and (name != "sec" or command == "\\operatorname"):  # or a unit
        sheet.markup(f"\\{name} ", letters[0].start, letters[-1].end)
        return
    sheet.markup(command + "{", letters[0].start)
    for letter in letters:
        if _RESPELLED.get(letter.text) != "":
            sheet.text(*letter)
    sheet.markup("}")


def _flat(elements: Sequence[Element], face: str) -> Iterator[Element]:
    """Without the elements that only group. Each that is left knows its typeface."""
    for element in elements:
        own = element.get("mathvariant") or element.get("fontstyle") or face
        if element.tag in _ROWS:
            yield from _flat(element.elements, own)
        elif element.tag in ("semantics", "maction"):
            yield from _flat(_selected(element), own)
        elif element.tag in CONTENT:
            yield from _flat([presented(element)], own)
        elif element.tag == "mfenced":
            yield from _flat(_unfenced(element), own)
        elif element.tag not in _UNSEEN:
            attributes = element.attributes | {_FACE: own}
            yield Element(element.tag, attributes, element.start, element.end, [*element.children])


def _selected(element: Element) -> list[Element]:
    """The one child that shows. The second of a tooltip or a status line is only its message."""
    has_message = element.get("actiontype") in ("tooltip", "statusline")
    numbered = {str(number): each for number, each in enumerate(element.elements, 1)}
    chosen = None if has_message else numbered.get(element.get("selection").strip())
    return [chosen] if chosen else element.elements[:1]


def _unfenced(element: Element) -> list[Element]:
    def sign(text: str, offset: int) -> Element:
        tex = {"{": "\\{", "}": "\\}"}.get(text) or _RESPELLED.get(text, text.replace("\\", ""))
        return Element(TEX, {"tex": tex}, offset, offset)

    separators = "".join(element.attributes.get("separators", ",").split())
    row = [sign(element.attributes.get("open", "(").strip(), element.start)]
    for index, child in enumerate(element.elements):
        if index and separators:
            row.append(sign(separators[min(index, len(separators)) - 1], child.start))
        row.append(child)
    return [*row, sign(element.attributes.get("close", ")").strip(), element.end)]


def _sign_of(element: Element | None) -> str:
    if element is None:
        return ""
    return element.words() if element.tag in _LEAVES else element.get("tex").lstrip("\\")


def _is_inked(element: Element) -> bool:
    return element.tag != "mspace" and (element.tag not in _LEAVES or bool(element.words()))


def _is_unruled(element: Element) -> bool:
    rule = element.get("linethickness")
    return bool(rule and re.fullmatch(r"0[.0]*[a-z%]*", rule)) and len(element.elements) == 2


def _is_binomial(row: list[Element], index: int) -> bool:
    is_stack = 0 < index < len(row) - 1 and _is_unruled(row[index])
    return is_stack and (_sign_of(row[index - 1]), _sign_of(row[index + 1])) == ("(", ")")


def _is_upright(leaf: Element) -> bool:
    return (
        leaf.tag == "mi" and leaf.get(_FACE) == "normal" and bool(_UPRIGHT.fullmatch(leaf.words()))
    )


def _joined(row: Iterator[Element]) -> list[Element]:
    """Converters write \\mathrm{kg} letter by letter, and editors break text anywhere."""
    result: list[Element] = []
    spelling = False
    for element in row:
        last = result[-1] if result else None
        is_letter = _is_upright(element) and len(element.words()) == 1
        is_more_text = (
            last and last.tag == element.tag == "mtext" and last.get(_FACE) == element.get(_FACE)
        )
        if last and ((spelling and is_letter) or is_more_text):
            last.children += element.children
        else:
            result.append(element)
        spelling = is_letter
    return result


class Setter:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet

    def row(self, elements: Sequence[Element], face: str = "") -> None:
        row = _joined(_flat(elements, face))
        for index, element in enumerate(row):
            before = row[index - 1] if index else None
            after = row[index + 1] if index + 1 < len(row) else None
            if _is_binomial(row, index):
                self._braced("\\binom", element.elements[:1], element)
                self._braced("", element.elements[1:], element)
            elif _is_binomial(row, index + 1) or _is_binomial(row, index - 1):
                continue
            elif _sign_of(element) in (_TIMES, _SEPARATOR, _PLUS):
                sides = (row[max(index - 3, 0) : index][::-1], row[index + 1 : index + 4])
                self._invisible(element, *(next(filter(_is_inked, side), None) for side in sides))
            elif element.tag in _LEAVES:
                self._leaf(element, before, after)
            elif element.tag == "mtable":
                self._table(element, _sign_of(before), _sign_of(after))
            elif len(element.elements) != _ARITIES.get(element.tag, len(element.elements)):
                self._unknown(element)
            else:
                _LAYOUTS.get(element.tag, Setter._unknown)(self, element)

    def _unknown(self, element: Element) -> None:
        self.sheet.markup("\ufffd", element.start, element.end)

    def _tex(self, element: Element) -> None:
        self.sheet.markup(element.get("tex"), element.start, element.end)

    def _braced(self, opener: str, parts: Sequence[Element], whole: Element) -> None:
        is_command = opener.startswith("\\")
        self.sheet.markup(opener + "{", whole.start if is_command else None)
        self.row(parts, whole.get(_FACE))
        self.sheet.markup("}")

    def _leaf(self, leaf: Element, before: Element | None, after: Element | None) -> None:
        letters, face = letters_of(leaf.characters()), leaf.get(_FACE)
        if any(leaf.find("mglyph", "img", "math", "sub", "sup")):
            self._unknown(leaf)
            return
        if leaf.tag != "mtext":
            text = spelled(letters)
            letters = letters[len(text) - len(text.lstrip(" \t\r\n")) : len(text.rstrip(" \t\r\n"))]
        text, following = spelled(letters), _sign_of(after)
        command = next((tex for name, tex in _FACES.items() if name in face), "")
        if command and text.isalpha():
            set_name(self.sheet, letters, command)
        elif text.strip() in _OPERATOR_NAMES and leaf.tag != "mtext":
            is_unit = text == "sec" and (face == "normal" or not following)
            set_name(self.sheet, letters, "\\mathrm" if is_unit else "\\operatorname")
        elif "italic" in face and re.fullmatch(r"\s*\w{1,3}\s*", text):
            set_signs(self.sheet, letters)
        elif leaf.tag in ("mi", "mo") and len(text) > 1 and text.isalpha():
            set_name(self.sheet, letters, "\\operatorname" if following == _APPLIED else "\\mathrm")
        elif _is_upright(leaf) and (text.isascii() or (before and before.tag != "mo")):
            set_name(self.sheet, letters, "\\mathrm")
        elif len(text) == 1 and (leaf.tag != "mtext" or not text.isascii()) and text != "Ω":
            set_signs(self.sheet, letters)
        else:
            self._mixed(letters)

    def _mixed(self, letters: list[Characters]) -> None:
        position = 0
        for phrase in _PHRASE.finditer(spelled(letters)):
            set_signs(self.sheet, letters[position : phrase.start()])
            set_name(self.sheet, letters[phrase.start() : phrase.end()], "\\text")
            position = phrase.end()
        set_signs(self.sheet, letters[position:])

    def _invisible(self, leaf: Element, before: Element | None, after: Element | None) -> None:
        """It is spelled out only where the signs on its two sides would otherwise run together."""
        sign = leaf.words()
        if before and after and after.tag != "mfrac":
            is_between_digits = _sign_of(before)[-1:].isdigit() and after.words()[:1].isdigit()
            # Converters put it into "12\,500" too, which is one number.
            is_group = bool(
                re.fullmatch(r"\d{3}(?:[.,]\d+)?", _sign_of(after))
                and not re.fullmatch(r"\d{4,}", _sign_of(before))
            )
            if sign == _PLUS or (is_between_digits and not is_group):
                tex = {_TIMES: "\\cdot ", _SEPARATOR: ", ", _PLUS: "+"}[sign]
                self.sheet.markup(tex, leaf.start, leaf.end)
            elif is_between_digits:
                if not re.match(r"0\d\d", _sign_of(after)):
                    self.sheet.unclear("an invisible sign stands in what may be one number or two")
                self.sheet.markup("\\,", leaf.start, leaf.end)

    def _space(self, element: Element) -> None:
        width = _WIDTH.match(element.get("width"))
        ems = float(width[1]) / _PER_EM.get(width[2], 1) if width else 0.2
        if element.get("linebreak") == "newline":
            self.sheet.markup("\\\\ ", element.start)
        elif ems and element.get("width")[:1] not in ("", "-"):
            self.sheet.markup("\\quad " if ems >= 0.9 else "\\,", element.start)

    def _fraction(self, element: Element) -> None:
        above, below = element.elements
        if _is_unruled(element):
            self.sheet.markup("{", element.start)
            self.row([above], element.get(_FACE))
            self.sheet.markup("\\atop ")
            self.row([below], element.get(_FACE))
            self.sheet.markup("}")
        else:
            self._braced("\\frac", [above], element)
            self._braced("", [below], element)

    def _root(self, element: Element) -> None:
        if element.tag == "msqrt":
            self._braced("\\sqrt", element.elements, element)
            return
        self.sheet.markup("\\sqrt[", element.start)
        self.row(element.elements[1:], element.get(_FACE))
        self._braced("]", element.elements[:1], element)

    def _script(self, sign: str, script: Element, face: str) -> None:
        if sign == "^" and re.fullmatch("[′″‴'°]+", script.words()):
            self.row([script], face)
        else:
            with self.sheet.script(sign):
                self.row([script], face)

    def _scripts(self, element: Element) -> None:
        base, *scripts = element.elements
        signs = "^" if element.tag in ("msup", "mover") else "_^"
        # Other bases go bare, since a number may begin before them: 9 . <msup>80 m/s.
        inner = base
        while inner.tag == "mrow" and len(inner.elements) == 1:
            inner = inner.elements[0]
        if inner.tag in ("msup", "msubsup") or not (
            inner.elements or inner.words() or inner.get("tex")
        ):
            self.sheet.markup("{", element.start)
            self.row([base], element.get(_FACE))
            self.sheet.markup("}")
        else:
            self.row([base], element.get(_FACE))
        for sign, script in zip(signs, scripts, strict=False):
            self._script(sign, script, element.get(_FACE))

    def _stacked(self, element: Element) -> None:
        base, *marks = element.elements
        mark, name = marks[0].words(), base.words()
        is_over = element.tag == "mover"
        if mark in _BRACES or name[-1:] in _BRACES:
            self.row([base], element.get(_FACE))  # What a brace says of a term is no part of it.
        elif (
            len(marks) == 1 and (is_over or _ACCENTS.get(mark) == "\\overline") and mark in _ACCENTS
        ):
            self._braced(_ACCENTS[mark] if is_over else "\\underline", [base], element)
        elif name in vocabulary.BIG_OPERATORS or (len(name) > 1 and name.isalpha()) or name in "ΣΠ":
            self._scripts(element)
        else:
            self._braced("\\overset" if is_over else "\\underset", marks[:1], element)
            self._braced("", [base], element)

    def _multiscripts(self, element: Element) -> None:
        parts = element.elements
        cut = next((i for i, part in enumerate(parts) if part.tag == "mprescripts"), len(parts))
        for index, script in enumerate(parts[cut + 1 :]):
            self.sheet.markup("" if index else "{}", element.start)
            self._script("_^"[index % 2], script, element.get(_FACE))
        self.row(parts[:1], element.get(_FACE))
        for index, script in enumerate(parts[1:cut]):
            self._script("_^"[index % 2], script, element.get(_FACE))

    def _enclosed(self, element: Element) -> None:
        notation = element.get("notation") or "longdiv"
        command = {"top": "\\overline", "radical": "\\sqrt", "bottom": "\\underline"}.get(notation)
        if command or "strike" in notation:
            self._braced(command or "\\cancel", element.elements, element)
        elif notation in ("box", "roundedbox", "circle"):
            self.row(element.elements, element.get(_FACE))
        else:
            self._unknown(element)

    def _table(self, table: Element, before: str, after: str) -> None:
        is_fenced = before + after in ("()", "[]", "||", "‖‖", "{}", "∣∣", "∥∥")
        name = "matrix" if is_fenced else "aligned"
        self.sheet.markup(f"\\begin{{{name}}}", table.start)
        for index, row in enumerate(table.elements):
            self.sheet.markup("\\\\ " if index else "", row.start)
            cells = row.elements if row.tag in ("mtr", "mlabeledtr") else [row]
            label = cells.pop(0).words() if cells and row.tag == "mlabeledtr" else ""
            for previous, cell in pairwise([None, *cells]):
                if cell:
                    self.sheet.markup("&" if previous else "", cell.start)
                    self.row([cell], table.get(_FACE))
            self.sheet.markup(tag_for(label))
        self.sheet.markup(f"\\end{{{name}}}")


def tag_for(label: str) -> str:
    """The TeX for an equation's number."""
    number = re.sub(r"[^\w.]", "", label).strip("._")[:20]
    return f"\\tag{{{number}}}" if number else ""


_LAYOUTS = {
    TEX: Setter._tex,
    "mspace": Setter._space,
    "mfrac": Setter._fraction,
    "mmultiscripts": Setter._multiscripts,
    "menclose": Setter._enclosed,
    **dict.fromkeys(("msqrt", "mroot"), Setter._root),
    **dict.fromkeys(("msub", "msup", "msubsup"), Setter._scripts),
    **dict.fromkeys(("munder", "mover", "munderover"), Setter._stacked),
}
