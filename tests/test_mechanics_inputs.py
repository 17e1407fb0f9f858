"""How a structure is written down must not change its results, and odd data is refused."""

from itertools import product

import pytest
import sympy
from scipy.integrate import quad

from derive import mechanics as m
from derive.mechanics import Bars, Frame, LineLoad, MechanicsError, Member, PointLoad, Warming

span, h, k, EJ, P, f = sympy.symbols("l h k EJ P f", positive=True)
X = Frame.X
SPANS = {"A": (0, 0), "B": (span, 0), "C": (2 * span, 0)}
ROLLERS = {"A": "pinned", "B": "roller", "C": "roller"}
PORTAL = {"A": (0, 0), "B": (0, 3), "C": (4, 6), "D": (4, 0)}
FEET = {"A": "fixed", "D": "pinned"}


def frame(joints, names, supports, **more):
    return Frame(joints, [Member(*name, EJ) for name in names], supports, **more)


@pytest.mark.parametrize("names", list(product(("AB", "BA"), ("BC", "CB"))))
def test_the_lower_face_is_warmer_whichever_way_the_spans_run(names):
    """Free, the middle sags by k(2l)²/8; a force there lifts it by (2l)³/48EJ."""
    beam = frame(SPANS, names, ROLLERS)
    lifted = (k * (2 * span) ** 2 / 8) / ((2 * span) ** 3 / (48 * EJ))
    assert beam.solve(Warming(curvature=k)).reaction("B", "y").expr == lifted
    half = beam.solve(Warming(curvature=k, members=["-".join(names[1])] * 2))
    assert half.reaction("B", "y").expr == lifted / 2
    assert beam.integral(Frame.COSINE).expr == 2 * span


def portal_results(names):
    post, beam, _ = ("-".join(name) for name in names)
    loads = [
        Warming(strain=1, curvature=2 + X),
        LineLoad(post, x=Frame.Y),
        LineLoad(beam, x=1, y=-X),
        LineLoad(beam, y=-3, projected=False),
        PointLoad(beam, x=1, y=-2, moment=5, at=1 if beam == "B-C" else 4),
        m.Settlement("A", y=-1, rotation=2),
    ]
    solved = frame(PORTAL, names, FEET).solve(*loads)
    return [solved.reaction("A", each).expr for each in "xym"] + [solved.rotation("C").expr]


@pytest.mark.parametrize("names", [("BA", "BC", "CD"), ("AB", "CB", "DC"), ("BA", "CB", "DC")])
def test_no_load_depends_on_the_way_that_a_member_runs(names):
    assert portal_results(names) == portal_results(("AB", "BC", "CD"))


def test_a_warm_inside_pulls_the_feet_of_a_portal_together():
    """∫ k y ds over ∫ y² ds / EJ."""
    joints = {"A": (0, 0), "B": (0, h), "C": (span, h), "D": (span, 0)}
    portal = frame(joints, ("AB", "BC", "DC"), {"A": "pinned", "D": "pinned"})
    thrust = portal.solve(Warming(curvature=k)).reaction("A", "x").expr
    assert sympy.cancel(thrust - k * EJ * (h**2 + h * span) / (2 * h**3 / 3 + h**2 * span)) == 0


def test_a_ring_is_warmer_on_the_right_of_its_members():
    arcs = [Member(*ends, EJ, shape=m.Arc(sympy.pi)) for ends in ("AB", "BA")]
    ring = Frame({"A": (0, 0), "B": (2, 0)}, arcs, {"A": "pinned", "B": "roller"})
    assert ring.solve(Warming(curvature=k)).moment("B-A", 0.5).expr == -EJ * k


@pytest.mark.parametrize(("names", "sign"), [(("AB", "BC", "DC"), 1), (("DC", "BC", "AB"), -1)])
def test_the_moment_at_a_corner_has_the_sign_of_the_first_member(names, sign):
    joints = {"A": (0, 0), "B": (0, h), "C": (span, h), "D": (span, 0)}
    solved = frame(joints, names, {"A": "pinned", "D": "pinned"}).solve(LineLoad("B-C", y=-P))
    assert (
        sympy.cancel(solved.moment("C").expr + sign * P * span**3 / (4 * (2 * h + 3 * span))) == 0
    )


def test_springs_and_settlements_take_their_value_at_the_joint():
    beam = frame(SPANS, ("AB", "BC"), {"A": "pinned"}, springs=[m.Spring("C", y=k * X)])
    assert beam.solve(PointLoad("C", y=-P)).deflection("C").expr == -P / (2 * k * span)
    tilted = frame(SPANS, ("AB", "BC"), ROLLERS).solve(*(m.Settlement(j, y=-X) for j in "BC"))
    assert tilted.reaction("B", "y").expr == 0


def slab(*bars):
    return m.Section(m.Rectangle(100, 12, m.NoTension()), *bars)


@pytest.mark.parametrize("ratio", [None, 30])
def test_bars_at_one_depth_count_together(ratio):
    top = Bars(2, 1, 15)
    parted = slab(Bars(3, 10, 15), top, Bars(6, 10, 15)).in_bending(stress_ratio=ratio)
    whole = slab(top, Bars(9, 10, 15)).in_bending(stress_ratio=ratio)
    for name in ("steel_area", "neutral_axis", "steel_stress"):
        assert float(getattr(parted, name).expr) == pytest.approx(float(getattr(whole, name).expr))
    x, area = float(parted.neutral_axis.expr), float(parted.steel_area.expr)
    pressed = quad(lambda depth: 100 * (x - depth), 0, x)[0] + 30 * (x - 1)
    assert pressed == pytest.approx(15 * area * (10 - x))


