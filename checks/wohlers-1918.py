"""Wohlers 1918: a rectangle under eccentric compression, with a parabolic law for the concrete.

Expected values follow his method (one Newton step) with no rounding. The exact equilibrium is
shown beside them.
"""

from sympy import Rational, Symbol

from derive import Audit
from derive.mechanics import Bars, Linear, Parabolic, Rectangle, Section

audit = Audit("wohlers-1918")
y_0, y_1, y_2, y_0_linear, y_1_start, crack_depth = audit.symbols("y_0 y_1 y_2 y_0' y_1' y_2'")
dy, dy_0, dy_1 = audit.symbols("Delta_y Delta_y_0 Delta_y_1")
eps_1, eps_2, crack_strain, rho = audit.symbols("epsilon_1 epsilon_2 epsilon_2' rho")
a, b, e, B, h, f_e, n, alpha, P = audit.symbols("a b e B h f_e n alpha P")
E_0, E_e, S_n, J_n = audit.symbols("E_0 E_e S_n J_n")
sigma_1, sigma_2, sigma_e, sigma_e1, sigma_e2 = audit.symbols(
    "sigma_1 sigma_2 sigma_e sigma_e1 sigma_e2"
)
cover = Symbol("cover", positive=True)
HALF = Rational(1, 2)
# This law gives the tension of the strain eps_2 at the lower face, wherever the neutral axis moves.
FIXED_STRAINS = Parabolic(a, b * eps_2 * y_1 / (eps_1 * (1 - y_1)))

audit.reads(
    "part-a",
    "part-b",
    symbols={a: cover},
    role="term",
    why="as a term, a is the cover of the steel",
)
audit.reads("cover", "relative-cover", symbols={a: cover}, why="here a is the cover of the steel")
audit.reads("10", symbols={alpha: rho}, why="the OCR gives the radius of curvature as α")
for name in ("double-correction", "7b"):
    audit.mends(name, {"J y_0": r"\Delta y_0"}, why="the OCR gives Δ as J")


def section(law, double=False, depth=1):
    layers = [cover, depth - cover] if double else [depth - cover]
    return Section(
        Rectangle(B, depth, law),
        *(Bars(B * f_e, at, alpha * (n - 1)) for at in layers),
        modulus=E_0,
    )


def in_state(law, double=False, depth=1):
    """Every quantity in terms of the neutral axis y_1 and the edge strain."""
    state = section(law, double, depth).strained(y_1, eps_1)
    return {
        y_2: depth - y_1,
        y_0: state.neutral_axis - HALF,
        eps_2: -state.strain_at(depth),
        rho: y_1 / eps_1,
        S_n: state.first_moment,
        J_n: state.second_moment,
        P: state.normal_force,
        e: state.moment / state.normal_force - y_1,
        sigma_1: state.concrete_stress,
        sigma_2: -state.stress_at(depth, tension=True),
        sigma_e: -alpha * E_e * state.strain_at(depth - cover),
        sigma_e1: alpha * E_e * state.strain_at(cover),
        sigma_e2: sigma_e,
    }


def residual(law, double=False):
    state = section(law, double).strained(y_1, eps_1)
    return (y_1 + e) * state.first_moment - state.second_moment


def first_step(double=False):
    """The linear neutral axis and its correction. He holds both edge strains fixed in the step."""
    linear = residual(Linear(), double).solve(y_1)
    correction = residual(FIXED_STRAINS, double).newton_step(y_1).subs({y_1: linear})
    return {y_0_linear: linear - HALF, dy_0: correction, dy: dy_0, y_0: y_0_linear + dy_0}


whole, cracked = Parabolic(a, b), Parabolic(a, b, cracked=True)
audit.follows("uncracked", given=in_state(whole, depth=h))
audit.follows("halves", "axis-from-middle", given=in_state(whole))
audit.follows("1a", "1b", given=first_step())
audit.given(
    "halves",
    "double-halves",
    "correction",
    "double-correction",
    "start",
    "cracked-correction",
    why="a definition",
)

# Tension acts up to the top of its parabola.
pulled = -section(whole).strained(HALF, crack_strain).stress_at(1, tension=True)
top = pulled.diff(crack_strain).solve(crack_strain)
tensile = pulled.subs({crack_strain: top})
after_cracking = in_state(cracked) | {crack_strain: top, crack_depth: y_1 * top / eps_1}
audit.follows("cracked", given=after_cracking)
second_step = residual(cracked).newton_step(y_1)
audit.follows("5a", given={dy_1: second_step.subs({y_1: y_1_start})})

