"""Trusses, arches, deflections and influence lines, against finite elements and quadrature."""

import math
import random

import pytest
import sympy
from Pynite import FEModel3D
from scipy.integrate import quad
from sympy import Rational, oo, pi, sqrt

from derive.mechanics import (
    Arc,
    Derived,
    Frame,
    LineLoad,
    MechanicsError,
    Member,
    Parabola,
    PointLoad,
    Settlement,
    Spring,
    TrussBar,
    Warming,
)
from derive.reports.drawings import draw

span, a, x, P, w, EJ, EF, r, f = sympy.symbols("l a x P w EJ EF r f", positive=True)
UNIFORM, POINT = LineLoad("A-B", y=-w), PointLoad("A-B", y=-P, at=a)


def beam(left="pinned", right="roller", length=span, assuming=(), **member):
    supports = {joint: kind for joint, kind in (("A", left), ("B", right)) if kind}
    members = [Member("A", "B", **{"stiffness": EJ} | member)]
    return Frame({"A": (0, 0), "B": (length, 0)}, members, supports, assuming=assuming)


def same(found, expected):
    return sympy.simplify(found.expr - expected) == 0


def near(found, expected, tolerance=1e-7):
    return [float(each.expr) for each in found] == pytest.approx(
        list(expected), rel=tolerance, abs=tolerance
    )


def elements(joints, members, supports):
    """`members` are (start, end, EJ, EF, hinged at the start, hinged at the end)."""
    model = FEModel3D()
    model.add_material("m", 1, 1, 0.3, 0)
    for name, place in joints.items():
        model.add_node(name, *map(float, place), 0)
        held = {"fixed": "xym", "pinned": "xy", "roller": "y"}.get(supports.get(name), "")
        loose = all(m[4 + m[:2].index(name)] for m in members if name in m[:2])
        model.def_support(name, "x" in held, "y" in held, True, True, True, "m" in held or loose)
    for start, end, bending, axial, first, last in members:
        name = f"{start}-{end}"
        model.add_section(name, axial, bending, bending, 1)
        model.add_member(name, start, end, "m", name)
        model.def_releases(name, Rzi=first, Rzj=last)
    return model


def moved(model, joint):
    node = model.nodes[joint]
    return [each["Combo 1"] for each in (node.DX, node.DY, node.RZ)]


def shuffled(draw_, items):
    return draw_.sample(list(items), len(items))


@pytest.mark.parametrize("seed", range(4))
def test_random_frames_with_every_kind_of_load(seed):
    n = random.Random(seed).randint
    joints = {
        "A": (0, 0),
        "B": (n(-1, 1), n(4, 5)),
        "C": (n(5, 7), n(5, 7)),
        "D": (9, 0),
        "E": (12, n(4, 6)),
    }
    rows = [(*ends, n(1, 5), n(5, 30), ends == "CE", False) for ends in ("AB", "BC", "DC", "CE")]
    members = [Member(s, e, ej, ef, hinges=[s] * hinged) for s, e, ej, ef, hinged, _ in rows]
    supports, spring, push, couple = {"A": "fixed", "D": "pinned"}, n(1, 4), n(1, 5), n(1, 5)
    loads = [
        PointLoad("B-C", y=-3, moment=couple, at=2),
        LineLoad("A-B", x=push, projected=False, start=1, end=3),
        LineLoad("C-E", y=-2, projected=False),
        Settlement("D", y=-0.5),
    ]
    model = elements(joints, rows, supports)
    model.def_support_spring("E", "DY", spring)
    model.def_node_disp("D", "DY", -0.5)
    model.add_member_pt_load("B-C", "FY", -3, 2)
    model.add_member_pt_load("B-C", "MZ", couple, 2)
    model.add_member_dist_load("A-B", "FX", push, push, 1, 3)
    model.add_member_dist_load("C-E", "FY", -2, -2)
    model.analyze_linear(check_stability=False)
    mix = random.Random(seed)
    solution = Frame(
        dict(shuffled(mix, joints.items())),
        shuffled(mix, members),
        supports,
        springs=[Spring("E", y=spring)],
    ).solve(*shuffled(mix, loads))
    found = [solution.deflection("B", "x"), solution.deflection("B"), solution.rotation("B")]
    assert near(found, moved(model, "B"))
    foot = model.nodes["A"]
    reactions = [each["Combo 1"] for each in (foot.RxnFX, foot.RxnFY, foot.RxnMZ)]
    assert near([solution.reaction("A", k) for k in "xym"], reactions)
    girder = model.members["B-C"]
    (x0, y0), (x1, y1) = joints["B"], joints["C"]
    for at in (1, 3):
        forces = [
            each("B-C", at=at) for each in (solution.moment, solution.shear, solution.normal_force)
        ]
        assert near(forces, [-girder.moment("Mz", at), girder.shear("Fy", at), -girder.axial(at)])
        u, v = (solution.deflection("B-C", k, at=at) for k in "xy")
        assert near([(v * (x1 - x0) - u * (y1 - y0)) / girder.L()], [girder.deflection("dy", at)])


