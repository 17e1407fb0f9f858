"""What the words around a formula say about whether it is asserted. English and German."""

from __future__ import annotations

import re

from derive.reading.statements import Statement
from derive.reading.vocabulary import CONSEQUENCE

_SENTENCE_END = re.compile(r"(?<=[^\W\d_]{3})[.!?]\s|(?<!\S)[.!?]\s|[!?]\s|¶|(?<=[\d)])[.!?]\s")
_PARAGRAPH = re.compile(r"\n\s*\n\s*(?=[A-ZÄÖÜ])")
_ITEM = re.compile(r"¶|(?<!\S)\(?(?:\d{1,3}|[a-z]|[ivx]{2,4})[.)](?!\S)|(?<=\n)[-*] ")
_LAST_ITEM = re.compile(rf"(?:{_ITEM.pattern})\s*$")
_ITEMS_AT_END = re.compile(rf"(?:(?:{_ITEM.pattern})\s*)+$")
_DENIAL = re.compile(
    r"\b(?:absurd|false|fallac|wrong|untrue|incorrect|erroneous|mistake|impossib|contradict|"
    r"nonsense|cannot (?:be|have|say|write)"
    r"|not (?:true|correct|the case|follow|hold|write|say|have|equal)|scale\b|modul[ou]|"
    r"principal value|hauptwert|"
    r"base (?:\d|two|three|five|six|seven|eight|nine|twelve)|radix"
    r"|(?:decide|determine|test|verify|ascertain|examine|find|see|say|state|ask|question|try)"
    r"(?: \w+){0,3} whether"
    r"|falsch|trugs[ce]hlu|unmöglich|widerspr|unrichtig|sinnlos|fehler|irrt|nicht (?:etwa|"
    r"richtig|gleich)\b|ma(?:ß|ss)stab"
    r"|(?:entscheid|prüf|untersuch|frag|sehen|fest)[\w ]{0,30},? ob\b)",
    re.I,
)
_REJECTION = re.compile(
    r"[\s.]*(?:but |aber )?(?:this|that|which|dies|das|was)\b[^.]{0,30}"
    r"(?:absurd|impossib|contradict|false|unmöglich|widerspr|falsch)",
    re.I,
)
_OPEN_QUESTION = re.compile(r"\W*(?:how|what|wie|was)\b", re.I)
_HYPOTHESIS = re.compile(
    r"\b(?:if|let|suppose|supposing|assume|assuming|put|putting|set|setting|take|taking|given|"
    r"when|where|unless"
    r"|provided|for(?! (?:example|instance|all|every|any)\b)(?<!, for)|with|write|writing|"
    r"wenn|falls|sei|seien|setzt|setzen|gegeben|für|bei|mit|wo|"
    r"worin|wobei)\b",
    re.I,
)
_TASK = re.compile(
    r"\b(?:solve|solving|solutions?|roots?|equations?|satisf\w+|conditions?|unknown|find|locus|"
    r"curves?|such that"
    r"|\w*gleichung\w*|l[öo]se\w*|\w*lösung\w*|unbekannte\w*|wurzeln?|bedingung\w*|bestimm\w+|"
    r"gesucht)\b",
    re.I,
)
_EXERCISE = re.compile(r"\b(?:solve|equations|\w*gleichungen|löse|aufzulösen)\b", re.I)
_SOLVING = re.compile(
    r"\b(?:solve|(?:roots?|solutions?) of the equation|satisf\w+(?: the equation)?|löse\w*|"
    r"(?:wurzeln?|lösung\w*) der gleichung)\b[^,;]{0,30}$|\bwh(?:at|ich) values?\b|\bwelche\w* wert",
    re.I,
)
_FINDING = re.compile(r"\bfind\s+(?:if|when|such that|from)\s*$", re.I)
_SOLVED = re.compile(
    r"[\s,]*(?:which )?(?:has|hat) (?:\w+ ){0,2}(?:roots?|solutions?|wurzel|lösung)", re.I
)
_IDENTITY = re.compile(
    r"\b(?:identit|identic|identis|expand|formula|formel|factor|faktor|simplif|vereinfach)", re.I
)
_OPERATION = re.compile(
    r"\b(?:transpos|divid|multipl|subtra|add(?:ing|ier|\b)|combin|simplif|substitut|collect|"
    r"extract|remov|clear"
    r"|reduc|complet|unit(?:e|ing)|cancel|squaring|solving|einsetz|eingesetzt|vereinfach|ordnen|"
    r"we have|we find|erhält man|erhalten wir)",
    re.I,
)
_CASE = re.compile(r"\b(?:if|when|for|case|other|wenn|falls|für|bei|fall|andere\w?)\b", re.I)
_DIFFERENTIATING = re.compile(r"differen[tz]i(?:at|er|ir)|derivative|ableit|abgeleit", re.I)
_REWRITING = re.compile(
    r"\b(?:(?:may|can) be written|expand|developing|multiplying out|simplifying|ausmultipli|"
    r"umgeformt|vereinfacht|kann man (?:auch )?schreiben)",
    re.I,
)
_QUALIFICATION = re.compile(
    r"\b(?:if|when|for|case|other|first|second|third|above|former|wenn|falls|für|bei|andere\w?|"
    r"erste\w?|zweite\w?|dritte\w?|obige\w?|gl)\b|\(\w{1,3}\)",
    re.I,
)
_CITATION = re.compile(
    r"\b(?:nach|aus|gemäß|laut|by|from|according to)(?: (?:der |the )?(?:gl\.|gleichung|formel|"
    r"eq\.|equation|formula))?[ ~]*\((\d{1,4}(?:\.\d+)? ?[a-z]?)\)[\s,.:]*"
    r"(?:(?:ist|wird|folgt|ergie?bt sich|erhält man|also|dann|we have|we get|we obtain|we find|"
    r"it follows|that)[\s,:]*){0,2}$",
    re.I,
)
_PER_UNIT = re.compile(
    r"\b(?:per|pro|je|unit (?:of )?(?:width|length)|\w+einheit|(?:für|auf) (?:1|den|ein\w*) c?m)\b",
    re.I,
)
_FALLACY = re.compile(
    r"fallac|paradox|sophism|trugs[ce]hl|find the (?:error|mistake)|wo (?:steckt|liegt) der fehler",
    re.I,
)


