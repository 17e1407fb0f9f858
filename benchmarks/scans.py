"""Measure the second look on typeset pages: python -m benchmarks.scans PATH... --fonts FILE..."""

from __future__ import annotations

import argparse
import random
import re
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks import cell_edits, counts
from benchmarks.cells import Pass
from benchmarks.library import find_books
from benchmarks.typesetting import Proof, Rows, typeset
from derive.claims import IN_OCR, IN_PRINT, Verdict
from derive.context.judged import Judged
from derive.errors import DeriveError
from derive.looking.figures import Figures, figures_in
from derive.looking.origins import Hearing
from derive.looking.spots import Spot, Spots
from derive.pipeline import heard
from derive.reading.formats import read_document
from derive.reading.tables.entries import Kind, read_entry
from derive.reading.text import Text, interpret, load
from derive.reading.tokens import apply_splices
from derive.reports.layout import layout_of

#: Small tables, since the time goes with the number of cells.
_MOST_ROWS, _MOST_COLUMNS, _MOST_NUMBERS, _FEWEST_TIED, _LONGEST_CELL = 26, 8, 100, 10, 18
Position = tuple[int, int]


@dataclass(frozen=True)
class Sample:
    name: str
    rows: Rows
    misprint: Position
    #: The cells of its findings, where the table is read without a fault.
    in_doubt: frozenset[Position]


def _markdown(rows: Rows) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:], ""])


def _judged(markdown: str) -> Pass:
    return Pass.over(interpret(read_document(markdown, "table.md"), "table", {}))


def _short(text: str) -> str:
    plain = re.sub(r"[^\w .,%()/=+×·:°–-]|_", "", text).strip()
    return plain if len(plain) <= _LONGEST_CELL else plain[:_LONGEST_CELL].rpartition(" ")[0]


def _tables(path: Path) -> Iterator[Rows]:
    found = Pass.over(load(path))
    for survey in found.surveys:
        rows = [
            [_short(" ".join(read_entry(c, (0, 0, 0)).text for c in lines)) for lines in row]
            for row in layout_of(survey.grid.table, found.text.style.decimal).rows
        ]
        rows = [row for row in rows if any(row)]
        is_small = len(rows) <= _MOST_ROWS and len(survey.grid.numbers) <= _MOST_NUMBERS
        if is_small and len(rows[0]) <= _MOST_COLUMNS and len(survey.tied) >= _FEWEST_TIED:
            yield rows


def _in_doubt(found: Pass) -> frozenset[Position]:
    cells = (e for s in found.surveys for entries in s.involved.values() for e in entries)
    return frozenset(entry.address[:2] for entry in cells)


def _planted(name: str, rows: Rows, rng: random.Random) -> Sample | None:
    """In a tied cell that is not in question already, whether or not it will then be raised."""
    markdown = _markdown(rows)
    clean = _judged(markdown)
    if len(clean.surveys) != 1 or len(clean.surveys[0].tied) < _FEWEST_TIED:
        return None
    survey, doubted = clean.surveys[0], _in_doubt(clean)
    free = [e for e in survey.grid.numbers if e in survey.tied and e.address[:2] not in doubted]
    for entry in rng.sample(free, len(free)):
        if made := cell_edits.misprint(clean.text.document.sources, entry, rng):
            edited = apply_splices(markdown, made[2])
            lines = [line[2:-2].split(" | ") for line in edited.splitlines()]
            return Sample(
                name, [lines[0], *lines[2:]], entry.address[:2], _in_doubt(_judged(edited))
            )
    return None


def samples(paths: Sequence[Path], rng: random.Random) -> Iterator[Sample]:
    """At most two from an article."""
    for path in rng.sample(paths, len(paths)):
        tables = list(_tables(path))
        for rows in rng.sample(tables, min(len(tables), 2)):
            yield from filter(None, [_planted(path.stem, rows, rng)])


@dataclass(frozen=True)
class Truth:
    sample: Sample
    proof: Proof

    def position(self, spot: Spot | None) -> Position | None:
        return self.proof.cell_at(spot.page, spot.edges) if spot else None

    def figures(self, spot: Spot | None) -> Figures | None:
        at = self.position(spot)
        if not (at and spot):
            return None
        # Of a cell with several numbers, as 1 : 2,13 is, the one that was read or else the last.
        cell = self.sample.rows[at[0]][at[1]]
        parts = list(filter(None, map(figures_in, cell.split())))
        read = figures_in(spot.text)
        return figures_in(cell) or (read if read in parts else next(reversed(parts), None))

    def is_read_right(self, spot: Spot | None) -> bool:
        return bool(spot and self.figures(spot) and self.figures(spot) == figures_in(spot.text))

    def is_in_print(self, finding: Judged, spots: Spots) -> bool:
        """All its numbers are read as they were set, and the table as set is at fault there."""
        behind, faulty = spots.behind(finding), {self.sample.misprint, *self.sample.in_doubt}
        is_faulty = not faulty.isdisjoint(map(self.position, behind))
        return is_faulty and all(map(self.is_read_right, behind))


