"""Usinger 1917: cylinders and rings that buckle into an oval, by the energy method.

His cylinder is a grid of rings and strips, and he works with half the circumference. The ring's
buckling pressure is held against the exact eigenvalue.
"""

from sympy import pi, symbols

from derive import Audit
from derive.mechanics import AssumedCylinder, AssumedLine, AssumedRing, Column, Ring

audit = Audit("usinger-1917")
E, J, J_bar, r, l, f, P, p, q, x, phi, s = audit.symbols("E J J' r l f P p q x varphi s")
eta, y, w, v, M, Delta_l, epsilon = audit.symbols("eta y w v M Delta_l epsilon")
A, A_s, A_R, A_B, A_a = audit.symbols("A A_s A_R A_B A_a")

for name in ("2", "4", "bracket"):
    audit.mends(name, {r"{l}\,.\,x": r"{l}\,x"}, why="the dot stands inside the sine's argument")
for name, head in (
    ("outer-work", "A_a"),
    ("simplified", "A_a"),
    ("bending", "A_B"),
    ("oval-energy", "A_B"),
):
    audit.mends(name, {f"{head}-": f"{head}="}, why="the sign of equality has become a dash")
for name in ("pinned-total", "fixed-work", "fixed-total"):
    audit.mends(name, {"A-": "A="}, why="the sign of equality has become a dash")
audit.mends("18", {"-f": "=f"}, why="the sign of equality has become a dash")
audit.mends("split", {r"=\frac{E": r"\cdot\frac{E"}, why="a dot has become a sign of equality")
audit.mends("dy", {r"p\,\varphi": r"d\,\varphi"}, why="the d of a differential has become p")
audit.mends("ring-integral", {"S": r"\varphi"}, why="φ has become S")
audit.mends("rings-integral", {"=0}^x": r"=0}^\pi"}, why="π has become x")
audit.mends("14", {r"\Delta\,i": r"\Delta\,l"}, why="l has become i")

audit.given("1", why="the assumed oval")
oval = audit.formula("1").rhs
pinned, fixed = (
    Column(l, E * J, end, end).buckled_shape(x, unit_at=l / 2) for end in ("pinned", "fixed")
)
audit.follows("2", "4", given={eta: oval, y: oval * pinned})
audit.follows("3", "5", given={eta: oval, y: oval * fixed})

half_ring = AssumedRing(oval, phi, r, E * J, span=pi)
strip = AssumedLine(eta * pinned, x, l, E * J)
along_and_round = {x: strip, phi: half_ring}

# The cylinder under a load on its rim, and under outer pressure.
for line, on_rim, outside, with_tension in (
    (pinned, "pinned", "pinned-pressure", "28-pinned"),
    (fixed, "fixed", "fixed-pressure", "28-fixed"),
):
    wall = AssumedCylinder(oval * line, phi, x, r, l, E * J, span=pi)
    audit.follows(
        on_rim,
        given={A_s: wall.strip_energy(), A_R: wall.ring_energy(), A_a: wall.end_work(P)}
        | {P: wall.buckling_load()},
        integrals=along_and_round,
    )
    audit.follows(
        outside,
        given={A: wall.pressure_work(p), p: wall.buckling_pressure()},
        integrals=along_and_round,
    )
    # He lets the tension grow from nothing as the wall buckles, so that half of it works.
    audit.follows(with_tension, given={p: wall.buckling_pressure(tension=q / 2)})

wall = AssumedCylinder(oval * pinned, phi, x, r, l, E * J, span=pi)
audit.equals("bracket", (AssumedRing(oval * pinned, phi, r, 1).moment() * r**2) ** 2)
audit.follows("sine-line", "approach", given={y: eta * pinned, Delta_l: strip.shortening()})
audit.follows(
    "load-work",
    given={A_a: wall.end_work(P), Delta_l: strip.shortening(), eta: oval},
    integrals=along_and_round,
)

