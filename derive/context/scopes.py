"""Where each statement stands in the argument: in which example and case, and under which words."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from derive.basics.regexes import regex
from derive.context import cues
from derive.languages import words_of
from derive.reading.runs import settled
from derive.reading.statements import Run, Statement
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


def _said_to_vary(text: Text) -> Iterator[tuple[int, frozenset[str]]]:
    """The letters of "e and h are functions of T", by the place at which that is said."""
    runs = {id(run): run for run in (*text.idle_runs, *(each.run for each in text.statements))}
    listed: list[Run] = []
    for run in sorted(runs.values(), key=lambda run: run.formulas[0].start):
        words = words_of(run.style.language)
        is_joined = words.pattern(cues.JOINT).search(run.formulas[0].before)
        listed = [*listed, run] if is_joined else [run]
        if words.pattern(r"[\s,]*<varying>").match(run.formulas[-1].after):
            read = (s for each in listed for s in settled(each, text.document).read())
            alone = (s.sides[0].node for s in read if not s.relations)
            yield run.formulas[0].start, frozenset(n.value for n in alone if n and n.kind == "sym")


def scopes(text: Text) -> dict[Statement, Scope]:
    """Cases, and what varies, last to the end of their passage."""
    opening, said = words_of(text.style.language)["one_case"], dict(_said_to_vary(text))
    state: dict[int, tuple[int, frozenset[str]]] = {}
    for _, formulas in groupby(text.document.formulas, lambda formula: formula.passage):
        case, varying = 0, frozenset[str]()
        for formula in formulas:
            case = formula.start if opening.search(formula.before) else case
            varying |= said.get(formula.start, frozenset())
            state[formula.start] = case, varying
    found: dict[Statement, Scope] = {}
    for last, each in pairwise([None, *text.statements]):
        assert each
        head = found[last].head if last and last.relations and cues.is_joined(each, last) else each
        case, varying = state.get(each.formula.start, (0, frozenset()))
        found[each] = Scope(each.formula.passage, case, head, varying)
    return found
