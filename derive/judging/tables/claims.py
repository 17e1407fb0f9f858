"""The claims of a text's tables: one for each cell that is confirmed or in question."""

from __future__ import annotations

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.slips.confusions import respell
from derive.computing.tables.blame import Blame, Break, Suspect
from derive.computing.tables.figures import HAIR, Strength, Tie
from derive.context.assumptions import ARITHMETIC, TABLE
from derive.context.book import Book
from derive.context.judged import Correction, Evidence, Judged
from derive.context.tables.cells import cell_name, first_side
from derive.context.tables.quotations import IN_PROSE
from derive.context.tables.views import Tables, View
from derive.judging.tables.accusing import SINGLED_OUT, Charge, charge, credit_lone_totals
from derive.judging.tables.customs import may_be_meant
from derive.judging.tables.suiting import Suiting
from derive.reading.tables.entries import Digits, Entry, Kind
from derive.reading.tables.grid import Grid
from derive.reading.tokens import Splice

#: A cell with less of the suspicion is not named.
_WORTH_NAMING, _MOST_NAMED = 0.02, 6
#: A curve confirms a cell that it foretells within so many last digits.
_CONFIRMING = 4
#: In bits, before a relation that only the numbers show may change a file.
_BEYOND_DOUBT = 40


def _places(entry: Entry) -> int:
    if entry.digits and len(entry.digits) == 1 and not entry.implied:
        return len(entry.digits[0].plain.partition(".")[2])
    return max(math.ceil(-math.log10(entry.step)), 0) if entry.step else 6


def _shown(entry: Entry, value: float) -> str:
    return f"{value + 0.0:.{_places(entry)}f}"


def _suggested(entry: Entry, suspect: Suspect) -> str:
    """In the entry's own form, as 63 59 7 for an angle."""
    parts = _new_parts(entry, suspect)
    # Where a leading digit is left out, the point may be lost too.
    if not parts or (entry.implied and not (entry.step == 1 and "." in suspect.plain)):
        return _shown(entry, suspect.value)
    runs = (parts.get(index, digits.plain) for index, digits in enumerate(entry.digits))
    return "-" * (suspect.value < 0) + " ".join(runs)


def _new_parts(entry: Entry, suspect: Suspect) -> dict[int, str]:
    """The runs of its digits that change. None does where the value cannot be set in their form."""
    if suspect.cause:
        return {suspect.part: suspect.plain} if suspect.part >= 0 else {}
    parts, rest = {}, abs(suspect.value) - entry.implied
    rest += entry.step / 1e3 * (-1 if entry.is_complement else 1)
    for index, digits in enumerate(entry.digits):
        places = len(digits.plain.partition(".")[2])
        count = math.floor(rest / digits.weight * 10**places) / 10**places
        rest -= count * digits.weight
        parts[index] = f"{count:.{places}f}"
    is_whole = abs(rest) < entry.step / 2 and not any(text[0] == "-" for text in parts.values())
    return parts if is_whole else {}


def _retyped(digits: Digits, old: str, new: str) -> list[Splice] | None:
    """`old` is what the file has. Where that is more than the digits show, as with small ones,
    each is changed in its place, and none can be added or moved.
    """
    if old == digits.text:
        return [Splice(digits.start, digits.end, new)]
    places = [at for at, sign in enumerate(old) if sign.isdigit()]
    was, now = (re.findall(r"\d", text) for text in (digits.text, new))
    is_spelled = [str(unicodedata.digit(old[at])) for at in places] == was
    if not is_spelled or re.sub(r"\d", "0", new) != re.sub(r"\d", "0", digits.text):
        return None
    return [
        Splice(digits.start + at, digits.start + at + 1, face[int(b)])
        for at, a, b in zip(places, was, now, strict=True)
        for face in ("0123456789", "₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹")
        if a != b and old[at] in face
    ]


def _doubt(tie: Tie, entry: Entry) -> str:
    """Why a tie that holds does not confirm its cell."""
    reach = _CONFIRMING * entry.step if tie.relation.strength == Strength.SMOOTH else math.inf
    if not tie.relation.is_law:
        return "such numbers may agree so by chance"
    if tie.tolerance >= entry.step and tie.tolerance > min(reach, abs(entry.value) / 10):
        return "a slip in this cell might not have shown"
    return ""


