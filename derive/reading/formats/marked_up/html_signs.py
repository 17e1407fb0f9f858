"""The mathematics that HTML spreads over neighbouring nodes, each gathered into one element."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, groupby

from derive.basics.regexes import regex
from derive.reading.formats.marked_up.html_looks import Looks
from derive.reading.formats.marked_up.parsing import GAP
from derive.reading.formats.marked_up.tree import Characters, Element, Node, is_blank, made, spelled

#: TeX; and a command, in the attribute "command", whose arguments are the children.
SOURCE, COMMAND = "#source", "#command"

_OPENER = regex(
    r"\\[\\$]|\$\$?|\\[(\[]|\\begin\{((?:equation|align|gather|multline|eqnarray)\*?)\}"
)
_CLOSERS = {"$": "$", "$$": "$$", "\\(": "\\)", "\\[": "\\]"}
_PROSE = regex(r"(?<![\\{\w])[^\W\d_]{3,}[,.;]? +[^\W\d_]{2,}")
_ACCENTS = {"\u0307": "\\dot", "\u0308": "\\ddot", "\u0304": "\\bar", "\u0305": "\\bar"}
_ACCENTS |= {"\u0302": "\\hat", "\u20d7": "\\vec"}
_ACCENTED = regex(rf"(?<![^\W\d_]{{3}})[^\W_][{''.join(_ACCENTS)}](?![a-z]{{3}})")
_SLASHES = ("/", "⁄", "∕")


def command(name: str, first: Node, *arguments: list[Node]) -> Element:
    return made(COMMAND, first, (made("", first, each) for each in arguments), command=name)


class _Stretch:
    """Text that no element interrupts."""

    def __init__(self, parts: list[Characters]) -> None:
        self.parts, self.text = parts, spelled(parts)
        self._starts = [0, *accumulate(len(part.text) for part in parts)]

    def cut(self, low: int, high: int) -> list[Node]:
        result: list[Node] = []
        for index in range(bisect_right(self._starts, low) - 1, len(self.parts)):
            (text, start, end), at = self.parts[index], self._starts[index]
            if at >= high:
                break
            first, last = max(low - at, 0), min(high - at, len(text))
            if len(text) == end - start:
                start, end = start + first, start + last
            if first < last:
                result.append(Characters(text[first:last], start, end))
        return result


def _is_inline_tex(body: str, following: str) -> bool:
    """Whether the two dollar signs around it are not those of prices."""
    if not body.strip() or following.isdigit() or (_PROSE.search(body) and "\\" not in body):
        return False
    return (
        body == body.strip()
        or (body[0].isspace() and bool(re.search(r"[\\=^_]", body)))
        or "\\" in body
    )


def _tex_spans(text: str) -> Iterator[tuple[int, int]]:
    position, absent = 0, set()
    while opener := _OPENER.search(text, position):
        position = opener.end()
        closer = f"\\end{{{opener[1]}}}" if opener[1] else _CLOSERS.get(opener[0])
        if closer is None or closer in absent:
            continue
        end = text.find(closer, position)
        while closer == "$" and end > 0 and text[end - 1] == "\\":
            end = text.find(closer, end + 1)
        if end < 0:
            absent.add(closer)
        elif closer != "$" or _is_inline_tex(text[position:end], text[end + 1 : end + 2]):
            position = end + len(closer)
            yield opener.start(), position


def _with_tex(nodes: list[Node]) -> Iterator[Node]:
    """As for MathJax, a formula may go on past a <br> but past no other tag."""

    def is_text(node: Node) -> bool:
        return isinstance(node, Characters) or node.tag == "br"

    for is_run, group in groupby(nodes, is_text):
        run = list(group)
        if not is_run:
            yield from run
            continue
        breaks = {node.start: node for node in run if isinstance(node, Element)}
        stretch = _Stretch(
            [n if isinstance(n, Characters) else Characters(" ", n.start, n.start) for n in run]
        )
        position = 0
        for low, high in [*_tex_spans(stretch.text), (len(stretch.text),) * 2]:
            for node in _with_accents(stretch, position, low):
                yield breaks.get(node.start, node) if node.start == node.end else node
            if parts := stretch.cut(low, high):
                yield Element(SOURCE, {}, parts[0].start, parts[-1].end, parts)
            position = high


def _with_accents(stretch: _Stretch, position: int, end: int) -> Iterator[Node]:
    for found in _ACCENTED.finditer(stretch.text, position, end):
        yield from stretch.cut(position, found.start())
        letter = stretch.cut(found.start(), found.start() + 1)
        yield command(_ACCENTS[found[0][1]], letter[0], letter)
        position = found.end()
    yield from stretch.cut(position, end)


def _sign(node: Node) -> str:
    if isinstance(node, Characters):
        return node.text.strip()
    return node.words() if len(node.children) == 1 and not node.elements else ""


def _ends_in_digit(node: Node) -> bool:
    return isinstance(node, Characters) and node.text.rstrip()[-1:].isdigit()


def gathered(nodes: list[Node], looks: Looks) -> list[Node]:
    """With TeX, fractions of a raised and a lowered number, radicals and accents made whole."""

    def look(node: Node) -> set[str]:
        return looks.of(node) if isinstance(node, Element) else set()

    result: list[Node] = []
    for node in _with_tex(nodes):
        own = look(node)
        last = result[-1] if result else None
        if isinstance(node, Characters) or not own:
            result.append(node)
        elif "lowered" in own and last and _sign(last) in _SLASHES and len(result) > 1:
            above = result[-2]
            if isinstance(above, Element) and "raised" in look(above):
                follows_number = len(result) > 2 and _ends_in_digit(result[-3])
                name = "\\sfrac" if follows_number else "\\frac"
                result[-2:] = [command(name, above, above.children, node.children)]
            elif len(result) > 3 and _sign(result[-3]) in _SLASHES and "raised" in look(result[-4]):
                result[-4:] = [
                    made(GAP, above)
                ]  # Only the sizes of type tell which stroke is first.
            else:
                result.append(made("span", node, node.children))
        elif "arrow" in own and isinstance(last, Element) and last.get("command") == "\\overline":
            last.attributes["command"] = "\\vec"
        elif (
            node.tag == "span"
            and own & {"overlined", "ruled_above"}
            and last
            and _sign(last).endswith("√")
        ):
            result.pop()
            if isinstance(last, Characters) and (cut := last.text.rindex("√")):
                result += _Stretch([last]).cut(0, cut)
            result.append(command("\\sqrt", node, node.children))
        elif node.tag == "span" and "overlined" in own:
            result.append(command("\\overline", node, node.children))
        else:
            result.append(node)
    return result


def stacked_fraction(span: Element, looks: Looks) -> Element | None:
    """A span whose two parts its style sheet sets one above the other."""
    if not re.search(r"\b(?:s?frac|fraction)\b", span.get("class")):
        return None
    breaks = [at for at, x in enumerate(span.children) if isinstance(x, Element) and x.tag == "br"]
    if len(breaks) == 1:
        above, below = span.children[: breaks[0]], span.children[breaks[0] + 1 :]
        is_bare = any(not isinstance(child, Element) and not is_blank(child) for child in below)
        if is_bare and not all(map(is_blank, above)):
            return made("span", span, [command("\\frac", span, above, below)])
    parts = [
        child
        for child in span.children
        if not is_blank(child)
        and _sign(child) not in _SLASHES
        and not (isinstance(child, Element) and (child.tag == "br" or "unseen" in looks.of(child)))
    ]
    halves = [part for part in parts if isinstance(part, Element)]
    if len(halves) >= 2 and halves[-2:] == parts[-2:]:
        fraction = command("\\frac", halves[-2], halves[-2].children, halves[-1].children)
        return made("span", span, [*parts[:-2], fraction])
    if len(parts) == 1 and halves:
        return stacked_fraction(made("span", span, halves[0].children, **{"class": "frac"}), looks)
    return None
