r"""A formula is held against the values that a check file derives for its symbols.

Fails:
    $$M = \frac{p l^2}{6} \tag{1}$$

Passes:
    $$M = \frac{p l^2}{8} \tag{1}$$

With the check file:
    from derive import Audit

    audit = Audit("example")
    M, p, l = audit.symbols("M p l")
    audit.follows("1", given={M: (p * l / 2) * (l / 2 - l / 4)})
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from derive.claims import FLAGGED, Verdict
from derive.computing.analysis import laws
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.links import OPEN_INEQUALITY, Link, judge_link, prepare, unit_scale
from derive.computing.slips.cases import Case
from derive.computing.slips.edits import Print, Slip
from derive.computing.solutions import solutions
from derive.computing.trees import free_symbols, substitute, symbols_in
from derive.context.exchanges import around_gaps, around_strangers, restoring_sign
from derive.context.judged import Judged
from derive.context.plan import Index, Model, Plan, Reading, links_of, rules_in_force
from derive.errors import Undecidable
from derive.reading.document import Table
from derive.reading.formulas.nodes import Node, exact, product
from derive.reading.statements import Statement


def _read(node: Node, reading: Reading, is_term: bool = True) -> Node:
    if node.kind == "sym":
        if node.value in reading.symbols and reading.role in ("", "term" if is_term else "factor"):
            meant = reading.symbols[node.value]
            return Node(meant.kind, meant.args, meant.value, node.start, node.end)
        return node
    if not node.args:
        return node
    inner = node.kind in ("add", "group") or (is_term and node.kind in ("pos", "neg"))
    return node.with_args(tuple(_read(arg, reading, inner) for arg in node.args))


def _trees(statement: Statement) -> list[Node]:
    return [side.node for side in statement.sides if side.node]


def _distinguishing(chosen: Model, failing: list[Model]) -> list[str]:
    """The conditions of a case, less those that are not needed to rule out the failing ones."""
    kept = list(chosen.where)
    for condition in sorted(chosen.where, key=len, reverse=True):
        rest = [each for each in kept if each != condition]
        if not any(set(rest) <= set(other.where) for other in failing):
            kept = rest
    return kept


def best_case(
    model: Model, judge: Callable[[Model], Finding], has_slip: Callable[[Model], bool]
) -> tuple[Model, str]:
    """A text states one case at a time. This gives the case that a claim is about, and what to
    add to its reason.
    """
    if not model.others:
        return model, ""
    found = {case: judge(case) for case in model.cases}
    failing = [case for case in model.cases if not found[case].holds]
    if holding := [case for case in model.cases if found[case].holds]:
        where = " and ".join(_distinguishing(holding[0], failing))
        return holding[0], f", in the case that {where}" if failing else ""
    if excused := [case for case in failing if found[case].verdict != Verdict.ERRATUM]:
        return excused[0], ""
    return next(filter(has_slip, failing), model), ", in any of the model's cases"


class Modelled:
    def __init__(self, plan: Plan, index: Index, source: Print) -> None:
        self.index, self.source = index, source
        self.rules = rules_in_force(plan, index)
        self._stated = {
            link: rule.model for rule in plan.rules if rule.model for link in links_of(rule, index)
        }
        #: Once a link is decided, its model is the case that it is about.
        self.models = dict(self._stated)
        self.readings: dict[Statement, list[Reading]] = {}
        for reading in plan.readings:
            named = (each for name in reading.names for each in index.statements(name))
            for statement in dict.fromkeys(named):
                if not symbols_in(*_trees(statement)).isdisjoint(reading.symbols):
                    self.readings.setdefault(statement, []).append(reading)
        #: For each symbol: the definition that it had, what was printed for it, and the erratum in
        #: that.
        self._printed: dict[str, tuple[str, Node, str | None]] = {}
        self._false: list[tuple[str, Node, Node]] = []
        #: The first erratum in, or behind, each statement and table.
        self.origins: dict[Statement | Table, str] = {}
        self.integrals: list[Any] = []
        #: The edit that gives the last link decided a value, where it had none as printed.
        self.remedy: Slip | None = None

    def setting(self, model: Model, statement: Statement | None, base: Setting) -> Setting:
        readings = self.readings.get(statement, []) if statement else []
        is_dotted = statement and any(map(laws.has_ellipsis, _trees(statement)))

        def interpret(node: Node) -> Node:
            for reading in readings:
                node = _read(node, reading)
            with suppress(Undecidable):
                node = laws.filled(node) if is_dotted else node
            return node.rewrite(integral) if model.integrate and "int" in node.kinds else node

        def integral(part: Node) -> Node | None:
            found = model.integrate(part) if model.integrate and part.kind == "int" else None
            if found:
                self.integrals.append(found[1])
            return found[0] if found else None

        current = {
            n: entry
            for n, entry in self._printed.items()
            if n in model.definitions and entry[0] == model.definitions[n].key
        }
        spoiled = {name: origin for name, (_, _, origin) in current.items() if origin}
        origins = [
            self.origins[item]
            for name in model.after
            for item in self.index.items(name)
            if item in self.origins
        ]
        spoiled |= dict.fromkeys(model.worked, origins[0]) if origins else {}
        return replace(
            base,
            definitions=model.definitions,
            positive=base.positive | model.positive,
            mechanical=frozenset(model.derived),
            printed={name: node for name, (_, node, _) in current.items() if node.closed}
            | model.worked,
            spoiled=spoiled,
            units=model.units,
            interpret=interpret if readings or model.integrate or is_dotted else None,
            approximate=bool(model.rounded),
            accuracy=model.accuracy,
            bound=model.bound,
        )

    def decide(self, statement: Statement, index: int, base: Setting) -> tuple[Finding, Setting]:
        def has_slip(model: Model) -> bool:
            case = Case.of(statement, index, index + 1, self.setting(model, statement, base))
            return any(case.explanations(self.source))

        model, remark = best_case(
            self._stated.get((statement, index), Model()),
            lambda model: self._decide(statement, index, model, base)[0],
            has_slip,
        )
        if (statement, index) in self.models:
            self.models[statement, index] = model
        found, setting = self._decide(statement, index, model, base)
        return replace(found, reason=found.reason + remark), setting

    def _decide(
        self, statement: Statement, index: int, model: Model, base: Setting
    ) -> tuple[Finding, Setting]:
        rule = self.rules[statement, index]
        setting, link = self.setting(model, statement, base), Link.of(statement, index, index + 1)
        self.remedy = None
        if rule.verdict and not (link.left.error or link.right.error):
            return Finding(rule.verdict, rule.why), setting
        if model.definitions and all(s.node and s.node.closed for s in (link.left, link.right)):
            # A rough value for a symbol is no excuse for the arithmetic that follows.
            setting = replace(setting, approximate=False)
        self.integrals = []
        found = judge_link(link, setting)
        if self.integrals and found.basis:
            reason = (
                "it follows from the mechanics" if found.verdict == Verdict.PROVED else found.reason
            )
            found = replace(found, basis="mechanics", reason=reason)
        if found.reason == OPEN_INEQUALITY:
            return Finding(Verdict.GIVEN, "a condition"), setting
        if found.holds and setting.approximate:
            found = replace(found, reason=f"{found.reason} ({model.rounded})")
        if found.verdict == Verdict.ERRATUM and found.symbolic:
            inherited = self._inherited(link, found, setting)
            found = inherited or self._stranger(statement, index, setting) or found
        elif found.verdict == Verdict.UNCHECKED and model.definitions:
            case = Case.of(statement, index, index + 1, setting)
            found = self._misprinted(case, statement, around_gaps(case), found.reason) or found
        return found, setting

    def _misprinted(
        self, case: Case, statement: Statement, places: list[Node], why: str
    ) -> Finding | None:
        """What has no value as printed is an erratum, if one other sign makes it the model's."""
        splice = restoring_sign(case, statement, places) if places else None
        if splice is None:
            return None
        old = next(
            token.text[splice.start - token.start]
            for token in statement.run.tokens
            if token.literal and token.start <= splice.start < token.end
        )
        kind = "digit" if old.isdigit() else "symbol" if old.isalpha() else "sign"
        self.remedy = Slip((splice,), f"{old} printed for {splice.text}", 1.0, kind)
        return Finding(
            Verdict.ERRATUM,
            f"{why}, but with {splice.text} for {old} it follows",
            "mechanics" if case.setting.mechanical else "algebra",
            witness={"no value": why},
            symbolic=True,
        )

    def _inherited(self, link: Link, found: Finding, setting: Setting) -> Finding | None:
        """Whether it is a false equation from before, rearranged or put to use."""
        left, right = prepare(link, setting)
        bare = replace(setting, definitions={}, printed={})
        names = symbols_in(left, right)
        for origin, head, value in self._false[:-6:-1]:
            with suppress(Undecidable):
                for known in solutions(head, value, {}) if symbols_in(head, value) <= names else ():
                    if judge_link(link, replace(bare, definitions=known)).holds:
                        return found.inheriting(origin, "it rearranges an equation that is wrong")
        wrong = {
            n: self._printed[n][1] for n in names & setting.spoiled.keys() if n in self._printed
        }
        as_printed = replace(bare, definitions={**setting.definitions, **wrong})
        if wrong and judge_link(link, as_printed).holds:
            return found.inheriting(
                setting.spoiled[min(wrong)], "it uses an equation that is wrong"
            )
        return None

    def _stranger(self, statement: Statement, index: int, setting: Setting) -> Finding | None:
        """A symbol that the check file knows nothing of may be its oversight, not the author's."""
        case = Case.of(statement, index, index + 1, setting)
        sides = prepare(case.link, setting)
        free = free_symbols(sides, setting.definitions)[0]
        known = symbols_in(*setting.definitions.values())
        both = [side.symbols for side in sides]
        strangers = sorted(
            free - known - (both[0] & both[1]) & (case.sides[0].symbols | case.sides[1].symbols)
        )
        if not strangers:
            return None
        model = self._stated.get((statement, index))
        modelled = {each for (each, _), its in self._stated.items() if its is model}
        uses = Counter(name for each in modelled for name in symbols_in(*_trees(each)))
        is_head = any(
            side.kind == "sym" and side.value in strangers and uses[side.value] > 1
            for side in case.sides
        )
        # X_y, where X and y are both known, is a product that the OCR set as a subscript.
        is_product = len(strangers) > 1 and all(
            "_" in name and set(name.split("_")) <= {*known, *setting.definitions}
            for name in strangers
        )
        if is_product or (not is_head and any(case.explanations(self.source))):
            return None
        why = f"the check file gives no value for {', '.join(strangers)}"
        # A letter that the model's other formulas use as well is meant.
        places = around_strangers(case, [name for name in strangers if uses[name] == 1])
        return self._misprinted(case, statement, places, why) or Finding(Verdict.UNCHECKED, why)

    def observe(self, statement: Statement, judged: list[Judged]) -> None:
        """Remember what was printed for the statement's symbols, right or wrong."""
        faults = [
            j.finding.inherits or j.name
            for j in judged
            if j.finding.verdict in (Verdict.ERRATUM, Verdict.INHERITED)
        ]
        if faults:
            self.origins[statement] = faults[0]
        last = judged[-1]
        link = Link.of(statement, 0, len(judged))
        if not last.case or len(last.case.link.trees) < 2 or not link.left.node or link.sign != "=":
            return
        setting = last.case.setting
        try:
            head, value = prepare(link, setting)
        except Undecidable:
            return
        wrong = (
            bool(faults)
            and not any(j.finding.shares_slip for j in judged)
            and judge_link(link, replace(setting, printed={}, results=0)).verdict in FLAGGED
        )
        if wrong and judged[0].finding.symbolic:
            self._false.append((faults[0], head, value))
        if not value.closed and not wrong:
            return
        if value.closed and (scale := unit_scale(link, setting, link.left.node)) != 1:
            value = product(value, exact(1 / scale))
        for node in (side.node for side in statement.sides[:-1] if side.node):
            node = setting.interpret(node) if setting.interpret and node.kind == "sym" else node
            if node.kind == "sym" and node.value in setting.definitions:
                key, origin = setting.definitions[node.value].key, faults[0] if wrong else None
                self._printed[node.value] = key, substitute(value, setting.definitions), origin