@pytest.mark.parametrize("seed", range(3))
def test_random_trusses_in_any_order(seed):
    mix = random.Random(seed)
    joints = {f"L{i}": (4 * i, 0) for i in range(3)} | {
        f"U{i}": (4 * i, mix.randint(2, 5)) for i in range(3)
    }
    ends = [(f"L{i}", f"U{i}") for i in range(3)]
    ends += [(f"{p}{i}", f"{q}{i + 1}") for i in range(2) for p in "LU" for q in "LU"]
    rows = [(*each, 1, mix.randint(1, 9), True, True) for each in ends]
    supports = {"L0": "pinned", "L2": "pinned"}
    model = elements(joints, rows, supports)
    model.add_node_load("U1", "FX", 2)
    model.add_node_load("U1", "FY", -5)
    model.analyze_linear(check_stability=False)
    redundants = set()
    for _ in range(2):
        bars = [TrussBar(s, e, ef) for s, e, _, ef, *_ in shuffled(mix, rows)]
        frame = Frame(
            dict(shuffled(mix, joints.items())), bars, dict(shuffled(mix, supports.items()))
        )
        solution = frame.solve(PointLoad("U1", x=2, y=-5))
        assert near(
            map(solution.normal_force, model.members), [-m.axial(0) for m in model.members.values()]
        )
        assert near([solution.deflection("L1")], moved(model, "L1")[1:2])
        redundants.add(solution.redundant(0).expr)
    assert len(redundants) == 1


def on_circle(t):
    angle = 2 * t - 1
    return 5 + 5 * math.sin(angle) / math.sin(1), 5 * (math.cos(angle) - math.cos(1)) / math.sin(1)


@pytest.mark.parametrize(
    ("shape", "curve", "feet"),
    [
        (Arc(2), on_circle, "fixed"),
        (Parabola(3), lambda t: (10 * t, 12 * t * (1 - t)), "pinned"),
        (2 * sympy.sin(pi * Frame.X / 10), lambda t: (10 * t, 2 * math.sin(math.pi * t)), "fixed"),
    ],
)
def test_arches_against_a_polygon(shape, curve, feet):
    joints = {str(i): curve(i / 48) for i in range(49)}
    rows = [(str(i), str(i + 1), 2, 30, False, False) for i in range(48)]
    model = elements(joints, rows, {"0": feet, "48": feet})
    model.add_node_load("12", "FY", -1)
    model.analyze_linear(check_stability=False)
    arch = beam(feet, feet, 10, stiffness=2, axial=30, shape=shape)
    solution = arch.solve(PointLoad("A-B", y=-1, at=arch.axes["A-B"].measure / 4))
    found = [solution.reaction("A", "x"), solution.deflection("A-B", along=0.25)]
    assert near(found, [model.nodes["0"].RxnFX["Combo 1"], moved(model, "12")[1]], 3e-3)


@pytest.mark.parametrize("order", ["ABC", "BCA", "CAB"])
def test_what_only_axial_strain_decides(order):
    def hung(*axial):
        joints = {"O": (0, 0), "A": (-3, 4), "B": (0, 4), "C": (3, 4)}
        bars = [TrussBar(joint, "O", *axial) for joint in order]
        return Frame(joints, bars, dict.fromkeys(order, "pinned")).solve(PointLoad("O", y=-P))

    def pushed(*axial):
        joints = {joint: ("ABC".index(joint), 0) for joint in order}
        members = [Member("A", "B", 1, *axial), Member("B", "C", 1, *axial)]
        supports = {joint: "fixed" for joint in order if joint != "B"}
        return Frame(joints, members, supports).solve(PointLoad("B", x=P, y=-8))

    assert hung(EF).reaction("B", "y").expr == 125 * P / 253
    assert pushed(EF).reaction("A", "x").expr == -P / 2
    assert pushed().moment("B").expr == 2
    for ask in (lambda: hung().reaction("B", "y"), lambda: pushed().reaction("A", "x")):
        with pytest.raises(MechanicsError, match="`axial` stiffness"):
            ask()
    assert beam("fixed", "fixed").solve(UNIFORM).reaction("A", "x").expr == 0


