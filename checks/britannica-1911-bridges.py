"""Britannica 1911, "Bridges": girders, travelling loads, influence lines, a truss and a chain.

The figures are not in the source, so each structure is the one that the words describe. A formula
with dots is held for a few loads. A criterion is held where the two positions of the train tie.
"""

from functools import partial

from sympy import Matrix, Rational, Symbol, atan, cos, oo, sin, solve

from derive import Audit
from derive.mechanics import (
    Bars,
    Cable,
    Derived,
    Frame,
    Linear,
    LineLoad,
    Member,
    PointLoad,
    Rectangle,
    Section,
    TrussBar,
)

audit = Audit("britannica-1911-bridges")
l, L, a, b, c, d, h, m, n, p, r, s, x, y = audit.symbols("l L a b c d h m n p r s x y")
w, w_1, w_2, w_3, W, W_1, W_2, W_3 = audit.symbols("w w_1 w_2 w_3 W W_1 W_2 W_3")
A, B, C, E, I, K, M, R, R_1, R_2, S = audit.symbols("A B C E I K M R R_1 R_2 S")

FOOT, INCHES = Rational("0.3048"), 12
ENDS = {"A": "pinned", "B": "roller"}
girder = partial(Frame, {"A": (0, 0), "B": (l, 0)}, [Member("A", "B", E * I)], ENDS)
wheel, train = partial(PointLoad, "A-B"), partial(LineLoad, "A-B", y=-w)
uniform = girder(assuming=[x < l]).solve(train())
middle = uniform.moment("A-B", at=l / 2)

# 18. Loads.
v, g, time = audit.symbols("v g time")
path = r * Matrix([cos(v * time / r), sin(v * time / r)])
audit.equals("centrifugal", -w / g * path.diff(time, 2)[0].subs(time, 0))
audit.equals("fahrenheit", audit.printed("celsius") * Rational(212 - 32, 100))
audit.tabulates("austria", {2: l / FOOT, 4: w * FOOT}, inputs={l: 1, w: 3})
audit.tabulates("engines", {4: W / l}, inputs={W: 2, l: 3})
audit.tabulates("impact", {2: 100 - A, 3: (100 - A) / A}, inputs={A: 1})

k, W_g, W_l, W_f, rest = audit.symbols("k W_g W_l W_f Z")
own = Derived(k * (W_l + W_f + W_g) - W_g).solve(W_g)
audit.mends("buck-series", {r"\dots": "+ Z"}, why="Z stands for the terms after the third")
audit.follows("buck-series", "buck", given={W_g: own, rest: k**3 * own / (W_l + W_f)})
audit.equals("enlargement", own / (k * (W_l + W_f)) - 1)

audit.given("other-span", "other-load", why="an empirical rule")
longer, heavier = audit.formula("other-span").rhs, audit.formula("other-load").rhs
audit.follows("other-both", given={audit.symbols("w_2'"): w_1 * longer * heavier})

# The girder weighs in proportion to its flange, and C takes up the factor.
flange = middle.subs({w: w_1 + w_2 + w_3}) / (d * s)
weight = (8 / C * flange - w_3).solve(w_3)
audit.given("slenderness", why="a definition")
audit.follows("girder-weight", given={w: w_1, w_3: weight, r: l / d, K: C * s})

# 19. Stresses permitted.
Delta, k_max, f_max, f_min, phi, rho = audit.symbols("Delta k_max f_max f_min phi rho")
audit.given("woehler", "launhardt", "weyrauch", "iron", "steel", why="an empirical rule")
audit.given("range", "stress-range", "breaking", "live-ratio", why="a definition")
audit.given("rest-range", "repeated-range", "reversed-range", why="the case in hand")
woehler = audit.formula("woehler").subs(audit.stated("ductile"))
for case, swing in {"at-rest": 0, "repeated": k_max, "reversed": 2 * k_max}.items():
    audit.follows(case, given={k_max: solve(woehler.subs(Delta, swing), k_max)[-1]})

f_1 = audit.symbols("f_1")
allowed = (1 + rho) / (1 / f_1 + rho / (f_1 / 2))
audit.follows("working-stress", given={B: rho * A})
limits = [1, audit.data("iron-limit"), audit.data("steel-limit")]
audit.tabulates(
    "unwin", {i: allowed.subs(f_1, each) for i, each in enumerate(limits, 2)}, inputs={rho: 1}
)
audit.table("unwin", [[allowed.subs(f_1, each).limit(rho, oo) for each in limits]], at=(9, 2))