# What he states for any shape is held against polynomials with free coefficients.
c_0, c_1, c_2, c_3, d_0, d_1 = symbols("c_0:4 d_0:2")
any_line = c_1 * x + c_2 * x**2 + c_3 * x**3
bar = AssumedLine(any_line, x, l, E * J_bar)
audit.follows(
    "bar",
    "excess",
    "straight",
    given={y: any_line, eta: any_line, M: -bar.moment(), A: bar.energy()}
    | {s: l + bar.shortening(), Delta_l: bar.shortening()},
    integrals={x: bar},
)
audit.given("arc", why="the definition of the length of an arc")
any_inward = c_0 + c_1 * phi + c_2 * phi**2
for names, inertia, inward in (
    (("ring-moment", "ring-energy"), J_bar, any_inward),
    (("unsquared", "bending"), J, c_0 + c_2 * phi**2),
):
    bent = AssumedRing(inward, phi, r, E * inertia, span=pi)
    audit.follows(
        *names,
        given={eta: inward, w: inward, M: bent.moment()} | {A_R: bent.energy(), A_B: bent.energy()},
        integrals={phi: bent},
    )

# The rough estimate takes the half ring for a straight bar under the thrust pr.
unrolled = AssumedLine(oval.subs(phi, x / r), x, pi * r, E * J)
exact = Ring(r, E * J).buckling_pressure()
audit.follows(
    "ring-integral",
    "13",
    "lengthening",
    "slope",
    "14",
    "thrust",
    "rough-balance",
    "15",
    given={eta: oval, A_R: half_ring.energy(), Delta_l: unrolled.shortening(), p: exact},
)
audit.follows("chosen", given={A_R: half_ring.work(p)})
audit.follows("bounds", given={A_R: half_ring.work(p), p: 1, f: 1})
upper = half_ring.energy() / (r * unrolled.shortening())
audit.follows("upper", given={p: upper})
share = audit.number("bounds", 1) / audit.number("bounds", 2)
audit.follows("lower", "lower-decimal", given={p: upper / share})

# The movement of a ring, and the work of the pressure on it. Only values and slopes enter.
x_bar, y_bar, dx, dx_bar, dy_bar = audit.symbols("xbar ybar dx dxbar dybar")
ds, ds_bar, dphi, p_nm, dA_h, dA_v = audit.symbols("ds dsbar dvarphi p_nm dA_h dA_v")
audit.reads("dx", symbols={dx: dx_bar}, why="the bar over x is lost")
inward, along = c_0 + c_1 * phi, d_0 + d_1 * phi
moved = AssumedRing(inward, phi, r, E * J, span=pi, along=along)
across, up = moved.position()
horizontal, vertical = moved.element_work(p)
movement = {w: inward, v: along, x_bar: across, y_bar: up, epsilon: moved.strain()} | {
    dx_bar: across.diff(phi) * dphi,
    dy_bar: up.diff(phi) * dphi,
    ds: r * dphi,
    ds_bar: (across.diff(phi) ** 2 + up.diff(phi) ** 2) ** 0.5 * dphi,
    p_nm: -moved.mean_load(p)[0] * dphi,
    dA_h: horizontal * dphi,
    dA_v: vertical * dphi,
    A_a: moved.pressure_work(p),
}
audit.follows("movement", "pressure", given=movement, integrals={phi: moved})
audit.equals("height", up.diff(phi) * dphi, given=movement)
audit.given("strain", why="the definition of strain")
audit.follows("strain-squared", given={ds_bar: (1 + epsilon) * ds})

unstretched = AssumedRing(any_inward, phi, r, E * J, span=pi)
audit.follows(
    "unstretched",
    "oval-strain",
    given={w: any_inward, v: unstretched.movement_along(), epsilon: unstretched.strain()}
    | {A_a: unstretched.pressure_work(p)},
    integrals={phi: unstretched},
)
# In his balance the works sum to zero: bending counts as positive, and what drives it as negative.
audit.follows(
    "18",
    "thrust-work",
    "19",
    "21",
    "oval-energy",
    "sum",
    "23",
    given={w: oval, v: half_ring.movement_along(), A_R: -half_ring.thrust_work(p)}
    | {A_a: -half_ring.pressure_work(p), A_B: half_ring.energy(), p: exact},
)
