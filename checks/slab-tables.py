"""The cracked slab after the Prussian rules of 1907: a strip 100 cm wide, with n = 15."""

from sympy import Rational, Symbol, pi

from derive import Audit
from derive.mechanics import Bars, Frame, LineLoad, Member, NoTension, PointLoad, Rectangle, Section

audit = Audit("slab-tables")
v, x, z, h, h_1, a, b, f, f_e = audit.symbols("v x z h h_1 a b f f_e")
sigma_b, sigma_e, M, W, W_b, W_e, k, D, Z = audit.symbols("sigma_b sigma_e M W W_b W_e k D Z")
I, II, III, IV, V_column = audit.symbols("Wert_I Wert_II Wert_III Wert_IV Wert_V")
l, p, P, V, V_max, A, B = audit.symbols("l p P V V_max A B")
tau, tau_0, tau_1, S_1, d, u, e, q = audit.symbols("tau tau_0 tau_1 S_1 d u e q")
letter_I = audit.symbols("I")
WIDTH = audit.data("width")
METRES = {l: "m", p: "kg/qm"}

state = Section(Rectangle(WIDTH, h_1, NoTension()), Bars(f_e, h_1, 15)).in_bending(
    M, stress_ratio=v
)
slab = {
    b: WIDTH,
    h: h_1 + a,
    x: state.neutral_axis,
    z: state.lever_arm,
    f_e: state.steel_area,
    sigma_b: state.concrete_stress,
    sigma_e: state.steel_stress,
    D: state.compression,
    Z: state.tension,
    W_b: M / sigma_b,
    W_e: M / sigma_e,
    I: f_e / h_1,
    II: x / h_1,
    III: z / h_1,
    IV: W_b / h_1**2,
    V_column: W_e / h_1**2,
}


def moment_at(concrete=None, steel=None):
    return (state.steel_stress - steel if steel else state.concrete_stress - concrete).solve(M)


def column(symbol, ratio):
    """A value of Table I, which is not in the text."""
    per_cm = {
        I: state.steel_area,
        III: state.lever_arm,
        IV: moment_at(1),
        V_column: moment_at(steel=1),
    }
    return (per_cm | {II: state.neutral_axis})[symbol].subs({v: ratio, h_1: 1})


audit.follows("section", given=slab | {k: sigma_b, W: W_b})
audit.given("stress-ratio", "effective-depth", "stress-block", "modulus", why="a definition")
audit.given("unit-concrete", "unit-steel", "unit-depth", why="the unit that the table is made for")
audit.follows("unit-concrete-stress", given=slab | {M: moment_at(concrete=1)})
audit.follows("unit-steel-stress", given=slab | {M: moment_at(steel=1)})
audit.mends(
    "chosen-steel", {r"gewähltem Eisenquerschnitt": r"} f_e \text{"}, why="the words name f_e"
)

# A simple span; with half fixed ends the rules allow p l²/10 in the middle.
strip = Frame({"A": (0, 0), "B": (l, 0)}, [Member("A", "B")], {"A": "pinned", "B": "roller"})
line_load = LineLoad("A-B", y=-p * WIDTH)
free = strip.solve(line_load)
middle = Rational(1, 2)
fixity = free.moment("A-B", middle) - p * WIDTH * l**2 / audit.number("half-moment")
half = strip.solve(line_load, PointLoad("A", moment=fixity), PointLoad("B", moment=-fixity))
free_moment, half_moment = free.moment("A-B", middle), half.moment("A-B", middle)
shear = free.shear("A-B")
# Half fixity shortens the sagging part, and the shear at its ends is what the bars must hold.
reach = audit.symbols("reach")
reduced_shear = half.shear("A-B", middle - half.moment("A-B", middle - reach).solve(reach))

SPAN = Symbol("span", positive=True)


def carrying(moment):
    return slab | {k: sigma_b, W: W_b, l: SPAN, p: (moment - M).solve(p).subs({l: SPAN})}


either = carrying(free_moment) | {p: (carrying(free_moment)[p], carrying(half_moment)[p])}
audit.follows("span-moment", "span", "load", given=either, units=METRES)
audit.follows("19", "20", "21", given=carrying(free_moment), units=METRES)
audit.follows("19a", "20a", "21a", given=carrying(half_moment), units=METRES)

