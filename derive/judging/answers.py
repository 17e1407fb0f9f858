"""Verdicts on exercises. A pairing, and the reading of a task, must earn the right to accuse."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from heapq import merge

from derive.claims import UNDECIDED, Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.slips.edits import Slip
from derive.computing.tasks import Task
from derive.context.assumptions import ANSWER, CUSTOM
from derive.context.book import Book
from derive.context.exercises.page import Page, Stretch
from derive.context.exercises.pairing import Pair, PairedSet, paired_sets
from derive.context.exercises.sets import find_sets
from derive.context.exercises.tasks import WORD_PROBLEM, Reader, Wording, tasks_named
from derive.context.judged import Judged, Posed
from derive.context.questions import Answer
from derive.errors import Undecidable
from derive.judging.guards import Guard
from derive.judging.verdicts import make_query
from derive.rules import exercise

RULE = "exercise"

#: Where so many hold, it is enough that they are the greater part.
_BEYOND_CHANCE = 8
#: So many answers must fit a neighbour's exercise, for a key to be out of step.
_OUT_OF_STEP = 2
_SHOWN_SLIPS = 3


@dataclass(eq=False)
class _Checked:
    pair: Pair
    task: Task
    finding: Finding
    #: The instruction that it shares its reading with, or the task if it names its own.
    reading: Stretch | Task | None
    is_named: bool
    doubt: str

    @property
    def fails(self) -> bool:
        return self.finding.verdict == Verdict.ERRATUM


def _score(group: Iterable[_Checked]) -> tuple[int, int]:
    """How many hold, and how many fail."""
    found = [(each.finding.holds, each.fails) for each in group]
    return sum(holds for holds, _ in found), sum(fails for _, fails in found)


def _vouches(score: tuple[int, int]) -> bool:
    """Enough answers hold, and twice as many as fail."""
    holding, failing = score
    return holding >= max(CUSTOM, 2 * failing) or holding > max(_BEYOND_CHANCE - 1, failing)


def _wording(pair: Pair) -> Wording:
    return Wording(pair.exercise.instruction, pair.exercise.body, pair.answer)


class _Examiner:
    def __init__(self, book: Book, guard: Guard) -> None:
        self.book, self.guard, self.reader = book, guard, Reader(book.text.style)

    def _check(
        self, pair: Pair, task: Task, reading: Stretch | Task | None = None, is_named: bool = False
    ) -> _Checked:
        key = f"exercise {pair.exercise.body.low} {pair.answer.low} {task.value}"
        work = partial(exercise.decide, _wording(pair), task, self.reader, self.book)
        try:
            answer = self.guard(key, work)
        except Undecidable as error:
            answer = Answer(Finding(Verdict.UNCHECKED, str(error)), self.book.bare)
        return _Checked(pair, task, answer.finding, reading, is_named, answer.doubt)

    def slips(self, each: _Checked, rare: bool = False) -> list[Slip]:
        search = exercise.rare_explanations if rare else exercise.explanations
        key = f"repair exercise {each.pair.answer.low}{' further' * rare}"
        try:
            return self.guard(
                key, partial(search, _wording(each.pair), each.task, self.reader, self.book)
            )
        except Undecidable:
            return []

    def holds(self, pair: Pair) -> bool:
        return self.check([pair])[0].finding.holds

    def check(self, pairs: list[Pair]) -> list[_Checked]:
        """Of the tasks that an instruction names, its exercises get the one that most bear out."""
        groups: defaultdict[tuple[Stretch | None, tuple[Task, ...]], list[Pair]] = defaultdict(list)
        for pair in pairs:
            own = tasks_named(pair.exercise.body.words)
            groups[(pair.exercise.body if own else pair.exercise.instruction), own].append(pair)
        checked: list[_Checked] = []
        for (words, own), group in groups.items():
            named, trials = tasks_named(words.words) if words else (), []
            for task in named or (Task.SIMPLIFY,):
                reading = task if own else words
                trials.append([self._check(pair, task, reading, bool(named)) for pair in group])
                if _vouches(_score(trials[-1])):
                    break
            checked += max(trials, key=lambda trial: _score(trial)[0])
        return sorted(checked, key=lambda each: each.pair.exercise.body.low)

    def out_of_step(self, paired: PairedSet, checked: list[_Checked]) -> list[_Checked]:
        """The run of exercises whose answers stand one number off in the key."""
        for step in (1, -1) if _score(checked)[1] >= _OUT_OF_STEP else ():
            fitting = []
            for index, each in enumerate(checked):
                number, part = each.pair.exercise.number
                other = paired.key.get((number, part + step) if part else (number + step, 0))
                if other and not each.finding.holds:
                    if self._check(Pair(each.pair.exercise, other.body), each.task).finding.holds:
                        fitting.append(index)
            if len(fitting) >= _OUT_OF_STEP:
                holding = [index for index, each in enumerate(checked) if each.finding.holds]
                low = max((at + 1 for at in holding if at < fitting[0]), default=0)
                high = min((at for at in holding if at > fitting[-1]), default=len(checked))
                return [each for each in checked[low:high] if not each.finding.holds]
        return []


class _Claims:
    """Gives each answer its claim: the one that it already is, or a new one."""

    def __init__(self, judged: list[Judged]) -> None:
        self._stated = sorted((each for each in judged if each.statement), key=lambda e: e.start)
        self._names = Counter(each.name for each in judged)
        self.added: list[Judged] = []

    def within(self, stretch: Stretch) -> list[Judged]:
        formulas = stretch.formulas
        edges = (formulas[0].start, formulas[-1].end) if formulas else (0, 0)
        low, high = (bisect_left(self._stated, at, key=lambda each: each.start) for at in edges)
        return self._stated[low:high]

    def of(self, pair: Pair, label: str, found: Finding) -> list[Judged]:
        """A claim that says something on its own, such as 2 + 3 = 5, keeps its verdict."""
        stated = self.within(pair.answer)
        is_open = [
            each for each in stated if each.finding.verdict in (Verdict.GIVEN, Verdict.UNCHECKED)
        ]
        if found.verdict in UNDECIDED and stated:
            return [each for each in is_open if not each.query]
        if taken := [
            e for e in stated if e in is_open or e.rule in ("consequence", "worked-example")
        ]:
            return taken
        number, part = pair.exercise.number
        stem = "-".join(filter(None, ["answer", label, str(number or ""), str(part or "")]))
        self._names[stem] += 1
        name = stem if self._names[stem] == 1 else f"{stem}:{self._names[stem]}"
        self.added.append(Judged(name, *pair.answer.span, found))
        return self.added[-1:]


def _blame(posed: Posed) -> str:
    if bool(posed.own_slips) == bool(posed.answer_slips):
        return "either could be the wrong one"
    first = (posed.own_slips or posed.answer_slips)[0]
    count = "one slip" if len(first.splices) == 1 else "slips"
    return f"{count} in the {'exercise' if posed.own_slips else 'answer'} would explain it"


def _settle(
    each: _Checked,
    claims: list[Judged],
    slips: list[Slip],
    is_vouched: bool,
    premises: list[Judged],
) -> None:
    low, high = each.pair.exercise.body.span
    answer = each.pair.answer.span
    in_answer = [slip for slip in slips if answer[0] <= slip.splices[0].start <= answer[1]]
    own = [slip for slip in slips if low <= slip.splices[0].start <= high]
    at = in_answer[0].splices[0].start if in_answer else -1
    blamed = next((claim for claim in claims if claim.start <= at <= claim.end), claims[0])
    for claim in claims:
        claim.finding, claim.query, claim.case, claim.true = each.finding, None, None, None
        claim.rule, claim.posed, claim.lines = RULE, Posed(low, high), ()
        claim.premises = tuple(premise.name for premise in premises)
        if each.fails and claim is not blamed:
            claim.finding = Finding(Verdict.UNCHECKED, "it is part of an answer that does not hold")
    if each.fails:
        blamed.posed = Posed(low, high, tuple(own[:_SHOWN_SLIPS]), tuple(in_answer[:_SHOWN_SLIPS]))
        blamed.finding = replace(
            each.finding, reason=f"{each.finding.reason}; {_blame(blamed.posed)}"
        )
        if each.doubt or not is_vouched:
            make_query(blamed, each.doubt or f"nothing shows that {ANSWER}")


class _Record:
    """What the book shows of each pairing, and of each reading of a task."""

    def __init__(self, sets: list[tuple[PairedSet, list[_Checked]]]) -> None:
        groups: defaultdict[object, list[_Checked]] = defaultdict(list)
        self._groups: dict[_Checked, tuple[object, object]] = {}
        for index, (paired, checked) in enumerate(sets):
            # Answers beside their exercises, and sets too small for a record, share the book's.
            pairing = index if len(checked) > CUSTOM else "small sets"
            for each in checked:
                reading = each.reading or ("no instruction", index)
                self._groups[each] = pairing if paired.key else None, reading
                for group in {*self._groups[each], (each.task, each.is_named)}:
                    groups[group].append(each)
        self._scores = {key: _score(group) for key, group in groups.items()}

    def _of(self, each: _Checked) -> tuple[tuple[int, int], tuple[int, int]]:
        pairing, reading = self._groups[each]
        return (CUSTOM, 0) if pairing is None else self._scores[pairing], self._scores[reading]

    def is_guess(self, each: _Checked) -> bool:
        """No task is named, and the one that was tried is not borne out."""
        holding, failing = self._of(each)[1]
        return not each.is_named and holding <= failing

    def refutes(self, each: _Checked) -> bool:
        return any(failing > max(holding, 1) for holding, failing in self._of(each))

    def vouches(self, each: _Checked) -> bool:
        pairing, reading = self._of(each)
        is_usual = each.is_named and _vouches(self._scores[each.task, True])
        return _vouches(pairing) and (_vouches(reading) or (is_usual and reading[0] > reading[1]))


def _give_up(group: list[_Checked], reason: str) -> None:
    for each in group:
        each.finding = Finding(Verdict.UNCHECKED, reason)


def judge_exercises(
    book: Book, judged: list[Judged], guard: Guard, place_of: Callable[[Judged], str]
) -> tuple[list[Judged], list[str]]:
    """All the claims, with those of the answers among them, and the notes."""
    examiner, notes = _Examiner(book, guard), []
    found = find_sets(Page(book.text.document))
    sets = [(each, examiner.check(each.pairs)) for each in paired_sets(found, examiner.holds)]
    if not sets:
        return judged, []
    is_trusted, is_distrusted = (ANSWER.name in book.text.stated(s) for s in ("trust", "distrust"))

    def note(group: list[_Checked], remark: str) -> None:
        first = Judged("", *group[0].pair.answer.span, group[0].finding)
        notes.append(f"{place_of(first)}: {first.finding.reason}: {len(group)} answers {remark}")

    for paired, checked in sets:
        if paired.key and (shifted := examiner.out_of_step(paired, checked)):
            _give_up(shifted, "the key is out of step with its exercises by one")
            note(shifted, "are left unchecked")
    record, claims = _Record(sets), _Claims(judged)
    for paired, checked in sets:
        decided = [each for each in checked if each.finding.verdict not in UNDECIDED]
        _give_up(list(filter(record.is_guess, decided)), WORD_PROBLEM)
        failing = [each for each in checked if each.fails]
        if is_distrusted:
            _give_up(failing, f"it is not assumed that {ANSWER}")
        elif not is_trusted:
            misread = list(filter(record.refutes, failing))
            _give_up(misread, f"this text does not bear out that {ANSWER}")
            # A task that is misread among answers that hold is nothing for the user to settle.
            if len(misread) > max(_score(checked)[0], 1):
                note(misread, f"are left unchecked. --trust {ANSWER.name} reports them")
        for each in checked:
            slips = examiner.slips(each) if each.fails else []
            if each.pair.is_worked and not (paired.key or each.finding.holds or slips):
                continue
            if own := claims.of(each.pair, paired.label, each.finding):
                is_vouched = is_trusted or record.vouches(each)
                if each.fails and is_vouched and not slips:
                    slips = examiner.slips(each, rare=True)
                _settle(each, own, slips, is_vouched, claims.within(each.pair.exercise.body))
    guard("", lambda: None)
    added = sorted(claims.added, key=lambda each: each.start)
    return list(merge(judged, added, key=lambda each: each.start)), notes
