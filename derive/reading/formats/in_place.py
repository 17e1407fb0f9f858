"""Front matter in a file of its own, for a document that cannot carry it and is read where it lies."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace
from pathlib import Path

from derive.errors import DeriveError
from derive.reading.document import Document
from derive.reading.notation import Notation, notation_of, read_yaml
from derive.reading.places.encodings import read_text


@dataclass(frozen=True)
class InPlace:
    #: The file of front matter, as messages name it.
    name: str
    #: The document, and what places call it.
    path: Path
    shown: str
    encoding: str
    article: str
    notation: Notation

    @classmethod
    def at(cls, path: Path, name: str) -> InPlace:
        text = read_text(path, name)[0]
        entries = read_yaml(text, name, 1)
        own = [entries.get(key, "") for key in ("document", "encoding", "article")]
        if not own[0] or "\0" in own[0] or not all(isinstance(value, str) for value in own):
            raise DeriveError(
                f"{name}:1: `document` must be a path, and `encoding` and `article` names"
            )
        document, shown = (
            os.path.normpath(os.path.join(os.path.dirname(each), own[0])) for each in (path, name)
        )
        if not os.path.exists(document):
            raise DeriveError(f"{name}:1: its document {shown} is not there")
        return cls(name, Path(document), shown, own[1], own[2], notation_of(entries, text, name, 1))

    def applied_to(self, document: Document) -> Document:
        if self.article:
            parts = document.articles()
            only = document.landmarks.articles.at(next((f.start for f in document.formulas), 0))
            if self.article not in (parts or [only and only.name]):
                raise DeriveError(
                    f"{self.name}:1: {self.shown} has no article {self.article!r} with formulas "
                    f"or tables{'; it has ' * bool(parts)}{', '.join([*parts][:8])}"
                )
            document = parts.get(self.article, document)
        document.inputs.append(str(self.path))
        document.notes += [
            f"{self.name}:1: `{key}` has no value that Derive knows, and is not used"
            for key in self.notation.foreign
        ]
        return replace(document, notation=self.notation)