def sentence_before(statement: Statement) -> str:
    return _SENTENCE_END.split(statement.before)[-1]


def is_denied(statement: Statement) -> bool:
    """The text shows it in order to reject it, or asks whether it is true."""
    last = statement.run.formulas[-1]
    closed = last.ends_sentence
    ending = "" if closed else _PARAGRAPH.split(_SENTENCE_END.split(last.after + " ")[0])[0]
    asked = (
        not closed
        and last.after[len(ending) :].lstrip().startswith("?")
        and not _OPEN_QUESTION.match(sentence_before(statement))
    )
    return asked or bool(
        _DENIAL.search(sentence_before(statement)[-160:])
        or _DENIAL.search(ending[:80])
        or _REJECTION.match(last.after[len(ending) :])
    )


def is_hypothesis(statement: Statement) -> bool:
    """The last word that matters before it introduces an assumption, not a consequence."""
    words = sentence_before(statement)[-100:]
    assumed = [match.end() for match in _HYPOTHESIS.finditer(words)]
    concluded = [
        match.end() for pattern in (CONSEQUENCE, _OPERATION) for match in pattern.finditer(words)
    ]
    return (
        bool(assumed)
        and assumed[-1] > max(concluded, default=-1)
        and "," not in words[assumed[-1] :]
    )


def is_consequence(statement: Statement) -> bool:
    words = sentence_before(statement)
    if len(statement.before) > 220 or is_hypothesis(statement):
        return False
    # In a long clause these small words seldom mean "it follows".
    close = (
        words[-70:]
        if len(words.split()) < 5
        else re.sub(r"\b(?:or|oder|so|also)\b(?! \w+ (?:sich|man))", "", words[-70:])
    )
    return bool(CONSEQUENCE.search(close) or _OPERATION.search(words))


def is_rewriting(statement: Statement) -> bool:
    """Its words offer the expression before it in another form."""
    return len(statement.before) < 120 and bool(_REWRITING.search(statement.formula.run_up[-60:]))


def is_qualified(statement: Statement) -> bool:
    """Its sentence brings in a case of its own, or draws on an equation further back."""
    return bool(_QUALIFICATION.search(statement.before))