@pytest.mark.parametrize(
    "stiffness", [2 - Frame.X, (2 - Frame.X) ** 3, 1 + Frame.X**2, sympy.exp(Frame.X)]
)
def test_varying_section(stiffness):
    at = sympy.lambdify(Frame.X, stiffness)
    load, unit = (quad(lambda s, n=n: (1 - s) ** n / at(s), 0, 1)[0] for n in (3, 2))
    solution = beam("fixed", length=1, stiffness=stiffness).solve(LineLoad("A-B", y=-1))
    assert near([solution.reaction("B", "y")], [load / unit / 2])


def test_loads_that_vary():
    solution = beam().solve(LineLoad("A-B", y=-w * Frame.X / span))
    assert solution.reaction("B", "y").expr == w * span / 3
    value, place = solution.greatest_moment("A-B")
    assert same(value, w * span**2 / 9 / sqrt(3))
    assert same(place, span / sqrt(3))
    wave = beam().solve(LineLoad("A-B", y=-w * sympy.sin(pi * Frame.X / span)))
    assert same(wave.deflection("A-B", at=x), -w * span**4 * sympy.sin(pi * x / span) / pi**4 / EJ)


def test_a_load_inside_carries_its_condition():
    joints = {"A": (0, 0), "C": (a, 0), "B": (span, 0)}
    members = [Member("A", "C", EJ), Member("C", "B", EJ)]
    divided = Frame(joints, members, {"A": "pinned", "B": "roller"}, assuming=[a < span])
    for found in (
        divided.solve(PointLoad("C", y=-P)).deflection("C"),
        beam().solve(POINT).deflection("A-B", at=a),
    ):
        assert same(found, -P * a**2 * (span - a) ** 2 / (3 * EJ * span))
        with pytest.raises(MechanicsError, match="holds only if"):
            found.subs({a: 3, span: 2})


def test_the_elastic_line_obeys_its_differential_equation():
    solution = beam("fixed").solve(POINT, UNIFORM)
    line, moment = solution.deflection("A-B", at=x), solution.moment("A-B", at=x)
    for place in (1, 3):
        values = {x: place, a: 2, span: 5}
        assert same((line.diff(x).diff(x) * EJ - moment).subs(values), 0)


def test_the_lowest_point_in_symbols():
    value, place = beam(assuming=[a > span / 2]).solve(POINT).greatest_deflection("A-B")
    assert same(place * place, a * (2 * span - a) / 3)
    line = beam(length=4, stiffness=1).solve(PointLoad("A-B", y=-1, at=3)).deflection("A-B", at=x)
    lowest = min(line.expr.subs(x, i / 50) for i in range(200))
    assert near([value.subs({a: 3, span: 4, P: 1, EJ: 1})], [lowest], 1e-4)


def test_shear_strain_springs_and_warming():
    cantilever = beam("fixed", None, shear=EF).solve(UNIFORM)
    assert same(cantilever.deflection("B"), -w * span**4 / 8 / EJ - w * span**2 / 2 / EF)
    joints, members = {"A": (0, 0), "B": (span, 0)}, [Member("A", "B", EJ)]
    sprung = Frame(
        joints, members, {"A": "pinned", "B": "roller"}, springs=[Spring("A", rotation=f)]
    )
    held = sprung.solve(UNIFORM)
    assert same(held.moment("A"), f * held.rotation("A").expr)
    assert same(held.moment("A").limit(f, oo), -w * span**2 / 8)
    assert same(beam().solve(Warming(curvature=f)).deflection("A-B", along=0.5), -f * span**2 / 8)
    assert same(beam("fixed", "fixed").solve(Warming(curvature=f)).moment("A"), -EJ * f)


