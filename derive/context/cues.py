"""What the words around a formula say about whether it is asserted."""

from __future__ import annotations

import re
from functools import lru_cache

from derive.basics.regexes import regex
from derive.languages import NO_WORDS, Words, words_of
from derive.reading.statements import Statement

_BLANK = " \t\r\n¶"
_SENTENCE_END = regex(r"(?<=[^\W\d_]{3})[.!?]\s|(?<!\S)[.!?]\s|[!?]\s|¶|(?<=[\d)])[.!?]\s")
_PARAGRAPH = regex(r"\n\s*\n\s*(?=[A-ZÄÖÜÉ])")
_ITEM = regex(r"¶|(?<!\S)\(?(?:\d{1,3}|[a-z]|[ivx]{2,4})[.)](?!\S)|(?<=\n)[-*] ")
_LAST_ITEM = regex(rf"(?:{_ITEM.pattern})\s*$")
_ITEMS_AT_END = regex(rf"(?:(?:{_ITEM.pattern})\s*)+$")
_CONSEQUENCE = "∴|<consequence>"
#: The words between two formulas of one list.
JOINT = r"^\s*(?:,|,?\s*<conjunction>)\s*$"


def words(statement: Statement) -> Words:
    return words_of(statement.run.style.language)


@lru_cache(maxsize=256)
def _has(statement: Statement, template: str, prose: str) -> bool:
    # The long patterns of words take time to compile, and a list of formulas needs none.
    known = words(statement) if prose.strip(_BLANK) else NO_WORDS
    return bool(known.pattern(template).search(prose))


@lru_cache(maxsize=256)
def _last_sentence(prose: str) -> str:
    return _SENTENCE_END.split(prose)[-1]


def sentence_before(statement: Statement) -> str:
    return _last_sentence(statement.before)


def _whole_sentence(statement: Statement) -> str:
    """The sentence so far, across the formulas in it."""
    return _last_sentence(f"{statement.formula.run_up} {statement.lead}")


def _sentence_after(statement: Statement) -> str:
    last = statement.run.formulas[-1]
    if last.ends_sentence:
        return ""
    return _PARAGRAPH.split(_SENTENCE_END.split(last.after + " ")[0])[0]


def is_denied(statement: Statement, is_congruence: bool = False) -> bool:
    """The text shows it in order to reject it, or asks whether it is true."""
    last, before = statement.run.formulas[-1], sentence_before(statement)
    ending = _sentence_after(statement)
    rest = last.after[len(ending) :]
    asked = not last.ends_sentence and rest.lstrip().startswith("?")
    denial = "<denial>" if is_congruence else "<denial>|<other_arithmetic>"
    return (
        any(names_fallacy(statement, each.title[:60]) for each in statement.formula.headings[-1:])
        or (asked and not _has(statement, r"^\W*<open_question>", before))
        or _has(statement, denial, f"{before[-160:]} ¶ {ending[:80]}")
        or _has(statement, r"^[\s.]*<rejection>", rest)
        or _has(statement, r"<negation>[\s:]*$", before[-24:])
    )


def is_approximate(statement: Statement) -> bool:
    sentence = f"{_whole_sentence(statement)[-120:]} {_sentence_after(statement)[:60]}"
    return _has(statement, "<approximate>", sentence)


def is_hypothesis(statement: Statement, entry: str = "hypothesis") -> bool:
    """The last word that matters before it introduces an assumption, not a consequence."""
    prose, known = sentence_before(statement)[-100:], words(statement)
    assumed = [match.end() for match in known[entry].finditer(prose)]
    if not assumed or "," in prose[assumed[-1] :]:
        return False
    rest = prose[assumed[-1] :]
    rest = known["weak_consequence"].sub("", rest) if len(rest.split()) >= 5 else rest
    return not _has(statement, f"{_CONSEQUENCE}|<operation>", rest)


def is_consequence(statement: Statement) -> bool:
    if len(statement.before) > 220 or is_hypothesis(statement):
        return False
    prose = sentence_before(statement)
    close = prose[-70:]
    if _has(statement, r"<operand>[\s:]*$", close):
        return False
    if len(prose.split()) >= 5:
        close = words(statement)["weak_consequence"].sub("", close)
    return _has(statement, _CONSEQUENCE, close) or _has(statement, "<operation>", prose)


def is_joined(statement: Statement, last: Statement) -> bool:
    """Only a comma or an "and" parts it from the formula before it, which is set in the same way."""
    if last.run is not statement.run:
        before = last.run.formulas[-1]
        is_next = before.after == statement.formula.before
        if not is_next or before.ends_sentence or before.display != statement.formula.display:
            return False
        # In "If a = 6, b = 4." the last is the main clause.
        if (
            not before.display
            and statement.before.strip() == ","
            and not _sentence_after(statement).strip()
        ):
            return False
    return _has(statement, JOINT, statement.before)


def is_rewriting(statement: Statement) -> bool:
    """Its words offer the expression before it in another form."""
    run_up = statement.formula.run_up[-60:]
    return len(statement.before) < 120 and _has(statement, "<rewriting>", run_up)