# The scheme is made for a depth of 1.
audit.reads(
    "scheme-table-heading", symbols={letter_I: I}, why="a numeral names a column of Table I"
)
audit.follows("scheme", given=slab | {h_1: 1})
columns = {at: column(each, v) for at, each in enumerate((II, I, III, IV, V_column), 2)}
audit.tabulates("scheme-table", columns, inputs={v: 1})

flow = {S_1: state.shear_flow(V), tau_0: S_1 / b, tau_1: S_1 / u}
audit.follows("shear", given=slab | flow)
audit.given(
    "unit-length",
    "shear-stress:3",
    "bond-stress:3",
    why="the unit length, and the permitted stress",
)

# Under a point load, a and b are its distances from the supports.
joints = {"A": (0, 0), "C": (a, 0), "B": (a + b, 0)}
beam = Frame(joints, [Member("A", "C"), Member("C", "B")], {"A": "pinned", "B": "roller"})
point = beam.solve(PointLoad("C", y=-P))
V_a, V_b, D_a, D_b, D_max, Z_max = audit.symbols("V_a V_b D_a D_b D_max Z_max")
S_a, S_b, S_1a, S_1b = audit.symbols("S_a S_b S_1a S_1b")
audit.reads("point-load", symbols={D_a: V_a, D_b: V_b}, why="the OCR gives V as D")
inner = {z: state.lever_arm, D_max: state.compression, Z_max: state.tension}
audit.follows(
    "point-load",
    given=inner
    | {l: a + b, M: point.moment("C"), A: point.reaction("A", "y"), B: point.reaction("B", "y")}
    | {V_a: point.shear("A-C"), V_b: -point.shear("C-B"), S_a: S_1a * a, S_b: S_1b * b}
    | {S_1a: state.shear_flow(V_a), S_1b: state.shear_flow(V_b)},
)
audit.follows("shear-limit", given=slab | flow)

uniform = (
    slab | flow | inner | {P: p * WIDTH * l, M: free_moment, V: shear, V_max: V, tau: V / (b * h)}
)
uniform |= {A: free.reaction("A", "y"), B: free.reaction("B", "y")}
S_most, S_half = audit.symbols("S_lmax S_l/2")
audit.reads("27", symbols={D: V, D_max: V_max}, why="the OCR gives V as D")
audit.follows("uniform", given=uniform | {S_most: S_1, S_half: state.compression})
audit.given(
    "shear-limit:4",
    "shear-limit:5",
    "mean-limit:4",
    "mean-limit:5",
    why="the rule for hollow bricks",
)

strip_load = audit.symbols("p_strip")
audit.reads(
    "half-fixed", "rules", symbols={p: strip_load}, why="here p is the load per unit of length"
)
half_fixed = uniform | {strip_load: p * WIDTH, M: half_moment, V: half.shear("A-B")}
audit.follows("half-fixed", "rules", given=half_fixed)
audit.given("half-moment", "reduced-limits", why="what the rules permit")
audit.equals("reduction", reduced_shear / shear)
reduced = half_fixed | {S_1: state.shear_flow(reduced_shear)}
audit.follows("reduced", given=reduced)
audit.given("reduced-limit:4", "reduced-limit:5", why="the rule for hollow bricks")
audit.follows("round-bars", given={u: pi * d, f: pi * d**2 / 4})
audit.follows("reduced-limit", given=reduced)

BOND = audit.printed("bond-stress")
bars = {u: 4 * f_e / d, f: f_e}


def bond_diameter(force):
    return (state.shear_flow(force) * d / (4 * state.steel_area) - BOND).solve(d)


audit.follows("bond", given=uniform | bars)
audit.given("bond-limit:2", "bond-limit-2:2", why="the permitted stress")
just = uniform | bars | {d: bond_diameter(shear)}
just_half = reduced | bars | {d: bond_diameter(reduced_shear)}
ROUNDED = "he rounds 4,023 to 4 and 5,034 to 5, and says so"
audit.follows("29", "31", given=just, bound="<")
audit.follows("30", given=just, bound=">")
audit.follows("29a", "31a", given=just_half, bound="<")
audit.follows("29a:2", "31a:1", given=just_half, bound="<", rounded=ROUNDED)
audit.follows("30a", given=just_half, bound=">", rounded=ROUNDED)
spacing = {e: q * WIDTH / f_e}
audit.follows("spacing", given=slab | spacing)

