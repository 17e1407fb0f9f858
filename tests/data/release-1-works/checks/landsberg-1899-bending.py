"""Landsberg 1899, art. 95-102: the stress in a beam of any section, and the section that it needs."""

from sympy import Rational, cos, sin

from derive import Audit
from derive.mechanics import GeneralSection, Rectangle, Region, Section

audit = Audit("landsberg-1899-bending")
y, z, f, F, J, J_Y, P, M = audit.symbols("y z f F J J_Y P M")
sigma, alpha, beta, gamma = audit.symbols("sigma alpha beta gamma")
sigma_max, sigma_min, K, K1, K2 = audit.symbols("sigma_max sigma_min K K' K''")
a, a_1, a_2, b, b_1, b_2, h = audit.symbols("a a_1 a_2 b b_1 b_2 h")
M_0, M_1, M_max, M_min = audit.symbols("M_0 M_1 M_max M_min")

# Any section, referred to its centroid and its principal axes. Line 87 prints the width as -b to
# +b.
shape = Region("the section", (y, z), extents=((-b_2, b_1), (-a_2, a_1), (-b, b)))
section = GeneralSection(shape).centred(principal=True)
(whole,) = section.regions
stress = section.loaded(P, (0, M))
general = {
    sigma: stress.over(whole),
    alpha: stress.constant,
    beta: stress.slopes[0],
    gamma: stress.slopes[1],
    F: whole.integral(1),
    J_Y: whole.integral(z**2),
    J: J_Y,
}
audit.follows("stress", given=general, integrals={f: whole})
audit.follows("pure-bending", given=general | {P: 0})
audit.follows("neutral-line", given=general | {P: 0, z: 0})
audit.given("neutral-line:1", "unstressed", why="the case under discussion")
audit.given("hooke", why="Hooke's law")

# From here on the section is known by its second moment J.
beam = GeneralSection(Region("the section", (y, z), {1: F, y: 0, z: 0, y * z: 0, z**2: J}))


def fibre(moment, distance):
    return beam.loaded(0, (0, moment)).at(0, distance)


extremes = {sigma_max: fibre(M, a_1), sigma_min: fibre(M, -a_2), K1: sigma_max, K2: -sigma_min}
audit.follows("extremes", given=extremes)
audit.given("permissible", "equal-limits", why="the conditions of the design")
balanced = {a_2: (fibre(M, a_1) + fibre(M, -a_2)).solve(a_2), a_1: a, K: K1}
audit.follows("equal-strength", given=extremes | balanced)

needed = {J: (fibre(M, a) - K).solve(J)}
moment, limit = audit.data("rolled-beam", M, K)
audit.follows("rolled-beam", given=needed | {M: moment, K: limit, K1: K, K2: K, a_1: a, a_2: a})
profile = {J: audit.data("profile"), a: audit.number("half-depth") / 2}
audit.follows("half-depth", "profile-modulus", "profile-26", given=profile)
audit.given("profile-24", why="from the table of rolled profiles")

repeated = {sigma_max: fibre(M_max, a_1), sigma_min: fibre(M_min, a_1)}
audit.follows("repeated", given=repeated)
audit.given("wrought-rule", "mild-rule", why="an empirical rule for repeated loading")
audit.given("load-parts", why="dead load M_0 and live load M_1")


def sized_by(rule):
    allowed = audit.formula(rule).rhs
    return {
        J: (fibre(M_max, a) - allowed).solve(J),
        sigma_max: allowed,
        M_max: M_0 + M_1,
        M_min: M_0,
    }


audit.follows("wrought", given=sized_by("wrought-rule"))
audit.follows("mild", given=sized_by("mild-rule"))
dead, live = audit.data("steel-beam", M_0, M_1)
audit.follows(
    "steel-beam:3",
    "steel-beam:4",
    "steel-beam:5",
    given=sized_by("mild-rule") | {M_0: dead, M_1: live},
)

audit.given("double-strength", why="cast iron is twice as strong in compression")
lopsided = (fibre(M, -a_2) + 2 * fibre(M, a_1)).solve(a_2)
audit.follows("cast-iron", given={a_2: lopsided, h: a_1 + a_2})
audit.equals("third-of-depth", a_1 / (a_1 + lopsided))
audit.equals("centroid-height", h * a_1 / (a_1 + lopsided))

timber = Section(Rectangle(b, h)).in_bending(M)
rectangle = {a: timber.neutral_axis, a_1: a, a_2: h - a, J: timber.second_moment}
rectangle |= {K: timber.concrete_stress, K1: K, K2: -timber.stress_at(h, tension=True)}
audit.follows("timber", given=rectangle)
audit.given("proportion", why="the proportion chosen")
pine = timber.concrete_stress.subs({M: audit.data("timber-beam", M)}) - audit.number("pine", 2)
width = Rational(3, 4) * h
audit.follows("timber-beam", given=rectangle | {b: width, h: pine.subs({b: width}).solve(h)})
audit.follows("rectangle", given=rectangle)

audit.follows("chart", given={K: fibre(M, a)})
audit.given("chart-readings", why="data, and lengths read from a chart that is lost")

Q, zeta, M_u, M_v = audit.symbols("Q zeta M_u M_v")
audit.given("lever-moment", why="the moment of Q at the lever arm ζ")
audit.follows(
    "oblique", given={M: Q * zeta, M_u: Q * sin(alpha) * zeta, M_v: Q * cos(alpha) * zeta}
)
