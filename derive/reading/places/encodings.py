"""Bytes to text and back again."""

from __future__ import annotations

import codecs
import re
from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass, replace
from pathlib import Path

from derive.basics import limits
from derive.basics.files import is_same_file
from derive.basics.places import is_packed
from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.reading.places import east_asian

#: By path, the text that a file is read as having. `fix` checks its edits so before it writes.
DRAFTS: ContextVar[Mapping[str, str]] = ContextVar("drafts")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SCAN_MAGIC = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*", b"AT&TFORM")
SCAN_SUFFIXES = frozenset(".pdf .png .jpg .jpeg .gif .tif .tiff .djvu .jp2 .bmp .webp".split())


_INPUTENC = regex(
    r"^[^%\r\n]*?\\(?:(?:usepackage|RequirePackage)\s*\[([\w, -]{1,60})\]\s*\{inputen[cx]\}"
    r"|inputencoding\{([\w-]{1,20})\})|^%\s*!TeX\s+encoding\s*=\s*([\w-]{1,20})",
    re.M | re.I,
)
_CHARSET = regex(
    r"""(?:\A\s*<\?xml\s[^>]{0,200}?encoding|<meta\s[^>]{0,200}?charset)\s*=\s*["']?([\w.:-]+)""",
    re.I,
)
_OTHER_NAMES = {
    "ansinew": "cp1252",
    "applemac": "mac-roman",
    "x-mac-roman": "mac-roman",
    "macce": "mac-latin2",
    "cp437de": "cp437",
    "decmulti": "latin-1",
}
#: Files that declare the one mostly use the other.
_WIDER = {"iso8859-1": "cp1252", "gb2312": "gbk", "euc_kr": "cp949"}
#: The usual encodings of Western texts, the likeliest first.
_WESTERN = ("cp1252", "cp437", "cp850", "mac-roman")
_LETTERS = "äöüßéèêàâçîïôûùëáíóúñãõòìåæøœ"
_SIGNS = "×÷·±²³¹°½¼¾µ§£¢¥€√∞≈≠≤≥≡∫∑∏∂π∙ⁿ¬–—…«»„“”‘’\xa0"
#: Two or more bytes of UTF-8 that are hardly an accident of another encoding.
_SURELY_UTF8 = regex("[\xa0-\u017f\u0391-\u03c9\u0410-\u044f\u2000-\u27ff\u3000-\u9fff]")
_STRAY = regex("[\udc80-\udcff]")
_PRIVATE_USE = 0x10FE00
_ADVICE = "if that is wrong, name the encoding with --encoding"


@dataclass(frozen=True)
class Encoding:
    """How a file was stored, so that it can be written back the same way."""

    name: str = "utf-8"
    mark: bytes = b""
    #: The characters that stand for bytes which are not of this encoding, each with its byte.
    strays: tuple[tuple[str, int], ...] = ()
    #: What the user should be told, if anything was guessed.
    note: str = ""

    def encode(self, text: str) -> bytes:
        if not self.strays:
            return self.mark + text.encode(self.name)
        escaped = text.translate({ord(sign): 0xDC00 + byte for sign, byte in self.strays})
        return self.mark + escaped.encode(self.name, "surrogateescape")


def codec_named(name: str) -> str | None:
    """Python's name for an encoding of text, or None if there is no such encoding."""
    try:
        codec = codecs.lookup(_OTHER_NAMES.get(name.lower(), name)).name
        is_faithful = "a\\.+\n".encode(codec).decode(codec) == "a\\.+\n"
    except (LookupError, ValueError):
        return None
    is_escape = re.search("escape|idna|punycode|utf-7|charmap", codec)
    return codec.removesuffix("-sig") if is_faithful and not is_escape else None


def checked_encoding(name: str) -> str:
    if codec := codec_named(name):
        return codec
    raise DeriveError(f"there is no encoding called {name!r}; try cp1252, cp437 or mac-roman")


def latex_encoding(text: str) -> str | None:
    """The encoding that a LaTeX file declares, for itself and the files that it takes in."""
    preamble = text[:200_000].partition("\\begin{document}")[0]
    names = [next(filter(None, groups)) for groups in _INPUTENC.findall(preamble)]
    return _declared(names[-1].split(",")[-1].strip()) if names else None


