"""A correction beside the print, in each format's own way."""

from __future__ import annotations

from derive.fixing.marking.elements import Html, Tei
from derive.fixing.marking.latex import Latex
from derive.fixing.marking.light import Markdown, Wikitext
from derive.fixing.marking.marker import Marker
from derive.fixing.marking.ocr import Ocr
from derive.reading.formats import format_of

_MARKERS: dict[str, type[Marker]] = {
    "latex": Latex,
    "markdown": Markdown,
    "wikitext": Wikitext,
    "marked_up.tei": Tei,
    "marked_up.html": Html,
    "boxes.alto": Ocr,
    "boxes.hocr": Ocr,
    "boxes.page_xml": Ocr,
}


def marker_for(text: str, name: str, book: list[str], keep_print: bool = False) -> Marker:
    """`book` has the paths of all the files that are read together with this one."""
    kind = format_of(text, name)
    # Only LaTeX takes in other files, and these may have any suffix.
    if any(format_of("", path) == "latex" for path in book):
        kind = "latex"
    return _MARKERS.get(kind, Marker)(text, name, book, keep_print)
