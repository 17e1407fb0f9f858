"""Crops of the scan that layout JSON was made from, so that OCR can be told from print."""

from __future__ import annotations

import re
from base64 import b64encode
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass, field
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from typing import Any

from derive.basics.files import STANDARD_INPUT
from derive.claims import Claim, Work
from derive.reports.desk.sections import FINDINGS, kind_of

#: What the layout tools add to the name of the PDF.
_ENDING = re.compile(r"_(?:middle|content_list(?:_v2)?)$")
#: Pixels along the page's longer edge: about 200 to the inch, whatever size the PDF claims.
_PAGE_PIXELS = 2200
#: Around a box, as fractions of the page's width and height: two or three lines of print.
_MARGINS = (0.15, 0.045)
_OUTLINE, _OUTLINE_GAP = (217, 119, 6), 8


@dataclass(frozen=True)
class Crop:
    #: A JPEG as a data address.
    address: str
    width: int
    height: int


@dataclass
class Scans:
    #: By the id of the finding.
    crops: dict[str, Crop] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    read: list[str] = field(default_factory=list)


def _pdf_beside(document: Path) -> Path | None:
    """The name comes from the document's own name, never from what it holds."""
    stem = _ENDING.sub("", document.stem)
    names = [f"{document.stem}.pdf", f"{stem}.pdf", f"{stem}.PDF", f"{stem}_origin.pdf"]
    return next((path for name in names if (path := document.with_name(name)).is_file()), None)


def _crop(page: Any, box: tuple[float, ...]) -> Crop:
    """Without a box, the whole page."""
    from PIL import ImageDraw

    size = page.get_size()
    scale = _PAGE_PIXELS / max(size)
    edges = box or (0, 0, 1, 1)
    left, top = (max(edges[i] - _MARGINS[i], 0) * size[i] for i in (0, 1))
    right, bottom = (min(edges[i + 2] + _MARGINS[i], 1) * size[i] for i in (0, 1))
    cut = (left, size[1] - bottom, size[0] - right, top)
    image = page.render(scale=scale, crop=cut, may_draw_forms=False).to_pil().convert("RGB")
    if box:
        outline = [
            (edge * size[i % 2] - (left, top)[i % 2]) * scale + _OUTLINE_GAP * (-1 if i < 2 else 1)
            for i, edge in enumerate(box)
        ]
        ImageDraw.Draw(image).rectangle(outline, outline=_OUTLINE, width=3)
    image.save(stream := BytesIO(), "JPEG", quality=75, optimize=True)
    return Crop(f"data:image/jpeg;base64,{b64encode(stream.getvalue()).decode()}", *image.size)


def _add_crops(pdf: Path, claims: list[Claim], scans: Scans) -> None:
    import pypdfium2

    made: dict[tuple[int, tuple[float, ...]], Crop] = {}
    try:
        with closing(pypdfium2.PdfDocument(pdf)) as document:
            for claim in claims:
                number, box = place = claim.scan_page or 0, tuple(claim.box or ())
                if not 0 < number <= len(document):
                    scans.notes.append(
                        f"{pdf} has no page {number}; is it the scan of {claim.file}?"
                    )
                    continue
                if place not in made:
                    with closing(document[number - 1]) as page:
                        made[place] = _crop(page, box)
                scans.crops[claim.id] = made[place]
    except (pypdfium2.PdfiumError, OSError, ValueError, ZeroDivisionError) as error:
        scans.notes.append(f"{pdf}: the scan cannot be shown: {error}")


def crop_scans(works: Iterable[Work]) -> Scans:
    """A scan that is missing or faulty costs only its crops, and a note says so."""
    scans = Scans()
    for work in works:
        document = Path(work.file)
        if work.file == STANDARD_INPUT or not any(claim.scan_page for claim in work.claims):
            continue
        pdf = _pdf_beside(document)
        scans.read += [str(pdf)] if pdf else []
        claims = [claim for claim in work.claims if claim.scan_page and kind_of(claim) in FINDINGS]
        if not claims:
            continue
        if pdf is None:
            name = _ENDING.sub("", document.stem)
            scans.notes.append(
                f"{document}: to see crops of the scan, put it beside it as {name}.pdf"
            )
        elif pdf.resolve().parent != document.parent.resolve():
            scans.notes.append(f"{pdf} is not shown, because it is a link that leaves its folder")
        elif not (find_spec("pypdfium2") and find_spec("PIL")):
            scans.notes.append(
                f"{pdf}: crops of the scan need the extra `scans`; "
                'in a clone of Derive, run: pip install ".[scans]"'
            )
        else:
            _add_crops(pdf, claims, scans)
    scans.notes = list(dict.fromkeys(scans.notes))
    return scans