# The test body: lengths over the depth, and the steel per unit of width.
width, depth = audit.data("width"), audit.data("depth")
LAW = audit.stated("constants", a, b)
MODULI = {E_e: audit.number("moduli"), E_0: audit.number("moduli", 2)}
offset = audit.number("offset") / audit.number("offset", 2)
body = LAW | MODULI | {n: MODULI[E_e] / MODULI[E_0], B: width * depth, e: offset}
body |= {f_e: audit.data("steel-area") / (width * depth), cover: audit.data("cover") / depth}
audit.given(
    "test-series", "eccentricity", "measured-strain", "assumed-axis", why="a datum of the tests"
)
audit.follows("6a:2", given={sigma_2: tensile.subs(body)})
audit.equals("tensile-strength", tensile.subs(body))
audit.equals("tensile-again", tensile.subs(body))


def quantities(axis, strain, law):
    """In kg and cm, for a neutral axis over the depth and an edge strain."""
    values = {
        key: value.subs({y_1: axis, eps_1: strain})
        for key, value in in_state(law).items()
        if key in (eps_2, sigma_1, sigma_2, sigma_e)
    }
    return values | {y_1: axis * depth, y_2: (1 - axis) * depth, eps_1: strain}


def strain_under(load, state, values):
    """His equations 2 and 6: the new edge strain, with the old strains left in the first moment."""
    return (load * y_1 / (E_0 * state.first_moment)).subs(values)


def exactly(load, values, cracked=False):
    bars = Bars((B * f_e).subs(values), 1 - values[cover], (alpha * (n - 1)).subs(values))
    law = Parabolic(LAW[a], LAW[b], cracked)
    state = Section(Rectangle(values[B], 1, law), bars, modulus=values[E_0]).under(
        load, -offset, or_failure=cracked
    )
    return {
        key: value.subs(values)
        for key, value in quantities(state.neutral_axis, state.strain_at(0), whole).items()
    }


first = body | {alpha: audit.number("steel-share", 2)}
step = first_step()
linear_axis = (step[y_0_linear] + HALF).subs(first)
held = section(FIXED_STRAINS).strained(y_1, eps_1)


def by_one_step(load, measured, linear=linear_axis, correction=step[dy_0], values=first):
    """From a measured edge strain to the corrected neutral axis and the strain that the load needs."""
    strains = {eps_1: measured, eps_2: measured * (1 - linear) / linear}
    axis = linear + correction.subs(values | strains)
    found = quantities(axis, strain_under(load, held, values | strains | {y_1: axis}), whole)
    return {key: value.subs(values) for key, value in found.items()}, strains, axis


load, measured = audit.printed("net-load"), audit.printed("measured-strain")
stressed, strains, axis = by_one_step(load, measured)
exact = exactly(load, first)
audit.follows("example-1", given=first)
audit.reads(
    "first-correction",
    "short-correction",
    "correction-value",
    symbols={y_0: dy_0},
    why="the OCR has lost the Δ",
)
start = (
    first
    | strains
    | {y_0_linear: linear_axis - HALF, y_1: linear_axis, y_2: 1 - y_1, dy_0: axis - linear_axis}
)
audit.follows("linear-axis", given=start)
audit.follows("linear-depth", given={y_1: linear_axis * depth})
exact_axis = {y_0: exact[y_1] / depth - HALF, dy_0: exact[y_1] / depth - linear_axis}
audit.follows(
    "first-step",
    given=start | {y_0: axis - HALF},
    exact=exact_axis,
    worked={dy_0: audit.working("short-correction")},
)
condensed = audit.formula("first-correction").rhs.subs(
    {eps_2: audit.formula("tension-term").rhs / b}
)
audit.follows("short-correction:1", given=start, worked={dy_0: condensed})
audit.follows(
    "corrected-depths",
    given=stressed,
    exact=exact,
    worked={y_2: depth - audit.printed("corrected-depths", y_1)},
)
audit.follows("stresses-1", given=first | stressed, exact=exact)
audit.follows(
    "edge-value",
    given=first | stressed,
    exact=exact,
    worked={eps_1: audit.working("edge-numbers") / E_0},
)

