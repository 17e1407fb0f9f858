"""A unified diff that `patch` takes, and that no terminal or CI runner obeys."""

from __future__ import annotations

import os
import re
import sys
from difflib import unified_diff
from pathlib import Path

from derive.reading.places.encodings import Encoding
from derive.reports.safe import visible


def _label(side: str, name: str) -> bytes:
    """As git writes it: `patch` reads a name with a space only up to a tab, or within quotes."""
    # It also refuses an absolute name, and a symbolic link.
    real = Path(os.path.realpath(name))
    if real.is_relative_to(Path.cwd()):
        name = real.relative_to(Path.cwd()).as_posix()
    label = name if os.path.isabs(name) else f"{side}/{name}"
    if visible(label) == label and not re.search(r'["\\]| $', label):
        return os.fsencode(label + "\t" * (" " in label))
    escaped = re.sub(rb'[^ -~]|["#\\]', lambda byte: b"\\%03o" % byte[0][0], os.fsencode(label))
    return b'"' + escaped + b'"'


def _shown(text: str, encoding: Encoding) -> str:
    keep = "\xa0\ufeff\xad\u2009\u200c\u200d\u202f" + "".join(dict(encoding.strays))
    return re.sub(
        r"[^\t\r\n]+|\r(?!\n)",
        lambda match: visible(match[0], keep),
        text,
    )


def diff(name: str, old: str, new: str, encoding: Encoding) -> bytes:
    before, after = (
        re.findall(r"[^\n]*\n|[^\n]+", ("\ufeff" if encoding.mark else "") + text)
        for text in (old, new)
    )
    lines = list(unified_diff(before, after))[2:]
    # A CI runner would obey "::" even after the space that a diff puts before a line of context.
    if any(
        line[0] == " " and (line.lstrip().startswith("::") or _shown(line, encoding) != line)
        for line in lines
    ):
        lines = list(unified_diff(before, after, n=0))[2:]
    text = "".join(
        line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n" for line in lines
    )
    shown = _shown(text, encoding)
    if shown != text:
        note(f"{name}: control characters are shown as escapes, so this diff will not apply")
    elif encoding.name.startswith(("utf-16", "utf-32")):
        note(f"{name}: it is in {encoding.name}, so this diff will not apply; --write does")
    keeps_bytes = not encoding.name.startswith("utf") and not sys.stdout.isatty()
    header = b"--- %s\n+++ %s\n" % (_label("a", name), _label("b", name))
    if encoding.strays and not sys.stdout.isatty():
        return header + encoding.encode(shown).removeprefix(encoding.mark)
    return header + shown.encode(encoding.name if keeps_bytes else "utf-8", errors="replace")


def note(text: str) -> None:
    print(f"note: {visible(text)}", file=sys.stderr)