def three_hinged():
    joints = {"A": (0, 0), "B": (span / 2, f), "C": (span, 0)}
    gable = frame(joints, ("AB", "BC"), {"A": "pinned", "C": "pinned"}, hinges=["B"])
    return gable.solve(PointLoad("B", y=-P)).reaction("A", "x")


def test_a_thrust_with_a_rise():
    assert three_hinged().subs({f: span / 4}).expr == P


def two_spans():
    return frame(SPANS, ("AB", "CB"), ROLLERS)


def mast():
    joints = {"A": (0, 0), "B": (0, 1), "C": (0, 2)}
    return frame(joints, ("AB", "CB"), {"A": "pinned", "B": "side roller", "C": "side roller"})


def line():
    return two_spans().influence_line(lambda s: s.reaction("B", "y"), "AB", indirect=True)


OVAL = sympy.sin(2 * k)
REFUSED = {
    "takes it as constant": [
        lambda: m.FoundationBeam(1, 4, sympy.oo, patches=[(0, 5, 5 - X)], left="fixed"),
        lambda: m.FoundationBeam(1, 4 + m.Cable.X),
        lambda: m.Column(1, 1 + X),
        lambda: m.Column(1, 1, head=m.End(X)),
        lambda: m.Column(1, 1).loaded(1, uniform=X),
        lambda: m.Column(1, 1).loaded(1 + Frame.Y),
        lambda: m.Ring(1, 1 / Frame.COSINE),
        lambda: m.CircularArch(1, 1 / Frame.COSINE, 1),
        lambda: m.AssumedLine(k * (1 - k), k, 1, 1 + X),
        lambda: m.AssumedRing(OVAL, k, 1 + k, 1),
        lambda: m.AssumedRing(OVAL, k, 1, 1).work(k),
        lambda: m.AssumedCylinder(OVAL * h, k, h, 1 + h, 1, 1),
        lambda: m.Cable(10, X, sag=1),
        lambda: m.Cable(10, 1, forces=[(2, m.Cable.X)], sag=1),
        lambda: m.Cable(10, 1, sag=1).stretch(1 + m.Cable.X),
        lambda: m.Catenary(10, 1 + m.Cable.X, pull=5),
        lambda: m.UniformStrengthChain(1, 1, 9 + m.Cable.X),
        lambda: m.LoadTrain(10, X, 1),
        lambda: m.MomentDiagram(1, X),
        lambda: m.MomentDiagram(1, 1).end_rotations(1 + X),
        lambda: m.Grillage(4, [(0, 1 + X), (1, 1)], [(2, 1)]),
        lambda: m.Shaft(1 + X**2).twist(1),
        lambda: m.CircularPlate(1, 0.1, "clamped", pressure=X),
        lambda: m.ThickCylinder(1, 2, modulus=1 + X),
        lambda: m.ThinSphere(1, 0.1, pressure=Frame.Y),
        lambda: m.EarthWedge(1, 1 + Frame.Y, 0.5),
        lambda: m.Section(m.Rectangle(1 + m.Shape.Y, 1)),
        lambda: m.Shape.rectangle(1 + m.Shape.Y, 1),
        lambda: two_spans().solve(LineLoad("A-B", y=m.Cable.X)),
        lambda: Frame(SPANS, [Member("A", "B", 1 + m.MomentDiagram.X)], {}),
        lambda: Frame(SPANS, [Member("A", "B", shape=m.Parabola(X))], {}),
        lambda: line().area(load=Frame.Y),
    ],
    r"(is|has|at) .*, not ": [
        lambda: Frame({"A": (0, 0, 0), "B": (1, 0, 0)}, [Member("A", "B")], {"A": "fixed"}),
        lambda: Frame({"A": 0, "B": 1}, [Member("A", "B")], {"A": "fixed"}),
        lambda: two_spans().solve(release=["B"]),
        lambda: line().under([1, 2]),
        lambda: m.Shape.polygon((0, 0, 0), (1, 0, 0), (0, 1, 0)),
        lambda: m.Shape.circle(1).normal_stress((0, 0, 1), force=1),
        lambda: m.Grillage(4, [(0, 1, 1), (1, 1, 1)], [(2, 1)]),
        lambda: m.Column(1, 1).loaded(1, forces=[1]),
        lambda: m.Region("steel", (span, h, k)),
    ],
    "no finite real value at f = 0": [
        lambda: three_hinged().subs({f: 0}),
        lambda: three_hinged().subs({f: 0, P: 0}),
        lambda: m.Derived(sympy.sqrt(f - 1)).subs({f: 0}),
    ],
    "divides by zero": [lambda: three_hinged() / 0],
    "which face is warmer": [lambda: mast().solve(Warming(curvature=k))],
    "different moments": [lambda: two_spans().solve(PointLoad("B", moment=1)).moment("B")],
    "no one stress": [lambda: slab(Bars(3, 10, 15), Bars(6, 10, 8)).in_bending().steel_stress],
    "lie deepest": [
        lambda: slab(Bars(3, h, 15), Bars(6, 10, 15)).strained(3, 1).steel_area.subs({h: 10})
    ],
}


@pytest.mark.parametrize(("why", "ask"), [(w, a) for w, asks in REFUSED.items() for a in asks])
def test_refusals(why, ask):
    with pytest.raises(MechanicsError, match=why):
        ask()


def test_a_section_may_vary_along_a_member():
    """The tip of a tapered cantilever, against ∫ M m / EJ."""
    inertia = m.Shape.rectangle(12, 2 - X).second_moment()
    beam = Frame({"A": (0, 0), "B": (1, 0)}, [Member("A", "B", inertia)], {"A": "fixed"})
    sag = beam.solve(PointLoad("B", y=1)).deflection("B").expr
    assert float(sag) == pytest.approx(quad(lambda x: (1 - x) ** 2 / (2 - x) ** 3, 0, 1)[0])