def _declared(name: str) -> str | None:
    """The bytes themselves tell UTF."""
    codec = codec_named(name)
    if codec is None or codec == "ascii" or codec.startswith("utf"):
        return None
    return _WIDER.get(codec, codec)


def _declared_in(data: bytes, name: str) -> str | None:
    head = data[:200_000].decode("latin-1")
    if name.lower().endswith((".md", ".markdown", ".mmd")):
        return None
    charset = _CHARSET.search(head[:4096])
    return _declared(charset[1]) if charset else latex_encoding(head)


def _with_strays(text: str, codec: str, mark: bytes, name: str) -> tuple[str, Encoding]:
    """Give each byte that could not be decoded a character that occurs nowhere else in the text:
    its own in Windows-1252 if that is free, and otherwise one for private use.
    """
    found = _STRAY.findall(text)
    if not found:
        return text, Encoding(codec, mark)
    strays, present = {}, set(text)
    for byte in sorted({ord(escape) - 0xDC00 for escape in found}):
        sign = bytes([byte]).decode("cp1252", "ignore") if codec == "utf-8" else ""
        spare = (chr(code) for code in range(_PRIVATE_USE + byte, 0xF0000, -256))
        strays[next((c for c in (sign, *spare) if c and c not in present), "\ufffd")] = byte
    line = text.count("\n", 0, text.index(found[0])) + 1
    note = f"{name}:{line}: byte 0x{ord(found[0]) - 0xDC00:02X} is not {codec.upper()}"
    note += f", nor are {len(found) - 1} more" * (len(found) > 1) + "; the rest is read as usual"
    text = text.translate({0xDC00 + byte: sign for sign, byte in strays.items()})
    return text, Encoding(codec, mark, tuple(strays.items()), note)


def _fit(before: str, sign: str, after: str) -> int:
    """How well a character suits its neighbours."""
    in_word = before.isalpha() and after.isalpha()
    if sign in _SIGNS:
        return 0 if in_word and sign not in "’–—\xa0·×" else 2
    if sign.lower() in _LETTERS:
        if sign.isupper() and before.islower():
            return -2
        return 2 if before.isalpha() or after.isalpha() or sign in "àèé" else -1
    if "\u2500" <= sign <= "\u259f" and sign in (before, after):
        return 3
    return -3 if sign == "\ufffd" else 0 if sign.isalpha() else -1


def _is_faithful(data: bytes, codec: str) -> bool:
    """Whether `fix` would write the other bytes back as they are."""
    try:
        return data.decode(codec, "surrogateescape").encode(codec, "surrogateescape") == data
    except UnicodeError:
        return False


def _guess(data: bytes) -> tuple[str, bool]:
    """The likeliest encoding, and whether the text reads well in it."""
    stretches = re.findall(rb"[\0-\x7f]{0,2}(?:[\x80-\xff][\0-\x7f]{0,3})+", data[:2_000_000])
    sample = b" ".join(stretches[:2_000])[:20_000]
    high = sum(byte > 127 for byte in sample)

    def score(codec: str) -> float:
        text = f" {sample.decode(codec, 'replace')} "
        return sum(_fit(*text[i - 1 : i + 2]) for i, sign in enumerate(text) if not sign.isascii())

    scores = {codec: score(codec) for codec in _WESTERN}
    western = max(scores, key=scores.__getitem__)
    eastern = east_asian.scores(sample)
    for codec in sorted(eastern, key=lambda codec: -eastern[codec]):
        if eastern[codec] > max(scores[western], 1.5 * high) and _is_faithful(data, codec):
            return codec, True
    words = [run for run in re.findall(rb"[\x80-\xff]{4,}", sample) if len(set(run)) > 2]
    if 2 * sum(map(len, words)) > high > 20:
        # Whole words of such bytes are another script.
        from charset_normalizer import from_bytes

        if (best := from_bytes(data[:500_000]).best()) and (other := _declared(best.encoding)):
            return other, True
    return western, scores[western] >= high and not re.search(rb"[\xc0-\xff]{3}", sample)