# His table has φ = 1 for a dead load and 0 for a live one, so it is the least over the greatest.
for rule, result in {"launhardt": "same-sign", "weyrauch": "opposite-sign"}.items():
    breaks = Derived(audit.formula(rule).rhs * (1 - phi) - 1).solve(f_max)
    audit.follows(result, given={f_max: breaks})
audit.follows("stress-ratio", given={phi: f_min / f_max})
audit.follows("two-tables", given={phi: A / (A + B), rho: B / A})
iron, steel = audit.formula("iron").rhs, audit.formula("steel").rhs
audit.tabulates("fatigue", {2: iron / iron.subs(phi, 0), 3: iron, 4: steel}, inputs={phi: 1})

# 20. Two loads lie left of the section, and one right of it.
x_1, x_2, x_3 = audit.symbols("x_1 x_2 x_3")
three = girder(assuming=[x_1 < x_2, x_2 < p, p < x_3, x_3 < l]).solve(
    wheel(y=-W_1, at=x_1), wheel(y=-W_2, at=x_2), wheel(y=-W_3, at=x_3)
)
FEW = "held for three loads, two of them left of the section"
audit.mends("right-reaction", {r"\dots": "W_3x_3/l"}, why=FEW)
audit.mends("left-reaction", {r"\dots": "W_3"}, why=FEW)
audit.mends("any-shear", {r"\sum": "", r"\dots": ""}, why=FEW)
audit.mends("any-moment", {r"\sum": "", r"\dots": ""}, why=FEW)
audit.reads("any-shear", symbols={R: R_1}, why="the left reaction, without its index")
audit.follows(
    *("right-reaction", "left-reaction", "any-shear", "any-moment"),
    given=audit.named("R_1 R_2", [three.reaction(end, "y") for end in "AB"])
    | audit.named("p_1 p_2", [p - x_1, p - x_2])
    | {S: three.shear("A-B", at=p), M: three.moment("A-B", at=p)},
)

A_t, A_c = audit.symbols("A_t A_c")
# The web takes no part in the bending: its thickness b goes to nothing.
plate = Section(Rectangle(b, h, Linear()), Bars(A_c, 0, 1), Bars(A_t, h, 1)).in_bending(M)
top, bottom = plate.stress_at(0).limit(b, 0), -plate.stress_at(h).limit(b, 0)
web = plate.shear_flow(S).limit(b, 0) / (A / h)
audit.follows(
    "flanges", given=audit.named("H_t H_c f_t f_c f_x", [bottom * A_t, top * A_c, bottom, top, web])
)

# 21. O is the origin, and the support is at x. Bays of a, with a top chord that points at O.
rise = Symbol("rise", positive=True)
joints = {f"L{i}": (x + i * a, 0) for i in range(5)}
joints |= {f"U{i}": (x + i * a, rise * (x + i * a)) for i in (1, 2, 3)}
BARS = "L0-L1 L1-L2 L2-L3 L3-L4 L0-U1 U1-U2 U2-U3 U3-L4 L1-U1 L2-U2 L3-U3 U1-L2 L2-U3"
truss = Frame(
    joints, [TrussBar(*bar.split("-")) for bar in BARS.split()], {"L0": "pinned", "L4": "roller"}
)
loads = list(enumerate((W_1, W_2, W_3), 1))
cut = truss.solve(*(PointLoad(f"L{i}", y=-load) for i, load in loads))
plain = Frame({"A": (0, 0), "B": (4 * a, 0)}, [Member("A", "B")], ENDS).solve(
    *(wheel(y=-load, at=i * a) for i, load in loads)
)
about_a, about_b = plain.moment("A-B", at=3 * a), plain.moment("A-B", at=2 * a)
about_o = plain.shear("A-B", at=2 * a) * (x + 2 * a) - about_b
thrust, arm = -cut.normal_force("U2-U3"), joints["U2"][1] * a / truss.length("U2-U3")
audit.follows(
    "sections",
    given=audit.named("C c H h M", [thrust, arm, thrust, arm, about_b])
    | audit.named("T t", [cut.normal_force("L2-L3"), joints["U3"][1]])
    | {S: -cut.normal_force("L2-U3"), s: (x + 2 * a) * joints["U3"][1] / truss.length("L2-U3")}
    | audit.named("R M_1 M_2 M_3", [cut.reaction("L0", "y"), about_o, about_a, about_b]),
)

