"""Derive's own OCR: images, the engine, the cache of pages, and the guards."""

import os
import struct
import sys
import zlib
from contextlib import closing
from importlib.util import find_spec

import numpy as np
import pytest

from derive.basics import limits
from derive.errors import DeriveError
from derive.reading.formats import open_document
from derive.reading.formats.boxes.words import Page
from derive.reading.scans import images, kept
from derive.reading.scans.means import MEANS, Means
from derive.reading.scans.pages import read_pages
from derive.running.jobs import Job
from derive.running.supervisor import ForScans, Supervisor
from tests.drawn import drawn

Image = pytest.importorskip("PIL.Image")
needs_ocr = pytest.mark.skipif(not find_spec("rapidocr"), reason="needs the extra `ocr`")
TABLE = [
    ["1", "12.50", "-3.2"],
    ["7", "8.04", "+0.9"],
    ["11", "96.13", "-41.7"],
    ["0", "5.68", "2"],
]


def read(*paths, frames=1, **means):
    blanks = [Page(1, 1, 1, (), path, frame) for path in paths for frame in range(frames)]
    token = MEANS.set(Means(**{"cores": 1} | means))
    try:
        return list(read_pages(blanks))
    finally:
        MEANS.reset(token)


def saved(folder, name, first, *more, **options):
    first.save(path := folder.path / name, **options, **({"append_images": more} if more else {}))
    return path


def texts(page):
    return [word.text.replace("−", "-").replace("–", "-") for word in page.words]


def cells(page, column=130):
    """In reading order, by the middles of their boxes."""
    top = min(word.edges[1] for word in page.words)
    places = [((w.edges[3] - top) // 39, w.edges[2] // column) for w in page.words]
    return [text for _, text in sorted(zip(places, texts(page), strict=True))]


@needs_ocr
@pytest.mark.parametrize("turn", [3, 90, 178])
def test_a_ruled_table_is_straightened_and_read(folder, turn):
    page = drawn(TABLE, is_ruled=True).rotate(turn, Image.BICUBIC, expand=True, fillcolor=240)
    (found,) = read(saved(folder, "p.png", page))
    assert abs((found.turn + turn + 180) % 360 - 180) < 1
    assert cells(found) == sum(TABLE, [])
    grey = np.asarray(images.picture(found))
    assert grey.shape == (found.height, found.width)
    for word in found.words:
        assert len(word.glyphs) == len(word.text)
        assert all(
            grey[top:bottom, left:right].min() < 140 for left, top, right, bottom in word.glyphs
        )


@needs_ocr
def test_a_raised_point_stays_raised(folder):
    from PIL import ImageDraw

    page = drawn(["9 093"])
    ImageDraw.Draw(page).ellipse((48, 46, 52, 50), 20)
    assert texts(*read(saved(folder, "p.png", page))) == ["9·093"]


@needs_ocr
def test_plus_signs_that_touch_are_no_rule(folder):
    from PIL import ImageDraw

    page = drawn([[cell] for cell in ("25", "38", "46", "70", "93")], column=80)
    pen = ImageDraw.Draw(page)
    pen.line((50, 32, 50, 220), 20, 2)
    for middle in range(48, 220, 39):
        pen.line((38, middle, 63, middle), 20, 2)
    assert "".join(cells(*read(saved(folder, "p.png", page)), 40)) == "+25+38+46+70+93"


@needs_ocr
def test_the_engine_is_loaded_without_what_could_use_the_network(folder):
    assert texts(*read(saved(folder, "p.png", drawn(["125"])))) == ["125"]
    assert "rapidocr" not in sys.modules
    assert os.environ["ORT_DISABLE_TELEMETRY"] == "1"


@pytest.mark.parametrize("kind", ["jp2", "sideways.jpg", "sideways.tif", "deep.tif", "clear.png"])
def test_each_kind_of_image_gives_the_same_page(folder, kind):
    page, options = drawn(["125"]), {}
    stored, grey = page, np.asarray(page).astype(int)
    if kind.startswith("sideways"):
        (exif := Image.Exif())[0x0112] = 6
        stored, options = page.transpose(Image.ROTATE_90), {"exif": exif}
    elif kind == "deep.tif":
        stored = Image.fromarray((grey * 257).astype(np.uint16))
    elif kind == "clear.png":
        stored = Image.merge("LA", (Image.new("L", page.size), page.point(lambda v: 255 - v)))
    found = np.asarray(images.open_frame(saved(folder, f"p.{kind}", stored, **options)))
    assert found.shape == grey.shape
    assert abs(found - grey).max() < 70


@needs_ocr
@pytest.mark.parametrize("name", ["book.tif", "book.pdf"])
def test_an_interrupted_book_goes_on_where_it_stopped(folder, monkeypatch, name):
    from derive.reading.scans import engine

    pages = [drawn([text], column=0).crop((0, 0, 1600, 100)) for text in ("125", "340", "768")]
    path = saved(folder, name, *(page.point(lambda v: v or 240) for page in pages), save_all=True)
    calls, read_page, cache = [], engine.read_page, folder.path / "cache"
    monkeypatch.setattr(engine, "read_page", lambda *a: calls.append(1) or read_page(*a))

    def interrupt(done, total):
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        read(path, frames=3, cache=cache, report=interrupt)
    assert len(calls) == 2
    whole = read(path, frames=3, cache=cache)
    assert ([texts(page) for page in whole], len(calls)) == ([["125"], ["340"], ["768"]], 3)
    next(cache.iterdir()).write_text("damaged")
    assert (read(path, frames=3, cache=cache), len(calls)) == (whole, 4)
    monkeypatch.setattr(kept, "_engine", lambda: b"newer")
    assert (read(path, cache=cache), len(calls)) == (whole[:1], 5)


@needs_ocr
def test_a_worker_reads_a_scan_and_tells_its_progress(folder):
    path, told = saved(folder, "p.png", drawn(["The load is 475 + 725 = 1200 pounds."])), []
    scans = ForScans(2, str(folder.path / "pages"), lambda _, *pages: told.append(pages))
    with closing(Supervisor(1, scans)) as supervisor:
        (work,) = supervisor.run(Job(str(path), "p.png", "p", []))["works"]
    assert [claim["verdict"] for claim in work["claims"]] == ["proved"]
    assert (0, 1) in told and told[-1] == (0, 0)
    assert len(os.listdir(folder.path / "pages")) == 1


@pytest.mark.parametrize(("flags", "is_kept"), [((), True), (("--no-cache",), False)])
def test_no_cache_keeps_no_page(folder, in_process, monkeypatch, flags, is_kept):
    given = []
    monkeypatch.setattr("derive.running.runner.ForScans", lambda *a: given.append(ForScans(*a)))
    folder.write("a.md", "$1 + 1 = 2$")
    assert folder.verdicts("a.md", *flags) == ["proved"]
    assert bool(given[0].cache) == is_kept


@needs_ocr
def test_a_bad_or_blank_page_costs_only_itself(folder, monkeypatch):
    good = saved(folder, "1.png", drawn(["125"]))
    cut = folder.write("2.png", good.read_bytes()[:200])
    blanks = [saved(folder, f"blank{n}.png", Image.new("L", (n, n), n)) for n in (1, 255)]
    crowded = saved(folder, "3.png", drawn(["1234567890 1234567890"]))
    monkeypatch.setattr(limits, "PAGE_LETTERS", 10)
    pages = read(cut, crowded, *blanks, good)
    assert "damaged" in pages[0].fault and "more marks" in pages[1].fault
    assert [(texts(page), page.fault) for page in pages[2:]] == [([], ""), ([], ""), (["125"], "")]


def png(side):
    """Only the beginning of one."""
    chunks = (b"IHDR" + struct.pack(">IIBBBBB", side, side, 1, 0, 0, 0, 0), b"IDAT")
    sealed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(sealed)


def pdf(side=1, trailer=""):
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        "<</Type/Page/Parent 2 0 R/MediaBox[0 0 9 9]/Contents 4 0 R/Resources<</XObject<</I 5 0 R>>>>>>",
        "<</Length 20>>stream\n9 0 0 9 0 0 cm /I Do\nendstream",
        f"<</Subtype/Image/Width {side}/Height {side}/BitsPerComponent 8/ColorSpace/DeviceGray"
        "/Length 1>>stream\nx\nendstream",
    ]
    body = "".join(f"{n} 0 obj\n{each}\nendobj\n" for n, each in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer\n<</Root 1 0 R{trailer}>>\n%%EOF"


LOCK = f"/Encrypt<</Filter/Standard/V 1/R 2/P -4/O({'o' * 32})/U({'u' * 32})>>/ID[(a)(a)]"


@needs_ocr
@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("large.png", png(11_000), "limit of 100,000,000 pixels"),
        ("huge.png", png(60_000), "limit of 100,000,000 pixels"),
        ("huge.pdf", pdf(60_000), "limit of 100,000,000 pixels"),
        ("locked.pdf", pdf(trailer=LOCK), "the PDF is encrypted"),
        ("cut.pdf", pdf()[:60], "the PDF is damaged"),
        ("empty.tif", "", "it is damaged"),
        ("other.png", "%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n", "is no PNG"),
    ],
    ids=lambda each: each if isinstance(each, str) and each[-4:-3] == "." else "",
)
def test_a_file_is_refused_with_the_cause(folder, name, content, cause):
    with pytest.raises(DeriveError, match=f"^{name}.*{cause}"):
        open_document(folder.write(name, content), name)


