"""Judge one link between two printed sides: units, double signs, calculus and inequalities."""

from __future__ import annotations

from dataclasses import dataclass, replace

from derive.basics.exact import Fraction
from derive.claims import Verdict
from derive.computing.angles import in_degrees, in_terms_of, with_given_angles
from derive.computing.comparing.compare import compare, show
from derive.computing.comparing.findings import Finding, Setting
from derive.computing.comparing.rounding import about_equal
from derive.computing.dimensions import Mismatch, commensurable, dimension_of
from derive.computing.evaluate import Valuation, certain, unrolled
from derive.computing.intervals import gap, middle
from derive.computing.trees import at_limits, free_symbols, of_kind
from derive.errors import NotReal, Singular, Undecidable
from derive.reading.formulas.nodes import Node, all_whole, branch, exact, has_branches, product
from derive.reading.statements import Side, Statement
from derive.reading.units import Unit

_SEVERITY = [
    Verdict.PROVED,
    Verdict.CONFIRMED,
    Verdict.UNCHECKED,
    Verdict.INHERITED,
    Verdict.IMPRECISE,
    Verdict.ERRATUM,
]
_ONE = exact(1)
OPEN_INEQUALITY = "an inequality in symbols that have no value here"


@dataclass(frozen=True)
class Link:
    left: Side
    right: Side
    sign: str = "="
    approximate: bool = False
    #: The unit that the chain ends in, which is also that of its earlier numbers.
    unit: Unit | None = None
    #: The symbol that the chain begins with, if it begins with one.
    head: str = ""

    @classmethod
    def of(cls, statement: Statement, first: int, second: int) -> Link:
        sides, relations = statement.sides, statement.relations[first:second]
        sign = next((relation.sign for relation in relations if relation.sign != "="), "=")
        unit = next((side.unit.value for side in sides[second:] if side.unit), None)
        head = sides[0].node.value if sides[0].node and sides[0].node.kind == "sym" else ""
        return cls(
            sides[first], sides[second], sign, any(r.approximate for r in relations), unit, head
        )

    @property
    def trees(self) -> list[Node]:
        """Of the sides that were read."""
        return [side.node for side in (self.left, self.right) if side.node]

    def with_trees(self, left: Node, right: Node) -> Link:
        return replace(
            self, left=replace(self.left, node=left), right=replace(self.right, node=right)
        )

    @property
    def repeats(self) -> bool:
        """Both sides are the same, but for their brackets."""
        left, right = self.left.node, self.right.node
        signs = [
            sum(lexeme.kind == "op" for lexeme in side.lexemes) for side in (self.left, self.right)
        ]
        return bool(left and right and left.key == right.key) and signs[0] == signs[1]


def _without(node: Node, kind: str) -> Node:
    def drop(part: Node) -> Node | None:
        return (part.args[0] if part.args else _ONE) if part.kind == kind else None

    return node.rewrite(drop)


def unit_scale(link: Link, setting: Setting, symbolic: Node) -> Fraction:
    """What turns the value of a side in symbols into the unit that the chain's numbers are in."""
    if link.unit is None or not setting.notation.base_units:
        return Fraction(1)
    try:
        dimension = setting.notation.dimension(link.head) or dimension_of(
            symbolic, setting.notation.dimension
        )
    except Mismatch:
        dimension = None
    if dimension not in (None, link.unit.dimension):
        return Fraction(1)
    own = (
        setting.units[link.head].scale
        if link.head in setting.units
        else setting.notation.base_scale(link.unit.dimension)
    )
    return own / link.unit.scale if own else Fraction(1)


def _expanded(side: Node, setting: Setting) -> Node:
    if setting.definitions and "call" in side.kinds:
        side = with_given_angles(side, setting.definitions)
    if "between" in side.kinds:
        side = at_limits(side)
    if "sum" in side.kinds or "prod" in side.kinds:
        side = unrolled(side, setting.definitions)
    if "deriv" in side.kinds or "int" in side.kinds:
        from derive.computing.symbolic import worked_out

        side = worked_out(side, setting.definitions)
    return side


def _as_one_ratio(terms: Node) -> Node:
    """a : b : c as (b + c·t) / a, which is the same for every t just if the ratios are."""
    free = Node("sym", (), "the weight of a term")
    weighted = (
        product(term, Node("pow", (free, exact(k)))) for k, term in enumerate(terms.args[1:])
    )
    return Node("frac", (Node("add", tuple(weighted)), terms.args[0]))


def prepare(link: Link, setting: Setting) -> tuple[Node, Node]:
    """Both trees in one unit, read as the check file says."""
    left, right = link.trees
    if setting.interpret:
        left, right = setting.interpret(left), setting.interpret(right)
    if link.approximate and left.kind == right.kind == "percent":
        left, right = left.args[0], right.args[0]
    if left.kind == right.kind == "ratio":
        left, right = _as_one_ratio(left), _as_one_ratio(right)
    left, right = _expanded(left, setting), _expanded(right, setting)
    if "call" in left.kinds:
        left = in_terms_of(left, right)
    after = [side.unit.value if side.unit else None for side in (link.left, link.right)]
    (left, first), (right, second) = commensurable((left, after[0]), (right, after[1]))
    scale = Fraction(1)
    if first and second:
        scale = first.scale / second.scale
    elif "unit" in left.kinds or "unit" in right.kinds:
        if len({part.value for part in of_kind("unit", left, right)}) > 1:
            raise Undecidable("only one of its sides has units")
        left, right = _without(left, "unit"), _without(right, "unit")
    elif left.symbols and not right.symbols:
        scale = unit_scale(link, setting, left)
    return (left if scale == 1 else product(left, exact(scale))), right


