"""The arguments of a template, and the common templates of Wikipedia and Wikisource by their role."""

from __future__ import annotations

from dataclasses import dataclass

from derive.basics.regexes import regex
from derive.reading.formats.marked_up.tree import Characters, Element

_NAMES = {
    "maths": "math|bigmath",
    "variable": "mvar|var|varserif|italic",
    "fraction": "sfrac|frac|fraction|sfrac nobar|over|dfrac",
    "root": "sqrt|radic|radical",
    "raised": "sup|smallsup|isup|i sup",
    "lowered": "sub|smallsub",
    "scripts": "su",
    "power_of_ten": "e|x10^",
    "value": "val",
    "overlined": "overline",
    "absolute": "abs",
    "tex_argument": "tmath",
    "numbered": "numblk",
    "corrected": "sic|hwe|hyphenated word end|lang",
    "wrapper": "nowrap|nobr|nobreak|sc|small-caps|smallcaps|small|smaller|larger|big|x-larger|"
    "x-smaller|fine|greek|polytonic|uc|equationref|equationnote",
    "set_off": "center|c|block center|right|left|block indent|fine block|smaller block|quote",
    "page": "rh|runningheader|running header|rvh|page break|pagebreak|pagenum",
    "footnote": "efn|refn",
    "space": "nbsp|thinsp|hsp|gap|em|spaces|space",
    "nothing": "nop|anchor|cn|citation needed|sfn|rp|r|ts|dhr|hws|hyphenated word start|clear",
}
ROLES = {name: role for role, names in _NAMES.items() for name in names.split("|")}
SIGNS = {"=": "=", "!": "|", "minus": "−", "times": "×", "·": "·", "dot": "·", "pi": "π", "+-": "±"}
# "a = b" is meant as a formula, though MediaWiki takes it for an argument named a.
_KEY = regex(r"\s*(\d|[A-Za-z][\w-]{2,})=|\s*([bepu])=(?!\s)")


def split_at_bars(element: Element) -> list[Element]:
    parts = [Element("", {}, element.start, element.end)]
    for child in element.children:
        if isinstance(child, Element) and child.tag == "bar":
            parts[-1].end = child.start
            parts.append(Element("", {}, child.end, element.end))
        else:
            parts[-1].children.append(child)
    return parts


def without_start(element: Element, length: int) -> Element:
    """Less so many characters of its first child."""
    first, *rest = element.children
    if isinstance(first, Characters):
        first = Characters(first.text[length:], first.start + length, first.end)
    return Element("", {}, element.start, element.end, [first, *rest])


@dataclass(frozen=True)
class Call:
    name: str
    #: Those without a name are under "1", "2" and so on.
    arguments: dict[str, Element]
    start: int
    end: int

    def __getitem__(self, key: int | str) -> Element:
        return self.arguments.get(str(key)) or Element("", {}, self.start, self.start)

    @property
    def unnamed(self) -> list[Element]:
        return [value for key, value in self.arguments.items() if key.isdigit()]


def call_of(template: Element) -> Call:
    head, *parts = split_at_bars(template)
    name = head.words().lower().replace("_", " ").removeprefix("template:")
    arguments: dict[str, Element] = {}
    count = 0
    for part in parts:
        first = next(iter(part.children), None)
        key = _KEY.match(first.text) if isinstance(first, Characters) else None
        if key and not (name == "math" and len(parts) == 1 and key[1] != "1"):
            arguments[(key[1] or key[2]).lower()] = without_start(part, key.end())
        else:
            count += 1
            arguments[str(count)] = part
    return Call(name, arguments, template.start, template.end)