# 22. Fixed loads.
one = girder(assuming=[m < l]).solve(wheel(y=-W, at=l - m))
left, right = (one.reaction(end, "y") for end in "AB")
audit.follows("one-load", given={R_1: left, R_2: right, M: one.moment("A-B", at=l - m)})
audit.equals("shear-left", one.shear("A-B", at=l - m, before=True) / left * R_1)
audit.equals("shear-right", one.shear("A-B", at=l - m) / right * R_2)
audit.follows(
    "uniform",
    given=audit.named("R_1 R_2", [uniform.reaction(end, "y") for end in "AB"])
    | audit.named("M_c M", [middle, uniform.moment("A-B", at=x)]),
)

# 23. An advancing train.
part = girder(assuming=[c + x < l]).solve(train(end=c + x))
audit.equals("train-load", part.reaction("A", "y") + part.reaction("B", "y"))
audit.follows(
    "advancing",
    given=audit.named("R_2 F_max l", [part.reaction("B", "y"), uniform.shear("A-B", 1), 2 * c]),
)

# 25. The section is at c, and the shear has the sign of the right reaction. The loads that follow
# the two wheels have the resultant Q at q; a load N comes on and gets as far as e.
Q, q, N, e = (Symbol(name, positive=True) for name in ("Q", "q", "N", "e"))
wheels, order = [(W_1, c), (W_2, c - a), (Q, q)], [a < c, q + a < c, e < c, c + a < l]
span = girder(assuming=order)
first = span.solve(*(wheel(y=-load, at=place) for load, place in wheels))
second = span.solve(*(wheel(y=-load, at=place + a) for load, place in wheels), wheel(y=-N, at=e))
newcomer = span.solve(wheel(y=-N, at=e)).reaction("B", "y")
resultant = {Q: R - W_1 - W_2, q: (R * n - W_1 * c - W_2 * (c - a)) / (R - W_1 - W_2)}
resultant |= {N: (newcomer - d).solve(N)}
before, after = -first.shear("A-B", at=c), -second.shear("A-B", at=c)
audit.equals("first-wheel", before.subs(resultant))
audit.equals("second-wheel", after.subs({N: 0}).subs(resultant))
tie = (after - before).subs(resultant).solve(W_1)
audit.follows("shear-grows", given={W_1: tie}, bound=">")

stringer = Frame({"A": (0, 0), "B": (p, 0)}, [Member("A", "B")], ENDS, assuming=[x < p])
shares = [stringer.solve(wheel(y=-W, at=x)).reaction(end, "y") for end in "AB"]
audit.equals("near-share", shares[0])
audit.equals("far-share", shares[1])

BAYS = [Member("A", "D"), Member("D", "E"), Member("E", "B")]
audit.given("long-step", "short-step", why="the case in hand")
for case, step in {"past-bay": a > p, "within-bay": a < p}.items():
    joints = {"A": (0, 0), "D": (c, 0), "E": (c + p, 0), "B": (l, 0)}
    floored = Frame(joints, BAYS, ENDS, assuming=[*order, c + p < l, step])
    line = floored.influence_line(lambda unit: -unit.shear("D-E"), "ADEB", indirect=True)
    audit.equals(case, (line.under(wheels, a) + N * line.at(e)).subs(resultant))
    tie = (line.under(wheels, a) - line.under(wheels)).subs(resultant).solve(W_1)
    audit.follows(f"grows-{case}", given={W_1: tie}, bound=">")

# 26. Greatest moments. The section is at m.
part = girder(assuming=[2 * x < m, m < l]).solve(train(end=2 * x))
audit.equals("train-reaction", part.reaction("B", "y"))
audit.equals("train-moment", part.moment("A-B", at=m))

