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
from functools import partial

from derive.claims import FLAGGED, Verdict
from derive.computing.comparing.findings import Finding
from derive.context import cues
from derive.context.assumptions import CONSEQUENCE, STEP, STROKE, VALUES
from derive.context.following.attempts import Attempt
from derive.context.following.derivations import Way
from derive.context.following.offered import is_offered, is_slip, quotes_the_others
from derive.context.following.slips import explanations, is_twin, mixes_cases, premise_at_fault
from derive.context.following.worked import holds_in_other_units, inherited
from derive.context.questions import Answer, Question

_MOST_FAILURES = 3
_OTHER_SOURCE = "it may come from another equation"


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
    cited = [each for each in question.attempts[:-1] if each.is_cited and not mixes_cases(each)]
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
        rivals=rivals,
    )


def _is_offered(question: Question, attempt: Attempt) -> bool:
    """Its words, or its place in a chain, present it as a consequence."""
    if attempt.derivation.way != Way.FOLLOWS and cues.gives_solution(question.statement):
        return True
    statement = question.statement
    is_other_case = cues.is_alternative(statement) and not statement.formula.display
    return (
        attempt.is_cited
        or question.index > 0
        or (cues.is_consequence(statement) and not is_other_case)
    )


def _is_worth_trying(question: Question, attempt: Attempt) -> bool:
    target, lines = attempt.target, attempt.derivation.premises
    is_offered = _is_offered(question, attempt)
    if question.index == 0 and not attempt.is_cited and cues.is_hypothesis(question.statement):
        return False
    if question.book.restricted_later(question.statement) or (
        not is_offered and not cues.only_connects(question.statement)
    ):
        return False
    # An equation in one unknown is as often the next exercise as the next step.
    if len(target.letters) == 1 and not (is_offered and len(lines) == 1):
        return False
    is_apart = any(
        line.statement.formula.passage != target.statement.formula.passage for line in lines
    )
    nearest = min((target.position - line.position for line in lines), default=0)
    is_solved_anew = len(lines) == nearest == 1 and len(lines[0].letters) >= 5
    return (
        not mixes_cases(attempt)
        and (attempt.is_cited or (nearest <= 8 and (is_offered or not is_apart)))
        and target.size >= (4 if attempt.is_cited else 5 if is_offered or is_solved_anew else 7)
    )


def _wrong_value(question: Question, attempt: Attempt) -> bool:
    """Among roots or coefficients, one fails where the one before it has been borne out."""
    target, recent = attempt.target, question.premises.equations.recent
    if not target.is_value or not recent or not recent[-1].is_value or not recent[-1].ancestors:
        return False
    return (
        attempt.derivation.way != Way.FOLLOWS
        and attempt.derivation.premises[0].form in recent[-1].ancestors
        and target.position - recent[-1].position == 1
        and (cues.is_alternative(question.statement) or bool(attempt.derivation.cases))
    )


def _one_slip_away(question: Question, attempt: Attempt) -> Answer | None:
    case, source = question.case(attempt.setting(question.setting)), question.book.source
    for _, mended in explanations(attempt, case, source):
        if not is_twin(attempt, mended):
            return Answer(
                attempt.finding,
                case.setting,
                (CONSEQUENCE,),
                lines=attempt.derivation.premises,
                mended=mended,
                rivals=tuple(premise_at_fault(attempt, question.setting, source)),
            )
    return None


def suspect(question: Question, follows: bool) -> Answer | None:
    attempts = question.attempts if not follows else []
    for attempt in attempts:
        if _wrong_value(question, attempt):
            setting, lines = attempt.setting(question.setting), attempt.derivation.premises
            return Answer(attempt.finding, setting, doubt=_OTHER_SOURCE, lines=lines)
    for attempt in [each for each in attempts if _is_worth_trying(question, each)][:_MOST_FAILURES]:
        key = "slips", attempt.derivation.key(attempt.target), attempt.is_cited
        work = partial(_one_slip_away, question, attempt)
        if answer := question.book.shared.get(key, work, lambda answer: answer is None):
            return answer
    return None
