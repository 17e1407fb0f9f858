"""What the words around a formula say about whether it is asserted. English and German."""

from __future__ import annotations

import re
from collections.abc import Iterable

from derive.reading.statements import Statement
from derive.reading.vocabulary import CONSEQUENCE

_SENTENCE_END = re.compile(r"(?<=[^\W\d_]{3})[.!?]\s|^\s*[.!?]\s|¶|(?<=[\d)])[.!?]\s")
_DENIAL = re.compile(
    r"\b(?:absurd|false|fallac|wrong|untrue|incorrect|erroneous|mistake|impossib|contradict|"
    r"nonsense|cannot (?:be|have|say|write)"
    r"|not (?:true|correct|the case|follow|hold|write|say|have|equal)|whether|scale\b|modul[ou]|"
    r"base \w+|radix"
    r"|falsch|trugs[ce]hlu|unmöglich|widerspr|unrichtig|sinnlos|fehler|irrt|nicht (?:etwa|"
    r"richtig|gleich)|ma(?:ß|ss)stab|ob\b)",
    re.I,
)
_HYPOTHESIS = re.compile(
    r"\b(?:if|let|suppose|supposing|assume|assuming|put|putting|set|setting|take|taking|given|"
    r"when|where|unless"
    r"|provided|for|with|write|writing|wenn|falls|sei|seien|setzt|setzen|gegeben|für|bei|mit|wo|"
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
_QUALIFICATION = re.compile(
    r"\b(?:if|when|for|case|other|first|second|third|above|former|wenn|falls|für|bei|andere\w?|"
    r"erste\w?|zweite\w?|dritte\w?|obige\w?|gl)\b|\(\w{1,3}\)",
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
    closed = any(token.text == "." for token in last.tokens[-2:])
    ending = "" if closed else _SENTENCE_END.split(last.after + " ")[0]
    asked = not closed and last.after[len(ending) :].lstrip().startswith("?")
    return asked or bool(
        _DENIAL.search(sentence_before(statement)[-160:]) or _DENIAL.search(ending[:80])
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


def is_qualified(statement: Statement) -> bool:
    """Its sentence brings in a case of its own, or draws on an equation further back."""
    return bool(_QUALIFICATION.search(statement.before))


def is_fallacy(statements: Iterable[Statement]) -> bool:
    """The passage announces a sophism, and its false step is meant to be false."""
    return any(
        _FALLACY.search(each.formula.before) or _FALLACY.search(each.formula.after)
        for each in statements
    )


def is_alternative(statement: Statement) -> bool:
    """It comes after a bare "or", which may as well offer another case as another form."""
    return bool(re.fullmatch(r"\W*(?:or|oder|and|und)\W*", statement.before, re.I))


def is_wordless(statement: Statement) -> bool:
    return not re.search(r"[^\W\d_]|¶", statement.before)


def speaks_of_equations(statement: Statement) -> bool:
    headings = statement.formula.headings
    words = sentence_before(statement)[-120:]
    return bool(
        _TASK.search(words) or (headings and _TASK.search(headings[-1].title))
    ) and not _IDENTITY.search(words)


def speaks_of_identities(statement: Statement) -> bool:
    return bool(_IDENTITY.search(sentence_before(statement)[-120:]))
