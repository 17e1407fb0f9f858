"""Files to prose, formulas and tables, with their places. Each format has a module with `read`."""

from __future__ import annotations

import os
import re
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from derive.basics.places import (
    CONTAINERS,
    JSON_LINES,
    READ_AS_SCANS,
    SIDE_SUFFIXES,
    SUFFIXES,
    is_front_matter,
    is_packed,
)
from derive.basics.regexes import regex
from derive.reading.formats import unread

if TYPE_CHECKING:
    from derive.reading.document import Document

_FORMATS = {suffix: name for name, suffixes in SUFFIXES.items() for suffix in suffixes.split()}
_SIDE = {suffix: name for name, suffixes in SIDE_SUFFIXES.items() for suffix in suffixes.split()}
ARCHIVE_SUFFIXES = (".epub", ".docx", ".xlsx", ".xlsm", ".xltx", ".ods", ".ots")
DOCUMENT_SUFFIXES = (*_FORMATS, *CONTAINERS, *_SIDE, *JSON_LINES)
_FORMATS |= _SIDE
_BY_CONTENT = (*CONTAINERS, *JSON_LINES)

_ROOTS = {
    "marked_up.tei": "tei teicorpus tei.2",
    "marked_up.html": "html math",
    "marked_up.jats": "article book book-part book-part-wrapper pmc-articleset",
    "marked_up.cnxml": "document",
    "boxes.alto": "alto",
    "boxes.page_xml": "pcgts",
    "boxes.djvu": "djvuxml",
    "boxes.mets": "mets",
}
_HOCR = regex(r"""<\w+\s[^<>]{0,2000}?class=["']?ocr_page\b""")
_ABBYY = regex(r"<(?:\w+:)?document\s[^<>]{0,2000}?(?:abbyy\.com|FineReader)")
_ROOT = regex(r"<(?![?!])(?:[\w.-]+:)?([\w.-]+)")
_COMMENT = regex(r"<!--.{0,20000}?-->|<!ENTITY[^>]{0,2000}>", re.S)
_LAYOUT_KEY = regex(
    r'"(?:pdf_info|page_idx|text_level|(?:paragraph|title|math)_content|block_type|DoclingDocument)"'
)
#: Of a notebook, olmOCR, Mistral, PaddleOCR, dots.ocr and Mathpix.
_SIDE_KEY = regex(
    r'"(?:cell_type|pdf_page_numbers|parsing_res_list|rec_texts|text_display|line_data|confidence_rate)"\s*:'
    r'|"source"\s*:\s*"olmocr"|"id": ?"[0-9a-f]{40}", ?"text":|"markdown"\s*:\s*"|"top_left_x"'
    r'|"category"\s*:\s*"(?:Text|Formula|Table|Title|Section-header|List-item|Picture)"'
)
_TEX = regex(
    r"\$(?=[^$\n]*[=\\^])[^$\n]*+\$(?!\d)|\$\$(?=[^$]*[=\\])|\\\((?=.{1,500}?\\\))|\\\[(?=[^][]*+(?<=\\)\]|\s*\\)"
)
_WIKITEXT = regex(
    r"<math\b[^<>]*+>(?!\s*<)|\{\{(?:math|mvar|s?frac|numblk|rh)\||^==+ ?[^\W\d][^=\n]*+==+\s*?$|^\{\| ?class",
    re.I | re.M,
)
_HEAD = 65_536


def _by_content(head: str) -> str:
    opening = head.lstrip("\ufeff \t\r\n")[:1]
    if opening in ("[", "{") and (_LAYOUT_KEY.search(head) or _SIDE_KEY.search(head)):
        return "layout"
    root = _ROOT.search(_COMMENT.sub("", head)) if opening == "<" else None
    if root and (_HOCR.search(head) or _ABBYY.search(head)):
        return "boxes.hocr" if _HOCR.search(head) else "boxes.abbyy"
    return next((n for n, tags in _ROOTS.items() if root and root[1].lower() in tags.split()), "")


