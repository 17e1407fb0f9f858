"""What an HTML element looks like, by its tag, its style and the usual names of classes."""

from __future__ import annotations

from derive.basics.regexes import regex
from derive.reading.formats.marked_up.tree import Element

_BY_TAG = {"sup": "raised", "sub": "lowered", "u": "ruled_below"}
_BY_TAG |= dict.fromkeys(("i", "em", "var"), "italic")
_BY_CLASS = {
    name: look
    for look, names in {
        "raised": "sp spp sp1 sp2 sup super superscript",
        "lowered": "su suu su1 su2 sub subscript",
        "italic": "i it ital italic italics",
        "overlined": "ov over overline bar radicand",
        "ruled_above": "denom denominator den bt btop fdn",
        "ruled_below": "bb bbot numer numerator u underline",
        "arrow": "ar",
        "page": "pagenum pageno pagenumber pagebreak page-number x-ebookmaker-pageno pb",
        "note_mark": "fnanchor noteref footnote-ref footnoteref fnref reference",
        "note": "footnote sidenote endnote",
        "unseen": "sr-only visually-hidden visualhide mw-editsection headerlink",
    }.items()
    for name in names.split()
}
_BY_MEANING = {"pagebreak": "page", "noteref": "note_mark"}
_BY_MEANING |= dict.fromkeys(("footnote", "endnote", "rearnote"), "note")
_BY_STYLE = {
    "raised": regex(r"vertical-align\s*:\s*super"),
    "lowered": regex(r"vertical-align\s*:\s*sub"),
    "italic": regex(r"font-style\s*:\s*italic"),
    "overlined": regex(r"text-decoration(?:-line)?\s*:\s*overline"),
    "struck": regex(r"text-decoration(?:-line)?\s*:[^;]{0,40}line-through"),
    "hidden": regex(r"display\s*:\s*none|visibility\s*:\s*hidden"),
    "ruled_above": regex(r"border-top\s*:[^;]{0,40}solid"),
    "ruled_below": regex(r"border-bottom\s*:[^;]{0,40}solid|text-decoration\s*:\s*underline"),
}
_SHIFT = regex(r"(?<![\w-])(?P<way>vertical-align|top|bottom)\s*:\s*(?P<minus>-?)[0.]{0,9}[1-9]")
_SELECTOR = regex(r"(?:span|td|div|i|em)?\.([\w-]+)")


def styled(style: str) -> set[str]:
    """The looks that CSS declarations give."""
    looks = {look for look, pattern in _BY_STYLE.items() if pattern.search(style)}
    # A box, such as a stacked fraction, is shifted only to line it up.
    if "font-size" in style and "display" not in style and (shift := _SHIFT.search(style)):
        looks.add("lowered" if bool(shift["minus"]) != (shift["way"] == "top") else "raised")
    return looks


class Looks:
    def __init__(self) -> None:
        self._classes: dict[str, set[str]] = {}

    def learn(self, stylesheet: str) -> None:
        """Only rules for a single class count."""
        first, *commented = stylesheet.lower().split("/*")
        for rule in (first + "".join(part.partition("*/")[2] for part in commented)).split("}"):
            selectors, _, style = rule.rpartition("{")
            # What a style sheet hides, a script or another medium may show.
            if looks := styled(style) - {"hidden"}:
                for selector in selectors.split(","):
                    if found := _SELECTOR.fullmatch(selector.strip()):
                        self._classes.setdefault(found[1], set()).update(looks)

    def of(self, element: Element) -> set[str]:
        looks = {_BY_TAG[element.tag]} if element.tag in _BY_TAG else set()
        if element.attributes:
            looks |= styled(element.get("style").lower())
            looks |= {"hidden"} & element.attributes.keys()
            for name in element.get("class").lower().split():
                looks |= self._classes.get(name, set())
                looks.add(_BY_CLASS.get(name, ""))
            for name in f"{element.get('epub:type')} {element.get('role')}".split():
                looks.add(_BY_MEANING.get(name.removeprefix("doc-"), ""))
        return looks - {""}
