"""Wikitext as a tree in which all text keeps its place in the file.

mwparserfromhell backtracks at each opener that is never closed, and takes over 10 s for 80 kB of
them. This pairs the brackets in one pass, as MediaWiki's own preprocessor does.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from derive.basics import limits
from derive.basics.regexes import regex
from derive.reading.formats.marked_up.tree import Characters, Element, characters_of
from derive.reading.formats.sheet import Sheet

_TOKEN = regex(
    r"""(?P<comment><!--)
    |<(?P<slash>/?)(?P<tag>[A-Za-z][A-Za-z0-9]*+)(?P<attributes>/|\s[^<>]*+)?>
    |(?P<tag_math>\{\{\s*+(?i:\#tag:\s*+math)\s*+\|)
    |(?P<template>\{\{)|(?P<template_end>\}\})
    |(?P<link>\[\[)|(?P<link_end>\]\])
    |(?P<address>\[(?:https?:)?//[^\s\][]*+\ ?(?=[^\][\n]*+\]))
    |^[ \t:]*+(?P<wikitable>\{\|)[^\n]*+|^[ \t]*+(?P<wikitable_end>\|\})(?!\})
    |^(?P<title>={1,6}+)(?=[^\n]*=[ \t\r]*+(?:$|<!--))|(?P<title_end>(?<!=)={1,6}+)(?=[ \t\r]*+(?:$|<!--))
    |^(?P<item>[*\#:;]++|-{4,}+)
    |(?P<bar>\|)|(?P<bang>^[ \t]*+!|!!)
    |(?P<quotes>'{2,}+)
    |(?P<newline>\r?\n(?:[ \t\r]*+\n)*+)
    |(?P<switch>__[A-Z]++__)""",
    re.X | re.M,
)
_ATTRIBUTE = regex(r"""(?<![\w-])([\w-]++)\s*+(?:=\s*+(?:"([^"]*+)"|'([^']*+)'|([^\s/]*+)))?""")
_IN_TAG_MATH = regex(
    r"\{\{(?P<sign>[!=])\}\}|(?P<unseen><!--[^<>]*-->|</?nowiki\s*/?>)|\\[{}\\]|[{}|]"
)
#: What they hold is not wikitext.
_RAW = "math nowiki pre source syntaxhighlight chem ce score timeline graph templatedata".split()
_PAIRED = "sub sup i em var ref code s del noinclude includeonly table tr td th".split()
#: Other names after < are no tags, as in "a<b and c>d".
_SINGLE = """b u big small span font strong abbr tt cite q ins div p center blockquote poem li ul ol dl
dd dt br hr wbr references section pagequality pages onlyinclude gallery templatestyles tbody thead
caption h1 h2 h3 h4 h5 h6""".split()
TAGS = frozenset([*_RAW, *_PAIRED, *_SINGLE])
#: How many unclosed openers a closer looks past.
_REACH = 20


class _Token(NamedTuple):
    element: Element
    #: 1 opens, -1 closes.
    step: int = 0


def attributes_of(text: str) -> dict[str, str]:
    return {m[1].lower(): m[2] or m[3] or m[4] or "" for m in _ATTRIBUTE.finditer(text)}


def _tag_math(content: str, start: int, position: int) -> Element | None:
    """{{#tag:math|TeX|attributes}} as <math>. None if it is never closed."""
    math = Element("math", {"called": "yes"}, start, start)
    depth, bar, is_escaped = 0, 0, False
    for mark in _IN_TAG_MATH.finditer(content, position):
        depth += (mark[0] == "{") - (mark[0] == "}")
        is_escaped ^= mark[0] in ("<nowiki>", "</nowiki>")
        is_bar = mark[0] == "|" and not (depth or is_escaped)
        if not bar and (is_bar or depth < 0 or mark.lastgroup):
            math.children += characters_of(content, position, mark.start())
            if mark["sign"]:
                math.children.append(Characters(mark["sign"].replace("!", "|"), *mark.span()))
            position = mark.end()
            bar = position if is_bar else 0
        if depth < 0:
            math.attributes |= attributes_of(
                content[bar : mark.start()].replace("|", " ") * (bar > 0)
            )
            math.end = mark.end() + content.startswith("}", mark.end())
            return math
    return None


def _tokens(content: str, sheet: Sheet) -> Iterator[_Token]:
    position, never_closed = 0, set[str]()
    while match := _TOKEN.search(content, position):
        position, tag = match.end(), (match["tag"] or "").lower()
        kind = tag or match.lastgroup or ""
        element = Element(kind.removesuffix("_end"), {}, *match.span())
        if kind == "comment":
            if (end := content.find("-->", position)) < 0:
                sheet.problem(match.start(), "this comment is never closed, and hides all the rest")
            position = element.end = end + 3 if end >= 0 else len(content)
        if kind == "tag_math":
            math = None if kind in never_closed else _tag_math(content, *match.span())
            if not math:
                never_closed.add(kind)
            element = math or Element("math", {}, *match.span())
            position = element.end
        if not tag:
            opens = kind in ("template", "link", "wikitable", "title")
            yield _Token(element, -1 if kind.endswith("_end") else int(opens))
            continue
        rest = match["attributes"] or ""
        element.attributes = attributes_of(rest)
        step = -1 if match["slash"] else 0 if rest.endswith("/") else 1
        if tag in _RAW and step == 1:
            closer = re.compile(rf"</{tag}\s*>|<math\b" if tag == "math" else rf"</{tag}\s*>", re.I)
            found = None if tag in never_closed else closer.search(content, position)
            if found and found[0][1] == "/":
                element.children += characters_of(content, position, found.start())
                position = element.end = found.end()
            elif not found:
                never_closed.add(tag)
            yield _Token(element)
        elif tag in _PAIRED:
            yield _Token(element, step)
        elif tag in _RAW:
            yield _Token(Element("span", {}, *match.span()))
        elif tag in _SINGLE and ("=" in rest or not rest.strip(" /")):
            yield _Token(element)


def _partners(tokens: list[_Token]) -> set[int]:
    """The openers and closers that have one."""
    paired: set[int] = set()
    opened: list[int] = []
    for index, (element, step) in enumerate(tokens):
        if step == 1:
            opened.append(index)
        elif step == -1:
            for back, other in enumerate(opened[: -_REACH - 1 : -1], 1):
                if tokens[other].element.tag == element.tag:
                    paired |= {other, index}
                    del opened[-back:]
                    break
    return paired


def parse(content: str, sheet: Sheet) -> Element:
    """What lacks its partner is an element named "stray"."""
    tokens = list(_tokens(content, sheet))
    paired = _partners(tokens)
    opened, position, too_deep = [Element("", {}, 0, len(content))], 0, 0
    for index, (element, step) in enumerate(tokens):
        if too_deep:
            too_deep += step * (index in paired)
            position = element.end
            continue
        opened[-1].children += characters_of(content, position, element.start)
        position = element.end
        if index not in paired:
            if step:
                element.tag, element.attributes = "stray", {"of": element.tag}
            opened[-1].children.append(element)
        elif step == -1:
            opened.pop().end = element.end
        elif len(opened) > limits.WIKITEXT_DEPTH:
            cause = f"markup that is nested more than {limits.WIKITEXT_DEPTH} deep is left out"
            sheet.problem(element.start, cause)
            opened[-1].children.append(Element("template", {}, element.start, element.end))
            too_deep = 1
        else:
            opened[-1].children.append(element)
            opened.append(element)
    opened[0].children += characters_of(content, position, len(content))
    return opened[0]
