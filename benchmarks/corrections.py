"""How many passages are raised before their authors' correction, and not after it.

    python -m benchmarks.corrections FILE

FILE has a JSON object on each line, with "id", "format" (a file suffix), "before", "after" and
"decidable".
"""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from benchmarks.results import is_raised
from derive.errors import DeriveError
from derive.pipeline import audit_text
from derive.reading.formats import read_document
from derive.reading.text import interpret


@dataclass(frozen=True)
class Correction:
    name: str
    suffix: str
    before: str
    after: str
    is_decidable: bool


def read_corrections(path: Path) -> list[Correction]:
    try:
        lines = path.read_text(encoding="utf-8").split("\n")
    except (OSError, UnicodeError) as error:
        raise DeriveError(f"{path}: {error}") from None
    corrections = []
    for number, line in enumerate(lines, 1):
        if line.strip():
            try:
                entry = json.loads(line)
                name, suffix, before, after = (
                    str(entry[key]) for key in ("id", "format", "before", "after")
                )
                corrections.append(Correction(name, suffix, before, after, entry["decidable"]))
            except (ValueError, TypeError, KeyError):
                cause = 'a correction needs "id", "format", "before", "after" and "decidable"'
                raise DeriveError(f"{path}:{number}: {cause}") from None
    return corrections


def _raised(passage: str, correction: Correction) -> list[str]:
    document = read_document(passage, f"{correction.name}.{correction.suffix}")
    claims = audit_text(interpret(document, correction.name, {})).claims
    return [" ".join(claim.printed.split()) for claim in claims if is_raised(claim.to_json())]


def report(corrections: list[Correction]) -> Iterator[str]:
    runs = [(each, _raised(each.before, each), _raised(each.after, each)) for each in corrections]
    caught = [c.name for c, before, after in runs if c.is_decidable and before and not after]
    decidable = sum(each.is_decidable for each in corrections)
    yield f"raised before the correction and not after it: {len(caught)} of {decidable} decidable"
    yield f"raised after the correction: {sum(bool(run[2]) for run in runs)} of {len(runs)} in all"
    yield f"caught: {' '.join(caught) or 'none'}"
    for each, _, after in runs:
        yield from (f"raised after: {each.name}: {printed}" for printed in after)


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("file", type=Path, metavar="FILE")
    try:
        print("\n".join(report(read_corrections(parser.parse_args(argv).file))))
    except DeriveError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
