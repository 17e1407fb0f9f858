"""Arches, rings, portal frames and trusses."""

from __future__ import annotations

import sympy

from derive.mechanics import Arc, Frame, LineLoad, Member, Parabola, PointLoad, TrussBar, Warming
from derive.standard.models.cases import Results, case, symbols

l, f, h, r, w, P, E, J, A, alpha, theta = symbols("l f h r w P E J A alpha theta")
_ARCH = "arch beam?"


def parabolic_arch(feet: str, *hinges: str) -> Frame:
    """From A over the crown C to B. J·cos φ is constant, and the axis does not shorten."""
    halves = [
        Member(start, end, E * J / Frame.COSINE, shape=Parabola(f / 4))
        for start, end in ("AC", "CB")
    ]
    joints = {"A": (0, 0), "C": (l / 2, f), "B": (l, 0)}
    return Frame(joints, halves, {"A": feet, "B": feet}, hinges)


def portal(feet: str, *hinges: str) -> Frame:
    """From A over the corners B and D, with C between them, to E. All has one section."""
    joints = {"A": (0, 0), "B": (0, h), "C": (l / 2, h), "D": (l, h), "E": (l, 0)}
    members = [Member(start, end, E * J) for start, end in ("AB", "BC", "CD", "DE")]
    return Frame(joints, members, {"A": feet, "E": feet}, hinges)


def truss(bars: str, **joints: tuple[sympy.Expr, sympy.Expr]) -> Frame:
    """On the supports A and B."""
    members = [TrussBar(bar[0], bar[1], E * A) for bar in bars.split()]
    return Frame(joints, members, {"A": "pinned", "B": "roller"})


@case(
    f"{_ARCH} parabolic two_hinged? fixed? uniform",
    "Parabolic arch, uniform load",
    "Parabelbogen, Gleichlast",
)
def parabolic_uniform() -> Results:
    arch = parabolic_arch("pinned").solve(LineLoad("A-C", y=-w), LineLoad("C-B", y=-w))
    yield "thrust", arch.reaction("A", "x")


@case(
    f"{_ARCH} three_hinged parabolic? circle? uniform",
    "Three-hinged arch, uniform load",
    "Dreigelenkbogen, Gleichlast",
)
def three_hinged_uniform() -> Results:
    arch = parabolic_arch("pinned", "C").solve(LineLoad("A-C", y=-w), LineLoad("C-B", y=-w))
    yield "thrust", arch.reaction("A", "x")


@case(
    f"{_ARCH} three_hinged parabolic? circle? central point?",
    "Three-hinged arch, load at the crown",
    "Dreigelenkbogen, Last im Scheitel",
)
def three_hinged_central() -> Results:
    yield "thrust", parabolic_arch("pinned", "C").solve(PointLoad("C", y=-P)).reaction("A", "x")


@case(
    f"{_ARCH} three_hinged|two_hinged parabolic half_loaded uniform?",
    "Parabolic arch, half loaded",
    "Parabelbogen, halbseitige Last",
)
def half_loaded() -> Results:
    arch = parabolic_arch("pinned", "C").solve(LineLoad("A-C", y=-w))
    yield "thrust", arch.reaction("A", "x")
    yield "moment greatest quarter", arch.moment("A-C", 0.5)


@case(
    f"{_ARCH} two_hinged parabolic central point?",
    "Two-hinged parabolic arch, load at the crown",
    "Parabolischer Zweigelenkbogen, Last im Scheitel",
)
def two_hinged_central() -> Results:
    arch = parabolic_arch("pinned").solve(PointLoad("C", y=-P))
    yield "thrust", arch.reaction("A", "x")
    yield "moment greatest middle at_load", arch.moment("C")


@case(
    f"{_ARCH} two_hinged parabolic? warming",
    "Two-hinged parabolic arch, warmed",
    "Parabolischer Zweigelenkbogen, Erwärmung",
)
def two_hinged_warmed() -> Results:
    yield "thrust", parabolic_arch("pinned").solve(Warming(alpha * theta)).reaction("A", "x")


@case(
    f"{_ARCH} fixed parabolic central point?",
    "Fixed parabolic arch, load at the crown",
    "Eingespannter Parabelbogen, Last im Scheitel",
)
def fixed_central() -> Results:
    arch = parabolic_arch("fixed").solve(PointLoad("C", y=-P))
    yield "thrust", arch.reaction("A", "x")
    yield "moment greatest middle at_load", arch.moment("C")
    yield "moment support wall", arch.moment("A")


@case(
    f"{_ARCH} fixed parabolic? warming",
    "Fixed parabolic arch, warmed",
    "Eingespannter Parabelbogen, Erwärmung",
)
def fixed_warmed() -> Results:
    yield "thrust", parabolic_arch("fixed").solve(Warming(alpha * theta)).reaction("A", "x")