def test_arches_and_rings_in_symbols():
    flat = {"stiffness": EJ / Frame.COSINE, "shape": Parabola(f)}
    crown = PointLoad("A-B", y=-P, at=span / 2)
    assert same(
        beam(right="pinned", **flat).solve(crown).reaction("A", "x"), 25 * P * span / 128 / f
    )
    assert beam("fixed", "fixed", **flat).solve(UNIFORM).moment("A-B", at=x).expr == 0
    joints = {"A": (0, 0), "B": (span, 0)}
    rib = Member("A", "B", **flat)
    tied = Frame(joints, [rib, TrussBar("B", "A", EF)], {"A": "pinned", "B": "roller"})
    pull = tied.solve(UNIFORM, release=[("B-A", "n")]).redundant(0)
    assert same(pull, w * span**2 / 8 / f / (1 + 15 * EJ / (8 * EF * f**2)))
    halves = [Member(*ends, EJ, shape=Arc(pi)) for ends in ("AB", "BA")]
    ring = Frame({"A": (0, -r), "B": (0, r)}, halves, {"A": "fixed"})
    assert same(ring.solve(PointLoad("B", y=-P)).deflection("B"), (2 / pi - pi / 4) * P * r**3 / EJ)
    pressed = ring.solve(LineLoad("A-B", pressure=w), LineLoad("B-A", pressure=w))
    assert same(pressed.normal_force("A-B", Rational(1, 3)), -w * r)


@pytest.mark.parametrize("shape", [None, Arc(1), Parabola(1)])
def test_a_member_may_run_either_way(shape):
    def solved(ends, shape):
        member = Member(*ends, 1 / Frame.COSINE, 9, shape=shape)
        frame = Frame({"A": (0, 0), "B": (6, 1)}, [member], {"A": "fixed", "B": "pinned"})
        solution = frame.solve(LineLoad(member.name, x=1, y=-Frame.X))
        line = frame.influence_line(lambda s: s.reaction("B", "y"), ends)
        return [*(solution.reaction("A", k) for k in "xym"), line.at(2)]

    back = Arc(-1) if isinstance(shape, Arc) else shape
    assert near(solved("AB", shape), [float(each.expr) for each in solved("BA", back)])


def two_spans():
    joints = {"A": (0, 0), "B": (6, 0), "C": (10, 0)}
    supports = {"A": "pinned", "B": "roller", "C": "roller"}
    return Frame(joints, [Member("A", "B"), Member("B", "C", 2)], supports)


@pytest.mark.parametrize("result", ["moment", "shear", "deflection"])
def test_an_influence_line_agrees_with_the_loads_themselves(result):
    def effect(solution):
        return getattr(solution, result)("A-B", at=2)

    frame = two_spans()
    line, train = frame.influence_line(effect, "ABC"), [(3, 0), (5, 3), (2, 6)]
    loads = [
        PointLoad("A-B", y=-3, at=1),
        PointLoad("A-B", y=-5, at=4),
        PointLoad("B-C", y=-2, at=1),
    ]
    assert same(line.under(train, at=1), effect(frame.solve(*loads)).expr)
    spread = [LineLoad("A-B", y=-1, start=1), LineLoad("B-C", y=-1, end=2)]
    assert same(line.area(1, 8), effect(frame.solve(*spread)).expr)
    assert near([line.area(sign=1) + line.area(sign=-1)], [float(line.area().expr)])
    at = sympy.lambdify(x, line.at(x).expr, "math")
    places = [i / 200 + e for i in range(-1200, 2001) for e in (-1e-9, 1e-9)]
    scanned = [sum(p * at(s + d) for p, d in train if s + d > 0) for s in places]
    assert near(
        [line.greatest(train, sign).value for sign in (1, -1)], [max(scanned), min(scanned)], 1e-4
    )


def test_influence_lines_in_symbols():
    line = beam().influence_line(lambda s: s.shear("A-B", at=a), "AB")
    assert same(line.area(sign=1), (span - a) ** 2 / 2 / span)
    assert same(line.at(a) - line.at(a, before=True), 1)


def test_trusses_arches_and_influence_lines_are_drawn():
    joints = {"A": (0, 0), "B": (8, 0), "C": (4, 3)}
    truss = Frame(
        joints, [TrussBar(*e) for e in ("AB", "AC", "CB")], {"A": "pinned", "B": "roller"}
    )
    arch = beam(right="pinned", length=2, stiffness=1, shape=Arc(pi))
    for result, words in (
        (truss.solve(PointLoad("C", y=-6)).normal_force("A-B"), ">-5<"),
        (arch.solve(PointLoad("A-B", y=-1, at=pi / 2)).moment("A"), f">{0.5 - 1 / math.pi:.4g}<"),
        (arch.influence_line(lambda s: s.reaction("A", "x"), "AB").area(), f">{1 / math.pi:.4g}<"),
    ):
        (source,) = result.sources
        assert words in draw(source.figure({}) | {"title": ""})[0]


