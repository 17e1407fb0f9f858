"""Ritter 1918: a gable frame with hinged and with fixed feet, by the force method.

The pages with the figures are lost. The dimensions and loads below are those that his lines use.
"""

from functools import partial

from sympy import Rational, Symbol, acos

from derive import Audit
from derive.mechanics import Frame, LineLoad, Member, Warming

audit = Audit("ritter-1918")
M, M_0, X, Y, Z, S, S_x, S_y, T, T_x, T_y = audit.symbols("M M_0 X Y Z S S_x S_y T T_x T_y")
x, y, s, h, H, l, E, J, J_c = audit.symbols("x y s h H l E J J_c")
epsilon, t, alpha, z_u, z_0 = audit.symbols("epsilon t alpha z_u z_0")

EAVES, POST_RATIO = Rational("4.5"), Rational("0.75")
ROOF_LOAD, WIND = 3, Rational("0.7")
MATERIAL = {E: 2_100_000, J_c: Rational("0.03"), epsilon: Rational(1, 100_000)}
HINGED, FIXED = {"A": "pinned", "B": "pinned"}, {"A": "fixed", "B": "fixed"}


def gable(supports, span=20, eaves=EAVES, rise=3, post_ratio=POST_RATIO, rafter=1):
    joints = {
        "A": (0, 0),
        "C": (0, eaves),
        "E": (span / Rational(2), eaves + rise),
        "D": (span, eaves),
        "B": (span, 0),
    }
    post = rafter / post_ratio
    members = [
        Member("A", "C", post),
        Member("C", "E", rafter),
        Member("E", "D", rafter),
        Member("D", "B", post),
    ]
    return Frame(joints, members, supports)


roof = [LineLoad(member, y=-ROOF_LOAD) for member in ("C-E", "E-D")]
# General formulas are held against a gable of any proportions.
eaves, rise, post_ratio, w, along = (
    Symbol(n, positive=True) for n in ("eaves", "rise", "k", "w", "along")
)
any_shape = {"span": l, "eaves": eaves, "rise": rise, "post_ratio": post_ratio, "rafter": E * J_c}
weight = 1 / Frame.STIFFNESS
primary = Frame.PRIMARY_MOMENT
on_frame = {M_0: primary, y: Frame.Y, J: Frame.STIFFNESS / E, alpha: acos(Frame.COSINE)}

# I. Hinged feet. The redundant is the thrust at A.
frame = gable(HINGED)
thrust = [("A", "x")]
vertical = frame.solve(*roof, release=thrust)
hinged = {
    T_x: frame.integral(Frame.Y**2 * weight),
    S_x: vertical.integral(primary * Frame.Y * weight),
}
audit.follows(
    "hinged-vertical",
    given=hinged
    | audit.named("M_#", vertical.moment, "ABCDE")
    | {audit.symbols("X_q"): vertical.redundant(0)},
)
one_rafter = partial(vertical.integral, members=["C-E"])
audit.follows("rafter-area", given=on_frame, integrals={s: one_rafter})
audit.equals("rafter-arm:2", one_rafter(primary * Frame.Y) / one_rafter(primary))
audit.given("rafter-arm:1", why="the height of the centroid of the rafter's moment diagram")
member = Frame({"P": (0, h), "Q": (l, H)}, [Member("P", "Q")], {})
audit.follows("member-inertia", given={y: Frame.Y, s: member.length("P-Q")}, integrals={s: member})
general = gable(HINGED, **any_shape).solve(LineLoad("C-E", y=-w), release=thrust)
on_rafter = {M: general.moment("C-E", along), M_0: general.moment("C-E", along, primary=True)}
audit.follows("hinged-moment", given=on_rafter | {X: general.redundant(0), h: eaves + rise * along})

X_t, X_w = audit.symbols("X_t X_w")
warmed = gable(HINGED, **any_shape).solve(Warming(epsilon * t), release=thrust)
audit.follows(
    "hinged-temperature", given=on_frame | {X_t: warmed.redundant(0)}, integrals={s: warmed}
)
audit.given("warming", "fixed-warming", why="a datum")

