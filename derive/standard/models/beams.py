"""Beams of one span and of several. Loads act downward; y and moments count as in `Frame`."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import sympy

from derive.mechanics import Frame, LineLoad, Member, PointLoad, Settlement, Warming
from derive.standard.models.cases import Results, case, symbols

l, a, x, h, w, P, M, E, J = symbols("l a x h w P M E J")
alpha, theta, delta = symbols("alpha theta delta")
X = Frame.X


def spans(*supports: str, assuming: Sequence[sympy.Basic] = ()) -> Frame:
    """A beam over the joints A, B, ..., which are l apart."""
    names = "ABCDE"[: len(supports)]
    return Frame(
        {name: (at * l, 0) for at, name in enumerate(names)},
        [Member(start, end, E * J) for start, end in pairwise(names)],
        {name: kind for name, kind in zip(names, supports, strict=True) if kind != "free"},
        assuming=assuming,
    )


@case("beam? simple uniform", "Simple beam, uniform load", "Balken auf zwei Stützen, Gleichlast")
def simple_uniform() -> Results:
    beam = spans("pinned", "roller").solve(LineLoad("A-B", y=-w))
    yield "reaction support", beam.reaction("A", "y")
    yield "shear greatest support", beam.shear("A-B")
    yield "shear anywhere", beam.shear("A-B", at=x)
    yield "moment greatest middle field", beam.moment("A-B", 0.5)
    yield "moment quarter", beam.moment("A-B", 0.25)
    yield "moment anywhere", beam.moment("A-B", at=x)
    yield "slope greatest support", beam.rotation("B")
    yield "deflection greatest middle", -beam.deflection("A-B", along=0.5)
    yield "deflection anywhere", -beam.deflection("A-B", at=x)


@case(
    "beam? simple central point?",
    "Simple beam, central load",
    "Balken auf zwei Stützen, Einzellast in der Mitte",
)
def simple_central() -> Results:
    beam = spans("pinned", "roller").solve(PointLoad("A-B", y=-P, at=l / 2))
    yield "reaction support", beam.reaction("A", "y")
    yield "shear greatest support", beam.shear("A-B")
    yield "moment greatest middle field at_load", beam.moment("A-B", 0.5)
    yield "slope greatest support", beam.rotation("B")
    yield "deflection greatest middle at_load", -beam.deflection("A-B", along=0.5)


@case("beam? simple offset|point", "Simple beam, load at a", "Balken auf zwei Stützen, Last bei a")
def simple_offset() -> Results:
    beam = spans("pinned", "roller").solve(PointLoad("A-B", y=-P, at=a))
    yield "reaction support", beam.reaction("A", "y")
    yield "reaction far support", beam.reaction("B", "y")
    yield "moment greatest at_load", beam.moment("A-B", at=a)
    yield "slope support", -beam.rotation("A")
    yield "slope far support", beam.rotation("B")
    yield "deflection at_load", -beam.deflection("A-B", at=a)


@case(
    "beam? simple pair point? offset?",
    "Simple beam, two loads at a from the ends",
    "Balken auf zwei Stützen, zwei Lasten im Abstand a von den Enden",
)
def simple_pair() -> Results:
    loads = PointLoad("A-B", y=-P, at=a), PointLoad("A-B", y=-P, at=l - a)
    beam = spans("pinned", "roller", assuming=[a < l / 2]).solve(*loads)
    yield "moment greatest middle at_load", beam.moment("A-B", 0.5)
    yield "slope greatest support", beam.rotation("B")
    yield "deflection greatest middle", -beam.deflection("A-B", along=0.5)
    yield "deflection at_load", -beam.deflection("A-B", at=a)


@case(
    "beam? simple thirds pair? point?",
    "Simple beam, loads at the third points",
    "Balken auf zwei Stützen, Lasten in den Drittelspunkten",
)
def simple_thirds() -> Results:
    beam = spans("pinned", "roller").solve(*(PointLoad("A-B", y=-P, at=k * l / 3) for k in (1, 2)))
    yield "moment greatest middle at_load", beam.moment("A-B", 0.5)
    yield "deflection greatest middle", -beam.deflection("A-B", along=0.5)


@case(
    "beam? simple triangular",
    "Simple beam, triangular load",
    "Balken auf zwei Stützen, Dreieckslast",
)
def simple_triangular() -> Results:
    beam = spans("pinned", "roller").solve(LineLoad("A-B", y=-w * X / l))
    yield "reaction support", beam.reaction("A", "y")
    yield "reaction greatest far support", beam.reaction("B", "y")
    yield "moment greatest field", beam.greatest_moment("A-B").value
    yield "moment middle", beam.moment("A-B", 0.5)
    yield "slope support", -beam.rotation("A")
    yield "slope greatest far support", beam.rotation("B")
    yield "deflection middle", -beam.deflection("A-B", along=0.5)
    yield "deflection greatest", -beam.greatest_deflection("A-B").value


@case(
    "beam? simple peaked|triangular",
    "Simple beam, load peaked at the middle",
    "Balken auf zwei Stützen, symmetrische Dreieckslast",
)
def simple_peaked() -> Results:
    rising = LineLoad("A-B", y=-2 * w * X / l, end=l / 2)
    falling = LineLoad("A-B", y=-2 * w * (l - X) / l, start=l / 2)
    beam = spans("pinned", "roller").solve(rising, falling)
    yield "moment greatest middle field", beam.moment("A-B", 0.5)
    yield "deflection greatest middle", -beam.deflection("A-B", along=0.5)


@case("beam? simple couple", "Simple beam, end couple", "Balken auf zwei Stützen, Endmoment")
def simple_couple() -> Results:
    beam = spans("pinned", "roller").solve(PointLoad("A", moment=-M))
    yield "reaction support", beam.reaction("B", "y")
    yield "slope greatest support at_load", -beam.rotation("A")
    yield "slope far support", beam.rotation("B")
    yield "deflection middle", -beam.deflection("A-B", along=0.5)
    yield "deflection greatest", -beam.greatest_deflection("A-B").value


@case(
    "beam? simple couple|pure",
    "Simple beam, pure bending",
    "Balken auf zwei Stützen, reine Biegung",
)
def simple_pure_bending() -> Results:
    beam = spans("pinned", "roller").solve(PointLoad("A", moment=-M), PointLoad("B", moment=M))
    yield "slope greatest support", beam.rotation("B")
    yield "deflection greatest middle", -beam.deflection("A-B", along=0.5)


@case("beam? cantilever tip|point", "Cantilever, end load", "Kragträger, Last am freien Ende")
def cantilever_tip() -> Results:
    beam = spans("fixed", "free").solve(PointLoad("B", y=-P))
    yield "moment greatest wall support", beam.moment("A")
    yield "slope greatest free_end support at_load", -beam.rotation("B")
    yield "deflection greatest free_end support at_load", -beam.deflection("B")
    yield "deflection middle", -beam.deflection("A-B", along=0.5)
    yield "deflection anywhere", -beam.deflection("A-B", at=x)
    yield "deflection anywhere from_tip", -beam.deflection("A-B", at=l - x)


@case("beam? cantilever uniform", "Cantilever, uniform load", "Kragträger, Gleichlast")
def cantilever_uniform() -> Results:
    beam = spans("fixed", "free").solve(LineLoad("A-B", y=-w))
    yield "shear greatest wall support", beam.shear("A-B")
    yield "moment greatest wall support", beam.moment("A")
    yield "moment anywhere", beam.moment("A-B", at=x)
    yield "moment anywhere from_tip", beam.moment("A-B", at=l - x)
    yield "slope greatest free_end support", -beam.rotation("B")
    yield "deflection greatest free_end support", -beam.deflection("B")
    yield "deflection middle", -beam.deflection("A-B", along=0.5)
    yield "deflection anywhere", -beam.deflection("A-B", at=x)


@case("beam? cantilever offset|point", "Cantilever, load at a", "Kragträger, Last bei a")
def cantilever_offset() -> Results:
    beam = spans("fixed", "free").solve(PointLoad("A-B", y=-P, at=a))
    yield "deflection greatest free_end support", -beam.deflection("B")
    yield "deflection at_load", -beam.deflection("A-B", at=a)
    yield "slope greatest free_end support at_load", -beam.rotation("B")


@case("beam? cantilever triangular", "Cantilever, load falling off", "Kragträger, fallende Last")
def cantilever_falling() -> Results:
    beam = spans("fixed", "free").solve(LineLoad("A-B", y=-w * (l - X) / l))
    yield "moment greatest wall support", beam.moment("A")
    yield "slope greatest free_end support", -beam.rotation("B")
    yield "deflection greatest free_end support", -beam.deflection("B")


@case("beam? cantilever triangular", "Cantilever, load rising", "Kragträger, steigende Last")
def cantilever_rising() -> Results:
    beam = spans("fixed", "free").solve(LineLoad("A-B", y=-w * X / l))
    yield "moment greatest wall support", beam.moment("A")
    yield "slope greatest free_end support", -beam.rotation("B")
    yield "deflection greatest free_end support", -beam.deflection("B")


@case("beam? cantilever couple|pure", "Cantilever, end couple", "Kragträger, Endmoment")
def cantilever_couple() -> Results:
    beam = spans("fixed", "free").solve(PointLoad("B", moment=M))
    yield "slope greatest free_end support", beam.rotation("B")
    yield "deflection greatest free_end support", beam.deflection("B")


@case(
    "beam? fixed uniform",
    "Fixed beam, uniform load",
    "Beiderseits eingespannter Balken, Gleichlast",
)
def fixed_uniform() -> Results:
    beam = spans("fixed", "sliding").solve(LineLoad("A-B", y=-w))
    yield "reaction support wall", beam.reaction("A", "y")
    yield "moment greatest wall support", beam.moment("A")
    yield "moment middle field", beam.moment("A-B", 0.5)
    yield "moment anywhere", beam.moment("A-B", at=x)
    yield "deflection greatest middle", -beam.deflection("A-B", along=0.5)
    yield "deflection anywhere", -beam.deflection("A-B", at=x)


@case(
    "beam? fixed central point?",
    "Fixed beam, central load",
    "Beiderseits eingespannter Balken, Mittellast",
)
def fixed_central() -> Results:
    beam = spans("fixed", "sliding").solve(PointLoad("A-B", y=-P, at=l / 2))
    yield "moment greatest wall support", beam.moment("A")
    yield "moment greatest middle field at_load", beam.moment("A-B", 0.5)
    yield "deflection greatest middle at_load", -beam.deflection("A-B", along=0.5)


@case(
    "beam? fixed offset|point",
    "Fixed beam, load at a",
    "Beiderseits eingespannter Balken, Last bei a",
)
def fixed_offset() -> Results:
    beam = spans("fixed", "sliding").solve(PointLoad("A-B", y=-P, at=a))
    yield "reaction support wall", beam.reaction("A", "y")
    yield "moment wall support", beam.moment("A")
    yield "moment at_load", beam.moment("A-B", at=a)
    yield "deflection at_load", -beam.deflection("A-B", at=a)


@case(
    "beam? fixed triangular",
    "Fixed beam, triangular load",
    "Beiderseits eingespannter Balken, Dreieckslast",
)
def fixed_triangular() -> Results:
    beam = spans("fixed", "sliding").solve(LineLoad("A-B", y=-w * X / l))
    yield "reaction support wall", beam.reaction("A", "y")
    yield "reaction greatest far support wall", beam.reaction("B", "y")
    yield "moment support wall", beam.moment("A")
    yield "moment greatest far support wall", beam.moment("B")


@case(
    "beam? fixed settling",
    "Fixed beam, one end sinks",
    "Beiderseits eingespannter Balken, Stützensenkung",
)
def fixed_settling() -> Results:
    beam = spans("fixed", "sliding").solve(Settlement("B", y=-delta))
    yield "moment greatest wall support", beam.moment("A")
    yield "reaction support wall", beam.reaction("A", "y")


@case(
    "beam? fixed warming",
    "Fixed beam, one face warmer",
    "Beiderseits eingespannter Balken, ungleich warm",
)
def fixed_warming() -> Results:
    beam = spans("fixed", "sliding").solve(Warming(curvature=alpha * theta / h))
    yield "moment", beam.moment("A")


@case(
    "beam? propped uniform",
    "Propped cantilever, uniform load",
    "Balken, einerseits eingespannt, andererseits gestützt, Gleichlast",
)
def propped_uniform() -> Results:
    beam = spans("fixed", "roller").solve(LineLoad("A-B", y=-w))
    yield "reaction prop support free_end", beam.reaction("B", "y")
    yield "reaction greatest wall support", beam.reaction("A", "y")
    yield "moment greatest wall support", beam.moment("A")
    yield "moment greatest field", beam.greatest_moment("A-B").value
    yield "slope greatest prop support", beam.rotation("B")
    yield "deflection middle", -beam.deflection("A-B", along=0.5)
    yield "deflection greatest", -beam.greatest_deflection("A-B").value


@case(
    "beam? propped central point?",
    "Propped cantilever, central load",
    "Balken, einerseits eingespannt, andererseits gestützt, Mittellast",
)
def propped_central() -> Results:
    beam = spans("fixed", "roller").solve(PointLoad("A-B", y=-P, at=l / 2))
    yield "reaction prop support free_end", beam.reaction("B", "y")
    yield "reaction greatest wall support", beam.reaction("A", "y")
    yield "moment greatest wall support", beam.moment("A")
    yield "moment at_load middle field", beam.moment("A-B", 0.5)
    yield "slope greatest prop support", beam.rotation("B")
    yield "deflection at_load middle", -beam.deflection("A-B", along=0.5)
    yield "deflection greatest", -beam.greatest_deflection("A-B").value


@case(
    "beam? two_spans continuous? simple? uniform",
    "Two equal spans, uniform load",
    "Zweifeldträger, Gleichlast",
)
def two_spans_uniform() -> Results:
    beam = spans("pinned", "roller", "roller").solve(LineLoad("A-B", y=-w), LineLoad("B-C", y=-w))
    yield "reaction support", beam.reaction("A", "y")
    yield "reaction greatest inner middle support", beam.reaction("B", "y")
    yield "moment greatest inner middle support", beam.moment("B")
    yield "moment greatest field", beam.greatest_moment("A-B").value


@case(
    "beam? two_spans continuous? simple? central point?",
    "Two equal spans, central loads",
    "Zweifeldträger, Mittellasten",
)
def two_spans_central() -> Results:
    loads = (PointLoad(span, y=-P, at=l / 2) for span in ("A-B", "B-C"))
    beam = spans("pinned", "roller", "roller").solve(*loads)
    yield "reaction support", beam.reaction("A", "y")
    yield "reaction greatest inner support", beam.reaction("B", "y")
    yield "moment greatest inner support", beam.moment("B")
    yield "moment at_load field", beam.moment("A-B", 0.5)


@case(
    "beam? three_spans continuous? simple? uniform",
    "Three equal spans, uniform load",
    "Dreifeldträger, Gleichlast",
)
def three_spans_uniform() -> Results:
    loads = (LineLoad(span, y=-w) for span in ("A-B", "B-C", "C-D"))
    beam = spans("pinned", "roller", "roller", "roller").solve(*loads)
    yield "reaction support", beam.reaction("A", "y")
    yield "reaction greatest inner support", beam.reaction("B", "y")
    yield "moment greatest inner support", beam.moment("B")
    yield "moment greatest field", beam.greatest_moment("A-B").value
    yield "moment middle field", beam.moment("B-C", 0.5)


@case(
    "beam? four_spans continuous? simple? uniform",
    "Four equal spans, uniform load",
    "Vierfeldträger, Gleichlast",
)
def four_spans_uniform() -> Results:
    loads = (LineLoad(span, y=-w) for span in ("A-B", "B-C", "C-D", "D-E"))
    beam = spans("pinned", "roller", "roller", "roller", "roller").solve(*loads)
    yield "reaction support", beam.reaction("A", "y")
    yield "reaction greatest inner support", beam.reaction("B", "y")
    yield "reaction middle inner support", beam.reaction("C", "y")
    yield "moment greatest inner support", beam.moment("B")
    yield "moment middle inner support", beam.moment("C")
