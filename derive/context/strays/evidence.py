"""What speaks for the letter that is printed at a place, and what for another.

A letter is at home where the text introduces it, uses it again, and sets it in the same company.
Each piece of evidence is a count, which `odds` weighs by its name.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable
from itertools import pairwise
from math import log2
from string import ascii_lowercase, ascii_uppercase
from typing import NamedTuple

from derive.context.strays.uses import ONE, Letter, Use, Uses

Counts = dict[str, float]
#: So many uses of a letter to each side are compared.
_COMPARED = 6
#: In turns: what is close by, and beyond what all is equally far.
_CLOSE, _FAR = 5, 64
#: In characters.
_STRETCH = 300
#: A letter that has so many other uses needs no introduction.
_HABIT = 3
_ORDERS = ascii_lowercase, ascii_uppercase, "alpha beta gamma delta".split(), "xi eta zeta".split()
_IN_ORDER = [("phi", "psi"), *(pair for order in _ORDERS for pair in pairwise(order))]


class _Company(NamedTuple):
    """How like a place another is."""

    neighbours: float = 0
    term: float = 0
    equation: float = 0


def nearest(use: Use, others: list[Use]) -> Use | None:
    return min(others, key=lambda each: abs(each.turn - use.turn), default=None)


def _closest(use: Use, others: list[Use]) -> list[Use]:
    at = bisect_left(others, use.start, key=lambda each: each.start)
    return others[max(at - _COMPARED, 0) : at + _COMPARED]


def _gap(use: Use, others: Iterable[Use]) -> int:
    """In turns. A stretch of prose with no letter in it counts as one too."""
    gaps = [max(abs(e.turn - use.turn), abs(e.start - use.start) // _STRETCH) for e in others]
    return max(min([_FAR, *gaps]), 1)


def _doublings(uses: Iterable[Use]) -> float:
    return log2(1 + min(len({each.turn for each in uses}), 15))


def _shared(own: frozenset[Letter], theirs: frozenset[Letter], pair: set[Letter]) -> float:
    """From 0 to 1: little for one letter in common, or for a few among many."""
    return len((own & theirs) - pair) / (len((own | theirs) - pair) + 1)


def _agreement(uses: Uses, use: Use, other: Use) -> float:
    """What the leaves tell that are the same to both sides of the two."""
    assert use.printed and other.printed
    leaves, starts, bits = uses.formulas.leaves, uses.formulas.starts, []
    for way in (-1, 1):
        own, theirs = starts[use.printed] + use.at + way, starts[other.printed] + other.at + way
        bits.append(0.0)
        while min(own, theirs) >= 0 and max(own, theirs) < len(leaves) and bits[-1] < 30:
            if leaves[own] != leaves[theirs] or leaves[own] == "\n":
                break
            bits[-1] += uses.rarity[leaves[own]]
            own, theirs = own + way, theirs + way
    return log2(1 + (sum(bits) + min(bits)) / 8)


def _company(uses: Uses, use: Use, others: list[Use]) -> tuple[_Company, Use | None]:
    """The most that any place of a letter has in common with this one, and the best place."""
    rows = {}
    for other in _closest(use, [each for each in others if each.printed]):
        pair, is_own = {use.letter, other.letter}, other.equation is use.equation
        is_apart = other.letter == use.letter or use.letter not in other.equation.letters
        rows[other] = _Company(
            _agreement(uses, use, other) * (other.letter != use.letter or not is_own),
            _shared(use.term.letters, other.term.letters, pair) * (other.term is not use.term),
            _shared(use.equation.letters, other.equation.letters, pair) * (is_apart and not is_own),
        )
    most = _Company(*map(max, zip(*rows.values(), strict=True)))
    return most, max(rows, key=lambda each: sum(rows[each])) if any(most) else None


def _is_variant(use: Use, other: Use) -> bool:
    """Their formulas have one shape and differ in further letters, as those of two cases do."""
    if not use.printed or not other.printed or use.printed is other.printed:
        return False
    own, theirs = use.printed.tree, other.printed.tree
    if own.shape != theirs.shape:
        return False
    pairs = {(a, b) for a, b in zip(own.names, theirs.names, strict=True) if a != b}
    return sum(a.text.isalpha() and b.text.isalpha() for a, b in pairs) > 1


def _is_in_word(use: Use) -> bool:
    """Capitals set close are the points of a figure, and a long run of letters is a word."""
    assert use.printed
    glyphs, low, high = use.printed.tree.glyphs, use.at, use.at

    def joins(at: int) -> bool:
        pair = glyphs[at : at + 2] if at >= 0 else []
        return [each.kind for each in pair] == ["letter"] * 2 and pair[0].end == pair[1].start

    while joins(low - 1):
        low -= 1
    while joins(high):
        high += 1
    run = "".join(each.text for each in glyphs[low : high + 1])
    return high - low >= 3 or (high > low and run.isupper())


def _continues(use: Use, letters: Iterable[Letter]) -> bool:
    """With one of these it runs through the alphabet, as in X, Y, Z."""
    sign, mark = use.letter
    beside = {b if a == sign else a for a, b in _IN_ORDER if sign in (a, b)}
    return any(each.base in beside and each.mark == mark for each in letters)


def _names_a_point(own: list[Use]) -> bool:
    return any(each.is_point for each in own) and not any(each.is_quantity for each in own)


def in_formula(uses: Uses, use: Use, own: list[Use]) -> Counts:
    """`own` are the letter's other uses."""
    assert use.printed
    counts: Counts = {
        "in a formula": 1,
        "in a series": "…" in use.printed.tree.shape,
        "in a word, or among points": _is_in_word(use),
    }
    if use.letter == ONE:
        return counts | {"it is a digit": 1}
    apart = [each for each in own if each.turn != use.turn]
    fellows = [uses.is_introduced(each, use) for each in use.equation.letters - {use.letter}]
    is_orphan = len(own) < _HABIT and not uses.is_introduced(use.letter, use)
    # Where nothing introduces a letter, its other places may be the same slip.
    company = _Company() if is_orphan else _company(uses, use, own)[0]
    return counts | {
        "nothing introduces it": is_orphan and not use.is_subject,
        "but its fellows are introduced": (is_orphan and not use.is_subject)
        * (sum(fellows) / (len(fellows) + 0.5)) ** 2,
        "doubling of its formulas": _doublings(each for each in apart if each.printed),
        "doubling of the way to its introduction": log2(
            _gap(use, (e for e in own if e.introduces))
        ),
        "it continues an alphabet": _continues(use, uses.beside(use)),
        "its equation has its kin": bool(use.letter.mark)
        and any(
            each.base == use.letter.base and each.mark not in ("", use.letter.mark)
            for each in use.equation.letters
        ),
        "it has the same noun elsewhere": _keeps_noun(use, own),
        "it names a thing": _names_a_point(own),
        "it has the same neighbours": company.neighbours,
        "it has the same term": company.term,
    }


