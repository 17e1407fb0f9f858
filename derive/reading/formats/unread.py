"""The formats that Derive does not read, each by name and with the way to convert it."""

from __future__ import annotations

import json
import re
import shlex
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from derive.errors import DeriveError

if TYPE_CHECKING:
    from derive.reading.document import Document


class Format(NamedTuple):
    called: str
    #: With {file} for its name, and {stem} for that without the suffix.
    advice: str


def _pandoc(reader: str) -> str:
    return f"convert it with `pandoc -f {reader} -t gfm+tex_math_dollars {{file}} -o {{stem}}.md`"


def _office(suffix: str) -> str:
    return f"save it as .{suffix}, or convert it with `soffice --convert-to {suffix} {{file}}`"


#: Text, in which Derive still finds what is written as in Markdown.
_MARKUP = {
    ".rst .rest": Format("reStructuredText", _pandoc("rst")),
    ".adoc .asciidoc": Format(
        "AsciiDoc", "convert it with `asciidoctor {file}`, and check the HTML"
    ),
    ".org": Format("Org", _pandoc("org")),
    ".typ": Format("Typst", _pandoc("typst")),
    ".textile": Format("Textile", _pandoc("textile")),
    ".dbk .docbook": Format("DocBook", _pandoc("docbook")),
    ".fb2": Format("FictionBook", _pandoc("fb2")),
    ".texi .texinfo": Format("Texinfo", "convert it with `makeinfo --html --no-split {file}`"),
    ".lyx": Format("LyX", "convert it with `lyx --export latex {file}`"),
    ".nb": Format("a Mathematica notebook", "save it as LaTeX"),
    ".fodt": Format("OpenDocument text", _office("docx")),
    ".fods .slk .dif": Format("a spreadsheet in an exchange format", _office("xlsx")),
}
#: A file with one of these suffixes that holds text is read as that text.
_BINARY = {
    ".doc .dot .wpd .wps": Format("an old word processor's document", _office("docx")),
    ".docm .dotx": Format("a Word template or a document with macros", _office("docx")),
    ".odt .ott .sxw": Format("OpenDocument text", _pandoc("odt")),
    ".pages": Format("a Pages document", "export it to Word (.docx)"),
    ".xls .xlsb .xlt .wk1 .dbf": Format("a binary spreadsheet", _office("xlsx")),
    ".numbers": Format("a Numbers spreadsheet", "export it to Excel (.xlsx)"),
    ".ppt .pptx .odp .key": Format("a presentation", _office("pdf")),
    ".djvu .djv": Format("DjVu", "convert it with `ddjvu -format=pdf {file} {stem}.pdf`"),
    ".mobi .azw .azw3": Format(
        "a Kindle book", "convert it with `ebook-convert {file} {stem}.epub`"
    ),
    ".dvi": Format("DVI", "give Derive the LaTeX that it was made from"),
    ".parquet .feather .sqlite .db": Format("a database", "export its tables as CSV"),
    ".zip .gz .bz2 .xz .zst .7z .rar .tar .tgz": Format("a packed file", "unpack it first"),
}
#: These are told by how they begin, under any name.
_OPENINGS = {
    b"{\\rtf": Format("RTF", _office("docx")),
    b"%!PS": Format("PostScript", "convert it with `ps2pdf {file}`"),
    b"AT&TFORM": _BINARY[".djvu .djv"],
    b"\xd0\xcf\x11\xe0": Format(
        "an old or encrypted Office file", "save it as .docx or .xlsx, without a password"
    ),
}
JSON_KINDS = (
    "of JSON, Derive reads Jupyter notebooks and the layout of MinerU, Marker, Docling, olmOCR, "
    "Mistral, PaddleOCR, dots.ocr and Mathpix. Give it the tool's Markdown, or a table as CSV"
)
_XML = (
    "of XML, Derive reads TEI, JATS, CNXML, XHTML, ALTO, PAGE, ABBYY, djvu.xml and METS. "
    "pandoc converts DocBook and others to Markdown"
)
#: Typst spells its signs without a backslash, and groups by round brackets.
_TYPST_MATHS = r"(?<![\\A-Za-z{])[A-Za-z]{2}|[\^_]\(|[\^_]\d\d|/"


def _of_suffix(formats: dict[str, Format], name: str) -> Format | None:
    suffix = Path(name).suffix.lower()
    return next((each for suffixes, each in formats.items() if suffix in suffixes.split()), None)


def _advice(found: Format, name: str) -> str:
    stem = str(Path(name).with_suffix("")) if Path(name).name else name
    return found.advice.format(file=shlex.quote(name), stem=shlex.quote(stem))


def _refusal(found: Format, name: str) -> DeriveError:
    advice = _advice(found, name)
    return DeriveError(f"{name}: this is {found.called}, which Derive does not read; {advice}")


def called(name: str) -> str:
    """What its suffix says that a file is, if that is a format which Derive does not read."""
    others = {".rtf": _OPENINGS[b"{\\rtf"]}
    found = _of_suffix(_MARKUP | _BINARY | others, name)
    return found.called if found else ""


def refuse_by_opening(path: Path, name: str) -> None:
    """A file that cannot be opened gets its message from the reader."""
    head = b""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                head = file.read(4096)
    known = next((each for opening, each in _OPENINGS.items() if head.startswith(opening)), None)
    is_wide_text = head.startswith((b"\xff\xfe", b"\xfe\xff"))
    by_suffix = _of_suffix(_BINARY, name) if 0 in head and not is_wide_text else None
    if found := by_suffix or known:
        raise _refusal(found, name)


def is_json(content: str) -> bool:
    """As a whole or line by line. A link or a macro's group may begin with the same bracket."""
    if not re.match(r'\s*(?:\[\s*)*\{\s*"', content):
        return False
    try:
        rest = content.lstrip()[json.JSONDecoder().raw_decode(content.lstrip())[1] :]
    except (ValueError, RecursionError):
        return False
    return bool(re.match(r'\s*(?:\Z|\{\s*")', rest))


def unknown_kind(content: str, name: str) -> DeriveError:
    is_xml = content.lstrip().startswith("<") or name.lower().endswith(".xml")
    advice = _XML if is_xml else JSON_KINDS
    return DeriveError(f"{name}:1: this is none of the kinds that Derive reads: {advice}")


def named_if_foreign(document: Document, name: str) -> Document:
    """Another markup is read only as far as it is written like Markdown, and the user is told."""
    found = _of_suffix(_MARKUP, name)
    if found is None:
        return document
    texts = [document.sources.text(each.start, each.end) for each in document.formulas]
    is_typst = found.called == "Typst" and any(re.search(_TYPST_MATHS, text) for text in texts)
    if is_typst or not (document.tables or any(re.search(r"[=<>≈\\]", text) for text in texts)):
        raise _refusal(found, name)
    document.notes.append(
        f"{name}: this is {found.called}, of which Derive reads only what is written as in "
        f"Markdown; to have all of it checked, {_advice(found, name)}"
    )
    return document
