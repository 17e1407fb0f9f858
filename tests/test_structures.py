"""The force method, against finite elements (anaStruct and PyNite) and against its own laws."""

import pytest
import sympy
from anastruct import SystemElements
from hypothesis import given, settings
from hypothesis import strategies as st
from Pynite import FEModel3D

from derive.mechanics import Frame, Grillage, LineLoad, MechanicsError, Member, PointLoad, Warming

few = settings(max_examples=8)
sizes, stiffnesses = st.integers(2, 9), st.integers(1, 5)


def gable(
    span=20, left=4.5, right=4.5, ridge=7.5, feet=("fixed", "fixed"), stiffness=(4 / 3, 1, 1, 4 / 3)
):
    joints = {
        "A": (0, 0),
        "C": (0, left),
        "E": (span / 2, ridge),
        "D": (span, right),
        "B": (span, 0),
    }
    members = [
        Member(*ends, each) for ends, each in zip(("AC", "CE", "ED", "DB"), stiffness, strict=True)
    ]
    return Frame(joints, members, dict(zip("AB", feet, strict=True)))


def pynite_moments(frame, loads):
    model = FEModel3D()
    model.add_material("m", 1, 1, 0.3, 0)
    for name, (x, y) in frame.joints.items():
        model.add_node(name, float(x), float(y), 0)
        kind = frame.supports.get(name)
        model.def_support(name, bool(kind), bool(kind), True, True, True, kind == "fixed")
    for name, member in frame.members.items():
        model.add_section(name, 1e7, 1, float(member.stiffness), 1)
        model.add_member(name, member.start, member.end, "m", name)
    for load in loads:
        (x0, y0), (x1, y1) = (map(float, frame.joints[end]) for end in load.member.split("-"))
        length = ((x1 - x0) ** 2 + (y1 - y0) ** 2) ** 0.5
        for direction, total in (("FX", load.x * abs(y1 - y0)), ("FY", load.y * abs(x1 - x0))):
            model.add_member_dist_load(load.member, direction, total / length, total / length)
    model.analyze_linear(check_stability=False)
    ends = {name: model.members[name].F().ravel() for name in frame.members}
    return [-ends[name][5] for name in frame.members] + [ends["D-B"][11]]


def moments(solution):
    return [float(solution.moment(joint).expr) for joint in "ACEDB"]


@pytest.mark.parametrize("feet", [("pinned", "pinned"), ("fixed", "fixed")])
@pytest.mark.parametrize(
    "loads",
    [
        [LineLoad("C-E", y=-3), LineLoad("E-D", y=-3)],
        [LineLoad("A-C", x=0.7), LineLoad("C-E", x=0.7)],
        [LineLoad("E-D", x=-0.7), LineLoad("D-B", x=-0.7)],
    ],
)
def test_ritters_frames(feet, loads):
    frame = gable(feet=feet)
    assert moments(frame.solve(*loads)) == pytest.approx(pynite_moments(frame, loads), abs=1e-3)


@few
@given(
    sizes,
    sizes,
    sizes,
    st.tuples(*[stiffnesses] * 4),
    st.tuples(*[st.sampled_from(["fixed", "pinned"])] * 2),
)
def test_random_frames(span, left, right, stiffness, feet):
    frame = gable(2 * span, left, right, max(left, right) + 2, feet, stiffness)
    loads = [LineLoad("C-E", x=1, y=-2), LineLoad("D-B", x=-3)]
    solution = frame.solve(*loads)
    assert moments(solution) == pytest.approx(pynite_moments(frame, loads), abs=1e-3)
    assert sum(solution.reaction(foot, "y").expr for foot in "AB") == 2 * span
    parts = zip(*(moments(frame.solve(load)) for load in loads), strict=True)
    assert moments(solution) == pytest.approx([sum(each) for each in parts], abs=1e-12)


