r"""The sides of a congruence differ by a multiple of its modulus.

Most congruences in letters are conditions, so a false one is raised only where it multiplies out.

Fails:
    $$3^4 \equiv 5 \pmod{7}$$

Passes:
    $$3^4 \equiv 4 \pmod{7}$$
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from derive.claims import Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import Link, judge_link
from derive.computing.numbers.residues import congruent, rational
from derive.computing.trees import defines
from derive.context.assumptions import CONGRUENCE
from derive.context.notations.moduli import (
    Modulus,
    has_congruences,
    modulus_of,
    printed_modulus,
    without_modulus,
)
from derive.context.questions import Answer, Question
from derive.errors import Undecidable
from derive.reading.formulas.nodes import Node, branch, has_branches, unsigned
from derive.reading.notation import Style

#: The modulus in its brackets is no factor, and the sign does not mean equality.
_SPARES = ("relation", "factor", "bracketed-number", "order")


def _test(modulus: Node, style: Style, link: Link) -> Finding:
    left, right = without_modulus(link.left, style), without_modulus(link.right, style)
    earlier = printed_modulus(link.left, style)
    if not left or not right or link.left.unit or link.right.unit:
        return Finding(Verdict.UNCHECKED, "a side of the congruence was not read")
    if earlier and earlier.key != modulus.key:
        return Finding(Verdict.UNCHECKED, "its sides have different moduli")
    try:
        found = [
            congruent(branch(left, second), branch(right, second), modulus)
            for second in (False, True)[: 1 + (has_branches(left) or has_branches(right))]
        ]
    except Undecidable as error:
        return Finding(Verdict.UNCHECKED, str(error))
    # A double sign against a single value names one of its two values.
    choose = max if has_branches(left) != has_branches(right) else min
    return choose(found, key=lambda finding: finding.holds)


def _multiplies_out(left: Node, right: Node) -> bool:
    """A product or power of brackets stands against a sum in the same letters."""

    def is_product(side: Node) -> bool:
        inner = unsigned(side)[1]
        brackets = sum(arg.kind == "group" and bool(arg.symbols) for arg in inner.args)
        return brackets >= {"pow": 1, "mul": 2}.get(inner.kind, len(inner.args) + 1)

    return left.symbols == right.symbols and any(
        is_product(one) and other.kind == "add" for one, other in ((left, right), (right, left))
    )


def _without_the_modulus(question: Question) -> Answer | None:
    """An equation at the end of a chain of congruences, as in x ≡ 3·4 = 12 (mod 7)."""
    link, style = question.link, question.statement.run.style
    if link.sign != "=" or "opaque" not in question.kinds or not question.left.closed:
        return None
    right = printed_modulus(link.right, style) and without_modulus(link.right, style)
    if not right or not right.closed:
        return None
    found = judge_link(replace(link, right=replace(link.right, node=right)), question.setting)
    is_checked = found.verdict == Verdict.PROVED and right.key != question.left.key
    return Answer(found, question.setting, spares=_SPARES) if is_checked else None


def _remainder(question: Question) -> Answer | None:
    """17 mod 5 = 2. If the right side is no remainder, the sign is meant in some other way."""
    link, style = question.link, question.statement.run.style
    if question.index or not question.right.closed or "opaque" not in question.left.kinds:
        return None
    modulus = printed_modulus(link.left, style)
    dividend = without_modulus(link.left, style)
    if link.sign != "=" or not modulus or not dividend or not dividend.closed:
        return None
    try:
        # In 3 + 4 mod 5 it is not clear what is divided.
        if dividend.kind == "add" or not 0 <= rational(question.right) < rational(modulus):
            return None
    except Undecidable:
        return None
    setting = replace(question.setting, test=partial(_test, modulus, style))
    return Answer(judge_link(link, setting), setting, (CONGRUENCE,), spares=_SPARES)


def _congruence(question: Question, modulus: Modulus) -> Answer | None:
    link, style = question.link, question.statement.run.style
    left, right = without_modulus(link.left, style), without_modulus(link.right, style)
    if not left or not right or left.key == right.key or defines(left, right):
        return None
    setting = replace(question.setting, test=partial(_test, modulus.node, style))
    found = judge_link(link, setting)
    if not (left.closed and right.closed):
        if found.verdict == Verdict.UNCHECKED or not (found.holds or _multiplies_out(left, right)):
            return None
    doubt = (
        "it may be a condition on its letters"
        if found.symbolic
        else "its modulus is only stated nearby" * (not modulus.is_own)
    )
    # Words that the reader could not place are no reason for silence if they name the modulus.
    if "mod" in (words := question.statement.doubt(question.index)):
        doubt = words
    assumption = replace(CONGRUENCE, is_evident=modulus.is_own and link.sign == "≡")
    return Answer(found, setting, (assumption,), doubt, spares=_SPARES)


def decide(question: Question) -> Answer | None:
    if not question.book.once(has_congruences):
        return None
    modulus = modulus_of(question.statement, question.index, question.book)
    if modulus is None:
        return _remainder(question) or _without_the_modulus(question)
    answer = _congruence(question, modulus)
    if answer is None and question.link.sign == "≡" and not question.left.symbols:
        found = Finding(Verdict.UNCHECKED, "it is a congruence with a part that has no value here")
        return Answer(found, question.setting)
    return answer