def _is_borne_out(suspect: Suspect) -> bool:
    """Two relations cross on it, one of them plain arithmetic, and one slip gives their value."""
    relations = [tie.relation for tie in suspect.mends]
    is_reckoned = any(
        each.strength == Strength.RECKONED and (each.is_stated or each.bits >= _BEYOND_DOUBT)
        for each in relations
    )
    is_copy = any(each.strength == Strength.REPEATED for each in relations)
    is_slip = bool(suspect.cause) and suspect.is_only_value
    return (
        is_slip and not suspect.is_carried_on and suspect.is_crossed and is_reckoned and not is_copy
    )


@dataclass
class CellClaims:
    book: Book
    tables: Tables
    ties: list[Tie]
    views: list[View]
    #: The cells that are in question, each with the tie that it breaks.
    raised: dict[int, Tie] = field(default_factory=dict)

    def _span(self, entry: Entry) -> tuple[int, int]:
        """With its unit, where the reader of formulas takes that for a part of it."""
        start, end = entry.span
        if entry.unit and len(entry.digits) == 1:
            side = first_side(entry.cell, self.book.text.style)
            if side.node and side.node.closed and side.start <= start and end <= side.end:
                return side.start, side.end
        return start, end

    def place(self, cell: int) -> str:
        row, column, _ = self.tables.entries[cell].address
        if row == IN_PROSE:
            return "the text"
        grid = self.tables.grid_of[cell]
        return grid.place(grid.row_of[self.tables.entries[cell]], column)

    def name(self, cell: int) -> str:
        table, address = self.tables.grid_of[cell].table, self.tables.entries[cell].address
        is_quoted = address[0] == IN_PROSE
        return f"{table.label}:quoted-{address[1]}" if is_quoted else cell_name(table, *address)

    def _judged(self, cell: int, tie: Tie, finding: Finding) -> Judged:
        relation, table = tie.relation, self.tables.grid_of[cell].table
        assumption = ARITHMETIC if relation.rule == "total" else TABLE.of(table.label)
        return Judged(
            self.name(cell),
            *self._span(self.tables.entries[cell]),
            finding,
            rule=relation.rule,
            assumptions=(assumption,),
            # The relation has earned its trust in the table itself.
            evidence=Evidence.BORNE_OUT,
        )

    def _correction(self, suspect: Suspect) -> Correction | None:
        entry, source = self.tables.entries[suspect.cell], self.book.source
        if entry.is_complement and suspect.value >= 0:
            return None
        splices = []
        for index, plain in _new_parts(entry, suspect).items():
            digits = entry.digits[index]
            old = source.text(digits.start, digits.end)
            plain = plain.lstrip("0") if digits.plain[0] == "." else plain
            if plain != digits.plain:
                # TeX's own spellings, such as 1{,}5 and 12\,500, are kept by `respell`.
                is_tex = re.fullmatch(r"(?:[\d.,· ]|\{[.,]\}|\\[,; ])+", old)
                shown = digits._replace(text=old) if is_tex else digits
                edits = _retyped(
                    shown, old, respell(shown.text, plain, source.decimal, digits.plain)
                )
                if edits is None:
                    return None
                splices += edits
        if suspect.value and (suspect.value < 0) != entry.is_negative and entry.digits:
            sign, start = entry.sign, entry.span[0]
            splices.insert(0, Splice(start, sign.end if sign else start, "-+"[entry.is_negative]))
        is_alone = suspect.weight >= SINGLED_OUT
        place, cause = self.place(suspect.cell), suspect.cause or "recomputed"
        trust = is_alone, is_alone and _is_borne_out(suspect), suspect.is_crossed
        return (
            Correction(*self._span(entry), place, tuple(splices), cause, *trust)
            if splices
            else None
        )

    def _accused(self, found: Break, kind: Charge) -> Judged:
        tie, entries = found.tie, self.tables.entries
        named = [s for s in found.suspects[:_MOST_NAMED] if s.weight >= _WORTH_NAMING]
        named = named or found.suspects[:_MOST_NAMED]
        if kind == Charge.LAST_DIGIT and named[0].weight < 0.5:
            own = [each for each in found.suspects if each.cell == tie.cells[0]]
            named = [*own, *(each for each in named if each not in own)]
        best = named[0]
        expected = _suggested(entries[best.cell], best)
        words = " and ".join(dict.fromkeys(each.relation.words for each in best.mends[:3]))
        reason = f"{words}; so {self.place(best.cell)} would be {expected}"
        verdict = Verdict.IMPRECISE if kind == Charge.LAST_DIGIT else Verdict.ERRATUM
        judged = self._judged(best.cell, tie, Finding(verdict, reason, "table", expected))
        rivals = named[1:] if kind != Charge.ERRATUM else []
        if kind == Charge.QUERY:
            others = (
                f"{_suggested(entries[s.cell], s)} for {entries[s.cell].text} in {self.place(s.cell)}"
                for s in rivals
            )
            judged.doubt = (
                f"the slip may be elsewhere, so that one should read {', or '.join(others)}"
                if rivals
                else "the table may mean it so"
            )
        corrections = (self._correction(each) for each in (best, *rivals))
        judged.corrections = tuple(filter(None, corrections))
        return judged

    def _throughout(self, tie: Tie) -> Judged:
        expected = _shown(self.tables.entries[tie.cells[0]], tie.expected)
        found = Finding(Verdict.ERRATUM, tie.relation.words, "table", expected)
        judged = self._judged(tie.cells[0], tie, found)
        judged.doubt = "the table may be in other units"
        return judged

    def _holding(self, tie: Tie) -> Finding:
        entry, relation = self.tables.entries[tie.cells[0]], tie.relation
        is_exact = math.isclose(tie.expected, entry.value, rel_tol=HAIR, abs_tol=HAIR)
        if is_exact and relation.is_stated and relation.is_law:
            return Finding(Verdict.PROVED, f"{relation.words}: exactly", "table")
        if doubt := _doubt(tie, entry):
            return Finding(Verdict.UNCHECKED, f"{relation.words}; but {doubt}", "table")
        reach = "" if tie.tolerance < 1.5 * entry.step or is_exact else f" ({tie.tolerance:.2g})"
        return Finding(Verdict.CONFIRMED, f"{relation.words}: within the rounding{reach}", "table")

    def _unbroken(self, ties: list[Tie]) -> Iterator[Judged]:
        """Each cell by the first tie that confirms it, or else by the first."""
        best: dict[int, tuple[Tie, Finding]] = {}
        for tie in ties:
            cell, relation = tie.cells[0], tie.relation
            is_result = relation.is_stated or cell not in self.tables.indices
            if is_result and relation.strength in (Strength.RECKONED, Strength.SMOOTH):
                found = self._holding(tie)
                if cell not in best or found.holds > best[cell][1].holds:
                    best[cell] = tie, found
        return (self._judged(cell, *each) for cell, each in best.items())

    def _in_ordinary_rows(self, breaks: list[Break]) -> Iterator[Break]:
        """A row in which most numbers seem wrong is of another kind."""

        def row_of(found: Break) -> tuple[Grid, int]:
            grid = self.tables.grid_of[cell := found.suspects[0].cell]
            return grid, grid.row_of.get(self.tables.entries[cell], 0)

        counts = Counter(map(row_of, breaks))
        for found in breaks:
            grid, row = row_of(found)
            numbers = sum(entry.kind == Kind.NUMBER for entry in grid.rows[row])
            fewest = 2 if row == len(grid.rows) - 1 and not found.tie.relation.is_sum else 3
            if counts[grid, row] < max(fewest, numbers / 2):
                yield found

    def judged(self) -> Iterator[Judged]:
        entries, tolerance = self.tables.entries, float(self.book.bare.tolerance)
        done: set[int] = set()
        for tie in (t for t in self.ties if t.relation.strength == Strength.THROUGHOUT):
            if done.isdisjoint(tie.cells):
                done.update(tie.cells)
                self.raised[tie.cells[0]] = tie
                yield self._throughout(tie)
        ties = [tie for tie in self.ties if tie.relation.strength != Strength.THROUGHOUT]
        totals = {t.cells[0] for t in ties if t.relation.is_sum and t.relation.is_stated}
        with np.errstate(all="ignore"):
            breaks = list(Blame(entries, ties, Suiting(self.tables, self.views, totals)).breaks())
        credit_lone_totals(ties, breaks)
        misses = Counter(found.tie.relation for found in breaks)
        charges = {b: charge(b, entries, tolerance, misses[b.tie.relation]) for b in breaks}
        charged = [
            b for b in breaks if charges[b] != Charge.NONE and not may_be_meant(b, self.tables)
        ]
        for found in self._in_ordinary_rows(charged):
            kind = charges[found]
            # A cell that may be the wrong one is not confirmed by another relation.
            suspects = {s.cell for s in found.suspects if s.weight >= _WORTH_NAMING}
            if found.suspects[0].cell not in self.raised:
                judged = self._accused(found, kind)
                cell = next(c for c in found.tie.cells if self.name(c) == judged.name)
                if cell not in self.raised:
                    self.raised[cell] = found.tie
                    done |= {cell, *suspects}
                    yield judged
        yield from self._unbroken([tie for tie in ties if tie.holds and tie.cells[0] not in done])
