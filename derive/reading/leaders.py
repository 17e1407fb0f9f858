"""Dots that end a formula: a leader to its number, or an ellipsis that carries a series on."""

from __future__ import annotations

from derive.reading.formulas.lexemes import OPERAND_ENDS, Lexeme

#: An ellipsis has three points, or four with the full stop.
_ELLIPSIS = (3, 4)
#: So many terms, or factors of one kind, can show a law.
_RUN = 3


def _outermost(side: list[Lexeme]) -> list[Lexeme]:
    """The signs of the last side that are outside all brackets, with `open` for a bracket."""
    found: list[Lexeme] = []
    depth = 0
    for lexeme in side:
        if not depth:
            found = [] if lexeme.kind == "rel" else [*found, lexeme]
        depth += (lexeme.kind == "open") - (lexeme.kind == "close")
    return found


def _joints(side: list[Lexeme]) -> list[int]:
    return [at for at, each in enumerate(side) if at and each.kind == "op" and each.text in "+-"]


def _shows_a_law(signs: list[Lexeme]) -> bool:
    """Whether the last side looks like the start of a series, a product or a decimal."""
    side = _outermost(signs)
    joints = _joints(side)
    term = side[joints[-1] :] if joints else side
    kinds = [each.kind for each in term]
    letters = {each.text for each in term if each.kind == "letter"}
    printed = [each.text for each in signs if term and each.start >= term[0].start]
    return (
        len(joints) + 1 >= _RUN
        or any(kinds.count(kind) >= _RUN for kind in ("num", "frac", "letter"))
        or kinds.count("open") > 1
        or any(printed.count(letter) > 1 for letter in letters)
        or (kinds == ["num"] and not term[0].value.whole)
    )


def without_leader(signs: list[Lexeme], is_numbered: bool) -> list[Lexeme]:
    """`is_numbered` says that an equation number stands beside the formula."""
    first = len(signs)
    while first and signs[first - 1].kind in ("dots", "point", "gap"):
        first -= 1
    dots = [each for each in signs[first:] if each.kind == "dots"]
    if not dots or not first or signs[first - 1].kind not in OPERAND_ENDS:
        return signs
    kept, side = signs[:first], _outermost(signs[:first])
    # The lexer counts typed points; a command such as \dots prints three.
    is_ellipsis = sum(each.value or _ELLIPSIS[0] for each in dots) in _ELLIPSIS
    is_command = is_ellipsis and not dots[0].value
    may_go_on = _shows_a_law(kept) or (is_command and len(side) > 1)
    if (is_ellipsis or may_go_on) and (not is_numbered or (is_ellipsis and may_go_on)):
        return signs
    if may_go_on or _joints(side):
        kept[-1].doubt = kept[-1].doubt or "the dots after it may stand for more of it"
    return kept
