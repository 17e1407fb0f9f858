r"""An equation follows from earlier ones, near it or cited by number.

One test serves for substituting, rearranging, combining, eliminating, differentiating, integrating,
solving and comparing coefficients: the line must hold at random points that satisfy the premises.
If an exact reduction bears that out, it is proved. Where the passage fixes all its letters, as in a
worked example, it is arithmetic, and may be rounded. A line that follows only after one slip is raised.

Fails:
    $$v = u + a t \tag{5}$$ $$s = u t + \frac{a t^2}{2} \tag{6}$$

    Eliminating $t$ between (5) and (6), $$v^2 = u^2 + 3 a s$$

Passes:
    Differentiating $$x^2 + y^2 = r^2$$ we obtain $$\frac{dy}{dx} = -\frac{x}{y}$$
"""

from __future__ import annotations

from dataclasses import replace

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding
from derive.computing.comparing.vanishing import vanishing_terms
from derive.context import cues
from derive.context.assumptions import CONSEQUENCE, STEP, STROKE, VALUES
from derive.context.following.failures import explain
from derive.context.following.offered import is_offered, is_slip, quotes_the_others
from derive.context.following.slips import premise_at_fault
from derive.context.following.worked import holds_in_other_units, inherited
from derive.context.questions import Answer, Question


def _by_values(question: Question) -> Answer | None:
    """The same test admits a proof and an accusation, so a line that is proved could have failed."""
    if not (worked := question.worked):
        return None
    found, source = worked.finding, "the step before it"
    if found.verdict == Verdict.INHERITED and any(
        found.inherits == line.origin for line in question.results
    ):
        return Answer(found, worked.setting)
    if not worked.agrees and holds_in_other_units(question.link, worked, question.setting):
        reason = "it is right if the values are put in in another unit"
        return Answer(Finding(Verdict.UNCHECKED, reason), question.setting)
    fails = found.verdict in FLAGGED
    if not is_offered(question, worked) or not (
        worked.agrees or (fails and is_slip(question, worked))
    ):
        if not worked.agrees and cues.is_consequence(question.statement):
            question.premises.unexplained.add(question.statement)
        return None
    idle = tuple(vanishing_terms(question.link, worked.setting)) if found.holds else ()
    if idle and not worked.puts_in_values:
        # Equations of different cases agree where their terms vanish.
        return None
    basis, assumed = "algebra", [STEP]
    if worked.puts_in_values:
        source, basis = "the values given before it", "arithmetic"
        assumed = [] if fails and quotes_the_others(question, worked) else [VALUES]
    reason = f"it {'does not follow' if fails else 'follows'} from {source}"
    reason += f": {found.reason}" * (not found.holds)
    return Answer(
        replace(found, reason=reason, basis=basis),
        worked.setting,
        tuple(assumed),
        statements=tuple(line.statement for line in worked.premises),
        untested=idle,
    )


def decide(question: Question) -> Answer | None:
    if answer := _by_values(question):
        return answer
    if not question.attempts or not (last := question.attempts[-1]).finding.holds:
        return None
    found, lines = last.finding, last.derivation.premises
    if origin := next(filter(None, (line.origin for line in lines)), None):
        found = inherited(found, origin)
    # It contradicts what it cites, and follows only from a line that does so too.
    cited = [each for each in question.attempts[:-1] if each.is_cited]
    is_witness = cited and any(line.is_doubted for line in lines)
    rivals = (
        tuple(premise_at_fault(cited[0], question.setting, question.book.source))
        if is_witness
        else ()
    )
    spares = (STROKE.name,) if "inv" in question.kinds and last.needs_no_stroke else ()
    return Answer(
        found,
        last.setting(question.setting),
        (CONSEQUENCE,),
        lines=lines,
        spares=spares,
        untested=last.untested,
        rivals=rivals,
    )


def suspect(question: Question, follows: bool) -> Answer | None:
    return None if follows else explain(question)