def sets_case(statement: Statement) -> bool:
    """Its own sentence assumes it, or limits it to some case."""
    return is_hypothesis(statement) or bool(_CASE.search(_whole_sentence(statement)))


def names_fallacy(words: str) -> bool:
    return bool(_FALLACY.search(words))


def is_alternative(statement: Statement) -> bool:
    """It comes after a bare "or", which may as well offer another case as another form."""
    return bool(re.fullmatch(r"\W*(?:or|oder|and|und)\W*", statement.before, re.I))


def is_wordless(statement: Statement) -> bool:
    return not re.search(r"[^\W\d_]|¶", statement.before)


def only_connects(statement: Statement) -> bool:
    """No more than an "and", an "or" or a "hence" stands before it."""
    words = re.findall(r"[^\W\d_]+|¶", statement.before)
    return (
        len(words) <= 2
        and all(
            CONSEQUENCE.fullmatch(word) or word.lower() in ("and", "und", "ist") for word in words
        )
        and (statement.formula.display or is_consequence(statement))
    )


def citation(statement: Statement) -> str:
    """The number of the one equation that its words give as its source, or else ""."""
    if ")" not in statement.before:
        return ""
    paragraph = re.split(r"¶|(?<!,)\n\s*\n", statement.formula.run_up.rstrip() + statement.lead)[-1]
    cited = _CITATION.search(paragraph) if _CITATION.search(statement.before[-120:]) else None
    if cited is None:
        return ""
    # Words that set a case of their own apply the equation to that case.
    others = paragraph[: cited.start()]
    clause = _SENTENCE_END.split(others)[-1]
    is_sole = len(clause.split()) < 4 and "(" not in clause and not _HYPOTHESIS.search(others)
    return cited[1].replace(" ", "") if is_sole else ""


def _whole_sentence(statement: Statement) -> str:
    """The sentence so far, across the formulas in it."""
    return _SENTENCE_END.split(f"{statement.formula.run_up} {statement.lead}")[-1]


def speaks_of_differentiating(statement: Statement) -> bool:
    return bool(_DIFFERENTIATING.search(statement.before))


def speaks_of_negatives(statement: Statement) -> bool:
    after = statement.run.formulas[-1].after[:40]
    return "negativ" in _whole_sentence(statement).rpartition(";")[2][-30:] + after


def is_per_unit(statement: Statement) -> bool:
    """Its sentence speaks of a unit of length or width, which takes a length from its quantity."""
    words = f"{sentence_before(statement)[-80:]} {statement.run.formulas[-1].after[:30]}"
    return bool(_PER_UNIT.search(words))


def is_item(statement: Statement) -> bool:
    """Nothing but the mark of a list's item stands before it."""
    return not _ITEM.sub("", statement.before).strip(" \n.,;") and begins_list(statement)


def begins_list(statement: Statement) -> bool:
    return bool(_LAST_ITEM.search(statement.before[-24:]))


def _introduction(statement: Statement) -> str:
    """The sentence that leads up to it, or to the list that it begins."""
    if not begins_list(statement):
        return sentence_before(statement)[-120:]
    words = _ITEMS_AT_END.sub("", statement.formula.run_up).rstrip(" \n.:]")
    return _SENTENCE_END.split(words)[-1][-120:]


def is_to_be_solved(statement: Statement) -> bool:
    """Its own sentence asks for its roots, or tells of them."""
    return bool(
        _SOLVING.search(sentence_before(statement)[-80:])
        or _FINDING.search(_whole_sentence(statement))
        or (statement.index == 0 and _SOLVED.match(statement.run.formulas[-1].after))
    )


def sets_equations(statement: Statement) -> bool:
    """It begins a list of equations to solve or to try."""
    words = _introduction(statement)
    return bool(_EXERCISE.search(words)) and not _IDENTITY.search(words)


def speaks_of_equations(statement: Statement) -> bool:
    """Its own words do, or its heading."""
    headings = statement.formula.headings
    words = f"{_introduction(statement)} {headings[-1].title if headings else ''}"
    return bool(_TASK.search(words)) and not speaks_of_identities(statement)


def speaks_of_identities(statement: Statement) -> bool:
    return bool(_IDENTITY.search(_introduction(statement)))