def is_qualified(statement: Statement) -> bool:
    """Its sentence brings in a case of its own, or draws on an equation further back."""
    return _has(statement, r"<case>|<earlier>|\(\w{1,3}\)", statement.before)


def sets_case(statement: Statement) -> bool:
    """Its own sentence assumes it, or limits it to some case."""
    return is_hypothesis(statement) or _has(statement, "<case>", _whole_sentence(statement))


def names_fallacy(statement: Statement, prose: str) -> bool:
    return _has(statement, "<fallacy>", prose)


def is_alternative(statement: Statement) -> bool:
    """It comes after a bare "or" or "and", which may as well offer another case as another form."""
    return _has(statement, r"^\W*(?:<alternative>|<conjunction>)\W*$", statement.before)


def comes_after_or(statement: Statement) -> bool:
    return _has(statement, r"^\W*<alternative>\W*$", statement.before)


def is_wordless(statement: Statement) -> bool:
    return not re.search(r"[^\W\d_]|¶", statement.before)


def only_connects(statement: Statement) -> bool:
    """No more than an "and", an "or" or a "hence" stands before it."""
    only = r"^[^\w¶]*(?:(?:<consequence>|<conjunction>)[^\w¶]*){0,2}$"
    return _has(statement, only, re.sub(r"[\d_]", "", statement.before)) and (
        statement.formula.display or is_consequence(statement)
    )


def speaks_of_differentiating(statement: Statement) -> bool:
    return _has(statement, "<differentiating>", statement.before)


def speaks_of_negatives(statement: Statement) -> bool:
    clause = _whole_sentence(statement).rpartition(";")[2][-30:]
    return _has(statement, "<negative>", f"{clause} {statement.run.formulas[-1].after[:40]}")


def is_per_unit(statement: Statement) -> bool:
    """Its sentence speaks of a unit of length or width, which takes a length from its quantity."""
    prose = f"{sentence_before(statement)[-80:]} {statement.run.formulas[-1].after[:30]}"
    return _has(statement, "<per_unit>", prose)


def is_item(statement: Statement) -> bool:
    """Nothing but the mark of a list's item stands before it."""
    return not _ITEM.sub("", statement.before).strip(" \n.,;") and begins_list(statement)


def begins_list(statement: Statement) -> bool:
    return bool(_LAST_ITEM.search(statement.before[-24:]))


def _introduction(statement: Statement) -> str:
    """The sentence that leads up to it, or to the list that it begins."""
    if not begins_list(statement):
        return sentence_before(statement)[-120:]
    prose = _ITEMS_AT_END.sub("", statement.formula.run_up).rstrip(" \n.:]")
    return _last_sentence(prose)[-120:]


def is_to_be_solved(statement: Statement) -> bool:
    """Its own sentence asks for its roots, or tells of them."""
    after = statement.run.formulas[-1].after if statement.index == 0 else ""
    return (
        _has(statement, "<solving>[^,;]{0,30}$", sentence_before(statement)[-80:])
        or _has(statement, "<unknown_value>[^.;]{0,60}$", _whole_sentence(statement))
        or _has(statement, r"^[\s,]*<solved>", after)
    )


def sets_equations(statement: Statement) -> bool:
    """It begins a list of equations to solve or to try."""
    asks = _has(statement, "<exercise>", _introduction(statement))
    return asks and not speaks_of_identities(statement)


def speaks_of_equations(statement: Statement) -> bool:
    """Its own words do, or its heading."""
    headings = statement.formula.headings
    prose = f"{_introduction(statement)} {headings[-1].title if headings else ''}"
    return _has(statement, "<task>", prose) and not speaks_of_identities(statement)


def speaks_of_identities(statement: Statement) -> bool:
    return _has(statement, "<identity>", _introduction(statement))


def cites_bare_numbers(statement: Statement) -> bool:
    """Its words name equations, so that a number among them may be one's."""
    return _has(statement, r"<equation>\w* ?\d", statement.formula.run_up[-160:])


def compares_coefficients(identity: Statement, consequence: Statement) -> bool:
    """The words say that the first holds for all values of its variable."""
    prose = f"{identity.formula.run_up[-100:]} {identity.run.formulas[-1].after} {consequence.formula.run_up}"
    return _has(consequence, "<coefficients>", prose)


def gives_solution(statement: Statement) -> bool:
    """Its words say that it is a solution or an integral."""
    return _has(statement, "<solution>", statement.before[-80:])


def speaks_of_roots(statement: Statement) -> bool:
    return _has(statement, "<root>", statement.formula.run_up[-160:] + statement.lead)


def follows_or(statement: Statement) -> bool:
    return _has(statement, r"<alternative>[^.]{0,30}$", statement.before[-40:])


def is_to_be_proved(statement: Statement) -> bool:
    """It is announced, so that the lines after it must not draw on it."""
    return _has(statement, r"<proving>[\s,:]*$", statement.before[-40:])
