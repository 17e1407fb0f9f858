"""Measure the checking of tables: python -m benchmarks.cells PATH... [--jitter] [--plant N]"""

from __future__ import annotations

import argparse
import json
import random
import tempfile
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from benchmarks import cell_edits, counts, speed
from benchmarks.library import find_books
from benchmarks.results import holds, is_raised
from benchmarks.subject import Subject, time_limit
from derive.claims import FLAGGED, Verdict
from derive.context.judged import Judged
from derive.errors import DeriveError
from derive.judging.judge import Judge
from derive.judging.tables.surveys import Survey
from derive.judging.tables.walk import judge_tables
from derive.judging.verdicts import pronounce
from derive.reading.tables.entries import Entry
from derive.reading.text import Text
from derive.reading.tokens import Splice, apply_splices

SCALES = (10_000, 100_000)


@dataclass(frozen=True)
class Pass:
    """A text whose tables are judged, and its formulas not."""

    text: Text
    surveys: list[Survey]
    raised: list[Judged]
    seconds: float

    @classmethod
    def over(cls, text: Text) -> Pass:
        start, guard = time.process_time(), time_limit()
        book = Judge(text, None, 50, guard).book
        cells, surveys = judge_tables(book, text.tables, guard, []) if text.tables else ([], [])
        guard("", lambda: None)
        pronounce(cells, text.stated("trust"), text.stated("distrust"), str)
        raised = [each for each in cells if each.fault.verdict in FLAGGED]
        return cls(text, surveys, raised, time.process_time() - start)

    def place(self, offset: int) -> str:
        file = self.text.document.sources.file_at(offset)
        return f"{Path(file.name).name}:{file.line_and_column(offset)[0]}"

    def touches(self, start: int, end: int, stretch: tuple[int, int]) -> bool:
        """`stretch` is in the file's own offsets."""
        low, high = self.text.document.sources.file_at(start).stretch(start, end)
        return low < stretch[1] and stretch[0] < high

    def tally(self) -> dict[str, float]:
        verdicts = [each.finding.verdict for each in self.raised]
        return {
            "tables": len(self.surveys),
            "numbers": sum(len(each.grid.numbers) - len(each.indices) for each in self.surveys),
            "tied": sum(len(each.tied) for each in self.surveys),
            "errata": verdicts.count(Verdict.ERRATUM),
            "imprecise": verdicts.count(Verdict.IMPRECISE),
            "queries": sum(verdict not in FLAGGED for verdict in verdicts),
            "seconds": self.seconds,
        }


@dataclass(frozen=True)
class Misprint:
    survey: Survey
    entry: Entry
    kind: str
    shown: str
    edits: list[Splice]


@dataclass(frozen=True)
class Trial:
    kind: str
    #: The rules that tie the cell in the clean text.
    rule: str
    shown: str
    is_raised: bool
    is_first: bool
    is_named: bool
    is_erratum: bool
    #: The tied cells of its table, for each of which it stands.
    weight: int


@dataclass
class Measured:
    name: str
    clean: dict[str, float]
    jittered: dict[str, float] = field(default_factory=dict)
    #: What is tied or raised after the jitter, in words.
    by_chance: list[str] = field(default_factory=list)
    trials: list[Trial] = field(default_factory=list)


def _edited(subject: Subject, edits: list[Splice]) -> Pass:
    return Pass.over(subject.read(apply_splices(subject.content, sorted(set(edits)))))


def _jitter(subject: Subject, clean: Pass, rng: random.Random) -> Pass:
    """Index columns stay, or a column would no longer be tried as a function of them."""
    sources = clean.text.document.sources
    entries = {
        entry.span: entry
        for survey in clean.surveys
        for entry in survey.grid.numbers
        if entry not in survey.indices
    }
    edits = [edit for each in entries.values() for edit in cell_edits.jittered(sources, each, rng)]
    return _edited(subject, edits)


def _by_chance(found: Pass) -> Iterator[str]:
    for survey in found.surveys:
        for relation, tied in survey.relations.items():
            yield f"{found.place(survey.grid.table.start)}: ties {len(tied)}: {relation.words}"
    for each in found.raised:
        yield f"{found.place(each.start)}: raised: {each.fault.reason}"


def _choose(clean: Pass, used: set[Entry], rng: random.Random) -> Iterator[Misprint]:
    """One for each table, in a tied cell that is not in question already."""
    doubted = {
        (each.start, each.end) for claim in clean.raised for each in (claim, *claim.corrections)
    }
    for survey in clean.surveys:
        free = [e for e in survey.grid.numbers if e in survey.tied and e not in used]
        free = [entry for entry in free if entry.span not in doubted]
        for entry in rng.sample(free, min(len(free), 10)):
            if made := cell_edits.misprint(clean.text.document.sources, entry, rng):
                yield Misprint(survey, entry, *made)
                break


def _trial(misprint: Misprint, edits: list[Splice], clean: Pass, after: Pass) -> Trial:
    def moved(offset: int) -> int:
        return offset + sum(len(e.text) - e.end + e.start for e in edits if e.end <= offset)

    stretch = moved(misprint.edits[0].start), moved(misprint.edits[-1].end)
    survey, known = misprint.survey, {each.name for each in clean.raised}
    new = [each for each in after.raised if each.name not in known]
    first = [each for each in new if after.touches(each.start, each.end, stretch)]
    named = first or [
        each
        for each in new
        if any(after.touches(c.start, c.end, stretch) for c in each.corrections)
    ]
    raised = named or [e for e in new if e.name.startswith(f"{survey.grid.table.label}:")]
    relations = [each for each, tied in survey.relations.items() if misprint.entry in tied]
    outcome = (
        f"raised as: {raised[0].fault.reason}"
        if raised
        else "missed, in: " + "; ".join(each.words for each in relations[:3])
    )
    return Trial(
        misprint.kind,
        "+".join(sorted({each.rule for each in relations})) or "matrix",
        f"{clean.place(misprint.entry.span[0])}: {misprint.kind}, {misprint.shown}: {outcome}",
        bool(raised),
        bool(first),
        bool(named),
        any(each.finding.verdict == Verdict.ERRATUM for each in raised),
        len(survey.tied),
    )


