"""A ZIP archive whose members are read in memory, within limits. Nothing is unpacked to disk."""

from __future__ import annotations

import io
import posixpath
import re
import unicodedata
import zlib
from contextlib import suppress
from pathlib import Path
from urllib.parse import unquote
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from derive.basics import limits
from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.reading.formats.marked_up.parsing import count_signs, parse
from derive.reading.formats.marked_up.remarks import Remarks
from derive.reading.formats.marked_up.tree import Element
from derive.reading.places.encodings import decode

_DIRECTORY_ENTRY = b"PK\x01\x02"
_OUTSIDE = regex(r"^[/\\]|^[A-Za-z][\w+.-]*:|(?:^|[/\\])\.\.(?:[/\\]|$)")
_DAMAGE = (BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError, RuntimeError)
#: Anything smaller may be packed as tightly as it likes.
_HARMLESS_BYTES = 2**20


class Damaged(DeriveError):
    """One member cannot be read, but the others may."""


class Archive:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self._bytes = self._signs = 0
        # The count comes first, since even listing millions of members takes long.
        if data.count(_DIRECTORY_ENTRY) > limits.ARCHIVE_MEMBERS:
            raise self._refusal(f"it has more than {limits.ARCHIVE_MEMBERS:,} members")
        try:
            self._zip = ZipFile(io.BytesIO(data))
        except _DAMAGE:
            raise DeriveError(
                f"{name}:1: this is not a ZIP archive, or it is cut off or encrypted"
            ) from None
        members = self._zip.infolist()
        self.members = {member.filename: member for member in members}
        self._spellings = {_folded(name): name for name in self.members}
        for member in members:
            if _OUTSIDE.search(member.filename):
                raise self._refusal(f"the path {member.filename[:200]!r} leads out of it")
            if member.file_size > max(_HARMLESS_BYTES, member.compress_size * limits.ARCHIVE_RATIO):
                raise self._refusal(
                    f"{member.filename[:200]!r} unpacks to more than {limits.ARCHIVE_RATIO} times "
                    "its size"
                )
        if sum(member.compress_size for member in members) > len(data):
            raise self._refusal("its members overlap, or their headers are false")
        if sum(member.file_size for member in members) > limits.ARCHIVE_UNPACKED_BYTES:
            raise self._refusal(
                f"it unpacks to more than {limits.ARCHIVE_UNPACKED_BYTES >> 20} MiB"
            )

    @classmethod
    def at(cls, path: Path, name: str) -> Archive:
        try:
            if path.exists() and not path.is_file():
                raise DeriveError(f"{name}: not a regular file")
            if path.stat().st_size > limits.ARCHIVE_BYTES:
                raise DeriveError(f"{name}: larger than {limits.ARCHIVE_BYTES >> 20} MiB; split it")
            return cls(path.read_bytes(), name)
        except OSError as error:
            raise DeriveError(f"{name}: cannot be read: {error.strerror}") from None

    def _refusal(self, cause: str) -> DeriveError:
        return DeriveError(f"{self.name}:1: the archive is refused: {cause}")

    def text(self, member: str) -> str:
        place, header = f"{self.name}:{member}", self.members.get(member)
        if header is None:
            cause = "leads out of" if _OUTSIDE.search(member) else "is missing from"
            raise Damaged(f"{self.name}:1: {member[:200]!r} {cause} the archive")
        # Other methods unpack all at once, whatever size is asked for.
        if header.compress_type not in (ZIP_STORED, ZIP_DEFLATED) or header.flag_bits & 1:
            raise Damaged(f"{place}:1: it is encrypted, or packed by another method than deflate")
        self._bytes += header.file_size
        if self._bytes > limits.FILE_BYTES:
            raise self._refusal(f"its text unpacks to more than {limits.FILE_BYTES >> 20} MiB")
        try:
            with self._zip.open(header) as file:
                data = file.read(header.file_size + 1)
        except _DAMAGE:
            raise Damaged(
                f"{place}:1: it is damaged, or not of the size that its header gives"
            ) from None
        try:
            text = decode(data, place)[0]
        except DeriveError as error:
            raise Damaged(str(error)) from None
        self._signs += count_signs(text)
        if self._signs > limits.MARKUP_SIGNS:
            raise self._refusal(f"it has more than {limits.MARKUP_SIGNS:,} tags and entities")
        return text

    def tree(self, member: str) -> Element:
        """Of a member that describes the others. It is of no use unless it is whole."""
        remarks, text = Remarks(), self.text(member)
        root = parse(text, f"{self.name}:{member}", remarks)
        if loss := remarks.first_loss():
            line = text.count("\n", 0, loss[0]) + 1
            raise Damaged(f"{self.name}:{member}:{line}: {loss[1]}")
        return root

    def resolved(self, reference: str, within: str = "") -> str:
        """The member that a link in the member `within` names."""
        path = re.split("[#?]", reference.strip())[0]
        if re.match(r"[A-Za-z][\w+.-]*:", path):
            return path
        decoded, literal = (
            posixpath.normpath(posixpath.join(posixpath.dirname(within), each)).lstrip("/")
            for each in (unquote(path), reference)
        )
        exact = (name for name in (decoded, literal) if name in self.members)
        return next(exact, None) or self._spellings.get(_folded(decoded), decoded)


def _folded(name: str) -> str:
    """Packers differ in case, accents and escapes, and some write UTF-8 without saying so."""
    with suppress(UnicodeError):
        name = name.encode("cp437").decode()
    return unicodedata.normalize("NFC", unquote(name)).casefold()