def _are_fellows(uses: Uses, use: Use, other: Use) -> bool:
    """Two lengths, or two angles, are often given like letters and like formulas."""
    own, theirs = (uses.glossary.at(each.name, use.start) for each in (use, other))
    if not own or not theirs or "point" in own.kinds:
        return False
    return bool(own.words and theirs.words) and own.agrees_with(theirs)


def is_raised_index(use: Use, right: Letter) -> bool:
    """E⁰ for E₀. A square is meant far oftener than not."""
    power = use.printed.tree.names[use.at].power if use.printed else ""
    return power in ("^0", "^1") and right == (str(use.letter), f"_{power[1:]}")


def other_in_formula(uses: Uses, use: Use, others: list[Use]) -> tuple[Counts, Use | None]:
    """`others` are the uses of another letter. Gives the most telling one too."""
    right, gap = others[0].letter, _gap(use, others)
    here = [each for each in others if each.equation is use.equation]
    marks = [
        each.mark for each in use.term.letters if each.base not in (right.base, use.letter.base)
    ]
    agreeing = _agreeing(use, others)
    is_known = use.letter != ONE and uses.is_introduced(use.letter, use)
    is_usual = any(use.letter in e.equation.letters for e in others if e.turn != use.turn)
    is_pair = bool(here) and (is_known or is_usual or right.base == use.letter.base)
    # An equation that sets two letters against one another has them in like places on purpose.
    models = [each for each in others if not is_pair or each not in here]
    # And two quantities may well be equal to the same.
    models = [each for each in models if not (use.is_subject and each.is_subject)]
    company, model = _company(uses, use, models)
    is_idle = not any(e.printed for e in others) and any(e.is_quantity for e in others)
    is_vacant = is_idle and (not is_known or _names_a_point(uses.near(use.letter, use)))
    is_lone_subject = use.is_subject and uses.count_near(use) == 1
    is_new = not any(each.turn <= use.turn or each.introduces for each in others)
    return {
        "the other is of another kind": bool(agreeing) and not any(agreeing),
        "the text names both, and alike": _are_fellows(uses, use, others[0]),
        "its exponent is the other's index": not is_known and is_raised_index(use, right),
        "only it is introduced": is_known and not uses.is_introduced(right, use),
        "doubling of the way to the other": log2(gap),
        "the words have the other, and no formula has": is_vacant and gap <= _CLOSE,
        "the other is used next, undefined": is_lone_subject and is_new and gap <= 2,
        "the other has the same neighbours": company.neighbours,
        "the other has the same term": company.term,
        "the other has the same equation": company.equation,
        "that is the formula of another case": bool(model and _is_variant(use, model)),
        "its term has the other's mark": (right.mark != use.letter.mark)
        * marks.count(right.mark)
        / (len(marks) + 1),
        "the other is in its term": any(each.term is use.term for each in here),
        "both belong to this equation": is_pair,
        "it would define itself": any(each.is_subject or use.is_subject for each in here),
        "the other has an equation already": use.is_subject and any(e.is_subject for e in others),
    }, model