def _decoded(data: bytes, name: str, encoding: str | None) -> tuple[str, Encoding]:
    for mark, codec in _MARKS:
        if data.startswith(mark):
            return _decoded_as(data[len(mark) :], codec, name, mark)
    head = data[:4096]
    if encoding and encoding.startswith("utf-32"):
        return _decoded_as(data, "utf-32-be" if head[:1] == b"\0" else "utf-32-le", name)
    if head.count(0) > len(head) // 4 or (encoding or "").startswith("utf-16"):
        order = "le" if head[1::2].count(0) > head[::2].count(0) else "be"
        return _decoded_as(data, f"utf-16-{order}", name)
    if data.isascii() and (shifting := east_asian.shifting_codec(data)):
        is_read = _is_faithful(data, shifting)
        text, stored = _decoded_as(data, shifting if is_read else "utf-8", name)
        advice = "it was read as such" if is_read else "convert it to UTF-8 to have it all read"
        return text, replace(stored, note=f"{name}:1: it has the escapes of {shifting}; {advice}")
    text = data.decode("utf-8", "surrogateescape")
    strays = 0 if data.isascii() else len(_STRAY.findall(text))
    codec = encoding or ""
    # It takes more evidence to overrule the user than to overrule a guess.
    if not strays or len(_SURELY_UTF8.findall(text)) >= strays * (2 if codec else 0.5):
        return _with_strays(text, "utf-8", b"", name) if strays else (text, Encoding())
    if codec := codec or _declared_in(data, name) or "":
        return _decoded_as(data, codec, name)
    codec, reads_well = _guess(data)
    text, stored = _decoded_as(data, codec, name)
    if codec != "cp1252" or not reads_well:
        line = data.count(b"\n", 0, next(i for i, byte in enumerate(data) if byte > 127)) + 1
        note = f"{name}:{line}: not UTF-8, so it was read as {stored.name}; {_ADVICE}"
        stored = replace(stored, note=note)
    return text, stored


def _decoded_as(data: bytes, codec: str, name: str, mark: bytes = b"") -> tuple[str, Encoding]:
    is_wide = codec.startswith(("utf-16", "utf-32"))
    try:
        text = data.decode(codec, "strict" if is_wide else "surrogateescape")
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        if is_wide and not mark:
            raise DeriveError(f"{name}:1: this is binary data, not text") from None
        raise DeriveError(f"{name}:{line}: marked as {codec}, but {error.reason}") from None
    return _with_strays(text, codec, mark, name)


def decode(data: bytes, name: str, encoding: str | None = None) -> tuple[str, Encoding]:
    """Decode without touching line ends.

    A byte order mark or valid UTF-8 settles it. Otherwise `encoding` does, then what the file
    declares, and last a guess.

    >>> decode(b"12 \\xf6 4 = 3", "dos.md")[0]
    '12 ÷ 4 = 3'
    """
    text, stored = _decoded(data, name, encoding and checked_encoding(encoding))
    if text.count("\0") > 1 + len(text) // 1000:
        raise DeriveError(f"{name}:1: this is binary data, not text")
    return text, stored


def _unpacked(data: bytes, name: str) -> bytes:
    import gzip
    import io
    import zlib

    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise DeriveError(f"{name}: it is damaged, and cannot be unpacked: {error}") from None
    if len(data) > limits.FILE_BYTES:
        raise DeriveError(
            f"{name}: it unpacks to more than {limits.FILE_BYTES >> 20} MiB; "
            "give Derive the book's _djvu.xml or _hocr.html instead"
        )
    return data


def read_text(
    path: Path, name: str | None = None, encoding: str | None = None
) -> tuple[str, Encoding]:
    name = name or str(path)
    try:
        if path.exists() and not path.is_file():
            raise DeriveError(f"{name}: not a regular file")
        if path.stat().st_size > limits.FILE_BYTES:
            raise DeriveError(f"{name}: larger than {limits.FILE_BYTES >> 20} MiB; split it")
        data = path.read_bytes()
    except OSError as error:
        raise DeriveError(f"{name}: cannot be read: {error.strerror}") from None
    if data.startswith(_SCAN_MAGIC) or path.suffix.lower() in SCAN_SUFFIXES:
        raise DeriveError(
            f"{name}: this is a PDF or an image. Derive reads one from a file whose name ends "
            "in .pdf, .png, .jpg, .tif or .jp2, so convert or rename it"
        )
    text, stored = decode(_unpacked(data, name) if is_packed(path.name) else data, name, encoding)
    drafts = (draft for each, draft in DRAFTS.get({}).items() if is_same_file(each, path))
    return next(drafts, text), stored


def declared_by(main: Path) -> str | None:
    """The encoding that the files which `main` takes in were read with, if it declares one."""
    try:
        return latex_encoding(read_text(main)[0])
    except DeriveError:
        return None
