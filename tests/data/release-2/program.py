"""Uses each public name of derive and derive.mechanics. Prints the results as JSON.

program.json is what it printed at commit 4114e5b, run in this folder.
"""

import json

import sympy
from sympy import Rational, oo, pi, sin

import derive
from derive.mechanics import *

l, P, x, phi = sympy.symbols("l P x phi", positive=True)


def take(thing, names="", **calls):
    """Attributes, and methods with their arguments by name."""
    found = {name: getattr(thing, name) for name in names.split()}
    return found | {name: getattr(thing, name)(**given) for name, given in calls.items()}


def top_level():
    claims = derive.check("sums.md", bundled=False, decisions="decisions.json")
    first = claims[0]
    try:
        derive.Audit("no-such-work")
    except derive.DeriveError as error:
        refused = "no-such-work" in str(error)
    return {
        "claims": [take(c, "id work file line printed verdict basis decision chosen_repair") for c in claims],
        "records": [isinstance(first, derive.Claim), isinstance(first.repairs[0], derive.Repair)],
        "repair": take(first.repairs[0], "latex edits"),
        "query": [name in derive.Query.__annotations__ for name in ("reason", "repairs")],
        "verdicts": sorted(derive.Verdict),
        "refused": [refused, issubclass(MechanicsError, derive.DeriveError), bool(derive.__version__)],
        "formula": derive.Audit("beam").formula("1").rhs,
    }


def derived():
    value = Derived.of(x**2 - 9 * l**2, Derived(l), step="A start").provided(words="x > l", relation=x > l)
    return take(
        value,
        "expr role sources",
        subs={"values": {x: 4, l: 1}},
        solve={"unknown": x, "between": (0, oo), "which": "least"},
        diff={"symbol": x},
        limit={"symbol": l, "value": 0},
        newton_step={"unknown": x},
    ) | {
        "arithmetic": -((2 * value + 1 - l) / 3) ** 2,
        "kept": [value.steps[-1].title, value.conditions[0].words, str(value.conditions[0].relation)],
    }


def sections():
    block = Rectangle(width=100, height=12, law=NoTension(), top=0, modular_ratio=1)
    bars = Bars(area=6, depth=10, modular_ratio=15)
    slab = Section(block, bars, modulus=1)
    curved = Section(Rectangle(10, 12, Parabolic(compression=100, tension=2000, cracked=True)), bars, modulus=1000)
    y, z = sympy.symbols("y z", real=True)
    moments = {1: 6, y: 0, z: 6, y**2: 2, y * z: 0, z**2: 10}
    region = Region(name="iron", coordinates=(y, z), moments=moments, modular_ratio=1, extents=())
    plane = GeneralSection(region).centred(principal=True).loaded(normal_force=6, moments=(1, 2))
    return [
        block.edges,
        take(
            slab.in_bending(moment=1000, stress_ratio=None, axis_in=block),
            "neutral_axis lever_arm moment compression tension first_moment second_moment "
            "steel_area concrete_stress steel_stress",
            stress_at={"depth": 1},
            strain_at={"depth": 1},
            shear_flow={"shear_force": 5},
        ),
        slab.in_bending(stress_ratio=30).steel_area,
        Section(Rectangle(2, 6, Linear())).strained(neutral_axis=4, edge_strain=1).normal_force,
        curved.under(force=10, depth=4, or_failure=True).neutral_axis,
        region.integral(z**2),
        region.shifted(origin=(0, 1)).integral(z**2),
        plane.at(first=1, second=1),
        plane.over(region=region.shifted((0, 1))),
    ]


