"""Where each statement stands in the argument: in which example and case, and under which words."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import groupby, pairwise

from derive.basics.regexes import regex
from derive.context import cues
from derive.context.glossary.glossary import Glossary
from derive.context.glossary.traits import Trait
from derive.languages import words_of
from derive.reading.statements import Statement
from derive.reading.text import Text

#: A letter or a cited number, with a verb after it.
_OBJECT = regex(r"(?:\d\)|(?<!\S)\S)\s.*\w{3}")


@dataclass(frozen=True)
class Scope:
    """What a line may draw on, and what the words make of it."""

    #: The number of its example, exercise or section.
    passage: int
    #: Where its case begins, if the passage takes cases or solutions in turn; 0 before them.
    case: int
    #: The statement whose words introduce it: itself, or the first of those joined by commas.
    head: Statement
    #: The letters that the passage has said to vary with others.
    varying: frozenset[str]

    def is_rival_of(self, other: Scope) -> bool:
        return 0 != self.case != other.case != 0

    @property
    def is_supposed(self) -> bool:
        """The text lays it down, as a condition or a definition."""
        return cues.is_hypothesis(self.head, "supposing") and not _ends_condition(self.head)


def _ends_condition(statement: Statement) -> bool:
    """In "wenn man (4) einsetzt:" the condition has its own object, and the line is the result."""
    clause = statement.before.rpartition(",")[2].strip()
    ending, known = clause.split()[-2:], cues.words(statement)
    return (
        clause.endswith(":")
        and bool(_OBJECT.search(clause))
        and not known.pattern("<hypothesis>|<laying_down>").search(" ".join(ending))
    )


def scopes(text: Text, glossary: Glossary) -> dict[Statement, Scope]:
    """Cases, and what varies, last to the end of their passage."""
    opening = words_of(text.style.language)["one_case"]
    said = glossary.said(Trait.VARYING)[::-1]
    state: dict[int, tuple[int, frozenset[str]]] = {}
    for _, formulas in groupby(text.document.formulas, lambda formula: formula.passage):
        case, varying = 0, frozenset[str]()
        for formula in formulas:
            case = formula.start if opening.search(formula.before) else case
            while said and said[-1].start < formula.end:
                varying |= {said.pop().letter}
            state[formula.start] = case, varying
    found: dict[Statement, Scope] = {}
    for last, each in pairwise([None, *text.statements]):
        assert each
        head = found[last].head if last and last.relations and cues.is_joined(each, last) else each
        case, varying = state.get(each.formula.start, (0, frozenset()))
        found[each] = Scope(each.formula.passage, case, head, varying)
    return found
