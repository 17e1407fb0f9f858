r"""An expression that stands elsewhere in the book is printed again as it was.

An author changes a letter on purpose far oftener than a printer does by mistake. So a change is
raised only where it is a likely slip, makes two letters one, or keeps the equation's number.

Fails:
    $$T = p_{12} p_{34} + p_{13} p_{42} + p_{14} p_{23} + k r^2 \tag{1}$$
    We had found
    $$T = p_{12} p_{34} + p_{13} p_{42} + p_{14} p_{24} + k r^2 \tag{1}$$

Passes:
    $$T = p_{12} p_{34} + p_{13} p_{42} + p_{14} p_{23} + k r^2 \tag{1}$$
    and in the other case
    $$T = p_{12} p_{34} + p_{13} p_{42} + p_{14} p_{23} - k r^2 \tag{2}$$
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import chain

from derive.context.patterns.departures import Departure, unlikely
from derive.context.patterns.formulas import Formulas, Irregularity, Printed
from derive.context.patterns.trees import Name, only_change

Place = tuple[Printed, int]
#: Only so many rival forms, the commonest, are looked at, which keeps the work linear.
_RIVALS = 4
#: A letter is foreign to a book that has its capital so many times as often.
_FOREIGN = 5


def _departure(found: Formulas, place: Place, models: list[Place], form: str, at: int) -> Departure:
    (printed, start), (model, first) = place, models[0]
    is_first = found.starts[printed] <= found.starts[model]
    is_cited = (
        not (start or is_first)
        and printed.number == model.number != ""
        and model.formula.headings == printed.formula.headings
    )
    # Variants side by side are the cases of one statement, and the first of two quotes nothing.
    is_variant = model is printed or (is_first and len(models) == 1)
    ties = (form.count(form[at]) > 1) + 3 * is_cited - is_variant
    agreeing = sum(map(printed.tree.shape[start : start + len(form)].count, "adf")) - 1
    right, glyph = model.tree.names[first + at], model.tree.glyphs[first + at]
    witnesses = 1 if is_first else len(models)
    return Departure(printed, start + at, right, glyph, agreeing, witnesses, ties)


def _departures(found: Formulas) -> Iterator[Departure]:
    forms: defaultdict[str, list[Place]] = defaultdict(list)
    for printed in found.aligned:
        offset = found.starts[printed]
        for start, end in {span for _, spans in printed.tree.siblings for span in spans}:
            if end - start > 5:
                forms[found.leaves[offset + start : offset + end]].append((printed, start))
    # Two forms that differ in one leaf have one of their halves in common.
    halves = {f: [(len(f), f[: len(f) // 2]), (-len(f), f[len(f) // 2 :])] for f in forms}
    alike: defaultdict[tuple[int, str], list[str]] = defaultdict(list)
    for form in sorted(forms, key=lambda each: -len(forms[each])):
        for half in halves[form]:
            alike[half].append(form)
    for form in (form for form, places in forms.items() if len(places) == 1):
        for other in (other for half in halves[form] for other in alike[half][:_RIVALS]):
            if other is not form and (at := only_change(form, other)) is not None:
                yield _departure(found, forms[form][0], forms[other], form, at)


def _small_capitals(found: Formulas) -> Iterator[Irregularity]:
    """The shortest quotation: the oa of a book that has Oa, and hardly any small o."""
    book = found.leaves
    sides = {side.node.key for each in found.text.statements for side in each.sides if side.node}
    # A letter that is a side of some equation is a quantity of its own.
    for small in (letter for letter in "cosuvwxz" if f"<{letter}>" not in sides):
        wrong, right = (found.codes.get(Name(text), "\0") for text in (small, small.upper()))
        is_foreign = 0 < book.count(wrong) * _FOREIGN <= book.count(right)
        # On its own, a small letter is as likely the counterpart of the capital: v/V.
        for printed in (e for e in found.aligned if is_foreign and "aa" in e.tree.shape):
            for at, glyph in enumerate(printed.tree.glyphs, found.starts[printed]):
                if book[at] == wrong and book[at - 1 : at + 2].replace(wrong, right) in book:
                    reason = f"the text hardly uses {small}, and has the capital in such a place"
                    repair = found.edit(*glyph[2:4], small.upper(), "a capital lost")
                    yield Irregularity(printed, glyph, reason, repair if glyph.power == 1 else None)


def decide(found: Formulas) -> Iterator[Irregularity]:
    yield from chain(unlikely(found, _departures(found)), _small_capitals(found))