# The problems. Each goes on with the row of Table I that he picks.
LOAD, STEEL = audit.data("total-load"), audit.data("steel-limit")
audit.given(
    "concrete-limit:1", "limit-5-2:1", "limit-5-3:1", why="a sixth of the strength is permitted"
)
CONCRETE = audit.number("concrete-limit") / audit.number("concrete-limit", 2)
depth = audit.data("thickness") - audit.data("cover")
row = audit.data("row-1")
audit.reads(
    "column-v", "depth-2", "note-2", symbols={V: V_column}, why="here V is the column of Table I"
)
audit.reads("problem-1-half", symbols={D: V}, why="the OCR gives V as D")
audit.reads("problem-2", "diameter-3", symbols={letter_I: l}, why="the OCR gives l as I")
audit.reads("section-5-1", symbols={letter_I: I}, why="a numeral names a column of Table I")


def widest(statics, moment):
    """The span at which the steel of problem 1 is fully used."""
    reached = (moment - moment_at(steel=STEEL)).subs({v: row, h_1: depth, p: LOAD})
    return (
        statics
        | spacing
        | {v: row, h_1: depth, a: audit.printed("cover"), p: LOAD, l: reached.solve(l)}
    )


audit.follows("problem-1", given=widest(just, free_moment))
audit.follows("ratio-1", given={sigma_e: STEEL, sigma_b: CONCRETE, v: STEEL / CONCRETE})
audit.follows("span-1", given=widest(just, free_moment), units=METRES)
steel = state.steel_area.subs({v: row, h_1: depth})
area = pi * d**2 / 4
audit.tabulates("bars", {3: area, 5: area * WIDTH / steel}, inputs={d: 2})
audit.given("spacing-factor", why="a factor for the column beside it")

audit.mends(
    "span-1-half", {r"1000 \approx": r"1000 \cdot \approx"}, why="a sign of multiplication is lost"
)
audit.follows("problem-1-half", given=widest(just_half, half_moment))
audit.follows("span-1-half", given=widest(just_half, half_moment), units=METRES)
audit.follows("diameter-1-half", given=widest(just_half, half_moment), bound="<")
audit.follows(
    "diameter-1-half:1",
    "diameter-1-half:4",
    given=widest(just_half, half_moment),
    bound="<",
    rounded=ROUNDED,
)
audit.follows("exact-factor", given={}, bound="<")
audit.given("rounded-limit", why="the rounded limits, quoted")

needed = (free_moment - moment_at(steel=STEEL)).subs({v: row, p: LOAD}).solve(h_1)
problem_2 = just | {v: row, p: LOAD, h_1: needed.subs({l: SPAN}), l: SPAN}
problem_2[audit.symbols("d_max")] = d
audit.follows("problem-2", given=problem_2)
audit.follows("depth-2", "depth-2-numbers", given=problem_2, units=METRES)
audit.follows(
    "depth-2-numbers:1",
    given=problem_2,
    units=METRES,
    rounded="0,55 stands for 0,5505, as in problem 1",
)
audit.follows("diameter-2", given=problem_2, bound="<")
spans = [100 * metres for metres in audit.cells("spans")[0][2:]]
results = {2: needed, 5: state.steel_area, 7: state.neutral_axis, 10: bond_diameter(shear)}
for line, result in results.items():
    per_span = result.subs({v: row, p: LOAD, h_1: needed})
    audit.table("spans", [[per_span.subs({l: each}) for each in spans]], at=(line, 3))

fields = audit.cells("fields")
spans, depths = [100 * metres for metres in fields[0][2:5]], fields[1][2:5]
picked = [fields[line][5] for line in (4, 5, 6)]
problem_3 = slab | {IV: M / (h_1**2 * sigma_b), sigma_b: CONCRETE}
audit.follows("problem-3", given=problem_3 | {h_1: depth})
audit.follows("thick", given=problem_3 | {h_1: depths[1]})
audit.follows("moment-3", given={M: free_moment.subs({p: LOAD, l: SPAN}), l: SPAN}, units={l: "m"})
audit.follows("diameter-3", given=just)
audit.table("fields", [[column(IV, ratio), column(I, ratio)] for ratio in picked], at=(5, 7))
audit.mends("steel-3", {r"\dots": "="}, why="the dots lead to the result")
audit.equals("column-iv-3:1", free_moment.subs({p: LOAD, l: spans[0]}) / (depth**2 * CONCRETE))
audit.unchecked(
    "column-iv-3:2", "column-iv-3:3", why="the OCR has shuffled these rows beyond reading"
)
for case, (length, height, ratio) in enumerate(zip(spans, depths, picked, strict=True)):
    moment = free_moment.subs({p: LOAD, l: length})
    field = slab | {v: ratio, h_1: height, M: moment_at(concrete=CONCRETE), l: length}
    audit.follows(f"moments-3:{2 * case + 1}", f"moments-3:{2 * case + 2}", given={M: moment})
    audit.follows(f"stresses-3:{case + 1}", *(["steel-3"] if case == 0 else []), given=field)
    thickest = {audit.symbols("d_max"): bond_diameter(shear), p: (free_moment - M).solve(p)}
    audit.follows(
        f"diameters-3:{2 * case + 1}", f"diameters-3:{2 * case + 2}", given=field | thickest
    )

