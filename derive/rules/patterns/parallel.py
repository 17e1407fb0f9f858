r"""Terms, lines or items of one shape change each letter, prime, index and exponent in step.

A sum with an ellipsis is judged by the terms that it prints.

Fails:
    $$u = a x' + l x, \quad v = a y' + m y, \quad w = a z' + n y$$

Passes:
    $$u = a x' + l x, \quad v = a y' + m y, \quad w = a z' + n z$$
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain
from operator import eq

from derive.context.patterns.departures import Departure, unlikely
from derive.context.patterns.formulas import Formulas, Irregularity, Printed
from derive.context.patterns.trees import POWER, TERMS, Family, Name, Run, families, only_change

#: For a run with a blank at one place, the runs that the book fills it with, and how often.
Customs = dict[tuple[int, Run], list[tuple[Run, int]]]


def _differs(run: Run) -> bool:
    return len(set(run)) == len(run)


def _rivals(run: Run, part: int, here: Counter[Run], customs: Customs) -> Iterator[tuple[Run, int]]:
    """The regular runs that this may have been, and how often each is printed."""
    yield (sorted(run)[1],) * len(run), 1
    for other in filter(_differs, here):
        for turn in range(3 if len(run) == 3 and not _differs(run) else 1):
            yield other[turn:] + other[:turn], here[other]
    # Indices that all differ may end in any general term: 1, 2, n.
    if not part or (part < POWER and not _differs(run) and all(map(str.isdecimal, run))):
        for at in range(len(run)):
            yield from customs.get((at, run[:at] + run[at + 1 :]), ())


def _ties(family: Family, leaf: int, run: Run, here: Counter[Run]) -> int:
    """The other runs that keep in step, less those that do not."""
    if len(run) == 2:
        # Of two, only the one that lacks a mark can be blamed, if it is in step otherwise.
        follows = any(here[family.runs.get((leaf, part), ())] > 1 for part in range(1, POWER))
        return 2 if follows and list(here.values()).count(1) == 1 else -1
    others = [_differs(other) for other in here.elements() if other != run]
    return min(sum(others), 2 - _differs(run)) - others.count(False)


def _out_of_step(
    printed: Printed, family: Family, usual: Counter[Run], customs: Customs
) -> Iterator[Departure]:
    names, here = printed.tree.names, Counter(family.runs.values())
    for (leaf, part), run in family.runs.items():
        if here[run] > 1 or (len(run) == 2 and "" not in run):
            continue
        ties = _ties(family, leaf, run, here) - (0 if part else usual[run] // 3)
        for rival, witnesses in (
            _rivals(run, part, here, customs) if ties >= (family.operands < 4) else ()
        ):
            if (odd := only_change(run, rival)) is None:
                continue
            merges = _differs(rival) and not _differs(run)
            mended = ((*r[:odd], run[odd], *r[odd + 1 :]) for r in here if r[odd] == rival[odd])
            swaps = any(usual[other] > 2 for other in mended) and _differs(run)
            agreeing = (family.operands - 1 + (merges or swaps)) * min(len(run) - 1, 2) + 1
            at, listed = family.starts[odd] + leaf, (str(names[s + leaf]) for s in family.starts)
            reason = f"like parts follow one pattern, except where they have {', '.join(listed)}"
            right = names[at].having(part, rival[odd])
            if len(run) > 2 or right in names[at - leaf : at - leaf + family.size]:
                support = ties + merges + swaps
                yield Departure(printed, at, right, reason, agreeing, witnesses, support)


def _unsummed(printed: Printed) -> Iterator[Departure]:
    """A term that is like those under a bare Σ, and stands alone without one."""
    tree, shapes = printed.tree, defaultdict(list)
    for start, end in (span for level, spans in tree.siblings if level == TERMS for span in spans):
        shapes[tree.shape[start:end]].append(start)
    for shape, (start, *others) in shapes.items():
        models = [at + 1 for at in shapes.get("S" + shape, ()) if tree.names[at] == Name("sum")]
        if models and not others:
            leaves = [i for i, kind in enumerate(shape) if kind in "ad"]
            own, *summed = ([tree.names[at + i].text for i in leaves] for at in (start, *models))
            agreeing = sum(sum(map(eq, own, each)) for each in summed)
            is_apart = "…" in tree.shape or sum(text not in chain(*summed) for text in own) > 1
            ties = 0 if is_apart else min(tree.shape.count("S") - tree.shape.count("S_"), 2)
            reason = "the other terms of this form are summed"
            yield Departure(printed, start, Name("sum"), reason, agreeing, len(models), ties, True)


def decide(found: Formulas) -> Iterator[Irregularity]:
    every = [(printed, family) for printed in found.aligned for family in families(printed.tree)]
    usual = Counter(run for _, family in every for run in dict.fromkeys(family.runs.values()))
    customs: Customs = defaultdict(list)
    for run, count in usual.items():
        for at in range(len(run)) if min(count, len(run)) > 2 and _differs(run) else ():
            customs[at, run[:at] + run[at + 1 :]].append((run, count))
    departures = [_out_of_step(*each, usual, customs) for each in every]
    departures += [_unsummed(each) for each in found.aligned if each.tree.shape.count("S") > 1]
    yield from unlikely(found, chain.from_iterable(departures))
