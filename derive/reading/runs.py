"""Join formulas that continue one another, and take in a unit that follows in the prose."""

from __future__ import annotations

import re
from itertools import pairwise

from derive.basics.regexes import regex
from derive.languages import words_of
from derive.reading.document import Document, Formula
from derive.reading.equation_numbers import number_beside
from derive.reading.letters import local_style
from derive.reading.notation import Style
from derive.reading.ocr.edges import edge_signs, is_arithmetic, is_sign_of_number, kind
from derive.reading.ocr.fragments import (
    BEGINS_EARLIER,
    GOES_ON,
    begins_earlier,
    goes_on,
    is_unfinished,
)
from derive.reading.ocr.page_breaks import is_page_break
from derive.reading.statements import Run, has_relation
from derive.reading.tokens import JOINT, Token, pinned, spell
from derive.reading.units import unit_at_start

_EXPONENT = regex(r"(?:\{\})?\^\{?(\d)\}?")
_NUMBER = regex(r"-?\d(?:[\d.,]|\{,\}|\\,)*\d[.,;]?")
_RESULT = words_of().pattern(r"[\s,]*<works_out>\s*")


def _edge(formula: Formula, last: bool) -> str:
    """The kind of the first or last visible sign."""
    return kind(edge_signs(formula)[last])


def _continues_after_break(previous: Formula, formula: Formula) -> bool:
    """A page break may part formulas that have nothing to do with each other, so ask for more."""
    last, first = edge_signs(previous)[1], edge_signs(formula)[0]
    if formula.in_table or previous.in_table or min(len(previous.tokens), len(formula.tokens)) < 2:
        return False
    if is_arithmetic(last) or kind(last) == "rel":
        is_linked = formula.display or previous.display
    elif kind(first) == "rel":
        is_linked = kind(last) != "point"
    else:
        is_signed = is_sign_of_number(first) and first != "+" and has_relation(formula.tokens)
        is_linked = is_arithmetic(first) and not is_signed and is_unfinished(previous)
    return is_linked and is_page_break(formula.before)


def _gives_result(previous: Formula, formula: Formula) -> bool:
    """An equation, then "which works out to", and a number."""
    if len(formula.before) > 60 or not _NUMBER.fullmatch(spell(formula.tokens).strip()):
        return False
    # Only an equation without a number, so that the new link shifts no other's id.
    is_plain = not (formula.label or previous.in_table or "\\tag" in spell(previous.tokens))
    return is_plain and has_relation(previous.tokens) and bool(_RESULT.fullmatch(formula.before))


def _without_comma(tokens: list[Token]) -> list[Token]:
    last = max((at for at, token in enumerate(tokens) if token.text.strip()), default=0)
    return tokens[:last] if tokens and tokens[last].text == "," else tokens


def _continues(run: list[Formula], formula: Formula, following: Formula | None) -> bool:
    previous, gap = run[-1], formula.before.strip()
    if gap and _gives_result(previous, formula):
        return True
    if gap not in ("", "=") and "\n" in formula.before:
        return _continues_after_break(previous, formula)
    if (
        gap not in ("", "=")
        or (formula.in_table and "\t" in formula.before)
        or previous.in_table != formula.in_table
    ):
        return False
    if gap == "=":
        return not formula.display and not previous.display
    if formula.in_table and "\n" in formula.before:
        return False
    end, start = _edge(previous, last=True), _edge(formula, last=False)
    if start == "rel":
        return len(formula.tokens) > 1 and (end != "point" or formula.display)
    if end in ("rel", "op"):
        # Two displays without a relation may be a fraction that lost its bar.
        orphan = following and not following.before.strip() and not has_relation(following.tokens)
        return len(previous.tokens) > 1 and not (orphan and not has_relation(formula.tokens))
    if start == "op" and end not in ("sep", "point") and formula.display and previous.display:
        return not has_relation(formula.tokens) and any(has_relation(each.tokens) for each in run)
    return False


def _prose_unit(formula: Formula, following: Formula | None, document: Document) -> list[Token]:
    """The unit in "$M = 280$ kgcm" or "$K = 15 \\text{ kg}$ für 1 qcm"."""
    last = next((token.text for token in reversed(formula.tokens) if token.text != " "), "")
    if formula.display or not (last.isdigit() or last == "}") or not formula.after[:1].isspace():
        return []
    prose = formula.after.partition("\n")[0].partition("\t")[0]
    text = re.sub(r"<sup>(\d)</sup>", r"^\1", prose)
    # OCR sets the exponent of a unit as a formula of its own.
    raised = (
        following and following.before == prose and _EXPONENT.fullmatch(spell(following.tokens))
    )
    text += f"^{raised[1]}" if raised else ""
    lead = "kg" if last == "}" and re.match(r" +(?:für 1|pro|je|per) ", text) else ""
    found = unit_at_start(lead + text)
    if not found or found[1] <= len(lead) or text[found[1] - len(lead) :][:1] in ("-", "'"):
        return []
    unit = text[: found[1] - len(lead)]
    length = len(unit) + unit.count("^") * 10 * ("<sup>" in prose)
    in_place = document.sources.text(formula.end, formula.end + length) == prose[:length]
    span = (formula.end + 1, formula.end + length) if in_place else (formula.end, formula.end)
    if following and raised and unit == text:
        span = (formula.end, formula.end)  # No one edit can respell it.
    return pinned(f"\\text{{{unit}}}", *span)


def find_runs(document: Document, style: Style) -> list[Run]:
    """Each must be settled before it is read. Most assert nothing, and never are."""
    groups: list[list[Formula]] = []
    formulas = document.formulas
    for formula, following in zip(formulas, [*formulas[1:], None], strict=False):
        if groups and len(groups[-1]) < 200 and _continues(groups[-1], formula, following):
            groups[-1].append(formula)
        else:
            groups.append([formula])
    runs = []
    for index, group in enumerate(groups):
        previous = groups[index - 1][-1] if index else None
        following = groups[index + 1][0] if index + 1 < len(groups) else None
        tokens = group[0].tokens
        for before, formula in pairwise(group):
            joint = "=" if formula.before.strip() == "=" else JOINT
            if _gives_result(before, formula):
                joint, tokens = "=", _without_comma(tokens)
            tokens = [*tokens, Token(joint, formula.start, formula.start, False), *formula.tokens]
        runs.append(Run(group, tokens, style, neighbours=(previous, following)))
    return runs


def settled(run: Run, document: Document) -> Run:
    """With its own style, and with what its surroundings add to it or show to be missing."""
    if run.neighbours is None:
        return run
    first, last, (previous, following) = run.formulas[0], run.formulas[-1], run.neighbours
    unit = _prose_unit(last, following, document)
    return Run(
        run.formulas,
        run.tokens + unit if unit else run.tokens,
        local_style(run.tokens, run.style),
        cuts=(
            BEGINS_EARLIER if begins_earlier(previous, first) else "",
            GOES_ON if goes_on(last, following) else "",
        ),
        number="" if first.in_table else number_beside(first, last, following is None),
    )
