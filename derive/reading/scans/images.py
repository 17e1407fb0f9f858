"""Open one page of an image file or a PDF, within the limits."""

from __future__ import annotations

import math
import os
import threading
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from derive.basics import limits
from derive.errors import DeriveError
from derive.reading.formats.boxes.words import Page
from derive.reading.scans.streams import has_oversized_stream

if TYPE_CHECKING:
    from PIL.Image import Image

#: No other decoder of Pillow gets to see a file, whatever it holds.
_DECODERS = ("PNG", "JPEG", "TIFF", "JPEG2000")
#: A larger page is scaled down to this. It is A3 at 350 to the inch.
WORKING_PIXELS = 24_000_000
#: Pixels along the longer edge of a PDF's page: where it is no scan, and the least where it is.
_DRAWN_EDGE, _LEAST_EDGE = 3300, 1600
#: PDFium must not be called from two threads, and only one page is to be held at full size.
_DECODING = threading.RLock()


class BadScan(DeriveError):
    """Gives only the cause. The caller knows what the file is called."""


def require(extra: str, purpose: str, *modules: str) -> None:
    if not all(map(find_spec, modules)):
        raise BadScan(
            f'{purpose} needs the extra `{extra}`; in a clone of Derive, run: pip install ".[{extra}]"'
        )


def _is_pdf(path: Path) -> bool:
    try:
        if not path.is_file():
            raise BadScan("it is no regular file" if path.exists() else "there is no such file")
        if os.path.getsize(path) > limits.SCAN_BYTES:
            raise BadScan(f"it is larger than the limit of {limits.SCAN_BYTES >> 30} GiB")
        with path.open("rb") as file:
            return b"%PDF-" in file.read(1024) or path.suffix.lower() == ".pdf"
    except OSError as error:
        raise BadScan(f"cannot be read: {error.strerror}") from None


@contextmanager
def opened_pdf(path: Path) -> Iterator[Any]:
    require("scans", "reading a PDF", "pypdfium2", "PIL")
    import pypdfium2

    try:
        with _DECODING, closing(pypdfium2.PdfDocument(path)) as document:
            yield document
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower() or "security" in str(error).lower():
            raise BadScan("the PDF is encrypted; save a copy without a password") from None
        raise BadScan(f"the PDF is damaged: {error}") from None


@contextmanager
def _opened_image(path: Path) -> Iterator[Image]:
    require("ocr", "reading an image", "PIL")
    from PIL import Image, UnidentifiedImageError

    try:
        with (
            _DECODING,
            warnings.catch_warnings(action="ignore"),
            # Given a path, Pillow garbles an unpacked TIFF that is stored sideways.
            path.open("rb") as file,
            Image.open(file, formats=_DECODERS) as image,
        ):
            yield image
    except BadScan:
        raise
    except Image.DecompressionBombError:
        raise _too_large("the image has") from None
    except UnidentifiedImageError:
        raise BadScan("it is damaged, or is no PNG, JPEG, TIFF or JPEG 2000 image") from None
    except MemoryError:
        raise BadScan("the image is too large for the memory") from None
    except Exception as error:  # Pillow's decoders raise errors of many kinds.
        raise BadScan(f"the image is damaged: {error}") from None


def _too_large(subject: str) -> BadScan:
    return BadScan(f"{subject} more than the limit of {limits.PAGE_PIXELS:,} pixels")


def count_frames(path: Path) -> int:
    """Its number of pages. A file that cannot be opened, or has too many, is refused."""
    if _is_pdf(path):
        with opened_pdf(path) as document:
            count = len(document)
        if has_oversized_stream(path):
            most = limits.PDF_STREAM_BYTES >> 20
            raise BadScan(f"a part of the PDF unpacks to more than the limit of {most} MiB")
    else:
        with _opened_image(path) as image:
            # The further frames of other formats are previews or an animation.
            count = _tiff_frames(image) if image.format == "TIFF" else 1
    if count > limits.PAGES:
        raise BadScan(f"it has more than the limit of {limits.PAGES:,} pages")
    return count