@case(
    f"{_ARCH} two_hinged semicircle central point?",
    "Two-hinged semicircular arch, load at the crown",
    "Halbkreisförmiger Zweigelenkbogen, Last im Scheitel",
)
def semicircular() -> Results:
    halves = [Member(*ends, E * J, shape=Arc(sympy.pi / 2)) for ends in (("A", "C"), ("C", "B"))]
    arch = Frame({"A": (-r, 0), "C": (0, r), "B": (r, 0)}, halves, {"A": "pinned", "B": "pinned"})
    yield "thrust", arch.solve(PointLoad("C", y=-P)).reaction("A", "x")


@case(
    "ring pair point? circle? hollow? thin?",
    "Ring between two opposite loads",
    "Kreisring unter zwei Einzellasten",
)
def pinched_ring() -> Results:
    quarter = [Member("A", "B", E * J, shape=Arc(sympy.pi / 2))]
    ring = Frame({"A": (0, r), "B": (r, 0)}, quarter, {"A": "side sliding", "B": "sliding"})
    state = ring.solve(PointLoad("A", y=-P / 2))
    yield "moment greatest at_load", state.moment("A")
    yield "moment side", state.moment("B")
    yield "deflection greatest at_load", -2 * state.deflection("A")
    yield "deflection side", 2 * state.deflection("B", "x")


@case("frame two_hinged uniform", "Two-hinged portal, uniform load", "Zweigelenkrahmen, Gleichlast")
def portal_uniform() -> Results:
    frame = portal("pinned").solve(LineLoad("B-C", y=-w), LineLoad("C-D", y=-w))
    yield "thrust", frame.reaction("A", "x")
    yield "moment corner", frame.moment("B")


@case(
    "frame two_hinged central point?",
    "Two-hinged portal, central load",
    "Zweigelenkrahmen, Mittellast",
)
def portal_central() -> Results:
    frame = portal("pinned").solve(PointLoad("C", y=-P))
    yield "thrust", frame.reaction("A", "x")
    yield "moment corner", frame.moment("B")


@case(
    "frame two_hinged sideways point?",
    "Two-hinged portal, side load",
    "Zweigelenkrahmen, waagerechte Last",
)
def portal_sideways() -> Results:
    frame = portal("pinned").solve(PointLoad("B", x=P))
    yield "reaction", frame.reaction("E", "y")
    yield "moment greatest corner", frame.moment("B")
    yield "deflection", frame.deflection("B", "x")


@case("frame fixed uniform", "Fixed portal, uniform load", "Eingespannter Rahmen, Gleichlast")
def fixed_portal_uniform() -> Results:
    frame = portal("fixed").solve(LineLoad("B-C", y=-w), LineLoad("C-D", y=-w))
    yield "thrust", frame.reaction("A", "x")
    yield "moment corner", frame.moment("B")
    yield "moment foot wall support", frame.moment("A")


@case(
    "frame three_hinged uniform",
    "Three-hinged portal, uniform load",
    "Dreigelenkrahmen, Gleichlast",
)
def three_hinged_portal() -> Results:
    frame = portal("pinned", "C").solve(LineLoad("B-C", y=-w), LineLoad("C-D", y=-w))
    yield "thrust", frame.reaction("A", "x")
    yield "moment greatest corner", frame.moment("B")


@case(
    "truss triangle simple? central point?",
    "Triangular truss, load at the apex",
    "Dreieckbinder, Last an der Spitze",
)
def triangular_truss() -> Results:
    state = truss("AB AC CB", A=(0, 0), B=(l, 0), C=(l / 2, h)).solve(PointLoad("C", y=-P))
    yield "force chord", state.normal_force("A-B")
    yield "force diagonal", state.normal_force("A-C")


@case(
    "truss beam? simple? uniform",
    "Truss with a joint at mid-span, uniform load",
    "Fachwerkträger mit Knoten in der Mitte, Gleichlast",
)
def parallel_truss() -> Results:
    joints = {"A": (0, 0), "B": (l, 0), "C": (l / 2, 0), "D": (l / 4, h), "F": (3 * l / 4, h)}
    state = truss("AC CB AD DC CF FB DF", **joints).solve(PointLoad("C", y=-w * l / 2))
    yield "force greatest chord middle", state.normal_force("D-F")


@case(
    "truss beam? simple? central point?",
    "Warren truss, central load",
    "Strebenfachwerk, Mittellast",
)
def warren_truss() -> Results:
    joints = {"A": (0, 0), "B": (l, 0), "C": (l / 2, 0), "D": (l / 4, h), "F": (3 * l / 4, h)}
    state = truss("AC CB AD DC CF FB DF", **joints).solve(PointLoad("C", y=-P))
    yield "force greatest chord middle", state.normal_force("D-F")