def shapes():
    box = Shape.rectangle(width=4, height=6) - Shape.rectangle(2, 2)
    tee = Shape.rectangle(6, 2).moved(right=0, up=3) + Shape.rectangle(2, 4)
    others = [
        Shape.circle(diameter=l).like(values={l: 1}),
        Shape.ellipse(width=2, height=4),
        Shape.polygon((0, 0), (3, 0), (0, 2)),
        Shape.of_width(width=2 - Shape.Y, bottom=0, top=1),
        Shape.sector(radius=1, angle=pi / 2, tilt=0),
        Shape.segment(radius=1, angle=pi / 2, tilt=0),
        Shape(edges=box.edges, conditions=box.conditions, cuts=box.cuts, example={}),
    ]
    return [
        [each.area for each in others],
        take(
            tee,
            "area centroid product_moment polar_moment principal_moments principal_angle "
            "plastic_axis plastic_modulus shape_factor",
            moment={"across": 0, "up": 2},
            first_moment={"level": 1},
            width_at={"level": 1},
            second_moment={"angle": 0, "through": (0, 0)},
            radius_of_gyration={"angle": 0},
            extreme_fibre={"side": "bottom"},
            section_modulus={"side": "top"},
            kern={"side": "top"},
            kern_point={"angle": 0},
            normal_stress={"at": (1, 1), "force": 2, "eccentricity": (0, 1), "moment": 3, "side_moment": 1},
            shear_stress={"force": 1, "level": 0},
        ),
        box.plastic_moment(yield_stress=2, elastic_core=2),
    ]


def solids():
    at = {"radius": Rational(3, 2)}
    steel = {"modulus": 200, "poisson": 0.3}
    wall = {"inner_radius": 1, "outer_radius": 2, "inner_pressure": 3, "outer_pressure": 1, **steel}
    thick = {"radial_stress": at, "hoop_stress": at, "displacement": at}
    thin = {"radius": 10, "thickness": 1, "pressure": 2, **steel}
    earth = EarthWedge(
        height=4, unit_weight=2, friction=pi / 6, wall_friction=0, slope=0, batter=0, surcharge=1, passive=False
    )
    return [
        take(
            Shaft(diameter=4, bore=2, length=10, shear_modulus=80),
            "polar_moment",
            stress={"torque": 3, **at},
            twist={"torque": 3},
            strain_energy={"torque": 3},
            plastic_torque={"yield_stress": 2},
        ),
        take(
            HelicalSpring(wire_diameter=1, radius=5, turns=8, shear_modulus=80),
            "stiffness",
            stress={"load": 2},
            deflection={"load": 2},
        ),
        take(ThickCylinder(**wall, ends="closed"), "axial_stress", **thick),
        take(ThickSphere(**wall), **thick),
        take(RotatingDisc(**wall, density=1, angular_speed=2), **thick),
        take(ThinCylinder(**thin, ends="closed", density=1, angular_speed=2), "hoop_stress axial_stress displacement"),
        take(ThinSphere(**thin), "hoop_stress displacement"),
        take(
            CircularPlate(**thin, edge="clamped", central_load=1),
            "rigidity",
            **dict.fromkeys("deflection slope radial_moment hoop_moment radial_stress hoop_stress".split(), at),
        ),
        take(
            earth,
            "thrust horizontal_thrust coefficient sliding_plane height_of_thrust",
            pressure={"depth": 2},
            thrust_on={"plane": pi / 4},
        ),
    ]


