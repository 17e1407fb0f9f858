"""What an exercise asks for, and the formulas that it and its answer give."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from derive.basics.regexes import regex
from derive.computing.tasks import Problem, Row, Task
from derive.context.exercises.page import FORMULA, Stretch
from derive.errors import Undecidable, Unreadable
from derive.languages import words_of
from derive.reading.document import Formula
from derive.reading.formulas.lexemes import Lexeme
from derive.reading.letters import local_style
from derive.reading.notation import Style
from derive.reading.statements import Run, Side, read_side
from derive.reading.tokens import Splice, pinned, tokenize

WORD_PROBLEM = "a word problem, or a task that Derive does not know"
_NUMBER = regex(r"(?<![\w.,])[-−]?(\d+(?:[.,/]\d+)*)(?!\w)")
_OPERAND = regex(f"{FORMULA}|{_NUMBER.pattern}")
_ARITHMETIC = {Task.ADD, Task.SUBTRACT, Task.MULTIPLY, Task.DIVIDE}


@lru_cache(maxsize=256)
def tasks_named(words: str) -> tuple[Task, ...]:
    """The likeliest first."""
    words = " ".join(words.split())
    return tuple(task for task in Task if words_of()[f"task_{task.value}"].search(words))


def _has_other_words(words: str, known: str) -> bool:
    rest = words_of().pattern(known).sub(" ", " ".join(_OPERAND.sub(" ; ", words).split()))
    return bool(re.search(r"[^\s.,;:?!'’()\[\]]", rest))


def _cut_at_commas(side: Side, style: Style) -> list[Side]:
    parts: list[list[Lexeme]] = [[]]
    depth = 0
    for lexeme in side.lexemes:
        depth += (lexeme.kind == "open") - (lexeme.kind == "close")
        if lexeme.kind == "sep" and not depth:
            parts.append([])
        else:
            parts[-1].append(lexeme)
    return [read_side(part, style) for part in parts if part] if len(parts) > 1 else [side]


@dataclass(frozen=True)
class Wording:
    """An exercise under its instruction, with an answer."""

    instruction: Stretch | None
    body: Stretch
    answer: Stretch


class Reader:
    def __init__(self, style: Style) -> None:
        self._style = style
        self._runs: dict[Stretch, list[Run]] = {}
        self._rows: dict[Run, list[Row]] = {}

    def _runs_of(self, stretch: Stretch) -> list[Run]:
        """One for each formula, and for each number that is set as ordinary text."""
        if stretch not in self._runs:
            marked, runs = iter(stretch.formulas), []
            for sign in _OPERAND.finditer(stretch.page.text, stretch.low, stretch.high):
                if sign[1]:
                    start = stretch.place_of(sign.start(1)) - (sign[0] != sign[1])
                    end, tex = start + len(sign[0]), sign[0].replace("−", "-")
                    is_there = stretch.page.sources.text(start, end) == sign[0]
                    tokens = list(tokenize(tex, start) if is_there else pinned(tex, start, start))
                    formula = Formula(tokens, start, end, False)
                else:
                    formula = next(marked)
                runs.append(
                    Run([formula], formula.tokens, local_style(formula.tokens, self._style))
                )
            self._runs[stretch] = runs
        return self._runs[stretch]

    def _read(self, run: Run, splices: Sequence[Splice]) -> list[Row]:
        formula = run.formulas[0]
        splices = [each for each in splices if formula.start <= each.start <= formula.end]
        if not splices and run in self._rows:
            return self._rows[run]
        rows: list[Row] = []
        try:
            statements = run.read(splices)
        except Unreadable as error:
            raise Undecidable(str(error)) from None
        for statement in statements:
            if not statement.is_equation or formula.unclear:
                raise Undecidable("it is no expression or equation that is read for certain")
            sides = statement.sides[
                not statement.sides[0].lexemes and not statement.sides[0].error :
            ]
            last, *more = _cut_at_commas(sides[-1], run.style) if sides else statement.sides
            for row in ([*sides[:-1], last], *([side] for side in more)):
                if bad := next((side for side in row if not side.node or side.unit), None):
                    raise Undecidable(bad.error or "it has a unit or an empty side")
                rows.append(tuple(side.node for side in row if side.node))
        if not splices:
            self._rows[run] = rows
        return rows

    def rows(self, stretch: Stretch, splices: Sequence[Splice] = ()) -> list[Row]:
        return [row for run in self._runs_of(stretch) for row in self._read(run, splices)]

    def problem(self, wording: Wording, task: Task, splices: Sequence[Splice] = ()) -> Problem:
        """Raises Undecidable where its words say more than the task."""
        words, answered = wording.body.words, wording.answer.words
        known = "|".join(f"<task_{each.value}>" for each in Task) + "|<task_filler>"
        if _has_other_words(words, known) or len(_ARITHMETIC & set(tasks_named(words))) > 1:
            raise Undecidable(WORD_PROBLEM)
        if _has_other_words(answered, "<between_answers>|<alternative>|<remainder>|<quotient>"):
            raise Undecidable("its answer is partly in words")
        rows, above = self.rows(wording.body, splices), wording.instruction
        if task == Task.SUBTRACT and (word := words_of()["minuend"].search(words)):
            taken = len(_OPERAND.findall(words, 0, word.start()))
            if taken and len(rows) - taken > 1:
                raise Undecidable(WORD_PROBLEM)
            rows = rows[taken:] + rows[:taken]
        return Problem(
            task,
            tuple(rows),
            tuple(self.rows(wording.answer, splices)),
            tuple(self.rows(above) if above and FORMULA in above.words else ()),
            has_remainder=bool(words_of()["remainder"].search(answered)),
            has_alternatives=bool(words_of()["alternative"].search(answered)),
        )
