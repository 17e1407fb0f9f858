"""Find the line that alone breaks the homogeneity of its neighbours, and the slip that mends it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from derive.computing.homogeneity.conditions import (
    BASE,
    Condition,
    Powers,
    Reading,
    Term,
    letter,
    measured,
)
from derive.computing.slips.catalogue import Cause
from derive.computing.slips.degrees import of_degree
from derive.computing.slips.edits import Slip
from derive.computing.trees import symbols_in
from derive.context import cues
from derive.context.book import Book
from derive.context.dimensions import Neighbourhood, is_outvoted, neighbourhood, trees_of
from derive.context.glossary.glossary import stem_of
from derive.reading.statements import Statement

#: The letters of so many lines on either hand may have been meant.
_NEAR = 6
#: Of the conditions that it clashes with, so many may have nothing to bear them out.
_MOST_WEAK = 2
#: In letters: a term that another line has too, and one that it would hardly have by chance.
_SHORT, _TELLING = 2, 4
#: What a slip's cost falls by, for each letter of such a term.
_LIKENESS = 0.3
#: Solving is slow. With more statements than this, it is done only for a line that is nearly
#: another's, or goes against the names of its letters.
_ARTICLE = 400


@dataclass(frozen=True)
class Breach:
    condition: Condition
    slip: Slip
    #: The lines that it clashes with, and the letters whose names or units it clashes with.
    lines: tuple[Statement, ...]
    named: tuple[str, ...]


@dataclass(frozen=True)
class _Mending:
    slip: Slip
    reading: Reading
    #: The lengths of the terms that it makes like those of other lines, the longest first.
    likeness: list[int]

    @property
    def rank(self) -> tuple[float, int]:
        return self.slip.cost - _LIKENESS * min(self.likeness[0], _TELLING), -sum(self.likeness)


def _suspects(_: Book, near: Neighbourhood) -> dict[Statement, Condition]:
    """The lines that clash, or stand unconfirmed in the way of a condition."""
    whole, doubted = near.consensus, list[Powers]()
    for powers, clash in whole.clashes.items():
        agreeing, dissenting = whole.votes(powers, clash)
        weak = [ground for ground in clash.grounds if not whole.is_firm(ground)]
        lines = {line for each in (powers, *clash.grounds) for line in near.lines.get(each, ())}
        if len(lines) == 1:
            doubted = [*clash.grounds, *doubted, powers]
        elif len(weak) <= _MOST_WEAK and agreeing > 3 * (dissenting - 2):
            doubted = [*weak, *doubted, powers]
    alone = (own for each in doubted if len(own := near.lines.get(each, {})) == 1)
    return {line: condition for own in alone for line, condition in own.items()}


def _pool(line: Statement, near: Neighbourhood, book: Book) -> list[str]:
    """Not a letter that the author has set to 1, since he may leave it out."""
    lines = list(near.readings)
    at = lines.index(line)
    around = lines[max(at - _NEAR, 0) : at + _NEAR + 1]
    names = symbols_in(*(tree for each in around for tree in trees_of(each)))
    entries = {name: book.glossary.at(name, line.start) for name in sorted(names)}
    return [name for name, e in entries.items() if not (e and e.value and e.value.key == "1")]


def _forms(reading: Reading) -> set[Powers]:
    """Its terms and conditions, with no regard to indices."""
    every = (*reading.terms, *(each.powers for each in reading.conditions))
    return {tuple((stem_of(name), power) for name, power in each) for each in every}


def _all_forms(_: Book, near: Neighbourhood) -> set[Powers]:
    return set().union(*map(_forms, near.readings.values()))


def _lacking(printed: Reading, siblings: set[Powers]) -> set[str]:
    """The letters by which a term of another line goes beyond one of this."""
    own = _forms(printed)
    return {
        name
        for form in siblings
        for at, (name, _) in enumerate(form)
        if (len(form) >= _TELLING or name == "l") and form[:at] + form[at + 1 :] in own
    }


def _is_of_a_factor(slip: Slip) -> bool:
    return slip.cost >= Cause.FACTOR_LOST.cost


def _mendings(
    line: Statement, near: Neighbourhood, broken: Condition, book: Book
) -> Iterator[_Mending]:
    printed, trees = near.readings[line], tuple(trees_of(line))
    siblings = book.once(_all_forms, near) - _forms(printed)
    # A factor may be hidden in a number, or be the unit of length that all is reckoned for.
    may_lack = not broken.is_loose and line.formula.is_marked and not cues.is_per_unit(line)
    pool = _pool(line, near, book)
    lacking = _lacking(printed, siblings) if may_lack and near.heeds_words else set()
    factors = [name for name in pool if stem_of(name) in lacking]
    for slip in of_degree(trees, broken.parts, book.source, pool, factors):
        mended = [tree for side in trees if (tree := slip.undone_in(side))]
        if not mended and (again := line.reread(slip.splices)):
            mended = trees_of(again)
        reading = near.read(line, mended)
        if len(reading.terms) >= len(printed.terms) and broken not in reading.conditions:
            lengths = sorted(map(len, _forms(reading) & siblings), reverse=True)
            yield _Mending(slip, reading, lengths or [0])


def _is_telling(mending: _Mending, is_firm: bool, is_plain: bool) -> bool:
    """Some slip or other mends any line, so it must also make a term as another line has it."""
    slip, likeness = mending.slip, mending.likeness[0]
    if _is_of_a_factor(slip):
        return is_firm and likeness >= _TELLING
    is_wrong_exponent = slip.kind == "exponent" and slip.cost <= Cause.EXPONENT.cost
    if is_wrong_exponent:
        return likeness >= _SHORT + (not is_firm)
    return likeness >= (_SHORT if is_firm and is_plain else _TELLING)


def _breach(line: Statement, near: Neighbourhood, book: Book) -> Breach | None:
    broken = book.once(_suspects, near).get(line)
    if not broken:
        return None
    printed = near.readings[line]
    is_named = near.heeds_words and all(near.allowed(name) for name, _ in broken.powers if name)
    mendings = sorted(_mendings(line, near, broken, book), key=lambda each: each.rank)
    if not is_named and not any(_is_telling(each, True, True) for each in mendings):
        return None
    outcomes, others = near.outcomes(line, printed), near.without(line, printed)
    clashes = [each for each in zip(printed.conditions, outcomes, strict=True) if each[1].flattened]
    if not clashes or not all(is_outvoted(*each, others) for each in clashes):
        return None
    condition, clash = clashes[0]
    grounds = {
        each: next((other for other in near.lines.get(each, ()) if other is not line), None)
        for each in clash.grounds
        if each in others.trust
    }
    said = (each for each, other in grounds.items() if not other)
    named = tuple(each[-1][0] for each in said if len(each) == 1 or each[0][0] == BASE)
    is_firm = not condition.is_loose and all(map(others.is_firm, grounds))
    # A letter that stands alone on its side may be taking a new meaning.
    is_defined = any(part.kind == "sym" and part in trees_of(line) for part in condition.parts)
    is_named &= not condition.is_loose and not others.votes(condition.powers, clash)[1]
    is_named &= 0 < len(named) == len(grounds)
    room = sum(not (each.follows or each.flattened) for each in outcomes)
    for each in mendings:
        is_small = each.slip.kind == "exponent" or each.slip.cause == Cause.DOT_LOST.words
        if (is_named and is_small) or _is_telling(
            each, is_firm, near.heeds_words and not is_defined
        ):
            after = near.outcomes(line, each.reading)
            # It must ask nothing new in place of what clashed.
            if not any(e.flattened for e in after) and sum(not e.follows for e in after) <= room:
                lines = tuple(dict.fromkeys(filter(None, grounds.values())))
                return Breach(condition, each.slip, lines, named)
    return None


def _blurred(form: Powers) -> Iterator[tuple[Powers, tuple[str, bool] | None]]:
    """What it shares with a term that differs in one exponent, or if it is long in one letter."""
    for at, (name, power) in enumerate(form if len(form) >= _SHORT else ()):
        rest = form[:at] + form[at + 1 :]
        yield rest, (name, power > 0)
        if len(form) >= _TELLING:
            yield rest, None


def _near_twins(_: Book, near: Neighbourhood) -> dict[Statement, int]:
    """For each line, the longest term that it alone has, and another line has but for a slip."""
    forms = {line: _forms(reading) for line, reading in near.readings.items()}
    counts = Counter(form for own in forms.values() for form in own)
    having = defaultdict(set)
    for line, own in forms.items():
        for key in (key for form in own for key in _blurred(form)):
            having[key].add(line)
    return {
        line: max(
            (
                len(key[0]) + 1
                for form in own
                if counts[form] == 1
                for key in (*_blurred(form), (form, None))
                if having[key] - {line}
            ),
            default=0,
        )
        for line, own in forms.items()
    }


def _breaks_names(condition: Condition, near: Neighbourhood) -> bool:
    """The glossary gives each of its letters one dimension, and they do not cancel."""
    product = Term()
    for name, power in condition.powers:
        allowed = near.allowed(name)
        term = measured(min(allowed)) if len(allowed) == 1 else None if name else letter(BASE)
        if term is None:
            return False
        product = product.times(term, power)
    return bool(product.powers)


def breach(line: Statement, book: Book) -> Breach | None:
    # Without its bar, nothing shows where a root ends.
    if "√" in book.source.text(line.start, line.end):
        return None
    near = neighbourhood(book, line)
    conditions = near.readings[line].conditions if line in near.readings else []
    own = [each for each in conditions if len(near.lines[each.powers]) == 1]
    likeness = book.once(_near_twins, near)[line] if own else 0
    is_likely = likeness > _SHORT or any(_breaks_names(each, near) for each in own)
    if not own or (len(book.statements) > _ARTICLE and not is_likely):
        return None
    found = _breach(line, near, book)
    if found or likeness < _TELLING:
        return found
    return _breach(line, neighbourhood(book, line, is_narrow=True), book)
