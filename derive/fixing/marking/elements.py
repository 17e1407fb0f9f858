"""In TEI, <choice> with <sic> and <corr>. In HTML, <del> and <ins>."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from functools import cached_property, partial
from typing import ClassVar

from derive.claims import Claim
from derive.fixing.marking.formulas import tex_stretch, underset, undersets
from derive.fixing.marking.marker import Mark, Marker, Stretch
from derive.reading.formats.marked_up.parsing import parse
from derive.reading.formats.marked_up.remarks import Remarks
from derive.reading.formats.marked_up.tree import Element
from derive.reading.tokens import Splice

_ID = re.compile(r"""\s(?:xml:)?id\s*=\s*(?:"[^"]*"|'[^']*')(?=[^<>]*>)""")
_PREFIX = re.compile(r"<([\w.-]+:)?")
_DELETION = re.compile(r'<del class="sic">(.*?)</del><ins class="corr">(.*?)</ins>', re.S)


def _copy(markup: str) -> str:
    """No id may occur twice."""
    return _ID.sub("", markup)


def _words(markup: str) -> str:
    """What it shows, with its scripts as TeX."""
    markup = re.sub(
        r"<su([bp])>(.*?)</su[bp]>", lambda m: "_^"[m[1] == "p"] + f"{{{m[2]}}}", markup
    )
    return html.unescape(re.sub(r"<[^<>]*>", "", markup)).strip().strip("$")


def _mark(start: int, end: int, printed: str, corrected: str) -> Mark:
    """Of MathML, whose signs make no sense without their tags, only those that differ."""
    old, new = (re.findall(r">([^<>]*)<", each) for each in (printed, corrected))
    if re.search(r"<(?:\w+:)?math\b", printed) and len(old) == len(new):
        pairs = [(a, b) for a, b in zip(old, new, strict=True) if a != b]
        printed, corrected = (" … ".join(pair[side] for pair in pairs) for side in (0, 1))
    return Mark(start, end, _words(printed), _words(corrected))


def deleted_and_inserted(printed: str, corrected: str) -> str:
    return f'<del class="sic">{_copy(printed)}</del><ins class="corr">{corrected}</ins>'


def deletions(text: str) -> Iterator[Mark]:
    return (_mark(*found.span(), found[1], found[2]) for found in _DELETION.finditer(text))


class _Tree(Marker):
    IS_HTML: ClassVar[bool] = False

    @cached_property
    def root(self) -> Element:
        return parse(self.text, self.name, Remarks(), self.IS_HTML)

    def around(self, splice: Splice) -> list[Element]:
        """The elements that hold it, from the outside in."""
        path = [self.root]
        while inner := [
            each for each in path[-1].elements if each.start < splice.start <= splice.end < each.end
        ]:
            path.append(inner[0])
        return path


class Html(_Tree):
    IS_HTML = True

    def marks(self) -> Iterator[Mark]:
        yield from deletions(self.text)
        yield from undersets(self.text)

    def stretch(self, splice: Splice, claim: Claim) -> Stretch | None:
        if self.is_tex(splice):
            return tex_stretch(self, splice, claim, underset)
        math = next((each for each in self.around(splice) if each.tag == "math"), None)
        start, end = (math.start, math.end) if math else self.whole_numbers(splice)
        return Stretch(start, end, deleted_and_inserted)


class Tei(_Tree):
    def _prefix(self, element: Element) -> str:
        found = _PREFIX.match(self.text, element.start)
        return (found[1] or "") if found else ""

    def _source(self, element: Element) -> str:
        return self.text[element.start : element.end]

    def marks(self) -> Iterator[Mark]:
        for choice in self.root.find("choice") if "corr" in self.text else ():
            if (sic := choice.child("sic")) and (corr := choice.child("corr")):
                yield _mark(choice.start, choice.end, self._source(sic), self._source(corr))

    def flagged(self, splice: Splice) -> Stretch | None:
        path = self.around(splice) if "sic" in self.text else []
        for parent, sic in zip(path, path[1:], strict=False):
            if sic.tag == "sic":
                form = partial(_beside_sic, self._prefix(sic), parent.tag == "choice")
                return Stretch(sic.start, sic.end, form)
        return None

    def stretch(self, splice: Splice, claim: Claim) -> Stretch | None:
        path = self.around(splice)
        if any(each.tag == "tei.2" for each in path):
            return None  # TEI P4 has no <choice>.
        # These can hold no <choice>, so it holds them.
        whole = next((each for each in path if each.tag in ("formula", "math", "g", "c")), None)
        start, end = (whole.start, whole.end) if whole else self.whole_numbers(splice)
        parent = path[path.index(whole) - 1] if whole else path[-1]
        return Stretch(start, end, partial(_choice, self._prefix(parent)))


def _tagged(prefix: str, tag: str, content: str) -> str:
    return f"<{prefix}{tag}>{content}</{prefix}{tag}>"


def _choice(prefix: str, printed: str, corrected: str) -> str:
    both = _tagged(prefix, "sic", _copy(printed)) + _tagged(prefix, "corr", corrected)
    return _tagged(prefix, "choice", both)


def _beside_sic(prefix: str, is_in_choice: bool, sic: str, edited: str) -> str:
    both = sic + _tagged(prefix, "corr", _copy(edited[edited.index(">") + 1 : edited.rindex("<")]))
    return both if is_in_choice else _tagged(prefix, "choice", both)