def format_of(content: str, name: str) -> str:
    """The name of the module that reads it; "" for XML or JSON of an unknown kind."""
    suffix = Path(name).suffix.lower()
    if suffix in _BY_CONTENT or is_packed(name):
        is_late = content[:_HEAD].lstrip()[:1] in ("[", "{") and _SIDE_KEY.search(content)
        return "layout" if is_late else _by_content(content[:_HEAD])
    known = _FORMATS.get(suffix, "")
    if known == "marked_up.html" and _HOCR.search(content, 0, _HEAD):
        return "boxes.hocr"
    if known in ("", "plain_text"):
        if unread.is_json(content):
            return format_of(content, "any.json")
        if "\\begin{document}" in content:
            return "latex"
        # OCR tools write their Markdown to .txt too.
        tex, wikitext = (len(signs.findall(content)) for signs in (_TEX, _WIKITEXT))
        marked_up = _by_content(content[:_HEAD])
        if wikitext > tex and (not marked_up or _WIKITEXT.match(content.lstrip())):
            return "wikitext"
        return marked_up or ("markdown" if tex or not known else known)
    return known


def _head_of(path: Path) -> str | None:
    """How a file begins, in any encoding of ASCII. None if it cannot be opened."""
    import gzip
    import zlib

    try:
        if not path.is_file():
            return None
        with gzip.open(path) if is_packed(path.name) else path.open("rb") as file:
            head = file.read(_HEAD).translate(None, bytes(2)).lstrip(b"\xff\xfe")
    except (OSError, EOFError, zlib.error):
        return None
    return head.decode(errors="replace")


def format_at(path: Path) -> str:
    """By its suffix and, for markup, its beginning. "" if it cannot be opened."""
    known = _FORMATS.get(path.suffix.lower(), "")
    if not (
        path.suffix.lower() in _BY_CONTENT or known == "marked_up.html" or is_packed(path.name)
    ):
        return known
    head = _head_of(path)
    return "" if head is None else format_of(head, path.name)


def is_document(path: Path) -> bool:
    """Whether a search of a folder should take the file. One that cannot be opened is taken."""
    suffix = path.suffix.lower()
    if not (suffix in _BY_CONTENT or is_packed(path.name)) or not path.is_file():
        return suffix in _FORMATS
    return bool(format_at(path)) or not os.access(path, os.R_OK)


def is_side_file(path: Path) -> bool:
    """Whether a document is of a kind that is taken only from a folder with no other."""
    if path.suffix.lower() != ".json":
        return path.suffix.lower() in (*_SIDE, *JSON_LINES)
    head = _head_of(path)
    return head is not None and not _LAYOUT_KEY.search(head)


def read_document(
    content: str, name: str, path: Path | None = None, encoding: str | None = None
) -> Document:
    """`path` and `encoding` are needed only to follow a LaTeX file's \\input, or to find pages."""
    kind = format_of(content, name)
    if kind == "latex":
        from derive.reading.formats.latex.scanner import read_latex

        return read_latex(content, name, path, encoding)
    if kind == "markdown":
        from derive.reading.formats.markdown import read_markdown

        return unread.named_if_foreign(read_markdown(content, name), name)
    if kind.startswith("boxes."):
        book: Document = import_module(f"{__name__}.boxes.book").read(content, name, path, encoding)
        return book
    if not kind:
        raise unread.unknown_kind(content, name)
    document: Document = import_module(f"{__name__}.{kind}").read(content, name)
    return document


def open_document(path: Path, name: str, encoding: str | None = None) -> Document:
    """Places name the file as `name`. A file of front matter stands for the document it names."""
    if not is_front_matter(path):
        return _opened(path, name, encoding)
    from derive.reading.formats.in_place import InPlace

    front = InPlace.at(path, name)
    document = front.applied_to(_opened(front.path, front.shown, front.encoding or encoding))
    document.inputs.append(str(path))
    return document


def _opened(path: Path, name: str, encoding: str | None) -> Document:
    from derive.basics.files import STANDARD_INPUT
    from derive.reading.places.encodings import read_text

    if path.is_dir() or path.suffix.lower() in READ_AS_SCANS:
        book: Document = import_module(f"{__name__}.boxes.book").read_scan(path, name, encoding)
        return book
    if not is_packed(path.name):
        unread.refuse_by_opening(path, name)
    if path.suffix.lower() in ARCHIVE_SUFFIXES:
        reader = import_module(f"{__name__}.{_FORMATS[path.suffix.lower()]}")
        document: Document = reader.read_archive(path, name)
        return document
    content, stored = read_text(path, name, encoding)
    # What is piped in includes files from the current folder, as it does for TeX.
    home = Path(name) if name == STANDARD_INPUT else path
    document = read_document(content, name, home, encoding)
    document.notes[:0] = filter(None, [stored.note])
    return document