@pytest.mark.parametrize("layers", [1, 2])
def test_a_pdf_is_unpacked_only_up_to_the_limit(folder, monkeypatch, layers):
    packed = b" " * 3 * 2**20
    for _ in range(layers):
        packed = zlib.compress(packed)
    extra = b"6 0 obj<</Filter[%b]>>stream\n%b\nendstream\n" % (b"/FlateDecode" * layers, packed)
    path = folder.write("b.pdf", pdf().encode().replace(b"trailer", extra + b"endobj\ntrailer"))
    assert images.count_frames(path) == 1
    monkeypatch.setattr(limits, "PDF_STREAM_BYTES", 2 * 2**20)
    with pytest.raises(DeriveError, match="unpacks to more than the limit of 2 MiB"):
        images.count_frames(path)


def test_too_many_pages_are_refused(folder, monkeypatch):
    path = saved(folder, "b.tif", *[Image.new("1", (9, 9))] * 3, save_all=True)
    assert images.count_frames(path) == 3
    monkeypatch.setattr(limits, "PAGES", 2)
    with pytest.raises(DeriveError, match="limit of 2 pages"):
        images.count_frames(path)


def test_the_missing_extra_is_named(folder, monkeypatch):
    path = saved(folder, "p.png", drawn(["125"]))
    monkeypatch.setattr(images, "find_spec", lambda name: name == "PIL")
    with pytest.raises(DeriveError, match=r'needs the extra `ocr`.*pip install "\.\[ocr\]"'):
        open_document(path, "p.png")
