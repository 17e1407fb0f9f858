"""Crops of the page images, so that an editor can tell OCR from print."""

from __future__ import annotations

import re
from base64 import b64encode
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, partial
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING

from derive.basics.files import STANDARD_INPUT
from derive.claims import Claim, Work
from derive.reading.scans.images import BadScan, count_frames, open_frame, turned
from derive.reports.desk.sections import FINDINGS, kind_of

if TYPE_CHECKING:
    from PIL.Image import Image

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


def _crop(page: Image, box: tuple[float, ...]) -> Crop:
    """Without a box, the whole page."""
    from PIL import ImageDraw

    scale, edges = _PAGE_PIXELS / max(page.size), box or (0, 0, 1, 1)
    left, top = (max(edges[i] - _MARGINS[i], 0) * page.size[i] for i in (0, 1))
    right, bottom = (min(edges[i + 2] + _MARGINS[i], 1) * page.size[i] for i in (0, 1))
    width, height = (max(round(side * scale), 1) for side in (right - left, bottom - top))
    image = page.resize((width, height), box=(left, top, right, bottom)).convert("RGB")
    if box:
        outline = [
            (edge * page.size[i % 2] - (left, top)[i % 2]) * scale
            + _OUTLINE_GAP * (-1 if i < 2 else 1)
            for i, edge in enumerate(box)
        ]
        ImageDraw.Draw(image).rectangle(outline, outline=_OUTLINE, width=3)
    image.save(stream := BytesIO(), "JPEG", quality=75, optimize=True)
    return Crop(f"data:image/jpeg;base64,{b64encode(stream.getvalue()).decode()}", *image.size)


def _add_crops(path: Path, frame: int, turn: float, claims: list[Claim], scans: Scans) -> None:
    try:
        if not 0 <= frame < count_frames(path):
            scans.notes.append(
                f"{path} has no page {frame + 1}; is it the scan of {claims[0].file}?"
            )
            return
        crop = cache(partial(_crop, turned(open_frame(path, frame), turn)))
        scans.crops |= {claim.id: crop(tuple(claim.box or ())) for claim in claims}
    except (BadScan, ValueError) as error:
        scans.notes.append(f"{path}: the scan cannot be shown: {error}")


def _scan_of_layout(work: Work, is_needed: bool, scans: Scans) -> Path | None:
    """Layout JSON does not name its scan."""
    document = Path(work.file)
    pdf = _pdf_beside(document)
    scans.read += [str(pdf)] if pdf else []
    if pdf and pdf.resolve().parent == document.parent.resolve():
        return pdf
    if is_needed and pdf:
        scans.notes.append(f"{pdf} is not shown, because it is a link that leaves its folder")
    elif is_needed:
        name = _ENDING.sub("", document.stem)
        scans.notes.append(f"{document}: to see crops of the scan, put it beside it as {name}.pdf")
    return None


def crop_scans(works: Iterable[Work]) -> Scans:
    """A scan that is missing or faulty costs only its crops, and a note says so."""
    scans = Scans()
    for work in works:
        if work.file == STANDARD_INPUT or not any(claim.scan_page for claim in work.claims):
            continue
        claims = [claim for claim in work.claims if claim.scan_page and kind_of(claim) in FINDINGS]
        pdf = _scan_of_layout(work, not all(claim.image for claim in claims), scans)
        pages = defaultdict[tuple[Path, int, float], list[Claim]](list)
        for claim in claims:
            if image := claim.image:
                pages[Path(image["path"]), image["frame"], image["turn"]].append(claim)
                scans.read.append(image["path"])
            elif pdf:
                pages[pdf, (claim.scan_page or 0) - 1, 0].append(claim)
        for (path, frame, turn), own in pages.items():
            _add_crops(path, frame, turn, own, scans)
    scans.notes = list(dict.fromkeys(scans.notes))
    return scans
