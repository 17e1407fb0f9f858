"""Hold the audit against the raw OCR texts: python -m benchmarks.sources FOLDER"""

from __future__ import annotations

import argparse
import re
from collections import Counter
from pathlib import Path

import derive
from derive.basics.places import bundled_root
from derive.claims import HOLDS, Claim, Verdict
from derive.reading.text import load

#: The works in each source, where they are not simply named after it.
WORKS = {"armierter-beton-1918": ["loeser-1918", "ritter-1918", "wohlers-1918"]}
_FORMULA = re.compile(r"\$\$.+?\$\$|\$[^$\n]+\$", re.S)


def _pieces(text: str) -> Counter[str]:
    """Formulas and table cells, found without Derive's reader."""
    cells = [cell.strip() for line in text.split("\n") if "\t" in line for cell in line.split("\t")]
    return Counter(_FORMULA.findall(text)) + Counter(f"cell {cell}" for cell in cells if cell)


def missing(source: Path) -> list[str]:
    works = WORKS.get(source.stem, [source.stem])
    transcribed = "".join(
        (bundled_root() / "transcriptions" / f"{work}.md").read_text(encoding="utf-8")
        for work in works
    )
    return list(_pieces(source.read_text(encoding="utf-8")) - _pieces(transcribed))


def _reading(source: Path) -> str:
    text = load(source)
    displays = [
        f for f in text.document.formulas if f.display and any(t.text == "=" for t in f.tokens)
    ]
    unread = {
        s.formula for s in text.statements if s.relations and any(side.error for side in s.sides)
    }
    return f"{sum(f not in unread for f in displays)} of {len(displays)} displays with an equals sign read"


def _key(claim: Claim) -> str:
    # A break of symmetry with no culprit runs from one cell to its mirror; the first stands for it.
    printed = re.split(r"[\t\n]", claim.printed)[0] if claim.basis == "table" else claim.printed
    return re.sub(r"<!--.*?-->|\s", "", printed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument(
        "--verify", action="store_true", help="only verify the transcriptions, letter for letter"
    )
    arguments = parser.parse_args()
    sources = [path for path in sorted(arguments.folder.glob("*.md")) if path.stem != "README"]
    lost = [
        f"{source.name}: not transcribed: {piece}"
        for source in sources
        for piece in missing(source)
    ]
    if lost or not sources:
        raise SystemExit("\n".join(lost) or "no source was found")
    print(f"every formula and table cell of {len(sources)} sources is transcribed")
    if arguments.verify:
        return
    print(*(f"{source.name}: {_reading(source)}" for source in sources), sep="\n")
    full, raw = derive.check(bundled=True), derive.check(*sources)
    names = {
        claim.id: claim.inherits if "fails only" in claim.reason else claim.id for claim in full
    }
    errata = {claim.id for claim in full if claim.verdict == Verdict.ERRATUM}
    accused = {_key(claim) for claim in raw if claim.verdict == Verdict.ERRATUM}
    found = {names[claim.id] for claim in full if _key(claim) in accused} & errata
    upheld = accused - {_key(claim) for claim in full if claim.verdict not in HOLDS}
    print(f"with no set-up: {len(found)} of the full audit's {len(errata)} errata found")
    print(f"accused, but not faulted by the full audit: {len(upheld)}", *sorted(upheld), sep="\n  ")
    print("not found:", *sorted(errata - found))


if __name__ == "__main__":
    main()
