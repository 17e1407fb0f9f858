r"""Take in the operands and scripts that OCR leaves outside a formula: 14 \(\times\) 12 \(=168\)."""

from __future__ import annotations

import re

from derive.basics.regexes import regex
from derive.reading.document import Document, Formula
from derive.reading.ocr.edges import edge_signs, is_arithmetic, kind, visible
from derive.reading.places.source import Sources
from derive.reading.statements import has_relation
from derive.reading.tokens import Token, tokenize
from derive.reading.vocabulary import FUNCTIONS

_GAP = r"[ ]?\n?[ ]?"
_NUMBER = r"(?:\d{1,3}(?: \d{3}(?!\d))+|\d+)(?:[.,]\d+){0,4}"
_SIGN = r"[-−+×·÷/=]"
_SUM = rf"{_NUMBER}(?:{_GAP}{_SIGN}{_GAP}{_NUMBER}){{0,20}}"
_BETWEEN = regex(rf"{_GAP}({_SIGN}{_GAP})?(?:({_SUM}){_GAP}({_SIGN}{_GAP})?)?")
_LEAD = regex(
    rf"(?:^|(?<=\n)|(?<=[^\W\d_]{{2}} )|(?<=[^\W\d_][:,] ))({_SUM}){_GAP}({_SIGN}{_GAP})?\Z"
)
_LETTER_LEAD = regex(r"(?:^|(?<=\n)|(?<=[^\W\d_]{2} ))[A-Za-z]\Z")
_TRAIL = regex(
    rf"{_GAP}({_SIGN}{_GAP})?({_SUM})(?=[.,;:]?(?:[ ]*\n|[ ]*\Z)|[.,;:] \D| [^\W\d_]{{2}}| [mt]\b)"
)
_LONGEST = 200


def _tokens(sources: Sources, text: str, start: int) -> list[Token] | None:
    """Prose as tokens, if the file has it at that place, letter for letter."""
    if start < 0 or sources.text(start, start + len(text)).replace("\xa0", " ") != text:
        return None
    return list(tokenize(text, start))


def _wants(sign: str) -> bool:
    return is_arithmetic(sign) or kind(sign) == "rel"


def _is_script(formula: Formula) -> bool:
    return kind(edge_signs(formula)[0]) == "script"


def _are_linked(left: Formula, right: Formula) -> bool:
    """Whether signs and operands alternate from one formula through the prose to the next."""
    if len(right.before) > 80 or not (gap := _BETWEEN.fullmatch(right.before)):
        return False
    if right.display or right.in_table or left.display or left.in_table:
        return False
    last, first = edge_signs(left)[1], edge_signs(right)[0]
    if kind(last) in ("sep", "point") or (left.label and right.label):
        return False
    if gap[2]:
        is_left_linked = _wants(last) != bool(gap[1]) or (last[1:] in FUNCTIONS and not gap[1])
        is_attached = _is_script(right) and right.before[-1].isdigit()
        return is_left_linked and (_wants(first) or is_attached) != bool(gap[3])
    if gap[1]:
        is_bullet = "\n" in right.before.partition(gap[1])[0]
        is_dash = gap[1][0] in "-/" and has_relation(left.tokens)
        return not (_wants(last) or _wants(first) or is_bullet or is_dash or gap[1][0] == "=")
    if _is_script(right):
        return not right.before and not _wants(last)
    is_piece = _is_script(left) or 1 in (len(visible(left.tokens)), len(visible(right.tokens)))
    return is_piece and _wants(last) != _wants(first) and "\n" not in right.before


def _lead(formula: Formula) -> str:
    """The operands at the end of the prose before it."""
    before, first = formula.before, edge_signs(formula)[0]
    if kind(first) == "script" and (letter := _LETTER_LEAD.search(before[-8:])):
        return letter[0] if len(before) < 8 or letter.start() else ""
    if not before.rstrip(" \n-−+×·÷/=")[-1:].isdigit():
        return ""
    match = _LEAD.search(before, max(len(before) - 120, 0))
    if not match or (match[2] and "\n" in before[match.end(1) : match.start(2)]):
        return ""  # That sign is the bullet of a list.
    # In "Example 3 - …" and "beam 2 = …" the number only names something.
    is_sum = bool(re.search(r"[+×·÷]", match[0]))
    if match[2]:
        is_operand = is_sum and not _wants(first)
    elif kind(first) == "script":
        is_operand = before[-1].isdigit()
    elif kind(first) == "rel" or (first in ("-", "−") and len(visible(formula.tokens)) > 1):
        is_operand = is_sum
    else:
        is_operand = is_arithmetic(first) and (is_sum or "\n" not in match[0])
    return match[0] if is_operand else ""


