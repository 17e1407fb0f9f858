"""Word's equations, as the MathML that prints the same."""

from __future__ import annotations

import re
from collections.abc import Iterator

from derive.basics.regexes import regex
from derive.reading import vocabulary
from derive.reading.formats.marked_up.content_mathml import TEX
from derive.reading.formats.marked_up.tree import Characters, Element, letters_of, made, spelled
from derive.reading.units import parse_unit

#: Those that differ from MathML only in their names, with their parts in its order.
_ALIKE = {
    "ssup": ("msup", "e sup"),
    "ssub": ("msub", "e sub"),
    "ssubsup": ("msubsup", "e sub sup"),
    "limlow": ("munder", "e lim"),
    "limupp": ("mover", "e lim"),
}
_ROWS = frozenset(
    "omath e num den sub sup deg lim fname func box borderbox ins moveto sdt sdtcontent "
    "smarttag hyperlink".split()
)
_UNSEEN = regex(r".*pr|del|movefrom.*|moveto.+|bookmark.*|comment.*|prooferr|perm.*")
#: The properties of a run that take it out of the text.
UNPRINTED = ("vanish", "strike", "dstrike")
_PIECE = regex(r"[A-Za-z]+|[0-9]+|.", re.S)


def setting(element: Element | None, *path: str) -> str | None:
    """The value of a property: "" if it is given without one, None if it is not given."""
    for tag in path:
        element = element and element.child(tag)
    if element is None:
        return None
    return next((v for key, v in element.attributes.items() if key.endswith("val")), "")


def is_on(element: Element | None, *path: str) -> bool:
    return setting(element, *path) not in (None, "0", "false", "off")


def _run(run: Element) -> Iterator[Element]:
    # It may have the properties of mathematics and those of text, whose tags differ by prefix only.
    looks = made("", run, (p for each in run.elements if each.tag == "rpr" for p in each.elements))
    letters = letters_of(c for part in run.elements if part.tag == "t" for c in part.characters())
    if any(is_on(looks, name) for name in UNPRINTED):
        return
    if run.child("sym", "object", "drawing", "pict"):
        yield made("merror", run)
    if is_on(looks, "nor") or setting(looks, "sty") in ("p", "b"):
        is_text = is_on(looks, "nor")
        is_unit = not is_text and " " in spelled(letters).strip() and "&" not in spelled(letters)
        if is_text or is_unit:
            yield made("mtext", run, letters)
            return
        face = "normal"
    else:
        face = "italic"
    face, text = setting(looks, "scr") or face, spelled(letters)
    for piece in _PIECE.finditer(text):
        tag = "mi" if piece[0].isalpha() else "mn" if piece[0].isdigit() else "mo"
        # Few who type "5 kg" into an equation set the unit upright.
        is_unit = len(piece[0]) > 1 and bool(
            re.fullmatch(r"\d\s", text[max(piece.start() - 2, 0) : piece.start()])
        )
        if piece[0].isspace() or (is_unit and parse_unit(piece[0])):
            yield made("mtext", run, letters[piece.start() : piece.end()])
        elif tag == "mi" and face == "italic" and piece[0] not in vocabulary.FUNCTIONS:
            yield from (made(tag, run, [each]) for each in letters[piece.start() : piece.end()])
        else:
            yield made(tag, run, letters[piece.start() : piece.end()], mathvariant=face)


def _numbered(line: Element) -> Element:
    """A line of an array, in which "#" sets off the equation's number."""
    parts = [
        leaf
        for part in as_mathml(line).elements
        for leaf in (part.elements if part.get("run") else [part])
    ]
    cut = next((i for i, part in enumerate(parts) if part.words() == "#"), len(parts))
    cells = [made("mtd", line, parts[cut + 1 :]), made("mtd", line, parts[:cut])]
    return made("mlabeledtr", line, cells)


def as_mathml(element: Element) -> Element:
    tag, properties = element.tag, element.child(element.tag + "pr")

    def part(name: str) -> Element:
        return as_mathml(element.child(name) or made("e", element))

    def sign(default: str, name: str = "chr") -> str:
        given = setting(properties, name)
        return default if given is None else given

    def each(name: str, parent: Element = element) -> list[Element]:
        return [child for child in parent.elements if child.tag == name]

    if tag == "r":
        return made(
            "mrow",
            element,
            []
            if element.child("del")
            else _run(made("r", element, (element.child("ins") or element).children)),
            run="yes",
        )
    if tag in _ROWS:
        shown = (child for child in element.elements if not _UNSEEN.fullmatch(child.tag))
        return made("mrow", element, map(as_mathml, shown))
    if properties and any(properties.find("del")):
        return made("mrow", element)
    if tag in _ALIKE:
        return made(_ALIKE[tag][0], element, map(part, _ALIKE[tag][1].split()))
    if tag == "f":
        rule = "0" if sign("", "type") == "noBar" else ""
        return made("mfrac", element, [part("num"), part("den")], linethickness=rule)
    if tag == "rad":
        body, degree = part("e"), part("deg")
        has_degree = degree.words() and not is_on(properties, "deghide")
        return (
            made("mroot", element, [body, degree]) if has_degree else made("msqrt", element, [body])
        )
    if tag == "d":
        fences = {"open": sign("(", "begchr"), "close": sign(")", "endchr")}
        inner = map(as_mathml, each("e"))
        return made("mfenced", element, inner, separators=sign("|", "sepchr"), **fences)
    if tag == "nary":
        operator = made(
            TEX, Characters("", element.start, element.start), tex=sign("∫")[:1].strip("\\{}")
        )
        limited = made("msubsup", element, [operator, part("sub"), part("sup")])
        return made("mrow", element, [limited, part("e")])
    if tag == "spre":
        scripts = [part("e"), made("mprescripts", element), part("sub"), part("sup")]
        return made("mmultiscripts", element, scripts)
    if tag in ("acc", "groupchr"):
        shown_mark = sign("\u0302" if tag == "acc" else "⏟")
        mark = made("mo", element, [Characters(shown_mark, element.start, element.start)])
        return made("mover", element, [part("e"), mark])
    if tag == "bar":
        side = "top" if sign("", "pos") == "top" else "bottom"
        return made("menclose", element, [part("e")], notation=side)
    if tag == "phant":
        is_hidden = setting(properties, "show") is not None and not is_on(properties, "show")
        return made("mphantom" if is_hidden else "mrow", element, [part("e")])
    if tag == "m":
        rows = (made("mtr", row, map(as_mathml, each("e", row))) for row in each("mr"))
        return made("mtable", element, rows)
    if tag == "eqarr":
        return made("mtable", element, map(_numbered, each("e")))
    return made("merror", element)