def test_a_root_can_be_chosen():
    both = Derived((x - 1) * (x - 3))
    assert [both.solve(x, which=k).expr for k in ("least", "greatest")] == [1, 3]
    assert both.solve(x, between=(2, 5)).expr == 3
    either = Derived(x**2 - (a - f) ** 2)
    for ambiguous in (both, either):
        with pytest.raises(MechanicsError, match="choose with"):
            ambiguous.solve(x)
    assert either.provided("a > f", a > f).solve(x).expr == a - f
    # No sample comes near where the other root is positive.
    mostly = Derived((x - a) * (x - f + 1000)).solve(x)
    assert mostly.subs({a: 2, f: 5}).expr == 2
    with pytest.raises(MechanicsError, match="only solution"):
        mostly.subs({a: 2, f: 1005})


def test_numbers_and_limits_of_a_result():
    assert sympy.N(Derived(sqrt(2))) == pytest.approx(2**0.5)
    assert Derived(a * x / (2 * x + f)).limit(x, oo).expr == a / 2
    assert Derived(sympy.sin(a * x) / x).limit(x, 0).expr == a
    with pytest.raises(MechanicsError, match="no finite limit"):
        Derived(x**2 / (x + 1)).limit(x, oo)


def in_line():
    joints = {"A": (0, 0), "B": (1, sqrt(3)), "C": (sqrt(3), 3)}
    return Frame(joints, [TrussBar("A", "B"), TrussBar("B", "C")], {"A": "pinned", "C": "pinned"})


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: in_line().solve(), "mechanism"),
        (lambda: in_line().solve(LineLoad("A-B", y=1)), "only at its joints"),
        (lambda: beam(length=2).solve(PointLoad("A-B", y=1, at=3)), "within the member"),
        (lambda: beam().solve(PointLoad("A-B", y=1)), "needs its distance"),
        (lambda: beam().solve(UNIFORM).moment("A-B", 2), "within the member"),
        (lambda: beam().solve(Settlement("B", x=1)), "no reaction 'x'"),
        (lambda: beam(length=3, stiffness=2 - Frame.X), "must be positive"),
        (lambda: beam(length=1, stiffness=(3 * Frame.X - 1) ** 2), "must be positive"),
        (lambda: beam(shape=Frame.X), "misses the joint B"),
        (lambda: beam().solve(LineLoad("A-B", y=abs(Frame.X - a))), "kink"),
        (lambda: two_spans().solve(PointLoad("B", moment=1)).moment("B"), "different moments"),
        (lambda: beam().solve(POINT).greatest_deflection("A-B"), "give numbers"),
    ],
)
def test_refusals(ask, message):
    with pytest.raises(MechanicsError, match=message):
        ask()


def test_a_three_hinged_arch_and_loads_brought_to_the_joints():
    joints = {"A": (0, 0), "C": (span / 2, f), "B": (span, 0)}
    curve = 4 * f * Frame.X * (span - Frame.X) / span**2
    ribs = [Member(*ends, shape=curve) for ends in ("AC", "CB")]
    arch = Frame(joints, ribs, {"A": "pinned", "B": "pinned"}, hinges=["C"])
    half = arch.solve(LineLoad("A-C", y=-w))
    assert [each.expr for each in half.greatest_moment("A-C")] == [w * span**2 / 64, span / 4]
    bars = [TrussBar(*ends) for ends in ("AC", "CB", "AB")]
    truss = Frame(joints, bars, {"A": "pinned", "B": "roller"})
    for line in (
        arch.influence_line(lambda s: s.reaction("A", "x"), "ACB"),
        arch.influence_line(lambda s: s.reaction("A", "x"), "BCA", indirect=True),
        truss.influence_line(lambda s: s.normal_force("A-B"), "ACB"),
    ):
        assert same(line.area(), span**2 / 8 / f)
        assert same(line.at(span / 4), span / 8 / f)


def test_integrals_that_are_no_polynomials():
    load = sympy.Function("q", real=True)
    prop = beam("fixed").solve(LineLoad("A-B", y=-load(Frame.X))).reaction("B", "y")
    assert prop.expr.replace(load, lambda _: w).doit() == 3 * w * span / 8
    arch = beam(right="pinned", length=10, stiffness=1, shape=Parabola(2))
    thrust = arch.influence_line(lambda s: s.reaction("A", "x"), "AB")
    weight = arch.solve(LineLoad("A-B", y=-1, projected=False)).reaction("A", "x")
    at = sympy.lambdify(x, thrust.at(x).expr, "math")
    summed = quad(lambda s: at(s) * math.hypot(1, 0.8 - 0.16 * s), 0, 10)[0]
    assert near([thrust.area(), weight], [100 / 16, summed])