def _trail(tokens: list[Token], last: str, after: str) -> str:
    """The operands at the start of the prose after it."""
    match = _TRAIL.match(after)
    if not match or _wants(last) == bool(match[1]) or kind(last) in ("sep", "point"):
        return ""
    if "\n" in after[: match.start(2)] and not (is_arithmetic(last) and "=" in match[0]):
        return ""
    signs = visible(tokens)
    is_worked = any(map(str.isdigit, signs)) and any(map(is_arithmetic, signs))
    if not is_worked and not ("^" in signs and signs[0].isdigit()):
        return ""
    is_dash = match[1] and match[1][0] in "-/" and "=" not in match[0]
    return "" if is_dash else match[0]


def _merged(chain: list[Formula], sources: Sources) -> Formula | None:
    """One formula from a chain and the operands around it, if that makes a statement."""
    first, last = chain[0], chain[-1]
    lead = _lead(first)
    tokens = _tokens(sources, lead, first.start - len(lead)) if lead else []
    if tokens is None:
        lead, tokens = "", []
    tokens += first.tokens
    for formula in chain[1:]:
        between = _tokens(sources, formula.before, formula.start - len(formula.before))
        if between is None:
            return None
        tokens += between + formula.tokens
    trail = _trail(tokens, edge_signs(last)[1], last.after)
    after = _tokens(sources, trail, last.end) if trail else None
    trail, tokens = (trail, tokens + after) if after else ("", tokens)
    if not (lead or trail or chain[1:]) or not has_relation(tokens):
        return None
    for formula in chain[1:]:
        first.unclear |= formula.unclear
        first.label = first.label or formula.label
    is_number = last.before[-1:].isdigit() or "\\circ" in visible(last.tokens)
    if len(chain) > 1 and not trail and not is_number and visible(last.tokens)[:1] == ["^"]:
        if not has_relation(last.tokens):
            first.unclear[chain[-2].tokens[-1].start] = "the raised figure may mark a footnote"
    first.seams = tuple(place for each in chain for place in (each.start, each.end - 1))
    first.tokens = _with_scripts_attached(tokens)
    first.start, first.end = first.start - len(lead), last.end + len(trail)
    first.before, first.after = first.before.removesuffix(lead), last.after[len(trail) :]
    return first


def _with_scripts_attached(tokens: list[Token]) -> list[Token]:
    """Drop the empty base of {}^2, now that the true one stands before it."""
    out: list[Token] = []
    for token in tokens:
        if token.text in ("^", "_") and len(out) > 2 and (out[-2].text, out[-1].text) == ("{", "}"):
            if out[-3].end < out[-2].start:
                del out[-2:]
        out.append(token)
    return out


def _may_reach_out(formula: Formula) -> bool:
    before, after = formula.before.rstrip(" \n-−+×·÷/="), formula.after.lstrip(" \n-−+×·÷/=")
    return before[-1:].isdigit() or after[:1].isdigit() or formula.tokens[0].text in "{^_"


def gather_operands(document: Document) -> None:
    chains: list[list[Formula]] = []
    for formula in document.formulas:
        if chains and len(chains[-1]) < _LONGEST and _are_linked(chains[-1][-1], formula):
            chains[-1].append(formula)
        else:
            chains.append([formula])
    formulas: list[Formula] = []
    taken = 0
    for chain in chains:
        first, end = chain[0], chain[-1].end
        if taken and len(first.before) < 600:
            first.before = first.before[taken:]
        is_inline = first.tokens and not first.display and not first.in_table
        is_worth = is_inline and (len(chain) > 1 or _may_reach_out(first))
        merged = _merged(chain, document.sources) if is_worth else None
        formulas += [merged] if merged else chain
        taken = merged.end - end if merged else 0
    document.formulas = formulas