def measure(path: Path, jitter: bool = False, passes: int = 0, seed: int = 1) -> Measured:
    subject = Subject(path, claims=[])
    clean = Pass.over(subject.clean.text)
    measured = Measured(path.name, clean.tally())
    if jitter:
        found = _jitter(subject, clean, random.Random(f"{seed} {path.name}"))
        measured.jittered, measured.by_chance = found.tally(), list(_by_chance(found))
    rng, used = random.Random(f"{seed} {path.name}"), set[Entry]()
    for _ in range(passes):
        if misprints := list(_choose(clean, used, rng)):
            used.update(each.entry for each in misprints)
            edits = [edit for each in misprints for edit in each.edits]
            after = _edited(subject, edits)
            measured.trials += [_trial(each, edits, clean, after) for each in misprints]
    return measured


def _count_tied(tallies: list[dict[str, float]]) -> counts.Row:
    sums = {key: round(sum(each[key] for each in tallies)) for key in tallies[0]}
    return {**sums, "tied%": counts.rate(sums["tied"], sums["numbers"])}


def _cells(trials: Iterable[Trial]) -> int:
    return sum(each.weight for each in trials)


def _count_trials(trials: list[Trial]) -> counts.Row:
    raised = [each for each in trials if each.is_raised]
    return {
        "planted": len(trials),
        "raised": len(raised),
        "raised%": counts.rate(len(raised), len(trials)),
        "of those: first%": counts.rate(sum(each.is_first for each in raised), len(raised)),
        "named%": counts.rate(sum(each.is_named for each in raised), len(raised)),
        "errata": sum(each.is_erratum for each in raised),
        "at another cell": sum(each.is_erratum and not each.is_first for each in raised),
        "by cell: raised%": counts.rate(_cells(raised), _cells(trials)),
        "first%": counts.rate(_cells(each for each in raised if each.is_first), _cells(raised)),
    }


def _report(results: list[Measured], totals: bool, misses: bool) -> Iterator[str]:
    yield counts.table("as printed", [(r.name, [r.clean]) for r in results], _count_tied, totals)
    if jittered := [(each.name, [each.jittered]) for each in results if each.jittered]:
        yield counts.table("jittered", jittered, _count_tied, totals)
    if trials := [trial for each in results for trial in each.trials]:
        yield counts.table("kind", counts.grouped(trials, lambda each: each.kind), _count_trials)
        yield counts.table("rule", counts.grouped(trials, lambda each: each.rule), _count_trials)
    if misses:
        yield "\n".join(f"jittered {line}" for each in results for line in each.by_chance)
        yield "\n".join(each.shown for each in trials if not each.is_first)


def generated(cells: int, seed: int) -> str:
    """Ten columns: an index, four measurements, and five that follow from them. One is misprinted."""
    rng = random.Random(seed)
    lines = ["| No. | a | b | c | d | e | f | g | h | k |", "|---" * 10 + "|"]
    for row in range(1, cells // 10 + 1):
        a, b, c, d = (rng.randint(1000, 9999) / 100 for _ in range(4))
        values = [a, b, c, a + b + c + 300 * (row == 77), d, d * 0.785, a * d, b / c, row**0.5]
        lines.append(f"| {row} | " + " | ".join(f"{value:.2f}" for value in values) + " |")
    return "\n".join(lines) + "\n"


def _scale(seed: int) -> str:
    rows: list[list[object]] = [["cells", "seconds", "MB", "confirmed", "raised"]]
    with tempfile.TemporaryDirectory() as folder:
        for cells in SCALES:
            path = Path(folder, f"table-{cells}.md")
            path.write_text(generated(cells, seed), encoding="utf-8")
            run = speed.run([*speed.CHECK, str(path)], cores=2)
            report = json.loads(run.output)
            held = sum(claim["basis"] == "table" and holds(claim) for claim in report["claims"])
            raised = sum(map(is_raised, report["claims"]))
            rows.append([cells, f"{run.seconds:.1f}", round(run.megabytes), held, raised])
    return counts.aligned(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, metavar="PATH", help="files or folders")
    parser.add_argument("--jitter", action="store_true", help="move every value, and judge again")
    parser.add_argument(
        "--plant", type=int, default=0, metavar="N", help="N passes, each with a misprint a table"
    )
    parser.add_argument("--scale", action="store_true", help="time two large generated tables")
    parser.add_argument(
        "--misses", action="store_true", help="list what is not named first, or found by chance"
    )
    parser.add_argument("--totals", action="store_true", help="leave out the line for each file")
    parser.add_argument("--jobs", type=int, help="files at a time; default one for each core")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if not arguments.paths and not arguments.scale:
        parser.error("give a PATH, or --scale")
    try:
        paths = find_books(arguments.paths, recursive=False)
    except DeriveError as error:
        parser.error(str(error))
    if paths:
        work = partial(
            measure, jitter=arguments.jitter, passes=arguments.plant, seed=arguments.seed
        )
        with ProcessPoolExecutor(arguments.jobs) as pool:
            results = list(pool.map(work, paths))
        print(*filter(None, _report(results, arguments.totals, arguments.misses)), sep="\n\n")
    if arguments.scale:
        print(_scale(arguments.seed))


if __name__ == "__main__":
    main()
