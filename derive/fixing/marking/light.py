"""In wikitext, the SIC template. In Markdown, HTML's own tags."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

from derive.claims import Claim
from derive.fixing.marking.elements import deleted_and_inserted, deletions
from derive.fixing.marking.formulas import tex_stretch, underset, undersets
from derive.fixing.marking.marker import Mark, Marker, Stretch
from derive.reading.tokens import Splice

_SIC = re.compile(r"\{\{\s*SIC\s*\|(?:1=)?([^{}|]*)(?:\|(?:2=)?([^{}|]*))?\}\}")


def _template(printed: str, corrected: str) -> str:
    first, second = ("1=", "2=") if "=" in printed + corrected else ("", "")
    return f"{{{{SIC|{first}{printed}|{second}{corrected}}}}}"


def _with_correction(template: str, edited: str) -> str:
    return _template(_SIC.sub(r"\1", template), _SIC.sub(r"\1", edited))


class Wikitext(Marker):
    def marks(self) -> Iterator[Mark]:
        for found in _SIC.finditer(self.text):
            if found[2]:
                yield Mark(*found.span(), html.unescape(found[1]), html.unescape(found[2]))
        yield from undersets(self.text)

    def flagged(self, splice: Splice) -> Stretch | None:
        for found in _SIC.finditer(self.text):
            if found.start() < splice.start and splice.end < found.end():
                return Stretch(*found.span(), _with_correction)
        return None

    def stretch(self, splice: Splice, claim: Claim) -> Stretch | None:
        if self.is_tex(splice):
            # No template is expanded inside <math>.
            return tex_stretch(self, splice, claim, underset)
        start, end = self.whole_numbers(splice)
        printed, corrected = self.readings(start, end, [splice])
        # With no second argument, the template says that the print is to be read.
        if not corrected.strip() or re.search(r"[{}|]", printed + corrected):
            return None
        return Stretch(start, end, _template)


class Markdown(Marker):
    def marks(self) -> Iterator[Mark]:
        yield from deletions(self.text)
        yield from undersets(self.text)

    def is_tex(self, splice: Splice) -> bool:
        return any(
            formula.start <= splice.start < formula.end
            and (formula.display or self.text[formula.start] in "$\\")
            for formula in self.document.formulas
        )

    def stretch(self, splice: Splice, claim: Claim) -> Stretch | None:
        if self.is_tex(splice):
            return tex_stretch(self, splice, claim, underset)
        start, end = self.whole_numbers(splice)
        is_plain = not re.search(r"[<>\\]", "".join(self.readings(start, end, [splice])))
        return Stretch(start, end, deleted_and_inserted) if is_plain else None
