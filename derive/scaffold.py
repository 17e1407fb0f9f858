"""Start an audit project from a document."""

from __future__ import annotations

import json
import keyword
import re
from collections import Counter
from collections.abc import Mapping
from pathlib import Path

from derive.errors import DeriveError
from derive.files import save
from derive.reading.formats import format_of
from derive.reading.formats.front_matter import front_matter
from derive.reading.notation import FORMAT
from derive.reading.text import Text, load
from derive.reading.tokens import BOUNDARY, FAULT, PARAGRAPH

_CHECK_FILE = '''\
"""Ties the formulas of the transcription to what should follow. Run it with `derive check`."""

from derive import Audit

audit = Audit({work})
{symbols}
# Formulas are named by their printed numbers, or by a label after them: <!-- label: name -->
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


def _body(text: Text) -> str:
    """Markdown is a transcription already. Of any other format we take the formulas, with macros expanded."""
    main = text.document.sources.files[0]
    if not main.origin and format_of(main.text, main.name) == "markdown":
        content = re.sub(r"\r\n?", "\n", main.text)
        front = front_matter(content)
        return content[front.end() :] if front else content
    parts, passage = [], -1
    for formula in text.document.formulas:
        if formula.passage != passage:
            passage = formula.passage
            parts.append(
                f"\n\n## Line {text.document.sources.file_at(formula.start).line_and_column(formula.start)[0]}\n\n"
            )
        tokens = [
            t.text for t in formula.tokens if not t.text.startswith((FAULT, BOUNDARY, PARAGRAPH))
        ]
        tex = "".join(
            f"{token} " if re.fullmatch(r"\\[A-Za-z]+", token) else token for token in tokens
        ).strip()
        prose = re.sub(r"[`<¶$#]", "", " ".join(formula.before.split()))
        parts.append(
            f"{prose}\n\n$${tex}$$\n\n" if formula.display or "$" in tex else f" {prose} ${tex}$"
        )
    return "".join(parts) + "\n"


def _front_matter(text: Text, names: list[str]) -> str:
    main = text.document.sources.files[0]
    existing = front_matter(re.sub(r"\r\n?", "\n", main.text))
    lines = existing[1].splitlines() if existing else []
    entries = {
        "format": str(FORMAT),
        "title": json.dumps(text.work, ensure_ascii=False),
        "citation": '""',
    }
    entries |= {key: c.value for key, c in text.conventions.items() if c.source != "assumed"}
    lines += [
        f"{key}: {value}"
        for key, value in entries.items()
        if not any(line.startswith(f"{key}:") for line in lines)
    ]
    if not text.document.notation.symbols and not any(
        line.startswith("symbols:") for line in lines
    ):
        lines += [
            "# Give a symbol's unit (such as kg/cm^2) to have dimensions checked.",
            "symbols:",
        ]
        lines += [
            f'  {json.dumps(name, ensure_ascii=False)}: {{meaning: "", unit: "", positive: false}}'
            for name in names
        ]
    return "---\n" + "\n".join(lines) + "\n---\n"


def start_project(
    document: Path, root: Path, defaults: Mapping[str, str], overrides: Mapping[str, str]
) -> list[Path]:
    text = load(document, "", defaults, overrides, everything=True)
    if text.document.problems:
        raise DeriveError(text.document.problems[0])
    paths = [root / "transcriptions" / f"{text.work}.md", root / "checks" / f"{text.work}.py"]
    for path in paths:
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
        symbols=f'{", ".join(common)} = audit.symbols("{" ".join(common)}")\n' if common else "",
        numbers=f"Numbers found: {' '.join(numbers[:20])}{' ...' * (len(numbers) > 20)}"
        if numbers
        else "No numbers were found.",
    )
    save(paths[0], (_front_matter(text, sorted(counts)) + _body(text)).encode(errors="replace"))
    save(paths[1], check_file.encode(errors="replace"))
    return paths
