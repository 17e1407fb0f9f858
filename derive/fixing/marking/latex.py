"""In LaTeX, a macro whose arguments are the print and the correction."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from derive.claims import Claim
from derive.errors import DeriveError
from derive.fixing.marking.formulas import calls, tex_stretch
from derive.fixing.marking.marker import Mark, Marker, Stretch
from derive.reading.places.encodings import read_text
from derive.reading.tokens import Splice

_OURS = "\\misprint"
_DEFINITION = re.compile(
    r"^[^%\r\n]*?\\(?:(?:new|provide|DeclareRobust)[cC]ommand\*?\s*\{?|def\s*)(\\[A-Za-z]+)"
    r"\}?\s*(?:\[2\]\s*|#1#2)\{",
    re.M,
)
#: What proofreaders call such a macro. The first is for misprints that the book does not own to.
_NAMES = (r"typo$", r"misprint$", r"\\err(?:at(?:um|a))?$", r"\\(?:sic|corr|correction)$")
_BEGIN = re.compile(r"^(?=[^%\r\n]*\\begin\{document\})", re.M)
_OPENING_COMMENTS = re.compile(r"(?:%[^\r\n]*(?:\r\n?|\n))*")


class Latex(Marker):
    @cached_property
    def _macros(self) -> list[str]:
        """The book's own, the most fitting first."""
        texts = [self.text]
        for path in self.book:
            with suppress(DeriveError):
                texts.append(read_text(Path(path))[0])
        defined = dict.fromkeys(name for text in texts for name in _DEFINITION.findall(text))
        return [name for kind in _NAMES for name in defined if re.search(kind, name, re.I)]

    def marks(self) -> Iterator[Mark]:
        for name in self._macros:
            yield from calls(self.text, re.compile(re.escape(name) + "(?![A-Za-z])"))

    def stretch(self, splice: Splice, claim: Claim) -> Stretch | None:
        macro = next(iter(self._macros), _OURS)
        return tex_stretch(self, splice, claim, lambda old, new: f"{macro}{{{old}}}{{{new}}}")

    def completed(self, text: str) -> str:
        """Each file defines it anew, since a chapter may be set without the others."""
        if next(iter(self._macros), _OURS) != _OURS or _OURS in _DEFINITION.findall(text):
            return text
        is_plain_tex = re.search(r"\\bye\b", text)
        head = f"\\def{_OURS}#1#2" if is_plain_tex else f"\\providecommand{{{_OURS}}}[2]"
        begin, opening = _BEGIN.search(text), _OPENING_COMMENTS.match(text)
        assert opening
        is_used_earlier = begin and begin.start() > text.find(_OURS + "{")
        at = begin.start() if begin and not is_used_earlier else opening.end()
        line_end = next(iter(re.findall(r"\r\n?|\n", text[:10_000])), "\n")
        return f"{text[:at]}{head}{{#2}}% #1 as printed, #2 as corrected{line_end}{text[at:]}"