def _tiff_frames(image: Image) -> int:
    for count in range(1, limits.PAGES + 1):
        try:
            image.seek(count)
        except EOFError:
            return count
        except Exception:
            # The damaged page counts, so that it gets its own message.
            return count + 1
    return limits.PAGES + 1


def _rendered(page: Any) -> Image:
    """A scan is drawn at its own resolution, whatever size the PDF claims for it."""
    from pypdfium2.raw import FPDF_PAGEOBJ_IMAGE

    width, height = page.get_size()
    if min(width, height) <= 0:
        raise BadScan("the page has no area")
    scales = []
    for image in page.get_objects([FPDF_PAGEOBJ_IMAGE]):
        pixels = math.prod(image.get_px_size())
        if pixels > limits.PAGE_PIXELS:
            raise _too_large("an image on the page has")
        left, bottom, right, top = image.get_bounds()
        if (area := (right - left) * (top - bottom)) > width * height / 2:
            scales.append(math.sqrt(pixels / area))
    longer = max(width, height)
    scale = max(*scales, _LEAST_EDGE / longer) if scales else _DRAWN_EDGE / longer
    scale = min(scale, math.sqrt(WORKING_PIXELS / (width * height)), 20_000 / longer)
    with closing(page.render(scale=scale, grayscale=True, may_draw_forms=False)) as bitmap:
        drawn: Image = bitmap.to_pil().convert("L")
    return drawn


def _grey(image: Image) -> Image:
    from PIL import Image

    if image.mode.startswith(("I", "F")):
        # Pillow would clip sixteen bits to eight.
        deep = image.convert("F")
        brightest: Any = deep.getextrema()[1]
        return deep.point(lambda value: value * (255 / (brightest or 1))).convert("L")
    if image.has_transparency_data:
        both = image.convert("LA" if image.mode in ("L", "LA", "RGBA") else "RGBA")
        paper = Image.new("L", image.size, 255)
        paper.paste(both.convert("L"), mask=both.getchannel("A"))
        return paper
    return image.getchannel("L") if image.mode == "LAB" else image.convert("L")


def open_frame(path: Path, frame: int = 0) -> Image:
    """One page, counted from 0, in shades of grey and the way up that the file says."""
    if _is_pdf(path):
        with opened_pdf(path) as document:
            if frame >= len(document):
                raise BadScan(f"the PDF has no page {frame + 1}")
            with closing(document[frame]) as page:
                return _rendered(page)
    with _opened_image(path) as image:
        from PIL import ImageOps
        from PIL.Image import Resampling

        image.seek(frame)
        if image.width * image.height > limits.PAGE_PIXELS:
            raise _too_large("the image has")
        if image.format == "JPEG2000" and image.width * image.height > 2 * WORKING_PIXELS:
            # Its decoder takes 16 bytes for a pixel.
            setattr(image, "reduce", 1)  # noqa: B010
        ImageOps.exif_transpose(image, in_place=True)
        grey = _grey(image)
    scale = math.sqrt(WORKING_PIXELS / (grey.width * grey.height))
    size = (math.ceil(grey.width * scale), math.ceil(grey.height * scale))
    return grey.resize(size, Resampling.LANCZOS) if scale < 1 else grey


def turned(image: Image, degrees: float) -> Image:
    """Anticlockwise about its centre. It grows, so that no corner is lost."""
    from PIL import ImageStat
    from PIL.Image import Resampling

    if not degrees:
        return image
    paper = ImageStat.Stat(image).median[0]
    return image.rotate(degrees, Resampling.BICUBIC, expand=True, fillcolor=paper)


def picture(page: Page) -> Image:
    """The grey image in which the page's boxes lie, once they are scaled to its size."""
    if page.image is None:
        raise BadScan("the page has no image")
    return turned(open_frame(page.image, page.frame), page.turn)
