"""Is a false equation a misprinted identity? Only if one slip explains it, and hardly by chance.

Its form, its company and the slip each earn points for that or against it. A total of zero or
more accuses. docs/any-book.md lists what counts.
"""

from __future__ import annotations

from derive.claims import FLAGGED
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.links import Link, judge_link
from derive.computing.oddities import oddities, roots
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Slip
from derive.computing.trees import defines, leaves, numbers_in
from derive.context import cues
from derive.context.neighbourhood import Neighbourhood, sides_of
from derive.context.other_notations import is_other_notation
from derive.reading.formulas.nodes import CALCULUS, Node, all_whole, is_bare_number
from derive.reading.statements import Statement
from derive.rules import equation_forms as forms

#: The most that company, chain and words can earn together.
_BEST_SETTING = 13
#: For a next line that follows from the link as printed.
_GOES_ON = -14


def _is_only_rounded(found: Finding, left: Node, right: Node) -> bool:
    """Its decimals may have been rounded harder than the tolerance allows."""
    if all_whole(left, right):
        return False
    first, second = (
        float((found.witness or {}).get(f"{s} side", "nan")) for s in ("left", "right")
    )
    return abs(first - second) < 0.02 * abs(first)


class NearIdentities:
    def __init__(self, near: Neighbourhood) -> None:
        self.near = near

    def is_misprinted(self, statement: Statement, index: int, follows: bool = False) -> bool:
        """`follows` tells that the link is true if the equations before it are."""
        sides = sides_of(statement, index)
        assert sides
        left, right = sides
        found = self.near.plain(statement, index)
        own = min(len(left.symbols - right.symbols), len(right.symbols - left.symbols))
        if (own > 1 and not left.kinds & CALCULUS) or _is_only_rounded(found, left, right):
            return False
        if found.verdict not in FLAGGED and not forms.can_be_suspected(left, right):
            return False
        # Letters are sampled as positive under an integral or an imaginary root.
        if "root" in left.kinds | right.kinds or "int" in left.kinds | right.kinds:
            if cues.speaks_of_negatives(statement) and "neg" in left.kinds | right.kinds:
                return False
        assumed = (index == 0 and cues.is_hypothesis(statement)) or self.near.restricted_later(
            statement
        )
        if found.verdict in FLAGGED and not (assumed or follows):
            if self._needs_no_slip(statement, index, left, right):
                return True
        points = forms.form_points(left, right) - 2 * assumed - 7 * follows
        best = forms.HEALS * bool(oddities(left, right))
        if points + best + _BEST_SETTING < 0 or is_other_notation(statement, index):
            return False
        points += self._setting_points(statement, index)
        slips = self._slips(statement, index) if points + best >= 0 else []
        if not slips:
            return False
        earned = forms.slip_points(left, right, slips)
        if defines(left, right) and earned < forms.HEALS:
            return False
        points += earned
        if 0 <= points < -_GOES_ON and len(statement.relations) == 1 and earned < forms.HEALS:
            # If it makes one of several letters 0, an unrelated line can follow from it.
            is_telling = len(left.symbols | right.symbols) < 2 or roots(left, right) == "honest"
            points += _GOES_ON * (is_telling and self.near.goes_on(statement))
        return points >= 0

    def _needs_no_slip(self, statement: Statement, index: int, left: Node, right: Node) -> bool:
        if index and forms.collects_numbers(left, right):
            # A constant factor between the sides is a change of units.
            return not self.near.plain(statement, index).ratio
        if forms.works_out_calculus(left, right):
            return not cues.speaks_of_equations(statement)
        # Among identities, a long equation that no number satisfies is one that went wrong.
        return (
            forms.weight(left, right) >= 10
            and self.near.company(statement) >= 2
            and roots(left, right) in ("none", "zero")
            and not is_other_notation(statement, index)
            and not cues.is_to_be_solved(statement)
        )

    def _setting_points(self, statement: Statement, index: int) -> int:
        """From its company, the other links of its chain, and the words around it."""
        count, company = len(statement.relations), self.near.company(statement)
        in_chain = any(
            self.near.kind(statement, other) > 0 for other in range(count) if other != index
        ) or any(
            a >= 0 and b <= count and judge_link(Link.of(statement, a, b), self.near.bare).holds
            for a, b in ((index - 1, index + 1), (index, index + 2))
        )
        lead = self.near.lead_of(statement)
        is_task = (count == 1 and cues.is_to_be_solved(statement)) or (
            cues.begins_list(lead) and cues.sets_equations(lead)
        )
        task = 14 if is_task else 2 * cues.speaks_of_equations(statement)
        words = 2 * cues.speaks_of_identities(lead) - task
        return company + max(company, 0) + 3 * in_chain + words

    def _slips(self, statement: Statement, index: int) -> list[tuple[Slip, Node, Node]]:
        """The slips that make it an identity which says more than a = a, each with its sides."""
        case = Case.of(statement, index, index + 1, self.near.bare)
        return [
            (slip, link.left.node, link.right.node)
            for slip, _, link in case.explanations(self.near.source, factors=False)
            if link.left.node and link.right.node and not link.repeats
        ]

    def is_beyond_chance(self, statement: Statement, index: int) -> bool:
        """So long, and so near an identity, that the reading must be the right one."""
        sides = sides_of(statement, index)
        if sides is None:
            return False
        if sides[0].symbols or all_whole(*sides):
            is_long = max(leaves(*sides), forms.weight(*sides) - 1) >= 10
        else:
            is_long = is_bare_number(sides[1]) and numbers_in(sides[1])[-1].value.digits >= 5
        return is_long and bool(self._slips(statement, index))
