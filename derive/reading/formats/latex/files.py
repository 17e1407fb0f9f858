"""The files of a LaTeX document: where they are, which may be opened, and their tokens."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from derive.basics import limits
from derive.basics.regexes import regex
from derive.errors import DeriveError
from derive.reading import typography
from derive.reading.document import Document
from derive.reading.places.encodings import latex_encoding, read_text
from derive.reading.places.source import SourceFile
from derive.reading.tokens import Token, tokenize

_VERBATIM = regex(
    r"\\begin\{([vV]erbatim\*?|comment|lstlisting|minted|filecontents\*?)\}.*?(?:\\end\{\1\}|\Z)"
    r"|\\verb\*?([^\w\s])[^\n]*?\2|\\url\{[^{}]*\}|\\[\\%]|%[^\r\n]*",
    re.S,
)
_GERMAN_BABEL = regex(
    r"^[^%\n]*\\(?:usepackage|documentclass)\s*(?:\[[^\]]*german[^\]]*\]|\{n?german\})", re.M
)
_MOST_INPUTS = 10_000
_MOST_MESSAGES = 100


class OutsideFolder(DeriveError):
    pass


@dataclass
class OpenFile:
    source: SourceFile
    path: Path | None
    #: Where \import has said to look first, innermost first.
    folders: tuple[str, ...] = ()
    is_package: bool = False
    #: The options of a class or package, and the code that it declares for each.
    options: tuple[str, ...] = ()
    declared: dict[str, list[Token]] = field(default_factory=dict)
    #: How many undecided conditionals were open when it began.
    doubts: int = 0
    #: It has a \begin{document} of its own, inside another document.
    is_subdocument: bool = False
    #: \endinput has been met.
    is_ending: bool = False


class Files:
    def __init__(self, document: Document, path: Path | None, encoding: str | None) -> None:
        self.document = document
        main = document.sources.files[0]
        self.folder = path.resolve().parent if path else None
        self.open = [OpenFile(main, path.resolve() if path else None)]
        self.in_package = False
        #: The files that were read, or left out on purpose.
        self.taken: set[Path] = set()
        #: Classes and packages, with their suffix, and the options passed to them beforehand.
        self.loaded: dict[str, bool] = {}
        self.passed: dict[str, list[str]] = {}
        self.class_options: tuple[str, ...] = ()
        #: The chapters that \includeonly names.
        self.only: set[str] | None = None
        self.hooks: dict[str, list[Token]] = {}
        #: Why the text after each mark of doubt may not be printed.
        self.reasons: dict[Token, str] = {}
        #: Only the names of the files are wanted.
        self.skimming = False
        self.main_is_whole = "\\documentclass" in main.text or "\\begin{document}" in main.text
        #: Where each verbatim block begins and ends.
        self.verbatim: dict[int, int] = {}
        self._encoding = encoding or latex_encoding(main.text)
        self._is_german = bool(_GERMAN_BABEL.search(main.text.partition("\\begin{document}")[0]))

    def base_of(self, offset: int) -> int:
        sources = self.document.sources
        return sources.file_at(offset).base if len(sources.files) > 1 else 0

    def place(self, offset: int) -> str:
        file = self.document.sources.file_at(offset)
        return f"{file.name}:{file.line_and_column(offset)[0]}"

    def note(self, offset: int, message: str, fails: bool = False) -> None:
        messages = self.document.problems if fails else self.document.notes
        message = f"{self.place(offset)}: {message}"
        if len(messages) == _MOST_MESSAGES:
            messages.append(f"{self.place(offset)}: more messages of this kind are left out")
        elif len(messages) < _MOST_MESSAGES and message not in messages:
            messages.append(message)

    def tokens(self, file: SourceFile) -> list[Token]:
        def blank(match: re.Match[str]) -> str:
            if (match[1] or "").lower().startswith("verbatim"):
                self.verbatim[file.base + match.start()] = file.base + match.end()
            return match[0] if len(match[0]) == 2 or match[0][0] == "%" else " " * len(match[0])

        tokens = list(tokenize(_VERBATIM.sub(blank, file.text), file.base, latex=True))
        if self._is_german and '"' in file.text and not self.in_package:
            return typography.with_german_shorthands(tokens)
        return tokens

    def find(self, spellings: Iterable[str], folders: Iterable[str]) -> Path | None:
        """The first that exists. Nothing outside the folder is looked at, through a link or not."""
        if self.folder is None:
            return None
        outside = False
        for name in [os.path.join(folder, each) for folder in folders for each in spellings]:
            try:
                candidate = (self.folder / name).resolve()
                if not candidate.is_relative_to(self.folder):
                    outside = True
                    continue
                if not candidate.is_dir():
                    self.document.inputs.append(str(candidate))
                    if candidate.exists():
                        return candidate
            except (OSError, RuntimeError, ValueError):
                continue
        if outside:
            raise OutsideFolder("it lies outside the document's folder")
        return None

    def read(self, target: Path) -> SourceFile:
        sources = self.document.sources
        if any(target == file.path for file in self.open):
            raise DeriveError("the file includes itself")
        if len(self.open) > limits.INPUT_DEPTH or len(sources.files) > _MOST_INPUTS:
            raise DeriveError("too many files are included")
        if sources.files[-1].base > limits.FILE_BYTES:
            raise DeriveError("the document has outgrown the limit on file size")
        shown = os.path.join(
            os.path.dirname(sources.files[0].name), target.relative_to(self.folder or "")
        )
        self.taken.add(target)
        text, encoding = read_text(target, shown, self._encoding)
        if encoding.note and encoding.note not in self.document.notes:
            self.document.notes.append(encoding.note)
        return sources.add(shown, text)
