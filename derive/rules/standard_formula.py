r"""A formula is the standard result that its letters mean, or that its words name.

One that is a single slip from it is queried. Where the letters and the words leave that in doubt,
or allow another result that the print is, nothing is said.

Fails:
    A simply supported beam under a uniform load deflects by $$f = \frac{5 p l^4}{348 E J}$$

Passes:
    A simply supported beam under a uniform load deflects by $$f = \frac{5 p l^4}{384 E J}$$
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

from derive.computing.slips.catalogue import Cause
from derive.computing.slips.edits import Print, Slip
from derive.computing.standard_forms import telling_features
from derive.context.castings import Casting, castings, castings_as_named
from derive.context.meanings import NAMED, USUAL, Meaning
from derive.context.structures import Description
from derive.languages import mechanical_words
from derive.reading.formulas.nodes import Node
from derive.standard.store import Result, results

#: Of these, all that the nearest words name must fit the result.
_STRICT = ("support", "load", "shape")
#: These tell the results of one structure apart, so only the formula's own clause counts.
_LOCAL = ("place", "sense")
#: These give way to a more definite word: the greatest moment at the middle is that at the middle.
_VAGUE = {"greatest", "axial"}
#: The evidence of letters, form and words that confirms a formula, and that may query one. Three
#: usual letters have 3, and three that the text names as well have 9.
ENOUGH, CLEAR = 6.0, 8.5
#: The most that the words can add to it.
_OF_WORDS = 2
#: With so few letters a formula is a bare shape, unless the text says what it gives.
_BARE = 3
#: With no more of a lead than this over another model, a result is not given its name.
_MARGIN = 0.5


@dataclass(frozen=True)
class Recognition:
    casting: Casting
    evidence: float = CLEAR
    is_rounded: bool = False
    #: The edit that would make it the result, if it is not.
    slip: Slip | None = None
    #: The words name its structure, or it needs none.
    is_named: bool = True
    #: Other structures give the same formula, and the text does not choose among them.
    is_shared: bool = False

    @property
    def result(self) -> Result:
        return self.casting.result


def _is_law(result: Result) -> bool:
    return "law" in result.concepts


def _is_allowed(result: Result, words: Description, strict: tuple[str, ...] = _STRICT) -> bool:
    """Nothing that the words name speaks against it."""
    facets = mechanical_words().concepts
    for facet in () if _is_law(result) else _STRICT:
        said = words.nearest(facet) if facet in strict else words.own(facet)
        if result.concepts & facets[facet].keys() and said - result.concepts:
            return False
    for facet in _LOCAL:
        named, own = words.own(facet), result.concepts & facets[facet].keys()
        if named - _VAGUE and (own - _VAGUE or facet == "sense"):
            named -= _VAGUE
        if named and own and not named & own:
            return False
    if _is_law(result):
        return True
    # A machine has many parts, and the last to be named need not be the one at hand.
    is_machine = not result.concepts & (facets["support"].keys() | facets["load"].keys())
    if "other_shape" in words.nearest("shape") and (not is_machine or "section" in result.concepts):
        return False
    bodies = words.nearest("body") | (words.bodies if is_machine else set())
    return not bodies or "section" in result.concepts or bool(bodies & result.concepts)


def _is_named(result: Result, words: Description) -> bool:
    facets = mechanical_words().concepts
    named = words.bodies.union(*map(words.nearest, (*_STRICT, "sense")))
    return all(each & named or each <= facets["place"].keys() for each in result.required)


@lru_cache(maxsize=8)
def _worded(words: Description) -> tuple[list[Result], list[Result]]:
    """The results for a quantity that the words name: those they name, and those they allow."""
    own = (each for each in results() if each.quantity in words.quantities and not _is_law(each))
    allowed = [each for each in own if _is_allowed(each, words)]
    return [each for each in allowed if _is_named(each, words)], allowed


def _fit(casting: Casting) -> bool | None:
    """Whether it is rounded; None if it does not hold."""
    if not casting.comparison.is_near:
        return None
    if casting.comparison.holds():
        return False if casting.bites else None
    return True if casting.comparison.is_rounded() else None


def _may_query(casting: Casting, words: Description) -> bool:
    """The words and the letters leave no doubt that this result was meant."""
    result = casting.result
    if casting.strangeness > casting.is_head or words.is_hedged:
        return False
    circumstances = words.own("load") | words.own("place") & {"anywhere", "quarter"}
    if circumstances - result.concepts and "polar" not in result.concepts:
        return False
    is_usual = casting.is_customary(casting.subject)
    is_announced = casting.is_head and result.quantity in words.announced
    is_meant = is_announced or (is_usual and result.quantity in words.subjects)
    return is_meant and _is_named(result, words.near)


@dataclass(frozen=True)
class Equation:
    """As printed, with what is known of it."""

    left: Node
    right: Node
    meanings: Mapping[str, Meaning]
    words: Description
    source: Print

    def _as_named(self, among: list[Result]) -> list[Casting]:
        found = castings_as_named(self.left, self.right, self.meanings, among, self.words)
        return sorted(found, key=lambda each: (each.strangeness, -each.support))

    def _by_letters(self, least: float, unknown: int = 1) -> Iterator[Casting]:
        floor = least - _OF_WORDS - telling_features(self.left, self.right)
        return castings(self.left, self.right, self.meanings, floor, unknown)

    @cached_property
    def _may_have_unknown(self) -> bool:
        """In a plain product an unknown letter could be anything, and make up for any other."""
        is_rare = telling_features(self.left, self.right, only_rare=True) > 0
        return is_rare or "add" in self.left.kinds | self.right.kinds

    def _weighed(self, casting: Casting) -> Recognition | None:
        """With all the evidence for it, unless the words speak against it."""
        result, words = casting.result, self.words
        is_rare = telling_features(self.left, self.right, only_rare=True) > 0
        # A text runs through one section after another, often with no more than a figure.
        strict = ("support", "load") if is_rare and "section" in result.concepts else _STRICT
        if not _is_allowed(result, words, strict) or not casting.suits(words.nearest("shape")):
            return None
        form, is_named = telling_features(self.left, self.right), _is_named(result, words)
        is_known = casting.count(USUAL) == len(casting.parts)
        # M = P a is the result of some beam, but hardly more often than of a lever.
        if not is_named and not (is_rare and is_known):
            return None
        if not (is_known or self._may_have_unknown):
            return None
        if form < 2 and len(casting.parts) <= _BARE:
            is_said = casting.support_of_subject > USUAL or result.quantity in words.subjects
            if not is_said or len(casting.parts) + form < _BARE:
                return None
        circumstances = words.bodies | words.own("sense") | words.own("load")
        evidence = casting.support + form + (result.quantity in words.subjects)
        evidence += bool(circumstances & result.concepts)
        return Recognition(casting, evidence, is_named=is_named)

    def recognised(self, least: float = ENOUGH) -> Recognition | None:
        is_lettered = all(each.stem for each in self.meanings.values())
        named = self._as_named(_worded(self.words)[0]) if is_lettered and least <= ENOUGH else []
        fits = [(fit, each) for each in named if (fit := _fit(each)) is not None]
        if fits:
            is_rounded, casting = min(fits, key=lambda each: each[0])
            return Recognition(casting, is_rounded=is_rounded)
        # If the words name one result, the print is not confirmed as another of that quantity.
        taken = {each.result.quantity for each in named if _may_query(each, self.words)}
        found = [
            replace(weighed, is_rounded=fit)
            for each in self._by_letters(least, self._may_have_unknown)
            if (fit := _fit(each)) is not None and (weighed := self._weighed(each))
            if weighed.is_named or each.result.quantity not in taken
        ]
        best = max(
            (each for each in found if each.evidence >= least + each.is_rounded),
            key=lambda each: (not each.is_rounded, each.is_named, each.evidence),
            default=None,
        )
        if best is None:
            return None
        # With a letter of which nothing is known, a law may be that of quite another body.
        is_open = _is_law(best.result) and best.casting.has_unknown
        return replace(best, is_shared=is_open or any(_rivals(best, each) for each in found))

    def misprinted(self) -> Recognition | None:
        named, allowed = _worded(self.words)
        trials = self._as_named(named)
        if any(_is_near(each) for each in (self._as_named(allowed) if trials else ())):
            return None
        misses = [
            Recognition(each, slip=slip)
            for each in trials
            if _may_query(each, self.words)
            for slip in each.comparison.slips(self.source)
        ]
        likely = filter(_has_its_terms, misses or self._misses_by_letters())
        return min(likely, key=_unlikeliness, default=None)

    def _misses_by_letters(self) -> list[Recognition]:
        """Another factor or sign may be right for another case, but another power never is."""
        misses = [
            replace(weighed, slip=slip)
            for each in self._by_letters(CLEAR, 0)
            if each.is_complete and each.count(NAMED) >= 2 and each.count(USUAL) == len(each.parts)
            if each.is_customary(each.subject)
            for slip in each.comparison.slips(self.source)
            if slip.kind == "exponent" or _is_misprinted_constant(slip, self.source)
            if (weighed := self._weighed(each)) and weighed.evidence >= CLEAR
            if weighed.is_named
            or (slip.kind == "exponent" and all(map(each.is_customary, each.parts)))
        ]
        if not misses or self.words.is_hedged or any(map(_is_near, self._by_letters(0))):
            return []
        return [replace(m, is_shared=any(_rivals(m, other) for other in misses)) for m in misses]


def _is_misprinted_constant(slip: Slip, source: Print) -> bool:
    """As 57 is for 75. One figure for another may be meant."""
    printed = source.text(*slip.splices[0][:2])
    is_long = min(sum(map(str.isdigit, each)) for each in (printed, slip.splices[0].text)) > 1
    return slip.kind == "digit" and slip.cost <= Cause.DIGIT.cost and is_long


def _has_its_terms(miss: Recognition) -> bool:
    """A second term is no slip in the first."""
    is_sum = any(sign in miss.result.formula for sign in (" + ", " - "))
    return is_sum or miss.casting.right.kind != "add"


def _is_near(casting: Casting) -> bool:
    return casting.comparison.holds() or casting.comparison.is_close()


def _rivals(best: Recognition, other: Recognition) -> bool:
    if other.result.structure == best.result.structure:
        return False
    is_worded = bool(best.result.required) and best.is_named
    return not best.is_named or other.evidence >= best.evidence - (0 if is_worded else _MARGIN)


def _unlikeliness(miss: Recognition) -> tuple[float, float, int]:
    assert miss.slip
    others = sum(not part.is_own for part in miss.casting.parts.values())
    return miss.slip.cost, -miss.evidence, others