Delta_x, Delta_M = audit.symbols("Delta_x Delta_M")
span = girder(assuming=[x + Delta_x < m, m < x + a, x + a + Delta_x < l])
here, moved = (
    span.solve(wheel(y=-W_1, at=at), wheel(y=-W_2, at=at + a)) for at in (x, x + Delta_x)
)
gain = moved.moment("A-B", at=m) - here.moment("A-B", at=m)
audit.equals("pair-reaction", here.reaction("B", "y"))
audit.follows("two-resultants", given={M: here.moment("A-B", at=m), Delta_M: gain})
audit.follows("moment-grows", "denser-left", given={W_1: gain.solve(W_1)}, bound=">")

# From here the section is at x. Moving the train pays until one wheel passes it.
span = girder(assuming=[m < x, x < q, q < l])
moments = span.influence_line(lambda unit: unit.moment("A-B", at=x), "AB")
climb, fall = moments.at(m).diff(m), moments.at(q).diff(q)
FIVE = "held for five wheels"
audit.mends("wheel-before", {r"\dots W_{x": "W_{x", r"\dots W_n": "W_{x-1}+W_x+W_n"}, why=FIVE)
audit.mends("wheel-after", {r"\dots W_x": "W_{x-1}+W_x", r"\dots W_n": "W_{x-1}+W_x+W_n"}, why=FIVE)
five = audit.symbols("W_1 W_2 W_x-1 W_x W_n")
for name, behind, side in (("wheel-before", 3, ">"), ("wheel-after", 4, "<")):
    rate = sum(five[:behind]) * climb + sum(five[behind:]) * fall
    audit.follows(name, given={x: rate.solve(x)}, bound=side)

apex = moments.at(x)
for i, load in loads:
    audit.equals(f"peak-{i}", load * apex.subs({x: apex.diff(x).solve(x)}))

w_e = audit.symbols("w_e")
equivalent = girder(assuming=[x < l / 2]).solve(train(y=-w_e))
audit.given("centre", "quarter", why="the case in hand")
at_places = [equivalent.moment("A-B", at=at) for at in (l / 2 + x, l / 2, l / 4)]
audit.follows("equivalent", given=audit.named("M M_c M_a", at_places) | {l: 2 * c})

# 27. Influence lines.
P_1, P_2, Ff, Delta_m = audit.symbols("P_1 P_2 Ff Delta_m")
shears = span.influence_line(lambda unit: -unit.shear("A-B", at=x), "AB")
pair = span.solve(wheel(y=-P_1, at=m), wheel(y=-P_2, at=q))
audit.equals("unit-reaction", span.solve(wheel(y=-1, at=m)).reaction("B", "y"))
audit.equals("unit-moment", moments.at(m))
audit.equals("apex", apex)
audit.equals("strip", w * moments.area(0, m).diff(m) * Delta_m)
for name in ("moment-sum", "shear-sum"):
    audit.mends(name, {r"+\dots": ""}, why="held for a load on each side of the section")
audit.follows(
    "moment-line",
    given=audit.named("Ff y_1 y_2", map(moments.at, (m, m, q))) | {M: pair.moment("A-B", at=x)},
)
audit.follows(
    "shear-line",
    given=audit.named("Ff y_1 y_2 CH", map(shears.at, (m, m, q, x)))
    | audit.named("GC S", [shears.at(x, before=True), -pair.shear("A-B", at=x)]),
)

audit.equals("left-girder", shares[0].subs({W: 1, x: n}))
audit.equals("right-girder", shares[1].subs({W: 1, x: n}))
joints = {"A": (0, 0), "D": (x_1, 0), "E": (x_1 + p, 0), "B": (l, 0)}
floored = Frame(joints, BAYS, ENDS, assuming=[x_1 < x, x < x_1 + p, x_1 + p < l, n < p])
on_floor = partial(floored.influence_line, path="ADEB", indirect=True)
bay_moment = on_floor(lambda unit: unit.moment("D-E", at=x - x_1)).at(x_1 + n)
audit.equals("bay-moment", bay_moment.subs({x_1: m - n}))
audit.equals("bay-reaction", on_floor(lambda unit: unit.reaction("B", "y")).at(x_1 + n))
audit.equals("bay-shear", on_floor(lambda unit: -unit.shear("D-E")).at(x_1 + n))