audit.follows("note-2", given=problem_2)
for name, length in zip(("note-220", "note-250", "note-270"), spans, strict=True):
    audit.follows(name, given=problem_2 | {SPAN: length})

depth, steel = audit.data("depth-4"), audit.data("steel-4")
built = Section(Rectangle(WIDTH, depth, NoTension()), Bars(steel, depth, 15)).in_bending(M)
problem_4 = slab | {h_1: depth, v: audit.printed("row-4")}
audit.mends(
    "column-i-4", {r"\text{Wert } l": r"\text{Wert I}"}, why="the OCR gives the numeral I as l"
)
audit.follows("problem-4", given=problem_4 | {M: moment_at(steel=STEEL)})
audit.follows(
    "column-i-4",
    "row-4",
    given=problem_4 | {v: built.steel_stress / built.concrete_stress, M: moment_at(steel=STEEL)},
)
audit.given("strength-4:1", why="the rules ask for six times the stress")
audit.equals("needed-strength", 6 * STEEL * built.concrete_stress / built.steel_stress)
weaker = {M: moment_at(concrete=audit.data("strength-4a") / 6), SPAN: audit.data("span-4a")}
audit.follows("problem-4a", given=carrying(half_moment) | problem_4 | weaker, units=METRES)

length, load, height, depth = audit.data("data-5", l, p, h, h_1)
audit.given(
    "wanted-5", "limit-5", "heading-5", why="a datum, or the heading of the cells beside it"
)
problem_5 = just_half | {l: length, p: load, h_1: depth, a: height - depth}
table_5 = audit.cells("sections")
ratios = [audit.data("row-5"), table_5[2][5], table_5[3][5]]
audit.follows(
    "problem-5", given=problem_5 | {v: ratios[0], V_column: M / (h_1**2 * sigma_e), sigma_e: STEEL}
)
sigma_b_max = audit.symbols("sigma_bmax")
audit.follows(
    "section-5-1", given=problem_5 | {v: ratios[0], M: moment_at(steel=STEEL), sigma_b_max: sigma_b}
)
audit.equals("column-v-5", column(V_column, ratios[0]))
audit.follows(
    "sections-5",
    given={IV: M / (h_1**2 * sigma_b), M: half_moment.subs({p: load, l: length}), h_1: depth},
)
audit.table(
    "sections", [[column(each, ratio) for each in (IV, I, III)] for ratio in ratios[1:]], at=(3, 7)
)
moment = half_moment.subs({p: load, l: length})
for case, name in ((1, "limit-5-2"), (2, "limit-5-3")):
    audit.table("sections", [[moment / (depth**2 * audit.printed(name))]], at=(2 + case, 3 + case))
audit.table(
    "sections",
    [[STEEL, *(audit.printed(f"limit-5-{case + 1}") * ratios[case] for case in (1, 2))]],
    at=(5, 3),
)
audit.table("sections", [[depth * column(I, ratio) for ratio in ratios]], at=(6, 4))
audit.table("sections", [[depth * column(III, ratio) for ratio in ratios]], at=(7, 3))
audit.follows("shear-5", given=problem_5 | {v: ratios[2]})
audit.given("weakest", why="the case under discussion")
audit.follows("diameter-5", given=problem_5, bound="<", rounded=ROUNDED)
for case, ratio in enumerate(ratios, 1):
    audit.follows(f"bar-{case}", given=problem_5 | {v: ratio}, bound="<", rounded=ROUNDED)