def _noun(use: Use) -> str:
    """The word by which it is called a quantity here, without its ending."""
    words = use.entry.words.split() if use.entry and use.is_quantity else [""]
    return max(words, key=lambda word: word[:1].isupper(), default="").casefold().rstrip("ens")


def _keeps_noun(use: Use, own: list[Use]) -> bool:
    return use.is_quantity and _noun(use) in map(_noun, own)


def _agreeing(use: Use, others: list[Use]) -> list[bool]:
    """For each place near by that names a quantity, whether it may be the one named here."""
    named = _closest(use, [each for each in others if each.is_quantity and use.is_quantity])
    return [each.entry.agrees_with(use.entry) for each in named if each.entry and use.entry]


def _is_explained_in_vain(uses: Uses, use: Use, own: list[Use]) -> bool:
    """A "where" clause reaches back to its formula."""
    if not use.entry or not use.entry.words or any(each.printed for each in own):
        return False
    return not use.is_thing and use.entry.since <= uses.glossary.prose.position(use.start)


def among_words(uses: Uses, use: Use, own: list[Use]) -> Counts:
    return {
        "among words": 1,
        "it continues an alphabet": _continues(use, uses.beside(use)),
        "it is new, and a formula takes it up": any(each.printed for each in own)
        and own[0].turn > use.turn,
        "it is explained for a formula that lacks it": _is_explained_in_vain(uses, use, own),
        "it names a quantity here": use.is_quantity,
        "it names a thing here": use.is_thing,
        "doubling of the way to a formula with it": log2(_gap(use, (e for e in own if e.printed))),
        "doubling of its mentions": _doublings(each for each in own if not each.printed),
        "it is another quantity elsewhere": not all(_agreeing(use, own)),
        "it has the same noun elsewhere": _keeps_noun(use, own),
    }


def other_among_words(uses: Uses, use: Use, others: list[Use]) -> tuple[Counts, Use | None]:
    formulas = [each for each in others if each.printed]
    agreeing, noun, gap = _agreeing(use, others), _noun(use), _gap(use, formulas)
    namesakes = [each for each in others if noun and _noun(each) == noun]
    is_explained = _gap(use, (each for each in others if not each.printed)) < _FAR / 4
    return {
        "doubling of the way to a formula with the other": log2(gap),
        "that formula wants the other explained": not is_explained and gap <= _CLOSE,
        "doubling of the places where the other has its noun": _doublings(namesakes),
        "the other is of its kind": any(agreeing),
        "the other is of another kind": bool(agreeing) and not any(agreeing),
        "the other is named beside it": others[0].letter in uses.beside(use),
    }, nearest(use, namesakes or formulas)
