"""PaddleOCR, as saved or as its service answers: the blocks of PP-StructureV3 and PaddleOCR-VL, and
the bare lines of PP-OCR.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from derive.reading.formats.boxes.words import Page, Word
from derive.reading.formats.layout.blocks import Block, Kind, box_of, each_alone, labelled
from derive.reading.formats.layout.located_json import Record, String, holding, listed, numbers

_TYPES = {
    Kind.HEADING: "doc_title paragraph_title",
    Kind.DISPLAY: "formula display_formula",
    Kind.MARGIN: "header footer number",
    Kind.FOOTNOTE: "footnote aside_text",
    Kind.FLOAT: "table table_title figure_title chart_title vision_footnote",
}
_KINDS = {name: kind for kind, names in _TYPES.items() for name in names.split()}
#: What they hold is a program, or a model's reading of a picture.
_NOT_PROSE = ("image", "chart", "seal", "algorithm", "header_image", "footer_image")
_WRAPPERS = ("res", "result", "layoutParsingResults", "ocrResults", "prunedResult")


def wrote(root: object) -> bool:
    return any(holding("parsing_res_list", root, _WRAPPERS))


def _block(page: int, size: Sequence[float], record: Record) -> Iterator[Block]:
    name, box = (
        record.string("block_label"),
        box_of(page, numbers(record.get("block_bbox"), 4), size),
    )
    if name not in _NOT_PROSE:
        kind = _KINDS.get(name, Kind.PROSE)
        yield labelled(kind, record.string("block_content"), box, name == "table")


def _page(number: int, record: Record) -> Iterator[Block]:
    size = numbers([record.get("width"), record.get("height")], 2)
    read = partial(_block, record.count("page_index", number) + 1, size)
    yield from each_alone(record.entries("parsing_res_list"), record.start, read)


def blocks(root: object) -> Iterator[Block]:
    for number, page in enumerate(holding("parsing_res_list", root, _WRAPPERS)):
        yield from each_alone([page], 0, partial(_page, number))


def _word(text: object, polygon: object) -> Word | None:
    points = [point for each in listed(polygon) if (point := numbers(each, 2))]
    if not isinstance(text, String) or not points:
        return None
    xs, ys = zip(*points, strict=True)
    return Word(str(text), (min(xs), min(ys), max(xs), max(ys)), text.start, text.end)


def bare_pages(root: object) -> Iterator[Page]:
    """It does not give their size."""
    for index, record in enumerate(holding("rec_texts", root, _WRAPPERS)):
        texts, polygons = listed(record["rec_texts"]), listed(record.get("rec_polys"))
        words = [word for word in map(_word, texts, polygons) if word]
        width, height = (max([1.0, *(word.edges[at] for word in words)]) for at in (2, 3))
        fault = "its texts and their boxes do not match" * (len(words) != len(texts))
        number = record.count("page_index", index) + 1
        yield Page(number, width, height, () if fault else words, fault=fault, is_measured=False)