# The table's three loads. For the last, the text has the measured strain 1,95 and not 2,00.
his_axis, his_correction = (
    HALF + audit.printed("linear-axis", y_0_linear),
    audit.formula("short-correction").rhs,
)
his_steel = first | {f_e: audit.printed("steel-share") / (alpha * (n - 1)).subs(first)}
for line, cells in enumerate(audit.cells("measurements"), 1):
    if cells[0]:
        old = measured if cells[0] == load else cells[1]
        ways = (
            by_one_step(cells[0], old)[0],
            by_one_step(cells[0], old, his_axis, his_correction, his_steel)[0],
            exactly(cells[0], first),
        )
        ours, his, true = ([[values[key] for key in (eps_1, eps_2, y_1)]] for values in ways)
        audit.table("measurements", ours, at=(line, 5), worked=his, exact=true)

AGREES = "his own test, of which he asks only rough agreement"
audit.follows("test-1", "test-1-values", given={}, rounded=AGREES)
audit.equals(
    "test-1-values", load * (stressed[y_1] + offset * depth), worked=audit.formula("test-1").lhs
)
audit.equals("tension-1", stressed[sigma_2], worked=audit.printed("stresses-1", sigma_2))

# At the greatest load he starts from the middle of the depth and from the peak of the parabola.
second = body | {alpha: audit.number("steel-share-2", 2)}
pressed = section(whole).strained(y_1, eps_1).concrete_stress
peak = pressed.diff(eps_1).solve(eps_1)
load, start = audit.printed("net-greatest-load"), audit.printed("assumed-axis")
at_peak = second | {eps_1: peak.subs(LAW)}
correction = second_step.subs(at_peak | {y_1: start})
audit.reads("second-correction-value", symbols={y_1: dy_1}, why="the OCR has lost the Δ")
audit.follows("example-2", given=at_peak | {dy_1: correction})
audit.follows("second-correction", given=second | {dy_1: second_step.subs({y_1: start})})
axis = start + correction
strain = strain_under(load, section(cracked).strained(y_1, eps_1), at_peak | {y_1: axis})
audit.assembles(
    "edge-head",
    "edge-above",
    "edge-below",
    shape=r"#1 \frac{#2}{#3}",
    why="the OCR has lost the fraction bar",
)
# In exact equilibrium the body fails just short of this load, so the exact values are those at
# failure.
stressed, exact = second | quantities(axis, strain, cracked), exactly(load, second, cracked=True)
audit.follows("stresses-2", given=stressed, exact=exact)
audit.follows(
    "edge-value-2", given=stressed, exact=exact, worked={eps_1: audit.working("edge-head") / E_0}
)
audit.follows("test-2", "test-2-values", given={}, rounded=AGREES)
audit.equals("test-2-values", load * (axis + offset) * depth)
audit.follows("beyond-peak:1", given=stressed)
audit.follows("beyond-peak:2", given=LAW, bound=">")
strength = pressed.subs({eps_1: peak}).subs(body)
audit.follows("strength", given={audit.symbols("sigma_bmax"): strength})
audit.equals("strength-quoted", strength)
audit.equals("strength-again", strength)

# A quarter of the greatest load is allowed. Only for the middle row are the body's dimensions
# printed.
audit.given("series", why="a datum of the tests")
loads = [cells[1] / 4 for cells in audit.cells("allowed")[1:]]
audit.table("allowed", [[each] for each in loads], at=(2, 3))
allowed = exactly(loads[1], first)
audit.table(
    "allowed",
    [[allowed[key] for key in (sigma_1, sigma_2, sigma_e)]],
    at=(3, 4),
    rounded="read from his graphs",
)

audit.follows(
    "double-integrals",
    "double-integrated",
    "part-b/8",
    "8a",
    "9",
    "10",
    given=in_state(whole, double=True, depth=h),
)
audit.follows("part-b/7", given=in_state(whole, double=True))
audit.mends(
    "7a",
    {r"2; n-1) f_e": r"2 (n-1) f_e)"},
    why="the OCR has read a bracket as a semicolon, and lost another",
)
audit.follows("7a", "7b", given=first_step(double=True))
audit.given("9:3", why="a datum")