def _from_image(truth: Truth, first: Text, last: Hearing) -> Iterator[str]:
    spots = last.spots()
    about = [
        each
        for each in last.findings
        if truth.sample.misprint in map(truth.position, spots.behind(each))
    ]
    yield "planted"
    yield from ["raised from the text"] * (truth.sample.misprint in truth.sample.in_doubt)
    yield from ["raised"] * bool(about)
    yield from ["raised as in the print"] * any(e.origin and e.origin[0] == IN_PRINT for e in about)
    for each in last.findings:
        if each.origin and each.origin[0] == IN_PRINT:
            yield f"print: {'right' if truth.is_in_print(each, spots) else 'wrong'}"
        else:
            yield "not settled"
    before = {word.edges: word.text for page in first.document.scan.pages for word in page.words}
    for entry, spot in spots.of_cells.items():
        is_right = truth.is_read_right(spot)
        yield from [f"number: {'right' if is_right else 'wrong'}"] * (entry.kind == Kind.NUMBER)
        if any(before.get(word.edges) != word.text for word in spot.words):
            yield f"own misreading: {'right' if is_right else 'wrong'}"


def _from_file(truth: Truth, last: Hearing, rng: random.Random) -> Iterator[str]:
    """The same words as a user's OCR, with one digit of a confirmed number changed."""
    scan = last.judge.text.document.scan
    sound = [s for s in last.spots().confirmed(last.findings) if truth.is_read_right(s)]
    if not sound or not scan.with_pages:
        return
    page, word = scan.pages[0], rng.choice(sound).words[-1]
    at = rng.choice([i for i, sign in enumerate(word.text) if sign.isdigit()] or [0])
    text = word.text[:at] + rng.choice("123456789".replace(word.text[at], "")) + word.text[at + 1 :]
    words = [replace(w, text=text) if w.edges == word.edges else w for w in page.words]
    document = scan.with_pages([replace(page, words=words, is_own_reading=False)])
    hearing = heard(interpret(document, "page", {}))
    spots = hearing.spots()
    yield "misreading planted"
    for each in hearing.findings:
        behind = spots.behind(each)
        is_planted = any(s and word.edges in (w.edges for w in s.words) for s in behind)
        if each.origin and each.origin[0] == IN_OCR and each.finding.verdict == Verdict.ERRATUM:
            new = apply_splices(
                document.sources.text(each.start, each.end), each.corrections[0].splices, each.start
            )
            yield f"misreading in a file: {'right' if figures_in(new) == truth.figures(behind[0]) else 'wrong'}"
        elif is_planted:
            yield "print: wrong" if each.origin and each.origin[0] == IN_PRINT else "not settled"


def measure(sample: Sample, font: Path | None, path: Path, rng: random.Random) -> Counter[str]:
    proof = typeset(sample.rows, font, rng)
    proof.image.save(path)
    truth = Truth(sample, proof)
    try:
        first = load(path)
    except DeriveError:
        return Counter(["planted"])
    last = heard(first)
    return Counter([*_from_image(truth, first, last), *_from_file(truth, last, rng)])


def _report(found: Counter[str]) -> str:
    def share(name: str, part: int, whole: int) -> list[object]:
        return [name, part, whole, counts.rate(part, whole)]

    kinds = ("print", "own misreading", "misreading in a file")
    right, wrong = (
        {k: found[f"{k}: {how}"] for k in (*kinds, "number")} for how in ("right", "wrong")
    )
    stated = [sum(each[kind] for kind in kinds) for each in (right, wrong)]
    raised = ("raised from the text", "raised", "raised as in the print")
    return counts.aligned(
        [
            ["", "count", "of", "%"],
            share("numbers read right", right["number"], right["number"] + wrong["number"]),
            *(share(f"misprints {each}", found[each], found["planted"]) for each in raised),
            share("misreadings in a file found", right[kinds[2]], found["misreading planted"]),
            share("origins right", stated[0], sum(stated)),
            *(share(f"  {kind}", right[kind], right[kind] + wrong[kind]) for kind in kinds),
            ["not settled", found["not settled"], "", ""],
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="files or folders")
    parser.add_argument("--fonts", nargs="+", type=Path, default=[None], help="default: Pillow's")
    parser.add_argument("--tables", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="for the pages; lists each")
    arguments = parser.parse_args()
    try:
        paths = find_books(arguments.paths, recursive=False)
    except DeriveError as error:
        parser.error(str(error))
    total, chosen = Counter[str](), samples(paths, random.Random(arguments.seed))
    with tempfile.TemporaryDirectory() as scratch:
        (folder := arguments.keep or Path(scratch)).mkdir(exist_ok=True)
        for number, sample in zip(range(arguments.tables), chosen, strict=False):
            rng, path = (
                random.Random(f"{arguments.seed} {number}"),
                folder / f"{number}-{sample.name}.png",
            )
            total += (found := measure(sample, rng.choice(arguments.fonts), path, rng))
            if arguments.keep:
                print(path.name, sample.misprint, dict(found), flush=True)
    print(_report(total))


if __name__ == "__main__":
    main()
