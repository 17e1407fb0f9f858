"""Cut a text into sets of numbered entries, each with the instruction that it stands under."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from derive.basics.regexes import regex
from derive.context.exercises.page import FORMULA, HEADING, ITEM, SOLUTION, Page, Stretch
from derive.context.exercises.tasks import tasks_named
from derive.languages import words_of
from derive.reading.document import NEXT, Heading, Item

#: The number of an entry, and that of its part. One that is all of its set has the number 0.
Number = tuple[int, int]
_ROMAN = dict(zip("IVXLC", (1, 5, 10, 50, 100), strict=True))
_NUMERAL = (
    r"(?:\d{1,4}(?:[.-]\d{1,3})*|[IVXLC]{1,8})(?:\.? ?\(?[a-hA-H]\b(?=[.)]|[ ]*(?:\n|$)))?(?!\w)"
)
#: LaTeX may give the number by the name of a label.
_SET = rf"(?:<exercise_set>|§)\.? *(?:N[or]\.? *)?({_NUMERAL}|[a-z]+:[\w:-]+)"
_KEY = r"(?:[\w.:§]+[ -]+){0,2}?<answer_key>"
_PARAGRAPH = regex(r"\n *\n")
_SIGNS = (
    rf"([{HEADING}{ITEM}])"
    rf"|(?m:^) *(?:{_SET}|([IVXLC]{{2,8}}|[IVX])(?=\. +\(?1[.)]))[.:)]*(?: *\(?<exercise_set>\.? *[\d, –-]+[.)]*(?= *\n))?"
    r"|(?m:^) *(<answer_key>)[^\n.]{0,40}[.:]? *(?=\n)"
    r"|(?<![^\s\[])(?:\(?(\d{1,4})[.)]\)?\]?|(?m:^) *(\d{1,2})\.(\d{1,3})\.?(?= ))"
    rf"(?=[\s{FORMULA}])"
    r"|(?<![^\s\[])(?:\(?([a-h])\)\]?|([ⓐ-ⓗ]))"
)


@dataclass(eq=False)
class Entry:
    number: Number
    body: Stretch
    #: What the entries around it are all asked, if the text says.
    instruction: Stretch | None = None
    #: The answer that stands beside it.
    answer: Stretch | None = None


@dataclass(eq=False)
class Set:
    #: The number in its title, in Arabic digits.
    label: str
    title: str
    is_key: bool
    entries: dict[Number, Entry] = field(default_factory=dict)


def _label(numeral: str) -> str:
    def arabic(match: re.Match[str]) -> str:
        values = [_ROMAN[sign] for sign in match[0]]
        return str(sum(-a if a < b else a for a, b in zip(values, [*values[1:], 0], strict=True)))

    return ".".join(re.findall(r"\d+|[a-z]+", re.sub("^[IVXLC]+", arabic, numeral).lower()))


def _paragraphs(page: Page, low: int, high: int) -> list[Stretch]:
    cuts = [at for gap in _PARAGRAPH.finditer(page.text, low, high) for at in gap.span()]
    edges = [low, *cuts, high]
    found = (Stretch(page, *span) for span in zip(edges[::2], edges[1::2], strict=True))
    return [each for each in found if re.search(rf"\w|{FORMULA}|{SOLUTION}", each.words)]


def _answer_mark() -> re.Pattern[str]:
    return words_of().pattern(rf"(?:<answer_mark>) *(?:[.:]+|(?=\n *\n))|{SOLUTION}")


def _is_mark(words: str) -> bool:
    return bool(words_of().pattern(f"<answer_mark>|{SOLUTION}").fullmatch(words.strip(" \n.:")))


def _with_answer(entry: Entry) -> Entry:
    page, low, high = entry.body.page, entry.body.low, entry.body.high
    marks = _answer_mark().finditer(page.text, low, high)
    if mark := next((each for each in marks if not each[0][0].islower()), None):
        if re.search(rf"\w|{FORMULA}", page.text[mark.end() : high]):
            entry.body = Stretch(page, low, mark.start())
            entry.answer = Stretch(page, mark.end(), high)
        elif (before := page.text[low : mark.start()].rstrip(" .\n")).endswith(FORMULA):
            at = low + len(before) - 1
            entry.body, entry.answer = Stretch(page, low, at), Stretch(page, at, at + 1)
    return entry


def _goes_on(last: Stretch, following: Stretch) -> bool:
    """A display, the rest of a sentence or the answer belongs to the paragraph before it."""
    letter = re.search(r"[^\W\d]", following.words)
    is_open = not last.words.rstrip().endswith(".")
    return bool(
        (is_open and (not letter or letter[0].islower()))
        or _answer_mark().match(following.words.strip())
        or _is_mark(following.words)
    )


class _Cutter:
    def __init__(self, page: Page) -> None:
        self.page, self.sets = page, [Set("", "", False)]
        #: Of the heading of the key that we are in.
        self._key_level: int | None = None
        self._instruction: Stretch | None = None
        self._stem: Stretch | None = None
        self._number: Number = (0, 0)
        self._printed = 0
        #: Where the text since the last sign begins, and whether an entry begins there.
        self._low, self._is_entry = 0, False
        #: Answered exercises that have no number.
        self.loose: list[Entry] = []

    def _close(self, high: int, following: Number | None = None) -> None:
        rest = _paragraphs(self.page, self._low, high)
        has_parts = following == (self._number[0], 1)
        if has_parts:
            self._stem = rest[-1] if rest and self._asks(rest[-1]) else None
            return
        is_whole_set = self._number == (0, 0)
        is_first = self._is_entry and not (is_whole_set and following)
        while rest:
            body = rest.pop(0)
            while rest and _goes_on(last := body, rest[0]):
                body = Stretch(self.page, last.low, rest.pop(0).high)
                if rest and _is_mark(body.words.rpartition("\n")[2]):
                    body = Stretch(self.page, last.low, rest.pop(0).high)
            instruction = self._stem if self._number[1] and self._stem else self._instruction
            entry = _with_answer(Entry(self._number, body, instruction))
            if is_first:
                self.sets[-1].entries.setdefault(self._number, entry)
            elif entry.answer:
                self.loose.append(entry)
            elif self._asks(body) or not is_whole_set:
                self._instruction = body
            is_first = False

    @staticmethod
    def _asks(paragraph: Stretch) -> bool:
        words = paragraph.words.strip()
        return len(words) < 300 and (words.endswith(":") or bool(tasks_named(words)))

    def _open(self, label: str, title: str) -> None:
        self.sets.append(Set(label, title, self._key_level is not None))
        self._number, self._printed, self._instruction = (0, 0), 0, None

    def _heading(self, heading: Heading) -> None:
        title = heading.title.replace("~", " ")
        numbered = words_of().pattern(_SET).search(title) or re.match(f"({_NUMERAL})", title)
        if words_of().pattern(_KEY).match(title):
            self._key_level = heading.level
        elif self._key_level is not None and heading.level <= self._key_level and not numbered:
            self._key_level = None
        last = self.sets[-1]
        is_subtitle = (
            last.label and not last.entries and last.is_key == (self._key_level is not None)
        )
        if numbered or not is_subtitle:
            self._open(_label(numbered[1]) if numbered else "", title.casefold().strip(" ."))

    def _next_number(self, sign: re.Match[str]) -> Number | None:
        """The entry that a sign begins. Within a line, only the next number is one."""
        last, part = self._number
        if isinstance(item := self.page.marks.get(sign.start()), Item):
            number = (part if item.is_part else last) + 1 if item.number == NEXT else item.number
            return (last, number) if item.is_part else (number, 0)
        if letter := sign[8] or sign[9]:
            position = ord(letter) - ord("a" if sign[8] else "ⓐ") + 1
            return (last, position) if position == part + 1 else None
        before = self.page.text[max(self._low, sign.start() - 200) : sign.start()]
        if last and not before.strip() and "\n" not in before:
            return None
        number, begins_line = int(sign[5] or sign[7]), bool(re.search(r"(?:^|\n)[ >\[-]*$", before))
        if begins_line:
            is_lazy = number == self._printed == 1 and len(_PARAGRAPH.split(before.strip())) == 1
            self._printed = number
            return (last + 1 if is_lazy else number, 0)
        is_next = number == last + 1 or (self.sets[-1].is_key and last < number <= last + 3)
        return (number, 0) if is_next and before.rstrip()[-1:] in f".;,:){FORMULA}" else None

    def take(self, sign: re.Match[str]) -> None:
        mark, low = self.page.marks.get(sign.start()), sign.end()
        if sign.start() < self._low:
            return
        if isinstance(mark, Heading):
            # Some formats print the title in the prose as well.
            shown = re.compile(rf"\s*{re.escape(mark.title)}").match(self.page.text, low)
            low = shown.end() if shown else low
            if _is_mark(mark.title) and shown:
                return
            self._close(sign.start())
            self._heading(mark)
            self._is_entry = bool(words_of()["exercise_set"].search(mark.title))
        elif sign[2] or sign[3] or sign[4]:
            before = self.page.text[max(sign.start() - 9, 0) : sign.start()].rstrip(" ")
            is_title = sign[0].strip()[0].isupper() or "§" in sign[0]
            if not is_title or not (before.endswith("\n\n") or not before or self.sets[-1].is_key):
                return
            self._close(sign.start())
            self._key_level = 9 if sign[4] else self._key_level
            self._open("" if sign[4] else _label(sign[2] or sign[3]), "")
            self._is_entry = not sign[4]
        elif number := self._next_number(sign):
            self._close(sign.start(), number)
            if number <= self._number or (sign[6] and sign[6] != self.sets[-1].label):
                instruction, printed = self._instruction, self._printed
                self._open(sign[6] or "", self.sets[-1].title)
                self._printed = printed
                self._instruction = (
                    instruction if instruction and instruction.low >= self._low else None
                )
            self._number, self._is_entry = number, True
        else:
            return
        self._low = low

    def finish(self) -> list[Set]:
        self._close(len(self.page.text))
        loose = Set("", "", False, {(at, 0): each for at, each in enumerate(self.loose, 1)})
        return [each for each in (*self.sets, loose) if each.entries]


def _may_have_answers(page: Page) -> bool:
    """A quick look, so that a text without answers costs nothing more."""
    words = words_of()
    titles = (
        mark.title.replace("~", " ") for mark in page.marks.values() if isinstance(mark, Heading)
    )
    marks = re.findall(r"[A-Z][^\W\d]{2,9}(?= *(?:[.:]|\n *\n))", page.text)
    lines = re.findall(r"(?m)^ *([A-Z][^\n.]{2,50})[.:]? *$", page.text)
    return (
        SOLUTION in page.text
        or any(map(words.pattern(_KEY).match, titles))
        or any(map(words["answer_mark"].match, set(marks)))
        or any(map(words["answer_key"].match, lines))
    )


def find_sets(page: Page) -> list[Set]:
    if not _may_have_answers(page):
        return []
    cutter = _Cutter(page)
    for sign in words_of().pattern(_SIGNS).finditer(page.text):
        cutter.take(sign)
    return cutter.finish()
