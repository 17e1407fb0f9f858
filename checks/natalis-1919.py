"""Natalis 1919: a formula for columns of any slenderness, and the column with an initial bow.

The form of his formula (4) is empirical. Its constants follow from Euler's load, and all that he
says of the bowed column follows from equilibrium in the deflected shape.
"""

from sympy import Poly, sqrt, symbols, together

from derive import Audit
from derive.mechanics import AssumedLine, Column, Derived, GeneralSection, Region, Shape

audit = Audit("natalis-1919")
E, F, J, i, l, l_1, k, k_0, k_1, P, P_k = audit.symbols("E F J i l l_1 k k_0 k_1 P P_k")
a, b, c, m, n, A, e, x, y, y_1, M = audit.symbols("a b c m n A e x y y_1 M")
h, H, D, d, delta, gamma, alpha = audit.symbols("h H D d delta gamma alpha")
M_a, M_i, P_1, P_2, a_1, a_2 = audit.symbols("M_a M_i P_1 P_2 a_1 a_2")
t, z, u = symbols("t z u", positive=True)
# The accuracy that his own figures show: of a quotient, of a root, and of a longer formula.
slide_rule, with_root, many_settings = (
    ("his figures have the accuracy of a slide rule", share) for share in (0.0025, 0.004, 0.007)
)

column = Column(l, E * J)
critical = column.buckling_load()
euler = (critical / F).subs({J: i**2 * F})
unit_length = (euler - k_0).solve(l)
audit.given("gyration", "stress", "safety", why="definitions")
audit.given("tetmajer", "ostenfeld", "2", "4", "two-thirds", why="empirical rules")
audit.follows("inertia", "slenderness", given={i: sqrt(J / F)})
audit.follows("1", given={P_k: critical, k: euler})
audit.follows("euler-curve", given={k: euler, k_0: t})
audit.follows("3", "unit-length", "crossing", given={l_1: unit_length, l: unit_length})

# A rule meets Euler's curve for a very slender bar, that is, as i goes to 0.
rule = Derived(audit.formula("2").rhs)
rankine_constant = ((rule / euler).limit(i, 0) - 1).solve(a)
rankine = rule.subs({a: rankine_constant})
audit.follows("rankine-constant", "rankine", given={a: rankine_constant, k: rankine})
audit.follows("short", given={k: rankine.limit(l, 0)})
audit.follows("long", given={k: (rankine / i**2).limit(i, 0) * i**2})
audit.follows("half", given={k_1: rankine.subs({l: unit_length})})

form = k_0 * Derived(audit.formula("4").rhs)
flat_start = form.diff(l).diff(l).limit(l, 0).solve(b)
slender_end = ((form / euler).limit(i, 0) - 1).solve(c)
curve = form.subs({b: flat_start, c: slender_end})
audit.follows("tangent", "b", "asymptote", "c", given={b: flat_start, c: slender_end})
audit.follows("5", given={k: curve})
meeting = (curve - euler).subs({l: n * unit_length}).solve(a)
audit.follows("meeting", "meeting-value", "a", given={l: n * unit_length, k: euler, a: meeting})
audit.follows("6", given={k: curve.subs({a: meeting})})
natalis = curve.subs({a: meeting.subs({n: 1 / t}).limit(t, 0)})
audit.follows("7", "A", "failure-load", given={k: natalis, A: k_0 / euler, P_k: natalis * F})
audit.follows("graphical", given={k: natalis, P: natalis * F / m, i: sqrt(J / F)})

# Tables, with t for the length as a multiple of l_1.
by_rankine, by_euler, by_natalis = (
    (stress / k_0).subs({l: t * unit_length}) for stress in (rankine, euler, natalis)
)
for name, rows in (("table-1", (by_rankine, by_euler)), ("table-2", (by_euler, by_natalis))):
    audit.tabulates(
        name, {2: rows[0], 3: rows[1]}, inputs={t: 1}, across=True, rounded=many_settings
    )

pine = audit.stated("pine-strength") | audit.stated("pine-modulus")
steel = audit.stated("steel-strength") | audit.stated("steel-modulus")
reduced = (l / unit_length).subs({i: 1})
# For the steel he has the root once and for all, as 61,70. The first series is the roughest.
for name, material, accuracy in (
    ("table-3", pine, many_settings),
    ("table-4", pine, with_root),
    ("table-5", steel, slide_rule),
):
    audit.tabulates(name, {3: reduced.subs(material)}, inputs={l: 1}, rounded=accuracy)
    audit.tabulates(name, {4: k / material[k_0]}, inputs={k: 2}, rounded=slide_rule)
# The rows in brackets are computed from (7), for the reduced slenderness in the third column.
for name, material, rows in (
    ("table-3", pine, (10, 14, 17)),
    ("table-4", pine, (5, 7)),
    ("table-5", steel, (14, 18)),
):
    for row in rows:
        stress = (k_0 * by_natalis).subs(material | {t: audit.cells(name)[row - 1][2]})
        audit.table(name, [[stress]], at=(row, 2), rounded=many_settings)

square, box, tube = (
    {F: shape.area, J: shape.second_moment()}
    for shape in (
        Shape.rectangle(h, h),
        Shape.rectangle(H, H) - Shape.rectangle(h, h),
        Shape.circle(D) - Shape.circle(D - 2 * delta),
    )
)
tube[d] = D - 2 * delta
gyration = {i: sqrt(J / F)}
for name, section in (("square", square), ("box", box), ("tube", tube)):
    audit.follows(name, given=section | gyration)
