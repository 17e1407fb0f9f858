"""Landsberg 1899, art. 114-117: the kern, and sections of concrete and iron."""

from sympy import Rational, cos, pi

from derive import Audit
from derive.mechanics import Bars, GeneralSection, NoTension, Rectangle, Region, Section

audit = Audit("landsberg-1899-composite")
f, f_1, F, F_1, J, J_1, Z, Z_1 = audit.symbols("f f_1 F F_1 J J_1 Z Z_1")
v, v_1, rho, rho_1, eta, eta_1, s = audit.symbols("v v_1 rho rho_1 eta eta_1 s")
sigma, sigma_1, sigma_A, sigma_max = audit.symbols("sigma sigma_1 sigma_A sigma_max")
P, M, M_u, M_r, M_K, K, m = audit.symbols("P M M_u M_r M_K K m")
a, b, d, e, h, l = audit.symbols("a b d e h l")

# The kern. v runs along the line of load, and rho along the axis conjugate to it.
fibre, kern, offset, J_line, delta = audit.symbols("a' e' xi' J' delta")
section = GeneralSection(Region("the section", (v, rho))).centred(principal=True)
(whole,) = section.regions
eccentric = section.loaded(P, (P * offset, 0))
kern_values = {
    F: whole.integral(1),
    J_line: whole.integral(v**2),
    kern: eccentric.at(-fibre, 0).solve(offset),
    sigma_A: eccentric.at(fibre, 0),
    M_K: P * (kern + offset),
}
audit.follows("kern", given=kern_values)
audit.given("kern-moment", why="the definition of the kern moment")
square_on = {a: fibre * cos(delta), J: whole.integral((v * cos(delta)) ** 2), M: M_r * cos(delta)}
bent = section.loaded(0, (M_r, 0))
audit.follows("kern-bending", given=kern_values | square_on | {sigma_A: bent.at(fibre, 0)})

E, E_1, stretch = audit.symbols("E E_1 lambda")
bonded = Section(Rectangle(b, h), Bars(F_1, d, E_1 / E), modulus=E).in_bending(M)
at_the_bar = {sigma: -bonded.stress_at(d, tension=True), sigma_1: bonded.steel_stress}
audit.follows("compatibility", given=at_the_bar | {stretch: -l * bonded.strain_at(d), m: E_1 / E})
audit.given("modular-ratio", why="the definition of m")

section = GeneralSection(
    Region("the concrete", (v, rho)), Region("the iron", (v_1, rho_1), modular_ratio=m)
).centred(principal=True)
concrete, iron = section.regions
stress = section.loaded(P, (M_u, 0))
distance = stress.at(-s, 0).solve(s)
composite = {
    sigma: stress.over(concrete),
    sigma_1: stress.over(iron),
    a: stress.slopes[0],
    s: distance,
    eta: v + s,
    eta_1: v_1 + s,
    F: concrete.integral(1),
    F_1: iron.integral(1),
    J: concrete.integral(v**2),
    J_1: iron.integral(v_1**2),
    Z: concrete.integral((v + distance) * rho),
    Z_1: iron.integral((v_1 + distance) * rho_1),
}
audit.follows("composite", given=composite, integrals={f: concrete, f_1: iron})
audit.follows("same-point:2", "83", given=composite | {v_1: v})
audit.follows("84", given=composite | {v_1: v, P: 0})
audit.given("composite-bending:3", "ratio-30", why="the definition of m, and its value")

# The whole rectangle acts, and is proportioned so that compression is twice the tension.
x = audit.symbols("x")
plain = Section(Rectangle(b, h)).strained(x, 1)
axis = (plain.concrete_stress + 2 * plain.stress_at(h, tension=True)).solve(x)
iron_area = (
    Section(Rectangle(b, h), Bars(F_1, axis + e, m)).strained(axis, 1).normal_force.solve(F_1)
)
beam = Section(Rectangle(b, h), Bars(iron_area, axis + e, m)).in_bending(M)
uncracked = {
    s: axis - h / 2,
    F_1: iron_area,
    J: plain.second_moment.subs({x: axis}),
    J_1: (beam.second_moment - J) / m,
    sigma_max: beam.concrete_stress,
    K: sigma_max,
    f_1: F_1,
}
audit.follows("uncracked", given=uncracked)
audit.given("no-force", "permissible", "bar-position", why="the conditions of the design")

ratio, width = audit.data("ratio-30", m), audit.data("width")
moment = audit.data("moment-15")


def designed_for(limit):
    values = {m: ratio, M: moment, e: h / 4, b: width}
    depth = (beam.concrete_stress.subs(values) - limit).solve(h)
    return uncracked | values | {K: limit, h: depth}


def diameter(bars):
    return (4 * iron_area / (audit.number(bars) * pi)) ** Rational(1, 2)


limit = audit.data("limit-15")
audit.follows("example-15", given=designed_for(limit))
any_depth = {M: moment, b: (beam.concrete_stress.subs({M: moment}) - limit).solve(b)}
audit.follows("example-15:3", "example-15:4", given=any_depth)
# He builds the depth as rounded.
as_built = designed_for(limit) | {h: audit.printed("depth-15", h)}
audit.follows("example-15-bars", given=as_built | {d: diameter("bar-count")})
audit.equals(
    "bar-area",
    iron_area.subs({e: h / 4, b: width, m: ratio}).subs({h: as_built[h]})
    / audit.number("bar-count"),
)

# His 1,725 is e + d/2: the greatest stress in the iron is at the lower edge of a bar.
bar_edge = -m * beam.stress_at(axis + e + d / 2, tension=True)
values = {d: diameter("bar-count-20"), audit.symbols("sigma_Emax"): bar_edge}
audit.follows("example-20", given=designed_for(audit.data("limit-20")) | values)

# Cracked: h is now the depth in compression.
trial = Section(Rectangle(b, h + e, NoTension()), Bars(F_1, h + e, m)).strained(h, 1)
iron_area = trial.normal_force.solve(F_1)
state = Section(Rectangle(b, h + e, NoTension()), Bars(iron_area, h + e, m)).strained(h, 1)
compressed = Section(Rectangle(b, h)).strained(h, 1)
per_moment = M / state.moment
audit.follows(
    "cracked",
    given={
        F: b * h,
        F_1: iron_area,
        J: compressed.second_moment,
        J_1: (state.second_moment - J) / m,
        sigma_max: state.concrete_stress * per_moment,
        audit.symbols("sigma_1max"): state.steel_stress * per_moment,
    },
)
audit.given("cracked-properties:1", why="the area in compression")
