"""What an earlier line says of one case: for one value of its index, or of its numbered letters."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from derive.basics.regexes import regex
from derive.context.following.lines import Line
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, branch, exact, join

#: A name with an index such as 2n+1, or with a number.
_INDEXED = regex(r"(\w+?)_(?:(\d?)([a-z]))?([+-]?\d{1,2})?('*)")
_NUMBERED = regex(r"([^\W_]+)_(\d|1[,/]?2)")
_MOST_INSTANCES = 5

#: An index is set to a number plus a letter, which may be "".
_Value = tuple[str, int]


def _names(line: Line) -> set[str]:
    parts = (part for tree in line.trees for part in tree.walk())
    return {part.value for part in parts if part.kind in ("sym", "apply")}


def _indices(line: Line) -> Iterator[tuple[str, int, str, int]]:
    """a_{2n+1} is a, 2, n and 1."""
    for name in sorted(_names(line)):
        if (found := _INDEXED.fullmatch(name)) and (found[3] or found[4]):
            yield found[1] + found[5], int(found[2] or 1), found[3] or "", int(found[4] or 0)


def _rewritten(line: Line, rule: Callable[[Node], Node | None], second: bool = False) -> Line:
    if any("opaque" in tree.kinds for tree in line.trees):
        raise Undecidable("nothing can be put into a part that has no value")
    left, right = (
        replace(side, node=branch(tree, second).rewrite(rule))
        for side, tree in zip(line.sides, line.trees, strict=True)
    )
    return replace(line, sides=(left, right))


def _at(line: Line, index: str, value: _Value) -> Line:
    letter, shift = value

    def rule(part: Node) -> Node | None:
        if part.kind == "sym" and part.value == index:
            terms = [Node("sym", (), letter)] * bool(letter) + [exact(shift)] * (shift != 0)
            return join("add", terms or [exact(0)])
        if part.kind in ("sum", "prod", "int", "deriv") and part.value in (index, letter):
            raise Undecidable("its index is bound")
        found = _INDEXED.fullmatch(part.value) if part.kind in ("sym", "apply") else None
        if not found or found[3] != index:
            return None
        rest = int(found[2] or 1) * shift + int(found[4] or 0)
        spelled = f"{found[2]}{letter}{f'{rest:+}' if rest else ''}" if letter else str(rest)
        args = tuple(arg.rewrite(rule) for arg in part.args)
        return Node(part.kind, args, f"{found[1]}_{spelled}{found[5]}", part.start, part.end)

    return _rewritten(line, rule)


def _linked(lines: list[Line], target: Line) -> list[Line]:
    """Without those that bring in a term of the sequence of which nothing else speaks."""
    while True:
        terms = [{name for name in _names(line) if "_" in name} for line in lines]
        uses = Counter(name for each in (*terms, _names(target)) for name in each)
        kept = [
            line
            for line, own in zip(lines, terms, strict=True)
            if all(uses[name] > 1 for name in own)
        ]
        if len(kept) == len(lines):
            return kept
        lines = kept


def at_indices(line: Line, target: Line) -> tuple[Line, ...]:
    """The cases of a general term or a recurrence that lead to the terms that the target has."""
    general = [each for each in _indices(line) if each[2]]
    if len({each[2] for each in general}) != 1:
        return ()
    values = {
        (letter, (shift - offset) // step)
        for stem, step, _, offset in general
        for asked, own_step, letter, shift in _indices(target)
        if asked == stem and step and (shift - offset) % step == 0
        if not letter or own_step == step
    }
    letters, shifts = {each[0] for each in values}, [each[1] for each in values]
    if len(letters) != 1 or max(shifts) - min(shifts) > 12 or values == {(general[0][2], 0)}:
        return ()
    (letter,) = letters
    try:
        cases = [_at(line, general[0][2], (letter, n)) for n in range(min(shifts), max(shifts) + 1)]
    except Undecidable:
        return ()
    cases = _linked(cases, target)
    is_repeated = letter and any(case.form == target.form for case in cases)
    return tuple(cases) if len(cases) <= _MOST_INSTANCES and not is_repeated else ()


def number_of(name: str) -> tuple[str, str]:
    """x and 1 for x₁, and "" twice for a name that has no number."""
    found = _NUMBERED.fullmatch(name)
    return (found[1], found[2]) if found else ("", "")


def with_number(line: Line, names: Iterable[str]) -> Iterator[Line]:
    """With x₁ for x, for each such name; once for each of its double signs."""
    renamed = {number_of(name)[0]: name for name in names}

    def rule(part: Node) -> Node | None:
        is_renamed = part.kind == "sym" and part.value in renamed
        return Node("sym", (), renamed[part.value], part.start, part.end) if is_renamed else None

    if not line.notes.operators and line.letters.isdisjoint(renamed.values()):
        try:
            for second in range(1 + line.is_double):
                yield _rewritten(line, rule, bool(second))
        except Undecidable:
            return