@pytest.mark.parametrize("feet", ["pinned", "fixed"])
def test_warming_is_a_spreading_of_the_feet(feet):
    """Free warming would widen the span by strain × span; the thrust is what pushes it back."""
    frame, system = gable(feet=(feet, feet)), SystemElements(EA=1e8)
    for member in frame.members.values():
        system.add_element(
            [[float(c) for c in frame.joints[end]] for end in (member.start, member.end)],
            EI=float(member.stiffness),
        )
    (system.add_support_fixed if feet == "fixed" else system.add_support_hinged)(5)
    system.add_support_roll(1, direction="x", rotate=feet == "pinned")
    system.point_load(1, Fx=1)
    system.solve()
    thrust = frame.solve(Warming(0.001)).reaction("A", "x").expr
    assert float(thrust) == pytest.approx(
        0.02 / abs(system.get_node_displacements(1)["ux"]), rel=1e-4
    )


def test_the_choice_of_redundants_does_not_matter():
    frame, load = gable(), LineLoad("D-B", x=-0.7)
    centred = frame.solve_at_elastic_centre(load, foot="A", primary={"B": "fixed"})
    assert moments(centred) == pytest.approx(moments(frame.solve(load)))
    assert [centred.method.flexibility(i, k).expr for i, k in ((0, 1), (0, 2), (1, 2))] == [0, 0, 0]


def test_textbook_beams():
    span, load = sympy.symbols("l q", positive=True)
    fixed = Frame({"A": (0, 0), "B": (span, 0)}, [Member("A", "B")], {"A": "fixed", "B": "fixed"})
    assert fixed.solve(LineLoad("A-B", y=-load)).moment("A").expr == -load * span**2 / 12
    joints = {"A": (0, 0), "E": (span, 1), "B": (2 * span, 0)}
    arch = Frame(
        joints, [Member("A", "E"), Member("E", "B")], {"A": "pinned", "B": "pinned"}, hinges=["E"]
    )
    assert arch.solve(PointLoad("E", y=-load)).reaction("A", "x").expr == load * span / 2


def pynite_grillage(deck, loaded):
    """Without torsional stiffness, joints pass vertical force only."""
    model = FEModel3D()
    model.add_material("m", 1, 1, 0.3, 0)
    mains, stations = range(len(deck.main_girders)), range(len(deck.stations))
    for i in mains:
        for k in stations:
            model.add_node(f"{i} {k}", float(deck.stations[k]), 0, float(deck.offsets[i]))
            end = k in (0, stations[-1])
            model.def_support(f"{i} {k}", True, end, True, end, True, False)
    bars = [((i, k), (i, k + 1), deck.main_girders[i][1]) for i in mains for k in stations[:-1]]
    bars += [
        ((i, k), (i + 1, k), deck.cross_girders[k - 1][1])
        for i in mains[:-1]
        for k in stations[1:-1]
    ]
    for start, end, stiffness in bars:
        model.add_section(f"{start}{end}", 1, 1, float(stiffness), 1e-12)
        model.add_member(
            f"{start}{end}", "{} {}".format(*start), "{} {}".format(*end), "m", f"{start}{end}"
        )
    model.add_node_load(f"{loaded[0]} {loaded[1] + 1}", "FY", -1)
    model.analyze_linear(check_stability=False)
    ends = [
        [model.members[f"{(i, k)}{(i, k + 1)}"].F().ravel() for k in (loaded[1], loaded[1] + 1)]
        for i in mains
    ]
    return [-(before[7] + after[1]) for before, after in ends], [before[11] for before, _ in ends]


def beyer(girders, cross_ratio):
    mains = [
        (sympy.Rational(36 * i, 10), 1 / 1.3846 if i in (0, girders - 1) else 1)
        for i in range(girders)
    ]
    return Grillage(21, mains, [(3.5 * k, 1 / cross_ratio) for k in range(1, 6)])


def assert_agrees(deck, loaded):
    solution, mains = deck.solve({loaded: 1}), range(len(deck.main_girders))
    shares, bending = pynite_grillage(deck, loaded)
    assert [float(solution.share(i, loaded[1]).expr) for i in mains] == pytest.approx(
        shares, abs=1e-6
    )
    assert [float(solution.main_moment(i, loaded[1]).expr) for i in mains] == pytest.approx(
        bending, abs=1e-6
    )


