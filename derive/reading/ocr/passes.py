"""The passes that undo OCR's spelling, in their order."""

from __future__ import annotations

from collections.abc import Mapping

from derive.reading.document import Document
from derive.reading.notation import DECIMAL_MARKS
from derive.reading.ocr.operands import gather_operands
from derive.reading.ocr.spelling import close_up


def mend_ocr(document: Document, overrides: Mapping[str, str]) -> None:
    """Change the document's formulas in place, before its conventions are inferred from them."""
    stated = {**document.notation.settings, **overrides}
    close_up(document, stated.get("language", ""), DECIMAL_MARKS.get(stated.get("decimal", ""), ""))
    gather_operands(document)
