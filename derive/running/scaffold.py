"""Start an audit project from a document."""

from __future__ import annotations

import json
import keyword
import os
import re
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from derive.basics.files import save
from derive.basics.places import FRONT_MATTER, is_front_matter
from derive.claims import Meaning
from derive.context.glossary.glossary import Glossary
from derive.errors import DeriveError
from derive.reading.formats import format_of
from derive.reading.formats.front_matter import front_matter
from derive.reading.notation import FORMAT
from derive.reading.text import Text, load
from derive.reading.units import parse_unit
from derive.reports.glossary import listed

_CHECK_FILE = '''\
"""Ties the formulas of the transcription to what should follow. Run it with `derive check`."""

from derive import Audit

audit = Audit({work})
{symbols}
# Formulas are named by their printed numbers, {naming}
# {numbers}
#
# State the structure with derive.mechanics, then say which formulas follow from it:
#
#     from derive.mechanics import Rectangle, Section
#
#     state = Section(Rectangle(b, h)).in_bending(M)
#     audit.follows("1", "2", given={{sigma: state.concrete_stress}})
#     audit.given("3", why="an empirical rule")
'''


def _markdown(text: Text) -> str | None:
    """Markdown is a transcription already. Any other format is read where it lies."""
    main = text.document.sources.files[0]
    is_markdown = not main.origin and format_of(main.text, main.name) == "markdown"
    return re.sub(r"\r\n?", "\n", main.text) if is_markdown else None


def _guess(each: Meaning, text: Text, shift: int) -> str:
    """As a comment, since a user's statement may accuse where the text's own words only ask."""
    is_known = each.unit and parse_unit(each.unit)
    fields = (
        f"meaning: {_quoted(each.meaning)}, unit: {_quoted((is_known and each.unit) or '')}, "
        f"positive: {str(each.positive).lower()}"
    )
    is_main = each.file == text.document.sources.files[0].name
    place = f"line {(each.line or 0) + shift}" if is_main else f"{each.file}, {each.place}"
    unit = f", in {each.unit}" if each.unit and not is_known else ""
    return f"  # {_quoted(each.letter)}: {{{fields}}}  # {' '.join((place + unit).split())}"


def _symbols(text: Text, names: list[str], shift: int | None) -> list[str]:
    """`shift` is None for a document that stays as it is; else it is about to get these lines."""
    found = [each for each in listed(text, Glossary(text)) if each.letter in names] if names else []
    lines = ["# Give a symbol's unit (such as kg/cm^2) to have dimensions checked."]
    lines += [
        "# A line behind # is what the text seems to say. Remove the # if it is right."
    ] * bool(found)
    blank = sorted(set(names) - {each.letter for each in found})
    shift = 0 if shift is None else shift + len(lines) + 1 + len(found) + len(blank)
    return [
        *lines,
        "symbols:",
        *(_guess(each, text, shift) for each in found),
        *(f'  {_quoted(name)}: {{meaning: "", unit: "", positive: false}}' for name in blank),
    ]


def _front_matter(
    text: Text, names: list[str], lines: list[str], replaced: int | None = None
) -> str:
    """The lines that are given, and what they leave out. In a copy they replace so many lines."""
    entries = {"format": str(FORMAT), "title": _quoted(text.work), "citation": '""'}
    # What holds for most of a volume may not for the article that is chosen.
    sources = ("stated", "set") if text.document.articles() else ("stated", "set", "inferred")
    entries |= {key: c.value for key, c in text.conventions.items() if c.source in sources}
    lines = lines + [
        f"{key}: {value}"
        for key, value in entries.items()
        if not any(line.startswith(f"{key}:") for line in lines)
    ]
    if not text.document.notation.symbols and not any(
        line.startswith("symbols:") for line in lines
    ):
        lines += _symbols(text, names, None if replaced is None else len(lines) + 2 - replaced)
    return "\n".join(lines) + "\n"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _copy(text: Text, names: list[str], markdown: str) -> str:
    front = front_matter(markdown)
    lines, body = (front[1].splitlines(), markdown[front.end() :]) if front else ([], markdown)
    replaced = markdown.count("\n") - body.count("\n")
    return f"---\n{_front_matter(text, names, lines, replaced)}---\n{body}"


def _in_place(text: Text, names: list[str], document: Path, folder: Path, encoding: str) -> str:
    try:
        path = Path(os.path.relpath(document, folder))
    except ValueError:  # It is on another drive.
        path = document.absolute()
    lines = [f"document: {_quoted(path.as_posix())}", *[f"encoding: {encoding}"] * bool(encoding)]
    if articles := [*text.document.articles()]:
        lines += [
            f"# Its {len(articles)} articles are read as one text, unless you name one.",
            f"# article: {articles[0]}",
        ]
    return _front_matter(text, [] if articles else names, lines)


def start_project(
    document: Path, root: Path, defaults: Mapping[str, str], overrides: Mapping[str, str]
) -> list[Path]:
    text = load(document, "", defaults, overrides, everything=True)
    if text.document.problems:
        raise DeriveError(text.document.problems[0])
    folder, markdown = root / "transcriptions", _markdown(text)
    in_place, copy = (folder / f"{text.work}{suffix}" for suffix in (FRONT_MATTER, ".md"))
    paths = [in_place if markdown is None else copy, root / "checks" / f"{text.work}.py"]
    for path in (*paths, copy, *filter(is_front_matter, [in_place])):
        if path.exists() or path.is_symlink():
            raise DeriveError(f"{path} is already there; nothing was written")
    counts = Counter(
        name
        for s in text.statements
        for side in s.sides
        if side.node
        for name in sorted(side.node.symbols)
    )
    common = [
        n
        for n, _ in counts.most_common()
        if n.isascii() and n.isidentifier() and not keyword.iskeyword(n) and n != "audit"
    ][:12]
    numbers = list(
        dict.fromkeys(statement.number for statement in text.statements if statement.number)
    )
    check_file = _CHECK_FILE.format(
        work=repr(text.work),
        naming=f"or as `derive transcribe {in_place.as_posix()}` shows"
        if markdown is None
        else "or by a label after them: <!-- label: name -->",
        symbols=f'{", ".join(common)} = audit.symbols("{" ".join(common)}")\n' if common else "",
        numbers=f"Numbers found: {' '.join(numbers[:20])}{' ...' * (len(numbers) > 20)}"
        if numbers
        else "No numbers were found.",
    )
    if markdown is None:
        content = _in_place(text, sorted(counts), document, folder, overrides.get("encoding", ""))
    else:
        content = _copy(text, sorted(counts), markdown)
    save(paths[0], content.encode(errors="replace"))
    save(paths[1], check_file.encode(errors="replace"))
    return paths