@pytest.mark.parametrize(
    ("girders", "cross_ratio", "loaded"), [(3, 7.1111, 1), (3, 1, 1), (4, 1, 1), (4, 1, 0)]
)
def test_beyers_grillages(girders, cross_ratio, loaded):
    assert_agrees(beyer(girders, cross_ratio), (loaded, 2))


@few
@given(
    st.lists(stiffnesses, min_size=2, max_size=5),
    st.lists(stiffnesses, min_size=1, max_size=3),
    sizes,
)
def test_random_grillages(mains, crosses, spacing):
    deck = Grillage(
        3 * len(crosses) + 4,
        [(spacing * i + i * i, each) for i, each in enumerate(mains)],
        [(3 * k + 2, each) for k, each in enumerate(crosses)],
    )
    assert_agrees(deck, (1, len(crosses) - 1))
    assert sum(deck.solve({(0, 0): 1}).share(i, 0).expr for i in range(len(mains))) == 1


@few
@given(st.lists(stiffnesses, min_size=3, max_size=5), stiffnesses)
def test_reciprocity(mains, cross):
    """With one cross girder a girder's deflection goes as its share over its stiffness, so
    Maxwell's law shows in the shares.
    """
    deck, last = Grillage(8, list(enumerate(mains)), [(3, cross)]), len(mains) - 1
    assert (
        deck.solve({(1, 0): 1}).share(last, 0).expr / mains[last]
        == deck.solve({(last, 0): 1}).share(1, 0).expr / mains[1]
    )


@pytest.mark.parametrize("count", [2, 3, 5, 6])
def test_rigid_and_limp_cross_girders(count):
    softness = sympy.Symbol("softness", positive=True)
    offsets = [i - sympy.Rational(count - 1, 2) for i in range(count)]
    solution = Grillage(4, [(a, 1) for a in offsets], [(2, 1 / softness)]).solve({(0, 0): 1})
    for i, a in enumerate(offsets):
        assert solution.share(i, 0).limit(softness, 0).expr == sympy.Rational(1, count) + offsets[
            0
        ] * a / sum(x**2 for x in offsets)
        assert sympy.limit(solution.share(i, 0).expr, softness, sympy.oo) == (i == 0)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: gable(feet=("roller", "roller")).solve(), "mechanism"),
        (
            lambda: gable(feet=("pinned", "pinned")).solve(release=[("A", "y")]),
            "leaves a mechanism",
        ),
        (lambda: gable().solve(release=[("A", "x")]), "3 redundant"),
        (lambda: gable().solve(LineLoad("A-B", y=1)), "no member 'A-B'"),
        (
            lambda: (
                Frame(
                    {"A": (0, 0), "B": (1, 0)}, [Member("A", "B")], {"A": "pinned", "B": "pinned"}
                )
                .solve(Warming(1))
                .moment("A")
            ),
            "singular",
        ),
        (lambda: Grillage(4, [(0, 1)], [(2, 1)]), "mechanism"),
        (lambda: Grillage(4, [(0, 1), (1, 1)], [(5, 1)]), "must be positive"),
    ],
)
def test_impossible_structures(build, message):
    with pytest.raises(MechanicsError, match=message):
        build()


def test_a_rigid_cross_girder_is_the_limit_of_a_stiff_one():
    soft = sympy.Symbol("soft", positive=True)
    deck = Grillage(6, [(0, 1), (1, 2), (3, 1)], [(2, 1 / soft), (5, 1 / soft)])
    general, rigid = (each.solve({(0, 1): 1}) for each in (deck, deck.subs({soft: 0})))
    limits = [each.limit(soft, 0).expr for each in general.results(1)]
    assert limits == [each.expr for each in rigid.results(1)]
    inverse = sympy.Matrix(rigid.stiffnesses())
    assert sympy.Matrix(rigid.flexibilities()) * inverse == sympy.eye(2)
    assert list(-inverse * sympy.Matrix(rigid.load_terms())) == limits[:2]