def frames():
    post = Member(start="A", end="B", stiffness=2, axial=90, shear=70, shape=None, hinges=())
    joints = {"A": (0, 0), "B": (0, 3), "C": (4, 3), "D": (4, 0)}
    members = [post, Member("B", "C", 3), Member("C", "D", 2)]
    portal = Frame(
        joints=joints,
        members=[*members, TrussBar(start="A", end="C", axial=5)],
        supports={"A": "pinned", "D": "roller"},
        hinges=(),
        springs=[Spring(joint="D", x=2, y=0, rotation=1)],
        assuming=(),
    )
    solved = portal.solve(
        PointLoad(joint="B-C", x=1, y=-2, moment=1, at=1),
        LineLoad(member="B-C", x=0, y=-1, projected=True, start=1, end=3, pressure=1),
        Warming(strain=0.01, curvature=0.02, members=["A-B", "B-C"]),
        Settlement(joint="D", x=0, y=-0.1, rotation=0),
        release=[("D", "x"), ("D", "m"), ("A-C", "n")],
    )
    fixed = Frame(joints, members, {"A": "fixed", "D": "fixed"})
    centred = fixed.solve_at_elastic_centre(LineLoad("B-C", y=-1), foot="A", primary={"D": "fixed"})
    span = {"A": (0, 0), "B": (4, 0)}
    beam = Frame(span, [Member("A", "B")], {"A": "pinned", "B": "roller"})
    bent = beam.solve(LineLoad("A-B", y=-1))
    arches = [
        Frame(span, [Member("A", "B", stiffness, shape=shape)], {"A": "pinned", "B": "pinned"})
        for shape, stiffness in ((Arc(angle=pi), 1), (Parabola(rise=1), 1 / Frame.COSINE))
    ]
    place, train = {"member": "B-C", "along": 0, "at": 1, "before": True}, [(2, 0), (1, 1)]
    extreme = bent.greatest_moment(member="A-B", sign=1)
    return [
        take(
            solved,
            reaction={"joint": "A", "direction": "x", "primary": False},
            redundant={"index": 0},
            moment={"place": "B-C", "along": 0, "primary": False, "at": 1, "before": True},
            shear=place,
            normal_force=place,
            deflection={"place": "B-C", "direction": "y", "along": 0.5, "at": None},
            rotation={"place": "C", "along": 0, "at": None},
        ),
        [solved.method.flexibility(0, 1), solved.method.load_term(0), solved.method.stiffness(0, 1)],
        [fixed.elastic_centre, centred.redundant(0), fixed.length(member="B-C"), fixed.axis(member="B-C").run],
        [member.name for member in fixed.rigidly_joined(joint="B")],
        fixed.integral(integrand=Frame.X * Frame.Y * Frame.COSINE / Frame.STIFFNESS, members=["B-C"]),
        bent.integral(integrand=Frame.PRIMARY_MOMENT),
        [extreme.value, extreme.place, bent.greatest_deflection(member="A-B", direction="y", sign=-1)],
        [arch.solve(LineLoad("A-B", y=-1)).reaction("A", "x") for arch in arches],
        [
            Frame(span, [Member("A", "B")], {"A": "fixed", "B": kind}).solve(Warming(curvature=1)).moment("A")
            for kind in ("roller", "side roller", "sliding", "side sliding")
        ],
        take(
            beam.influence_line(effect=lambda s: s.moment("A-B", at=1), path=["A", "B"], indirect=False),
            at={"x": 2, "before": False},
            area={"start": 0, "end": 3, "sign": 1, "load": 2},
            under={"train": train, "at": 2},
            greatest={"train": train, "sign": 1},
        ),
    ]


def grillages():
    deck = Grillage(span=l, main_girders=[(0, 1), (1, 1), (2, 1)], cross_girders=[(2, 1)]).subs(values={l: 4})
    solved = deck.solve(loads={(1, 0): 1}, groups=[(1,)])
    joint, group = {"main": 1, "cross": 0}, {"group": 0}
    return [
        take(deck, "offsets stations"),
        take(
            solved,
            share=joint,
            main_moment=joint,
            cross_moment=joint,
            results={"cross": 0},
            flexibilities=group,
            stiffnesses=group,
            load_terms=group,
        ),
        solved.assuming(redundants=[1]).share(1, 0),
        take(
            MomentDiagram(length=6, moment=MomentDiagram.X**2) + MomentDiagram.linear(length=6, left=1, right=3),
            "ordinate area centroid reactions",
            end_rotations={"stiffness": 2},
            integral={"integrand": MomentDiagram.X},
        ),
        len(MomentDiagram.arbitrary(length=l, name="M").area.expr.free_symbols),
    ]


