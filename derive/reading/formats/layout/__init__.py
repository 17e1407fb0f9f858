"""The layout JSON of MinerU, Marker and Docling. Each tool's module finds the blocks of its pages."""

from __future__ import annotations

from itertools import islice

from derive.basics import limits
from derive.errors import DeriveError
from derive.reading.document import Document
from derive.reading.formats.layout import docling, marker, mineru
from derive.reading.formats.layout.blocks import set_down
from derive.reading.formats.layout.located_json import escaper, load
from derive.reading.formats.sheet import Sheet


def read(content: str, name: str) -> Document:
    root = load(content, name)
    tool = next((tool for tool in (docling, marker, mineru) if tool.wrote(root)), None)
    if tool is None:
        raise DeriveError(
            f"{name}:1: this JSON has no pages or blocks of MinerU, Marker or Docling"
        )
    blocks = list(islice(tool.blocks(root), limits.BLOCKS + 1))
    if len(blocks) > limits.BLOCKS:
        raise DeriveError(f"{name}:1: this JSON has more than {limits.BLOCKS:,} blocks; split it")
    sheet = Sheet(name)
    sheet.begin(content, escaper(content, is_html=tool is marker))
    set_down(blocks, content, sheet)
    return sheet.finish()
