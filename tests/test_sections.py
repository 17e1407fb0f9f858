import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import fsolve

from derive.mechanics import (
    Bars,
    GeneralSection,
    Linear,
    MechanicsError,
    MomentDiagram,
    NoTension,
    Parabolic,
    Rectangle,
    Region,
    Section,
)

b, h, M, F, J, y, z = sympy.symbols("b h M F J y z", positive=True)


def fibres(rectangles, bars, law, axis, strain):
    """Force and moment about the top face, by summing thin fibres: a second method."""
    force = moment = 0
    for width, top, bottom in rectangles:
        depths = top + (np.arange(20_000) + 0.5) * (bottom - top) / 20_000
        forces = law(strain * (axis - depths) / axis) * width * (bottom - top) / 20_000
        force, moment = force + forces.sum(), moment + (forces * depths).sum()
    for area, depth in bars:
        pull = area * strain * (axis - depth) / axis
        force, moment = force + pull, moment + pull * depth
    return force, moment


def parabola(a, b, cracked):
    return lambda e: np.where(
        e > 0, e * (1 - a * e), np.where(cracked & (e < -1 / (2 * b)), 0, e * (1 + b * e))
    )


def test_plain_rectangle():
    state = Section(Rectangle(b, h)).in_bending(M)
    assert sympy.cancel(state.concrete_stress.expr - 6 * M / (b * h**2)) == 0
    assert sympy.cancel(state.lever_arm.expr - 2 * h / 3) == 0
    assert any("moments" in step.title for step in state.concrete_stress.steps)


@settings(max_examples=15)
@given(st.integers(20, 200), st.integers(4, 15), st.integers(1, 60))
def test_cracked_tee_is_in_equilibrium(flange, thickness, area):
    section = Section(
        Rectangle(flange, thickness, NoTension()),
        Rectangle(20, 40, NoTension(), top=thickness),
        Bars(area, 40, 15),
    )
    state = section.in_bending(10_000)
    axis, strain = float(state.neutral_axis.expr), float(state.strain_at(0).expr)
    force, moment = fibres(
        [(flange, 0, thickness), (20, thickness, thickness + 40)],
        [(15 * area, 40)],
        lambda e: np.maximum(e, 0),
        axis,
        strain,
    )
    assert (force, moment) == pytest.approx((0, -10_000), abs=0.05)


def test_stress_ratio_and_steel_area_agree():
    design = Section(Rectangle(100, 10, NoTension()), Bars(F, 10, 15)).in_bending(stress_ratio=28)
    built = Section(Rectangle(100, 10, NoTension()), Bars(design.steel_area, 10, 15)).in_bending()
    assert sympy.nsimplify((built.steel_stress / built.concrete_stress).expr) == 28


@pytest.mark.parametrize(
    ("load", "cracked", "layers"),
    [(17_333, False, [36.5]), (40_000, True, [36.5]), (17_333, False, [3.6, 36.5])],
)
def test_parabolic_law_against_fibres(load, cracked, layers):
    section = Section(
        Rectangle(40, 40.1, Parabolic(450, 3130, cracked)),
        *(Bars(8.28, depth, 6.8) for depth in layers),
        modulus=311_000,
    )
    state = section.under(load, -10)

    def residual(unknowns):
        force, moment = fibres(
            [(40, 0, 40.1)],
            [(8.28 * 6.8, d) for d in layers],
            parabola(450, 3130, cracked),
            unknowns[0],
            unknowns[1] / 1e4,
        )
        return force * 311_000 / load - 1, moment / force + 10

    axis, strain = fsolve(residual, (20, load / 8000), epsfcn=1e-8)
    assert (float(state.neutral_axis.expr), float(state.strain_at(0).expr)) == pytest.approx(
        (axis, strain / 1e4), rel=2e-3
    )
    assert float(state.normal_force.expr) == pytest.approx(load, rel=1e-20)


def test_a_flat_parabola_is_hookes_law():
    flat, linear = (
        Section(Rectangle(b, h, law)).strained(y, z).moment.expr
        for law in (Parabolic(0, 0), Linear())
    )
    assert sympy.cancel(flat - linear) == 0


def test_unsymmetric_section_is_in_equilibrium():
    region = Region("A", (y, z))
    stress = GeneralSection(region).loaded(F, (0, M)).over(region)
    assert [sympy.cancel(region.integral(stress * arm).expr) for arm in (1, y, z)] == [F, 0, M]


def test_reactions_of_a_diagram_are_its_end_rotations():
    x = MomentDiagram.X
    diagram = MomentDiagram(h, M * x**3 + F * x)
    curve = -sympy.integrate(diagram.moment, x, x) / J
    slope = (curve - curve.subs(x, h) * x / h).diff(x)
    for rotation, reaction, true in zip(
        diagram.end_rotations(J),
        diagram.reactions,
        (slope.subs(x, 0), -slope.subs(x, h)),
        strict=True,
    ):
        assert sympy.cancel(rotation.expr - true) == sympy.cancel(reaction.expr - J * true) == 0


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Section(Rectangle(-1, 10)), "width must be positive"),
        (lambda: Section(Rectangle(1, 10), Bars(1, 12, 15)), "outside the section"),
        (lambda: Section(Rectangle(1, 10, NoTension())).in_bending(), "cannot carry a moment"),
        (lambda: Section(Rectangle(1, 10, NoTension())).under(1, -5), "nothing takes the tension"),
        (lambda: Section(Rectangle(1, 1, Parabolic(450, 450))).under(1, 0.4), "fails under"),
    ],
)
def test_impossible_sections(build, message):
    with pytest.raises(MechanicsError, match=message):
        build()