# 28. Eddy's method.
span = girder(assuming=[x + a < l])
here, moved = (span.solve(wheel(y=-W, at=at)) for at in (x, x + a))
audit.mends("eddy-reaction", {"}-W": "}=W"}, why="the words need an equals sign for this minus")
reactions = [here.reaction("A", "y"), moved.reaction("A", "y"), moved.reaction("B", "y")]
audit.follows("eddy", given=audit.named("mn ro rs", reactions))
audit.unchecked("first-triangles", "second-triangles", why="only the figure shows m and r")

# 29. The economic span: a pier between each two spans.
P, G = audit.symbols("P G")
audit.given("spans", "girder-cost", why="a definition, and an empirical rule")
count, girders = audit.formula("spans").rhs, audit.formula("girder-cost").rhs
cost = Derived((count - 1) * P + count * girders)
audit.reads(
    "cost", symbols={audit.symbols("i"): Rational(1)}, why="the letter i is set for the figure 1"
)
audit.follows("cost", "least-cost:1", given={C: cost, n: count})
audit.follows("least-cost:2", "pier-cost", given={P: cost.diff(l).solve(P), G: girders})
per_square = Derived(girders.subs(l, audit.printed("standard-span")) - G).solve(a)
audit.follows("molesworth", given={l: cost.diff(l).subs({a: per_square}).solve(l)})

# 30. The limiting span.
weight = weight.subs({d: l / r, C: K / s})
limit = (1 / weight).solve(l)
audit.follows("weight-again", given={w_3: weight})
audit.follows("no-end", "limiting-span", given={l: limit})
constants = enumerate(map(audit.data, ("low-constant", "high-constant")), 2)
audit.tabulates("limits", {i: limit.subs({K: each}) for i, each in constants}, inputs={r: 1})

# 32.
arms = audit.printed("shore-arm") + audit.printed("river-arm")
audit.equals("whole-length", 2 * arms + audit.printed("suspended"))

# 35. The chain.
H, V, Delta_y, Delta_s = audit.symbols("H V Delta_y Delta_s")
audit.equals("chain-moment", middle.subs({l: L}))
audit.follows("whole-chain", given={H: Cable(L, w, sag=y).horizontal_pull, x: L / 2})

# The point F is x from the vertex, in a chain that goes on for e beyond it.
chain, vertex = Cable(2 * (x + e), w, sag=d), x + e
height, slope = chain.height(vertex + x) - chain.height(vertex), chain.slope(vertex + x)
audit.follows(
    "chain-point",
    given={H: chain.horizontal_pull, V: chain.horizontal_pull * slope, R: chain.tension(vertex + x)}
    | audit.named("y FC DC i", [height, height, height / slope, atan(slope)]),
)

half = Cable(2 * x, w, sag=y).length_series(2) / 2
audit.follows("4", "longer", given={s: half, Delta_s: half.subs({y: y + Delta_y}) - half})
audit.follows("5", "6", given={Delta_s: half.diff(y) * Delta_y})

# 36. Deflection.
bent = girder(assuming=[x < l / 2]).solve(train())
lowest = bent.deflection("A-B", at=l / 2)
line = bent.deflection("A-B", at=l / 2 + x) - lowest
audit.mends("elastic-line", {r"\int\int M dx^2": r"\int (\int M dx) dx"}, why="dx² is dx dx")
audit.follows(
    "deflection",
    given={l: 2 * a, y: line, M: bent.moment("A-B", at=l / 2 + x), R: 1 / line.diff(x).diff(x)}
    | {audit.symbols("delta"): -lowest},
    integrals={x: lambda integrand: Derived(integrand.integrate((x, 0, x)))},
)

# 37. On paper the same moments bend a beam that is a times shorter, to radii ab times smaller.
audit.given("parts", "scale", "first-radius", "second-radius", why="a definition")
drawn = lowest.subs({l: l / a, w: w * a**2, I: I / (a * b)})
audit.follows("true-deflection", given={V: -lowest, v: -drawn})
scale = INCHES / audit.printed("inches-to-foot")
radius = audit.printed("true-radius") * INCHES / scale
audit.follows("reduction", given={a: scale})
audit.equals("drawn-span", audit.printed("true-span") * INCHES / scale)
audit.equals("scaled-radius", radius)
audit.equals("drawn-radius", radius / audit.data("distortion"))

audit.given("camber", why="an empirical rule")
