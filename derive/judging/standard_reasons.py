"""Put a recognised standard result into a claim's finding, in words."""

from __future__ import annotations

from dataclasses import replace

from derive.basics.regexes import regex
from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.context.assumptions import STANDARD
from derive.context.judged import Judged
from derive.rules.standard_formula import Recognition
from derive.standard.store import ITSELF

_RULE = "standard-formula"
_NAME = regex(r"[A-Za-z_]+")


def _steps(found: Recognition) -> list[list[str]]:
    result, parts = found.result, found.casting.parts.items()
    renamed = [
        f"{own} is {part.name}"
        for own, part in parts
        if part.name not in (own, ITSELF) and found.casting.meanings[own].stem
    ]
    ending = f"The result, where the text's {', '.join(renamed)}" if renamed else "The result"
    model = f"One model that gives it, “{result.structure}”" if found.is_shared else "The model"
    return [
        [f"{model}: {'; '.join(result.model)}", "", ""],
        *result.steps,
        [ending.replace("_", " "), result.formula, ""],
        *([f"It holds if {words}", "", ""] for words in result.conditions),
    ]


def _formula(found: Recognition) -> str:
    """In the text's letters, if it has one for each of the model's."""
    own = {part.name: letter for letter, part in found.casting.parts.items()}
    formula = found.result.formula
    if (found.result.samples.keys() & _NAME.findall(formula)) <= own.keys():
        formula = _NAME.sub(lambda name: own.get(name[0], name[0]), formula)
    return formula.removeprefix("-")


def _name(found: Recognition) -> str:
    if found.is_shared:
        return "a standard result of mechanics, though the text leaves open of which model"
    unnamed = " (the words nearby do not name that case)" * (not found.is_named)
    return f"the standard result “{found.result.english}”{unnamed}"


def record(each: Judged, found: Recognition, changes: str) -> None:
    """`changes` says what the author has added to the result, or put in."""
    named = _name(found) + changes + ", with a rounded coefficient" * found.is_rounded
    if each.finding.holds:
        if not (changes or found.is_rounded or found.slip):
            reason = f"{each.finding.reason}; it is also {named}"
            each.finding = replace(each.finding, reason=reason, basis="mechanics")
            each.steps = _steps(found)
        return
    if found.slip:
        is_of_letter = found.slip.kind == "symbol"
        right = (
            f"but for a letter ({found.slip.cause})"
            if is_of_letter
            else f"which is {_formula(found)}"
        )
        reason = f"its words and letters point to {named}, {right}"
        each.query = Finding(Verdict.ERRATUM, reason, "mechanics")
        each.finding = Finding(Verdict.UNCHECKED, f"it may be misprinted: {reason}")
    else:
        each.finding = Finding(Verdict.CONFIRMED, f"it is {named}", "mechanics")
    each.rule, each.remedy, each.assumptions = _RULE, found.slip, (STANDARD,)
    each.steps, each.premises, each.lines, each.true = _steps(found), (), (), None