wind = frame.solve(LineLoad("A-C", x=WIND), LineLoad("C-E", x=WIND), release=thrust)
wind_values = {S_x: wind.integral(primary * Frame.Y * weight), X_w: wind.redundant(0)}
audit.follows("hinged-wind", given=hinged | wind_values | audit.named("M_#", wind.moment, "ABCDE"))
# He splits each rafter's diagram in two: what the reaction at A or the moment at D gives, and the
# rest.
from_a, from_d = wind.reaction("A", "y", primary=True) * Frame.X, wind.moment("D", primary=True)
parts = [
    ("A-C", primary),
    ("C-E", primary - from_a),
    ("C-E", from_a),
    ("E-D", from_d),
    ("E-D", primary - from_d),
    ("D-B", primary),
]
for row, (name, part) in enumerate(parts, 1):
    audit.equals(f"wind-parts:{row}", wind.integral(part * Frame.Y * weight, [name]))
added = sum(audit.printed(f"wind-parts:{row}") for row in range(1, 7))
audit.follows("hinged-wind:7", given=wind_values, worked={S_x: added}, after=["wind-parts"])


# II. Fixed feet. x counts from the elastic centre towards A, and y upwards.
def at_centre(solution, rafter=1):
    centre = solution.frame.elastic_centre
    towards_a, up, share = centre[0] - Frame.X, Frame.Y - centre[1], rafter * weight
    integrands = {
        S: primary,
        S_x: primary * up,
        S_y: primary * towards_a,
        T: 1,
        T_x: up**2,
        T_y: towards_a**2,
    }
    return {symbol: solution.integral(value * share) for symbol, value in integrands.items()} | {
        x: towards_a,
        y: up,
    }


CANTILEVER = {"B": "fixed"}
shape = gable(FIXED, **any_shape)
general = shape.solve_at_elastic_centre(LineLoad("D-B", x=-w), foot="A", primary=CANTILEVER)
audit.follows(
    "elastic-centre",
    given=on_frame
    | at_centre(general, E * J_c)
    | audit.named("X Y Z", general.redundant, range(3)),
    integrals={s: general},
)
audit.given("meanings", "stiffnesses", why="a definition or a datum")

frame = gable(FIXED)
vertical = frame.solve_at_elastic_centre(*roof, foot="A", primary={"A": "roller", "B": "pinned"})
heights = {
    z_u: frame.elastic_centre[1],
    z_0: frame.joints["C"][1] - z_u,
    M_0: vertical.moment("E", primary=True),
}
audit.follows(
    "fixed-vertical",
    given=at_centre(vertical)
    | audit.named("X_q Y_q Z_q", vertical.redundant, range(3))
    | audit.named("M_#", vertical.moment, "ABCDE")
    | heights,
)
on_post = {M: general.moment("D-B", along), M_0: general.moment("D-B", along, primary=True)}
place = {x: shape.elastic_centre[0] - l, y: eaves * (1 - along) - shape.elastic_centre[1]}
audit.follows(
    "fixed-moment", given=on_post | place | audit.named("X Y Z", general.redundant, range(3))
)

real = gable(FIXED, rafter=MATERIAL[E] * MATERIAL[J_c])
warmed = real.solve_at_elastic_centre(
    Warming(MATERIAL[epsilon] * audit.printed("fixed-warming")), foot="A", primary=CANTILEVER
)
rising = audit.named("M_#", warmed.moment, "ABCDE") | audit.named(
    "X_t Y_t Z_t", warmed.redundant, range(3)
)
both_signs = {symbol: (value, -value) for symbol, value in rising.items()}
audit.follows("fixed-temperature", given=both_signs | {T_x: at_centre(vertical)[T_x]})
general = shape.solve_at_elastic_centre(Warming(epsilon * t), foot="A", primary=CANTILEVER)
audit.follows(
    "thermal-thrust", given={X_t: general.redundant(0), T_x: at_centre(general, E * J_c)[T_x]}
)
M_E = audit.symbols("M_E")
as_printed = audit.printed("fixed-temperature", M_E) / audit.printed("fixed-vertical", M_E)
audit.equals("thermal-share", -warmed.moment("E") / vertical.moment("E"), worked=-as_printed)

wind = frame.solve_at_elastic_centre(
    LineLoad("E-D", x=-WIND), LineLoad("D-B", x=-WIND), foot="A", primary=CANTILEVER
)
audit.follows(
    "fixed-wind",
    "wind-integrals",
    given=at_centre(wind)
    | audit.named("X_w Y_w Z_w", wind.redundant, range(3))
    | audit.named("M_#", wind.moment, "ABCDE"),
)