def cables():
    at, beside = {"x": 2}, {"x": 2, "side": "left"}
    flat, chain = Cable(span=10, load=1, pull=20), Catenary(span=10, weight=1, rise=0, pull=20)
    even = UniformStrengthChain(span=10, density=1, stress=20, rise=0, pull=3)
    loaded = Cable(10, Cable.X, forces=[(2, 3)], patches=[(4, 6, 1)], rise=1, sag=2, sag_place=4)
    bed = FoundationBeam(
        stiffness=1, modulus=4, length=oo, forces=[(1, 2)], couples=[(2, 1)], patches=[(0, 3, 1)],
        left="pinned", right="free",
    )
    return [
        [
            take(each, "horizontal_pull reactions lowest_point length", height=at, sag_at=at, slope=beside, tension=beside)
            for each in (flat, chain, even)
        ],
        [take(each, length_series={"terms": 2}, stretch={"stiffness": 900}) for each in (flat, chain)],
        [even.area(x=2), loaded.horizontal_pull, loaded.beam_moment(x=3)],
        [Catenary(10, 1, sag=1).horizontal_pull, Catenary(10, 1, chain=11).horizontal_pull],
        flat.change_of_state(after=Cable(10, 2, pull=P), stiffness=900, strain=0.001),
        flat.pull_after(load=2, forces=[(5, 1)], stiffness=900, strain=0.001),
        take(
            LoadTrain(span=10, force=2, spacing=3),
            "worst_count greatest_reaction most_loads bearing_loads",
            reaction={"count": 2, "first": 1},
            moment={"count": 2, "under": 1, "at": 4},
            worst_place={"count": 2, "under": 1},
            greatest_moment={"count": 2, "under": 1},
            span_of_change={"count": 1},
        ),
        take(bed, "characteristic", deflection=at, pressure=at, slope=at, moment=beside, shear=beside),
    ]


def stability():
    column, at, first, pressed = Column(length=2, stiffness=3), {"at": 1}, {"mode": 1}, {"pressure": 2}
    bent = column.loaded(thrust=3, eccentricity=0.1, bow=0.1, uniform=1, forces=[(1, 1)], moments=(1, 1))
    oval = {"angle": phi, "radius": 2, "stiffness": 3, "span": pi}
    between = {"low": 0, "high": 1}
    return [
        take(
            column,
            buckling_load=first,
            effective_length=first,
            buckled_shape={"at": 0.5, "unit_at": 1, "mode": 1},
            characteristic={"load": 3},
            limit_load={"strength": 5, "area": 1, "modulus": 1, "bow": 0.1},
        ),
        Column(2, 3, foot=End(lateral=oo, rotational=3), head="free").buckling_load(),
        take(bent, deflection=at, rotation={"at": 0}, moment=at, stress={"at": 1, "area": 2, "modulus": 3}),
        Ring(radius=2, stiffness=3).buckling_pressure(mode=2),
        Ring.of_tube(radius=10, thickness=1, modulus=200, poisson=0.3).buckling_pressure(),
        CircularArch(radius=2, stiffness=3, angle=2, ends="fixed").buckling_pressure(),
        take(
            AssumedLine(deflection=x * (2 - x), place=x, length=2, stiffness=3),
            **dict.fromkeys("moment energy shortening buckling_load".split(), {}),
            integral={"integrand": x, **between},
        ),
        take(
            AssumedRing(inward=sin(2 * phi), along=None, **oval),
            **dict.fromkeys("movement_along position strain moment energy buckling_pressure".split(), {}),
            **dict.fromkeys("mean_load element_work pressure_work thrust_work work".split(), pressed),
            integral={"integrand": phi, **between},
        ),
        take(
            AssumedCylinder(inward=sin(2 * phi) * sin(pi * x), place=x, length=1, **oval),
            **dict.fromkeys("strip_energy ring_energy buckling_load".split(), {}),
            end_work={"load": 2},
            pressure_work=pressed,
            buckling_pressure={"tension": 1},
        ),
    ]


def plain(value):
    """An expression as its value at one point, so that its form may change."""
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple | sympy.MatrixBase):
        return [plain(each) for each in value]
    value = value.expr if isinstance(value, Derived) else value
    if isinstance(value, sympy.Basic):
        symbols = sorted(value.free_symbols, key=str)
        return float(value.subs({s: Rational(7 + 4 * i, 9) for i, s in enumerate(symbols)}))
    return value


if __name__ == "__main__":
    parts = (top_level, derived, sections, shapes, solids, frames, grillages, cables, stability)
    print(json.dumps({part.__name__: plain(part()) for part in parts}, indent=1))