for name, material in (("solid-design", pine), ("hollow-design", pine), ("tube-design", steel)):
    audit.follows(name, given=material | gyration | {P: natalis * F / m})
audit.follows("design", given=gyration | {P: natalis * F / m})
audit.follows(
    "solid-area", "solid-inertia", "solid-gyration", given=square | gyration | audit.stated("side")
)
hollow = audit.stated("hollow-area") | audit.stated("hollow-inertia")
audit.follows("hollow-gyration", given=hollow | gyration, rounded=slide_rule)
narrow = tube | gyration | audit.stated("diameter") | audit.stated("thickness")
audit.follows("tube-area", "tube-inertia", "tube-gyration", given=narrow, rounded=slide_rule)
audit.follows(
    "tube-slenderness", "tube-unit", given=steel | {l: unit_length, i: 1}, rounded=slide_rule
)

# The graphical method. AF, AC and LM are lines of his drawing.
audit.follows("pine-ratio", given=pine)
audit.given("ray:1", "second-reading:1", "first-slenderness", why="a line of the drawing")
audit.given("round-ratio", "second-slenderness", why="a datum")
audit.follows("ray", given={l_1: unit_length})
wood = {E: audit.number("round-ratio") * k_0, i: 1}
audit.follows("round-slenderness", given=wood | {l_1: unit_length})
slenderness = unit_length.subs({E: t, k_0: 1, i: 1})
audit.tabulates("rays", {3: slenderness}, inputs={t: 1}, across=True, rounded=with_root)
for slender, names in (
    ("first-slenderness", ["first-reading"]),
    ("second-slenderness", ["second-reduced", "second-reading", "second-load"]),
):
    audit.follows(
        *names,
        given=wood
        | {l: audit.number(slender), k: natalis, P: natalis * F / m}
        | {audit.symbols("L"): natalis / k_0 / M},
        rounded="read from a drawing",
    )

# The straight bar, and how far it can bend before its edge fails.
half_wave = column.buckled_shape(x, unit_at=l / 2)
buckled = AssumedLine(a * half_wave, x, l, E * J)
audit.follows("straight", given={y: a * half_wave, M: buckled.moment(), P: critical, P_k: critical})
section = GeneralSection(Region("F", (z, u), {1: F, z: 0, u: 0, z * u: 0, z**2: J}))
bending_only = (section.loaded(0, (critical * a, 0)).at(e, 0) - k_0).solve(a)
audit.follows("slender-failure", "11", given={a: bending_only, P_k: critical})
with_thrust = (section.loaded(k * F, (k * F * a, 0)).at(e, 0) - k_0).solve(a)
audit.follows("mean-stress", "stocky-failure", "12", given={a: with_thrust, P_k: k * F} | gyration)

# The bowed bar.
bent = column.loaded(P, bow=b)
bowed = {a: bent.deflection(l / 2), y_1: b * half_wave, y: y_1 + bent.deflection(x)}
audit.follows("bowed", given=bowed)
audit.follows("share", "16", given=bowed | {P_k: critical, gamma: P / critical})
growth = (bowed[a] / b).subs({P: gamma * critical}).subs({l: 1, E: 1, J: 1, b: 1})
shares = audit.cells("magnification")[0][2:-1]
audit.table("magnification", [[growth.subs({gamma: g}) for g in shares]], at=(2, 3))
audit.table("magnification", [[growth.limit(gamma, 0)]], at=(2, 12))

edge = section.loaded(0, (bent.moment(l / 2), 0)).at(e, 0)
audit.follows("bending", given=bowed | {P: (edge - k_0).solve(P)})

stress = bent.stress(l / 2, F, J / e)
root_sum = -Poly(together(stress.expr - k_0).as_numer_denom()[0], P).monic().nth(1)
lesser = column.limit_load(k_0, F, J / e, bow=b)
greater = root_sum - lesser
audit.follows("combined", given=bowed | {k_0: stress, k: P / F, alpha: root_sum / critical})
audit.follows("20", given={P: (greater, lesser), alpha: root_sum / critical})
audit.follows("23", "25", given=bowed | {M_a: bent.moment(l / 2), M_i: bent.moment(l / 2)})
audit.follows("24", given=bowed | {M_i: bent.moment(x)})
# He states it at midspan, where the added deflection is a. It holds at every place.
audit.follows("middle-curvature", given=bowed | {a: bent.deflection(x)})

wide = audit.stated("wide-diameter") | audit.stated("wide-thickness")
audit.follows("area", "second-moment", given=tube | wide)
example = steel | audit.stated("length") | audit.stated("bow") | {e: wide[D] / 2}
example |= {key: value.subs(wide) for key, value in tube.items()}
for root, load, deflection, name in ((greater, P_1, a_1, "greater"), (lesser, P_2, a_2, "lesser")):
    # The greater root lies beyond the buckling load, so the bare formula is taken.
    audit.follows(
        f"{name}-root",
        f"{name}-deflection",
        given=example | {load: root, deflection: bowed[a].expr.subs(P, load)},
    )

test_data = {E: audit.number("test-load", 1), J: audit.number("test-load", 2)}
audit.follows("test-load", given=test_data | {l: audit.number("test-load", 3), P: critical})