def _inequality(left: Node, right: Node, sign: str, setting: Setting) -> Finding:
    free, used = free_symbols((left, right), setting.definitions)
    if free:
        return Finding(Verdict.UNCHECKED, OPEN_INEQUALITY)
    valuation = Valuation(setting.definitions, digits=setting.digits)
    first, second = certain(left, valuation), certain(right, valuation)
    basis = "mechanics" if used & setting.mechanical else "arithmetic"
    sides = f"the left side is {show(first)} and the right side {show(second)}"
    if not gap(first, second):
        if sign in "≤≥" and compare(left, right, setting).verdict == Verdict.PROVED:
            return Finding(Verdict.PROVED, "the sides are equal", basis)
        return Finding(Verdict.UNCHECKED, f"the sides are equal, so {sign} may mean 'that is'")
    if sign == "≠" or (middle(first) < middle(second)) == (sign in "<≤"):
        is_estimate = "int" in left.kinds | right.kinds
        return Finding(Verdict.CONFIRMED if is_estimate else Verdict.PROVED, sides, basis)
    if not all_whole(left, right):
        if about_equal(first, second) and compare(left, right, setting).holds:
            return Finding(Verdict.UNCHECKED, "the sides are equal to the printed digits")
    witness = {"left side": show(first), "right side": show(second)}
    return Finding(Verdict.ERRATUM, sides, basis, witness=witness)


def _one_branch(left: Node, right: Node, link: Link, setting: Setting) -> Finding:
    if "int" in left.kinds or "int" in right.kinds:
        from derive.computing.symbolic import differentiated

        left, right = differentiated(left, right)
    if link.sign in "<>≤≥≠" and not setting.bound:
        return _inequality(left, right, link.sign, setting)
    found = compare(left, right, setting, link.approximate)
    if found.verdict == Verdict.ERRATUM:
        # 30/40 · 100 = 75% prints the sign as a unit, and π = 180° converts.
        others = []
        if ("percent" in left.kinds) != ("percent" in right.kinds):
            others.append((_without(left, "percent"), _without(right, "percent")))
        if ("angle" in left.kinds) != ("angle" in right.kinds):
            others.append(
                (in_degrees(left), right) if "angle" in right.kinds else (left, in_degrees(right))
            )
        for pair in others:
            if (other := compare(*pair, setting, link.approximate)).verdict != Verdict.ERRATUM:
                return other
    return found


def _undecided(link: Link, error: Undecidable) -> Finding:
    """A side that has no value equals nothing, but a text may show it for that very reason."""
    closed = all(side.closed for side in link.trees)
    if not isinstance(error, Singular) and not (closed and isinstance(error, NotReal)):
        return Finding(Verdict.UNCHECKED, str(error))
    basis = "arithmetic" if closed else "algebra"
    void = Finding(Verdict.ERRATUM, str(error), basis, witness={"no value": str(error)})
    return Finding(Verdict.UNCHECKED, str(error), suspected=void)


def judge_link(link: Link, setting: Setting) -> Finding:
    for side in (link.left, link.right):
        if side.node is None:
            if side.error:
                return Finding(Verdict.UNREAD, side.error)
            return Finding(Verdict.UNCHECKED, "one of its sides is not in the formula")
    if setting.test:
        return setting.test(link)
    if link.sign == "→":
        return Finding(Verdict.UNCHECKED, "it is no limit that Derive can take")
    if link.sign == "?":
        return Finding(Verdict.UNCHECKED, "Derive does not judge this kind of relation")
    if setting.bound and link.sign in "<≤>≥" and (link.sign in "<≤") != (setting.bound == "<"):
        kind = "an upper" if setting.bound == "<" else "a lower"
        return Finding(
            Verdict.ERRATUM, f"this is {kind} bound", "mechanics", expected=setting.bound
        )
    try:
        left, right = prepare(link, setting)
        used = free_symbols((left, right), setting.definitions)[1] if setting.definitions else set()
        forks = any(has_branches(setting.definitions[name]) for name in used)
        if not (forks or has_branches(left) or has_branches(right)):
            return _one_branch(left, right, link, setting)
        findings = [
            _one_branch(
                branch(left, second), branch(right, second), link, on_branch(setting, second)
            )
            for second in (False, True)
        ]
        # A double sign against a single value names one of its two values.
        one_sided = not forks and has_branches(left) != has_branches(right)
        return (min if one_sided else max)(
            findings, key=lambda finding: _SEVERITY.index(finding.verdict)
        )
    except Undecidable as error:
        return _undecided(link, error)


def on_branch(setting: Setting, second: bool) -> Setting:
    definitions = {name: branch(value, second) for name, value in setting.definitions.items()}
    printed = {name: branch(value, second) for name, value in setting.printed.items()}
    return replace(setting, definitions=definitions, printed=printed)
